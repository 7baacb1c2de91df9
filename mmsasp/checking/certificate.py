"""`verify`: checks a result and its certificate with no search, and says what that does and does not establish."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mmsasp.checking import clausal, counting, greedy, growth, listed, tables, worst_case
from mmsasp.checking.claims import Claim, beyond_proofs, claims, fingerprint
from mmsasp.checking.manifest import manifest_of
from mmsasp.checking.notions import SHOWN_BY_ALLOCATION, check_own_notions
from mmsasp.checking.proof import Proof, require
from mmsasp.checking.results import asks_for_shares, check_result
from mmsasp.core.choices import CNF_CONNECTIVITY, SUMS, Choices
from mmsasp.core.deadline import Deadline
from mmsasp.core.errors import InputError, VerificationError, quote
from mmsasp.core.result import Result
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.core.worst_case import WorstCase
from mmsasp.formats import json_text
from mmsasp.formats.files import Source
from mmsasp.translate.cnf.allocation import query_formula
from mmsasp.translate.cnf.formula import Formula
from mmsasp.translate.cnf.sizing import settle

ARGUMENTS = {"arithmetic": ("arithmetic", counting.refute), "greedy": ("the greedy argument", greedy.refute)}
"""The kinds of proof that need no file."""
PROOFS = {
    "tables": ("the tables of a tree decomposition", tables.check),
    "listed": ("weights and cases on listed bundles", listed.check),
    "growth": ("the cases of a growing bundle", growth.check),
}
"""The kinds that have one file. The last kind, drat, has its formula beside it."""

Watch = Callable[[str, float], None]
"""Gets the claim that is being checked, and how much of its proof has been read."""


@dataclass(frozen=True)
class Findings:
    """What `verify` returns if it rejects nothing.

    - `established`, `unchecked`: the result's claims, in words, that the check has proved, and that it has not.
    """

    established: list[str]
    unchecked: list[str]


def verify(
    scenario: Any,
    result: Result | WorstCase,
    certificate: Source | None = None,
    *,
    partial: bool = False,
    complete: bool = False,
    time_limit: float | None = None,
) -> Findings:
    """Check `result`, and the folder `certificate` if one is given. Raises VerificationError if either is rejected.

    For the result of `worst_case`, give its graph in the scenario's place.
    With `partial`, the certificate may lack some proofs, whose claims are then `unchecked`. With `complete`, any
    claim that is left unchecked raises VerificationError. Past `time_limit` seconds it raises LimitReached, which
    neither accepts nor rejects.
    """
    deadline = Deadline(time_limit)
    with deadline.enforced():
        findings = examine(scenario, result, certificate, partial, deadline.check)
    require(not (complete and findings.unchecked), f"these claims are left unchecked: {'; '.join(findings.unchecked)}")
    return findings


def examine(scenario: Any, result: Result | WorstCase, folder: Source | None, may_lack: bool, watch: Watch) -> Findings:
    if isinstance(result, WorstCase):
        graph, path = numbered(worst_case.graph_of(scenario)).graph, None if folder is None else Path(folder)
        said = worst_case.examine(graph, result, path, lambda read: watch("nothing is worse", read))
        return Findings([claim for claim, holds in said if holds], [claim for claim, holds in said if not holds])
    check_result(scenario, result)
    established = ["each partition is valid, so each share is at least its lower bound"] * bool(result.bounds)
    if result.allocation is not None:
        check_own_notions(scenario, result.allocation, result.notion_files)
        established.append("the allocation is valid")
        if asks_for_shares(result):
            established[-1] += ", and gives each agent at least the share that is stated"
            established[-1] += ", or its upper bound" * (None in result.mms.values())
        established += [f"the allocation is {notion}" for notion in result.require if notion in SHOWN_BY_ALLOCATION]
        established += [
            f"the allocation meets the notion {path}, as the result gives its text" for path in result.notion_files
        ]
    if result.best_allocation is not None:
        check_own_notions(scenario, result.best_allocation, result.notion_files)
        established.append("the best allocation is valid")
        if result.guarantee is not None:
            established[-1] += ", and has the guarantee that is stated against the upper bounds"
    if result.best_ratio is not None:
        established.append("the ratio's allocation is valid, and has the ratio that is stated")
    unclaimed = None in result.mms.values() and result.allocation is None and result.best_allocation is None
    unchecked = ["the upper bounds of shares that are not proved"] if unclaimed and result.bounds else []
    entries = {} if folder is None else read_manifest(Path(folder), scenario)
    for claim in claims(scenario, result):
        watch(claim.statement, 0)
        entry, how = entries.get(claim.name), None
        if entry is None or entry.get("by") in [*ARGUMENTS]:
            how = next((name for name, refute in ARGUMENTS.values() if refute(claim.query)), None)
        # Earlier releases wrote no entry under rules of any kind, not even where an argument needs no file.
        needs_entry = claim.exact and not (how and result.rules is not None)
        lacks = f"the certificate has no proof that {claim.statement}; --partial checks the rest"
        require(folder is None or may_lack or not needs_entry or entry is not None, lacks)
        if how is None and folder is not None and entry is not None:
            how = check_proof(claim, entry, Path(folder), watch)
        if how is None:
            unchecked.append(claim.statement)
        else:
            established.append(f"{claim.statement} (by {how})")
    return Findings(established, [*unchecked, *beyond_proofs(result)])


def read_manifest(folder: Path, scenario: Scenario) -> dict[str, dict[str, Any]]:
    """Each claim's entry, by its name."""
    with manifest_of(folder, 2, ("scenario", "proofs")) as data:
        proofs = json_text.expect(data["proofs"], dict, "proofs")
        entries = {name: json_text.expect(entry, dict, quote(name)) for name, entry in proofs.items()}
    require(data["scenario"] == fingerprint(scenario), "the certificate was made for another scenario")
    return entries


def check_proof(claim: Claim, entry: dict[str, Any], folder: Path, watch: Watch) -> str:
    """Check the proof that an entry names, and return what kind it is."""
    kind = entry.get("by")
    require(kind in [*PROOFS, "drat"], f"arithmetic does not show that {claim.statement}, and it has no other proof")
    path = folder / f"{claim.name}.{kind}"
    try:
        proof = Proof(path, entry.get("sha256"), lambda read: watch(claim.statement, read))
        if kind == "drat":
            clausal.require_stored(formula := _rebuilt(claim, entry), path.with_suffix(".cnf"))
            clausal.check(formula, proof)
            return "a DRAT proof"
        name, check = PROOFS[str(kind)]
        check(claim.query, proof)
        return name
    except (VerificationError, InputError, OSError) as fault:
        raise VerificationError(f"{path} does not prove that {claim.statement}: {fault}") from None


def _rebuilt(claim: Claim, entry: dict[str, Any]) -> Formula:
    connectivity, sums = entry.get("connectivity"), entry.get("sums")
    require(connectivity in CNF_CONNECTIVITY and sums in SUMS[:-1], "its entry names no encoding")
    return query_formula(claim.query, settle(claim.query, Choices(connectivity, sums)))
