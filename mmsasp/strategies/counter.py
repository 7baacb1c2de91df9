"""The one door between strategies and oracles. Every call is counted, timed and checked here."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable
from math import inf
from typing import NamedTuple, Protocol

from mmsasp.core.errors import InputError, LimitReached
from mmsasp.core.graph import Bundles
from mmsasp.core.method import Exact, Method, Reply
from mmsasp.core.query import Query, SumQuery, value_range
from mmsasp.core.result import OracleCalls
from mmsasp.core.verdict import POSTPONED, Affirmed, Found, GaveUp, Refuted

Decision = Found[Bundles] | Affirmed | Refuted
"""What a strategy can hear. Giving up never reaches it, but ends the run."""
SEARCH_WAS_FIRST = "the partition search answered first"


class Record(NamedTuple):
    """One call. `kind` is the type whose share is sought, if any. Witnesses are not kept."""

    phase: str
    kind: int | None
    query: Query | SumQuery
    verdict: Affirmed | Refuted | GaveUp
    seconds: float
    opens_round: bool = True
    """False if the question does not depend on the answer before it."""


class Answerer(Protocol):
    """An oracle as a run sees it: a `Host` for a built-in one, or a `Guest` for the user's."""

    name: str
    kind: type[Exact]
    culprit: str | None
    """The user's oracle, encoding or solver, if a wrong answer would be its fault."""

    def objection(self, query: Query) -> str | None: ...

    def is_polynomial(self, query: Query) -> bool: ...

    def reply(self, query: Query | SumQuery, rival: Method | None, patience: float) -> Reply: ...

    def close(self) -> None: ...


class CountingOracle:
    """`save` gets the number and the question of each call, before the `host` does."""

    def __init__(
        self, host: Answerer, check: Callable[[], None], save: Callable[[int, Query | SumQuery], None] | None = None
    ) -> None:
        self.host, self.check, self._save = host, check, save
        self.is_saving = save is not None
        self.records: list[Record] = []

    def depth(self) -> OracleCalls:
        """The rounds of adaptivity in each phase. The types' searches are independent, so they count side by side."""
        rounds = Counter((record.phase, record.kind) for record in self.records if record.opens_round)
        longest = Counter[str]()
        for (phase, kind), count in rounds.items():
            if kind is not None:
                longest[phase] = max(longest[phase], count)
        return OracleCalls(**{phase: longest[phase] + rounds[phase, None] for phase, _ in rounds})

    def ask(
        self,
        phase: str,
        query: Query | SumQuery,
        kind: int | None = None,
        rival: Method | None = None,
        opens_round: bool = True,
    ) -> Decision:
        """Yes or no, with a checked witness if there is one. Raises LimitReached if the oracle gives up.

        A call counts even if it is cut short, or if `rival`, a partition search, finds a witness first.
        """
        decision = self.try_asking(phase, query, kind, rival, inf, opens_round)
        assert decision is not None
        return decision

    def try_asking(
        self,
        phase: str,
        query: Query | SumQuery,
        kind: int | None,
        rival: Method | None,
        patience: float,
        opens_round: bool = True,
    ) -> Decision | None:
        """The same, or None if `auto` has postponed the question after `patience` of work. That call counts too."""
        self.check()
        if self._save:
            self._save(len(self.records) + 1, query)
        start = time.monotonic()
        logged: Affirmed | Refuted | GaveUp = GaveUp("cut short", backend=self.host.name)
        self.records.append(Record(phase, kind, query, logged, 0, opens_round))
        try:
            verdict = self.host.reply(query, rival, patience)
            if not isinstance(verdict, Found):
                logged = verdict
            elif fault := _fault(query, verdict.witness):
                blame = InputError if self.host.culprit else LimitReached
                raise blame(f"{self.host.culprit or verdict.backend} gave a model that is no allocation: {fault}")
            elif rival and verdict.backend == rival.name:
                logged = Affirmed(note=SEARCH_WAS_FIRST, backend=self.host.name)
            else:
                logged = verdict.affirmed()
        finally:
            self.records[-1] = Record(phase, kind, query, logged, time.monotonic() - start, opens_round)
        if verdict is POSTPONED:
            return None
        if isinstance(verdict, GaveUp):
            raise LimitReached(verdict.reason or f"{self.host.name} gave no answer")
        return verdict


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
