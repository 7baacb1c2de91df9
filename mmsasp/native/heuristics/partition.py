"""A partition under local search: how it starts, and the two ways to redraw the border between a pair of its bundles.

One cuts an edge of a random spanning tree. The other frees the goods along the border, for a subset sum to place.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from random import Random

from mmsasp.core.graph import Bundles, Graph
from mmsasp.core.meter import Meter
from mmsasp.structure.forests import Forest, cover_cuts, packing_cuts, spanning_forest, subtrees
from mmsasp.structure.masks import Near

FIRST_PARTITION_STEPS = 40  # of bisection on a spanning forest
FIRST_PARTITION_BITS = 7  # of precision, at which it stops
CHANCE_OF_GROWING_STEM = 0.8

Split = tuple[set[int], set[int]]


def even_partition(graph: Graph, weights: Sequence[int], agents: int, chores: bool, rng: Random) -> Bundles:
    """A start for local search: a nearly best partition of a random spanning forest."""
    forest = spanning_forest(graph, range(graph.size), rng)
    sizes = [abs(weight) for weight in weights]
    low, high = (max(sizes, default=0) - 1, sum(sizes)) if chores else (0, sum(sizes) // agents + 1)
    for _ in range(FIRST_PARTITION_STEPS):
        if high - low <= 1 + (low >> FIRST_PARTITION_BITS):
            break
        middle = (low + high) // 2
        if chores:
            go_higher = len(packing_cuts(forest, sizes, middle)) > agents
        else:
            go_higher = len(cover_cuts(forest, sizes, middle)) >= agents
        low, high = (middle, high) if go_higher else (low, middle)
    tops = packing_cuts(forest, sizes, high) if chores else cover_cuts(forest, sizes, low)[:agents]
    return graph.absorb(subtrees(forest, tops) + [[]] * (agents - len(tops)))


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
            stays, other_stays, chunks = _loosen_border(self.near, first, second, self.rng)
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


def _loosen_border(
    near: Near, first: set[int], second: set[int], rng: Random
) -> tuple[set[int], set[int], list[list[int]]]:
    """Two connected stems and some chunks that each touch both. Any way to hand out the chunks is then valid."""
    border = [good for good in first if not near[good].isdisjoint(second)]
    border += [good for good in second if not near[good].isdisjoint(first)]
    border.sort(key=lambda _: rng.random())
    loose: set[int] = set()
    pinned: set[int] = set()  # each loose good keeps a neighbour on the other side in place
    for good in border:
        if good not in pinned:
            across = near[good] & (second if good in first else first)
            if across.isdisjoint(pinned):
                options = list(across - loose)
                if not options:
                    continue
                pinned.add(options[int(rng.random() * len(options))])
            loose.add(good)
    edge = loose | pinned
    (stem, chunks), (other_stem, other_chunks) = (_stem(near, side, loose, edge, rng) for side in (first, second))
    free = [chunk for chunk in chunks if not near[chunk[0]].isdisjoint(other_stem)]
    free += [chunk for chunk in other_chunks if not near[chunk[0]].isdisjoint(stem)]
    moved = {good for chunk in free for good in chunk}
    return first - moved, second - moved, free


def _stem(near: Near, side: set[int], loose: set[int], edge: set[int], rng: Random) -> tuple[set[int], list[list[int]]]:
    """Grow a stem that avoids the loose goods where it can. Each chunk is a loose good and what hangs from it."""
    firm = list(side - loose or side)
    growing = [firm[int(rng.random() * len(firm))]]
    unreached = side - {growing[0]}
    stem: set[int] = set()
    waiting: list[int] = []
    chunks = []
    while growing:
        for good in growing:
            for other in near[good] & unreached:
                unreached.remove(other)
                (waiting if other in loose else growing).append(other)
        stem.update(growing)
        growing = []
        while waiting and not growing:
            chunk = [waiting.pop()]
            hanging: set[int] = set()
            for good in chunk:
                more = near[good] & unreached
                if more := more - hanging:
                    if not edge.isdisjoint(more) and rng.random() < CHANCE_OF_GROWING_STEM:
                        growing = chunk[:1]  # more of the border lies behind this good, so the stem takes it
                        break
                    hanging |= more
                    chunk += more
            else:
                unreached -= hanging
                chunks.append(chunk)
    return stem, chunks
