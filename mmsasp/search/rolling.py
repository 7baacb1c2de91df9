"""Rolls an open region of three bundles' worth across a partition until it splits exactly.

An attempt at three bundles that fails still lists many single bundles that fit. One of them is settled, a settled
neighbour is opened in its place, and the next attempt has a new region at no further cost.
"""

from __future__ import annotations

from collections.abc import Generator

from mmsasp.query import Weights
from mmsasp.search.bonds import Effort, TooLarge, split_by_bonds
from mmsasp.search.layout import Layout

_MOST_GOODS = 100


def roll(
    layout: Layout, weights: Weights, region: set[int], settled: list[set[int]], bar: int, effort: int
) -> Generator[int, None, list[set[int]] | None]:
    """Bundles that each reach `bar`, in place of `settled` and of three for `region`; None after `effort` work.

    Raises TooLarge if not even the first region is thin enough.
    """
    rng, stop = layout.rng, layout.work + effort
    if not (near := layout.near) or len(region) > _MOST_GOODS:
        raise TooLarge
    limits = Effort(diagram=min(2 * effort, 12_000), bonds=400, sums=256)
    last: tuple[set[int], list[set[int]], list[set[int]]] | None = None
    while True:
        bonds: list[set[int]] = []
        try:
            if found := (yield from layout.spend(split_by_bonds(near, weights, region, 3, bar, limits, rng, bonds))):
                return settled + found
        except TooLarge:
            if last is None and not bonds:
                raise
        if bonds:
            last = region, settled, bonds
        if last is None or layout.work > stop:
            return None
        region, settled, bonds = last
        bond = min(rng.choices(bonds, k=3), key=lambda side: sum(map(weights.__getitem__, side)))
        around = set().union(*map(near.__getitem__, region - bond))
        touching = [bundle for bundle in settled for _ in around & bundle]
        layout.work += 20 + len(region) + len(settled)
        if touching:
            opened = rng.choice(touching)
            region, settled = region - bond | opened, [bond, *(bundle for bundle in settled if bundle is not opened)]
        elif len(bonds) < 3 or not settled:
            return None
