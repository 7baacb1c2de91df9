"""`encode`: a question about a scenario, as a file for any ASP, SAT or PB solver."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import Any

from mmsasp.asp.extras import Extras
from mmsasp.asp.facts import Instance
from mmsasp.asp.programs import program
from mmsasp.asp.size import check_size
from mmsasp.cnf.sizing import settle
from mmsasp.exchange.question import Question
from mmsasp.formats import dimacs
from mmsasp.formats.facts.instance import naming_facts
from mmsasp.formats.scenario_json import labels
from mmsasp.formulations.formulas import standalone_formula
from mmsasp.formulations.plans import Assignment, Plan, formulate, name_of
from mmsasp.formulations.programs import files_of, plan_facts
from mmsasp.model import exact
from mmsasp.model.choices import Choices, language_of
from mmsasp.model.errors import InputError, LimitReached, note, require_choice
from mmsasp.model.scenario import Scenario, numbered
from mmsasp.model.version import __version__
from mmsasp.model.wanted import described
from mmsasp.problem import Problem
from mmsasp.runtime.deadline import Deadline
from mmsasp.runtime.meter import Meter, finish
from mmsasp.solving import shares

FORMATS = ("lp", "facts", "cnf", "opb", "opb24")
_CLINGO_FLAGS = {
    "decide.lp": "",
    "share.lp": " --quiet=1",
    "solve.lp": " --quiet=1",
    "enumerate.lp": " --opt-mode=optN --project --quiet=1 0",
}
_SOLVERS = {"cnf": "cadical", "opb": "clasp", "opb24": "SOLVER"}


def encode(
    scenario: Scenario,
    to: str = "lp",
    *,
    share_of: str | None = None,
    threshold: Any = None,
    thresholds: Sequence[Any] | Mapping[str, Any] | None = None,
    enumerate_all: bool = False,
    choices: Choices | None = None,
    time_limit: float | None = None,
    require: str | Sequence[str] | None = None,
    parts: int | None = None,
    rules: str | PathLike[str] | None = None,
) -> str:
    """The text of a self-contained `lp`, of the `facts` alone, of a DIMACS `cnf` or of an `opb`.

    `opb24` is OPB with the exact header of the competitions since 2024, which clasp does not read.

    `share_of` with `threshold` asks whether that agent's share is at least so much, and without it (in ASP) for the
    share. `thresholds`, one per key of `counts`, asks for an allocation. With neither, ASP gets the whole problem,
    or with `enumerate_all` every maximin share allocation. CNF and OPB get the existence question, for which the
    shares are computed first. That, and the listing of a formulation, must end within `time_limit`.

    `require` is as for `allocate`, without pareto, and `parts` and `rules` are as for `solve`.
    """
    require_choice("format", to, FORMATS)
    question = Question.of(scenario, share_of, threshold, thresholds, require, parts, rules)
    choices = choices or (Choices(symmetry=False, leftovers="any") if enumerate_all else Choices())
    if choices.encoding is not None or choices.clingo_options or choices.sat_solver or choices.solver_command:
        raise InputError("an encoding file, clingo options and a solver are for solving, not for encoding")
    language = "asp" if to in ("lp", "facts") else "sat"
    if language_of(choices) not in (None, language):
        raise InputError(
            f"these choices do not apply to {to}: ASP has reach and edge; CNF has elimination, layers and sums"
        )
    if enumerate_all and (to != "lp" or question.share_of is not None or question.thresholds):
        raise InputError("--enumerate lists allocations, so it needs --to lp and no other question")
    if language == "sat" and (special := question.problem.beyond_thresholds):
        raise InputError(f"{to} cannot state {special[0]}; ASP can, with --to lp")
    deadline = Deadline(time_limit)
    if language == "sat" and not question.is_yes_or_no:
        if question.share_of is not None:
            raise InputError(f"{to} asks yes/no questions, so --share-of needs --threshold")
        result = shares(scenario, time_limit=time_limit, parts=parts)
        if result.status == "unknown":
            raise LimitReached(f"the shares are not known: {result.reason}")
        question = replace(question, thresholds={key: ends[0] for key, ends in result.bounds.items()})
    plan = _plan(question, language, choices, deadline, enumerate_all)
    if language == "sat":
        return _propositional(question, plan, to, choices)
    if isinstance(plan, Assignment):
        return _asp(question, to, choices, enumerate_all)
    files = files_of(plan)
    header = _asp_header(question, name_of(plan), files if to == "facts" else [], "")
    lines = [*header, *naming_facts(scenario, []), *plan_facts(question.query(), plan)]
    return "\n".join([*lines, *[program(files, choices)] * (to == "lp"), ""])


def _plan(question: Question, language: str, choices: Choices, deadline: Deadline, enumerate_all: bool) -> Plan:
    name = choices.formulation
    special = question.problem.beyond_thresholds
    if question.share_of is None and (question.problem.conditions.forbidden or question.problem.conditions.required):
        special.append("forbidden or required goods")
    if special or enumerate_all or not question.is_yes_or_no:
        if name in ("assign", "auto"):
            return Assignment()
        if special:
            raise InputError(f"the formulation {name} cannot state {special[0]}; assign can")
        raise InputError(f"the formulation {name} is for yes/no questions, so give --threshold or --thresholds")
    if name not in ("assign", "auto") and (not choices.symmetry or choices.leftovers == "any"):
        note(f"the formulation {name} ignores --symmetry and --leftovers; to count allocations, use assign")
    return finish(formulate(question.query(), language, choices, Meter(), insist=True), deadline.check)


def _asp_header(question: Question, formulation: str, files: Sequence[str], flags: str, title: str = "") -> list[str]:
    """`files` are the programs that must be run with it."""
    lines = [
        title or str(question),
        f"Run:    clingo {''.join(f'$(mmsasp encodings)/{name} ' for name in files)}FILE{flags} > OUTPUT",
        *_about(question, formulation),
        "assign(G,A) says that good G goes to agent A. good_name/2 and agent_name/2 give their names.",
    ]
    return [f"% {line}" for line in lines]


def _asp(question: Question, to: str, choices: Choices, enumerate_all: bool) -> str:
    scenario = question.scenario
    numbering, problem = numbered(scenario), question.problem
    keys, marks = list(numbering.key_of.values()), _wishes(problem) if enumerate_all else {}
    needs = {key: question.need(key) for key in question.thresholds if question.share_of is None}
    # To count up to symmetry, twins must also agree in their forbidden and required goods.
    groups = [
        (numbering.type_of[key], needs.get(key), frozenset(marks.get(agent, ()))) for agent, key in enumerate(keys)
    ]
    number = {group: index for index, group in enumerate(dict.fromkeys(groups))}
    kinds, types = [numbering.types[kind] for kind, _, _ in number], [number[group] for group in groups]
    type_of = dict(zip(keys, types))
    notions = [notion for notion in question.notions if notion not in ("mms", "any")]
    if not notions and question.is_yes_or_no and not question.thresholds:
        notions = ["any"]
    instance = Instance(
        numbering.graph,
        [kind.weights for kind in kinds],
        types,
        scenario.chores,
        {type_of[key]: question.need(key) for key in question.thresholds},
        None if question.share_of is None else type_of[question.share_of],
        Extras(problem.conditions, notions, parts=None if problem.parts == len(scenario.agents) else problem.parts),
    )
    name = "decide.lp" if question.is_yes_or_no else "solve.lp" if question.share_of is None else "share.lp"
    name = "enumerate.lp" if enumerate_all and name == "solve.lp" else name
    flags, title = _CLINGO_FLAGS[name], f"List every {described(question.notions)}." if enumerate_all else ""
    is_listing = enumerate_all and name == "decide.lp"
    files = [name, *instance.extras.files()] if to == "facts" else []
    lines = _asp_header(question, "assign", files, " --project 0" if is_listing else flags, title)
    lines += ["tidy(allocation)."] * (is_listing and choices.leftovers == "apart" and not scenario.chores)
    lines.append("% The scale factor of type T is unit/2: a value or share of 1 here is that much in the scenario.")
    lines += [*instance.lines(), *naming_facts(scenario, kinds)]
    if to == "lp":
        worlds = len(kinds) + 1 if name in ("solve.lp", "enumerate.lp") else 1
        check_size(instance, worlds)
        lines.append(program([name], choices, instance))
    return "\n".join(lines) + "\n"


def _wishes(problem: Problem) -> dict[int, set[tuple[bool, int]]]:
    """Each agent's goods, and whether they are required."""
    wishes: dict[int, set[tuple[bool, int]]] = {}
    for is_required, pairs in ((False, problem.conditions.forbidden), (True, problem.conditions.required)):
        for agent, good in pairs:
            wishes.setdefault(agent, set()).add((is_required, good))
    return wishes


def _propositional(question: Question, plan: Plan, to: str, choices: Choices) -> str:
    scenario, query = question.scenario, question.query()
    if to == "cnf" and choices.sums == "native":
        raise InputError("native sums are for OPB files; CNF needs watchdog, bdd, totalizer or adder")
    if to != "cnf" and choices.sums is None:  # clasp, like other PB solvers, has 32-bit weights
        small = all(sum(map(abs, weights)) < 2**30 for weights in query.weights)
        choices = replace(choices, sums="native" if small or not isinstance(plan, Assignment) else "adder")
    stated = []
    if isinstance(plan, Assignment):
        choices = settle(query, choices)
        stated.append(
            f"Choices: connectivity {choices.connectivity}, sums {choices.sums},"
            f" symmetry {'on' if choices.symmetry else 'off'}, leftovers {choices.leftovers}."
        )
    (formula, _), agents = standalone_formula(query, plan, choices), len(question.holders)
    counting = " Project on these to count allocations." * isinstance(plan, Assignment)
    header = [
        str(question),
        f"Run:    {_SOLVERS[to]} FILE > OUTPUT",
        *_about(question, name_of(plan)),
        *stated,
        "Values are integers here. The scale factor is what 1 stands for in the scenario:",
        *(f"  {json.dumps(key)}: {exact.show(numbered(scenario).valuation(key).unit)}" for key in question.thresholds),
        f"Variable (g - 1) * {agents} + a says that good g goes to agent a.{counting}",
        *(f"  good {index}: {json.dumps(good)}" for index, good in enumerate(labels(scenario), 1)),
        *(f"  agent {index}: {json.dumps(agent)}" for index, agent in enumerate(question.holders, 1)),
        "Variables:",
        *dimacs.variable_ranges(formula),
    ]
    return dimacs.write_cnf(formula, header) if to == "cnf" else dimacs.write_opb(formula, header, strict=to == "opb24")


def _about(question: Question, formulation: str) -> Iterator[str]:
    """A solver's output does not say what was asked, so `decode` is told."""
    scenario, options = question.scenario, ""
    if question.share_of is not None:
        options += f" --share-of {json.dumps(question.share_of)}"
    if not set(question.notions) <= {"mms", "any"}:
        options += f" --require {','.join(question.notions)}"
    if question.problem.parts != len(scenario.agents):
        options += f" --parts {question.problem.parts}"
    yield f"Decode: mmsasp decode SCENARIO OUTPUT{options}"
    purpose = f" for {json.dumps(scenario.description)}" if scenario.description else ""
    yield f"Formulation: {formulation}. Written by mmsasp {__version__}{purpose}."
