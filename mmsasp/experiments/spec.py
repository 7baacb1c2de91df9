"""Reads an experiment's TOML file into the list of its runs. Every fault in it shows before anything runs."""

from __future__ import annotations

import glob
import os
import re
import tomllib
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, product
from math import prod
from pathlib import Path
from typing import Any

from mmsasp.asp.programs import inline_includes
from mmsasp.experiments import surveys
from mmsasp.experiments.generators import generate
from mmsasp.experiments.job import WORST_CASE, Job, versions
from mmsasp.formats import scenario_json
from mmsasp.formats.files import reading
from mmsasp.formats.json_text import check_keys
from mmsasp.formats.loading import load
from mmsasp.model import limits
from mmsasp.model.choices import (
    ASP_CONNECTIVITY,
    CNF_CONNECTIVITY,
    LEFTOVERS,
    SOLVERS,
    SUMS,
    Choices,
)
from mmsasp.model.errors import InputError, integer, located, note, quote, require_choice, require_extra
from mmsasp.model.parts import FORMULATIONS, ORACLES, STRATEGIES
from mmsasp.model.scenario import Scenario, numbered
from mmsasp.model.wanted import Wanted
from mmsasp.problem import pick_oracle

_WORDS = {
    "oracles": ORACLES,
    "strategies": STRATEGIES,
    "connectivity": ASP_CONNECTIVITY + CNF_CONNECTIVITY,
    "sums": SUMS[:-1],
    "symmetry": ("on", "off"),
    "leftovers": LEFTOVERS,
    "formulation": FORMULATIONS,
}
_OTHER_KEYS = ("scenarios", "generate", "sat_solvers", "clingo_options", "encodings", "seeds", "goal", "memory_limit")
_CALL_KEYS = ("fresh_calls", "solver_command", "save_calls")
_QUESTION_KEYS = ("require", "maximize", "parts", "rules")
_CLASHES = (("encoding", "formulation"), ("solver_command", "sat_solver"), ("solver_command", "clingo_options"))
_READING = {
    "graph": str,
    "label": str,
    "decimal": str,
    "text_encoding": str,
    "format": str,
    "graph_format": str,
    "ends": str,
    "transpose": bool,
    "chores": bool,
    "undirected": bool,
}
_AXES = {"max_value": "bits"} | dict.fromkeys(("rows", "columns", "variables", "numbers"), "goods")
_MEMORY = re.compile(r"([0-9]{1,9}(?:\.[0-9]+)?) *([MG])i?B?", re.IGNORECASE)


def read(text: str, folder: Path) -> list[Job]:
    """The runs in their stable order. Paths are relative to `folder`."""
    try:
        spec = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid TOML: {error}") from None
    check_keys(spec, (), (*_WORDS, *_OTHER_KEYS, *_CALL_KEYS, *_QUESTION_KEYS, "time_limit", "worst_case"))
    time_limit = spec.get("time_limit")
    if type(time_limit) not in (int, float) or not 0 < spec["time_limit"] < 10**9:
        raise InputError("time_limit: give each run's limit as a positive number of seconds")
    job = partial(Job, time_limit=float(spec["time_limit"]), memory_limit=_megabytes(spec.get("memory_limit")))
    jobs = {}
    for planned in (_worst_case_jobs if "worst_case" in spec else _solving_jobs)(spec, folder, job):
        jobs[planned.key] = planned
        limits.at_most(len(jobs), limits.RUNS, "runs")
    if not jobs:
        raise InputError("there is nothing to run: list files under `scenarios`, or add a [[generate]] table")
    return list(jobs.values())


def _solving_jobs(spec: dict[str, Any], folder: Path, job: Callable[..., Job]) -> Iterator[Job]:
    goal = spec.get("goal", "allocate" if {"require", "maximize"} & spec.keys() else "allocation")
    require_choice("goal", goal, ("allocation", "shares", "best_ratio", "allocate"))
    configurations, questions = _configurations(spec, folder), list(_questions(spec, folder, goal))
    most = limits.RUNS // max(1, len(configurations) * len(questions))
    for name, scenario, varies in chain(_files(spec, folder), _generated(spec, most)):
        content, facts = scenario_json.write(scenario), _facts(scenario)
        for (asked, rules), (settings, encoding) in product(questions, configurations):
            title = " ".join([name, *(f"{key}={item}" for key, item in asked.items())])
            yield job(title, content, facts, varies, settings | asked, encoding, goal, versions=versions(), rules=rules)


def _questions(spec: dict[str, Any], folder: Path, goal: str) -> Iterator[tuple[dict[str, Any], str | None]]:
    """What is asked of each scenario, with the text of the user's own rules. Each makes a scenario of its own."""
    lists = {key: _listed(spec, key, int if key == "parts" else str, None) for key in _QUESTION_KEYS if key in spec}
    if goal != "allocate" and {"require", "maximize"} & lists.keys():
        raise InputError('require and maximize are for the goal "allocate"')
    for picked in product(*lists.values()):
        asked = {key: item for key, item in zip(lists, picked) if item != ""}
        Wanted.of(asked.get("require", "mms"), asked.get("maximize"))
        integer("parts", asked.get("parts", 1), 1)
        rules = None
        if "rules" in asked:
            with reading(folder / asked["rules"]) as text:
                rules = text
        yield asked, rules


def _worst_case_jobs(spec: dict[str, Any], folder: Path, job: Callable[..., Job]) -> Iterator[Job]:
    for key in spec.keys() - {"worst_case", "time_limit", "memory_limit", "save_calls"}:
        raise InputError(f"{key}: it is for solving, and a spec with [[worst_case]] tables solves nothing")
    require_extra("z3", "synthesis", "the search for a worst case")
    job = partial(job, goal=WORST_CASE, versions=versions(with_z3=True))
    saving = {"save_calls": True} if any(_listed(spec, "save_calls", bool, False)) else {}
    for number, table in enumerate(_listed(spec, "worst_case", dict, None), 1):
        with located(f"[[worst_case]] table {number}"):
            check_keys(table, ("graphs", "agents"), ("types", "chores"))
            agents, types = (
                [integer(key, count, 1) for count in _listed(table, key, int, limits.AGENTS)]
                for key in ("agents", "types")
            )
            signs = _listed(table, "chores", bool, False)
            entries = _listed(table, "graphs", str, None)
            for family, name, shape in chain.from_iterable(surveys.graphs(entry, folder) for entry in entries):
                shape.description = ""  # it would put the file's path into the run's key
                content, facts = scenario_json.write(shape), _facts(shape) | {"family": family}
                for count, most, chores in product(agents, types, signs):
                    sizes = {"agents": count, "types": min(count, most)}
                    settings = sizes | ({"chores": True} if chores else {})
                    group = " ".join([family, *(f"{key}={item}" for key, item in settings.items())])
                    yield job(name, content, facts | sizes, [group], settings | saving, None)


def _listed(spec: dict[str, Any], key: str, kind: type, default: Any) -> list[Any]:
    """A key's list of items; a single item may stand for a list of one."""
    if key not in spec:
        return [default]
    items = spec[key] if isinstance(spec[key], list) else [spec[key]]
    with located(key):
        if not items:
            raise InputError("the list is empty")
        if key == "symmetry":
            items = [{True: "on", False: "off"}[item] if isinstance(item, bool) else item for item in items]
        for item in items:
            if not isinstance(item, kind) or (isinstance(item, bool) and kind is not bool):
                raise InputError(f"{quote(item)} is not {'an integer' if kind is int else 'of the right kind'}")
            if key in _WORDS:
                require_choice("name", item, _WORDS[key])
    return items


def _configurations(spec: dict[str, Any], folder: Path) -> list[tuple[dict[str, Any], str | None]]:
    """Each choice multiplies only the oracle that it belongs to. Also the text of each one's own encoding."""
    oracles, strategies = _listed(spec, "oracles", str, "auto"), _listed(spec, "strategies", str, "fast")
    links = _listed(spec, "connectivity", str, "")
    both = {name: _listed(spec, name, str, "") for name in ("symmetry", "leftovers")}
    own = {
        "asp": {
            "clingo_options": _listed(spec, "clingo_options", str, ""),
            "encoding": _listed(spec, "encodings", str, ""),
        },
        "sat": {"sums": _listed(spec, "sums", str, ""), "sat_solver": _listed(spec, "sat_solvers", str, "")},
    }
    anyone = {name: _listed(spec, name, bool, False) for name in ("fresh_calls", "save_calls")}
    formulations = [name if name != "assign" else "" for name in _listed(spec, "formulation", str, "")]
    if any(formulations) and not set(oracles) & set(SOLVERS):
        raise InputError("formulation: it is for the asp and sat oracles, but `oracles` lists neither")
    for oracle, commands in _solver_commands(spec, oracles).items():
        own[oracle]["solver_command"] = commands
    for oracle, names in (("asp", ASP_CONNECTIVITY), ("sat", CNF_CONNECTIVITY)):
        own[oracle]["connectivity"] = [link for link in links if link in names] or [""]
        if oracle not in oracles and any(map(any, own[oracle].values())):
            raise InputError(f"there are choices for the {oracle} oracle, but `oracles` does not list it")
    for solver in filter(None, own["sat"]["sat_solver"]):
        Choices(sat_solver=solver)
    for options in filter(None, own["asp"]["clingo_options"]):
        pick_oracle("asp", Choices(clingo_options=tuple(options.split())))
    texts = {name: inline_includes(folder / name) for name in own["asp"]["encoding"] if name}
    found = []
    for oracle, strategy in product(oracles, strategies):
        encodes = oracle in ("auto", *SOLVERS)
        lists = own.get(oracle, {}) | (both if encodes else {}) | {"seed": _listed(spec, "seeds", int, 0)}
        lists |= anyone | ({"formulation": formulations} if oracle in SOLVERS else {})
        for picked in product(*lists.values()):
            settings = {"oracle": oracle, "strategy": strategy} | {k: v for k, v in zip(lists, picked) if v}
            if strategy == "optp" and (not encodes or "encoding" in settings):
                note(f"optp is not run with {settings.get('encoding', oracle)}, which cannot answer its questions")
            elif clash := next((pair for pair in _CLASHES if settings.keys() >= set(pair)), None):
                note(f"{clash[0]} is not run with {clash[1]}, since one replaces the other")
            else:
                found.append((settings, texts.get(settings.get("encoding"))))
    return found


def _solver_commands(spec: dict[str, Any], oracles: list[str]) -> dict[str, list[str]]:
    """A table gives each language its commands. A plain list will do if only one is in use. "" is the built-in one."""
    if "solver_command" not in spec:
        return {}
    with located("solver_command"):
        table, languages = spec["solver_command"], [oracle for oracle in SOLVERS if oracle in oracles]
        if not isinstance(table, dict):
            if len(languages) != 1:
                raise InputError('list one of the oracles asp and sat, or write {asp = "clingo", sat = "cadical"}')
            table = {languages[0]: table}
        check_keys(table, (), SOLVERS)
        commands = {language: _listed(table, language, str, "") for language in table}
        for command in filter(None, chain(*commands.values())):
            Choices(solver_command=command)
    return commands


def _files(spec: dict[str, Any], folder: Path) -> Iterator[tuple[str, Scenario, list[str]]]:
    """An entry is a pattern, or a table with `path` and the options of `load`."""
    for entry in _listed(spec, "scenarios", object, None) if "scenarios" in spec else ():
        with located("scenarios"):
            options = dict(entry) if isinstance(entry, dict) else {"path": entry}
            check_keys(options, ("path",), (*_READING, "value", "agents"))
            for key, kind in (_READING | {"path": str}).items():
                if not isinstance(options.get(key, kind()), kind):
                    raise InputError(f"{key}: {quote(options[key])} is not of the right kind")
            options |= {
                k: _listed(options, k, kind, None) for k, kind in (("value", str), ("agents", int)) if k in options
            }
            pattern = os.path.expanduser(options.pop("path"))
            names = (
                [pattern]
                if (folder / pattern).is_file()
                else sorted(glob.glob(pattern, root_dir=folder, recursive=True))
            )
            if not (names := [name for name in names if (folder / name).is_file()]):
                raise InputError(f"{quote(pattern)} matches no file in {folder}")
        suffix = "".join(f" {key}={item}" for key, item in options.items())
        if "graph" in options:
            options["graph"] = folder / options["graph"]
        yield from ((name + suffix, load(folder / name, **options), []) for name in names)


def _generated(spec: dict[str, Any], most: int) -> Iterator[tuple[str, Scenario, list[str]]]:
    """Also the axes along which each table varies, so that a figure can leave the other tables out."""
    for number, table in enumerate(_listed(spec, "generate", dict, None) if "generate" in spec else (), 1):
        with located(f"[[generate]] table {number}"):
            if "family" not in table:
                raise InputError("the key 'family' is missing")
            families, seeds = (
                _listed(table, "family", str, None),
                _listed(table, "seeds" if "seeds" in table else "seed", int, 0),
            )
            rest = table.keys() - {"family", "seeds" if "seeds" in table else "seed"}
            lists = {key: _listed(table, key, object, None) for key in table if key in rest}
            limits.at_most(
                prod(map(len, (families, seeds, *lists.values()))), most, "scenarios for these configurations"
            )
            varies = [_AXES.get(key, key) for key, items in lists.items() if len(items) > 1]
            for family, picked, seed in product(families, product(*lists.values()), seeds):
                parameters = dict(zip(lists, picked))
                name = " ".join([family, *(f"{key}={item}" for key, item in parameters.items()), f"seed={seed}"])
                yield name, generate(family, seed=seed, **parameters), varies


def _facts(scenario: Scenario) -> dict[str, Any]:
    numbering = numbered(scenario)
    return {
        "goods": len(scenario.goods),
        "edges": numbering.graph.edge_count,
        "agents": len(scenario.agents),
        "types": len(numbering.types),
        "bits": max((weight.bit_length() for kind in numbering.types for weight in kind.weights), default=0),
    }


def _megabytes(limit: Any) -> float | None:
    if limit is None:
        return None
    if isinstance(limit, str) and (match := _MEMORY.fullmatch(limit.strip())):
        limit = float(match[1]) * (1024 if match[2] in "gG" else 1)
    if type(limit) not in (int, float) or not 0 < limit < 10**9:
        raise InputError('memory_limit: give a number of megabytes, or a size such as "2GB"')
    return float(limit)
