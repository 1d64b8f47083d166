"""The assignment's data as named quantities: which are given, and which follow from the user's expressions."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace

from tmmcalc.chapters.assignment.handout import data_fields
from tmmcalc.chapters.assignment.units import in_handy_units, parameter_units
from tmmcalc.chapters.given import Field, Subject
from tmmcalc.chapters.linkage.working.sides import derived_sides
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.formula import PI, Expr, Quantity, define
from tmmcalc.formula.factors import factors_of
from tmmcalc.formula.tree import rewrite
from tmmcalc.mechanics.recipes import RECIPES
from tmmcalc.results import Results
from tmmcalc.variant import Variant
from tmmcalc.variant.speeds import IN_RPM, RADIANS, TURNS

_ANGULAR = (RADIANS, "1/s")  # as typed
_PLACES = ("pivot", "guide", "offset_point")
_GROUPED = ("stage", "cam_phases", "pair_teeth", "pair_shifts")  # several numbers share one line
_COORDINATES = (*_PLACES, "polar_point", "stage")  # a parameter that fills one of these is not named after it


@dataclass(frozen=True)
class Entry:
    """A line of the assignment, or a value worked out from it. `legend` is the user's own description."""

    subject: Subject | None
    legend: str
    quantities: tuple[Quantity, ...]


class Inputs:
    def __init__(self, results: Results, words: Vocabulary) -> None:
        self._variant = variant = results.variant
        self._parameters = variant.operands or variant.params
        fields = [_as_typed(field, variant) for field in data_fields(results, words)]
        inlined = _inlined(variant, fields)
        self._expressions = {path: tree for path, tree in variant.expressions.items() if tree not in inlined}
        written = [(field, self._expressions[field.path]) for field in fields if field.path in self._expressions]
        self._units = parameter_units(self._parameters, [(tree, field.quantity.unit) for field, tree in written])
        self._names = {quantity: name for name, quantity in self._parameters.items()}
        sources = [(field, source) for field, tree in reversed(written) if (source := _sole_source(tree))]
        self._subjects = {source: field.subject for field, source in sources if field.subject.kind not in _COORDINATES}
        # l_BO1 and l_O1B are one length: the parameter takes the note's spelling.
        self._spellings = {
            tree: field.quantity.symbol
            for field, tree in written
            if isinstance(tree, Quantity)
            and tree.symbol.startswith("l_")
            and sorted(tree.symbol) == sorted(field.quantity.symbol)
        }
        for field, tree in written:  # a speed in another unit cannot have the symbol of the one in rpm
            for speed in tree.quantities():
                if speed.unit in (TURNS, RADIANS) and speed.symbol == field.quantity.symbol:
                    self._spellings[speed] = _other_speed_symbol(speed.symbol, speed.unit)
        self._shown = {self._parameters[name] for name in variant.synthesised}  # their recipes derive them
        self._meanings: dict[Expr, str] = {}  # a table's words describe a parameter's first kind of use
        self.sought = [
            (role, synthesis.sheet.steps[role])
            for recipe, synthesis in variant.synthesis
            for role in RECIPES[recipe].results
            if role in synthesis.sheet.steps and role not in synthesis.sheet.inputs
        ]
        section, linkage = variant.linkage, results.linkage
        named = [sorted(parameter.symbol) for parameter in self._parameters.values()]
        sides = derived_sides(section, linkage.mechanism) if section and linkage else []
        self.sides = [self._as_known(side) for side in sides if sorted(side.symbol) not in named]
        self.given: list[Entry] = []
        self.derived: dict[str, list[Entry]] = defaultdict(list)  # by `Field.chapter`
        for field in fields:
            self._sort(field)
        in_use = {q for tree in variant.expressions.values() for used in tree.quantities() for q in _with_sources(used)}
        for parameter in self._parameters.values():
            if parameter not in in_use:
                self._show(parameter, fields[0].chapter)
        if not variant.tabulated:  # a table's parameters stay beside what they size
            self.given.sort(key=lambda entry: entry.subject is not None)
        self.given = [replace(entry, quantities=tuple(map(in_handy_units, entry.quantities))) for entry in self.given]

    def _as_known(self, side: Quantity) -> Quantity:
        """A length that the data hold under another name is not worked out again."""
        demands = [demand for _, synthesis in self._variant.synthesis for demand in synthesis.sheet.inputs.values()]
        lengths = (known for known in (*self._parameters.values(), *demands) if known.symbol.startswith("l_"))
        twin = next((length for length in lengths if math.isclose(length.value, side.value)), None)
        return define(side.symbol, self._as_operand(twin), side.unit) if twin else side

    def _as_result(self, parameter: Quantity) -> Quantity:
        formula = parameter.formula and rewrite(parameter.formula, self._as_operand)
        return replace(self._as_operand(parameter), formula=formula)

    def _as_operand(self, parameter: Quantity) -> Quantity:
        return replace(
            parameter,
            symbol=self._spellings.get(parameter, parameter.symbol),
            unit=parameter.unit or self._units.get(parameter, ""),
        )

    def _show(self, parameter: Quantity, chapter: str) -> None:
        for source in _with_sources(parameter):
            if source not in self._shown:
                self._shown.add(source)
                legend = self._variant.legend.get(self._names[source], "")
                entry = Entry(self._subjects.get(source), legend, (self._as_result(source),))
                computed = source.formula and any(source.formula.quantities())
                (self.derived[chapter] if computed else self.given).append(entry)

    def _sort(self, field: Field) -> None:
        quantity = field.quantity
        if quantity.typed and quantity.typed.unit in _ANGULAR and field.subject.kind not in _GROUPED:
            omega = replace(quantity.typed, symbol=_other_speed_symbol(quantity.symbol, RADIANS), unit=RADIANS)
            self.given.append(Entry(field.subject, "", (replace(omega, typed=quantity.typed),)))
            frequency = define(quantity.symbol, 30 * omega / PI, quantity.unit)
            self.derived[field.chapter].append(Entry(field.subject, "", (frequency,)))
            return
        if (tree := self._expressions.get(field.path)) is not None:
            tree = tree if field.sign > 0 else -tree
            for parameter in tree.quantities():
                self._show(parameter, field.chapter)
            if isinstance(tree, Quantity) and self._as_operand(tree).symbol == quantity.symbol:
                return
            quantity = define(quantity.symbol, rewrite(tree, self._as_operand), quantity.unit)
            quantity = replace(quantity, typed=field.quantity.typed)
        computed = tree is not None and any(tree.quantities())
        entries = self.derived[field.chapter] if computed else self.given
        if (inlined := self._variant.expressions.get(field.path)) and tree is None:
            assert isinstance(inlined, Quantity)
            quantity = replace(quantity, formula=inlined.formula, typed=_signed(inlined.typed, field.sign))
            if (
                field.subject.kind not in _GROUPED
                and self._meanings.setdefault(inlined, field.subject.kind) == field.subject.kind
            ):
                entries.append(Entry(field.subject, self._variant.legend.get(self._names[inlined], ""), (quantity,)))
                return
        if entries and entries[-1].subject == field.subject and not entries[-1].legend:
            entries[-1] = replace(entries[-1], quantities=(*entries[-1].quantities, quantity))
        else:
            entries.append(Entry(field.subject, "", (quantity,)))


def _as_typed(field: Field, variant: Variant) -> Field:
    typed = _signed(variant.typed.get(field.path), field.sign)
    return replace(field, quantity=replace(field.quantity, typed=typed)) if typed else field


def _signed(typed: Quantity | None, sign: int) -> Quantity | None:
    return typed and replace(typed, value=sign * typed.value)


def _sole_source(tree: Expr) -> Quantity | None:
    """The parameter that the field is, as it stands or converted into rpm."""
    if isinstance(tree, Quantity):
        return tree
    factors = factors_of(tree)
    speed, power = factors.others[0] if len(factors.others) == 1 else (None, 0)
    if isinstance(speed, Quantity) and power == 1 and speed.unit in (TURNS, RADIANS):
        return speed if math.isclose(factors.coefficient, IN_RPM[speed.unit]) else None
    return None


def _other_speed_symbol(symbol: str, unit: str) -> str:
    """Beside n₁ in rpm, ω₁ is in radians a second and n′₁ in turns."""
    return ("ω" if unit == RADIANS else f"{symbol[0]}′") + symbol[1:]


def _inlined(variant: Variant, fields: list[Field]) -> set[Expr]:
    """A table's parameters that only fill whole fields: they are shown as if they were typed there."""
    own = {field.path for field in fields if field.chapter != "synthesis" and field.subject.kind not in _PLACES}
    trees = [tree for path, tree in variant.expressions.items() if path not in own or not isinstance(tree, Quantity)]
    parameters = variant.operands or variant.params
    trees += [parameter.formula for parameter in parameters.values() if parameter.formula]
    named = {quantity for tree in trees for quantity in tree.quantities()}
    tabulated = (parameter for name, parameter in parameters.items() if name in variant.tabulated)
    return {parameter for parameter in tabulated if parameter not in named and len(_with_sources(parameter)) == 1}


def _with_sources(parameter: Quantity) -> list[Quantity]:
    """The parameters that this one is computed from, each after its own sources, and then itself."""
    found: dict[Quantity, None] = {}

    def visit(quantity: Quantity) -> None:
        if quantity not in found:
            for source in quantity.formula.quantities() if quantity.formula else ():
                visit(source)
            found[quantity] = None

    visit(parameter)
    return list(found)
