"""A small graph whose sets of goods are bit masks. Lower bits are weightier goods."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence

from mmsasp.graph import Graph


def members(mask: int) -> list[int]:
    """The positions of the set bits, rising."""
    found = []
    while mask:
        low = mask & -mask
        found.append(low.bit_length() - 1)
        mask ^= low
    return found


class MaskGraph:
    """`order` lists the goods by falling weight; by default they are already numbered so."""

    def __init__(self, graph: Graph, weights: Sequence[int], order: Sequence[int] | None = None) -> None:
        order = range(graph.size) if order is None else order
        bit = {good: 1 << index for index, good in enumerate(order)}
        self.complete = graph.complete
        self.everything = (1 << graph.size) - 1
        self.weights = [weights[good] for good in order]
        self.negated = [-weight for weight in self.weights]
        self.near = [sum(bit[other] for other in graph.neighbours(good)) for good in order]

    def within(self, weight: int) -> int:
        """The goods that weigh no more than `weight`."""
        heavier = bisect_left(self.negated, -weight)
        return self.everything >> heavier << heavier

    def pieces(self, goods: int) -> Iterator[tuple[int, int]]:
        """The components of the subgraph on `goods`, with their weights."""
        near, weights = self.near, self.weights
        while goods:
            before, frontier, total = goods, goods & -goods, 0
            goods ^= frontier
            while frontier:
                good = frontier.bit_length() - 1
                total += weights[good]
                fresh = near[good] & goods
                goods ^= fresh
                frontier ^= fresh | 1 << good
            yield before ^ goods, total

    def stranded(self, goods: int, threshold: int) -> int:
        """How much of `goods` is wasted just because its components are not multiples of the threshold."""
        return 0 if self.complete else sum(total % threshold for _, total in self.pieces(goods))

    def is_minimal(self, bundle: int, excess: int) -> bool:
        """Whether no good can be spared from a bundle that is worth `excess` more than it needs to be."""
        for good in members(bundle & self.within(excess)):
            rest = bundle ^ 1 << good
            if not rest or next(self.pieces(rest))[0] == rest:
                return False
        return True
