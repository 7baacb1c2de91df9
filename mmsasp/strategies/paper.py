"""Theorem 1 with no shortcut. The questions and their answers depend on the scenario alone."""

from __future__ import annotations

from mmsasp.core.errors import LimitReached, quote
from mmsasp.core.query import Query
from mmsasp.core.verdict import Found
from mmsasp.strategies.counter import Decision
from mmsasp.strategies.self_reduction import allocate, complete_partition, self_reduction_bound
from mmsasp.strategies.share import Search, Share, settle
from mmsasp.strategies.state import State, halvings


def bisect(share: Share) -> None:
    """The paper's search for a share. Witnesses are kept for the result, but never steer it."""
    while share.low < share.high:
        share.ask((share.low + share.high + 1) // 2)


class Strategy:
    """Theorem 1's algorithm, around a `search` for one share. A subclass may replace whole steps."""

    asks_sums = False
    """Whether it puts a `SumQuery`."""
    has_rival = False
    """Whether a partition search races the oracle."""

    def __init__(self, name: str, search: Search = bisect) -> None:
        self.name, self._search = name, search

    def shares(self, state: State) -> None:
        unsettled = []
        for kind in range(len(state.weights)):
            if settle(self._search, self.name, state, kind):
                complete_partition(state, kind)
            else:
                unsettled.append(state.names[kind])
        if unsettled:
            raise LimitReached(f"the strategy {self.name} returned before the share of {quote(unsettled[0])} was known")

    def allocation(self, state: State) -> None:
        """One existence call, and then the self-reduction."""
        query = state.allocation_query()
        decision = state.oracle.ask("existence", query)
        if isinstance(decision, Found) and state.oracle.host.kind.is_solver:
            decision = decision.affirmed()
        allocate(state, query, decision)

    def allocation_first(self, state: State) -> bool:
        """Settle existence without all the shares, if this strategy can. Returns whether it has."""
        return False

    def decide(self, state: State, phase: str, query: Query) -> Decision:
        """A further question about all agents, for an objective or the best ratio."""
        return state.oracle.ask(phase, query)

    def bound(self, state: State, with_allocation: bool) -> int:
        """The most calls that bisection takes."""
        calls = sum(halvings(sum(map(abs, weights))) for weights in state.weights)
        return calls + 1 + self_reduction_bound(state, len(state.types)) if with_allocation else calls
