"""Writes a certificate: for each claim, an arithmetic argument or a CNF with a DRAT proof."""

from __future__ import annotations

import os
import time
from typing import Any

from mmsasp.certificates.arithmetic import refute
from mmsasp.certificates.claims import MANIFEST, claims, digest, fingerprint
from mmsasp.choices import Choices
from mmsasp.cnf.allocation import query_formula
from mmsasp.cnf.sizing import settle
from mmsasp.errors import InputError, LimitReached, VerificationError
from mmsasp.formats.dimacs import write_cnf
from mmsasp.formats.files import Source, make_folder, write_whole
from mmsasp.formats.json_text import dump
from mmsasp.oracles.method import Steps
from mmsasp.oracles.race import Entry, Race
from mmsasp.query import Answer, Query
from mmsasp.result import Result
from mmsasp.scenario import Scenario
from mmsasp.verification import check_result


def certify(
    scenario: Scenario,
    result: Result,
    folder: Source,
    *,
    choices: Choices | None = None,
    time_limit: float | None = None,
) -> None:
    """Write into `folder` the proofs that `result` cannot be bettered. These solver runs are not oracle calls.

    Raises LimitReached if a proof is not found in time; the folder is then left as it was.
    """
    import tempfile

    check_result(scenario, result)
    if result.status == "unknown":
        raise InputError("a result with the status unknown cannot be certified")
    start = time.monotonic()

    def check() -> None:
        if time_limit is not None and time.monotonic() - start >= time_limit:
            raise LimitReached("the time limit was reached")

    wanted = Choices(choices.connectivity, choices.sums) if choices and choices._language() == "sat" else Choices()
    proofs: dict[str, Any] = {}
    make_folder(folder)
    with tempfile.TemporaryDirectory(dir=folder, prefix=".part-") as draft:
        for name, statement, query in claims(scenario, result):
            if argument := refute(query):
                proofs[name] = {"claim": statement, "by": "arithmetic", "argument": argument}
                continue
            settled, race = settle(query, wanted), Race(1, check)
            try:
                answer = race.run(query, [Entry(_Prover(settled, os.path.join(draft, name)))])
            finally:
                race.close()
            if answer.possible:
                raise VerificationError(f"it is false that {statement}")
            if answer.possible is None:
                raise LimitReached(answer.reason)
            with open(os.path.join(draft, f"{name}.drat"), "rb") as proof:
                how = {"connectivity": settled.connectivity, "sums": settled.sums, "sha256": digest(proof.read())}
            proofs[name] = {"claim": statement, "by": "drat", **how}
        for file in os.listdir(draft):
            os.replace(os.path.join(draft, file), os.path.join(folder, file))
    write_whole(
        os.path.join(folder, MANIFEST), dump({"format": 1, "scenario": fingerprint(scenario), "proofs": proofs})
    )


class _Prover:
    """Runs CaDiCaL with proof logging, and writes the formula and the proof beside `stem`."""

    name = "the prover"

    def __init__(self, choices: Choices, stem: str) -> None:
        self._choices, self._stem = choices, stem

    def steps(self, query: Query) -> Steps:
        import ctypes

        from pysat.solvers import Solver

        formula = query_formula(query, self._choices)
        write_whole(f"{self._stem}.cnf", write_cnf(formula))
        yield 1
        with Solver(name="cadical195", with_proof=True) as solver:
            solver.append_formula(formula.clauses)
            if solver.solve():
                return Answer(True)
            ctypes.CDLL(None).fflush(None)  # the end of the proof may still be in a buffer of the C library
            steps = solver.get_proof() or []
        write_whole(f"{self._stem}.drat", "\n".join(steps if "0" in steps else [*steps, "0"]) + "\n")
        return Answer(False)
