"""An outside solver in the oracle's place. It runs once for each call, on a file that stands alone."""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
from collections.abc import Sequence
from functools import partial
from typing import Any

from mmsasp.core.choices import Choices
from mmsasp.core.errors import InputError, quote
from mmsasp.core.graph import Bundles
from mmsasp.core.meter import Meter
from mmsasp.core.method import Steps
from mmsasp.core.processes import die_with_parent
from mmsasp.core.query import Query, SumQuery
from mmsasp.core.verdict import Affirmed, Found, GaveUp, Refuted
from mmsasp.formats import solver_output
from mmsasp.formats.facts.terms import Function
from mmsasp.translate.formulations.calls import SUFFIXES, CallFile, call_file
from mmsasp.translate.formulations.formulation import read_model

_EXIT_CODES = {"yes": (0, 10, 30), "optimal": (0, 10, 30), "no": (0, 20)}
"""What SAT solvers and clingo exit with, for each verdict. Any other status is a crash, whatever was printed."""


class OutsideMethod:
    """`name` is the language, "asp" or "sat". The calls' files go into `folder`, which the caller removes."""

    def __init__(self, name: str, choices: Choices, folder: str) -> None:
        self.name, self._choices, self._path = name, choices, os.path.join(folder, f"call{SUFFIXES[name]}")

    def steps(self, query: Query | SumQuery, meter: Meter) -> Steps:
        call = yield from call_file(query, self.name, self._choices, meter)
        with open(self._path, "w", encoding="utf-8") as file:
            file.write(call.text)
        try:
            ran = _run([*(self._choices.solver_command or ()), self._path])
        except OSError as error:
            return GaveUp(f"solver could not be started: {error.strerror}")
        try:
            output = solver_output.read(ran.stdout)
        except InputError as error:
            return GaveUp(f"solver {_ending(ran)}, and its output cannot be read: {error}")
        if output.verdict == "unknown":
            return GaveUp(f"solver gave no verdict, and {_ending(ran)}")
        if ran.returncode not in _EXIT_CODES[output.verdict]:
            return GaveUp(f"solver printed a verdict, but {_ending(ran)}")
        effort: dict[str, Any] = {"size": call.size, "rounds": 1, "note": call.note}
        if output.verdict == "no":
            if output.atoms is not None or output.literals is not None:
                return GaveUp("solver printed both a model and that there is none")
            return Refuted("the outside solver says so", **effort)
        if output.atoms is None and output.literals is None:
            return Affirmed(**effort)
        return Found(_bundles(query, call, output), **effort)


def require_program(command: Sequence[str]) -> None:
    if not shutil.which(command[0]):
        raise InputError(f"the solver command's program {quote(command[0])} is not found, or is not executable")


def _run(command: Sequence[str]) -> subprocess.CompletedProcess[str]:
    """This worker makes a process group, so that the solver and its children are killed with it."""
    os.setpgid(0, 0)
    signal.signal(signal.SIGTERM, lambda *_: os.killpg(0, signal.SIGKILL))
    die_with_parent(os.getppid(), signal.SIGTERM)
    return subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        preexec_fn=partial(_enter_solver, os.getpid()),
    )


def _enter_solver(worker: int) -> None:
    signal.pthread_sigmask(signal.SIG_SETMASK, [])  # solvers time themselves with SIGALRM, which a worker blocks
    die_with_parent(worker)


def _ending(ran: subprocess.CompletedProcess[str]) -> str:
    how = f"exited with status {ran.returncode}" if ran.returncode >= 0 else f"died of signal {-ran.returncode}"
    if -ran.returncode == signal.SIGXFSZ:
        how += ", since it cannot write so large a file here"
    last_words = ran.stderr.strip().rpartition("\n")[2][:200]
    return f"{how} ({last_words})" if last_words else how


def _bundles(query: Query | SumQuery, call: CallFile, output: solver_output.Output) -> Bundles:
    summed = isinstance(query, SumQuery)
    agents = query.agents if isinstance(query, SumQuery) else len(query.types)
    if output.atoms is None:
        return read_model(output.literals or set(), call.owners, agents)
    bundles: Bundles = [[] for _ in range(agents * len(query.weights) if summed else agents)]
    for atom in dict.fromkeys(output.atoms):
        if (atom.name, len(atom.arguments)) == (("part", 3) if summed else ("assign", 2)):
            *kind, good, agent = _numbers(atom)
            place = agents * sum(kind) + agent
            if not (0 <= agent < agents and 0 <= place < len(bundles)):
                raise InputError(f"the solver's atom {atom} names no agent of the question")
            bundles[place].append(good)
    return bundles


def _numbers(atom: Function) -> list[int]:
    """From 0, with -1 for a term that is no number."""
    return [term - 1 if isinstance(term, int) else -1 for term in atom.arguments]
