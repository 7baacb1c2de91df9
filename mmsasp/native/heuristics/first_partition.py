"""A start for local search: a nearly best partition of a random spanning forest."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from mmsasp.core.graph import Bundles, Graph
from mmsasp.structure.forests import cover_cuts, packing_cuts, spanning_forest, subtrees

FIRST_PARTITION_STEPS = 40  # of bisection on a spanning forest
FIRST_PARTITION_BITS = 7  # of precision, at which it stops


def even_partition(graph: Graph, weights: Sequence[int], agents: int, chores: bool, rng: Random) -> Bundles:
    forest = spanning_forest(graph, range(graph.size), rng)
    sizes = [abs(weight) for weight in weights]
    low, high = (max(sizes, default=0) - 1, sum(sizes)) if chores else (0, sum(sizes) // agents + 1)
    for _ in range(FIRST_PARTITION_STEPS):
        if high - low <= 1 + (low >> FIRST_PARTITION_BITS):
            break
        middle = (low + high) // 2
        if chores:
            go_higher = len(packing_cuts(forest, sizes, middle)) > agents
        else:
            go_higher = len(cover_cuts(forest, sizes, middle)) >= agents
        low, high = (middle, high) if go_higher else (low, middle)
    tops = packing_cuts(forest, sizes, high) if chores else cover_cuts(forest, sizes, low)[:agents]
    return graph.absorb(subtrees(forest, tops) + [[]] * (agents - len(tops)))
