"""Lemma 2 and Theorem 3: LEX-SAT."""

from __future__ import annotations

from mmsasp.core import limits
from mmsasp.formats.files import Source
from mmsasp.lab.reductions.formula import Clauses, build, read_formula
from mmsasp.lab.reductions.reduction import Reduction


def reduce_lexsat(formula: Clauses | Source, variables: int | None = None) -> Reduction[list[int]]:
    """Reduce finding the lexicographically greatest model of `formula`, a DIMACS file's path or a list of clauses.

    The answer is a literal per variable, such as [1, -2, 3], or None if there is no model.
    """
    clauses, count = read_formula(formula, variables)
    limits.at_most((len(clauses) + 5 * count) * count, limits.VALUE_BITS, "bits in the scenario's values")
    weights = [1 << count + 1 - h for h in range(1, count + 2)]
    return build(
        clauses, weights, 1 << count + 1, f"LEX-SAT on {count} variables and {len(clauses)} clauses (Theorem 3)"
    )
