"""Prints `symbol = formula = substitution = result unit` so that the printed numbers give the printed result."""

import re
from collections.abc import Mapping

from tmmcalc.formula.layout import EQUALS, Piece, Renderer, atom, break_lines, markup_width
from tmmcalc.formula.numbers import (
    DIGITS,
    MAX_DIGITS,
    format_fixed,
    format_number,
    last_place,
    round_number,
    round_to_place,
)
from tmmcalc.formula.symbols import Cluster, clusters
from tmmcalc.formula.tree import Constant, Expr, Quantity

LINE_WIDTH = 35.0  # em: 175 mm of 14 pt type
DEGREES = "deg"
DEGREES_AND_MINUTES = "deg-min"  # an angle in degrees, to be printed as 27°25′


def _digits(quantity: Quantity, digits: int) -> int:
    if quantity.exact:
        return MAX_DIGITS
    # Angles get hundredths of a degree whatever their size.
    return digits + 1 if quantity.unit == DEGREES and abs(quantity.value) >= 100 else digits


def _place(quantity: Quantity, digits: int = DIGITS) -> int:
    if quantity.decimals is not None:
        return -(quantity.decimals + digits - DIGITS)
    return last_place(quantity.value, _digits(quantity, digits))


def value_markup(quantity: Quantity, digits: int = DIGITS) -> str:
    """The quantity's number; an angle keeps its degree sign."""
    if quantity.unit == DEGREES_AND_MINUTES:
        return _with_minutes(quantity.value)
    if quantity.decimals is not None and round(quantity.value, quantity.decimals) == _printed(quantity, digits):
        digits = DIGITS
    if quantity.decimals is None:
        number = format_number(quantity.value, _digits(quantity, digits))
    else:
        number = format_fixed(quantity.value, -_place(quantity, digits))
    return f"{number}°" if quantity.unit == DEGREES else number


def _with_minutes(angle: float) -> str:
    minutes, seconds = divmod(round(abs(angle) * 3600, 3), 60)
    degrees, minutes = divmod(int(minutes), 60)
    sign = "−" if angle < 0 else ""
    return f"{sign}{degrees}°{minutes:02}′" + (f"{format_number(seconds)}″" if seconds else "")


def _printed(quantity: Quantity, digits: int = DIGITS) -> float:
    if quantity.decimals is None:
        return round_number(quantity.value, _digits(quantity, digits))
    return round_to_place(quantity.value, _place(quantity, digits))


def operand_digits(quantity: Quantity, formula: Expr) -> int:
    """The fewest digits with which the operands give the printed result within one unit of its last digit.

    A percentage must round to the printed one, since its last digit may be its only one.
    """
    slack = 0.5 if quantity.unit == "%" else 0.99
    for digits in range(DIGITS, MAX_DIGITS):
        try:
            value = formula.evaluate(lambda operand, digits=digits: _printed(operand, digits))  # type: ignore[misc]
        except (ValueError, ZeroDivisionError):
            continue
        if abs(value - _printed(quantity)) < slack * 10.0 ** _place(quantity):
            return digits
    return MAX_DIGITS


def unit_latex(markup: str) -> str:
    """A unit such as `м/с^{2}` for math mode, upright."""

    def write(part: Cluster) -> str:
        power = "".join(script.text for script in part.sup).replace("−", "-")
        text = part.text.replace("%", r"\%")
        return rf"\text{{{text}}}" + (f"^{{{power}}}" if power else "")

    return "".join(map(write, clusters(markup)))


class EquationPrinter:
    """Writes quantities as LaTeX. `units` gives each unit key its markup in the note's language."""

    def __init__(self, units: Mapping[str, str]) -> None:
        self._units = units

    def _unit(self, key: str) -> str:
        """A compound unit that has no entry of its own, such as `kN/cm2`, is put together from its parts."""
        if key in self._units:
            return self._units[key]
        powers = re.sub(r"(?<=[A-Za-z])\d", r"^{\g<0>}", key.replace("*", "·"))
        return re.sub("[A-Za-z]+", lambda part: self._units[part[0]], powers)

    def value(self, quantity: Quantity) -> Piece:
        """`result unit`."""
        number = atom(value_markup(quantity))
        if quantity.unit in ("", DEGREES, DEGREES_AND_MINUTES):
            return number
        unit = self._unit(quantity.unit)
        return Piece(rf"{number.latex}\ {unit_latex(unit)}", number.width + 0.3 + markup_width(unit))

    def lines(self, quantity: Quantity, limit: float = LINE_WIDTH) -> list[str]:
        """The whole derivation, broken into lines. A step that only repeats its neighbour is left out."""
        pieces = [atom(quantity.symbol)]
        if (formula := quantity.formula) is not None and not isinstance(formula, Constant):
            digits = operand_digits(quantity, formula)
            seen = {pieces[0].latex, atom(value_markup(quantity)).latex}
            steps = [Renderer(lambda operand: operand.symbol, limit, numeric=False).render(formula)]
            if not isinstance(formula, Quantity):
                steps.append(
                    Renderer(lambda operand: value_markup(operand, digits), limit, numeric=True).render(formula)
                )
            for step in steps:
                if step.latex not in seen:
                    pieces += [EQUALS, *step.pieces]
                    seen.add(step.latex)
        return break_lines([*pieces, Piece(EQUALS.latex, EQUALS.width, 2), self.value(quantity)], limit)


def identity_lines(*sides: Expr | str, limit: float = LINE_WIDTH, flat: bool = False) -> list[str]:
    """`side = side = …` in symbols alone; a string is symbol markup. If `flat`, fractions take a slash."""
    renderer = Renderer(lambda operand: operand.symbol, limit, numeric=False)
    renderer = renderer.flat() if flat else renderer
    pieces: list[Piece] = []
    for side in sides:
        pieces += [EQUALS, *([atom(side)] if isinstance(side, str) else renderer.render(side).pieces)]
    return break_lines(pieces[1:], limit)
