"""Reads an experiment's spec, and checks each key by itself. `plan` makes the runs from it."""

from __future__ import annotations

import json
import os
import re
import tomllib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

from mmsasp.core.choices import ASP_CONNECTIVITY, CNF_CONNECTIVITY, LEFTOVERS, SOLVERS, SUMS, Choices
from mmsasp.core.errors import InputError, located, quote, require_choice
from mmsasp.core.parts import FORMULATIONS, ORACLES, STRATEGIES, check_name, is_reference, name_of
from mmsasp.formats.files import Source, reading
from mmsasp.formats.json_text import check_keys
from mmsasp.lab.experiments.job import WORST_CASE
from mmsasp.lab.experiments.parcel import Parcel, pack

_WORDS = {
    "connectivity": ASP_CONNECTIVITY + CNF_CONNECTIVITY,
    "sums": SUMS[:-1],
    "symmetry": ("on", "off"),
    "leftovers": LEFTOVERS,
    "formulation": FORMULATIONS,
}
_LISTS: dict[str, type] = {
    **dict.fromkeys([*_WORDS, "sat_solvers", "clingo_options", "encodings", "require", "maximize", "rules"], str),
    **dict.fromkeys(["seeds", "parts"], int),
    **dict.fromkeys(["fresh_calls", "save_calls"], bool),
    **dict.fromkeys(["generate", "worst_case"], dict),
    "scenarios": object,
}
"""The keys that hold a list, with the kind of its items."""
_OTHER_KEYS = ("oracles", "strategies", "solver_command", "goal", "time_limit", "memory_limit")
_PARTS = {"oracle": ("oracles", ORACLES, "auto"), "strategy": ("strategies", STRATEGIES, "fast")}
"""For each kind: its key, the built-in names, and the default."""
ONLY_IN_SETS = ("opb", "opb24", "wcnf")
"""Formats that no oracle reads. A solver command for one is run only on a benchmark set."""
_MEMORY = re.compile(r"([0-9]{1,9}(?:\.[0-9]+)?) *([MG])i?B?", re.IGNORECASE)


@dataclass(frozen=True)
class Spec:
    """`text` is the copy to keep, and paths start at `folder`. `lists` has those keys of `_LISTS` that are given."""

    text: str
    folder: Path
    goal: str
    time_limit: float
    memory_limit: float | None
    oracles: dict[str, Parcel | None]
    strategies: dict[str, Parcel | None]
    solver_commands: dict[str, list[str]]
    lists: dict[str, list[Any]]


@contextmanager
def opened(source: Source | dict[str, Any]) -> Iterator[Spec]:
    """The spec in a TOML file, which an InputError from the block then names, or in a dict."""
    if isinstance(source, dict):
        table = _plain(dict(source))
        lines = [f"{key} = {_toml(item)}\n" for key, item in table.items() if item is not None]
        yield _checked(table, "".join(["# Given in Python. Objects are shown as <name>.\n", *lines]), Path())
        return
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a spec is the path of a TOML file, or a dict, not {quote(source)}")
    with reading(source) as text:
        try:
            table = tomllib.loads(text)
        except (ValueError, RecursionError) as error:
            raise InputError(f"not valid TOML: {error}") from None
        yield _checked(table, text, Path(source).parent)


def listed(table: dict[str, Any], key: str, kind: type, default: Any = None) -> list[Any]:
    """A key's list of items; a single item may stand for a list of one."""
    if key not in table:
        return [default]
    items = table[key] if isinstance(table[key], list) else [table[key]]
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


def _checked(table: dict[str, Any], text: str, folder: Path) -> Spec:
    check_keys(table, (), (*_LISTS, *_OTHER_KEYS))
    seconds, megabytes = _seconds(table.get("time_limit")), _megabytes(table.get("memory_limit"))
    goal = _goal(table)
    lists = {key: listed(table, key, kind) for key, kind in _LISTS.items() if key in table}
    oracles, strategies = _parts(table, "oracle", folder), _parts(table, "strategy", folder)
    return Spec(text, folder, goal, seconds, megabytes, oracles, strategies, _solver_commands(table, oracles), lists)


def _goal(table: dict[str, Any]) -> str:
    if "worst_case" in table:
        for key in table.keys() - {"worst_case", "time_limit", "memory_limit", "save_calls"}:
            raise InputError(f"{key}: it is for solving, and a spec with [[worst_case]] tables solves nothing")
        return WORST_CASE
    chooses = "require" in table or "maximize" in table
    goal: str = table.get("goal", "allocate" if chooses else "allocation")
    require_choice("goal", goal, ("allocation", "shares", "best_ratio", "allocate"))
    if chooses and goal != "allocate":
        raise InputError('require and maximize are for the goal "allocate"')
    return goal


def _parts(table: dict[str, Any], kind: str, folder: Path) -> dict[str, Parcel | None]:
    """The oracles or the strategies by their names, each with its parcel if it is the user's own."""
    key, built_in, default = _PARTS[kind]
    found: dict[str, Parcel | None] = {}
    for given in listed(table, key, object, default):
        with located(key):
            if isinstance(given, str) and not is_reference(given):
                if given.endswith(".py"):
                    check_name(kind, given)
                require_choice("name", given, built_in)
                found[given] = None
            elif isinstance(given, str) or callable(given) or hasattr(given, "ask"):
                name = given if isinstance(given, str) else _unused(name_of(given), [*built_in, *found])
                found[name] = pack(given, name, folder)
            else:
                raise InputError(f"{quote(given)} is no name, no function and no object with a method `ask`")
    return found


def _unused(name: str, taken: Collection[str]) -> str:
    """Two lambdas have one name, and so have two objects of one class."""
    candidates = [name, *(f"{name} #{number}" for number in range(2, len(taken) + 2))]
    return next(candidate for candidate in candidates if candidate not in taken)


def _solver_commands(table: dict[str, Any], oracles: Collection[str]) -> dict[str, list[str]]:
    """A table gives each language its commands. A plain list will do if only one is in use. "" is the built-in one."""
    if "solver_command" not in table:
        return {}
    with located("solver_command"):
        given, languages = table["solver_command"], [oracle for oracle in SOLVERS if oracle in oracles]
        if not isinstance(given, dict):
            if len(languages) != 1:
                raise InputError('list one of the oracles asp and sat, or write {asp = "clingo", sat = "cadical"}')
            given = {languages[0]: given}
        check_keys(given, (), (*SOLVERS, *ONLY_IN_SETS))
        commands = {language: listed(given, language, str, "") for language in given}
        for command in filter(None, chain(*commands.values())):
            Choices(solver_command=command)
    return commands


def _seconds(limit: Any) -> float:
    if type(limit) not in (int, float) or not 0 < limit < 10**9:
        raise InputError("time_limit: give each run's limit as a positive number of seconds")
    return float(limit)


def _megabytes(limit: Any) -> float | None:
    if limit is None:
        return None
    if isinstance(limit, str) and (match := _MEMORY.fullmatch(limit.strip())):
        limit = float(match[1]) * (1024 if match[2] in "gG" else 1)
    if type(limit) not in (int, float) or not 0 < limit < 10**9:
        raise InputError('memory_limit: give a number of megabytes, or a size such as "2GB"')
    return float(limit)


def _plain(item: Any) -> Any:
    """With lists, numbers and strings in place of the tuples, ranges, arrays and paths that Python's users write."""
    if type(item) is dict:
        return {key: _plain(entry) for key, entry in item.items()}
    if type(item) in (list, tuple, range):
        return list(map(_plain, item))
    if type(item).__module__ == "numpy" and hasattr(item, "tolist"):
        return item.tolist()
    return os.fspath(item) if isinstance(item, os.PathLike) else item


def _toml(item: Any) -> str:
    if type(item) is dict:
        return "{" + ", ".join(f"{key} = {_toml(entry)}" for key, entry in item.items()) + "}"
    if type(item) is list:
        return f"[{', '.join(map(_toml, item))}]"
    return json.dumps(item if isinstance(item, str | int | float) else f"<{name_of(item)}>", ensure_ascii=False)
