"""Finds the students' rows on a roster's sheet, among titles, subheadings, totals and signatures."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from tmmcalc.apps.teaching.roster_columns import (
    GROUP_CODE,
    GROUP_IN_TITLE,
    ORDINAL,
    Columns,
    find_columns,
    heading_score,
    heads_a_roster,
    joined_headings,
    read_heading,
)
from tmmcalc.common.messages import Joined, Message, located
from tmmcalc.common.tabular import Grid, is_ditto, transposed
from tmmcalc.common.tabular.dates import is_date
from tmmcalc.errors import Fault, InputError

_SUBHEADING = re.compile(r"(?:група|группа|group|гр\.)(?!\w(?<!\d)):? *(.+)", re.IGNORECASE)
_TOTAL = re.compile(
    r"(?:[ву]сього|разом|загалом|підсумок|итого|всего|total|кількість|количество|з них|из них|дата|date|"
    r"студентів|студентов|осіб|человек|[ув] групі|в группе|по списку|за списком|(?:середній|средний) балл?)\b",
    re.IGNORECASE,
)
_SIGNATURE = re.compile(
    r"\W*(?:староста|декан|куратор|викладач|преподаватель|керівник|руководитель|зав|завідувач|заведующ\w+|заступник|"
    r"заместитель|зам|директор|секретар\w?|методист|підпис|подпись|приміт\w+|примечан\w+|затверджую|утверждаю|"
    r"склав|склала|составил\w?|dean|teacher|supervisor|signature|notes?)(?![^\W_])|.*___",
    re.IGNORECASE,
)
_ORDINAL_IN_NAME = re.compile(r"^\d{1,4}[.)] ?(?=[^\W\d_])")
_VARIANT_FIRST = re.compile(
    r"(вар[іи]ант|variant)\w* ?([/,\-–—]|та|[іи]|and) ?(завдання|задание|схема|task)", re.IGNORECASE
)
_TWO_NUMBERS = re.compile(r"^(\d+) ?[.,/\-–— ] ?(\d+)$")
_LONGEST_QUOTE = 50


@dataclass(frozen=True)
class Row:
    """One student's cells, as typed."""

    place: str  # as in "row 3"
    name: str
    group: str
    task: str
    variant: str


@dataclass
class Sheet:
    rows: list[Row] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)  # what was passed over or guessed
    has_headings: bool = False  # of both the names and the variants


def read_sheet(grid: Grid) -> Sheet:
    """The students may stand in rows or in columns, and in several tables one under another."""
    turned = transposed(grid)
    if max(map(heading_score, turned)) > max(1, *map(heading_score, grid)):
        return _Reader(turned, is_turned=True).read()
    return _Reader(grid, is_turned=False).read()


def quoted(text: str) -> str:
    """A user's words in a message, cut short."""
    text = text.replace('"', "'")
    return f'"{text}"' if len(text) <= _LONGEST_QUOTE else f'"{text[:_LONGEST_QUOTE]}…"'


def _filled(row: Sequence[str]) -> list[str]:
    """A merged cell counts once."""
    return [cell for cell, _ in groupby(row) if cell]


def _words(row: Sequence[str]) -> list[str]:
    """The filled cells, without the row's own number."""
    cells = _filled(row)
    return cells[1:] if cells and ORDINAL.fullmatch(cells[0]) else cells


def _may_be_variant(cell: str) -> bool:
    return bool(re.search(r"\d|\.toml$", cell))


def _numbers_the_columns(row: Sequence[str]) -> bool:
    cells = _filled(row)
    return len(cells) > 1 and cells == [str(number) for number in range(1, len(cells) + 1)]


def _group_named(row: Sequence[str]) -> str:
    """The group, if the row is a subheading or a title that names one."""
    cells = _filled(row)
    text = " ".join(cells)
    if not cells or _TOTAL.match(text) or _SIGNATURE.match(text):
        return ""
    if len(cells) == 1 or (len(cells) == 2 and read_heading(cells[0]).kind == "group"):
        if found := _SUBHEADING.fullmatch(text):
            code = GROUP_CODE.match(found[1])
            return code[0] if code and re.match(r",| \(", found[1][code.end() :]) else found[1]
        if len(named := GROUP_IN_TITLE.findall(text)) == 1 and len(GROUP_CODE.findall(text)) < 2:
            return str(named[0])
        if GROUP_CODE.fullmatch(text) and text[:2].isupper():
            return text
    return ""


def _may_be_student(row: Sequence[str]) -> bool:
    """By its cells alone, before the columns are known."""
    cells = _words(row)
    if not cells or len(_filled(row)) < 2 or _group_named(row) or _numbers_the_columns(row):
        return False
    if _SIGNATURE.match(cells[0]):  # unless it is a surname
        return any(re.fullmatch(r"\w*\d_\d+|\d\d?", cell) for cell in cells[1:])
    return not _TOTAL.match(cells[0])


def _without_dittos(row: Row, above: Row) -> Row:
    repeated = {key: getattr(above, key) for key in ("group", "task", "variant") if is_ditto(getattr(row, key))}
    return replace(row, **repeated)


def _place(number: int | str, *, is_row: bool) -> str:
    return Message("row {number}", number=number) if is_row else Message("column {number}", number=number)


def _passed_over(labels: Iterable[str], *, are_rows: bool) -> str:
    listed = "; ".join(labels)
    return (
        Message("rows passed over: {listed}", listed=listed)
        if are_rows
        else Message("columns passed over: {listed}", listed=listed)
    )


class _Reader:
    def __init__(self, grid: Grid, *, is_turned: bool) -> None:
        """The grid `is_turned` if its rows are the columns of the user's sheet."""
        self._grid, self._is_turned = grid, is_turned
        self._sheet = Sheet()
        self._group = ""  # of the last subheading
        self._passed_over: list[int] = []

    def read(self) -> Sheet:
        tables = self._tables()
        for number in range(tables[0][0] if tables else len(self._grid)):
            self._set_aside(number)
        ends = [start for start, _, _ in tables[1:]] + [len(self._grid)]
        for (start, first, headings), end in zip(tables, ends, strict=False):
            if start < first and (start != tables[0][0] or not heading_score(headings)):
                self._sheet.notices.append(located(self._place(start), Message("it is read as headings")))
            try:
                self._read_table(headings, range(first, end))
            except InputError as error:
                self._sheet.faults.append(Fault(self._place(start), error.message))
        self._report_passed_over()
        self._sheet.notices = list(dict.fromkeys(self._sheet.notices))
        return self._sheet

    def _place(self, number: int) -> str:
        return _place(number + 1, is_row=not self._is_turned)

    def _tables(self) -> list[tuple[int, int, list[str]]]:
        """Each table's first row, its first row under the headings, and the headings."""
        grid = self._grid
        tables: list[tuple[int, int, list[str]]] = []
        for number, (row, below) in enumerate(pairwise([*grid, [""] * len(grid[0])])):
            if (tables and number < tables[-1][1]) or len(_filled(row)) < 2:
                continue
            both = joined_headings(row, below) if any(read_heading(cell).kind for cell in row if cell) else None
            # A title over a whole row of headings is not the upper half of them.
            if tables and not heads_a_roster(both or row):
                continue
            if both and heading_score(both) > 1 and (heading_score(below) < 2 or not all(map(_covers, row, below))):
                tables.append((number, number + 2, both))
            elif heading_score(row) > 1 or (not tables and _heads_a_list(row, below)):
                tables.append((number, number + 1, row))
        first = _first_of_list(grid)
        self._sheet.has_headings = any(heads_a_roster(headings) for _, _, headings in tables)
        if tables or first is None:
            return tables
        later = [row for row in grid[first + 1 :] if _may_be_student(row)]
        if later and not any(map(_may_be_variant, grid[first])) and any(map(_may_be_variant, _words(later[0]))):
            return [(first, first + 1, grid[first])]  # headings, none of which we know
        return [(first, first, [""] * len(grid[0]))]

    def _read_table(self, headings: list[str], numbers: range) -> None:
        grid = self._grid
        listed = [grid[number] for number in numbers if _may_be_student(grid[number])]
        columns = find_columns(headings, listed)
        if not (columns.name and columns.variant):
            if listed:
                heading = "Варіант" if columns.name else "ПІБ"
                raise InputError(
                    Message('no column is headed "{heading}"; add one, or give it that heading', heading=heading)
                )
            for number in numbers:
                self._set_aside(number)
            return
        self._report_columns(headings, columns, listed)
        if group := GROUP_IN_TITLE.search(headings[columns.name[0]]):
            self._group = group[1]
        rows: list[Row] = []
        is_closed = False  # by an empty row or a remark under the students
        read = {number: self._row(number, columns) for number in numbers}
        if _VARIANT_FIRST.search(headings[columns.variant[0]]):
            read = {
                number: replace(row, variant=_TWO_NUMBERS.sub(r"\2_\1", row.variant)) for number, row in read.items()
            }
        whole = (n for n, row in read.items() if row.name and row.variant and _may_be_student(grid[n]))
        last = max(whole, default=numbers.stop)
        for number, row in read.items():
            if _is_student(grid[number], row, is_closed=is_closed):
                row = _without_dittos(row, rows[-1]) if rows else row
                rows.append(replace(row, group=row.group or self._group))
                is_closed = False
                if re.search(r"[\d:]|(?:^| )[а-яіїєґa-z]", row.name):
                    self._sheet.notices.append(
                        located(Joined(" ", [row.place, quoted(row.name)]), Message("it is read as the name"))
                    )
            else:
                self._set_aside(number)
                is_closed = number > last and not _group_named(grid[number])
        self._sheet.rows += self._with_groups_carried_down(rows) if columns.group else rows

    def _row(self, number: int, columns: Columns) -> Row:
        def text(indices: list[int]) -> str:
            cells = _filled([self._grid[number][index] for index in indices])
            return " ".join(cell for cell in cells if cell.strip("-–—"))

        name, ordinals = _ORDINAL_IN_NAME.subn("", text(columns.name))
        if ordinals:
            self._sheet.notices.append(Message("the numbers before the names are passed over"))
        return Row(self._place(number), name, text(columns.group), text(columns.task), text(columns.variant))

    def _set_aside(self, number: int) -> None:
        """A row that is no student's."""
        if group := _group_named(self._grid[number]):
            self._group = group
            if not _SUBHEADING.fullmatch(" ".join(_filled(self._grid[number]))):
                message = Message('"{group}" is taken for the group of those below', group=group)
                self._sheet.notices.append(located(self._place(number), message))
        elif any(self._grid[number]):
            self._passed_over.append(number)

    def _with_groups_carried_down(self, rows: list[Row]) -> list[Row]:
        """A cell merged over a group's rows, saved as CSV, has its text in the first row only."""
        named = [row.group for row in rows if row.group]
        if not rows or not rows[0].group or len(named) == len(rows) or len(set(named)) < len(named):
            return rows
        self._sheet.notices.append(Message("where the group is empty, the one above is taken"))
        carried = rows[:1]
        for row in rows[1:]:
            carried.append(replace(row, group=row.group or carried[-1].group))
        return carried

    def _report_columns(self, headings: list[str], columns: Columns, listed: Grid) -> None:
        def label(index: int) -> str:
            sample = next((row[index] for row in listed if row[index]), "")
            return f"{index + 1} {quoted(headings[index] or sample)}"

        def repeats_a_used_one(index: int) -> bool:
            return any(all(row[index] in ("", row[used]) for row in listed) for used in columns.used)

        unused = [
            index for index in range(len(headings)) if index not in columns.used and not repeats_a_used_one(index)
        ]
        if unused:
            self._sheet.notices.append(_passed_over(map(label, unused), are_rows=self._is_turned))
        if not any(headings) and not unused and len(columns.name) == 1 and columns.group:
            return  # name, group and variant, as the manual has them
        for index in columns.guessed:
            if index in columns.name:
                meaning = Message("it is read as the name")
            elif index in columns.group:
                meaning = Message("it is read as the group")
            elif index in columns.task:
                meaning = Message("it is read as the task")
            else:
                meaning = Message("it is read as the variant")
            self._sheet.notices.append(located(_place(label(index), is_row=self._is_turned), meaning))

    def _report_passed_over(self) -> None:
        if self._passed_over:
            rows = (f"{number + 1} {quoted(' '.join(_filled(self._grid[number])))}" for number in self._passed_over)
            self._sheet.notices.append(_passed_over(rows, are_rows=not self._is_turned))


def _first_of_list(grid: Grid) -> int | None:
    """The first row of a list with no known headings, past any pairs such as «Курс; 2» above it."""
    return next((number for number, row in enumerate(grid) if _may_be_student(row) and not _is_pair(row)), None)


def _is_pair(row: Sequence[str]) -> bool:
    """A caption and its value."""
    cells = _filled(row)
    return len(cells) == 2 and (
        cells[0].endswith(":") or (read_heading(cells[0]).kind == "other" and " " not in cells[0])
    )


def _covers(above: str, below: str) -> bool:
    return bool(below) or not above


def _heads_a_list(row: Sequence[str], below: Sequence[str]) -> bool:
    """Whether the row is of headings, though we know only one of them."""
    is_known = heading_score(row) == 1 and not any(map(_may_be_variant, row))
    return is_known and _may_be_student(row) and _may_be_student(below) and heading_score(below) < 2


def _is_student(cells: Sequence[str], row: Row, *, is_closed: bool) -> bool:
    """A row that may be a student's with a cell missing counts as one, so that it is refused and not lost."""
    words = _words(cells)
    if not words or _numbers_the_columns(cells) or _group_named(cells) or not (row.name or row.variant):
        return False
    if _TOTAL.match(words[0]) or _TOTAL.match(row.name):
        return False
    if _SIGNATURE.match(words[0]) or _SIGNATURE.match(row.name):  # unless it is a surname
        is_dated = is_date(row.variant) or re.search(r"___|20\d\d", row.variant)
        return row.name != row.variant and _may_be_variant(row.variant) and not is_dated
    if row.name and row.variant and row.name != row.variant:
        return True
    if len(words) == 1 and row.name:
        is_name = all(word[0].isupper() for word in row.name.split()) and row.name != row.variant
        is_numbered = len(_filled(cells)) > 1
        return is_name and (is_numbered or not is_closed)
    return not is_closed or bool(row.name and (row.group or row.variant)) or row.variant.replace("_", "").isdecimal()
