"""Finds a good that lies in few bundles. Weighty goods among other weighty ones do, and those force the waste.

Rule "pivot's bundles": a bundle that holds the pivot has a connected part that holds it too, meets the threshold and
has no other good to spare. Such a part stays one in any smaller set of free goods, and under any smaller slack that
it fits. So a list that was made higher up in a search only needs filtering.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping
from itertools import islice

from mmsasp.runtime import tuning
from mmsasp.runtime.meter import Meter, Pausing
from mmsasp.structure.masks import MaskGraph, members

Options = list[tuple[int, int]]
"""The waste and the goods of each bundle, least wasteful first."""
Lists = Mapping[int, Options]
"""The options of each good for which they are known."""


def narrowed(lists: Lists, free: int, slack: int, meter: Meter) -> dict[int, Options]:
    kept, taken = {}, ~free
    for good, options in lists.items():
        if free >> good & 1:
            affordable = bisect_right(options, (slack + 1, 0))
            kept[good] = [option for option in options[:affordable] if not option[1] & taken]
            meter.add(1 + affordable // 15)
    return kept


def extend(
    lists: dict[int, Options], graph: MaskGraph, free: int, threshold: int, slack: int, effort: int, meter: Meter
) -> Pausing[None]:
    """Add the lists of the weightiest goods, in turns, while that may pay. `effort` is the most work for one."""
    unlisted = (good for good in members(free) if good not in lists)
    found: dict[int, Options] = {good: [] for good in islice(unlisted, tuning.PIVOTS_TRIED)}
    growths = {good: _grow(graph, free, good, threshold, slack, found[good]) for good in found}
    spent = 0
    while growths and spent < min([effort, *(len(options) * tuning.WORK_PER_OPTION for options in lists.values())]):
        spent += tuning.PIVOT_TURN
        for good, growth in list(growths.items()):
            if next(growth, None) is None:
                del growths[good]
                lists[good] = sorted(found[good])
            if meter.due(tuning.PIVOT_TURN):
                yield


def has_spare_good(graph: MaskGraph, bundle: int, waste: int, pivot: int) -> bool:
    light = bundle & graph.within(waste) & ~(1 << pivot)
    return any(graph.is_connected(bundle ^ 1 << good) for good in members(light))


def _grow(graph: MaskGraph, free: int, pivot: int, threshold: int, slack: int, found: Options) -> Iterator[bool]:
    """Adds to `found`, and yields after each turn. Each neighbour is taken in one branch, and ruled out in the rest."""
    near, weights, negated = graph.near, graph.weights, graph.negated
    stack, work = [(0, -threshold, 1 << pivot, free ^ 1 << pivot)], 0
    while stack:
        bundle, excess, options, unseen = stack.pop()
        too_heavy = bisect_left(negated, excess - slack)
        options = options >> too_heavy << too_heavy
        while options:
            bit = options & -options
            options ^= bit
            good = bit.bit_length() - 1
            if (waste := excess + weights[good]) >= 0:
                found.append((waste, bundle | bit))
            elif (fresh := near[good] & unseen) or options:
                stack.append((bundle | bit, waste, options | fresh, unseen ^ fresh))
        if (work := work + 1) % tuning.PIVOT_TURN == 0:
            yield True
