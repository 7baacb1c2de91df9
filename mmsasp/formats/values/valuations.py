"""Values in JSON: an object with each agent's values by good or in a list, or a list of such lists."""

from __future__ import annotations

from typing import Any

from mmsasp.formats.draft import Draft
from mmsasp.formats.json_text import expect
from mmsasp.formats.readings import Options
from mmsasp.formats.values import unnamed
from mmsasp.formats.values.margins import draft_of
from mmsasp.formats.values.table import refuse_identifiers
from mmsasp.formats.values.wide import numberings
from mmsasp.model import exact, limits
from mmsasp.model.errors import InputError, located, quote


def read(data: dict[str, Any] | list[Any], options: Options) -> Draft:
    entries = data if isinstance(data, dict) else {f"row {number}": row for number, row in enumerate(data, 1)}
    if not entries:
        raise InputError("there must be at least one agent")
    names, first = list(entries), next(iter(entries.values()))
    kind = dict if isinstance(data, dict) and isinstance(first, dict) else list
    for name, entry in entries.items():
        if len(expect(entry, kind, quote(name))) != len(first) and kind is list:
            raise InputError(f"{quote(name)}: {len(entry)} values, where {quote(names[0])} has {len(first)}")
    keys = list(dict.fromkeys(key for entry in entries.values() for key in entry)) if kind is dict else None
    limits.at_most(len(names) * len(keys or first), limits.VALUES, "values (goods times agents)")
    rows = [_values(name, entry, keys) for name, entry in entries.items()]
    if isinstance(data, list):
        return unnamed.draft(rows, "a JSON matrix", options)
    for labels in () if options.format else (names, keys or []):
        refuse_identifiers(labels, "valuations")
    if options.transpose:
        agents = keys or [f"a{number}" for number in range(1, len(first) + 1)]
        return draft_of(agents, names, list(zip(*rows)), "a JSON object of the goods' values", options.format)
    namings = numberings(len(first)) if keys is None else {"": [*keys]}
    found = draft_of(names, next(iter(namings.values())), rows, "a JSON object of the agents' values", options.format)
    found.namings = namings
    return found


def _values(name: str, entry: Any, keys: list[str] | None) -> list[exact.Exact]:
    """A key that is missing is worth 0."""
    cells = enumerate(entry, 1) if keys is None else ((key, entry.get(key, 0)) for key in keys)
    values = []
    for key, cell in cells:
        with located(f"{quote(name)}, {quote(key)}"):
            values.append(exact.parse(cell))
    return values
