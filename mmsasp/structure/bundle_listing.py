"""Lists the connected sets worth between `threshold` and `threshold + slack`.

Rule "early stop": a set stops growing once it meets the threshold. A larger set that would have grown from it stays
connected and meets the threshold without its last good. So the list holds every minimal set, and some others.

Rule "window": n disjoint bundles of one type share the total, and each has the threshold at least. So none has more
than the threshold plus the *slack*, which is total - n x threshold.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import accumulate
from random import Random

from mmsasp.model.verdict import GaveUp
from mmsasp.runtime import tuning
from mmsasp.runtime.meter import Meter, Pausing
from mmsasp.structure.masks import MaskGraph, members
from mmsasp.structure.subset_sums import all_sums

Listed = list[tuple[int, int]]
"""Sets of goods with their values."""

TOO_MANY = GaveUp("would have to list too many bundles")


def list_bundles(
    graph: MaskGraph, threshold: int, slack: int, meter: Meter, most: int | None = None
) -> Pausing[Listed | GaveUp]:
    """The whole list. It gives up if that grows too long."""
    found: Listed = []
    if not graph.complete and _sets_to_visit(graph, threshold) > tuning.MOST_VISITED:
        return TOO_MANY
    search = _subsets if graph.complete else _connected_sets
    for work in search(graph, threshold, threshold + slack, found):
        if len(found) > (most or tuning.MOST_LISTED):
            return TOO_MANY
        if meter.due(work):
            yield
    return found


def list_all_sets(graph: MaskGraph, low: int, high: int, meter: Meter) -> Pausing[Listed | GaveUp]:
    """Every connected set worth from `low` to `high`, for values of any sign and in any order.

    Rule "no way up": a set stops growing once the positive goods that it may still take cannot lift it to `low`.
    """
    found: Listed = []
    weights, visited = graph.weights, 0
    positive = sum(1 << good for good, weight in enumerate(weights) if weight > 0)
    for first in range(len(weights)):
        stack = [(0, 0, 1 << first, graph.everything >> first + 1 << first + 1)]
        while stack:
            bundle, value, options, unseen = stack.pop()
            for good in members(options):
                options ^= 1 << good
                grown, worth = bundle | 1 << good, value + weights[good]
                if low <= worth <= high:
                    found.append((grown, worth))
                help_left = sum(weights[other] for other in members((options | unseen) & positive))
                if worth + help_left >= low:
                    fresh = graph.near[good] & unseen
                    stack.append((grown, worth, options | fresh, unseen ^ fresh))
            visited += 1
            if len(found) > tuning.MOST_LISTED or visited > tuning.MOST_VISITED // 10:
                return TOO_MANY
            if meter.due(5):
                yield
    return found


def _connected_sets(graph: MaskGraph, low: int, high: int, found: Listed) -> Iterator[int]:
    """Each set is grown once, from its weightiest good, by trying each neighbour and then ruling it out.

    Like `_subsets`, it adds to `found`, and yields the work that it has done.
    """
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
                yield 1000


def _sets_to_visit(graph: MaskGraph, low: int) -> int:
    """Knuth's estimate of the size of that search tree, from a few random descents."""
    rng, count = Random(0), 0
    for _ in range(tuning.LISTING_PROBES):
        first = int(len(graph.weights) * rng.random() ** 2)  # early goods have most of the sets
        options, unseen = 1 << first, graph.everything >> first + 1 << first + 1
        value, paths = 0, len(graph.weights) // 4
        while options and value < low:
            paths *= options.bit_count()
            good = rng.choice(members(options))
            fresh = graph.near[good] & unseen
            value += graph.weights[good]
            options = options >> good + 1 << good + 1 | fresh
            unseen ^= fresh
            count += paths * (value < low)
    return count // tuning.LISTING_PROBES


def _subsets(graph: MaskGraph, low: int, high: int, found: Listed) -> Iterator[int]:
    """With no graph to follow, the lightest goods are completed from a sorted table of all their subsets.

    Rule "out of reach": a set grows only by later goods. If all of them together leave it short, so does any part.
    """
    weights = graph.weights
    head = len(weights) - min(len(weights) // 2, tuning.MOST_TABLED)
    sums = all_sums(weights[head:])
    tails = sorted(range(len(sums)), key=sums.__getitem__)
    ranked = [sums[tail] for tail in tails]
    rest = [*accumulate(reversed(weights), initial=0)][::-1]
    stack, work = [(0, 0, 0)], 0
    while stack:
        bundle, value, start = stack.pop()
        fitting = tails[bisect_left(ranked, low - value) : bisect_right(ranked, high - value)]
        for tail in fitting:
            lightest = weights[head + tail.bit_length() - 1]
            if value + sums[tail] - lightest < low:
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
            yield work // 6
            work = 0
