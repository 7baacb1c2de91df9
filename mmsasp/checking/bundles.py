"""The checker's own list of the bundles that can matter."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mmsasp.checking.counting import fewest_bundles, has_one_group, reduced
from mmsasp.checking.proof import MOST_KEPT, Allowance, require
from mmsasp.checking.sets import Sets, goods_of
from mmsasp.core.query import Query


class Need(NamedTuple):
    """A group of `agents` with the same `values` and `threshold`. tests/test_pins.py holds its name."""

    values: Sequence[int]
    threshold: int
    agents: int
    chores: bool


def needs_of(query: Query) -> tuple[Sets, list[Need]]:
    """The groups that must get bundles. For goods, those are the ones with a positive threshold."""
    require(not query.chores or has_one_group(query), "listed bundles of chores are for one group of agents")
    if has_one_group(query) and query.thresholds[0] > 0 and not query.chores:
        query = reduced(query)
    counts = Counter(zip(query.types, query.thresholds))
    groups = [Need(query.weights[kind], t, count, query.chores) for (kind, t), count in counts.items()]
    return Sets(query.graph), [group for group in groups if group.threshold > 0 or group.chores]


def bundles_for(group: Need, sets: Sets, allowance: Allowance) -> Iterator[int]:
    """Every connected set that meets the threshold and leaves room for the others; for goods, with no good to spare.

    A 0 now and then lets the caller pause.
    """
    highest = sum(group.values) - (group.agents - 1) * group.threshold
    # Both searches lead to the same list. With much slack, halves would meet in many sets that have goods to spare.
    little_slack = 100 * (highest - group.threshold) < abs(group.threshold)
    search = _by_halves if sets.complete and (little_slack or group.chores) else _by_growing
    for bundle, worth in search(group, highest, sets, allowance):
        allowance.spend(sets.size // 2)
        if not bundle or _can_matter(bundle, worth, group, sets):
            yield bundle


def _by_growing(group: Need, highest: int, sets: Sets, allowance: Allowance) -> Iterator[tuple[int, int]]:
    values, threshold, visited = group.values, group.threshold, 0
    mixed = group.chores and max(values, default=0) > 0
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
                may_grow = worth >= threshold if group.chores else worth < threshold
                if may_grow or mixed:
                    stack.append((bundle | bit, worth, options | sets.near[good] & ~seen, seen | sets.near[good]))
                if threshold <= worth <= highest:
                    yield bundle | bit, worth


def _by_halves(group: Need, highest: int, sets: Sets, allowance: Allowance) -> Iterator[tuple[int, int]]:
    """On a complete graph. Each good joins the half with fewer subsets, and then the two halves meet."""
    only_rises, only_falls = min(group.values, default=0) >= 0, max(group.values, default=0) <= 0
    words = 4 + (sets.size + sum(map(abs, group.values)).bit_length()) // 64
    halves = [[(0, 0)], [(0, 0)]]
    for good, value in enumerate(group.values):
        half = min(halves, key=len)
        allowance.spend(len(half))
        for worth, subset in half[:]:
            too_high = only_rises and worth + value > highest
            too_low = only_falls and worth + value < group.threshold
            if not (too_high or too_low):
                half.append((worth + value, subset | 1 << good))
                require(len(half) * words <= MOST_KEPT, "a half has too many subsets")
        half.sort()
        yield 0, 0
    worths = [worth for worth, _ in halves[1]]
    for index, (worth, subset) in enumerate(halves[0]):
        if index % 1000 == 0:
            yield 0, 0
        for place in range(bisect_left(worths, group.threshold - worth), bisect_right(worths, highest - worth)):
            yield subset | halves[1][place][1], worth + worths[place]


def _can_matter(bundle: int, worth: int, group: Need, sets: Sets) -> bool:
    values, threshold, agents, chores = group
    rests = (value for _, value in sets.components(sets.everything ^ bundle, values))
    if chores:
        return threshold >= 0 or fewest_bundles(rests, threshold) <= agents - 1
    for good in goods_of(bundle):
        if worth - values[good] >= threshold and len(list(sets.components(bundle ^ 1 << good, values))) == 1:
            return False
    return sum(value // threshold for value in rests) >= agents - 1
