"""The figures of a report. Each configuration keeps one colour and one marker in all of them."""

from __future__ import annotations

import textwrap
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from mmsasp.experiments.folder import Folder, by_configuration
from mmsasp.experiments.job import ANSWERED, Record
from mmsasp.pictures.saving import COLOURS, MARKERS, house_style, keep_literal, save_figure

_AXES = {"bits": "bits of the largest value", "goods": "goods", "types": "types"}
_Groups = dict[str, list[Record]]
_Panel = Callable[[Axes], None]


def write_figures(folder: Folder, records: list[Record], cautions: Sequence[str]) -> list[Path]:
    groups = by_configuration(records)
    calls = {axis: partial(_calls, groups, axis) for axis in _AXES}
    figures: dict[str, Sequence[_Panel]] = {f"calls-{axis}": [panel] for axis, panel in calls.items()}
    figures |= {
        "calls": list(calls.values()),
        "cactus": [partial(_cactus, groups)],
        "closing": [partial(_closing, groups, folder)],
    }
    written = []
    with house_style():
        for name, panels in figures.items():
            figure = _figure(panels)
            if cautions:
                figure.suptitle(
                    "\n".join(textwrap.fill(caution, 60) for caution in cautions), color="#B00020", fontsize="small"
                )
            for suffix in ("svg", "pdf"):
                written.append(path := folder.path / f"{name}.{suffix}")
                save_figure(figure, path)
    return written


def _figure(panels: Sequence[_Panel]) -> Figure:
    figure = Figure(figsize=(1.2 + 2.9 * len(panels), 2.9), layout="constrained")
    legend: dict[str, Any] = {}
    for panel, axes in zip(panels, figure.subplots(1, len(panels), squeeze=False)[0]):
        axes.xaxis.set_major_locator(MaxNLocator(nbins=6, integer=True, min_n_ticks=1, steps=[1, 2, 4, 5, 8, 10]))
        axes.grid(axis="y", color="0.9", linewidth=0.6)
        panel(axes)
        handles, labels = axes.get_legend_handles_labels()
        legend.update(zip(labels, handles))
    if legend:
        figure.legend(legend.values(), legend, loc="center left", bbox_to_anchor=(1, 0.55), frameon=False)
    keep_literal(figure)
    return figure


def _styled(groups: _Groups) -> Iterator[tuple[str, list[Record], dict[str, Any]]]:
    """Each configuration's solved runs. Markers are hollow, so that lines which coincide all stay visible."""
    for index, (name, runs) in enumerate(groups.items()):
        style = {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)], "fillstyle": "none"}
        yield name, [run for run in runs if run["status"] in ANSWERED], style | {"markersize": 5, "linewidth": 1.2}


def _calls(groups: _Groups, axis: str, axes: Axes) -> None:
    """Median calls. Where some [[generate]] tables vary this axis, only their runs are shown."""
    varied = any(axis in run["varies"] for runs in groups.values() for run in runs)
    bounded: dict[str, list[Record]] = {}
    for name, solved, style in _styled(groups):
        if runs := [run for run in solved if not varied or axis in run["varies"]]:
            calls = _medians(runs, axis, lambda r: r["oracle_calls"]["total"] - r["oracle_calls"].get("best_ratio", 0))
            axes.plot(*calls, label=name, clip_on=False, **style)
            bounded.setdefault("optp" if runs[0]["settings"]["strategy"] == "optp" else "paper and fast", []).extend(
                runs
            )
    for name, runs in bounded.items():
        bounds = _medians(runs, axis, lambda result: result["oracle_bound"])
        dashes, marker = ":" if name == "optp" else "--", "_" if len(bounds[0]) == 1 else ""
        axes.plot(
            *bounds,
            color="0.15",
            linestyle=dashes,
            marker=marker,
            markersize=16,
            linewidth=1,
            label=f"bound for {name}",
        )
    axes.set(xlabel=_AXES[axis], ylabel="oracle calls (median)", ylim=(0, None))


def _medians(runs: list[Record], axis: str, measure: Callable[[Record], int]) -> tuple[list[int], list[float]]:
    places = sorted({run[axis] for run in runs})
    return places, [median(measure(run["result"]) for run in runs if run[axis] == place) for place in places]


def _cactus(groups: _Groups, axes: Axes) -> None:
    for name, solved, style in _styled(groups):
        times = sorted(max(run["seconds"], 1e-3) for run in solved)
        axes.plot(range(1, len(times) + 1), times, label=name, markevery=1 + len(times) // 12, **style)
    limit = max(run["time_limit"] for runs in groups.values() for run in runs)
    axes.axhline(limit, color="0.15", linestyle="--", linewidth=1, label="time limit")
    axes.set(xlabel="runs solved", ylabel="seconds", yscale="log", xlim=(0, None))


def _closing(groups: _Groups, folder: Folder, axes: Axes) -> None:
    """The calls for the first share of the scenario whose solved runs took longest."""
    effort: dict[str, float] = {}
    for _, solved, _ in _styled(groups):
        for run in solved:
            if run["result"]["oracle_calls"]["shares"]:
                effort[run["scenario"]] = effort.get(run["scenario"], 0) + run["seconds"]
    axes.set(xlabel="call, as the search closes on a share", ylabel="seconds")
    if not effort:
        axes.text(0.5, 0.5, "no solved run asked about a share", ha="center", transform=axes.transAxes)
        return
    scenario = max(effort, key=effort.__getitem__)
    for name, solved, style in _styled(groups):
        for run in [run for run in solved if run["scenario"] == scenario][:1]:
            calls = [call for call in folder.trace(run["key"]) if call["phase"] == "shares"]
            times = {n: max(c["seconds"], 1e-5) for n, c in enumerate(calls, 1) if c["type"] == calls[0]["type"]}
            style.update(linestyle="", markersize=4)
            axes.plot(list(times), list(times.values()), label=name, **style)
            refuted = [n for n in times if calls[n - 1]["answer"] == "no"]
            style.update(fillstyle="full")
            axes.plot(refuted, [times[n] for n in refuted], **style)
    axes.plot([], [], "o", color="0.15", markersize=5, label='filled: the answer was "no"')
    axes.set_yscale("log")
    axes.set_title(scenario, fontsize="medium")
