"""A partition under local search, and the two ways to redraw the border between a pair of its bundles."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from random import Random

from mmsasp.core.graph import Bundles, Graph
from mmsasp.core.meter import Meter
from mmsasp.native.heuristics.border_chunks import loosen
from mmsasp.structure.forests import Forest, spanning_forest

Split = tuple[set[int], set[int]]


class Layout:
    """Connected bundles that change two at a time."""

    def __init__(self, graph: Graph, rng: Random) -> None:
        self.graph, self.rng = graph, rng
        self.near = None if graph.adjacency is None else [frozenset(others) for others in graph.adjacency]
        self.bundles: list[set[int]] = []
        self.owner = [0] * graph.size
        self.meter = Meter()

    def reset(self, bundles: Iterable[Iterable[int]]) -> None:
        """Start from `bundles`, which leave no good over beside an allocated one."""
        self.bundles = [set(bundle) for bundle in bundles]
        for agent, bundle in enumerate(self.bundles):
            self.give(agent, bundle)

    def give(self, agent: int, bundle: set[int]) -> None:
        self.bundles[agent] = bundle
        for good in bundle:
            self.owner[good] = agent
        self.meter.add(2 + len(bundle) // 8)

    def snapshot(self) -> Bundles:
        return [list(bundle) for bundle in self.bundles]

    def neighbours(self, agent: int) -> list[int]:
        """The agents with whom this one can trade goods."""
        mine = self.bundles[agent]
        if self.near is None or not mine:
            self.meter.add(len(self.bundles) // 10)
            return [other for other in range(len(self.bundles)) if other != agent]
        self.meter.add(2 + len(mine) // 2)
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
        self.meter.add(30 + len(first) + len(second))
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
        self.meter.add(10 + 3 * len(goods))
        return spanning_forest(self.graph, goods, self.rng)

    def step(self, search: Iterator[None]) -> int:
        """Advance a search on this partition to its next pause, and return the work that it took."""
        start = self.meter.work
        next(search, None)
        return self.meter.work - start + 1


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
