"""Writes a certificate: for each claim, an arithmetic argument or a CNF with a DRAT proof."""

from __future__ import annotations

import os
import tempfile
from contextlib import closing
from typing import Any

from mmsasp.certificates.prover import Prover
from mmsasp.checking.arithmetic import refute
from mmsasp.checking.claims import MANIFEST, Claim, claims, digest, fingerprint
from mmsasp.checking.results import check_result
from mmsasp.cnf.sizing import settle
from mmsasp.formats.files import Source, make_folder, write_whole
from mmsasp.formats.json_text import dump
from mmsasp.model.choices import Choices, language_of
from mmsasp.model.errors import InputError, LimitReached, VerificationError
from mmsasp.model.result import Result
from mmsasp.model.scenario import Scenario
from mmsasp.model.verdict import Found, GaveUp
from mmsasp.runtime.deadline import Deadline
from mmsasp.runtime.race import Entry, Race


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
    wanted = Choices(choices.connectivity, choices.sums) if choices and language_of(choices) == "sat" else Choices()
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
        verdict = race.run(claim.query, [Entry(Prover(choices, stem))])
    if isinstance(verdict, Found):
        raise VerificationError(f"it is false that {claim.statement}")
    if isinstance(verdict, GaveUp):
        raise LimitReached(verdict.reason)
    with open(f"{stem}.drat", "rb") as proof:
        how = {"connectivity": choices.connectivity, "sums": choices.sums, "sha256": digest(proof.read())}
    return {"claim": claim.statement, "by": "drat", **how}
