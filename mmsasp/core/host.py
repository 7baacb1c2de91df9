"""What the machine offers."""

from __future__ import annotations

import os

from mmsasp.core.errors import InputError


def require_posix() -> None:
    if not hasattr(os, "fork"):
        raise InputError("solving needs Linux, macOS or another POSIX system; on Windows, run mmsasp inside WSL")


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
