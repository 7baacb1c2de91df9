"""Spanning forests, and the greedy ways to cut one into bundles."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from random import Random

from mmsasp.graph import Bundles, Graph

Forest = list[tuple[int, int]]
"""Pairs of a good and its parent (ROOT for none), children before their parents."""
ROOT = -1


def spanning_forest(graph: Graph, goods: Collection[int], rng: Random) -> Forest:
    """A random spanning forest of the subgraph on `goods`."""
    starts = list(goods)
    rng.shuffle(starts)
    if graph.adjacency is None:
        return list(zip(starts, [*starts[1:], ROOT]))
    left, forest, draw = set(starts), [], rng.random
    for start in starts:
        frontier = [(start, ROOT)]
        while frontier:
            pick = int(draw() * len(frontier))
            frontier[pick], frontier[-1] = frontier[-1], frontier[pick]
            good, parent = frontier.pop()
            if good in left:
                left.remove(good)
                forest.append((good, parent))
                frontier += [(other, good) for other in graph.adjacency[good] if other in left]
        if not left:
            break
    return forest[::-1]


def cover_cuts(forest: Forest, weights: Sequence[int], threshold: int) -> list[int]:
    """The tops of as many disjoint subtrees worth `threshold` as there can be (Perl and Schach 1981)."""
    below, tops = [*weights, 0], []
    for good, parent in forest:
        if below[good] >= threshold:
            tops.append(good)
        else:
            below[parent] += below[good]
    return tops


def packing_cuts(forest: Forest, costs: Sequence[int], limit: int) -> list[int]:
    """The tops of the fewest subtrees that cover the forest within `limit` each (Kundu and Misra 1977).

    No single cost may exceed the limit.
    """
    children: dict[int, list[tuple[int, int]]] = {}
    tops = []
    for good, parent in forest:
        load = costs[good]
        for cost, child in sorted(children.pop(good, ())):
            if load + cost <= limit:
                load += cost
            else:
                tops.append(child)
        if parent == ROOT:
            tops.append(good)
        else:
            children.setdefault(parent, []).append((load, good))
    return tops


def subtrees(forest: Forest, tops: Sequence[int]) -> Bundles:
    """For each top, the goods at or below it that lie under no other top."""
    bundles: Bundles = [[] for _ in tops]
    owner = dict(zip(tops, bundles))
    for good, parent in reversed(forest):
        bundle = owner.get(good, owner.get(parent))
        if bundle is not None:
            owner[good] = bundle
            bundle.append(good)
    return bundles


def even_partition(graph: Graph, weights: Sequence[int], agents: int, chores: bool, rng: Random) -> Bundles:
    """A nearly best partition of a random spanning forest: a start for local search."""
    forest = spanning_forest(graph, range(graph.size), rng)
    sizes = [abs(weight) for weight in weights]
    low, high = (max(sizes, default=0) - 1, sum(sizes)) if chores else (0, sum(sizes) // agents + 1)
    for _ in range(40):
        if high - low <= 1 + (low >> 7):
            break
        middle = (low + high) // 2
        too_many = len(packing_cuts(forest, sizes, middle)) > agents if chores else False
        if too_many or (not chores and len(cover_cuts(forest, sizes, middle)) >= agents):
            low = middle
        else:
            high = middle
    tops = packing_cuts(forest, sizes, high) if chores else cover_cuts(forest, sizes, low)[:agents]
    return graph.absorb(subtrees(forest, tops) + [[]] * (agents - len(tops)))
