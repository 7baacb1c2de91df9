"""The SAT oracle: a PySAT solver on the formulas of `mmsasp.cnf`."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

from pysat.solvers import Solver, SolverNames

from mmsasp.cnf.allocation import QueryFormula, SumFormula
from mmsasp.cnf.formula import Formula
from mmsasp.cnf.sizing import settle
from mmsasp.model.choices import SAT_SOLVERS, Choices
from mmsasp.model.errors import InputError
from mmsasp.model.query import Query, SumQuery, groups, may_idle, restriction_classes
from mmsasp.model.verdict import Found, Refuted
from mmsasp.runtime import tuning
from mmsasp.runtime.meter import Meter
from mmsasp.runtime.method import Steps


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

    def steps(self, query: Query | SumQuery, meter: Meter) -> Steps:
        assumptions = self._prepare_sum(query) if isinstance(query, SumQuery) else self._prepare(query)
        built, solver = self._built, self._solver
        if meter.due(1000 + 2 * self._flush(built.formula)):
            yield
        before, budget, rounds = _conflicts(solver), tuning.FIRST_CONFLICTS, 1
        while (satisfiable := self._solve(assumptions, budget)) is None:
            if meter.due(50 * budget):
                yield
            budget, rounds = min(int(budget * tuning.SLICE_GROWTH), 2**30), rounds + 1
        size, conflicts = {"variables": built.formula.variables, "clauses": self._clauses}, _conflicts(solver) - before
        if satisfiable is False:
            return Refuted("the formula is unsatisfiable", size=size, rounds=rounds, conflicts=conflicts)
        true = set(solver.get_model())
        allocations = built.allocations if isinstance(built, SumFormula) else [built.allocation]
        bundles = [bundle for allocation in allocations for bundle in allocation.bundles(true)]
        return Found(bundles, size=size, rounds=rounds, conflicts=conflicts)

    def _solve(self, assumptions: list[int], budget: int) -> bool | None:
        """None if the solver has not decided."""
        if self._sliced:
            with suppress(NotImplementedError):  # some solvers take no budget
                self._solver.conf_budget(budget)
                return cast("bool | None", self._solver.solve_limited(assumptions))
        return cast("bool | None", self._solver.solve(assumptions))

    def _prepare(self, query: Query) -> list[int]:
        """Encode the query, unless the last formula will do, and return its assumptions."""
        shape = query.graph, query.weights, query.types, list(groups(query).values()), query.chores
        if (shape, query.thresholds) != self._asked:
            choices = settle(query, self._choices)
            if (shape, choices) != self._key or self._clauses > tuning.RESTART_CLAUSES:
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
