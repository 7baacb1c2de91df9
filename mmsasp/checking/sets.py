"""Sets of goods as bit masks, for the proofs by cases."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mmsasp.checking.proof import require
from mmsasp.core.graph import Graph

MOST_GOODS = 2000


def goods_of(mask: int) -> Iterator[int]:
    while mask:
        good = mask.bit_length() - 1
        yield good
        mask ^= 1 << good


class Sets:
    def __init__(self, graph: Graph) -> None:
        require(graph.size <= MOST_GOODS, "there are too many goods for a proof by cases")
        self.size, self.everything = graph.size, (1 << graph.size) - 1
        self.complete = graph.complete
        self.near = [sum(1 << other for other in graph.neighbours(good)) for good in range(graph.size)]

    def components(self, goods: int, values: Sequence[int]) -> Iterator[tuple[int, int]]:
        """Each component of the subgraph on `goods`, with its value."""
        while goods:
            component = fresh = goods & -goods
            value = 0
            while fresh:
                good = fresh.bit_length() - 1
                value += values[good]
                more = self.near[good] & goods & ~component
                component |= more
                fresh ^= more | 1 << good
            yield component, value
            goods ^= component
