"""A variant file as read, with the table that fills it if it is a scheme."""

import copy
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any

from tmmcalc.errors import Fault, InputError
from tmmcalc.tabular import number_in
from tmmcalc.variant.table import FIELD, Row, VariantTable, read_table
from tmmcalc.variant.units import unit_named, unit_size

Raw = dict[str, Any]

_NAME = re.compile(r"[^\W\d]\w*")
_WORD_KEYS = {"kind", "from", "joint", "side", "pivot", "pin", "direction", "centre", "point", "working", "end"}
_WORD_KEYS |= {"recipe", "results", "follower", "law", "return_law", "input", "shaft", "head", "against"}
_WORD_KEYS |= {"document", "legend", "translations", "table"}
_MILLIMETRE_FIELD = re.compile(r"gear_(pair|train)\b.*\.(module|centre_distance)")


@dataclass(frozen=True)
class Scheme:
    path: Path
    source: str  # how messages name the file
    raw: Raw

    @classmethod
    def read(cls, path: Path, source: str) -> "Scheme":
        try:
            return cls(path, source, tomllib.loads(path.read_text(encoding="utf-8-sig")))
        except OSError as error:
            raise InputError(f"{source}: cannot read the file ({error.strerror}); check its permissions") from None
        except UnicodeDecodeError:
            raise InputError(f"{source}: the file is not UTF-8 text; save it again with the UTF-8 encoding") from None
        except (ValueError, RecursionError) as error:
            cure = "write decimals with a point, and put text and expressions in straight quotes"
            raise InputError(f"{source}: not valid TOML: {error}; {cure}") from None

    @cached_property
    def table(self) -> VariantTable | None:
        if (name := self.raw.get("table")) is None:
            return None
        if not isinstance(name, str) or "\0" in name:
            raise InputError.in_file(self.source, [Fault("table", 'give a file\'s name in quotes, as in "press.csv"')])
        return read_table(self.path.parent / name, self.parameter_names)

    @cached_property
    def _uses(self) -> list[tuple[str, str]]:
        """Each field that holds an expression, with each name in it."""
        return [(field, name) for field, text in _expressions(self.raw, "") for name in _NAME.findall(text)]

    @cached_property
    def parameter_names(self) -> set[str]:
        own = self.raw.get("params")
        return {name for _, name in self._uses} | (set(own) if isinstance(own, dict) else set())

    @property
    def tabulated(self) -> frozenset[str]:
        return frozenset(row.key for row in self.table.rows) if self.table else frozenset()

    def fields_of(self, row: Row) -> list[str]:
        """Those that the row fills, itself or through other parameters."""
        fields, names = [row.key] * bool(FIELD.fullmatch(row.key)), [row.key]
        for name in names:
            found = [field for field, used in self._uses if used == name]
            fields += found
            names += {field.removeprefix("params.") for field in found if field.startswith("params.")} - set(names)
        return fields

    def column(self, label: str) -> dict[Row, str]:
        assert self.table
        index = self.table.labels.index(label)
        return {row: row.cells[index] for row in self.table.rows}

    def filled(self, cells: Mapping[Row, str], label: str) -> Raw:
        """The file with one variant's cells put in. An empty cell leaves the scheme's own value."""
        raw = copy.deepcopy({key: entry for key, entry in self.raw.items() if key != "table"})
        for row, cell in cells.items():
            if not cell.strip("-–—"):
                if self.table and not FIELD.fullmatch(row.key) and row.key not in self.raw.get("params", ()):
                    fault = Fault(
                        row.key, f"variant {label} has no value; fill the cell, or give one in the scheme's [params]"
                    )
                    raise InputError.in_file(str(self.table.path), [fault])
                continue
            is_field = FIELD.fullmatch(row.key)
            self._put(raw, row.key if is_field else f"params.{row.key}", self._value(row, cell))
            if row.meaning and not is_field:
                self._put(raw, f"legend.{row.key}", row.meaning)
        if isinstance(document := raw.setdefault("document", {}), dict):
            document.setdefault("variant", label)
            if isinstance(document.get("designation"), str):
                document["designation"] = document["designation"].replace("{variant}", label.zfill(2))
        return raw

    def _value(self, row: Row, cell: str) -> object:
        if row.key.startswith("document."):
            return cell
        is_gear_size = any(map(_MILLIMETRE_FIELD.fullmatch, self.fields_of(row)))
        size = unit_size(unit_named(row.unit) or "", in_millimetres=is_gear_size)
        values = [_scaled(part.strip(), size) for part in cell.split(";")]
        return values if len(values) > 1 else values[0]

    def _put(self, raw: Raw, field: str, value: object) -> None:
        *way, last = (int(index) - 1 if index else key for key, index in re.findall(r"(\w+)|\[(\d+)\]", field))
        place: Any = raw
        try:
            if -1 in (*way, last):
                raise IndexError
            for step in way:
                place = place.setdefault(step, {}) if isinstance(step, str) else place[step]
            if isinstance(last, int) != isinstance(place, list):
                raise TypeError
            place[last] = value
        except (LookupError, TypeError, AttributeError):
            fault = Fault(field, "the scheme has no such place; check the name, and count a list's entries from 1")
            raise InputError.in_file(str(self.table.path) if self.table else self.source, [fault]) from None


def _scaled(text: str, size: Decimal) -> object:
    if (number := number_in(text)) is not None:
        return _plain(number * size)
    return text if size == 1 else f"({text})*{_plain(size)}"


def _plain(number: Decimal) -> int | float:
    return int(number) if abs(number) < 1e15 and number == number.to_integral_value() else float(number)


def _expressions(entry: object, field: str) -> Iterator[tuple[str, str]]:
    if isinstance(entry, str):
        yield field, entry
    elif isinstance(entry, list):
        for item in entry:
            yield from _expressions(item, field)
    elif isinstance(entry, dict):
        for key, item in entry.items():
            if key not in _WORD_KEYS or field == "params":
                yield from _expressions(item, f"{field}.{key}".lstrip("."))
