"""A sweep's table, in Markdown and LaTeX, and its figures."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean
from typing import TYPE_CHECKING, NamedTuple

from mmsasp.core.errors import InputError, note, require_extra
from mmsasp.formats.files import Source, write_whole
from mmsasp.lab.experiments import atlas
from mmsasp.lab.experiments.agreement import WARNING, marked, note_disagreements
from mmsasp.lab.experiments.folder import Folder
from mmsasp.lab.experiments.records import ANSWERED, MEASURES, Record, by_configuration, is_worst_case

if TYPE_CHECKING:
    from matplotlib.figure import Figure

COLUMNS = (
    *("configuration", "runs", "solved", "time-outs", "memory-outs", "crashes", "refused", "PAR-2 (s)"),
    *(f"mean {measure.heading}" for measure in MEASURES),
)
_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "-": "-{}"} | {
    c: "\\" + c for c in "&%$#_{}"
}


class Report(NamedTuple):
    """The rows of the summary as they are printed, the figures by their files' names, and all that was written."""

    table: list[dict[str, str]]
    figures: dict[str, Figure]
    files: list[Path]
    agrees: bool
    """False if some runs contradict each other."""


def report(folder: Source) -> Report:
    """Write the tables and figures of an experiment into its folder. No code of the user's is run.

    What it returns has the summary's rows as dicts in `table`, matplotlib's figures by name in `figures`, the paths
    in `files`, and `agrees`, which is False if some runs contradict each other.
    """
    source = Folder(folder)
    plan = source.plan()
    finished = marked({key: record for key in plan if (record := source.record(key))})
    records = [record | {"key": key, "varies": plan[key]} for key, record in finished.items()]
    if not records:
        raise InputError(f"{source.path}: no run has finished yet")
    cautions = []  # tables and figures travel alone, so each carries them itself
    if any("disagreement" in record for record in records):
        cautions.append(WARNING)
        source.write_results(finished)  # an earlier release's has no marks
    if len(records) < len(plan):
        note(f"only {len(records)} of the {len(plan)} runs have finished")
        cautions.append(f"Only {len(records)} of the {len(plan)} runs have finished.")
    require_extra("matplotlib", "plot", "a report")
    columns: Sequence[str]
    if is_worst_case(records[0]):
        entries = atlas.entries(records, Counter(groups[0] for groups in plan.values()))
        (columns, rows), figures = atlas.summary(entries), dict[str, "Figure"]()
        more, files = atlas.write_files(source.path, entries)
    else:
        from mmsasp.lab.experiments.figures import write_figures

        columns, rows = COLUMNS, summarise(records)
        more, (figures, files) = {}, write_figures(source, records, cautions)
    tables = []
    for name, table in ({"summary": (columns, rows)} | more).items():
        tables += [source.path / f"{name}.md", source.path / f"{name}.tex"]
        write_whole(tables[-2], _markdown(*table, cautions))
        write_whole(tables[-1], _latex(*table, cautions))
    note_disagreements(records)
    return Report([dict(zip(columns, row)) for row in rows], figures, tables + files, WARNING not in cautions)


def summarise(records: list[Record]) -> list[list[str]]:
    """A row per configuration. PAR-2 is the mean time, with each unsolved run at twice its limit."""
    rows = []
    for name, runs in by_configuration(records).items():
        statuses, solved = Counter(run["status"] for run in runs), [run for run in runs if run["status"] in ANSWERED]
        par2 = fmean(run["seconds"] if run["status"] in ANSWERED else 2 * run["time_limit"] for run in runs)
        counts = len(runs), len(solved), *(statuses[status] for status in ("timeout", "memout", "crash", "refused"))
        means = [_mean(solved, measure.column) for measure in MEASURES]
        rows.append([name, *map(str, counts), f"{par2:.2f}", *means])
    return rows


def _mean(runs: list[Record], column: str) -> str:
    numbers = [run[column] for run in runs if run[column] is not None]
    return f"{fmean(numbers):.1f}" if numbers else "n/a"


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
