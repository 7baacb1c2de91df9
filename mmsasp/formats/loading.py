"""Reads a scenario from any file that users have, recognised by its content, and writes ours."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from mmsasp.formats import json_text, node_link, result_json, scenario_json
from mmsasp.formats.draft import Draft
from mmsasp.formats.files import Source, name_of, reading, write_whole
from mmsasp.formats.node_graph import NodeGraph
from mmsasp.model.errors import InputError, integer, located, note, quote, require_choice, suggest
from mmsasp.model.result import Result
from mmsasp.model.scenario import Scenario

_XML = re.compile(r"\s*+<(?:\?xml|!|(?:\w+:)?graphml)")
_JSON = re.compile(r"""\s*+(?:\{\s*+(?:["'}/]|\w+\s*:|$)|\[\s*+[\[{\]"0-9]|/[/*])""")
_FACTS = re.compile(
    r"(?:^|\.)[ \t]*+(?:(?:good|agent|value|edge)[ \t]*+\([^\n]{0,200}?\)[ \t]*+(?:\.|:-)|#(?:script|include)\b)", re.M
)


@dataclass(frozen=True)
class _Options:
    values: Sequence[str]
    label: str | None
    transpose: bool
    decimal: str | None
    undirected: bool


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
) -> Scenario:
    """Read a scenario file, ASP facts, a table of values, or a graph with values on its nodes. "-" is standard input.

    - `graph`: for a table, a file with the edges: an edge list, a PACE .gr file, node-link JSON or GraphML.
    - `value`: for a graph, the node attribute that holds each type's values; `label` is one that names the goods.
    - `agents`: how many agents there are of each type, or one number that is shared evenly among the types.
    - `transpose`: the table has a row per good. `decimal`: its decimal mark, "point" or "comma".
    - `chores`: allow negative values, and allocate every item. `undirected`: take arcs for edges.
    - `text_encoding`: the encoding of a file that is neither Unicode nor Windows-1252.

    Raises InputError.
    """
    if decimal is not None:
        require_choice("decimal mark", decimal, ("point", "comma"))
    options = _Options([value] if isinstance(value, str) else value, label, transpose, decimal, undirected)
    with reading(source, text_encoding) as text:
        draft = _draft(text, name_of(source), options, graph is not None)
    if graph is not None:
        with reading(graph, text_encoding) as text:
            _add_edges(draft, text, name_of(graph), options)
    with located(name_of(source)):
        draft.chores |= chores
        if agents is not None:
            draft.counts = _counts(
                list(draft.rows),
                [integer("agents", n, 1) for n in (agents if isinstance(agents, Iterable) else [agents])],
            )
        return draft.build()


def save(item: Scenario | Result, target: Source) -> None:
    """Write a scenario or a result as JSON, whole or not at all. "-" is standard output."""
    write_whole(target, scenario_json.write(item) if isinstance(item, Scenario) else result_json.write(item))


def _draft(text: str, name: str, options: _Options, edges_follow: bool) -> Draft:
    if not text.strip():
        raise InputError("the file is empty")
    found = _structured(text)
    if isinstance(found, NodeGraph):
        if not options.values:
            raise InputError(f"name the attribute that holds the values with --value; {found.numeric_attributes()}")
        draft = found.draft(options.values, options.label, options.decimal, options.undirected)
    elif options.values or (options.label and not edges_follow):
        raise InputError("--value and --label name attributes of nodes, and this file is not a graph that has them")
    elif found is None:
        from mmsasp.formats import edge_list, table

        if edge_list.PACE_HEADER.search(text):
            raise InputError("a PACE or DIMACS file has no values; give a table of values, and a graph after --graph")
        return table.read(text, name, options.transpose, options.decimal)
    else:
        draft = found
    if options.transpose or (edges_follow and draft.edges):
        raise InputError("--graph and --transpose are for a table of values, and this file is not one")
    return draft


def _structured(text: str) -> Draft | NodeGraph | None:
    """What a JSON, GraphML or ASP file holds; None for any other text."""
    if _JSON.match(text):
        data = json_text.expect(json_text.parse(text), dict, "the top level")
        if "nodes" in data and "agents" not in data:
            return node_link.read(data)
        if "mms" in data and "goods" not in data:
            raise InputError("this is a result, not a scenario")
        return scenario_json.read(data)
    if _XML.match(text):
        from mmsasp.formats import graphml

        return graphml.read(text)
    if _FACTS.search(text):
        from mmsasp.formats import asp_facts

        return asp_facts.read(text)
    return None


def _add_edges(draft: Draft, text: str, name: str, options: _Options) -> None:
    from mmsasp.formats import edge_list

    found = _structured(text)
    if found is None:
        pace = edge_list.PACE_HEADER.search(text)
        draft.edges = edge_list.read_pace(text, draft.goods) if pace else edge_list.read(text, name, draft.goods)
        return
    other = found if isinstance(found, Draft) else found.draft((), options.label, None, options.undirected)
    known = edge_list.by_text(draft.goods)
    for node in other.goods:
        if str(node) not in known:
            raise InputError(f"the node {quote(node)} has no values in the table{suggest(node, draft.goods)}")
    matched = {known[str(node)] for node in other.goods}
    for good in draft.goods:
        if good not in matched:
            raise InputError(f"the table's good {quote(good)} is not a node of this graph")
    if len(matched) < len(other.goods):
        raise InputError("two nodes have the same name as text, so the table cannot tell them apart")
    draft.edges = None if other.edges is None else [(known[str(u)], known[str(v)]) for u, v in other.edges]
    draft.positions = {known[str(node)]: point for node, point in other.positions.items() if str(node) in known}


def _counts(keys: list[str], counts: list[int]) -> dict[str, int]:
    if len(counts) == 1 and len(keys) > 1 and counts[0] % len(keys) == 0:
        note(f"the {counts[0]} agents are shared evenly among the {len(keys)} types")
        counts = [counts[0] // len(keys)] * len(keys)
    if len(counts) != len(keys):
        raise InputError(
            f"--agents needs a count for each of the {len(keys)} types, such as {','.join('1' * len(keys))}"
        )
    return dict(zip(keys, counts))
