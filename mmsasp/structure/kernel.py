"""Shrinks a question without changing its answer: `shrink` takes goods away, and `without_idle` agents.

To the question "are there n bundles of goods, each worth `threshold`?", two rules apply until neither does.

Rule "heavy good": a good that meets the threshold is a bundle by itself. In any solution, it can replace the
bundle that holds it, or any bundle if none does. The other n - 1 bundles avoid it.

Rule "light leaf": a lighter good with one neighbour becomes part of that neighbour. It is no bundle alone, so a
bundle that holds it holds the neighbour, and a bundle that holds the neighbour may as well take it. With no
neighbour, it is of no use.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace

from mmsasp.core.graph import Bundles, Graph
from mmsasp.core.query import Query, Weights, restriction_classes


@dataclass(frozen=True)
class Kernel:
    """What is left, with goods renumbered by falling weight, and the bundles that the rules have cut off."""

    graph: Graph
    weights: Weights
    members: Bundles
    done: Bundles

    def capacity(self, threshold: int) -> int:
        """An upper bound on the number of bundles, those cut off included.

        Rule "capacity": a bundle lies in one component, so each holds its value over the threshold at most.
        """
        totals = (sum(self.weights[good] for good in part) for part in self.graph.components)
        return len(self.done) + sum(total // threshold for total in totals)

    def expand(self, bundles: Bundles) -> Bundles:
        """The bundles cut off and `bundles`, in the original goods."""
        return self.done + [[good for node in bundle for good in self.members[node]] for bundle in bundles]


def shrink(graph: Graph, weights: Weights, threshold: int, leaves_only: bool = False) -> Kernel:
    """The kernel for non-negative weights and a positive threshold. With `leaves_only`, no bundle is cut off."""
    worth, members, done = list(weights), [[good] for good in range(graph.size)], []
    near = {good: set() if graph.complete else set(graph.neighbours(good)) for good in range(graph.size)}
    pending = list(near)
    for good in pending:
        if good not in near:
            continue
        heavy = worth[good] >= threshold
        leaf = not graph.complete and len(near[good]) <= 1
        if not (heavy or leaf) or (heavy and leaves_only):
            continue
        others = near.pop(good)
        for other in others:
            near[other].remove(good)
        pending += others
        if heavy:
            done.append(members[good])
        elif others:
            (other,) = others
            worth[other] += worth[good]
            short, members[other] = sorted((members[good], members[other]), key=len)
            members[other] += short
    kept = sorted(near, key=lambda good: -worth[good])
    number = {good: index for index, good in enumerate(kept)}
    adjacency = None if graph.complete else tuple(tuple(number[other] for other in near[good]) for good in kept)
    return Kernel(Graph(len(kept), adjacency), tuple(worth[g] for g in kept), [members[g] for g in kept], done)


def without_idle(query: Query) -> tuple[Query, list[int]]:
    """The question without the agents who may as well go empty, and the agents that it keeps.

    Rule "idle agents": agents are interchangeable if the restriction treats them alike, and they have the same type
    and threshold, or need no goods at all. They can swap bundles. With m goods, at most m of them get any, so the
    others can be left out if an empty bundle satisfies them. If it does not, m + 1 of them already mean "no".
    """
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
