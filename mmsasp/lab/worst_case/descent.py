"""Shares the cases among the cores, and asks each for a ratio worse than the worst so far.

A case that is refuted at one ratio is refuted at every worse one. So once all are refuted, the last ratio is the worst.
A hard case is put off and comes back with more patience, so that it hides no easy counterexample behind it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from heapq import heappop, heappush

from mmsasp.core.deadline import Deadline
from mmsasp.core.errors import LimitReached
from mmsasp.core.processes import Child, readable
from mmsasp.core.verdict import PUT_OFF, Found, GaveUp, Verdict
from mmsasp.lab.worst_case import solver
from mmsasp.lab.worst_case.question import Question
from mmsasp.lab.worst_case.solver import Example, Task

FIRST_WORKER_ALONE_SECONDS = 0.1  # an easy graph needs no second one
FIRST_CASE_CONFLICTS = 2000
CASE_CONFLICTS_GROWTH = 4


class Descent:
    """`worst` is the worst example so far, and `open` has each question's number of cases that are not refuted."""

    def __init__(self, questions: Sequence[Question]) -> None:
        self.questions = questions
        self.worst: Example | None = None
        self.open = [len(question.cases) for question in questions]
        first = FIRST_CASE_CONFLICTS
        self._waiting = sorted(
            Task(first, case, index) for index, count in enumerate(self.open) for case in range(count)
        )

    @property
    def ratio(self) -> Fraction:
        return self.worst.ratio if self.worst else Fraction(1)

    def run(self, jobs: int, check: Callable[[], None]) -> None:
        """Until every case is refuted. `check` is called often, and may raise to stop."""
        tasks: dict[Child, Task | None] = {}
        alone = Deadline(FIRST_WORKER_ALONE_SECONDS)
        try:
            while any(self.open):
                check()
                if len(tasks) < (1 if alone.left else jobs) and self._waiting and None not in tasks.values():
                    tasks[Child(partial(solver.serve, self.questions), solver.__name__, check)] = None
                for child in tasks:
                    if tasks[child] is None and self._waiting:
                        tasks[child] = heappop(self._waiting)
                        with suppress(ConnectionError):  # its death shows below
                            child.channel.send((tasks[child], self.ratio))
                ready = readable(child.channel for child in tasks)
                for child, task in tasks.items():
                    if child.channel in ready:
                        verdict, tasks[child] = child.channel.receive(), None
                        assert task is not None
                        self._take_in(task, verdict)
        except EOFError:
            raise LimitReached("z3 died, perhaps for lack of memory") from None
        finally:
            for child in tasks:
                child.end()

    def _take_in(self, task: Task, verdict: Verdict[Example]) -> None:
        if isinstance(verdict, Found):
            if abs(verdict.witness.ratio - 1) > abs(self.ratio - 1):  # another core may have done better meanwhile
                self.worst = verdict.witness
            heappush(self._waiting, task)
        elif verdict == PUT_OFF:
            conflicts = min(task.conflicts * CASE_CONFLICTS_GROWTH, 2**31)
            heappush(self._waiting, task._replace(conflicts=conflicts))
        elif isinstance(verdict, GaveUp):
            raise LimitReached(verdict.reason)
        else:
            self.open[task.question] -= 1
