"""The names of what a user can ask of an allocation: notions that must hold, and an objective."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Sequence

from mmsasp.core import parts
from mmsasp.core.errors import InputError, quote, require_choice
from mmsasp.core.exact import ceil_div
from mmsasp.core.query import Weights, value_range

NOTIONS = ("mms", *parts.NOTIONS, "pareto", "any")
"""mms and pareto take searches, and every allocation meets the last. The others are constraints."""
OBJECTIVES = ("leximin", "nash", "welfare")
JUST_MMS = ("mms",)

Require = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]


def notions_of(require: Require) -> tuple[str, ...]:
    """The notions in a list, or in a text such as "mms,local-ef.lp". Those outside NOTIONS are the paths of files."""
    is_list = isinstance(require, Iterable) and not isinstance(require, str | bytes)
    notions: list[str] = []
    for item in require if is_list else [require]:  # type: ignore[union-attr]
        if isinstance(item, os.PathLike):
            notions.append(os.fspath(item) if is_file(os.fspath(item)) else os.path.join(os.curdir, item))
        elif not isinstance(item, str):
            raise InputError(f"require must name notions, as in 'mms,ef1', not {quote(item)}")
        else:
            notions += [item] if "," in item and os.path.isfile(item) else map(str.strip, item.split(","))
    for notion in notions:
        if not is_file(notion):
            require_choice("notion", notion, NOTIONS)
    return tuple(dict.fromkeys(notions or ["any"]))


def is_file(notion: str) -> bool:
    return "." in notion or os.sep in notion


def described(notions: Collection[str]) -> str:
    if set(notions) <= {"mms"}:
        return "maximin share allocation"
    *names, last = [notion for notion in notions if notion != "any"] or [""]
    return f"allocation with {', '.join(names)}{' and ' * bool(names)}{last}" if last else "allocation"


def with_article(words: str) -> str:
    return f"{'an' if words.startswith('a') else 'a'} {words}"


def floors(notions: Collection[str], weights: Sequence[Weights], agents: int, shares: Sequence[int]) -> list[int]:
    """The least that each type must get under these notions. `shares` is read only if mms is among them."""
    thresholds = list(shares) if "mms" in notions else [value_range(row)[0] for row in weights]
    if "prop" in notions:
        thresholds = [max(threshold, ceil_div(sum(row), agents)) for threshold, row in zip(thresholds, weights)]
    return thresholds
