"""Counts and samples, by the decision diagram and by the listing, against exhaustive search."""

import json
from collections import Counter
from fractions import Fraction
from itertools import product
from math import comb, factorial
from random import Random

import networkx as nx
import psutil
import pytest
from cases import EXAMPLES, SIGNS, assert_gone, query_of, random_reference, scenario_of, thresholds_near_shares

import mmsasp
from mmsasp.api import enumerating
from mmsasp.core.query import value_range
from mmsasp.structure.allocation_diagram import AllocationDiagram
from mmsasp.structure.split_diagram import steps_through


def alike(graph, values, agents, **options):
    return mmsasp.Scenario(graph, {"a": values}, counts={"a": agents}, **options)


def grid(side):
    return alike(nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)), [1] * side**2, side)


def frozen(allocation):
    return tuple(map(frozenset, allocation.values() if isinstance(allocation, dict) else allocation))


def one_type(seed, sign):
    return random_reference(seed, sign, large=seed % 3 == 0, most_goods=6, types=1)


@pytest.fixture
def no_listing(monkeypatch):
    monkeypatch.delattr(enumerating, "all_witnesses")
    monkeypatch.delattr(enumerating, "count_witnesses")


@pytest.mark.parametrize("sign", SIGNS)
def test_the_diagram_numbers_each_allocation_once(sign):
    for seed in range(40):
        reference, rng = one_type(seed, sign), Random(seed)
        if not reference.graph:
            continue
        share, (least, most) = reference.shares()[0], value_range(reference.rows[0])
        for threshold in {share, share + 1, rng.choice([0, least - 2**70, most + 2**70, rng.randint(least, most)])}:
            query = query_of(reference, [threshold] * len(reference.rows))
            symmetry, apart = rng.random() < 0.5, rng.random() < 0.5
            expected = {
                each for each in reference.allocations(query.thresholds) if not apart or reference.is_maximal(each)
            }
            diagram = AllocationDiagram(query, steps_through(query.graph), symmetry, apart, 2**30)
            found = [frozen(diagram.allocation(index)) for index in range(diagram.count)]
            if symmetry:
                expected, found = set(map(frozenset, expected)), list(map(frozenset, found))
            assert len(found) == len(expected) and set(found) == expected, (seed, threshold)


@pytest.mark.parametrize("sign", SIGNS)
def test_counts_and_samples_agree_with_the_listing(sign):
    for seed, (symmetry, leftovers) in zip(range(8), [*product([False, True], ["any", "apart"])] * 2):
        scenario, options = scenario_of(one_type(seed, sign)), {"symmetry": symmetry, "leftovers": leftovers}
        options |= {"require": ["mms", "prop", "mms,pareto"][seed % 3], "jobs": 1}
        listed = list(map(frozen, mmsasp.enumerate(scenario, **options)))
        assert mmsasp.enumerate(scenario, count=True, **options) == len(listed)
        drawn = list(map(frozen, mmsasp.enumerate(scenario, sample=20, **options)))
        assert len(drawn) == 20 * bool(listed) and set(drawn) <= set(listed)


def test_thresholds_take_the_place_of_the_shares():
    for seed in range(12):
        reference = random_reference(seed, SIGNS[seed % 3], most_goods=5, most_agents=3)
        needs = thresholds_near_shares(reference, seed)[seed % 4]
        expected, scenario = set(reference.allocations(needs)), scenario_of(reference)
        thresholds = [need - Fraction(1, 2) for need in needs]
        assert mmsasp.enumerate(scenario, thresholds=thresholds, count=True) == len(expected)
        assert set(map(frozen, mmsasp.enumerate(scenario, thresholds=thresholds))) == expected
    path = alike(nx.path_graph(4), [1] * 4, 2)
    assert mmsasp.enumerate(path, thresholds={"a": 1}, require="pareto", count=True) == 6
    assert mmsasp.enumerate(path, thresholds={"a": 1}, require="prop", count=True) == 2


def test_counts_that_no_listing_reaches(no_listing):
    assert mmsasp.enumerate(grid(6), count=True, symmetry=True) == 451_206
    assert mmsasp.enumerate(grid(5), count=True, limit=400_000) == 400_000 < 4006 * factorial(5)
    path = alike(nx.path_graph(100), [2**80 + good for good in range(100)], 30)
    assert mmsasp.enumerate(path, thresholds=[1], count=True, leftovers="apart") == comb(99, 29) * factorial(30)
    assert mmsasp.enumerate(alike("complete", [1] * 60, 3), require="any", count=True) == 4**60


@pytest.mark.parametrize("values", [{"a": [1, 2, 1, 1]}, {"a": [1, 2, 1, 1], "b": [0, 0, 0, 1]}], ids=["one", "two"])
def test_samples_are_uniform(values):
    """With empty bundles allowed, partitions differ in how many allocations they make."""
    scenario = mmsasp.Scenario(nx.path_graph(4), values, counts={"a": 2, "b": 1} if "b" in values else {"a": 3})
    options = {"require": "any", "leftovers": "apart"}
    listed = set(map(frozen, mmsasp.enumerate(scenario, **options)))
    drawn = list(map(frozen, mmsasp.enumerate(scenario, sample=50 * len(listed), seed=1, **options)))
    assert set(drawn) == listed and len(listed) == 40
    assert sum((times - 50) ** 2 / 50 for times in Counter(drawn).values()) < 72  # chi-squared, 39 degrees, at 0.1%
    again = [list(map(frozen, mmsasp.enumerate(scenario, sample=9, seed=seed, **options))) for seed in (1, 2)]
    assert again[0] == drawn[:9] != again[1]


def test_a_diagram_that_outgrows_its_memory_gives_way_to_a_short_list(tune, run, tmp_path):
    tune(CENSUS_MEMORY=20_000, MOST_LISTED_INSTEAD=117)
    assert mmsasp.enumerate(grid(4), count=True, symmetry=True) == 117
    assert len(list(mmsasp.enumerate(grid(4), sample=3, symmetry=True))) == 3
    mmsasp.save(grid(4), path := tmp_path / "grid.json")
    ran = run("enumerate", path, "--count")
    assert (ran.status, ran.out) == (3, "") and "unknown: the decision diagram outgrew its memory" in ran.err


@pytest.mark.parametrize("task", [{"count": True}, {"sample": 1}])
def test_the_time_limit_ends_the_diagram(task, no_listing):
    before = set(psutil.Process().children())
    with pytest.raises(mmsasp.LimitReached, match="time limit"):
        next(mmsasp.enumerate(grid(8), thresholds=[8], time_limit=0.2, **task))
    assert_gone(set(psutil.Process().children()) - before)


def test_the_command(run, tmp_path):
    mmsasp.save(grid(3), path := tmp_path / "grid.json")
    assert run("enumerate", path, "--thresholds", "3", "--count").out == "60\n"
    ran = run("enumerate", path, "--sample", 4, "--seed", 7, "--json")
    assert [sorted(map(len, json.loads(line).values())) for line in ran.out.splitlines()] == [[3, 3, 3]] * 4
    assert run("enumerate", path, "--thresholds", "7/2", "--sample", 4)[:] == (0, "", "mmsasp: 0 in all\n")
    for words in (["--sample", 2, "--count"], ["--sample", 2, "--limit", 2], ["--thresholds", "1,2,3,4,5,6,7"]):
        assert run("enumerate", EXAMPLES / "offices.json", *words).status == 2
    for words in (["--require", "mms"], ["--parts", 2]):
        assert "stand in for the shares" in run("enumerate", path, "--thresholds", 3, *words).err
