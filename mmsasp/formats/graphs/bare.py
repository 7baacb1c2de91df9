"""A connected graph with no values: by a name such as cycle:9, from a file, or from an object."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from math import prod
from typing import Any

from mmsasp.formats.delimited import Row
from mmsasp.formats.dispatch import PLAIN_GRAPH_FORMATS, read_declared_graph
from mmsasp.formats.files import Source, name_of, reading
from mmsasp.formats.graphs.edge_table import rows_of, size_as_matrix
from mmsasp.formats.graphs.linking import Linked, plain_reader
from mmsasp.formats.graphs.node_graph import NodeGraph
from mmsasp.formats.loading import options_of
from mmsasp.formats.readings import Ambiguous, Options
from mmsasp.formats.recognition import declared_format
from mmsasp.model import families, limits
from mmsasp.model.errors import InputError, counted, located, note, quote, require_choice
from mmsasp.model.graph import Graph
from mmsasp.model.numbering import Good
from mmsasp.model.rules import Conditions
from mmsasp.model.scenario import Network, Scenario, conditions_of, numbered

MOST_GOODS = 128
NAMED = ("cycle", "path", "star", "grid", "complete")


def bare_graph(graph: Any, graph_format: str | None = None, ends: str | Sequence[str | int] | None = None) -> Scenario:
    """The graph, as a scenario whose values mean nothing. For a file, its description says how that was read."""
    if isinstance(graph, Scenario):
        if conditions_of(graph) != Conditions():
            note("only the scenario's graph is used, and not the rules or the forbidden and required goods")
        return _checked(graph)
    if not isinstance(graph, str | os.PathLike):
        return _checked(Scenario(graph, {"nobody": {}}))
    if isinstance(graph, str) and re.fullmatch(r"[A-Za-z]+:[^/\\]*", graph) and not os.path.exists(graph):
        with located(quote(graph)):
            return bare_graph(_named(*graph.split(":", 1)))
    options = options_of((), None, False, None, False, None, graph_format, ends)
    with reading(graph) as text:
        return read(text, options, graph)


def format_of(text: str, source: Source) -> str | None:
    """Damaged graph6 is not known by its content. The file's name then keeps it from being tried as plain rows."""
    return declared_format(text) or ("graph6" if os.fspath(source).lower().endswith((".g6", ".s6")) else None)


def read(text: str, options: Options, source: Source) -> Scenario:
    if (name := options.graph_format or format_of(text, source)) in (None, *PLAIN_GRAPH_FORMATS):
        shape, found = _read_plain(text, options)
    else:
        found = read_declared_graph(text, str(name), options)
        found.require_undirected(options)
        names = dict(zip(found.nodes, found.usual_names()))
        network = Network(list(names.values()), [(names[u], names[v]) for u, v in found.edges])
        shape = Scenario(network, {"nobody": {}}, positions=dict(zip(names.values(), found.positions())))
    for message in found.notes:
        note(f"{name_of(source)}: {message}")
    sizes = f"{counted(len(shape.goods), 'good')}, {counted(numbered(shape).graph.edge_count, 'edge')}"
    shape.description = f"read {name_of(source)} as {found.how}: {sizes}"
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


def _read_plain(text: str, options: Options) -> tuple[Scenario, NodeGraph]:
    """No table names the goods here. So try each likely list of names; those that give a connected graph must agree."""
    fits: dict[Graph, tuple[Scenario, NodeGraph]] = {}
    faults = []
    for goods in dict.fromkeys(map(_in_order, _likely_names(rows_of(text, {}), options.ends))):
        try:
            limits.at_most(len(goods), MOST_GOODS, "goods for a worst case")
            linked = plain_reader(text, options)(goods)
            _refuse_other_forms(linked)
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
    (fit,) = fits.values()
    return fit


def _refuse_other_forms(linked: Linked) -> None:
    """Any word could be a name here, so a text in another form would pass for a very small graph."""
    goods = linked.goods
    is_too_small = not linked.shape() or (len(goods) < 3 and "matrix" in linked.graph.how)
    if is_too_small or any(re.search(r"^[\[({]|[\])}]$|:$|^\d+-+>?\d+$", str(good)) for good in goods):
        raise InputError("no graph was recognised; write one edge to a line, as in 1 2")


def _likely_names(lines: list[Row], ends: Sequence[str]) -> Iterator[set[str]]:
    """The ends of edges, the heads of lists, or the numbers up to a count; with or without a header."""
    rows = [[cell.removesuffix(":") for cell in line.cells] for line in lines]
    if not rows or (len(rows) == 1 and len(rows[0]) > 3):
        return
    first, rest = rows[0], rows[1:]
    if ends:
        numbers = [str(place + 1) for place in range(len(first))]
        places = [place for place, name in enumerate(numbers if set(ends) <= set(numbers) else first) if name in ends]
        for body in (rows, rest):
            yield {row[place] for row in body for place in places if place < len(row)}
    elif size := size_as_matrix(lines):
        yield set(first[-size:]) if len(rest) == size <= len(first) else set(map(str, range(1, size + 1)))
    elif first[0] == "":  # the first column numbers the edges, or names the rows of a matrix
        yield {cell for row in rest for cell in row[1:3]}
        yield set(first[1:])
    else:
        is_headed = bool(rest) and set(first).isdisjoint(cell for row in rest for cell in row)
        has_counts = all(map(str.isdecimal, first))
        for body in (rest, rows) if is_headed else (rows, rest) if has_counts else (rows,):
            yield {cell for row in body for cell in row[:2] if cell}
            yield {row[0] for row in body}
            yield set(map(str, range(1, len(body) + 1)))
        if is_headed:
            yield {cell for row in rest for cell in row[1:3]}
            yield set(first)
        yield from (set(map(str, range(1, int(cell) + 1))) for cell in first[:2] if cell.isdecimal() and len(cell) < 4)


def _in_order(names: set[str]) -> tuple[Good, ...]:
    if all(re.fullmatch("0|[1-9][0-9]{0,17}", name) for name in names):
        return tuple(sorted(map(int, names)))
    return tuple(sorted(names))
