"""Runs a method in a process of its own, one turn at a time.

Grounding and CaDiCaL cannot be interrupted, and a solver may crash. A process can always be killed, and its death
leaves the bounds found so far intact.
"""

from __future__ import annotations

import gc
import signal
from contextlib import suppress
from functools import partial

from mmsasp.errors import InputError
from mmsasp.oracles.method import Method, Steps
from mmsasp.oracles.processes import Channel, Child
from mmsasp.query import Answer, Query, SumQuery

_TURN = 20
"""Ticks."""

Turn = tuple[int, Answer | InputError | None]
"""The ticks that a turn took, and its outcome if the method has finished."""


def take_turn(steps: Steps, quota: int) -> Turn:
    """Advance `steps` by at least `quota` ticks, or to its end."""
    ticks = 0
    try:
        while ticks < quota:
            ticks += next(steps)
    except StopIteration as finished:
        return ticks, finished.value
    except InputError as error:
        return ticks, error
    except MemoryError:
        return ticks, Answer(None, reason="ran out of memory")
    return ticks, None


class Worker:
    """A process that hosts `method`. It reads only while idle, so `begin` never blocks for long."""

    def __init__(self, method: Method) -> None:
        self._child = Child(partial(_serve, method), needs=getattr(method, "module", type(method).__module__))
        self.alive = True

    def fileno(self) -> int:
        return self._child.channel.fileno()

    def begin(self, query: Query | SumQuery | None) -> None:
        """Start a turn, on a new query or (None) on the last one. A dead worker shows in `finish`."""
        with suppress(ConnectionError):
            self._child.channel.send(query)

    def finish(self) -> Turn:
        """The outcome of the turn. Call it once `fileno` is readable."""
        try:
            turn: Turn = self._child.channel.receive()
        except EOFError:
            self.alive = False
            return 0, Answer(None, reason=_cause_of_death(self._child.end()))
        return turn

    def close(self) -> None:
        if self.alive:
            self.alive = False
            self._child.end()


def _cause_of_death(code: int | None) -> str:
    if code is None:
        return "died"
    if code == -signal.SIGKILL:
        return "died (SIGKILL, perhaps for lack of memory)"
    return f"died ({signal.Signals(-code).name})" if code < 0 else f"died (exit status {code})"


def _serve(method: Method, channel: Channel) -> None:
    gc.freeze()
    gc.set_threshold(500_000)  # the large tables hold no cycles, so looking for them often is wasted
    steps = method.steps(channel.receive())
    while True:
        try:
            turn = take_turn(steps, _TURN)
        except Exception as error:
            lacks_memory = "bad_alloc" in str(error)
            turn = 0, Answer(None, reason="ran out of memory" if lacks_memory else f"failed ({error!r})")
        channel.send(turn)
        if (query := channel.receive()) is not None:
            steps = method.steps(query)
