"""What the templates call to put numbered things, formulas and users' words into the note's LaTeX."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from math import log10

from pylatex.utils import escape_latex

from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.numbering import Numbering
from tmmcalc.document.tables import Column, column_head, column_spec, split
from tmmcalc.drawing import notation
from tmmcalc.formula import Expr, Quantity, format_fixed, format_number
from tmmcalc.formula.equation import DEGREES_AND_MINUTES, LINE_WIDTH, EquationPrinter, identity_lines
from tmmcalc.formula.symbols import to_latex
from tmmcalc.formula.tree import Constant, Quotient

_INLINE_WIDTH = 25  # em
_NUMBERED_WIDTH = LINE_WIDTH - 5  # em: room for the number, and as much on the left
_ROMAN_NUMERALS = {1: "I", 2: "II", 3: "III", 4: "IV", 5: "V"}


def plain_text(text: str) -> str:
    """A user's words as one paragraph of LaTeX that prints them as typed."""
    text = "".join(glyph for glyph in text if unicodedata.category(glyph) != "Cf")  # as soft hyphens from Word
    visible = "".join(" " if unicodedata.category(glyph).startswith("C") else glyph for glyph in text)
    escaped = str(escape_latex(" ".join(unicodedata.normalize("NFC", visible).split())))
    return re.sub(r"['`\"<>]", lambda mark: rf"\symbol{{{ord(mark[0])}}}", escaped)


def math(markup: str) -> str:
    return f"${to_latex(markup)}$"


def vector(markup: str) -> str:
    """For math mode: the symbol with a bar over its letter."""
    return rf"\overline{{{markup[0]}}}{to_latex(markup[1:])}"


def roman(number: int) -> str:
    """The class of a group or of a mechanism, as it is written: 2 gives II."""
    return _ROMAN_NUMERALS[number]


class Writer:
    """One pass over the templates."""

    def __init__(self, numbering: Numbering, words: Vocabulary) -> None:
        self.numbering, self._words = numbering, words
        self._printer = EquationPrinter(words.units)
        self.figures_used: list[str] = []

    def inline(self, value: object) -> object:
        """How a value prints inside a sentence: a quantity as `symbol = value unit`."""
        if isinstance(value, Quantity):
            return f"${to_latex(value.symbol)} = {self._printer.value(value).latex}$"
        return math(format_number(value)) if isinstance(value, float) else value

    def value(self, quantity: Quantity) -> str:
        return f"${self._printer.value(quantity).latex}$"

    def values(self, quantities: Iterable[Quantity]) -> str:
        """Given values as they were given, as 1/33 or 150 мм. The formulas' value follows if it has other digits."""

        def shown(quantity: Quantity) -> str:
            if typed := quantity.typed:
                scale = log10(quantity.value / typed.value) if typed.value and quantity.value else 0
                has_same_digits = abs(scale - round(scale)) < 1e-9 and typed.unit != DEGREES_AND_MINUTES
                return self.value(typed) if has_same_digits else f"{self.value(typed)} ({self.value(quantity)})"
            parts = quantity.formula.children() if isinstance(quantity.formula, Quotient) and not quantity.unit else ()
            if parts and all(isinstance(part, Constant) for part in parts):
                return math("/".join(format_number(part.result()) for part in parts))
            return self.value(quantity)

        return "; ".join(map(shown, quantities))

    def heading(self, quantity: Quantity) -> str:
        return column_head(quantity.symbol, self._words.units[quantity.unit])

    def listed(self, quantities: Iterable[Quantity]) -> str:
        return "; ".join(str(self.inline(quantity)) for quantity in quantities)

    def display(self, *lines: str, end: str = ".", key: str = "") -> str:
        """A displayed formula of one or more lines of LaTeX."""
        body = " \\\\\n  ".join(lines)
        body = "{}" * body.startswith("[") + body  # or TeX takes it for an optional argument
        return f"\\tmmformula{{{self.numbering.formula(key)}}}{{{body}{end}}}\n"

    def worked(self, *quantities: Quantity | Iterable[Quantity] | None, end: str = ".", key: str = "") -> str:
        """Each quantity as formula, substitution and result. `key` lets the text cite the last of them."""
        if self.numbering.is_draft:
            return ""  # the first pass only counts, and a formula has no number in it
        flat = [q for entry in quantities if entry for q in ([entry] if isinstance(entry, Quantity) else entry)]
        written = []
        for quantity in flat:
            last = quantity is flat[-1]
            lines = self._printer.lines(quantity, _NUMBERED_WIDTH if key and last else LINE_WIDTH)
            written.append(self.display(*lines, end=end if last else ",", key=key if last else ""))
        return "".join(written)

    def identity(self, *sides: Expr | str, end: str = ".") -> str:
        return self.display(*identity_lines(*sides), end=end)

    def relation(self, quantity: Quantity) -> str:
        """`symbol = formula` inside a sentence, in pieces that a line may break between."""
        assert quantity.formula
        return " ".join(
            f"${line}$" for line in identity_lines(quantity, quantity.formula, limit=_INLINE_WIDTH, flat=True)
        )

    def vector_sum(self, symbols: Sequence[str], end: str = ".") -> str:
        """`a + b + … = 0`, with the plus repeated where a long sum breaks."""
        size = -(-len(symbols) // -(-len(symbols) // 10))
        rows = [" + ".join(map(vector, symbols[start : start + size])) for start in range(0, len(symbols), size)]
        return self.display(*" + {}\n{} + ".join(rows).split("\n"), end=f" = 0{end}")

    def picture(self, key: str) -> str:
        self.figures_used.append(key)
        return f"figures/{key}.pdf"

    def table(self, caption: str, continuation: str, columns: Sequence[Column]) -> str:
        parts = []
        for number, part in enumerate(split(columns)):
            head = " & ".join(column.head for column in part)
            cells = [" & ".join(row) for row in zip(*(column.cells for column in part), strict=True)]
            least = 2 if len(cells) < 6 else 3  # rows that a page break leaves on either side, as in tmmnote.typ
            tied = {*range(least - 1), *range(len(cells) - least, len(cells) - 1)} - {len(cells) - 1}
            rows = "".join(f"  {row} \\tmm{'tied' * (at in tied)}row\n" for at, row in enumerate(cells))
            title = continuation if number else caption
            parts.append(f"\\tmmtable{{{title}}}{{{continuation}}}{{{column_spec(part)}}}\n  {{{head}}}{{%\n{rows}}}\n")
        return "".join(parts)


FILTERS = {
    "text": plain_text,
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
}
