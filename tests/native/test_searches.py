"""Local search gives only valid partitions, and usually the best."""

from random import Random

import pytest
from cases import SIGNS, query_of, random_reference

from mmsasp.native.heuristics.allocation_search import Trader
from mmsasp.native.heuristics.maximin_search import Balancer
from mmsasp.structure.matching import rematch


@pytest.mark.parametrize("sign", SIGNS)
def test_local_search_keeps_partitions_valid_and_mostly_finds_the_share(sign):
    reached = 0
    for seed in range(60):
        reference = random_reference(seed, sign, seed % 5 == 0, types=1)
        shares = reference.shares()
        query = query_of(reference, shares)
        balancer = Balancer.afresh(query.graph, query.weights[0], len(shares), query.chores, Random(seed))
        for _ in range(10):
            balancer.step()
            assert query_of(reference, [balancer.level] * len(shares)).fault(balancer.best) is None
        reached += balancer.level == shares[0]
    assert reached > 50


@pytest.mark.parametrize("sign", SIGNS)
def test_trading_and_matching_find_only_valid_allocations(sign):
    found = 0
    for seed in range(60):
        reference = random_reference(seed, sign, types=3)
        query = query_of(reference, reference.shares())
        start = query.graph.absorb(
            next(reference.allocations([-1000] * len(query.types) if query.chores else query.thresholds))
        )[::-1]
        matched, trader = rematch(query, start), Trader(query, [start], Random(seed))
        for _ in range(5):
            trader.step()
        assert all(bundles is None or query.fault(bundles) is None for bundles in (matched, trader.found))
        assert query.chores or matched is not None
        found += trader.found is not None
    assert found > 45
