"""A small graph whose sets of goods are bit masks. Lower bits are heavier goods."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from mmsasp.core.graph import Graph

Near = Sequence[frozenset[int]]
"""The neighbours of each good."""


def members(mask: int) -> list[int]:
    """The positions of the set bits, rising."""
    found = []
    while mask:
        low = mask & -mask
        found.append(low.bit_length() - 1)
        mask ^= low
    return found


def mask_of(goods: Iterable[int]) -> int:
    return sum(1 << good for good in goods)


def transpose(masks: Sequence[int], width: int) -> list[int]:
    """For each bit, the mask of the indices at which `masks` has it."""
    text = "".join(f"{mask:0{width}b}" for mask in reversed(masks)) if width else ""
    return [int(text[width - 1 - bit :: width] or "0", 2) for bit in range(width)]


def induced(near: Near, goods: Sequence[int]) -> Graph:
    """The subgraph on `goods`, which are renumbered in their order."""
    number = {good: index for index, good in enumerate(goods)}
    return Graph(len(goods), tuple(tuple(number[other] for other in near[good] if other in number) for good in goods))


class MaskGraph:
    """`within` needs the goods to be numbered by falling weight."""

    def __init__(self, graph: Graph, weights: Sequence[int]) -> None:
        self.complete = graph.complete
        self.everything = (1 << graph.size) - 1
        self.weights = list(weights)
        self.negated = [-weight for weight in weights]
        self.near = [mask_of(graph.neighbours(good)) for good in range(graph.size)]

    @cached_property
    def near_sets(self) -> list[frozenset[int]]:
        return [frozenset(members(mask)) for mask in self.near]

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

    def is_connected(self, goods: int) -> bool:
        return not goods or next(self.pieces(goods))[0] == goods

    def loss(self, free: int, bundle: int, threshold: int) -> int:
        """What a bundle takes from the slack of `free`: its own excess, and the pieces that it leaves too small."""
        cut_off = sum(value for _, value in self.pieces(free ^ bundle) if value < threshold)
        return sum(self.weights[good] for good in members(bundle)) - threshold + cut_off
