"""z3 on the cases of a question, in a worker process. Its arithmetic is rational throughout."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import z3

from mmsasp.core.processes import Channel
from mmsasp.core.verdict import PUT_OFF, Found, GaveUp, Refuted, Verdict
from mmsasp.lab.worst_case.question import Question, value

Z3_OPTIONS = (("arith.solver", 2), ("relevancy", 0))  # its older simplex, and no pruning of atoms: each gains a third


class Task(NamedTuple):
    """One case of one question, both numbered from 0. The solver puts it off after so many `conflicts`."""

    conflicts: int
    case: int
    question: int


class Example(NamedTuple):
    """A row of values for each type, whose shares are 1. Their best ratio is `ratio` or worse."""

    ratio: Fraction
    rows: list[list[Fraction]]
    counts: tuple[int, ...]


def serve(questions: Sequence[Question], channel: Channel) -> None:
    """Answer each task and ratio that arrive. The ratios must never get better."""
    solvers: dict[int, _Solver] = {}
    while True:
        task, ratio = channel.receive()
        try:
            if task.question not in solvers:
                solvers[task.question] = _Solver(questions[task.question])
            channel.send(solvers[task.question].attempt(task, ratio))
        except (z3.Z3Exception, MemoryError) as error:
            channel.send(GaveUp(f"z3 failed: {error or 'memory ran out'}"))


class _Solver:
    """It keeps what it has learnt from one task to the next."""

    def __init__(self, question: Question) -> None:
        self._question, self._context = question, z3.Context()
        self._solver = z3.SimpleSolver(ctx=self._context)
        for name, setting in Z3_OPTIONS:
            self._solver.set(name, setting)
        self._solver.from_string("\n".join(question.frame()))
        self._ratio: Fraction | None = None

    def attempt(self, task: Task, ratio: Fraction) -> Verdict[Example]:
        solver, case = self._solver, z3.Bool(f"case{task.case + 1}", self._context)
        if ratio != self._ratio:
            solver.from_string("\n".join(self._question.worse_than(ratio)))
            self._ratio = ratio
        solver.set("max_conflicts", task.conflicts)
        answer = solver.check(case)
        if answer == z3.unsat:
            solver.add(z3.Not(case))
            return Refuted("z3 found no values")
        if answer == z3.sat:
            return Found(self._sharpened(solver.model()))
        return PUT_OFF if "conflicts" in solver.reason_unknown() else GaveUp(f"z3 gave up: {solver.reason_unknown()}")

    def _sharpened(self, model: z3.ModelRef) -> Example:
        """The worst values that have the model's unit and poor bundles: a linear program for each type."""
        question, ratios, rows = self._question, [], []
        holds = {name.name() for name in model if z3.is_true(model[name])}
        relation, goal = (">=", "maximize") if question.chores else ("<=", "minimize")
        for kind in question.kinds:
            lines = [*question.values(kind), "(declare-const r Real)", f"(assert (<= 0 r {sum(question.counts)}))"]
            for bundle, name in question.names.items():
                if f"unit{kind}_{name}" in holds:
                    lines.append(f"(assert (= {value(kind, bundle)} 1))")
                if f"poor{kind}_{name}" in holds:
                    lines.append(f"(assert ({relation} {value(kind, bundle)} r))")
            program = z3.Optimize(ctx=self._context)
            program.from_string("\n".join([*lines, f"({goal} r)"]))
            program.check()
            vertex, names = program.model(), ["r", *(value(kind, 1 << good) for good in range(question.size))]
            ratio, *row = (vertex.eval(z3.Real(name, self._context), True).as_fraction() for name in names)
            ratios.append(ratio)
            rows.append(row)
        return Example(min(ratios) if question.chores else max(ratios), rows, question.counts)
