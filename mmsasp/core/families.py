"""Families of graphs and formulas. They use nothing but `Random`, so a seed outlives any release of networkx."""

from __future__ import annotations

from itertools import combinations, pairwise
from random import Random

Edges = list[tuple[int, int]]


def path(size: int) -> Edges:
    return list(pairwise(range(size)))


def cycle(size: int) -> Edges:
    return path(size) + [(size - 1, 0)] * (size > 2)


def star(size: int) -> Edges:
    return [(0, leaf) for leaf in range(1, size)]


def grid(rows: int, columns: int) -> Edges:
    cells = range(rows * columns)
    return [(g, g + 1) for g in cells if (g + 1) % columns] + [(g, g + columns) for g in cells[:-columns]]


def tree(size: int, rng: Random) -> Edges:
    """Uniform over the labelled trees: Wilson's algorithm, by loop-erased walks on the complete graph."""
    parent, attached = [0] * size, {0}
    for start in range(size):
        good = start
        while good not in attached:
            parent[good] = rng.randrange(size)
            good = parent[good]
        while start not in attached:
            attached.add(start)
            start = parent[start]
    return [(good, parent[good]) for good in range(1, size)]


def sparse(size: int, count: int, rng: Random) -> Edges:
    """A random tree, and random edges up to `count`."""
    edges = {(min(edge), max(edge)) for edge in tree(size, rng)}
    while len(edges) < count:
        u, v = sorted(rng.sample(range(size), 2))
        edges.add((u, v))
    return sorted(edges)


def partial_ktree(size: int, width: int, rng: Random) -> Edges:
    """Each good joins a random clique of a k-tree. It keeps one edge to it, and each other with probability 0.6."""
    first = range(min(size, width))
    edges, cliques = list(combinations(first, 2)), [tuple(first)]
    for good in range(width, size):
        clique = rng.choice(cliques)
        sure = rng.choice(clique)
        edges += [(other, good) for other in clique if other == sure or rng.random() < 0.6]
        cliques += [(*rest, good) for rest in combinations(clique, width - 1)]
    return edges


def planted_formula(variables: int, count: int, rng: Random) -> list[list[int]]:
    """A random 3-CNF that a hidden assignment satisfies."""
    hidden = {rng.choice((variable, -variable)) for variable in range(1, variables + 1)}
    clauses: list[list[int]] = []
    while len(clauses) < count:
        clause = [rng.choice((v, -v)) for v in rng.sample(range(1, variables + 1), min(3, variables))]
        if not hidden.isdisjoint(clause):
            clauses.append(clause)
    return clauses
