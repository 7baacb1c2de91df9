"""Theorem 1 with no shortcut. The questions and their answers depend on the scenario alone."""

from __future__ import annotations

from mmsasp.model.query import value_range
from mmsasp.model.verdict import Found, Refuted
from mmsasp.oracles.counter import Decision
from mmsasp.strategies.self_reduction import allocate, complete_partition, self_reduction_bound
from mmsasp.strategies.state import State, halvings


def shares(state: State) -> None:
    """Binary search for each type's share. Witnesses are kept for the result, but never steer the search."""
    for kind, weights in enumerate(state.weights):
        low, high = value_range(weights)
        while low < high:
            middle = (low + high + 1) // 2
            decision = state.oracle.ask("shares", state.share_query(kind, middle), kind)
            take_in(state, kind, middle, decision)
            if isinstance(decision, Refuted):
                high = middle - 1
            else:
                low = middle
        complete_partition(state, kind)


def allocation(state: State) -> None:
    """One existence call, and then the self-reduction."""
    query = state.allocation_query()
    decision = state.oracle.ask("existence", query)
    if isinstance(decision, Found) and not state.oracle.reads_allocation:
        decision = decision.affirmed()
    allocate(state, query, decision)


def bound(state: State, with_allocation: bool) -> int:
    calls = sum(halvings(sum(map(abs, weights))) for weights in state.weights)
    return calls + 1 + self_reduction_bound(state, len(state.types)) if with_allocation else calls


def take_in(state: State, kind: int, threshold: int, decision: Decision) -> None:
    """Tighten a share's bounds by the answer to whether it is at least `threshold`."""
    state.credit(kind, decision.backend)
    if isinstance(decision, Refuted):
        state.refute(kind, threshold, decision)
    elif isinstance(decision, Found):
        state.witness(kind, decision.witness)
