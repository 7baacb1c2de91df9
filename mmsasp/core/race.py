"""Shares the cores among the methods that are working on one question. The first to answer wins.

Methods take turns. Next goes the one that, after one more turn, will have had the least time for its weight. So the
one with the largest weight starts, and if it is quick, no other is even loaded. With one job, time is counted as work,
so the winner does not depend on the machine.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import NamedTuple

from mmsasp.core import tuning
from mmsasp.core.errors import InputError
from mmsasp.core.method import Method, Reply
from mmsasp.core.query import Query, SumQuery
from mmsasp.core.verdict import POSTPONED, GaveUp
from mmsasp.core.worker import Attempt, Turn, Worker

STEADY_PATIENCE = 6  # so many times more while `cover` is at work, or a method has only just set itself up
DEAREST_FIRST_TURN = 250 * tuning.MILLISECOND  # the most that a first turn counts for


class Entry(NamedTuple):
    """A method's place in a race. It gets time in proportion to `weight`, once the others have had `delay` of work.

    A `local` method runs in this process: for pure Python that needs little memory and takes short steps. A
    `finder` can only say "yes" and never gives up, so it runs only while some other method is left. A method with
    threads takes several `cores` for its turn. A `steady` one gives up early unless it expects to finish.
    """

    method: Method
    weight: float = 1
    delay: float = 0
    local: bool = False
    finder: bool = False
    cores: int = 1
    steady: bool = False


@dataclass(eq=False)
class _Runner:
    entry: Entry
    used: float
    attempt: Attempt | None = None
    started: bool = False
    turns: int = 0  # that have ended

    @property
    def work(self) -> float:
        return (self.used - self.entry.delay) * self.entry.weight

    @property
    def deserves_patience(self) -> bool:
        """A first turn may go to loading and grounding alone, so the question has not been tried before the second."""
        return self.entry.steady or (self.started and self.turns < 2)

    @property
    def used_after_turn(self) -> float:
        return self.used + tuning.TURN / self.entry.weight

    def charge(self, cost: float) -> None:
        """For a turn. A long first one counts only in part, or a method would have to wait just when it is ready."""
        self.used += (cost if self.turns else min(cost, DEAREST_FIRST_TURN)) / self.entry.weight
        self.turns += 1


class Race:
    """Keeps each method's worker alive between questions. `check` is called often, and may raise to stop."""

    def __init__(self, jobs: int, check: Callable[[], None]) -> None:
        self.jobs, self._check = jobs, check
        self._workers: dict[Method, Worker] = {}
        self._busy: dict[Worker, tuple[_Runner, float]] = {}

    def run(self, query: Query | SumQuery, entries: Sequence[Entry], patience: float = inf) -> Reply:
        """The first witness or refutation of any entry, or the reasons why all gave up.

        It ends with POSTPONED once some exact method has had `patience` of work, and later while one deserves more.
        """
        runners = [_Runner(entry, entry.delay) for entry in entries]
        alone = sum(not entry.finder for entry in entries) == 1
        reasons = {}
        while not all(runner.entry.finder for runner in runners):
            self._check()
            exact = [runner for runner in runners if not runner.entry.finder]
            extension = STEADY_PATIENCE if any(runner.deserves_patience for runner in exact) else 1
            if max(runner.work for runner in exact) > patience * extension:
                return POSTPONED
            for runner, seconds, (work, outcome) in self._advance(query, runners):
                if runner not in runners:
                    continue  # the end of a turn at an earlier question
                runner.charge(work if self.jobs == 1 else 1e6 * seconds)
                name = runner.entry.method.name
                if isinstance(outcome, InputError):
                    if alone:
                        raise outcome
                    outcome = GaveUp(f"declined: {outcome}")
                if isinstance(outcome, GaveUp):
                    reasons[name] = f"{name} {outcome.reason}"
                    runners.remove(runner)
                elif outcome is not None:
                    return replace(outcome, backend=name, work=int(runner.work))
        return GaveUp("; ".join(reasons.values()), backend=", ".join(reasons))

    def worker_for(self, method: Method) -> Worker:
        """Its process, which is started if need be."""
        if method not in self._workers or not self._workers[method].alive:
            self._workers[method] = Worker(method, self._check)
        return self._workers[method]

    def close(self) -> None:
        for worker in self._workers.values():
            worker.close()

    def _advance(self, query: Query | SumQuery, runners: list[_Runner]) -> list[tuple[_Runner, float, Turn]]:
        """Fill the free cores, and collect the turns that end."""
        idle = [runner for runner in runners if self._workers.get(runner.entry.method) not in self._busy]
        chosen, free = [], self.jobs - sum(runner.entry.cores for runner, _ in self._busy.values())
        for runner in sorted(idle, key=lambda runner: runner.used_after_turn):
            if (free := free - runner.entry.cores) >= 0:
                chosen.append(runner)
        for runner in chosen:
            if not runner.entry.local:
                worker = self.worker_for(runner.entry.method)
                worker.begin(None if runner.started else query)
                runner.started = True
                self._busy[worker] = runner, time.monotonic()
        ended = []
        for runner in [runner for runner in chosen if runner.entry.local][:1]:
            start = time.monotonic()
            runner.attempt = runner.attempt or Attempt(runner.entry.method, query)
            turn = runner.attempt.take_turn(1)
            ended.append((runner, time.monotonic() - start, turn))
        if self._busy:
            from mmsasp.core.processes import readable  # an easy run starts no process

            ready = readable([worker.channel for worker in self._busy], wait=not ended)
            for worker in [worker for worker in self._busy if worker.channel in ready]:
                runner, start = self._busy.pop(worker)
                ended.append((runner, time.monotonic() - start, worker.finish()))
        return ended
