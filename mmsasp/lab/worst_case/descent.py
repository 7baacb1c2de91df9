"""Shares the cases among the cores, and asks each for a counterexample, or for a ratio worse than the worst so far.

A case that is refuted at one ratio is refuted at every worse one. So once all are refuted, the last ratio is the worst.
A hard case is given back, to be tried later with more conflicts, so that it hides no easy counterexample behind it.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from heapq import heappop, heappush

from mmsasp.core.deadline import Deadline
from mmsasp.core.errors import LimitReached
from mmsasp.core.processes import Child, readable
from mmsasp.core.verdict import POSTPONED, Found, GaveUp, Verdict
from mmsasp.lab.worst_case import solver
from mmsasp.lab.worst_case.listing import Listing
from mmsasp.lab.worst_case.solver import Example, Task

FIRST_WORKER_ALONE_SECONDS = 0.1  # an easy graph needs no second one
FIRST_CASE_CONFLICTS = 10_000
CASE_CONFLICTS_GROWTH = 4


class Descent:
    """`worst` is the worst example so far, and `open` has each split's number of cases that are not refuted."""

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.worst: Example | None = None
        self.open = [len(listing.cases) for _ in listing.splits]
        first = FIRST_CASE_CONFLICTS
        self._waiting = sorted(
            Task(first, case, index) for index, count in enumerate(self.open) for case in range(count)
        )

    @property
    def ratio(self) -> Fraction:
        """What is sought must be worse than this."""
        question = self.listing.question
        if self.worst:
            return self.worst.ratio
        return Fraction(1) if question.worse_than is None else question.converted(question.worse_than)

    @property
    def is_settled(self) -> bool:
        question = self.listing.question
        return not any(self.open) or bool(self.worst and question.key != question.measure)

    def run(self, jobs: int, check: Callable[[], None]) -> None:
        """Until it is settled. `check` is called often, and may raise to stop."""
        tasks: dict[Child, Task | None] = {}
        alone = Deadline(FIRST_WORKER_ALONE_SECONDS)
        try:
            while not self.is_settled:
                check()
                if len(tasks) < (1 if alone.left else jobs) and self._waiting and None not in tasks.values():
                    tasks[Child(partial(solver.serve, self.listing), solver.__name__, check)] = None
                for child in tasks:
                    if tasks[child] is None and self._waiting:
                        tasks[child] = self._given(child, heappop(self._waiting))
                ready = readable(child.channel for child in tasks)
                for child, task in tasks.items():
                    if child.channel in ready:
                        assert task is not None
                        self._take_in(task, verdict := child.channel.receive())
                        tasks[child] = self._given(child, task) if isinstance(verdict, Found) else None
        except EOFError:
            raise LimitReached("the solver died, perhaps for lack of memory") from None
        finally:
            for child in tasks:
                child.end()

    def _given(self, child: Child, task: Task) -> Task:
        with suppress(ConnectionError):  # its death shows when it is heard from
            child.channel.send((task, self.ratio))
        return task

    def _take_in(self, task: Task, verdict: Verdict[Example]) -> None:
        if isinstance(verdict, Found):
            if not self.worst or abs(verdict.witness.ratio - 1) > abs(self.ratio - 1):  # another core may be ahead
                self.worst = verdict.witness
        elif verdict == POSTPONED:
            conflicts = min(task.conflicts * CASE_CONFLICTS_GROWTH, 2**31)
            heappush(self._waiting, task._replace(conflicts=conflicts))
        elif isinstance(verdict, GaveUp):
            raise LimitReached(verdict.reason)
        else:
            self.open[task.split] -= 1
