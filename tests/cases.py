"""Seeded scenarios for the property tests, each with its exhaustive reference."""

import json
import os
import shutil
import subprocess
import time
from contextlib import ExitStack, contextmanager
from fractions import Fraction
from functools import cache
from importlib import import_module
from pathlib import Path
from random import Random

import networkx as nx
import psutil
import pytest
from exhaustive import Reference

import mmsasp
from mmsasp.core.graph import Graph
from mmsasp.core.meter import Meter, finish
from mmsasp.core.query import Query
from mmsasp.core.verdict import Found, Refuted

ROOT = Path(__file__).parent.parent
SIGNS = ["goods", "chores", "mixed"]
EXAMPLES = ROOT / "examples"
COUNTEREXAMPLES = json.loads((ROOT / "tests/data/counterexamples.json").read_text())


def seeds(count):
    """So many, unless MMSASP_SEEDS asks for a longer sweep."""
    return range(int(os.environ.get("MMSASP_SEEDS", count)))


def random_graph(rng, size):
    kind = rng.choice(["sparse", "sparse", "tree", "extra", "extra", "cycle", "dense", "complete"])
    if kind == "cycle" and size > 2:
        return nx.cycle_graph(size)
    if kind in ("tree", "extra"):
        graph = nx.empty_graph(size)
        graph.add_edges_from((good, rng.randrange(good)) for good in range(1, size))
        graph.add_edges_from(rng.sample(range(size), 2) for _ in range(3 * (kind == "extra" and size > 2)))
        return graph
    return nx.gnp_random_graph(size, {"dense": 0.6, "complete": 1}.get(kind, 0.3), seed=rng.randrange(10**6))


def random_row(rng, size, sign, large):
    top = rng.choice([1, 3, 9, 30])
    row = [rng.randint(-top if sign == "mixed" else 0, top) * (-1 if sign == "chores" else 1) for _ in range(size)]
    if large:  # the low digits break ties, so carries matter
        scale = 2 ** rng.choice([26, 29, 31, 33, 64, 200])
        row = [value * scale + (rng.randint(-2, 2) if value else 0) for value in row]
    return row


def random_reference(seed, sign="goods", large=False, most_goods=7, most_agents=4, types=None, graph=None):
    rng = Random(f"{seed} {sign} {large}")
    size = rng.choice([rng.randint(0, most_goods), *range(max(0, most_goods - 2), most_goods + 1)])
    graph = random_graph(rng, size) if graph is None else graph(rng, size)
    agents = rng.choice([1, *range(2, most_agents + 1), *range(2, most_agents + 1)])
    while sign != "goods" and nx.number_connected_components(graph) > agents:
        graph.add_edge(*rng.sample(list(graph), 2))
    kinds = [random_row(rng, len(graph), sign, large) for _ in range(types or rng.randint(1, 3))]
    return Reference(graph, [rng.choice(kinds) for _ in range(agents)], sign != "goods")


def counterexample(name):
    case = COUNTEREXAMPLES[name]
    size = len(case["values"][0])
    graph = nx.complete_graph(size) if case["graph"] == "complete" else nx.cycle_graph(size)
    return graph, case["values"], "chores" in name


def near_counterexample(seed):
    """A small counterexample, shuffled and rescaled, and half of the time slightly changed."""
    rng = Random(seed)
    name = rng.choice(["bouveret-cycle8", "lonc-cycle9-3agents"] * 3 + ["feige-goods-3x9", "feige-chores-3x9"])
    old, rows, chores = counterexample(name)
    order = rng.sample(list(old), len(old))
    graph = nx.empty_graph(len(old))
    graph.add_edges_from((order.index(u), order.index(v)) for u, v in old.edges)
    rows = [[row[good] for good in order] for row in rng.sample(rows, len(rows))]
    if seed % 4 == 1:
        rng.choice(rows)[rng.randrange(len(graph))] += -1 if chores else 1
    elif seed % 4 == 3:
        graph.add_edge(*rng.sample(order, 2))
    scales = [rng.choice([1, Fraction(1, 3), Fraction(7, 10), 2**70]) for _ in rows]
    return Reference(graph, [[value * scale for value in row] for row, scale in zip(rows, scales)], chores)


def scenario_of(reference):
    return mmsasp.Scenario(reference.graph, reference.rows, chores=reference.chores)


def query_of(reference, thresholds, restriction=None):
    kinds = list(dict.fromkeys(map(tuple, reference.rows)))
    graph = Graph.from_edges(len(reference.graph), reference.graph.edges)
    types = tuple(kinds.index(tuple(row)) for row in reference.rows)
    return Query(graph, tuple(kinds), types, tuple(thresholds), reference.chores, restriction or {})


def thresholds_near_shares(reference, seed):
    """The shares, one more than the shares, and a few mixtures that differ within a type."""
    rng, shares = Random(seed), reference.shares()
    mixtures = [[share + rng.choice([-2, 0, 0, 1, 1, 3]) for share in shares] for _ in range(2)]
    return [shares, [share + 1 for share in shares], *mixtures]


def ask(method, query):
    """A method's verdict."""
    return finish(method.steps(query, Meter()))


def assert_right(verdict, query, possible):
    assert type(verdict) is (Found if possible else Refuted), query
    assert not possible or query.fault(verdict.witness) is None, query


def forest(rng, size):
    graph = nx.empty_graph(size)
    graph.add_edges_from((good, rng.randrange(good)) for good in range(1, size) if rng.random() < 0.85)
    return graph


def line(rng, size):
    graph, order = nx.empty_graph(size), rng.sample(range(size), size)
    (nx.add_cycle if size > 2 and rng.random() < 0.8 else nx.add_path)(graph, order)
    return graph


def assert_solved(reference, result):
    assert list(result.mms.values()) == reference.shares()
    assert result.status == ("found" if reference.exists() else "none")
    assert result.oracle_calls.total - result.oracle_calls.best_ratio <= result.oracle_bound
    assert result.oracle_calls.total == len(result.trace)
    for bundles in [*result.partitions.values(), *([result.allocation.values()] if result.allocation else [])]:
        assert reference.is_maximal(bundles)


SOURCES = {path: path.read_text() for path in sorted((ROOT / "mmsasp").rglob("*.py"))}
MUTANTS = []
"""The globals of the module that a mutation has run anew."""


def module_at(path):
    return import_module(".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"))


@cache
def home_of(constant):
    (path,) = (path for path, source in SOURCES.items() if f"\n{constant} = " in source)
    return module_at(path)


@contextmanager
def tuned(**constants):
    """With other values for these constants, whichever module has them."""
    with ExitStack() as stack:
        for name, value in constants.items():
            for names in [vars(home_of(name)), *(names for names in MUTANTS if name in names)]:
                stack.callback(names.__setitem__, name, names[name])
                names[name] = value
        yield


def needs(*programs):
    missing = [name for name in programs if not shutil.which(name)]
    return pytest.mark.skipif(
        bool(missing), reason=f"not installed: {', '.join(missing)} (Debian: gringo, clasp, cadical)"
    )


def stock(command, text):
    return subprocess.run(command, input=text, capture_output=True, text=True, check=False, timeout=60)


def assert_gone(processes):
    deadline = time.monotonic() + 10
    for process in processes:
        try:
            while process.status() != psutil.STATUS_ZOMBIE:
                assert time.monotonic() < deadline
                time.sleep(0.02)
        except psutil.NoSuchProcess:
            pass
