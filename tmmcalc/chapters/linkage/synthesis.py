"""Chapter 2: dimensions, positions, the stroke and the pressure angles."""

from collections.abc import Iterator
from dataclasses import dataclass

from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.linkage.kinds import kind_of
from tmmcalc.chapters.linkage.painter import extent
from tmmcalc.chapters.linkage.symbols import input_coordinate, length_symbol, segment_symbol, stroke_symbol
from tmmcalc.chapters.linkage.views import schemes
from tmmcalc.chapters.linkage.working.cylinder import CylinderDrive
from tmmcalc.common.conventions import PRESSURE_LIMITS, is_excessive
from tmmcalc.common.vectors import signed_angle
from tmmcalc.drawing.primitives import NOTE
from tmmcalc.drawing.scales import scale_name
from tmmcalc.formula import Expr, Quantity, define, degrees, given
from tmmcalc.mechanics.linkage.cycle import Extreme, Stroke
from tmmcalc.mechanics.linkage.groups import Group
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.mechanics.linkage.structure import Movement
from tmmcalc.results import LinkageResults

_PATH_SHAPES = {Movement.ROTATION: "circle", Movement.ROCKING: "arc", Movement.RECIPROCATION: "line"}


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
class TravelWorking:
    """The output's travel within the crank's range."""

    sweep: Quantity  # of the crank
    step: Quantity
    angles: tuple[Quantity, ...]  # of the crank, where the output's coordinate is least and greatest
    ends: tuple[Quantity, ...]
    length: Quantity
    turns_back: bool  # whether either is inside the range


@dataclass(frozen=True)
class Pressure:
    group: Group
    peaks: tuple[tuple[Quantity, Quantity], ...]  # the angle, and the crank's angle there
    excessive: list[bool]
    is_pushing: bool = False  # the group is an input cylinder's, and the angle is at the hinge that it pushes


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
    travel: TravelWorking | None = None


def _segments(linkage: LinkageResults, factor: Quantity) -> list[Quantity]:
    """The lengths of the links and of the frame on the sheet."""
    mechanism, places = linkage.mechanism, linkage.studied_state.points
    lengths: dict[tuple[str, str], float] = {}
    for body in mechanism.bodies.values():
        lengths |= {(body.origin, name): abs(local) for name, local in body.points.items()}
        corners = [name for name in body.points if name not in (body.origin, body.end, *mechanism.points)]
        lengths |= {(body.end, name): abs(body.points[name] - body.points[body.end]) for name in corners if body.end}
    centre = mechanism.crank.pivot
    lengths |= {(centre, name): abs(at - mechanism.pivots[centre]) for name, at in mechanism.pivots.items()}
    segments = {}
    for (start, end), length in lengths.items():
        if length:
            symbol = length_symbol(start, end)
            segment = define(segment_symbol(start, end), given(symbol, length, "m") / factor, "mm", 1)
            segments[symbol] = segment.tied(abs(places[end].r - places[start].r) / factor.value, size=1)
    return list(segments.values())


def _paths(linkage: LinkageResults) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for name, owner in linkage.mechanism.owners.items():
        if owner:
            links = [link for link, body in linkage.mechanism.bodies.items() if name in body.points]
            movements = [linkage.structure.movements[link] for link in links]
            shapes = [_PATH_SHAPES[movement] for movement in movements if movement in _PATH_SHAPES]
            found.setdefault(shapes[0] if shapes else "curve", []).append(name)
    return found


def _other_strokes(linkage: LinkageResults) -> Iterator[OtherStroke]:
    mechanism = linkage.mechanism
    for link, length, _ in linkage.strokes:
        if link != mechanism.output:
            letter, unit = stroke_symbol(mechanism.bodies[link])
            angles = tuple(Quantity("φ_{1}", round(end.crank_deg, 6), "deg") for end in linkage.extremes[link])
            yield OtherStroke(link, angles, Quantity(f"{letter}_{{{link}}}", length, unit))


def _stop(linkage: LinkageResults, state: Snapshot) -> Stop:
    mechanism = linkage.mechanism

    def at_rest(link: int) -> bool:
        return not state.links[link].omega and not state.points[mechanism.bodies[link].origin].v

    group = mechanism.group_of(mechanism.output)
    while True:
        pairs = group.outer_pairs(mechanism.owners)
        carriers = [pair.carrier for pair in pairs]
        moving = [link for link in carriers if link]
        if not all(link != 1 and at_rest(link) for link in moving):
            on_pin = carriers == [1, 0] and pairs[0].point == mechanism.crank.pin
            return Stop(group, on_pin and at_rest(group.driven_link))
        group = mechanism.group_of(moving[0])


def _stroke(context: ChapterContext, stroke: Stroke) -> StrokeWorking:
    linkage, index = context.linkage, context.words.indices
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
    whole_turn = degrees(360 if swept.result() < 0 else 0)
    working = define(f"φ_{{{index['working']}}}", swept + whole_turn, "deg").tied(stroke.working_angle)
    idle = define(f"φ_{{{index['idle']}}}", degrees(360) - working, "deg").tied(360 - stroke.working_angle)

    def label(extreme: Extreme) -> str:
        return min(linkage.positions, key=lambda p: abs(signed_angle(p.crank_deg - extreme.crank_deg))).label

    return StrokeWorking(
        angles=(first, last),
        ends=(start, end),
        labels=(label(stroke.start), label(stroke.end)),
        stops=list(dict.fromkeys(_stop(linkage, state) for state in linkage.extreme_states[mechanism.output])),
        length=define(total, end - start if mechanism.working > 0 else start - end, unit).tied(stroke.length),
        working=working,
        idle=idle,
        ratio=define("K", working / idle).tied(stroke.time_ratio),
    )


def _travel(context: ChapterContext) -> TravelWorking | None:
    linkage, index = context.linkage, context.words.indices
    mechanism, crank = linkage.mechanism, linkage.mechanism.crank
    if not (linkage.travel and crank.range and linkage.stroke_length):
        return None
    if drive := CylinderDrive.of(mechanism):
        sweep, step = drive.stroke, drive.step
    else:
        first, last = (
            given(f"φ_{{1{index[key]}}}", angle, "deg")
            for key, angle in zip(("start", "end"), crank.range[:: crank.sense], strict=True)
        )
        sweep = define("Φ", last - first if crank.sense > 0 else first - last, "deg").tied(crank.sweep)
        step = define("Δφ", sweep / mechanism.divisions, "deg").tied(mechanism.step)
    body = mechanism.bodies[mechanism.output]
    letter, (total, unit) = "s" if body.slides else "φ", stroke_symbol(body)
    least, greatest = (
        Quantity(f"{letter}_{{{body.link}}}^{{{mark}}}", round(end.coordinate, 12), unit)
        for mark, end in zip(("min", "max"), linkage.travel, strict=True)
    )
    angles = [round(crank.nearest_angle(end.crank_deg), 6) for end in linkage.travel]
    return TravelWorking(
        sweep=sweep,
        step=step,
        angles=tuple(input_coordinate(mechanism, angle) for angle in angles),
        ends=(least, greatest),
        length=define(total, greatest - least, unit).tied(linkage.stroke_length),
        turns_back=any(min(abs(angle - end) for end in crank.range) > 1e-4 for angle in angles),
    )


def _pressure_formula(linkage: LinkageResults, group: Group, state: Snapshot) -> Expr:
    drive, velocity = CylinderDrive.of(linkage.mechanism), linkage.pushed_velocity(group, state)
    if drive and velocity is not None:
        return drive.pressure_angle(state, velocity)
    return kind_of(group).pressure_angle(state)


def _pressure(context: ChapterContext, group: Group) -> Pressure:
    """Each angle is worked out from the group's geometry in the position where it is greatest."""
    peaks, states = context.linkage.pressure[group], context.linkage.pressure_states[group]
    found, excessive = [], []
    for peak, state, stroke, limit in zip(peaks, states, ("working", "idle"), PRESSURE_LIMITS, strict=False):
        symbol = f"ϑ_{{{context.words.indices[stroke]}}}"
        angle = define(symbol, _pressure_formula(context.linkage, group, state), "deg").tied(peak.angle, size=90)
        found.append((angle, input_coordinate(context.linkage.mechanism, round(peak.crank_deg, 4) % 360)))
        excessive.append(is_excessive(peak.angle, limit))
    return Pressure(group, tuple(found), excessive, context.linkage.pushed_velocity(group, states[0]) is not None)


def _counted_from(context: ChapterContext) -> int | None:
    linkage, section = context.linkage, context.results.variant.linkage
    count_from = section.output.count_from if section and section.output else None
    starts_the_stroke = linkage.stroke is not None and linkage.positions[0].cycle_turned == 0
    return count_from.link if count_from and not starts_the_stroke else None


def prepare(materials: ChapterContext) -> SynthesisChapter:
    linkage, words = materials.linkage, materials.words
    box = extent(linkage, linkage.analysis.states)
    if linkage.stroke:
        materials.add_fitted("extremes", lambda factor: schemes.extremes(linkage, factor, NOTE, words), box, 130)
    materials.add_fitted(
        "positions", lambda factor: schemes.positions(linkage, factor, NOTE, all_joints=False), box, 165
    )
    factor = given("μ_{l}", materials.sheet.length_factor, "m/mm")
    return SynthesisChapter(
        length_factor=factor,
        scale=scale_name(factor.value),
        segments=_segments(linkage, factor),
        stroke=_stroke(materials, linkage.stroke) if linkage.stroke else None,
        zero_angle=input_coordinate(
            linkage.mechanism, linkage.mechanism.crank.nearest_angle(linkage.positions[0].crank_deg)
        ),
        counted_from=_counted_from(materials),
        paths=_paths(linkage),
        others=list(_other_strokes(linkage)),
        pressures=[_pressure(materials, group) for group in linkage.pressure],
        travel=_travel(materials),
    )
