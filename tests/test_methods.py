"""Every exact method, bound and search on its own, against exhaustive search."""

from random import Random

import networkx as nx
import pytest
from cases import finish, near_counterexample, query_of, random_reference, thresholds_near_shares

from mmsasp import Choices, generate, shares
from mmsasp.asp.programs import program
from mmsasp.certificates.arithmetic import refute
from mmsasp.oracles.asp import AspMethod
from mmsasp.oracles.cover import CoverMethod
from mmsasp.oracles.cycle import CycleMethod
from mmsasp.oracles.peel import PeelMethod
from mmsasp.oracles.sat import SatMethod
from mmsasp.oracles.tree import TreeMethod
from mmsasp.oracles.treewidth import TreewidthMethod
from mmsasp.search.balance import Balancer
from mmsasp.search.bounds import average_bound, kernel_bounds
from mmsasp.search.matching import rematch
from mmsasp.search.trading import Trader

SIGNS = ["goods", "chores", "mixed"]


def check(method, reference, seed, may_decline=False):
    """Ask one instance of a method several questions, and return how many it answered."""
    answered = 0
    for thresholds in thresholds_near_shares(reference, seed):
        query = query_of(reference, thresholds)
        if hasattr(method, "applies") and not method.applies(query):
            continue
        answer = finish(method.steps(query))
        if answer.possible is None and may_decline and thresholds != reference.shares():
            continue
        assert answer.possible == reference.possible(thresholds), (seed, query)
        assert not answer.possible or query.fault(answer.bundles) is None, (seed, query)
        answered += 1
    return answered


def forest(rng, size):
    graph = nx.empty_graph(size)
    graph.add_edges_from((good, rng.randrange(good)) for good in range(1, size) if rng.random() < 0.85)
    return graph


def line(rng, size):
    graph, order = nx.empty_graph(size), rng.sample(range(size), size)
    (nx.add_cycle if size > 2 and rng.random() < 0.8 else nx.add_path)(graph, order)
    return graph


@pytest.mark.parametrize("sign", SIGNS)
@pytest.mark.parametrize("large", [False, True])
def test_treewidth(sign, large):
    for seed in range(60 if sign == "goods" else 25):
        reference = random_reference(seed, sign, large, most_goods=6 - (sign == "mixed"))
        order = None if seed % 2 else Random(seed).sample(list(reference.graph), len(reference.graph))
        assert check(TreewidthMethod(order, 2**30), reference, seed)


@pytest.mark.parametrize("sign", ["goods", "chores"])
def test_tree(sign):
    references = (random_reference(seed, sign, seed % 5 == 0, graph=forest) for seed in range(150))
    assert sum(check(TreeMethod(), r, seed, may_decline=True) for seed, r in enumerate(references)) > 100


def test_cycle():
    references = (random_reference(seed, large=seed % 5 == 0, most_goods=9, graph=line) for seed in range(150))
    assert sum(check(CycleMethod(), r, seed) for seed, r in enumerate(references)) > 400


@pytest.mark.parametrize("method", [CoverMethod, PeelMethod])
def test_listing_methods(method):
    references = (
        random_reference(seed, large=seed % 5 == 0, most_goods=8, types=1 + (seed % 3 == 0)) for seed in range(200)
    )
    assert sum(check(method(), r, seed) for seed, r in enumerate(references)) > 150


@pytest.mark.parametrize("sign", SIGNS)
@pytest.mark.parametrize("language", ["asp", "sat"])
def test_solvers_under_any_restriction(sign, language):
    """Symmetry breaking and "nothing is left over" must both give way, also to restrictions that no strategy asks."""
    for seed in range(25):
        rng, reference = Random(seed), random_reference(seed, sign, seed % 4 == 0, most_goods=6, types=1 + seed % 2)
        method = AspMethod(Choices(), 1, 0, False) if language == "asp" else SatMethod(Choices(), False)
        owners, thresholds = [*range(len(reference.rows)), None], [s - rng.randint(0, 2) for s in reference.shares()]
        thresholds = [thresholds[reference.rows.index(row)] for row in reference.rows]
        for _ in range(8):
            goods = [good for good in reference.graph if rng.random() < 0.4]
            restriction = {good: frozenset(rng.sample(owners, rng.randint(1, 2))) for good in goods}
            query = query_of(reference, thresholds, restriction)
            answer = finish(method.steps(query))
            assert answer.possible == reference.possible(thresholds, restriction), (seed, query)
            assert not answer.possible or query.fault(answer.bundles) is None


@pytest.mark.parametrize("sign", SIGNS)
def test_bounds_and_arithmetic_never_refute_the_share(sign):
    refuted = 0
    for seed in range(200):
        reference = random_reference(seed, sign, types=1)
        shares = reference.shares()
        query, agents = query_of(reference, shares), len(shares)
        high = average_bound(query.weights[0], agents)
        tighter = [] if reference.chores else list(kernel_bounds(query.graph, query.weights[0], agents, 0, high))
        assert min([high, *tighter]) >= shares[0]
        assert refute(query) is None
        refuted += refute(query_of(reference, [shares[0] + 1] * agents)) is not None
    assert refuted > 50


@pytest.mark.parametrize("sign", SIGNS)
def test_local_search_keeps_partitions_valid_and_mostly_finds_the_share(sign):
    reached = 0
    for seed in range(60):
        reference = random_reference(seed, sign, seed % 5 == 0, types=1)
        shares = reference.shares()
        query = query_of(reference, shares)
        balancer = Balancer(query.graph, query.weights[0], len(shares), query.chores, Random(seed))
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


@pytest.mark.parametrize("sign", SIGNS)
def test_methods_agree_past_the_reach_of_enumeration(sign):
    """Tables large enough for every pruning rule of the dynamic program to act, held against clingo."""
    for seed in range(6):
        scenario = generate(
            "ktree",
            goods=11 if sign == "mixed" else 16,
            width=2 + seed % 2,
            agents=3 + seed % 3,
            max_value=40,
            sign=sign,
            seed=seed,
        )
        results = [shares(scenario, oracle=oracle, strategy="paper", jobs=1) for oracle in ("asp", "treewidth", "auto")]
        assert results[0].status == "shares"
        assert results[0].mms == results[1].mms == results[2].mms


def test_cover_on_counterexamples():
    for seed in range(0, 24, 4):
        reference = near_counterexample(seed)
        if not reference.chores:
            reference.rows = [[int(value * 30) for value in row] for row in reference.rows]
            assert finish(CoverMethod().steps(query_of(reference, reference.shares()))).possible is False


def test_asp_follows_the_layout_that_the_program_chose(monkeypatch):
    """Past some tens of thousands of goods, the program splits values that the facts give plainly."""
    monkeypatch.setattr("mmsasp.oracles.asp.program", lambda *given: program(*given) + "too_large.")
    for seed in range(10):
        assert check(AspMethod(Choices(), 1, 0, False), random_reference(seed, "chores", types=1), seed)
