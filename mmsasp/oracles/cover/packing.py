"""Picks disjoint bundles from a list, wasting no more than the slack.

The candidates still in play are one bit mask, least wasteful first, so a step of the search is a few operations on
long integers. It branches on the good with the fewest candidates, as in Knuth's Algorithm X.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Generator, Sequence
from typing import NamedTuple

from mmsasp.oracles.method import Steps
from mmsasp.query import Answer
from mmsasp.search.masks import members, transpose

_MOST_REMEMBERED = 1_500_000


class Candidate(NamedTuple):
    """A bundle that a group of agents would accept, and how much of the slack it uses up."""

    waste: int
    goods: int
    group: int


class Packing:
    """`counts` says how many bundles each group needs. A good that is left over wastes its weight."""

    def __init__(self, weights: Sequence[int], candidates: list[Candidate], counts: Sequence[int]) -> None:
        self._weights, self._candidates, self._counts = weights, sorted(candidates), list(counts)
        self._wastes = [candidate.waste for candidate in self._candidates]
        self._holding = transpose([candidate.goods for candidate in self._candidates], len(weights))
        self._offered = transpose([1 << candidate.group for candidate in self._candidates], len(counts))
        self._failed: set[tuple[int, ...]] = set()
        self._nodes = self._work = 0

    def steps(self, slack: int) -> Steps:
        """A "yes" lists the bundles group by group."""
        goods = (1 << len(self._weights)) - 1
        chosen = None if slack < 0 else (yield from self._search(goods, (1 << len(self._candidates)) - 1, slack))
        size = {"bundles": len(self._candidates), "nodes": self._nodes}
        if chosen is None:
            return Answer(False, size=size, rounds=1)
        return Answer(True, [members(c.goods) for c in sorted(chosen, key=lambda c: c.group)], size=size, rounds=1)

    def _search(self, free: int, alive: int, slack: int) -> Generator[int, None, list[Candidate] | None]:
        counts, holding, weights = self._counts, self._holding, self._weights
        if not any(counts):
            return []
        state = (free, *counts)
        if state in self._failed:
            return None
        alive &= (1 << bisect_right(self._wastes, slack)) - 1
        self._nodes += 1
        self._work += 3 + (free.bit_count() * (2000 + alive.bit_length()) >> 13)
        if self._work > 1000:
            ticks, self._work = divmod(self._work, 1000)
            yield ticks
        if any((alive & offered).bit_count() < count for offered, count in zip(self._offered, counts)):
            return None
        pivot, fewest = 0, len(self._candidates) + 2
        for good in members(free):
            options = (alive & holding[good]).bit_count()
            if not options:
                free ^= 1 << good
                slack -= weights[good]
                if slack < 0:
                    return None
            elif (options := options + (weights[good] <= slack)) < fewest:
                pivot, fewest = good, options
        for index in members(alive & holding[pivot]):
            candidate = self._candidates[index]
            if candidate.waste > slack:
                break
            clashing = 0 if counts[candidate.group] > 1 else self._offered[candidate.group]
            for good in members(candidate.goods):
                clashing |= holding[good]
            counts[candidate.group] -= 1
            chosen = yield from self._search(free ^ candidate.goods, alive & ~clashing, slack - candidate.waste)
            counts[candidate.group] += 1
            if chosen is not None:
                return [*chosen, candidate]
        if weights[pivot] <= slack:
            chosen = yield from self._search(free ^ 1 << pivot, alive & ~holding[pivot], slack - weights[pivot])
            if chosen is not None:
                return chosen
        if len(self._failed) < _MOST_REMEMBERED:
            self._failed.add(state)
        return None
