"""One run of a sweep: all that it needs, and how it is executed in a process of its own under hard limits.

A job carries its scenario and the user's code, and its record its trace, so a cluster's workers need no shared disk.
"""

from __future__ import annotations

import errno
import hashlib
import json
import os
import platform
import signal
import subprocess
import sys
import tempfile
import time
import zlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib import metadata
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import psutil

from mmsasp.core.errors import InputError, LimitReached
from mmsasp.core.notions import is_file, notions_of
from mmsasp.core.version import __version__
from mmsasp.lab.experiments.parcel import Parcel
from mmsasp.lab.experiments.records import QUESTION_KEYS, WORST_CASE_KEYS, Record, measured, question_of
from mmsasp.lab.worst_case import census

WORST_CASE = "worst-case"
GRACE = 3
"""Seconds past its time limit after which a run that has not stopped by itself is killed."""
POLLS_PER_LOOK = 4  # to measure a worker at each poll would take a tenth of a core
_SHORTAGES = ("ENOSPC", "EDQUOT", "EFBIG", "EIO", "EROFS", "EAGAIN", "ENOMEM", "EMFILE", "ENFILE")
_NOT_THE_SOLVER = (
    *(os.strerror(getattr(errno, name)) for name in _SHORTAGES if hasattr(errno, name)),
    "cannot write",
    "be started",
)
"""How the system names what a machine can lack, and how a run says that the system refused it a file or a process."""


class Stop(Protocol):
    """An event, of threads or of a cluster, which says that the sweep has ended."""

    def is_set(self) -> bool: ...


@dataclass(frozen=True)
class Job:
    """`scenario` and `encoding` are the files' texts. `settings` are options of the command for `goal`."""

    name: str
    scenario: str
    facts: dict[str, Any]
    varies: list[str]
    settings: dict[str, Any]
    encoding: str | None
    goal: str
    time_limit: float
    memory_limit: float | None
    versions: dict[str, str]
    files: Mapping[str, str] = field(default_factory=dict)
    """The texts of the user's rules and notions, by their names."""
    parcels: dict[str, Parcel] = field(default_factory=dict)
    """The "strategy" and the "oracle", if they are the user's own."""

    @property
    def format(self) -> int:
        """Of its record, and of a folder that holds it."""
        is_new_question = self.goal == WORST_CASE and self.settings.keys() & WORST_CASE_KEYS
        if is_new_question or any(map(is_file, notions_of(self.settings.get("require", "mms")))):
            return 3
        return 2 if self.goal == WORST_CASE or self.settings.keys() & QUESTION_KEYS else 1

    @cached_property
    def key(self) -> str:
        """A digest of all that could change the outcome, so that a stale record is never served."""
        solvers = {name: version for name, version in self.versions.items() if name != "python"}
        parts = (
            self.name,
            self.scenario,
            self.settings,
            self.encoding,
            self.goal,
            self.time_limit,
            self.memory_limit,
            solvers,
            *self.files.values(),
            *((kind, parcel.digest) for kind, parcel in sorted(self.parcels.items())),
        )
        return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:20]


@cache
def versions() -> dict[str, str]:
    found = {name: metadata.version(name) for name in ("clingo", "python-sat")}
    return {"mmsasp": __version__, **found, "python": platform.python_version()}


class Finished(NamedTuple):
    """`calls` has the saved calls by their file names, compressed."""

    record: Record
    trace: str
    calls: dict[str, bytes]


def is_outcome(reason: str) -> bool:
    """False for a run that the machine failed, or that was told to stop. That says nothing about its solver."""
    return not reason.startswith("interrupted") and not any(words in reason for words in _NOT_THE_SOLVER)


def execute(job: Job, stop: Stop) -> Finished:
    """Whatever the solver does is an outcome. A fault of the machine is none, and raises InputError."""
    try:
        with tempfile.TemporaryDirectory(prefix="mmsasp-") as folder:
            finished = (_survey_in if job.goal == WORST_CASE else _execute_in)(Path(folder), job, stop)
        if is_outcome(fault := finished.record["reason"]):
            return finished
    except OSError as error:
        fault = str(error)
    raise InputError(
        f"{job.name}: this run is not recorded, since its solver is not at fault: {fault} (its temporary files were in"
        f" {tempfile.tempdir or 'no usable folder'}); the same command takes it up again"
    )


def _execute_in(folder: Path, job: Job, stop: Stop) -> Finished:
    """The run reports through pipes, so it is heard even if the disk is full."""
    start, environment = time.monotonic(), os.environ | {"TMPDIR": str(folder)}
    for parcel in job.parcels.values():
        parcel.unpack(folder)
        if parcel.is_module:
            places = str(parcel.home(folder)), environment.get("PYTHONPATH")
            environment["PYTHONPATH"] = os.pathsep.join(filter(None, places))
    code, out, err, killed, peak = limited(_command(job, folder), job.time_limit, job.memory_limit, stop, environment)
    seconds, result, trace = time.monotonic() - start, None, ""
    with suppress(ValueError, FileNotFoundError):
        result = json.loads(_renamed(out.decode(), job, folder, in_json=True))
        trace = _renamed((folder / "trace").read_text(encoding="utf-8"), job, folder, in_json=True)
    message = _last_message(_renamed(err.decode(errors="replace"), job, folder))
    status, reason = (killed, "killed at the limit") if killed else _outcome(code, result, message)
    suspects = [f"the {kind} {parcel.name}" for kind, parcel in job.parcels.items()]
    if reason and suspects and not any(suspect in reason for suspect in suspects):
        reason += f", with {' and '.join(suspects)}"
    return _finished(job, folder, _Outcome(status, reason, result, seconds, peak), trace)


def _survey_in(folder: Path, job: Job, stop: Stop) -> Finished:
    """A worst case runs no code of the user's, so one process can answer many."""
    from mmsasp.lab.worst_case.search import Folders

    start, limits, polls = time.monotonic(), _Limits(job.time_limit, job.memory_limit), count()

    def check(pid: int) -> None:
        if next(polls) % POLLS_PER_LOOK == 0 and (stop.is_set() or limits.is_broken_by(pid)):
            raise LimitReached("killed at the limit" if limits.broken else "interrupted")

    folders = Folders(folder / "calls" if "save_calls" in job.settings else None)
    order = census.Order(job.scenario, question_of(job.settings), job.time_limit, folders)
    data, is_refused = census.answer(order, check)
    status, reason = _outcome(2 if is_refused else 0 if data["proved"] else 3, data, data.get("reason", ""))
    result, seconds = None if is_refused or limits.broken else data, time.monotonic() - start
    return _finished(job, folder, _Outcome(limits.broken or status, reason, result, seconds, limits.peak), "")


class _Outcome(NamedTuple):
    status: str
    reason: str
    result: dict[str, Any] | None
    seconds: float
    megabytes: float


def _finished(job: Job, folder: Path, outcome: _Outcome, trace: str) -> Finished:
    status, reason, result, seconds, peak = outcome
    calls = {path.name: zlib.compress(path.read_bytes(), 1) for path in folder.glob("calls/[0-9]*")}
    record = {
        "format": job.format,
        "scenario": job.name,
        **job.facts,
        "settings": job.settings,
        "time_limit": job.time_limit,
        "status": status,
        "reason": reason,
        "seconds": (result and result["seconds"]) or round(seconds, 4),
        "wall_seconds": round(seconds, 4),
        "peak_memory_mb": round(peak, 1),
        "versions": versions(),
        "result": result,
    }
    return Finished(record | measured(record, list(map(json.loads, trace.split("\n")[:-1]))), trace, calls)


def _copies(job: Job, folder: Path) -> dict[str, Path]:
    return {name: folder / f"own-{number}.lp" for number, name in enumerate(job.files, 1)}


def _renamed(text: str, job: Job, folder: Path, in_json: bool = False) -> str:
    """What a run has written, with the user's names in place of its temporary files."""
    for name, copy in _copies(job, folder).items():
        old, new = (json.dumps(word, ensure_ascii=False)[1:-1] if in_json else word for word in (str(copy), name))
        text = text.replace(old, new)
    for parcel in job.parcels.values():
        name = json.dumps(parcel.name)[1:-1] if in_json else parcel.name
        text = parcel._replace(name=name).renamed(text, folder)
    return text if in_json else text.replace(f"{folder}{os.sep}", "")


def _last_message(printed: str) -> str:
    """A user's part may print before an error, and her exception's text may have several lines."""
    _, mark, error = printed.strip().rpartition("mmsasp: error: ")
    return error.replace("\n", " ") if mark else error.rpartition("\n")[2]


def _command(job: Job, folder: Path) -> list[str]:
    (folder / "scenario.json").write_text(job.scenario, encoding="utf-8", errors="backslashreplace")
    command = job.goal if job.goal in ("shares", "allocate") else "solve"
    words = [command, str(folder / "scenario.json"), "--json", "--jobs=1", f"--time-limit={job.time_limit}"]
    words += [f"--trace={folder / 'trace'}"] + ["--best-ratio"] * (job.goal == "best_ratio")
    for name, copy in (copies := _copies(job, folder)).items():
        copy.write_text(job.files[name], encoding="utf-8")
    for name, item in job.settings.items():
        if name == "clingo_options":
            words += [f"--clingo-option={option}" for option in item.split()]
        elif name == "encoding":
            (folder / "encoding.lp").write_text(job.encoding or "", encoding="utf-8")
            words.append(f"--encoding={folder / 'encoding.lp'}")
        elif name in ("require", "rules"):
            words += [
                f"--{name}={copies.get(word, word)}" for word in (notions_of(item) if name == "require" else [item])
            ]
        elif name in job.parcels:
            words.append(f"--{name}={job.parcels[name].reference(folder)}")
        elif name == "save_calls":
            words.append(f"--save-calls={folder / 'calls'}")
        else:
            words.append(f"--{name.replace('_', '-')}{'' if item is True else f'={item}'}")
    return [sys.executable, "-P", "-m", "mmsasp.cli.child", str(os.getpid()), *words]


class Ran(NamedTuple):
    """`killed` names the limit that the process broke, if any. `peak` is in megabytes."""

    status: int
    out: bytes
    err: bytes
    killed: str | None
    peak: float


def limited(
    command: list[str], seconds: float, megabytes: float | None, stop: Stop, environment: dict[str, str] | None = None
) -> Ran:
    """Run a command under hard limits. Whatever it starts ends with it."""
    streams: dict[str, Any] = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    limits, pause = _Limits(seconds, megabytes), 0.01
    with subprocess.Popen(command, env=environment, start_new_session=True, **streams) as process:
        try:
            while process.poll() is None and not stop.is_set() and not limits.is_broken_by(process.pid):
                _output(process, pause)
                pause = min(1.2 * pause, 0.1)
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
        out, err = _output(process, GRACE)
    return Ran(process.returncode, out, err, limits.broken, limits.peak)


class _Limits:
    """`broken` names the limit that a run has broken, if any, and `peak` is the most resident megabytes that it had."""

    def __init__(self, seconds: float, megabytes: float | None) -> None:
        self._end, self._megabytes = time.monotonic() + seconds + GRACE, megabytes
        self.broken: str | None = None
        self.peak = 0.0

    def is_broken_by(self, pid: int) -> bool:
        with suppress(psutil.Error):
            leader = psutil.Process(pid)
            members = leader, *leader.children(recursive=True)
            self.peak = max(self.peak, sum(member.memory_info().rss for member in members) / 2**20)
        if self._megabytes is not None and self.peak > self._megabytes:
            self.broken = "memout"
        elif time.monotonic() > self._end:
            self.broken = "timeout"
        return self.broken is not None


def _output(process: subprocess.Popen[bytes], seconds: float) -> tuple[bytes, bytes]:
    """All that the run has printed, once it has ended or so many seconds have passed."""
    try:
        return process.communicate(timeout=seconds)
    except subprocess.TimeoutExpired as so_far:
        return so_far.stdout or b"", so_far.stderr or b""


def _outcome(code: int, result: dict[str, Any] | None, message: str) -> tuple[str, str]:
    if result and code == 0:
        return result.get("status", "proved"), ""
    if code in (130, -signal.SIGINT, -signal.SIGTERM, -signal.SIGHUP):
        return "crash", "interrupted"
    if code == 2 or not is_outcome(message):
        return "refused", message
    reason = result.get("reason", "") if result else message or f"ended with status {code}"
    if code == 3 and "time limit" in reason:
        return "timeout", reason
    return "memout" if code == 3 and "memory" in reason and "died" not in reason else "crash", reason
