"""GraphML, with the labels and positions that yEd keeps in its own elements."""

from __future__ import annotations

from mmsasp.formats.graphs.node_graph import NodeGraph
from mmsasp.formats.graphs.xml_graph import XmlGraph
from mmsasp.model.errors import InputError


def read(text: str) -> NodeGraph:
    return _GraphML().read(text)


class _GraphML(XmlGraph):
    def __init__(self) -> None:
        super().__init__("graphml", "GraphML")
        self._directed: bool | None = None
        self._drawn: dict[str, str] = {}

    def start(self, parent: str, tag: str) -> None:
        if tag in ("hyperedge", "locator") or (tag == "graph" and self._directed is not None):
            raise InputError(f"this <{tag}> is not read: the file must hold one plain graph")
        if tag == "graph":
            self._directed = self.attribute("edgedefault", "") == "directed"
        elif (parent, tag) == ("graphml", "key"):
            self.titles[self.attribute("id")] = self.attribute("attr.name", self.attribute("id"))
        elif (parent, tag) == ("graph", "node"):
            self.add_node()
            self._drawn = {}
        elif (parent, tag) == ("graph", "edge"):
            self.add_edge(self.attribute("directed", str(self._directed)).lower() in ("true", "1"))
        elif tag == "Geometry":
            self._drawn |= {axis: self.attribute(axis, "") for axis in "xy"}

    def end(self, parent: str, tag: str, text: str) -> None:
        if (parent, tag) == ("key", "default") and self.attribute("for", "all", up=1) in ("node", "all"):
            self.defaults[self.attribute("attr.name", self.attribute("id", up=1), up=1)] = text
        elif (parent, tag) == ("node", "data"):
            self.add_value(self.attribute("key"), text)
        elif tag == "NodeLabel" and text.strip():
            self._drawn.setdefault("label", text)
        elif (parent, tag) == ("graph", "node"):
            self.node |= self._drawn | self.node
