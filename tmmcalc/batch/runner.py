"""Runs jobs on several cores."""

import multiprocessing
import os
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool

from tmmcalc.batch import stamp
from tmmcalc.batch.jobs import Job, Outcome, perform
from tmmcalc.errors import OutputError
from tmmcalc.process import become_worker

_MOST_WORKERS = 61  # Windows allows no more


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_jobs(jobs: Sequence[Job], workers: int | None = None, *, force: bool = False) -> Iterator[Outcome]:
    """Each job's outcome as it ends. Unless `force`, a project that is up to date is left alone."""
    due = []
    for job in jobs:
        if not (force or job.assignment_only) and (earlier := stamp.unchanged(job)):
            yield earlier
        else:
            due.append(job)
    workers = min(workers or cores(), len(due), _MOST_WORKERS)
    for job, outcome in _in_parallel(due, workers) if workers > 1 else ((job, perform(job)) for job in due):
        stamp.record(job, outcome)
        yield outcome


def _pool(workers: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), become_worker)


def _in_parallel(jobs: Sequence[Job], workers: int) -> Iterator[tuple[Job, Outcome]]:
    """If a worker dies, the jobs that were running are tried one by one, and the rest get a new pool."""
    waiting = list(reversed(jobs))
    while waiting:
        running: dict[Future[Outcome], Job] = {}
        try:
            with _pool(workers) as pool:
                while waiting or running:
                    while waiting and len(running) < workers:
                        running[pool.submit(perform, waiting[-1])] = waiting[-1]
                        waiting.pop()
                    for future in wait(running, return_when=FIRST_COMPLETED).done:
                        outcome = future.result()
                        yield running.pop(future), outcome
        except BrokenProcessPool:
            yield from ((job, _alone(job)) for job in running.values())


def _alone(job: Job) -> Outcome:
    try:
        with _pool(1) as pool:
            return pool.submit(perform, job).result()
    except BrokenProcessPool:
        message = "the process that was building it was killed; check the free memory, or lower --jobs"
        return Outcome(job.label, error=OutputError(f"{job.entry.source}: {message}"))
