"""A cam: its scheme and lower-pair equivalent, its diagrams, the least-radius construction, and the profile."""

import math
from itertools import accumulate

import numpy as np

from tmmcalc.cams.design import CamDesign, axis_of
from tmmcalc.cams.geometry import Cam, roller_path
from tmmcalc.cams.programme import NEAR_DWELL, RETURN, RISE, Travel
from tmmcalc.cams.zone import allowed_zone, speed_points
from tmmcalc.drawing import layout, symbols
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import Arc, Box, Drawing, Fill, Line, Style
from tmmcalc.drawing.views.graphs import Curve, Graph, Mark
from tmmcalc.formula import format_number
from tmmcalc.linkage.vectors import Scalars, Vectors, angle_of, cross, direction, dot
from tmmcalc.vocabulary import Vocabulary

DIVISIONS = 8  # of each phase of motion


def numbered_positions(cam: Cam) -> Travel:
    """Positions 0–8 on the rise and 9–17 on the return."""
    travel = cam.programme.sampled(DIVISIONS)
    return travel[(travel.phase == RISE) | (travel.phase == RETURN)]


def cam_extent(design: CamDesign) -> Box:
    """In metres: the circle that the follower's farthest point describes about the cam."""
    radius = float(abs(design.cam.profile(design.travel)).max()) + design.roller_radius
    return Box(0, 0, 2 * radius, 2 * radius)


def _follower(canvas: Canvas, design: CamDesign, place: complex, factor: float, *, face: bool = True) -> list[complex]:
    """The follower on the frame, from its roller's centre or contact point. Returns points to number it by."""
    cam = design.cam
    if cam.arm:
        pivot = cam.centre_distance / factor + 0j
        canvas.line(place, pivot, line=Line.THICK)
        symbols.support(canvas, pivot, -1j)
        symbols.hinge(canvas, pivot)
        canvas.label(pivot, "C", 2)
        return [place + (pivot - place) * share for share in (0.6, 0.75)]
    foot = complex(cam.offset / factor, place.imag)
    top = foot + 1j * (design.roller_radius / factor + 22)
    canvas.line(foot, top, line=Line.THICK)
    for side in (1, -1):
        symbols.ground(canvas, top - 11j + 1.2 * side, top - 5j + 1.2 * side, side)
    if cam.follower == "flat":
        half = design.face_width / factor / 2 if face else max(abs(place - foot) + 7, 9)
        canvas.line(foot - half, foot + half, line=Line.THICK)
    return [top - 1j, top - 14j]


def _pivot(canvas: Canvas, cam: Cam, radius: float) -> None:
    symbols.support(canvas, 0j, -1j)
    symbols.hinge(canvas, 0j)
    canvas.label(0j, "O", 2)
    canvas.label_at([canvas.arc_arrow(0j, radius, 180 - 25 * cam.sense, 50 * cam.sense)], "ω_{1}")


def cam_scheme(design: CamDesign, at: Travel, factor: float, style: Style) -> Drawing:
    """The mechanism in the position `at`."""
    cam, roller, real = design.cam, design.roller_radius / factor, Canvas(style)
    place = complex(cam.tracer(at).place[0]) / factor
    profile = cam.outline(-design.roller_radius, 90) / cam.inversion(at)[0] / factor
    real.polygon(map(complex, profile))
    real.number(map(complex, profile[np.argsort(profile.imag + profile.real)[:40:8]]), 1)
    real.number(_follower(real, design, place, factor), 2)
    if roller:
        real.add(Arc(place, roller, Line.THICK))
        real.number([place + roller * way for way in (-0.7 + 0.714j, -1)], 3)
        symbols.hinge(real, place)
    real.label(place, "B", 2)
    _pivot(real, cam, 9)
    return real.finish()


def cam_schemes(design: CamDesign, at: Travel, factor: float, style: Style, words: Vocabulary) -> Drawing:
    """The mechanism, and beside it the linkage that moves the follower alike."""
    cam, roller, linkage = design.cam, design.roller_radius, Canvas(style)
    place, normal = complex(cam.tracer(at).place[0]) / factor, complex(cam.normal(at)[0])
    centre = place - normal / float(cam.curvature(at)[0]) / factor
    linkage.number(_follower(linkage, design, place, factor, face=False), 2)
    linkage.line(0j, centre, place, line=Line.THICK)
    if not roller:
        symbols.block(linkage, place, 1 + 0j, symbols.BLOCK)
    _pivot(linkage, cam, 9)
    for point, name in ((centre, "K"), (place, "B"))[: 1 + bool(roller)]:
        symbols.hinge(linkage, point)
        linkage.label(point, name, 2)
    linkage.number([centre * 0.55, centre * 0.4], 1)
    linkage.number([(centre + place) / 2, 0.3 * centre + 0.7 * place], 4 if roller else 3)
    letters = words.drawing["letters"]
    parts = [
        layout.column([part, layout.words(f"{letters[i]})", style.text)], 3)
        for i, part in enumerate((cam_scheme(design, at, factor, style), linkage.finish()))
    ]
    return layout.row(parts, 12)


def cam_graphs(design: CamDesign) -> dict[str, Graph]:
    """Over the rise, the far dwell and the return."""
    cam, span = design.cam, sum(design.cam.programme.phases)
    travel = cam.programme.sampled(160, 30, jumps=True)
    travel = travel[travel.phase <= RETURN]
    turned = np.concatenate([[0], np.degrees(travel.angle), [span]])

    def graph(symbol: str, unit: str, values: Scalars, *others: Curve) -> Graph:
        return Graph(symbol, unit, (Curve(turned, np.pad(values, 1)), *others), span=span)

    letter, unit, scale = ("ψ", "rad", 1) if cam.arm else ("s", "mm", 1000)
    graphs = {
        "lift": graph(letter, "deg" if cam.arm else unit, np.degrees(travel.lift) if cam.arm else scale * travel.lift),
        "speed": graph(f"{letter}′", "" if cam.arm else unit, scale * travel.speed),
        "acceleration": graph(f"{letter}′′", "" if cam.arm else unit, scale * travel.acceleration),
    }
    if cam.follower != "flat":
        limit = design.demands.pressure_angle
        limits = (Curve(np.array([0, span]), np.full(2, side * limit), line=Line.DASHED) for side in (1, -1))
        graphs["pressure"] = Graph("ϑ", "deg", (Curve(turned[1:-1], cam.pressure_angle(travel)), *limits), span=span)
    return graphs


def cam_marks(cam: Cam, base: float) -> list[Mark]:
    """The numbered positions that a base of `base` mm has room for, the ends of the phases first."""
    angles = np.degrees(numbered_positions(cam).angle).tolist()
    gap = 5.5 * angles[-1] / base
    kept: list[int] = []
    for number in sorted(range(len(angles)), key=lambda number: -math.gcd(number % (DIVISIONS + 1), DIVISIONS)):
        if all(abs(angles[number] - angles[other]) >= gap for other in kept):
            kept.append(number)
    return [(angles[number], str(number)) for number in sorted(kept)]


def _mark_positions(canvas: Canvas, points: Vectors) -> None:
    for number, point in enumerate(map(complex, points)):
        canvas.dot(point)
        if number % (DIVISIONS + 1) % 2 == 0:
            canvas.label(point, str(number))


def zone_extent(design: CamDesign) -> Box:
    cam = design.cam
    return Box.around(
        [*map(complex, speed_points(design.travel[::20], cam.arm, cam.sense)), 1.3 * axis_of(cam), cam.arm or 0j]
    )


def zone_construction(design: CamDesign, factor: float, style: Style) -> Drawing:
    """The velocity analogues laid off from the roller's path, the limiting lines, and the zone between them."""
    cam, canvas, limit = design.cam, Canvas(style), design.demands.pressure_angle
    travel, numbered = cam.programme.sampled(120, 30), numbered_positions(cam)
    points, tips = (speed_points(part, cam.arm, cam.sense) / factor for part in (travel, numbered))
    canvas.curve(roller_path(travel[travel.phase == RISE], cam.arm).place / factor, Line.AXIS)
    canvas.polygon(map(complex, points))
    for foot, tip in zip(roller_path(numbered, cam.arm).place / factor, tips, strict=True):
        canvas.line(complex(foot), complex(tip))
    _mark_positions(canvas, tips)
    canvas.label(0j, "B_{0}", row=-1)
    zone, least, adopted = allowed_zone(travel, cam.arm, cam.sense, limit), axis_of(design.least), axis_of(cam)
    depth = 1.25 * abs(adopted) / factor
    for half in np.split(np.arange(len(zone.bounds)), 2):
        tightest = half[zone.slack(least)[half].argmin()]
        start, along = complex(points[tightest % len(points)]), complex(1j * zone.normals[tightest])
        along *= math.copysign(1, dot(least / factor - start, along))
        heading = complex(-roller_path(travel[tightest % len(points)], cam.arm).heading[0])
        angle = math.copysign(limit, cross(along, heading))
        canvas.line(start, start + 26 * heading)
        canvas.label_at(canvas.angle(start, 22, angle_of(along), angle)[:3], "[ϑ]", first=True)
        canvas.line(
            start - 8 * along, start + along * (dot(least / factor - start, along) + 0.35 * depth), line=Line.MEDIUM
        )
    for level in np.arange(-depth, depth, 2.5):  # hatching, clipped to the zone and to a circle about the roller
        line = (np.arange(-depth, depth, 0.5) + 1j * level) * (1 + 1j) / 2**0.5
        line = line[abs(line) < depth]
        line = line[(dot(line[:, None] * factor, zone.normals[::4]) >= zone.bounds[::4]).all(axis=1)]
        if len(line) > 1:
            canvas.line(complex(line[0]), complex(line[-1]))
    if cam.arm:
        pivot = cam.arm / factor + 0j
        canvas.line(complex(roller_path(numbered, cam.arm).place[DIVISIONS]) / factor, pivot, line=Line.PHANTOM)
        canvas.line(0j, pivot, line=Line.THICK)
        canvas.line(pivot, adopted / factor)
        canvas.label_at([(pivot + adopted / factor) / 2], "a")
        symbols.hinge(canvas, pivot)
        canvas.label(pivot, "C", 2)
    canvas.line(0j, adopted / factor)
    canvas.label_at([adopted / factor * share for share in (0.5, 0.4, 0.6)], "R_{0}", leader=True)
    for point, name in ((least, "O_{min}"), (adopted, "O")):
        canvas.dot(point / factor, 1.2)
        canvas.label_at([point / factor], name, leader=True, first=True)
    return canvas.finish()


def convexity_extent(design: CamDesign) -> Box:
    return Box.around(
        [*map(complex, design.travel.acceleration + 1j * design.travel.lift), -1j * design.cam.base_radius]
    )


def convexity_construction(design: CamDesign, factor: float, style: Style) -> Drawing:
    """The lift against its second analogue; a tangent at 45° cuts off the least radius."""
    cam, canvas = design.cam, Canvas(style)

    def plotted(travel: Travel) -> Vectors:
        return np.asarray((travel.acceleration + 1j * travel.lift) / factor, complex)

    loop = plotted(cam.programme.sampled(120, 30, jumps=True))
    canvas.polygon(map(complex, loop))
    _mark_positions(canvas, plotted(numbered_positions(cam)))
    axis, cut = (
        -1j * radius / factor for radius in (cam.base_radius, design.least.base_radius - design.demands.min_curvature)
    )
    canvas.arrow(axis - 5j, 1j * (loop.imag.max() + 10), Line.THIN)
    canvas.label(1j * (loop.imag.max() + 10), "s")
    canvas.arrow(loop.real.min() - 4 + 0j, loop.real.max() + 10 + 0j, Line.THIN)
    canvas.label(loop.real.max() + 10 + 0j, "s′′")
    canvas.line(complex(plotted(design.sharpest)[0]) - 6 + 6j, cut + 4 - 4j, line=Line.MEDIUM)
    canvas.line(cut, cut - 24)
    canvas.label_at(canvas.angle(cut, 20, 180, -45)[:3], "45°", first=True)
    least = -1j * design.least.base_radius / factor
    allowed = Box(-2.5, axis.imag - 9, 2.5, least.imag).corners
    symbols.hatch(canvas, allowed)
    canvas.line(*allowed[2:])
    canvas.extension(axis, axis + 14)
    canvas.span(axis + 14, 14 + 0j, "R_{0}")
    for point, name in ((cut, "T"), (axis, "O")):
        canvas.dot(point, 1.2)
        canvas.label(point, name, 1.5)
    return canvas.finish()


def _dimensions(canvas: Canvas, design: CamDesign, factor: float) -> None:
    """The base radius, and the phase angles on a ring outside everything, running the way the frame is turned."""
    cam = design.cam
    reach = max(cam_extent(design).width / 2, cam.centre_distance) / factor
    ring, start = reach + 16, 0.0 if cam.arm else angle_of(complex(cam.offset, cam.start_height))
    if cam.follower == "flat":
        ring = max(ring, math.hypot(cam.base_radius + cam.programme.stroke, design.face_width / 2) / factor + 8)
    for turned in dict.fromkeys(accumulate(cam.programme.phases, initial=0.0)):
        canvas.extension(
            (ring - 8) * direction(start - cam.sense * turned), ring * direction(start - cam.sense * turned)
        )
    for span in filter(None, cam.programme.phases):
        middle = canvas.angle(0j, ring, start, -cam.sense * span)[0]
        canvas.label_at([middle], f"{format_number(span)}°", toward=3 * middle / ring, first=True)
        start -= cam.sense * span
    tip = cam.profile(cam.programme.at(NEAR_DWELL, [0.3]))[0] / factor
    tip = complex(tip / abs(tip)) * cam.base_radius / factor
    canvas.arrow(0j, tip, Line.THIN)
    canvas.label_at([tip * share for share in (0.4, 0.3, 0.5)], f"R{format_number(1000 * cam.base_radius)}", first=True)


def inversion(design: CamDesign, factor: float, style: Style, *, dimensioned: bool = False) -> Drawing:
    """The follower in its numbered positions about the cam at rest, and the curves that they envelop."""
    cam, canvas, roller = design.cam, Canvas(style), design.roller_radius / factor
    numbered = numbered_positions(cam)
    places, turns = cam.profile(numbered) / factor, cam.inversion(numbered)
    canvas.add(Arc(0j, cam.base_radius / factor, Line.THIN))
    if cam.offset:
        canvas.add(Arc(0j, abs(cam.offset) / factor, Line.THIN))
    if cam.arm:
        canvas.add(Arc(0j, cam.centre_distance / factor, Line.THIN, sweep=-cam.sense * sum(cam.programme.phases)))
    for number, (place, turn, lift) in enumerate(
        zip(map(complex, places), map(complex, turns), numbered.lift, strict=True)
    ):
        root = (cam.centre_distance if cam.arm else cam.offset) / factor * turn
        if roller:
            canvas.line(root, place)
            canvas.add(Arc(place, roller, Line.THIN))
        else:
            foot = 1j * turn * (cam.base_radius + lift) / factor
            canvas.line(0j, foot)
            canvas.line(*(foot + side * turn * design.face_width / factor / 2 for side in (1, -1)))
        canvas.dot(place)
        mark = root if cam.arm else place + 1j * turn * (roller + 1)
        canvas.label(mark, str(number), toward=3 * mark / abs(mark), row=1)
    lines = {
        "pitch": (Line.AXIS, "1"),
        "profile": (Line.THICK, "2" if roller else "1"),
        "cutter": (Line.DASHED, "3" if roller else "2"),
    }
    for name, outward in design.curves.items():
        outline = cam.outline(outward, 120) / factor
        canvas.polygon(map(complex, outline), lines[name][0])
        rest = math.radians(sum(cam.programme.phases) + cam.programme.spans[-1] * (0.3 + 0.15 * int(lines[name][1])))
        way = complex(places[0] / abs(places[0]) * np.exp(-1j * cam.sense * rest))
        spot = complex(outline[dot(outline / abs(outline), way).argmax()])
        # An upright leader would read as one more stroke of the numeral.
        canvas.label_at([spot], "I" * int(lines[name][1]), leader=True, toward=math.copysign(5, way.real) + 2j)
    if dimensioned:
        _dimensions(canvas, design, factor)
    _follower(canvas, design, complex(places[0]), factor)
    if roller:
        canvas.add(Arc(complex(places[0]), roller, Line.THICK), Arc(complex(places[0]), 1.1, Line.MEDIUM, Fill.PAPER))
    offset = abs(cam.offset) / factor
    _pivot(canvas, cam, offset + 5 if abs(offset - 11) < 4 else 11)  # the arrow keeps off the offset's circle
    return canvas.finish()
