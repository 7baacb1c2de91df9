"""The graph that Theorems 3 and 4 share, and Lemma 2, which makes any formula fit for it.

The bundle of `e` is the worst. It needs every clause, and so a literal of each. The bundle of s_h and t_h needs one
literal of variable h to be connected, which leaves `e` just the other: a satisfying assignment.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from fractions import Fraction

from mmsasp.core import limits
from mmsasp.core.errors import InputError, quote
from mmsasp.core.exact import Exact
from mmsasp.core.result import Allocation
from mmsasp.core.scenario import Network, Scenario
from mmsasp.formats.dimacs import read_cnf
from mmsasp.formats.files import Source
from mmsasp.lab.reductions.reduction import Reduction

Clauses = Iterable[Iterable[int]]


def read_formula(formula: Clauses | Source, variables: int | None) -> tuple[list[list[int]], int]:
    """The clauses of a DIMACS file or of a list, and the number of variables."""
    if isinstance(formula, str | os.PathLike):
        clauses, declared = read_cnf(formula)
    else:
        clauses, declared = [list(clause) for clause in formula], 0
    for literal in (literal for clause in clauses for literal in clause):
        if not isinstance(literal, int) or not literal or (variables is not None and abs(literal) > variables):
            raise InputError(f"{quote(literal)} is not a literal of the formula's variables")
        declared = max(declared, abs(literal))
    limits.at_most(count := max(declared, variables or 0), limits.AGENTS - 2, "variables")
    return clauses, count


def build(clauses: list[list[int]], weights: Sequence[int], reach: int, description: str) -> Reduction[list[int]]:
    """The scenario that finds the satisfying assignment of most weight.

    `weights` has one entry per variable and a last one for Lemma 2's switch, which is true unless the formula is
    unsatisfiable. `reach` is the paper's 2^n: no less than the sum of the weights.
    """
    n = len(weights)
    clauses = [[-n, *clause] for clause in clauses] + [[n, -variable] for variable in range(1, n)]
    m, clause_value = len(clauses), 2 * reach + 2 * n
    big = 4 * n * max(m, 1) * clause_value  # the paper's M, which would be 0 with no clause
    values: dict[str, Exact] = {"e": 2 * big}
    edges = []
    for h, weight in enumerate(weights, 1):
        values[f"s{h}"] = values[f"t{h}"] = big + Fraction(m * clause_value + n, 2) + reach
        values[_literal(h)], values[_literal(-h)] = weight + 1, 1
        # Every literal is joined to e, also of a variable that occurs in no clause.
        edges += [(_literal(literal), end) for literal in (h, -h) for end in (f"s{h}", f"t{h}", "e")]
    for j, clause in enumerate(clauses, 1):
        values[f"c{j}"] = clause_value
        edges += [(_literal(literal), f"c{j}") for literal in clause]

    def read(allocation: Allocation) -> list[int] | None:
        worst = next(set(bundle) for bundle in allocation.values() if "e" in bundle)
        return [h if _literal(h) in worst else -h for h in range(1, n)] if _literal(n) in worst else None

    scenario = Scenario(Network(list(values), edges), {"a": values}, counts={"a": n + 1}, description=description)
    return Reduction(scenario, read)


def _literal(literal: int) -> str:
    return f"x{literal}" if literal > 0 else f"~x{-literal}"
