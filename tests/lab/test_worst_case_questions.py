"""Every kind of question about all values, against a plain formula for z3 and against all small integers.

Neither reference uses a reduction: each agent has her own values, and every way to give out goods is an allocation.
"""

import json
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, product
from random import Random

import networkx as nx
import pytest
import z3

import mmsasp
from mmsasp.lab.worst_case import simplex

ENVY = ("ef", "ef1", "ef1-outer", "efx")
SMALL = [graph for graph in nx.graph_atlas_g()[1:53] if nx.is_connected(graph)]
REQUIRED = [*ENVY, "mms", "prop", "mms,ef1", "mms,efx", "prop,ef1-outer", "ef1,pareto", "efx,pareto", "mms,pareto"]


class Plain:
    """The notions as docs/choosing.md defines them. Values are signed, and may be numbers or z3's terms."""

    def __init__(self, graph, agents, chores, every=all, some=any):
        self.graph, self.agents, self.chores, self.every, self.some = graph, agents, chores, every, some
        self.is_connected = cache(lambda goods: not goods or nx.is_connected(graph.subgraph(goods)))
        self.allocations = cache(self._allocations)

    def _allocations(self, agents, whole, linked=False):
        found = []
        for owners in product(range(agents + (not whole)), repeat=len(self.graph)):
            bundles = tuple(frozenset(g for g in self.graph if owners[g] == agent) for agent in range(agents))
            found += [bundles] * (linked or all(map(self.is_connected, bundles)))
        return found

    def meets(self, notion, row, own, bundles, parts):
        mine = worth(row, own)
        if notion == "mms":
            splits = {frozenset(each) if all(each) else each for each in self.allocations(parts, True)}
            return self.every([self.some([mine >= worth(row, bundle) for bundle in each]) for each in splits])
        if notion == "prop":
            return mine * self.agents >= sum(row)
        return notion == "pareto" or self.every([self.is_content(notion, row, own, other) for other in bundles])

    def is_content(self, notion, row, own, other):
        losing = own if self.chores else other
        ends = {item: worth(row, own - {item}) >= worth(row, other - {item}) for item in losing}
        no_envy = worth(row, own) >= worth(row, other)
        if notion == "efx":
            return self.some([no_envy, self.every([self.some([row[item] == 0, ends[item]]) for item in losing])])
        usable = [item for item in losing if notion == "ef1" or self.is_connected(losing - {item})]
        return self.some([no_envy, *(ends[item] for item in usable if notion != "ef")])

    def is_efficient(self, rows, bundles):
        tests = []
        for rival in self.allocations(self.agents, self.chores):
            gains = [worth(row, new) - worth(row, old) for row, new, old in zip(rows, rival, bundles)]
            tests.append(self.some([*(gain < 0 for gain in gains), self.every([gain <= 0 for gain in gains])]))
        return self.every(tests)

    def has_allocation(self, notions, rows, parts):
        options = []
        meets = cache(lambda notion, agent, own, bundles: self.meets(notion, rows[agent], own, bundles, parts))
        for bundles in self.allocations(self.agents, self.chores or any(notion in ENVY for notion in notions)):
            tests = [
                meets(notion, agent, own, frozenset(bundles) if notion in ENVY else None)
                for notion in notions
                for agent, own in enumerate(bundles)
            ]
            if "pareto" in notions and (self.every is not all or all(tests)):
                tests.append(self.is_efficient(rows, bundles))
            options.append(self.every(tests))
        return self.some(options)

    def share(self, row, parts, linked=False):
        return max(min(worth(row, bundle) for bundle in each) for each in self.allocations(parts, True, linked))


def worth(row, bundle):
    return sum(row[good] for good in bundle)


def for_z3(graph, agents, chores):
    rows = [[z3.Real(f"v{agent}_{good}") for good in graph] for agent in range(agents)]
    solver = z3.SimpleSolver()
    solver.add([value <= 0 if chores else value >= 0 for row in rows for value in row])
    return Plain(graph, agents, chores, z3.And, z3.Or), rows, solver


def rows_of(scenario):
    return [[scenario.value(agent, [good]) for good in scenario.goods] for agent in scenario.agents]


def small_rows(graph, top, chores):
    return list(product(range(0, -top - 1, -1) if chores else range(top + 1), repeat=len(graph)))


@pytest.mark.parametrize("require", REQUIRED)
@pytest.mark.parametrize("chores", [False, True])
def test_always_agrees_with_a_plain_formula(require, chores):
    rng, notions = Random(f"{require}{chores}"), require.split(",")
    for agents, sizes in ((2, (3, 4) if "pareto" in notions else (4, 5)), (3, (2,) if "pareto" in notions else (3,))):
        graph = rng.choice([graph for graph in SMALL if len(graph) in sizes and len(graph.edges) < 7])
        parts = rng.choice([agents, agents, 2, 3]) if "mms" in notions else agents
        found = mmsasp.worst_case(graph, agents, chores=chores, require=require, parts=parts, jobs=1)
        plain, rows, solver = for_z3(graph, agents, chores)
        if found.always:
            assert solver.check(z3.Not(plain.has_allocation(notions, rows, parts))) == z3.unsat
        else:
            assert found.proved and not Plain(graph, agents, chores).has_allocation(
                notions, rows_of(found.scenario), parts
            )


@pytest.mark.parametrize("require", REQUIRED)
@pytest.mark.parametrize("chores", [False, True])
def test_always_agrees_with_all_small_integers(require, chores):
    rng, notions = Random(f"{chores}{require}"), require.split(",")
    for agents, types, size, top in ((2, 2, 4, 1), (2, 1, 4, 2), (3, 3, 3, 1), (3, 1, 4, 1)):
        graph = rng.choice([graph for graph in SMALL if len(graph) == size])
        parts = rng.choice([agents, agents, 2, 4]) if "mms" in notions else agents
        plain, rows = Plain(graph, agents, chores), small_rows(graph, top, chores)
        plain.meets = cache(plain.meets)
        profiles = combinations_with_replacement(rows, agents) if types > 1 else ([row] * agents for row in rows)
        always = all(plain.has_allocation(notions, profile, parts) for profile in profiles)
        found = mmsasp.worst_case(
            graph, agents, types=types, chores=chores, require=require, parts=parts, values=top, jobs=1
        )
        assert found.always is always
        assert always or max(abs(value) for row in rows_of(found.scenario) for value in row) <= top


@pytest.mark.parametrize("seed", range(12))
def test_the_price_agrees_with_both(seed):
    rng, chores = Random(seed), seed % 2 == 1
    graph, agents = rng.choice([graph for graph in SMALL if len(graph) > 3]), 2 + (seed % 3 == 0)
    plain, price = Plain(graph, agents, chores), mmsasp.worst_case(graph, agents, chores=chores, price=True, jobs=1)

    def price_of(row):
        shares = sorted(abs(plain.share(row, agents, linked)) for linked in (False, True))
        return Fraction(shares[1], shares[0]) if shares[0] else 1

    assert price.price == (price_of(rows_of(price.scenario)[0]) if price.scenario else 1)
    _, (row, *_), solver = for_z3(graph, agents, chores)
    unit, bound = (-1, -price.price) if chores else (1, 1 / price.price)
    solver.add(z3.Or([z3.And([worth(row, b) >= unit for b in each]) for each in plain.allocations(agents, True, True)]))
    solver.add([z3.Or([worth(row, b) < z3.RealVal(bound) for b in each]) for each in plain.allocations(agents, True)])
    assert solver.check() == z3.unsat
    if agents == 2:
        small = mmsasp.worst_case(graph, agents, chores=chores, price=True, values=2, jobs=1)
        assert small.price == max(map(price_of, small_rows(graph, 2, chores)))


@pytest.mark.parametrize("seed", range(10))
def test_the_ratio_to_other_shares_agrees_with_both(seed):
    rng, chores = Random(seed), seed % 2 == 1
    graph, agents = rng.choice([graph for graph in SMALL if len(graph) == 4]), 2
    parts, plain = rng.choice([3, 4, 5] if chores else [1, 1, 3, 5]), Plain(graph, agents, chores)
    allocations, levels = plain.allocations(agents, chores), set()
    for row in small_rows(graph, 2, chores):
        if share := abs(plain.share(row, parts)):
            levels.add(tuple(tuple(Fraction(worth(row, bundle), share) for bundle in each) for each in allocations))
    worst = min((max(min(a[0], b[1]) for a, b in zip(*pair)) for pair in product(levels, repeat=2)), default=1)
    small = mmsasp.worst_case(graph, agents, chores=chores, parts=parts, values=2, jobs=1)
    assert small.ratio == abs(min(worst, -1 if chores else 1))
    real, (_, rows, solver) = (
        mmsasp.worst_case(graph, agents, chores=chores, parts=parts),
        for_z3(graph, agents, chores),
    )
    unit, bound = (-1, -real.ratio) if chores else (1, real.ratio)
    for row in rows:
        solver.add(z3.Or([z3.And([worth(row, b) >= unit for b in each]) for each in plain.allocations(parts, True)]))
    solver.add([z3.Or([worth(row, b) < z3.RealVal(bound) for row, b in zip(rows, each)]) for each in allocations])
    assert solver.check() == z3.unsat
    assert real.ratio == 1 or mmsasp.verify(graph, real).established


@pytest.mark.parametrize(
    ("graph", "agents", "asked", "key", "answer"),
    [
        ("star:4", 2, {"require": "ef1"}, "always", False),
        ("star:4", 3, {"require": "ef1"}, "always", True),
        (nx.complete_bipartite_graph(2, 4), 3, {"require": "ef1"}, "always", False),
        ("path:9", 3, {"require": "ef1-outer"}, "always", True),
        ("path:7", 3, {"require": "mms,ef1-outer"}, "always", True),
        ("path:3", 12, {"require": "ef1"}, "always", True),
        ("complete:30", 5, {"require": "pareto"}, "always", True),
        ("cycle:6", 2, {"price": True}, "price", Fraction(4, 3)),
        (nx.complete_bipartite_graph(3, 3), 2, {"price": True}, "price", Fraction(6, 5)),
        (nx.complete_multipartite_graph(2, 2, 2), 2, {"price": True}, "price", Fraction(8, 7)),
        ("star:6", 3, {"price": True}, "price", 4),
        ("cycle:6", 2, {"price": True, "worse_than": "4/3"}, "worse", False),
        ("cycle:6", 2, {"price": True, "worse_than": 1.33}, "worse", True),
        ("cycle:9", 3, {"worse_than": "5/6"}, "worse", False),
        ("cycle:9", 3, {"worse_than": Fraction(5, 6) + Fraction(1, 10**30)}, "worse", True),
        ("cycle:9", 3, {"worse_than": "7/6", "chores": True}, "worse", False),
        ("cycle:9", 3, {"values": "binary"}, "ratio", 1),
        ("cycle:9", 3, {"values": 10**30}, "ratio", Fraction(5, 6)),
        ("cycle:6", 2, {"price": True, "values": 10**6}, "price", Fraction(4, 3)),
        ("cycle:9", 3, {"values": 3, "chores": True}, "ratio", Fraction(7, 6)),
    ],
)
def test_known_answers(graph, agents, asked, key, answer, tmp_path):
    found = mmsasp.worst_case(graph, agents, **asked)
    assert (getattr(found, key), found.proved) == (answer, True)
    mmsasp.save(found, tmp_path / "result.json")
    assert mmsasp.load_result(tmp_path / "result.json") == found


@pytest.mark.parametrize(
    ("words", "key"), [("path:11 --require ef1-outer", "always"), ("cycle:16 --worse-than 4/5", "worse")]
)
def test_a_time_out_is_no_answer(words, key, run):
    ran = run("worst-case", "--agents", 4, *words.split(), "--time-limit", 0.3, "--json")
    result = json.loads(ran.out)
    assert (ran.status, result[key], result["proved"], result["question"]["agents"]) == (3, None, False, 4)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("path:9 --agents 4 --require ef1,pareto", "2,116 allocations; with pareto the limit is 800"),
        ("path:60 --agents 3 --require ef1", "pairs to compare"),
        ("path:20 --agents 2 --price", "524,287 partitions"),
        ("path:4 --agents 2 --require ef1 --price", "neither --price"),
        ("path:4 --agents 2 --require ef1 --parts 3", "needs mms"),
        ("path:4 --agents 2 --require mine.lp", "only the built-in notions"),
        ("path:4 --agents 2 --price --types 2", "neither --types"),
        ("path:4 --agents 2 --worse-than 7/6", "from 0 to 1"),
        ("path:4 --agents 2 --worse-than 5/6 --chores", "1 or more"),
        ("path:4 --agents 2 --require ef1 --certificate proofs", "a certificate is for shares"),
    ],
)
def test_refusals(words, message, run):
    ran = run("worst-case", *words.split())
    assert ran.status == 2 and message in ran.err


def test_the_headline_names_what_narrows_the_question(run):
    ran = run("worst-case", "path:4", "--agents", 2, "--require", "efx", "--values", "binary")
    assert ran.out.startswith("Always: an allocation with efx exists, for 2 agents and integers up to 1.")


@pytest.mark.parametrize("greedy", [0, 60])
def test_the_simplex_method_agrees_with_z3(greedy, monkeypatch):
    monkeypatch.setattr(simplex, "_GREEDY_PIVOTS", greedy)
    for seed in range(60):
        rng, is_integer = Random(seed), seed % 3 == 0
        width, top = rng.randint(1, 4), 3 if is_integer else rng.choice([2, 2**29, 2**70])
        rows = [[rng.randint(-top, top) for _ in range(width + 1)] for _ in range(rng.randint(1, 6))]
        rows += [[-1] * width + [9]] * is_integer
        cost, xs = [rng.randint(0, 3) for _ in range(width)], (z3.Ints if is_integer else z3.Reals)("a b c d")[:width]
        holds = [sum(a * x for a, x in zip(row, xs)) + row[-1] >= 0 for row in rows]
        found = (simplex.in_integers if is_integer else simplex.minimise)(cost, simplex.as_rows(rows))
        solver = z3.SimpleSolver()
        solver.add([x >= 0 for x in xs])
        if isinstance(found, simplex.Infeasible):
            assert solver.check([holds[index] for index in found.multipliers]) == z3.unsat
            *factors, constant = (sum(t * rows[i][j] for i, t in found.multipliers.items()) for j in range(width + 1))
            assert is_integer or (max(factors) <= 0 and constant < 0 < min(found.multipliers.values()))
        else:
            assert min(found) >= 0 and all(sum(a * x for a, x in zip(row, found)) + row[-1] >= 0 for row in rows)
            cheaper = sum(c * x for c, x in zip(cost, xs)) < z3.RealVal(sum(c * x for c, x in zip(cost, found)))
            assert all(x.denominator == 1 for x in found) if is_integer else solver.check(*holds, cheaper) == z3.unsat
