"""Writes or completes a certificate: a proof for each claim, of whichever kind is found first."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from mmsasp.checking.certificate import ARGUMENTS, PROOFS, check_proof, read_manifest
from mmsasp.checking.claims import Claim, claims, fingerprint
from mmsasp.checking.counting import has_one_group
from mmsasp.checking.manifest import MANIFEST
from mmsasp.checking.proof import digest_of
from mmsasp.checking.results import check_result
from mmsasp.core import tuning
from mmsasp.core.choices import Choices, language_of
from mmsasp.core.deadline import Deadline
from mmsasp.core.elimination import heuristic_width
from mmsasp.core.errors import InputError, LimitReached, VerificationError, integer
from mmsasp.core.host import available_cores
from mmsasp.core.race import Entry, Race
from mmsasp.core.result import Result
from mmsasp.core.scenario import Scenario
from mmsasp.core.tuning import MILLISECOND
from mmsasp.core.verdict import GaveUp, Refuted
from mmsasp.formats.files import Source, make_folder, write_whole
from mmsasp.formats.json_text import dump
from mmsasp.native.cover import MOST_GOODS
from mmsasp.native.provers import ClausalProver, GrowthProver, ListedProver, TablesProver
from mmsasp.translate.cnf.sizing import settle

ARGUMENT_SECONDS = 1  # that certify has at least, for the proofs that need no file
PROVER_FAVOUR = 4  # the weight of the prover whose method found the answer
GROWTH_WEIGHT = 0.5
CLAUSAL_WEIGHT = 0.5
CLAUSAL_DELAY = 1000 * MILLISECOND  # its proofs are the largest, and the slowest to check

_PROVER_OF = {"treewidth": "tables", "cover": "listed", "peel": "growth", "asp": "drat", "sat": "drat"}
_KINDS_OF_FORMAT_1 = ("arithmetic", "drat")


def certify(
    scenario: Scenario,
    result: Result,
    folder: Source,
    *,
    choices: Choices | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
) -> None:
    """Write into `folder` the proofs that `result` cannot be bettered. This work is not counted in oracle calls.

    No kind of proof covers rules, envy or an objective, so `verify` lists what rests on those as unchecked.
    A proof counts once the checker has accepted it. Those that the folder already has are checked too, and replaced
    if they fail. With CNF `choices`, each proof that needs a file is a DRAT proof. Raises LimitReached, and names the
    claims that are left, if some proof is not found and checked in time; the others are kept.
    """
    deadline, jobs = Deadline(time_limit), available_cores() if jobs is None else integer("jobs", jobs, 1)
    clausal = Choices(choices.connectivity, choices.sums) if choices and language_of(choices) == "sat" else None
    with Deadline(None if time_limit is None else max(time_limit, ARGUMENT_SECONDS)).enforced():
        check_result(scenario, result)
        if result.status == "unknown" and result.best_allocation is None:
            raise InputError("a result with the status unknown and no allocation cannot be certified")
        make_folder(folder)
        writer = _Writer(scenario, result, Path(folder), clausal, jobs)
    reasons: dict[str, str] = {}
    # Under a time limit, each claim first gets an equal part of what is left, so that a hard one starves no other.
    for fairly in (True, False) if time_limit is not None else (False,):
        waiting = [claim for claim in writer.left if reasons.get(claim.name, "time") == "time"]
        for index, claim in enumerate(waiting):
            seconds = deadline.left
            try:
                writer.settle(claim, Deadline(seconds / (len(waiting) - index) if fairly and seconds else seconds))
            except LimitReached as limit:
                reasons[claim.name] = "time" if "time limit" in str(limit) else str(limit)
    if left := writer.left:
        why = {name: "the time limit was reached" if reason == "time" else reason for name, reason in reasons.items()}
        raise LimitReached(
            "these claims have no proof yet: " + "; ".join(f"{claim.statement} ({why[claim.name]})" for claim in left)
        )


class _Writer:
    """The manifest is written anew after each proof, so a run that is stopped in any way keeps what it has.

    A claim is `left` until the checker has accepted its proof, even if that already has an entry.
    """

    def __init__(self, scenario: Scenario, result: Result, folder: Path, clausal: Choices | None, jobs: int) -> None:
        self._folder, self._clausal, self._jobs, self._fingerprint = folder, clausal, jobs, fingerprint(scenario)
        self._earlier: dict[str, dict[str, Any]] = {}
        used = [name for names in (*result.methods.values(), result.allocation_methods) for name in names]
        self._favoured = {_PROVER_OF.get(name) for name in used}
        with suppress(InputError, VerificationError):  # no certificate, or another scenario's
            self._earlier = read_manifest(folder, scenario)
        self.left: list[Claim] = []
        self._entries: dict[str, dict[str, Any] | None] = {}
        for claim in claims(scenario, result):
            if claim.exact:
                entry = self._entries[claim.name] = self._at_hand(claim)
                if entry is None or entry["by"] not in ARGUMENTS:
                    self.left.append(claim)
        if not self.left or not self._earlier:
            self._write_manifest()

    def settle(self, claim: Claim, deadline: Deadline) -> None:
        """Have the checker accept a proof: the one at hand, or else a new one. Raises LimitReached."""
        deadline.check()
        entry = self._entries[claim.name]
        if entry is None or self._fault(claim, entry, deadline):
            fault = self._fault(claim, self._prove(claim, deadline), deadline)
            if fault:
                raise LimitReached(f"the checker rejects the new proof; is the temporary folder full? {fault}")
        self.left.remove(claim)
        if not self.left:
            self._write_manifest()

    def _fault(self, claim: Claim, entry: dict[str, Any], deadline: Deadline) -> str | None:
        """Why the checker rejects a proof, which is then removed; None if it accepts it."""
        try:
            with deadline.enforced():
                check_proof(claim, entry, self._folder, deadline.check)
        except VerificationError as fault:
            for name in _files(claim, entry["by"]):
                (self._folder / name).unlink(missing_ok=True)
            self._entries[claim.name] = None
            self._write_manifest()
            return str(fault)
        return None

    def _prove(self, claim: Claim, deadline: Deadline) -> dict[str, Any]:
        """Put a proof into the folder, and return its entry."""
        with tempfile.TemporaryDirectory(dir=self._folder, prefix=".part-") as draft:
            stem, choices = os.path.join(draft, claim.name), self._cnf_choices(claim)
            with closing(Race(self._jobs, deadline.check)) as race:
                verdict = race.run(claim.query, list(self._portfolio(claim, stem, choices)))
            if isinstance(verdict, GaveUp):
                raise LimitReached(verdict.reason or "its CNF would be too large, and no other kind of proof suits it")
            if not isinstance(verdict, Refuted):
                raise VerificationError(f"it is false that {claim.statement}")
            kind = verdict.backend
            entry = {"claim": claim.statement, "by": kind, "sha256": digest_of(Path(f"{stem}.{kind}"))}
            if kind == "drat" and choices:
                entry |= {"connectivity": str(choices.connectivity), "sums": str(choices.sums)}
            for name in _files(claim, kind):
                os.replace(os.path.join(draft, name), self._folder / name)
        self._entries[claim.name] = entry
        self._write_manifest()
        return entry

    def _at_hand(self, claim: Claim) -> dict[str, Any] | None:
        """An argument that needs no file, or an earlier run's proof of the same claim."""
        for kind, (_, refute) in ARGUMENTS.items():
            if argument := refute(claim.query):
                return {"claim": claim.statement, "by": kind, "argument": argument}
        entry = self._earlier.get(claim.name, {})
        kinds = ["drat"] if self._clausal else ["drat", *PROOFS]
        return entry if entry.get("claim") == claim.statement and entry.get("by") in kinds else None

    def _cnf_choices(self, claim: Claim) -> Choices | None:
        """None if the formula would be too large, unless the user has asked for it."""
        if self._clausal:
            return settle(claim.query, self._clausal)
        try:
            return settle(claim.query, Choices())
        except InputError:
            return None

    def _portfolio(self, claim: Claim, stem: str, choices: Choices | None) -> Iterator[Entry]:
        query, graph = claim.query, claim.query.graph
        if self._clausal and choices:
            yield Entry(ClausalProver(stem, choices))
            return
        one_group = has_one_group(query) and (query.chores or query.thresholds[0] > 0)
        suited: list[tuple[Any, float, float]] = []
        if one_group and (width := heuristic_width(graph, tuning.MOST_WIDTH_AND_TYPES)) <= tuning.MOST_WIDTH_AND_TYPES:
            thin = width <= tuning.THIN_WIDTH
            suited.append((TablesProver(stem), tuning.THIN_TABLES_WEIGHT if thin else tuning.WIDE_TABLES_WEIGHT, 0))
        if (one_group or not query.chores) and graph.size <= MOST_GOODS:
            suited.append((ListedProver(stem), tuning.COVER_WEIGHT, 0))
            if one_group and not (graph.complete or query.chores):
                suited.append((GrowthProver(stem), GROWTH_WEIGHT, 0))
        if choices:
            suited.append((ClausalProver(stem, choices), CLAUSAL_WEIGHT, CLAUSAL_DELAY))
        for prover, weight, delay in suited:
            yield Entry(prover, weight * (PROVER_FAVOUR if prover.name in self._favoured else 1), delay)

    def _write_manifest(self) -> None:
        """A certificate that an earlier release could have written keeps that release's format."""
        entries = {name: entry for name, entry in self._entries.items() if entry}
        old = not self.left and all(entry["by"] in _KINDS_OF_FORMAT_1 for entry in entries.values())
        manifest = {"format": 1 if old else 2, "scenario": self._fingerprint, "proofs": entries}
        write_whole(self._folder / MANIFEST, dump(manifest))


def _files(claim: Claim, kind: str) -> list[str]:
    return [f"{claim.name}.{suffix}" for suffix in (("cnf", "drat") if kind == "drat" else (kind,))]
