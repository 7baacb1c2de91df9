"""What the comment at the top of an exported file says: how to run and decode it, and what it leaves out."""

from __future__ import annotations

import json
import shlex
from collections.abc import Iterator

from mmsasp.api.problem import Problem
from mmsasp.core import exact
from mmsasp.core.choices import Choices
from mmsasp.core.version import __version__
from mmsasp.translate.formulations.assign import Assign
from mmsasp.translate.formulations.blocks import BlockFormulation
from mmsasp.translate.formulations.formulation import Formulation


def instructions(title: str, command: str, problem: Problem) -> Iterator[str]:
    """`command` runs the file."""
    yield title
    yield f"Run:    {command} > OUTPUT"
    yield " ".join(["Decode: mmsasp decode SCENARIO OUTPUT", *_options(problem)])


def header(title: str, command: str, problem: Problem, plan: Formulation, choices: Choices) -> Iterator[str]:
    """`choices` are those that the file was written with."""
    description = problem.scenario.description
    yield from instructions(title, command, problem)
    purpose = f" for {json.dumps(description)}" if description else ""
    yield f"Formulation: {plan.name}. Written by mmsasp {__version__}{purpose}."
    if isinstance(plan, BlockFormulation) and plan.kernel.graph.size == 0:
        yield "mmsasp has shrunk the graph to nothing, so nothing is left to guess: the answer is not the solver's."
    if reasons := _why_allocations_are_dropped(plan, choices):
        yield f"This file drops allocations, through {' and '.join(reasons)}. So a count, or a rule that you add, may"
        yield "come out wrong. To keep them all, encode with --formulation assign --symmetry off --leftovers any."
    elif command.startswith("clingo"):
        yield "It keeps every allocation, so you may add rules in a second file. To count allocations, use --project."


def _why_allocations_are_dropped(plan: Formulation, choices: Choices) -> list[str]:
    if not isinstance(plan, Assign):
        return [f"the formulation {plan.name}"]
    switches = {"symmetry=on": choices.symmetry, "leftovers=apart": choices.leftovers == "apart"}
    return [switch for switch, is_set in switches.items() if is_set]


def _options(problem: Problem) -> Iterator[str]:
    """A solver's output does not say what was asked, so `decode` is told."""
    thresholds = ",".join(map(exact.show, problem.thresholds.values()))
    notions, has_parts = list(problem.notions), problem.parts != len(problem.scenario.agents)
    if problem.share_of is not None:
        yield _option("--share-of", problem.share_of)
        if thresholds:
            yield _option("--threshold", thresholds)
    elif thresholds:  # they stand in for the shares
        yield _option("--thresholds", thresholds)
        notions, has_parts = [notion for notion in notions if notion not in ("mms", "any")], False
    if notions not in ([], ["mms"]):
        yield _option("--require", ",".join(notions))
    if has_parts:
        yield _option("--parts", str(problem.parts))
    if problem.rules_file is not None:
        yield _option("--rules", problem.rules_file)


def _option(name: str, value: str) -> str:
    """For a POSIX shell, on one line."""
    word = shlex.quote(value)
    if not value.isprintable():
        octal = "".join(f"\\{byte:03o}" for byte in value.encode(errors="surrogatepass"))
        # Older shells lack the first form, and the second loses a line break at the end.
        word = f"$'{octal}'" if value.endswith("\n") else f"\"$(printf '{octal}')\""
    return f"{name}{'=' if value.startswith('-') else ' '}{word}"
