"""The threshold search of Theorem 1, narrowed by bounds, by local search and by the oracle's models.

Local search usually finds the share, and the oracle is left with one refutation. While the oracle works, the search
goes on as its rival. The calls never exceed those of `paper`.
"""

from __future__ import annotations

from random import Random

from mmsasp.heuristics.allocation_search import Trader
from mmsasp.heuristics.finder import Finder
from mmsasp.heuristics.first_partition import even_partition
from mmsasp.heuristics.matching import rematch
from mmsasp.heuristics.maximin_search import Balancer
from mmsasp.model.graph import Bundles
from mmsasp.model.query import Query
from mmsasp.model.verdict import Found, Refuted
from mmsasp.oracles.counter import Decision
from mmsasp.runtime import tuning
from mmsasp.strategies.paper import ask_share, bound
from mmsasp.strategies.self_reduction import allocate, complete_partition
from mmsasp.strategies.state import State, halvings
from mmsasp.structure.bounds import by_kernel, counting_bound

__all__ = ["allocation", "bound", "shares"]


def shares(state: State) -> None:
    for kind, weights in enumerate(state.weights):
        state.refute(kind, *counting_bound(weights, len(state.types)))
        # A rough partition now, so that a run which stops during one type still says something of the later ones.
        if kind and not state.oracle.is_polynomial(state.share_query(kind, 1)):
            state.oracle.check()
            state.witness(kind, even_partition(state.graph, weights, len(state.types), state.chores, Random(kind)))
            state.credit(kind, "search")
    for kind in range(len(state.weights)):
        _ShareSearch(state, kind).run()
        complete_partition(state, kind)


def allocation(state: State) -> None:
    query = state.allocation_query()
    if len(state.weights) == 1:
        allocate(state, query, Found(state.bounds[0].partition, backend="partition"))
    else:
        allocate(state, query, meet(state, "existence", query))


def meet(state: State, phase: str, query: Query) -> Decision:
    """Answer a question about all agents: by a known partition, by local search, or else by the oracle."""
    if state.oracle.is_polynomial(query):
        return state.oracle.ask(phase, query)
    known = [state.ratio_allocation] if state.ratio_allocation else []
    known += [bounds.partition for bounds in state.bounds]
    for partition in known:
        state.oracle.check()
        if bundles := rematch(query, partition):
            return Found(bundles, backend="partition")
    trader, work = Trader(query, known, state.rng), 0
    while trader.found is None and work < _patience(state):
        state.oracle.check()
        work += trader.step()
    if trader.found is not None:
        return Found(trader.found, backend="search")
    return state.oracle.ask(phase, query, rival=Finder(lambda _: (trader.step(), trader.found)))


class _ShareSearch:
    """Closes the bounds on one type's share."""

    def __init__(self, state: State, kind: int) -> None:
        self._state, self._kind, self._weights = state, kind, state.weights[kind]
        self._balancer: Balancer | None = None

    def run(self) -> None:
        state, kind = self._state, self._kind
        low, high, _ = state.bounds[kind]
        if low < high and not state.oracle.is_polynomial(state.share_query(kind, high)):
            self._start()
        rival = Finder(self._advance) if self._balancer else None
        calls_left, refuted = halvings(sum(map(abs, self._weights))), True
        typical = 1 + sorted([0, *map(abs, self._weights)])[len(self._weights) // 2]
        strides = [stride * typical for stride in tuning.PROBE_STRIDES] if self._balancer else []
        while (low := max(low, state.bounds[kind].low)) < (high := state.bounds[kind].high):
            if strides and high - low > 3 * strides[-1] and calls_left > halvings(high - low) + 2:
                # The search is off by several goods. Come from above, where little slack makes questions easy.
                threshold = high + 1 - strides.pop()
            elif self._balancer and refuted:
                threshold = low + 1
            else:
                threshold = (low + high + 1) // 2
            calls_left -= 1  # whatever the answer, bisection must still be able to finish within the bound
            threshold = min(max(threshold, high + 1 - (1 << calls_left)), low + (1 << calls_left))
            refuted = isinstance(ask_share(state, kind, threshold, rival), Refuted)
            if not refuted:
                low = threshold
                if self._balancer and state.bounds[kind].low > self._balancer.level:
                    self._balancer.adopt(state.bounds[kind].partition)
                self._polish(_patience(state) // tuning.POLISH_DIVISOR)
        if kind not in state.methods:
            state.credit(kind, "bounds")

    def _start(self) -> None:
        state, agents = self._state, len(self._state.types)
        self._balancer = Balancer(state.graph, self._weights, agents, state.chores, state.rng)
        self._record(self._balancer)
        if not state.chores:
            self._bisect_by_kernel()
        self._polish(_patience(state))

    def _bisect_by_kernel(self) -> None:
        """Lower the upper bound as far as the kernel refutes. It seldom does, so that bound is tried first."""
        state, kind = self._state, self._kind
        undecided, threshold, _ = state.bounds[kind]
        while undecided < state.bounds[kind].high:
            state.oracle.check()
            verdict = by_kernel(state.graph, self._weights, len(state.types), threshold)
            if isinstance(verdict, Refuted):
                state.refute(kind, threshold, verdict)
            else:
                undecided = threshold
            threshold = (undecided + state.bounds[kind].high + 1) // 2

    def _polish(self, patience: int) -> None:
        """Search until the bounds meet, or until `patience` of work brings nothing."""
        state, kind, idle = self._state, self._kind, 0
        while self._balancer and idle < patience and (low := state.bounds[kind].low) < state.bounds[kind].high:
            state.oracle.check()
            idle += self._balancer.step()
            self._record(self._balancer)
            if state.bounds[kind].low > low:
                idle = 0

    def _advance(self, query: Query) -> tuple[int, Bundles | None]:
        assert self._balancer
        work = self._balancer.step()
        self._record(self._balancer)
        return work, self._balancer.best if self._balancer.level >= query.thresholds[0] else None

    def _record(self, balancer: Balancer) -> None:
        if balancer.level > self._state.bounds[self._kind].low:
            self._state.witness(self._kind, balancer.best)
            self._state.credit(self._kind, "search")


def _patience(state: State) -> int:
    """Larger graphs get more, since an oracle costs more there."""
    goods = state.graph.size
    small, large = goods * tuning.PATIENCE_PER_GOOD, tuning.PATIENCE_LARGE + goods * tuning.PATIENCE_PER_GOOD_LARGE
    return tuning.PATIENCE + min(small, large)
