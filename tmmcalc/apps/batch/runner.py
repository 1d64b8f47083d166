"""Runs jobs on several cores."""

import os
from collections.abc import Iterator, Sequence

from tmmcalc.apps.batch import stamp
from tmmcalc.apps.batch.jobs import Job, Outcome, perform
from tmmcalc.apps.batch.workers import in_workers
from tmmcalc.common.messages import Message
from tmmcalc.errors import OutputError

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
    ended = _in_parallel(due, workers) if workers > 1 else ((job, perform(job)) for job in due)
    for job, outcome in ended:
        stamp.record(job, outcome)
        yield outcome


def _in_parallel(jobs: Sequence[Job], workers: int) -> Iterator[tuple[Job, Outcome]]:
    """A job whose worker dies is tried once more at the end, alone, in case memory ran short."""
    lost = []
    for job, outcome in in_workers(jobs, workers):
        if outcome:
            yield job, outcome
        else:
            lost.append(job)
    message = Message("the process that was building it was killed; check the free memory, or lower --jobs")
    for job, outcome in in_workers(lost, 1):
        yield job, outcome or Outcome(job.label, error=OutputError.at(job.entry.source, message))
