"""Turns a tree into LaTeX pieces with their widths, and packs the pieces into lines."""

import re
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, replace
from enum import IntEnum

from tmmcalc.formula.numbers import MAX_DIGITS, format_number
from tmmcalc.formula.symbols import Cluster, clusters, to_latex
from tmmcalc.formula.tree import (
    TRIGONOMETRIC,
    Call,
    Constant,
    Expr,
    Negation,
    Power,
    Product,
    Quantity,
    Quotient,
    Sum,
)

_FUNCTION_NAMES = {"sin": "sin", "cos": "cos", "tan": "tg", "asin": "arcsin", "acos": "arccos", "atan": "arctg"}
_ROOTS = {"sqrt": (r"\sqrt", "0,5"), "root5": (r"\sqrt[5]", "0,2")}
_SIGN_WIDTH = 1.3  # em, with the space around it
_SCRIPT = 0.72
_ONE_LETTER = re.compile(r"[^\W\d_](?![^\W_])")  # a symbol that a number may stand against without a dot


class Binding(IntEnum):
    """How tightly a node holds together; a looser node inside a tighter place gets brackets."""

    SUM = 1
    PRODUCT = 2
    POWER = 3
    ATOM = 4


@dataclass(frozen=True)
class Piece:
    latex: str
    width: float  # em, a slight overestimate for Times
    cost: int | None = None  # of breaking the line at this sign; None where it cannot break


@dataclass(frozen=True)
class Run:
    pieces: tuple[Piece, ...]
    binding: Binding

    @property
    def latex(self) -> str:
        return "".join(piece.latex for piece in self.pieces)

    @property
    def width(self) -> float:
        return sum(piece.width for piece in self.pieces)


_LINE_COST, _SLACK_COST, _OVERFLOW_COST = 10, 2, 1000  # of a line, of an empty one, and of each em too many

EQUALS = Piece(" = ", 1.4, 0)
_PLUS, _MINUS, _TIMES = Piece(" + ", _SIGN_WIDTH, 3), Piece(" - ", _SIGN_WIDTH, 3), Piece(r" \cdot ", 0.8, 8)


def markup_width(markup: str) -> float:
    def width(parts: Sequence[Cluster]) -> float:
        return sum(sum(map(_glyph_width, c.text)) + _SCRIPT * max(width(c.sub), width(c.sup)) for c in parts)

    return width(clusters(markup))


def _glyph_width(glyph: str) -> float:
    if glyph in ",.il′() /":
        return 0.33
    if glyph.isdigit():
        return 0.5
    if glyph.isupper() or glyph in "mω−·":
        return 0.78
    return 0.55


def atom(markup: str) -> Piece:
    return Piece(to_latex(markup), markup_width(markup))


def _leaf(markup: str) -> Run:
    if markup.startswith("−"):
        binding = Binding.SUM
    elif "·10^" in markup:
        binding = Binding.PRODUCT
    else:
        binding = Binding.ATOM
    return Run((atom(markup),), binding)


def _bracketed(run: Run, limit: float, brackets: str = "()") -> Run:
    opening, closing = brackets[0], brackets[1]
    if run.width <= limit * 0.6:
        grows = r"\frac" in run.latex or brackets == "||"
        latex = rf"\left{opening}{run.latex}\right{closing}" if grows else f"{opening}{run.latex}{closing}"
        return Run((Piece(latex, run.width + 1.0),), Binding.ATOM)
    inner = (piece if piece.cost is None else replace(piece, cost=piece.cost + 3) for piece in run.pieces)
    return Run((Piece(opening, 0.4), *inner, Piece(closing, 0.4)), Binding.ATOM)


class Renderer:
    """Renders a tree, writing each quantity with `write`: as its symbol, or as its number."""

    def __init__(self, write: Callable[[Quantity], str], limit: float, *, numeric: bool) -> None:
        self._write = write
        self._limit = limit - 2 * _SIGN_WIDTH  # the widest piece that cannot be broken
        self._numeric = numeric
        self._stacks = True

    def flat(self) -> "Renderer":
        """For a place with no room for a stacked fraction."""
        flat = copy(self)
        flat._stacks = False
        return flat

    def render(self, node: Expr) -> Run:
        match node:
            case Quantity():
                return _leaf(self._write(node))
            case Constant():
                number = format_number(node.value, MAX_DIGITS)
                return _leaf(node.markup or (f"{number}°" if node.is_angle else number))
            case Negation():
                return Run((Piece("-", 0.8), *self._at_least(node.operand, Binding.PRODUCT).pieces), Binding.SUM)
            case Sum():
                return self._sum(node)
            case Product():
                return self._product(node)
            case Quotient():
                return self._quotient(node)
            case Power():
                return self._power(node)
            case Call():
                return self._call(node)
        raise TypeError(node)

    def _at_least(self, node: Expr, binding: Binding) -> Run:
        run = self.render(node)
        return run if run.binding >= binding else _bracketed(run, self._limit)

    def _sum(self, node: Sum) -> Run:
        pieces = list(self.render(node.terms[0]).pieces)
        for term in node.terms[1:]:
            sign, operand = (_MINUS, term.operand) if isinstance(term, Negation) else (_PLUS, term)
            pieces += [sign, *self._at_least(operand, Binding.PRODUCT).pieces]
        return Run(tuple(pieces), Binding.SUM)

    def _product(self, node: Product) -> Run:
        pieces = list(self._at_least(node.factors[0], Binding.PRODUCT).pieces)
        for before, factor in zip(node.factors, node.factors[1:], strict=False):
            run = self._at_least(factor, Binding.PRODUCT)
            implied = not self._numeric and isinstance(before, Constant) and _ONE_LETTER.match(run.latex)
            if not implied:
                pieces.append(_TIMES)
            pieces += run.pieces
        return Run(tuple(pieces), Binding.PRODUCT)

    def _quotient(self, node: Quotient) -> Run:
        if self._stacks:
            top, bottom = self.flat().render(node.numerator), self.flat().render(node.denominator)
            if (width := max(top.width, bottom.width) + 0.4) <= self._limit:
                return Run((Piece(rf"\frac{{{top.latex}}}{{{bottom.latex}}}", width),), Binding.POWER)
        # With a slash, a fraction inside another stays legible, and one too wide for a line can break.
        top, bottom = self._at_least(node.numerator, Binding.PRODUCT), self._at_least(node.denominator, Binding.POWER)
        return Run((*top.pieces, Piece(" / ", 0.6, 6), *bottom.pieces), Binding.PRODUCT)

    def _power(self, node: Power) -> Run:
        base = self._at_least(node.base, Binding.ATOM)
        if isinstance(node.base, Quantity) and ("^{" in base.latex or "′" in base.latex or "°" in base.latex):
            base = _bracketed(base, self._limit)
        exponent = self.flat().render(node.exponent)
        return Run((*base.pieces, Piece(f"^{{{exponent.latex}}}", _SCRIPT * exponent.width)), Binding.POWER)

    def _call(self, node: Call) -> Run:
        inner = self.render(node.argument)
        if node.name == "abs":
            return _bracketed(inner, self._limit, "||")
        if node.name in _ROOTS:
            command, exponent = _ROOTS[node.name]
            if inner.width + 1.2 <= self._limit:
                return Run((Piece(f"{command}{{{inner.latex}}}", inner.width + 1.2),), Binding.POWER)
            return Run((*_bracketed(inner, self._limit).pieces, atom(f"^{{{exponent}}}")), Binding.POWER)
        name = _FUNCTION_NAMES[node.name]
        if node.name in TRIGONOMETRIC and isinstance(node.argument, Constant) and not node.argument.markup:
            inner = self.render(replace(node.argument, is_angle=True))
        bare = inner.binding == Binding.ATOM or isinstance(node.argument, Quotient)
        argument = inner if bare and inner.binding >= Binding.POWER else _bracketed(inner, self._limit)
        return Run((Piece(rf"\operatorname{{{name}}}", 0.45 * len(name) + 0.3), *argument.pieces), Binding.POWER)


def break_lines(pieces: Sequence[Piece], limit: float) -> list[str]:
    """The cheapest split into lines of at most `limit` em. The sign is repeated, and a dot becomes a cross."""
    stops = [0, *(at for at, piece in enumerate(pieces) if piece.cost is not None), len(pieces)]
    best: dict[int, tuple[float, list[str]]] = {0: (0.0, [])}
    for count, end in enumerate(stops[1:], 1):
        options = []
        for start in stops[:count]:
            line = pieces[start : end + 1]
            width = sum(piece.width for piece in line)
            penalty = _OVERFLOW_COST * (width - limit) if width > limit else _SLACK_COST * (1 - width / limit) ** 2
            cost = best[start][0] + _LINE_COST + (pieces[start].cost or 0) + penalty
            options.append((cost, [*best[start][1], _line(line, start > 0, end < len(pieces))]))
        best[end] = min(options)
    return best[len(pieces)][1]


def _line(pieces: Sequence[Piece], continues: bool, breaks: bool) -> str:
    parts = [piece.latex for piece in pieces]
    if continues:
        parts[0] = "{}" + parts[0].replace(r"\cdot", r"\times")
    if breaks:
        parts[-1] = parts[-1].replace(r"\cdot", r"\times") + "{}"
    return "".join(parts)
