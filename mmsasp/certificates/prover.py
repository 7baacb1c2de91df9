"""Clausal proofs from CaDiCaL."""

from __future__ import annotations

from mmsasp.cnf.allocation import query_formula
from mmsasp.formats.dimacs import write_cnf
from mmsasp.formats.files import write_whole
from mmsasp.model.choices import Choices
from mmsasp.model.query import Query
from mmsasp.model.verdict import Found, Refuted
from mmsasp.runtime.meter import Meter
from mmsasp.runtime.method import Steps


class Prover:
    """Runs CaDiCaL with proof logging, and writes the formula and the proof beside `stem`."""

    name = "the prover"

    def __init__(self, choices: Choices, stem: str) -> None:
        self._choices, self._stem = choices, stem

    def steps(self, query: Query, meter: Meter) -> Steps:
        import ctypes

        from pysat.solvers import Solver

        formula = query_formula(query, self._choices)
        write_whole(f"{self._stem}.cnf", write_cnf(formula))
        yield
        with Solver(name="cadical195", with_proof=True) as solver:
            solver.append_formula(formula.clauses)
            if solver.solve():
                return Found([])
            ctypes.CDLL(None).fflush(None)  # the end of the proof may still be in a buffer of the C library
            steps = solver.get_proof() or []
        write_whole(f"{self._stem}.drat", "\n".join(steps if "0" in steps else [*steps, "0"]) + "\n")
        return Refuted("a DRAT proof")
