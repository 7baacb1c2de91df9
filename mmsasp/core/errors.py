"""The faults that mmsasp reports, and helpers for wording them."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from numbers import Integral


class InputError(ValueError):
    """Bad input or usage. The message names the place and the cause."""


class InputNote(UserWarning):
    """A file was read under an assumption that its author should know of."""


class VerificationError(Exception):
    """A result, a solver's model or a certificate fails its check."""


class LimitReached(Exception):
    """A run must stop without an answer: time or memory ran out, or a solver died."""


class Overdue(BaseException):
    """The time limit has passed, and the code that runs has ignored a LimitReached."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` before the message of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def note(message: str) -> None:
    warnings.warn(message, InputNote, stacklevel=2)


def quote(item: object) -> str:
    """A user's name or value for a message: quoted, on one line, and short."""
    if isinstance(item, int) and item.bit_length() > 200:
        return f"a number of {item.bit_length()} bits"
    text = repr(str(item)) if isinstance(item, str) else repr(item)
    return text if len(text) <= 60 else text[:57] + "..."


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def suggest(name: object, known: Iterable[object]) -> str:
    """'; did you mean X?' for the known name nearest to a misspelt one, or ''."""
    from difflib import get_close_matches
    from itertools import islice

    by_text = {str(item).casefold(): item for item in islice(known, 20_000)}
    close = get_close_matches(str(name).casefold()[:200], by_text, n=1)
    return f"; did you mean {quote(by_text[close[0]])}?" if close else ""


def integer(what: str, given: object, least: int | None = None) -> int:
    """`given` as an int, if it is an integer of any kind and at least `least`."""
    if isinstance(given, Integral) and not isinstance(given, bool) and (least is None or int(given) >= least):
        return int(given)
    raise InputError(
        f"{what} must be a whole number{'' if least is None else f' of at least {least}'}, not {quote(given)}"
    )


def require_choice(what: str, given: object, known: Iterable[str]) -> None:
    """Refuse a name that is not one of `known`."""
    names = list(known)
    if given not in names:
        raise InputError(f"unknown {what} {quote(given)} (choose from {', '.join(names)}){suggest(given, names)}")


def require_extra(module: str, extra: str, purpose: str) -> None:
    """Refuse a feature whose optional dependency is not installed."""
    from importlib.util import find_spec

    if find_spec(module) is None:
        raise InputError(f"{purpose} needs the package {module}; install mmsasp with its [{extra}] extra")
