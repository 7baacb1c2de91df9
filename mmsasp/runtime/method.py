"""The form of every built-in way to answer: a computation that pauses, so that it can be raced and stopped."""

from __future__ import annotations

from typing import Any, Protocol

from mmsasp.model.graph import Bundles
from mmsasp.model.verdict import Affirmed, Verdict
from mmsasp.runtime.meter import Meter, Pausing

Reply = Verdict[Bundles] | Affirmed
Steps = Pausing[Reply]


class Method(Protocol):
    """It may keep what it has learnt from one question to the next. It must be picklable until its first question."""

    name: str

    def steps(self, query: Any, meter: Meter) -> Steps: ...
