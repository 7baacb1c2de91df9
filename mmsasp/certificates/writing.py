"""Writes a certificate: for each claim, an arithmetic argument or a CNF with a DRAT proof."""

from __future__ import annotations

import os
import tempfile
from contextlib import closing
from typing import Any

from mmsasp.certificates.arithmetic import refute
from mmsasp.certificates.claims import MANIFEST, Claim, claims, digest, fingerprint
from mmsasp.choices import Choices
from mmsasp.cnf.allocation import query_formula
from mmsasp.cnf.sizing import settle
from mmsasp.deadline import Deadline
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
    check_result(scenario, result)
    if result.status == "unknown":
        raise InputError("a result with the status unknown cannot be certified")
    deadline = Deadline(time_limit)
    wanted = Choices(choices.connectivity, choices.sums) if choices and choices._language() == "sat" else Choices()
    make_folder(folder)
    with tempfile.TemporaryDirectory(dir=folder, prefix=".part-") as draft:
        with deadline.enforced():
            proofs = {claim.name: _prove(claim, wanted, draft, deadline) for claim in claims(scenario, result)}
        for file in os.listdir(draft):
            os.replace(os.path.join(draft, file), os.path.join(folder, file))
    manifest = {"format": 1, "scenario": fingerprint(scenario), "proofs": proofs}
    write_whole(os.path.join(folder, MANIFEST), dump(manifest))


def _prove(claim: Claim, choices: Choices, folder: str, deadline: Deadline) -> dict[str, Any]:
    """The claim's entry in the manifest. A DRAT proof and its formula go into `folder`."""
    if argument := refute(claim.query):
        return {"claim": claim.statement, "by": "arithmetic", "argument": argument}
    choices, stem = settle(claim.query, choices), os.path.join(folder, claim.name)
    with closing(Race(1, deadline.check)) as race:
        answer = race.run(claim.query, [Entry(_Prover(choices, stem))])
    if answer.possible:
        raise VerificationError(f"it is false that {claim.statement}")
    if answer.possible is None:
        raise LimitReached(answer.reason)
    with open(f"{stem}.drat", "rb") as proof:
        how = {"connectivity": choices.connectivity, "sums": choices.sums, "sha256": digest(proof.read())}
    return {"claim": claim.statement, "by": "drat", **how}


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
