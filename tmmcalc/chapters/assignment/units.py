"""Infers the units of the user's parameters from where they are used. A doubtful one is left without a unit."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from tmmcalc.formula import Expr, Quantity, given
from tmmcalc.formula.tree import TRIGONOMETRIC, Call, Constant, Negation, Product, Quotient, Sum
from tmmcalc.variant.dimensions import Dimensions

# A number in a mass or a force may hide a unit, as in 15·l for 15 kg/m; in a length or an angle it seldom does.
_SEE_THROUGH_FACTORS = ("m", "deg")
_LEAST_ANGLE = 10  # in 180·x the number is the angle and x is a ratio, but in 2·x the angle is x


def parameter_units(params: Mapping[str, Quantity], uses: Iterable[tuple[Expr, str]]) -> dict[Quantity, str]:
    """Finds the units that it can. `uses` pairs each expression that fills a field with that field's unit."""
    units = {quantity: "m" for name, quantity in params.items() if name.startswith("l_")}
    ordered = sorted(uses, key=lambda use: not isinstance(use[0], Quantity))  # whole fields first: they are surest
    for tree, unit in ordered:
        _assign(tree, unit, units)
    for tree, _ in ordered:
        _find_angles(tree, units)
    for quantity in params.values():
        if quantity.formula:
            _find_angles(quantity.formula, units)
    for quantity in reversed(list(params.values())):
        if quantity.formula and quantity in units:
            _assign(quantity.formula, units[quantity], units)
    dimensions = Dimensions()
    for quantity in params.values():
        if quantity.formula and (unit := dimensions.unit_of(quantity.formula)):
            units.setdefault(quantity, unit)
    return units


def in_handy_units(quantity: Quantity) -> Quantity:
    """Puts a pressure that was given without a unit into megapascals, and leaves anything else as it is."""
    if quantity.unit == "Pa" and quantity.typed is None:
        return given(quantity.symbol, quantity.value / 1e6, "MPa")
    return quantity


def in_one_unit(line: tuple[Quantity, ...]) -> tuple[Quantity, ...]:
    """The lengths of one line share a unit: a zero takes that of the rest, and if those differ, all are in metres."""
    lengths = [quantity for quantity in line if quantity.unit == "m"]
    if len({(length.typed or length).unit for length in lengths}) < 2:
        return line
    units = {(length.typed or length).unit for length in lengths if length.value}
    unit = units.pop() if len(units) == 1 else "m"

    def converted(length: Quantity) -> Quantity:
        if (length.typed or length).unit == unit:
            return length
        return replace(length, typed=None if unit == "m" else given(length.symbol, 0, unit))

    return tuple(converted(quantity) if quantity.unit == "m" else quantity for quantity in line)


def _find_angles(node: Expr, units: dict[Quantity, str]) -> None:
    if isinstance(node, Call) and node.name in TRIGONOMETRIC:
        _assign(node.argument, "deg", units)
    for child in node.children():
        _find_angles(child, units)


def _is_number(node: Expr) -> bool:
    if isinstance(node, Quantity):
        return False
    if isinstance(node, Call) and node.name in TRIGONOMETRIC:
        return True
    return all(map(_is_number, node.children()))


def _assign(node: Expr, unit: str, units: dict[Quantity, str]) -> None:
    if isinstance(node, Quantity):
        units.setdefault(node, unit)
    elif isinstance(node, Sum | Negation):
        for term in node.children():
            _assign(term, unit, units)
    elif isinstance(node, Product | Quotient) and unit in _SEE_THROUGH_FACTORS:
        carrier = _carrier(node, unit)
        if carrier is not None:
            _assign(carrier, unit, units)


def _carrier(node: Product | Quotient, unit: str) -> Expr | None:
    """The one factor that has the unit of the whole, if the others are plain numbers."""
    carriers = [child for child in node.children() if not _is_number(child)]
    if len(carriers) != 1:
        return None
    if isinstance(node, Quotient) and carriers[0] is node.denominator:
        return None
    numbers = [child.value for child in node.children() if isinstance(child, Constant)]
    if unit == "deg" and any(number >= _LEAST_ANGLE for number in numbers):
        return None
    return carriers[0]
