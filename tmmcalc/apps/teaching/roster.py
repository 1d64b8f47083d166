"""A list of students with their groups and variants."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from tmmcalc.apps.batch import Job
from tmmcalc.apps.teaching.roster_columns import GROUP_CODE
from tmmcalc.apps.teaching.roster_rows import Row, Sheet, quoted, read_sheet
from tmmcalc.apps.teaching.roster_variants import VariantFinder
from tmmcalc.common.files import safe_name
from tmmcalc.common.limits import FAULTS_SHOWN
from tmmcalc.common.messages import Message, located
from tmmcalc.common.tabular import read_sheets
from tmmcalc.errors import Fault, InputError
from tmmcalc.project.options import Options
from tmmcalc.variant.catalogue import Entry

Notify = Callable[[str], object]

_UNNAMED_SHEET = re.compile(r"(?:аркуш|лист|sheet) ?\d+", re.IGNORECASE)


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


def read_roster(path: Path, scheme: str | None = None, notify: Notify = lambda notice: None) -> list[Student]:
    """`scheme` is the machine of the variants that are given by numbers. Raises InputError with every fault found.

    `notify` is told of each column, row and sheet that is passed over, and of each guess.
    """
    whole = _read_sheets(path, scheme)
    for notice in whole.notices:
        notify(located(path, notice))
    finder, faults = VariantFinder(scheme, path.parent, whole.rows), whole.faults
    if finder.has_topics:
        topic = next(row.task for row in whole.rows if row.task)
        message = Message("the tasks, such as {topic}, name no machine and are passed over", topic=quoted(topic))
        notify(located(path, message))
    students: dict[str, Student] = {}
    for row in whole.rows:
        remarks: list[str] = []
        try:
            student = _student(row, finder, remarks.append)
            if students.setdefault(str(student.folder / student.file_name).casefold(), student) is not student:
                raise InputError(
                    Message("{name} is in this group twice; tell the two apart, or remove one", name=student.name)
                )
        except InputError as error:
            faults.append(Fault(row.place, error.message))
        for remark in remarks:
            notify(located(path, row.place, remark))
        if len(faults) > FAULTS_SHOWN:
            break
    if faults:
        raise InputError.in_file(str(path), faults)
    if not students:
        raise InputError.at(path, Message("there are no students; give each a row with name, group and variant"))
    return list(students.values())


def _student(row: Row, finder: VariantFinder, notify: Notify) -> Student:
    if not row.name:
        raise InputError(Message("the name is missing; give name, group and variant"))
    if not row.variant:
        raise InputError(Message("the variant is missing; give name, group and variant"))
    return Student(row.name, row.group, finder.find(row, notify))


def _read_sheets(path: Path, scheme: str | None) -> Sheet:
    """All of a workbook's sheets as one. With a sheet for each group, its title is the group of those who have none."""
    sheets = {title: read_sheet(grid) for title, grid in read_sheets(path).items() if any(map(any, grid))}
    if len(sheets) == 1:
        return next(iter(sheets.values()))
    lists = [title for title, sheet in sheets.items() if _lists_students(sheet, scheme, path.parent)] or list(sheets)
    whole = Sheet()
    for title, sheet in sheets.items():
        if title not in lists:
            whole.notices.append(
                Message("the sheet {title} has no students with variants, and is passed over", title=quoted(title))
            )
            continue
        names_group = (len(lists) > 1 or GROUP_CODE.fullmatch(title)) and not _UNNAMED_SHEET.fullmatch(title)
        group = title if names_group else ""
        whole.rows += [replace(row, place=located(title, row.place), group=row.group or group) for row in sheet.rows]
        whole.faults += [Fault(located(title, fault.field), fault.message) for fault in sheet.faults]
        whole.notices += [located(title, notice) for notice in sheet.notices]
    return whole


def _lists_students(sheet: Sheet, scheme: str | None, folder: Path) -> bool:
    """A sheet without headings may be of remarks; it counts if at least one of its rows gives a variant."""
    if sheet.has_headings:
        return True
    finder = VariantFinder(scheme, folder, sheet.rows)
    for row in sheet.rows[:FAULTS_SHOWN]:
        with suppress(InputError):
            return bool(_student(row, finder, lambda remark: None))
    return False
