"""A table of variants as departments publish it: a row for each quantity, a column for each variant."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from tmmcalc.errors import Fault, InputError, suggestion
from tmmcalc.tabular import Grid, number_in, read_grid, transposed
from tmmcalc.variant.units import KNOWN_UNITS, unit_named

FIELD = re.compile(r"[a-z_]+(\.\w+|\[\d+\])+")  # a row may set a field of the scheme directly, as in cam.law
_UNIT_HEADING = re.compile(r"од\b|один|ед\b|един|розмірн|размерн|unit", re.IGNORECASE)


@dataclass(frozen=True)
class Row:
    key: str  # a parameter's name, or a field
    meaning: str
    unit: str  # as written
    cells: tuple[str, ...]


@dataclass(frozen=True)
class VariantTable:
    path: Path
    labels: tuple[str, ...]
    rows: tuple[Row, ...]


def read_table(path: Path, names: Collection[str]) -> VariantTable:
    """`names` are the parameters that the scheme uses. The variants may also stand in rows."""
    grid = read_grid(path)
    readings = [
        (_key_column(rows[top + 1 :], start, names), rows[top:], start)
        for rows in (grid, transposed(grid))
        for top, start in _headers(rows)
    ]
    if not readings:
        raise InputError(f"{path}: there is no header; number the variants 1, 2, 3… in a row above the values")
    (found, keys), (header, *body), start = max(readings, key=lambda reading: reading[0][0])
    if not found:
        cure = f"give each row its parameter's name, such as {', '.join(sorted(names)[:3]) or 'cam.law'}"
        raise InputError(f"{path}: no row names a parameter of the scheme; {cure}")
    labels = tuple(str(int(cell)) for cell in header[start:] if cell)
    body = [row for row in body if any(row[start:])]
    units = _unit_column(header[:start], body, keys)
    others = [index for index in range(start) if index not in (keys, units)]
    meanings = max(others, key=lambda index: sum(len(row[index]) for row in body), default=None)

    def cell(row: list[str], index: int | None) -> str:
        return "" if index is None else row[index]

    rows = tuple(Row(row[keys], cell(row, meanings), cell(row, units), tuple(row[start:])) for row in body)
    if faults := list(_faults(rows, len(labels), names)):
        raise InputError.in_file(str(path), faults)
    return VariantTable(path, labels, tuple(Row(r.key, r.meaning, r.unit, r.cells[: len(labels)]) for r in rows))


def _headers(grid: Grid) -> Iterator[tuple[int, int]]:
    """The first row that ends in the variants' numbers, and the column where they start."""
    for top, row in enumerate(grid):
        start = next((index for index, cell in enumerate(row) if number_in(cell) is not None), 0)
        cells = " ".join(cell or "?" for cell in row[start:]).rstrip("? ")
        if start and re.fullmatch(r"\d{1,6}( \d{1,6})*", cells, re.ASCII):
            numbers = [int(cell) for cell in cells.split()]
            if all(b > a or (a, b) == (9, 0) for a, b in pairwise(numbers)) and len(set(numbers)) == len(numbers):
                yield top, start
                return


def _key_column(body: Grid, start: int, names: Collection[str]) -> tuple[int, int]:
    """How many rows the best of the leading columns names, and that column."""
    counts = [sum(row[index] in names or bool(FIELD.fullmatch(row[index])) for row in body) for index in range(start)]
    return max(counts), counts.index(max(counts))


def _unit_column(header: list[str], body: Grid, keys: int) -> int | None:
    scores = {
        index: (bool(_UNIT_HEADING.match(heading)), sum(bool(unit_named(row[index])) for row in body))
        for index, heading in enumerate(header)
        if index != keys
    }
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best is not None and any(scores[best]) else None


def _faults(rows: tuple[Row, ...], count: int, names: Collection[str]) -> Iterator[Fault]:
    seen = set()
    for row in rows:
        field = row.key or row.meaning or "a row"
        if not row.key:
            yield Fault(field, "there are values but no name; add the parameter's name, or remove the row")
        elif row.key in seen:
            yield Fault(field, "the name is given twice; remove one of the rows")
        elif row.key not in names and not FIELD.fullmatch(row.key):
            yield Fault(field, f"the scheme uses no such parameter; {suggestion(row.key, sorted(names))}")
        if unit_named(row.unit) is None:
            yield Fault(field, f'the unit "{row.unit}" is unknown; use one such as {KNOWN_UNITS}')
        if any(row.cells[count:]):
            yield Fault(field, f"there are more values than the {count} variants; in CSV, quote a decimal comma")
        seen.add(row.key)
