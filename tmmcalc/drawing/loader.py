"""Puts forces, couples and arms on a body so that they keep out of each other's way."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from tmmcalc.drawing.canvas import SHORTEST_VECTOR, Canvas
from tmmcalc.drawing.labels import sample
from tmmcalc.drawing.painter import Segment, distances
from tmmcalc.linkage.vectors import cross, dot

_ARROW = 18.0  # mm; forces on a free body are not to scale
_STAGGER = 9.0  # how much longer each further force along the same line is drawn
_COUPLE_SWEEP = 100.0


def _overlap(start: complex, end: complex, lines: Sequence[Segment], within: float) -> float:
    """The length over which a new line would run beside any of `lines`."""
    way = (end - start) / abs(end - start)
    parallel = [(a, b) for a, b in lines if abs(cross(way, (b - a) / abs(b - a))) < 0.3]
    return float((distances(sample((start, end), 1.0), parallel) < within).sum())


class Loader:
    def __init__(self, canvas: Canvas, body: Iterable[Segment]) -> None:
        self._canvas = canvas
        self._body = [(a, b) for a, b in body if abs(b - a) > 1e-6]
        self._forces: list[Segment] = []
        self._marks: list[Segment] = []

    def forces(self, forces: Sequence[tuple[complex, complex, str]], gap: float = 0.0) -> None:
        """Each is a point, a vector and a name. Forces along one line get arrows of different lengths."""
        ways = [(at, vector / abs(vector)) for at, vector, _ in forces]
        for (at, way), (_, _, text) in zip(ways, forces, strict=True):
            alone = sum(abs(at - point) < 2 and abs(cross(way, other)) < 0.1 for point, other in ways) == 1
            ahead, behind = (_overlap(at + 4 * side, at + _ARROW * side, self._body, 1.5) for side in (way, -way))
            # An arrow starts at its point; one that would lie along the body ends there instead.
            side = -way if alone and ahead > behind + 6 else way
            tips = [at + side * (_ARROW + _STAGGER * step) for step in range(6)]
            far = tips[np.argmin([_overlap(tip - 5 * side, tip, self._forces, 2) for tip in tips])]
            near = at + gap * side
            self._canvas.arrow(*((near, far) if side == way else (far, near)))
            self._forces.append((near, far))
            self._canvas.label_at([far - side * back for back in (1, 3, 5)], text, first=True)

    def couple(self, at: complex, value: float, text: str) -> None:
        """An arc about the point, on its clearest side."""
        sweep = _COUPLE_SWEEP * np.sign(value)
        radii, starts = (grid.ravel() for grid in np.meshgrid((8.0, 11.5), np.arange(0.0, 360, 15), indexing="ij"))
        arcs = at + radii[:, None] * np.exp(1j * np.radians(starts[:, None] + sweep * np.linspace(0, 1, 9)))
        room = distances(arcs.ravel(), [*self._body, *self._forces, *self._marks]).reshape(arcs.shape)
        best = (np.maximum(4 - room, 0).sum(axis=1) + 0.5 * radii).argmin()
        self._canvas.arc_arrow(at, float(radii[best]), float(starts[best]), sweep)
        points = [complex(point) for point in arcs[best]]
        self._marks += pairwise(points)
        self._canvas.label_at((points[index] for index in (4, 6, 2, 8)), text, first=True)

    def arm(self, centre: complex, at: complex, vector: complex, text: str) -> None:
        """The distance from `centre` to the force's line, as a dimension."""
        way = vector / abs(vector)
        foot = at + dot(centre - at, way) * way
        if abs(foot - centre) < SHORTEST_VECTOR:  # too short for a dimension
            self._canvas.label_at([centre], text, leader=True)
            return
        lines = [*self._body, *self._forces, *self._marks]

        def crowding(shift: complex) -> float:
            middle = np.array([(centre + foot) / 2 + shift])
            beside = _overlap(centre + shift, foot + shift, lines, 6) / (abs(foot - centre) + 2)
            return float(60 * beside + 5 * max(6 - distances(middle, lines)[0], 0) + 0.5 * abs(shift))

        shift, least = 0j, np.inf
        for tried in (way * step * side for step in range(0, 41, 4) for side in (1, -1)):
            if 0.5 * abs(tried) < least and (cost := crowding(tried)) < least:  # distance alone rules most out
                shift, least = tried, cost
        self._canvas.extension(at, foot + shift)
        self._canvas.extension(centre, centre + shift)
        self._canvas.span(centre + shift, foot + shift, text)
        self._marks.append((centre + shift, foot + shift))
