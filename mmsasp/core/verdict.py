"""What can be said of a question: found, refuted, or given up.

Every search below the public `Answer` ends in one of these, so a failure to find can never pass for a proof. Only
exact code may make a `Refuted`, and only a `Refuted` lowers an upper bound or yields the status none.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Generic, NoReturn, TypeAlias, TypeVar

Witness = TypeVar("Witness")


@dataclass(frozen=True, kw_only=True)
class Effort:
    """Who reached a verdict, and what it took. It goes into the trace."""

    backend: str = ""
    size: Mapping[str, int] = field(default_factory=dict)
    rounds: int = 0
    conflicts: int = 0
    note: str = ""
    work: int = 0

    def __bool__(self) -> NoReturn:
        raise TypeError("a verdict is not true or false; ask which kind it is")


@dataclass(frozen=True)
class Found(Effort, Generic[Witness]):
    """Yes, and `witness` shows it."""

    witness: Witness

    def affirmed(self) -> Affirmed:
        """The same, with the witness withheld."""
        return Affirmed(**{part.name: getattr(self, part.name) for part in fields(Effort)})


@dataclass(frozen=True)
class Affirmed(Effort):
    """Yes, on an oracle's word alone. A self-reduction must still find the witness."""


@dataclass(frozen=True)
class Refuted(Effort):
    """No. `argument` names the proof."""

    argument: str


@dataclass(frozen=True)
class GaveUp(Effort):
    """Nothing is known, for this `reason`."""

    reason: str


POSTPONED = GaveUp("put off for an easier question", backend="auto")  # traces hold these words

Verdict: TypeAlias = Found[Witness] | Refuted | GaveUp
