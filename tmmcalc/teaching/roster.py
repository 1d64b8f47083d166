"""A list of students with their groups and variants."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tmmcalc.batch import Job
from tmmcalc.errors import Fault, InputError
from tmmcalc.files import safe_name
from tmmcalc.limits import FAULTS_SHOWN
from tmmcalc.options import Options
from tmmcalc.tabular import Grid, read_sheets, transposed
from tmmcalc.tabular.dates import typed_numbers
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
_TASK_AND_VARIANT = re.compile(r"(\d{1,6}) ?[_.,/\-– ] ?(\d{1,6})")
_GROUP_HEADING = re.compile(r"(?:група|группа|group|гр\.):? *(.+)", re.IGNORECASE)
_MOST_TITLE_ROWS = 50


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


def _kinds(row: list[str]) -> dict[str, list[int]]:
    """The columns that each heading names. A name may take several."""
    firsts = {cell: index for index, cell in reversed(list(enumerate(row))) if cell and not _OTHER_PERSON.search(cell)}
    kinds = {
        index: next((key for key, words in _HEADINGS.items() if re.search(words, cell, re.IGNORECASE)), "")
        for cell, index in firsts.items()
    }
    return {key: sorted(index for index, kind in kinds.items() if kind == key) for key in _HEADINGS}


def _headed(grid: Grid) -> tuple[int, dict[str, list[int]]] | None:
    """The first row of students, and the columns of each thing. The headings may take two rows."""
    for number, row in enumerate(grid[:_MOST_TITLE_ROWS]):
        found = _kinds(row)
        if found["name"] and (variants := [index for index in found["variant"] if not re.search(r"\d", row[index])]):
            below = grid[number + 1] if number + 1 < len(grid) else []
            if any(_kinds(below).values()) and not re.search(r"\d", "".join(below)):
                return number + 2, _kinds([lower or upper for upper, lower in zip(row, below, strict=True)])
            return number + 1, found | {"variant": variants}
    return None


def _unheaded(grid: Grid) -> tuple[int, dict[str, list[int]]]:
    rows = [row for row in grid if not _is_heading(row)]
    first = int(all(row[0].rstrip(".").isdecimal() for row in rows))  # past a column of ordinals
    grouped = any(row[first + 2] for row in rows)
    start = grid.index(rows[0]) if rows else 0
    return start, {"name": [first], "group": [first + 1] * grouped, "task": [], "variant": [first + 1 + grouped]}


def _is_heading(row: list[str]) -> bool:
    return len(set(row) - {""}) < 2


def _entry(cell: str, scheme: str | None, folder: Path) -> Entry:
    if numbers := typed_numbers(cell):
        # A variant's number is under 13 in any date, so only a larger task, or the same number, is sure.
        if numbers[0] < numbers[1] <= 12:
            raise InputError(f'Excel has turned this number into the date "{cell}"; write it as 13_3')
        cell = f"{numbers[1]}_{numbers[0]}"
    if cell.isdecimal() and len(cell) < 9:
        if scheme is None:
            raise InputError(f'"{cell}" does not say which machine; write it as 13_{cell}, or add --scheme')
        return find(Entry(find_scheme(scheme), str(int(cell))).address)
    if both := _TASK_AND_VARIANT.fullmatch(cell):
        return find(f"variant{int(both[1])}_{int(both[2])}")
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
        if len(faults) > FAULTS_SHOWN:
            break
    if faults:
        raise InputError.in_file(str(path), faults)
    if not students:
        raise InputError(f"{path}: there are no students; give each a row with name, group and variant")
    return list(students.values())


def _rows(path: Path) -> Iterator[tuple[str, dict[str, str]]]:
    """Who has no group of their own takes that of a subheading above, or with a sheet for each group, its title."""
    sheets = {title: grid for title, grid in read_sheets(path).items() if any(map(any, grid))}
    for title, rows in sheets.items():
        line, sheet = "row", title * (len(sheets) > 1)
        if not _headed(rows) and _headed(transposed(rows)):
            line, rows = "column", transposed(rows)
        grid, group = [[*row, "", "", "", ""] for row in rows], sheet
        start, columns = _headed(grid) or _unheaded(grid)
        for number, row in enumerate(grid, 1):
            cells = {key: " ".join(row[index] for index in indices).strip() for key, indices in columns.items()}
            if _is_heading(row) and (heading := _GROUP_HEADING.fullmatch(max(row))):
                group = heading[1]
            elif number > start and (cells["name"] or cells["variant"]):
                yield f"{sheet}{': ' * bool(sheet)}{line} {number}", cells | {"group": cells["group"] or group}
