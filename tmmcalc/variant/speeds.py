"""Carries speeds of rotation through expressions.

A parameter given in rad/s or in turns a second keeps that unit, so `w*r` and `P/w` mean what they do in a textbook.
Where such a speed reaches a field in rpm, the conversion is written into the field's expression, unless the user has
written it there already.
"""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from tmmcalc.common import limits
from tmmcalc.common.messages import Message, with_cure
from tmmcalc.errors import Fault
from tmmcalc.formula import Expr, Quantity
from tmmcalc.formula.factors import Factors, factors_of
from tmmcalc.formula.parser import parse_names
from tmmcalc.formula.tree import Sum
from tmmcalc.variant.measures import NAME, SUM, leaves, measure_of

RPM, TURNS, RADIANS = "rpm", "rps", "rad/s"
IN_RPM = {RPM: 1.0, TURNS: 60.0, RADIANS: 30 / math.pi}
_ROUGHLY = 2e-3  # as 3.14 is π
# Numbers that are there to convert a speed, rather than as a gear's ratio.
_CONVERTING = (math.pi, 2 * math.pi, 30 / math.pi, math.pi / 30, 0.105)
_BY_RADIANS = ("N", "N*m")  # a speed enters a force or a torque in radians
_OF_MINUTES = (30, 60, 30 / math.pi, math.pi / 30, 9550, 974, 716.2)  # the constants of formulas for rpm
_ANGULAR_NAME = re.compile(r"(omega|омега|ω).*|(om|w)([_\d'′Ѐ-ӿ].*|[a-z]{1,2})?", re.IGNORECASE)
_ANGULAR_WORDS = re.compile(r"кутов\w* швидк|углов\w* скорост|angular (speed|velocity)", re.IGNORECASE)
_FREQUENCY_NAME = re.compile(r"n([_\d'′Ѐ-ӿ].*)?")


def is_angular_speed(name: str, meaning: object = "") -> bool:
    """Whether a parameter is called ω, or is described as an angular velocity."""
    return bool(_ANGULAR_NAME.fullmatch(name) or _ANGULAR_WORDS.search(str(meaning)))


@dataclass(frozen=True)
class _Speed:
    """The part that a speed has in an expression's unit: the power is −1 in `P/w`, and 0 in `w1/w2`."""

    unit: str
    power: float
    source: str  # the parameter that it came from
    is_clear: bool = True
    has_pi: bool = False  # on its way, as turns need to become radians
    is_taken_for_rpm: bool = False  # by a formula on its way, such as pi*n/30

    def is_in(self, *units: str) -> bool:
        return self.is_clear and self.power == 1 and self.unit in units


class _Tracer:
    """Follows speeds from the parameters in `units` through the expressions of the others."""

    def __init__(self, params: dict[str, Any], units: Mapping[str, str]) -> None:
        self._params = params
        self._found: dict[str, _Speed | None] = {name: _Speed(unit, 1, name) for name, unit in units.items()}
        self._depth = 0

    def of_name(self, name: str) -> _Speed | None:
        if name not in self._found and self._depth <= limits.CHAIN:
            self._found[name] = None  # so that a circle of definitions ends; it is reported elsewhere
            self._depth += 1
            self._found[name] = self.of_parameter(name)
            self._depth -= 1
        return self._found.get(name)

    def of_parameter(self, name: str) -> _Speed | None:
        text = self._params.get(name)
        return self.of_text(text) if isinstance(text, str) else None

    def of_text(self, text: str) -> _Speed | None:
        tree = parse_names(text) if any(map(self.of_name, NAME.findall(text))) else None
        return self._of_tree(tree) if tree else None

    def _of_tree(self, tree: Expr) -> _Speed | None:
        factors = factors_of(tree)
        speeds = [(speed, power) for factor, power in factors.others if (speed := self._of_factor(factor))]
        powers = {unit: sum(speed.power * power for speed, power in speeds if speed.unit == unit) for unit in IN_RPM}
        left = [speed for speed, _ in speeds if powers[speed.unit] or not speed.is_clear]
        if not left:
            return None
        first = next((speed for speed in left if speed.unit != RPM), left[0])
        is_clear = all(speed.is_clear and speed.unit == first.unit for speed in left)
        speed = replace(first, power=sum(powers.values()), is_clear=is_clear)
        converted = _converted_by_hand(speed, factors) if speed.is_in(TURNS, RADIANS) else speed
        if converted.unit != speed.unit or speed.unit == RPM:
            return converted
        is_alone = all(other.unit == speed.unit for other in left)
        return replace(
            converted,
            has_pi=speed.has_pi or any(_is_converting(number) for number, _ in factors.numbers),
            is_taken_for_rpm=speed.is_taken_for_rpm or (is_alone and _counts_minutes(factors)),
        )

    def _of_factor(self, factor: Expr) -> _Speed | None:
        if isinstance(factor, Quantity):
            return self.of_name(factor.symbol)
        if not isinstance(factor, Sum):
            return None
        terms = [self._of_tree(term) for term in factor.terms]
        speeds = [term for term in terms if term]
        first = next((speed for speed in speeds if speed.unit != RPM), None)
        if first is None:
            return speeds[0] if speeds else None
        are_alike = all(
            term and term.is_clear and (term.unit, term.power) == (first.unit, first.power) for term in terms
        )
        return first if are_alike else replace(first, is_clear=False)


def _converted_by_hand(speed: _Speed, factors: Factors) -> _Speed:
    """`30*w/pi` is in rpm. In `60*n/18.6` the 60 may be a conversion, or a number of teeth."""
    for unit, size in IN_RPM.items():
        if math.isclose(factors.coefficient, IN_RPM[speed.unit] / size, rel_tol=_ROUGHLY):
            return replace(speed, unit=unit)
    if speed.unit == TURNS and (60, 1) in factors.numbers:
        return replace(speed, is_clear=False)
    if not any(_is_converting(number) for number, _ in factors.numbers):
        return speed
    is_usual_formula = (30, 1) in factors.numbers or (60, 1) in factors.numbers
    divides_by_pi = any(_is_converting(number) and power == -1 for number, power in factors.numbers)
    if speed.unit == RADIANS and is_usual_formula and divides_by_pi:
        return replace(speed, unit=RPM)
    return replace(speed, is_clear=False)


def _counts_minutes(factors: Factors) -> bool:
    return any(math.isclose(number, own, rel_tol=_ROUGHLY) for number, _ in factors.numbers for own in _OF_MINUTES)


def _is_converting(number: float) -> bool:
    return any(math.isclose(number, constant, rel_tol=_ROUGHLY) for constant in _CONVERTING)


def _in_rpm(text: str, unit: str) -> str:
    is_name = NAME.fullmatch(text)
    text = text.removeprefix("=")
    if unit == TURNS:
        return f"60*{text}" if is_name else f"60*({text})"
    return f"30*{text}/pi" if is_name else f"30/pi*({text})"


class SpeedConverter(_Tracer):
    """Rewrites a file's expressions in place. `units` has the parameters that were given as speeds."""

    def __init__(self, raw: dict[str, Any], params: dict[str, Any], units: Mapping[str, str]) -> None:
        super().__init__(params, units)
        self._raw = raw

    def convert(self) -> Iterator[tuple[Fault, str]]:
        """Yields each fault, with the field that could not be converted."""
        for name in list(self._params):
            self.of_name(name)
        for field, holder, key in leaves(self._raw):
            if isinstance(holder[key], str) and not field.startswith("params."):
                holder[key], speed = self._in_one_unit(holder[key])
                if speed is None or speed.unit == RPM:
                    continue
                if measure_of(field) == RPM and speed.is_in(TURNS, RADIANS):
                    holder[key] = _in_rpm(holder[key], speed.unit)
                elif measure_of(field) in (RPM, ""):
                    yield (
                        Fault(
                            f"params.{speed.source}",
                            Message(
                                "the unit of this speed is lost in {field}; "
                                "give each speed in it a unit, and leave the conversion to the program",
                                field=field,
                            ),
                        ),
                        field,
                    )
                elif speed.is_taken_for_rpm or (
                    speed.unit == TURNS and measure_of(field) in _BY_RADIANS and not speed.has_pi
                ):
                    yield (
                        Fault(
                            f"params.{speed.source}",
                            Message(
                                "the formula of {field} seems to expect this speed in another unit; "
                                "give it in that unit, or change the formula",
                                field=field,
                            ),
                        ),
                        field,
                    )

    @property
    def units(self) -> dict[str, str]:
        """Of the parameters that are not in rpm."""
        return {name: speed.unit for name, speed in self._found.items() if speed and speed.is_in(TURNS, RADIANS)}

    def of_parameter(self, name: str) -> _Speed | None:
        """A parameter that is called n is a frequency, so an angular velocity is converted for it."""
        if not isinstance(text := self._params.get(name), str):
            return None
        self._params[name], speed = self._in_one_unit(text)
        if speed and speed.is_in(RADIANS) and _FREQUENCY_NAME.fullmatch(name):
            self._params[name] = _in_rpm(text, RADIANS)
            return replace(speed, unit=RPM)
        return speed

    def _in_one_unit(self, text: str) -> tuple[str, _Speed | None]:
        """Speeds in different units, or in a plain sum with bare numbers, are all turned into rpm."""
        speed = self.of_text(text)
        if speed is None or speed.is_clear or (tree := parse_names(text)) is None:
            return text, speed
        speeds = {name: found for name in NAME.findall(text) if (found := self.of_name(name))}
        is_mixed = len({found.unit for found in speeds.values()}) > 1
        if not (is_mixed or SUM.fullmatch(text.replace(" ", ""))) or _has_conversion(tree):
            return text, speed
        if not all(found.is_in(*IN_RPM) for found in speeds.values()):
            return text, speed
        others = {name: found.unit for name, found in speeds.items() if found.unit != RPM}
        text = NAME.sub(lambda name: f"({_in_rpm(name[0], others[name[0]])})" if name[0] in others else name[0], text)
        return text, replace(speed, unit=RPM, is_clear=True) if speed.power else None


def _has_conversion(tree: Expr) -> bool:
    factors = factors_of(tree)
    if any(number == 60 or _is_converting(number) for number, _ in factors.numbers):
        return True
    return any(_has_conversion(term) for factor, _ in factors.others for term in factor.children())


def angular_speeds_as_rpm(raw: dict[str, Any], params: dict[str, Any], typed: Mapping[str, str]) -> Iterator[Fault]:
    """Warns of each ω that has no unit and reaches a field in rpm unconverted. `typed` has the names with a unit."""
    legend = own if isinstance(own := raw.get("legend"), dict) else {}
    bare = [name for name in params if name not in typed and is_angular_speed(name, legend.get(name, ""))]
    if not bare:
        return
    stated = _Tracer(params, {name: unit for name, unit in typed.items() if unit in (TURNS, RADIANS)})
    presumed = _Tracer(params, {name: RADIANS for name in bare if stated.of_name(name) is None})
    for field, holder, key in leaves(raw):
        if measure_of(field) == RPM and isinstance(holder[key], str) and not field.startswith("params."):
            speed = presumed.of_text(holder[key])
            if speed and speed.is_in(RADIANS, TURNS):
                yield Fault(
                    f"params.{speed.source}",
                    with_cure(
                        Message(
                            "this looks like an angular velocity, but it has no unit, so {field} takes it as rpm",
                            field=field,
                        ),
                        _cure(speed.source, params[speed.source]),
                    ),
                )


def _cure(name: str, value: object) -> str:
    if isinstance(value, str):
        return Message('if it is in rad/s, write "30*{name}/pi" there', name=name)
    return Message('write "{value} рад/с" or "{value} об/хв"', value=value)
