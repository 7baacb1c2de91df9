"""A refuted question in SMT-LIB, so that any solver for linear arithmetic can repeat it."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from fractions import Fraction

from mmsasp.core.exact import show
from mmsasp.core.notions import described
from mmsasp.core.version import __version__
from mmsasp.formats.files import Source, make_folder, write_whole
from mmsasp.lab.worst_case.encoding import Encoding, Row
from mmsasp.lab.worst_case.listing import Listing


def save(listing: Listing, splits: Sequence[tuple[int, ...]], ratio: Fraction, folder: Source) -> None:
    make_folder(folder)
    for number, counts in enumerate(splits, 1):
        write_whole(
            os.path.join(folder, f"{number:04}.smt2"), "\n".join(script(Encoding(listing, counts), ratio)) + "\n"
        )


def script(encoding: Encoding, ratio: Fraction) -> Iterator[str]:
    question, formula = encoding.question, encoding.formula
    fault = f"no {described(question.require)}" if question.require else f"a ratio worse than {show(ratio)}"
    yield f"; Do some values on this graph have {fault}? The answer unsat says no. Written by mmsasp {__version__}."
    yield f"; Agents of each type: {', '.join(map(str, encoding.counts))}."
    yield f"; t1_3 is the {'cost' if question.chores else 'value'} of item 3 to type 1. Less means at least 1 less."
    yield f"(set-logic {'QF_LIA' if question.values else 'QF_LRA'})"
    yield from (f"(declare-const b{variable} Bool)" for variable in range(1, formula.size + 1))
    for kind in range(formula.types):
        names = [
            f"t{kind + 1}_{name}" for name in (*range(1, formula.goods + 1), "share", "threshold", "average", "gap")
        ]
        for name in names:
            yield f"(declare-const {name} {'Int' if question.values else 'Real'}) (assert (>= {name} 0))"
        yield from (f"(assert {_inequality(row, names)})" for row in (*encoding.rows(), encoding.ratio_row(ratio)))
        for comparison, atom in formula.atoms.items():
            yield f"(assert (=> b{atom + kind} {_inequality(encoding.row_of(comparison), names)}))"
    for clause in formula.clauses:
        literals = [f"b{literal}" if literal > 0 else f"(not b{-literal})" for literal in clause]
        yield f"(assert {_joined('or', literals, 'false')})"
    yield "(check-sat)"


def _inequality(row: Row, names: Sequence[str]) -> str:
    sides = []
    for sign in (1, -1):
        weighted = [(sign * factor, name) for factor, name in zip(row, names) if sign * factor > 0]
        terms = [name if factor == 1 else f"(* {show(factor)} {name})" for factor, name in weighted]
        sides.append(_joined("+", terms + [show(sign * row[-1])] * (sign * row[-1] > 0), "0"))
    return f"(>= {sides[0]} {sides[1]})"


def _joined(operator: str, terms: Sequence[str], neutral: str) -> str:
    return f"({operator} {' '.join(terms)})" if len(terms) > 1 else "".join(terms) or neutral
