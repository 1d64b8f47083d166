"""Chapter 2: dimensions, positions, the stroke and the pressure angles."""

from collections.abc import Iterator
from dataclasses import dataclass

from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.linkage.painter import extent
from tmmcalc.chapters.linkage.symbols import length_symbol, stroke_symbol
from tmmcalc.chapters.linkage.views import schemes
from tmmcalc.common.conventions import PRESSURE_LIMITS, is_excessive
from tmmcalc.common.vectors import angle_of, cross, signed_angle
from tmmcalc.drawing.primitives import NOTE
from tmmcalc.drawing.scales import scale_name
from tmmcalc.formula import Quantity, call, cos, define, degrees, given
from tmmcalc.mechanics.linkage.cycle import Extreme, PressurePeak, Stroke, extremes, strokes
from tmmcalc.mechanics.linkage.groups import PRP, RRP, RRR, Group
from tmmcalc.mechanics.linkage.structure import Movement
from tmmcalc.results import LinkageResults


@dataclass(frozen=True)
class Stop:
    """Why the output stops at an extreme: `group` is the first whose driven link is at rest there."""

    group: Group
    is_plain: bool  # the group hangs on the crank pin and the frame alone


@dataclass(frozen=True)
class StrokeWorking:
    angles: tuple[Quantity, Quantity]  # of the crank at the start and at the end
    ends: tuple[Quantity, Quantity]  # the output's coordinates
    labels: tuple[str, str]
    stops: list[Stop]
    length: Quantity
    working: Quantity
    idle: Quantity
    ratio: Quantity


@dataclass(frozen=True)
class Pressure:
    group: Group
    peaks: tuple[tuple[Quantity, Quantity], ...]  # the angle, and the crank's angle there
    excessive: list[bool]


@dataclass(frozen=True)
class OtherStroke:
    """Of a slider or rocker that is not the output."""

    link: int
    angles: tuple[Quantity, ...]  # of the crank
    length: Quantity


@dataclass(frozen=True)
class SynthesisChapter:
    length_factor: Quantity
    scale: str
    segments: list[Quantity]
    stroke: StrokeWorking | None
    zero_angle: Quantity
    counted_from: int | None  # the link whose extreme is position 0, if not the start of the working stroke
    pressures: list[Pressure]
    paths: dict[str, list[str]]  # the moving points, by the kind of their path
    others: list[OtherStroke]
    pressure_limits: tuple[float, float] = PRESSURE_LIMITS


def _segments(linkage: LinkageResults, factor: Quantity) -> list[Quantity]:
    mechanism = linkage.mechanism
    lengths = {
        length_symbol(body.origin, name): abs(local)
        for body in mechanism.bodies.values()
        for name, local in body.points.items()
    }
    centre = mechanism.crank.pivot
    apart = {length_symbol(centre, name): abs(at - mechanism.pivots[centre]) for name, at in mechanism.pivots.items()}
    return [
        define(f"({symbol[3:-1]})", given(symbol, length, "m") / factor, "mm", 1)
        for symbol, length in (lengths | apart).items()
        if length
    ]


def _paths(linkage: LinkageResults) -> dict[str, list[str]]:
    mechanism, kinds = (
        linkage.mechanism,
        {Movement.ROTATION: "circle", Movement.ROCKING: "arc", Movement.RECIPROCATION: "line"},
    )
    found: dict[str, list[str]] = {}
    for name in (name for name, link in mechanism.owners.items() if link):
        movements = (
            linkage.structure.movements[link] for link, body in mechanism.bodies.items() if name in body.points
        )
        found.setdefault(next((kinds[kind] for kind in movements if kind in kinds), "curve"), []).append(name)
    return found


def _other_strokes(linkage: LinkageResults) -> Iterator[OtherStroke]:
    mechanism = linkage.mechanism
    for link, length, _ in strokes(mechanism):
        if link != mechanism.output and (ends := extremes(mechanism, linkage.turn, link)):
            letter, unit = stroke_symbol(mechanism.bodies[link])
            angles = tuple(Quantity("φ_{1}", round(end.crank_deg, 6), "deg") for end in ends)
            yield OtherStroke(link, angles, Quantity(f"{letter}_{{{link}}}", length, unit))


def _stop(linkage: LinkageResults, extreme: Extreme) -> Stop:
    mechanism = linkage.mechanism
    state = mechanism.move([extreme.crank_deg]).snapshot(0)

    def at_rest(link: int) -> bool:
        return not state.links[link].omega and not state.points[mechanism.bodies[link].origin].v

    group = mechanism.group_of(mechanism.output)
    while True:
        carriers = [pair.links[0] for pair in group.pairs(mechanism.owners)[::2]]
        moving = [link for link in carriers if link]
        if not all(link != 1 and at_rest(link) for link in moving):
            on_pin = carriers == [1, 0] and group.pairs(mechanism.owners)[0].point == mechanism.crank.pin
            return Stop(group, on_pin and at_rest(group.links[1]))
        group = mechanism.group_of(moving[0])


def _stroke(materials: ChapterContext, stroke: Stroke) -> StrokeWorking:
    linkage, index = materials.linkage, materials.words.indices
    mechanism = linkage.mechanism
    body = mechanism.bodies[mechanism.output]
    letter, (total, unit) = "s" if body.slides else "φ", stroke_symbol(body)
    ends = (("start", stroke.start), ("end", stroke.end))
    first, last = (Quantity(f"φ_{{1{index[key]}}}", extreme.crank_deg, "deg") for key, extreme in ends)
    start, end = (
        Quantity(f"{letter}_{{{mechanism.output}{index[key]}}}", round(extreme.coordinate, 12), unit)
        for key, extreme in ends
    )
    swept = last - first if mechanism.crank.sense > 0 else first - last
    working = define(f"φ_{{{index['working']}}}", swept + degrees(360 * (swept.result() < 0)), "deg")
    idle = define(f"φ_{{{index['idle']}}}", degrees(360) - working, "deg")

    def label(extreme: Extreme) -> str:
        return min(linkage.positions, key=lambda p: abs(signed_angle(p.crank_deg - extreme.crank_deg))).label

    return StrokeWorking(
        angles=(first, last),
        ends=(start, end),
        labels=(label(stroke.start), label(stroke.end)),
        stops=list(dict.fromkeys(_stop(linkage, extreme) for _, extreme in ends)),
        length=define(total, end - start if mechanism.working > 0 else start - end, unit),
        working=working,
        idle=idle,
        ratio=define("K", working / idle),
    )


def _pressure_angle(linkage: LinkageResults, group: Group, peak: PressurePeak, index: str) -> Quantity:
    """Worked out from the group's geometry in the position where it is greatest."""
    state = linkage.mechanism.move([peak.crank_deg]).snapshot(0)
    formula = degrees(peak.angle)
    if isinstance(group, RRR):
        a, b = (
            given(length_symbol(start, group.joint), length, "m")
            for start, length in zip(group.starts, group.lengths, strict=True)
        )
        span = Quantity(
            length_symbol(*group.starts), abs(state.points[group.starts[0]].r - state.points[group.starts[1]].r), "m"
        )
        formula = call("asin", abs(a**2 + b**2 - span**2) / (2 * a * b))
    elif isinstance(group, RRP):
        offset = Quantity("d", abs(cross(group.guide.axis, state.points[group.start].r - group.guide.through)), "m")
        formula = call("asin", offset / given(length_symbol(group.start, group.joint), group.length, "m"))
    elif isinstance(group, PRP):
        slot = Quantity(f"φ_{{{group.slot_link}}}", angle_of(state.links[group.slot_link].axis), "deg")
        formula = call("asin", abs(cos(slot - given(f"α_{{{group.links[1]}}}", group.guide.angle, "deg"))))
    return define(f"ϑ_{{{index}}}", formula, "deg")


def prepare(materials: ChapterContext) -> SynthesisChapter:
    linkage, words = materials.linkage, materials.words
    box = extent(linkage, linkage.analysis.states)
    if linkage.stroke:
        materials.add_fitted("extremes", lambda factor: schemes.extremes(linkage, factor, NOTE, words), box, 130)
    materials.add_fitted(
        "positions", lambda factor: schemes.positions(linkage, factor, NOTE, all_joints=False), box, 165
    )
    factor = given("μ_{l}", materials.sheet.length_factor, "m/mm")
    section = materials.results.variant.linkage
    count_from = section.output.count_from if section and section.output else None
    return SynthesisChapter(
        length_factor=factor,
        scale=scale_name(factor.value),
        segments=_segments(linkage, factor),
        stroke=_stroke(materials, linkage.stroke) if linkage.stroke else None,
        zero_angle=Quantity("φ_{1}", linkage.positions[0].crank_deg, "deg"),
        counted_from=count_from.link
        if count_from and linkage.positions[0].cycle_turned + (not linkage.stroke)
        else None,
        paths=_paths(linkage),
        others=list(_other_strokes(linkage)),
        pressures=[
            Pressure(
                group,
                tuple(
                    (
                        _pressure_angle(linkage, group, peak, words.indices[index]),
                        Quantity("φ_{1}", round(peak.crank_deg, 4) % 360, "deg"),
                    )
                    for peak, index in zip(peaks, ("working", "idle"), strict=False)
                ),
                [is_excessive(peak.angle, limit) for peak, limit in zip(peaks, PRESSURE_LIMITS, strict=False)],
            )
            for group, peaks in linkage.pressure.items()
        ],
    )
