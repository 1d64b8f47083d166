"""Whether a scheme's formulas convert a parameter themselves, as `l/1000` does. Its unit must not be applied then."""

import math
from collections.abc import Iterator
from enum import Enum, auto

from tmmcalc.formula import Expr, Quantity
from tmmcalc.formula.factors import factors_of, raised
from tmmcalc.formula.parser import parse_names
from tmmcalc.variant.measures import SUM, Uses
from tmmcalc.variant.units import MEASURES

# What stands beside a conversion in the usual formulas: a half, π·d²/4, m·l²/12, 9550·P/n, m·g.
_COMPANIONS = (1, 2, 1 / 2, 4, 1 / 4, math.pi / 4, 1 / 12, 30 / math.pi, 9.81)
_ROUGHLY = 0.025  # as 10 is g
_ORDINARY = (0.02, 50)  # a coefficient between these converts nothing by a power of ten


class Handling(Enum):
    NONE = auto()
    BY_HAND = auto()
    UNCLEAR = auto()


def handling_of(name: str, unit: str, size: float, uses: Uses) -> Handling:
    """`size` is what the unit would multiply the parameter by."""
    found: set[Handling] = set()
    fields = uses.fields_of(name)
    carriers = {name, *(field.removeprefix("params.") for field in fields if field.startswith("params."))}
    for field in fields:
        text = uses.texts[field]
        if not SUM.fullmatch(text.replace(" ", "")) and (tree := parse_names(text)):
            found.update(_handling(*term, unit, size) for term in _terms(tree, carriers))
    if Handling.BY_HAND in found:
        is_alone = all(field.startswith("params.") for field in uses.fields_of(name, SUM))
        return Handling.BY_HAND if is_alone else Handling.UNCLEAR
    return Handling.UNCLEAR if Handling.UNCLEAR in found else Handling.NONE


def _terms(tree: Expr, names: set[str], outer: float = 1) -> Iterator[tuple[float, float]]:
    """The coefficient and the power with which each of the names stands in the tree."""
    factors = factors_of(tree)
    coefficient = outer * factors.coefficient
    for factor, power in factors.others:
        if isinstance(factor, Quantity) and factor.symbol in names:
            yield coefficient, power
        for child in factor.children():
            yield from _terms(child, names, coefficient if power == 1 else 1)


def _handling(coefficient: float, power: float, unit: str, size: float) -> Handling:
    is_decimal = math.isclose(math.log10(size), round(math.log10(size)), abs_tol=1e-9)
    companions = _COMPANIONS if is_decimal and not 0.01 < size < 100 else (1,)
    if any(math.isclose(coefficient, raised(size, power) * other, rel_tol=_ROUGHLY) for other in companions):
        return Handling.BY_HAND
    if not _ORDINARY[0] <= coefficient <= _ORDINARY[1]:
        return Handling.UNCLEAR
    # A formula for minutes or for radians may convert without any constant: v/(2*H) is rpm for v in m/min.
    if unit in ("m/min", "rad") or (MEASURES[unit] == "rpm" and coefficient != 1):
        return Handling.UNCLEAR
    return Handling.NONE
