"""Processes that perform jobs.

Each has a pipe of its own, so a death is seen as that pipe's end. `ProcessPoolExecutor` of Python 3.11 would hang
if one worker died while it was starting another.
"""

import multiprocessing
from collections.abc import Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any

from tmmcalc.apps.batch.jobs import Job, Outcome, perform
from tmmcalc.common.messages import Message
from tmmcalc.common.process import become_worker
from tmmcalc.common.system_reasons import reason_of
from tmmcalc.errors import OutputError


def in_workers(jobs: Sequence[Job], count: int) -> Iterator[tuple[Job, Outcome | None]]:
    """Each job as it ends, with no outcome if its worker died. If the caller stops, the running jobs are finished."""
    context = multiprocessing.get_context("spawn")
    waiting, processes = list(reversed(jobs)), []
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
        processes.append(process)
        return ours

    def hand_next(pipe: Any) -> None:
        running[pipe] = waiting.pop()
        with suppress(OSError):  # it is dead, as reading will show
            pipe.send(running[pipe])

    try:
        while waiting or running:
            while waiting and len(running) < count:
                hand_next(hire())
            pipe: Any = wait(running)[0]
            outcome, job = _received(pipe), running.pop(pipe)
            if outcome and waiting:
                hand_next(pipe)
            else:
                pipe.close()
            yield job, outcome
    finally:
        for pipe in running:
            pipe.close()
        for process in processes:
            process.join()


def _received(pipe: Connection) -> Outcome | None:
    try:
        outcome: Outcome = pipe.recv()
    except (EOFError, OSError):
        return None
    return outcome


def _serve(pipe: Connection) -> None:
    become_worker()
    with suppress(EOFError, OSError):  # the parent has no more jobs
        while True:
            pipe.send(perform(pipe.recv()))
