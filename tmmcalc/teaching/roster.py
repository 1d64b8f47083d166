"""A list of students with their groups and variants."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tmmcalc.batch import Job
from tmmcalc.errors import Fault, InputError
from tmmcalc.files import safe_name
from tmmcalc.options import Options
from tmmcalc.tabular import Grid, read_sheets
from tmmcalc.variant.catalogue import Entry, find, find_scheme

_HEADINGS = {
    "group": r"груп|group",
    "variant": r"варіант|вариант|variant",
    "task": r"завдання|задани|схем|task|machine",
    "name": r"\bп\.? ?і\.? ?б\b|\bф\.? ?и\.? ?о\b|прізвищ|фамили|студент|виконав|"
    r"\bім.я|\bимя|батькові|отчеств|name|student",
}
_OTHER_PERSON = re.compile(
    r"керівник|руководител|викладач|преподавател|supervisor|підпис|подпис|заліков|зач[её]тн", re.IGNORECASE
)
_TASK_AND_VARIANT = re.compile(r"(\d+) ?[_.,/\- ] ?(\d+)")


@dataclass(frozen=True)
class Student:
    name: str
    group: str
    entry: Entry

    @property
    def folder(self) -> Path:
        return Path(safe_name(self.group) if self.group else "")

    @property
    def file_name(self) -> str:
        return safe_name(self.name)

    def job(self, out: Path, options: Options, *, assignment_only: bool) -> Job:
        document = {"student": self.name, "group": self.group}
        return Job(self.entry, out / self.folder, options, self.file_name, document, assignment_only)


def _columns(grid: Grid) -> tuple[int, dict[str, list[int]]]:
    """The first row of students, and the columns of each thing. A name may take several."""
    for number, row in enumerate(grid):
        cells = {
            index: cell for index, cell in enumerate(row) if not _OTHER_PERSON.search(cell) and cell not in row[:index]
        }
        kinds = {
            index: next((key for key, words in _HEADINGS.items() if re.search(words, cell, re.IGNORECASE)), "")
            for index, cell in cells.items()
        }
        found = {key: [index for index, kind in kinds.items() if kind == key] for key in _HEADINGS}
        if found["name"] and any(not re.search(r"\d", row[index]) for index in found["variant"]):
            return number + 1, found
    rows = [row for row in grid if any(row)]
    first = int(all(row[0].rstrip(".").isdecimal() for row in rows))  # past a column of ordinals
    grouped = any(row[first + 2] for row in rows)
    return 0, {"name": [first], "group": [first + 1] * grouped, "task": [], "variant": [first + 1 + grouped]}


def _entry(cell: str, scheme: str | None, folder: Path) -> Entry:
    if cell.isdecimal():
        if scheme is None:
            raise InputError(f'"{cell}" does not say which machine; write it as 13_{cell}, or add --scheme')
        return find(Entry(find_scheme(scheme), str(int(cell))).address)
    if numbers := _TASK_AND_VARIANT.fullmatch(cell):
        return find(f"variant{int(numbers[1])}_{int(numbers[2])}")
    try:
        return find(folder / cell)
    except InputError:
        return find(cell)


def read_roster(path: Path, scheme: str | None = None) -> list[Student]:
    """`scheme` is for variants that are given by their number alone. Raises InputError with every fault found."""
    students: dict[str, Student] = {}
    faults = []
    for row, cells in _rows(path):
        try:
            if not (cells["name"] and cells["variant"]):
                raise InputError(
                    f"the {'variant' if cells['name'] else 'name'} is missing; give name, group and variant"
                )
            cell = "_".join(filter(None, (cells["task"], cells["variant"])))
            student = Student(cells["name"], cells["group"], _entry(cell, scheme, path.parent))
            if students.setdefault(str(student.folder / student.file_name).casefold(), student) is not student:
                raise InputError(f"{student.name} is in this group twice; tell the two apart, or remove one")
        except InputError as error:
            faults.append(Fault(row, str(error)))
    if faults:
        raise InputError.in_file(str(path), faults)
    if not students:
        raise InputError(f"{path}: there are no students; give each a row with name, group and variant")
    return list(students.values())


def _rows(path: Path) -> Iterator[tuple[str, dict[str, str]]]:
    """With a sheet for each group, a sheet's title is the group of those who have none."""
    sheets = {title: grid for title, grid in read_sheets(path).items() if any(map(any, grid))}
    for title, rows in sheets.items():
        grid, sheet = [[*row, "", "", "", ""] for row in rows], title * (len(sheets) > 1)
        start, columns = _columns(grid)
        for number, row in enumerate(grid[start:], start + 1):
            cells = {key: " ".join(row[index] for index in indices).strip() for key, indices in columns.items()}
            if cells["name"] or cells["variant"]:
                yield f"{sheet}{', ' * bool(sheet)}row {number}", cells | {"group": cells["group"] or sheet}
