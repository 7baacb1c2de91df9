"""Where each good is drawn: at its own coordinates, on a grid if the graph is one, or else by a layout algorithm."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, cos, pi, sin, sqrt

import networkx as nx

from mmsasp.core.scenario import Scenario, numbered

Point = tuple[float, float]


def place(scenario: Scenario, order: Sequence[int]) -> list[Point]:
    """A point per good. A complete graph has no shape, so its goods go in `order`, bundle by bundle."""
    if len(scenario.positions) == len(scenario.goods) and len(set(scenario.positions.values())) > 1:
        return [scenario.positions[good] for good in scenario.goods]
    points: dict[int, Point] = {}
    numbering = numbered(scenario)
    if numbering.graph.complete:
        points = _rows(order)
    else:
        graph = nx.Graph(numbering.graph.edges())
        graph.add_nodes_from(range(len(scenario.goods)))
        left = top = bottom = 0.0
        for component in sorted(numbering.graph.components, key=len, reverse=True):
            part = _component(graph.subgraph(component).copy())
            xs, ys = zip(*part.values())
            if left > 1.5 * sqrt(len(graph)):
                left, top = 0, bottom
            points |= {good: (x - min(xs) + left, y - max(ys) + top) for good, (x, y) in part.items()}
            left, bottom = left + max(xs) - min(xs) + 1.2, min(bottom, top + min(ys) - max(ys) - 1.2)
    return [points[good] for good in range(len(scenario.goods))]


def _rows(order: Sequence[int]) -> dict[int, Point]:
    """In lines that run to and fro, so that neighbours in the order stay neighbours."""
    width = len(order) if len(order) <= 8 else ceil(sqrt(1.5 * len(order)))
    cells = (divmod(index, width) for index in range(len(order)))
    return {good: (width - 1 - x if y % 2 else x, -y) for good, (y, x) in zip(order, cells)}


def _component(graph: nx.Graph) -> dict[int, Point]:
    """A connected graph, with edges about one unit long."""
    size = len(graph)
    if max(degree for _, degree in graph.degree) <= 2:
        line = list(nx.dfs_preorder_nodes(graph, min(graph, key=lambda good: (graph.degree[good], good))))
        if graph.size() < size:
            return _rows(line)
        radius = 0.5 / sin(pi / size)
        return {good: (radius * sin(2 * pi * i / size), radius * cos(2 * pi * i / size)) for i, good in enumerate(line)}
    if cells := _grid(graph):
        return cells
    found = nx.kamada_kawai_layout(graph) if size <= 600 else nx.spring_layout(graph, seed=0, iterations=30)
    unit = sum(float(abs(complex(*found[u] - found[v]))) for u, v in graph.edges) / graph.size() or 1
    return {good: (float(x) / unit, float(y) / unit) for good, (x, y) in found.items()}


def _grid(graph: nx.Graph) -> dict[int, Point] | None:
    """The distances from two corners along one side of a grid give each good's row and column."""
    corners = sorted(good for good, degree in graph.degree if degree == 2)
    if len(corners) != 4:
        return None
    first = nx.single_source_shortest_path_length(graph, corners[0])
    rows, columns = sorted(first[corner] + 1 for corner in corners[1:])[:2]
    second = nx.single_source_shortest_path_length(graph, next(c for c in corners if first[c] == columns - 1))
    cells = {g: ((first[g] - second[g] + columns - 1) / 2, (columns - 1 - first[g] - second[g]) / 2) for g in graph}
    unit_edges = all(abs(cells[u][0] - cells[v][0]) + abs(cells[u][1] - cells[v][1]) == 1 for u, v in graph.edges)
    return cells if unit_edges and len(set(cells.values())) == len(graph) == rows * columns else None
