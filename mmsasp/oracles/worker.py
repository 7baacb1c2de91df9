"""Runs a method in a process of its own, one turn at a time.

Grounding and CaDiCaL cannot be interrupted, and a solver may crash. A process can always be killed, and its death
leaves the bounds found so far intact.
"""

from __future__ import annotations

import gc
import os
import pickle
import signal
import sys
import warnings
from typing import BinaryIO, NoReturn

from mmsasp.errors import InputError
from mmsasp.oracles.method import Method, Steps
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
    """A forked process that hosts `method`. It reads only while idle, so `begin` never blocks for long."""

    def __init__(self, method: Method) -> None:
        parent = os.getpid()
        (requests, to_child), (from_child, replies) = os.pipe(), os.pipe()
        self._out, self._in = os.fdopen(to_child, "wb"), os.fdopen(from_child, "rb")
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGALRM])  # for the parent alone
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)  # the child uses no lock of another thread's
                self._pid = os.fork()
            if not self._pid:
                os.close(to_child)
                os.close(from_child)
                _serve(method, parent, os.fdopen(requests, "rb"), os.fdopen(replies, "wb"))
        finally:
            os.close(requests)
            os.close(replies)
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def fileno(self) -> int:
        return self._in.fileno()

    @property
    def alive(self) -> bool:
        return bool(self._pid)

    def begin(self, query: Query | SumQuery | None) -> None:
        """Start a turn, on a new query or (None) on the last one. A dead worker shows in `finish`."""
        try:
            pickle.dump(query, self._out)
            self._out.flush()
        except BrokenPipeError:
            pass

    def finish(self) -> Turn:
        """The outcome of the turn. Call it once `fileno` is readable."""
        try:
            turn: Turn = pickle.load(self._in)
        except (EOFError, pickle.UnpicklingError):
            code = self.close()
            if code == -signal.SIGKILL:
                return 0, Answer(None, reason="died (SIGKILL, perhaps for lack of memory)")
            return 0, Answer(None, reason=f"died ({signal.Signals(-code).name if code < 0 else f'exit status {code}'})")
        return turn

    def close(self) -> int:
        """End the process, and return its exit code."""
        pid, self._pid, code = self._pid, 0, 0
        if pid:
            try:
                os.kill(pid, signal.SIGKILL)
                code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
            except (ProcessLookupError, ChildProcessError):  # the host program reaps its own children
                pass
            self._in.close()
            try:  # noqa: SIM105
                self._out.close()
            except BrokenPipeError:
                pass
        return code


def die_with_parent(parent: int) -> None:
    """On Linux, have the kernel kill this process when its parent ends, however that happens."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(1, signal.SIGKILL)  # PR_SET_PDEATHSIG
    if os.getppid() != parent:
        os._exit(0)


def _serve(method: Method, parent: int, requests: BinaryIO, replies: BinaryIO) -> NoReturn:
    try:
        gc.freeze()
        gc.set_threshold(500_000)  # the large tables hold no cycles, so looking for them often is wasted
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        die_with_parent(parent)
        os.dup2(2, 1)  # standard output belongs to the result
        steps = method.steps(pickle.load(requests))
        while True:
            try:
                turn = take_turn(steps, _TURN)
            except Exception as error:
                lacks_memory = "bad_alloc" in str(error)
                turn = 0, Answer(None, reason="ran out of memory" if lacks_memory else f"failed ({error!r})")
            pickle.dump(turn, replies)
            replies.flush()
            if (query := pickle.load(requests)) is not None:
                steps = method.steps(query)
    finally:
        os._exit(1)
