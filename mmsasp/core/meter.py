"""Work, counted and never timed, so that one seed gives one run. A unit is about a microsecond.

An algorithm is a generator that reports what each step costs, and pauses when the meter says so:

    if meter.due(cost):
        yield

Whoever drives it decides what happens in the pause: a look at the clock, another method's turn, or the end.
"""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import TypeVar

from mmsasp.core import tuning

Outcome = TypeVar("Outcome")
Pausing = Generator[None, None, Outcome]
"""A computation that pauses now and then, and returns its outcome."""


class Meter:
    """`work` is all that has been reported."""

    def __init__(self) -> None:
        self.work = 0
        self._next_pause = tuning.STEP

    def add(self, work: int) -> None:
        """Report work at a place that cannot pause."""
        self.work += work

    def due(self, work: int = 0) -> bool:
        """Report work, and say whether to pause."""
        self.work += work
        if self.work < self._next_pause:
            return False
        self._next_pause = self.work + tuning.STEP
        return True


def finish(steps: Pausing[Outcome], check: Callable[[], None] = lambda: None) -> Outcome:
    """Run a computation to its end. `check` is called in each pause, and may raise to stop it."""
    while True:
        try:
            next(steps)
        except StopIteration as finished:
            outcome: Outcome = finished.value
            return outcome
        check()


def within(steps: Pausing[Outcome], meter: Meter, work: float) -> Pausing[Outcome | None]:
    """The outcome of a computation, or None if it takes more than `work`."""
    stop = meter.work + work
    while meter.work <= stop:
        try:
            next(steps)
        except StopIteration as finished:
            outcome: Outcome = finished.value
            return outcome
        yield
    return None
