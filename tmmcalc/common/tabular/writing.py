"""Writes rows as XLSX or CSV. Text always stays text: nothing that we write is a formula."""

import csv
import io
import os
import re
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from tmmcalc.common.files import EPOCH, file_errors, publish, undated_zip
from tmmcalc.common.messages import Message
from tmmcalc.common.tabular.reading import number_in, read_grid
from tmmcalc.errors import InputError

Cell = str | int | float | None

_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_WIDTHS = (9, 60)  # of a column, in characters


@dataclass(frozen=True)
class Table:
    title: str
    rows: Sequence[Sequence[Cell]]
    header: int = 0  # the row of headings; any above it are a preamble


def require_spreadsheet(path: Path, option: str = "--out") -> None:
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise InputError.at(
            option, Message("{path} is neither a workbook nor a CSV file; end the name with .xlsx or .csv", path=path)
        )


def is_workbook(path: Path, option: str = "--out") -> bool:
    require_spreadsheet(path, option)
    return path.suffix.lower() == ".xlsx"


def encoded(path: Path, tables: Sequence[Table]) -> bytes:
    """In the format that the name asks for. A CSV file holds only the first table."""
    return to_xlsx(tables) if is_workbook(path) else to_csv(tables[0])


def require_new(path: Path, content: bytes, reason: str) -> None:
    """Refuses to write over a file with other content. `reason` ends the words "the file exists and"."""
    with file_errors(path):
        if path.exists() and path.read_bytes() != content:
            message = Message("{path} exists and {reason}; choose another name, or remove it", path=path, reason=reason)
            raise InputError.at("--out", message)


def save(path: Path, *tables: Table) -> None:
    publish({path.name: encoded(path, tables)}, path.parent)


def require_replaceable(path: Path, *headings: Sequence[str]) -> None:
    """Refuses to write over a file, unless its first row opens with one of `headings` and so is an earlier output."""
    if not os.path.exists(path):  # noqa: PTH110 - Path.exists raises on an overlong name
        return
    with suppress(InputError, IndexError):
        first = read_grid(path)[0]
        if any(first[: len(opening)] == list(opening) for opening in headings):
            return
    message = Message("{path} exists, and this command did not write it; choose another name, or remove it", path=path)
    raise InputError.at("--out", message)


def to_csv(table: Table) -> bytes:
    """UTF-8 with the mark by which Excel knows it."""

    def guarded(cell: Cell) -> Cell:
        is_risky = isinstance(cell, str) and cell.lstrip()[:1] in set("=+-@") and number_in(cell) is None
        return f"'{cell}" if is_risky else cell

    text = io.StringIO()
    csv.writer(text).writerows([guarded(cell) for cell in row] for row in table.rows)
    return text.getvalue().encode("utf-8-sig", "replace")


def to_xlsx(tables: Sequence[Table]) -> bytes:
    from openpyxl import Workbook  # slow to import
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator, book.properties.created, book.properties.modified = "tmm-report", EPOCH, EPOCH
    bold, shade = Font(bold=True), PatternFill("solid", fgColor="E7E6E6")
    for table in tables:
        # openpyxl numbers a repeated title, and a sheet's may have 31 characters.
        sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]'\x00-\x1f]", "_", table.title)[-28:])
        for number, row in enumerate(table.rows):
            for column, value in enumerate(row, 1):
                cell = sheet.cell(number + 1, column, _UNWRITABLE.sub(" ", value) if isinstance(value, str) else value)
                if isinstance(value, str):
                    cell.data_type, cell.number_format = "s", "@" if value or number > table.header else "General"
                if number == table.header:
                    cell.font, cell.fill, cell.alignment = bold, shade, Alignment(wrap_text=True, vertical="center")
        for column, heading in enumerate(table.rows[table.header]):
            lengths = (len(str(row[column] or "")) for row in table.rows[table.header + 1 :] if column < len(row))
            width = max(_WIDTHS[0], *map(len, f"{heading} _".split()), min(max(lengths, default=0), _WIDTHS[1]))
            sheet.column_dimensions[get_column_letter(column + 1)].width = width + 2
        sheet.freeze_panes = f"B{table.header + 2}"
    file = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(file, "w")).save()
    return undated_zip(file.getvalue())
