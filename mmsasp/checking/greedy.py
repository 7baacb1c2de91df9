"""Greedy arguments, for one group of agents: chores on a forest, and goods or chores on a cycle. They need no file.

Goods on a forest need none of this, since `counting.reduced` is their greedy argument.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from itertools import accumulate

from mmsasp.checking.counting import has_one_group
from mmsasp.core.graph import Graph
from mmsasp.core.query import Query


def refute(query: Query) -> str | None:
    """An argument that the answer is "no"; None if greed does not show it."""
    if not has_one_group(query):
        return None
    graph, values, threshold = query.graph, query.weights[query.types[0]], query.thresholds[0]
    agents, sizes = len(query.types), [abs(value) for value in values]
    if query.chores and not (max(values, default=0) <= 0 and threshold <= min(values, default=0)):
        return None
    if query.chores and graph.is_forest and (parts := _fewest_parts(graph, sizes, -threshold)) > agents:
        return f"cutting off the heaviest children, from the leaves up, takes {parts} bundles, and none takes fewer"
    is_cycle = graph.edge_count == graph.size and all(len(graph.neighbours(g)) == 2 for g in range(graph.size))
    if not is_cycle or len(graph.components) != 1 or not (query.chores or threshold > 0):
        return None
    if not _fits_on_cycle(graph, sizes, abs(threshold), agents, query.chores):
        return "wherever the cycle is cut open, greedy intervals do not serve all agents"
    return None


def _fewest_parts(graph: Graph, costs: list[int], limit: int) -> int:
    parts = len(graph.components)
    load: dict[int, int] = {}
    for component in graph.components:
        for good in reversed(component):  # breadth-first order reversed, so the neighbours with a load are children
            total = costs[good]
            for child in sorted(load[other] for other in graph.neighbours(good) if other in load):
                if total + child <= limit:
                    total += child
                else:
                    parts += 1
            load[good] = total
    return parts


def _fits_on_cycle(graph: Graph, sizes: list[int], bound: int, agents: int, chores: bool) -> bool:
    """An interval of goods ends as soon as it reaches `bound`, and one of chores as late as it stays within it."""
    size, ring = graph.size, [0, graph.neighbours(0)[0]]
    while len(ring) < size:
        ring += [other for other in graph.neighbours(ring[-1]) if other != ring[-2]]
    sums = list(accumulate((sizes[good] for good in ring * 3), initial=0))
    if chores:
        ends = [bisect_right(sums, total + bound) - 1 for total in sums]
    else:
        ends = [bisect_left(sums, total + bound) for total in sums] + [len(sums)]
    # Some bundle may be taken to start within any one greedy interval, or at its end. The shortest is cheapest.
    first = min(range(size), key=lambda start: ends[start] - start)
    for start in range(first, min(ends[first], first + size - 1) + 1):
        end = start
        for _ in range(agents):
            end = ends[end]
        if (end >= start + size) if chores else (end <= start + size):
            return True
    return False
