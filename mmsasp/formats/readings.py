"""What the user has said about the files, and the choice among the readings of a text that does not say what it is."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeVar

from mmsasp.core.errors import InputError


class _Noted(Protocol):
    notes: list[str]


Found = TypeVar("Found", bound=_Noted)


@dataclass(frozen=True)
class Options:
    """As in `load`. `label_is_used` says that the table has a column `label`, so that the graph need not have it."""

    format: str | None = None
    graph_format: str | None = None
    values: Sequence[str] = ()
    label: str | None = None
    ends: Sequence[str] = ()
    transpose: bool = False
    decimal: str | None = None
    undirected: bool = False
    label_is_used: bool = False


class Unlike(InputError):
    """The text has not even the shape of this format, so the reason is of no interest unless the user named it."""


class Ambiguous(InputError):
    """Nobody could tell which of two readings is meant. No third one may be taken in their place."""


def fitting(attempts: Mapping[str, Callable[[], Found]]) -> dict[str, Found]:
    """The results of the attempts that fit, at least one. Each key describes a reading, with the option for it."""
    fits: dict[str, Found] = {}
    faults: dict[str, InputError] = {}
    for reading, attempt in attempts.items():
        try:
            fits[reading] = attempt()
        except Ambiguous:
            raise
        except InputError as error:
            faults[reading] = error
    if fits:
        return fits
    likely = {reading: error for reading, error in faults.items() if not isinstance(error, Unlike)}
    if len(set(map(str, likely.values()))) > 1:
        causes = " ".join(f"As {reading}: {error}." for reading, error in likely.items())
        raise InputError(f"no reading fits. {causes.replace('?.', '?')}")
    raise next(iter((likely or faults).values()))


def first_reading(fits: Mapping[str, Found], meaning: Callable[[Found], object]) -> Found:
    """The first, with a note for each later one that differs from it."""
    (_, found), *others = fits.items()
    found.notes += [f"it could also be read as {other}" for other, rival in others if meaning(rival) != meaning(found)]
    return found


def only_reading(fits: Mapping[str, Found], meaning: Callable[[Found], object]) -> Found:
    """For readings of which none is plainer than another, so that they must agree."""
    (first, found), *others = fits.items()
    for other, rival in others:
        if meaning(rival) != meaning(found):
            raise Ambiguous(f"two readings fit and differ, so say which: {first}, or {other}")
    return found
