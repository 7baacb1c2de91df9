"""Refutations by arithmetic, and the reduction that the proofs for goods start from. They need no file."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate

from mmsasp.core.exact import ceil_div, show
from mmsasp.core.graph import Graph
from mmsasp.core.query import Query


def has_one_group(query: Query) -> bool:
    """Whether all agents form one *group*: they have the same values and the same threshold."""
    return all(row.count(row[0]) == len(row) for row in (query.types, query.thresholds))


def refute(query: Query) -> str | None:
    """An argument that the answer is "no", in the integer units of the query; None if counting does not show it."""
    if not has_one_group(query):
        return None
    weights, threshold, agents = query.weights[query.types[0]], query.thresholds[0], len(query.types)
    bundles = f"{agents} bundles worth {show(threshold)}"
    if sum(weights) < agents * threshold:
        return f"{bundles} need {show(agents * threshold)}, and all items together are worth {show(sum(weights))}"
    if query.chores:
        if weights and max(weights) <= 0 and (argument := _overload(query.graph, weights, threshold, agents)):
            return argument
        if threshold > 0 and sum(weight > 0 for weight in weights) < agents:
            return f"each of the {bundles} needs an item of positive value, and there are too few"
    elif threshold > 0:
        rest = reduced(query)
        room = sum(sum(rest.weights[0][good] for good in part) // threshold for part in rest.graph.components)
        if room < len(rest.types):
            return (
                f"there is room for {agents - len(rest.types) + room} of the {bundles}: a light leaf goes with its"
                " neighbour, a good that meets the threshold is a bundle alone, and each component that is left"
                " holds its value over the threshold at most"
            )
    return None


def _overload(graph: Graph, weights: Sequence[int], threshold: int, agents: int) -> str | None:
    """For chores of no positive value."""
    sums = [0, *accumulate(sorted(weights))]
    # Of the `count` worst chores, some bundle has `held`. At best those are the mildest of them.
    for held, count in enumerate(range(1, len(weights) + 1, agents), 1):
        value = sums[count] - sums[count - held]
        if value < threshold:
            which = f"{held} of the {count} worst chores" if held > 1 else "the worst chore"
            return f"the bundle with {which} is worth {show(value)} at most"
    if threshold < 0 and not graph.complete:
        bearable = ((u, v) for u, v in graph.edges() if weights[u] + weights[v] >= threshold)
        totals = (sum(weights[good] for good in part) for part in Graph.from_edges(graph.size, bearable).components)
        needed = fewest_bundles(totals, threshold)
        if needed > agents:
            return f"without the edges between chores that are too bad together, the components need {needed} bundles"
    return None


def fewest_bundles(totals: Iterable[int], threshold: int) -> int:
    """How many bundles it takes at least to cover components with these values, under a negative threshold."""
    return sum(max(1, ceil_div(-total, -threshold)) for total in totals)


def reduced(query: Query) -> Query:
    """A question with the same answer, for goods, one group and a positive threshold.

    A good that meets the threshold leaves with one agent, and a lighter leaf becomes part of its neighbour. Proofs
    number the goods as this function does: by falling value, and then in their old order.
    """
    graph, values, threshold = query.graph, list(query.weights[query.types[0]]), query.thresholds[0]
    left, agents = set(range(graph.size)), len(query.types)
    degree = [graph.size if graph.complete else len(graph.neighbours(good)) for good in range(graph.size)]
    pending = list(range(graph.size))
    while pending:
        good = pending.pop()
        alone = values[good] >= threshold
        if good in left and (alone or (degree[good] <= 1 and not graph.complete)):
            left.remove(good)
            agents = max(0, agents - alone)
            for other in () if graph.complete else graph.neighbours(good):
                if other in left:
                    degree[other] -= 1
                    values[other] += 0 if alone else values[good]
                    pending.append(other)
    order = sorted(left, key=lambda good: (-values[good], good))
    number = {good: index for index, good in enumerate(order)}
    if graph.complete:
        rest = Graph(len(order), None)
    else:
        rest = Graph.from_edges(len(order), ((number[u], number[v]) for u, v in graph.edges() if {u, v} <= left))
    kept = tuple(values[good] for good in order)
    return replace(query, graph=rest, weights=(kept,), types=(0,) * agents, thresholds=(threshold,) * agents)
