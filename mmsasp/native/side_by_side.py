"""Closes several types' shares at once, each in a process of its own, so that a hard one holds up no other.

The types take turns on the cores. What a type computes does not depend on when it has its turns, so with one job one
seed still gives one result.
"""

from __future__ import annotations

import os
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import partial
from importlib import import_module
from random import Random
from typing import NamedTuple

from mmsasp.core.errors import LimitReached
from mmsasp.core.graph import Bundles
from mmsasp.core.method import Setup
from mmsasp.core.processes import Channel, Child, readable
from mmsasp.core.query import Query
from mmsasp.core.verdict import Affirmed, GaveUp, Refuted
from mmsasp.native.portfolio import Portfolio
from mmsasp.native.share_search import ShareSearch
from mmsasp.strategies.counter import CountingOracle, Record
from mmsasp.strategies.state import Bounds, State

SPARE_TYPES = 2  # that have a process and wait for a turn
TYPE_TURN_SECONDS = 0.05


class _Report(NamedTuple):
    """At the end of a turn. `calls` has the threshold, verdict and seconds of each call so far."""

    partition: Bundles
    calls: list[tuple[int, Affirmed | Refuted | GaveUp, float]]
    methods: list[str]
    ended: bool
    failure: str = ""


@dataclass(eq=False)
class _Runner:
    kind: int
    child: Child
    seconds: float = 0
    turn_began: float | None = None
    records: list[Record] = field(default_factory=list)


def close_all(state: State, kinds: list[int], setup: Setup) -> Iterator[None]:
    """Yields whenever an upper bound has fallen. Raises LimitReached if some type gives up, once the others end."""
    waiting, alive, started, failures = kinds[::-1], list[_Runner](), list[_Runner](), list[str]()
    for module in ("structure.candidates", "native.treewidth"):  # once here, and not once for each type
        import_module(f"mmsasp.{module}")
    earlier = list(state.oracle.records)
    try:
        while waiting or alive:
            state.oracle.check()
            while waiting and len(alive) < setup.jobs + SPARE_TYPES:
                kind = waiting.pop()
                main = partial(_work, state.share_query(kind, 0), state.bounds[kind], setup, state.rng.getrandbits(64))
                alive.append(_Runner(kind, Child(main, __name__, state.oracle.check)))
                started.append(alive[-1])
            _hand_out_turns(alive, setup.jobs)
            for runner, report in _reports(alive):
                high = state.bounds[runner.kind].high
                _take_in(state, runner, report)
                state.oracle.records = earlier + [record for each in started for record in each.records]
                if report.ended:
                    alive.remove(runner)
                    runner.child.end()
                    failures += filter(None, [report.failure])
                if state.bounds[runner.kind].high < high:
                    yield
    except LimitReached as limit:
        failures.insert(0, str(limit))  # it must not hide why a type gave up before
    finally:
        for runner in alive:
            runner.child.end()
    if failures:
        raise LimitReached("; ".join(dict.fromkeys(failures)))


def _hand_out_turns(alive: list[_Runner], jobs: int) -> None:
    """To those that have had the least time. With fewer types than cores, each gets several."""
    idle = sorted((runner for runner in alive if runner.turn_began is None), key=lambda runner: runner.seconds)
    for runner in idle[: max(0, jobs - len(alive) + len(idle))]:
        runner.turn_began = time.monotonic()
        with suppress(ConnectionError):  # its death shows in `_reports`
            runner.child.channel.send(max(1, jobs // len(alive)))


def _reports(alive: list[_Runner]) -> Iterator[tuple[_Runner, _Report]]:
    ready = readable([runner.child.channel for runner in alive if runner.turn_began is not None])
    for runner in list(alive):
        if runner.child.channel in ready and runner.turn_began is not None:
            runner.seconds, runner.turn_began = runner.seconds + time.monotonic() - runner.turn_began, None
            try:
                yield runner, runner.child.channel.receive()
            except EOFError:
                yield runner, _Report([], [], [], True, "the search for a share died, perhaps for lack of memory")


def _take_in(state: State, runner: _Runner, report: _Report) -> None:
    kind = runner.kind
    if report.partition:
        state.witness(kind, report.partition)
    for index, (threshold, verdict, seconds) in enumerate(report.calls):
        runner.records[index : index + 1] = [
            Record("shares", kind, state.share_query(kind, threshold), verdict, seconds)
        ]
        if isinstance(verdict, Refuted):
            state.refute(kind, threshold, verdict)
    for method in report.methods:
        state.credit(kind, method)


def _work(query: Query, bounds: Bounds, setup: Setup, seed: int, channel: Channel) -> None:
    """The life of one type's process. It works only in the turns that it is given."""
    os.setpgid(0, 0)  # so that its own workers end with it
    sent, turn_ends = bounds.low, 0.0

    def report(ended: bool, failure: str = "") -> None:
        nonlocal sent
        low, _, partition = state.bounds[0]
        records = state.oracle.records
        calls = [
            (asked.thresholds[0], said, took)
            for _, _, asked, said, took, _ in records
            if isinstance(asked, Query) and not asked.restriction
        ]
        channel.send(_Report(partition if low > sent else [], calls, list(state.methods.get(0, ())), ended, failure))
        sent = low

    def await_turn() -> None:
        nonlocal turn_ends
        portfolio.use_cores(channel.receive())
        turn_ends = time.monotonic() + TYPE_TURN_SECONDS

    def check() -> None:
        if time.monotonic() > turn_ends:
            report(ended=False)
            await_turn()

    with closing(Portfolio(setup, check)) as portfolio:
        oracle = CountingOracle(portfolio, check)
        state = State(query.graph, query.weights, query.types, query.chores, oracle, Random(seed), len(query.types))
        state.bounds[0] = bounds
        await_turn()
        try:
            ShareSearch(state, 0, state.rng).close()
        except (LimitReached, MemoryError) as limit:
            report(ended=True, failure=str(limit) or "memory ran out")
        else:
            report(ended=True)
