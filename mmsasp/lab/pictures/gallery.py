"""Small scenarios side by side, with every type's values written on the goods."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from mmsasp.core.display import printable
from mmsasp.core.scenario import Scenario, numbered
from mmsasp.formats.files import Source
from mmsasp.lab.pictures.placement import place
from mmsasp.lab.pictures.saving import house_style, keep_literal, save_figure

_COLUMNS, _INCHES = 3, 3.2


def draw_gallery(titled: Sequence[tuple[str, Scenario]], targets: Sequence[Source]) -> None:
    columns, rows = min(_COLUMNS, len(titled)), ceil(len(titled) / _COLUMNS)
    with house_style():
        figure = Figure(figsize=(_INCHES * columns, _INCHES * rows))
        for index, (title, scenario) in enumerate(titled, 1):
            _panel(figure.add_subplot(rows, columns, index), printable(title), scenario)
        keep_literal(figure)
        for target in targets:
            save_figure(figure, target)


def _panel(axes: Axes, title: str, scenario: Scenario) -> None:
    graph = numbered(scenario).graph
    points = place(scenario, range(graph.size))
    edges = [] if graph.complete else [(points[u], points[v]) for u, v in graph.edges()]
    axes.add_collection(LineCollection(edges, colors="0.6", linewidths=1, zorder=1))
    axes.update_datalim(points)
    box = {"boxstyle": "round", "facecolor": "white", "edgecolor": "0.6"}
    for good, (x, y) in zip(scenario.goods, points):
        values = " ".join(str(abs(scenario.value(key, [good]))) for key in scenario.counts)
        axes.text(x, y, values, ha="center", va="center", fontsize=7, bbox=box)
    axes.margins(0.15)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
    axes.set_title(title, fontsize="medium")
