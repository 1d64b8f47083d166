"""New variants of a scheme, drawn at random and kept if they pass every check."""

import math
import random
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from tmmcalc.errors import InputError, TmmError, suggestion
from tmmcalc.files import publish
from tmmcalc.findings import shortcomings
from tmmcalc.solver import solve
from tmmcalc.tabular import number_in
from tmmcalc.tabular.writing import Cell, Table, encoded
from tmmcalc.variant.reader import validate
from tmmcalc.variant.scheme import Scheme
from tmmcalc.variant.table import FIELD, Row
from tmmcalc.vocabulary import Vocabulary

Column = dict[Row, str]
MOST_MISSES = 400  # draws in a row that give no new variant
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
    raise InputError(f'--range: cannot use "{text}"; write NAME=LOW:HIGH, NAME=LOW:HIGH:STEP or NAME=A|B|C')


def _ranged_rows(scheme: Scheme, ranges: Mapping[str, Sequence[str]]) -> dict[Row, Sequence[str]]:
    """Without ranges, each row of the scheme's table offers its own values."""
    rows = {row.key: row for row in scheme.table.rows} if scheme.table else {}
    if not ranges:
        if not rows:
            raise InputError(f"{scheme.source}: it has no table to draw values from; add --range NAME=LOW:HIGH")
        return {row: sorted(set(row.cells)) for row in rows.values()}
    for name in ranges:
        if name not in scheme.parameter_names and not FIELD.fullmatch(name):
            cure = suggestion(name, sorted({*rows, *scheme.raw.get("params", ())}))
            raise InputError(f'--range: {scheme.source} has no parameter "{name}"; {cure}')
    return {rows.get(name, Row(name, "", "", ())): values for name, values in ranges.items()}


def _faults(scheme: Scheme, column: Column) -> list[str]:
    try:
        return shortcomings(solve(validate(scheme.filled(column, "1"), "", "")))
    except InputError as error:
        return [line.removeprefix(": ") for line in str(error).splitlines()]


def generate(scheme: Scheme, ranges: Mapping[str, Sequence[str]], count: int, seed: int) -> Iterator[Column]:
    """Variants unlike each other and the table's. The rows without a range come from one variant of the table."""
    ranged, table = _ranged_rows(scheme, ranges), scheme.table
    # Only random() gives the same numbers in every version of Python.
    chance: Callable[[], float] = random.Random(seed).random
    bases = [scheme.column(label) for label in table.labels] if table else [{}]
    bases = [{row: cell for row, cell in base.items() if row.key != _ORIGIN} for base in bases]
    ranged = {row: values for row, values in ranged.items() if row.key != _ORIGIN}
    seen, found, misses = {_identity(base) for base in bases}, 0, 0
    reasons: Counter[str] = Counter()
    examples: dict[str, str] = {}
    while found < count:
        if misses >= MOST_MISSES:
            cause = "there are no more distinct ones; widen the ranges or take a finer step"
            if reasons:
                cause = f"most draws fail like this: {examples[reasons.most_common(1)[0][0]]}. Change the ranges"
            raise TmmError(f"{scheme.source}: found only {found} of {count} variants; {cause}")
        column = dict(bases[math.floor(chance() * len(bases))])
        for row, values in ranged.items():
            if ranges or chance() < 0.5:  # redrawing every row of a table at once seldom gives a sound machine
                column[row] = values[math.floor(chance() * len(values))]
        misses += 1
        if (identity := _identity(column)) in seen:
            continue
        seen.add(identity)
        if faults := _faults(scheme, column):
            reasons[field := faults[0].partition(": ")[0]] += 1
            examples[field] = faults[0]
        else:
            found, misses = found + 1, 0
            reasons.clear()
            yield column


def _identity(column: Column) -> frozenset[tuple[str, object]]:
    return frozenset((row.key, cell if (number := number_in(cell)) is None else number) for row, cell in column.items())


def _cell(text: str) -> Cell:
    number = number_in(text)
    return text if number is None else int(number) if number == number.to_integral_value() else float(number)


def check_destination(scheme: Scheme, path: Path) -> Path:
    """The path of the scheme's copy. Neither file may be the one that the variants are drawn from."""
    copy = path.with_suffix(".toml")
    if copy.resolve() == scheme.path.resolve() or (scheme.table and path.resolve() == scheme.table.path.resolve()):
        raise InputError(f"--out: {path} would replace the scheme or its own table; choose another name")
    if copy.exists() and copy.read_bytes() != _pointed_at(scheme, path):
        raise InputError(f"--out: {copy} exists and is not a copy of this scheme; choose another name, or remove it")
    return copy


def _pointed_at(scheme: Scheme, table: Path) -> bytes:
    """The scheme's text, comments and all, with `table` naming the new table."""
    text = scheme.path.read_text(encoding="utf-8-sig")
    top = first.start() if (first := re.search(r"^\s*\[", text, re.MULTILINE)) else len(text)
    head = re.sub(r"""(?m)^\s*["']?table["']?\s*=.*\n?""", "", text[:top])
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
    publish({path.name: table, copy.name: _pointed_at(scheme, path)}, path.parent)
    return copy
