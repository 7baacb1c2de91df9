"""Seeded questions for the properties of the pruning rules, with their answers by exhaustive search.

They lie on the edge between yes and no, since a rule that is too strong shows only where solutions are few.
"""

from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise
from random import Random
from typing import NamedTuple

import networkx as nx
from cases import query_of
from exhaustive import Reference, worth

from mmsasp.core.graph import Graph
from mmsasp.core.query import Query


class Question(NamedTuple):
    query: Query
    possible: bool


# Graphs and values


def thin(rng, size):
    """A tree with a few more edges."""
    graph = nx.empty_graph(size)
    graph.add_edges_from((good, rng.randrange(good)) for good in range(1, size))
    graph.add_edges_from(rng.sample(range(size), 2) for _ in range(rng.randint(1, 6)))
    return graph


def ring(rng, size):
    """A cycle with a few chords, in which a kernel finds no leaf."""
    graph = nx.cycle_graph(size)
    graph.add_edges_from(rng.sample(range(size), 2) for _ in range(rng.randint(2, 6)))
    return graph


def scattered(rng, size):
    """Two components, neither of which a kernel is likely to remove."""
    first = rng.randint(3, size - 3)
    return nx.disjoint_union(thin(rng, first), nx.cycle_graph(size - first))


def complete(_, size):
    return nx.complete_graph(size)


def tree_graph(rng, size):
    return nx.from_prufer_sequence([rng.randrange(size) for _ in range(size - 2)])


def random_parts(rng, graph, count):
    """Connected parts that grow from random goods."""
    parts = [{good} for good in rng.sample(list(graph), count)]
    for _ in range(3 * len(graph)):
        part = rng.choice(parts)
        if free := nx.node_boundary(graph, part).difference(*parts):
            part.add(rng.choice(sorted(free)))
    return parts


def random_values(rng, graph, agents, sign):
    """Half of the time some partition is nearly even, which leaves little slack."""
    top = rng.choice([2, 4, 9, 20])
    least = -top if sign == "mixed" else rng.choice([0, 1, top // 2])
    row = [rng.randint(least, top) for _ in graph]
    if rng.random() < 0.5:
        parts = random_parts(rng, graph, agents)
        level = max(worth(row, part) for part in parts)
        for part in parts:
            for _ in range(level + rng.randint(0, 1) - worth(row, part)):
                row[rng.choice(sorted(part))] += 1
    return [-value for value in row] if sign == "chores" else row


# Questions


def on_the_edge(reference, base):
    """The highest thresholds that can be met when all of `base` is raised alike, and the next ones."""
    scores = [lambda bundle, row=row, need=need: worth(row, bundle) - need for row, need in zip(reference.rows, base)]
    margin = reference.best(scores)
    highest = query_of(reference, [need + margin for need in base])
    too_high = query_of(reference, [need + margin + 1 for need in base])
    return [Question(highest, True), Question(too_high, False)]


@cache
def one_type(seed, shape=thin, sign="goods", goods=(6, 10), agents=(2, 4)):
    """`goods` and `agents` give the least and the most of each."""
    rng = Random(f"one type {seed}")
    graph, count = shape(rng, rng.randint(*goods)), rng.randint(*agents)
    rows = [random_values(rng, graph, count, sign)] * count
    return on_the_edge(Reference(graph, rows, sign != "goods"), [0] * count)


@cache
def two_types(seed, shape=thin, sign="goods", goods=(6, 8)):
    rng = Random(f"two types {seed}")
    graph, count = shape(rng, rng.randint(*goods)), rng.randint(2, 4)
    kinds = [random_values(rng, graph, count, sign) for _ in range(2)]
    rows = [kinds[agent % 2] for agent in range(count)]
    return on_the_edge(Reference(graph, rows, sign != "goods"), [sum(row) // count for row in rows])


def few_goods(seed):
    """So few that some are a bundle alone, and some agents get nothing of value."""
    return one_type(seed, goods=(4, 6), agents=(1, 4))


def in_components(seed):
    return one_type(seed, scattered, goods=(8, 10), agents=(3, 5))


def unconstrained(seed):
    return one_type(seed, complete, goods=(5, 7), agents=(2, 3))


def with_chores(seed):
    return one_type(seed, sign="chores", goods=(4, 7)) + one_type(seed, sign="mixed", goods=(4, 6))


def unconstrained_chores(seed):
    sign = "mixed" if seed % 3 == 2 else "chores"
    return one_type(seed, complete, sign, goods=(5, 6), agents=(2, 3))


def many_bundles(seed):
    """From four bundles on, `peel` lists those of a pivot."""
    return [*one_type(seed, ring, goods=(9, 10), agents=(4, 4)), planted(seed)]


@cache
def planted(seed):
    """Too large for exhaustive search, but made from a nearly even partition, which shows that it is possible."""
    rng = Random(f"planted {seed}")
    count = rng.randint(4, 6)
    graph = ring(rng, rng.randint(3 * count, 4 * count))
    parts, level, spread = random_parts(rng, graph, count), rng.choice([6, 12, 40]), rng.choice([0, 1, 3, 8])
    row = [0] * len(graph)
    for part in parts:
        total = level + rng.randint(0, spread)
        cuts = [0, *sorted(rng.randint(0, total) for _ in range(len(part) - 1)), total]
        for good, (start, end) in zip(sorted(part), pairwise(cuts)):
            row[good] = end - start
    query = Query(Graph.from_edges(len(graph), graph.edges), (tuple(row),), (0,) * count, (level,) * count)
    return Question(query, True)


@cache
def large_values(seed):
    """The low digits break ties. The sums lie around the limits of floats and of 64-bit integers, or far beyond."""
    rng = Random(f"large values {seed}")
    shape, sign = rng.choice([thin, thin, complete]), rng.choice(["goods", "goods", "chores", "mixed"])
    graph = shape(rng, 6 if shape is complete or sign != "goods" else 9)
    count = 4 if len(graph) == 9 else rng.randint(2, 3)
    row = random_values(rng, graph, count, sign)
    scale = 2 ** rng.choice([54, 59, 60, 61, 63, 64, 200]) // max(1, sum(map(abs, row)))
    row = [value * scale + rng.randint(-2, 2) if value else 0 for value in row]
    return on_the_edge(Reference(graph, [row] * count, sign != "goods"), [0] * count)


def padded(question, triangles):
    """With triangles that are just too light for a bundle. They push the lighter goods into later words of a mask."""
    query = question.query
    size, weight = query.graph.size, max(0, query.thresholds[0] - 1) // 3
    edges = list(query.graph.edges())
    for first in range(size, size + 3 * triangles, 3):
        edges += combinations(range(first, first + 3), 2)
    graph, weights = Graph.from_edges(size + 3 * triangles, edges), query.weights[0] + (weight,) * 3 * triangles
    return Question(replace(query, graph=graph, weights=(weights,)), question.possible)
