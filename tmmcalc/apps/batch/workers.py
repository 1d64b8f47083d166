"""Processes that perform jobs.

Each has a pipe of its own, so a death is seen as that pipe's end. `ProcessPoolExecutor` of Python 3.11 would hang
if one worker died while it was starting another. On Windows a worker's end of the pipe stays open here until the worker
has started and taken it. So the processes are watched too, and a worker is sent no job until it says that it is ready.
"""

import multiprocessing
from collections.abc import Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any

from tmmcalc.apps.batch.jobs import Job, Outcome, perform
from tmmcalc.common.messages import Message
from tmmcalc.common.process import become_worker
from tmmcalc.common.system_reasons import reason_of
from tmmcalc.errors import OutputError

_READY = "ready"


def in_workers(jobs: Sequence[Job], count: int) -> Iterator[tuple[Job, Outcome | None]]:
    """Each job as it ends, with no outcome if its worker died. If the caller stops, the running jobs are finished."""
    context = multiprocessing.get_context("spawn")
    waiting = list(reversed(jobs))
    processes: dict[Any, BaseProcess] = {}
    running: dict[Any, Job] = {}  # by pipe, whose class is another on Windows

    def hire() -> Any:
        try:
            ours, theirs = context.Pipe()
            with theirs:
                process = context.Process(target=_serve, args=(theirs,))
                process.start()
        except OSError as error:
            raise OutputError(
                Message("a process to build in does not start ({reason}); use --jobs 1", reason=reason_of(error))
            ) from None
        processes[ours] = process
        return ours

    def send_job(pipe: Any) -> None:
        with suppress(OSError):  # it is dead, as reading will show
            pipe.send(running[pipe])

    try:
        while waiting or running:
            while waiting and len(running) < count:
                running[hire()] = waiting.pop()
            pipe, received = _next_word({pipe: processes[pipe] for pipe in running})
            if isinstance(received, str):
                send_job(pipe)
                continue
            outcome, job = received, running.pop(pipe)
            if outcome and waiting:
                running[pipe] = waiting.pop()
                send_job(pipe)
            else:
                pipe.close()
            yield job, outcome
    finally:
        for pipe in running:
            pipe.close()
        for process in processes.values():
            process.join()


def _next_word(workers: dict[Any, BaseProcess]) -> tuple[Any, Outcome | str | None]:
    """Waits until a worker says something or dies. Gives its pipe, and what it said or else None."""
    by_sentinel = {process.sentinel: pipe for pipe, process in workers.items()}
    stirred: list[Any] = wait([*workers, *by_sentinel])
    pipe = next((each for each in stirred if each in workers), None)
    if pipe is None:
        return by_sentinel[stirred[0]], None
    try:
        return pipe, pipe.recv()
    except (EOFError, OSError):
        return pipe, None


def _serve(pipe: Connection) -> None:
    become_worker()
    with suppress(EOFError, OSError):  # the parent has no more jobs
        pipe.send(_READY)
        while True:
            pipe.send(perform(pipe.recv()))
