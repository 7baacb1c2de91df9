"""The one door between strategies and oracles. Every call is counted, timed and checked here."""

from __future__ import annotations

import time
from collections.abc import Callable
from math import inf
from typing import Any, NamedTuple

from mmsasp.heuristics.finder import Finder
from mmsasp.model.choices import SOLVERS
from mmsasp.model.errors import InputError, LimitReached
from mmsasp.model.graph import Bundles
from mmsasp.model.query import Answer, Oracle, Query, SumQuery, value_range
from mmsasp.model.verdict import PUT_OFF, Affirmed, Found, GaveUp, Refuted
from mmsasp.oracles.portfolio import Portfolio, Setup

Decision = Found[Bundles] | Affirmed | Refuted
"""What a strategy can hear. Giving up never reaches it, but ends the run."""


class Record(NamedTuple):
    """One call. `kind` is the type whose share is sought, if any. Witnesses are not kept."""

    phase: str
    kind: int | None
    query: Query | SumQuery
    verdict: Affirmed | Refuted | GaveUp
    seconds: float


class CountingOracle:
    """`culprit` names the user's oracle or encoding, if a bad witness would be its fault.

    `save` gets the number and the question of each call, before the oracle does.
    """

    def __init__(
        self,
        oracle: Oracle | Portfolio,
        check: Callable[[], None],
        culprit: str | None,
        save: Callable[[int, Query | SumQuery], None] | None = None,
    ) -> None:
        self._oracle, self.check, self._culprit, self._save = oracle, check, culprit, save
        self.name = str(getattr(oracle, "name", type(oracle).__name__))
        self.records: list[Record] = []

    @property
    def reads_allocation(self) -> bool:
        """Whether the oracle is a method that takes no restriction. Its witness then replaces the self-reduction."""
        return isinstance(self._oracle, Portfolio) and self.name not in ("auto", *SOLVERS)

    @property
    def divisible(self) -> Setup | None:
        """How to set up more oracles like this one, if their calls may overlap."""
        oracle = self._oracle
        return oracle.setup if isinstance(oracle, Portfolio) and self.name == "auto" and not self._save else None

    def warm_up(self, query: Query) -> None:
        if isinstance(self._oracle, Portfolio):
            self._oracle.warm_up(query)

    def is_polynomial(self, query: Query) -> bool:
        return isinstance(self._oracle, Portfolio) and self._oracle.is_polynomial(query)

    def ask(
        self, phase: str, query: Query | SumQuery, kind: int | None = None, rival: Finder | None = None
    ) -> Decision:
        """Yes or no, with a checked witness if there is one. Raises LimitReached if the oracle gives up.

        A call counts even if it is cut short, or if `rival`, a partition search, finds a witness first.
        """
        decision = self.try_asking(phase, query, kind, rival, inf)
        assert decision is not None
        return decision

    def try_asking(
        self, phase: str, query: Query | SumQuery, kind: int | None, rival: Finder | None, patience: float
    ) -> Decision | None:
        """The same, or None if `auto` has put the question off after `patience` of work. That call counts too."""
        self.check()
        if self._save:
            self._save(len(self.records) + 1, query)
        start = time.monotonic()
        logged: Affirmed | Refuted | GaveUp = GaveUp("cut short", backend=self.name)
        self.records.append(Record(phase, kind, query, logged, 0))
        try:
            verdict = self._put(query, rival, patience)
            if not isinstance(verdict, Found):
                logged = verdict
            elif fault := _fault(query, verdict.witness):
                blame = InputError if self._culprit else LimitReached
                raise blame(f"{self._culprit or verdict.backend} gave a model that is no allocation: {fault}")
            elif rival and verdict.backend == rival.name:
                logged = Affirmed(note="the partition search answered first", backend=self.name)
            else:
                logged = verdict.affirmed()
        finally:
            self.records[-1] = Record(phase, kind, query, logged, time.monotonic() - start)
        if verdict is PUT_OFF:
            return None
        if isinstance(verdict, GaveUp):
            raise LimitReached(verdict.reason or f"{self.name} gave no answer")
        return verdict

    def _put(self, query: Query | SumQuery, rival: Finder | None, patience: float) -> Decision | GaveUp:
        oracle: Any = self._oracle
        if isinstance(oracle, Portfolio):
            return oracle.ask(query, rival, patience)
        answer = oracle.ask(query) if isinstance(query, Query) else oracle.ask_sum(query)
        if not isinstance(answer, Answer) or not isinstance(answer.possible, bool | None):
            raise InputError(f"{self._culprit} must return an Answer whose `possible` is True, False or None")
        effort: dict[str, Any] = {"size": answer.size, "rounds": answer.rounds, "conflicts": answer.conflicts}
        effort |= {"backend": answer.backend or self.name, "note": answer.reason}
        if answer.possible is None:
            return GaveUp(answer.reason, **effort)
        if answer.possible is False:
            return Refuted("the user's oracle says so", **effort)
        return Affirmed(**effort) if answer.bundles is None else Found(answer.bundles, **effort)


def _fault(query: Query | SumQuery, bundles: Bundles) -> str | None:
    if isinstance(query, Query):
        return query.fault(bundles)
    agents, total = query.agents, 0
    for kind, weights in enumerate(query.weights):
        partition = bundles[kind * agents : (kind + 1) * agents]
        anything = Query(query.graph, (weights,), (0,) * agents, value_range(weights)[:1] * agents, query.chores)
        if fault := anything.fault(partition):
            return fault
        total += min(anything.value(0, bundle) for bundle in partition)
    return None if total >= query.total else "the worst bundles add up to too little"
