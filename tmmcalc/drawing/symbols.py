"""Kinematic symbols after ГОСТ 2.770. Sizes are those of a sheet, and shrink with the style."""

from collections.abc import Iterable, Sequence

import numpy as np

from tmmcalc.common.vectors import angle_of, cross, dot
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.labels import sample
from tmmcalc.drawing.primitives import Arc, Fill, Line

HINGE_RADIUS = 1.5
SLIDER = 12 + 7j  # length and height
BLOCK = 10 + 6j
STAND_REACH = 11.4  # from the pivot to the end of the farthest hatch line


def hinge(canvas: Canvas, at: complex, line: Line = Line.MEDIUM) -> None:
    canvas.add(Arc(at, HINGE_RADIUS * canvas.style.symbol, line, Fill.PAPER))


def side_hinge(canvas: Canvas, at: complex, axis: complex, side: complex) -> None:
    """A hinge in the middle of a straight link: half a circle, so that the link stays one line."""
    axis = axis if cross(axis, side) >= 0 else -axis
    radius = 1.35 * HINGE_RADIUS * canvas.style.symbol
    canvas.add(Arc(at, radius, Line.MEDIUM, Fill.PAPER, angle_of(axis), 180))
    canvas.line(at - radius * axis, at + radius * axis, line=Line.THICK)


def ground(canvas: Canvas, start: complex, end: complex, side: complex) -> None:
    """A frame line, hatched on the side of the unit vector `side`."""
    size = canvas.style.symbol
    canvas.line(start, end, line=Line.MEDIUM)
    count = max(2, round(abs(end - start) / (1.9 * size)))
    stroke = 2.5 * size * side * (1 - 1j) / 2**0.5
    for step in range(count + 1):
        foot = start + (end - start) * step / count
        canvas.line(foot, foot + stroke)


def cylinder(canvas: Canvas, start: complex, end: complex, *, closed: bool) -> None:
    """The walls about a piston's axis, with a head at the `end` if it is `closed`."""
    along = (end - start) / abs(end - start)
    half = 1j * along * SLIDER.imag / 2 * canvas.style.symbol
    for side in (-1, 1):
        ground(canvas, start + side * half, end + side * half, side * 1j * along)
    if closed:
        ground(canvas, end - half, end + half, along)


def support(canvas: Canvas, at: complex, down: complex) -> complex:
    """The stand of a fixed pivot, extending along `down`, whose length scales it. Returns the middle of its base."""
    size = canvas.style.symbol
    base, across = at + 7 * size * down, 1j * size * down
    canvas.polygon((at, base - 3.5 * across, base + 3.5 * across), Line.MEDIUM)
    ground(canvas, base - 5.5 * across, base + 5.5 * across, down)
    return base


def in_stands_reach(pivot: complex, lines: Iterable[tuple[complex, complex]], size: float) -> list[complex]:
    """Unit vectors toward the parts of `lines` that a stand could touch; `size` is that of the symbols."""
    ways = (complex(point) - pivot for line in lines for point in sample(line, size))
    return [way / abs(way) for way in ways if 4 < abs(way) / size < 9]


def clear_side(links: Sequence[complex]) -> complex:
    """Where a pivot's stand goes: down, unless the links, given as unit vectors, are in the way."""
    sides = [-1j, 1j, -1 + 0j, 1 + 0j]

    def crowding_of(side: complex) -> float:
        return max((float(dot(side, link)) for link in links), default=-1)

    if min(map(crowding_of, sides)) > 0.9:  # a link would run through any upright stand
        sides += [side * (1 - 1j) / 2**0.5 for side in sides]
    crowding = [crowding_of(side) for side in sides]
    return next((side for side, crowd in zip(sides, crowding, strict=True) if crowd < 0.7), sides[np.argmin(crowding)])


def block(canvas: Canvas, at: complex, axis: complex, size: complex, line: Line = Line.THICK) -> None:
    half = size / 2 * canvas.style.symbol
    corners = (half, -half.conjugate(), -half, half.conjugate())
    fill = Fill.PAPER if line == Line.THICK else Fill.NONE
    canvas.polygon((at + corner * axis for corner in corners), line, fill)


def weld(canvas: Canvas, at: complex, first: complex, second: complex) -> None:
    """The filled corner of a rigid joint between lines toward `first` and `second`."""
    if at in (first, second):  # the link is too small on paper to have a corner
        return
    legs = [leg / abs(leg) * min(3.6 * canvas.style.symbol, 0.4 * abs(leg)) for leg in (first - at, second - at)]
    canvas.polygon((at, at + legs[0], at + legs[1]), Line.THIN, Fill.INK)


def hatch(canvas: Canvas, outline: Sequence[complex], pitch: float = 2.0) -> None:
    """Section lines at 45° inside a polygon."""
    along = (1 + 1j) / 2**0.5
    corners = [point / along for point in outline]
    edges = list(zip(corners, [*corners[1:], corners[0]], strict=True))
    levels = [corner.imag / pitch for corner in corners]
    for level in np.arange(np.ceil(min(levels)), max(levels)) * pitch:
        cuts = sorted(
            a.real + (b - a).real * (level - a.imag) / (b - a).imag
            for a, b in edges
            if (a.imag > level) != (b.imag > level)
        )
        for start, end in zip(cuts[::2], cuts[1::2], strict=True):
            canvas.line(complex(start, level) * along, complex(end, level) * along)
