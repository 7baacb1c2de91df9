"""The checker's list of bundles, against exhaustive enumeration."""

from fractions import Fraction
from math import ceil

import networkx as nx
import pytest
from cases import SIGNS, query_of, random_graph, random_reference
from exhaustive import worth
from forging import Numbers, clique

from mmsasp.checking import bundles
from mmsasp.checking.sets import Sets, goods_of


def listed(reference, threshold):
    need = bundles.Need(reference.rows[0], threshold, len(reference.rows), reference.chores)
    masks = bundles.bundles_for(need, Sets(query_of(reference, []).graph), Numbers([]))
    found = [frozenset(goods_of(mask)) for mask in masks if mask]
    assert len(set(found)) == len(found)
    return set(found)


def by_definition(reference, threshold):
    row, others = reference.rows[0], len(reference.rows) - 1
    enough = {bundle for bundle in reference.bundles if bundle and worth(row, bundle) >= threshold}
    for bundle in enough:
        rest = set(reference.graph) - bundle
        if worth(row, rest) < others * threshold:
            continue
        if not reference.chores and any(other < bundle for other in enough):
            continue
        parts = (
            Fraction(worth(row, part), threshold) for part in nx.connected_components(reference.graph.subgraph(rest))
        )
        if not reference.chores and sum(map(int, parts)) < others:
            continue
        if threshold < 0 and sum(max(1, ceil(part)) for part in parts) > others:
            continue
        yield bundle


def cases(sign, graph, seeds):
    for seed in range(seeds):
        reference = random_reference(seed, sign, seed % 4 == 0, most_goods=6, most_agents=3, types=1, graph=graph)
        share = reference.shares()[0]
        for threshold in {-1, 0, 1, share - 1, share, share + 1}:
            if reference.chores or threshold > 0:
                yield reference, threshold


@pytest.mark.parametrize("sign", SIGNS)
@pytest.mark.parametrize(("graph", "search"), [(random_graph, None), (clique, "_by_halves"), (clique, "_by_growing")])
def test_the_list_is_as_defined(graph, search, sign, monkeypatch):
    if search:
        for name in ("_by_halves", "_by_growing"):
            monkeypatch.setattr(bundles, name, getattr(bundles, search))
    for reference, threshold in cases(sign, graph, 12):
        assert listed(reference, threshold) == set(by_definition(reference, threshold))


@pytest.mark.parametrize("sign", SIGNS)
def test_each_bundle_of_a_solution_is_listed(sign):
    """A bundle of goods may have to shrink first."""
    for reference, threshold in cases(sign, random_graph, 20):
        found = listed(reference, threshold)
        for bundle in {allocation[0] for allocation in reference.allocations([threshold] * len(reference.rows))}:
            if reference.chores:
                assert not bundle or bundle in found
            else:
                assert any(other <= bundle for other in found)
