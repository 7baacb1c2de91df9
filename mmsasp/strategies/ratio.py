"""The best ratio: how near to her share every agent can be brought at once.

An agent's *size* is the absolute value of her share, and a *level* x asks that everyone get x times her size. The level
is the ratio itself for goods and minus the ratio for chores, so higher is better for both. The best level is some
bundle's value over some size. The search keeps both of its ends on such fractions, and so ends on the exact optimum.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil

from mmsasp.core.graph import Bundles
from mmsasp.core.query import Query, made_maximal, value_range
from mmsasp.core.verdict import Found, Refuted
from mmsasp.strategies.counter import Decision
from mmsasp.strategies.self_reduction import self_reduce
from mmsasp.strategies.state import State

PHASE = "best_ratio"


def best_ratio(state: State, ask: Callable[[Query], Decision]) -> None:
    """Set `state.ratio` and its allocation. The shares must be known, and all values of one sign.

    Rule "ratio ceiling": no agent gets more than her value for all the goods that she likes. So no level exceeds that
    value over her size, for any agent whose share is not 0.

    Rule "ratio of one type": if all agents have one type and the share is defined by a bundle for each, every
    allocation is one of the partitions that define it. Its worst bundle is worth the share at most, so a maximin share
    allocation has the best ratio.
    """
    shares = [bounds.low for bounds in state.bounds]
    if not any(shares):
        return
    sizes = [abs(share) for share in shares]
    existence = state.existence
    low = _adopt(state, sizes, existence.witness if isinstance(existence, Found) else state.known_partitions()[0])
    high = min(Fraction(value_range(weights)[1], size) for weights, size in zip(state.weights, sizes) if size)
    if state.partition_will_do:
        high = low
    elif isinstance(existence, Refuted):
        high = min(high, _below(Fraction(1 if max(shares) > 0 else -1), sizes))
    level = high if isinstance(existence, Refuted) else (low + high) / 2  # a counterexample often misses by one unit
    while low < high:
        decision = ask(_query(state, sizes, level))
        if isinstance(decision, Refuted):
            high = _below(level, sizes)
        elif isinstance(decision, Found):
            low = _adopt(state, sizes, decision.witness)
        else:
            low = min(Fraction(ceil(level * size), size) for size in sizes if size)
        level = (low + high) / 2
    if low > high:
        state.distrust("the oracle said no to a ratio that a known allocation has")
    if _adopt(state, sizes, state.ratio_allocation or []) < low:
        _adopt(state, sizes, self_reduce(state, _query(state, sizes, low), PHASE))
    state.ratio = abs(low)


def _query(state: State, sizes: Sequence[int], level: Fraction) -> Query:
    """Does some allocation reach `level`?

    Rule "ratio thresholds": values are integers, so a value is at least level * size exactly if it is at least that
    number rounded up. A share of 0 gives the threshold 0, which every bundle meets: no good is worth less, and with
    chores the share is 0 only if they all cost her nothing.
    """
    return state.allocation_query([ceil(level * size) for size in sizes])


def _below(level: Fraction, sizes: Sequence[int]) -> Fraction:
    """The highest level under `level` that an allocation could have.

    Rule "next lower ratio": if `level` is refuted, then in every allocation some agent misses her threshold, and so
    has at most one less. Her value over her size bounds the allocation's level. It is open who she is, so the largest
    of these fractions is the bound. A proof that no maximin share allocation exists refutes the level 1, or -1 for
    chores.
    """
    return max(Fraction(ceil(level * size) - 1, size) for size in sizes if size)


def _adopt(state: State, sizes: Sequence[int], bundles: Bundles) -> Fraction:
    """Keep an allocation as the best so far, and return its level."""
    query = state.allocation_query()
    state.ratio_allocation = bundles = made_maximal(query, bundles)
    state.review(bundles)
    return min(Fraction(query.value(a, bundles[a]), sizes[kind]) for a, kind in enumerate(state.types) if sizes[kind])
