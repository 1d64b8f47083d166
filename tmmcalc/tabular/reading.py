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

from tmmcalc.errors import InputError

Grid = list[list[str]]

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_MINUSES = str.maketrans("−–—‑", "----")


def number_in(cell: str) -> Decimal | None:
    """The cell's number, with a decimal point or comma and spaces between thousands; None if it is not one."""
    text = re.sub(r"(?<=\d) (?=\d{3}\b)", "", cell.translate(_MINUSES)).replace(",", ".")
    return Decimal(text) if _NUMBER.fullmatch(text) else None


def transposed(grid: Grid) -> Grid:
    return [list(column) for column in zip_longest(*grid, fillvalue="")]


def read_grid(path: Path) -> Grid:
    """Rows of equal length, with the cells trimmed. Of a workbook, the first sheet."""
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot read the file ({error.strerror}); check its name and permissions") from None
    rows = _workbook_rows(path, content) if content.startswith(b"PK") else _text_rows(path, content)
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


def _workbook_rows(path: Path, content: bytes) -> Grid:
    from openpyxl import load_workbook  # slow to import

    try:
        with warnings.catch_warnings(action="ignore"):
            values, written = (
                list(load_workbook(io.BytesIO(content), data_only=cached).worksheets[0].iter_rows(values_only=True))
                for cached in (True, False)
            )
    except Exception:  # openpyxl lets through whatever its ZIP and XML readers raise
        raise InputError(f"{path}: this is not a readable XLSX workbook; save it again as XLSX or CSV") from None
    # A formula that was never computed shows as itself, not as an empty cell.
    return [
        [_cell_text(formula if value is None else value) for value, formula in zip(*rows, strict=True)]
        for rows in zip(values, written, strict=True)
    ]


def _cell_text(value: object) -> str:
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)
