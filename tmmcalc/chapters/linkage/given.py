"""The linkage's dimensions and scheme in the assignment."""

from collections.abc import Iterator
from dataclasses import dataclass

from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.given import Field, GivenScheme, Subject
from tmmcalc.chapters.linkage.painter import extent
from tmmcalc.chapters.linkage.symbols import length_symbol
from tmmcalc.chapters.linkage.views import schemes
from tmmcalc.chapters.linkage.views.frame_sizes import frame_sizes
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.notation import point
from tmmcalc.drawing.primitives import NOTE, Drawing
from tmmcalc.formula import Quantity, given
from tmmcalc.mechanics.linkage.groups import RPP, RRP, RRR, GuidedGroup
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.results import LinkageResults, Results
from tmmcalc.variant.schema import FieldPath, Variant


def guide_point(group: GuidedGroup) -> tuple[Quantity, Quantity]:
    """The point that the guide is given through, and from which the slider's coordinate is counted."""
    index, through = f"0{group.links[1]}", group.guide.through
    return given(f"x_{{{index}}}", through.real, "m"), given(f"y_{{{index}}}", through.imag, "m")


@dataclass(frozen=True)
class _LinkageFields:
    _variant: Variant
    _linkage: LinkageResults

    @property
    def _mechanism(self) -> Mechanism:
        return self._linkage.mechanism

    def geometry(self) -> Iterator[Field]:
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


def fields(results: Results, words: Vocabulary) -> Iterator[Field]:
    assert results.linkage
    for index, (_, synthesis) in enumerate(results.variant.synthesis):
        for key, quantity in synthesis.sheet.inputs.items():
            yield Field(Subject(f"recipe_{key}"), quantity, ("synthesis", index, key), "synthesis")
    yield from _LinkageFields(results.variant, results.linkage).geometry()


def scheme(context: ChapterContext) -> GivenScheme:
    linkage, variant = context.linkage, context.results.variant
    assert variant.linkage
    state = schemes.clearest_state(linkage)
    sizes = frame_sizes(variant, linkage.mechanism)
    has_direction = variant.linkage.crank.direction != "auto"
    keeps_to_a_page = "rgr" in context.profile.names and len(linkage.mechanism.groups) == 1

    def draw(factor: float) -> Drawing:
        return schemes.scheme(linkage, state, factor, NOTE, turning=has_direction, sizes=sizes)

    return GivenScheme("scheme", draw, extent(linkage, [state]), height=52 if keeps_to_a_page else 135)
