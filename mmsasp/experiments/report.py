"""A sweep's table, in Markdown and LaTeX, and its figures."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from mmsasp.experiments import atlas
from mmsasp.experiments.agreement import WARNING, marked
from mmsasp.experiments.folder import Folder, by_configuration
from mmsasp.experiments.job import ANSWERED, Record, is_worst_case
from mmsasp.formats.files import write_whole
from mmsasp.model.errors import InputError, note, require_extra

COLUMNS = (
    "configuration",
    "runs",
    "solved",
    "time-outs",
    "memory-outs",
    "crashes",
    "refused",
    "PAR-2 (s)",
    "mean calls",
)
_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "-": "-{}"} | {
    c: "\\" + c for c in "&%$#_{}"
}


class Report(NamedTuple):
    """The `records` that it rests on, its table, and the `files` that were written."""

    records: list[Record]
    columns: Sequence[str]
    rows: list[list[str]]
    files: list[Path]


def report(folder: Folder) -> Report:
    """Write the report into the folder. Tables and figures travel alone, so each carries any caution itself."""
    plan = folder.plan()
    finished = marked({key: record for key in plan if (record := folder.record(key))})
    records = [record | {"key": key, "varies": plan[key]} for key, record in finished.items()]
    if not records:
        raise InputError(f"{folder.path}: no run has finished yet")
    cautions = []
    if any("disagreement" in record for record in records):
        cautions.append(WARNING)
        folder.write_results(finished)  # an earlier release's has no marks
    if len(records) < len(plan):
        note(f"only {len(records)} of the {len(plan)} runs have finished")
        cautions.append(f"Only {len(records)} of the {len(plan)} runs have finished.")
    require_extra("matplotlib", "plot", "a report")
    columns: Sequence[str]
    if is_worst_case(records[0]):
        entries = atlas.entries(records, Counter(groups[0] for groups in plan.values()))
        columns, rows, files = (
            atlas.COLUMNS,
            [entry.row() for entry in entries],
            atlas.write_worst(folder.path, entries),
        )
    else:
        from mmsasp.experiments.figures import write_figures

        columns, rows, files = COLUMNS, summarise(records), write_figures(folder, records, cautions)
    tables = [folder.path / "summary.md", folder.path / "summary.tex"]
    write_whole(tables[0], _markdown(columns, rows, cautions))
    write_whole(tables[1], _latex(columns, rows, cautions))
    return Report(records, columns, rows, tables + files)


def summarise(records: list[Record]) -> list[list[str]]:
    """A row per configuration. PAR-2 is the mean time, with each unsolved run at twice its limit."""
    rows = []
    for name, runs in by_configuration(records).items():
        statuses, solved = Counter(run["status"] for run in runs), [run for run in runs if run["status"] in ANSWERED]
        par2 = fmean(run["seconds"] if run["status"] in ANSWERED else 2 * run["time_limit"] for run in runs)
        calls = f"{fmean(run['result']['oracle_calls']['total'] for run in solved):.1f}" if solved else "n/a"
        counts = len(runs), len(solved), *(statuses[status] for status in ("timeout", "memout", "crash", "refused"))
        rows.append([name, *map(str, counts), f"{par2:.2f}", calls])
    return rows


def _markdown(columns: Sequence[str], rows: list[list[str]], cautions: list[str]) -> str:
    escaped = [[re.sub(r"[\\|*_`<>\[\]$]", r"\\\g<0>", cell) for cell in row] for row in rows]
    lines = [columns, ["---", *["---:"] * (len(columns) - 1)], *escaped]
    table = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    return table + "".join(f"\n**{caution}**\n" for caution in cautions)


def _latex(columns: Sequence[str], rows: list[list[str]], cautions: list[str]) -> str:
    body = [" & ".join(cell.translate(str.maketrans(_LATEX)) for cell in row) + r" \\" for row in rows]
    body += [rf"\multicolumn{{{len(columns)}}}{{l}}{{\textbf{{{caution}}}}} \\" for caution in cautions]
    top = [r"% Needs \usepackage{booktabs}.", rf"\begin{{tabular}}{{l{'r' * (len(columns) - 1)}}}", r"\toprule"]
    return "\n".join([*top, " & ".join(columns) + r" \\", r"\midrule", *body, r"\bottomrule", r"\end{tabular}", ""])
