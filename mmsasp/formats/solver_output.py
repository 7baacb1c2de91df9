"""What a solver printed: clingo's text or JSON, or a SAT or PB solver's `s` and `v` lines."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from mmsasp.formats import json_text
from mmsasp.formats.asp_terms import Function, atoms
from mmsasp.formats.json_text import expect
from mmsasp.model.errors import InputError, located, quote

_LITERAL = re.compile(r"([-~]?)x?([0-9]{1,18})")
_VERDICTS = {"SATISFIABLE": "yes", "SAT": "yes", "OPTIMUM FOUND": "optimal", "UNSATISFIABLE": "no", "UNSAT": "no"}
_VERDICTS |= {"OPTIMUM": "optimal", "INCONSISTENT": "no"}


@dataclass
class Output:
    """`verdict` is "yes", "optimal", "no" or "unknown". The last model is in `atoms` or in `literals`."""

    verdict: str = "unknown"
    atoms: list[Function] | None = None
    literals: set[int] | None = field(default=None)
    optimising: bool = False


def read(text: str) -> Output:
    return _clingo_json(text) if text.lstrip().startswith("{") else _lines(text)


def _clingo_json(text: str) -> Output:
    data = json_text.parse(text)
    if "Result" not in data:
        raise InputError('this JSON has no "Result", so it is not the output of clingo --outf=2')
    output = Output(_VERDICTS.get(expect(data["Result"], str, "Result"), "unknown"))
    for call in expect(data.get("Call", []), list, "Call"):
        for witness in expect(expect(call, dict, "Call").get("Witnesses", []), list, "Witnesses")[-1:]:
            shown = expect(expect(witness, dict, "Witnesses").get("Value"), list, "Value")
            output.atoms = atoms(" ".join(expect(atom, str, "Value") for atom in shown))
            output.optimising = "Costs" in witness
    return output


def _lines(text: str) -> Output:
    output, lines, recognised, closed = Output(), [line.strip() for line in text.split("\n")], False, False
    answer = None
    for index, line in enumerate(lines):
        verdict = line.removeprefix("s ")
        if verdict in _VERDICTS or verdict in ("UNKNOWN", "INDETERMINATE", "INDET"):
            output.verdict, recognised = _VERDICTS.get(verdict, "unknown"), True
        elif line.startswith("Answer:"):
            answer = index + 1
        elif line.startswith(("Optimization:", "COST")):
            output.optimising = True
        elif line.startswith("c Answer:"):
            closed = True
        elif line == "v" or line.startswith("v ") or (index == 1 and lines[0] == "SAT"):  # MiniSat writes no v
            if closed or output.literals is None:
                output.literals, closed = set(), False
            for word in line.removeprefix("v").split():
                if not (literal := _LITERAL.fullmatch(word)):
                    raise InputError(f"line {index + 1}: {quote(word)} is not a literal")
                closed = int(literal[2]) == 0
                output.literals.add(-int(literal[2]) if literal[1] else int(literal[2]))
        elif answer is None and re.match(r"(?:assign\(|part\(|numbered\b|found\b|none\b)", line):  # clingo -V0
            output.atoms = atoms(line)
    if answer is not None:
        with located(f"line {answer + 1}"):
            if answer + 1 >= len(lines):
                raise InputError("the output ends inside an answer")
            output.atoms = atoms(lines[answer])
    if not recognised and output.atoms is None and output.literals is None:
        raise InputError("found no verdict, no clingo answer and no `v` line")
    return output
