"""A partition under local search, and the two ways to redraw the border between a pair of its bundles."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from random import Random
from typing import TypeVar

from mmsasp.graph import Bundles, Graph
from mmsasp.search.border import loosen
from mmsasp.search.forests import Forest, spanning_forest

Split = tuple[set[int], set[int]]
_Found = TypeVar("_Found")


class Layout:
    """Connected bundles that change two at a time. `work` counts effort, in about microseconds."""

    def __init__(self, graph: Graph, rng: Random) -> None:
        self.graph, self.rng = graph, rng
        self.near = None if graph.adjacency is None else [frozenset(others) for others in graph.adjacency]
        self.bundles: list[set[int]] = []
        self.owner = [0] * graph.size
        self.work = self._reported = 0

    def reset(self, bundles: Iterable[Iterable[int]]) -> None:
        """Start from `bundles`, which leave no good over beside an allocated one."""
        self.bundles = [set(bundle) for bundle in bundles]
        for agent, bundle in enumerate(self.bundles):
            self.give(agent, bundle)

    def give(self, agent: int, bundle: set[int]) -> None:
        self.bundles[agent] = bundle
        for good in bundle:
            self.owner[good] = agent
        self.work += 2 + len(bundle) // 8

    def snapshot(self) -> Bundles:
        return [list(bundle) for bundle in self.bundles]

    def neighbours(self, agent: int) -> list[int]:
        """The agents with whom this one can trade goods."""
        mine = self.bundles[agent]
        if self.near is None or not mine:
            self.work += len(self.bundles) // 10
            return [other for other in range(len(self.bundles)) if other != agent]
        self.work += 2 + len(mine) // 2
        around = set().union(*map(self.near.__getitem__, mine)) - mine
        return list({self.owner[good] for good in around})

    def hang_together(self, team: list[int]) -> bool:
        """Whether the bundles of a team are connected to each other."""
        reached = team[:1]
        for agent in reached:
            if len(reached) == len(team):
                return True
            reached += [other for other in self.neighbours(agent) if other in team and other not in reached]
        return False

    def loosen(self, split: Split) -> tuple[set[int], set[int], list[list[int]]]:
        """What stays on each side, and the chunks that may go to either, in random order."""
        first, second = split
        self.work += 30 + len(first) + len(second)
        if self.near is None:
            stays, other_stays, chunks = set[int](), set[int](), [[good] for good in first | second]
        elif first and second:
            stays, other_stays, chunks = loosen(self.near, first, second, self.rng)
        else:
            return first, second, []
        chunks.sort(key=lambda _: self.rng.random())
        return stays, other_stays, chunks

    def tree(self, goods: set[int]) -> Forest:
        """A random spanning tree of two merged bundles. Cutting any one of its edges splits them anew."""
        self.work += 10 + 3 * len(goods)
        return spanning_forest(self.graph, goods, self.rng)

    def spend(self, search: Generator[int, None, _Found]) -> Generator[int, None, _Found]:
        """Run a search that yields its work, and yield ticks instead."""
        try:
            while True:
                self.work += next(search)
                yield from self.ticks()
        except StopIteration as finished:
            found: _Found = finished.value
            return found

    def ticks(self) -> Iterator[int]:
        """Yield the work done since the last time, once it amounts to a tick."""
        if ticks := (self.work - self._reported) // 1000:
            self._reported = self.work
            yield ticks


def subtree_values(tree: Forest, weights: tuple[int, ...]) -> dict[int, int]:
    """What each good and everything below it is worth."""
    below = {good: weights[good] for good, _ in tree}
    for good, parent in tree[:-1]:
        below[parent] += below[good]
    return below


def hand_out(stays: set[int], other_stays: set[int], chunks: list[list[int]], mask: int) -> Split:
    """The split in which the first side takes the chunks in `mask`."""
    split = set(stays), set(other_stays)
    for index, chunk in enumerate(chunks):
        split[~mask >> index & 1].update(chunk)
    return split
