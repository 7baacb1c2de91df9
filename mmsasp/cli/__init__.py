"""The `mmsasp` command: parse, call, print. A command's module is imported only when it runs."""

from __future__ import annotations

import argparse
import gc
import io
import os
import re
import signal
import sys
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any, NoReturn

from mmsasp.core.errors import InputError, InputNote, LimitReached, VerificationError
from mmsasp.core.version import __version__

ANSWERED, REJECTED, BAD_INPUT, UNKNOWN, INTERRUPTED, CLOSED_PIPE = 0, 1, 2, 3, 130, 141

_COMMANDS = {
    "find shares and allocations": {
        "solve": ("solving", "find the shares and a maximin share allocation"),
        "shares": ("solving", "find the shares and their partitions only"),
        "allocate": ("solving", "find an allocation with the notions that you name, or the best one"),
        "enumerate": ("enumerating", "list, count or sample the allocations with the notions that you name"),
    },
    "run the encodings yourself": {
        "encode": ("encoding", "write a question as an ASP program, CNF or OPB"),
        "decode": ("encoding", "turn a solver's output into a checked allocation"),
        "check-encoding": ("diagnosing", "look for a question that your encoding or oracle gets wrong"),
        "encodings": ("encoding", "print the folder of the shipped ASP programs"),
    },
    "check an answer": {
        "verify": ("checking", "check a saved result, and its certificate"),
        "certify": ("checking", "write or complete the certificate of a saved result"),
    },
    "study a question": {
        "explain": ("diagnosing", "say why there is no allocation, and shrink the scenario"),
        "worst-case": ("worst_case", "find the values for which a graph is least fair"),
        "experiment": ("experimenting", "run or resume a sweep"),
        "report": ("experimenting", "write a sweep's figures and tables"),
        "benchmark": ("experimenting", "write a set of ASP, SAT, PB or MaxSAT questions with known answers"),
    },
    "make and show scenarios": {
        "generate": ("scenarios", "make a seeded random scenario"),
        "reduce": ("scenarios", "build the scenario of one of the paper's reductions"),
        "convert": ("scenarios", "write any input as a scenario file"),
        "draw": ("scenarios", "draw a scenario, with an allocation in colour"),
    },
}


def command() -> int:
    """`main`, in a process that ends with it. Looking for garbage would take a tenth of an easy run."""
    gc.set_threshold(100_000)
    _stand_in_for_closed_streams()
    status = main()
    gc.freeze()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the cores go to processes, and NumPy starts sooner
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings(), _terminated_as_interrupted():
            warnings.simplefilter("always", InputNote)
            warnings.showwarning = _show_note
            options = _parse(words)
            status: int = options.run(options)
        sys.stdout.flush()
        return status
    except VerificationError as error:
        return _fail(f"rejected: {error}", REJECTED)
    except InputError as error:
        return _fail(f"error: {error}", BAD_INPUT)
    except LimitReached as error:
        return _fail(f"unknown: {error}", UNKNOWN)
    except MemoryError:
        return _fail("unknown: memory ran out", UNKNOWN)
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python's own last flush would fail again, loudly
        return CLOSED_PIPE if isinstance(error, BrokenPipeError) else _fail(f"error: {error}", BAD_INPUT)


def say(message: str) -> None:
    print(f"mmsasp: {message}", file=sys.stderr)


@contextmanager
def status_line() -> Iterator[Callable[[str], None]]:
    """On a terminal, one line that is rewritten. Elsewhere, a line every half minute."""
    terminal, last, width = sys.stderr.isatty(), time.monotonic(), 0

    def update(message: str) -> None:
        nonlocal last, width
        if time.monotonic() - last > (0.5 if terminal else 30):
            last, line, width = time.monotonic(), f"mmsasp: {message}", 78 * terminal
            print(line[:width].ljust(width) if terminal else line, end="\r" if terminal else "\n", file=sys.stderr)

    try:
        yield update
    finally:
        if width:
            print(" " * width, end="\r", file=sys.stderr)


@contextmanager
def _terminated_as_interrupted() -> Iterator[None]:
    """Take SIGTERM, which is how a cluster ends a job, for Ctrl-C."""
    previous = None
    with suppress(ValueError):  # not in the main thread
        previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        if previous is not None:
            signal.signal(signal.SIGTERM, previous)


class _ClosedStream(io.BytesIO):
    """A command fails only if it needs the stream."""

    def read(self, _: object = None) -> NoReturn:
        raise InputError("cannot read: it is closed")

    def write(self, _: object) -> NoReturn:
        raise InputError("standard output: cannot write: it is closed")


def _stand_in_for_closed_streams() -> None:
    """Python has None for each. Their numbers are taken too, or the next file or socket would pass for one."""
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:
            os.set_inheritable(os.open(os.devnull, os.O_RDWR), True)
            stream = io.StringIO() if name == "stderr" else io.TextIOWrapper(_ClosedStream(), write_through=True)
            setattr(sys, name, stream)


def _fail(message: str, status: int) -> int:
    say(message)
    return status


def _show_note(message: object, *_: Any, **__: Any) -> None:
    say(f"note: {message}")


def _parse(words: list[str]) -> argparse.Namespace:
    known = {name: entry for group in _COMMANDS.values() for name, entry in group.items()}
    if not words or words[0] not in known:
        return _overview().parse_args(words)
    name, (module, summary) = words[0], known[words[0]]
    description = f"{summary[0].upper()}{summary[1:]}."
    parser = argparse.ArgumentParser(prog=f"mmsasp {name}", description=description, allow_abbrev=False)
    parser._negative_number_matcher = re.compile(r"-[0-9.]")  # -3/4 and -1,-2 are thresholds, not options
    getattr(import_module(f"mmsasp.cli.{module}"), f"add_{name.replace('-', '_')}")(parser)
    if name == "draw":  # its optional RESULT may come after other options
        return parser.parse_intermixed_args(words[1:])
    return parser.parse_args(words[1:])


def _overview() -> argparse.ArgumentParser:
    """For a line that starts with no command. It prints the help, the version or an error, and exits."""
    overview = ["Exact maximin share allocations on graphs. `mmsasp COMMAND --help` has each command's options."]
    for purpose, group in _COMMANDS.items():
        overview += ["", f"{purpose}:", *(f"  {name:16}{summary}" for name, (_, summary) in group.items())]
    parser = argparse.ArgumentParser(
        prog="mmsasp",
        usage="mmsasp COMMAND ...",
        description="\n".join(overview),
        epilog="Exit status: 0 answered, 1 rejected, 2 bad input or usage, 3 unknown, 130 interrupted.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"mmsasp {__version__}")
    commands = parser.add_subparsers(prog="mmsasp", metavar="COMMAND", required=True, help=argparse.SUPPRESS)
    for group in _COMMANDS.values():
        for name in group:
            commands.add_parser(name)
    return parser
