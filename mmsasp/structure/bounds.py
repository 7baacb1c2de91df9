"""Refutations that need no search. Each returns the lowest threshold that it refutes, or judges a given one."""

from __future__ import annotations

from mmsasp.model.graph import Graph
from mmsasp.model.query import Query, Weights
from mmsasp.model.verdict import GaveUp, Refuted
from mmsasp.structure.kernel import shrink

_UNDECIDED = GaveUp("counting does not refute it")


def counting_bound(weights: Weights, agents: int) -> tuple[int, Refuted]:
    """A threshold above the share, and why.

    Rule "average": the bundles are disjoint, and nothing negative is left over, so the worst has the average at most.
    Rule "nothing of value": with fewer positive items than agents, some bundle has none, and is worth 0 at most.
    Rule "worst chore": somebody gets it, and with no positive item nothing in her bundle makes up for it.
    """
    bounds = [(sum(weights) // agents, "average")]
    if sum(weight > 0 for weight in weights) < agents:
        bounds.append((0, "nothing of value"))
    if weights and max(weights) <= 0:
        bounds.append((min(weights), "worst chore"))
    most, argument = min(bounds)
    return most + 1, Refuted(argument)


def by_total(query: Query) -> Refuted | GaveUp:
    """Rule "total": if all agents have the same values, their bundles add up to the total at most."""
    one_type = len(set(query.types)) == 1
    if one_type and sum(query.thresholds) > sum(query.weights[query.types[0]]):
        return Refuted("total")
    return _UNDECIDED


def by_kernel(graph: Graph, weights: Weights, agents: int, threshold: int) -> Refuted | GaveUp:
    """For goods and a positive threshold: whether the kernel has too little value for the agents."""
    if shrink(graph, weights, threshold).capacity(threshold) < agents:
        return Refuted("capacity")
    return _UNDECIDED
