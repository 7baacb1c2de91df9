"""`worst_case`: a question about all values on a graph, and the values that answer it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from mmsasp.checking.worst_case import objection
from mmsasp.core.deadline import Deadline, despite_interrupt
from mmsasp.core.errors import InputError, LimitReached, integer
from mmsasp.core.host import available_cores, require_posix
from mmsasp.core.notions import Require
from mmsasp.core.result import Interrupted
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.core.worst_case import Question, WorstCase
from mmsasp.formats.files import Source, check_folder
from mmsasp.formats.graphs.bare import bare_graph
from mmsasp.lab.worst_case import smtlib
from mmsasp.lab.worst_case.certifying import certify, check_unused
from mmsasp.lab.worst_case.counterexample import confirmed
from mmsasp.lab.worst_case.descent import Descent
from mmsasp.lab.worst_case.listing import Listing, listing_of

_LAST_SECONDS = 0.3  # for shrinking, when the search has been stopped

Watch = Callable[[Fraction, int, int], None]
"""Gets the worst ratio or price so far, and the numbers of refuted cases and of all."""


class Folders(NamedTuple):
    """What is to be written besides the answer."""

    save_calls: Source | None = None
    certificate: Source | None = None

    def check(self, question: Question) -> None:
        if self.save_calls is not None:
            check_folder(self.save_calls, for_calls=True)
        if self.certificate is not None:
            if reason := objection(question):
                raise InputError(reason)
            check_folder(self.certificate)


def worst_case(
    graph: Any,
    agents: int,
    *,
    types: int | None = None,
    chores: bool = False,
    require: Require | None = None,
    parts: int | None = None,
    values: int | str | None = None,
    price: bool = False,
    worse_than: Fraction | float | str | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
    certificate: Source | None = None,
    save_calls: Source | None = None,
    graph_format: str | None = None,
    ends: str | Sequence[str | int] | None = None,
) -> WorstCase:
    """How unfair can a connected graph be to so many `agents`, whatever their values?

    By default it finds the worst best ratio: how near to her share everyone can always get.

    - `graph`: a networkx graph, a Scenario, a graph file's path, or a name such as "cycle:9", "path:8", "star:7",
      "grid:3x3" or "complete:9". `graph_format` and `ends` are as for `load`.
    - `types`: at most so many different valuations.
    - `chores`: costs in place of values.
    - `require`: ask instead whether an allocation with these built-in notions always exists, as in "mms,ef1".
    - `parts`: define each share by so many bundles.
    - `values`: allow only the integers from 0 to this one, or "binary".
    - `price`: ask instead for the price of connectivity, the largest factor by which the graph worsens a share.
    - `worse_than`: ask only whether some values have a ratio, or a price, worse than this.
    - `time_limit`, `jobs`: as for `solve`. Past the limit, the result has the worst so far, and is not `proved`.
    - `certificate`: a folder that gets a proof that nothing is worse, for `verify`.
    - `save_calls`: a folder that gets the refutations as SMT-LIB files.

    Raises InputError, and on Ctrl-C Interrupted, whose `result` has the worst so far.
    """
    deadline, shape = Deadline(time_limit), bare_graph(graph, graph_format, ends)
    asked = {"require": require, "parts": parts, "values": values, "price": price, "worse_than": worse_than}
    question = Question.of(agents, types=types, chores=chores, **asked)
    return search(shape, question, deadline, jobs, Folders(save_calls, certificate), lambda *_: None)


def search(
    shape: Scenario, question: Question, deadline: Deadline, jobs: int | None, folders: Folders, watch: Watch
) -> WorstCase:
    """`shape` has the graph. Its agents do not matter."""
    require_posix()
    jobs, graph = available_cores() if jobs is None else integer("jobs", jobs, 1), numbered(shape).graph
    folders.check(question)
    if folders.certificate is not None:
        check_unused(folders.certificate, graph, question)

    def check() -> None:
        deadline.check()
        cases = len(descent.listing.cases) * len(descent.open)
        watch(question.converted(descent.ratio), cases - sum(descent.open), cases)

    descent, reason, interrupted = Descent(Listing(graph, question)), "", False
    try:
        with deadline.enforced():
            descent = Descent(listing_of(graph, question))
            descent.run(jobs, check)
    except (LimitReached, MemoryError) as limit:
        reason = str(limit) or "memory ran out"
    except KeyboardInterrupt:
        reason, interrupted = "interrupted", True
    outcome, interrupted_late = despite_interrupt(lambda: _concluded(shape, descent, reason, deadline, folders))
    interrupted |= interrupted_late
    has_nothing_worse = outcome.proved and (question.key == question.measure or outcome.scenario is None)
    if folders.certificate is not None and has_nothing_worse and not interrupted:
        try:
            certify(shape, outcome, folders.certificate, deadline)
            outcome = replace(outcome, certified=True)
        except (LimitReached, InputError) as limit:
            outcome = replace(outcome, certified=False, reason=str(limit))
        except KeyboardInterrupt:
            outcome, interrupted = replace(outcome, certified=False, reason="interrupted"), True
    outcome = replace(outcome, seconds=deadline.elapsed)
    if interrupted:
        raise Interrupted(outcome)
    return outcome


def _concluded(shape: Scenario, descent: Descent, reason: str, deadline: Deadline, folders: Folders) -> WorstCase:
    question, ratio, scenario = descent.listing.question, descent.ratio, None
    if descent.worst:
        is_worst = not reason and question.key == question.measure
        shrinking_time = Deadline(_LAST_SECONDS if reason else deadline.left)
        ratio, scenario = confirmed(shape, descent.listing, descent.worst, is_worst, shrinking_time)
    if folders.save_calls is not None:
        refuted = [counts for counts, cases in zip(descent.listing.splits, descent.open) if not cases]
        try:
            smtlib.save(descent.listing, refuted, ratio, folders.save_calls)
        except InputError as error:
            reason = f"the refutations cannot be saved: {error}"
    return WorstCase.of(question, ratio, scenario, reason)
