"""Times a command as a whole process, with its children, under a limit."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from typing import Any, NamedTuple

import psutil

MMSASP = [sys.executable, "-m", "mmsasp"]


class Measured(NamedTuple):
    """`output` is the JSON that the command printed, or None."""

    output: Any
    seconds: float
    megabytes: float

    @property
    def solved(self) -> bool:
        return self.output is not None and self.output["status"] != "unknown"


def measure(command: list[str], limit: float) -> Measured:
    """Memory is the largest sum of the processes' resident sizes, sampled up to 20 times a second."""
    with tempfile.TemporaryFile() as out:
        start, peak, pause = time.perf_counter(), 0, 0.01
        process = subprocess.Popen(command, stdout=out, stderr=subprocess.DEVNULL, start_new_session=True)
        leader = psutil.Process(process.pid)
        while process.poll() is None and time.perf_counter() - start < limit:
            with suppress(psutil.Error):
                peak = max(peak, sum(member.memory_info().rss for member in (leader, *leader.children())))
            with suppress(subprocess.TimeoutExpired):
                process.wait(pause)
            pause = min(1.2 * pause, 0.05)
        seconds = time.perf_counter() - start
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        out.seek(0)
        try:
            return Measured(json.load(out), seconds, peak / 2**20)
        except ValueError:
            return Measured(None, seconds, peak / 2**20)
