"""`explain`: why a scenario has no allocation with some notions."""

from __future__ import annotations

import json
import warnings
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import Any, Literal, Unpack

from mmsasp.api.solving import Options, Run, allocate
from mmsasp.checking.notions import check_own_notions, check_wishes
from mmsasp.checking.results import check_bundles
from mmsasp.core.deadline import Deadline
from mmsasp.core.demands import Quorum
from mmsasp.core.display import Page, as_html, as_text, bundle_text, printable
from mmsasp.core.errors import InputError, InputNote, LimitReached, counted
from mmsasp.core.exact import show
from mmsasp.core.graph import Bundles
from mmsasp.core.notions import JUST_MMS, Require, described
from mmsasp.core.query import Query, value_range
from mmsasp.core.result import Allocation, Interrupted
from mmsasp.core.scenario import Scenario, constraints_of, numbered
from mmsasp.core.verdict import Refuted
from mmsasp.formats import scenario_json
from mmsasp.formats.result_json import allocation_data
from mmsasp.lab.diagnosis import exhaustive, shrinking
from mmsasp.strategies.choosing import Asker, improve
from mmsasp.strategies.outcome import name_allocation
from mmsasp.translate.notions.shipped import Satisfied

_PHASE = "existence"


@dataclass(frozen=True, repr=False)
class Explanation:
    """What `explain` returns. An agent is *satisfied* if she gets her share and the other notions hold for her.

    Her share is that of the whole scenario. Rules, `pareto` and your own notions must hold whoever is satisfied.

    - `status`, `require`, `sought`: the status as for `allocate`, the notions asked for, and the question in words.
      The next three items are for the status "none", and hold None if a limit came first.
    - `conflict`: agents who cannot all be satisfied, though they can without any one of them. It is empty if what must
      hold in any case leaves no allocation.
    - `most_satisfied`, `allocation`: the most agents who can be satisfied at once, and an allocation that does it.
    - `scenario`, `with_conflict`: with `shrink`, the smaller scenario. If that has no allocation whatever the values,
      then `with_conflict` is the smallest one that still has a conflict.
    - `reason`: what cut the work short, if anything.
    """

    status: Literal["found", "none", "unknown"]
    require: tuple[str, ...]
    conflict: list[str] | None = None
    most_satisfied: int | None = None
    allocation: Allocation | None = None
    scenario: Scenario | None = None
    with_conflict: Scenario | None = None
    reason: str = ""
    sought: str = ""

    def __repr__(self) -> str:
        return as_text(summary(self))

    def _repr_html_(self) -> str:
        return as_html(summary(self))


def explain(
    scenario: Scenario, *, require: Require = "mms", shrink: bool = False, **options: Unpack[Options]
) -> Explanation:
    """Why there is no allocation with the notions in `require`: which agents are in conflict, and how near one can get.

    With `shrink`, it also finds a smaller scenario with no such allocation, at its own shares. No good of that can be
    deleted or merged into a neighbour, and no agent or edge dropped. Past `time_limit` it is the smallest so far.

    It takes the options of `solve`. Raises InputError, and on Ctrl-C Interrupted, whose `result` has what is known.
    """
    return explained(scenario, require, shrink, lambda _: None, **options)


def explained(
    scenario: Scenario, require: Require, shrink: bool, watch: Callable[[str], None], **options: Unpack[Options]
) -> Explanation:
    """`watch` gets a line on the progress, often."""
    run = Run(scenario, "fair", {"require": require}, lambda _: watch("looking for the conflict"), **options)
    problem = run.problem
    sought = described(problem.notions) + f" for shares of {problem.parts} bundles" * bool(options.get("parts"))
    sought += f" under the rules in {problem.rules_file}" * bool(problem.rules_file)
    known = Explanation("unknown", problem.notions, sought=sought)
    try:
        with run, run.deadline.enforced():
            run.pursue()
            if not isinstance(run.state.existence, Refuted):
                return replace(known, status="found")
            known = replace(known, status="none", scenario=scenario if shrink else None)
            inquiry = _Inquiry(run)
            known = replace(known, conflict=[scenario.agents[agent] for agent in inquiry.conflict()])
            count, bundles = inquiry.most_satisfied()
            known = replace(known, most_satisfied=count, allocation=_checked(run, bundles))
        if shrink:
            has_none = _Judge(known.require, run.deadline, options | {"save_calls": None, "decomposition": None})
            example = shrinking.Example.of(scenario)
            may_degenerate = known.conflict and not has_none.is_usual(scenario)
            stages: list[Callable[[shrinking.Example], bool]] = [has_none.for_a_conflict, has_none]
            for is_bad in stages if may_degenerate else [has_none]:
                earlier = known.scenario if may_degenerate and is_bad is has_none else None
                for smaller in shrinking.shrink(example, is_bad, shrinking.ALL_EDITS):
                    example, smaller.scenario.description = smaller, f"It has no {sought}."
                    known = replace(known, scenario=smaller.scenario, with_conflict=earlier)
                    watch(f"shrunk to {_size(smaller.scenario)}")
    except (LimitReached, MemoryError) as limit:
        return replace(known, reason=str(limit) or "memory ran out")
    except KeyboardInterrupt:
        raise Interrupted(replace(known, reason="interrupted")) from None
    return known


class _Inquiry:
    """Asks which agents can be satisfied, in a run that has refuted this for all of them."""

    def __init__(self, run: Run) -> None:
        state = run.state
        self._ask, self._pareto = Asker(state, run.decide), "pareto" in state.notions
        self._query = state.allocation_query() if state.bounds or "mms" not in state.notions else None
        self._agents = range(len(state.types))
        self._ranges = [value_range(state.weights[kind]) for kind in state.types]
        self._best: tuple[int, Bundles | None] = 0, None

    def conflict(self) -> list[int]:
        """Drop each agent in turn, if the rest still cannot be satisfied. Fewer agents are never harder to satisfy."""
        conflict = set(self._agents)
        for agent in reversed(self._agents):
            if not self._can_satisfy(len(conflict) - 1, conflict - {agent}):
                conflict.remove(agent)
        return sorted(conflict)

    def most_satisfied(self) -> tuple[int, Bundles | None]:
        """Call it after `conflict`, which has found an allocation if there is any."""
        while self._best[1] is not None and self._best[0] + 1 < len(self._agents):
            if not self._can_satisfy(self._best[0] + 1, self._agents):
                break
        return self._best

    def _can_satisfy(self, count: int, among: Collection[int]) -> bool:
        if self._query is None:  # the rules admit no bundles
            return False
        query = self._for_some(self._query, count, among)
        if (first := self._ask(_PHASE, query)) is None:
            return False
        found = [first]
        if not improve(self._ask, query, first, self._pareto, None, (), found.append):
            return False
        satisfied = len(Satisfied.of(self._query, Quorum(self._query.thresholds, 0)).agents(query, found[-1]))
        if self._best[1] is None or satisfied > self._best[0]:
            self._best = satisfied, found[-1]
        return True

    def _for_some(self, query: Query, count: int, among: Collection[int]) -> Query:
        """The question whether so many of these agents can be satisfied. The others' bars are out of reach."""
        bars = [t if a in among else self._ranges[a][1] + 1 for a, t in enumerate(query.thresholds)]
        certain = among if count == len(among) else ()
        thresholds = [t if a in certain else self._ranges[a][0] for a, t in enumerate(query.thresholds)]
        some = Satisfied.of(query, Quorum(tuple(bars), count))
        demands = [demand for demand in query.demands if demand not in some.notions]
        if some.notions or count < len(among):
            demands.append(some if some.notions else some.quorum)
        return replace(query, thresholds=tuple(thresholds), demands=tuple(demands))


@dataclass(frozen=True)
class _Judge:
    """Whether an example has no allocation. One that the user's files or options do not fit is passed over."""

    require: Require
    deadline: Deadline
    options: Options

    def __call__(self, example: shrinking.Example) -> bool:
        self.deadline.check()
        scenario = example.scenario
        if self.is_usual(scenario) and len(scenario.goods) <= exhaustive.MOST_GOODS:
            return exhaustive.witness(exhaustive.at_the_shares(scenario)) is None
        options = self.options | {"time_limit": self.deadline.left}
        try:
            with warnings.catch_warnings(action="ignore", category=InputNote):
                result = allocate(scenario, require=self.require, **options)
        except InputError:
            return False
        if result.status == "unknown":
            raise LimitReached(result.reason)
        return result.status == "none"

    def is_usual(self, scenario: Scenario) -> bool:
        has_options = self.options.get("rules") or self.options.get("parts")
        return self.require == JUST_MMS and not has_options and not any(constraints_of(scenario))

    def for_a_conflict(self, example: shrinking.Example) -> bool:
        """It has none, but would have one if nobody cared."""
        indifferent = [replace(team, values=dict.fromkeys(team.values, 0)) for team in example.teams]
        return self(example) and not self(replace(example, teams=tuple(indifferent)))


def _checked(run: Run, bundles: Bundles | None) -> Allocation | None:
    scenario = run.problem.scenario
    if (allocation := name_allocation(scenario, bundles)) is not None:
        check_bundles(scenario, list(allocation.values()), "the allocation")
        check_wishes(scenario, allocation, "the allocation")
        check_own_notions(scenario, allocation, run.problem.own_texts["notion_files"])
    return allocation


def to_data(explanation: Explanation) -> dict[str, Any]:
    data: dict[str, Any] = {"format": 1, "status": explanation.status, "require": list(explanation.require)}
    if explanation.status == "none":
        data |= {"conflict": explanation.conflict, "most_satisfied": explanation.most_satisfied}
        data["allocation"] = allocation_data(explanation.allocation)
    for key, small in (("scenario", explanation.scenario), ("with_conflict", explanation.with_conflict)):
        data |= {} if small is None else {key: scenario_json.to_data(small)}
    return data | ({"reason": explanation.reason} if explanation.reason else {})


def summary(explanation: Explanation) -> Page:
    sought, conflict, small = printable(explanation.sought), explanation.conflict, explanation.scenario
    headlines = {
        "found": "There is one, so there is nothing to explain.",
        "unknown": "It is not known if there is one.",
    }
    page = Page(f"Sought: {sought}. {headlines.get(explanation.status, 'There is none.')}", [], [])
    lines = []
    if conflict and len(conflict) == 1:
        lines.append(f"{printable(conflict[0])} cannot be satisfied, whatever the others get.")
    elif conflict:
        names = ", ".join(map(printable, conflict))
        lines.append(f"{names} cannot all be satisfied, but without any one of them the others can.")
    elif conflict is not None:
        lines.append(
            "No agent is the cause: there is no allocation at all that keeps the rules, the forbidden and required"
            " goods and your own notions, and under an envy notion gives out every good."
        )
    if (allocation := explanation.allocation) is not None:
        lines.append(f"At most {explanation.most_satisfied} of {len(allocation)} can be satisfied at once, as here.")
        rows = [[printable(agent), bundle_text(bundle)] for agent, bundle in allocation.items()]
        page.tables.append(("\n".join(lines), ["agent", "bundle"], rows))
    else:
        page.notes.extend(lines)
    if small is not None:
        extent = "so far" if explanation.reason else "as far as single steps go"
        size = f"Shrunk {extent}, it has {_size(small)}."
        page.tables.append(_table(size, small))
    if (small := explanation.with_conflict) is not None:
        page.tables.append(
            _table(f"That has none whatever the values. With a conflict, it takes {_size(small)}.", small)
        )
    page.notes.extend([f"It stopped early: {explanation.reason}."] * bool(explanation.reason))
    return page


def _table(caption: str, scenario: Scenario) -> tuple[str, list[str], list[list[str]]]:
    """A row per good, with its values and its neighbours. What else the scenario says goes into the caption."""
    for key, item in scenario_json.to_data(scenario).items():
        if key in ("chores", "rules", "forbidden", "required"):
            caption += f"\n{key}: {printable(json.dumps(item, ensure_ascii=False))}"
    graph, rows = numbered(scenario).graph, []
    for number, good in enumerate(scenario.goods):
        near = [scenario.goods[other] for other in graph.neighbours(number)]
        values = [show(scenario.value(key, [good])) for key in scenario.counts]
        rows.append([printable(good), *values, "(all)" if graph.complete and near else bundle_text(near)])
    keys = [printable(key) + f" (x{count})" * (count > 1) for key, count in scenario.counts.items()]
    return caption, ["good", *keys, "neighbours"], rows


def _size(scenario: Scenario) -> str:
    edges = counted(numbered(scenario).graph.edge_count, "edge")
    return f"{counted(len(scenario.goods), 'good')}, {edges} and {counted(len(scenario.agents), 'agent')}"
