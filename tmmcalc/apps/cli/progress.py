"""Shows a batch as it runs: a bar on a terminal, a line for each variant, and a summary."""

import sys
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

from tmmcalc.apps.cli.app import finish
from tmmcalc.apps.cli.console import complain, say, warn, worded
from tmmcalc.common.messages import Message, located

if TYPE_CHECKING:
    from tmmcalc.apps.batch import Outcome

T = TypeVar("T")


def with_bar(items: Iterable[T], total: int, title: str) -> Iterator[T]:
    """The bar is taken down while the caller has an item, so that it may print."""
    if total < 2 or not sys.stderr.isatty():
        yield from items
        return
    from rich import progress
    from rich.console import Console

    columns = worded(title), progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeRemainingColumn()
    with progress.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=total)
        for item in items:
            bar.advance(task)
            bar.stop()
            yield item
            bar.start()


def show_batch(outcomes: Iterable["Outcome"], total: int) -> None:
    """Ends the command with the batch's exit status."""
    failed, built = {}, 0
    for number, outcome in enumerate(with_bar(outcomes, total, Message("Building")), 1):
        if outcome.error:
            failed[outcome.label] = complain(outcome.error)
            continue
        if outcome.written:
            built += 1
            files = ", ".join(outcome.files)
            label = f"[{number}/{total}] {outcome.label}" if total > 1 else outcome.label
            message = Message(
                "wrote {files} in {folder} ({engine})", files=files, folder=outcome.folder, engine=outcome.engine
            )
            say(located(label, message))
        elif total == 1:
            message = Message(
                "unchanged in {folder} ({engine}); --force builds it again",
                folder=outcome.folder,
                engine=outcome.engine,
            )
            say(located(outcome.label, message))
        warn(outcome.label, outcome.notices)
    if total != 1:
        unchanged = total - built - len(failed)
        message = Message(
            "{built} built, {unchanged} unchanged, {failed} failed",
            built=built,
            unchanged=unchanged,
            failed=len(failed),
        )
        say(located(message, ", ".join(failed)))
    finish(list(failed.values()), total)
