"""Finds a good that lies in few bundles. Heavy goods among other heavy ones do, and those force the waste.

Rule "pivot's bundles": a bundle that holds the pivot has a connected part that holds it too, meets the threshold and
leaves room for the others. Such a part stays one in any smaller set of free goods, and under any smaller slack that it
fits. So a list that was made higher up in a search only needs filtering.

That holds within a component too. It is never asked for so few bundles that the other components could not hold the
rest, so its slack is no larger, and a bundle that leaves room there left room higher up.
"""

from __future__ import annotations

from random import Random
from typing import NamedTuple

from mmsasp.core import tuning
from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.verdict import GaveUp
from mmsasp.structure.bundle_filters import Filters
from mmsasp.structure.bundle_listing import Growth
from mmsasp.structure.masks import MaskGraph, members
from mmsasp.structure.set_arrays import Array, Listed, masks_of, sets_of

DIVE_SAMPLE = 4000  # growing sets
PIVOTS_TRIED = 8  # the heaviest goods, whose bundles may be listed
PIVOT_SAMPLE = 200  # sets per level, behind the estimate of such a list
WORK_PER_OPTION = 3 * tuning.MILLISECOND  # a better pivot may cost so much for each bundle of the best so far
FILTERED_OPTIONS = 60  # from so many, the waste of a pivot's bundles is found in arrays


class Known(NamedTuple):
    """What a search knows about the bundles of some goods."""

    lists: dict[int, Listed]
    costs: dict[int, tuple[float, int]]
    """The estimated work to list a good's bundles, and the goods near it that were then free."""

    def fewest(self) -> float:
        return min((len(listed.values) for listed in self.lists.values()), default=float("inf"))


class Pivots:
    def __init__(self, graph: MaskGraph, threshold: int, meter: Meter) -> None:
        self._graph, self._threshold, self._meter = graph, threshold, meter
        self._filters = Filters(graph, meter, threshold)
        self._vicinity = [self._around(near | 1 << good) for good, near in enumerate(graph.near)]

    def narrowed(self, known: Known | None, free: int, slack: int) -> Known:
        """What is still of use within `free`."""
        kept = Known({}, {})
        if known is None:
            return kept
        taken = masks_of([self._graph.everything ^ free], len(self._graph.weights))
        for good, listed in known.lists.items():
            if free >> good & 1:
                untouched = ~(listed.masks & taken).any(axis=0)
                kept.lists[good] = listed.pick(untouched & (listed.values <= self._threshold + slack))
                self._meter.add(12 + len(untouched) // 100)
        for good, (work, vicinity) in known.costs.items():
            if not vicinity & ~free:
                kept.costs[good] = work, vicinity
        return kept

    def extend(self, known: Known, free: int, count: int, slack: int, effort: int) -> Pausing[None]:
        """List the bundles of further heavy goods, the cheapest first, while that may pay and is within `effort`."""
        if known.fewest() <= tuning.FEW_OPTIONS:
            return
        growth = self._growth(slack)
        goods = [good for good in members(free) if good not in known.lists][: max(count, PIVOTS_TRIED)]
        for good in goods:
            if good not in known.costs:
                work, listed = growth.estimate(growth.start([good], free), PIVOT_SAMPLE, self._meter)
                known.costs[good] = work + listed, self._vicinity[good] & free
                yield
        for good in sorted(goods, key=known.costs.__getitem__):
            if known.costs[good][0] > min(effort, WORK_PER_OPTION * known.fewest()):
                return
            found = yield from growth.run(growth.start([good], free), tuning.MOST_OPTIONS, self._meter)
            if not isinstance(found, GaveUp):
                found, _ = yield from self._leaving_room(found, free, slack)
                known.lists[good] = yield from self._filters.minimal(found, self._threshold, good)

    def cheapest(self, free: int, slack: int) -> int:
        """The heavy good whose bundles take the least work to grow."""
        growth = self._growth(slack)

        def cost(good: int) -> float:
            return sum(growth.estimate(growth.start([good], free), PIVOT_SAMPLE, self._meter))

        return min(members(free)[:PIVOTS_TRIED], key=cost)

    def options(self, known: Known, free: int, slack: int, blur: int, rng: Random) -> Pausing[list[int]]:
        """The bundles of the good that has the fewest, by the value that they lose, plus up to `blur` at random."""
        listed = min(known.lists.values(), key=lambda listed: len(listed.values))
        if len(listed.values) > FILTERED_OPTIONS:
            listed, lost = yield from self._leaving_room(listed, free, slack)
            losses = (listed.values - self._threshold + lost).tolist()
        else:
            losses = [self._graph.loss(free, bundle, self._threshold) for bundle in sets_of(listed.masks)]
            self._meter.add(len(losses) * free.bit_count() // 3)
        ranks = [loss + (blur * rng.getrandbits(10) >> 10) for loss in losses]
        return [bundle for _, bundle in sorted(zip(ranks, sets_of(listed.masks)))]

    def some_bundles(self, free: int, slack: int, rng: Random) -> Pausing[list[int]]:
        """A few bundles of the heaviest good, the smallest first. They grow so as never to cut anything off."""

        def cuts_nothing_off(listed: Listed) -> Pausing[Array]:
            any_waste = 0 * listed.values + self._threshold
            _, lost = yield from self._filters.stranded(listed, self._threshold, any_waste, free)
            return lost <= slack

        growth = self._growth(slack)
        start = growth.start(members(free)[:1], free)
        found = yield from growth.sample(start, DIVE_SAMPLE, cuts_nothing_off, rng, self._meter)
        found, _ = yield from self._leaving_room(found, free, slack)
        return sorted(sets_of(found.masks), key=int.bit_count)

    def _growth(self, slack: int) -> Growth:
        return Growth(self._graph, self._threshold, self._threshold + slack, minimal=True)

    def _leaving_room(self, listed: Listed, free: int, slack: int) -> Pausing[tuple[Listed, Array]]:
        """The bundles whose rest has room for the others, and the value that each cuts off from all of those."""
        slack_left = self._threshold + slack - listed.values
        stranded, lost = yield from self._filters.stranded(listed, self._threshold, slack_left, free)
        roomy = stranded <= slack_left
        return listed.pick(roomy), lost[roomy]

    def _around(self, goods: int) -> int:
        for good in members(goods):
            goods |= self._graph.near[good]
        return goods
