"""Lists the subsets whose sums lie in a window, by meeting in the middle (Horowitz and Sahni 1974).

The heavy goods make one table of partial sums and the light ones another, and each light subset looks up the
heavy ones that complete it. If the tables would be too long, the subsets of the goods between them are tried
in turn.

Rule "out of reach": with no negative weight, a partial sum above the window can never come back.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.verdict import GaveUp
from mmsasp.structure.set_arrays import TOO_MANY, Array, Listed, exact_array, masks_of

MOST_TABLED_SUMS = 2**21 + 1  # of either half of a complete graph's goods
MOST_TRIED_IN_TURN = 1024  # subsets of the goods that fit in neither half
TABLE_MARGIN_PARTS = 64  # the halves reach past the window by one part in so many, to serve the next one too


class _Kept(NamedTuple):
    """The tables of some weights, for sums up to `reach`. There are none if they would be too long."""

    weights: Sequence[int]
    reach: int
    tables: list[_Table]


_kept: list[_Kept] = []
"""The last tables that were finished, if any."""


def list_subsets(
    weights: Sequence[int], low: int, high: int, minimal: bool, most: int, meter: Meter
) -> Pausing[Listed | GaveUp]:
    """The subsets that are not empty, for `weights` in falling order. If `minimal`, those with no good to spare."""
    magnitude = sum(map(abs, weights))
    low, high = max(low, -magnitude), min(high, magnitude)
    if high < low:
        return Listed.joined([], len(weights))
    tables = yield from _kept_tables(weights, high, meter)
    if not tables:
        return TOO_MANY
    heavy, middle, light = tables
    parts, listed = [], 0
    for place, start in enumerate(middle.sums):
        # For each light subset, the range of heavy sums that complete it. Reversed they rise, which is quick to search.
        bottoms = low - start - light.sums[::-1]
        tops = bottoms + (high - low)
        if minimal:  # with more, the lightest good of the light subset could be spared
            tops = np.minimum(tops, bottoms + light.lightest[::-1] - 1)
        firsts = np.searchsorted(heavy.sums, bottoms)
        hits = np.flatnonzero((firsts < len(heavy)) & (heavy.sums.take(firsts, mode="clip") <= tops))
        firsts = firsts[hits]
        counts = np.searchsorted(heavy.sums, tops[hits], "right") - firsts
        if listed + counts.sum() > most + len(heavy):
            return TOO_MANY

        # Each pair of a light subset and a heavy one in its range, by their places in the tables.
        pairs_before = np.cumsum(counts) - counts
        lights = len(light) - 1 - np.repeat(hits, counts)
        heavies = np.arange(counts.sum()) + np.repeat(firsts - pairs_before, counts)
        masks = heavy.masks[:, heavies] | middle.masks[:, [place]] | light.masks[:, lights]
        sums = start + heavy.sums[heavies] + light.sums[lights]
        wanted = masks.any(axis=0)
        if minimal:
            lightest = np.minimum(heavy.lightest[heavies], light.lightest[lights])
            lightest = np.minimum(lightest, middle.lightest[place : place + 1])
            wanted &= sums - lightest < low
        parts.append(Listed(masks, sums).pick(wanted))
        listed += len(parts[-1].values)
        if listed > most:
            return TOO_MANY
        if meter.due(100 + len(light) // 20 + len(sums) // 10):
            yield
    return Listed.joined(parts, len(weights))


class _Table:
    """Subsets of some goods by rising sum, with the weights of their lightest goods. At first just the empty one."""

    def __init__(self, weights: Array) -> None:
        self._weights = weights
        self.masks = masks_of([0], len(weights))
        self.sums = np.zeros(1, weights.dtype)
        self.lightest = self.sums + (1 + 2 * np.abs(weights).sum())  # more than any window is wide

    def __len__(self) -> int:
        return len(self.sums)

    def add(self, good: int, reach: int | None) -> None:
        """Add the subsets with this good, or those of them whose sums are within `reach`."""
        weight = self._weights[good : good + 1]  # as an array, it keeps its type
        bit = masks_of([1 << good], len(self._weights))
        fitting = slice(None if reach is None else np.count_nonzero(self.sums + weight <= reach))
        sums = np.concatenate([self.sums, self.sums[fitting] + weight])
        order = np.argsort(sums, kind="stable")  # which merges the two sorted runs
        self.sums = sums[order]
        self.lightest = np.concatenate([self.lightest, np.minimum(self.lightest[fitting], weight)])[order]
        self.masks = np.hstack([self.masks, self.masks[:, fitting] | bit]).take(order, axis=1)


def _kept_tables(weights: Sequence[int], high: int, meter: Meter) -> Pausing[list[_Table]]:
    """Tables for sums up to `high`. They are kept only once finished, so a search may be abandoned at any pause."""
    if serving := [kept.tables for kept in _kept if kept.weights == weights and high <= kept.reach]:
        return serving[0]
    _kept.clear()  # to free its memory first
    reach = high + abs(high) // TABLE_MARGIN_PARTS
    tables = yield from _tables(weights, reach, meter)
    _kept[:] = [_Kept(weights, reach, tables)]
    return tables


def _tables(weights: Sequence[int], reach: int, meter: Meter) -> Pausing[list[_Table]]:
    """The heavy and the light table grow towards each other, and the middle one takes what fits in neither."""
    array = exact_array(weights, reach)
    heavy, middle, light = tables = [_Table(array) for _ in range(3)]
    words = 1 + len(weights) // 64  # of memory for each subset
    if array.dtype == object:
        words += 4 + reach.bit_length() // 32
    limit = reach if weights[-1] >= 0 else None
    left = list(range(len(weights)))
    while left:
        table = light if len(light) < len(heavy) else heavy
        if 2 * len(table) * words > MOST_TABLED_SUMS:
            table = middle
        table.add(left.pop() if table is light else left.pop(0), limit)
        if len(middle) > MOST_TRIED_IN_TURN:
            return []
        if meter.due(20 + len(table) // 25):
            yield
    return tables
