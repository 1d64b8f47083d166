"""Reads a spreadsheet, in whatever form Excel or Notepad has saved it, as rows of text."""

import codecs
import csv
import io
import re
import unicodedata
import warnings
from collections import Counter
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path
from typing import Any

from tmmcalc.errors import InputError

Grid = list[list[str]]
OTHER_FORMATS = (".xls", ".ods", ".numbers")

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_MINUSES = str.maketrans("−–—‑", "----")


def number_in(cell: str) -> Decimal | None:
    """The cell's number, with a decimal point or comma and spaces between thousands; None if it is not one."""
    text = re.sub(r"(?<=\d) (?=\d{3}\b)", "", cell.translate(_MINUSES)).replace(",", ".")
    return Decimal(text) if _NUMBER.fullmatch(text) else None


def transposed(grid: Grid) -> Grid:
    return [list(column) for column in zip_longest(*grid, fillvalue="")]


def read_grid(path: Path) -> Grid:
    """Of a workbook, the first sheet."""
    return next(iter(read_sheets(path).values()))


def read_sheets(path: Path) -> dict[str, Grid]:
    """By their titles; a CSV file is one sheet without one. Rows are of equal length, and the cells are trimmed."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot read the file ({error.strerror}); check its name and permissions") from None
    if path.suffix.lower() in OTHER_FORMATS:
        raise InputError(f"{path}: this format cannot be read; save it as XLSX or CSV")
    sheets = _workbook_rows(path, content) if content.startswith(b"PK") else {"": _text_rows(path, content)}
    return {title: _squared(rows) for title, rows in sheets.items()} or {"": []}


def _squared(rows: Grid) -> Grid:
    width = max(map(len, rows), default=0)
    return [[_tidy(cell) for cell in row] + [""] * (width - len(row)) for row in rows]


def _tidy(cell: str) -> str:
    # The apostrophe is how a spreadsheet, and our own writer, keep a formula's sign as text.
    return re.sub(r"^'(?=[=+\-@])", "", " ".join(unicodedata.normalize("NFC", cell).split()))


def _decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1251", "replace")


def _text_rows(path: Path, content: bytes) -> Grid:
    text = _decoded(content)
    try:
        if "\0" in text:
            raise csv.Error
        splits = [list(csv.reader(io.StringIO(text, newline=""), delimiter=mark)) for mark in "\t;,"]
    except csv.Error:
        raise InputError(f"{path}: this is not a table; save it as CSV or XLSX") from None
    # A comma may be a decimal one, so of the marks that split the rows equally well it comes last.
    return max(splits, key=lambda rows: max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0))


def _workbook_rows(path: Path, content: bytes) -> dict[str, Grid]:
    from openpyxl import load_workbook  # slow to import

    try:
        with warnings.catch_warnings(action="ignore"):
            values, written = (load_workbook(io.BytesIO(content), data_only=cached) for cached in (True, False))
    except Exception:  # openpyxl lets through whatever its ZIP and XML readers raise
        raise InputError(f"{path}: this is not a readable XLSX workbook; save it again as XLSX or CSV") from None
    pairs = zip(values.worksheets, written.worksheets, strict=True)
    return {sheet.title: _sheet_rows(sheet, formulas) for sheet, formulas in pairs if sheet.sheet_state == "visible"}


def _sheet_rows(sheet: Any, formulas: Any) -> Grid:
    """A merged cell's value stands in all its cells. A formula that was never computed shows as itself."""
    rows = [
        [_cell_text(formula if value is None else value) for value, formula in zip(*pair, strict=True)]
        for pair in zip(sheet.iter_rows(values_only=True), formulas.iter_rows(values_only=True), strict=True)
    ]
    for merged in sheet.merged_cells.ranges:
        for row, column in merged.cells:
            rows[row - 1][column - 1] = rows[merged.min_row - 1][merged.min_col - 1]
    return rows


def _cell_text(value: object) -> str:
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)
