"""Rolls an open region of three bundles' worth across a partition until it splits exactly.

An attempt at three bundles that fails still lists many single bundles that fit. One of them is settled, a settled
neighbour is opened in its place, and the next attempt has a new region at no further cost.
"""

from __future__ import annotations

from mmsasp.core import tuning
from mmsasp.core.meter import Pausing
from mmsasp.core.query import Weights
from mmsasp.core.tuning import MILLISECOND
from mmsasp.core.verdict import Found, GaveUp
from mmsasp.native.heuristics.partition import Layout
from mmsasp.structure.connected_cuts import Budget, split_by_cuts
from mmsasp.structure.split_diagram import TOO_LARGE

THREE_WAY_DIAGRAM_WORK = 12 * MILLISECOND
THREE_WAY_CUTS = 400

_NOT_FOUND = GaveUp("found nothing")


def roll(
    layout: Layout, weights: Weights, region: set[int], settled: list[set[int]], bar: int, effort: int
) -> Pausing[Found[list[set[int]]] | GaveUp]:
    """Bundles that each reach `bar`, in place of `settled` and of three for `region`, within `effort` of work.

    It gives up with TOO_LARGE if not even the first region is thin enough.
    """
    rng, stop = layout.rng, layout.meter.work + effort
    if not (near := layout.near) or len(region) > tuning.SEARCH_DIAGRAM_GOODS:
        return TOO_LARGE
    budget = Budget(min(2 * effort, THREE_WAY_DIAGRAM_WORK), THREE_WAY_CUTS, tuning.SEARCH_DIAGRAM_SUMS)
    last: tuple[set[int], list[set[int]], list[set[int]]] | None = None
    while True:
        cuts: list[set[int]] = []
        verdict = yield from split_by_cuts(near, weights, region, 3, bar, budget, rng, layout.meter, cuts)
        if isinstance(verdict, Found):
            return Found(settled + verdict.witness)
        if verdict is TOO_LARGE and last is None and not cuts:
            return TOO_LARGE
        if cuts:
            last = region, settled, cuts
        if last is None or layout.meter.work > stop:
            return _NOT_FOUND
        region, settled, cuts = last
        cut = min(rng.choices(cuts, k=3), key=lambda side: sum(map(weights.__getitem__, side)))
        around = set().union(*map(near.__getitem__, region - cut))
        touching = [bundle for bundle in settled for _ in around & bundle]
        layout.meter.add(20 + len(region) + len(settled))
        if touching:
            opened = rng.choice(touching)
            region, settled = region - cut | opened, [cut, *(bundle for bundle in settled if bundle is not opened)]
        elif len(cuts) < 3 or not settled:
            return _NOT_FOUND
