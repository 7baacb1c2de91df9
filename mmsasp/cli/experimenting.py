"""`mmsasp experiment`, `mmsasp report` and `mmsasp benchmark`."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from mmsasp import cli
from mmsasp.cli import options as shared
from mmsasp.core.errors import counted


def add_experiment(parser: ArgumentParser) -> None:
    parser.add_argument("spec", metavar="SPEC.toml", help="the scenarios, oracles, strategies and limits to run")
    parser.add_argument("-o", "--output", metavar="DIR", required=True, help="the results' folder, new or to resume")
    parser.add_argument("--jobs", metavar="N", type=shared.positive, help="runs at a time (default: one per core)")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="a Dask cluster, as tcp://HOST:8786 (default: run here)")
    parser.set_defaults(run=_experiment)


def add_report(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="the folder of an experiment; the report goes there too")
    parser.set_defaults(run=_report)


def add_benchmark(parser: ArgumentParser) -> None:
    parser.add_argument("spec", metavar="SPEC.toml", help="the scenarios, and the solvers to time")
    parser.add_argument("-o", "--output", metavar="DIR", required=True, help="a new or empty folder for the instances")
    formats = "which of asp, cnf, opb, opb24 and wcnf to write (default %(default)s)"
    parser.add_argument("--to", metavar="FORMATS", default="asp,cnf,opb,wcnf", help=formats)
    parser.add_argument("--jobs", metavar="N", type=shared.positive, help="runs at a time (default: one per core)")
    shared.add_time_limit(parser)
    parser.set_defaults(run=_benchmark)


def _experiment(options: Namespace) -> int:
    from mmsasp.lab.experiments.sweep import experiment

    with _progress() as progress:
        rows = experiment(
            options.spec, options.output, jobs=options.jobs, scheduler=options.scheduler, progress=progress
        )
    outcomes = ", ".join(f"{count} {status}" for status, count in Counter(row["status"] for row in rows).items())
    print(f"{len(rows)} runs: {outcomes}. See {Path(options.output, 'results.csv')}")
    return cli.REJECTED if "disagreement" in rows[0] else cli.ANSWERED


def _benchmark(options: Namespace) -> int:
    from mmsasp.lab.experiments.benchmark import benchmark

    resources = {"jobs": options.jobs, "time_limit": options.time_limit}
    with _progress() as progress:
        rows = benchmark(options.spec, options.output, options.to, progress=progress, **resources)
    print(f"{counted(len(rows), 'question')}. See {Path(options.output, 'answers.csv')}")
    return cli.REJECTED if any("disagreement" in row for row in rows) else cli.ANSWERED


def _report(options: Namespace) -> int:
    from mmsasp.cli.progress import show
    from mmsasp.core.display import table
    from mmsasp.lab.experiments.report import report

    made = report(options.folder)
    show(table(list(made.table[0]), [list(row.values()) for row in made.table]), "")
    print(f"Wrote, in {options.folder}: {', '.join(path.name for path in made.files)}")
    return cli.ANSWERED if made.agrees else cli.REJECTED


@contextmanager
def _progress() -> Iterator[Callable[[int, int], None]]:
    """A bar with the time left on a terminal, and otherwise a line for each tenth of the runs."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = "runs", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(), "left"
    bar = Progress(*columns, console=Console(stderr=True), speed_estimate_period=3600, disable=not sys.stderr.isatty())

    def update(done: int, total: int) -> None:
        if not bar.tasks:
            bar.start()
            bar.add_task("", total=total, completed=done)
            if done:
                cli.say(f"{done} of {total} runs are already finished")
        elif bar.disable and 10 * done // total > 10 * (done - 1) // total:
            cli.say(f"{done} of {total} runs done")
        bar.update(bar.task_ids[0], completed=done, total=total)

    try:
        yield update
    finally:
        if not bar.disable:
            bar.stop()
