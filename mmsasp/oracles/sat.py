"""The SAT oracle: a PySAT solver on the formulas of `mmsasp.cnf`."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any

from pysat.solvers import Solver, SolverNames

from mmsasp.choices import SAT_SOLVERS, Choices
from mmsasp.cnf.allocation import QueryFormula, SumFormula
from mmsasp.cnf.formula import Formula
from mmsasp.cnf.sizing import MOST_CLAUSES, settle
from mmsasp.errors import InputError
from mmsasp.oracles.method import Steps
from mmsasp.query import Answer, Query, SumQuery, groups, may_idle, restriction_classes


class SatMethod:
    """Keeps one solver across thresholds and restrictions, which it states as assumptions."""

    name = "sat"

    def __init__(self, choices: Choices, sliced: bool) -> None:
        self._choices, self._sliced = choices, sliced
        self._key: object = None
        self._solver: Any = None
        self._clauses = 0
        self._built: QueryFormula | SumFormula
        self._asked: object = None
        self._bounds: list[int] = []

    def steps(self, query: Query | SumQuery) -> Steps:
        assumptions = self._prepare_sum(query) if isinstance(query, SumQuery) else self._prepare(query)
        built, solver = self._built, self._solver
        yield 1 + self._flush(built.formula) // 500
        before, budget, rounds, possible = _conflicts(solver), 1000, 0, None
        while possible is None:
            rounds += 1
            possible = self._solve(assumptions, budget)
            yield budget // 20
            budget = min(budget * 3 // 2, 2**30)
        bundles = None
        if possible:
            true = set(solver.get_model())
            allocations = built.allocations if isinstance(built, SumFormula) else [built.allocation]
            bundles = [bundle for allocation in allocations for bundle in allocation.bundles(true)]
        size = {"variables": built.formula.variables, "clauses": self._clauses}
        return Answer(possible, bundles, size=size, rounds=rounds, conflicts=_conflicts(solver) - before)

    def _solve(self, assumptions: list[int], budget: int) -> bool | None:
        if self._sliced:
            with suppress(NotImplementedError):  # some solvers take no budget
                self._solver.conf_budget(budget)
                outcome: bool | None = self._solver.solve_limited(assumptions)
                return outcome
        return bool(self._solver.solve(assumptions))

    def _prepare(self, query: Query) -> list[int]:
        """Encode the query, unless the last formula will do, and return its assumptions."""
        shape = query.graph, query.weights, query.types, list(groups(query).values()), query.chores
        if (shape, query.thresholds) != self._asked:
            choices = settle(query, self._choices)
            # Each threshold leaves its BDD behind, so a solver that has grown large is replaced.
            if (shape, choices) != self._key or self._clauses > MOST_CLAUSES // 4:
                self._restart((shape, choices), QueryFormula(query, choices, switches=True))
            assert isinstance(self._built, QueryFormula)
            self._asked, self._bounds = (shape, query.thresholds), self._built.thresholds(query)
        assert isinstance(self._built, QueryFormula)
        allocation, classes = self._built.allocation, restriction_classes(query)
        assumptions = [-allocation.tidy if may_idle(query) else allocation.tidy, *self._bounds]
        assumptions += [on if classes[a] == classes[b] else -on for (a, b), on in allocation.ordered.items()]
        for good, allowed in query.restriction.items():
            assumptions += [-owner for agent, owner in enumerate(allocation.owns[good]) if agent not in allowed]
            if None not in allowed:
                assumptions.append(allocation.taken[good])
        return list(dict.fromkeys(assumptions))

    def _prepare_sum(self, query: SumQuery) -> list[int]:
        key = replace(query, total=0)
        if key != self._key:
            self._restart(key, SumFormula(query, settle(query, self._choices)))
        assert isinstance(self._built, SumFormula)
        return [self._built.total(query)]

    def _restart(self, key: object, built: QueryFormula | SumFormula) -> None:
        if self._solver is not None:
            self._solver.delete()
        self._solver = Solver(name=self._choices.sat_solver or SAT_SOLVERS[0])
        self._key, self._built, self._clauses, self._asked = key, built, 0, None

    def _flush(self, formula: Formula) -> int:
        """Move the new clauses into the solver, and return their number."""
        count = len(formula.clauses)
        self._solver.append_formula(formula.clauses)
        formula.clauses.clear()
        self._clauses += count
        return count


def require_solver(name: str) -> None:
    if not hasattr(SolverNames, name):
        raise InputError(f"the installed python-sat is too old to have {name}; upgrade it, or choose another solver")


def _conflicts(solver: Any) -> int:
    return int(solver.accum_stats().get("conflicts", 0))
