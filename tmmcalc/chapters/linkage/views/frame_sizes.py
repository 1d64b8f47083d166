"""The frame's sizes and the axes that they refer to, dimensioned on a scheme after ГОСТ 2.307."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import isclose

import numpy as np

from tmmcalc.chapters.linkage.painter import Painter
from tmmcalc.common.vectors import Vectors, dot, signed_angle
from tmmcalc.drawing import notation
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.labels import sample
from tmmcalc.drawing.primitives import Line
from tmmcalc.formula import Quantity
from tmmcalc.mechanics.linkage.groups import GuidedGroup
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.variant.schema import FieldPath, Variant

_FIRST, _NEXT = 10.0, 7.0  # mm from the outline to a dimension line, and between parallel ones
_SHORTEST = 1.5  # mm; extension lines that are closer merge
_LEAST_ANGLE = 3.0
_EXACT = 1e-9


@dataclass(frozen=True)
class Distance:
    """From one point of the frame to another, measured along an axis: 1 or 1j. Points are in metres."""

    symbol: str
    start: complex
    end: complex
    along: complex
    slider: str = ""  # the joint whose guide runs through `end`, square to the axis


@dataclass(frozen=True)
class Angle:
    """`sweep` degrees from the ray at `start` to the guide of the joint `slider`."""

    symbol: str
    vertex: complex
    start: float
    sweep: float
    slider: str
    other: str = ""  # the joint whose guide is that ray


FrameSize = Distance | Angle


def frame_sizes(variant: Variant, mechanism: Mechanism) -> list[FrameSize]:
    """Those that are not zero or right angles: by the parameter that gives one, or else by the coordinate's symbol."""
    assert variant.linkage
    sizes: list[FrameSize] = []
    for name, at in mechanism.pivots.items():
        sizes += _coordinates(variant, mechanism, ("linkage", "pivots", name), at, notation.point(name))
    guided = [
        (number, group)
        for number, group in enumerate(mechanism.groups)
        if isinstance(group, GuidedGroup) and not group.guide.link
    ]
    for number, group in guided:
        path: FieldPath = ("linkage", "groups", number, "guide")
        if not isinstance(variant.linkage.groups[number].guides()["guide"].through, str):
            at, index = group.guide.through, f"0{group.driven_link}"
            sizes += _coordinates(variant, mechanism, (*path, "through"), at, index, group)
        sizes += _slope(variant, (*path, "angle"), group, [other for place, other in guided if place != number])
    return sizes


def _parameters(variant: Variant, path: FieldPath) -> list[Quantity]:
    tree = variant.expressions.get(path)
    return [parameter for parameter in tree.quantities() if parameter.value > 0] if tree is not None else []


def _coordinates(
    variant: Variant, mechanism: Mechanism, path: FieldPath, at: complex, index: str, group: GuidedGroup | None = None
) -> Iterator[Distance]:
    for number, (letter, along) in enumerate((("x", 1 + 0j), ("y", 1j))):
        value, lean = dot(at, along), abs(dot(group.guide.axis, along)) if group else 0.5
        if abs(value) < _EXACT or lean > 1 - _EXACT:  # a point may be anywhere along its guide
            continue
        named = (
            (parameter.symbol, start)
            for start in (0j, *mechanism.pivots.values())
            for parameter in _parameters(variant, (*path, number))
            if isclose(abs(dot(at - start, along)), parameter.value)
        )
        own = f"{letter}_{{{index}}}"
        symbol, start = next(named, (own if value > 0 else f"−{own}", 0j))
        yield Distance(symbol, start, at, along, group.joint if group and lean < _EXACT else "")


def _slope(variant: Variant, path: FieldPath, group: GuidedGroup, others: Sequence[GuidedGroup]) -> Iterator[Angle]:
    guide, own = group.guide, f"α_{{{group.driven_link}}}"
    is_square = abs(signed_angle(4 * guide.angle)) < _EXACT
    # A parameter that is the whole angle is listed under the angle's own symbol.
    parameters = [] if isinstance(variant.expressions.get(path), Quantity) else _parameters(variant, path)
    starts = [(other.guide.angle, other.joint) for other in others if abs(other.guide.through - guide.through) < _EXACT]
    starts += [(start, "") for start in (0, 90, 180, 270) if not is_square]
    for start, joint in starts:
        sweep = float(signed_angle(guide.angle - start))
        if named := next((each for each in parameters if isclose(abs(sweep), each.value)), None):
            yield Angle(named.symbol, guide.through, start, sweep, group.joint, joint)
            return
    if not is_square:
        yield Angle(own if guide.angle > 0 else f"−{own}", guide.through, 0, guide.angle, group.joint)


def dimension(painter: Painter, state: Snapshot, sizes: Sequence[FrameSize]) -> None:
    """Adds the axes and the sizes around the linkage, but for those too small to read."""
    canvas, factor, outline = painter.canvas, painter.factor, _outline(painter, state)
    span = max(np.ptp(outline.real), np.ptp(outline.imag))

    def is_near(point: complex) -> bool:
        return bool(abs(outline - point / factor).min() < span)

    angles = [size for size in sizes if isinstance(size, Angle) and abs(size.sweep) >= _LEAST_ANGLE]
    for angle in {frozenset((angle.slider, angle.other)): angle for angle in angles}.values():
        outline = np.append(outline, _angle(painter, state, angle, outline, is_near(angle.vertex)))
    # An origin far from the linkage would shrink it: then the axes show only their directions, and sizes are left out.
    origin = 0j if is_near(0j) else complex(outline.real.min(), outline.imag.min()) - _FIRST * (1 + 1j)
    tips = [_axis(canvas, origin, letter, along, outline) for letter, along in (("x", 1 + 0j), ("y", 1j))]
    distances = [
        size
        for size in sizes
        if isinstance(size, Distance)
        and is_near(size.start)
        and (size.slider or is_near(size.end))
        and abs(dot(size.end - size.start, size.along)) / factor >= _SHORTEST
    ]
    for along in (1 + 0j, 1j):
        _distances(painter, state, [size for size in distances if size.along == along], outline, tips)


def _outline(painter: Painter, state: Snapshot) -> Vectors:
    """Points along all the lines of the linkage."""
    bare = Painter(Canvas(painter.canvas.style), painter.linkage, painter.factor, dodges=painter.dodges)
    bare.frame(state)
    bare.links(state)
    return np.concatenate([sample(item.outline(), 2.0) for item in bare.canvas.finish().items])


def _guide_ends(painter: Painter, joint: str, way: complex) -> tuple[complex, complex]:
    """Of the axis that is drawn along a slider's travel, in the order of the unit vector `way`."""
    path, overrun = painter.linkage.turn.points[joint].r / painter.factor, painter.overrun * way
    travel = dot(path, way)
    return complex(path[travel.argmin()]) - overrun, complex(path[travel.argmax()]) + overrun


def _axis(canvas: Canvas, origin: complex, letter: str, along: complex, outline: Vectors) -> complex:
    """Its arrowhead stands at the first clear place, and past a guide or a link that runs along it. Returns the tip."""
    seen = (outline - origin) / along
    reach = np.arange(20.0, max(seen.real.max(), 0) + 40, 2.0)
    beside = seen.real[abs(seen.imag) < 5]
    is_clear = ~((beside > reach[:, None] - 10) & (beside < reach[:, None] + 6)).any(axis=1)
    tip = origin + along * float(reach[is_clear.argmax()])
    canvas.arrow(origin, tip, Line.THIN)
    canvas.label_at([tip - along], letter, toward=-3j if along == 1 else -3, first=True)
    return tip


def _angle(painter: Painter, state: Snapshot, angle: Angle, outline: Vectors, is_at_vertex: bool) -> Vectors:
    """At the radius where the arc is clearest. Returns the arc's points."""
    canvas, slider = painter.canvas, painter.at(state, angle.slider)
    vertex = angle.vertex / painter.factor if is_at_vertex else slider
    rays = np.exp(1j * np.radians(angle.start + angle.sweep * np.linspace(0, 1, 13)))
    radii = np.arange(18.0, 64.0, 3.0) + min(10 / np.radians(abs(angle.sweep)), 20)
    room = abs((vertex + radii[:, None] * rays[2:-2])[..., None] - outline).min(axis=(1, 2))
    radius = float(radii[(np.minimum(room, 6) - radii / 30).argmax()])
    for joint, way in ((angle.other, complex(rays[0])), (angle.slider, complex(rays[-1]))):
        if joint:  # the guide's axis is carried on to the vertex and to the arc
            low, high = (dot(end - vertex, way) for end in _guide_ends(painter, joint, way))
            for near, far in ((0, low), (high, radius + 1.5)):
                if near < far:
                    canvas.line(vertex + near * way, vertex + far * way, line=Line.AXIS)
        else:
            canvas.extension(vertex, vertex + radius * way)
    places = canvas.angle(vertex, radius, angle.start, angle.sweep)
    canvas.label_at(places, angle.symbol, toward=3 * complex(rays[6]), first=True)
    return np.asarray(vertex + radius * rays)


def _distances(
    painter: Painter, state: Snapshot, sizes: Sequence[Distance], outline: Vectors, tips: Sequence[complex]
) -> None:
    """Those along one axis, the shortest nearest, each on the side where its extension lines are shortest."""
    canvas, taken = painter.canvas, np.append(outline, tips)
    lines: dict[tuple[str, float, float], float] = {}  # the level of each that is drawn, by its symbol and stretch
    for size in sorted(sizes, key=lambda size: abs(dot(size.end - size.start, size.along))):
        # Turned so that the size is measured along the real axis.
        start, end = (point / painter.factor / size.along for point in (size.start, size.end))
        seen = taken / size.along
        if size.slider:
            end = painter.at(state, size.slider) / size.along
        low, high = sorted((round(start.real, 3), round(end.real, 3)))
        over = [start.imag, end.imag, *seen.imag[(seen.real > low - 6) & (seen.real < high + 6)]]
        levels = []
        for side in (-1, 1):
            others = (side * level + _NEXT for (_, a, b), level in lines.items() if a < high and low < b)
            levels.append(side * max([max(side * each for each in over) + _FIRST, *others]))
        is_repeated = (size.symbol, low, high) in lines  # then its point is only tied to the line that is there
        nearest = min(levels, key=lambda level: abs(level - start.imag) + abs(level - end.imag))
        level = lines.setdefault((size.symbol, low, high), nearest)
        first, second = (complex(point.real, level) * size.along for point in (start, end))
        if size.slider:
            end = _guide_ends(painter, size.slider, 1j * size.along)[int(level > end.imag)] / size.along
        elif size.end not in painter.mechanism.pivots.values():
            canvas.dot(end * size.along)
        canvas.extension(end * size.along, second)
        if not is_repeated:
            canvas.extension(start * size.along, first)
            canvas.span(first, second, size.symbol)
