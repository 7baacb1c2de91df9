"""Lists the subsets whose sums lie in a window, by meeting in the middle (Horowitz and Sahni 1974).

The weighty goods make one table of partial sums and the light ones another, and each light subset looks up the
weighty ones that complete it. If the tables would be too long, the subsets of the goods between them are tried
in turn.

Rule "out of reach": with no negative weight, a partial sum above the window can never come back.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from mmsasp.model.verdict import GaveUp
from mmsasp.runtime import tuning
from mmsasp.runtime.meter import Meter, Pausing
from mmsasp.structure.set_arrays import TOO_MANY, Array, Listed, exact_array, masks_of

_kept: list[tuple[Sequence[int], int, list[_Table]]] = []
"""The last weights, the highest sum that their tables serve, and those tables."""


def list_subsets(
    weights: Sequence[int], low: int, high: int, minimal: bool, most: int, meter: Meter
) -> Pausing[Listed | GaveUp]:
    """The subsets that are not empty, for `weights` in falling order. If `minimal`, those with no good to spare."""
    low, high = max(low, -sum(map(abs, weights))), min(high, sum(map(abs, weights)))
    if high < low:
        return Listed.joined([], len(weights))
    if not (_kept and _kept[0][0] == weights and high <= _kept[0][1]):
        _kept.clear()
        reach = high + abs(high) // tuning.TABLE_MARGIN_PARTS
        tables = yield from _tables(weights, reach, meter)
        _kept[:] = [(weights, reach, tables)]
    if not _kept[0][2]:
        return TOO_MANY
    (heavy, middle, light), parts, listed = _kept[0][2], [], 0
    for place, start in enumerate(middle.sums):
        bottoms = low - start - light.sums[::-1]  # rising, which makes the search quick
        tops = bottoms + (high - low)
        if minimal:
            tops = np.minimum(tops, bottoms + light.lightest[::-1] - 1)
        lowest = np.searchsorted(heavy.sums, bottoms)
        hits = np.flatnonzero((lowest < len(heavy)) & (heavy.sums.take(lowest, mode="clip") <= tops))
        counts = np.searchsorted(heavy.sums, tops[hits], "right") - lowest[hits]
        if listed + counts.sum() > most + len(heavy):
            return TOO_MANY
        lights = len(light) - 1 - np.repeat(hits, counts)
        heavies = np.arange(counts.sum()) + np.repeat(lowest[hits] - np.cumsum(counts) + counts, counts)
        masks = heavy.masks[:, heavies] | middle.masks[:, [place]] | light.masks[:, lights]
        sums, wanted = start + heavy.sums[heavies] + light.sums[lights], masks.any(axis=0)
        if minimal:
            lightest = np.minimum(heavy.lightest[heavies], light.lightest[lights])
            lightest = np.minimum(lightest, middle.lightest[place : place + 1])
            wanted &= sums - lightest < low
        parts.append(Listed(masks, sums).pick(wanted))
        if (listed := listed + len(parts[-1].values)) > most:
            return TOO_MANY
        if meter.due(100 + len(light) // 20 + len(sums) // 10):
            yield
    return Listed.joined(parts, len(weights))


class _Table:
    """Subsets of some goods by rising sum, with the weights of their lightest goods. At first just the empty one."""

    def __init__(self, weights: Array) -> None:
        self._weights, self.masks = weights, masks_of([0], len(weights))
        self.sums, self.lightest = 0 * weights[:1], 0 * weights[:1] + 1 + 2 * np.abs(weights).sum()

    def __len__(self) -> int:
        return len(self.sums)

    def add(self, good: int, reach: int | None) -> None:
        weight, bit = self._weights[good : good + 1], masks_of([1 << good], len(self._weights))
        fitting = slice(None if reach is None else np.count_nonzero(self.sums + weight <= reach))
        sums = np.concatenate([self.sums, self.sums[fitting] + weight])
        order = np.argsort(sums, kind="stable")  # which merges the two sorted runs
        self.sums = sums[order]
        self.lightest = np.concatenate([self.lightest, np.minimum(self.lightest[fitting], weight)])[order]
        self.masks = np.hstack([self.masks, self.masks[:, fitting] | bit]).take(order, axis=1)


def _tables(weights: Sequence[int], reach: int, meter: Meter) -> Pausing[list[_Table]]:
    """The heavy and the light table grow towards each other, and the middle one takes what fits in neither."""
    array = exact_array(weights, reach)
    heavy, middle, light = tables = [_Table(array) for _ in range(3)]
    words = 1 + len(weights) // 64 + (4 + reach.bit_length() // 32 if array.dtype == object else 0)
    left = list(range(len(weights)))
    while left:
        table = light if len(light) < len(heavy) else heavy
        if 2 * len(table) * words > tuning.MOST_TABLED_SUMS:
            table = middle
        table.add(left.pop() if table is light else left.pop(0), reach if weights[-1] >= 0 else None)
        if len(middle) > tuning.MOST_TRIED_IN_TURN:
            return []
        if meter.due(20 + len(table) // 25):
            yield
    return tables
