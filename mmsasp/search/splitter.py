"""Three ways to split the goods of two adjacent bundles anew, so that the first side is worth about a goal."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from itertools import chain

from mmsasp.query import Weights
from mmsasp.search import diagram
from mmsasp.search.forests import subtrees
from mmsasp.search.layout import Layout, Split, hand_out, subtree_values
from mmsasp.search.meeting import Meeting
from mmsasp.search.subsets import nearest

_MOST_IN_DIAGRAM = 100
_MOST_SUMS = 256
_MOST_DIAGRAM_WORK = 40_000


class Splitter:
    """`rough` is quick, a walk suits bundles of any size, and a diagram tries every split of small ones."""

    def __init__(self, layout: Layout, weights: Weights, agents: int) -> None:
        self.stride = 50 + 2 * len(weights) // agents
        """About the work of one step of a walk."""
        self._layout, self._weights, self._rng = layout, weights, layout.rng
        typical = sum(map(abs, weights)) // max(1, len(weights))
        self._most_chunks = min(typical.bit_length() + 6, 24)

    def value(self, goods: Iterable[int]) -> int:
        return sum(map(self._weights.__getitem__, goods))

    def rough(self, split: Split, goal: int) -> Split:
        """A split that owes nothing to the old one: at an edge of a random spanning tree."""
        layout, goods = self._layout, split[0] | split[1]
        if not goods:
            return split
        tree = layout.tree(goods)
        below, total = subtree_values(tree, self._weights), self.value(goods)
        top = min(below, key=lambda good: min(abs(below[good] - goal), abs(total - below[good] - goal)))
        side = set(subtrees(tree, [top])[0])
        return (
            (side, goods - side) if abs(below[top] - goal) <= abs(total - below[top] - goal) else (goods - side, side)
        )

    def splits(self, split: Split, goal: int, window: range, effort: int) -> Generator[int, None, Iterator[Split]]:
        """At least one split, the nearest to the goal first, by the way that `effort` affords."""
        if effort > 4 * self.stride and self._rng.random() < 0.95:
            splits = self._exhaust(split, goal, min(4 * effort, _MOST_DIAGRAM_WORK))
            first = next(splits, None)
            yield from self._layout.ticks()
            if first:
                return chain([first], splits)
        if not all(split) or self._rng.random() < 0.3:
            split = self.rough(split, goal)
        return iter([(yield from self.walk(split, goal, window, 2 + min(effort // self.stride, 100)))])

    def walk(self, split: Split, goal: int, window: range, steps: int) -> Generator[int, None, Split]:
        """The best split on a random walk, which ends early in `window`.

        Each step frees the goods along the border and places them by subset sum.
        """
        layout, best, least = self._layout, split, None
        while steps > 0:
            stays, other_stays, chunks = layout.loosen(split)
            worths, base = list(map(self.value, chunks)), self.value(stays)
            while len(chunks) > self._most_chunks:  # too many to enumerate: place the rest so as to centre the goal
                chunk, worth = chunks.pop(), worths.pop()
                if (2 * (goal - base) > sum(worths) + worth) == (worth > 0):
                    stays.update(chunk)
                    base += worth
                else:
                    other_stays.update(chunk)
            mask, detour = nearest(worths, goal - base, self._rng)
            layout.work += 1 << (len(chunks) + 1) // 2
            value = base + sum(worth for index, worth in enumerate(worths) if mask >> index & 1)
            far = mask in (0, (1 << len(chunks)) - 1)  # the whole border is not enough, so head straight on
            steps -= 1
            if least is None or abs(value - goal) < least:
                best, least = hand_out(stays, other_stays, chunks, mask), abs(value - goal)
                steps += far
                if value in window:
                    break
            split = hand_out(stays, other_stays, chunks, mask if far else detour)
            yield from layout.ticks()
        return best

    def _exhaust(self, split: Split, goal: int, budget: int) -> Iterator[Split]:
        """Splits by their distance from the goal; none if finding them would take more than `budget` work."""
        layout, goods = self._layout, split[0] | split[1]
        if not layout.near or not 1 < len(goods) <= _MOST_IN_DIAGRAM:
            return
        built = diagram.build(layout.near, goods, self._weights, abs(goal) // 2, self._rng, budget)
        layout.work += built.work
        if built.layers:
            meeting = Meeting(built.parts, built.layers, self._weights, _MOST_SUMS)
            while meeting.advance():
                pass
            sides = meeting.nearest(goal)
            layout.work += meeting.take_work()
            yield from ((side, goods - side) for side in sides)
