"""Lists the connected sets whose value lies in a window, from a threshold to that and the slack.

Rule "early stop": a set stops growing once it meets the threshold. A larger set that would have grown from it stays
connected and meets the threshold without its last good. So the list holds every minimal set, and some others.

Rule "window": n disjoint bundles of one type share the total, and each has the threshold at least. So none has more
than the threshold plus the *slack*, which is total - n x threshold.
"""

from __future__ import annotations

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from mmsasp.model.verdict import GaveUp
from mmsasp.runtime import tuning
from mmsasp.runtime.meter import Meter, Pausing
from mmsasp.structure.masks import MaskGraph, members
from mmsasp.structure.set_arrays import TOO_MANY, Array, Listed, exact_array, masks_of
from mmsasp.structure.subset_listing import list_subsets

_ROOM_BITS = 8
_STEPS_PER_WORK = 25
_kept: list[tuple[list[int], list[int], int, int, Listed]] = []
"""The graph, window and list of the last search that lacks no set."""


def list_bundles(
    graph: MaskGraph, low: int, high: int, minimal: bool, most: int, meter: Meter
) -> Pausing[Listed | GaveUp]:
    """The whole list, unless it is longer than `most`. Only if `minimal` does a set stop early.

    The goods must be in falling order. A weight may be negative only on a complete graph, and if not `minimal`.

    Rule "reused list": a list lacks a set of its window only if a proper part of the set meets the window's low
    end. The set is then worth that plus the lightest good at least. So the list of a window narrower than the
    lightest good lacks no set, and serves each window inside it, on the same graph.
    """
    if high < low or not graph.weights:
        return Listed.joined([], len(graph.weights))
    if graph.complete:
        return (yield from list_subsets(graph.weights, low, high, minimal, most, meter))
    for near, weights, old_low, old_high, old in _kept:
        if (near, weights) == (graph.near, graph.weights) and old_low <= low and high <= old_high:
            return old.pick((low <= old.values) & (old.values <= high))
    growth = Growth(graph, low, high, minimal)
    start = growth.start(members(graph.everything), graph.everything)
    work, listed = growth.estimate(start, tuning.LISTING_SAMPLE, meter)
    if work > tuning.MOST_LISTING_WORK or listed > 2 * most:
        return TOO_MANY
    # Where the search costs more than its list, a wider window is nearly free, and may serve the next question.
    margin = (high - low + 1) * min(tuning.MOST_WIDENING, int(min(work, most) / (4 * listed + 1))) // 5
    wide_low, wide_high = low - margin, high + 4 * margin
    if not (margin and wide_low > 0 and wide_high - wide_low < graph.weights[-1]):
        return (yield from growth.run(start, most, meter))
    found = yield from Growth(graph, wide_low, wide_high, minimal).run(start, 2 * most, meter)
    if isinstance(found, GaveUp):
        return found
    _kept[:] = [(graph.near, graph.weights, wide_low, wide_high, found)]
    return found.pick((low <= found.values) & (found.values <= high))


class Batch(NamedTuple):
    """Sets that are growing. `masks` has the rows of their goods, of their options, and of the goods not yet seen."""

    masks: Array
    values: Array


class Growth:
    """Each set is grown once, by trying each neighbour and then ruling it out."""

    def __init__(self, graph: MaskGraph, low: int, high: int, minimal: bool) -> None:
        self._size = size = len(graph.weights)
        self._low, self._high, self._minimal = low, high, minimal
        self._weights, self._near = exact_array(graph.weights, low, high), masks_of(graph.near, size)
        self._alone, self._words = masks_of((1 << good for good in range(size)), size), len(self._near)
        # For each coarse amount of room, the goods that may fit into it.
        self._shift = max(0, high.bit_length() - _ROOM_BITS)
        rooms = range(1, (max(high, 0) >> self._shift) + 2)
        self._fitting = masks_of((graph.within((room << self._shift) - 1) for room in rooms), size)

    def start(self, firsts: list[int], free: int) -> Batch:
        """For the sets within `free` that hold one of `firsts`. Each grows from the first that it holds."""
        unseen = list(accumulate(firsts, lambda goods, first: goods & ~(1 << first), initial=free))[1:]
        alone = self._alone[:, firsts]
        return Batch(np.vstack([0 * alone, alone, masks_of(unseen, self._size)]), 0 * self._weights[firsts])

    def run(self, start: Batch, most: int, meter: Meter) -> Pausing[Listed | GaveUp]:
        """Depth first, a batch at a time."""
        stack, full, parts, listed = [start], max(1, tuning.BATCH_WORDS // self._words), [], 0
        while stack:
            batches = [stack.pop()]
            while stack and sum(len(batch.values) for batch in [*batches, stack[-1]]) <= full:
                batches.append(stack.pop())
            found, *following = self._step(_joined(batches), meter)
            stack += [part for part in following if len(part.values)]
            parts.append(found)
            if (listed := listed + len(found.values)) > most:
                return TOO_MANY
            if meter.due():
                yield
        return Listed.joined(parts, self._size)

    def estimate(self, start: Batch, sample: int, meter: Meter) -> tuple[float, float]:
        """The work of a run and the length of its list, from one that keeps only a sample of each level."""
        batch, stands_for, work, listed = _joined([start]), 1.0, 0.0, 0.0
        while (count := len(batch.values)) and work <= tuning.MOST_LISTING_WORK:
            if count > sample:
                kept = np.arange(sample) * count // sample
                batch, stands_for = (
                    Batch(batch.masks.take(kept, axis=1), batch.values[kept]),
                    stands_for * count / sample,
                )
            found, *following = self._step(batch, meter)
            work += stands_for * len(batch.values) * self._words / _STEPS_PER_WORK
            listed += stands_for * len(found.values)
            batch = _joined(following)
        return work, listed

    def _step(self, batch: Batch, meter: Meter) -> tuple[Listed, Batch, Batch]:
        """Each set tries its first option. Returns the sets in the window, those that pass it, and those that grow."""
        words, (masks, values) = self._words, batch
        meter.add(60 + len(values) * words // _STEPS_PER_WORK)
        options = masks[words : 2 * words]
        good = _lowest(options)
        bit, worth = self._alone.take(good, axis=1), values + self._weights.take(good)
        options ^= bit
        passing = np.flatnonzero(options.any(axis=0))
        fits = worth <= self._high
        hits = np.flatnonzero(fits & (worth >= self._low))
        found = Listed(masks[:words].take(hits, axis=1) | bit.take(hits, axis=1), worth[hits])
        growing = np.flatnonzero(fits & (worth < self._low) if self._minimal else fits)
        grown, good, worth = masks.take(growing, axis=1), good[growing], worth[growing]
        fresh = self._near.take(good, axis=1) & grown[2 * words :]
        grown[:words] |= self._alone.take(good, axis=1)
        grown[words : 2 * words] |= fresh
        grown[words : 2 * words] &= self._fitting.take(((self._high - worth) >> self._shift).astype(np.intp), axis=1)
        grown[2 * words :] ^= fresh
        alive = np.flatnonzero(grown[words : 2 * words].any(axis=0))
        return (
            found,
            Batch(masks.take(passing, axis=1), values[passing]),
            Batch(grown.take(alive, axis=1), worth[alive]),
        )


def _joined(batches: list[Batch]) -> Batch:
    """A copy, since a step changes it."""
    return Batch(np.hstack([batch.masks for batch in batches]), np.concatenate([batch.values for batch in batches]))


def _lowest(masks: Array) -> Array:
    """The first good of each set. None may be empty."""
    below = np.bitwise_count(~masks & masks - np.uint64(1)).astype(np.intp)
    good = below[-1]
    for count in below[-2::-1]:
        good = count + (count >> 6) * good
    return good


def list_all_sets(graph: MaskGraph, low: int, high: int, most: int, meter: Meter) -> Pausing[Listed | GaveUp]:
    """Every connected set worth from `low` to `high`, for values of any sign and in any order.

    Rule "no way up": a set stops growing once the positive goods that it may still take cannot lift it to `low`.
    """
    found: dict[int, int] = {}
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
                    found[grown] = worth
                help_left = sum(weights[other] for other in members((options | unseen) & positive))
                if worth + help_left >= low:
                    fresh = graph.near[good] & unseen
                    stack.append((grown, worth, options | fresh, unseen ^ fresh))
            visited += 1
            if len(found) > most or 5 * visited > tuning.MOST_LISTING_WORK:
                return TOO_MANY
            if meter.due(5):
                yield
    return Listed(masks_of(found, len(weights)), np.array(list(found.values()), exact_array(weights, low, high).dtype))
