"""networkx's node-link and adjacency JSON, and d3's, whose links hold the positions of their ends."""

from __future__ import annotations

from typing import Any

from mmsasp.core.errors import InputError, located, quote
from mmsasp.core.numbering import Good
from mmsasp.formats.graphs.node_graph import NodeGraph
from mmsasp.formats.json_text import Number, check_keys, expect, good_name
from mmsasp.formats.readings import Options, only_reading


def read(data: dict[str, Any], named: str | None, options: Options, flag: str) -> NodeGraph:
    """`named` is the format that the user gave with the option `flag`, if any."""
    check_keys(data, ("nodes",), data)
    nodes = expect(data["nodes"], list, "nodes")
    for index, node in enumerate(nodes, 1):
        expect(node, dict, f"nodes, entry {index}")
    if named == "d3":
        return _graph(data, None, options)
    if not nodes or any("id" in node for node in nodes):
        return _graph(data, "id", options)
    if named == "node-link" and options.label:
        return _graph(data, options.label, options)
    fits, fault = {}, InputError('nodes, entry 1: the key "id" is missing')
    for key in [None] * (named != "node-link") + [key for key in nodes[0] if key not in options.values]:
        held = f"the nodes' {quote(key)} ({flag} node-link --label {key})" if key else f"positions ({flag} d3)"
        try:
            fits[f"links that hold {held}"] = _graph(data, key, options)
        except InputError as error:
            fault = fault if key else error
    if not fits:
        raise fault
    return only_reading(fits, NodeGraph.shape)


def _graph(data: dict[str, Any], key: str | None, options: Options) -> NodeGraph:
    """The links name each node by its `key`, or by its position if that is None."""
    graph = NodeGraph("node-link JSON" if key else "node-link JSON with positions for ends")
    graph.directed = '"directed": true' if expect(data.get("directed", False), bool, "directed") else ""
    for index, node in enumerate(data["nodes"]):
        with located(f"nodes, entry {index + 1}"):
            check_keys(node, [key] if key else [], node)
            graph.add_node(_node(node[key]) if key else index, node)
    parts = [part for part in ("links", "edges", "adjacency") if part in data]
    if len(parts) != 1:
        raise InputError('a graph needs exactly one of the keys "links", "edges" and "adjacency"')
    entries, order = expect(data[parts[0]], list, parts[0]), list(graph.nodes)
    if parts == ["adjacency"] and len(entries) != len(order):
        raise InputError(f"adjacency: {len(entries)} lists for {len(order)} nodes")
    source, target = options.ends or ("source", "target")
    for index, entry in enumerate(entries):
        with located(f"{parts[0]}, entry {index + 1}"):
            if parts == ["adjacency"]:
                for other in expect(entry, list, "neighbours"):
                    check_keys(expect(other, dict, "neighbour"), (key or "id",), other)
                    graph.add_edge(order[index], _node(other[key or "id"]))
            else:
                check_keys(expect(entry, dict, "edge"), (source, target), entry)
                graph.add_edge(_node(entry[source]), _node(entry[target]))
    return graph


def _node(item: Any) -> Good:
    """A tuple, such as a cell of a networkx grid, arrives as a list and is named by its text."""
    if isinstance(item, list):
        return f"({', '.join(str(_node(part)) for part in item)})"
    return str(item) if type(item) is Number else good_name(item, "id")
