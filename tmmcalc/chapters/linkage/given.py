"""The linkage's dimensions and scheme in the assignment."""

from collections.abc import Iterator
from dataclasses import dataclass

from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.given import Field, GivenScheme, Subject
from tmmcalc.chapters.linkage.kinds import kind_of
from tmmcalc.chapters.linkage.kinds.base import length_field
from tmmcalc.chapters.linkage.painter import extent
from tmmcalc.chapters.linkage.symbols import cylinder_diameters, guide_point, length_symbol
from tmmcalc.chapters.linkage.views import schemes
from tmmcalc.chapters.linkage.views.frame_sizes import frame_sizes
from tmmcalc.chapters.linkage.working.cylinder import CylinderDrive
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.notation import point
from tmmcalc.drawing.primitives import NOTE, Drawing
from tmmcalc.formula import given
from tmmcalc.mechanics.linkage.groups import GuidedGroup
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.results import LinkageResults, Results
from tmmcalc.variant.fields import listed
from tmmcalc.variant.linkage_schema import Guide, Linkage, Point
from tmmcalc.variant.schema import FieldPath, Variant


@dataclass(frozen=True)
class _LinkageFields:
    _variant: Variant
    _linkage: LinkageResults
    _words: Vocabulary

    @property
    def _mechanism(self) -> Mechanism:
        return self._linkage.mechanism

    def geometry(self) -> Iterator[Field]:
        mechanism, section = self._mechanism, self._variant.linkage
        assert section
        crank = mechanism.crank
        speed = Subject("speed", 1, is_assumed=self._variant.is_speed_assumed)
        if drive := CylinderDrive.of(mechanism):
            yield from _cylinder_fields(drive, section, self._words)
        else:
            yield Field(speed, given("n_{1}", crank.rpm, "rpm"), ("linkage", "crank", "rpm"))
        yield from self._crank_motion(section)
        for name, xy in section.pivots.items() if mechanism.groups else ():
            for index, axis in enumerate("xy"):
                quantity = given(f"{axis}_{{{point(name)}}}", xy[index], "m")
                yield Field(Subject("pivot", point=name), quantity, ("linkage", "pivots", name, index))
        for name, xy in self._variant.layout.points.items() if self._variant.layout else ():
            for index, axis in enumerate("xy" if name not in section.pivots else ""):
                quantity = given(f"{axis}_{{{point(name)}}}^{{*}}", xy[index], "m")
                yield Field(Subject("drawn_point", point=name), quantity, ("layout", "points", name, index))
        if section.crank.length:
            yield length_field(mechanism.bodies[1], ("linkage", "crank", "length"))
        for number, group in enumerate(mechanism.groups):
            path: FieldPath = ("linkage", "groups", number)
            yield from kind_of(group).given_fields(path)
            if isinstance(group, GuidedGroup):
                yield from _guide_fields(group, section.groups[number].guides()["guide"], (*path, "guide"))
        for name, place in section.points.items():
            yield from self._point_fields(name, place)

    def _crank_motion(self, section: Linkage) -> Iterator[Field]:
        crank, path = section.crank, ("linkage", "crank")
        if crank.epsilon:
            sign = 1 if crank.epsilon > 0 else -1
            subject = Subject("epsilon_ccw" if sign > 0 else "epsilon_cw", 1)
            yield Field(subject, given("ε_{1}", abs(crank.epsilon), "1/s2"), (*path, "epsilon"), sign=sign)
        if crank.range and crank.arc:
            is_in_order = (crank.range[0] - crank.arc[:: crank.sense][0]) % 360 == 0
            for key, index in zip(("start", "end"), (0, 1) if is_in_order else (1, 0), strict=True):
                angle = given(f"φ_{{1{self._words.indices[key]}}}", crank.range[index], "deg")
                yield Field(Subject("crank_range", 1), angle, (*path, "range", index))
        studied = section.output.studied_angle if section.output else None
        for index, value in enumerate(listed(studied)):
            place: FieldPath = ("linkage", "output", "studied_angle")
            place = (*place, index) if isinstance(studied, tuple) else place
            yield Field(Subject("studied_angle", load=index), given("φ_{1}", value, "deg"), place)

    def _point_fields(self, name: str, place: Point) -> Iterator[Field]:
        path, index = ("linkage", "points", name), point(name)
        if not place.link:
            subject = Subject("pivot", 0, name)
            yield Field(subject, given(f"x_{{{index}}}", place.place.real, "m"), (*path, "along"))
            yield Field(subject, given(f"y_{{{index}}}", place.place.imag, "m"), (*path, "across"))
            return
        distance = length_symbol(self._mechanism.bodies[place.link].origin, name)
        if place.radius is not None and place.angle is not None:
            subject = Subject("polar_point", place.link, name)
            yield Field(subject, given(distance, place.radius, "m"), (*path, "radius"))
            yield Field(subject, given(f"β_{{{index}}}", place.angle, "deg"), (*path, "angle"))
        elif place.across:
            subject = Subject("offset_point", place.link, name)
            yield Field(subject, given(f"ξ_{{{index}}}", place.along, "m"), (*path, "along"))
            yield Field(subject, given(f"η_{{{index}}}", place.across, "m"), (*path, "across"))
        elif place.along < 0:
            subject = Subject("point_behind", place.link, name)
            yield Field(subject, given(distance, -place.along, "m"), (*path, "along"), sign=-1)
        else:
            yield Field(Subject("point", place.link, name), given(distance, abs(place.along), "m"), (*path, "along"))


def _cylinder_fields(drive: CylinderDrive, section: Linkage, words: Vocabulary) -> Iterator[Field]:
    path, cylinder, link = ("linkage", "cylinder"), drive.cylinder, drive.piston
    yield Field(Subject("piston_speed", link), drive.speed, (*path, "speed"))
    for index, end in enumerate(drive.ends):
        yield Field(
            Subject("cylinder_ends" if drive.is_rocking else "piston_ends", link), end, (*path, "travel", index)
        )
    for key, diameter in zip(("bore", "rod"), cylinder_diameters(cylinder, words), strict=True):
        if diameter.value:
            yield Field(Subject(f"input_{key}", link), diameter, (*path, key), "forces")
    studied = section.output.studied_travel if section.output else None
    for index, value in enumerate(listed(studied)):
        place: FieldPath = ("linkage", "output", "studied_travel")
        place = (*place, index) if isinstance(studied, tuple) else place
        yield Field(Subject("studied_travel", load=index), given("s", value, "m"), place)


def _guide_fields(group: GuidedGroup, written: Guide, path: FieldPath) -> Iterator[Field]:
    """A guide that is given through a pivot has no coordinates of its own."""
    link = group.driven_link
    if carrier := group.guide.link:
        through = written.through if isinstance(written.through, str) else ""
        for index, quantity in enumerate(() if through else guide_point(group)):
            yield Field(Subject("moving_guide", link, load=carrier), quantity, (*path, "through", index))
        slope = given(f"α_{{{link}}}", group.guide.angle, "deg")
        yield Field(Subject("moving_guide_angle", link, through, load=carrier), slope, (*path, "angle"))
        return
    pivot = written.through if isinstance(written.through, str) else ""
    if not pivot:
        for index, quantity in enumerate(guide_point(group)):
            yield Field(Subject("guide", link), quantity, (*path, "through", index))
    yield Field(Subject("guide_angle", link, pivot), given(f"α_{{{link}}}", group.guide.angle, "deg"), (*path, "angle"))


def fields(results: Results, words: Vocabulary) -> Iterator[Field]:
    assert results.linkage
    for index, (recipe, synthesis) in enumerate(results.variant.synthesis):
        for key, quantity in synthesis.sheet.inputs.items():
            name, _, number = key.partition(".")
            path = ("synthesis", index, name, int(number) - 1) if number else ("synthesis", index, name)
            kind = "piston_stroke" if (recipe, name) == ("swinging_cylinder", "stroke") else f"recipe_{name}"
            yield Field(Subject(kind), quantity, path, "synthesis")
        if recipe == "swinging_cylinder":
            allowed = given("[ϑ]", synthesis.sheet.limits[0], "deg")
            yield Field(Subject("recipe_pressure_angle"), allowed, ("synthesis", index, "pressure_angle"), "synthesis")
    yield from _LinkageFields(results.variant, results.linkage, words).geometry()


def scheme(context: ChapterContext) -> GivenScheme | None:
    linkage, variant = context.linkage, context.results.variant
    assert variant.linkage
    if not linkage.mechanism.groups:
        return None
    state = schemes.clearest_state(linkage)
    sizes = frame_sizes(variant, linkage.mechanism)
    has_direction = variant.linkage.crank.direction != "auto" or variant.linkage.is_partial
    keeps_to_a_page = "rgr" in context.profile.names and len(linkage.mechanism.groups) == 1

    def draw(factor: float) -> Drawing:
        return schemes.scheme(linkage, state, factor, NOTE, turning=has_direction, sizes=sizes)

    return GivenScheme("scheme", draw, extent(linkage, [state]), height=52 if keeps_to_a_page else 135)
