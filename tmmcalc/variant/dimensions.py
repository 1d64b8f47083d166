"""Carries the units that parameters were given in through expressions, and warns where they do not come out right.

Nothing is known of a parameter without a unit, and a constant may hide one, as in `15*l` for 15 kg/m. So only what
no such constant explains is reported.
"""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from tmmcalc.common.messages import Message
from tmmcalc.errors import Fault
from tmmcalc.formula import Expr, Quantity
from tmmcalc.formula.factors import factors_of, number_of, raised
from tmmcalc.formula.tree import TRIGONOMETRIC, Call, Negation, Sum
from tmmcalc.variant.measures import measure_of, takes

# The powers of the metre, kilogram and second; then those of the degree and of rpm, which are not SI units.
Powers = tuple[float, ...]
_POWERS: dict[str, Powers] = {
    "": (0, 0, 0, 0, 0),
    "m": (1, 0, 0, 0, 0),
    "mm": (1, 0, 0, 0, 0),
    "m2": (2, 0, 0, 0, 0),
    "s": (0, 0, 1, 0, 0),
    "kg": (0, 1, 0, 0, 0),
    "kg/m": (-1, 1, 0, 0, 0),
    "kg/m3": (-3, 1, 0, 0, 0),
    "kg*m2": (2, 1, 0, 0, 0),
    "N": (1, 1, -2, 0, 0),
    "N/m": (0, 1, -2, 0, 0),
    "N*m": (2, 1, -2, 0, 0),
    "J": (2, 1, -2, 0, 0),
    "W": (2, 1, -3, 0, 0),
    "Pa": (-1, 1, -2, 0, 0),
    "m/s": (1, 0, -1, 0, 0),
    "m/s2": (1, 0, -2, 0, 0),
    "1/s2": (0, 0, -2, 0, 0),
    "rad/s": (0, 0, -1, 0, 0),
    "rps": (0, 0, -1, 0, 0),
    "deg": (0, 0, 0, 1, 0),
    "rpm": (0, 0, -1, 0, 1),
}
_GRAVITY = _POWERS["m/s2"]
_GRAVITY_RANGE = (9.78, 9.83)  # a constant in it is g
WEIGHT = re.compile(r"\b(вага|вес|сила (ваги|тяжіння|тяжести)|weight)\b", re.IGNORECASE)
_WEIGHT_NAME = re.compile(r"G(_?\d.*|_.*)?")
_LENGTH_NAME = re.compile(r"l(\d*|_.*)")
_COEFFICIENT = re.compile(r"коефіцієнт тертя|коэффициент трения", re.IGNORECASE)
_FRICTION_NAMES = ("f", "mu", "μ")
_MASSES = ("kg", "kg*m2")
_MASS = re.compile(r"\b(маса|масса|mass)\b", re.IGNORECASE)
_CONVERTING = (30, 60, 90, 180, 360, 9.55, 57.3)
_NO_CONVERSION = (0.2, 5)  # without those numbers, a coefficient between these converts neither degrees nor rpm


@dataclass(frozen=True)
class _Dimension:
    powers: Powers
    coefficient: float = 1  # of the constants, which may hide a unit
    has_conversion: bool = False  # one of them is such as converts degrees or rpm


def _times(first: Powers, second: Powers, power: float = 1) -> Powers:
    return tuple(round(a + power * b, 9) for a, b in zip(first, second, strict=True))


class Dimensions:
    """`presumed` gives a unit to parameters that state none."""

    def __init__(self, presumed: Mapping[Quantity, str] | None = None) -> None:
        self._known: dict[Quantity, _Dimension | None] = {
            quantity: _Dimension(_POWERS[unit]) for quantity, unit in (presumed or {}).items()
        }

    def unit_of(self, tree: Expr) -> str:
        """The unit of its value, if that is beyond doubt."""
        found = self.of(tree)
        if found is None or found.coefficient != 1 or any(operand.unit == "mm" for operand in tree.quantities()):
            return ""
        return next((unit for unit, powers in _POWERS.items() if powers == found.powers), "")

    def of(self, tree: Expr) -> _Dimension | None:
        factors = factors_of(tree)
        powers, coefficient = _POWERS[""], factors.coefficient
        has_conversion = any(number in _CONVERTING for number, _ in factors.numbers)
        for number, power in factors.numbers:
            if _GRAVITY_RANGE[0] <= number <= _GRAVITY_RANGE[1]:
                powers, coefficient = _times(powers, _GRAVITY, power), coefficient * raised(number, -power)
        for factor, power in factors.others:
            if (found := self._of_factor(factor)) is None:
                return None
            powers = _times(powers, found.powers, power)
            coefficient *= raised(found.coefficient, power)
            has_conversion |= found.has_conversion
        return _Dimension(powers, round(coefficient, 12), has_conversion) if factors.others else None

    def _of_factor(self, factor: Expr) -> _Dimension | None:
        if isinstance(factor, Quantity):
            if factor not in self._known:
                self._known[factor] = self._of_parameter(factor)
            return self._known[factor]
        if isinstance(factor, Sum):
            return next(filter(None, map(self.of, factor.terms)), None)
        if isinstance(factor, Call):
            return _Dimension(_POWERS["" if factor.name in TRIGONOMETRIC else "deg"])
        return None

    def _of_parameter(self, parameter: Quantity) -> _Dimension | None:
        if (parameter.unit or parameter.typed) and parameter.unit in _POWERS:
            return _Dimension(_POWERS[parameter.unit])
        return self.of(parameter.formula) if parameter.formula else None


def dimension_warnings(
    params: Mapping[str, Quantity], legend: Mapping[str, str], expressions: Mapping[str, Expr], typed: Collection[str]
) -> Iterator[Fault]:
    """`expressions` are those of the fields, by their names; `typed` are the fields that came with a unit."""
    presumed = dict(_presumed_units(params, legend))
    of_masses = Dimensions(presumed)
    # Elsewhere a weight without a unit may be in kilograms-force, and rightly multiplied by g.
    of_others = Dimensions({parameter: unit for parameter, unit in presumed.items() if unit != "N"})
    formulas = {f"params.{name}": parameter.formula for name, parameter in params.items() if parameter.formula}
    names = {parameter: name for name, parameter in params.items()}
    for field, tree in (formulas | dict(expressions)).items():
        dimensions = of_masses if measure_of(field) in _MASSES else of_others
        angles = list(_angles_in(tree))
        if field in expressions and measure_of(field) == "deg":
            angles.append(tree)
        if field not in typed and any(map(_is_in_radians, angles)):
            message = Message(
                "this looks like an angle in radians, but it is taken in degrees; write 180 in place of pi"
            )
            yield Fault(field, message)
        found = list(_slips_within(tree, dimensions, names))
        if not found and field in expressions and (dimension := dimensions.of(tree)):
            found = list(_misfits(dimension, field))
        if found:
            yield Fault(field, found[0])


def _angles_in(tree: Expr) -> Iterator[Expr]:
    if isinstance(tree, Call) and tree.name in TRIGONOMETRIC:
        yield tree.argument
    for child in tree.children():
        yield from _angles_in(child)


def _is_in_radians(tree: Expr) -> bool:
    """As `pi/6` and `pi - a` are."""
    if isinstance(tree, Sum | Negation):
        return any(map(_is_in_radians, tree.children()))
    if isinstance(tree, Quantity):
        return tree.formula is not None and tree.typed is None and _is_in_radians(tree.formula)
    factors = factors_of(tree)
    return not factors.others and (math.pi, 1) in factors.numbers and factors.coefficient <= 2 * math.pi


def _presumed_units(params: Mapping[str, Quantity], legend: Mapping[str, str]) -> Iterator[tuple[Quantity, str]]:
    for name, parameter in params.items():
        meaning = legend.get(name, "")
        if parameter.unit or parameter.typed or parameter.formula:
            continue
        if _MASS.match(meaning):
            yield parameter, "kg"
        elif WEIGHT.match(meaning) or (_WEIGHT_NAME.fullmatch(name) and not meaning):
            yield parameter, "N"
        elif _LENGTH_NAME.fullmatch(name):
            yield parameter, "m"
        elif _COEFFICIENT.match(meaning) or (name in _FRICTION_NAMES and not meaning):
            yield parameter, ""


def _misfits(found: _Dimension, field: str) -> Iterator[str]:
    if any(powers == found.powers and takes(field, unit) for unit, powers in _POWERS.items()):
        return
    excess = _times(found.powers, _POWERS[measure_of(field)], -1)
    is_rough_gravity = found.coefficient in (10, 0.1) and measure_of(field) in ("kg", "N")
    wants_mass = measure_of(field) in _MASSES
    if excess == _GRAVITY and not is_rough_gravity:
        if wants_mass:
            yield Message("a weight stands here in place of a mass; divide it by 9.81")
        else:
            yield Message("a force is multiplied by g here, as if it were a mass; remove that factor")
    elif excess == _times(_POWERS[""], _GRAVITY, -1) and not is_rough_gravity:
        if wants_mass:
            yield Message("a mass is divided by g here, as if it were a weight; remove that factor")
        else:
            yield Message("a mass stands here in place of a weight; multiply it by 9.81")
    elif any(excess[:3]):
        if found.coefficient == 1:
            yield Message("the units of the parameters do not come out to this field's unit; check the formula")
    elif not found.has_conversion and _NO_CONVERSION[0] <= found.coefficient <= _NO_CONVERSION[1]:
        if excess[3]:
            yield Message(
                "the formula seems to take angles in radians, but they are in degrees; convert them with pi/180"
            )
        elif excess[4] and measure_of(field) == "rpm":
            yield Message("the formula gives a speed per second, not rpm; multiply turns by 60, or radians by 30/pi")
        elif excess[4]:
            yield Message("the formula mixes rpm with rad/s; convert with pi/30")


def _slips_within(tree: Expr, dimensions: Dimensions, names: Mapping[Quantity, str]) -> Iterator[str]:
    factors = factors_of(tree)
    for factor, power in factors.others:
        if isinstance(factor, Quantity) and _is_converted_again(factor, power, factors.coefficient):
            yield Message(
                '"{name}" is converted from its unit already, and the formula seems to convert it again; '
                "remove that factor",
                name=names[factor],
            )
        if isinstance(factor, Sum):
            yield from _slips_in_sum(factor, dimensions, names)
        for child in factor.children():
            yield from _slips_within(child, dimensions, names)


def _scale(parameter: Quantity) -> float:
    """What its typed number was multiplied by."""
    return parameter.value / parameter.typed.value if parameter.typed and parameter.typed.value else 1


def _is_converted_again(parameter: Quantity, power: float, coefficient: float) -> bool:
    """As in `1000*F` for F in kN, or in `9550*P/n` for P in kW."""
    scale = _scale(parameter)
    if scale <= 0 or any(math.isclose(scale, usual) for usual in (0.1, 1, 10)):
        return False
    factor = raised(scale, power)
    return any(math.isclose(coefficient, factor * speed, rel_tol=2e-3) for speed in (1, 30 / math.pi))


def _slips_in_sum(tree: Sum, dimensions: Dimensions, names: Mapping[Quantity, str]) -> Iterator[str]:
    known = [found for term in tree.terms if (found := dimensions.of(term)) and found.coefficient == 1]
    if len({found.powers[:4] for found in known}) > 1:
        yield Message("quantities in unlike units are added; check the formula")
    terms = [term.operand if isinstance(term, Negation) else term for term in tree.terms]
    numbers = [abs(number) for term in terms if (number := number_of(term))]
    for parameter in (term for term in terms if isinstance(term, Quantity) and term.typed and term.value):
        value, typed = abs(parameter.value), abs(parameter.value / _scale(parameter))
        for number in (number for number in numbers if parameter.unit or number > 1):  # 1 − s is sound for s in %
            if abs(math.log(number / typed)) < abs(math.log(number / value)) - 0.5:
                yield Message(
                    'the number {number:g} is not taken in the unit that "{name}" was given in; '
                    "write its unit after it",
                    number=number,
                    name=names[parameter],
                )
