"""`--graph`: reads a graph file in whichever way fits, and matches its nodes with the goods of a table."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from mmsasp.formats.delimited import Row
from mmsasp.formats.draft import Draft
from mmsasp.formats.graphs import edge_table, neighbours, numbered
from mmsasp.formats.graphs.node_graph import NodeGraph
from mmsasp.formats.readings import Options, Unlike, only_reading
from mmsasp.model.errors import InputError, quote, suggest
from mmsasp.model.numbering import Good, spellings

_NAMING_ATTRIBUTES = ("label", "name")


class Linked(NamedTuple):
    """A graph on `goods`. `good_of` has the good for each of its nodes."""

    graph: NodeGraph
    goods: Sequence[Good]
    good_of: Mapping[Good, Good]

    def edges(self) -> list[tuple[Good, Good]]:
        return [(self.good_of[u], self.good_of[v]) for u, v in self.graph.edges]

    def shape(self) -> set[frozenset[int]]:
        """What matters to the scenario, whatever the goods are called."""
        position = {good: index for index, good in enumerate(self.goods)}
        return {frozenset((position[u], position[v])) for u, v in self.edges() if u != v}


Reader = Callable[[Sequence[Good]], Linked]


def link(draft: Draft, reader: Reader) -> Linked:
    """The graph on the draft's goods, under whichever of their names fit it."""
    namings = draft.namings or {"": draft.goods}
    try:
        return only_reading({way: partial(reader, goods) for way, goods in namings.items()}, Linked.shape)
    except InputError as error:
        fault = error
    try:
        fits_agents = len(draft.rows) > 1 and not reader(list(draft.rows)).graph.numbered
    except InputError:
        fits_agents = False
    if fits_agents:
        raise InputError("these nodes were read as the agents of the table; if it has a row per good, use --transpose")
    raise fault


def plain_reader(text: str, options: Options) -> Reader:
    """For rows of cells, which may be in several formats."""

    def read(goods: Sequence[Good]) -> Linked:
        known, named, size = _by_text(goods), options.graph_format, len(goods)

        @cache
        def rows() -> list[Row]:
            return edge_table.rows_of(text, known)

        # No other file has the shape of these by chance.
        unmistakable: dict[str, Callable[[], NodeGraph]] = {
            "gal": partial(neighbours.read_gal, text),
            "matrix": lambda: neighbours.read_labelled_matrix(rows(), known),
            "neighbours": lambda: neighbours.read_list_column(rows(), known),
        }
        for name, attempt in unmistakable.items():
            if named in (name, None) and not options.ends:
                try:
                    graph = attempt()
                except Unlike:
                    continue
                except InputError:
                    if name == "gal":  # an edge list may start like it
                        continue
                    raise
                return match(graph, goods, options)
        readings: dict[tuple[str, str], Callable[[], NodeGraph]] = {
            ("edges", "an edge in every line"): lambda: edge_table.read(rows(), known, options.ends),
            ("counted-edges", "counts in line 1"): lambda: edge_table.read_counted(rows(), known, options.ends),
        }
        if not options.ends:
            readings |= {
                ("metis", "METIS"): partial(numbered.read_metis, text, size),
                ("gal", "GAL"): partial(neighbours.read_gal, text),
                ("neighbours", "lists of neighbours"): lambda: neighbours.read_lists(rows(), known, bool(named)),
                ("matrix", "an adjacency matrix"): lambda: neighbours.read_matrix(rows(), size, bool(named)),
            }
        attempts = {
            f"{what} (--graph-format {name})": partial(_read_and_match, attempt, goods, options)
            for (name, what), attempt in readings.items()
            if named in (name, None)
        }
        if not attempts:
            raise InputError(f"--ends is for a table of edges, and not for the format {named}")
        return only_reading(attempts, Linked.shape)

    return read


def _read_and_match(read: Callable[[], NodeGraph], goods: Sequence[Good], options: Options) -> Linked:
    return match(read(), goods, options)


def match(graph: NodeGraph, goods: Sequence[Good], options: Options) -> Linked:
    """Nodes are matched by --label, by their own names, by a usual attribute for names, or by their numbers."""
    graph.require_undirected(options)
    if options.label and any(graph.nodes.values()):
        return _match_names(graph, graph.labels(options.label), goods)
    try:
        return _noting_rivals(_match_names(graph, graph.usual_names(), goods))
    except InputError as error:
        fault = error
    if graph.numbered:
        return _match_numbers(graph, goods)
    with suppress(InputError):
        return _match_names(graph, list(graph.nodes), goods)
    for attribute in graph.attributes():
        try:
            linked = _match_names(graph, graph.labels(attribute), goods)
        except InputError:
            continue
        if attribute.lower() not in _NAMING_ATTRIBUTES:
            raise InputError(f"{fault}; the attribute {quote(attribute)} has the goods' names: use --label {attribute}")
        return linked._replace(graph=replace(graph, how=f"{graph.how} with nodes named by {quote(attribute)}"))
    raise fault


def _noting_rivals(linked: Linked) -> Linked:
    """Numbers that serve as ids may be the goods' names by chance, while an attribute has the true ones."""
    graph = linked.graph
    for attribute in graph.attributes():
        with suppress(InputError):
            naming = attribute.lower() in _NAMING_ATTRIBUTES
            if naming and _match_names(graph, graph.labels(attribute), linked.goods).shape() != linked.shape():
                rival = f"the attribute {quote(attribute)} names the goods in another way; see --label {attribute}"
                return linked._replace(graph=replace(graph, notes=[*graph.notes, rival]))
    return linked


def _match_numbers(graph: NodeGraph, goods: Sequence[Good]) -> Linked:
    if len(graph.nodes) != len(goods):
        raise InputError(f"the graph has {len(graph.nodes)} vertices, but there are {len(goods)} goods")
    in_order = replace(graph, how=f"{graph.how}, with the goods in the table's order")
    numbers = [str(good).zfill(20) for good in goods]
    if all(map(str.isdecimal, numbers)) and numbers != sorted(numbers):
        in_order.notes = [*graph.notes, "the vertices were matched with the goods by their order, not by their numbers"]
    return Linked(in_order, goods, dict(zip(graph.nodes, goods)))


def _match_names(graph: NodeGraph, names: Sequence[Good], goods: Sequence[Good]) -> Linked:
    known = _by_text(goods)
    for name in names:
        if str(name) not in known:
            raise InputError(f"the node {quote(name)} has no values in the table{suggest(name, goods)}")
    good_of = {node: known[str(name)] for node, name in zip(graph.nodes, names)}
    matched = set(good_of.values())
    for good in () if graph.partial else goods:
        if good not in matched:
            raise InputError(f"the table's good {quote(good)} is not a node of this graph")
    if len(matched) < len(names):
        raise InputError("two nodes have the same name as text, so the table cannot tell them apart")
    return Linked(graph, goods, good_of)


def _by_text(goods: Sequence[Good]) -> dict[str, Good]:
    """The goods under the names that a text file can give them."""
    accented = [good for good in goods if isinstance(good, str) and not good.isascii()]
    return {name: good for good in accented for name in spellings(good)} | {str(good): good for good in goods}
