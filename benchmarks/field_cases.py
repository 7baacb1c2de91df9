"""Seeded cases of the kinds that fair-division papers and districting studies run, for run.py."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from random import Random

import networkx as nx

import mmsasp


def generated(family: str, seed: int, **parameters: object) -> mmsasp.Scenario:
    return mmsasp.generate(family, seed=seed, **parameters)


def planar(rows: int, columns: int, rng: Random) -> nx.Graph:
    """A grid with a diagonal in most cells, which has the degrees of a map."""
    graph = nx.grid_2d_graph(rows, columns)
    for x in range(rows - 1):
        for y in range(columns - 1):
            if rng.random() < 0.6:
                graph.add_edge(*rng.choice([((x, y), (x + 1, y + 1)), ((x + 1, y), (x, y + 1))]))
    return nx.convert_node_labels_to_integers(graph)


def county_map(rows: int, columns: int, seats: int, seed: int) -> mmsasp.Scenario:
    """Log-normal populations, so that a few counties are heavy."""
    graph = planar(rows, columns, rng := Random(seed))
    people = [1 + int(rng.lognormvariate(10, 1.1)) for _ in graph]
    return mmsasp.Scenario(graph, {"people": people}, counts={"people": seats})


def points(graph: nx.Graph, agents: int, seed: int) -> mmsasp.Scenario:
    """Each agent spreads 1,000 points unevenly."""
    rng, rows = Random(seed), []
    for _ in range(agents):
        cuts = sorted(rng.randint(0, 1000) for _ in range(len(graph) - 1))
        rows.append([high - low for low, high in pairwise([0, *cuts, 1000])])
    return mmsasp.Scenario(graph, rows)


def scale_free(goods: int, agents: int, seed: int) -> mmsasp.Scenario:
    rng = Random(seed)
    rows = [[rng.randint(1, 100) for _ in range(goods)] for _ in range(agents)]
    return mmsasp.Scenario(nx.barabasi_albert_graph(goods, 2, seed=seed), rows)


CASES: dict[str, Callable[[int], mmsasp.Scenario]] = {
    "each complete 200, 50": partial(generated, "complete", goods=200, agents=50, types=50, max_value=1000),
    "each grid 64, 8": partial(generated, "grid", goods=64, agents=8, types=8),
    "each scale-free 40, 8": partial(scale_free, 40, 8),
    "alike grid 30, 6": partial(generated, "grid", goods=30, agents=6, types=6, values="correlated"),
    "points complete 50, 10": partial(points, nx.complete_graph(50), 10),
    "points grid 36, 6": partial(points, nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 6)), 6),
    "chores complete 30, 10": partial(generated, "complete", goods=30, agents=10, max_value=1000, sign="chores"),
    "chores grid 49, 12": partial(generated, "grid", goods=49, agents=12, sign="chores"),
    "mixed complete 24, 6": partial(generated, "complete", goods=24, agents=6, max_value=1000, sign="mixed"),
    "numbers 40, 2": partial(generated, "complete", goods=40, agents=2, bits=48),
    "numbers 50, 12": partial(generated, "complete", goods=50, agents=12, bits=48),
    "numbers 100, 30": partial(generated, "complete", goods=100, agents=30, max_value=10_000),
    "sparse 150, 12": partial(generated, "sparse", goods=150, edges=175, agents=12),
    "map 42, 4": partial(county_map, 6, 7, 4),
    "map 63, 9": partial(county_map, 7, 9, 9),
    "map 10000, 20": partial(county_map, 100, 100, 20),
}
