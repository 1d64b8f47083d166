"""Each number of a variant file as the note names it: what it is, its symbol, and where the file has it."""

from collections.abc import Iterator
from dataclasses import dataclass

from tmmcalc.chapters.forces.working.loads import load_workings
from tmmcalc.chapters.gears.working.train import ROMAN, teeth
from tmmcalc.chapters.notation import point
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.formula import Quantity, given
from tmmcalc.mechanics.gears.train import Stage, Train
from tmmcalc.mechanics.linkage.groups import RPP, RRP, RRR, GuidedGroup
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.results import LinkageResults, Results
from tmmcalc.variant import gear_schema
from tmmcalc.variant.schema import Cam, FieldPath, Variant

CHAPTERS = ("synthesis", "geometry", "forces", "dynamics", "train", "pair", "cam")
SYNTHESIS, GEOMETRY, FORCES, DYNAMICS, TRAIN, PAIR, CAM = CHAPTERS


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
    load: int = 0  # its index among the loads
    is_assumed: bool = False


@dataclass(frozen=True)
class Field:
    subject: Subject
    quantity: Quantity
    path: FieldPath
    chapter: str = GEOMETRY
    sign: int = 1  # −1 if the quantity is the field negated


def guide_point(group: GuidedGroup) -> tuple[Quantity, Quantity]:
    """The point that the guide is given through, and from which the slider's coordinate is counted."""
    index, through = f"0{group.links[1]}", group.guide.through
    return given(f"x_{{{index}}}", through.real, "m"), given(f"y_{{{index}}}", through.imag, "m")


def data_fields(results: Results, words: Vocabulary) -> Iterator[Field]:
    variant = results.variant
    for index, (_, synthesis) in enumerate(variant.synthesis):
        for key, quantity in synthesis.sheet.inputs.items():
            yield Field(Subject(f"recipe_{key}"), quantity, ("synthesis", index, key), SYNTHESIS)
    if results.linkage:
        yield from _LinkageFields(variant, results.linkage, words).all()
    if variant.gear_train and results.gear_train:
        yield from _train_fields(variant.gear_train, results.gear_train, words)
    if variant.gear_pair:
        in_train = results.pair_stage is not None  # then its module and teeth are listed with that stage
        yield from (f for f in _pair_fields(variant.gear_pair) if not (in_train and f.path[1] in ("module", "teeth")))
    if variant.cam:
        yield from _cam_fields(variant.cam, words)


def _cam_fields(section: Cam, words: Vocabulary) -> Iterator[Field]:
    keys = {
        "roller": (("lift", "h", "m"), ("offset", "e", "m"), ("pressure_angle", "[ϑ]", "deg")),
        "rocker": (("arm", "L", "m"), ("swing", "ψ_{max}", "deg"), ("pressure_angle", "[ϑ]", "deg")),
        "flat": (("lift", "h", "m"), ("min_curvature", "[ρ]", "m")),
    }[section.follower]
    for key, symbol, unit in (*keys, ("rpm", f"n_{{{words.indices['cam']}}}", "rpm")):
        if isinstance(value := getattr(section, key), float):
            yield Field(Subject(f"cam_{key}"), given(symbol, value, unit), ("cam", key), CAM)
    for index, (key, span) in enumerate(zip(("rise", "far", "return"), section.phases, strict=True)):
        yield Field(
            Subject("cam_phases"), given(f"φ_{{{words.indices[key]}}}", span, "deg"), ("cam", "phases", index), CAM
        )


def _train_fields(section: gear_schema.GearTrain, train: Train, words: Vocabulary) -> Iterator[Field]:
    indices = words.indices
    overall = (
        ("input_rpm", f"n_{{{indices['input']}}}", "rpm"),
        ("output_rpm", f"n_{{{indices['output']}}}", "rpm"),
        ("ratio", f"u_{{{indices['overall']}}}", ""),
    )
    for key, symbol, unit in overall:
        if value := getattr(section, key):
            yield Field(Subject(f"train_{key}"), given(symbol, value, unit), ("gear_train", key), TRAIN)
    for origin, demanded in enumerate(section.stages):
        parts = {ROMAN[number]: stage for number, stage in enumerate(train.stages) if stage.choice.origin == origin}
        subject = Subject("stage", ROMAN.index(next(iter(parts))), "–".join(parts))
        for quantity, path in _stage_numbers(demanded, next(iter(parts.values()))):
            yield Field(subject, quantity, ("gear_train", "stages", origin, *path), TRAIN)


def _stage_numbers(demanded: gear_schema.Stage, stage: Stage) -> Iterator[tuple[Quantity, FieldPath]]:
    yield given("m", stage.choice.gearing.module, "mm"), ("module",)
    if demanded.teeth:
        yield from ((teeth(wheel), ("teeth", index)) for index, wheel in enumerate(stage.wheels))
    yield from ((teeth(wheel), ("closing", "teeth", index)) for index, wheel in enumerate(stage.closing_wheels))
    for key, symbol, unit in (
        ("planets", "k", ""),
        ("ratio", "u", ""),
        ("second_rpm", f"n_{{{stage.wheels[-1].number}}}", "rpm"),
    ):
        if (value := getattr(demanded, key, None)) is not None:
            yield given(symbol, value, unit), (key,)


def _pair_fields(section: gear_schema.GearPair) -> Iterator[Field]:
    yield Field(Subject("pair_module"), given("m", section.module, "mm"), ("gear_pair", "module"), PAIR)
    for key, letter, values in (("teeth", "z", section.teeth), ("shifts", "x", section.shifts)):
        for index, value in enumerate(values if isinstance(values, tuple) else ()):
            yield Field(
                Subject(f"pair_{key}"), given(f"{letter}_{{{index + 1}}}", value), ("gear_pair", key, index), PAIR
            )
    if distance := section.centre_distance:
        yield Field(Subject("pair_distance"), given("a_{w}", distance, "mm"), ("gear_pair", "centre_distance"), PAIR)


@dataclass(frozen=True)
class _LinkageFields:
    _variant: Variant
    _linkage: LinkageResults
    _words: Vocabulary

    @property
    def _mechanism(self) -> Mechanism:
        return self._linkage.mechanism

    def all(self) -> list[Field]:
        return [*self._geometry(), *self._masses_and_loads(), *self._flywheel()]

    def _geometry(self) -> Iterator[Field]:
        mechanism, section = self._mechanism, self._variant.linkage
        assert section
        crank = mechanism.crank
        speed = Subject("speed", 1, is_assumed=self._variant.is_speed_assumed)
        yield Field(speed, given("n_{1}", crank.rpm, "rpm"), ("linkage", "crank", "rpm"))
        for name, xy in section.pivots.items():
            for index, axis in enumerate("xy"):
                quantity = given(f"{axis}_{{{point(name)}}}", xy[index], "m")
                yield Field(Subject("pivot", point=name), quantity, ("linkage", "pivots", name, index))
        yield self._length(1, ("linkage", "crank", "length"))
        for number, group in enumerate(mechanism.groups):
            path: FieldPath = ("linkage", "groups", number)
            last = group.links[1]
            if isinstance(group, RRR):
                yield from (self._length(link, (*path, "lengths", index)) for index, link in enumerate(group.links))
            if isinstance(group, RRP):
                yield self._length(group.links[0], (*path, "length"))
            if isinstance(group, RPP):
                yield Field(
                    Subject("slot", last), given(f"β_{{{last}}}", group.slot_angle, "deg"), (*path, "slot_angle")
                )
            if isinstance(group, GuidedGroup):
                written = getattr(section.groups[number], "guide").through  # noqa: B009 - only guided groups have one
                pivot = written if isinstance(written, str) else ""
                for index, quantity in enumerate(() if pivot else guide_point(group)):
                    yield Field(Subject("guide", last), quantity, (*path, "guide", "through", index))
                angle = given(f"α_{{{last}}}", group.guide.angle, "deg")
                yield Field(Subject("guide_angle", last, pivot), angle, (*path, "guide", "angle"))
        for name, place in section.points.items():
            along, across = (("linkage", "points", name, key) for key in ("along", "across"))
            if place.radius is not None and place.angle is not None and place.link:
                subject, path = Subject("polar_point", place.link, name), ("linkage", "points", name)
                radius = given(length_symbol(mechanism.bodies[place.link].origin, name), place.radius, "m")
                yield Field(subject, radius, (*path, "radius"))
                yield Field(subject, given(f"β_{{{point(name)}}}", place.angle, "deg"), (*path, "angle"))
            elif place.across or not place.link:
                subject = Subject("offset_point" if place.link else "pivot", place.link, name)
                for axis, value, at in zip(
                    "ξη" if place.link else "xy", (place.place.real, place.place.imag), (along, across), strict=True
                ):
                    yield Field(subject, given(f"{axis}_{{{point(name)}}}", value, "m"), at)
            else:
                distance = given(length_symbol(mechanism.bodies[place.link].origin, name), abs(place.along), "m")
                subject = Subject("point_behind" if place.along < 0 else "point", place.link, name)
                yield Field(subject, distance, along, sign=-1 if place.along < 0 else 1)

    def _length(self, link: int, path: FieldPath) -> Field:
        body = self._mechanism.bodies[link]
        assert body.end and body.length
        return Field(Subject("length", link), given(length_symbol(body.origin, body.end), body.length, "m"), path)

    def _masses_and_loads(self) -> Iterator[Field]:
        mechanism = self._mechanism
        for link, mass in mechanism.masses.items():
            path = ("linkage", "masses", link)
            if mass.mass:
                yield Field(
                    Subject("mass", link, mass.centre), given(f"m_{{{link}}}", mass.mass, "kg"), (*path, "mass"), FORCES
                )
            if mass.inertia:
                inertia = given(inertia_symbol(mechanism, link), mass.inertia, "kg*m2")
                yield Field(Subject("inertia", link), inertia, (*path, "inertia"), FORCES)
        for number, working in enumerate(load_workings(self._linkage, self._words)):
            for key, quantity in working.data().items():
                load = working.load
                varies = load.strokes[key.startswith("idle_")][1] is not None
                subject = Subject(
                    "peak_" * (varies and not working.is_cylinder) + key, load.link, load.point or "", number
                )
                yield Field(subject, quantity, ("linkage", "loads", number, key), FORCES)
        if gear := mechanism.crank.gear:
            for key, symbol, unit in (
                ("radius", "r_{w}", "m"),
                ("mesh_angle", "γ_{w}", "deg"),
                ("pressure_angle", "α_{w}", "deg"),
            ):
                quantity = given(symbol, getattr(gear, key), unit)
                yield Field(Subject(f"gear_{key}", 1), quantity, ("linkage", "crank", "gear", key), FORCES)

    def _flywheel(self) -> Iterator[Field]:
        if flywheel := self._variant.flywheel:
            yield Field(Subject("delta"), given("δ", flywheel.delta), ("flywheel", "delta"), DYNAMICS)
            if flywheel.drive_inertia:
                inertia = given(f"J_{{{self._words.indices['drive']}}}", flywheel.drive_inertia, "kg*m2")
                yield Field(Subject("drive_inertia"), inertia, ("flywheel", "drive_inertia"), DYNAMICS)
