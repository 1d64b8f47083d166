"""Tables of numbers: equal decimal places down a column, and parts for one too wide for the page."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.note import TEXT_WIDTH
from tmmcalc.formula import format_fixed
from tmmcalc.formula.equation import unit_latex
from tmmcalc.formula.layout import markup_width
from tmmcalc.formula.numbers import column_decimals
from tmmcalc.formula.symbols import to_latex

_EM = 4.25  # mm, of the tables' 12 pt type
_PADDING = 3.0
_SENSES = {1: "↺", -1: "↻"}


@dataclass(frozen=True)
class Column:
    head: str  # LaTeX
    cells: tuple[str, ...]  # LaTeX
    width: float  # mm, the least that it needs
    align: str = "C"  # or "L"


def column_head(symbol: str, unit: str) -> str:
    return f"${to_latex(symbol)}$" + (f", ${unit_latex(unit)}$" if unit else "")


def text_column(head: str, cells: Iterable[object], width: float, align: str = "C") -> Column:
    return Column(head, tuple(map(str, cells)), width, align)


def number_column(
    symbol: str,
    unit: str,
    values: Iterable[float],
    words: Vocabulary,
    *,
    decimals: int | None = None,
    senses: Iterable[float] | None = None,
) -> Column:
    """`senses` adds an arrow for each value's direction of turning."""
    numbers = [float(value) for value in values]
    places = column_decimals(numbers) if decimals is None else decimals
    cells = [format_fixed(number, places) if number else "0" for number in numbers]
    width = max(markup_width(symbol) + 0.3, markup_width(words.units[unit]), *map(markup_width, cells))
    if senses is not None:
        width += 1.3
        cells = [
            rf"{cell}~${_SENSES[1 if sense > 0 else -1]}$" if sense and round(number, places) else cell
            for cell, number, sense in zip(cells, numbers, senses, strict=True)
        ]
    return Column(column_head(symbol, words.units[unit]), tuple(cells), width * _EM + _PADDING)


def split(columns: Sequence[Column]) -> list[list[Column]]:
    """The fewest parts that fit the page, about equally wide. Each repeats the first column."""
    key, *rest = columns
    for count in range(1, len(rest) + 1):
        size = math.ceil(len(rest) / count)
        parts = [[key, *rest[start : start + size]] for start in range(0, len(rest), size)]
        if all(sum(column.width for column in part) <= TEXT_WIDTH for part in parts):
            break
    return parts


def column_spec(columns: Sequence[Column]) -> str:
    """`C{20}L{155}`: alignments and widths in millimetres, stretched to the text's width."""
    stretch = TEXT_WIDTH / sum(column.width for column in columns)
    return "".join(f"{column.align}{{{math.floor(column.width * stretch * 100) / 100:g}}}" for column in columns)
