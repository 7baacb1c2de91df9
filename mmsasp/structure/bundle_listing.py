"""Lists the connected sets whose value lies in a window, from a threshold to that and the slack.

Rule "early stop": a set stops growing once it meets the threshold. A larger set that would have grown from it stays
connected and meets the threshold without its last good. So the list holds every minimal set, and some others.

Rule "window": n disjoint bundles of one type share the total, and each has the threshold at least. So none has more
than the threshold plus the *slack*, which is total - n x threshold.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from random import Random
from typing import TYPE_CHECKING

from mmsasp.model.verdict import GaveUp
from mmsasp.runtime import tuning
from mmsasp.runtime.meter import Meter, Pausing
from mmsasp.structure.masks import MaskGraph, members

if TYPE_CHECKING:
    from mmsasp.structure.subset_listing import Subsets

Listed = list[tuple[int, int]]
"""Sets of goods with their values."""

TOO_MANY = GaveUp("would have to list too many bundles")
_last_subsets: list[Subsets] = []


def list_bundles(
    graph: MaskGraph, low: int, high: int, meter: Meter, most: int | None = None, minimal: bool = True
) -> Pausing[Listed | GaveUp]:
    """The whole list. It gives up if that grows too long. Unless `minimal`, no set stops early.

    The goods must be in falling order. A weight may be negative only on a complete graph, and unless `minimal`.
    """
    found: Listed = []
    if high < low:
        return found
    if graph.complete:
        return (
            yield from _subsets(tuple(graph.weights), high).within(
                low, high, minimal, most or tuning.MOST_LISTED, meter
            )
        )
    if _sets_to_visit(graph, low if minimal else high + 1) > tuning.MOST_VISITED:
        return TOO_MANY
    for work in _connected_sets(graph, low, high, minimal, found):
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


def _connected_sets(graph: MaskGraph, low: int, high: int, minimal: bool, found: Listed) -> Iterator[int]:
    """Each set is grown once, from its weightiest good, by trying each neighbour and then ruling it out.

    It adds to `found`, and yields the work that it has done.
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
                if total < low or not minimal:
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


def _subsets(weights: tuple[int, ...], high: int) -> Subsets:
    """The last tables serve again if they can. NumPy is imported only here."""
    from mmsasp.structure.subset_listing import Subsets

    if not (_last_subsets and _last_subsets[0].weights == weights and high <= _last_subsets[0].most):
        _last_subsets[:] = [Subsets(weights, high + abs(high) // tuning.TABLE_MARGIN_PARTS)]
    return _last_subsets[0]
