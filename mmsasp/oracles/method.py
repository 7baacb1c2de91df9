"""The form of every built-in oracle: a generator that works in short steps, so that it can be raced and stopped."""

from __future__ import annotations

from collections.abc import Generator
from typing import Any, Protocol

from mmsasp.query import Answer

Steps = Generator[int, None, Answer]
"""Yields the work of each step in *ticks*, about a millisecond each, and returns the answer.

Ticks are counted, never timed, so that one seed gives one run. An answer of None declines the question.
"""


class Method(Protocol):
    """One way to answer queries. It may keep what it has learnt from one question to the next."""

    name: str

    def steps(self, query: Any) -> Steps: ...
