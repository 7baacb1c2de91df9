"""What is read off the record of a run: the name of its configuration, and what it cost its oracle."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from mmsasp.core.choices import SOLVERS
from mmsasp.core.errors import counted
from mmsasp.core.parts import ORACLES, STRATEGIES
from mmsasp.core.worst_case import Question

Record = dict[str, Any]
ANSWERED = ("found", "none", "shares")
QUESTION_KEYS: tuple[str, ...] = ("require", "maximize", "parts", "rules")
WORST_CASE_KEYS = ("require", "parts", "values", "price", "worse_than")
SETTINGS = ("connectivity", "sums", "symmetry", "leftovers", "sat_solver", "clingo_options", "encoding")
CALL_SETTINGS = ("formulation", "fresh_calls", "solver_command")


class Measure(NamedTuple):
    """A cost: its `column` in results.csv, its figure's `name` and axis `label`, and its `heading` in the summary."""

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


def is_worst_case(record: Record) -> bool:
    return "family" in record


def question_of(settings: Mapping[str, Any]) -> Question:
    """What a run of an atlas asks."""
    return Question.of(**{name: item for name, item in settings.items() if name != "save_calls"})


def configuration(record: Record, short: Mapping[str, str] | None = None) -> str:
    """A name for a run's settings, the seed aside. `short` has shorter names for strategies and oracles."""
    settings = record["settings"]
    names = {name: f"{name} {settings.get(name)}" for name in ("symmetry", "leftovers")} | {
        "fresh_calls": "fresh calls"
    }
    words = [names.get(name, settings[name]) for name in (*SETTINGS, *CALL_SETTINGS) if name in settings]
    parts = [(short or {}).get(settings[kind], settings[kind]) for kind in ("strategy", "oracle")]
    return ", ".join(parts) + (f" ({', '.join(words)})" if words else "")


def by_configuration(records: list[Record]) -> dict[str, list[Record]]:
    """The names label the rows of tables and the lines of figures, so they say which runs are disputed."""
    found: dict[str, list[Record]] = {}
    short = _short_names(records)
    for record in records:
        found.setdefault(configuration(record, short), []).append(record)
    return {name + _mark(runs): runs for name, runs in found.items()}


def _short_names(records: list[Record]) -> dict[str, str]:
    """NAME for FILE.py:NAME or MODULE:NAME, unless another part has that name too."""
    names = {record["settings"][kind] for record in records for kind in ("strategy", "oracle")}
    endings = {name: name.rpartition(":")[2] for name in names.union(STRATEGIES, ORACLES)}
    uses = Counter(endings.values())
    return {name: ending for name, ending in endings.items() if uses[ending] == 1}


def _mark(runs: list[Record]) -> str:
    disputed = sum("disagreement" in run for run in runs)
    return f" - DISAGREES in {counted(disputed, 'run')}" if disputed else ""
