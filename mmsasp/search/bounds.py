"""Upper bounds on a share that need no oracle."""

from __future__ import annotations

from collections.abc import Iterator

from mmsasp.graph import Graph
from mmsasp.query import Weights
from mmsasp.search.kernel import shrink


def average_bound(weights: Weights, agents: int) -> int:
    """The worst bundle is worth no more than the average. With chores alone, someone gets the worst of them."""
    bound = sum(weights) // agents
    if sum(weight > 0 for weight in weights) < agents:  # some bundle has nothing of value
        bound = min(bound, 0)
    return min(bound, *weights) if weights and max(weights) <= 0 else bound


def kernel_bounds(graph: Graph, weights: Weights, agents: int, low: int, high: int) -> Iterator[int]:
    """Ever better upper bounds for goods, from thresholds whose kernel has too little value for the agents."""
    threshold = high
    while low < high:
        if shrink(graph, weights, threshold).capacity(threshold) < agents:
            high = threshold - 1
        else:
            low = threshold
        yield high
        threshold = (low + high + 1) // 2
