"""Runs the jobs that a folder does not yet hold, on local processes or on a Dask cluster."""

from __future__ import annotations

import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing
from pathlib import Path
from threading import Event

from mmsasp.experiments import spec
from mmsasp.experiments.agreement import marked
from mmsasp.experiments.folder import Folder
from mmsasp.experiments.job import Finished, Job, Record, execute
from mmsasp.formats.files import Source, reading
from mmsasp.model.errors import InputError, LimitReached, require_extra

_Finished = Generator[tuple[Job, Finished], None, None]


def sweep(
    spec_file: Source, folder: Folder, jobs: int, scheduler: str | None, progress: Callable[[int, int], None]
) -> list[Record]:
    """The records of all runs, in order. `progress` gets the number of finished runs and of all runs."""
    with reading(spec_file) as text:
        planned = spec.read(text, Path(spec_file).parent)
    if scheduler:
        require_extra("distributed", "cluster", "--scheduler")
    with folder.opened(text, planned):
        records = {job.key: record for job in planned if (record := folder.record(job.key))}
        pending = [job for job in planned if job.key not in records]

        def publish() -> float:
            folder.write_results(marked({job.key: records[job.key] for job in planned if job.key in records}))
            return time.monotonic()

        published = publish()
        progress(len(records), len(planned))
        try:
            with closing(
                _on_cluster(pending, scheduler) if scheduler and pending else _locally(pending, jobs)
            ) as finished:
                for job, outcome in finished:
                    folder.finish(job.key, outcome)
                    records[job.key] = outcome.record
                    progress(len(records), len(planned))
                    if time.monotonic() - published > len(records) / 500:
                        published = publish()
        finally:
            publish()
    return list(marked({job.key: records[job.key] for job in planned}).values())


def _locally(pending: Sequence[Job], jobs: int) -> _Finished:
    """Each thread only waits for the process of a run."""
    stop, pool = Event(), ThreadPoolExecutor(jobs)
    try:
        try:
            futures = {pool.submit(execute, job, stop): job for job in pending}
        except RuntimeError as error:
            raise InputError(f"{jobs} runs cannot be started at a time: {error}") from None
        for future in as_completed(futures):
            yield futures.pop(future), future.result()
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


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
