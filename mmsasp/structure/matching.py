"""Hands the bundles of a known partition to the agents of a new question."""

from __future__ import annotations

from mmsasp.core.graph import Bundles
from mmsasp.core.query import Query, groups

MOST_MATCHED = 500  # agents; matching is cubic at worst


def rematch(query: Query, bundles: Bundles) -> Bundles | None:
    """`bundles`, which must be disjoint and connected, in an order that answers `query`; None if none is found."""
    agents = len(query.types)
    if len(bundles) != agents or agents > MOST_MATCHED:
        return None
    taken = {good for bundle in bundles for good in bundle}
    if any(None not in allowed and good not in taken for good, allowed in query.restriction.items()):
        return None
    twins, takers = groups(query).values(), []
    for bundle in bundles:
        content = {a for twin in twins if query.value(twin[0], bundle) >= query.thresholds[twin[0]] for a in twin}
        content.intersection_update(*(query.restriction[good] for good in bundle if good in query.restriction))
        if not content:
            return None
        takers.append(content)
    held: dict[int, int] = {}

    def place(bundle: int, tried: set[int]) -> bool:
        for agent in sorted(takers[bundle], key=held.__contains__):
            if agent not in tried:
                tried.add(agent)
                if agent not in held or place(held[agent], tried):
                    held[agent] = bundle
                    return True
        return False

    if all(place(bundle, set()) for bundle in range(agents)):
        return [bundles[held[agent]] for agent in range(agents)]
    return None
