"""Starts and ends child processes, safely also in a program with threads.

A fork copies only the calling thread, so a lock that another thread holds just then stays locked in the child for
ever. Python's import locks and clingo's table of symbols are such locks. A program with threads, as a notebook is,
therefore never forks itself. It starts one *fork server*, a fresh Python with a single thread, which forks for it.
"""

from __future__ import annotations

import os
import pickle
import select
import signal
import socket
import sys
import threading
import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from importlib import import_module
from typing import Any, NoReturn

from mmsasp.core.errors import LimitReached
from mmsasp.core.host import require_posix

_REQUEST_BYTES = 256
_POLL_MILLISECONDS = 50
"""The longest wait for a child, between two looks at the clock."""


class Channel:
    """One end of a connection that carries Python objects."""

    def __init__(self, end: socket.socket) -> None:
        self._end, self._reader = end, end.makefile("rb")

    def fileno(self) -> int:
        return self._end.fileno()

    def send(self, message: object) -> None:
        self._end.sendall(pickle.dumps(message))

    def receive(self) -> Any:
        """The next message. Raises EOFError if the other end is gone."""
        try:
            return pickle.load(self._reader)
        except (pickle.UnpicklingError, ConnectionError):
            raise EOFError from None

    def wait_for(self, check: Callable[[], None]) -> Any:
        """The same. Meanwhile `check` is called often, and may raise to stop."""
        while not readable([self]):
            check()
        return self.receive()

    def close(self) -> None:
        self._reader.close()
        self._end.close()


class Child:
    """A process that runs `main` on its end of `channel`. `main` must be picklable.

    `needs` names a module that it will import, which a fork server then imports once for all its children. `check`
    is called while that takes its time. Raises LimitReached if no process can be started.
    """

    def __init__(self, main: Callable[[Channel], None], needs: str, check: Callable[[], None]) -> None:
        require_posix()
        ours, theirs = _connection()
        self.channel, self._forked_here = Channel(ours), not has_other_threads()
        try:
            with theirs:
                if self._forked_here:
                    self.pid = _fork(theirs, ours, main)
                else:
                    _server.request(theirs, needs)
            if not self._forked_here:
                self.pid = self._greet(main, check)
        except (OSError, EOFError, ValueError) as error:
            self.channel.close()
            raise LimitReached(f"no worker process could be started ({error!r})") from None
        except BaseException:
            self.channel.close()  # a child that comes late ends when it finds this closed
            raise

    def ask(self, message: object, check: Callable[[], None]) -> Any:
        """Send a message, and wait for the reply. Raises EOFError if the process is gone."""
        with suppress(ConnectionError):  # that shows in the reply
            self.channel.send(message)
        return self.channel.wait_for(check)

    def end(self) -> int | None:
        """Kill the process, and its group if it has made one. Returns its exit code, if that is known."""
        code = None
        for kill in (os.kill, os.killpg):
            with suppress(ProcessLookupError, PermissionError):
                kill(self.pid, signal.SIGKILL)
        if self._forked_here:
            with suppress(ChildProcessError):  # the host program reaps its own children
                code = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        self.channel.close()
        return code

    def _greet(self, main: Callable[[Channel], None], check: Callable[[], None]) -> int:
        pid: int = self.channel.wait_for(check)
        folder = "."
        with suppress(FileNotFoundError):
            folder = os.getcwd()
        self.channel.send((folder, dict(os.environ), main))
        return pid


def readable(channels: Iterable[Channel], wait: bool = True) -> list[Channel]:
    """Those that have a message, or have ended. With `wait`, it waits a moment for the first."""
    poller, by_number = select.poll(), {channel.fileno(): channel for channel in channels}
    for number in by_number:
        poller.register(number, select.POLLIN)
    return [by_number[number] for number, _ in poller.poll(_POLL_MILLISECONDS if wait else 0)]


def cause_of_death(code: int | None) -> str:
    """From what `Child.end` has returned."""
    if code is None:
        return "died"
    if code == -signal.SIGKILL:
        return "died (SIGKILL, perhaps for lack of memory)"
    return f"died ({signal.Signals(-code).name})" if code < 0 else f"died (exit status {code})"


def has_other_threads() -> bool:
    return len(sys._current_frames()) > 1


def die_with_parent(parent: int, by: int | None = None) -> None:
    """On Linux, have the kernel kill, or signal, this process when its parent ends, however that happens."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(1, by or signal.SIGKILL)  # PR_SET_PDEATHSIG
    if os.getppid() != parent:
        os._exit(0)


def _connection() -> tuple[socket.socket, socket.socket]:
    ends = socket.socketpair()
    for end in ends:
        end.setblocking(True)  # whatever default the host program has set
    return ends


def _fork(end: socket.socket, unused: socket.socket, main: Callable[[Channel], None]) -> int:
    parent = os.getpid()
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGALRM, signal.SIGTERM])
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # it counts the idle threads of numeric libraries
            pid = os.fork()
        if not pid:
            _live(parent, end, unused, main)
        return pid
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _live(parent: int, end: socket.socket, unused: socket.socket, main: Callable[[Channel], None]) -> NoReturn:
    try:
        os.close(unused.detach())
        for number in (signal.SIGTERM, signal.SIGCHLD):
            signal.signal(number, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGTERM])  # Ctrl-C and alarms are for the parent alone
        die_with_parent(parent)
        os.dup2(2, 1)  # standard output belongs to the result
        main(Channel(end))
    finally:
        os._exit(1)


class _ForkServer:
    """The link to the fork server, which is started on first use and ends when this process does."""

    def __init__(self) -> None:
        self._link: socket.socket | None = None
        self._lock = threading.Lock()

    def request(self, end: socket.socket, needs: str) -> None:
        """Have a child forked that talks on `end`."""
        message = [needs.encode().ljust(_REQUEST_BYTES)]
        with self._lock:
            if self._link is not None:
                with suppress(ConnectionError):  # the server has died, so start another
                    socket.send_fds(self._link, message, [end.fileno()])
                    return
            self._link = self._start()
            socket.send_fds(self._link, message, [end.fileno()])

    def forget(self) -> None:
        """After a fork: the copy of this process needs a server of its own."""
        if self._link is not None:
            self._link.close()
        self._link, self._lock = None, threading.Lock()

    @staticmethod
    def _start() -> socket.socket:
        ours, theirs = _connection()
        code = f"import sys; sys.path[:] = {list(map(str, sys.path))!r}; from {__name__} import serve; serve()"
        with theirs:
            streams = [(os.POSIX_SPAWN_DUP2, theirs.fileno(), 0), (os.POSIX_SPAWN_DUP2, 2, 1)]
            command = [sys.executable, "-c", code]
            os.posix_spawn(sys.executable, command, os.environ, file_actions=streams, setsigmask=[signal.SIGINT])
        return ours


def serve() -> None:
    """The fork server's life: a child for each request on standard input, until that closes."""
    link = socket.socket(fileno=os.dup(0))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # nobody waits for the children
    while (request := socket.recv_fds(link, _REQUEST_BYTES, 1))[0]:
        needs, (descriptor,), _, _ = request
        with socket.socket(fileno=descriptor) as end:
            end.set_inheritable(False)
            with suppress(ImportError):  # the child reports it
                import_module(needs.decode().strip())
            _fork(end, link, _take_orders)


def _take_orders(channel: Channel) -> None:
    channel.send(os.getpid())
    folder, environment, main = channel.receive()
    os.chdir(folder)
    os.environ.update(environment)
    main(channel)


_server = _ForkServer()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_server.forget)
