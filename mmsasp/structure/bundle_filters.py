"""Drops listed bundles that no solution needs. Components are found for many sets at once, a bit for each."""

from __future__ import annotations

import numpy as np

from mmsasp.runtime import tuning
from mmsasp.runtime.meter import Meter, Pausing
from mmsasp.structure.masks import MaskGraph, members
from mmsasp.structure.set_arrays import Array, Listed, exact_array, incidence


class Filters:
    """`bounds` are the numbers that will be compared with the values."""

    def __init__(self, graph: MaskGraph, meter: Meter, *bounds: int) -> None:
        self._size, self._meter = len(graph.weights), meter
        self._weights = exact_array(graph.weights, *bounds)
        self._applies = not graph.complete and self._size <= tuning.MOST_FILTERED_GOODS
        near, reached = [members(mask) if self._applies else [] for mask in graph.near], dict[int, None]()
        for start in range(self._size):
            order = [start]
            for good in order:
                if good not in reached:
                    reached[good] = None
                    order += near[good]
        self._sweep = [(good, np.array([good, *near[good]])) for good in reached]

    def minimal(self, listed: Listed, threshold: int, pivot: int | None = None) -> Pausing[Listed]:
        """Those that have no good to spare, but perhaps the `pivot`.

        Rule "minimal bundles": goods may be left over, so a solution stays one when its bundles drop what they can.
        """
        kept = np.ones(len(listed.values), bool)
        for part in self._parts(listed):
            held = incidence(listed.masks[:, part], self._size)
            spare = held & (self._weights[:, None] <= listed.values[part] - threshold)
            if pivot is not None:
                spare[pivot] = 0
            while (open_sets := np.flatnonzero(kept[part] & spare.any(axis=0))).size:
                goods, columns = self._size - 1 - spare[::-1, open_sets].argmax(axis=0), np.arange(len(open_sets))
                rest = held.take(open_sets, axis=1)
                rest[goods, columns] = spare[goods, open_sets] = 0
                kept[part.start + open_sets] = (rest != self._first_component(rest)).any(axis=0)
            if self._meter.due():
                yield
        return listed.pick(kept)

    def stranded(self, listed: Listed, threshold: int, most: Array, free: int = -1) -> Pausing[tuple[Array, Array]]:
        """For each set, what the components of its rest within `free` must waste; or enough of that to pass `most`.

        The second array has the part of it that lies in components too small for any bundle.

        Rule "stranded value": a component worth v holds v // threshold bundles at most, so v % threshold is waste.
        A component of chores that cost c needs c / cost of the threshold, rounded up, which wastes -c % that cost.
        """
        inside = np.array([free >> good & 1 for good in range(self._size)], np.uint8)[:, None]
        wasted, lost = np.zeros((2, len(listed.values)), self._weights.dtype)
        for part in self._parts(listed):
            rest, open_sets = (
                inside - incidence(listed.masks[:, part], self._size),
                np.arange(*part.indices(len(wasted))),
            )
            while open_sets.size:
                component = self._first_component(rest)
                value = np.einsum("g,gs->s", self._weights, component)
                wasted[open_sets] += abs(value % threshold)
                lost[open_sets] += value * (value < threshold)
                rest ^= component
                still = np.flatnonzero(rest.any(axis=0) & (wasted[open_sets] <= most[open_sets]))
                rest, open_sets = rest.take(still, axis=1), open_sets[still]
            if self._meter.due():
                yield
        return wasted, lost

    def _parts(self, listed: Listed) -> list[slice]:
        """No parts, and so no filtering, where it cannot tell or would take too long."""
        step = max(1, tuning.FILTERED_CELLS // max(1, self._size))
        return [slice(start, start + step) for start in range(0, len(listed.values) * self._applies, step)]

    def _first_component(self, held: Array) -> Array:
        """For each column, the component of its first good. Sweeps go to and fro until one changes nothing."""
        allowed = np.packbits(held, axis=1)
        reached = allowed.copy()
        reached[1:] &= ~np.bitwise_or.accumulate(allowed, axis=0)[:-1]
        sweep, before = self._sweep, None
        while before is None or (before != reached).any():
            before, sweep = reached.copy(), sweep[::-1]
            for good, around in sweep:
                np.bitwise_and(np.bitwise_or.reduce(reached.take(around, axis=0)), allowed[good], out=reached[good])
            self._meter.add(self._size * (3 + held.shape[1] // 2000))
        return np.unpackbits(reached, axis=1, count=held.shape[1])
