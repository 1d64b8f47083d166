"""The construction behind a synthesis recipe."""

from itertools import pairwise

from tmmcalc.drawing import symbols
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import Arc, Box, Drawing, Line, Style
from tmmcalc.linkage.vectors import angle_of, cross, dot, signed_angle
from tmmcalc.recipes.base import Construction

_FARTHEST_CENTRE = 1.5  # sizes of the linkage; a circle centred farther off is drawn only where it is needed
_SHORTEST_DIMENSION = 12  # mm; a shorter segment is named on a leader


def _own_points(figure: Construction) -> dict[str, complex]:
    chained = {name for chain in (*figure.links, *figure.other_links) for name in chain}
    return {name: complex(figure.points[name]) for name in chained}


def construction_extent(figure: Construction) -> Box:
    return Box.around(_own_points(figure).values())


def construction(figure: Construction, factor: float, style: Style) -> Drawing:
    canvas, box = Canvas(style), construction_extent(figure)
    reach = _FARTHEST_CENTRE * abs(complex(box.width, box.height))
    everything = {name: complex(point) / factor for name, point in figure.points.items()}
    at = {name: point for name, point in everything.items() if abs(point * factor - box.centre) <= reach}
    for centre, through in figure.circles:
        middle, radius = everything[centre], abs(everything[through] - everything[centre])
        if centre in figure.pivots:
            canvas.add(Arc(middle, radius, Line.AXIS))
        else:  # the locus of the crank's pivot: through both extremes, to a little past the pivot chosen
            far, near, pivot = at[through], at[f"{through}′"], at[figure.pivots[0]]
            ends = [angle_of(point - middle) for point in (far, pivot)]
            sweep = (ends[1] - ends[0]) % 360 - 360 * (cross(near - far, pivot - far) < 0)
            canvas.add(Arc(middle, radius, Line.THIN, start=ends[0], sweep=sweep * (1 + min(0.15, 12 / radius))))
    for chains, line in ((figure.lines, Line.THIN), (figure.other_links, Line.PHANTOM), (figure.links, Line.THICK)):
        for first, second in (pair for chain in chains for pair in pairwise(chain)):
            if first in at and second in at:
                canvas.line(at[first], at[second], line=line)
    vertices = [vertex for _, vertex, _, _ in figure.angles]
    for number, (first, vertex, second, name) in enumerate(figure.angles):
        start, nearest = angle_of(at[first] - at[vertex]), min(abs(at[end] - at[vertex]) for end in (first, second))
        sweep = signed_angle(angle_of(at[second] - at[vertex]) - start)
        radius = min(0.6 * nearest, 32) * (1 - 0.35 * vertices[:number].count(vertex))
        canvas.label_at(canvas.angle(at[vertex], radius, start, sweep), name, first=True)
    for first, second, name in figure.dimensions:
        a, b = at[first], at[second]
        if abs(b - a) < _SHORTEST_DIMENSION:
            canvas.label_at([(a + b) / 2], name, leader=True, first=True)
            continue
        side = 1j * (b - a) / abs(b - a) * (1 if cross(b - a, a - box.centre / factor) >= 0 else -1)
        # It stands clear of the joints that lie along it.
        joints = (at[name] - a for name in _own_points(figure))
        shift = side * max([12, *(dot(joint, side) + 9 for joint in joints if -0.1 < (joint / (b - a)).real < 1.1)])
        canvas.extension(a, a + shift)
        canvas.extension(b, b + shift)
        canvas.span(a + shift, b + shift, name)
    for name in figure.pivots:
        chains = (*figure.links, *figure.other_links, *figure.lines)
        bars = (pair for chain in chains for pair in pairwise(chain) if name in pair)
        ways = [at[first] + at[second] - 2 * at[name] for first, second in bars]
        symbols.support(canvas, at[name], symbols.clear_side([way / abs(way) for way in ways]))
    for name, point in at.items():
        if not name.startswith("~"):
            symbols.hinge(canvas, point) if name in _own_points(figure) else canvas.dot(point)
            canvas.label(point, figure.symbol(name), 1.6)
    return canvas.finish()
