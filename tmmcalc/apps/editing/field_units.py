"""The unit beside a form's field, and the value that a file gets for what is typed there."""

import json
import math
import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from tmmcalc.apps.editing.labels import unit_of, word
from tmmcalc.common.lookalikes import PRIMES
from tmmcalc.common.tabular import number_in
from tmmcalc.formula import Expr, FormulaError, Quantity, given, parse
from tmmcalc.variant.measures import SUM, Uses, measure_of
from tmmcalc.variant.scheme import Raw
from tmmcalc.variant.units import MEASURES, measured
from tmmcalc.variant.usage import parameters_of, plain_name

# A factor such as 0.5 or 2/3 takes a part of a length or an angle; one such as 0.001 or 57.3 converts its unit.
_FACTOR = r"(?:[1-9](?:\.\d+)?|0\.[1-9]\d*)"
_PART = re.compile(rf"-?(?:{_FACTOR}(?:/{_FACTOR})?\*)?[\w{PRIMES}]+(?:[*/]{_FACTOR})?")


@dataclass(frozen=True)
class Shown:
    """A value as its field shows it."""

    amount: str
    unit: str
    adds_unit: bool = False  # the unit is to be written into the file with a number that is typed here
    keeps_unit: bool = False  # the value has no unit of its own, so the field may keep the one that it showed before


class FieldUnits:
    """The units of one file's fields."""

    def __init__(self, raw: Raw, lang: str) -> None:
        self._lang, self._uses, self._params = lang, Uses(raw), parameters_of(raw)

    def shown(self, field: str, text: str) -> Shown:
        """`640/2 мм` is shown as 640/2 beside мм, and a bare number beside the file's own unit."""
        own = self._own_unit(field)
        found = measured(text)
        if found and found.has_minutes:
            return Shown(text, word("units", "deg", self._lang), adds_unit=True)
        if found and is_constant(found.amount) and MEASURES[own] in ("", MEASURES[found.unit]):
            return Shown(found.amount, word("units", found.unit, self._lang, found.written), adds_unit=True)
        if is_constant(text) or self._has_numbers_in_own_unit(text, own):
            return Shown(text, word("units", own, self._lang))
        if own == "m":  # a number typed over a formula or a blank is in the unit that assignments use
            return Shown(text, word("units", "mm", self._lang), adds_unit=True, keeps_unit=True)
        return Shown(text, word("units", own, self._lang), keeps_unit=True)

    def _own_unit(self, field: str) -> str:
        """The key of the unit that a bare number has there. A parameter takes that of the fields that it fills."""
        if field.endswith(".through"):  # alone, that is a pivot's name
            return ""
        if not field.startswith("params."):
            return unit_of(field)
        name = field.removeprefix("params.")
        parts = [filled for filled in self._uses.fields_of(name, _PART) if measure_of(filled) in ("m", "deg")]
        fields = (*self._uses.fields_of(name, SUM), *parts)
        return next((unit_of(filled) for filled in fields if not filled.startswith("params.")), "")

    def _measure(self, name: str) -> str:
        if found := measured(str(self._params.get(name, ""))):
            return MEASURES[found.unit]
        return MEASURES[self._own_unit(f"params.{name}")]

    def _has_numbers_in_own_unit(self, text: str, own: str) -> bool:
        """Whether it is a formula such as `l_AB + 0.1`, which is true in the file's own unit alone.

        `0.5*l_AB` is true in any unit: it doubles when every quantity of its measure does.
        """
        names: list[str] = []

        def trial_value(name: str) -> Quantity:
            name = next((own_name for own_name in self._params if plain_name(own_name) == plain_name(name)), name)
            if name not in self._params and not self._uses.fields_of(name, SUM):
                raise FormulaError(name)
            names.append(name)
            return given(name, 1 + 2 ** -names.index(name))  # falling, so that a² - b² has a root

        def doubled(quantity: Quantity) -> float:
            return quantity.value * (2 if self._measure(quantity.symbol) == MEASURES[own] else 1)

        try:
            tree: Expr = parse(text, trial_value)
        except FormulaError:
            return False
        try:
            return not math.isclose(tree.evaluate(doubled), 2 * tree.result(), abs_tol=1e-12)
        except (ArithmeticError, ValueError):
            return True


def is_constant(text: str) -> bool:
    """Whether it is a number, or arithmetic with no parameter."""

    def no_parameter(name: str) -> Quantity:
        raise FormulaError(name)

    if number_in(text) is not None:
        return True
    try:
        parse(text, no_parameter)
    except FormulaError:
        return False
    return True


def value_for(typed: str, unit: str) -> Any:
    """What the file holds for a text typed beside `unit`. A number or plain arithmetic gets that unit."""
    if unit and is_constant(typed) and not measured(typed):
        return f"{typed.removeprefix('=')} {unit}"
    if (number := number_in(typed)) is not None and abs(number) < 1e15:
        return int(number) if number == int(number) else float(number)
    if typed in ("true", "false"):
        return typed == "true"
    if typed.startswith("["):
        with suppress(ValueError, RecursionError):
            return json.loads(typed) or typed
    return typed
