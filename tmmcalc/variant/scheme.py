"""A variant file as read, with the table that fills it if it is a scheme."""

import copy
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from tmmcalc.common.messages import Message, located
from tmmcalc.errors import Fault, InputError, Places
from tmmcalc.variant.lenient_toml import Source, read_toml
from tmmcalc.variant.measures import NAME, Uses
from tmmcalc.variant.spelling import respelt
from tmmcalc.variant.table import FIELD, Row, VariantTable, read_table
from tmmcalc.variant.units import measured
from tmmcalc.variant.usage import parameters_of

Raw = dict[str, Any]


@dataclass(frozen=True)
class Scheme:
    path: Path
    source: str  # how messages name the file
    raw: Raw
    lines: Places = field(default_factory=dict)
    tight_lists: Mapping[str, bool] = field(default_factory=dict)
    comments: Mapping[str, str] = field(default_factory=dict)  # by their places

    @classmethod
    def read(cls, path: Path, source: str) -> "Scheme":
        return cls.of(read_toml(path, source), path, source)

    @classmethod
    def of(cls, found: Source, path: Path, source: str) -> "Scheme":
        return cls(path, source, respelt(found.data), found.places, found.tight_lists, found.comments)

    @cached_property
    def table(self) -> VariantTable | None:
        if (name := self.raw.get("table")) is None:
            return None
        if not isinstance(name, str) or "\0" in name:
            fault = Fault("table", Message('give a file\'s name in quotes, as in "press.csv"'))
            raise InputError.in_file(self.source, [fault], self.lines)
        sheet = self.raw.get("sheet")
        return read_table(
            self.path.parent / name, self.parameter_names, self._uses, None if sheet is None else str(sheet)
        )

    @property
    def warnings(self) -> tuple[Fault, ...]:
        """What was inferred or left unread in the table."""
        if self.table is None:
            return ()
        return tuple(Fault("", located(self.table.path.name, warning)) for warning in self.table.warnings)

    @cached_property
    def _uses(self) -> Uses:
        return Uses(self.raw)

    @cached_property
    def parameter_names(self) -> set[str]:
        names = set(parameters_of(self.raw))
        for text in self._uses.texts.values():
            quantity = measured(text)
            names.update(NAME.findall(quantity.amount if quantity else text))
        return names

    @property
    def tabulated(self) -> frozenset[str]:
        return frozenset(row.key for row in self.table.rows) if self.table else frozenset()

    @cached_property
    def places(self) -> Places:
        """The file's lines, and the table's rows for what it fills."""
        if self.table is None:
            return self.lines
        return {**self.lines, **{_field(row): located(self.table.path.name, row.place) for row in self.table.rows}}

    def fields_of(self, row: Row) -> list[str]:
        """Those that the row fills, itself or through other parameters."""
        return [row.key] if FIELD.fullmatch(row.key) else self._uses.fields_of(row.key)

    def column(self, label: str) -> dict[Row, str]:
        assert self.table
        index = self.table.labels.index(label)
        return {row: row.cells[index] for row in self.table.rows}

    def filled(self, cells: Mapping[Row, str], label: str) -> Raw:
        """The file with one variant's cells put in. An empty cell leaves the scheme's own value."""
        raw = copy.deepcopy({key: entry for key, entry in self.raw.items() if key not in ("table", "sheet")})
        faults = []
        for row, cell in cells.items():
            is_field, messages = FIELD.fullmatch(row.key), []
            if not cell.strip("-–—"):
                if self.table and not is_field and row.key not in parameters_of(self.raw):
                    messages.append(
                        Message("variant {label} has no value; fill the cell, or give one in [params]", label=label)
                    )
            elif not _put(raw, _field(row), _value(row, cell)):
                messages.append(
                    Message("the scheme has no such place; check the name, and count a list's entries from 1")
                )
            elif row.meaning and not is_field:
                _put(raw, f"legend.{row.key}", row.meaning)
            faults += [Fault(row.key, located(row.place, message)) for message in messages]
        if faults:
            raise InputError.in_file(str(self.table.path) if self.table else self.source, faults)
        if isinstance(document := raw.setdefault("document", {}), dict):
            document.setdefault("variant", label)
            if isinstance(document.get("designation"), str):
                document["designation"] = document["designation"].replace("{variant}", label.zfill(2))
        return raw


def _field(row: Row) -> str:
    return row.key if FIELD.fullmatch(row.key) else f"params.{row.key}"


def _value(row: Row, cell: str) -> str | list[str]:
    """With the row's unit, unless the cell has its own."""
    if row.key.startswith("document."):
        return cell
    values = [part.strip() for part in row.with_unit(cell).split(";")]
    return values if len(values) > 1 else values[0]


def _put(raw: Raw, field: str, value: object) -> bool:
    *way, last = (int(index) - 1 if index else key for key, index in re.findall(r"([^.\[\]]+)|\[(\d{1,9})\]", field))
    place: Any = raw
    try:
        for step in way:
            place = place.setdefault(step, {}) if isinstance(step, str) else place[step]
        if -1 in (*way, last) or isinstance(last, int) != isinstance(place, list):
            return False
        place[last] = value
    except (LookupError, TypeError, AttributeError):
        return False
    return True
