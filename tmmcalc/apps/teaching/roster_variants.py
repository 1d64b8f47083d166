"""From what a roster says in a student's row to a variant: of the catalogue, of a file, or of the given scheme."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from tmmcalc.apps.teaching.roster_rows import Row
from tmmcalc.common.messages import Message
from tmmcalc.common.tabular.dates import typed_numbers
from tmmcalc.errors import InputError
from tmmcalc.variant.catalogue import Entry, find, find_scheme
from tmmcalc.variant.scheme import Scheme

_NUMBER = re.compile(r"\d{1,8}")
_WHOLE_WITH_POINT = re.compile(r"^(\d+)[.,]0+$")
_TASK_AND_VARIANT = re.compile(r"(\d{1,6}) ?[_.,/\-–— ] ?(\d{1,6})")
# What people write before a number, as in «завдання 5, вар. №3».
_CAPTION = re.compile(
    r"(?:№|#|\b(?:варіант|вариант|вар|в|завдання|завд|задание|зад|схема|task|variant(?= )))[-.: ]*(?=[\d№])",
    re.IGNORECASE,
)
_MONTHS_IN_YEAR = 12


def _bare(cell: str) -> str:
    """The numbers without their captions; a name or a path as it is."""
    if re.match(r"(?:вар|variant).*\d.*(?:завд|зад|схем|task)", cell, re.IGNORECASE):
        return cell  # the two are the other way round
    numbers = _CAPTION.sub("", cell).removesuffix(".")
    return numbers if _NUMBER.fullmatch(numbers) or _TASK_AND_VARIANT.fullmatch(numbers) else cell


def _task_of(scheme: Scheme) -> int | None:
    document = scheme.raw.get("document")
    task = str(document.get("task", "")).strip() if isinstance(document, dict) else ""
    return int(task) if _NUMBER.fullmatch(task) else None


class VariantFinder:
    """A scheme that is given is never passed by in silence.

    Beside it, a row may name another machine only if other rows give a number alone, and is then warned of.
    """

    def __init__(self, scheme: str | None, folder: Path, rows: Sequence[Row]) -> None:
        self._folder = folder
        self._scheme = find_scheme(scheme) if scheme else None
        self._task = _task_of(self._scheme) if self._scheme else None
        if self._scheme and self._scheme.table is None:
            message = Message("{scheme} has no table of variants; name this file in the roster instead", scheme=scheme)
            raise InputError.at("--scheme", message)
        tasks = {row.task for row in rows} - {""}
        self.has_topics = bool(tasks) and all(map(self._is_topic, tasks))  # in the column of tasks
        self._is_mixed = any(self._is_number_alone(row) for row in rows)

    def find(self, row: Row, notify: Callable[[str], object]) -> Entry:
        task, variant = self._task_in(row), _bare(row.variant)
        if task:
            variant = _WHOLE_WITH_POINT.sub(r"\1", variant)
        if self._is_number_alone(row):
            return self._of_scheme(variant)
        if _NUMBER.fullmatch(variant) and not task:
            message = Message(
                '"{variant}" does not say which machine; write it as 13_{variant}, or add --scheme', variant=variant
            )
            raise InputError(message)
        if task and (_NUMBER.fullmatch(variant) or len(variant) == 1):
            entry = self._numbered(int(task), variant) if _NUMBER.fullmatch(task) else self._named(f"{task}_{variant}")
        elif both := self._two_numbers(variant, task, notify):
            entry = self._numbered(*both)
            if re.search(r"[.,]\d$", variant) and entry.scheme.table and f"{both[1]}0" in entry.scheme.table.labels:
                notify(Message("Excel writes {variant}0 as {variant}; write it as 13_3", variant=variant))
        else:
            entry = self._named(variant)
        self._require_agreement(task, variant, entry)
        if self._scheme and entry.scheme.path.resolve() != self._scheme.path.resolve():
            if not self._is_mixed:
                raise InputError(self._conflict(entry.address))
            notify(Message("{address} is handed out, which is not a variant of --scheme", address=entry.address))
        return entry

    def _task_in(self, row: Row) -> str:
        return "" if self.has_topics else _WHOLE_WITH_POINT.sub(r"\1", _bare(row.task))

    def _is_topic(self, task: str) -> bool:
        """Whether a task's cell has words in it that name no scheme."""
        if not re.search(r"[^\W\d_]{3}", _bare(task)) or not re.search(r"[Ѐ-ӿ ]", task) or task.endswith(".toml"):
            return False
        with suppress(InputError):
            return not find_scheme(self._folder / task)
        return True

    def _is_number_alone(self, row: Row) -> bool:
        if not (self._scheme and self._scheme.table) or self._task_in(row):
            return False
        return bool(_NUMBER.fullmatch(_bare(row.variant))) or row.variant in self._scheme.table.labels

    def _two_numbers(self, variant: str, task: str, notify: Callable[[str], object]) -> tuple[int, str] | None:
        """The task and the variant, from one cell."""
        if both := _TASK_AND_VARIANT.fullmatch(variant):
            return int(both[1]), both[2]
        if not (numbers := typed_numbers(variant)):
            return None
        # A date does not tell which number came first, unless the task is known or is too large for a month.
        small, large = numbers
        known = int(task) if _NUMBER.fullmatch(task) else self._task
        if known in numbers and (large <= _MONTHS_IN_YEAR or known == large or not self._is_mixed):
            first, second = (small, large) if known == small else (large, small)
        elif small == large or large > _MONTHS_IN_YEAR:
            first, second = large, small
        else:
            raise InputError(
                Message('Excel has turned this number into the date "{variant}"; write it as 13_3', variant=variant)
            )
        notify(Message('the date "{variant}" is read as {first}_{second}', variant=variant, first=first, second=second))
        return first, str(second)

    def _numbered(self, task: int, variant: str) -> Entry:
        if self._scheme and task == self._task:
            return self._of_scheme(variant)
        label = str(int(variant)) if _NUMBER.fullmatch(variant) else variant
        if self._scheme and not self._is_mixed:
            raise InputError(self._conflict(f"{task}_{label}", task))
        return find(f"variant{task}_{label}")

    def _of_scheme(self, variant: str) -> Entry:
        assert self._scheme and self._scheme.table
        table = self._scheme.table
        if (label := table.label_for(variant)) is None:
            message = Message(
                'there is no variant "{variant}"; the table has {choices}',
                variant=variant,
                choices=", ".join(table.labels),
            )
            raise InputError.at(self._scheme.source, message)
        return Entry(self._scheme, label)

    def _named(self, name: str) -> Entry:
        """The given scheme comes before the roster's folder, and that before the catalogue."""
        stem, _, label = name.rpartition("_")
        if self._scheme and stem in (self._scheme.path.stem, self._scheme.path.name):
            return self._of_scheme(label)
        with suppress(InputError):
            return find(self._folder / name)
        if stem.endswith(".toml"):
            return self._named(f"{stem.removesuffix('.toml')}_{label}")
        return find(name)

    def _require_agreement(self, task: str, variant: str, entry: Entry) -> None:
        """A variant that names its own machine must be of the one in the task's column."""
        if not task or _NUMBER.fullmatch(variant) or len(variant) == 1:
            return
        if _NUMBER.fullmatch(task):
            agrees = int(task) == _task_of(entry.scheme)
        else:
            agrees = Path(task).name in (entry.scheme.path.stem, entry.scheme.path.name)
        if not agrees:
            message = Message(
                'the task "{task}" and the variant "{variant}" are of different machines; correct one',
                task=task,
                variant=variant,
            )
            raise InputError(message)

    def _conflict(self, asked: str, task: int | None = None) -> str:
        assert self._scheme
        source = self._scheme.source
        if task is None:
            return Message(
                "{asked} is not a variant of {source}; correct the row, or leave out --scheme",
                asked=asked,
                source=source,
            )
        if self._task is None:
            return Message(
                "this is task {task}, and {source} has no task number; "
                "add task = {task} to its [document], or leave out --scheme",
                task=task,
                source=source,
            )
        return Message(
            "this is task {task}, and {source} is task {own_task}; correct the row, or leave out --scheme",
            task=task,
            source=source,
            own_task=self._task,
        )
