"""The checker's own list of the bundles that can matter."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mmsasp.checking.counting import fewest_bundles, has_one_need, reduced
from mmsasp.checking.proof import MOST_KEPT, Allowance, require
from mmsasp.checking.sets import Sets, goods_of
from mmsasp.core.query import Query


class Need(NamedTuple):
    """So many agents each need a bundle worth `threshold` by these `values`."""

    values: Sequence[int]
    threshold: int
    agents: int
    chores: bool


def needs_of(query: Query) -> tuple[Sets, list[Need]]:
    """For goods, an agent whose threshold is not positive needs nothing."""
    require(not query.chores or has_one_need(query), "listed bundles of chores are for one need")
    if has_one_need(query) and query.thresholds[0] > 0 and not query.chores:
        query = reduced(query)
    counts = Counter(zip(query.types, query.thresholds))
    needs = [Need(query.weights[kind], t, count, query.chores) for (kind, t), count in counts.items()]
    return Sets(query.graph), [need for need in needs if need.threshold > 0 or need.chores]


def bundles_for(need: Need, sets: Sets, allowance: Allowance) -> Iterator[int]:
    """Every connected set that meets the need and leaves room for the others; for goods, with no good to spare.

    A 0 now and then lets the caller pause.
    """
    highest = sum(need.values) - (need.agents - 1) * need.threshold
    # Both searches lead to the same list. With much slack, halves would meet in many sets that have goods to spare.
    little_slack = 100 * (highest - need.threshold) < abs(need.threshold)
    search = _by_halves if sets.complete and (little_slack or need.chores) else _by_growing
    for bundle, worth in search(need, highest, sets, allowance):
        allowance.spend(sets.size // 2)
        if not bundle or _can_matter(bundle, worth, need, sets):
            yield bundle


def _by_growing(need: Need, highest: int, sets: Sets, allowance: Allowance) -> Iterator[tuple[int, int]]:
    values, threshold, visited = need.values, need.threshold, 0
    mixed = need.chores and max(values, default=0) > 0
    for first in range(sets.size):
        # A set grows by one of its `options`. Those that it passes over never come back.
        stack = [(0, 0, 1 << first, (2 << first) - 1)]
        while stack:
            bundle, value, options, seen = stack.pop()
            allowance.spend(1 + options.bit_count() // 4)
            if (visited := visited + 1) % 500 == 0:
                yield 0, 0
            while options:
                bit = options & -options
                options, good = options ^ bit, bit.bit_length() - 1
                worth = value + values[good]
                # Goods grow until they are enough, chores until they are too much, and mixed values without end.
                may_grow = worth >= threshold if need.chores else worth < threshold
                if may_grow or mixed:
                    stack.append((bundle | bit, worth, options | sets.near[good] & ~seen, seen | sets.near[good]))
                if threshold <= worth <= highest:
                    yield bundle | bit, worth


def _by_halves(need: Need, highest: int, sets: Sets, allowance: Allowance) -> Iterator[tuple[int, int]]:
    """On a complete graph. Each good joins the half with fewer subsets, and then the two halves meet."""
    only_rises, only_falls = min(need.values, default=0) >= 0, max(need.values, default=0) <= 0
    words = 4 + (sets.size + sum(map(abs, need.values)).bit_length()) // 64
    halves = [[(0, 0)], [(0, 0)]]
    for good, value in enumerate(need.values):
        half = min(halves, key=len)
        allowance.spend(len(half))
        for worth, subset in half[:]:
            too_high = only_rises and worth + value > highest
            too_low = only_falls and worth + value < need.threshold
            if not (too_high or too_low):
                half.append((worth + value, subset | 1 << good))
                require(len(half) * words <= MOST_KEPT, "a half has too many subsets")
        half.sort()
        yield 0, 0
    worths = [worth for worth, _ in halves[1]]
    for index, (worth, subset) in enumerate(halves[0]):
        if index % 1000 == 0:
            yield 0, 0
        for place in range(bisect_left(worths, need.threshold - worth), bisect_right(worths, highest - worth)):
            yield subset | halves[1][place][1], worth + worths[place]


def _can_matter(bundle: int, worth: int, need: Need, sets: Sets) -> bool:
    values, threshold, agents, chores = need
    rests = (value for _, value in sets.components(sets.everything ^ bundle, values))
    if chores:
        return threshold >= 0 or fewest_bundles(rests, threshold) <= agents - 1
    for good in goods_of(bundle):
        if worth - values[good] >= threshold and len(list(sets.components(bundle ^ 1 << good, values))) == 1:
            return False
    return sum(value // threshold for value in rests) >= agents - 1
