"""networkx's node-link and adjacency JSON."""

from __future__ import annotations

from typing import Any

from mmsasp.formats.json_text import Number, check_keys, expect, good_name
from mmsasp.formats.node_graph import NodeGraph
from mmsasp.model.errors import InputError, located
from mmsasp.model.numbering import Good


def read(data: dict[str, Any]) -> NodeGraph:
    graph = NodeGraph(directed='"directed": true' if expect(data.get("directed", False), bool, "directed") else "")
    nodes = expect(data["nodes"], list, "nodes")
    for index, node in enumerate(nodes):
        with located(f"nodes, entry {index + 1}"):
            graph.add_node(_node(expect(node, dict, "node").get("id", index)), node)
    parts = [part for part in ("links", "edges", "adjacency") if part in data]
    if len(parts) != 1:
        raise InputError('a graph needs exactly one of the keys "links", "edges" and "adjacency"')
    entries = expect(data[parts[0]], list, parts[0])
    if parts == ["adjacency"] and len(entries) != len(nodes):
        raise InputError(f"adjacency: {len(entries)} lists for {len(nodes)} nodes")
    order = list(graph.nodes)
    for index, entry in enumerate(entries):
        with located(f"{parts[0]}, entry {index + 1}"):
            if parts == ["adjacency"]:
                for other in expect(entry, list, "neighbours"):
                    check_keys(expect(other, dict, "neighbour"), ("id",), other)
                    graph.add_edge(order[index], _node(other["id"]))
            else:
                check_keys(expect(entry, dict, "edge"), ("source", "target"), entry)
                graph.add_edge(_node(entry["source"]), _node(entry["target"]))
    return graph


def _node(item: Any) -> Good:
    """A tuple, such as a cell of a networkx grid, arrives as a list and is named by its text."""
    if isinstance(item, list):
        return f"({', '.join(str(_node(part)) for part in item)})"
    return str(item) if type(item) is Number else good_name(item, "id")
