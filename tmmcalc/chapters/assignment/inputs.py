"""The assignment's data as named quantities: which are given, and which follow from the user's expressions."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace

from tmmcalc.chapters.assignment.handout import data_fields
from tmmcalc.chapters.assignment.parameters import NamedParameters, other_speed_symbol, with_sources
from tmmcalc.chapters.assignment.tasks import Tasks
from tmmcalc.chapters.assignment.units import in_handy_units, in_one_unit
from tmmcalc.chapters.given import Field, Subject
from tmmcalc.chapters.linkage.working.sides import derived_sides
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.writer import math as as_math
from tmmcalc.formula import PI, Expr, Quantity, define
from tmmcalc.formula.tree import rewrite
from tmmcalc.mechanics.recipes import RECIPES
from tmmcalc.results import Results
from tmmcalc.variant import Variant
from tmmcalc.variant.speeds import RADIANS

_ANGULAR = (RADIANS, "1/s")  # as typed
_GROUPED = (
    "stage",
    "cam_phases",
    "pair_teeth",
    "pair_shifts",
    "unbalance",
    "rotor_planes",
    "rotor_radii",
)  # several numbers share one line


@dataclass(frozen=True)
class Entry:
    """A line of the assignment, or a value worked out from it. `legend` is the user's own description."""

    subject: Subject | None
    legend: str
    quantities: tuple[Quantity, ...]

    @property
    def has_several(self) -> bool:
        return len(self.quantities) > 1

    @property
    def is_angular_speed(self) -> bool:
        return self.quantities[0].unit == RADIANS

    @property
    def has_length(self) -> bool:
        return self.quantities[0].unit == "m"

    @property
    def has_angle(self) -> bool:
        return self.quantities[-1].unit == "deg"

    @property
    def letters(self) -> list[str]:
        """The first letters of its symbols, each once: m and z for a module and two numbers of teeth."""
        return list(dict.fromkeys(quantity.symbol[0] for quantity in self.quantities))


class Inputs:
    """What the templates get as `inputs`. Whatever is worked out here is tied to the value that the engine took.

    given     the lines of the table of data
    derived   the values that follow from them, by the `Field.chapter` that works them out
    sought    the role and the quantity of each size that a synthesis must find
    sides     distances that the drawing needs and the data do not state
    tasks     what the assignment asks for
    """

    def __init__(self, results: Results, words: Vocabulary) -> None:
        variant = results.variant
        fields = [_as_typed(field, variant) for field in data_fields(results, words)]
        self._variant = variant
        self._parameters = NamedParameters(variant, fields)
        self._shown = {self._parameters.by_name[name] for name in variant.synthesised}  # their recipes derive them
        self._meanings: dict[Expr, str] = {}  # a table's words describe a parameter's first kind of use
        self.given: list[Entry] = []
        self.derived: dict[str, list[Entry]] = defaultdict(list)
        for field in fields:
            self._add_field(field)
        for parameter in self._parameters.unused() if fields else ():
            self._add_parameter(parameter, fields[0].chapter)
        if not variant.tabulated:  # a table's parameters stay beside what they size
            self.given.sort(key=lambda entry: entry.subject is not None)
        self.given = [
            replace(entry, quantities=in_one_unit(tuple(map(in_handy_units, entry.quantities)))) for entry in self.given
        ]
        self.sought = _sought(variant)
        self.sides = self._sides(results)
        self.tasks = Tasks(results)

    @property
    def relations(self) -> list[Quantity]:
        """Every quantity that is given by a formula."""
        entries = [entry for chapter in self.derived.values() for entry in chapter]
        return [quantity for entry in entries for quantity in entry.quantities]

    @property
    def given_symbols(self) -> list[str]:
        """The symbols of each line of `given`, in LaTeX."""
        return ["; ".join(as_math(quantity.symbol) for quantity in entry.quantities) for entry in self.given]

    def derives(self, kind: str) -> bool:
        """Whether the datum of that `Subject.kind` is given by a formula."""
        entries = [entry for chapter in self.derived.values() for entry in chapter]
        return any(entry.subject and entry.subject.kind == kind for entry in entries)

    @property
    def relation_units(self) -> set[str]:
        return {quantity.unit for quantity in self.relations}

    def _add_field(self, field: Field) -> None:
        typed = field.quantity.typed
        if typed and typed.unit in _ANGULAR and field.subject.kind not in _GROUPED:
            self._add_angular_speed(field, typed)
        elif field.path in self._parameters.expressions:
            self._add_expression(field, self._parameters.expressions[field.path])
        elif field.path in self._variant.expressions:
            self._add_tabulated(field, self._variant.expressions[field.path])
        else:
            _add_to_line(self.given, field.subject, field.quantity)

    def _add_angular_speed(self, field: Field, typed: Quantity) -> None:
        """It is given as it was typed, and the note turns it into rpm."""
        rpm = field.quantity
        omega = replace(typed, symbol=other_speed_symbol(rpm.symbol, RADIANS), unit=RADIANS)
        self.given.append(Entry(field.subject, "", (replace(omega, typed=typed),)))
        frequency = define(rpm.symbol, 30 * omega / PI, rpm.unit).tied(rpm.value)
        self.derived[field.chapter].append(Entry(field.subject, "", (frequency,)))

    def _add_expression(self, field: Field, tree: Expr) -> None:
        taken = field.quantity
        if field.sign < 0:
            tree = -tree
        parameters = list(tree.quantities())
        for parameter in parameters:
            self._add_parameter(parameter, field.chapter)
        worked = define(taken.symbol, rewrite(tree, self._parameters.as_operand), taken.unit).tied(taken.value)
        if isinstance(worked.formula, Quantity) and worked.formula.symbol == taken.symbol:
            return  # the parameter's own line says it
        entries = self.derived[field.chapter] if parameters else self.given
        _add_to_line(entries, field.subject, replace(worked, typed=taken.typed))

    def _add_tabulated(self, field: Field, parameter: Expr) -> None:
        """A table's parameter that is shown as if it were typed in the field."""
        assert isinstance(parameter, Quantity)
        kind = field.subject.kind
        quantity = replace(field.quantity, formula=parameter.formula, typed=_signed(parameter.typed, field.sign))
        if kind not in _GROUPED and self._meanings.setdefault(parameter, kind) == kind:
            self.given.append(Entry(field.subject, self._parameters.legend(parameter), (quantity,)))
        else:
            _add_to_line(self.given, field.subject, quantity)

    def _add_parameter(self, parameter: Quantity, chapter: str) -> None:
        """Each is listed once, after those that it is computed from."""
        named = self._parameters
        for source in with_sources(parameter):
            if source in self._shown:
                continue
            self._shown.add(source)
            entry = Entry(named.subject(source), named.legend(source), (named.as_result(source),))
            if source.formula and any(source.formula.quantities()):
                self.derived[chapter].append(entry)
            else:
                self.given.append(entry)

    def _sides(self, results: Results) -> list[Quantity]:
        section, linkage = self._variant.linkage, results.linkage
        if section is None or linkage is None:
            return []
        named = [sorted(parameter.symbol) for parameter in self._parameters.by_name.values()]
        sides = derived_sides(section, linkage.mechanism)
        return [self._as_known(side) for side in sides if sorted(side.symbol) not in named]

    def _as_known(self, side: Quantity) -> Quantity:
        """A length that the data hold under another name is not worked out again."""
        known = list(self._parameters.by_name.values())
        for _, synthesis in self._variant.synthesis:
            known += synthesis.sheet.inputs.values()
        for twin in known:
            if twin.symbol.startswith("l_") and math.isclose(twin.value, side.value):
                return define(side.symbol, self._parameters.as_operand(twin), side.unit).tied(side.value)
        return side


def _add_to_line(entries: list[Entry], subject: Subject, quantity: Quantity) -> None:
    """Numbers of one subject, such as a pivot's coordinates, share a line."""
    if entries and entries[-1].subject == subject and not entries[-1].legend:
        entries[-1] = replace(entries[-1], quantities=(*entries[-1].quantities, quantity))
    else:
        entries.append(Entry(subject, "", (quantity,)))


def _sought(variant: Variant) -> list[tuple[str, Quantity]]:
    sought = []
    for recipe, synthesis in variant.synthesis:
        sheet = synthesis.sheet
        for role in (*RECIPES[recipe].results, *RECIPES[recipe].extras):
            is_derived = role in sheet.steps and not sheet.steps[role].exact
            if is_derived and role not in sheet.inputs and not role.endswith("_angle"):
                sought.append((role, sheet.steps[role]))
    return sought


def _as_typed(field: Field, variant: Variant) -> Field:
    typed = _signed(variant.typed.get(field.path), field.sign)
    return replace(field, quantity=replace(field.quantity, typed=typed)) if typed else field


def _signed(typed: Quantity | None, sign: int) -> Quantity | None:
    return replace(typed, value=sign * typed.value) if typed else None
