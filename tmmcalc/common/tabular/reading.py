"""Reads a spreadsheet, in whatever form Excel or Notepad has saved it, as rows of text."""

import csv
import io
import re
import unicodedata
from collections import Counter
from contextlib import suppress
from decimal import Decimal
from itertools import islice, zip_longest
from pathlib import Path

from tmmcalc.common import limits
from tmmcalc.common.lookalikes import with_plain_signs
from tmmcalc.common.messages import Message
from tmmcalc.common.tabular.workbook import require_size, workbook_rows
from tmmcalc.common.text import decoded, read_bytes
from tmmcalc.errors import InputError

Grid = list[list[str]]
OTHER_FORMATS = (".xls", ".ods", ".numbers")

_NUMBER = re.compile(r"[+-]?(\d{1,99}(\.\d{0,99})?|\.\d{1,99})([eE][+-]?\d{1,3})?", re.ASCII)
_DITTO = re.compile(r'[-–— ]*(?:["»«“”„〃]|//|\|\|)[-–— ]*|те (?:ж|саме|ж саме)|то же|та (?:ж|же|сама)', re.IGNORECASE)
_UNSEEN = dict.fromkeys(map(ord, "\u200b\u200e\u200f\ufeff\xad"))


def number_in(cell: str) -> Decimal | None:
    """The cell's number, with a decimal point or comma and spaces between thousands; None if it is not one."""
    return Decimal(text) if _NUMBER.fullmatch(text := with_plain_signs(cell)) else None


def is_ditto(cell: str) -> bool:
    """Whether the cell stands for the one above it, as —»— does."""
    return bool(_DITTO.fullmatch(cell))


def transposed(grid: Grid) -> Grid:
    return [list(column) for column in zip_longest(*grid, fillvalue="")]


def read_grid(path: Path) -> Grid:
    """Of a workbook, the first sheet."""
    return next(iter(read_sheets(path).values()))


def read_sheets(path: Path, *, with_shown_units: bool = False) -> dict[str, Grid]:
    """By their titles; a CSV file is one sheet without one. Rows are of equal length, and the cells are trimmed.

    `with_shown_units` adds to a number the word that its cell's format shows after it, as in `0.0" кН"`, and
    puts each cell's comment in a row under the sheet, where a unit may stand too.
    """
    content = read_bytes(path, str(path), limits.TABLE_BYTES)
    if path.suffix.lower() in OTHER_FORMATS or content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError.at(path, Message("this format cannot be read; save it as XLSX or CSV"))
    is_workbook = content.startswith(b"PK\3")
    sheets = workbook_rows(path, content, with_shown_units) if is_workbook else {"": _text_rows(path, content)}
    return {title: _squared(rows) for title, rows in sheets.items()} or {"": []}


def _squared(rows: Grid) -> Grid:
    width = max(map(len, rows), default=0)
    return [[cell and _tidy(cell) for cell in row] + [""] * (width - len(row)) for row in rows]


def _tidy(cell: str) -> str:
    # The apostrophe is how a spreadsheet, and our own writer, keep a formula's sign as text.
    return re.sub(r"^'(?=[=+\-@])", "", " ".join(unicodedata.normalize("NFC", cell).translate(_UNSEEN).split()))


def _text_rows(path: Path, content: bytes) -> Grid:
    text = decoded(content, str(path)).rstrip("\n")

    def split(mark: str) -> Grid:
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=mark, skipinitialspace=True)
        return list(islice(reader, limits.TABLE_ROWS + 1))

    splits = []
    for mark in [mark for mark in "\t;,|" if mark in text] or ",":
        with suppress(csv.Error):
            splits.append(split(mark))
    if not splits:
        raise InputError.at(path, Message("this is not a table; save it as CSV or XLSX"))
    # A comma may be a decimal one, so of the marks that split the rows equally well it comes after the others.
    rows = max(splits, key=lambda rows: max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0))
    require_size(path, len(rows), max(map(len, rows), default=0))
    return rows
