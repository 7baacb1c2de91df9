"""Nearby questions find witnesses, and never change an answer."""

from random import Random

import networkx as nx
import pytest
from cases import SIGNS, ask, assert_right, query_of, random_reference, seeds, thresholds_near_shares
from exhaustive import Reference

import mmsasp
from mmsasp import Choices
from mmsasp.api.problem import Problem
from mmsasp.core.meter import Meter, finish, within
from mmsasp.core.verdict import Found
from mmsasp.solvers import nearby
from mmsasp.solvers.asp import AspMethod
from mmsasp.solvers.sat import SatMethod
from mmsasp.translate.formulations.assign import Assign


@pytest.fixture(autouse=True)
def on_small_bundles_too(tune):
    tune(LEAST_GOODS_PER_BUNDLE=1)


def solver(language):
    return AspMethod(Choices(), 1, 0) if language == "asp" else SatMethod(Choices())


class Slow:
    """Before each answer, it pauses so often. On a question that `is_prompt`, it does not."""

    name, plan = "slow", Assign()

    def __init__(self, method, pauses, is_prompt=lambda _: False):
        self.method, self.pauses, self.is_prompt, self.conflicts = method, pauses, is_prompt, 0
        self.settled = ()

    def steps(self, query, meter):
        for _ in range(0 if self.is_prompt(query) else self.pauses):
            meter.add(20_000)
            yield
        self.method.settled = self.settled
        return (yield from self.method.steps(query, meter))


@pytest.mark.parametrize("language", ["asp", "sat"])
@pytest.mark.parametrize("sign", SIGNS)
def test_a_walk_never_changes_an_answer(language, sign):
    walked = 0
    for seed in seeds(8):
        reference = random_reference(seed, sign, seed % 4 == 0, most_goods=7)
        method = nearby.Nearby(Slow(solver(language), 4), solver(language), seed)
        for thresholds in thresholds_near_shares(reference, seed):
            verdict = ask(method, query := query_of(reference, thresholds))
            assert_right(verdict, query, reference.possible(thresholds))
            walked += "coarser" in verdict.note
    assert walked


@pytest.mark.parametrize("language", ["asp", "sat"])
@pytest.mark.parametrize(
    ("family", "options"), [("grid", {}), ("grid", {"sign": "chores"}), ("sparse", {"edges": 250})]
)
def test_a_walk_alone_splits_a_large_graph_evenly(language, family, options):
    scenario = mmsasp.generate(family, goods=144, agents=3, max_value=20, seed=1, **options)
    (key,) = scenario.counts
    query = Problem.of(scenario, thresholds=[scenario.value(key, scenario.goods) // 3]).query()
    method, meter = nearby.Nearby(Slow(None, 10**9), solver(language), 0), Meter()
    verdict = finish(within(method.steps(query, meter), meter, 20_000_000))
    assert isinstance(verdict, Found) and query.fault(verdict.witness) is None


@pytest.mark.parametrize("language", ["asp", "sat"])
def test_a_no_to_a_stronger_restriction_is_never_passed_on(language):
    asked, narrower = [], []

    def is_narrower(query):
        narrower.append(query != asked[-1])
        return narrower[-1]

    for seed in seeds(12):
        rng, reference = Random(seed), random_reference(seed, SIGNS[seed % 3], most_goods=7, most_agents=4)
        thresholds, restriction = [share - 1 for share in reference.shares()], {}
        method = nearby.Nearby(Slow(solver(language), 1, is_narrower), solver(language), seed)
        asked.append(query_of(reference, thresholds))
        ask(method, asked[-1])
        for good in reference.graph:
            tried = restriction | {good: frozenset([rng.randrange(len(thresholds))])}
            asked.append(query := query_of(reference, thresholds, tried))
            assert_right(ask(method, query), query, possible := reference.possible(thresholds, tried))
            restriction = tried if possible else restriction
    assert any(narrower)


@pytest.mark.parametrize("language", ["asp", "sat"])
def test_only_a_yes_to_a_tighter_threshold_is_passed_on(language):
    tighter = []

    class Resisting(Slow):
        def steps(self, asked, meter):
            if asked == query:
                self.conflicts += nearby.FIRST_CONFLICTS
                yield
            verdict = yield from self.method.steps(asked, meter)
            if asked != query:
                tighter.append(isinstance(verdict, Found))
            return verdict

    for seed in seeds(12):
        reference = random_reference(seed, SIGNS[seed % 3], most_goods=6, types=1)
        for more in (-1, 0, 1):
            query = query_of(reference, thresholds := [share + more for share in reference.shares()])
            method = nearby.Nearby(Resisting(solver(language), 0), solver(language), seed)
            assert_right(ask(method, query), query, reference.possible(thresholds))
    assert set(tighter) == {False, True}


@pytest.mark.parametrize("language", ["asp", "sat"])
def test_a_restriction_that_has_become_a_fact_can_be_taken_back(language):
    reference = Reference(nx.path_graph(4), [[1, 1, 1, 1]] * 2)
    method = nearby.Nearby(solver(language), solver(language), 0)
    for owners in ([0, 0, 0], [0, 0, 1], [0, 1], [1, 1, 0], [1, 0, 0], [0, 0]):
        restriction = {good: frozenset([owner]) for good, owner in enumerate(owners)}
        query = query_of(reference, [2, 2], restriction)
        assert_right(ask(method, query), query, reference.possible([2, 2], restriction))


def test_the_questions_of_paper_stay_as_they_are():
    scenario = mmsasp.generate("grid", goods=36, agents=3, max_value=9, seed=2)
    traces = [
        mmsasp.solve(scenario, oracle="asp", strategy="paper", jobs=1, choices=Choices(formulation=name)).trace
        for name in ("assign", "auto")
    ]
    first, second = ([(call.thresholds, call.restriction, call.answer) for call in trace] for trace in traces)
    assert first == second
