"""Leaves out of a question the agents who may as well go empty, where there are far more agents than goods.

Rule "idle agents": agents are alike if the restriction treats them alike, and they have the same type and threshold,
or need no goods at all. Like agents can swap bundles. No more of them than there are goods get any, so the others can
be left out if an empty bundle satisfies them. If it does not, one more than there are goods already means "no".
"""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from mmsasp.core.query import Query, restriction_classes


def without_idle(query: Query) -> tuple[Query, list[int]]:
    """A question with the same answer, and the agents that it keeps."""
    seen, kept = Counter[object](), []
    for agent, (kind, threshold, mark) in enumerate(zip(query.types, query.thresholds, restriction_classes(query))):
        needs_nothing = threshold <= 0 and not query.chores
        likeness = mark if needs_nothing else (kind, threshold, mark)
        seen[likeness] += 1
        enough = query.graph.size + 1 if threshold > 0 else max(1, query.graph.size)
        if seen[likeness] <= enough:
            kept.append(agent)
    if len(kept) == len(query.types):
        return query, kept
    number: dict[int | None, int | None] = {agent: index for index, agent in enumerate(kept)}
    number[None] = None  # a good that may be left over stays so
    restriction = {
        good: frozenset(number[agent] for agent in allowed if agent in number)
        for good, allowed in query.restriction.items()
    }
    types = tuple(query.types[agent] for agent in kept)
    thresholds = tuple(query.thresholds[agent] for agent in kept)
    return replace(query, types=types, thresholds=thresholds, restriction=restriction), kept
