"""The SAT oracle: a PySAT solver on the formulas of `mmsasp.translate.cnf`."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

from pysat.solvers import Solver, SolverNames

from mmsasp.core import tuning
from mmsasp.core.choices import SAT_SOLVERS, Choices
from mmsasp.core.errors import InputError
from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.method import Exact, Method, Setup, Steps
from mmsasp.core.query import Query, SumQuery, groups, may_idle
from mmsasp.core.verdict import Found, Refuted
from mmsasp.translate.cnf.allocation import QueryFormula, SumFormula
from mmsasp.translate.cnf.formula import Formula
from mmsasp.translate.cnf.sizing import settle
from mmsasp.translate.formulations.assign import Assign
from mmsasp.translate.formulations.calls import standalone_formula
from mmsasp.translate.formulations.formulation import Encoded, Formulation, Owners, formulate, read_model

RESTART_CLAUSES = 5_000_000  # each threshold leaves its BDD behind, so a solver that has grown so large is replaced


class SatMethod(Exact):
    """Keeps one solver across thresholds and restrictions, which it states as assumptions."""

    name = "sat"
    is_solver = True

    def __init__(self, choices: Choices, sliced: bool) -> None:
        self._choices, self._sliced = choices, sliced
        self._key: object = None
        self._solver: Any = None
        self._clauses = 0
        self._plan: Formulation = Assign()
        self._formula = Formula()
        self._owners: Owners = []
        self._built: QueryFormula | SumFormula
        self._restrictable: Encoded

    @classmethod
    def of(cls, setup: Setup) -> Method:
        return cls(setup.choices, setup.rival)

    def steps(self, query: Query | SumQuery, meter: Meter) -> Steps:
        assumptions = yield from self._prepare(query, meter)
        solver = self._solver
        if meter.due(1000 + 2 * self._flush()):
            yield
        before, budget, rounds = _conflicts(solver), tuning.FIRST_CONFLICTS, 1
        while (satisfiable := self._solve(assumptions, budget)) is None:
            if meter.due(50 * budget):
                yield
            budget, rounds = min(int(budget * tuning.SLICE_GROWTH), 2**30), rounds + 1
        effort: dict[str, Any] = {"rounds": rounds, "conflicts": _conflicts(solver) - before}
        effort["size"] = {"variables": self._formula.variables, "clauses": self._clauses}
        effort["note"] = self._plan.note(self._choices)
        if satisfiable is False:
            return Refuted("the formula is unsatisfiable", **effort)
        agents = query.agents if isinstance(query, SumQuery) else len(query.types)
        return Found(read_model(set(solver.get_model()), self._owners, agents), **effort)

    def _solve(self, assumptions: list[int], budget: int) -> bool | None:
        """None if the solver has not decided."""
        if self._sliced:
            with suppress(NotImplementedError):  # some solvers take no budget
                self._solver.conf_budget(budget)
                return cast("bool | None", self._solver.solve_limited(assumptions))
        return cast("bool | None", self._solver.solve(assumptions))

    def _prepare(self, query: Query | SumQuery, meter: Meter) -> Pausing[list[int]]:
        """Encode the query, unless the last formula will do, and return its assumptions."""
        choices, fresh = self._choices, self._choices.fresh_calls
        if isinstance(query, SumQuery):
            self._plan = Assign()
            if not fresh:
                return self._prepare_sum(query)
        elif query.restriction and not fresh:
            if self._key != (key := (replace(query, restriction={}), may_idle(query))):
                self._plan = yield from formulate(query, "sat", choices, meter)
                self._restrictable = self._plan.cnf(query, choices)
                self._restart(key, self._restrictable.formula, [self._restrictable.owns])
            return self._restrictable.literals(query)
        else:
            self._plan = yield from formulate(query, "sat", choices, meter)
            if isinstance(self._plan, Assign) and not fresh:
                return self._prepare_thresholds(query)
        self._restart(None, *standalone_formula(query, self._plan, choices))
        return []

    def _prepare_thresholds(self, query: Query) -> list[int]:
        choices = settle(query, self._choices)
        key = query.graph, query.weights, query.types, list(groups(query).values()), query.chores, choices
        if key != self._key or self._clauses > RESTART_CLAUSES:
            self._built = QueryFormula(query, choices)
            self._restart(key, self._built.formula, [self._built.allocation.owns])
        assert isinstance(self._built, QueryFormula)
        return list(dict.fromkeys(self._built.thresholds(query)))

    def _prepare_sum(self, query: SumQuery) -> list[int]:
        if self._key != (key := replace(query, total=0)):
            self._built = SumFormula(query, settle(query, self._choices))
            self._restart(key, self._built.formula, [allocation.owns for allocation in self._built.allocations])
        assert isinstance(self._built, SumFormula)
        return [self._built.total(query)]

    def _restart(self, key: object, formula: Formula, owners: Owners) -> None:
        """`key` tells a later question that the formula will do for it too."""
        if self._solver is not None:
            self._solver.delete()
        self._solver = Solver(name=self._choices.sat_solver or SAT_SOLVERS[0])
        self._key, self._formula, self._owners, self._clauses = key, formula, owners, 0

    def _flush(self) -> int:
        """Move the new clauses into the solver, and return their number."""
        count = len(self._formula.clauses)
        self._solver.append_formula(self._formula.clauses)
        self._formula.clauses.clear()
        self._clauses += count
        return count


def require_solver(name: str) -> None:
    if not hasattr(SolverNames, name):
        raise InputError(f"the installed python-sat is too old to have {name}; upgrade it, or choose another solver")


def _conflicts(solver: Any) -> int:
    return int(solver.accum_stats().get("conflicts", 0))
