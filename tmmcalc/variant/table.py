"""A table of variants as departments publish it: a row for each quantity, a column for each variant."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from tmmcalc.errors import Fault, InputError, suggestion
from tmmcalc.limits import FAULTS_SHOWN
from tmmcalc.tabular import Grid, read_sheets
from tmmcalc.variant.table_layout import FIELD as FIELD
from tmmcalc.variant.table_layout import Label, Names, Reading, readings, split_unit
from tmmcalc.variant.units import KNOWN_UNITS, unit_named

_UNIT_HEADING = re.compile(r"од\b|один|ед\b|един|розмірн|размерн|unit", re.IGNORECASE)
_LIKE_A_UNIT = re.compile(r"[^\W\d][^\s]{0,6}|.*10 ?[\^⁻²³-].*")


@dataclass(frozen=True)
class Row:
    key: str  # a parameter's name, or a field
    meaning: str
    unit: str  # as written
    cells: tuple[str, ...]
    place: str = ""


@dataclass(frozen=True)
class VariantTable:
    path: Path
    labels: tuple[str, ...]
    rows: tuple[Row, ...]

    def label_for(self, number: str) -> str | None:
        """The tenth variant is 0 in some tables, as the last digit of a student's card, and 10 in others."""
        number = str(int(number)) if number.isascii() and number.isdigit() and len(number) < 9 else number
        twin = {"0": "10", "10": "0"}.get(number) if len(self.labels) == 10 else None
        return next((label for label in (number, twin) if label in self.labels), None)


def read_table(path: Path, names: Collection[str]) -> VariantTable:
    """`names` are the parameters that the scheme uses. The variants may also stand in rows, and on any sheet."""
    found = [reading for sheet in read_sheets(path).values() for reading in readings(sheet, Names(names))]
    if not found:
        raise InputError(
            f"{path}: there is no header; number the variants 1, 2, 3… once each, in a row above the values"
        )
    reading = max(found, key=lambda reading: reading.named(reading.key_column))
    if not reading.named(reading.key_column)[0]:
        cure = f"give each row its parameter's name, such as {', '.join(sorted(names)[:3]) or 'cam.law'}"
        raise InputError(f"{path}: no row names a parameter of the scheme; {cure}")
    labels, faults = tuple(cell for cell in reading.header[reading.start :] if cell), list[Fault]()
    rows = list(_rows(reading, faults))
    if faults := [*faults, *_faults(rows, len(labels), names)]:
        raise InputError.in_file(str(path), faults)
    return VariantTable(path, labels, tuple(replace(row, cells=row.cells[: len(labels)]) for row in rows))


def _rows(reading: Reading, faults: list[Fault]) -> Iterator[Row]:
    start, keys = reading.start, reading.key_column
    units = _unit_column(reading.header[:start], reading.body, keys)
    others = [index for index in range(start) if index not in (keys, units)]
    # Of two levels of headings, the lower one tells the rows apart.
    meanings = max(others, key=lambda index: sum(map(len, {line[index] for line in reading.body})), default=None)
    for line, labels, place in zip(reading.body, reading.labels, reading.places, strict=True):
        if not any(line[start:]) or len(set(line) - {""}) == 1:
            continue
        label = labels[keys] or Label(split_unit(line[keys])[0])
        meaning = "" if meanings is None or line[meanings] == line[keys] else line[meanings]
        written = [label.unit, "" if units is None or line[units] == line[keys] else line[units]]
        words, ending = split_unit(meaning)
        is_unit = unit_named(ending) or (not any(written) and _LIKE_A_UNIT.fullmatch(ending) and "," in meaning)
        if is_unit and not (ending == label.key and any(written)) and not label.key.startswith("document."):
            meaning, written = words, [*written, ending]
        given = {unit_named(unit): unit for unit in written if unit_named(unit) != ""}
        if len(given) > 1:
            both = " and ".join(f'"{unit}"' for unit in given.values())
            faults.append(Fault(label.key, f"{place}: the units {both} disagree; keep one"))
        meaning = meaning if re.search(r"[^\W\d]", meaning) else label.words
        yield Row(label.key, meaning, next(iter(given.values()), ""), tuple(line[start:]), place)


def _unit_column(header: list[str], body: Grid, keys: int) -> int | None:
    scores = {
        index: (bool(_UNIT_HEADING.match(heading)), sum(bool(unit_named(row[index])) for row in body))
        for index, heading in enumerate(header)
        if index != keys
    }
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best is not None and any(scores[best]) else None


def _faults(rows: list[Row], count: int, names: Collection[str]) -> Iterator[Fault]:
    seen, found = set(), 0
    for row in rows:
        faults = []
        if not row.key:
            faults.append("there are values but no name; add the parameter's name, or remove the row")
        elif row.key in seen:
            faults.append("the name is given twice; remove one of the rows")
        elif row.key not in names and not FIELD.fullmatch(row.key):
            faults.append(f"the scheme uses no such parameter; {suggestion(row.key, sorted(names))}")
        if unit_named(row.unit) is None:
            faults.append(f'the unit "{row.unit}" is unknown; use one such as {KNOWN_UNITS}')
        if any(row.cells[count:]):
            faults.append(f"there are more values than the {count} variants; in CSV, quote a decimal comma")
        seen.add(row.key)
        yield from (Fault(row.key or row.meaning, f"{row.place}: {fault}") for fault in faults)
        if (found := found + len(faults)) > FAULTS_SHOWN:
            return
