"""Runs the jobs that a folder does not yet hold, on local processes or on a Dask cluster."""

from __future__ import annotations

import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing
from threading import Event
from typing import Any, TypeVar

from mmsasp.core.errors import InputError, LimitReached, integer, note, require_extra
from mmsasp.core.host import available_cores
from mmsasp.formats.files import Source
from mmsasp.lab.experiments.agreement import marked, note_disagreements
from mmsasp.lab.experiments.folder import Folder
from mmsasp.lab.experiments.job import Finished, Job, Stop, execute
from mmsasp.lab.experiments.plan import plan
from mmsasp.lab.experiments.records import Record
from mmsasp.lab.worst_case import census

_Task = TypeVar("_Task")
_Outcome = TypeVar("_Outcome")
_Finished = Generator[tuple[Job, Finished], None, None]


def experiment(
    spec: Source | dict[str, Any],
    folder: Source,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> list[dict[str, Any]]:
    """Make the runs of `spec` that `folder` does not yet hold, and return the rows of its results.csv.

    - `spec`: the path of a TOML file, or a dict with the same keys. A dict may also list functions under
      "strategies", objects or classes under "oracles", and Scenarios under "scenarios".
    - `jobs`: how many runs to make at a time, by default one per core.
    - `scheduler`: the address of a Dask scheduler, whose workers then make the runs.
    - `progress`: called with the number of finished runs and of all runs.

    In a row, numbers are numbers and an empty cell is None. Runs that fail or disagree also give a warning.
    Raises InputError for a faulty spec, and LimitReached if a cluster has lost runs.
    """
    jobs = available_cores() if jobs is None else integer("jobs", jobs, 1)
    text, planned = plan(spec)
    if scheduler:
        require_extra("distributed", "cluster", "--scheduler")
    output = Folder(folder)
    planned = output.continuing(planned)
    with output.opened(text, planned):
        records = {job.key: record for job in planned if (record := output.record(job.key))}
        pending = [job for job in planned if job.key not in records]

        def in_order() -> dict[str, Record]:
            return marked({job.key: records[job.key] for job in planned if job.key in records})

        output.write_results(in_order())
        published = time.monotonic()
        progress(len(records), len(planned))
        try:
            with closing(
                _on_cluster(pending, scheduler) if scheduler and pending else locally(execute, pending, jobs)
            ) as finished:
                for job, outcome in finished:
                    output.finish(job.key, outcome)
                    records[job.key] = outcome.record
                    progress(len(records), len(planned))
                    if time.monotonic() - published > len(records) / 500:
                        output.write_results(in_order())
                        published = time.monotonic()
        finally:
            rows = output.write_results(runs := in_order())
    for run in [run for run in runs.values() if run["status"] in ("crash", "refused")][:5]:
        note(f"{run['status']}: {run['scenario']}: {run['reason']}")
    note_disagreements(runs.values())
    return rows


def locally(
    run: Callable[[_Task, Stop], _Outcome], pending: Sequence[_Task], jobs: int
) -> Generator[tuple[_Task, _Outcome], None, None]:
    """Each thread only waits for the process of a run."""
    stop, pool = Event(), ThreadPoolExecutor(jobs)
    try:
        try:
            futures = {pool.submit(run, task, stop): task for task in pending}
        except RuntimeError as error:
            raise InputError(f"{jobs} runs cannot be started at a time: {error}") from None
        for future in as_completed(futures):
            yield futures.pop(future), future.result()
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
        census.dismiss()


def _on_cluster(pending: Sequence[Job], address: str) -> _Finished:
    """Dask gives the runs of a worker that dies to another."""
    import distributed

    try:
        client = distributed.Client(address, timeout=15, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler {address}: {error}") from None
    with client, ExitStack() as ending:
        stop = distributed.Event(client=client)
        ending.callback(stop.set)  # Dask cancels the runs that wait, but not those that have begun
        futures = {
            client.submit(execute, job, stop, pure=False, priority=-index): job for index, job in enumerate(pending)
        }
        failures = []
        for future in distributed.as_completed(list(futures), loop=client.loop):
            job = futures.pop(future)
            try:
                outcome = future.result()
            except Exception as error:  # the cluster's fault, not the run's, so nothing is recorded
                failures.append(repr(error))
            else:
                yield job, outcome
    if failures:
        raise LimitReached(
            f"the cluster lost {len(failures)} runs ({failures[0]}); the same command takes them up again"
        )
