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
    """What an oracle is asked: can the agents get disjoint connected bundles that each reach their threshold?

    - `graph`: the goods, numbered from 0, and their edges. It is a `Graph`, not a networkx graph.
    - `weights`, `types`: agent a, numbered from 0, values good g at the integer `weights[types[a]][g]`.
    - `thresholds`: agent a's bundle must be worth at least `thresholds[a]`.
    - `chores`: if True, values may be negative and no good may be left over.
    - `restriction`: maps some goods to the agents who may get them. None among those lets the good be left over.
    - `rules`, `demands`: further constraints on bundles and on the allocation. Your own oracle never gets any.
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
        """Why `bundles`, a list of goods for each agent, is not a witness for "yes"; None if it is one."""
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
    """What the `optp` strategy asks (Theorem 4): is the sum of the types' shares at least `total`?

    - `graph`, `weights`, `chores`: as in a `Query`.
    - `agents`: the number of bundles in each type's partition.
    - `total`: what the worst bundles, one from each partition, must add up to.
    """

    graph: Graph
    weights: tuple[Weights, ...]
    agents: int
    total: int
    chores: bool = False


@dataclass(frozen=True)
class Answer:
    """What an oracle returns.

    - `possible`: True, False if that is proved, or None if the oracle cannot tell.
    - `bundles`: with True, an optional witness, which is checked: a list of goods for each agent. For a `SumQuery`
      it is required, and lists the first type's bundles, then the second's, and so on.
    - `reason`: why `possible` is None. Otherwise it becomes the call's `note`.
    - `backend`, `size`, `rounds`, `conflicts`: optional figures for the trace, as in a `Call`.
    """

    possible: bool | None
    bundles: Bundles | None = None
    reason: str = ""
    backend: str = ""
    size: Mapping[str, int] = field(default_factory=dict)
    rounds: int = 0
    conflicts: int = 0


class Oracle(Protocol):
    """Any object with the method `ask`; it need not inherit from this class. It may also have:

    - `ask_sum(query)`, which answers a `SumQuery`. The `optp` strategy requires it.
    - `objection(query)`, which returns why it cannot take a `Query`, or None if it can.
    - `name`, a string for results and traces.
    """

    def ask(self, query: Query) -> Answer:
        """Decide `query`. A witness is checked, and a "no" is trusted until a witness contradicts it."""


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
