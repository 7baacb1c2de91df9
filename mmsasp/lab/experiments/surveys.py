"""The graphs of a spec's [[worst_case]] table: named ones, whole families, and files."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from mmsasp.core import limits
from mmsasp.core.errors import InputError, located, quote, require_choice
from mmsasp.core.scenario import Scenario
from mmsasp.formats.files import reading
from mmsasp.formats.graphs import bare
from mmsasp.formats.readings import Options

_LARGEST = {"trees": 19, "connected": 7}
"""There are 317,955 trees of 19 nodes, and networkx's atlas of graphs ends at 7."""


def graphs(entry: str, folder: Path) -> Iterator[tuple[str, str, Scenario]]:
    """The family, the name and the graph of each run that an entry stands for. Each size is a family of its own."""
    if (folder / entry).is_file() or ":" not in entry:
        yield from ((entry, name, shape) for name, shape in _from_file(folder / entry, entry))
        return
    kind, _, size = entry.partition(":")
    require_choice("family of graphs", kind, (*bare.NAMED, *_LARGEST))
    sizes: list[Any] = [size]
    if span := re.fullmatch("([0-9]{1,3})-([0-9]{1,3})", size):
        sizes = list(range(int(span[1]), int(span[2]) + 1))
        if not sizes:
            raise InputError(f"{quote(entry)}: the sizes must rise")
    for size in sizes:
        family = f"{kind}:{size}"
        if kind in _LARGEST:
            with located(quote(family)):
                members = _all_of(kind, str(size))
            yield from ((family, f"{family} {_graph6(graph)}", bare.bare_graph(graph)) for graph in members)
        else:
            yield family, family, bare.bare_graph(family)


def _all_of(kind: str, size: str) -> Iterable[Any]:
    """One graph from each class of isomorphic ones."""
    import networkx as nx

    if size not in map(str, range(1, _LARGEST[kind] + 1)):
        raise InputError(f"give a size from 1 to {_LARGEST[kind]}; for more, list a graph6 file from nauty")
    if kind == "trees" and int(size) > 3:
        trees: Iterable[Any] = nx.nonisomorphic_trees(int(size))
        return trees
    fits = nx.is_tree if kind == "trees" else nx.is_connected
    return [graph for graph in nx.graph_atlas_g() if len(graph) == int(size) and fits(graph)]


def _graph6(graph: Any) -> str:
    import networkx as nx

    return str(nx.to_graph6_bytes(graph, header=False).decode().strip())


def _from_file(path: Path, entry: str) -> Iterator[tuple[str, Scenario]]:
    """A graph6 file has a graph in each line. Any other holds one."""
    with reading(path) as text:
        if bare.format_of(text, path) != "graph6":
            yield entry, bare.read(text, Options(), path)
            return
        limits.at_most(text.count("\n"), limits.RUNS, "graphs")
        for line, code in enumerate(text.split("\n"), 1):
            if code.strip():
                with located(f"line {line}"):
                    shape = bare.read(code, Options(graph_format="graph6"), path)
                yield f"{entry} {code.strip().rpartition('<<')[2]}", shape
