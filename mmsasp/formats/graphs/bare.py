"""A connected graph with no values: by a name such as cycle:9, from a file, or from an object."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from math import prod
from typing import Any

from mmsasp.formats.dispatch import GRAPH_FORMATS, PLAIN_GRAPH_FORMATS, read_declared_graph
from mmsasp.formats.files import Source, name_of, reading
from mmsasp.formats.graphs.node_graph import NodeGraph
from mmsasp.formats.readings import Ambiguous, Options
from mmsasp.formats.recognition import declared_format
from mmsasp.model import families, limits
from mmsasp.model.errors import InputError, located, note, quote, require_choice
from mmsasp.model.graph import Graph
from mmsasp.model.numbering import Good
from mmsasp.model.scenario import Network, Scenario, numbered

MOST_GOODS = 128
NAMED = ("cycle", "path", "star", "grid", "complete")


def bare_graph(graph: Any, graph_format: str | None = None) -> Scenario:
    """The graph, as a scenario whose values mean nothing. Raises InputError."""
    if not isinstance(graph, str | os.PathLike):
        return _checked(graph if isinstance(graph, Scenario) else Scenario(graph, {"nobody": {}}))
    if isinstance(graph, str) and re.fullmatch(r"[A-Za-z]+:[^/\\]*", graph) and not os.path.exists(graph):
        with located(quote(graph)):
            return bare_graph(_named(*graph.split(":", 1)))
    if graph_format is not None:
        require_choice("graph format", graph_format, GRAPH_FORMATS)
    with reading(graph) as text:
        return read(text, graph_format, graph)


def read(text: str, graph_format: str | None, source: Source) -> Scenario:
    options = Options(graph_format=graph_format)
    if (name := graph_format or declared_format(text)) in (None, *PLAIN_GRAPH_FORMATS):
        shape, notes = _read_plain(text, options)
    else:
        found = read_declared_graph(text, str(name), options)
        found.require_undirected(options)
        names = dict(zip(found.nodes, found.usual_names()))
        network = Network(list(names.values()), [(names[u], names[v]) for u, v in found.edges])
        shape = Scenario(network, {"nobody": {}}, positions=dict(zip(names.values(), found.positions())))
        notes = found.notes
    for message in notes:
        note(f"{name_of(source)}: {message}")
    return _checked(shape)


def _named(family: str, size: str) -> Network:
    require_choice("family of graphs", family, NAMED)
    if not re.fullmatch(r"[0-9]{1,9}x[0-9]{1,9}" if family == "grid" else "[0-9]{1,9}", size):
        raise InputError(f"give its size, as in {'grid:3x3' if family == 'grid' else f'{family}:9'}")
    sides = list(map(int, size.split("x")))
    limits.at_most(goods := prod(sides), MOST_GOODS, "goods for a worst case")
    if family == "complete":
        return Network(range(1, goods + 1), None)
    edges = getattr(families, family)(*sides) if goods else []
    return Network(range(1, goods + 1), [(u + 1, v + 1) for u, v in edges])


def _checked(shape: Scenario) -> Scenario:
    graph = numbered(shape).graph
    limits.at_most(graph.size, MOST_GOODS, "goods for a worst case")
    if not graph.size:
        raise InputError("the graph has no goods")
    if len(graph.components) > 1:
        one, other = (quote(shape.goods[component[0]]) for component in graph.components[:2])
        raise InputError(f"the graph must be connected, but no path leads from {one} to {other}")
    return shape


def _read_plain(text: str, options: Options) -> tuple[Scenario, list[str]]:
    """No table names the goods here. So try each likely list of names; those that give a connected graph must agree."""
    from mmsasp.formats.graphs.edge_table import rows_of
    from mmsasp.formats.graphs.linking import plain_reader

    fits: dict[Graph, tuple[Scenario, NodeGraph]] = {}
    faults = []
    for goods in dict.fromkeys(map(_in_order, _likely_names([row.cells for row in rows_of(text, {})]))):
        try:
            limits.at_most(len(goods), MOST_GOODS, "goods for a worst case")
            linked = plain_reader(text, options)(goods)
            shape = bare_graph(Network(goods, linked.edges()))
            fits.setdefault(numbered(shape).graph, (shape, linked.graph))
        except Ambiguous:
            raise
        except InputError as error:
            faults.append(error)
    if len(fits) > 1:
        readings = ", or ".join(f"{graph.how} on {len(shape.goods)} goods" for shape, graph in fits.values())
        raise Ambiguous(f"these readings fit and differ, so say which with --graph-format: {readings}")
    if not fits:
        raise faults[0] if faults else InputError("there is no edge in this file")
    ((shape, graph),) = fits.values()
    return shape, graph.notes


def _likely_names(rows: list[list[str]]) -> Iterator[set[str]]:
    """The ends of edges, the heads of lists, or the numbers up to a count; with or without a header."""
    if not rows:
        return
    is_headed = len(rows) > 1 and set(rows[0]).isdisjoint(cell for row in rows[1:] for cell in row)
    for body in (rows[1:], rows) if is_headed else (rows, rows[1:]):
        yield {cell for row in body for cell in row[:2] if cell}
        yield {row[0] for row in body}
        yield set(map(str, range(1, len(body) + 1)))
    if is_headed:  # the first column may number the edges
        yield {cell for row in rows[1:] for cell in row[1:3]}
    for cell in rows[0][:2]:
        if cell.isdecimal() and len(cell) < 4:
            yield set(map(str, range(1, int(cell) + 1)))


def _in_order(names: set[str]) -> tuple[Good, ...]:
    if all(re.fullmatch("0|[1-9][0-9]{0,17}", name) for name in names):
        return tuple(sorted(map(int, names)))
    return tuple(sorted(names))
