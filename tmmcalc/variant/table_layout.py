"""Finds the way round a table of variants: its header, which way the variants run, and the parameters' names."""

import re
from bisect import bisect
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from tmmcalc.common.lookalikes import in_latin, with_plain_marks
from tmmcalc.common.messages import Message, located
from tmmcalc.common.tabular import Grid, number_in, transposed
from tmmcalc.formula.symbols import greek
from tmmcalc.variant.units import unit_named

FIELD = re.compile(r"[a-z_]+(\.\w+|\[\d+\])+")  # a row may set a field of the scheme directly, as in cam.law
_LABEL = re.compile(r"(?:(?:вар\w*|var\w*|[вv])\.? ?)?(?:№ ?)?([0-9]{1,6})(?:\.|[.,]0)?", re.IGNORECASE)
_WITH_UNIT = re.compile(r"(.+?)(?:, ?([^,]+)| ?\(([^()]+)\)| \[([^\[\]]+)\])")
_IN_UNIT = re.compile(r"(.+?),? \(?(?:в|у|in) ([^,()]+)\)?")
_LIKE_DIGITS = str.maketrans("ОOоoІIl|Зз", "0000111133")
_FOOTNOTE_MARK = re.compile(r"[*¹²³)'’]+$")
_ORDINALS = re.compile(r"(№|n|no|#|номер)?\.? ?([пз] ?/? ?п\.?|рядка|строки)?", re.IGNORECASE)


def split_unit(label: str) -> tuple[str, str]:
    """`довжина, мм`, `l (мм)` or `сила в кН` as its words and what may be a unit."""
    if (in_words := _IN_UNIT.fullmatch(label[:300])) and unit_named(in_words[2]):
        return in_words[1], in_words[2]
    found = _WITH_UNIT.fullmatch(label[:300])
    return (found[1], found[2] or found[3] or found[4]) if found else (label, "")


def _loosely(name: str) -> str:
    name = with_plain_marks(name)
    return in_latin(re.sub(r"[A-Za-z]+", lambda word: greek(word[0]), re.sub(r"[\s{}$*]", "", name)).replace("_", ""))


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
        if len(alike) == 1:
            return alike[0]
        return text.lower() if FIELD.fullmatch(text.lower()) else None

    def label(self, cell: str) -> Label | None:
        """`l_OA`, `l_OA, мм` or `довжина кривошипа l_OA, мм`; None if the cell names no parameter."""
        if not 0 < len(cell) < 300 or cell[0].isdigit():
            return None
        before, ending = split_unit(cell)
        ends_in_unit = ending and self._key(before.rpartition(" ")[2])
        for text, unit in dict.fromkeys([(cell, ""), (before, ending)]):
            words, _, last = text.rpartition(" ")
            if key := self._key(text):
                return Label(key, "", unit)
            if (key := self._key(last)) and not (text == cell and ends_in_unit):
                return Label(key, words.rstrip(",:"), unit)
        return None


@dataclass(frozen=True)
class Remark:
    """A text that stands beside the values: a title, a subheading or a footnote."""

    text: str
    place: str
    before: int | None = None  # the line of the body that it is a heading over


@dataclass(frozen=True)
class Reading:
    """One way to read a sheet: a line for each quantity, with the variants' cells last."""

    header: list[str]
    body: Grid
    places: list[str]  # of the body's lines
    start: int  # the first of the variants' cells
    labels: list[list[Label | None]]  # of the cells before them
    remarks: tuple[Remark, ...] = ()
    unread: tuple[int, ...] = ()  # those of the cells before the variants' that hold values under no variant's number
    warnings: tuple[str, ...] = ()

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
    kept = set(numbers)
    lone = {number: row for number, row in enumerate(sheet) if any(row) and number not in kept}
    rows = [sheet[number] for number in numbers]
    row_places: list[str] = [Message("row {number}", number=number + 1) for number in numbers]
    columns = transposed(rows)
    column_places: list[str] = [Message("column {number}", number=number + 1) for number in range(len(columns))]
    for top, reading in _from_header(rows, row_places, column_places, names):
        body = numbers[top + 1 :]
        remarks = [
            Remark(
                max(row),
                Message("row {number}", number=number + 1),
                bisect(body, number) if number > numbers[top] else None,
            )
            for number, row in lone.items()
        ]
        yield replace(reading, remarks=(*reading.remarks, *remarks))
    for top, reading in _from_header(columns, column_places, row_places, names):
        # Here a lone text above the table, and not at its left edge, heads the columns from its own on.
        starts = {number: row.index(max(row)) - top - 1 for number, row in lone.items() if number < numbers[-1]}
        remarks = [
            Remark(
                max(row),
                Message("row {number}", number=number + 1),
                starts[number] if starts.get(number, -1) >= 0 else None,
            )
            for number, row in lone.items()
        ]
        yield replace(reading, remarks=(*reading.remarks, *remarks))


def _from_header(grid: Grid, places: list[str], across: list[str], names: Names) -> Iterator[tuple[int, Reading]]:
    """The header's index, and the reading. `places` are those of the grid's lines, and `across` of their cells."""
    for top, row in enumerate(grid):
        if any(map(names.label, row[:10])):
            return  # the values have begun
        numbers = {index: int(label[1]) for index, cell in enumerate(row) if (label := _LABEL.fullmatch(cell))}
        if not _are_variants(numbers) or _is_numbered(grid[top + 1 : top + 2], numbers, names):
            continue  # in the second case they are ordinals, with the variants' numbers beside them
        lines = grid[top + 1 :]
        # Under no heading, a column past the variants can only hold values that have slipped.
        headings = [cell or (grid[top - 1][index] if top else "") for index, cell in enumerate(row)]
        strays = [index for index in range(max(numbers) + 1, len(row)) if not headings[index]]
        others = [index for index in range(len(row)) if index not in numbers and index not in strays]
        valued = [index for index in others if _holds_values([line[index] for line in lines], headings[index])]
        warnings = []
        for index in valued:
            if (number := _misprinted(row[index])) is not None and _are_variants(numbers | {index: number}):
                numbers = dict(sorted((numbers | {index: number}).items()))
                warnings.append(
                    located(
                        across[index],
                        Message(
                            'the heading "{heading}" is taken for variant {number}; correct the heading',
                            heading=row[index],
                            number=number,
                        ),
                    )
                )
            else:
                warnings.append(located(across[index], _unread_values(row[index])))
        leading = [index for index in others if index not in numbers][:20]
        titles = [Remark(text, places[number]) for number in range(top + 1) for text in dict.fromkeys(grid[number])]
        header = [str(numbers.get(index, cell)) for index, cell in enumerate(headings)]
        header, *body = ([line[i] for i in (*leading, *numbers, *strays)] for line in (header, *lines))
        labels = [[names.label(cell) for cell in line[: len(leading)]] for line in body]
        unread = tuple(number for number, index in enumerate(leading) if index in valued)
        yield (
            top,
            Reading(header, body, places[top + 1 :], len(leading), labels, tuple(titles), unread, tuple(warnings)),
        )
        return


def _unread_values(heading: str) -> str:
    if heading:
        return Message(
            'these values are not read: the heading "{heading}" is no variant\'s number; number them, or remove them',
            heading=heading,
        )
    return Message("these values are not read: there is no heading; number them, or remove them")


def _are_variants(numbers: dict[int, int]) -> bool:
    """The numbers, by their cells, rise and leave room for the names. The tenth may be 0."""
    ordered = [numbers[index] for index in sorted(numbers)]
    rises = all(b > a or (a, b) == (9, 0) for a, b in pairwise(ordered))
    return bool(numbers) and min(numbers) > 0 and rises and len(set(ordered)) == len(ordered)


def _holds_values(cells: list[str], heading: str) -> bool:
    """Whether the cells are mostly numbers, and not the ordinals of their lines."""
    filled = [cell for cell in cells if cell]
    numbers = [number for cell in filled if (number := number_in(cell.rstrip("."))) is not None]
    is_counted = len(numbers) > 1 and numbers == list(range(1, len(numbers) + 1))
    are_ordinals = is_counted or (heading and _ORDINALS.fullmatch(heading))
    values = [cell for cell in filled if re.match(r"[-−+]?\d", cell) and unit_named(cell) is None]
    if numbers and are_ordinals and _misprinted(heading) is None:
        return False
    return bool(values) and 2 * len(values) >= len(filled)


def _misprinted(heading: str) -> int | None:
    """The number in `1*`, or in `З` with a letter for the digit."""
    bare = _FOOTNOTE_MARK.sub("", heading).strip()
    words, _, last = bare.rpartition(" ")
    label = _LABEL.fullmatch(bare) or _LABEL.fullmatch(f"{words} {last.translate(_LIKE_DIGITS)}".strip())
    return int(label[1]) if label else None


def _is_numbered(following: Grid, numbers: Collection[int], names: Names) -> bool:
    return any(
        re.search("варіант|вариант|variant", " ".join(row[: min(numbers)]), re.IGNORECASE)
        and all(_LABEL.fullmatch(row[index]) for index in numbers)
        and not any(map(names.label, row[:10]))
        for row in following
    )
