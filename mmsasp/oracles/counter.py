"""The one door between strategies and oracles. Every call is counted, timed and checked here."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from mmsasp.errors import InputError, LimitReached
from mmsasp.oracles.finder import Finder
from mmsasp.oracles.portfolio import Portfolio
from mmsasp.query import Answer, Oracle, Query, SumQuery, value_range


class Record(NamedTuple):
    """One call. `kind` is the type whose share is sought, if any."""

    phase: str
    kind: int | None
    query: Query | SumQuery
    answer: Answer
    seconds: float


class CountingOracle:
    """`culprit` names the user's oracle or encoding, if a bad witness would be its fault."""

    def __init__(self, oracle: Oracle | Portfolio, check: Callable[[], None], culprit: str | None) -> None:
        self._oracle, self.check, self._culprit = oracle, check, culprit
        self.name = str(getattr(oracle, "name", type(oracle).__name__))
        self.records: list[Record] = []

    @property
    def reads_allocation(self) -> bool:
        """Whether the oracle reads its allocation off its tables, and so needs no self-reduction."""
        return isinstance(self._oracle, Portfolio) and self.name == "treewidth"

    def is_polynomial(self, query: Query) -> bool:
        return isinstance(self._oracle, Portfolio) and self._oracle.is_polynomial(query)

    def ask(self, phase: str, query: Query | SumQuery, kind: int | None = None, rival: Finder | None = None) -> Answer:
        """A definite answer, with a checked witness if it has one. Raises LimitReached if there is none.

        A call counts even if it is cut short, or if `rival`, a partition search, finds a witness first.
        """
        self.check()
        start, logged = time.monotonic(), Answer(None, reason="cut short", backend=self.name)
        try:
            answer = self._put(query, rival)
            if answer.possible and answer.bundles is not None and (fault := _fault(query, answer)):
                blame = InputError if self._culprit else LimitReached
                raise blame(f"{self._culprit or answer.backend} gave a model that is no allocation: {fault}")
            logged = replace(answer, bundles=None)
            if rival and answer.backend == rival.name:
                logged = Answer(True, reason="the partition search answered first", backend=self.name)
        finally:
            self.records.append(Record(phase, kind, query, logged, time.monotonic() - start))
        if answer.possible is None:
            raise LimitReached(answer.reason or f"{self.name} gave no answer")
        return answer

    def _put(self, query: Query | SumQuery, rival: Finder | None) -> Answer:
        oracle: Any = self._oracle
        if isinstance(oracle, Portfolio):
            return oracle.ask(query, rival)
        answer = oracle.ask(query) if isinstance(query, Query) else oracle.ask_sum(query)
        if not isinstance(answer, Answer) or not isinstance(answer.possible, bool | None):
            raise InputError(f"{self._culprit} must return an Answer whose `possible` is True, False or None")
        return replace(answer, backend=answer.backend or self.name)


def _fault(query: Query | SumQuery, answer: Answer) -> str | None:
    bundles = answer.bundles or []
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
