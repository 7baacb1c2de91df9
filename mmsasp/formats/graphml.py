"""GraphML. networkx's reader rounds values to floats and skips defaults, so this one reads the XML itself."""

from __future__ import annotations

from typing import Any
from xml.parsers import expat

from mmsasp.formats.node_graph import NodeGraph
from mmsasp.model import limits
from mmsasp.model.errors import InputError, located, quote, suggest


def read(text: str) -> NodeGraph:
    reader = _Reader()
    content = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(content))
    try:
        reader.parser.Parse(content, True)
    except expat.ExpatError as error:
        raise InputError(f"line {error.lineno + skipped}: not valid XML: {expat.ErrorString(error.code)}") from None
    except InputError as error:
        raise InputError(f"line {reader.line + skipped}: {error}") from None
    graph = reader.graph
    for line, u, v in reader.edges:
        with located(f"line {line + skipped}"):
            graph.add_edge(u, v)
    graph.nodes = {node: reader.defaults | data for node, data in graph.nodes.items()}
    return graph


class _Reader:
    def __init__(self) -> None:
        self.graph = NodeGraph()
        self.edges: list[tuple[int, str, str]] = []
        self.defaults: dict[str, Any] = {}
        self.line = 1
        self._names: dict[str, str] = {}
        self._open: list[tuple[str, dict[str, str]]] = []
        self._text: list[str] = []
        self._node: dict[str, Any] = {}
        self._default_directed: bool | None = None
        self.parser = expat.ParserCreate("utf-8", " ")
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._text.append
        self.parser.EntityDeclHandler = self.parser.SkippedEntityHandler = self._entity

    def _entity(self, *_: object) -> None:
        self.line = self.parser.CurrentLineNumber
        raise InputError("XML entities are not read, since they can name other files or expand without bound")

    def _start(self, qualified: str, attributes: dict[str, str]) -> None:
        tag, self.line = qualified.rpartition(" ")[2], self.parser.CurrentLineNumber
        parent = self._open[-1][0] if self._open else None
        self._open.append((tag, attributes))
        self._text.clear()
        limits.at_most(len(self._open), limits.NESTING, "nested elements")
        if parent is None and tag != "graphml":
            raise InputError(f"expected <graphml>, not <{tag}>")
        if tag in ("hyperedge", "locator") or (tag == "graph" and self._default_directed is not None):
            raise InputError(f"this <{tag}> is not read: the file must hold one plain graph")
        if tag == "graph":
            self._default_directed = attributes.get("edgedefault", "").strip() == "directed"
        elif (parent, tag) == ("graphml", "key"):
            self._names[self._required("id")] = attributes.get("attr.name", attributes["id"]).strip()
        elif (parent, tag) == ("graph", "node"):
            self._node = {}
            self.graph.add_node(self._required("id"), self._node)
        elif (parent, tag) == ("graph", "edge"):
            self.edges.append((self.line, self._required("source"), self._required("target")))
            if attributes.get("directed", str(self._default_directed)).lower() in ("true", "1"):
                self.graph.directed = self.graph.directed or f"line {self.line}"

    def _end(self, _: str) -> None:
        parent, outer = self._open[-2] if len(self._open) > 1 else ("", {})
        if (parent, self._open[-1][0]) == ("key", "default") and outer.get("for", "all") in ("node", "all"):
            self.defaults[self._names.get(outer.get("id", "").strip(), "")] = "".join(self._text)
        elif (parent, self._open[-1][0]) == ("node", "data"):
            key = self._required("key")
            if key not in self._names:
                raise InputError(f"the key {quote(key)} is not declared{suggest(key, self._names)}")
            if self._names[key] in self._node:
                raise InputError(f"the node has {quote(self._names[key])} twice")
            self._node[self._names[key]] = "".join(self._text)
        self._open.pop()

    def _required(self, name: str) -> str:
        tag, attributes = self._open[-1]
        if name not in attributes:
            raise InputError(f"<{tag}> has no {name}")
        return attributes[name].strip()
