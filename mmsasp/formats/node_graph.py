"""A graph with attributes on its nodes, whichever file it came from, and the scenario that they make."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from mmsasp.formats.draft import Draft
from mmsasp.formats.json_text import Number
from mmsasp.formats.spelling import Spelling, looks_numeric
from mmsasp.model import limits
from mmsasp.model.errors import InputError, located, quote, suggest
from mmsasp.model.numbering import Good

_COORDINATES = (
    ("x", "y"),
    ("c_x", "c_y"),
    ("lon", "lat"),
    ("lng", "lat"),
    ("longitude", "latitude"),
    ("intptlon", "intptlat"),
    ("intptlon10", "intptlat10"),
    ("intptlon20", "intptlat20"),
)


@dataclass
class NodeGraph:
    """`directed` says where the file calls the graph directed, if it does."""

    nodes: dict[Good, dict[str, Any]] = field(default_factory=dict)
    edges: list[tuple[Good, Good]] = field(default_factory=list)
    directed: str = ""

    def add_node(self, node: Good, attributes: dict[str, Any]) -> None:
        if node in self.nodes:
            raise InputError(f"the node {quote(node)} is repeated")
        self.nodes[node] = attributes
        limits.at_most(len(self.nodes), limits.GOODS, "nodes")

    def add_edge(self, u: Good, v: Good) -> None:
        for end in (u, v):
            if end not in self.nodes:
                raise InputError(f"unknown node {quote(end)}{suggest(end, self.nodes)}")
        self.edges.append((u, v))

    def draft(self, values: Sequence[str], label: str | None, decimal: str | None, undirected: bool) -> Draft:
        """A type per attribute in `values`, with the goods named by the attribute `label`."""
        if self.directed and not undirected:
            raise InputError(f"{self.directed}: the graph is directed; with --undirected, each arc counts as an edge")
        names = dict(zip(self.nodes, self._labels(label) if label else self.nodes))
        if len(set(values)) < len(values):
            raise InputError("an attribute is given twice with --value; count its agents with --agents")
        return Draft(
            list(names.values()),
            [(names[u], names[v]) for u, v in self.edges],
            {attribute: self._numbers(attribute, decimal) for attribute in values},
            positions=dict(zip(names.values(), self._positions())),
        )

    def numeric_attributes(self) -> str:
        """The attributes that could hold values, as a phrase for a message."""
        names = [
            name
            for name in next(iter(self.nodes.values()), {})
            if all(
                type(data.get(name)) is int or looks_numeric(str(data.get(name)).strip())
                for data in self.nodes.values()
            )
        ]
        return f"the numeric attributes are {', '.join(names)}" if names else "no attribute is a number on every node"

    def _column(self, attribute: str) -> list[Any]:
        for node, data in self.nodes.items():
            if attribute not in data:
                if any(attribute in other for other in self.nodes.values()):
                    raise InputError(f"node {quote(node)} has no attribute {quote(attribute)}")
                hint = suggest(attribute, data) or f"; {self.numeric_attributes()}"
                raise InputError(f"no node has an attribute {quote(attribute)}{hint}")
        return [data[attribute] for data in self.nodes.values()]

    def _numbers(self, attribute: str, decimal: str | None) -> list[Any]:
        column = [cell.strip() if type(cell) is str else cell for cell in self._column(attribute)]
        spelling = Spelling((cell for cell in column if type(cell) is str), decimal, wary=False)
        for index, node in enumerate(self.nodes):
            if type(column[index]) is str:
                with located(f"node {quote(node)}, attribute {quote(attribute)}"):
                    column[index] = spelling.read(column[index])
        return column

    def _labels(self, attribute: str) -> list[Good]:
        owners: dict[Good, Good] = {}
        for node, cell in zip(self.nodes, self._column(attribute)):
            if type(cell) not in (str, int, Number):
                raise InputError(f"node {quote(node)}: the label {quote(cell)} is neither a string nor a number")
            name = cell if type(cell) is int else str(cell).strip()
            if owners.setdefault(name, node) != node:
                raise InputError(f"the nodes {quote(owners[name])} and {quote(node)} have the same label {quote(name)}")
        return list(owners)

    def _positions(self) -> list[tuple[float, float]]:
        """Coordinates under any of their usual names, if every node has them."""
        keys = {name.casefold(): name for name in next(iter(self.nodes.values()), {})}
        for names in (*_COORDINATES, ("pos",)):
            try:
                cells = ([data[keys[name]] for name in names] for data in self.nodes.values())
                points = [(float(x), float(y)) for x, y in (cell if len(cell) == 2 else cell[0] for cell in cells)]
            except (KeyError, TypeError, ValueError, OverflowError):
                continue
            if all(abs(x) + abs(y) < float("inf") for x, y in points):
                return points
        return []
