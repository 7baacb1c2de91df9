"""Theorem 4's upper bound: one binary search on the sum of all shares, and one call for the allocation.

The types' partitions do not constrain each other, so the sum is largest exactly when each of them is best. The
witness of the last "yes" therefore shows every share, as the guess of the paper's machine does.
"""

from __future__ import annotations

from mmsasp.errors import InputError
from mmsasp.query import SumQuery, value_range
from mmsasp.strategies.self_reduction import allocate
from mmsasp.strategies.state import State, halvings


def shares(state: State) -> None:
    agents, kinds = len(state.types), range(len(state.weights))
    low, high = map(sum, zip(*map(value_range, state.weights)))
    while low < high:
        middle = (low + high + 1) // 2
        answer = state.oracle.ask("shares", SumQuery(state.graph, state.weights, agents, middle, state.chores))
        if not answer.possible:
            high = middle - 1
        elif answer.bundles is None:
            raise InputError("the optp strategy needs an oracle that gives the partitions with each yes")
        else:
            low = middle
            for kind in kinds:
                state.witness(kind, answer.bundles[kind * agents : (kind + 1) * agents])
        gap = high - sum(bounds.low for bounds in state.bounds)
        for kind in kinds:
            state.cap(kind, state.bounds[kind].low + gap)
            state.credit(kind, answer.backend)


def allocation(state: State) -> None:
    query = state.allocation_query()
    allocate(state, query, state.oracle.ask("existence", query))


def bound(state: State, with_allocation: bool) -> int:
    return halvings(sum(abs(weight) for weights in state.weights for weight in weights)) + with_allocation
