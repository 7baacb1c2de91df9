"""Searches at their limits end with a verdict, and with a right one."""

import inspect
import sys
from random import Random

import networkx as nx
import numpy as np
import pytest
from cases import ask, assert_right
from rule_questions import one_type

from mmsasp.core.graph import Graph
from mmsasp.core.meter import Meter, finish, within
from mmsasp.core.query import Query
from mmsasp.core.verdict import GaveUp
from mmsasp.native import peel
from mmsasp.native.peel import PeelMethod
from mmsasp.structure.priced_listing import list_priced
from mmsasp.structure.set_arrays import renumbered, sets_of


def matching(graph):
    """Is there a perfect matching?"""
    size = len(graph)
    return Query(Graph.from_edges(size, graph.edges), ((1,) * size,), (0,) * (size // 2), (2,) * (size // 2))


def test_peel_does_not_put_a_hopeless_bundle_off_for_ever(tune):
    """Three triangles hang on one good. There is no slack, and a pair in a triangle can cut off its third good."""
    tune(MOST_OPTIONS=-1)
    graph = nx.disjoint_union_all([nx.complete_graph(3)] * 3)
    graph.add_edges_from((good, 9) for good in (2, 5, 8))
    query, meter = matching(graph), Meter()
    assert_right(finish(within(PeelMethod().steps(query, meter), meter, 10**6)), query, False)


def test_peel_gives_up_where_the_stack_is_too_short():
    query = matching(nx.circular_ladder_graph(40))
    assert_right(ask(PeelMethod(), query), query, True)
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(len(inspect.stack(0)) + 80)
    try:
        verdict = ask(PeelMethod(), query)
    finally:
        sys.setrecursionlimit(limit)
    assert isinstance(verdict, GaveUp)


@pytest.mark.parametrize("count", [3, 10**4])
def test_prices_fit_in_64_bits_however_many_sets_may_cover(count):
    """No set can hold the first good, so the relaxation gives it the most extreme weight."""
    priced = finish(list_priced([9, 2, 1], 0, 3, count, True, Meter()))
    assert sum(map(abs, priced.weights)) < 2**50
    assert all(not goods & 1 for goods in sets_of(priced.listed.masks))


def test_a_dive_finds_only_true_partitions(monkeypatch, tune):
    tune(DIVE_SLACK_PARTS=0, PEEL_ROOMY=0, MOST_OPTIONS=-1, DIVE_SAMPLE=8)
    dive, successes = peel._Peeler._dive, []

    def watched(*arguments):
        found = yield from dive(*arguments)
        successes.append(found is not None)
        return found

    monkeypatch.setattr(peel._Peeler, "_dive", watched)
    for seed in range(60):
        for query, possible in one_type(seed, goods=(8, 10), agents=(3, 4)):
            assert_right(ask(PeelMethod(), query), query, possible)
    assert any(successes)


@pytest.mark.parametrize("size", [1, 8, 63, 64, 65, 200])
def test_sets_of_any_width_are_renumbered(size):
    rng = Random(size)
    sets, order = [rng.getrandbits(size) for _ in range(1100)], rng.sample(range(size), size)
    masks = np.array([[each >> shift & 2**64 - 1 for each in sets] for shift in range(0, size, 64)], np.uint64)
    expected = [sum(1 << order[bit] for bit in range(size) if each >> bit & 1) for each in sets]
    assert list(renumbered(masks, order)) == expected
