"""What passes between strategies and oracles: a question, its answer, and the protocol of one who answers.

Goods and agents are numbered from 0, and all values are integers. docs/python.md has a worked oracle.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from mmsasp.core.constraint import Constraint, Setting, SomeBundles
from mmsasp.core.graph import Bundles, Graph

Weights = tuple[int, ...]
Values = tuple[int, ...]
"""What each agent's bundle is worth to her, in her type's unit."""


@dataclass(frozen=True)
class Query:
    """Is there an allocation in which each agent reaches her threshold, and each restricted good goes where it may?

    Agent a values good g at `weights[types[a]][g]` and needs `thresholds[a]`. `restriction` maps some goods to
    the agents who may get them; None among them lets the good be left over. With `chores`, no good is left over.
    `rules` say which bundles exist, and `demands` are further constraints on the allocation. Both are for the built-in
    methods that declare them; your own oracle never gets any.
    """

    graph: Graph
    weights: tuple[Weights, ...]
    types: tuple[int, ...]
    thresholds: tuple[int, ...]
    chores: bool = False
    restriction: Mapping[int, frozenset[int | None]] = field(default_factory=dict)
    rules: tuple[Constraint, ...] = ()
    demands: tuple[Constraint, ...] = ()

    def value(self, agent: int, bundle: Iterable[int]) -> int:
        """What `bundle` is worth to `agent`."""
        return sum(map(self.weights[self.types[agent]].__getitem__, bundle))

    def fault(self, bundles: Sequence[Sequence[int]]) -> str | None:
        """Why `bundles` is not a witness for "yes", or None if it is one."""
        if len(bundles) != len(self.types):
            return f"there are {len(bundles)} bundles for {len(self.types)} agents"
        owner = {good: agent for agent, bundle in enumerate(bundles) for good in bundle}
        if len(owner) != sum(map(len, bundles)):
            return "a good is given out twice"
        if not all(map(range(self.graph.size).__contains__, owner)):
            return "an unknown good is given out"
        if self.chores and len(owner) < self.graph.size:
            return "a chore is left over"
        if any(owner.get(good) not in allowed for good, allowed in self.restriction.items()):
            return "a good goes to an agent whom the restriction rules out"
        for agent, bundle in enumerate(bundles):
            if self.value(agent, bundle) < self.thresholds[agent]:
                return "a bundle is worth less than its threshold"
            if len(self.graph.pieces(bundle)) > 1:
                return "a bundle is not connected"
        for constraint in self.rules + self.demands:
            if constraint.allocates_all and len(owner) < self.graph.size:
                return "a good is left over"
            if fault := constraint.fault(self, bundles):
                return fault
        return None


@dataclass(frozen=True)
class SumQuery:
    """Theorem 4's question: are there partitions, one per type, whose worst bundles add up to at least `total`?"""

    graph: Graph
    weights: tuple[Weights, ...]
    agents: int
    total: int
    chores: bool = False


@dataclass(frozen=True)
class Answer:
    """An oracle's reply. `possible` is True, False (proved), or None with the `reason` why it cannot tell.

    With a "yes", `bundles` may give a witness, a list of goods per agent; it is checked before use. For a SumQuery
    it lists the first type's bundles, then the second's, and so on. The other fields go into the trace.
    """

    possible: bool | None
    bundles: Bundles | None = None
    reason: str = ""
    backend: str = ""
    size: Mapping[str, int] = field(default_factory=dict)
    rounds: int = 0
    conflicts: int = 0


class Oracle(Protocol):
    """Anything that answers queries. For the `optp` strategy it also needs `ask_sum(SumQuery) -> Answer`."""

    def ask(self, query: Query) -> Answer: ...


def groups(query: Query) -> dict[tuple[int, int], list[int]]:
    """The agents who have each (type, threshold), in order."""
    found: dict[tuple[int, int], list[int]] = {}
    for agent, group in enumerate(zip(query.types, query.thresholds)):
        found.setdefault(group, []).append(agent)
    return found


def is_plain(query: Query | SumQuery) -> bool:
    """Whether it has no rules and no demands. Most shortcuts are unsound for those."""
    return isinstance(query, SumQuery) or not (query.rules or query.demands)


def values_of(setting: Setting, bundles: SomeBundles) -> Values:
    rows = (setting.weights[kind] for kind in setting.types)
    return tuple(sum(map(row.__getitem__, bundle)) for row, bundle in zip(rows, bundles))


def made_maximal(query: Query, bundles: Bundles) -> Bundles:
    """The witness with left-over goods added to adjacent bundles, unless a constraint or restriction might object."""
    is_harmless = all(constraint.is_monotone for constraint in query.rules + query.demands)
    return query.graph.absorb(bundles) if is_harmless and not query.restriction else bundles


def teams(query: Query, apart: Sequence[object] = ()) -> list[list[int]]:
    """The groups, split by the constraints, and by a further mark for each agent, if `apart` has any."""
    found: dict[object, list[int]] = {}
    for agent, group in enumerate(zip(query.types, query.thresholds)):
        marks = tuple(constraint.mark(agent) for constraint in query.rules + query.demands)
        found.setdefault((group, marks, apart[agent] if apart else None), []).append(agent)
    return list(found.values())


def restriction_classes(query: Query) -> list[tuple[bool, ...]]:
    """A mark per agent. The restriction treats two agents alike exactly if their marks are equal."""
    distinct = set(query.restriction.values())
    return [tuple(agent in allowed for allowed in distinct) for agent in range(len(query.types))]


def may_idle(query: Query) -> bool:
    """Whether some restricted good may be left over. It might then have to lie beside a bundle."""
    return any(None in allowed for allowed in query.restriction.values())


def falling_order(weights: Sequence[Weights]) -> list[int]:
    """The goods, heaviest first. Solvers do best when they decide the heavy goods early."""
    heft = [sum(map(abs, column)) for column in zip(*weights)]
    return sorted(range(len(heft)), key=lambda good: -heft[good])


def value_range(weights: Sequence[int]) -> tuple[int, int]:
    """The least and the most that any set of goods is worth."""
    least = sum([weight for weight in weights if weight < 0])
    return least, sum(weights) - least
