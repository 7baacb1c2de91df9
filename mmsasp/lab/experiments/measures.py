"""What a run cost its oracle. Each measure is a column of results.csv and of the summary, and has a figure."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from mmsasp.core.choices import SOLVERS


class Measure(NamedTuple):
    """Its `column` in results.csv, the `name` of its figure, its `heading` in the summary and its axis's `label`."""

    column: str
    name: str
    heading: str
    label: str


CALLS = Measure("oracle_calls", "calls", "calls", "oracle calls")
MEASURES = (
    CALLS,
    Measure("oracle_depth", "depth", "depth", "rounds of calls"),
    Measure("ground_size", "size", "size", "ground rules or clauses"),
    Measure("conflicts", "conflicts", "conflicts", "conflicts"),
)


def measured(record: Mapping[str, Any], trace: Sequence[Mapping[str, Any]]) -> dict[str, int | None]:
    """The measures of a run by their columns. One that the run does not report is None, and never 0."""
    result, settings = record["result"] or {}, record["settings"]
    found = dict.fromkeys(measure.column for measure in MEASURES)
    found |= {name: result[name]["total"] for name in ("oracle_calls", "oracle_depth") if name in result}
    if len(trace) != found["oracle_calls"]:
        return found
    is_outside = "solver_command" in settings
    reports_all = settings["oracle"] in SOLVERS and not is_outside
    sizes = _integers(call["size"].get(unit) for call in trace for unit in ("rules", "clauses"))
    conflicts = sum(_integers(call["conflicts"] for call in trace))
    if sizes or reports_all:
        found["ground_size"] = max(sizes, default=0)
    if conflicts or reports_all or (sizes and settings["oracle"] == "auto"):
        found["conflicts"] = conflicts
    return found


def _integers(reported: Iterable[object]) -> list[int]:
    """A user's oracle may report anything."""
    return [number for number in reported if isinstance(number, int)]
