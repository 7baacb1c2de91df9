"""What the readers of GraphML and GEXF share. networkx's own round values to floats, and skip defaults."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any
from xml.parsers import expat

from mmsasp.formats.graphs.node_graph import NodeGraph
from mmsasp.model import limits
from mmsasp.model.errors import InputError, located, quote, suggest


class XmlGraph(ABC):
    """A subclass sees each element as it starts and ends. `path` has the tags that are open, outermost first."""

    def __init__(self, root: str, how: str) -> None:
        self.path: list[str] = []
        self.node: dict[str, Any] = {}
        self.titles: dict[str, str] = {}
        self.defaults: dict[str, Any] = {}
        self._root, self._graph, self._line = root, NodeGraph(how), 1
        self._attributes: list[dict[str, str]] = []
        self._texts: list[list[str]] = []
        self._edges: list[tuple[int, str, str, bool]] = []
        self._parser = expat.ParserCreate("utf-8", " ")
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = lambda text: self._texts[-1].append(text)
        self._parser.EntityDeclHandler = self._parser.SkippedEntityHandler = self._entity

    @abstractmethod
    def start(self, parent: str, tag: str) -> None: ...

    @abstractmethod
    def end(self, parent: str, tag: str, text: str) -> None:
        """`text` is the element's own, without its children's."""

    def read(self, text: str) -> NodeGraph:
        content, graph = text.lstrip(), self._graph
        skipped = text.count("\n", 0, len(text) - len(content))
        try:
            self._parser.Parse(content, True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise InputError(f"line {error.lineno + skipped}: not valid XML: {cause}") from None
        except InputError as error:
            raise InputError(f"line {self._line + skipped}: {error}") from None
        for line, u, v, directed in self._edges:
            with located(place := f"line {line + skipped}"):
                graph.add_edge(u, v)
            if directed and not graph.directed:
                graph.directed = place
        graph.nodes = {node: self.defaults | data for node, data in graph.nodes.items()}
        return graph

    def attribute(self, name: str, default: str | None = None, up: int = 0) -> str:
        """Of the open element, or of one that is `up` levels above it. Without a default it must be there."""
        found = self._attributes[-1 - up].get(name, default)
        if found is None:
            raise InputError(f"<{self.path[-1 - up]}> has no {name}")
        return found.strip()

    def add_node(self) -> None:
        self.node = {}
        self._graph.add_node(self.attribute("id"), self.node)

    def add_edge(self, directed: bool) -> None:
        self._edges.append((self._line, self.attribute("source"), self.attribute("target"), directed))

    def add_value(self, key: str, text: str) -> None:
        if key not in self.titles:
            raise InputError(f"the key {quote(key)} is not declared{suggest(key, self.titles)}")
        if self.titles[key] in self.node:
            raise InputError(f"the node has {quote(self.titles[key])} twice")
        self.node[self.titles[key]] = text

    def _entity(self, *_: object) -> None:
        self._line = self._parser.CurrentLineNumber
        raise InputError("XML entities are not read, since they can name other files or expand without bound")

    def _start(self, qualified: str, attributes: dict[str, str]) -> None:
        tag, self._line = qualified.rpartition(" ")[2], self._parser.CurrentLineNumber
        if not self.path and tag != self._root:
            raise InputError(f"expected <{self._root}>, not <{tag}>")
        self.path.append(tag)
        self._attributes.append(attributes)
        self._texts.append([])
        limits.at_most(len(self.path), limits.NESTING, "nested elements")
        if len(self.path) > 1:
            self.start(*self.path[-2:])

    def _end(self, _: str) -> None:
        text = "".join(self._texts.pop())
        if len(self.path) > 1:
            self.end(self.path[-2], self.path[-1], text)
        self.path.pop()
        self._attributes.pop()
