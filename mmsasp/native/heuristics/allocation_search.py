"""Local search for an allocation that meets the thresholds of agents with different values.

Pairs of agents swap bundles or redraw their border, as long as their relative shortfall does not grow.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import count
from math import inf
from random import Random

from mmsasp.core.graph import Bundles
from mmsasp.core.query import Query
from mmsasp.native.heuristics.partition import Layout, Split, hand_out, subtree_values
from mmsasp.structure.forests import subtrees

MOST_TRADED_CHUNKS = 16
MOST_TRADE_OFFS = 64
TRADES_PER_AGENT = 30  # before the first restart
MORE_TRADES_PER_AGENT = 10  # before each later one
CHANCE_OF_SHORT_AGENT = 0.6
CHANCE_OF_TREE_CUT = 0.5


class Trader:
    """Searches from each partition in `starts` in turn. `found` is None until it succeeds, and `best` the nearest."""

    def __init__(self, query: Query, starts: Sequence[Bundles], rng: Random) -> None:
        self._query, self._rng = query, rng
        self._layout = Layout(query.graph, rng)
        sizes = [sum(map(abs, weights)) + 1 for weights in query.weights]
        common = max(sizes) << 20
        self._scale = [common // sizes[kind] for kind in query.types]
        self._surplus: list[int] = []
        self.found: Bundles | None = None
        self.best, self._best_surplus = starts[0], -inf
        self._steps = self._run(starts)

    def run(self, patience: float, check: Callable[[], None]) -> Bundles | None:
        """A witness, unless `patience` of work is spent first. `check` is called often, and may raise to stop."""
        work = 0
        while self.found is None and work < patience:
            check()
            work += self.step()
        return self.found

    def step(self) -> int:
        """Search until the next pause, and return the work that it took."""
        return self._layout.step(self._steps)

    def _run(self, starts: Sequence[Bundles]) -> Iterator[None]:
        layout, rng, agents = self._layout, self._rng, range(len(self._scale))
        for attempt in count():
            start = starts[attempt % len(starts)]
            layout.reset(rng.sample(start, len(start)))
            self._surplus = [self._over(agent, layout.bundles[agent]) for agent in agents]
            for _ in range(len(agents) * (TRADES_PER_AGENT + MORE_TRADES_PER_AGENT * attempt)):
                short = [agent for agent in agents if self._surplus[agent] < 0]
                if not short:
                    self.found = self.best = layout.snapshot()
                    return
                a = rng.choice(short if rng.random() < CHANCE_OF_SHORT_AGENT else agents)
                b = rng.choice(agents)
                self._offer(a, b, (layout.bundles[b], layout.bundles[a]))
                if others := layout.neighbours(a):
                    b = rng.choice(others)
                    split = layout.bundles[a], layout.bundles[b]
                    if not all(split) or rng.random() < CHANCE_OF_TREE_CUT:
                        split = self._cut(a, b)
                    self._offer(a, b, self._refine(a, b, split))
                if layout.meter.due(20 + len(agents) // 8):
                    if min(self._surplus) > self._best_surplus:
                        self.best, self._best_surplus = layout.snapshot(), min(self._surplus)
                    yield

    def _offer(self, a: int, b: int, split: Split) -> None:
        mine, theirs = self._over(a, split[0]), self._over(b, split[1])
        if _merit(mine, theirs)[0] >= _merit(self._surplus[a], self._surplus[b])[0]:
            self._surplus[a], self._surplus[b] = mine, theirs
            self._layout.give(a, split[0])
            self._layout.give(b, split[1])

    def _cut(self, a: int, b: int) -> Split:
        """The best split at an edge of a random spanning tree."""
        query, goods = self._query, self._layout.bundles[a] | self._layout.bundles[b]
        if not goods:
            return set(), set()
        tree = self._layout.tree(goods)
        mine, theirs = (subtree_values(tree, query.weights[query.types[agent]]) for agent in (a, b))
        my_none, my_all, their_none, their_all = (self._over(x, s) for x in (a, b) for s in (set[int](), goods))
        options = []
        for good in mine:
            x, y = mine[good] * self._scale[a], theirs[good] * self._scale[b]
            options.append((_merit(my_none + x, their_all - y), good, True))
            options.append((_merit(my_all - x, their_none + y), good, False))
        _, top, below_is_mine = max(options)
        part = set(subtrees(tree, [top])[0])
        return (part, goods - part) if below_is_mine else (goods - part, part)

    def _refine(self, a: int, b: int, split: Split) -> Split:
        """The best way to hand out the chunks along the border of `split`."""
        stays, other_stays, chunks = self._layout.loosen(split)
        for chunk in chunks[MOST_TRADED_CHUNKS:]:
            (stays if chunk[0] in split[0] else other_stays).update(chunk)
        chunks, value = chunks[:MOST_TRADED_CHUNKS], self._query.value
        front = _trade_offs([(value(a, c) * self._scale[a], value(b, c) * self._scale[b]) for c in chunks])
        self._layout.meter.add(len(front) * len(chunks))
        mine, theirs = self._over(a, stays), self._over(b, other_stays)
        best = max(front, key=lambda option: _merit(mine + option[0], theirs + option[1]))
        return hand_out(stays, other_stays, chunks, best[2])

    def _over(self, agent: int, bundle: set[int]) -> int:
        """By how much `bundle` exceeds the agent's threshold, on a scale common to all types."""
        return (self._query.value(agent, bundle) - self._query.thresholds[agent]) * self._scale[agent]


def level(query: Query, bundles: Bundles) -> Fraction:
    """By what part of her threshold the worst-off agent exceeds it. It is negative if she falls short."""
    thresholds = enumerate(query.thresholds)
    return min(Fraction(query.value(agent, bundles[agent]) - t, abs(t) or 1) for agent, t in thresholds)


def _merit(mine: int, theirs: int) -> tuple[int, int]:
    """Least shortfall first, and then the most surplus, with the poorer agent counted twice."""
    return min(mine, 0) + min(theirs, 0), mine + theirs + min(mine, theirs)


def _trade_offs(gains: Sequence[tuple[int, int]]) -> list[tuple[int, int, int]]:
    """Undominated (first's value, second's value, first's subset) when two agents share out the chunks."""
    front = [(0, 0, 0)]
    for index, (mine, theirs) in enumerate(gains):
        options = [(a + mine, b, mask | 1 << index) for a, b, mask in front]
        options += [(a, b + theirs, mask) for a, b, mask in front]
        options.sort(reverse=True)
        front = options[:1]
        for option in options:
            if option[1] > front[-1][1]:
                front.append(option)
        front = front[:: 1 + len(front) // (2 * MOST_TRADE_OFFS)]
    return front
