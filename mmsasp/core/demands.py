"""What a question may ask of an allocation beyond thresholds: freedom from envy, and conditions on the values."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from math import prod
from typing import NamedTuple

from mmsasp.core.errors import counted
from mmsasp.core.exact import show
from mmsasp.core.graph import Graph

ENVY_NOTIONS = ("ef", "ef1", "ef1-outer", "efx")
Values = tuple[int, ...]
"""What each agent's bundle is worth to her, in her type's unit."""


class Sum(NamedTuple):
    """The agents' values, each times her factor, add up to `least` or more. No factor is negative."""

    factors: tuple[int, ...]
    least: int

    def of(self, values: Values) -> int:
        return sum(factor * value for factor, value in zip(self.factors, values))


class Quorum(NamedTuple):
    """At least so many `agents` reach their `bars`."""

    bars: Values
    agents: int

    @classmethod
    def outdoing(cls, values: Values) -> Quorum:
        """Someone gets more than this."""
        return cls(tuple(value + 1 for value in values), 1)

    def is_met(self, values: Values) -> bool:
        return sum(value >= bar for value, bar in zip(values, self.bars)) >= self.agents


class Product(NamedTuple):
    """More than so many agents are `positive`; or just so many, and their values times `factors` multiply to `least`.

    That is beyond a linear solver. So it comes with `tangents` and `quorums` that follow from it. A method
    may refute the product itself, but its witness need only meet those.
    """

    factors: tuple[int, ...]
    positive: int
    least: int
    tangents: tuple[Sum, ...] = ()
    quorums: tuple[Quorum, ...] = ()

    def of(self, values: Values) -> tuple[int, int]:
        """The number of positive agents, and their product."""
        positive = [factor * value for factor, value in zip(self.factors, values) if value > 0]
        return len(positive), prod(positive)


@dataclass(frozen=True)
class Demands:
    """The `envy` notions must hold, and all goods then be allocated. Higher values never break the other parts."""

    envy: tuple[str, ...] = ()
    total: Sum | None = None
    quorums: tuple[Quorum, ...] = ()
    product: Product | None = None

    def __bool__(self) -> bool:
        return self != NO_DEMANDS

    def __str__(self) -> str:
        parts = [*self.envy, *([f"total >= {show(self.total.least)}"] if self.total else [])]
        if self.product:
            parts.append(f"{self.product.positive} positive with product >= {show(self.product.least)}")
            parts += [counted(len(self.product.tangents), "tangent")] * bool(self.product.tangents)
        return ", ".join(parts + [counted(len(self.all_quorums), "quorum")] * bool(self.all_quorums))

    @property
    def sums(self) -> list[Sum]:
        return [*([self.total] if self.total else []), *(self.product.tangents if self.product else ())]

    @property
    def all_quorums(self) -> list[Quorum]:
        return [*self.quorums, *(self.product.quorums if self.product else ())]

    def mark(self, agent: int) -> tuple[int, ...]:
        """Agents of one type are treated alike if their marks are equal."""
        return *(total.factors[agent] for total in self.sums), *(quorum.bars[agent] for quorum in self.all_quorums)

    def fault(self, graph: Graph, rows: Sequence[Sequence[int]], bundles: Sequence[Sequence[int]]) -> str | None:
        """`rows` has each agent's values."""
        values = tuple(sum(row[good] for good in bundle) for row, bundle in zip(rows, bundles))
        if any(total.of(values) < total.least for total in self.sums):
            return "the values add up to too little"
        if not all(quorum.is_met(values) for quorum in self.all_quorums):
            return "too few agents reach their bars"
        if self.envy and sum(map(len, bundles)) < graph.size:
            return "a good is left over"
        for notion in self.envy:
            for agent, other in permutations(range(len(bundles)), 2):
                if not _is_content(notion, graph, rows[agent], bundles[agent], bundles[other]):
                    return f"it is not {notion}"
        return None


NO_DEMANDS = Demands()


def _is_content(notion: str, graph: Graph, row: Sequence[int], own: Sequence[int], other: Sequence[int]) -> bool:
    envy = sum(row[good] for good in other) - sum(row[good] for good in own)
    if envy <= 0 or notion == "ef":
        return envy <= 0
    reliefs = [(row[good], good, other) for good in other if row[good] > 0]
    reliefs += [(-row[chore], chore, own) for chore in own if row[chore] < 0]
    if notion == "efx":
        return all(relief >= envy for relief, _, _ in reliefs)
    rests = ([item for item in bundle if item != gone] for relief, gone, bundle in reliefs if relief >= envy)
    return any(notion == "ef1" or len(graph.pieces(rest)) <= 1 for rest in rests)
