"""Counting never refutes a threshold that can be met."""

import pytest
from cases import SIGNS, query_of, random_reference

from mmsasp.checking.counting import refute
from mmsasp.core.verdict import Refuted
from mmsasp.structure.bounds import by_kernel, by_total, counting_bound


@pytest.mark.parametrize("sign", SIGNS)
def test_bounds_and_arithmetic_never_refute_the_share(sign):
    refuted = 0
    for seed in range(200):
        reference = random_reference(seed, sign, types=1)
        shares = reference.shares()
        query, agents = query_of(reference, shares), len(shares)
        assert counting_bound(query.weights[0], agents)[0] > shares[0]
        assert not isinstance(by_total(query), Refuted)
        if not reference.chores and shares[0] > 0:
            assert not isinstance(by_kernel(query.graph, query.weights[0], agents, shares[0]), Refuted)
        assert refute(query) is None
        refuted += refute(query_of(reference, [shares[0] + 1] * agents)) is not None
    assert refuted > 50
