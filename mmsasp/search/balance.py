"""Local search for one type's best partition.

A move takes two adjacent bundles and walks through their splits: at each step it frees their border and places the
freed goods by subset sum, which tries thousands of splits at once. A sweep chains such moves to bring every bundle
to the average in turn. Where that stalls, the search starts again from a new spanning forest.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from random import Random

from mmsasp.graph import Bundles, Graph
from mmsasp.query import Weights
from mmsasp.search.forests import even_partition, subtrees
from mmsasp.search.layout import Layout, Split, hand_out, subtree_values
from mmsasp.search.subsets import nearest

import os
P = eval(os.environ.get("P", "{}"))


class Balancer:
    """`best` is the best partition so far, and `level` the value of its worst bundle."""

    def __init__(self, graph: Graph, weights: Weights, agents: int, chores: bool, rng: Random) -> None:
        self._weights, self._agents, self._chores, self._rng = weights, agents, chores, rng
        self._layout = Layout(graph, rng)
        typical = sum(map(abs, weights)) // max(1, len(weights))
        self._most_chunks = min(typical.bit_length() + 6, 24)
        self._values: list[int] = []
        self.best = even_partition(graph, weights, agents, chores, rng)
        self.level = min(map(self._value, self.best))
        self._steps = self._run()
        self.adopt(self.best)

    def step(self) -> int:
        """Search for about a millisecond, and return the ticks that it took."""
        return next(self._steps)

    def adopt(self, bundles: Bundles) -> None:
        """Go on from `bundles`, which is a partition at least as good as `best`."""
        self._load(bundles)
        self.best, self.level = bundles, min(self._values)
        self._steps = self._run()

    def _run(self) -> Iterator[int]:
        layout, rng = self._layout, self._rng
        restarts = 0
        while True:
            length = P.get("len", 4) << min(restarts % P.get("cyc", 4), restarts // 2)
            stalled, least = 0, self._shortfall()
            while stalled < P.get("pat", 6) * self._agents:
                before = self.level
                if rng.random() < P.get("sweep", 1) / self._agents and (stalled == 0 or P.get("anysweep", 1)):
                    yield from self._sweep(length)
                else:
                    yield from self._move(length)
                if min(self._values) > self.level:
                    self.best, self.level = layout.snapshot(), min(self._values)
                    yield 1
                shortfall = self._shortfall()
                stalled, least = (0, shortfall) if shortfall < least or self.level > before else (stalled + 1, least)
                layout.work += 5 + self._agents // 4
                yield from layout.ticks()
            restarts += 1
            if rng.random() < P.get("restart", 0.3):
                self._load(even_partition(layout.graph, self._weights, self._agents, self._chores, rng))
                layout.work += 8 * layout.graph.size
            else:
                self._kick()

    def _move(self, length: int) -> Iterator[int]:
        """Even out a pair, usually one with a bundle that falls short, unless that adds to the shortfall."""
        values, rng, need = self._values, self._rng, self.level + 1
        short = [agent for agent, value in enumerate(values) if value < need]
        a = rng.choice(short) if short and rng.random() < P.get("short", 0.5) else rng.randrange(self._agents)
        if not (others := self._layout.neighbours(a)):
            return
        b = max(rng.choice(others), rng.choice(others), key=lambda other: abs(values[other] - values[a]))
        total = values[a] + values[b]
        split, value = yield from self._resplit(a, b, total // 2, total % 2, length)
        if min(value, total - value, need) + min(max(value, total - value), need) >= min(values[a], need) + min(values[b], need):
            self._apply(a, b, split, value)

    def _sweep(self, length: int) -> Iterator[int]:
        """Settle the bundles one by one, each against a neighbour that is still open. Undo it if it does not help."""
        layout, values, rng = self._layout, self._values, self._rng
        before, shortfall = list(layout.bundles), self._shortfall()
        order = [rng.randrange(self._agents)]
        seen = set(order)
        for agent in order:
            fresh = [other for other in layout.neighbours(agent) if other not in seen]
            rng.shuffle(fresh)
            order += fresh
            seen.update(fresh)
            yield from layout.ticks()
        left = sum(values[agent] for agent in order)
        while len(order) > 1:
            goal, spare = divmod(left, len(order))
            a = order.pop()
            seen.remove(a)
            if others := [other for other in layout.neighbours(a) if other in seen]:
                b = (min if values[a] > goal else max)(others, key=values.__getitem__)
                self._apply(a, b, *(yield from self._resplit(a, b, goal, min(spare, 1), length)))
            left -= values[a]
        if self._shortfall() > shortfall:
            self._load(before)

    def _kick(self) -> None:
        """Redraw a few borders at random, whatever it costs."""
        for _ in range(P.get("kick", 2)):
            a = self._rng.randrange(self._agents)
            if others := self._layout.neighbours(a):
                b = self._rng.choice(others)
                split = self._cut(a, b, (self._values[a] + self._values[b]) * self._rng.randrange(30, 70) // 100)
                self._apply(a, b, split, self._value(split[0]))

    def _resplit(self, a: int, b: int, goal: int, spare: int, length: int) -> Generator[int, None, tuple[Split, int]]:
        """The split that brings a's bundle nearest to `goal` in a walk of about `length` steps, and her value."""
        layout, rng = self._layout, self._rng
        split = layout.bundles[a], layout.bundles[b]
        if not all(split) or rng.random() < P.get("fresh", 0.2):
            split = self._cut(a, b, goal)
        best, best_value = split, self._value(split[0])
        first = True
        while length > 0:
            length -= 1
            stays, other_stays, chunks = layout.loosen(split)
            worths = [self._value(chunk) for chunk in chunks]
            base = self._value(stays)
            while len(chunks) > self._most_chunks:  # too many to enumerate: place the rest so as to centre the goal
                chunk, worth = chunks.pop(), worths.pop()
                if (2 * (goal - base) > sum(worths) + worth) == (worth > 0):
                    stays.update(chunk)
                    base += worth
                else:
                    other_stays.update(chunk)
            mask, detour = nearest(worths, goal - base, rng)
            layout.work += 1 << (len(chunks) + 1) // 2
            value = base + sum(worth for index, worth in enumerate(worths) if mask >> index & 1)
            if first or abs(value - goal) < abs(best_value - goal):
                if 4 * abs(value - goal) < 3 * abs(best_value - goal) or mask in (0, (1 << len(chunks)) - 1) and value != best_value:
                    length += 1
                best, best_value, first = hand_out(stays, other_stays, chunks, mask), value, False
                if 0 <= value - goal <= spare:
                    break
            split = hand_out(stays, other_stays, chunks, mask if mask in (0, (1 << len(chunks)) - 1) else detour)
            yield from layout.ticks()
        return best, best_value

    def _cut(self, a: int, b: int, goal: int) -> Split:
        """A split at the edge of a random spanning tree that leaves the first side nearest to `goal`."""
        goods = self._layout.bundles[a] | self._layout.bundles[b]
        if not goods:
            return set(), set()
        tree, total = self._layout.tree(goods), self._values[a] + self._values[b]
        below = subtree_values(tree, self._weights)
        top = min(below, key=lambda good: min(abs(below[good] - goal), abs(total - below[good] - goal)))
        part = set(subtrees(tree, [top])[0])
        return (part, goods - part) if abs(below[top] - goal) <= abs(total - below[top] - goal) else (goods - part, part)

    def _apply(self, a: int, b: int, split: Split, value: int) -> None:
        self._values[a], self._values[b] = value, self._values[a] + self._values[b] - value
        self._layout.give(a, split[0])
        self._layout.give(b, split[1])

    def _load(self, bundles: Bundles | list[set[int]]) -> None:
        self._layout.reset(bundles)
        self._values[:] = map(self._value, bundles)

    def _shortfall(self) -> int:
        return sum(self.level + 1 - value for value in self._values if value <= self.level)

    def _value(self, goods: list[int] | set[int]) -> int:
        return sum(map(self._weights.__getitem__, goods))
