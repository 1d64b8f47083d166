"""The assignment's data as named quantities: which are given, and which follow from the user's expressions."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from tmmcalc.drawing.notation import point
from tmmcalc.drawing.views.dynamics import load_symbol
from tmmcalc.formula import Quantity, define, given
from tmmcalc.formula.tree import rewrite
from tmmcalc.linkage.groups import RPP, RRP, RRR, GuidedGroup
from tmmcalc.linkage.mechanism import Mechanism
from tmmcalc.note.working.units import parameter_units
from tmmcalc.variant.schema import FieldPath, Variant
from tmmcalc.vocabulary import Vocabulary

GEOMETRY, FORCES, DYNAMICS = "geometry", "forces", "dynamics"
_COORDINATES = ("pivot", "guide", "offset_point")  # a parameter that fills one of these is not named after it


def length_symbol(first: str, second: str) -> str:
    return f"l_{{{point(first.partition('@')[0])}{point(second.partition('@')[0])}}}"


def inertia_symbol(mechanism: Mechanism, link: int) -> str:
    return f"J_{{S_{{{link}}}}}" if mechanism.masses[link].centre not in mechanism.pivots else f"J_{{{link}}}"


@dataclass(frozen=True)
class Subject:
    """What a datum is. The template turns `kind` into words."""

    kind: str
    link: int = 0
    point: str = ""


@dataclass(frozen=True)
class _Field:
    subject: Subject
    quantity: Quantity
    path: FieldPath
    chapter: str = GEOMETRY
    sign: int = 1  # −1 if the quantity is the field negated


@dataclass(frozen=True)
class Entry:
    """A line of the assignment, or a value worked out from it. `legend` is the user's own description."""

    subject: Subject | None
    legend: str
    quantities: tuple[Quantity, ...]


class Inputs:
    def __init__(self, variant: Variant, mechanism: Mechanism, words: Vocabulary) -> None:
        self._variant, self._mechanism, self._words = variant, mechanism, words
        fields = [*self._geometry(), *self._masses_and_loads(), *self._flywheel()]
        written = [(field, variant.expressions[field.path]) for field in fields if field.path in variant.expressions]
        self._units = parameter_units(variant.params, [(tree, field.quantity.unit) for field, tree in written])
        self._names = {quantity: name for name, quantity in variant.params.items()}
        self._subjects = {
            tree: field.subject
            for field, tree in reversed(written)
            if isinstance(tree, Quantity) and field.subject.kind not in _COORDINATES
        }
        # l_BO1 and l_O1B are one length: the parameter takes the note's spelling.
        self._spellings = {
            tree: field.quantity.symbol
            for field, tree in written
            if isinstance(tree, Quantity)
            and tree.symbol.startswith("l_")
            and sorted(tree.symbol) == sorted(field.quantity.symbol)
        }
        self._shown: set[Quantity] = set()
        self.given: list[Entry] = []
        self.derived: dict[str, list[Entry]] = {GEOMETRY: [], FORCES: [], DYNAMICS: []}
        for field in fields:
            self._sort(field)
        in_use = {q for tree in variant.expressions.values() for used in tree.quantities() for q in _with_sources(used)}
        for parameter in variant.params.values():
            if parameter not in in_use:
                self._show(parameter, GEOMETRY)
        self.given.sort(key=lambda entry: entry.subject is not None)

    def _as_result(self, parameter: Quantity) -> Quantity:
        formula = parameter.formula and rewrite(parameter.formula, self._as_operand)
        return replace(self._as_operand(parameter), formula=formula)

    def _as_operand(self, parameter: Quantity) -> Quantity:
        return replace(
            parameter, symbol=self._spellings.get(parameter, parameter.symbol), unit=self._units.get(parameter, "")
        )

    def _show(self, parameter: Quantity, chapter: str) -> None:
        for source in _with_sources(parameter):
            if source not in self._shown:
                self._shown.add(source)
                legend = self._variant.legend.get(self._names[source], "")
                entry = Entry(self._subjects.get(source), legend, (self._as_result(source),))
                (self.derived[chapter] if source.formula else self.given).append(entry)

    def _sort(self, field: _Field) -> None:
        quantity = field.quantity
        if (tree := self._variant.expressions.get(field.path)) is not None:
            tree = tree if field.sign > 0 else -tree
            for parameter in tree.quantities():
                self._show(parameter, field.chapter)
            if isinstance(tree, Quantity) and self._as_operand(tree).symbol == quantity.symbol:
                return
            quantity = define(quantity.symbol, rewrite(tree, self._as_operand), quantity.unit)
        computed = tree is not None and any(tree.quantities())
        entries = self.derived[field.chapter] if computed else self.given
        if entries and entries[-1].subject == field.subject and not entries[-1].legend:
            entries[-1] = replace(entries[-1], quantities=(*entries[-1].quantities, quantity))
        else:
            entries.append(Entry(field.subject, "", (quantity,)))

    def _geometry(self) -> Iterator[_Field]:
        mechanism, section = self._mechanism, self._variant.linkage
        assert section
        crank = mechanism.crank
        yield _Field(Subject("speed", 1), given("n_{1}", crank.rpm, "rpm"), ("linkage", "crank", "rpm"))
        for name, xy in section.pivots.items():
            for index, axis in enumerate("xy"):
                quantity = given(f"{axis}_{{{point(name)}}}", xy[index], "m")
                yield _Field(Subject("pivot", point=name), quantity, ("linkage", "pivots", name, index))
        yield self._length(1, ("linkage", "crank", "length"))
        for number, group in enumerate(mechanism.groups):
            path, last = ("linkage", "groups", number), group.links[1]
            if isinstance(group, RRR):
                yield from (self._length(link, (*path, "lengths", index)) for index, link in enumerate(group.links))
            if isinstance(group, RRP):
                yield self._length(group.links[0], (*path, "length"))
            if isinstance(group, RPP):
                yield _Field(
                    Subject("slot", last), given(f"β_{{{last}}}", group.slot_angle, "deg"), (*path, "slot_angle")
                )
            if isinstance(group, GuidedGroup):
                for index, quantity in enumerate(guide_point(group)):
                    yield _Field(Subject("guide", last), quantity, (*path, "guide", "through", index))
                angle = given(f"α_{{{last}}}", group.guide.angle, "deg")
                yield _Field(Subject("guide_angle", last), angle, (*path, "guide", "angle"))
        for name, place in section.points.items():
            along, across = (("linkage", "points", name, key) for key in ("along", "across"))
            if place.across or not place.link:
                subject = Subject("offset_point" if place.link else "pivot", place.link, name)
                for axis, value, at in zip(
                    "ξη" if place.link else "xy", (place.along, place.across), (along, across), strict=True
                ):
                    yield _Field(subject, given(f"{axis}_{{{point(name)}}}", value, "m"), at)
            else:
                distance = given(length_symbol(mechanism.bodies[place.link].origin, name), abs(place.along), "m")
                subject = Subject("point_behind" if place.along < 0 else "point", place.link, name)
                yield _Field(subject, distance, along, sign=-1 if place.along < 0 else 1)

    def _length(self, link: int, path: FieldPath) -> _Field:
        body = self._mechanism.bodies[link]
        assert body.end and body.length
        return _Field(Subject("length", link), given(length_symbol(body.origin, body.end), body.length, "m"), path)

    def _masses_and_loads(self) -> Iterator[_Field]:
        mechanism = self._mechanism
        for link, mass in mechanism.masses.items():
            path = ("linkage", "masses", link)
            if mass.mass:
                yield _Field(
                    Subject("mass", link, mass.centre), given(f"m_{{{link}}}", mass.mass, "kg"), (*path, "mass"), FORCES
                )
            if mass.inertia:
                inertia = given(inertia_symbol(mechanism, link), mass.inertia, "kg*m2")
                yield _Field(Subject("inertia", link), inertia, (*path, "inertia"), FORCES)
        for number, load in enumerate(mechanism.loads):
            key, unit = ("force", "N") if load.point else ("torque", "N*m")
            for prefix, value in (("", load.working), ("idle_", load.idle)):
                if value:
                    symbol = load_symbol(mechanism, number, self._words) + f"^{{{self._words.indices['idle']}}}" * bool(
                        prefix
                    )
                    subject = Subject(prefix + key, load.link, load.point or "")
                    yield _Field(
                        subject, given(symbol, value, unit), ("linkage", "loads", number, prefix + key), FORCES
                    )
        if gear := mechanism.crank.gear:
            for key, symbol, unit in (
                ("radius", "r_{w}", "m"),
                ("mesh_angle", "γ_{w}", "deg"),
                ("pressure_angle", "α_{w}", "deg"),
            ):
                quantity = given(symbol, getattr(gear, key), unit)
                yield _Field(Subject(f"gear_{key}", 1), quantity, ("linkage", "crank", "gear", key), FORCES)

    def _flywheel(self) -> Iterator[_Field]:
        if flywheel := self._variant.flywheel:
            yield _Field(Subject("delta"), given("δ", flywheel.delta), ("flywheel", "delta"), DYNAMICS)
            if flywheel.drive_inertia:
                inertia = given(f"J_{{{self._words.indices['drive']}}}", flywheel.drive_inertia, "kg*m2")
                yield _Field(Subject("drive_inertia"), inertia, ("flywheel", "drive_inertia"), DYNAMICS)


def guide_point(group: GuidedGroup) -> tuple[Quantity, Quantity]:
    """The point that the guide is given through, and from which the slider's coordinate is counted."""
    index, through = f"0{group.links[1]}", group.guide.through
    return given(f"x_{{{index}}}", through.real, "m"), given(f"y_{{{index}}}", through.imag, "m")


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
