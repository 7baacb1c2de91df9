"""Closes the bounds on one type's share, by local search from below and by refutations from above."""

from __future__ import annotations

from functools import cached_property
from math import inf
from random import Random

from mmsasp.core import tuning
from mmsasp.core.choices import SOLVERS
from mmsasp.core.graph import Bundles
from mmsasp.core.query import Query
from mmsasp.core.tuning import MILLISECOND
from mmsasp.core.verdict import Refuted
from mmsasp.native.heuristics.finder import Finder
from mmsasp.native.heuristics.maximin_search import Balancer
from mmsasp.native.heuristics.partition import even_partition
from mmsasp.native.portfolio import Portfolio
from mmsasp.strategies.counter import Decision
from mmsasp.strategies.self_reduction import complete_partition
from mmsasp.strategies.state import State, halvings
from mmsasp.structure.bounds import by_kernel

PATIENCE = 2 * MILLISECOND
PATIENCE_PER_GOOD = 333  # while the graph is small
PATIENCE_LARGE = 60 * MILLISECOND  # once this and the next give less
PATIENCE_PER_GOOD_LARGE = 20
WARM_UP_AFTER = 4 * MILLISECOND  # of search, the oracle's first worker starts
FIRST_DROP_PARTS = 8  # the first question lies one part in so many of the gap below the upper bound
FIRST_DROP_PARTS_IF_COMPLETE = 32
FEW_GOODS = 30  # up to so many, or the next so many in a bundle, the first question is whether the search has the share
SMALL_BUNDLE = 4
DROP_GROWTH = ((60 * MILLISECOND, 50), (1000 * MILLISECOND, 25), (inf, 15))  # in tenths, by the last work
FIRST_PATIENCE_WITH_ORACLE = 1500 * MILLISECOND  # before a question of `auto` is postponed for an easier one
PATIENCE_PER_WORK = 2  # or so many times the work of an earlier answer
NARROW_GAP = 8  # within which no question is postponed
HARD_ZONE_PARTS = 3  # once what is left on each side is this small a part of the gap, the patience triples
BISECTED_GAP = 32  # within which the tables are asked by bisection; in a wider one, good guesses save more calls

_INDIFFERENT = (*SOLVERS, "treewidth")
"""Methods whose work depends little on how far the threshold is above the share."""


class ShareSearch:
    """Call `sketch`, `bound`, `polish` and `close` in this order. Each does nothing once the bounds have met."""

    def __init__(self, state: State, kind: int, rng: Random) -> None:
        self._state, self._kind, self._weights, self._rng = state, kind, state.weights[kind], rng
        self._balancer: Balancer | None = None

    @cached_property
    def _searches(self) -> bool:
        state = self._state
        return not state.rules and not state.oracle.host.is_polynomial(state.share_query(self._kind, 1))

    def sketch(self) -> None:
        """A rough partition."""
        state = self._state
        if self.is_open() and self._searches:
            state.oracle.check()
            self._record(even_partition(state.graph, self._weights, state.parts, state.chores, self._rng))

    def bound(self) -> None:
        """Lower the upper bound as far as the kernel refutes. It seldom does, so that bound is tried first."""
        state, kind = self._state, self._kind
        undecided, threshold, _ = state.bounds[kind]
        while undecided < state.bounds[kind].high and self._searches:
            state.oracle.check()
            verdict = by_kernel(state.graph, self._weights, state.parts, threshold, state.chores)
            if isinstance(verdict, Refuted):
                state.refute(kind, threshold, verdict)
            else:
                undecided = threshold
            threshold = (undecided + state.bounds[kind].high + 1) // 2

    def polish(self, patience: int, most: float = inf) -> None:
        """Search until the bounds meet, until `patience` of work brings nothing, or until `most` is spent."""
        state, kind, idle, spent = self._state, self._kind, 0, 0
        while self.is_open() and self._searches and idle < patience and spent < most:
            state.oracle.check()
            low, work = state.bounds[kind].low, self._step()
            idle, spent = 0 if state.bounds[kind].low > low else idle + work, spent + work

    def close(self) -> None:
        """Make the bounds meet, and see that the share has its partition."""
        state, kind = self._state, self._kind
        self.polish(patience(state), most=WARM_UP_AFTER)
        if self.is_open() and self._searches and isinstance(state.oracle.host, Portfolio):
            state.oracle.host.warm_up(state.share_query(kind, state.bounds[kind].high))
        self.polish(patience(state))
        if self.is_open():
            self._ask()
        if kind not in state.methods:
            state.credit(kind, "bounds")
        complete_partition(state, kind)

    def rest(self) -> None:
        """Free the memory of the search."""
        self._balancer = None

    def _ask(self) -> None:
        """Ask the oracle, with the search as its rival, until the bounds meet."""
        state, kind = self._state, self._kind
        rival = Finder(self._advance) if self._searches else None
        thresholds, low = self._thresholds(), state.bounds[kind].low
        while (low := max(low, state.bounds[kind].low)) < (high := state.bounds[kind].high):
            threshold, effort = thresholds.next(low, high)
            decision = state.oracle.try_asking("shares", state.share_query(kind, threshold), kind, rival, effort)
            thresholds.heard(threshold, decision)
            if decision is not None:
                state.take_in(kind, threshold, decision)
                if not isinstance(decision, Refuted):
                    low = threshold
                    self.polish(patience(state) // tuning.POLISH_DIVISOR)

    def _thresholds(self) -> _Thresholds:
        """The first drop is a typical good's worth at most. For a solver, or where bundles are few, it is just that."""
        graph, typical = self._state.graph, 1 + sorted([0, *map(abs, self._weights)])[len(self._weights) // 2]
        parts = FIRST_DROP_PARTS_IF_COMPLETE if graph.complete else FIRST_DROP_PARTS
        small_bundles = not graph.complete and graph.size <= SMALL_BUNDLE * self._state.parts
        if self._state.oracle.host.name not in ("auto", "cover", "peel") or graph.size <= FEW_GOODS or small_bundles:
            parts = 1
        return _Thresholds(halvings(sum(map(abs, self._weights))), parts * self._searches, typical)

    def is_open(self) -> bool:
        return self._state.bounds[self._kind].low < self._state.bounds[self._kind].high

    def _step(self) -> int:
        state = self._state
        low, _, partition = state.bounds[self._kind]
        if self._balancer is None:
            self._balancer = Balancer(state.graph, self._weights, partition, state.chores, self._rng)
        elif low > self._balancer.level:
            self._balancer.adopt(partition)
        work = self._balancer.step()
        if self._balancer.level > low:
            self._record(self._balancer.best)
        return work

    def _advance(self, query: Query) -> tuple[int, Bundles | None]:
        work = self._step()
        low, _, partition = self._state.bounds[self._kind]
        return work, partition if low >= query.thresholds[0] else None

    def _record(self, partition: Bundles) -> None:
        self._state.witness(self._kind, partition)
        self._state.credit(self._kind, "search")


def patience(state: State) -> int:
    """The work that local search may spend in vain. Larger graphs get more, since an oracle costs more there."""
    goods = state.graph.size
    small, large = goods * PATIENCE_PER_GOOD, PATIENCE_LARGE + goods * PATIENCE_PER_GOOD_LARGE
    return PATIENCE + min(small, large)


class _Thresholds:
    """Which threshold to ask about next. No choice here can change an answer.

    Most methods refute faster the higher the threshold, so the questions come from above, in growing drops. A question
    that takes too long is postponed, and the bounds then close in on that hard zone from both sides. Whatever happens,
    bisection can still finish within the calls that `paper` would need.

    The tables of `treewidth` take about as long at any threshold, so once they have answered, it bisects a small gap.
    It then asks whether the lower bound is the share only if that is not just their last "yes", and has stood for a
    whole question.

    The first drop is one part in `parts` of the gap, and `most_drop` at most. If `parts` is 0, it just bisects.
    """

    def __init__(self, calls: int, parts: int, most_drop: int) -> None:
        self._calls, self._parts, self._most_drop = calls, parts, most_drop
        self._top: int | None = None
        self._drop = self._work = 0
        self._low_is_likely = True
        self._last_low: int | None = None
        self._tables_answered = False
        self._granted_by_tables: int | None = None
        self._hard: list[int] = []
        self._patience: float = FIRST_PATIENCE_WITH_ORACLE

    def next(self, low: int, high: int) -> tuple[int, float]:
        """A threshold above `low` and up to `high`, and the work after which to postpone it."""
        has_spare_calls = self._parts > 0 and self._calls > halvings(high - low) + 1
        threshold = self._wanted(low, high) if self._parts else (low + high + 1) // 2
        self._calls -= 1
        self._last_low = low
        threshold = min(max(threshold, high + 1 - (1 << self._calls)), low + (1 << self._calls))
        return threshold, self._patience if has_spare_calls and high - low > NARROW_GAP else inf

    def heard(self, threshold: int, decision: Decision | None) -> None:
        if decision is None:
            self._hard.append(threshold)
            return
        self._patience = max(self._patience, PATIENCE_PER_WORK * decision.work)
        self._low_is_likely = isinstance(decision, Refuted) or decision.backend == "cover"  # it betters its witnesses
        self._tables_answered |= decision.backend == "treewidth"
        if decision.backend == "treewidth" and not isinstance(decision, Refuted):
            self._granted_by_tables = threshold
        if isinstance(decision, Refuted) and self._top is not None:
            self._drop = (self._top + 1 - threshold) * self._growth(decision) // 10 + 1
            self._work = decision.work
        elif decision.backend == "search":
            self._top = None

    def _wanted(self, low: int, high: int) -> int:
        if hard := [threshold for threshold in self._hard if low < threshold <= high]:
            below, above = min(hard) - 1 - low, high - max(hard)
            if max(below, above) * HARD_ZONE_PARTS >= high - low:
                return low + (below + 1) // 2 if below >= above else high + 1 - (above + 1) // 2
            self._hard, self._patience = [], self._patience * 3
            return low + 1
        if self._tables_answered and high - low <= BISECTED_GAP:
            search_is_stuck = low == self._last_low and low != self._granted_by_tables
            return low + 1 if search_is_stuck else (low + high + 1) // 2
        if self._top is None:
            self._top, self._drop = high, min(self._most_drop, 1 + (high - low) // self._parts)
        if 3 * self._drop < 2 * (self._top - low) and self._calls > halvings(high - low) + 1:
            return min(high, self._top + 1 - self._drop)
        return low + 1 if self._low_is_likely else (low + high + 1) // 2

    def _growth(self, refutation: Refuted) -> int:
        """In tenths. Small steps pay only where the work rises steeply."""
        if refutation.backend in _INDIFFERENT or (refutation.backend == "cover" and refutation.work < 2 * self._work):
            return DROP_GROWTH[0][1]
        return next(growth for most, growth in DROP_GROWTH if refutation.work <= most)
