"""Spanning forests, and the greedy ways to cut one into bundles."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from random import Random

from mmsasp.core.graph import Bundles, Graph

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
    """The tops of as many disjoint subtrees worth `threshold` as there can be (Perl and Schach 1981).

    Rule "lowest cut": take a good whose subtree meets the threshold while no subtree below it does. Every bundle that
    touches that subtree holds its top, so there is one at most, and the subtree can replace it.
    """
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

    Rule "heaviest children": at each good, cut off the heaviest children's loads until the rest fits. By induction,
    that leaves the fewest parts below the good, and among those ways the least load to pass up. A way with one more
    part is no better, since cutting above the good also costs one part, and passes up nothing.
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
