"""What a user can ask of an allocation: notions that must hold, and an objective."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from mmsasp.core.demands import ENVY_NOTIONS
from mmsasp.core.errors import InputError, quote, require_choice
from mmsasp.core.exact import ceil_div
from mmsasp.core.query import Weights, value_range

NOTIONS = ("mms", "prop", *ENVY_NOTIONS, "pareto", "any")
"""Every allocation meets the last."""
OBJECTIVES = ("leximin", "nash", "welfare")


def notions_of(require: str | Iterable[str]) -> tuple[str, ...]:
    """The notions in a list, or in a text such as "mms,ef1"."""
    if not isinstance(require, Iterable):
        raise InputError(f"require must name notions, as in 'mms,ef1', not {quote(require)}")
    words = require.split(",") if isinstance(require, str) else require
    notions = [word.strip() if isinstance(word, str) else word for word in words] or ["any"]
    for notion in notions:
        require_choice("notion", notion, NOTIONS)
    return tuple(dict.fromkeys(notions))


def envy_notions(notions: Iterable[str]) -> tuple[str, ...]:
    return tuple(notion for notion in notions if notion in ENVY_NOTIONS)


def described(notions: Collection[str]) -> str:
    if set(notions) <= {"mms"}:
        return "maximin share allocation"
    names = ", ".join(notion for notion in notions if notion != "any")
    return f"allocation with {' and '.join(names.rsplit(', ', 1))}" if names else "allocation"


def with_article(words: str) -> str:
    return f"{'an' if words.startswith('a') else 'a'} {words}"


def floors(notions: Collection[str], weights: Sequence[Weights], agents: int, shares: Sequence[int]) -> list[int]:
    """The least that each type must get under these notions. `shares` is read only if mms is among them."""
    needs = list(shares) if "mms" in notions else [value_range(row)[0] for row in weights]
    if "prop" in notions:
        needs = [max(need, ceil_div(sum(row), agents)) for need, row in zip(needs, weights)]
    return needs


@dataclass(frozen=True)
class Wanted:
    """Of the allocations that meet all `notions`, one that is best by the `objective`, if there is one."""

    notions: tuple[str, ...] = ("mms",)
    objective: str | None = None

    @classmethod
    def of(cls, require: str | Iterable[str], maximize: str | None = None) -> Wanted:
        if maximize is not None:
            require_choice("objective", maximize, OBJECTIVES)
        return cls(notions_of(require), maximize)


JUST_MMS = Wanted()
