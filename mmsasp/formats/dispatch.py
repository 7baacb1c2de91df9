"""Hands a text to the reader of its format. Each reader is imported when it is needed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import TYPE_CHECKING, Any

from mmsasp.formats import json_text, scenario_json
from mmsasp.formats.draft import Draft
from mmsasp.formats.readings import Options, only_reading
from mmsasp.formats.recognition import SHAPES, declared_format
from mmsasp.model import limits
from mmsasp.model.errors import InputError
from mmsasp.model.numbering import Good

if TYPE_CHECKING:
    from mmsasp.formats.graphs.node_graph import NodeGraph

_JSON = ("json", "scenario", "valuations", "node-link", "d3")
_DECLARED = ("scenario", "asp", "node-link", "d3", "graphml", "gexf", "gml", "dimacs", "dimacs0", "metis")
FORMATS = ("table", "long", "numbers", "counted-numbers", "valuations", *_DECLARED)
PLAIN_GRAPH_FORMATS = ("edges", "counted-edges", "neighbours", "matrix", "gal")
GRAPH_FORMATS = (*PLAIN_GRAPH_FORMATS, "graph6", "matrix-market", *_DECLARED)


def read_values(text: str, options: Options, edges_follow: bool) -> tuple[Draft, Options]:
    """The scenario in the main file, and the options that are left for the graph."""
    name = options.format or declared_format(text)
    if name in (None, "table", "long", "numbers", "counted-numbers"):
        return _read_cells(text, options, edges_follow)
    found = _read_declared(text, name, options, "--format", ())
    if not isinstance(found, Draft):
        if not any(found.nodes.values()):
            raise InputError(f"this is {found.how}, with no values; give a table of values, and this after --graph")
        draft = found.draft(options)
    elif options.values or (options.label and not edges_follow):
        raise InputError("--value and --label name attributes of nodes or columns of a table, and this file has none")
    else:
        draft = found
    if (options.transpose and not draft.is_table) or (edges_follow and draft.edges):
        raise InputError("--graph and --transpose are for a table of values, and this file is not one")
    return draft, options


def read_graph(text: str, draft: Draft, options: Options) -> tuple[str, list[str]]:
    """Give `draft` the edges in `text`. Returns how it was read, and the notes."""
    from mmsasp.formats.graphs import linking

    name = options.graph_format or declared_format(text)
    complete = False
    if name is None or name in PLAIN_GRAPH_FORMATS:
        reader = linking.plain_reader(text, options)
    else:
        found = _read_declared(text, name, options, "--graph-format", draft.goods)
        if options.ends and name not in _JSON:
            raise InputError("--ends is for a table of edges, and this file is not one")
        complete = isinstance(found, Draft) and found.edges is None
        reader = partial(linking.match, _graph_of(found) if isinstance(found, Draft) else found, options=options)
    linked = linking.link(draft, reader)
    draft.goods, draft.edges = linked.goods, None if complete else linked.edges()
    draft.positions = dict(zip(linked.good_of.values(), linked.graph.positions()))
    return linked.graph.how, linked.graph.notes


def read_declared_graph(text: str, name: str, options: Options) -> NodeGraph:
    """A graph whose format names its nodes itself."""
    found = _read_declared(text, name, options, "--graph-format", ())
    if not isinstance(found, Draft):
        return found
    graph = _graph_of(found)
    if found.edges is None:
        limits.at_most(len(found.goods) ** 2 // 2, limits.EDGES, "edges")
        graph.edges = list(combinations(found.goods, 2))
    return graph


def _read_cells(text: str, options: Options, edges_follow: bool) -> tuple[Draft, Options]:
    from mmsasp.formats.values import long, table, unnamed, wide

    if options.format in ("numbers", "counted-numbers") or (not options.format and unnamed.is_plain(text, options)):
        if options.values:
            raise InputError("--value names a column, and these numbers have no header; for METIS, use --format metis")
        return unnamed.read(text, options), options
    cells = table.find_table(text, options)
    # With a graph, --label is the table's only if the table has such a column and a row per good.
    by_good = options.values or options.transpose or long.is_headed(cells, options)
    own_label = not edges_follow or (by_good and options.label in cells.header.cells)
    own = options if own_label else replace(options, label=None)
    read_wide = partial(wide.read_picked if options.values else wide.read, cells, own)
    if options.format == "long" or (not options.format and long.is_headed(cells, own)):
        draft = long.read(cells, own)
    elif options.format or options.values or own.label:
        draft = read_wide()
    else:
        attempts = {
            f"a row per {'good' if options.transpose else 'agent'} (--format table)": read_wide,
            "a row per agent and good (--format long)": partial(long.read, cells, own),
        }
        draft = only_reading(attempts, lambda draft: (draft.goods, draft.rows))
    return draft, replace(options, label=None) if own_label else options


def _read_declared(text: str, name: str, options: Options, flag: str, goods: Sequence[Good]) -> Draft | NodeGraph:
    """`flag` is the option that names this file's format. `goods` are the table's, if this is its graph."""
    named = options.format if flag == "--format" else options.graph_format
    if name in _JSON:
        return _read_json(json_text.parse(text), named, options, flag)
    if name == "asp":
        from mmsasp.formats.facts import instance

        return instance.read(text) if flag == "--format" else instance.read_graph(text)
    from mmsasp.formats.graphs import gexf, gml, graphml, numbered

    readers: dict[str, Callable[[str], NodeGraph]] = {
        "graphml": graphml.read,
        "gexf": gexf.read,
        "gml": gml.read,
        "dimacs": partial(numbered.read_dimacs, first=1 if named else None, goods=goods),
        "dimacs0": partial(numbered.read_dimacs, first=0, goods=goods),
        "metis": partial(numbered.read_metis, goods=None),
        "matrix-market": numbered.read_matrix_market,
        "graph6": numbered.read_graph6,
    }
    return readers[name](text)


def _read_json(data: Any, named: str | None, options: Options, flag: str) -> Draft | NodeGraph:
    kind = named or _json_format(data)
    if kind == "valuations" and flag == "--format" and isinstance(data, dict | list):
        from mmsasp.formats.values import valuations

        return valuations.read(data, options)
    if kind == "valuations":
        raise InputError('this JSON is no graph: it has neither "nodes" nor "goods"')
    json_text.expect(data, dict, "the top level")
    if kind == "scenario":
        return scenario_json.read(data if flag == "--format" else {"agents": {"nobody": {}}} | data)
    from mmsasp.formats.graphs import node_link

    return node_link.read(data, named, options, flag)


def _json_format(data: Any) -> str:
    if not isinstance(data, dict):
        return "valuations"
    if data.get("type") in ("FeatureCollection", "Feature", "GeometryCollection", "Topology"):
        raise InputError(f"this is {'Topo' if data['type'] == 'Topology' else 'Geo'}JSON, which is not read: {SHAPES}")
    if isinstance(data.get("elements"), dict) and "nodes" in data["elements"]:
        raise InputError("this is Cytoscape's JSON, which is not read; export GraphML in its place")
    if "nodes" in data and "agents" not in data:
        return "node-link"
    if "mms" in data and "goods" not in data:
        raise InputError("this is a result, not a scenario")
    if {"goods", "edges", "agents", "format"} & data.keys() or not all(
        isinstance(v, dict | list) for v in data.values()
    ):
        return "scenario"
    return "valuations"


def _graph_of(draft: Draft) -> NodeGraph:
    """The graph of a whole scenario."""
    from mmsasp.formats.graphs.node_graph import NodeGraph

    graph = NodeGraph(draft.how or "a scenario file")
    if not draft.how and any(draft.conditions.values()):
        graph.notes.append("only the graph was read, and not the rules or the forbidden and required goods")
    for good in draft.goods:
        graph.add_node(good, {"pos": draft.positions[good]} if good in draft.positions else {})
    for u, v in draft.edges or ():
        graph.add_edge(u, v)
    return graph
