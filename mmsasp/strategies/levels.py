"""The search for the highest level that some allocation reaches, whatever a level measures."""

from __future__ import annotations

from collections.abc import Callable


def raise_level(low: int, high: int, attempt: Callable[[int], int | None]) -> int:
    """The best level, between `low`, which is reached, and `high`.

    `attempt` returns the level of an allocation that reaches the given one, or None if it is proved that none does.
    A witness is often the best already, so every other attempt asks for just one more. The others bisect.
    """
    bisects = False
    while low < high:
        level = (low + high + 1) // 2 if bisects else low + 1
        reached = attempt(level)
        if reached is None:
            high = level - 1
        else:
            low = reached
        bisects = not bisects
    return low
