"""Drops listed bundles that no solution needs. Components are found for many sets at once, a bit for each."""

from __future__ import annotations

from collections.abc import Callable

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

        def keep(part: Listed) -> Array:
            held = incidence(part.masks, self._size)
            kept = np.ones(len(part.values), bool)
            spare = held & (self._weights[:, None] <= part.values - threshold)
            if pivot is not None:
                spare[pivot] = 0
            while (open_sets := np.flatnonzero(kept & spare.any(axis=0))).size:
                goods, columns = self._size - 1 - spare[::-1, open_sets].argmax(axis=0), np.arange(len(open_sets))
                rest = held.take(open_sets, axis=1)
                rest[goods, columns] = spare[goods, open_sets] = 0
                kept[open_sets] = (rest != self._first_component(rest)).any(axis=0)
            return kept

        return self._in_parts(listed, keep)

    def leaving_room(self, listed: Listed, waste_of: Callable[[Array], Array], budget: Callable[[Array], Array], free: int = -1) -> Pausing[Listed]:
        """Those whose rest within `free` wastes no more than their value's `budget`, by `waste_of` its components."""
        inside = np.array([free >> good & 1 for good in range(self._size)], np.uint8)[:, None]

        def keep(part: Listed) -> Array:
            rest, left = inside - incidence(part.masks, self._size), budget(part.values)
            open_sets = np.arange(len(left))
            while open_sets.size:
                component = self._first_component(rest)
                left[open_sets] -= waste_of(np.einsum("g,gs->s", self._weights, component))
                rest ^= component
                still = np.flatnonzero(rest.any(axis=0) & (left[open_sets] >= 0))
                rest, open_sets = rest.take(still, axis=1), open_sets[still]
            return left >= 0

        return self._in_parts(listed, keep)

    def _in_parts(self, listed: Listed, keep: Callable[[Listed], Array]) -> Pausing[Listed]:
        if not self._applies:
            return listed
        kept, step = np.zeros(len(listed.values), bool), max(1, tuning.FILTERED_CELLS // max(1, self._size))
        for start in range(0, len(kept), step):
            part = slice(start, start + step)
            kept[part] = keep(Listed(listed.masks[:, part], listed.values[part]))
            if self._meter.due():
                yield
        return listed.pick(kept)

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
