"""Closes the bounds on one type's share, by local search from below and by refutations from above."""

from __future__ import annotations

from random import Random

from mmsasp.heuristics.finder import Finder
from mmsasp.heuristics.first_partition import even_partition
from mmsasp.heuristics.maximin_search import Balancer
from mmsasp.model.choices import SOLVERS
from mmsasp.model.graph import Bundles
from mmsasp.model.query import Query
from mmsasp.model.verdict import Refuted
from mmsasp.runtime import tuning
from mmsasp.strategies.paper import ask_share
from mmsasp.strategies.self_reduction import complete_partition
from mmsasp.strategies.state import State, halvings
from mmsasp.structure.bounds import by_kernel

_INDIFFERENT = (*SOLVERS, "treewidth")
"""Methods whose work depends little on how far the threshold is above the share."""


class ShareSearch:
    """Call `sketch`, `bound`, `polish` and `close` in this order. Each does nothing once the bounds have met."""

    def __init__(self, state: State, kind: int, rng: Random) -> None:
        self._state, self._kind, self._weights, self._rng = state, kind, state.weights[kind], rng
        self._balancer: Balancer | None = None
        self._searches = not state.oracle.is_polynomial(state.share_query(kind, 1))

    def sketch(self) -> None:
        """A rough partition."""
        state = self._state
        if self._searches and self._is_open():
            state.oracle.check()
            self._record(even_partition(state.graph, self._weights, len(state.types), state.chores, self._rng))

    def bound(self) -> None:
        """Lower the upper bound as far as the kernel refutes. It seldom does, so that bound is tried first."""
        state, kind = self._state, self._kind
        undecided, threshold, _ = state.bounds[kind]
        while self._searches and undecided < state.bounds[kind].high:
            state.oracle.check()
            verdict = by_kernel(state.graph, self._weights, len(state.types), threshold, state.chores)
            if isinstance(verdict, Refuted):
                state.refute(kind, threshold, verdict)
            else:
                undecided = threshold
            threshold = (undecided + state.bounds[kind].high + 1) // 2

    def polish(self, patience: int, most: float = float("inf")) -> None:
        """Search until the bounds meet, until `patience` of work brings nothing, or until `most` is spent."""
        state, kind, idle, spent = self._state, self._kind, 0, 0
        while self._searches and self._is_open() and idle < patience and spent < most:
            state.oracle.check()
            low, work = state.bounds[kind].low, self._step()
            idle, spent = 0 if state.bounds[kind].low > low else idle + work, spent + work

    def close(self) -> None:
        """Ask the oracle. Most methods refute faster the higher the threshold, so the questions come from above."""
        state, kind = self._state, self._kind
        self.polish(patience(state))
        low, top, _ = state.bounds[kind]
        rival = Finder(self._advance) if self._searches else None
        calls_left, likely_best, drop, work = halvings(sum(map(abs, self._weights))), True, self._first_drop(), 0
        while (low := max(low, state.bounds[kind].low)) < (high := state.bounds[kind].high):
            near_the_top = 3 * drop < 2 * (top - low) and calls_left > halvings(high - low) + 1
            if self._searches and near_the_top:
                threshold = min(high, top + 1 - drop)
            elif self._searches and likely_best:
                threshold = low + 1
            else:
                threshold = (low + high + 1) // 2
            calls_left -= 1  # whatever the answer, bisection must still be able to finish within the bound
            threshold = min(max(threshold, high + 1 - (1 << calls_left)), low + (1 << calls_left))
            decision = ask_share(state, kind, threshold, rival)
            likely_best = isinstance(decision, Refuted) or decision.backend == "cover"  # it betters its witnesses
            if isinstance(decision, Refuted):
                drop, work = (top + 1 - threshold) * _growth(decision, work) // 10 + 1, decision.work
            else:
                low = threshold
                if not likely_best:
                    top, drop = high, min(drop, self._first_drop())
                self.polish(patience(state) // tuning.POLISH_DIVISOR)
        if kind not in state.methods:
            state.credit(kind, "bounds")
        complete_partition(state, kind)

    def rest(self) -> None:
        """Free the memory of the search."""
        self._balancer = None

    def _first_drop(self) -> int:
        """How far below the upper bound the first question lies. For a solver, that is a typical good's worth."""
        low, high, _ = self._state.bounds[self._kind]
        typical = 1 + sorted([0, *map(abs, self._weights)])[len(self._weights) // 2]
        if self._state.oracle.name in ("auto", "cover", "peel"):
            parts = tuning.FIRST_DROP_PARTS_IF_COMPLETE if self._state.graph.complete else tuning.FIRST_DROP_PARTS
            return min(typical, 1 + (high - low) // parts)
        return typical

    def _is_open(self) -> bool:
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


def _growth(refutation: Refuted, earlier_work: int) -> int:
    """In tenths: by how much the drop grows. Small steps pay only where the work rises steeply."""
    if refutation.backend in _INDIFFERENT or (refutation.backend == "cover" and refutation.work < 2 * earlier_work):
        return tuning.DROP_GROWTH[0][1]
    return next(growth for most, growth in tuning.DROP_GROWTH if refutation.work <= most)


def patience(state: State) -> int:
    """The work that local search may spend in vain. Larger graphs get more, since an oracle costs more there."""
    goods = state.graph.size
    small, large = goods * tuning.PATIENCE_PER_GOOD, tuning.PATIENCE_LARGE + goods * tuning.PATIENCE_PER_GOOD_LARGE
    return tuning.PATIENCE + min(small, large)
