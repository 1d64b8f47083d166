"""Puts forces, couples and arms on a body so that they keep out of each other's way."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from tmmcalc.chapters.forces.views.force_arrows import along, place_forces, room
from tmmcalc.chapters.linkage.painter import distances
from tmmcalc.chapters.linkage.tracks import Segment
from tmmcalc.common.vectors import cross, dot
from tmmcalc.drawing.canvas import SHORTEST_VECTOR, Canvas
from tmmcalc.drawing.primitives import Arrow, Line

_HEAD = 1.35  # times that of a dimension, from which a force must be told at a glance
_COUPLE_SWEEP = 100.0
_ARM_SHIFTS = np.array([step * side for step in range(0, 41, 4) for side in (1, -1)][1:])  # mm along the force


class LoadAnnotator:
    def __init__(self, canvas: Canvas, body: Iterable[Segment]) -> None:
        self._canvas = canvas
        self._body = [(a, b) for a, b in body if abs(b - a) > 1e-6]
        self._forces: list[Segment] = []
        self._marks: list[Segment] = []
        self._extensions: list[Segment] = []

    def forces(self, forces: Sequence[tuple[complex, complex, str]], gap: float = 0.0) -> None:
        """Each is a point, a vector and a name. An arrow that stands away from its point is tied to it."""
        places = place_forces([(at, vector) for at, vector, _ in forces], gap, self._body, self._forces)
        self._forces += [place.arrow for place in places]
        for place, (at, _, text) in zip(places, forces, strict=True):
            out = (place.far - place.near) / abs(place.far - place.near)
            others = [end for other in places if other is not place for end in other.arrow]
            self._canvas.add(Arrow(*place.arrow, Line.MEDIUM, _HEAD * self._canvas.style.head, text))
            if abs(tie := place.near - at) > gap + 0.1:
                self._canvas.line(at + gap * tie / abs(tie), place.near)
            # Where the next arrow begins, a name could be that of either.
            backs = (5, 7, 9) if any(abs(end - place.far) < 5 for end in others) else (1, 3, 5)
            self._canvas.label_at([place.far - out * back for back in backs], text, first=True)

    def couple(self, at: complex, value: float, text: str) -> None:
        """An arc about the point, on its clearest side."""
        sweep = _COUPLE_SWEEP * np.sign(value)
        radii, starts = (grid.ravel() for grid in np.meshgrid((8.0, 11.5), np.arange(0.0, 360, 15), indexing="ij"))
        arcs = at + radii[:, None] * np.exp(1j * np.radians(starts[:, None] + sweep * np.linspace(0, 1, 9)))
        cost = 0.5 * radii
        for lines, weight in (([*self._body, *self._forces, *self._marks], 1), (self._extensions, 0.35)):
            cost += weight * np.maximum(4 - distances(arcs.ravel(), lines), 0).reshape(arcs.shape).sum(axis=1)
        best = cost.argmin()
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
        lines = np.array([*self._body, *self._forces, *self._marks], complex).reshape(-1, 2)
        arrows, length = np.array(self._forces, complex).reshape(-1, 2), abs(foot - centre)
        shifts = way * _ARM_SHIFTS
        spots = centre + shifts[:, None] + (foot - centre) * np.linspace(0, 1, 9)
        cost = 0.5 * abs(shifts) + 5 * np.maximum(6 - room(spots[:, 4], lines), 0)
        cost += 60 * (room(spots, along(foot - centre, lines)) < 6).mean(axis=1) * (length + 1) / (length + 2)
        # Neither the dimension's arrows nor its extension from the centre should fall on a force.
        cost += 12 * (room(spots, arrows).min(axis=1) < 2) + 12 * (room(spots[:, -1], lines) < 1)
        askew = arrows[abs(cross(way, arrows - centre)).max(axis=1, initial=0) > 0.2]
        cost += 15 * (room(centre + shifts[:, None] * np.linspace(0.3, 1, 4), along(way, askew)) < 2).mean(axis=1)
        shift = complex(shifts[cost.argmin()])
        for start, end in ((at, foot + shift), (centre, centre + shift)):
            self._canvas.extension(start, end)
            self._extensions += [(start, end)] * (abs(end - start) > 0.1)
        self._canvas.span(centre + shift, foot + shift, text)
        self._marks.append((centre + shift, foot + shift))
