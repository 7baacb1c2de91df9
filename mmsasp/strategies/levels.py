"""The search for the highest level that some allocation reaches, whatever a level measures."""

from __future__ import annotations

from collections.abc import Callable


def raise_level(low: int, high: int, attempt: Callable[[int], int | None]) -> int:
    """The best level, between `low`, which is reached, and `high`.

    `attempt` returns the level of an allocation that reaches the given one, or None if it is proved that none does.
    A witness is often the best already, so every other attempt asks for just one more. The others double the rise so
    far, or bisect if that is less.

    Rule "refuted level": an allocation that reaches a level reaches all lower ones too. So a "no" rules out that level
    and all above it, and the search may end once no level lies between the best witness and the lowest "no".
    """
    start, leaps = low, False
    while low < high:
        level = min(2 * low - start + 1, (low + high + 1) // 2) if leaps else low + 1
        reached = attempt(level)
        if reached is None:
            high = level - 1
        else:
            low = reached
        leaps = not leaps
    return low
