"""The form of every built-in way to answer: a computation that pauses, so that it can be raced and stopped."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

from mmsasp.core.choices import Choices
from mmsasp.core.graph import Bundles
from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.query import Query, is_plain
from mmsasp.core.verdict import Affirmed, Verdict

Reply = Verdict[Bundles] | Affirmed
Steps = Pausing[Reply]


class Method(Protocol):
    """It may keep what it has learnt from one question to the next. It must be picklable until its first question."""

    name: str

    def steps(self, query: Any, meter: Meter) -> Steps: ...


class Setup(NamedTuple):
    """What a run tells its methods. `order` is an elimination order from the user's own tree decomposition.

    `rival` says that a partition search may want a core too, and `racing` that other exact methods do.
    """

    choices: Choices
    jobs: int
    seed: int
    order: Sequence[int] | None
    rival: bool
    racing: bool = False


class Exact:
    """A method that can say "no", and so serve as an oracle. What it does not declare, it is never asked."""

    name: str
    is_solver = False
    """Whether it takes restrictions and sums of shares. Otherwise its witness replaces the self-reduction."""
    knows_rules = False
    """Whether it is sound for rules on bundles, envy and objectives."""
    is_polynomial = False
    """Whether it is so quick that it needs no process of its own, and no search beside it."""
    has_threads = False

    @classmethod
    def of(cls, setup: Setup) -> Method:
        return cls()

    @classmethod
    def objection(cls, query: Query) -> str | None:
        """Why it cannot take a question; None if it can."""
        if not is_plain(query) and not cls.knows_rules:
            return "it knows no rules on bundles, and no notions but thresholds"
        if query.restriction and not cls.is_solver:
            return "it cannot keep a good from an agent, or for one"
        return None

    def steps(self, query: Any, meter: Meter) -> Steps:
        raise NotImplementedError
