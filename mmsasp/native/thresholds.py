"""Which threshold `fast` asks about next. No choice here can change an answer.

Most methods refute faster the higher the threshold, so the questions come from above, in growing drops. A question
that takes too long is put off, and the bounds then close in on that hard zone from both sides. Whatever happens,
bisection can still finish within the calls that `paper` would need.
"""

from __future__ import annotations

from math import inf

from mmsasp.core.choices import SOLVERS
from mmsasp.core.tuning import MILLISECOND
from mmsasp.core.verdict import Refuted
from mmsasp.strategies.counter import Decision
from mmsasp.strategies.state import halvings

DROP_GROWTH = ((60 * MILLISECOND, 50), (1000 * MILLISECOND, 25), (float("inf"), 15))  # in tenths, by the last work
FIRST_PATIENCE_WITH_ORACLE = 1500 * MILLISECOND  # before a question of `auto` is put off for an easier one
PATIENCE_PER_WORK = 2  # or so many times the work of an earlier answer
NARROW_GAP = 8  # within which no question is put off
HARD_ZONE_PARTS = 3  # once what is left on each side is this small a part of the gap, the patience triples

_INDIFFERENT = (*SOLVERS, "treewidth")
"""Methods whose work depends little on how far the threshold is above the share."""


class Thresholds:
    """The first drop is one part in `parts` of the gap, and `most_drop` at most. If `parts` is 0, it just bisects."""

    def __init__(self, calls: int, parts: int, most_drop: int) -> None:
        self._calls, self._parts, self._most_drop = calls, parts, most_drop
        self._top: int | None = None
        self._drop = self._work = 0
        self._low_is_likely = True
        self._hard: list[int] = []
        self._patience: float = FIRST_PATIENCE_WITH_ORACLE

    def next(self, low: int, high: int) -> tuple[int, float]:
        """A threshold above `low` and up to `high`, and the work after which to put it off."""
        has_spare_calls = self._parts > 0 and self._calls > halvings(high - low) + 1
        threshold = self._wanted(low, high) if self._parts else (low + high + 1) // 2
        self._calls -= 1
        threshold = min(max(threshold, high + 1 - (1 << self._calls)), low + (1 << self._calls))
        return threshold, self._patience if has_spare_calls and high - low > NARROW_GAP else inf

    def heard(self, threshold: int, decision: Decision | None) -> None:
        if decision is None:
            self._hard.append(threshold)
            return
        self._patience = max(self._patience, PATIENCE_PER_WORK * decision.work)
        self._low_is_likely = isinstance(decision, Refuted) or decision.backend == "cover"  # it betters its witnesses
        if isinstance(decision, Refuted) and self._top is not None:
            self._drop = (self._top + 1 - threshold) * self._growth(decision) // 10 + 1
            self._work = decision.work
        elif decision.backend == "search":
            self._top = None

    def _wanted(self, low: int, high: int) -> int:
        if hard := [threshold for threshold in self._hard if low < threshold <= high]:
            below, above = min(hard) - 1 - low, high - max(hard)
            if max(below, above) * HARD_ZONE_PARTS >= high - low:
                return low + (below + 1) // 2 if below >= above else high + 1 - (above + 1) // 2
            self._hard, self._patience = [], self._patience * 3
            return low + 1
        if self._top is None:
            self._top, self._drop = high, min(self._most_drop, 1 + (high - low) // self._parts)
        if 3 * self._drop < 2 * (self._top - low) and self._calls > halvings(high - low) + 1:
            return min(high, self._top + 1 - self._drop)
        return low + 1 if self._low_is_likely else (low + high + 1) // 2

    def _growth(self, refutation: Refuted) -> int:
        """In tenths. Small steps pay only where the work rises steeply."""
        if refutation.backend in _INDIFFERENT or (refutation.backend == "cover" and refutation.work < 2 * self._work):
            return DROP_GROWTH[0][1]
        return next(growth for most, growth in DROP_GROWTH if refutation.work <= most)
