"""A time limit that also holds during long steps of Python, such as a user's oracle."""

from __future__ import annotations

import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from numbers import Real
from typing import TypeVar

from mmsasp.core.errors import InputError, LimitReached, Overdue, quote

Outcome = TypeVar("Outcome")


class Deadline:
    """Counts from its creation. With `seconds` None, it never passes."""

    def __init__(self, seconds: float | None) -> None:
        if seconds is not None and not (isinstance(seconds, Real) and float(seconds) >= 0):
            raise InputError(f"the time limit must be a number of seconds, not {quote(seconds)}")
        self._start, self._seconds = time.monotonic(), None if seconds is None else float(seconds)
        self._rings = 0

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._start

    @property
    def left(self) -> float | None:
        return None if self._seconds is None else max(0.0, self._seconds - self.elapsed)

    def reserve(self, seconds: float) -> None:
        """Pass earlier, to leave time for what must follow."""
        if self._seconds is not None:
            self._seconds -= seconds

    def check(self, *_: object) -> None:
        if self.left == 0:
            raise LimitReached("the time limit was reached")

    @contextmanager
    def enforced(self) -> Iterator[None]:
        """Also raise from an alarm, if nobody calls `check` in time. That needs the main thread, and no other alarm."""
        left, previous = self.left, None
        if (
            left is not None
            and left < 10**8
            and hasattr(signal, "SIGALRM")
            and signal.getitimer(signal.ITIMER_REAL)[0] == 0
        ):
            with suppress(ValueError):
                previous = signal.signal(signal.SIGALRM, self._ring) or signal.SIG_DFL
                signal.setitimer(signal.ITIMER_REAL, left + 0.1, 0.5)
        try:
            yield
        except Overdue as overdue:
            raise LimitReached(*overdue.args) from None
        finally:
            if previous is not None:
                signal.setitimer(signal.ITIMER_REAL, 0)
                signal.signal(signal.SIGALRM, previous)

    def _ring(self, *_: object) -> None:
        """It rings again and again. If some `except Exception` has swallowed the first, the later ones pass it."""
        self._rings += self.left == 0
        if self._rings > 1:
            raise Overdue("the time limit was reached")
        self.check()


def despite_interrupt(conclude: Callable[[], Outcome]) -> tuple[Outcome, bool]:
    """Take a search's last steps, once more if Ctrl-C cuts them short, and say whether it did."""
    try:
        return conclude(), False
    except KeyboardInterrupt:
        return conclude(), True
