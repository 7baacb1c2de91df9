"""Lists the subsets whose sums lie in a window, by meeting in the middle (Horowitz and Sahni 1974).

The weighty goods make one table of partial sums and the light ones another, and each light subset looks up the
weighty ones that complete it. If the tables would be too long, the subsets of the goods between them are tried
in turn.

Rule "out of reach": with no negative weight, a partial sum above the window can never come back.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from mmsasp.model.verdict import GaveUp
from mmsasp.runtime import tuning
from mmsasp.runtime.meter import Meter, Pausing

TOO_MANY = GaveUp("would have to list too many bundles")


class _Table:
    """Subsets of some goods. Subset i is subset `parent[i]` and one more good; subset 0 is empty."""

    def __init__(self, kind: Any, heaviest: int) -> None:
        self.sums, self.lightest = np.zeros(1, kind), np.full(1, heaviest, kind)
        self._parents, self._goods = [np.zeros(1, np.int32)], list[int]()

    def __len__(self) -> int:
        return len(self.sums)

    def add(self, good: int, weight: int, most: int | None) -> None:
        parents = np.arange(len(self)) if most is None else np.flatnonzero(self.sums <= most - weight)
        self.sums = np.concatenate([self.sums, self.sums[parents] + weight])
        self.lightest = np.concatenate([self.lightest, np.minimum(self.lightest[parents], weight)])
        self._parents.append(parents.astype(np.int32))
        self._goods.append(good)

    def seal(self) -> None:
        """Sort by sum. `order` leads back to the subsets' numbers."""
        self.order = np.argsort(self.sums)
        self.sums, self.lightest = self.sums[self.order], self.lightest[self.order]
        self._ends = np.cumsum(list(map(len, self._parents)))
        self._parent = np.concatenate(self._parents)
        self._bits = np.array([0, *(1 << good for good in self._goods)], object)

    def masks(self, places: Any) -> Any:
        subsets, back = np.unique(self.order[places], return_inverse=True)
        masks = np.zeros(len(subsets), object)
        while (unfinished := np.flatnonzero(subsets)).size:
            masks[unfinished] += self._bits[np.searchsorted(self._ends, subsets[unfinished], "right")]
            subsets[unfinished] = self._parent[subsets[unfinished]]
        return masks[back]


class Subsets:
    """For `weights` in falling order, and windows that end at `most` or below. It keeps its tables."""

    def __init__(self, weights: Sequence[int], most: int) -> None:
        self.weights, self.most = weights, most
        self._tables: list[_Table] | None = None

    def within(
        self, low: int, high: int, minimal: bool, most_listed: int, meter: Meter
    ) -> Pausing[list[tuple[int, int]] | GaveUp]:
        """The subsets that are not empty, as masks with their sums. If `minimal`, only those with no good to spare."""
        if self._tables is None:
            self._tables = yield from _tables(self.weights, self.most, meter)
        if not self._tables:
            return TOO_MANY
        first, heavy, light = self._tables
        low = max(low, -sum(map(abs, self.weights)))  # to stay within the range of the tables' integers
        found: list[tuple[int, int]] = []
        for place, (start, mask) in enumerate(zip(first.sums.tolist(), first.masks(np.arange(len(first))))):
            bottoms = low - start - light.sums[::-1]  # rising, which makes the search quick
            lowest = np.searchsorted(heavy.sums, bottoms)
            spread = np.minimum(light.lightest[::-1] - 1, high - low) if minimal else high - low
            tops = bottoms + spread
            hits = np.flatnonzero((lowest < len(heavy)) & (heavy.sums[np.minimum(lowest, len(heavy) - 1)] <= tops))
            counts = np.searchsorted(heavy.sums, tops[hits], "right") - lowest[hits]
            if counts.sum() > most_listed - len(found) + len(heavy) * minimal:
                return TOO_MANY
            lights = len(light) - 1 - np.repeat(hits, counts)
            heavies = np.arange(counts.sum()) + np.repeat(lowest[hits] - np.cumsum(counts) + counts, counts)
            sums = start + heavy.sums[heavies] + light.sums[lights]
            if minimal:
                spared = np.minimum(np.minimum(heavy.lightest[heavies], light.lightest[lights]), first.lightest[place])
                kept = np.flatnonzero(sums - spared < low)
                heavies, lights, sums = heavies[kept], lights[kept], sums[kept]
            if len(found) + len(sums) > most_listed:
                return TOO_MANY
            masks = heavy.masks(heavies) + light.masks(lights) + mask
            found += [entry for entry in zip(masks.tolist(), sums.tolist()) if entry[0]]
            if meter.due(100 + len(light) // 20 + len(sums)):
                yield
        return found


def _tables(weights: Sequence[int], most: int, meter: Meter) -> Pausing[list[_Table]]:
    """The heavy and the light table grow towards each other, and the first takes what fits in neither."""
    size = 1 + abs(most) + sum(map(abs, weights))
    first, heavy, light = tables = [_Table(np.int64 if size < 2**60 else object, size) for _ in range(3)]
    longest = tuning.MOST_TABLED_SUMS // (1 if size < 2**60 else 4 + size.bit_length() // 64)
    left = list(range(len(weights)))
    while left:
        table = first if 2 * min(len(heavy), len(light)) > longest else light if len(light) < len(heavy) else heavy
        good = left.pop() if table is light else left.pop(0)
        table.add(good, weights[good], most if weights[-1] >= 0 else None)
        if len(first) > tuning.MOST_TRIED_IN_TURN:
            return []
        if meter.due(20 + len(table) // 100):
            yield
    for table in tables:
        table.seal()
        if meter.due(len(table) // 10):
            yield
    return tables
