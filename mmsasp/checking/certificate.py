"""`verify`: checks a result and its certificate with no solver, and says what that does and does not establish."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mmsasp.checking.arithmetic import refute
from mmsasp.checking.claims import MANIFEST, Claim, claims, digest, fingerprint
from mmsasp.checking.results import check_result
from mmsasp.cnf.allocation import query_formula
from mmsasp.cnf.sizing import settle
from mmsasp.formats import json_text
from mmsasp.formats.dimacs import write_cnf
from mmsasp.formats.files import Source, reading
from mmsasp.model.choices import CNF_CONNECTIVITY, SUMS, Choices
from mmsasp.model.errors import VerificationError, require_extra
from mmsasp.model.result import Result
from mmsasp.model.scenario import Scenario


@dataclass(frozen=True)
class Findings:
    """What a check has `established`, and which claims of the result remain `unchecked`."""

    established: list[str]
    unchecked: list[str]


def verify(scenario: Scenario, result: Result, certificate: Source | None = None) -> Findings:
    """Check `result`, and the folder `certificate` if one is given. Raises VerificationError if either is rejected."""
    check_result(scenario, result)
    established = ["each partition is valid, so each share is at least its lower bound"]
    if result.allocation is not None:
        established.append("the allocation is valid, and gives each agent at least the share that is stated")
    if result.best_ratio is not None:
        established.append("the ratio's allocation is valid, and has the ratio that is stated")
    unchecked = ["the upper bounds of shares that are not proved"] if None in result.mms.values() else []
    proofs = None if certificate is None else _read_manifest(Path(certificate), scenario)
    for claim in claims(scenario, result):
        if proofs is not None and claim.name not in proofs:
            raise VerificationError(f"the certificate has no proof that {claim.statement}")
        if refute(claim.query):
            established.append(f"{claim.statement} (by arithmetic)")
        elif certificate is None or proofs is None:
            unchecked.append(claim.statement)
        else:
            _check_proof(claim, proofs[claim.name], Path(certificate))
            established.append(f"{claim.statement} (by a DRAT proof)")
    return Findings(established, unchecked)


def _read_manifest(folder: Path, scenario: Scenario) -> dict[str, Any]:
    with reading(folder / MANIFEST) as text:
        data = json_text.expect(json_text.parse(text), dict, "the top level")
        json_text.check_format(data)
        json_text.check_keys(data, ("format", "scenario", "proofs"), ())
        proofs = json_text.expect(data["proofs"], dict, "proofs")
        if data["scenario"] != fingerprint(scenario):
            raise VerificationError("the certificate was made for another scenario")
        return {name: json_text.expect(entry, dict, name) for name, entry in proofs.items()}


def _check_proof(claim: Claim, entry: dict[str, Any], folder: Path) -> None:
    """The formula is rebuilt, never read. The stored copy is only compared, so that a stock checker sees the same."""
    if entry.get("connectivity") not in CNF_CONNECTIVITY or entry.get("sums") not in SUMS[:-1]:
        raise VerificationError(
            f"arithmetic does not show that {claim.statement}, and the certificate has no DRAT proof"
        )
    require_extra("dratify", "certificates", "checking a DRAT proof")
    import dratify

    choices = settle(claim.query, Choices(entry["connectivity"], entry["sums"]))
    rebuilt = write_cnf(query_formula(claim.query, choices))
    cnf, drat = folder / f"{claim.name}.cnf", folder / f"{claim.name}.drat"
    try:
        stored, proof = cnf.read_bytes(), drat.read_bytes()
    except OSError as error:
        raise VerificationError(f"{error.filename}: {error.strerror}") from None
    if stored != rebuilt.encode():
        raise VerificationError(f"{cnf} is not the formula for the claim that {claim.statement}")
    if entry.get("sha256") != digest(proof):
        raise VerificationError(f"{drat} has changed since the certificate was written")
    try:
        # dratify's RAT check is unsound once a clause that forced a literal is deleted. Our proofs need RUP only.
        outcome = dratify.check_proof(dratify.parse_dimacs(rebuilt), proof.decode("ascii"), check_rat=False)
    except ValueError as error:
        raise VerificationError(f"{drat} is not a DRAT proof: {error}") from None
    if not (outcome.ok and outcome.reached_empty):
        raise VerificationError(f"{drat} does not prove that {claim.statement}")
