"""The SAT oracle: a PySAT solver on the formulas of `mmsasp.translate.cnf`."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

from pysat import solvers

from mmsasp.core import tuning
from mmsasp.core.choices import SAT_SOLVERS, Choices
from mmsasp.core.errors import InputError
from mmsasp.core.graph import Bundles
from mmsasp.core.meter import Meter, Pausing
from mmsasp.core.method import Method, Setup, Steps
from mmsasp.core.query import Query, SumQuery, groups
from mmsasp.core.verdict import Found, Refuted
from mmsasp.solvers import nearby
from mmsasp.solvers.solver import Solver
from mmsasp.translate.cnf.allocation import QueryFormula, SumFormula
from mmsasp.translate.cnf.formula import Formula
from mmsasp.translate.cnf.sizing import settle
from mmsasp.translate.formulations.assign import Assign
from mmsasp.translate.formulations.blocks import BlockFormulation, Blocks
from mmsasp.translate.formulations.calls import standalone_formula
from mmsasp.translate.formulations.formulation import Encoded, Owners, formulate, read_model, restricting

BUNDLES_SOLVER = "glucose42"  # on the hardest packings that were timed, it beat minisat22 and cadical195
RESTART_CLAUSES = 5_000_000  # each threshold leaves its BDD behind, so a solver that has grown so large is replaced


class SatMethod(Solver):
    """Keeps one solver across thresholds and restrictions, which it states as assumptions."""

    name = "sat"

    def __init__(self, choices: Choices, first_slice: int = 0) -> None:
        super().__init__(first_slice)
        self._choices = choices
        self._solver: Any = None
        self._clauses = 0
        self._formula = Formula()
        self._owners: Owners = []
        self._built: QueryFormula | SumFormula
        self._restrictable: Encoded
        self._blocks: Blocks

    @classmethod
    def of(cls, setup: Setup) -> Method:
        if nearby.looks_nearby(setup):
            second = cls(replace(setup.choices, formulation="assign", sums=setup.choices.sums or "adder"))
            return nearby.Nearby(cls(setup.choices), second, setup.seed)
        return cls(setup.choices, tuning.FIRST_CONFLICTS if setup.rival else 0)

    def steps(self, query: Query | SumQuery, meter: Meter) -> Steps:
        assumptions = yield from self._prepare(query, meter)
        if meter.due(1000 + 2 * self._flush()):
            yield
        before, budget, rounds = self.conflicts, self._slice(), 1
        while (satisfiable := self._solve(assumptions, budget)) is None:
            if meter.due(50 * budget):
                yield
            budget, rounds = min(int(budget * tuning.SLICE_GROWTH), 2**30), rounds + 1
        effort: dict[str, Any] = {"rounds": rounds, "conflicts": self.conflicts - before}
        effort["size"] = {"variables": self._formula.variables, "clauses": self._clauses}
        effort["note"] = self.plan.note(self._choices)
        if satisfiable is False:
            return Refuted("the formula is unsatisfiable", **effort)
        return Found(self._bundles(query, set(self._solver.get_model())), **effort)

    def _bundles(self, query: Query | SumQuery, true: set[int]) -> Bundles:
        if isinstance(query, Query) and isinstance(self.plan, BlockFormulation) and not self._owners:
            heads, joins = self._blocks
            leaders = [(good, group) for group, row in enumerate(heads) for good in row if row[good] in true]
            return self.plan.bundles(query, leaders, [pair for pair in joins if joins[pair] in true])
        return read_model(true, self._owners, query.agents if isinstance(query, SumQuery) else len(query.types))

    def _solve(self, assumptions: list[int], budget: int) -> bool | None:
        """None if the solver has not decided."""
        solver, before = self._solver, _conflicts(self._solver)
        try:
            if budget:
                with suppress(NotImplementedError):  # some solvers take no budget
                    solver.conf_budget(budget)
                    return cast("bool | None", solver.solve_limited(assumptions))
            return cast("bool | None", solver.solve(assumptions))
        finally:
            self.conflicts += _conflicts(solver) - before

    def _prepare(self, query: Query | SumQuery, meter: Meter) -> Pausing[list[int]]:
        """Encode the query, unless the last formula will do, and return its assumptions."""
        choices, fresh = self._choices, self._choices.fresh_calls
        if isinstance(query, SumQuery):
            self.plan = Assign()
            if not fresh:
                return self._prepare_sum(query)
        elif query.restriction and not fresh:
            if key := self._new_key(query):
                self.plan = yield from formulate(query, "sat", choices, meter)
                self._restrictable = self.plan.cnf(query, choices)
                self._restart(key, self._restrictable.formula, [self._restrictable.owns])
            encoded, (facts, assumed) = self._restrictable, self._facts_and_assumptions(query)
            self._formula.clauses += [[literal] for literal in restricting(facts, encoded.owns, encoded.taken)]
            return encoded.switches(query) + restricting(assumed, encoded.owns, encoded.taken)
        else:
            self.plan = yield from formulate(query, "sat", choices, meter)
            if isinstance(self.plan, Assign) and not fresh:
                return self._prepare_thresholds(query)
            if isinstance(self.plan, BlockFormulation) and not fresh:
                self._restart(None, Formula(), [])
                self._blocks = self.plan.blocks(self._formula, query, choices)
                return []
        self._restart(None, *standalone_formula(query, self.plan, choices))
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
        self._solver = solvers.Solver(
            name=self._choices.sat_solver or (BUNDLES_SOLVER if self.plan.name == "bundles" else SAT_SOLVERS[0])
        )
        self._key, self._formula, self._owners, self._clauses = key, formula, owners, 0

    def _flush(self) -> int:
        """Move the new clauses into the solver, and return their number."""
        count = len(self._formula.clauses)
        self._solver.append_formula(self._formula.clauses)
        self._formula.clauses.clear()
        self._clauses += count
        return count


def require_solver(name: str) -> None:
    if not hasattr(solvers.SolverNames, name):
        raise InputError(f"the installed python-sat is too old to have {name}; upgrade it, or choose another solver")


def _conflicts(solver: Any) -> int:
    return int(solver.accum_stats().get("conflicts", 0))
