"""GEXF, as Gephi and networkx write it."""

from __future__ import annotations

from mmsasp.formats.graphs.node_graph import NodeGraph
from mmsasp.formats.graphs.xml_graph import XmlGraph
from mmsasp.model.errors import InputError


def read(text: str) -> NodeGraph:
    return _Gexf().read(text)


class _Gexf(XmlGraph):
    def __init__(self) -> None:
        super().__init__("gexf", "GEXF")
        self._edge_type: str | None = None

    def start(self, parent: str, tag: str) -> None:
        if (parent, tag) == ("node", "nodes") or tag == "spell" or (tag == "graph" and self._edge_type is not None):
            raise InputError(f"this <{tag}> is not read: the file must hold one plain graph")
        if tag in ("node", "edge") and any(self.attribute(time, "") for time in ("start", "end", "timestamp")):
            raise InputError(f"this <{tag}> exists only for a time; export the graph of one moment")
        if tag == "graph":
            self._edge_type = self.attribute("defaultedgetype", "undirected")
        elif (parent, tag) == ("attributes", "attribute") and self.attribute("class", up=1) == "node":
            self.titles[self.attribute("id")] = self.attribute("title", self.attribute("id"))
        elif (parent, tag) == ("nodes", "node"):
            self.add_node()
        elif (parent, tag) == ("edges", "edge"):
            self.add_edge(self.attribute("type", self._edge_type or "") == "directed")
        elif self.path[-3:] == ["node", "attvalues", "attvalue"]:
            self.add_value(self.attribute("for", "") or self.attribute("id"), self.attribute("value"))

    def end(self, parent: str, tag: str, text: str) -> None:
        if self.path[-3:] == ["attributes", "attribute", "default"] and self.attribute("class", up=2) == "node":
            self.defaults[self.titles[self.attribute("id", up=1)]] = text
        elif (parent, tag) == ("node", "position"):
            self.node.setdefault("pos", (self.attribute("x", ""), self.attribute("y", "")))
        elif (parent, tag) == ("nodes", "node"):
            self.node.setdefault("label", self.attribute("label", self.attribute("id")))
