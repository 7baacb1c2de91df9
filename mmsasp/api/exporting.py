"""`encode`: a question about a scenario, as a file for any ASP, SAT, PB or MaxSAT solver."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from typing import Any

from mmsasp.api.headers import header
from mmsasp.api.problem import Problem
from mmsasp.api.solving import shares
from mmsasp.core import exact
from mmsasp.core.choices import Choices, is_for_counting, language_of, switched
from mmsasp.core.deadline import Deadline
from mmsasp.core.errors import InputError, LimitReached, note, require_choice
from mmsasp.core.meter import Meter, finish
from mmsasp.core.notions import Require, described
from mmsasp.core.numbering import Valuation
from mmsasp.core.query import SumQuery, value_range
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.formats.facts.instance import naming_facts
from mmsasp.formats.scenario_json import labels
from mmsasp.translate.asp.facts import MOST_SPELT_OUT, Instance
from mmsasp.translate.asp.programs import constants, program
from mmsasp.translate.asp.size import check_size
from mmsasp.translate.cnf.objective import average, highest_cost, share_formula
from mmsasp.translate.cnf.sizing import settle
from mmsasp.translate.cnf.writing import variable_ranges, write_cnf, write_opb, write_wcnf
from mmsasp.translate.formulations.assign import Assign
from mmsasp.translate.formulations.blocks import BlockFormulation
from mmsasp.translate.formulations.calls import standalone_formula
from mmsasp.translate.formulations.formulation import Formulation, formulate

FORMATS = ("lp", "facts", "cnf", "opb", "opb24", "wcnf")
_CLINGO_FLAGS = {
    "decide.lp": (),
    "share.lp": ("--quiet=1",),
    "solve.lp": ("--quiet=1",),
    "enumerate.lp": ("--opt-mode=optN --project --quiet=1 0",),
}
_SOLVERS = {"cnf": "cadical", "opb": "clasp", "opb24": "SOLVER", "wcnf": "rc2.py -vv"}
_NATIVE_BELOW = {"opb": 2**30, "opb24": 2**19}
"""OPB states smaller sums natively. clasp adds in 32 bits, and other solvers may err by one part in a million."""
_COST_BITS = {"wcnf": 63, "opb": 31}
"""The weights of a MaxSAT problem must add up to less than 2**63, and clasp reads no weight of 2**31."""
_LEGEND = "% assign(G,A) says that good G goes to agent A. good_name/2 and agent_name/2 give their names."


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
    require: Require | None = None,
    parts: int | None = None,
    rules: str | PathLike[str] | None = None,
) -> str:
    """The text of a self-contained `lp`, of the `facts` alone, of a DIMACS `cnf`, of an `opb` or of a `wcnf`.

    `opb24` is OPB with the exact header of the competitions since 2024, which clasp does not read.

    `share_of` with `threshold` asks whether that agent's share is at least so much, and without it for the share,
    which `cnf` cannot ask, and which is all that `wcnf` asks. `thresholds`, one per key of `counts`, asks for an
    allocation. With neither, ASP gets the whole problem, or with `enumerate_all` every maximin share allocation. CNF
    and OPB get the existence question, for which the shares are computed first. Past `time_limit` it raises
    LimitReached.

    `require` is as for `allocate`, without pareto, and `parts` and `rules` are as for `solve`.

    By default an `lp` keeps every allocation, so you can add rules to it. A file that drops some says so in its header.
    With `enumerate_all`, set both `symmetry` and `leftovers` or neither: if one is set, the other is True or "apart".
    """
    require_choice("format", to, FORMATS)
    problem = Problem.of(scenario, require, None, parts, rules, share_of, threshold, thresholds)
    problem.check_goal("file")
    choices = choices or Choices()
    if choices.encoding is not None or choices.clingo_options or choices.sat_solver or choices.solver_command:
        raise InputError("an encoding file, clingo options and a solver are for solving, not for encoding")
    language = "asp" if to in ("lp", "facts") else "sat"
    if language_of(choices) not in (None, language):
        raise InputError(
            f"these choices do not apply to {to}: ASP has reach and edge; CNF has elimination, layers and sums"
        )
    if enumerate_all and (to != "lp" or problem.share_of is not None or problem.thresholds):
        raise InputError("--enumerate lists allocations, so it needs --to lp and no other question")
    if language == "sat" and (special := problem.beyond_thresholds):
        raise InputError(f"{to} cannot state {special[0]}; ASP can, with --to lp")
    if to == "wcnf" and (problem.share_of is None or problem.thresholds):
        raise InputError("wcnf asks for a share, so it needs --share-of and no threshold; cnf asks yes/no questions")
    if to == "cnf" and problem.share_of is not None and not problem.thresholds:
        raise InputError("cnf asks yes/no questions, so --share-of needs --threshold; wcnf and opb ask for the share")
    deadline = Deadline(time_limit)
    if language == "sat" and not problem.is_yes_or_no and problem.share_of is None:
        result = shares(scenario, time_limit=time_limit, parts=parts)
        if result.status == "unknown":
            raise LimitReached(f"the shares are not known: {result.reason}")
        problem = replace(problem, thresholds={key: ends[0] for key, ends in result.bounds.items()})
    with deadline.enforced():
        plan = _plan(problem, language, choices, deadline, enumerate_all)
        if language == "sat":
            return _propositional(problem, plan, to, choices)
        if not isinstance(plan, BlockFormulation):
            return _asp(problem, to, choices, enumerate_all)
    files = plan.files
    lines = [f"% {line}" for line in header(str(problem), _clingo(files, to, []), problem, plan, choices)]
    lines += [_LEGEND, *naming_facts(scenario, problem.keys, []), *plan.facts(problem.query())]
    return "\n".join([*lines, *[program(files, choices)] * (to == "lp"), ""])


def _plan(problem: Problem, language: str, choices: Choices, deadline: Deadline, enumerate_all: bool) -> Formulation:
    name = choices.formulation
    special = problem.beyond_thresholds
    if problem.share_of is None and problem.wishes:
        special.append(problem.wishes.name)
    if special or enumerate_all or not problem.is_yes_or_no:
        if name in ("assign", "auto"):
            return Assign()
        if special:
            raise InputError(f"the formulation {name} cannot state {special[0]}; assign can")
        raise InputError(f"the formulation {name} is for yes/no questions, so give --threshold or --thresholds")
    if name not in ("assign", "auto") and is_for_counting(choices):
        note(f"the formulation {name} ignores --symmetry and --leftovers; to count allocations, use assign")
    return finish(formulate(problem.query(), language, choices, Meter(), insist=True), deadline.check)


def _clingo(files: Sequence[str], to: str, flags: Sequence[str]) -> str:
    """The command that runs an exported file. Bare facts need the `files` beside them."""
    programs = [f"$(mmsasp encodings)/{name}" for name in files if to == "facts"]
    return " ".join(["clingo", *programs, "FILE", *flags])


def _asp(problem: Problem, to: str, choices: Choices, enumerate_all: bool) -> str:
    name = "decide.lp" if problem.is_yes_or_no else "solve.lp" if problem.share_of is None else "share.lp"
    name = "enumerate.lp" if enumerate_all and name == "solve.lp" else name
    is_listing = enumerate_all and name == "decide.lp"
    # `auto` asks for the fastest file, like the formulations that it may pick.
    is_fastest = choices.formulation == "auto" and not is_for_counting(choices) and not enumerate_all
    if enumerate_all and choices.symmetry is None and choices.leftovers is None:
        choices = replace(choices, symmetry=False, leftovers="any")
    elif enumerate_all or is_fastest:
        choices = switched(choices)
    # A share's threshold is put as an allocation among copies of the agent, which any encoding understands.
    keys = problem.keys if problem.is_yes_or_no else list(numbered(problem.scenario).key_of.values())
    instance, kinds = _instance(problem, keys, enumerate_all)
    flags = ["--project 0"] if is_listing else list(_CLINGO_FLAGS[name])
    flags += [f"-c {constant}={value}" for constant, value in constants(choices).items() if to == "facts"]
    title = f"List every {described(problem.notions)}." if enumerate_all else str(problem)
    command = _clingo([name, *instance.files], to, flags)
    lines = [f"% {line}" for line in header(title, command, problem, Assign(), choices)]
    lines += [
        _LEGEND,
        "% The scale factor of type T is unit/2: a value or share of 1 here is that much in the scenario.",
    ]
    if problem.share_of is not None and problem.is_yes_or_no:
        lines.append("% All agents here are copies of her, so a rule on assign/2 narrows her partition.")
    for remark in _what_others_may_miss(instance):
        lines.append(f"% Mind that {remark}.")
        if to == "facts":
            note(remark)
    lines += ["_maximal(allocation)."] * (is_listing and choices.leftovers == "apart" and not instance.chores)
    lines += [*instance.lines(spelt_out=True), *naming_facts(problem.scenario, keys, kinds)]
    if to == "lp":
        divisions = len(kinds) + 1 if name in ("solve.lp", "enumerate.lp") else 1
        check_size(instance, divisions)
        is_one_partition = len(kinds) == 1 and instance.parts is None and not (problem.wishes or problem.constraints)
        names = ["share.lp", "parts/reuse.lp"] if name == "solve.lp" and is_fastest and is_one_partition else [name]
        lines.append(program(names, choices, instance, is_final=is_fastest))
    return "\n".join(lines) + "\n"


def _instance(problem: Problem, keys: Sequence[str], enumerate_all: bool) -> tuple[Instance, list[Valuation]]:
    """With an agent for each of `keys`. Also returns each type's values."""
    scenario, numbering = problem.scenario, numbered(problem.scenario)
    thresholds = {key: problem.scaled_threshold(key) for key in problem.thresholds}
    if problem.is_yes_or_no and not thresholds and not any(notion.files for notion in problem.constraints):
        thresholds = {key: value_range(numbering.valuation(key).weights)[0] for key in scenario.counts}  # always met
    wishes = [] if problem.share_of is not None and thresholds else [problem.wishes]  # they change no share
    constraints = (*problem.rules, *wishes, *problem.constraints)
    # To count up to symmetry, twins must agree in their marks too.
    marks = [tuple(each.mark(agent) for each in constraints if enumerate_all) for agent in range(len(keys))]
    groups = [(numbering.type_of[key], thresholds.get(key), mark) for key, mark in zip(keys, marks)]
    number = {group: index for index, group in enumerate(dict.fromkeys(groups))}
    kinds, types = [numbering.types[kind] for kind, _, _ in number], [number[group] for group in groups]
    instance = Instance(
        numbering.graph,
        [kind.weights for kind in kinds],
        types,
        scenario.chores,
        {kind: threshold for (_, threshold, _), kind in number.items() if threshold is not None},
        None if problem.share_of is None else types[keys.index(problem.share_of)],
        constraints,
        None if problem.parts == len(scenario.agents) else problem.parts,
    )
    return instance, kinds


def _what_others_may_miss(instance: Instance) -> Iterator[str]:
    """The facts that a user's rules, or her own encoding, would look for in vain."""
    if not instance.is_plain():
        yield "some numbers pass 32 bits, and are only digit/4 or threshold_digit/3, not value/3 or threshold/2"
    elif any(sum(map(abs, weights)) >= 2**31 - 1 for weights in instance.weights):
        yield "the values add up past 32 bits, so a #sum over value/3 would overflow"
    if instance.graph.complete and instance.graph.size > MOST_SPELT_OUT:
        yield "the edges are too many to list, so they are given as the fact `complete`, not as edge/2"


def _propositional(problem: Problem, plan: Formulation, to: str, choices: Choices) -> str:
    scenario, choices, agents = problem.scenario, switched(choices), len(problem.holders)
    query = problem.query() if problem.is_yes_or_no else _share_query(problem, to)
    is_opb = to in _NATIVE_BELOW
    if not is_opb and choices.sums == "native":
        raise InputError("native sums are for OPB files; CNF needs watchdog, bdd, totalizer or adder")
    largest = max(sum(map(abs, weights)) for weights in query.weights)
    if isinstance(query, SumQuery):
        largest += agents * highest_cost(query.weights[0], agents)
    if is_opb and choices.sums is None:
        is_small = largest < _NATIVE_BELOW[to] or not isinstance(plan, Assign)
        choices = replace(choices, sums="native" if is_small else "adder")
    lines = list(header(str(problem), f"{_SOLVERS[to]} FILE", problem, plan, choices))
    if isinstance(plan, Assign):
        choices = settle(query, choices)
        lines.append(
            f"Choices: connectivity {choices.connectivity}, sums {choices.sums},"
            f" symmetry {'on' if choices.symmetry else 'off'}, leftovers {choices.leftovers}."
        )
    if is_opb and largest >= _NATIVE_BELOW["opb24"]:
        lines.append("At values this large, a solver that computes in floats, such as SCIP, needs --sums adder.")
    if isinstance(query, SumQuery):
        formula = share_formula(query, choices)
        level, unit = average(query.weights[0], agents), numbered(scenario).valuation(problem.keys[0]).unit
        lines.append(f"The least cost gives the share: share = ({exact.show(level)} - cost) * {exact.show(unit)}")
    else:
        formula, _ = standalone_formula(query, plan, choices)
    counting = " Project on these to count allocations." * isinstance(plan, Assign)
    scaled = problem.thresholds if problem.share_of is None else [problem.share_of]
    lines += [
        "Values are integers here. The scale factor is what 1 stands for in the scenario:",
        *(f"  {json.dumps(key)}: {exact.show(numbered(scenario).valuation(key).unit)}" for key in scaled),
        f"Variable (g - 1) * {agents} + a says that good g goes to agent a.{counting}",
        *(f"  good {index}: {json.dumps(good)}" for index, good in enumerate(labels(scenario), 1)),
        *(f"  agent {index}: {json.dumps(agent)}" for index, agent in enumerate(problem.holders, 1)),
        "Variables:",
        *variable_ranges(formula),
    ]
    if is_opb:
        return write_opb(formula, lines, strict=to == "opb24")
    return write_cnf(formula, lines) if to == "cnf" else write_wcnf(formula, lines)


def _share_query(problem: Problem, to: str) -> SumQuery:
    """One type's partition. Its total is left to the solver, as a cost that the format must be able to hold."""
    numbering = numbered(problem.scenario)
    weights = numbering.valuation(problem.keys[0]).weights
    bits = highest_cost(weights, problem.parts).bit_length()
    if bits > _COST_BITS.get(to, bits):
        raise InputError(f"the cost needs {bits} bits, and {to} allows {_COST_BITS[to]}; opb24 has no such limit")
    return SumQuery(numbering.graph, (weights,), problem.parts, 0, problem.scenario.chores)
