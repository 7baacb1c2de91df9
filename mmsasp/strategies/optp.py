"""Theorem 4's upper bound: one binary search on the sum of all shares, and one call for the allocation.

The types' partitions do not constrain each other, so the sum is largest exactly when each of them is best. The
witness of the last "yes" therefore shows every share, as the guess of the paper's machine does.
"""

from __future__ import annotations

from mmsasp.core.errors import InputError
from mmsasp.core.query import SumQuery, value_range
from mmsasp.core.verdict import Affirmed, Refuted
from mmsasp.strategies.paper import Strategy
from mmsasp.strategies.self_reduction import allocate, self_reduction_bound
from mmsasp.strategies.state import State, halvings


class _Optp(Strategy):
    asks_sums = True

    def shares(self, state: State) -> None:
        agents, kinds = state.parts, range(len(state.weights))
        low, high = map(sum, zip(*map(value_range, state.weights)))
        refutations: list[Refuted] = []
        while low < high:
            middle = (low + high + 1) // 2
            decision = state.oracle.ask("shares", SumQuery(state.graph, state.weights, agents, middle, state.chores))
            if isinstance(decision, Affirmed):
                raise InputError("the optp strategy needs an oracle that gives the partitions with each yes")
            if isinstance(decision, Refuted):
                high = middle - 1
                refutations.append(decision)
            else:
                low = middle
                for kind in kinds:
                    state.witness(kind, decision.witness[kind * agents : (kind + 1) * agents])
            gap = high - sum(bounds.low for bounds in state.bounds)
            for kind in kinds:
                state.credit(kind, decision.backend)
                if refutations:  # with the other types' known partitions, a higher share would pass the refuted sum
                    state.refute(kind, state.bounds[kind].low + gap + 1, refutations[-1])

    def allocation(self, state: State) -> None:
        query = state.allocation_query()
        decision = state.oracle.ask("existence", query)
        if isinstance(decision, Affirmed):
            state.extra_calls += self_reduction_bound(state, len(state.types))
        allocate(state, query, decision)

    def bound(self, state: State, with_allocation: bool) -> int:
        return halvings(sum(abs(weight) for weights in state.weights for weight in weights)) + with_allocation


OPTP = _Optp("optp")
