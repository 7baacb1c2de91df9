"""Theorem 4: X-maximal model."""

from __future__ import annotations

from collections.abc import Iterable

from mmsasp.core.errors import InputError, quote
from mmsasp.formats.files import Source
from mmsasp.lab.reductions.formula import Clauses, build, read_formula
from mmsasp.lab.reductions.reduction import Reduction


def reduce_maximal_model(
    formula: Clauses | Source, maximise: Iterable[int], variables: int | None = None
) -> Reduction[list[int]]:
    """Reduce finding a model of `formula` with as many of the variables in `maximise` true as there can be.

    The answer is a literal per variable, or None if there is no model.
    """
    clauses, count = read_formula(formula, variables)
    chosen = set(maximise)
    for variable in chosen:
        if variable not in range(1, count + 1):
            raise InputError(f"{quote(variable)} is not one of the formula's {count} variables")
    weights = [int(h in chosen) for h in range(1, count + 1)] + [1]
    description = (
        f"X-maximal model on {count} variables and {len(clauses)} clauses, with {len(chosen)} in X (Theorem 4)"
    )
    return build(clauses, weights, count + 1, description)
