"""Refutations by counting. They are part of what a verified certificate trusts, so they stand apart from the search."""

from __future__ import annotations

from mmsasp.model.exact import show
from mmsasp.model.query import Query


def refute(query: Query) -> str | None:
    """An argument that the answer is "no", in the integer units of the query; None if counting does not show it."""
    if len(set(zip(query.types, query.thresholds))) > 1:
        return None
    weights, threshold, agents = query.weights[query.types[0]], query.thresholds[0], len(query.types)
    bundles = f"{agents} bundles worth {show(threshold)}"
    if sum(weights) < agents * threshold:
        return f"{bundles} need {show(agents * threshold)}, and all items together are worth {show(sum(weights))}"
    if query.chores:
        if weights and max(weights) <= 0 and min(weights) < threshold:
            return f"the bundle with the worst chore is worth {show(min(weights))} at most"
    elif threshold > 0 and (most := _most_bundles(query, list(weights), threshold)) < agents:
        return (
            f"there is room for {most} of the {bundles}: a light leaf goes with its neighbour, a good that meets the"
            " threshold is a bundle alone, and each component that is left holds its value over the threshold at most"
        )
    return None


def _most_bundles(query: Query, weights: list[int], threshold: int) -> int:
    graph = query.graph
    left = set(range(graph.size))
    alone = 0
    degree = [graph.size if graph.complete else len(graph.neighbours(good)) for good in range(graph.size)]
    pending = list(left)
    while pending:
        good = pending.pop()
        if good in left and (weights[good] >= threshold or (degree[good] <= 1 and not graph.complete)):
            left.remove(good)
            alone += weights[good] >= threshold
            for other in () if graph.complete else left.intersection(graph.neighbours(good)):
                degree[other] -= 1
                pending.append(other)
                if weights[good] < threshold:
                    weights[other] += weights[good]
    return alone + sum(sum(weights[good] for good in piece) // threshold for piece in graph.pieces(left))
