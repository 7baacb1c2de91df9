"""`check_encoding`: looks for a question that an encoding or an oracle gets wrong, and shrinks it.

An alarm never rests on a search of ours. Either a model fails the test of a witness, or a "no" meets an allocation
that passes it.
"""

from __future__ import annotations

import os
import shlex
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import count
from pathlib import Path
from random import Random
from string import ascii_lowercase
from typing import Any, Literal, NamedTuple

from mmsasp.api.asking import ask
from mmsasp.api.problem import Problem
from mmsasp.core import parts
from mmsasp.core.deadline import Deadline
from mmsasp.core.display import printable
from mmsasp.core.errors import LimitReached, integer
from mmsasp.core.exact import show
from mmsasp.core.graph import Bundles
from mmsasp.core.query import Oracle, Query, may_idle, values_of
from mmsasp.core.result import Allocation, Interrupted
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.formats import scenario_json
from mmsasp.formats.files import Source
from mmsasp.formats.result_json import allocation_data
from mmsasp.lab.diagnosis import exhaustive, questions, shrinking
from mmsasp.lab.diagnosis.shrinking import Example
from mmsasp.lab.diagnosis.subjects import MODELS_OF_LARGER, SMALL, OwnOracle, Program
from mmsasp.translate.formulations.assign import own_facts

PATIENCE = 1.5
"""Seconds for one question, once the first is answered. A slower one is passed over."""
MOST_RAISES = 3
BEFORE_DIGITS = 60
"""So many large questions come first, whose values are mostly small enough to arrive as value/3."""


@dataclass(frozen=True, repr=False)
class EncodingCheck:
    """What `check_encoding` returns. It prints as a report, with facts that can be pasted into clingo.

    - `fault`: "loses" if the encoding says no although an allocation exists, and "admits" if one of its models is no
      witness. None means that no fault was found, which does not prove that there is none.
    - `questions`: how many questions it answered.
    - `scenario`, `thresholds`, `allocation`: with a fault, the shrunk question, and the allocation lost or admitted.
    - `reason`: what cut the shrinking short, if anything.
    """

    fault: Literal["loses", "admits"] | None
    questions: int
    scenario: Scenario | None = None
    thresholds: dict[str, Fraction] | None = None
    allocation: Allocation | None = None
    reason: str = ""
    _report: str = field(default="", compare=False)

    def __repr__(self) -> str:
        return self._report


class _Fault(NamedTuple):
    kind: Literal["loses", "admits"]
    example: Example
    bundles: Bundles | None
    """None for a "yes" with no witness."""


def check_encoding(
    encoding: Source | Oracle, *, time_limit: float = 20, chores: bool = False, large: bool = False, seed: int = 0
) -> EncodingCheck:
    """Put threshold questions to an `encoding` for `time_limit` seconds, or until it gets one wrong.

    It is the path of a program for `Choices.encoding`, an oracle, or an oracle's name as "FILE.py:NAME". The questions
    are on goods with small values; with `chores` on chores and mixed values, and with `large` on values up to 2**100.

    Raises InputError, LimitReached if no question was answered, and on Ctrl-C Interrupted, with the `result` so far.
    """
    return checked(encoding, Deadline(time_limit), chores, large, seed, lambda _: None)


def checked(
    encoding: Any, deadline: Deadline, chores: bool, large: bool, seed: int, watch: Callable[[str], None]
) -> EncodingCheck:
    """`watch` gets a line on the progress, often."""
    fault, examiner, reason, rng = None, None, "", Random(integer("the seed", seed))
    try:
        with deadline.enforced(), closing(subject := _subject(encoding)):
            examiner = _Examiner(subject, deadline, watch)
            fault = next(examiner.faults(rng, bool(chores), bool(large)))
            for _ in shrinking.shrink(fault.example, examiner.is_wrong, shrinking.ALL_EDITS):
                fault = examiner.fault or fault
    except LimitReached as limit:
        reason = str(limit)
    except KeyboardInterrupt:
        reason = "interrupted"
    if examiner is None or not (fault or examiner.covered["questions"] or reason == "interrupted"):
        raise LimitReached(f"it answered no question: {(examiner and examiner.excuse) or reason}")
    found = examiner.outcome(fault, reason) if fault else examiner.coverage(chores, large)
    if reason == "interrupted":
        raise Interrupted(found)
    return found


def _subject(given: Any) -> Program | OwnOracle:
    if isinstance(given, str | os.PathLike) and (os.path.isfile(given) or not parts.is_reference(given)):
        if os.fspath(given).endswith(".py"):
            parts.check_name("oracle", os.fspath(given))
        return Program(os.fspath(given))
    return OwnOracle(given)


class _Examiner:
    """`fault` is the last that it has found, and `covered` counts what it has asked."""

    def __init__(self, subject: Program | OwnOracle, deadline: Deadline, watch: Callable[[str], None]) -> None:
        self._subject, self._deadline, self._watch = subject, deadline, watch
        self.fault: _Fault | None = None
        self.covered, self.excuse = Counter[str](), ""
        self._reached: Bundles | None = None

    def faults(self, rng: Random, chores: bool, large: bool) -> Iterator[_Fault]:
        for example in self._examples(rng, chores, large):
            if shrinking.is_scenario(example) and self.is_wrong(example) and self.fault:
                yield self.fault

    def _examples(self, rng: Random, chores: bool, large: bool) -> Iterator[Example]:
        """From a planted "yes", a threshold climbs to what each model gives, and just above, up to a "no"."""
        yield from () if large else questions.tiny_questions(chores)
        self.covered["tiny"] = not large and not self.covered["passed over"]
        yield from [questions.NOT_MAXIMAL] * (not chores)
        for number in count():
            bits = () if not large else questions.BELOW_DIGITS if number < BEFORE_DIGITS else questions.LARGE_BITS
            yield (example := questions.planted_question(rng, chores, bits))
            for _ in range(MOST_RAISES if len(example.goods) <= exhaustive.MOST_GOODS else 0):
                if self._reached is None:
                    break
                index = rng.randrange(len(example.teams))
                least = _worst_of_team(example, self._reached, index)
                if least != example.teams[index].threshold:
                    yield (example := example.with_team(index, threshold=least))
                unit = numbered(example.scenario).valuation(example.teams[index].name).unit
                yield (example := example.with_team(index, threshold=least + int(unit)))

    def is_wrong(self, example: Example) -> bool:
        query, self._reached = _query(example), None
        self._watch(f"{self.covered['questions']:,} questions so far{'; shrinking a fault' * bool(self.fault)}")
        try:
            models = self._subject.models(query, self._patience())
        except LimitReached as limit:
            self._subject.close()
            self._deadline.check()
            self.covered["passed over"] += 1
            self.excuse = str(limit)
            return False
        self._count(query, models)
        if models and query.fault(models[-1]):
            self.fault = _Fault("admits", example, models[-1])
            return True
        if models:
            self._reached = max(models, key=lambda bundles: sorted(values_of(query, bundles)))
            return False
        self._reached = witness = self._witness(example, query)
        if (witness is None) == (models is None):
            self.fault = _Fault("admits" if witness is None else "loses", example, witness)
            return True
        return False

    def _patience(self) -> Callable[[], None]:
        own = Deadline(PATIENCE if self.covered["questions"] else None)

        def check() -> None:
            self._deadline.check()
            own.check()

        return check

    def _witness(self, example: Example, query: Query) -> Bundles | None:
        """A program may hand out left-over goods. So it is held only to witnesses that leave no forbidden one over."""
        if query.graph.size <= exhaustive.MOST_GOODS:
            found = exhaustive.witness(query)
            if found and isinstance(self._subject, Program) and may_idle(query):
                allocated = {good: allowed - {None} for good, allowed in query.restriction.items()}
                found = exhaustive.witness(replace(query, restriction=allocated))
                self.covered["not maximal"] += found is None
        else:
            reply = ask(example.scenario, thresholds=_thresholds(example), jobs=1, time_limit=self._deadline.left)
            if reply.possible is None:
                raise LimitReached(reply.reason)
            index = numbered(example.scenario).index
            found = reply.allocation and [[index[good] for good in bundle] for bundle in reply.allocation.values()]  # type: ignore[assignment]
        assert found is None or query.fault(found) is None
        return found

    def _count(self, query: Query, models: list[Bundles] | None) -> None:
        graph, agents = query.graph, len(query.types)
        traits = {
            'the answer "no"': models == [],
            "several types": len(set(query.types)) > 1,
            "a graph in pieces": len(graph.components) > 1,
            "more agents than goods": agents > graph.size,
            "a restriction": query.restriction,
        }
        self.covered.update(["questions", *(f"with {trait}" for trait, holds in traits.items() if holds)])
        self.covered["models"] += len(models or ())
        self.covered |= Counter(goods=graph.size, agents=agents)

    def coverage(self, chores: bool, large: bool) -> EncodingCheck:
        covered, items = self.covered, "chores and mixed values" if chores else "goods"
        traits = [f"{number:,} {trait}" for trait, number in covered.items() if trait.startswith("with ")]
        lines = [
            f"No fault was found in {covered['questions']:,} questions and {covered['models']:,} models."
            " That is no proof.",
            f"- They were on {items}, with {'large' if large else 'small'} values: up to {covered['goods']} items"
            f" and {covered['agents']} agents.",
            *[f"- They include {questions.TINY}."] * covered["tiny"],
            *[f"- {'; '.join(traits)}."] * bool(traits),
        ]
        if isinstance(self._subject, Program):
            lines.append(
                f"- Every model was tested where the goods have at most {SMALL:,} choices of owners, and elsewhere"
                f" the first {MODELS_OF_LARGER}."
            )
        if covered["passed over"]:
            lines.append(f"- {covered['passed over']:,} more got no answer; the last because {self.excuse}.")
        if covered["not maximal"]:
            lines.append("- It misses allocations that leave a forbidden good over. So do not use it with `forbidden`.")
        rest = [*["goods" if chores else "chores (--chores)"], *["large values (--large)"] * (not large)]
        return EncodingCheck(
            None, covered["questions"], _report="\n".join([*lines, f"Not covered: {', '.join(rest)}."])
        )

    def outcome(self, fault: _Fault, reason: str) -> EncodingCheck:
        example = _renumbered(fault.example)
        scenario, query, name = example.scenario, _query(example), self._subject.name
        bundles, path = fault.bundles or [], Path(name) if isinstance(self._subject, Program) else None
        holders = [*scenario.agents, *["an unknown agent"] * len(bundles)]
        allocation: Allocation = {agent: [good + 1 for good in bundle] for agent, bundle in zip(holders, bundles)}
        atoms = [f"assign({g + 1},{a})" for a, bundle in enumerate(bundles, 1) for g in bundle]
        facts, showing = " ".join(own_facts(query, path, insist=True).split()), ["#show assign/2."]
        if fault.kind == "loses":
            wrong = f"It says no, but this allocation meets the thresholds: {' '.join(atoms) or 'nothing for anyone'}."
        elif fault.bundles is None:
            wrong = "It says yes, but no allocation meets the thresholds."
        elif path and (len(bundles) > len(query.types) or any(-1 in bundle for bundle in bundles)):
            wrong = "It has a model in which assign/2 names a good or an agent that the facts lack."
        else:
            wrong = f"It has the model {{{' '.join(atoms)}}}, in which {query.fault(bundles)}."
            showing += [*(f":- not {atom}." for atom in atoms), f":- {len(atoms) + 1} {{ assign(G,A) }}."]
        lines = [f"{printable(name)} gets this question wrong:", "", f"  {facts}", "", wrong]
        if path and "digits(" in facts:
            lines.append("Values so large arrive as digits. If it reads no digit/4, `solve` refuses them.")
        if path:
            program = shlex.quote(" ".join([facts, *showing]))
            lines += ["To see it:", "", f"  echo {program} | clingo {shlex.quote(name)} - 0 --opt-mode=ignore"]
        lines += ["", f"It may not be the smallest: {reason}."] * bool(reason)
        thresholds = {key: Fraction(threshold) for key, threshold in _thresholds(example).items()}
        asked = self.covered["questions"]
        return EncodingCheck(fault.kind, asked, scenario, thresholds, allocation, reason, "\n".join(lines))


def _thresholds(example: Example) -> dict[str, int]:
    return {team.name: team.threshold or 0 for team in example.teams}


def _query(example: Example) -> Query:
    """Just what `solve` or `ask` would put."""
    return Problem.of(example.scenario, thresholds=_thresholds(example)).query()


def _worst_of_team(example: Example, bundles: Bundles, index: int) -> int:
    team, first = example.teams[index], sum(team.count for team in example.teams[:index])
    own = bundles[first : first + team.count]
    return min(sum(team.values[example.goods[good]] for good in bundle) for bundle in own)


def _renumbered(example: Example) -> Example:
    """With the goods 1, 2, ..., as the facts have them, and the agents a, b, ..."""
    number = {good: place for place, good in enumerate(example.goods, 1)}

    def numbers(goods: Any) -> frozenset[Any]:
        return frozenset(number[good] for good in goods if good in number)

    teams = [
        replace(
            team,
            name=name,
            values={number[good]: team.values[good] for good in number},
            forbidden=numbers(team.forbidden),
            required=numbers(team.required),
        )
        for name, team in zip(ascii_lowercase, example.teams)
    ]
    return Example(tuple(number.values()), frozenset(map(numbers, example.links)), tuple(teams), example.chores)


def to_data(check: EncodingCheck) -> dict[str, Any]:
    data: dict[str, Any] = {"format": 1, "fault": check.fault}
    if check.scenario is not None:
        data["scenario"] = scenario_json.to_data(check.scenario)
        data["thresholds"] = {key: show(threshold) for key, threshold in (check.thresholds or {}).items()}
        data["allocation"] = allocation_data(check.allocation)
    return data | {"questions": check.questions} | ({"reason": check.reason} if check.reason else {})
