"""Lists the connected sets worth between `threshold` and `threshold + slack`.

A set stops growing once it meets the threshold, so the list holds every minimal such set, and some others.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Generator
from itertools import accumulate
from random import Random

from mmsasp.search.masks import MaskGraph, members
from mmsasp.search.subsets import all_sums

Listed = list[tuple[int, int]]
"""Sets of goods with their values."""

_MOST_LISTED = 400_000
_MOST_TABLED = 16
_MOST_VISITED = 60_000_000


def list_bundles(graph: MaskGraph, threshold: int, slack: int) -> Generator[int, None, Listed | None]:
    """The list, or None if it grows too long."""
    found: Listed = []
    if not graph.complete and _sets_to_visit(graph, threshold) > _MOST_VISITED:
        return None
    for ticks in (_subsets if graph.complete else _connected_sets)(graph, threshold, threshold + slack, found):
        if len(found) > _MOST_LISTED:
            return None
        yield ticks
    return found


def _connected_sets(graph: MaskGraph, low: int, high: int, found: Listed) -> Generator[int, None, None]:
    """Each set is grown once, from its weightiest good, by trying each neighbour and then ruling it out."""
    near, weights, negated = graph.near, graph.weights, graph.negated
    light = [graph.everything >> index << index for index in range(len(weights) + 1)]
    visited = 0
    for first in range(len(weights)):
        stack = [(0, 0, 1 << first, light[first + 1])]
        while stack:
            bundle, value, options, unseen = stack.pop()
            options &= light[bisect_left(negated, value - high)]
            while options:
                bit = options & -options
                options ^= bit
                good = bit.bit_length() - 1
                total = value + weights[good]
                if total >= low:
                    found.append((bundle | bit, total))
                else:
                    fresh = near[good] & unseen
                    if options or fresh:
                        stack.append((bundle | bit, total, options | fresh, unseen ^ fresh))
            visited += 1
            if visited % 1500 == 0:
                yield 1


def _sets_to_visit(graph: MaskGraph, low: int) -> int:
    """Knuth's estimate of the size of that search tree, from a few random descents."""
    rng, count, probes = Random(0), 0, 40
    for _ in range(probes):
        first = int(len(graph.weights) * rng.random() ** 2)  # early goods have most of the sets
        value, options, unseen, paths = (
            0,
            1 << first,
            graph.everything >> first + 1 << first + 1,
            len(graph.weights) // 4,
        )
        while options and value < low:
            paths *= options.bit_count()
            good = rng.choice(members(options))
            fresh = graph.near[good] & unseen
            value, options, unseen = (
                value + graph.weights[good],
                options >> good + 1 << good + 1 | fresh,
                unseen ^ fresh,
            )
            count += paths * (value < low)
    return count // probes


def _subsets(graph: MaskGraph, low: int, high: int, found: Listed) -> Generator[int, None, None]:
    """With no graph to follow, the lightest goods are completed from a sorted table of all their subsets."""
    weights = graph.weights
    head = len(weights) - min(len(weights) // 2, _MOST_TABLED)
    sums = all_sums(weights[head:])
    tails = sorted(range(len(sums)), key=sums.__getitem__)
    ranked = [sums[tail] for tail in tails]
    rest = [*accumulate(reversed(weights), initial=0)][::-1]
    stack, work = [(0, 0, 0)], 0
    while stack:
        bundle, value, start = stack.pop()
        fitting = tails[bisect_left(ranked, low - value) : bisect_right(ranked, high - value)]
        for tail in fitting:
            if value + sums[tail] - weights[head + tail.bit_length() - 1] < low:
                found.append((bundle | tail << head, value + sums[tail]))
        for good in range(start, head):
            total = value + weights[good]
            if value + rest[good] < low:
                break
            if total < low:
                stack.append((bundle | 1 << good, total, good + 1))
            elif total <= high:
                found.append((bundle | 1 << good, total))
        work += 8 + len(fitting) + head - start
        if work > 6000:
            yield work // 6000
            work = 0
