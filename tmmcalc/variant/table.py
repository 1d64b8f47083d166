"""A table of variants as departments publish it: a row for each quantity, a column for each variant."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from tmmcalc.errors import Fault, InputError, suggestion
from tmmcalc.tabular import Grid, read_sheets, transposed
from tmmcalc.variant.units import KNOWN_UNITS, unit_named

FIELD = re.compile(r"[a-z_]+(\.\w+|\[\d+\])+")  # a row may set a field of the scheme directly, as in cam.law
_LABEL = re.compile(r"(?:(?:вар\w*|var\w*|[вv])\.? ?)?(?:№ ?)?([0-9]{1,6})", re.IGNORECASE)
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
    """`names` are the parameters that the scheme uses. The variants may also stand in rows, and on any sheet."""
    readings = [
        (_key_column(grid[1:], start, names), grid, start)
        for sheet in read_sheets(path).values()
        for rows in (sheet, transposed(sheet))
        for grid, start in _from_header(rows, names)
    ]
    if not readings:
        raise InputError(
            f"{path}: there is no header; number the variants 1, 2, 3… once each, in a row above the values"
        )
    (found, keys), (header, *body), start = max(readings, key=lambda reading: reading[0][0])
    if not found:
        cure = f"give each row its parameter's name, such as {', '.join(sorted(names)[:3]) or 'cam.law'}"
        raise InputError(f"{path}: no row names a parameter of the scheme; {cure}")
    labels = tuple(cell for cell in header[start:] if cell)
    body = [row for row in body if any(row[start:]) and len(set(row) - {""}) > 1]  # a merged subheading has one text
    units = _unit_column(header[:start], body, keys)
    others = [index for index in range(start) if index not in (keys, units)]
    meanings = max(others, key=lambda index: sum(len(row[index]) for row in body), default=None)

    def cell(row: list[str], index: int | None) -> str:
        return "" if index is None else row[index]

    rows = tuple(Row(row[keys], cell(row, meanings), cell(row, units), tuple(row[start:])) for row in body)
    if faults := list(_faults(rows, len(labels), names)):
        raise InputError.in_file(str(path), faults)
    return VariantTable(path, labels, tuple(Row(r.key, r.meaning, r.unit, r.cells[: len(labels)]) for r in rows))


def _from_header(grid: Grid, names: Collection[str]) -> Iterator[tuple[Grid, int]]:
    """The rows from the header on, with the variants' columns put last, and the first of those."""
    for top, row in enumerate(grid):
        if any(cell in names or FIELD.fullmatch(cell) for cell in row):
            return  # the values have begun
        numbers = {index: int(label[1]) for index, cell in enumerate(row) if (label := _LABEL.fullmatch(cell))}
        rises = all(b > a or (a, b) == (9, 0) for a, b in pairwise(numbers.values()))
        if numbers and min(numbers) and rises and len(set(numbers.values())) == len(numbers):
            # Under no heading, a column past the variants can only hold values that have slipped.
            strays = [index for index in range(max(numbers) + 1, len(row)) if not row[index]]
            leading = [index for index in range(len(row)) if index not in numbers and index not in strays]
            header = [str(numbers.get(index, cell)) for index, cell in enumerate(row)]
            yield (
                [[line[i] for i in (*leading, *numbers, *strays)] for line in (header, *grid[top + 1 :])],
                len(leading),
            )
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
