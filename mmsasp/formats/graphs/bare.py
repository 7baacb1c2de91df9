"""A connected graph with no values: by a name such as cycle:9, from a file, or from an object."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from functools import partial
from math import prod
from typing import Any

from mmsasp.core import families, limits
from mmsasp.core.errors import InputError, counted, located, note, quote, require_choice
from mmsasp.core.scenario import Network, Scenario, constraints_of, numbered
from mmsasp.formats import headings
from mmsasp.formats.delimited import Row, counts_rows
from mmsasp.formats.dispatch import PLAIN_GRAPH_FORMATS, read_declared_graph
from mmsasp.formats.files import Source, name_of, reading
from mmsasp.formats.graphs import edge_table, linking, neighbours
from mmsasp.formats.loading import options_of
from mmsasp.formats.readings import Options, Unlike
from mmsasp.formats.recognition import declared_format, naming_other_formats
from mmsasp.formats.spelling import looks_numeric

MOST_GOODS = 128
NAMED = ("cycle", "path", "star", "grid", "complete")
_NO_NAME = re.compile(r"^[\[({]|[\])}]$|:$|^\d+-+>?\d+$")
"""Any word could be a name here, so a text in another form would pass for a very small graph."""


def bare_graph(graph: Any, graph_format: str | None = None, ends: str | Sequence[str | int] | None = None) -> Scenario:
    """The graph, as a scenario whose values mean nothing. For a file, its description says how that was read."""
    if isinstance(graph, Scenario):
        if any(constraints_of(graph)):
            note("only the scenario's graph is used, and not the rules or the forbidden and required goods")
        return _checked(graph)
    if not isinstance(graph, str | os.PathLike):
        return _checked(Scenario(graph, {"nobody": {}}))
    if _is_name(graph):
        with located(quote(graph)):
            return bare_graph(_named(*os.fspath(graph).split(":", 1)))
    options = options_of((), None, False, None, False, None, graph_format, ends)
    with reading(graph) as text:
        return read(text, options, graph)


def bare_graphs(source: Source, graph_format: str | None = None, ends: str | None = None) -> list[tuple[str, Scenario]]:
    """Each line of a graph6 file, with its graph. A name, or any other file, stands for one graph, with no text."""
    if _is_name(source):
        return [("", bare_graph(source))]
    options = options_of((), None, False, None, False, None, graph_format, ends)
    with reading(source) as text:
        if (graph_format or _format_of(text, source)) != "graph6" or not text.strip():
            return [("", read(text, options, source))]
        limits.at_most(text.count("\n"), limits.RUNS, "graphs")
        found = []
        for line, row in enumerate(text.split("\n"), 1):
            with located(f"line {line}"):
                for code in row.split():
                    found.append((code.rpartition("<<")[2], read(code, Options(graph_format="graph6"), source)))
        return found


def _is_name(graph: Source) -> bool:
    return isinstance(graph, str) and bool(re.fullmatch(r"[A-Za-z]+:[^/\\]*", graph)) and not os.path.exists(graph)


def _format_of(text: str, source: Source) -> str | None:
    """Damaged graph6 is not known by its content. The file's name then keeps it from being tried as plain rows."""
    return declared_format(text) or ("graph6" if os.fspath(source).lower().endswith((".g6", ".s6")) else None)


def read(text: str, options: Options, source: Source) -> Scenario:
    if (name := options.graph_format or _format_of(text, source)) in (None, *PLAIN_GRAPH_FORMATS):
        with naming_other_formats(text):
            rows = edge_table.rows_of(text, set())
            found = linking.read_rows(text, rows, options, partial(_goods_of, text, rows, options))
            if not found.shape() or any(_NO_NAME.search(str(good)) for good in found.nodes):
                raise InputError("no graph was recognised; write one edge to a line, as in 1 2")
    else:
        found = read_declared_graph(text, str(name), options, ())
        found.require_undirected(options)
        found = found.renamed(found.usual_names())
    network = Network(list(found.nodes), None if found.complete else found.edges)
    shape = Scenario(network, {"nobody": {}}, positions=found.positions())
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


def _goods_of(text: str, rows: list[Row], options: Options, layout: str) -> linking.Goods:
    """No table names the goods here, so they are those that the file would have in this layout."""
    if not rows or (len(rows) == 1 and (len(rows[0].cells) > 3 or layout == "counted-edges")):
        raise Unlike("there is no edge in this file")
    top, heads = rows[0].cells, [row.cells[0] for row in rows[1:]]
    labels = set(top[-len(heads) :])
    body = rows[1:] if layout == "counted-edges" or (len(rows) > 1 and _has_header(rows)) else rows
    if layout == "gal":
        names = set(map(str, neighbours.read_gal(text).nodes))
    elif layout == "neighbours":
        names = neighbours.goods_of_lists(top, body, bool(options.graph_format))
    elif layout.endswith("edges"):
        firsts, seconds = ([row.cell(index) for row in body] for index in (0, 1))
        is_apart = set(firsts).isdisjoint(seconds) and len(set(seconds)) > 1
        is_numbered = len(body[0].cells) > 2 and counts_rows(firsts) and is_apart
        every = {cell for row in body for cell in row.cells[is_numbered:] if cell}
        table = edge_table.EdgeTable(rows[layout == "counted-edges" :], every, options.ends)
        names = {cell for end in table.ends()[0] for cell in table.columns[end] if cell}
    elif layout == "metis":
        names = _numbers(int(top[0][:4]) if top[0].isdecimal() else 1)
    elif len(rows[-1].cells) < 3 and not options.graph_format:
        raise Unlike("a matrix of two goods could not be told from edges")
    elif len(labels) == len(heads) > 2 and (labels == set(heads) or _is_square_under(top, rows)):
        names = labels
    else:
        names = _numbers(len(rows[-1].cells) if top[0] else len(heads))
    limits.at_most(len(names), MOST_GOODS, "goods for a worst case")
    are_numbers = all(re.fullmatch("0|[1-9][0-9]{0,17}", name) for name in names)
    return sorted(map(int, names)) if are_numbers else sorted(names), names


def _has_header(rows: list[Row]) -> bool:
    """As an edge, a line of words that shares none with the lines below would leave the graph in two parts."""
    top, below = rows[0].cells, {cell for row in rows[1:] for cell in row.cells}
    words = [cell.removesuffix(":") for cell in top]
    is_apart = below.isdisjoint(words) and not all(map(looks_numeric, words))
    return is_apart or not top[0] or bool(headings.ends(top, sure=True)) or edge_table.is_gwt(top, rows[1:])


def _is_square_under(top: list[str], rows: list[Row]) -> bool:
    """Whether the other rows are a matrix with no column of names: all 0 and 1, or with 0 on its diagonal."""
    diagonal = {row.cell(index) for index, row in enumerate(rows[1:])}
    return edge_table.size_as_matrix(rows) == len(top) or (len(rows) == len(top) + 1 and diagonal <= {"0", "0.0"})


def _numbers(size: int) -> set[str]:
    return set(map(str, range(1, size + 1)))
