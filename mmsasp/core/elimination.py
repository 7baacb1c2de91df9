"""Elimination orders, the form in which tree decompositions are used here.

Eliminating a good makes its remaining neighbours, its *scope*, adjacent to each other. The good and its scope are
a bag of a tree decomposition, so the largest scope is the width.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from heapq import heapify, heappop, heappush

from mmsasp.core.graph import Graph

Elimination = tuple[int, tuple[int, ...]]
"""A good and its scope."""


def by_least_degree(graph: Graph) -> Iterator[Elimination]:
    """The minimum-degree heuristic, in nearly linear time on thin graphs. Stop reading when a scope is too wide."""
    near = [set(graph.neighbours(good)) for good in range(graph.size)]
    height = [0] * graph.size  # among equal degrees, low subtrees go first; that keeps the decomposition shallow
    heap = [(len(others), 0, good) for good, others in enumerate(near)]
    heapify(heap)
    done = [False] * graph.size
    while heap:
        degree, level, good = heappop(heap)
        if done[good] or (degree, level) != (len(near[good]), height[good]):
            continue
        done[good] = True
        scope = tuple(sorted(near[good]))
        yield good, scope
        _eliminate(near, good)
        for other in scope:
            height[other] = max(height[other], level + 1)
            heappush(heap, (len(near[other]), height[other], other))


def in_order(graph: Graph, order: Iterable[int]) -> Iterator[Elimination]:
    """The scopes that a given order leads to."""
    near = [set(graph.neighbours(good)) for good in range(graph.size)]
    for good in order:
        yield good, tuple(sorted(near[good]))
        _eliminate(near, good)


def heuristic_width(graph: Graph, most: int) -> int:
    """The width that the heuristic finds, or `most` + 1 if it is more than `most`."""
    width = 0 if graph.edge_count <= most * graph.size else most + 1
    for _, scope in by_least_degree(graph) if not width else ():
        if (width := max(width, len(scope))) > most:
            return most + 1
    return width


def _eliminate(near: list[set[int]], good: int) -> None:
    for other in near[good]:
        near[other] |= near[good]
        near[other].discard(other)
        near[other].discard(good)
