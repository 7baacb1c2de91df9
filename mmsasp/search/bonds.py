"""Two or three bundles on a thin graph, however large the bundles and their values are.

A *bond* is a bundle whose complement is connected too. Of any two or more bundles that cover a connected graph, at
least two are bonds. A decision diagram lists the bonds whose value the slack allows. Two bundles then need one bond,
and three need two that are disjoint and leave a connected rest.
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from random import Random
from typing import NamedTuple

from mmsasp.search import diagram
from mmsasp.search.border import Near
from mmsasp.search.masks import MaskGraph, induced, members, transpose
from mmsasp.search.meeting import Meeting

_MOST_STORED = 4_000_000
_Search = Generator[int, None, list[set[int]] | None]
"""Yields work, in about microseconds, and returns the bundles."""


class Effort(NamedTuple):
    """The most work for the diagram, and the most bonds. With `sums` per node, "none" is no longer a proof."""

    diagram: int
    bonds: int
    sums: int | None = None


class TooLarge(Exception):
    """The effort did not suffice, so nothing is proved."""


def split_by_bonds(
    near: Near,
    weights: Sequence[int],
    goods: set[int],
    count: int,
    threshold: int,
    effort: Effort,
    rng: Random,
    seen: list[set[int]] | None = None,
) -> _Search:
    """`count` (2 or 3) bundles that cover the connected set `goods`, or None if there are none. For goods only.

    The bonds that were tried are added to `seen`.
    """
    slack = sum(weights[good] for good in goods) - count * threshold
    built = diagram.build(near, goods, weights, threshold, rng, effort.diagram, 1 + len(goods) // 24)
    yield built.work
    if built.layers is None:
        raise TooLarge
    meeting = Meeting(built.parts, built.layers, weights, effort.sums)
    while meeting.advance():
        yield meeting.take_work()
        if meeting.stored > _MOST_STORED:
            raise TooLarge
    pairs = _Pairs(near, weights, goods, threshold, slack)
    for side in meeting.within(threshold, threshold + slack):
        yield meeting.take_work()
        if side is None:
            continue
        if count == 2:
            return [side, goods - side]
        pairs.add(side)
        if seen is not None:
            seen.append(side)
        if len(pairs.bonds) in (40, 400, 4000, effort.bonds):  # where bonds abound, a few of them hold a pair
            if found := (yield from pairs.search()):
                return found
            if len(pairs.bonds) == effort.bonds:
                raise TooLarge
    return (yield from pairs.search())


class _Pairs:
    """Bonds with their waste, as masks over `goods` alone."""

    def __init__(self, near: Near, weights: Sequence[int], goods: set[int], threshold: int, slack: int) -> None:
        self._goods, self._weights, self._threshold, self._slack = list(goods), weights, threshold, slack
        self._number = {good: index for index, good in enumerate(self._goods)}
        self._graph = MaskGraph(induced(near, self._goods), [0] * len(goods))
        self.bonds: list[tuple[int, int]] = []

    def add(self, side: set[int]) -> None:
        waste = sum(map(self._weights.__getitem__, side)) - self._threshold
        self.bonds.append((waste, sum(1 << self._number[good] for good in side)))

    def search(self) -> _Search:
        """Two disjoint bonds that leave enough for a third bundle, and leave it connected."""
        bonds, graph = sorted(self.bonds), self._graph
        holding, affordable = transpose([bond for _, bond in bonds], len(self._goods)), len(bonds)
        for index, (waste, bond) in enumerate(bonds):
            while affordable and waste + bonds[affordable - 1][0] > self._slack:
                affordable -= 1
            if affordable <= index:
                break
            clashing = (1 << index) - 1
            for good in members(bond):
                clashing |= holding[good]
            partners = members((1 << affordable) - 1 & ~clashing)
            for _, other in map(bonds.__getitem__, partners):
                if graph.is_connected(rest := graph.everything ^ bond ^ other):
                    return [{self._goods[good] for good in members(mask)} for mask in (bond, other, rest)]
            yield 8 + len(bonds) // 1000 + 3 * len(partners)
        return None
