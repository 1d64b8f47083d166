"""An involute pair: its scheme, the mesh, the diagrams along the line of action, and the blocking contour."""

import cmath
import math
from collections.abc import Iterator

import numpy as np
from contourpy import contour_generator

from tmmcalc.common.vectors import Scalars, Vectors
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import layout, notation, symbols
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.graphs import Curve, Graph, Mark, base_ticks, value_axis
from tmmcalc.drawing.primitives import Arc, Drawing, Line, Style, Text
from tmmcalc.drawing.scales import round_factor
from tmmcalc.formula import format_number
from tmmcalc.mechanics.gears.contour import BlockingContour
from tmmcalc.mechanics.gears.involute import least_shift
from tmmcalc.mechanics.gears.outline import flank, meshed
from tmmcalc.mechanics.gears.pair import LEAST_CONTACT_RATIO, LEAST_TIP, GearPair
from tmmcalc.mechanics.gears.pair_design import PairDesign
from tmmcalc.mechanics.gears.shifts import allowed_zone

# In pitches from the pitch point: how far the line of action may run unbroken, and where a broken one ends.
USUAL_REACH, SHORT_REACH = 3.5, 2.6
_ANGLE_RADIUS = 1.85  # pitches: just past the teeth
_BREAK = np.array([0, 0.8 + 1.8j, 2.4 - 1.8j, 3.2])  # mm; the zigzag of ГОСТ 2.303


def pair_scheme(pair: GearPair, factor: float, style: Style) -> Drawing:
    """`factor` is in m/mm, here and below."""
    canvas = Canvas(style)
    for index, side in enumerate((-1, 1)):
        radius = float(pair.working_radius(index)) / factor / 1000
        centre = complex(side * radius)
        canvas.add(Arc(centre, radius, Line.AXIS))
        symbols.support(canvas, centre, -1j)
        symbols.hinge(canvas, centre)
        canvas.label(centre, f"O_{{{index + 1}}}", 2)
        canvas.number([centre + radius * complex(0.7 * side, 0.714)], index + 1, toward=complex(side, 1))
    canvas.dot(0j)
    canvas.label(0j, "P")
    return canvas.finish()


def mesh_width(pair: GearPair) -> float:
    """In metres, without the lettering."""
    pitch, angle = math.pi * pair.module, float(pair.working_angle)
    ends = (float(pair.working_radius(index)) * math.sin(angle) / pitch for index in (0, 1))
    sides = (max((end if end <= USUAL_REACH else SHORT_REACH) * math.cos(angle), _ANGLE_RADIUS) for end in ends)
    return sum(sides) * pitch / 1000


def mesh(design: PairDesign, factor: float, style: Style, *, arcs: bool = False, reach: float = USUAL_REACH) -> Drawing:
    """Three teeth of each wheel in contact at the pitch point, with wheel 1 below and driving to the right."""
    canvas, per_mm, pair, span = Canvas(style), factor * 1000, design.pair, design.contact_span
    feet = span[0], float(pair.action_length) - span[1]
    way, pitch = cmath.rect(1, float(pair.working_angle)), math.pi * pair.module
    ends = [side * float(pair.working_radius(index)) * way.imag for index, side in enumerate((-1, 1))]  # N₁ and N₂
    first_foot = ends[0]
    for index, (centre, turn, outline) in enumerate(meshed(pair, range(-1, 2))):
        wheel, toward = pair.wheels[index], 90 - 180 * index
        _circles(canvas, pair, index, per_mm, to_tangent=abs(ends[index]) <= reach * pitch)
        canvas.curve(outline / per_mm)
        involute = flank(wheel, 200).involute
        active = involute[abs(involute) >= math.hypot(wheel.base_radius, feet[index])]
        for point in active.conjugate()[
            :: max(1, round(len(active) * 0.9 * per_mm / (abs(active[-1] - active[0]) or 1)))
        ]:
            at = (centre + point * turn) / per_mm
            canvas.line(at, at + 1.6 * way * (2 * index - 1))
        if arcs:
            rolled = [math.degrees((first_foot + end) / wheel.base_radius) * (2 * index - 1) for end in span]
            _action_arc(canvas, centre / per_mm, toward + rolled[0], rolled[1] - rolled[0], index + 1)
        hub = centre + (wheel.root_radius - min(2.2 * pair.module, wheel.root_radius)) * -centre / abs(centre)
        canvas.line(0j, hub / per_mm, line=Line.AXIS)
        sense = hub / per_mm * (1 - 3 / abs(hub / per_mm))
        canvas.arrow(sense - 7, sense + 7)
        canvas.label(sense + 7, f"ω_{{{index + 1}}}", toward=3 + 0j)
    points = {"a": first_foot + span[0], "b": first_foot + span[1], "P": 0.0}
    for number, end in enumerate(ends, 1):
        if abs(end) <= reach * pitch:
            canvas.line(0j, end * way / per_mm, line=Line.MEDIUM)
            points[f"N_{{{number}}}"] = end
        else:
            tip = math.copysign(SHORT_REACH * pitch, end) * way / per_mm
            canvas.curve([0j, *(0.88 * tip + _BREAK * tip / abs(tip)), tip], Line.MEDIUM)
            canvas.dot(tip, 1.1)
            name = f"N_{{{number}}} (PN_{{{number}}} = {format_number(abs(end))})"
            canvas.label(tip, name, 1.3, toward=3 * cmath.rect(math.copysign(1, end), 2.4), row=-1)
    canvas.line(points["a"] * way / per_mm, points["b"] * way / per_mm, line=Line.THICK)
    for name, along in points.items():
        canvas.dot(along * way / per_mm, 1.1)
        canvas.label(along * way / per_mm, name, 1.3, row=-1)
    _working_angle(canvas, math.degrees(pair.working_angle), _ANGLE_RADIUS * pitch / per_mm, ends[1] / per_mm)
    return canvas.finish()


def _circles(canvas: Canvas, pair: GearPair, index: int, per_mm: float, *, to_tangent: bool) -> None:
    """A wheel's circles, named at the end that is away from its half of the line of action."""
    wheel, number, working = pair.wheels[index], index + 1, float(pair.working_radius(index))
    radii = {
        "a": wheel.tip_radius,
        "w": working,
        "": wheel.pitch_radius,
        "b": wheel.base_radius,
        "f": wheel.root_radius,
    }
    names = {letter: f"r_{{{letter}{number}}}" for letter in radii}
    if math.isclose(working, wheel.pitch_radius, rel_tol=1e-7):
        names[""] += f" = {names.pop('w')}"
    centre, half = 1j * (2 * index - 1) * working / per_mm, min(2 * 360 / wheel.teeth, 85)
    start = 90 - 180 * index - half
    for letter in names:
        further = max(half, math.degrees(pair.working_angle) + 1.5) if letter == "b" and to_tangent else half
        line = Line.AXIS if letter in ("w", "") else Line.THIN
        canvas.add(Arc(centre, float(radii[letter]) / per_mm, line, start=start, sweep=half + further))
    named = sorted((float(radii[letter]) / per_mm, name) for letter, name in names.items())
    _fan(canvas, centre, cmath.rect(1, math.radians(start)), named)


def _fan(canvas: Canvas, centre: complex, ray: complex, named: list[tuple[float, str]]) -> None:
    """Names the arcs that start on a `ray`. The names keep the order of the radii, so no two leaders cross."""
    size, onward, radii = canvas.style.text, -1j * ray, np.array([radius for radius, _ in named])
    in_column = abs(ray.imag) >= 0.45
    widths = np.array([Text(0j, name, size).width for _, name in named])
    rooms = np.full(len(named), 1.7 * size / abs(ray.imag)) if in_column else (widths + size) / abs(ray.real)
    packed = rooms.cumsum() - rooms / 2
    slack = radii - packed  # pushed outward from the first, inward from the last, and met half way
    spread = packed + (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) / 2
    lead = 1.5 * size + 0.5 * abs(spread - radii).max()
    for (radius, name), place in zip(named, spread.tolist(), strict=True):
        end = complex(centre + place * ray + lead * onward)
        canvas.line(centre + radius * ray, end)
        if in_column:
            canvas.text(end + math.copysign(0.8, onward.real) - 0.25j * size, name, align=onward.real < 0)
        else:
            canvas.text(end + 1j * size * (0.7 if onward.imag > 0 else -1.2), name, align=0.5)


def _working_angle(canvas: Canvas, angle: float, radius: float, drawn: float) -> None:
    """From the working circles' common tangent to the line of action, of which a length `drawn` is there already."""
    way = cmath.rect(1, math.radians(angle))
    canvas.line(-radius + 0j, radius + 2 + 0j)
    if drawn < radius + 2:
        canvas.line(drawn * way, (radius + 2) * way)
    canvas.label_at(canvas.angle(0j, radius, 0, angle), "α_{w}", first=True)


def _action_arc(canvas: Canvas, centre: complex, start: float, sweep: float, wheel: int) -> None:
    """What a flank sweeps of its working circle while it is in contact. That circle passes through 0."""
    canvas.add(Arc(centre, abs(centre), Line.THICK, start=start, sweep=sweep))
    for letter, angle in (("c", start), ("d", start + sweep)):
        end = centre + cmath.rect(abs(centre), math.radians(angle))
        canvas.dot(end, 1.1)
        canvas.label(end, f"{letter}_{{{wheel}}}", 1.3)


def action_graphs(design: PairDesign) -> tuple[dict[str, Graph], list[Mark]]:
    """Sliding, specific pressure and the number of pairs in contact, from the start of contact to its end."""
    pair, (start, end) = design.pair, design.contact_span
    along, span = np.linspace(start, end, 121), end - start
    pole = float(pair.pole_curvature(0))
    marks = [(0.0, "a"), (span, "b")]
    if start < pole < end:
        marks.insert(1, (pole - start, "P"))
    edges, counts = design.pairs_in_contact()

    def graph(symbol: str, *curves: Curve) -> Graph:
        return Graph(symbol, "", curves, abscissa=("x", "mm"), span=span)

    return {
        "sliding": graph(
            "λ",
            *(
                Curve(along - start, pair.sliding(i, along), f"λ_{{{i + 1}}}", (Line.THICK, Line.MEDIUM)[i])
                for i in (0, 1)
            ),
        ),
        "pressure": graph("γ", Curve(along - start, pair.specific_pressure(along))),
        "pairs": graph("i", Curve(np.repeat(edges, 2)[1:-1], np.repeat(counts, 2))),
    }, marks


def _level_lines(first: Scalars, second: Scalars, values: Scalars) -> Iterator[Vectors]:
    for line in contour_generator(first, second, np.ma.masked_invalid(values), line_type="Separate").lines(0.0):
        yield np.asarray(line) @ np.array([1, 1j])


def _contour_window(pair: GearPair) -> list[tuple[float, float]]:
    """The range of each shift: the adopted point and the allowed zone, or else the undercut limits, with a margin."""
    zone = allowed_zone(pair.teeth)
    held = [
        [0.0, float(shift), *(inside.tolist() or [max(least_shift(teeth), 0) + 0.6])]
        for shift, inside, teeth in zip(pair.shifts, zone, pair.teeth, strict=True)
    ]
    (left, right), (bottom, top) = ((min(values), max(values) + 0.45) for values in held)
    return [(left - max(0.35, 0.25 * (top - bottom)), right), (bottom - 0.35, top)]  # room for names on the left


def _lone_spots(line: Vectors, others: list[Vectors]) -> list[complex]:
    """Points to name a line by. From a crossing, a leader would name either line."""
    spots = line[np.round(np.array([0.1, 0.9, 0.2, 0.8, 0.35, 0.65, 0.5]) * (len(line) - 1)).astype(int)]
    room = abs(spots[:, None] - np.concatenate([np.zeros(0), *others])).min(axis=1, initial=np.inf)
    return [complex(spot) for spot in spots[room >= min(2.5, room.max())]]


def blocking_contour(pair: GearPair, size: float, style: Style, words: Vocabulary) -> Drawing:
    """Each limit on the shifts as a line; the allowed zone is hatched and the adopted point is K."""
    canvas = Canvas(style)
    with np.errstate(invalid="ignore", divide="ignore"):
        (left, right), (bottom, top) = _contour_window(pair)
    contour = BlockingContour(pair).mapped(np.linspace(left, right, 161), np.linspace(bottom, top, 161))
    first, second = contour.first, contour.second
    factor, corner = round_factor(max(right - left, top - bottom), size), complex(left, bottom)
    names = {
        "contact_ratio": f"ε_{{α}} = {format_number(LEAST_CONTACT_RATIO)}",
        "undercut": "x_{?min}",
        "pointed_tip": f"s_{{a?}} = {format_number(LEAST_TIP)}m",
        "interference": "ρ_{p?} = ρ_{l?}",
    }
    for border in _level_lines(first, second, contour.least_margin):
        outline = [complex(point) for point in (border - corner) / factor]
        symbols.hatch(canvas, outline, 3.5)
        canvas.polygon(outline)
    lines = [
        (names[check].replace("?", str(1 + (index or 0))), margin, Line.MEDIUM)
        for (check, index), margin in contour.margins.items()
    ]
    pieces = [
        (name, (piece - corner) / factor, line)
        for name, values, line in [*lines, ("λ_{1} = λ_{2}", contour.sliding_difference, Line.DASHED)]
        for piece in _level_lines(first, second, values + 0 * first)
        if abs(np.diff(piece)).sum() > 15 * factor  # a scrap in a corner of the window tells nothing
    ]
    for name, piece, line in sorted(pieces, key=lambda entry: len(entry[1])):  # a short line has fewer places
        canvas.curve(piece, line)
        canvas.label_in_plot(_lone_spots(piece, [other for _, other, _ in pieces if other is not piece]), name)
    value_axis(canvas, bottom, top, factor, "x_{2}", bottom, sparse=True)
    canvas.arrow(0j, (right - left) / factor + 8 + 0j, Line.THIN)
    canvas.text((right - left) / factor + 4 + 2j, "x_{1}")
    base_ticks(canvas, 0j, left, right, factor, 14)
    adopted = (complex(*pair.shifts) - corner) / factor
    canvas.dot(adopted, 1.4)
    canvas.label_at([adopted], "K", leader=True, toward=40 - 6j, first=True)  # not along the hatching
    return layout.column([canvas.finish(), layout.words(notation.scale("x", factor, "", words), style.text)], 3)
