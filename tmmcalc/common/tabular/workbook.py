"""Reads an XLSX workbook as rows of text."""

import io
import re
import warnings
import zipfile
from datetime import date
from pathlib import Path
from typing import Any

from tmmcalc.common import limits
from tmmcalc.common.messages import Message
from tmmcalc.common.tabular.dates import as_shown
from tmmcalc.errors import InputError

_CELL = re.compile(rb"<(?:\w+:)?c[ >]")
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)><(?!/)')
_RANGE = re.compile(rb"""<(?:\w+:)?(?:mergeCell|hyperlink) [^<>]*?ref=["']([A-Za-z$\d:]{1,30})""")
_SHOWN_UNIT = re.compile(r'(?:General|[#0,.?]|\\? )+((?:"[^"]*"|\\.| )+)(?:;|$)')
_FORMAT_QUOTING = r'["\\]'


def require_size(path: Path, rows: int, columns: int, cells: int = 0) -> None:
    if rows > limits.TABLE_ROWS or columns > limits.TABLE_COLUMNS or max(rows * columns, cells) > limits.TABLE_CELLS:
        message = Message(
            "the table is over the limit of {rows} rows, {columns} columns or {cells} cells; "
            "copy the part that you need into a new file",
            rows=limits.TABLE_ROWS,
            columns=limits.TABLE_COLUMNS,
            cells=limits.TABLE_CELLS,
        )
        raise InputError.at(path, message)


def workbook_rows(path: Path, content: bytes, with_shown_units: bool = False) -> dict[str, list[list[str]]]:
    """Of each visible sheet, by its title."""
    try:
        _require_modest(path, content)
        from openpyxl import load_workbook  # slow to import

        with warnings.catch_warnings(action="ignore"):
            values, written = (load_workbook(io.BytesIO(content), data_only=cached) for cached in (True, False))
    except InputError:
        raise
    except Exception:  # openpyxl lets through whatever its ZIP and XML readers raise
        raise InputError.at(
            path, Message("this is not a readable XLSX workbook; save it again as XLSX or CSV")
        ) from None
    pairs = zip(values.worksheets, written.worksheets, strict=True)
    visible = ((sheet, formulas) for sheet, formulas in pairs if sheet.sheet_state == "visible")
    return {sheet.title: _rows(path, sheet, formulas, with_shown_units) for sheet, formulas in visible}


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters.upper())))


def _require_modest(path: Path, content: bytes) -> None:
    """From the XML itself: openpyxl would take long over a huge sheet, and makes a cell for each that is merged."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
            message = Message(
                "the workbook unpacks to more than {limit} MB; copy the part that you need into a new file",
                limit=limits.UNPACKED_BYTES // 10**6,
            )
            raise InputError.at(path, message)
        cells = 0
        for xml in (archive.read(name) for name in archive.namelist() if name.endswith(".xml")):
            cells += len(_CELL.findall(xml))
            for span in _RANGE.findall(xml):
                ends = [(_column(re.sub(rb"[\d$]", b"", end)), re.sub(rb"\D", b"", end)) for end in span.split(b":")]
                width = abs(ends[-1][0] - ends[0][0]) + 1 if ends[0][0] else 2**14
                cells += width * (abs(int(ends[-1][1]) - int(ends[0][1])) + 1 if ends[0][1] else 2**20)
            require_size(path, 0, 0, cells)
            if filled := _FILLED_CELL.findall(xml):
                require_size(path, int(filled[-1][1]), max(map(_column, {letters for letters, _ in filled})))


def _rows(path: Path, sheet: Any, formulas: Any, with_shown_units: bool) -> list[list[str]]:
    """A merged cell's value stands in all its cells. A formula that was never computed shows as itself."""
    texts = {
        at: _text(_value(sheet.cell(*at), cell.value), cell.number_format, with_shown_units)
        for at, cell in formulas._cells.items()  # iter_rows would make every empty cell up to the last formatted one
        if cell.value is not None
    }
    height, width = (max((at[axis] for at in texts), default=0) for axis in (0, 1))
    for merged in sheet.merged_cells.ranges:
        if text := texts.get((merged.min_row, merged.min_col)):
            texts |= dict.fromkeys(merged.cells, text)
    require_size(path, height, width)
    rows = [[texts.get((row, column), "") for column in range(1, width + 1)] for row in range(1, height + 1)]
    commented = [at for at in texts if sheet.cell(*at).comment] if with_shown_units else []
    return rows + [[f"* {texts[at]}: {sheet.cell(*at).comment.text}"] for at in commented]


def _value(cell: Any, formula: object) -> object:
    """A formula that gives empty text has no value either, but has the type of text."""
    if cell.value is not None:
        return cell.value
    return "" if cell.data_type == "str" else formula


def _text(value: object, number_format: str, with_shown_units: bool) -> str:
    if isinstance(value, date):
        return as_shown(value, re.sub(r"\[[^\]]*\]", "", number_format))
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    if with_shown_units and isinstance(value, int | float) and (unit := _SHOWN_UNIT.match(number_format)):
        return f"{text} {re.sub(_FORMAT_QUOTING, '', unit[1]).strip()}"
    return text
