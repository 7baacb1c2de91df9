"""Refutations that need no search. Each returns the lowest threshold that it refutes, or judges a given one."""

from __future__ import annotations

from itertools import accumulate

from mmsasp.core.exact import ceil_div
from mmsasp.core.graph import Graph
from mmsasp.core.query import Query, Weights
from mmsasp.core.verdict import GaveUp, Refuted
from mmsasp.structure.kernel import shrink

_UNDECIDED = GaveUp("counting does not refute it")


def counting_bound(weights: Weights, agents: int) -> tuple[int, Refuted]:
    """A threshold above the share, and why.

    Rule "average": the bundles are disjoint, and nothing negative is left over, so the worst has the average at most.
    Rule "nothing of value": with fewer positive items than agents, some bundle has none, and is worth 0 at most.
    Rule "worst chore": somebody gets it, and with no positive item nothing in her bundle makes up for it. More
    generally, somebody gets k + 1 of the worst k x agents + 1 chores, which cost at least the mildest k + 1 of those.
    """
    bounds = [(sum(weights) // agents, "average")]
    if sum(weight > 0 for weight in weights) < agents:
        bounds.append((0, "nothing of value"))
    if weights and max(weights) <= 0:
        worst = [0, *accumulate(sorted(weights))]  # the value of the worst 0, 1, 2, ... chores
        for k, count in enumerate(range(1, len(weights) + 1, agents)):
            bounds.append((worst[count] - worst[count - (k + 1)], "worst chore"))
    most, argument = min(bounds)
    return most + 1, Refuted(argument)


def by_total(query: Query) -> Refuted | GaveUp:
    """Rule "total": if all agents have the same values, their bundles add up to the total at most."""
    one_type = len(set(query.types)) == 1
    if one_type and sum(query.thresholds) > sum(query.weights[query.types[0]]):
        return Refuted("total")
    return _UNDECIDED


def by_kernel(graph: Graph, weights: Weights, agents: int, threshold: int, chores: bool = False) -> Refuted | GaveUp:
    """Whether the kernel has too little value for the agents, or too much cost. Goods need a positive threshold."""
    if not chores:
        return Refuted("capacity") if shrink(graph, weights, threshold).capacity(threshold) < agents else _UNDECIDED
    if threshold < 0 and max(weights, default=0) <= 0 and load(graph, weights, threshold) > agents:
        return Refuted("load")
    return _UNDECIDED


def load(graph: Graph, weights: Weights, threshold: int) -> int:
    """A lower bound on the number of bundles that cover chores of no positive value, for a negative threshold.

    Rule "load": no bundle holds two chores that together are worse than the threshold, so it lies in a component of
    the graph without their edges. A component needs its cost over that of the threshold, rounded up, and at least one.
    """
    if graph.complete:
        return ceil_div(-sum(weights), -threshold)
    bearable = ((u, v) for u, v in graph.edges() if weights[u] + weights[v] >= threshold)
    components = Graph.from_edges(graph.size, bearable).components
    costs = (-sum(weights[good] for good in component) for component in components)
    return sum(max(1, ceil_div(cost, -threshold)) for cost in costs)
