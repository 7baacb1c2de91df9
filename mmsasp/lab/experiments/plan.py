"""Expands a spec into its runs: each of its cases under each of its configurations.

Every fault in the spec shows here, before anything runs.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from mmsasp.api.assembly import pick_oracle
from mmsasp.core import limits
from mmsasp.core.choices import ASP_CONNECTIVITY, CNF_CONNECTIVITY, SOLVERS, Choices
from mmsasp.core.errors import InputError, note
from mmsasp.formats.files import Source
from mmsasp.lab.experiments.cases import cases
from mmsasp.lab.experiments.job import GRACE, WORST_CASE, Job, versions
from mmsasp.lab.experiments.parcel import Parcel, try_loading
from mmsasp.lab.experiments.spec import Spec, opened
from mmsasp.translate.asp.programs import inline_includes

_CLASHES = (("encoding", "formulation"), ("solver_command", "sat_solver"), ("solver_command", "clingo_options"))


class Configuration(NamedTuple):
    """How a case is solved. `encoding` is the text of the user's own, and `parcels` are her own parts."""

    settings: dict[str, Any]
    encoding: str | None
    parcels: dict[str, Parcel]


def plan(source: Source | dict[str, Any]) -> tuple[str, list[Job]]:
    """The spec's text, to keep as a copy, and the runs in their stable order."""
    jobs: dict[str, Job] = {}
    with opened(source) as spec:
        for job in _jobs(spec):
            if job.key in jobs and job.goal != WORST_CASE:  # a run that two tables list is in the figures of both
                job = replace(job, varies=sorted({*jobs[job.key].varies, *job.varies}))
            jobs[job.key] = job
            limits.at_most(len(jobs), limits.RUNS, "runs")
        if not jobs:
            raise InputError("there is nothing to run: list files under `scenarios`, or add a [[generate]] table")
    return spec.text, list(jobs.values())


def _jobs(spec: Spec) -> Iterator[Job]:
    ways = list(configurations(spec))
    common = spec.goal, spec.time_limit, spec.memory_limit, versions()
    for case in cases(spec, limits.RUNS // max(1, len(ways))):
        for settings, encoding, parcels in ways:
            options = settings | case.settings
            yield Job(case.name, case.text, case.facts, case.varies, options, encoding, *common, case.files, parcels)


def configurations(spec: Spec) -> Iterator[Configuration]:
    """A setting that has its default is left out, so that a new option does not change the keys of old runs."""
    if spec.goal == WORST_CASE:
        yield Configuration({"save_calls": True} if any(spec.lists.get("save_calls", ())) else {}, None, {})
        return
    patience = spec.time_limit + GRACE
    for parcel in filter(None, spec.strategies.values()):
        try_loading("strategy", parcel, patience)
    answers_sums = {name: try_loading("oracle", parcel, patience) for name, parcel in spec.oracles.items() if parcel}
    choices = _choices(spec)
    texts = {name: inline_includes(spec.folder / name) for name in spec.lists.get("encodings", ()) if name}
    for oracle, strategy in product(spec.oracles, spec.strategies):
        chosen = {"oracle": spec.oracles[oracle], "strategy": spec.strategies[strategy]}
        parcels = {kind: parcel for kind, parcel in chosen.items() if parcel}
        serves_optp, lists = answers_sums.get(oracle, oracle in ("auto", *SOLVERS)), choices[oracle]
        for picked in product(*lists.values()):
            settings = {"oracle": oracle, "strategy": strategy} | {k: v for k, v in zip(lists, picked) if v}
            if strategy == "optp" and (not serves_optp or "encoding" in settings):
                note(f"optp is not run with {settings.get('encoding', oracle)}, which cannot answer its questions")
            elif clash := next((pair for pair in _CLASHES if settings.keys() >= set(pair)), None):
                note(f"{clash[0]} is not run with {clash[1]}, since one replaces the other")
            else:
                yield Configuration(settings, texts.get(settings.get("encoding")), parcels)


def _choices(spec: Spec) -> dict[str, dict[str, list[Any]]]:
    """For each oracle, the lists of the settings that apply to it. "" stands for a default."""

    def given(key: str) -> list[Any]:
        return spec.lists.get(key, [""])

    formulations = [name if name != "assign" else "" for name in given("formulation")]
    if any(formulations) and not spec.oracles.keys() & SOLVERS:
        raise InputError("formulation: it is for the asp and sat oracles, but `oracles` lists neither")
    own = {
        "asp": {"clingo_options": given("clingo_options"), "encoding": given("encodings")},
        "sat": {"sums": given("sums"), "sat_solver": given("sat_solvers")},
    }
    for oracle, links in (("asp", ASP_CONNECTIVITY), ("sat", CNF_CONNECTIVITY)):
        own[oracle]["solver_command"] = spec.solver_commands.get(oracle, [""])
        own[oracle]["connectivity"] = [link for link in given("connectivity") if link in links] or [""]
        if oracle not in spec.oracles and any(map(any, own[oracle].values())):
            raise InputError(f"there are choices for the {oracle} oracle, but `oracles` does not list it")
    for solver in filter(None, given("sat_solvers")):
        Choices(sat_solver=solver)
    for options in filter(None, given("clingo_options")):
        pick_oracle("asp", Choices(clingo_options=tuple(options.split())))
    found = {oracle: own.get(oracle, {}) for oracle in spec.oracles}
    for oracle, lists in found.items():
        if oracle in ("auto", *SOLVERS):
            lists.update(symmetry=given("symmetry"), leftovers=given("leftovers"))
        lists.update(seed=given("seeds"), fresh_calls=given("fresh_calls"), save_calls=given("save_calls"))
        if oracle in SOLVERS:
            lists.update(formulation=formulations)
    return found
