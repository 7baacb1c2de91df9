"""What a run establishes, as plain data."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Literal

from mmsasp.scenario import Good

Status = Literal["found", "none", "unknown", "shares"]
Allocation = dict[str, list[Good]]


@dataclass(frozen=True)
class OracleCalls:
    """Oracle calls by phase."""

    shares: int = 0
    existence: int = 0
    self_reduction: int = 0
    best_ratio: int = 0

    @property
    def total(self) -> int:
        return self.shares + self.existence + self.self_reduction + self.best_ratio


PHASES = tuple(phase.name for phase in fields(OracleCalls))


@dataclass(frozen=True)
class Call:
    """One oracle call: a line of the trace, in the user's names and units.

    `type` is the agent whose share is sought, or None. `thresholds` has an entry per key of `agents` that the
    question concerns, or the one entry "sum" for `optp`. `restriction` pairs goods with those who may get them.
    """

    phase: str
    type: str | None
    thresholds: Mapping[str, Fraction]
    restriction: tuple[tuple[Good, tuple[str | None, ...]], ...]
    answer: Literal["yes", "no", "unknown"]
    backend: str
    size: Mapping[str, int]
    rounds: int
    conflicts: int
    seconds: float
    note: str = ""


@dataclass(frozen=True, repr=False)
class Result:
    """The outcome of `solve` or `shares`. Values are Fractions, and a share that is not proved is None.

    `status` is "found", "none" (proved), "unknown" (see `reason`), or "shares" when only the shares were asked for
    and all are proved. `values` holds what each agent's bundle is worth to her. `methods` says what settled each
    type's share, and `allocation_methods` what settled the allocation.
    """

    status: Status
    mms: dict[str, Fraction | None]
    bounds: dict[str, tuple[Fraction, Fraction]]
    partitions: dict[str, list[list[Good]]]
    allocation: Allocation | None
    oracle_calls: OracleCalls
    oracle_bound: int
    values: dict[str, Fraction] = field(default_factory=dict)
    ratio_asked: bool = False
    best_ratio: Fraction | None = None
    ratio_allocation: Allocation | None = None
    oracle: str = ""
    strategy: str = ""
    methods: dict[str, list[str]] = field(default_factory=dict)
    allocation_methods: list[str] = field(default_factory=list)
    reason: str = ""
    seconds: float = field(default=0.0, compare=False)
    trace: tuple[Call, ...] = field(default=(), compare=False)

    def __repr__(self) -> str:
        from mmsasp.summary import as_text

        return as_text(self)

    def _repr_html_(self) -> str:
        from mmsasp.summary import as_html

        return as_html(self)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during `solve` or `shares`. `result` holds the best bounds and partitions so far."""

    def __init__(self, result: Result) -> None:
        super().__init__()
        self.result = result

    def __reduce__(self) -> tuple[type[Interrupted], tuple[Result]]:
        return Interrupted, (self.result,)
