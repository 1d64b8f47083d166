"""A table of variants as departments publish it: a row for each quantity, a column for each variant."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from tmmcalc.common.limits import FAULTS_SHOWN
from tmmcalc.common.messages import Message, located, with_cure
from tmmcalc.common.tabular import Grid, number_in, read_sheets
from tmmcalc.errors import Fault, InputError, suggestion
from tmmcalc.variant.measures import Uses
from tmmcalc.variant.table_layout import FIELD as FIELD
from tmmcalc.variant.table_layout import Names, Reading, Remark, readings
from tmmcalc.variant.table_rows import Row as Row
from tmmcalc.variant.table_rows import RowReader
from tmmcalc.variant.units import KNOWN_UNITS, unit_named


@dataclass(frozen=True)
class VariantTable:
    path: Path
    labels: tuple[str, ...]
    rows: tuple[Row, ...]
    warnings: tuple[str, ...] = ()  # what was inferred or left unread

    def label_for(self, number: str) -> str | None:
        """The tenth variant is 0 in some tables, as the last digit of a student's card, and 10 in others."""
        number = str(int(number)) if number.isascii() and number.isdigit() and len(number) < 9 else number
        twin = {"0": "10", "10": "0"}.get(number) if len(self.labels) == 10 else None
        return next((label for label in (number, twin) if label in self.labels), None)


def read_table(path: Path, names: Collection[str], uses: Uses | None = None, sheet: str | None = None) -> VariantTable:
    """`names` are the parameters that the scheme uses, and `uses` says where. The variants may also stand in rows.

    Of a workbook, `sheet` alone is read. Without it, the sheet that names the most parameters is, together with those
    that continue it with other variants or other parameters.
    """
    sheets, known = _sheets(path, sheet), Names(names)
    found = {title: max(ways, key=_named) for title, grid in sheets.items() if (ways := list(readings(grid, known)))}
    if not found:
        raise InputError.at(
            path, Message("there is no header; number the variants 1, 2, 3… once each, in a row above the values")
        )
    main = max(found, key=lambda title: _named(found[title]))
    if not _named(found[main])[0]:
        examples = ", ".join(sorted(names)[:3]) or "cam.law"
        raise InputError.at(
            path,
            Message(
                "no row names a parameter of the scheme; give each row its parameter's name, such as {examples}",
                examples=examples,
            ),
        )
    notes = [title for title, grid in sheets.items() if title not in found and not _has_numbers(grid)]
    remarks = [
        Remark(" ".join(row).strip(), Message('sheet "{title}"', title=title))
        for title in notes
        for row in sheets[title]
        if any(row)
    ]

    def read(title: str) -> tuple[VariantTable, list[Fault]]:
        reading = found[title] if title == main else _placed_on(title, found[title])
        return _read_sheet(
            path,
            replace(
                reading, remarks=(*reading.remarks, *remarks, Remark(title, Message('sheet "{title}"', title=title)))
            ),
            known,
            uses or Uses({}),
        )

    table, faults = read(main)
    if faults:
        raise InputError.in_file(str(path), faults)
    for title in (title for title in sheets if title != main and title not in notes):
        more, faults = read(title) if title in found else (None, [])
        if more and more.rows and not faults and (joined := _joined(table, more)):
            table = joined
        else:
            warning = Message(
                'sheet "{title}" is not read, and the values come from sheet "{main}"; '
                'to choose one, add `sheet = "{title}"` or `sheet = "{main}"` under `table`',
                title=title,
                main=main,
            )
            table = replace(table, warnings=(*table.warnings, warning))
    return table


def _sheets(path: Path, chosen: str | None) -> dict[str, Grid]:
    sheets = read_sheets(path, with_shown_units=True)
    if chosen is None:
        return sheets
    if chosen not in sheets:
        cure = suggestion(chosen, sheets) if any(sheets) else Message("a CSV file has no sheets, so remove `sheet`")
        raise InputError.at(path, with_cure(Message('there is no sheet "{chosen}"', chosen=chosen), cure))
    return {chosen: sheets[chosen]}


def _named(reading: Reading) -> tuple[int, int]:
    return reading.named(reading.key_column)


def _has_numbers(grid: Grid) -> bool:
    return any(number_in(cell) is not None for row in grid for cell in row)


def _placed_on(title: str, reading: Reading) -> Reading:
    sheet = Message('sheet "{title}"', title=title)
    return replace(
        reading,
        places=[located(sheet, place) for place in reading.places],
        remarks=tuple(replace(remark, place=located(sheet, remark.place)) for remark in reading.remarks),
        warnings=tuple(located(sheet, warning) for warning in reading.warnings),
    )


def _read_sheet(path: Path, reading: Reading, names: Names, uses: Uses) -> tuple[VariantTable, list[Fault]]:
    labels = tuple(cell for cell in reading.header[reading.start :] if cell)
    reader = RowReader(reading, names, uses)
    faults = [*reader.faults, *_faults(reader.rows, len(labels), names.known)]
    rows = tuple(replace(row, cells=row.cells[: len(labels)]) for row in reader.rows)
    return VariantTable(path, labels, rows, (*reading.warnings, *reader.warnings)), faults


def _joined(table: VariantTable, more: VariantTable) -> VariantTable | None:
    """None if both give a value to one parameter of one variant, or if they have nothing in common."""
    own, added = ({row.key: row for row in part.rows} for part in (table, more))
    warnings = (*table.warnings, *more.warnings)
    if table.labels == more.labels and not own.keys() & added.keys():
        return replace(table, rows=(*table.rows, *more.rows), warnings=warnings)
    if set(table.labels) & set(more.labels) or not added.keys() <= own.keys():
        return None
    rows = []
    for key, row in own.items():
        other = added.get(key, replace(row, cells=("",) * len(more.labels)))
        if unit_named(other.unit) == unit_named(row.unit):
            rows.append(replace(row, cells=row.cells + other.cells))
        elif other.unit:
            rows.append(replace(row, cells=row.cells + tuple(map(other.with_unit, other.cells))))
        else:
            return None
    return VariantTable(table.path, table.labels + more.labels, tuple(rows), warnings)


def _faults(rows: list[Row], count: int, names: Collection[str]) -> Iterator[Fault]:
    seen, found = set(), 0
    for row in rows:
        faults: list[str] = []
        if not row.key:
            faults.append(Message("there are values but no name; add the parameter's name, or remove the row"))
        elif row.key in seen:
            faults.append(Message("the name is given twice; remove one of the rows"))
        elif row.key not in names and not FIELD.fullmatch(row.key):
            faults.append(with_cure(Message("the scheme uses no such parameter"), suggestion(row.key, sorted(names))))
        if unit_named(row.unit) is None:
            faults.append(
                Message('the unit "{unit}" is unknown; use one such as {units}', unit=row.unit, units=KNOWN_UNITS)
            )
        if any(row.cells[count:]):
            faults.append(
                Message("there are more values than the {count} variants; in CSV, quote a decimal comma", count=count)
            )
        seen.add(row.key)
        yield from (Fault(row.key or row.meaning, located(row.place, fault)) for fault in faults)
        found += len(faults)
        if found > FAULTS_SHOWN:
            return
