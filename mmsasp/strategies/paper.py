"""Theorem 1 with no shortcut. The questions and their answers depend on the scenario alone."""

from __future__ import annotations

from dataclasses import replace

from mmsasp.oracles.finder import Finder
from mmsasp.query import Answer, value_range
from mmsasp.strategies.self_reduction import allocate, complete_partition, self_reduction_bound
from mmsasp.strategies.state import State, halvings


def shares(state: State) -> None:
    """Binary search for each type's share. Witnesses are kept for the result, but never steer the search."""
    for kind, weights in enumerate(state.weights):
        low, high = value_range(weights)
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (middle, high) if ask_share(state, kind, middle).possible else (low, middle - 1)
        complete_partition(state, kind)


def allocation(state: State) -> None:
    """One existence call, and then the self-reduction."""
    query = state.allocation_query()
    answer = state.oracle.ask("existence", query)
    allocate(state, query, answer if state.oracle.reads_allocation else replace(answer, bundles=None))


def bound(state: State, with_allocation: bool) -> int:
    calls = sum(halvings(sum(map(abs, weights))) for weights in state.weights)
    return calls + 1 + self_reduction_bound(state) if with_allocation else calls


def ask_share(state: State, kind: int, threshold: int, rival: Finder | None = None) -> Answer:
    """Ask whether a share is at least `threshold`, and tighten its bounds by the answer."""
    answer = state.oracle.ask("shares", state.share_query(kind, threshold), kind, rival)
    state.credit(kind, answer.backend)
    if not answer.possible:
        state.cap(kind, threshold - 1)
    elif answer.bundles is not None:
        state.witness(kind, answer.bundles)
    return answer
