"""Allocations that no other dominates. To show that takes a "no" for each one, so it is a loop of calls."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from mmsasp.model.demands import Demands, Quorum, Sum, Values
from mmsasp.model.graph import Bundles
from mmsasp.model.query import Query, value_range, values_of
from mmsasp.strategies.levels import raise_level

PHASE = "pareto"
Ask = Callable[[str, Query], Bundles | None]
"""Puts a question in some phase, and returns its witness, or None for a "no"."""


def climb(ask: Ask, query: Query, bundles: Bundles) -> Bundles:
    """A Pareto-optimal allocation that is as good for everyone as `bundles`. It obeys the rules, but may cause envy.

    Each step raises the sum of the values and lowers none. When no step is left, nothing dominates the last one.
    """

    def step(level: int) -> int | None:
        nonlocal bundles
        higher = Demands(total=Sum((1,) * len(bundles), level))
        found = ask(PHASE, replace(query, thresholds=values_of(query, bundles), demands=higher))
        if found is None:
            return None
        bundles = found
        return sum(values_of(query, found))

    most = sum(value_range(query.weights[kind])[1] for kind in query.types)
    raise_level(sum(values_of(query, bundles)), most, step)
    return bundles


class Frontier:
    """Answers questions with Pareto-optimal allocations only. They must agree in all but conditions on the values."""

    def __init__(self, ask: Ask) -> None:
        self._ask = ask
        self._spoilt: list[Values] = []
        """Pareto-optimal values that no allocation with the envy notions has. Neither they nor lower ones will do."""

    def ask(self, phase: str, query: Query) -> Bundles | None:
        return self.starting_at(self._ask(phase, self._unspoilt(query)), query)

    def starting_at(self, bundles: Bundles | None, query: Query) -> Bundles | None:
        """The same, given a witness that may be dominated. Higher values never break a condition on the values."""
        while bundles is not None:
            optimal = climb(self._ask, query, bundles)
            if query.fault(optimal) is None:
                return optimal
            values = values_of(query, optimal)
            equal = self._ask(PHASE, replace(query, thresholds=values, demands=Demands(query.demands.envy)))
            if equal is not None:
                return equal
            self._spoilt.append(values)
            bundles = self._ask(PHASE, self._unspoilt(query))
        return None

    def _unspoilt(self, query: Query) -> Query:
        quorums = (*query.demands.quorums, *map(Quorum.outdoing, self._spoilt))
        return replace(query, demands=replace(query.demands, quorums=quorums))
