"""The rule for text that does not say what it is: try every reading, and accept only if all that fit agree."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from mmsasp.model.errors import InputError

Found = TypeVar("Found")


@dataclass(frozen=True)
class Options:
    """What the user has said about the files, as in `load`."""

    format: str | None = None
    graph_format: str | None = None
    values: Sequence[str] = ()
    label: str | None = None
    ends: Sequence[str] = ()
    transpose: bool = False
    decimal: str | None = None
    undirected: bool = False


class Unlike(InputError):
    """The text has not even the shape of this format, so the reason is of no interest unless the user named it."""


class Ambiguous(InputError):
    """Two readings fit and differ. No third one may be taken in their place."""


def only_reading(attempts: Mapping[str, Callable[[], Found]], meaning: Callable[[Found], object]) -> Found:
    """The result of the first attempt that fits. Each key describes its reading, with the option that picks it."""
    fits: dict[str, Found] = {}
    faults: dict[str, InputError] = {}
    for reading, attempt in attempts.items():
        try:
            fits[reading] = attempt()
        except Ambiguous:
            raise
        except InputError as error:
            faults[reading] = error
    if not fits:
        raise _likely_fault(faults)
    (first, found), *others = fits.items()
    for other, rival in others:
        if meaning(rival) != meaning(found):
            raise Ambiguous(f"two readings fit and differ, so say which: {first}, or {other}")
    return found


def _likely_fault(faults: Mapping[str, InputError]) -> InputError:
    likely = {reading: error for reading, error in faults.items() if not isinstance(error, Unlike)}
    if len(set(map(str, likely.values()))) > 1:
        causes = " ".join(f"As {reading}: {error}." for reading, error in likely.items())
        return InputError(f"no reading fits. {causes.replace('?.', '?')}")
    return next(iter((likely or faults).values()))
