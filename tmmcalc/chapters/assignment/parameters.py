"""The user's parameters as the note writes them: their symbols and units, and what they are computed from."""

import math
from collections.abc import Mapping
from dataclasses import replace

from tmmcalc.chapters.assignment.units import parameter_units
from tmmcalc.chapters.given import Field, Subject
from tmmcalc.formula import Expr, Quantity
from tmmcalc.formula.factors import factors_of
from tmmcalc.formula.tree import rewrite
from tmmcalc.variant import Variant
from tmmcalc.variant.schema import FieldPath
from tmmcalc.variant.speeds import IN_RPM, RADIANS, TURNS

_PLACES = ("pivot", "guide", "offset_point")
_COORDINATES = (*_PLACES, "polar_point", "stage")  # a parameter that fills one of these is not named after it


class NamedParameters:
    """The parameters of one variant, named after the `fields` that they fill."""

    def __init__(self, variant: Variant, fields: list[Field]) -> None:
        self._variant = variant
        self.by_name = variant.operands or variant.params
        self._names = {parameter: name for name, parameter in self.by_name.items()}
        inlined = _inlined(variant, self.by_name, fields)
        # Those that the note shows as formulas.
        self.expressions: Mapping[FieldPath, Expr] = {
            path: tree for path, tree in variant.expressions.items() if tree not in inlined
        }
        written = [(field, self.expressions[field.path]) for field in fields if field.path in self.expressions]
        self._units = parameter_units(self.by_name, [(tree, field.quantity.unit) for field, tree in written])
        self._spellings = _spellings(written)
        self._subjects: dict[Quantity, Subject] = {}
        for field, tree in written:
            source = _sole_source(tree)
            if source and field.subject.kind not in _COORDINATES:
                self._subjects.setdefault(source, field.subject)

    def subject(self, parameter: Quantity) -> Subject | None:
        """Gives the first datum that the parameter is by itself, if there is one."""
        return self._subjects.get(parameter)

    def legend(self, parameter: Quantity) -> str:
        """Gives the user's own description of the parameter, or an empty string."""
        return self._variant.legend.get(self._names[parameter], "")

    def unused(self) -> list[Quantity]:
        """Gives the parameters that no field depends on."""
        used = set()
        for tree in self._variant.expressions.values():
            for operand in tree.quantities():
                used.update(with_sources(operand))
        return [parameter for parameter in self.by_name.values() if parameter not in used]

    def as_operand(self, parameter: Quantity) -> Quantity:
        """Gives the parameter with the note's symbol and unit."""
        return replace(
            parameter,
            symbol=self._spellings.get(parameter, parameter.symbol),
            unit=parameter.unit or self._units.get(parameter, ""),
        )

    def as_result(self, parameter: Quantity) -> Quantity:
        """Gives the parameter with the note's symbols in its formula too, tied to the value that was loaded."""
        if parameter.formula is None:
            return self.as_operand(parameter)
        formula = rewrite(parameter.formula, self.as_operand)
        return replace(self.as_operand(parameter), formula=formula).tied(parameter.value)


def with_sources(parameter: Quantity) -> list[Quantity]:
    """Gives the parameters that this one is computed from, each after its own sources, and then itself."""
    found: dict[Quantity, None] = {}

    def visit(quantity: Quantity) -> None:
        if quantity in found:
            return
        if quantity.formula:
            for source in quantity.formula.quantities():
                visit(source)
        found[quantity] = None

    visit(parameter)
    return list(found)


def other_speed_symbol(symbol: str, unit: str) -> str:
    """Names a speed that is not in rpm: beside n₁, ω₁ is in radians a second and n′₁ in turns."""
    letter, index = symbol[0], symbol[1:]
    return f"ω{index}" if unit == RADIANS else f"{letter}′{index}"


def _spellings(written: list[tuple[Field, Expr]]) -> dict[Quantity, str]:
    spellings = {}
    for field, tree in written:  # l_BO1 and l_O1B are one length: the parameter takes the note's spelling
        symbol = field.quantity.symbol
        if isinstance(tree, Quantity) and tree.symbol.startswith("l_") and sorted(tree.symbol) == sorted(symbol):
            spellings[tree] = symbol
    for field, tree in written:  # a speed in another unit cannot have the symbol of the one in rpm
        for speed in tree.quantities():
            if speed.unit in (TURNS, RADIANS) and speed.symbol == field.quantity.symbol:
                spellings[speed] = other_speed_symbol(speed.symbol, speed.unit)
    return spellings


def _sole_source(tree: Expr) -> Quantity | None:
    """The parameter that the field is, as it stands or converted into rpm."""
    if isinstance(tree, Quantity):
        return tree
    factors = factors_of(tree)
    if len(factors.others) != 1:
        return None
    speed, power = factors.others[0]
    if not isinstance(speed, Quantity) or power != 1 or speed.unit not in (TURNS, RADIANS):
        return None
    return speed if math.isclose(factors.coefficient, IN_RPM[speed.unit]) else None


def _inlined(variant: Variant, parameters: Mapping[str, Quantity], fields: list[Field]) -> set[Expr]:
    """A table's parameters that only fill whole fields: they are shown as if they were typed there."""
    own_lines = {field.path for field in fields if field.chapter != "synthesis" and field.subject.kind not in _PLACES}
    named: set[Quantity] = set()  # in a formula that the note prints
    for path, tree in variant.expressions.items():
        if path not in own_lines or not isinstance(tree, Quantity):
            named.update(tree.quantities())
    for parameter in parameters.values():
        if parameter.formula:
            named.update(parameter.formula.quantities())
    tabulated = (parameter for name, parameter in parameters.items() if name in variant.tabulated)
    return {parameter for parameter in tabulated if parameter not in named and len(with_sources(parameter)) == 1}
