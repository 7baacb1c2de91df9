"""What every reduction returns."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from mmsasp.checking.results import check_result
from mmsasp.core.errors import InputError
from mmsasp.core.result import Allocation, Result
from mmsasp.core.scenario import Scenario

Solution = TypeVar("Solution")


@dataclass(frozen=True)
class Reduction(Generic[Solution]):
    """A `scenario` with one type, whose maximin share allocations solve the source problem."""

    scenario: Scenario
    _read: Callable[[Allocation], Solution | None] = field(repr=False)

    def answer(self, result: Result) -> Solution | None:
        """The source problem's answer, from a solved scenario; None if the source problem has no solution."""
        check_result(self.scenario, result)
        if result.allocation is None:
            raise InputError(f"the result has no allocation to read; its status is {result.status}")
        return self._read(result.allocation)
