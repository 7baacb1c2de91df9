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
