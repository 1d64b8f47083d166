"""New variants of a scheme, drawn at random and kept if they pass every check."""

import math
import random
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import TypeVar

from tmmcalc.common.files import publish
from tmmcalc.common.messages import Message, parts_of, with_cure
from tmmcalc.common.tabular import number_in
from tmmcalc.common.tabular.writing import Cell, Table, encoded, require_new
from tmmcalc.common.text import decoded
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.errors import InputError, TmmError, suggestion
from tmmcalc.solver import solve
from tmmcalc.solver.findings import shortcomings
from tmmcalc.variant.reader import validate
from tmmcalc.variant.scheme import Scheme
from tmmcalc.variant.table import FIELD, Row
from tmmcalc.variant.units import measured

T = TypeVar("T")
Column = dict[Row, str]
MOST_MISSES = 300  # draws in a row that give no new variant
_ORIGIN = "document.origin"


@dataclass(frozen=True)
class Steps(Sequence[str]):
    """The numbers of a range as a table's cells, made only when they are drawn."""

    low: Decimal
    step: Decimal
    size: int

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: int) -> str:  # type: ignore[override]
        return f"{(self.low + range(self.size)[index] * self.step).normalize():f}"


def parse_range(text: str) -> tuple[str, Sequence[str]]:
    """`NAME=LOW:HIGH[:STEP]` or `NAME=A|B|C`. The default step is the bounds' last digit."""
    name, _, values = (part.strip() for part in text.partition("="))
    if values and ":" not in values:
        return name, [choice.strip() for choice in values.split("|")]
    numbers = [number for part in values.split(":") if (number := number_in(part.strip())) is not None]
    if name and len(numbers) == values.count(":") + 1 in (2, 3):
        low, high, *given = numbers
        step = given[0] if given else Decimal(1).scaleb(min(int(bound.as_tuple().exponent) for bound in numbers))
        if low <= high and step > 0 and (high - low) / step < 1e9:
            return name, Steps(low, step, int((high - low) / step) + 1)
    raise InputError.at(
        "--range", Message('cannot use "{text}"; write NAME=LOW:HIGH, NAME=LOW:HIGH:STEP or NAME=A|B|C', text=text)
    )


def _ranged_rows(scheme: Scheme, ranges: Mapping[str, Sequence[str]]) -> dict[Row, Sequence[str]]:
    """Without ranges, each row of the scheme's table offers its own values."""
    rows = {row.key: row for row in scheme.table.rows} if scheme.table else {}
    if not ranges:
        if not rows:
            raise InputError.at(
                scheme.source, Message("it has no table to draw values from; add --range NAME=LOW:HIGH")
            )
        return {row: sorted(set(row.cells)) for row in rows.values()}
    for name in ranges:
        if name not in scheme.parameter_names and not FIELD.fullmatch(name):
            cure = suggestion(name, sorted({*rows, *scheme.raw.get("params", ())}))
            message = Message('{source} has no parameter "{name}"', source=scheme.source, name=name)
            raise InputError.at("--range", with_cure(message, cure))
    return {rows.get(name, Row(name, "", _written_unit(scheme, name), ())): values for name, values in ranges.items()}


def _written_unit(scheme: Scheme, name: str) -> str:
    params = scheme.raw.get("params")
    found = measured(str(params.get(name))) if isinstance(params, dict) else None
    return found.written if found else ""


def _faults(scheme: Scheme, column: Column) -> list[str]:
    try:
        return shortcomings(solve(validate(scheme.filled(column, "1"), "", "")))
    except InputError as error:
        return parts_of(error.message, "\n")


class _Drawer:
    def __init__(self, scheme: Scheme, ranges: Mapping[str, Sequence[str]], seed: int) -> None:
        self._scheme, self._is_free = scheme, not ranges
        self._ranged = {row: values for row, values in _ranged_rows(scheme, ranges).items() if row.key != _ORIGIN}
        self._chance = random.Random(seed).random  # the one method that gives the same numbers in every Python
        columns = [scheme.column(label) for label in scheme.table.labels] if scheme.table else [{}]
        self._bases = [{row: cell for row, cell in column.items() if row.key != _ORIGIN} for column in columns]
        self._seen = {_identity(base) for base in self._bases}

    def _pick(self, items: Sequence[T]) -> T:
        return items[math.floor(self._chance() * len(items))]

    def draw(self) -> tuple[Column | None, str]:
        """A new sound variant; or None, with its first fault unless it was a repeat."""
        base = self._pick(self._bases)
        column = base | {row: self._pick(values) for row, values in self._ranged.items()}
        while (identity := _identity(column)) not in self._seen:
            self._seen.add(identity)
            if not (faults := _faults(self._scheme, column)):
                return column, ""
            if not self._is_free:
                return None, faults[0]
            column = self._eased(column, base, faults[0])
        return None, ""

    def _eased(self, column: Column, base: Column, fault: str) -> Column:
        """A table's rows depend on each other, so about half of those that the fault may come from are put back."""
        changed = [row for row in column if column[row] != base[row]]
        section = _same_part(fault)
        suspects = [row for row in changed if section in map(_same_part, self._scheme.fields_of(row))] or changed
        undone = [row for row in suspects if self._chance() < 0.5] or [self._pick(suspects)]
        return column | {row: base[row] for row in undone}


def _same_part(field: str) -> str:
    section = re.split(r"[.\[:]", field)[0]
    return "linkage" if section in ("synthesis", "params") else section


def generate(scheme: Scheme, ranges: Mapping[str, Sequence[str]], count: int, seed: int) -> Iterator[Column]:
    """Variants unlike each other and the table's. The rows without a range come from one variant of the table."""
    drawer = _Drawer(scheme, ranges, seed)
    for found in range(count):
        faults = []
        for _ in range(MOST_MISSES):
            column, fault = drawer.draw()
            if column is not None:
                yield column
                break
            if fault:
                faults.append(fault)
        else:
            message = Message("found only {found} of {count} variants", found=found, count=count)
            raise TmmError.at(scheme.source, with_cure(message, _cause(faults)))


def _cause(faults: list[str]) -> str:
    if not faults:
        return Message("there are no more distinct ones; widen the ranges or take a finer step")
    field = Counter(fault.partition(": ")[0] for fault in faults).most_common(1)[0][0]
    example = next(fault for fault in faults if fault.startswith(field))
    return Message("change the ranges, since most draws fail like this: {example}", example=example)


def _identity(column: Column) -> frozenset[tuple[str, object]]:
    return frozenset((row.key, cell if (number := number_in(cell)) is None else number) for row, cell in column.items())


def _cell(text: str) -> Cell:
    number = number_in(text)
    if number is None:
        return text
    return int(number) if number == number.to_integral_value() else float(number)


def check_destination(scheme: Scheme, path: Path) -> Path:
    """The path of the scheme's copy. Neither file may be the one that the variants are drawn from."""
    copy = path.with_suffix(".toml")
    if copy.resolve() == scheme.path.resolve() or (scheme.table and path.resolve() == scheme.table.path.resolve()):
        raise InputError.at(
            "--out", Message("{path} would replace the scheme or its own table; choose another name", path=path)
        )
    # Translators: this ends "{path} exists and {reason}".
    require_new(copy, _pointed_at(scheme, path), Message("is not a copy of this scheme"))
    return copy


def _pointed_at(scheme: Scheme, table: Path) -> bytes:
    """The scheme's text, comments and all, with `table` naming the new table."""
    text = decoded(scheme.path.read_bytes(), scheme.source)
    top = first.start() if (first := re.search(r"^\s*\[", text, re.MULTILINE)) else len(text)
    head = re.sub(r"""(?mi)^\s*["']?table["']?\s*=.*\n?""", "", text[:top])
    escaped = "".join(glyph if glyph.isalnum() or glyph in " ._-" else f"\\U{ord(glyph):08x}" for glyph in table.name)
    return f'{head.rstrip()}\ntable = "{escaped}"\n{text[top:]}'.encode()


def write_variants(scheme: Scheme, columns: Sequence[Column], path: Path, words: Vocabulary) -> Path:
    """Writes the table, and beside it a copy of the scheme that uses it. Returns the copy's path."""
    copy, captions = check_destination(scheme, path), words.teaching
    rows: list[list[Cell]] = [
        [captions["parameter"], captions["symbol"], captions["unit"], *range(1, len(columns) + 1)]
    ]
    rows.append([captions["origin"], _ORIGIN, "", *["generated"] * len(columns)])
    rows += [[row.meaning, row.key, row.unit, *(_cell(column[row]) for column in columns)] for row in columns[0]]
    table = encoded(path, [Table(captions["variants"], rows)])
    # Translators: this ends "{path} exists and {reason}".
    require_new(path, table, Message("may have been handed out"))
    publish({path.name: table, copy.name: _pointed_at(scheme, path)}, path.parent)
    return copy
