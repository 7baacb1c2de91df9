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
        "solve": ("solving", "find the maximin shares, and an allocation that meets them"),
        "shares": ("solving", "find each agent's maximin share, but no allocation"),
        "allocate": ("solving", "find an allocation that is fair in the sense that you choose"),
        "enumerate": ("enumerating", "list, count or sample the fair allocations"),
    },
    "run the encodings yourself": {
        "encode": ("encoding", "write a scenario as a problem for an ASP, SAT or PB solver"),
        "decode": ("encoding", "turn a solver's output into a checked allocation"),
        "check-encoding": ("diagnosing", "look for an input that your own encoding or oracle gets wrong"),
        "encodings": ("encoding", "print the folder that holds mmsasp's ASP programs"),
    },
    "check an answer": {
        "verify": ("checking", "check a saved result, and any proofs that come with it"),
        "certify": ("checking", "write checkable proofs for the claims of a saved result"),
    },
    "study a question": {
        "explain": ("diagnosing", "say why a scenario has no fair allocation"),
        "worst-case": ("worst_case", "find the values for which a graph is least fair"),
        "experiment": ("experimenting", "compare oracles and strategies on many scenarios"),
        "report": ("experimenting", "make the figures and tables of an experiment"),
        "benchmark": ("experimenting", "write ASP, SAT, PB or MaxSAT instances with known answers"),
    },
    "make and show scenarios": {
        "generate": ("scenarios", "make a random scenario, which a seed makes repeatable"),
        "reduce": ("scenarios", "build a scenario from Greco and Scarcello's hardness proofs"),
        "convert": ("scenarios", "turn a table, graph file or ASP instance into scenario JSON"),
        "draw": ("scenarios", "draw a scenario, with an allocation in colour"),
    },
}

# A line belongs to the last mmsasp command in it, and each command's help shows the first two of its lines.
_EXAMPLES = """\
mmsasp solve examples/offices.json # divide eight offices among three research groups
mmsasp solve examples/offices.json --oracle asp --strategy paper --show-calls # bisect with clingo, and list its calls
mmsasp shares examples/offices.json --show-partitions # print each share, with a partition that attains it
mmsasp shares examples/chores.csv --graph examples/week.txt --chores # read a table of costs and a list of edges
mmsasp allocate examples/offices.json --require ef1 # find an allocation that is envy-free up to one good
mmsasp allocate examples/offices.json --maximize welfare # meet every share, with the largest sum of values
mmsasp enumerate examples/offices.json --limit 5 # list five maximin share allocations
mmsasp enumerate examples/offices.json --require mms,efx --count # count those also envy-free up to any good
mmsasp encode examples/offices.json --to lp | clingo --quiet=1 # have clingo find the shares and an allocation
mmsasp encode examples/offices.json --to cnf --share-of Logic --threshold 8 # ask in CNF if Logic's share is 8 or more
mmsasp encode examples/offices.json --to lp | clingo | mmsasp decode examples/offices.json - # check clingo's answer
mmsasp encode examples/offices.json --to lp | clingo | mmsasp decode examples/offices.json - --json # get it as JSON
mmsasp check-encoding examples/own-encoding.lp --time-limit 5 # test an encoding for five seconds
mmsasp check-encoding examples/own-encoding.lp --chores # test it on negative values
ls "$(mmsasp encodings)" # list the programs
clingo "$(mmsasp encodings)/solve.lp" examples/corridor.lp --quiet=1 # run one of them on a small instance
mmsasp solve examples/offices.json --json | mmsasp verify examples/offices.json - # check a result as it is printed
mmsasp solve examples/no-allocation.json --json --certificate cert \
| mmsasp verify examples/no-allocation.json - --certificate cert # check a proof that no fair allocation exists
mmsasp solve examples/offices.json --json | mmsasp certify examples/offices.json - -o proofs # prove each share optimal
mmsasp solve examples/offices.json --json | mmsasp certify examples/offices.json - -o drat --sums adder # do so in DRAT
mmsasp explain examples/no-allocation.json # name the agents who cannot all get their shares
mmsasp explain examples/no-allocation.json -o small.json # also try to shrink the scenario, and save the result
mmsasp worst-case cycle:8 --agents 4 # on a cycle of 8 goods, what part of her share can everyone always get?
mmsasp worst-case star:4 --agents 2 --require ef1 # find values for which no allocation is envy-free up to one good
mmsasp experiment examples/strategies.toml -o runs # compare five strategies; the same command resumes the work
mmsasp experiment examples/strategies.toml -o timed --jobs 1 # do one run at a time, for steadier timings
mmsasp experiment examples/strategies.toml -o runs && mmsasp report runs # run an experiment, and plot it
mmsasp report runs && cat runs/summary.tex # get that experiment's table in LaTeX
mmsasp benchmark examples/strategies.toml -o set # write instances in four formats, and time clingo on the ASP ones
mmsasp benchmark examples/strategies.toml -o sat-set --to cnf # write only the SAT instances
mmsasp generate grid --rows 4 --columns 5 --agents 4 -o grid.json # save a grid for four agents with the same values
mmsasp generate cycle --goods 9 --types 3 --seed 7 # print a cycle for three agents whose values differ
mmsasp reduce lexsat examples/figure1.cnf --solve # find a formula's greatest model by dividing goods
mmsasp reduce partition 3 1 1 1 --solve # split four numbers evenly by dividing goods
mmsasp reduce lexsat examples/figure1.cnf -o lexsat.json # only save the scenario
mmsasp reduce partition 3 1 1 2 -o partition.json # only save the scenario
mmsasp reduce maximal-model examples/figure1.cnf --vars 2,3 --solve # make as many of variables 2 and 3 true as can be
mmsasp reduce maximal-model examples/figure1.cnf --vars 2,3 -o maximal.json # only save the scenario
mmsasp convert examples/corridor.lp # print an ASP instance as JSON
mmsasp convert examples/chores.csv --graph examples/week.txt --chores # join a table of costs and a list of edges
mmsasp draw examples/offices.json -o offices.svg # solve the scenario, and draw the allocation
mmsasp draw examples/no-allocation.json --values -o cycle.tex # show the agents' values and partitions, in TikZ
"""

_INTRODUCTION = """\
Divide goods, the nodes of a graph, among agents so that each gets a connected
bundle worth at least her maximin share. That share is the most she can secure
by cutting one connected bundle for each agent, and taking the worst herself.

A scenario holds the graph and the agents' values. In a clone of mmsasp, try:
  mmsasp solve examples/offices.json"""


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


class _Formatter(argparse.RawDescriptionHelpFormatter):
    def _split_lines(self, text: str, width: int) -> list[str]:
        return list(import_module("textwrap").wrap(text, width, break_on_hyphens=False))  # keeps ef1-outer whole


def _introduce(parser: argparse.ArgumentParser, summary: str) -> None:
    """Open the help of a command, and of its sub-commands, with a usage of one line, the summary and two examples."""
    usage, layout = [parser.prog], _Formatter(parser.prog)
    for action in sorted(parser._actions, key=lambda action: bool(action.option_strings)):
        if action.required or not action.option_strings:
            usage += [*action.option_strings[:1], layout._format_args(action, action.dest)]
        if isinstance(action, argparse._SubParsersAction):
            for choice in action._choices_actions:
                _introduce(action.choices[choice.dest], str(choice.help))
    parser.usage = " ".join(usage) + " [options]" * any(a.option_strings for a in parser._actions if a.dest != "help")
    own = [line for line in _EXAMPLES.splitlines() if line.startswith(parser.prog, line.rindex("mmsasp "))]
    parser.description = f"{summary[0].upper()}{summary[1:]}.\n\nexamples:"
    for example, purpose in (line.split(" # ") for line in own[:2]):
        parser.description += f"\n  # {purpose}\n  " + example.replace(" | mmsasp", " |\n    mmsasp")
    parser._positionals.title, parser._optionals.title = "arguments", "common options"
    parser.formatter_class = _Formatter


def _parse(words: list[str]) -> argparse.Namespace:
    known = {name: entry for group in _COMMANDS.values() for name, entry in group.items()}
    if not words or words[0] not in known:
        return _overview().parse_args(words)
    name, (module, summary) = words[0], known[words[0]]
    parser = argparse.ArgumentParser(prog=f"mmsasp {name}", allow_abbrev=False)
    parser._negative_number_matcher = re.compile(r"-[0-9.]")  # -3/4 and -1,-2 are thresholds, not options
    getattr(import_module(f"mmsasp.cli.{module}"), f"add_{name.replace('-', '_')}")(parser)
    _introduce(parser, summary)
    if name == "draw":  # its optional RESULT may come after other options
        return parser.parse_intermixed_args(words[1:])
    return parser.parse_args(words[1:])


def _overview() -> argparse.ArgumentParser:
    """For a line that starts with no command. It prints the help, the version or an error, and exits."""
    overview = [_INTRODUCTION]
    for purpose, group in _COMMANDS.items():
        overview += ["", f"{purpose}:", *(f"  {name:16}{summary}" for name, (_, summary) in group.items())]
    parser = argparse.ArgumentParser(
        prog="mmsasp",
        usage="mmsasp COMMAND ...  (mmsasp COMMAND --help has examples and options)",
        description="\n".join(overview),
        epilog="exit status:\n  0 answered, 1 rejected, 2 bad input or usage, 3 unknown, 130 interrupted",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"mmsasp {__version__}")
    commands = parser.add_subparsers(prog="mmsasp", metavar="COMMAND", required=True, help=argparse.SUPPRESS)
    for name in (name for group in _COMMANDS.values() for name in group):
        commands.add_parser(name)
    return parser
