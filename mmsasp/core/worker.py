"""Runs a method in a process of its own, one turn at a time.

Grounding and CaDiCaL cannot be interrupted, and a solver may crash. A process can always be killed, and its death
leaves the bounds found so far intact.
"""

from __future__ import annotations

import gc
import os
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from mmsasp.core import tuning
from mmsasp.core.errors import InputError
from mmsasp.core.meter import Meter
from mmsasp.core.method import Method, Reply
from mmsasp.core.query import Query, SumQuery
from mmsasp.core.tuning import MILLISECOND
from mmsasp.core.verdict import GaveUp

if TYPE_CHECKING:
    from mmsasp.core.processes import Channel

TURN_PARTS = 8  # a turn is longer by one part in so many of the work on its question so far
LONGEST_TURN = 150 * MILLISECOND
GARBAGE_THRESHOLD = 500_000  # in a worker; its large tables hold no cycles, so looking for them often is wasted


class Turn(NamedTuple):
    """The work of one turn. `outcome` is None while the method has not finished."""

    work: int
    outcome: Reply | InputError | None


class Attempt:
    """A method at work on one question."""

    def __init__(self, method: Method, query: Query | SumQuery) -> None:
        self._meter = Meter()
        self._steps = method.steps(query, self._meter)

    @property
    def work(self) -> int:
        return self._meter.work

    def take_turn(self, quota: int) -> Turn:
        """Advance by at least `quota` of work, or to the end."""
        meter, start = self._meter, self._meter.work
        outcome: Reply | InputError | None = None
        try:
            while meter.work - start < quota:
                next(self._steps)
        except StopIteration as finished:
            outcome = finished.value
        except InputError as error:
            outcome = error
        except MemoryError:
            outcome = GaveUp("ran out of memory")
        return Turn(meter.work - start, outcome)


class Worker:
    """A process that hosts `method`. It reads only while idle, so `begin` never blocks for long."""

    def __init__(self, method: Method, check: Callable[[], None]) -> None:
        from mmsasp.core.processes import Child  # an easy run starts none

        module = getattr(method, "module", type(method).__module__)
        self._child = Child(partial(_serve, method, module), module, check)
        self.alive, self.channel = True, self._child.channel

    def begin(self, query: Query | SumQuery | None) -> None:
        """Start a turn, on a new query or (None) on the last one. A dead worker shows in `finish`."""
        with suppress(ConnectionError):
            self._child.channel.send(query)

    def finish(self) -> Turn:
        """The outcome of the turn. Call it once `channel` is readable."""
        try:
            turn: Turn = self._child.channel.receive()
        except EOFError:
            from mmsasp.core.processes import cause_of_death

            self.alive = False
            return Turn(0, GaveUp(cause_of_death(self._child.end())))
        return turn

    def close(self) -> None:
        if self.alive:
            self.alive = False
            self._child.end()


def _serve(method: Method, module: str, channel: Channel) -> None:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # a worker has one core
    with suppress(ImportError):  # its first turn reports that
        import_module(module)
    gc.freeze()
    gc.set_threshold(GARBAGE_THRESHOLD)
    attempt = Attempt(method, channel.receive())
    while True:
        try:
            turn = attempt.take_turn(min(tuning.TURN + attempt.work // TURN_PARTS, LONGEST_TURN))
        except Exception as error:
            lacks_memory = "bad_alloc" in str(error)
            turn = Turn(0, GaveUp("ran out of memory" if lacks_memory else f"failed ({error!r})"))
        channel.send(turn)
        if (query := channel.receive()) is not None:
            attempt = Attempt(method, query)
