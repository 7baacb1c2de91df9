"""Reads a scenario from any file that users have, recognised by its content, and writes ours."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from mmsasp.core.errors import InputError, counted, integer, located, note, quote, require_choice
from mmsasp.core.result import Result
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.core.worst_case import WorstCase
from mmsasp.formats import result_json, scenario_json, worst_case_json
from mmsasp.formats.dispatch import FORMATS, GRAPH_FORMATS, read_graph, read_values
from mmsasp.formats.files import Source, name_of, reading, write_whole
from mmsasp.formats.readings import Options


class Loaded(NamedTuple):
    """`account` says how the files were read. It is empty for a scenario file."""

    scenario: Scenario
    account: str


def load(
    source: Source,
    *,
    graph: Source | None = None,
    value: str | Sequence[str] = (),
    agents: int | Sequence[int] | None = None,
    label: str | None = None,
    transpose: bool = False,
    chores: bool = False,
    decimal: str | None = None,
    undirected: bool = False,
    text_encoding: str | None = None,
    format: str | None = None,
    graph_format: str | None = None,
    ends: str | Sequence[str | int] | None = None,
) -> Scenario:
    """Read a scenario file, an ASP instance, a table of values, or a graph with values. "-" is standard input.

    - `graph`: for a table, a file with the edges. `ends`: its two columns of goods, by heading or number.
    - `value`: the node attribute or the column that holds each type's values; `label` is one that names the goods.
    - `agents`: how many agents there are of each type, or one number that is shared evenly among the types.
    - `transpose`: the table has a row per good. `decimal`: its decimal mark, "point" or "comma".
    - `chores`: allow negative values, and allocate every item. `undirected`: take arcs for edges.
    - `text_encoding`: the encoding of a file that is neither Unicode nor Windows-1252.
    - `format`, `graph_format`: what `source` and `graph` are, where their content does not say.

    Raises InputError.
    """
    options = options_of(value, label, transpose, decimal, undirected, format, graph_format, ends)
    return read(source, graph, options, agents, chores, text_encoding).scenario


def save(item: Scenario | Result | WorstCase, target: Source) -> None:
    """Write a scenario or a result as JSON, whole or not at all. "-" is standard output."""
    if isinstance(item, WorstCase):
        write_whole(target, worst_case_json.write(item))
    else:
        write_whole(target, scenario_json.write(item) if isinstance(item, Scenario) else result_json.write(item))


def options_of(
    value: str | Sequence[str],
    label: str | None,
    transpose: bool,
    decimal: str | None,
    undirected: bool,
    format: str | None,
    graph_format: str | None,
    ends: str | Sequence[str | int] | None,
) -> Options:
    for what, given, known in (
        ("decimal mark", decimal, ("point", "comma")),
        ("format", format, FORMATS),
        ("graph format", graph_format, GRAPH_FORMATS),
    ):
        if given is not None:
            require_choice(what, given, known)
    values = [value] if isinstance(value, str) else list(value)
    if len(set(values)) < len(values):
        raise InputError("an attribute is given twice with --value; count its agents with --agents")
    columns = [str(end).strip() for end in (ends.split(",") if isinstance(ends, str) else ends or ())]
    if ends is not None and (len(columns) != 2 or columns[0] == columns[1]):
        raise InputError(f"--ends needs two different columns, as in --ends from,to or --ends 2,3, not {quote(ends)}")
    return Options(format, graph_format, values, label, columns, transpose, decimal, undirected)


def read(
    source: Source, graph: Source | None, options: Options, agents: Any, chores: bool, text_encoding: str | None
) -> Loaded:
    if options.graph_format and graph is None:
        raise InputError("--graph-format is for the file after --graph")
    with reading(source, text_encoding) as text:
        draft, graph_options = read_values(text, options, graph is not None)
    parts = [f"{name_of(source)} as {draft.how}"] if draft.how else []
    _warn(source, draft.notes)
    if graph is not None:
        with reading(graph, text_encoding) as text:
            how, notes = read_graph(text, draft, graph_options)
        parts.append(f"{name_of(graph)} as {how}")
        _warn(graph, notes)
    with located(name_of(source)):
        draft.chores |= chores
        if agents is not None:
            given = agents if isinstance(agents, Iterable) else [agents]
            draft.counts = _counts(list(draft.rows), [integer("agents", count, 1) for count in given])
        scenario = draft.build()
    return Loaded(scenario, f"read {', and '.join(parts)}: {_sizes(scenario)}" if parts else "")


def _warn(source: Source, notes: Iterable[str]) -> None:
    for message in notes:
        note(f"{name_of(source)}: {message}")


def _sizes(scenario: Scenario) -> str:
    graph = numbered(scenario).graph
    sizes = {
        "good": len(scenario.goods),
        "edge": graph.edge_count,
        "component": len(graph.components),
        "agent": len(scenario.agents),
    }
    return ", ".join(counted(count, noun) for noun, count in sizes.items())


def _counts(keys: list[str], counts: list[int]) -> dict[str, int]:
    if len(counts) == 1 and len(keys) > 1 and counts[0] % len(keys) == 0:
        note(f"the {counts[0]} agents are shared evenly among the {len(keys)} types")
        counts = [counts[0] // len(keys)] * len(keys)
    if len(counts) != len(keys):
        raise InputError(
            f"--agents needs a count for each of the {len(keys)} types, such as {','.join('1' * len(keys))}"
        )
    return dict(zip(keys, counts))
