"""Allocations that are measured against the upper bounds on the shares, and so need no share."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from mmsasp.core.deadline import Deadline
from mmsasp.core.errors import LimitReached
from mmsasp.core.graph import Bundles
from mmsasp.core.query import made_maximal
from mmsasp.core.tuning import MILLISECOND
from mmsasp.core.verdict import Found
from mmsasp.native.heuristics.allocation_search import Trader, level
from mmsasp.strategies.state import State
from mmsasp.structure.matching import rematch

LAST_ALLOCATION_WORK = 150 * MILLISECOND


def seek(state: State, patience: float, check: Callable[[], None]) -> None:
    """Improve `state.best_allocation`, until it meets every upper bound or `patience` of work is spent."""
    query, known = state.upper_query(), state.known_partitions()
    _offer(state, known[0], "partition")
    if state.partition_will_do:  # the search for her share is the search for the allocation
        _offer(state, state.bounds[0].partition, "partition")
        return
    for partition in known:
        check()
        if bundles := rematch(query, partition):
            _offer(state, bundles, "partition")
            return
    trader, work, offered = Trader(query, known, state.rng), 0, None
    while trader.found is None and work < patience:
        check()
        work += trader.step()
        if trader.best is not offered:
            _offer(state, offered := trader.best, "search")


def settle_for_the_best(state: State, deadline: Deadline) -> None:
    """A last short search, once a run has had to stop."""
    state.bound_by_counting()  # `paper` may not have come so far
    if isinstance(state.existence, Found):
        _offer(state, state.existence.witness, "partition")
    if state.is_unruled:
        _offer(state, state.known_partitions()[0], "partition")
        with suppress(LimitReached), deadline.enforced():
            seek(state, LAST_ALLOCATION_WORK, deadline.check)


def is_met(state: State) -> bool:
    """Whether the best allocation meets every upper bound. If so, it settles that a fair one exists."""
    best = state.best_allocation
    if best is None or state.upper_query().fault(best) is not None:
        return False
    state.existence = Found(made_maximal(state.upper_query(), best))
    return True


def _offer(state: State, bundles: Bundles, method: str) -> None:
    query, best = state.upper_query(), state.best_allocation
    if best is None or (bundles is not best and level(query, bundles) > level(query, best)):
        state.best_allocation = bundles
        state.methods[None] = {method: None}
