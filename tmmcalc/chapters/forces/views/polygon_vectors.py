"""Draws and names a polygon's vectors so that those that run together can be told apart."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tmmcalc.chapters.linkage.painter import distances
from tmmcalc.chapters.linkage.tracks import Segment
from tmmcalc.common.vectors import Scalars, Vectors
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import Line, Text

NOTHING = 1e-6  # mm
_EQUAL = 0.05  # mm
_SHARES = np.linspace(0.1, 0.9, 9)
_PARALLEL = 0.35  # the sine of an angle between vectors that run together
_DISTINCT = 2.5  # mm from its neighbours, which a vector needs along all of its length
_FAN = 0.022  # or, along half of it, that much and this share of its length: a fan of 2.5°
_STEPS = np.array([side * step for step in np.arange(3, 25, 1.5) for side in (1, -1)])  # mm aside


@dataclass(frozen=True)
class Vector:
    name: str  # empty if a detail names it
    tail: complex
    tip: complex
    line: Line

    @property
    def length(self) -> float:
        return abs(self.tip - self.tail)

    @property
    def spots(self) -> Vectors:
        return self.tail + (self.tip - self.tail) * _SHARES

    @property
    def need(self) -> float:
        """The room that it needs beside it."""
        return min(_DISTINCT, 0.12 * self.length)

    def moved(self, shift: complex) -> "Vector":
        return replace(self, tail=self.tail + shift, tip=self.tip + shift)

    def runs_with(self, other: "Vector") -> bool:
        turn = (other.tip - other.tail) / (self.tip - self.tail)
        return abs(turn.imag) < _PARALLEL * abs(turn)


def _beside(points: Vectors, others: Sequence[Vector]) -> Scalars:
    """From each point across to the nearest of the vectors that pass it."""
    tails, ways = np.array([(other.tail, other.tip - other.tail) for other in others], complex).reshape(-1, 2).T
    seen = (points[..., None] - tails) / ways
    gaps = np.where(abs(seen.real - 0.5) <= 0.5, abs(seen.imag * ways), np.inf)
    return np.asarray(gaps.min(axis=-1, initial=np.inf))


def _is_distinct(vector: Vector, others: Sequence[Vector]) -> bool:
    if not (near := [other for other in others if other is not vector and other.runs_with(vector)]):
        return True
    room = np.sort(_beside(vector.spots, near))
    return bool(room[0] >= vector.need or room[len(room) // 2] >= max(vector.need, _FAN * vector.length))


def _step_aside(vector: Vector, placed: Sequence[Vector], middle: complex) -> complex:
    """The least shift that clears all of the vector; away from the polygon's `middle` rather than into it."""
    across = 1j * (vector.tip - vector.tail) / vector.length
    room = _beside(vector.spots + across * _STEPS[:, None], [other for other in placed if other.runs_with(vector)])
    wanted = 3 if vector.line == Line.MEDIUM else 4.5
    inward = _STEPS * ((middle - (vector.tail + vector.tip) / 2) / across).real > 0
    cost = abs(_STEPS) + 2 * inward + 50 * np.maximum(wanted - 0.01 - room.min(axis=1), 0)
    return complex(across * _STEPS[cost.argmin()])


def _merged(vectors: Sequence[Vector]) -> list[Vector]:
    """Equal vectors become one, with all their names."""
    kept: list[Vector] = []
    for vector in (vector for vector in vectors if vector.length > NOTHING):
        for number, twin in enumerate(kept):
            if abs(twin.tail - vector.tail) + abs(twin.tip - vector.tip) < _EQUAL:
                kept[number] = replace(twin, name=", ".join(filter(None, (twin.name, vector.name))))
                break
        else:
            kept.append(vector)
    return kept


def _set_apart(canvas: Canvas, vectors: Sequence[Vector]) -> list[Vector]:
    """One that would hide, or be hidden, is drawn beside its place and tied to it. Long sides are the last to move."""
    placed: list[Vector] = []
    middle = sum(vector.tail + vector.tip for vector in vectors) / (2 * len(vectors) or 1)
    for vector in sorted(vectors, key=lambda vector: (vector.line != Line.MEDIUM, -round(vector.length, 6))):
        shift, near = 0j, [other for other in placed if other.runs_with(vector)]
        if near and vector.name and vector.length > 3:
            hidden = (other for other in near if other.name and not _is_distinct(other, [*placed, vector]))
            if not _is_distinct(vector, near) or any(_is_distinct(other, placed) for other in hidden):
                shift = _step_aside(vector, near, middle)
                canvas.line(vector.tail, vector.tail + shift)
                canvas.line(vector.tip, vector.tip + shift)
        placed.append(vector.moved(shift))
    return placed


def _name(canvas: Canvas, vector: Vector, others: Sequence[Segment], taken: list[complex]) -> None:
    """On an open side, where the name is far nearer to its own vector than to another; failing that, by a leader."""
    spots, size = vector.spots[1:-1], canvas.style.text
    off_middle, across = abs(_SHARES[1:-1] - 0.5), 1j * (vector.tip - vector.tail) / vector.length
    room = np.minimum(distances(spots, others), 4)
    apart = abs(spots[:, None] - np.array(taken)).min(axis=1, initial=4 * size)
    merit = 3 * room + 0.4 * apart - 4 * off_middle
    depth = abs(across.real) * Text(0j, vector.name, size).width + abs(across.imag) * 1.6 * size + 2 * size
    probes = spots[:, None] + np.array([across, -across])[:, None, None] * np.linspace(2, depth, 8)
    is_open = (distances(probes.ravel(), others).reshape(probes.shape) > 0.07 * depth + 0.3).all(axis=2)
    is_open &= (room >= vector.need) & (vector.length > 5)
    if is_open.any():
        side, best = np.unravel_index(np.where(is_open, merit + is_open.sum(axis=0), -np.inf).argmax(), is_open.shape)
        toward = 0j if is_open[:, best].all() else 30 * across * (1 - 2 * int(side))
        canvas.label_at([complex(spots[best])], vector.name, toward=toward)
    else:
        best = merit.argmax()
        canvas.label_at([complex(spots[best])], vector.name, leader=True)
    taken.append(complex(spots[best]))


def draw_vectors(canvas: Canvas, vectors: Sequence[Vector]) -> list[Segment]:
    """Each keeps its length and direction. Returns their lines as drawn."""
    placed = _set_apart(canvas, _merged(vectors))
    lines = [(vector.tail, vector.tip) for vector in placed]
    for vector in placed:
        canvas.arrow(vector.tail, vector.tip, vector.line, vector.name)
        canvas.dot(vector.tail, 0.5)
    taken: list[complex] = []
    for number, vector in sorted(enumerate(placed), key=lambda entry: entry[1].length):
        if vector.name:
            _name(canvas, vector, lines[:number] + lines[number + 1 :], taken)
    return lines
