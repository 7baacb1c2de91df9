"""An experiment's folder. A run is finished exactly when its record exists, and records are written atomically.

experiment.json   the runs of the current spec, in order     runs/KEY.json     a record per finished run
spec.toml         a copy of the spec                         traces/KEY.jsonl  its oracle calls
versions.json     of the solvers, where the sweep started    results.csv       made from the records
"""

from __future__ import annotations

import csv
import io
import json
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from mmsasp.core import exact
from mmsasp.core.errors import InputError
from mmsasp.core.host import require_posix
from mmsasp.core.result import PHASES
from mmsasp.formats import json_text
from mmsasp.formats.files import Source, make_folder, reading, write_whole
from mmsasp.lab.experiments.job import Finished, Job, is_outcome
from mmsasp.lab.experiments.records import (
    CALL_SETTINGS,
    MEASURES,
    QUESTION_KEYS,
    SETTINGS,
    Record,
    is_worst_case,
    measured,
)

_MEASURES = ("seconds", "wall_seconds", "peak_memory_mb", "goods", "edges", "agents", "types", "bits")
_RECORD_KEYS = ("scenario", "settings", "time_limit", "status", "reason", "result", *_MEASURES)
_COLUMNS = (
    *("scenario", "oracle", "strategy", "status", "oracle_calls", *(f"calls_{phase}" for phase in PHASES[:4])),
    *("oracle_bound", *_MEASURES, *SETTINGS, "seed", "mms", "best_ratio", "reason", "run", *CALL_SETTINGS),
    *(*QUESTION_KEYS, *(f"calls_{phase}" for phase in PHASES[4:])),
    *(measure.column for measure in MEASURES[1:]),
)
_ATLAS_COLUMNS = (
    *("family", "graph", "goods", "edges", "agents", "types", "chores", "status", "ratio"),
    *("seconds", "wall_seconds", "peak_memory_mb", "reason", "run"),
    *("require", "parts", "values", "worse_than", "always", "worse", "price"),
)


class Folder:
    def __init__(self, path: Source) -> None:
        self.path = Path(path)

    @contextmanager
    def opened(self, spec: str, jobs: Sequence[Job]) -> Iterator[None]:
        """Hold the folder for one sweep, and record what it is to run."""
        require_posix()
        import fcntl

        manifest, spec_copy = self.path / "experiment.json", self.path / "spec.toml"
        if not manifest.exists():
            for name in ("results.csv", "versions.json", "spec.toml"):
                if (self.path / name).exists() and (name != "spec.toml" or not _holds(spec_copy, spec)):
                    raise InputError(f"{self.path}: this is no experiment folder, and its {name} would be overwritten")
        for part in ("runs", "traces"):
            make_folder(self.path / part)
        with open(self.path / ".lock", "w") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"{self.path}: another sweep is writing to this folder") from None
            except OSError:  # some network file systems have no locks
                pass
            plan = {"format": max(job.format for job in jobs), "runs": {job.key: job.varies for job in jobs}}
            write_whole(manifest, json_text.dump(plan))
            write_whole(self.path / "versions.json", json_text.dump(jobs[0].versions))
            if not _holds(spec_copy, spec):
                write_whole(spec_copy, spec)
            yield

    def continuing(self, jobs: list[Job]) -> list[Job]:
        """The jobs under the keys that they have here. In an atlas of format 2, those depend on the version of z3."""
        with suppress(OSError, ValueError, KeyError, TypeError):
            z3 = {"z3-solver": json.loads((self.path / "versions.json").read_bytes())["z3-solver"]}
            return [replace(job, versions=job.versions | z3) for job in jobs]
        return jobs

    def plan(self) -> dict[str, list[str]]:
        """The key of each run in order, with the axes along which its table varies, or with its row of an atlas."""
        if not (self.path / "experiment.json").exists():
            raise InputError(f"{self.path}: this is no experiment folder, since it has no experiment.json")
        with reading(self.path / "experiment.json") as text:
            data = json_text.expect(json_text.parse(text), dict, "the top level")
            json_text.check_format(data, 3)
            runs = json_text.expect(data.get("runs"), dict, "runs")
            return {key: json_text.expect(axes, list, "runs") for key, axes in runs.items()}

    def record(self, key: str) -> Record | None:
        """None if the run is not finished, or its record is damaged, or holds a fault of the machine."""
        try:
            record: Record = json.loads((self.path / "runs" / f"{key}.json").read_bytes())
        except (OSError, ValueError):
            return None
        is_whole = isinstance(record, dict) and all(name in record for name in _RECORD_KEYS)
        if not is_whole or not is_outcome(str(record["reason"])):
            return None
        return record if "conflicts" in record else record | measured(record, self.trace(key))  # an earlier release's

    def trace(self, key: str) -> list[dict[str, Any]]:
        try:
            return list(map(json.loads, (self.path / "traces" / f"{key}.jsonl").read_bytes().splitlines()))
        except (OSError, ValueError):
            return []

    def finish(self, key: str, outcome: Finished) -> None:
        for name, packed in outcome.calls.items():
            make_folder(self.path / "calls" / key)
            write_whole(self.path / "calls" / key / name, zlib.decompress(packed))
        if not is_worst_case(outcome.record):
            write_whole(self.path / "traces" / f"{key}.jsonl", outcome.trace)
        write_whole(self.path / "runs" / f"{key}.json", json_text.dump(outcome.record))

    def write_results(self, records: dict[str, Record]) -> list[dict[str, Any]]:
        is_atlas = any(map(is_worst_case, records.values()))
        columns, row_of = (_ATLAS_COLUMNS, _worst_case_row) if is_atlas else (_COLUMNS, _solving_row)
        marks = ["disagreement"] if any("disagreement" in record for record in records.values()) else []
        entries = (row_of(record) | {"run": key} for key, record in records.items())
        return write_table(self.path / "results.csv", [*columns, *marks], entries)


def write_table(path: Path, names: Sequence[str], entries: Iterable[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """Returns the rows, with None for an empty cell."""
    rows = [{name: None if cells.get(name) == "" else cells.get(name) for name in names} for cells in entries]
    writer = csv.writer(buffer := io.StringIO(), lineterminator="\n")
    writer.writerow(names)
    writer.writerows(map(_as_text, row.values()) for row in rows)
    write_whole(path, buffer.getvalue())
    return rows


def _solving_row(record: Record) -> dict[str, Any]:
    result = record["result"] or {}
    calls = result.get("oracle_calls", {})
    row: dict[str, Any] = record | {"seed": 0} | record["settings"]
    row |= {f"calls_{phase}": calls.get(phase, 0) for phase in PHASES if calls}
    row |= {name: result.get(name) for name in ("oracle_bound", "best_ratio")}
    return row | {"mms": json.dumps(result["mms"]) if result else ""}


def _worst_case_row(record: Record) -> dict[str, Any]:
    answers = {key: (record["result"] or {}).get(key) for key in ("ratio", "price", "always", "worse")}
    named = {"graph": record["scenario"], "chores": "chores" in record["settings"]}
    return {**record, **record["settings"], **answers, **named}


def _holds(path: Path, spec: str) -> bool:
    if not path.exists():
        return False
    with reading(path) as text:
        return text == spec


def _as_text(cell: object) -> object:
    """A leading apostrophe keeps a spreadsheet from taking text for a formula."""
    if type(cell) is int or type(cell) is Fraction:
        return exact.show(cell)
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell
