"""Finds the way round a table of variants: its header, which way the variants run, and the parameters' names."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise

from tmmcalc.formula.symbols import greek
from tmmcalc.lookalikes import in_latin
from tmmcalc.tabular import Grid, transposed

FIELD = re.compile(r"[a-z_]+(\.\w+|\[\d+\])+")  # a row may set a field of the scheme directly, as in cam.law
_LABEL = re.compile(r"(?:(?:вар\w*|var\w*|[вv])\.? ?)?(?:№ ?)?([0-9]{1,6})(?:\.|[.,]0)?", re.IGNORECASE)
_WITH_UNIT = re.compile(r"(.+?)(?:, ?([^,]+)| ?\(([^()]+)\)| \[([^\[\]]+)\])")


def split_unit(label: str) -> tuple[str, str]:
    """`довжина, мм` or `l (мм)` as its words and what may be a unit."""
    found = _WITH_UNIT.fullmatch(label[:300])
    return (found[1], found[2] or found[3] or found[4]) if found else (label, "")


def _loosely(name: str) -> str:
    return in_latin(re.sub(r"[A-Za-z]+", lambda word: greek(word[0]), re.sub(r"[\s{}$]", "", name)).replace("_", ""))


@dataclass(frozen=True)
class Label:
    key: str
    words: str = ""
    unit: str = ""


class Names:
    """The scheme's parameters, as a table may write them."""

    def __init__(self, names: Collection[str]) -> None:
        self.known = names
        self._alike: dict[str, list[str]] = {}
        for name in names:
            self._alike.setdefault(_loosely(name), []).append(name)

    def _key(self, text: str) -> str | None:
        if text in self.known or FIELD.fullmatch(text):
            return text
        alike = self._alike.get(_loosely(text), [])
        return alike[0] if len(alike) == 1 else text.lower() if FIELD.fullmatch(text.lower()) else None

    def label(self, cell: str) -> Label | None:
        """`l_OA`, `l_OA, мм` or `довжина кривошипа l_OA, мм`; None if the cell names no parameter."""
        if not 0 < len(cell) < 300 or cell[0].isdigit():
            return None
        for text, unit in dict.fromkeys([(cell, ""), split_unit(cell)]):
            words, _, last = text.rpartition(" ")
            if key := self._key(text):
                return Label(key, "", unit)
            if (key := self._key(last)) and not (text == cell and self._key(split_unit(cell)[0].rpartition(" ")[2])):
                return Label(key, words.rstrip(",:"), unit)
        return None


@dataclass(frozen=True)
class Reading:
    """One way to read a sheet: a line for each quantity, with the variants' cells last."""

    header: list[str]
    body: Grid
    places: list[str]  # of the body's lines
    start: int  # the first of the variants' cells
    labels: list[list[Label | None]]  # of the cells before them

    def named(self, column: int) -> tuple[int, int]:
        """How many lines the column names, and how many of them by the name alone."""
        found = [label for line in self.labels if (label := line[column])]
        return len({label.key for label in found}), sum(not label.words for label in found)

    @property
    def key_column(self) -> int:
        return max(range(self.start), key=self.named)


def readings(sheet: Grid, names: Names) -> Iterator[Reading]:
    """With the variants in columns, and in rows. A row with one text alone is a title, a subheading or a remark."""
    numbers = [n for n, row in enumerate(sheet) if len(texts := set(row) - {""}) > 1 or any(map(str.isdigit, texts))]
    rows = [sheet[number] for number in numbers]
    yield from _from_header(rows, [f"row {number + 1}" for number in numbers], names)
    columns = transposed(rows)
    yield from _from_header(columns, [f"column {number + 1}" for number in range(len(columns))], names)


def _from_header(grid: Grid, places: list[str], names: Names) -> Iterator[Reading]:
    for top, row in enumerate(grid):
        if any(map(names.label, row[:10])):
            return  # the values have begun
        numbers = {index: int(label[1]) for index, cell in enumerate(row) if (label := _LABEL.fullmatch(cell))}
        rises = all(b > a or (a, b) == (9, 0) for a, b in pairwise(numbers.values()))
        if numbers and min(numbers) and rises and len(set(numbers.values())) == len(numbers):
            if _is_numbered(grid[top + 1 : top + 2], numbers, names):
                continue  # ordinals, with the variants' numbers beside them
            # Under no heading, a column past the variants can only hold values that have slipped.
            headings = [cell or (grid[top - 1][index] if top else "") for index, cell in enumerate(row)]
            strays = [index for index in range(max(numbers) + 1, len(row)) if not headings[index]]
            leading = [index for index in range(len(row)) if index not in numbers and index not in strays][:20]
            header = [str(numbers.get(index, cell)) for index, cell in enumerate(headings)]
            header, *body = ([line[i] for i in (*leading, *numbers, *strays)] for line in (header, *grid[top + 1 :]))
            labels = [[names.label(cell) for cell in line[: len(leading)]] for line in body]
            yield Reading(header, body, places[top + 1 :], len(leading), labels)
            return


def _is_numbered(following: Grid, numbers: Collection[int], names: Names) -> bool:
    return any(
        re.search("варіант|вариант|variant", " ".join(row[: min(numbers)]), re.IGNORECASE)
        and all(_LABEL.fullmatch(row[index]) for index in numbers)
        and not any(map(names.label, row[:10]))
        for row in following
    )
