"""The graph of goods, numbered from 0. It is kept apart from networkx, which is slow to import."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

Bundles = list[list[int]]
"""One list of goods per agent."""


@dataclass(frozen=True)
class Graph:
    """A simple undirected graph, as `Query.graph` holds it.

    - `size`: the number of goods, which are 0 to `size - 1`.
    - `adjacency`: the neighbours of each good, in rising order. It is None for a complete graph.
    """

    size: int
    adjacency: tuple[tuple[int, ...], ...] | None

    @classmethod
    def from_edges(cls, size: int, edges: Iterable[tuple[int, int]]) -> Graph:
        """The graph with these pairs as edges. Loops and repeated edges are dropped."""
        near: list[set[int]] = [set() for _ in range(size)]
        for u, v in edges:
            if u != v:
                near[u].add(v)
                near[v].add(u)
        if all(len(others) == size - 1 for others in near):
            return cls(size, None)
        return cls(size, tuple(tuple(sorted(others)) for others in near))

    @property
    def complete(self) -> bool:
        """Whether all goods are adjacent, so that every bundle is connected."""
        return self.adjacency is None

    def neighbours(self, good: int) -> Sequence[int]:
        """The goods adjacent to `good`, in rising order. This works on a complete graph too."""
        if self.adjacency is None:
            return [other for other in range(self.size) if other != good]
        return self.adjacency[good]

    def edges(self) -> Iterator[tuple[int, int]]:
        """Each edge once, with its smaller end first."""
        return ((u, v) for u in range(self.size) for v in self.neighbours(u) if u < v)

    @cached_property
    def edge_count(self) -> int:
        """The number of edges."""
        if self.adjacency is None:
            return self.size * (self.size - 1) // 2
        return sum(map(len, self.adjacency)) // 2

    @cached_property
    def components(self) -> list[list[int]]:
        """The goods of each connected component."""
        return self.pieces(range(self.size))

    @property
    def is_forest(self) -> bool:
        """Whether the graph has no cycle."""
        return self.edge_count == self.size - len(self.components)

    def pieces(self, goods: Iterable[int]) -> list[list[int]]:
        """The connected components of the subgraph on `goods`, each in breadth-first order."""
        order = list(goods)
        if self.adjacency is None:
            return [order] if order else []
        left, found = set(order), []
        for start in order:
            if start in left:
                left.remove(start)
                piece = [start]
                for good in piece:
                    for other in self.adjacency[good]:
                        if other in left:
                            left.remove(other)
                            piece.append(other)
                found.append(piece)
        return found

    def absorb(self, bundles: Sequence[Iterable[int]]) -> Bundles:
        """Copies of the bundles, grown until no left-over good is adjacent to an allocated one."""
        owner = {good: agent for agent, bundle in enumerate(bundles) for good in bundle}
        reached = list(owner)
        for good in reached:
            if len(owner) == self.size:
                break
            for other in self.neighbours(good):
                if other not in owner:
                    owner[other] = owner[good]
                    reached.append(other)
        grown: Bundles = [[] for _ in bundles]
        for good in sorted(owner):
            grown[owner[good]].append(good)
        return grown
