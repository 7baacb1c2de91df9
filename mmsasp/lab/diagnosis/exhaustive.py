"""Answers a plain question on a dozen goods in a millisecond or so, for those who must ask thousands.

A set of goods is a bit mask. A *family* of sets is one large integer, whose bit S is set if the set S belongs to it.
If the sets of a family avoid a bundle B, then a shift by B adds that bundle to each of them.
"""

from __future__ import annotations

from bisect import bisect_left
from functools import cache, lru_cache
from math import inf

from mmsasp.core.graph import Bundles, Graph
from mmsasp.core.query import Query, Weights
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.structure.masks import mask_of, members

MOST_GOODS = 13


def witness(query: Query) -> Bundles | None:
    """None if there is none."""
    graph, avoiding = query.graph, _avoiding(query.graph.size)
    offers = [_offers(query, agent) for agent in range(len(query.types))]
    unions = [1]  # the family of what the first so many agents can hold together
    for bundles in offers:
        unions.append(0)
        for bundle in bundles:
            unions[-1] |= (unions[-2] & avoiding[bundle]) << bundle
    needed = mask_of(
        good for good in range(graph.size) if query.chores or None not in query.restriction.get(good, [None])
    )
    complete = unions.pop() & avoiding[needed] << needed
    if not complete:
        return None
    rest, found = complete.bit_length() - 1, list[list[int]]()
    for bundles, before in zip(reversed(offers), reversed(unions)):
        own = next(bundle for bundle in bundles if bundle & rest == bundle and before >> (rest ^ bundle) & 1)
        rest ^= own
        found.insert(0, members(own))
    return found


def at_the_shares(scenario: Scenario) -> Query:
    """The question for a maximin share allocation."""
    numbering, chores = numbered(scenario), scenario.chores
    weights, types = tuple(kind.weights for kind in numbering.types), numbering.agent_types()
    shares = tuple(share(numbering.graph, weights[kind], len(types), chores) for kind in types)
    return Query(numbering.graph, weights, types, shares, chores)


@lru_cache(64)
def share(graph: Graph, weights: Weights, parts: int, chores: bool) -> int:
    """It is some bundle's value, and no more than the average. There must be a partition."""

    def is_out_of_reach(level: int) -> bool:
        return witness(Query(graph, (weights,), (0,) * parts, (level,) * parts, chores)) is None

    sums = _sums(weights)
    levels = sorted({sums[bundle] for bundle in _connected(graph) if sums[bundle] * parts <= sums[-1]})
    if not is_out_of_reach(levels[-1]):
        return levels[-1]
    return levels[bisect_left(levels, True, key=is_out_of_reach) - 1]


def _offers(query: Query, agent: int) -> list[int]:
    """With one type, her bundle must leave enough for the others, since what is left over is worth 0 or more."""
    sums, least = _sums(query.weights[query.types[agent]]), query.thresholds[agent]
    most = sums[-1] - sum(query.thresholds) + least if len(query.weights) == 1 else inf
    barred = mask_of(good for good, allowed in query.restriction.items() if agent not in allowed)
    return [bundle for bundle in _connected(query.graph) if least <= sums[bundle] <= most and not bundle & barred]


@lru_cache(16)
def _sums(weights: Weights) -> list[int]:
    sums = [0]
    for weight in weights:
        sums += [total + weight for total in sums]
    return sums


@lru_cache(16)
def _connected(graph: Graph) -> list[int]:
    """The empty set too. Each larger one is a smaller one with a neighbour added."""
    near = [mask_of(graph.neighbours(good)) for good in range(graph.size)]
    borders = {1 << good: near[good] for good in range(graph.size)}
    found = list(borders)
    for bundle in found:
        for good in members(borders[bundle]):
            if (grown := bundle | 1 << good) not in borders:
                borders[grown] = (borders[bundle] | near[good]) & ~grown
                found.append(grown)
    return [0, *found]


@cache
def _avoiding(size: int) -> list[int]:
    """For each set, the family of those that have none of its goods."""
    of_subsets = [1]
    for good in range(size):
        of_subsets += [family | family << (1 << good) for family in of_subsets]
    return of_subsets[::-1]
