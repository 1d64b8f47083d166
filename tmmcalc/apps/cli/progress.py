"""Shows a batch as it runs: a bar on a terminal, a line for each variant, and a summary."""

import sys
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

from tmmcalc.apps.cli.app import finish
from tmmcalc.apps.cli.console import complain, say, warn, worded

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
    for number, outcome in enumerate(with_bar(outcomes, total, "Building"), 1):
        if outcome.error:
            failed[outcome.label] = complain(outcome.error)
            continue
        built += bool(outcome.written)
        count = f"[{number}/{total}] " if total > 1 else ""
        if outcome.written:
            say(f"{count}{outcome.label}: wrote {', '.join(outcome.files)} in {outcome.folder} ({outcome.engine})")
        elif total == 1:
            say(f"{outcome.label}: unchanged in {outcome.folder} ({outcome.engine}); --force builds it again")
        warn(outcome.label, outcome.notices)
    if total != 1:
        names = f": {', '.join(failed)}" if failed else ""
        say(f"{built} built, {total - built - len(failed)} unchanged, {len(failed)} failed{names}")
    finish(list(failed.values()), total)
