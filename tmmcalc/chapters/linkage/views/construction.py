"""The construction behind a synthesis recipe, with every size and angle that its text names."""

import math
from itertools import pairwise

import numpy as np

from tmmcalc.common.vectors import Scalars, Vectors, angle_of, cross, direction, signed_angle
from tmmcalc.drawing import symbols
from tmmcalc.drawing.primitives import Arc, Box, Drawing, Line, Style
from tmmcalc.drawing.room import SurveyedCanvas
from tmmcalc.mechanics.recipes.base import Construction

_FARTHEST_CENTRE = 0.9  # sizes of the linkage; a centre farther off is brought nearer, along a broken radius
_SHORTEST_DIMENSION = 1.0  # mm; a shorter segment is named on a leader
_OVERRUN = 14.0  # mm by which an arc of the construction passes the point that it finds
_CLEAR = 5.0  # mm between a dimension line and its neighbours
_SHIFTS = np.outer(np.arange(9, 62, 4), (1, -1)).ravel()  # mm from a segment to its dimension line


def _own_points(figure: Construction) -> dict[str, complex]:
    chained = {name for chain in (*figure.links, *figure.other_links, *figure.steepest) for name in chain}
    return {name: complex(figure.points[name]) for name in chained}


def construction_extent(figure: Construction) -> Box:
    """With the circles about the pivots."""
    points = list(_own_points(figure).values())
    for centre, through in figure.circles:
        if centre in figure.pivots:
            radius = abs(figure.points[through] - figure.points[centre])
            points += [figure.points[centre] + radius * corner for corner in (1 + 1j, -1 - 1j)]
    return Box.around(points)


class _Draughtsman:
    def __init__(self, figure: Construction, factor: float, style: Style) -> None:
        self.figure, self.canvas = figure, SurveyedCanvas(style)
        self.at = {name: complex(point) / factor for name, point in figure.points.items()}
        self.hinges = _own_points(figure).keys()
        self.box = Box.around(self.at[name] for name in self.hinges)

    def circles(self) -> None:
        for centre, through in self.figure.circles:
            if centre in self.figure.pivots:
                self.canvas.add(Arc(self.at[centre], abs(self.at[through] - self.at[centre]), Line.AXIS))
            else:
                self._locus(centre, through)
        for centre, through in self.figure.arcs:
            spoke = self.at[through] - self.at[centre]
            half = min(math.degrees(1.5 * _OVERRUN / abs(spoke)), 40)
            self.canvas.add(Arc(self.at[centre], abs(spoke), Line.THIN, start=angle_of(spoke) - half, sweep=2 * half))

    def _locus(self, centre: str, through: str) -> None:
        """Of the crank's pivot: through both extremes and the pivot chosen, and a little past them."""
        middle, far, near, pivot = (self.at[n] for n in (centre, through, f"{through}′", self.figure.pivots[0]))
        radius, start = abs(far - middle), angle_of(far - middle)
        sweep = (angle_of(pivot - middle) - start) % 360 - 360 * (cross(near - far, pivot - far) < 0)
        overrun = math.copysign(min(math.degrees(_OVERRUN / radius), 25), sweep)
        self.canvas.add(Arc(middle, radius, Line.THIN, start=start - overrun, sweep=sweep + 2 * overrun))
        outward = direction(start - 0.75 * overrun)
        tip, size = middle + radius * outward, abs(complex(self.box.width, self.box.height))
        bend = middle
        if abs(middle - self.box.centre) > _FARTHEST_CENTRE * size:  # ГОСТ 2.307: two breaks at right angles
            length, jog = min(max(0.35 * size, 30), 0.8 * radius), math.copysign(3, sweep) * 1j * outward
            bend, self.at[centre] = tip - 0.65 * length * outward, tip - length * outward + jog
            self.canvas.line(self.at[centre], bend + jog, bend)
        self.canvas.arrow(bend, tip, Line.THIN)
        if name := self.figure.radii.get(centre):
            self.canvas.label_at([tip + (bend - tip) * share for share in (0.6, 0.5, 0.7, 0.4)], name, first=True)

    def links(self) -> None:
        figure = self.figure
        groups = (figure.lines, figure.steepest, figure.other_links, figure.links)
        for chains, line in zip(groups, (Line.THIN, Line.THIN, Line.PHANTOM, Line.THICK), strict=True):
            for first, second in (pair for chain in chains for pair in pairwise(chain)):
                self.canvas.line(self.at[first], self.at[second], line=line)
        bars = [(self.at[a], self.at[b]) for chains in groups for chain in chains for a, b in pairwise(chain)]
        for pivot in (self.at[name] for name in figure.pivots):
            ways = symbols.in_stands_reach(pivot, bars, self.canvas.style.symbol)
            symbols.support(self.canvas, pivot, symbols.clear_side(ways))

    def _crowding(self, lines: Vectors) -> Scalars:
        """For each row of points: how much of it lies near other lines, or near a joint and its letter."""
        joints = np.array([point for name, point in self.at.items() if not name.startswith("~")])
        to_joint = abs(lines[..., None] - joints).min(axis=(1, 2))
        near_lines = 1 - self.canvas.room(lines, _CLEAR) / _CLEAR
        return np.asarray(near_lines.mean(axis=1) + np.maximum(1 - to_joint / 8, 0))

    def angle(self, first: str, vertex: str, second: str, name: str) -> None:
        """On the clearest radius; its sides are continued if they are too short for it."""
        centre = self.at[vertex]
        sides = [self.at[end] - centre for end in (first, second)]
        start, shortest = angle_of(sides[0]), min(map(abs, sides))
        sweep = signed_angle(angle_of(sides[1]) - start)
        radii = np.linspace(9, max(0.85 * shortest, 22), 14)
        turns = np.exp(1j * np.radians(start + sweep * np.linspace(0, 1, 9)))
        cramped = np.maximum(1 - radii * math.radians(abs(sweep)) / 10, 0)
        radius = float(radii[(self._crowding(centre + radii[:, None] * turns) + 0.5 * cramped + radii / 170).argmin()])
        for side in sides:
            if radius > abs(side):
                self.canvas.extension(centre + side, centre + side / abs(side) * radius)
        self.canvas.label_at(self.canvas.angle(centre, radius, start, sweep), name, first=True)

    def dimension(self, first: str, second: str, name: str) -> None:
        """On the side and at the distance where it is clearest and adds least to the figure."""
        a, b = self.at[first], self.at[second]
        if abs(b - a) < _SHORTEST_DIMENSION:
            self.canvas.label_at([(a + b) / 2], name, leader=True, first=True)
            return
        along, box = (b - a) / abs(b - a), self.canvas.box
        overhang = 6 * along * (abs(b - a) < 9)  # of arrows that stand outside
        lines = 1j * along * _SHIFTS[:, None] + np.linspace(a - overhang, b + overhang, 17)
        off = lines - box.centre
        outside = np.maximum(np.maximum(abs(off.real) - box.width / 2, abs(off.imag) - box.height / 2), 0).max(axis=1)
        shift = 1j * along * float(_SHIFTS[(self._crowding(lines) + (abs(_SHIFTS) + outside) / 160).argmin()])
        self.canvas.extension(a, a + shift)
        self.canvas.extension(b, b + shift)
        self.canvas.span(a + shift, b + shift, name)

    def length(self, first: str, second: str, name: str) -> None:
        """Beside the link, where it is clearest; on a leader if another line is as near."""
        a, b = self.at[first], self.at[second]
        spots, across = a + (b - a) * np.array([0.5, 0.4, 0.6, 0.3, 0.7]), 1j * (b - a) / abs(b - a)
        room = self.canvas.room(spots[:, None] + 5 * np.array([across, -across]), 5)
        best = np.argsort(-room.sum(axis=1).round(), kind="stable")[:3]
        self.canvas.label_at(map(complex, spots[best]), name, leader=bool(room[best].min() < 3))

    def points(self) -> None:
        for name, point in self.at.items():
            if not name.startswith("~"):
                symbols.hinge(self.canvas, point) if name in self.hinges else self.canvas.dot(point)
                self.canvas.label(point, self.figure.symbol(name), 1.6)


def construction(figure: Construction, factor: float, style: Style) -> Drawing:
    draughtsman = _Draughtsman(figure, factor, style)
    draughtsman.circles()
    draughtsman.links()
    for angle in figure.angles:
        draughtsman.angle(*angle)
    for dimension in figure.dimensions:
        draughtsman.dimension(*dimension)
    for length in figure.lengths:
        draughtsman.length(*length)
    draughtsman.points()
    return draughtsman.canvas.finish()
