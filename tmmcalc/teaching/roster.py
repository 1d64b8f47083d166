"""A list of students with their groups and variants."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tmmcalc.batch import Job
from tmmcalc.errors import Fault, InputError
from tmmcalc.files import safe_name
from tmmcalc.options import Options
from tmmcalc.tabular import Grid, read_grid
from tmmcalc.variant.catalogue import Entry, find, find_scheme

_HEADINGS = {
    "name": r"п\.? ?і\.? ?б|ф\.? ?и\.? ?о|прізвище|фамилия|студент|виконавець|ім.я|имя|по батькові|отчество|"
    r"(full |first |last |sur)?name|student",
    "group": r"група|группа|group",
    "task": r"завдання|задание|схема|task|machine",
    "variant": r"варіант|вариант|variant",
}
_USUAL_COLUMNS = {"name": [0], "group": [1], "task": [], "variant": [2]}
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
        found = {
            key: [index for index, cell in enumerate(row) if re.match(rf"(№ ?|номер )?({words})", cell, re.IGNORECASE)]
            for key, words in _HEADINGS.items()
        }
        if found["name"] and any(not re.search(r"\d", row[index]) for index in found["variant"]):
            return number + 1, found
    return 0, _USUAL_COLUMNS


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
    for number, cells in _rows(path):
        row = f"row {number}"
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


def _rows(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    grid = [[*row, "", "", ""] for row in read_grid(path)]
    start, columns = _columns(grid)
    for number, row in enumerate(grid[start:], start + 1):
        cells = {key: " ".join(row[index] for index in indices).strip() for key, indices in columns.items()}
        if any(cells.values()):
            yield number, cells
