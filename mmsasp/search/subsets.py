"""Subset sums over a few chunks of goods, on integers of any size and sign. A subset is a bit mask."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from random import Random


def all_sums(values: Sequence[int]) -> list[int]:
    """The sum of each subset, at the index that is its mask."""
    sums = [0]
    for value in values:
        sums += [total + value for total in sums]
    return sums


def nearest(values: Sequence[int], target: int, rng: Random) -> tuple[int, int]:
    """The subset whose sum is nearest to `target` (by meeting in the middle), and a random one that is near."""
    half = len(values) // 2
    lows, highs = all_sums(values[:half]), all_sums(values[half:])
    ranked = sorted(highs)
    last = len(ranked) - 1
    misses = []
    for low in lows:
        want = target - low
        place = bisect_left(ranked, want, 0, last)
        above = ranked[place] - want
        below = ranked[place - 1] - want
        misses.append(below if abs(below) < abs(above) else above)
    errors = list(map(abs, misses))
    draw, count = rng.random, len(lows)
    best, near = errors.index(min(errors)), min(int(draw() * count), int(draw() * count), key=errors.__getitem__)
    first, second = (low | highs.index(target - lows[low] + misses[low]) << half for low in (best, near))
    return first, second


def trade_offs(gains: Sequence[tuple[int, int]], most: int = 64) -> list[tuple[int, int, int]]:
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
        front = front[:: 1 + len(front) // (2 * most)]
    return front
