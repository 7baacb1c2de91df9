"""DIMACS CNF in and out, and OPB out."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from mmsasp.core import exact, limits
from mmsasp.core.errors import InputError, located, note, quote
from mmsasp.formats.files import Source, name_of, reading
from mmsasp.formats.graphs.numbered import whole_number, worded_lines
from mmsasp.translate.cnf.formula import Formula, Term

_LITERAL = re.compile(r"[+-]?[0-9]{1,18}")


def read_cnf(source: Source) -> tuple[list[list[int]], int]:
    """The clauses and the number of variables. A line `%` ends the formula, as in SATLIB's files."""
    with reading(source) as text:
        header: list[int] = []
        clauses: list[list[int]] = [[]]
        for line, words in worded_lines(text, ("c", "#")):
            with located(f"line {line}"):
                if words[0].startswith("%"):
                    break
                if not header:
                    if words[:2] != ["p", "cnf"] or len(words) != 4:
                        raise InputError("expected the header 'p cnf VARIABLES CLAUSES'")
                    header = [whole_number(word, limits.GOODS) for word in words[2:]]
                    continue
                for word in words:
                    if not _LITERAL.fullmatch(word) or abs(int(word)) > header[0]:
                        raise InputError(f"{quote(word)} is not a literal of the {header[0]} variables in the header")
                    clauses[-1].append(int(word)) if int(word) else clauses.append([])
        if not header:
            raise InputError("the header 'p cnf VARIABLES CLAUSES' is missing")
        if not clauses[-1]:
            clauses.pop()
        if len(clauses) == header[1] + 1 and not clauses[-1]:  # a closing 0 without its %
            note(f"{name_of(source)}: the last 0 is past the {header[1]} clauses of the header, and was ignored")
            clauses.pop()
        if len(clauses) != header[1]:
            raise InputError(f"the header announces {header[1]} clauses, but there are {len(clauses)}")
        return clauses, header[0]


def write_cnf(formula: Formula, comments: Iterable[str] = ()) -> str:
    lines = [f"c {comment}".rstrip() for comment in comments]
    lines.append(f"p cnf {formula.variables} {len(formula.clauses)}")
    lines += (f"{' '.join(map(str, clause))} 0" for clause in formula.clauses)
    return "\n".join(lines) + "\n"


def write_opb(formula: Formula, comments: Iterable[str], strict: bool) -> str:
    """With the header of the pseudo-Boolean competitions since 2024.

    `intsize` is the bits of the largest sum of the absolute values in one constraint, its right side included.
    clasp 3.3 and 3.4 refuse those newer fields unless they stand in a comment, so only a `strict` header has no `*`
    before them.
    """
    clauses = (([(1, literal) for literal in clause], 1) for clause in formula.clauses)
    body, largest = [], 1
    for terms, bound in chain(clauses, formula.linear):
        weights, bound = _on_plain_variables(terms, bound)
        largest = max(largest, abs(bound) + sum(map(abs, weights.values())))
        parts = [f"{'+' * (weight >= 0)}{exact.show(weight)} x{variable}" for variable, weight in weights.items()]
        body.append(f"{' '.join(parts)} >= {exact.show(bound)} ;")
    header = f"* #variable= {formula.variables} #constraint= {len(body)}{'' if strict else ' *'}"
    header += f" #equal= 0 intsize= {largest.bit_length()}"
    return "\n".join([header, *(f"* {comment}".rstrip() for comment in comments), *body, ""])


def variable_ranges(formula: Formula) -> Iterator[str]:
    """A line for each labelled run of variables."""
    starts = [first for first, _ in formula.labels[1:]] + [formula.variables + 1]
    return (f"  {first}-{end - 1}: {meaning}" for (first, meaning), end in zip(formula.labels, starts) if first < end)


def _on_plain_variables(terms: Iterable[Term], bound: int) -> tuple[dict[int, int], int]:
    """The same constraint with each variable once and unnegated, since not every solver reads ~x or repeats."""
    weights: dict[int, int] = {}
    for weight, literal in terms:
        weights[abs(literal)] = weights.get(abs(literal), 0) + (weight if literal > 0 else -weight)
        bound -= weight if literal < 0 else 0
    return weights, bound
