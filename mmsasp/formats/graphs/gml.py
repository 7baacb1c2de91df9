"""GML. networkx's reader rounds values to floats, and refuses repeated edges and nodes without labels."""

from __future__ import annotations

import html
import re
from typing import Any, NamedTuple

from mmsasp.core import limits
from mmsasp.core.errors import InputError, quote
from mmsasp.formats.files import line_at
from mmsasp.formats.graphs.node_graph import NodeGraph

_TOKEN = re.compile(r'#[^\n]*+|("[^"]*+"?|[\[\]]|[^\s\[\]"]++)')
_KEY = re.compile(r"[^\W\d]\w*")
_ENTITY = re.compile(r"&#?\w{1,30};")


class _Entry(NamedTuple):
    position: int
    key: str
    value: str | list[_Entry]


def read(text: str) -> NodeGraph:
    graphs = [entry.value for entry in _entries(text) if entry.key == "graph"]
    if len(graphs) != 1 or isinstance(graphs[0], str):
        raise InputError("the file must hold one graph [ ... ]")
    graph = NodeGraph("GML", named_by=("label", "name"))
    for position, key, value in sorted(graphs[0], key=lambda entry: entry.key == "edge"):
        try:
            if key == "directed" and value != "0":
                graph.directed = line_at(text, position)
            elif key == "node":
                attributes = _attributes(value, "id")
                graph.add_node(attributes["id"], attributes)
            elif key == "edge":
                attributes = _attributes(value, "source", "target")
                graph.add_edge(attributes["source"], attributes["target"])
        except InputError as error:
            raise InputError(f"{line_at(text, position)}: {error}") from None
    return graph


def _attributes(entries: str | list[_Entry], *required: str) -> dict[str, Any]:
    """A key that is repeated holds a list, and the position under `graphics` becomes `pos`."""
    lists: dict[str, list[Any]] = {}
    for _, key, value in entries if isinstance(entries, list) else []:
        if isinstance(value, str):
            lists.setdefault(key, []).append(value)
        elif key == "graphics":
            lists.setdefault("pos", [inner.value for inner in value if inner.key in ("x", "y")])
    for key in required:
        if len(lists.get(key, [])) != 1:
            raise InputError(f"this entry needs exactly one {quote(key)}")
    return {key: values[0] if len(values) == 1 else values for key, values in lists.items()}


def _entries(text: str) -> list[_Entry]:
    open_lists: list[list[_Entry]] = [[]]
    key, position = "", 0
    try:
        for match in _TOKEN.finditer(text):
            token, position = match[1], match.start()
            if token is None:
                continue
            if not key and token == "]" and len(open_lists) > 1:
                open_lists.pop()
            elif not key and _KEY.fullmatch(token):
                key = token
            elif not key or token == "]":
                raise InputError(f"expected a {'value' if key else 'key'}, not {quote(token)}")
            else:
                value: str | list[_Entry] = [] if token == "[" else _plain(token)
                open_lists[-1].append(_Entry(position, key, value))
                key = ""
                if isinstance(value, list):
                    open_lists.append(value)
                    limits.at_most(len(open_lists), limits.NESTING, "nested brackets")
        if key or len(open_lists) > 1:
            raise InputError("the file ends too soon")
    except InputError as error:
        raise InputError(f"{line_at(text, position)}: not valid GML: {error}") from None
    return open_lists[0]


def _plain(token: str) -> str:
    if token.count('"') == 1:
        raise InputError("a quotation mark is left open")
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token.strip('"'))
