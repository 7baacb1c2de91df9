"""GraphML, with yEd's labels and positions, and GEXF. networkx's readers round values to floats, and skip defaults."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from mmsasp.core import limits
from mmsasp.core.errors import InputError, quote, suggest
from mmsasp.formats.graphs.node_graph import NodeGraph

_LINE = " line"
"""An attribute that we add. No file can have one with a space."""
_OTHER = "other-"
"""Stands before the tag of an element from another namespace than the root's."""


@contextmanager
def _not_collecting() -> Iterator[None]:
    """The tree has no cycles, and searching it for them again and again would take as long as reading it."""
    resume = gc.enable if gc.isenabled() else gc.disable
    gc.disable()
    try:
        yield
    finally:
        resume()


@_not_collecting()
def read_graphml(text: str) -> NodeGraph:
    root, graph = _parse(text, "graphml", refused=("hyperedge", "locator")), NodeGraph("GraphML")
    titles = {_get(key, "id"): _get(key, "attr.name", _get(key, "id")) for key in root.findall("key")}
    defaults = _defaults((key for key in root.findall("key") if _get(key, "for", "all") in ("node", "all")), titles)
    is_drawn = "Geometry" in text or "NodeLabel" in text
    for node in root.iterfind("graph/node"):
        drawn: dict[str, Any] = {}
        for inner in node.iter() if is_drawn else ():
            if inner.tag.removeprefix(_OTHER) == "Geometry":
                drawn |= {axis: _get(inner, axis, "") for axis in "xy"}
            elif inner.tag.removeprefix(_OTHER) == "NodeLabel" and _text(inner).strip():
                drawn.setdefault("label", _text(inner))
        values = [(data, _get(data, "key"), _text(data)) for data in node.findall("data")]
        _add(node, graph.add_node, _get(node, "id"), defaults | drawn | _titled(values, titles))
    for body in root.findall("graph"):
        default = str(_get(body, "edgedefault", "") == "directed")
        for edge in body.findall("edge"):
            _add_edge(graph, edge, _get(edge, "directed", default).lower() in ("true", "1"))
    return graph


@_not_collecting()
def read_gexf(text: str) -> NodeGraph:
    root, graph = _parse(text, "gexf", refused=("spell", "node/nodes")), NodeGraph("GEXF")
    for part in [*root.iter("node"), *root.iter("edge")]:
        if any(map(part.get, ("start", "end", "timestamp"))):
            raise InputError(f"{part.get(_LINE)}: this <{part.tag}> exists only for a time; export one moment's graph")
    keys = root.findall(".//attributes[@class='node']/attribute")
    titles = {_get(key, "id"): _get(key, "title", _get(key, "id")) for key in keys}
    defaults = _defaults(keys, titles)
    for node in root.iterfind("graph/nodes/node"):
        drawn: dict[str, Any] = {"label": _get(node, "label", _get(node, "id"))}
        for point in (inner for inner in node if inner.tag.removeprefix(_OTHER) == "position"):
            drawn["pos"] = _get(point, "x", ""), _get(point, "y", "")
        cells = [cell for group in node.findall("attvalues") for cell in group.findall("attvalue")]
        values = [(cell, _get(cell, "for", "") or _get(cell, "id"), _get(cell, "value")) for cell in cells]
        _add(node, graph.add_node, _get(node, "id"), defaults | drawn | _titled(values, titles))
    for body in root.findall("graph"):
        for edge in body.iterfind("edges/edge"):
            _add_edge(graph, edge, _get(edge, "type", _get(body, "defaultedgetype", "")) == "directed")
    return graph


def _parse(text: str, root_tag: str, refused: Iterable[str]) -> Element:
    content, builder, parser = text.lstrip(), TreeBuilder(), expat.ParserCreate("utf-8", " ")
    skipped = text.count("\n", 0, len(text) - len(content))
    namespaces: list[str] = []

    def start(qualified: str, attributes: dict[str, str]) -> None:
        namespace, _, tag = qualified.rpartition(" ")
        namespaces.append(namespace)
        limits.at_most(len(namespaces), limits.NESTING, "nested elements")
        attributes[_LINE] = f"line {parser.CurrentLineNumber + skipped}"
        builder.start(tag if namespace in ("", namespaces[0]) else _OTHER + tag, attributes)

    def end(tag: str) -> None:
        namespaces.pop()
        builder.end(tag)

    def entity(*_: object) -> None:
        raise InputError("XML entities are not read, since they can name other files or expand without bound")

    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = entity
    try:
        parser.Parse(content, True)
    except (expat.ExpatError, InputError) as error:
        cause = f"not valid XML: {expat.ErrorString(error.code)}" if isinstance(error, expat.ExpatError) else error
        raise InputError(f"line {parser.CurrentLineNumber + skipped}: {cause}") from None
    root, parser.StartElementHandler = builder.close(), None  # the handler and the parser refer to each other
    if root.tag != root_tag:
        raise InputError(f"{root.get(_LINE)}: expected <{root_tag}>, not <{root.tag}>")
    for part in [*list(root.iter("graph"))[1:], *(part for path in refused for part in root.findall(f".//{path}"))]:
        raise InputError(f"{part.get(_LINE)}: this <{part.tag}> is not read: the file must hold one plain graph")
    return root


def _get(element: Element, name: str, default: str | None = None) -> str:
    """An attribute. Without a default it must be there."""
    if (found := element.get(name, default)) is None:
        raise InputError(f"{element.get(_LINE)}: <{element.tag}> has no {name}")
    return found.strip()


def _text(element: Element) -> str:
    """Its own, without its children's."""
    return "".join([element.text or "", *[child.tail or "" for child in element]])


def _defaults(keys: Iterable[Element], titles: Mapping[str, str]) -> dict[str, Any]:
    return {titles[_get(key, "id")]: _text(default) for key in keys for default in key.findall("default")}


def _titled(values: Iterable[tuple[Element, str, str]], titles: Mapping[str, str]) -> dict[str, Any]:
    """A node's values by title. Each comes with its element and its key."""
    found = {}
    for element, key, value in values:
        if key not in titles:
            raise InputError(f"{element.get(_LINE)}: the key {quote(key)} is not declared{suggest(key, titles)}")
        if titles[key] in found:
            raise InputError(f"{element.get(_LINE)}: the node has {quote(titles[key])} twice")
        found[titles[key]] = value
    return found


def _add(element: Element, add: Callable[..., None], *parts: Any) -> None:
    try:
        add(*parts)
    except InputError as error:
        raise InputError(f"{element.get(_LINE)}: {error}") from None


def _add_edge(graph: NodeGraph, edge: Element, directed: bool) -> None:
    _add(edge, graph.add_edge, _get(edge, "source"), _get(edge, "target"))
    if directed and not graph.directed:
        graph.directed = edge.attrib[_LINE]
