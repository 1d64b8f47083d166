"""What the templates call to put numbered things, formulas and users' words into the note's LaTeX."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from math import ceil, log10

from jinja2.runtime import Macro
from pylatex.utils import escape_latex

from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.numbering import Numbering
from tmmcalc.document.tables import Column, column_head, column_spec, split, text_column
from tmmcalc.drawing import notation
from tmmcalc.formula import Expr, Quantity, format_fixed, format_number, given
from tmmcalc.formula.equation import DEGREES_AND_MINUTES, LINE_WIDTH, EquationPrinter, identity_lines
from tmmcalc.formula.numbers import MAX_DIGITS
from tmmcalc.formula.symbols import to_latex
from tmmcalc.formula.tree import Constant, Quotient
from tmmcalc.mechanics.chains.formula import numeral

_INLINE_WIDTH = 25  # em
_NUMBERED_WIDTH = LINE_WIDTH - 5  # em: room for the number, and as much on the left
_TERMS_IN_A_LINE = 10  # of a vector sum
_LONG_TABLE = 6  # rows
_ROW_HEAD_WIDTH, _DIGIT_WIDTH = 27, 2.2  # mm
_SAME_DIGITS = 1e-9  # how near to a power of ten the ratio of two values must be, in decades


def plain_text(text: str) -> str:
    """A user's words as one paragraph of LaTeX that prints them as typed."""
    text = "".join(glyph for glyph in text if unicodedata.category(glyph) != "Cf")  # as soft hyphens from Word
    visible = "".join(" " if unicodedata.category(glyph).startswith("C") else glyph for glyph in text)
    escaped = str(escape_latex(" ".join(unicodedata.normalize("NFC", visible).split())))
    return re.sub(r"['`\"<>]", lambda mark: rf"\symbol{{{ord(mark[0])}}}", escaped)


def tied_text(text: str) -> str:
    """The same, but a no-break space stays one."""
    return "~".join(map(plain_text, text.split("\xa0")))


def math(markup: str) -> str:
    """A symbol inside a sentence: `ω_{1}` gives `$ω_{1}$`."""
    return f"${to_latex(markup)}$"


def vector(markup: str) -> str:
    """For math mode: the symbol with a bar over its letter."""
    return rf"\overline{{{markup[0]}}}{to_latex(markup[1:])}"


def roman(number: int) -> str:
    """The class of a group or of a mechanism, as it is written: 2 gives II."""
    return numeral(number)


def each(items: Iterable[object], macro: Macro) -> list[str]:
    """What a template's macro says of each item, as for the cells of a column: `links|each(name)`."""
    if not isinstance(macro, Macro):
        raise TypeError("the filter `each` takes a macro")
    return [macro(item) for item in items]


def compass(angle: float) -> list[str]:
    """Which of "right", "left", "up" and "down" describe the direction at that angle from +x, in degrees."""
    angle %= 360
    ways = {"right": angle < 90 or angle > 270, "left": 90 < angle < 270, "up": 0 < angle < 180, "down": angle > 180}
    return [way for way, holds in ways.items() if holds]


class Writer:
    """One pass over the templates, which know it as `w`."""

    def __init__(self, numbering: Numbering, words: Vocabulary) -> None:
        self.numbering, self._words = numbering, words
        self._printer = EquationPrinter(words.units)
        self.figures_used: list[str] = []

    def inline(self, value: object) -> object:
        """How a value prints inside a sentence: a quantity as `symbol = value unit`."""
        if isinstance(value, Quantity):
            return f"${to_latex(value.symbol)} = {self._printer.value(value).latex}$"
        if isinstance(value, float):
            return math(format_number(value))
        return value

    def value(self, quantity: Quantity) -> str:
        """A quantity's value and unit, without its symbol."""
        return f"${self._printer.value(quantity).latex}$"

    def values(self, quantities: Iterable[Quantity]) -> str:
        """Given values as they were given, as 1/33 or 150 мм. The formulas' value follows if it has other digits."""
        return "; ".join(map(self._as_given, quantities))

    def _as_given(self, quantity: Quantity) -> str:
        typed = quantity.typed
        if typed and _have_same_digits(quantity, typed):
            return self.value(typed)
        if typed:
            return f"{self.value(typed)} ({self.value(quantity)})"
        if isinstance(quantity.formula, Quotient) and not quantity.unit:
            terms = quantity.formula.children()
            if all(isinstance(term, Constant) for term in terms):
                return math("/".join(format_number(term.result()) for term in terms))
        return self.value(quantity)

    def heading(self, quantity: Quantity) -> str:
        """A quantity's symbol and unit, as the head of a column or a row."""
        return column_head(quantity.symbol, self._words.units[quantity.unit])

    def listed(self, quantities: Iterable[Quantity]) -> str:
        """Each quantity as `symbol = value unit`, with semicolons between them."""
        return "; ".join(str(self.inline(quantity)) for quantity in quantities)

    def display(self, *lines: str, end: str = ".", key: str = "") -> str:
        """A displayed formula of one or more lines of LaTeX."""
        body = " \\\\\n  ".join(lines)
        if body.startswith("["):
            body = "{}" + body  # or TeX takes it for an optional argument
        return f"\\tmmformula{{{self.numbering.formula(key)}}}{{{body}{end}}}\n"

    def worked(self, *quantities: Quantity | Iterable[Quantity] | None, end: str = ".", key: str = "") -> str:
        """Each quantity as formula, substitution and result. `key` lets the text cite the last of them."""
        if self.numbering.is_draft:
            return ""  # the first pass only counts, and a formula has no number in it
        flat = _flatten(quantities)
        written = []
        for quantity in flat:
            if quantity is flat[-1]:
                lines = self._printer.lines(quantity, _NUMBERED_WIDTH if key else LINE_WIDTH)
                written.append(self.display(*lines, end=end, key=key))
            else:
                written.append(self.display(*self._printer.lines(quantity, LINE_WIDTH), end=","))
        return "".join(written)

    def identity(self, *sides: Expr | str, end: str = ".") -> str:
        """A displayed equation in symbols only, with an equals sign between each side and the next."""
        return self.display(*identity_lines(*sides), end=end)

    def relation(self, quantity: Quantity) -> str:
        """`symbol = formula` inside a sentence, in pieces that a line may break between."""
        assert quantity.formula
        pieces = identity_lines(quantity, quantity.formula, limit=_INLINE_WIDTH, flat=True)
        return " ".join(f"${piece}$" for piece in pieces)

    def vector_sum(self, symbols: Sequence[str], end: str = ".") -> str:
        """`a + b + … = 0`, with the plus repeated where a long sum breaks."""
        line_count = ceil(len(symbols) / _TERMS_IN_A_LINE)
        size = ceil(len(symbols) / line_count)
        rows = [" + ".join(map(vector, symbols[start : start + size])) for start in range(0, len(symbols), size)]
        lines = " + {}\n{} + ".join(rows).split("\n")
        return self.display(*lines, end=f" = 0{end}")

    def picture(self, key: str) -> str:
        """The file of the figure `key`. Only the figures that are asked for here are written."""
        key = self.numbering.own_key(key)
        self.figures_used.append(key)
        return f"figures/{key}.pdf"

    def table(self, caption: str, continuation: str, columns: Sequence[Column]) -> str:
        """A table, in several parts if it is too wide. `continuation` heads the later parts and pages."""
        written = []
        for number, part in enumerate(split(columns)):
            title = continuation if number else caption
            head = " & ".join(column.head for column in part)
            written.append(
                f"\\tmmtable{{{title}}}{{{continuation}}}{{{column_spec(part)}}}\n"
                f"  {{{head}}}{{%\n{_table_rows(part)}}}\n"
            )
        return "".join(written)

    def across(self, first: str, second: str, points: Sequence[tuple[float, float]]) -> str:
        """Pairs of given numbers as a table of two rows with these heads, and no caption."""
        columns = [text_column(first, [second], _ROW_HEAD_WIDTH)]
        for pair in points:
            above, below = (format_number(number, MAX_DIGITS if given("", number).exact else 4) for number in pair)
            columns.append(text_column(math(above), [math(below)], 4 + _DIGIT_WIDTH * max(len(above), len(below), 3)))
        return self.table("", "", columns)


def _have_same_digits(quantity: Quantity, typed: Quantity) -> bool:
    """Whether they differ only by a power of ten, as 150 mm and 0.15 m do."""
    if typed.unit == DEGREES_AND_MINUTES:
        return False
    if not (typed.value and quantity.value):
        return True
    decades = log10(quantity.value / typed.value)
    return abs(decades - round(decades)) < _SAME_DIGITS


def _flatten(entries: Iterable[Quantity | Iterable[Quantity] | None]) -> list[Quantity]:
    quantities = []
    for entry in filter(None, entries):
        if isinstance(entry, Quantity):
            quantities.append(entry)
        else:
            quantities.extend(entry)
    return quantities


def _table_rows(columns: Sequence[Column]) -> str:
    """A page may not break after a tied row, so that a few rows stay on either side of a break, as in tmmnote.typ."""
    rows = list(zip(*(column.cells for column in columns), strict=True))
    kept_together = 2 if len(rows) < _LONG_TABLE else 3
    lines = []
    for above, cells in enumerate(rows, 1):
        below = len(rows) - above
        is_tied = below > 0 and min(above, below) < kept_together
        ending = r"\tmmtiedrow" if is_tied else r"\tmmrow"
        lines.append(f"  {' & '.join(cells)} {ending}\n")
    return "".join(lines)


FILTERS = {
    "text": plain_text,
    "tied_text": tied_text,
    "fixed": format_fixed,
    "number": format_number,
    "math": math,
    "tex": to_latex,
    "vector": vector,
    "roman": roman,
    "symbol": lambda quantity: math(quantity.symbol),
    "point": notation.point,
    "image": notation.image,
    "knee": notation.knee,
    "extract": lambda key, table: table[key],
    "zip": zip,
    "each": each,
    "compass": compass,
}
