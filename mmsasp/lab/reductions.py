"""The paper's hardness proofs, Theorems 3 to 5. Each makes a scenario, and reads its answer off an allocation."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Generic, TypeVar

from mmsasp.checking.results import check_result
from mmsasp.core import exact, limits
from mmsasp.core.errors import InputError, quote
from mmsasp.core.exact import Exact
from mmsasp.core.result import Allocation, Result
from mmsasp.core.scenario import Network, Scenario
from mmsasp.formats.dimacs import read_cnf
from mmsasp.formats.files import Source

Solution = TypeVar("Solution")
Clauses = Iterable[Iterable[int]]


@dataclass(frozen=True)
class Reduction(Generic[Solution]):
    """What the `reduce_` functions return. Solve its `scenario`, and give the result to `answer`."""

    scenario: Scenario
    """It has one type, and its maximin share allocations solve the source problem."""
    _read: Callable[[Allocation], Solution | None] = field(repr=False)

    def answer(self, result: Result) -> Solution | None:
        """The source problem's answer, from a solved scenario; None if the source problem has no solution."""
        check_result(self.scenario, result)
        if result.allocation is None:
            raise InputError(f"the result has no allocation to read; its status is {result.status}")
        return self._read(result.allocation)


def reduce_lexsat(formula: Clauses | Source, variables: int | None = None) -> Reduction[list[int]]:
    """Theorem 3: reduce finding the lexicographically greatest model of `formula`, a DIMACS file or a list of clauses.

    The answer is a literal per variable, such as [1, -2, 3], or None if there is no model.
    """
    clauses, count = _read_formula(formula, variables)
    limits.at_most((len(clauses) + 5 * count) * count, limits.VALUE_BITS, "bits in the scenario's values")
    weights = [1 << count + 1 - h for h in range(1, count + 2)]
    return _best_model(
        clauses, weights, 1 << count + 1, f"LEX-SAT on {count} variables and {len(clauses)} clauses (Theorem 3)"
    )


def reduce_maximal_model(
    formula: Clauses | Source, maximise: Iterable[int], variables: int | None = None
) -> Reduction[list[int]]:
    """Theorem 4: reduce finding a model of `formula` with as many of the variables in `maximise` true as there can be.

    The answer is a literal per variable, or None if there is no model.
    """
    clauses, count = _read_formula(formula, variables)
    chosen = set(maximise)
    for variable in chosen:
        if variable not in range(1, count + 1):
            raise InputError(f"{quote(variable)} is not one of the formula's {count} variables")
    weights = [int(h in chosen) for h in range(1, count + 1)] + [1]
    description = (
        f"X-maximal model on {count} variables and {len(clauses)} clauses, with {len(chosen)} in X (Theorem 4)"
    )
    return _best_model(clauses, weights, count + 1, description)


def _read_formula(formula: Clauses | Source, variables: int | None) -> tuple[list[list[int]], int]:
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


def _best_model(clauses: list[list[int]], weights: Sequence[int], reach: int, description: str) -> Reduction[list[int]]:
    """The scenario that finds the satisfying assignment of most weight, on the graph that Theorems 3 and 4 share.

    The bundle of `e` is the worst. It needs every clause, and so a literal of each. The bundle of s_h and t_h needs one
    literal of variable h to be connected, which leaves `e` just the other: a satisfying assignment.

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


def reduce_partition(numbers: Iterable[int | str]) -> Reduction[list[list[int]]]:
    """Theorem 5: reduce splitting `numbers` into two parts of equal sum, on a graph of treewidth 2.

    The answer is the two parts, or None.
    """
    values = {"w1": 0, "w2": 0}
    for h, number in enumerate(numbers, 1):
        value = exact.parse(number)
        if value < 0 or value.denominator != 1:
            raise InputError(f"{quote(number)} is not a whole number of at least 0")
        values[f"v{h}"] = int(value)
    items = list(values)[2:]

    def read(allocation: Allocation) -> list[list[int]] | None:
        first = set(next(iter(allocation.values())))
        parts = [[values[item] for item in items if (item in first) == side] for side in (True, False)]
        return parts if sum(parts[0]) == sum(parts[1]) else None

    network = Network(list(values), [(hub, item) for item in items for hub in ("w1", "w2")])
    description = f"PARTITION of {len(items)} numbers (Theorem 5)"
    return Reduction(Scenario(network, {"a": values}, counts={"a": 2}, description=description), read)
