"""Finds each force on a body a place where its whole arrow is seen. Such arrows are not to scale."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tmmcalc.chapters.linkage.tracks import Segment
from tmmcalc.common.vectors import Scalars, Vectors

_LENGTH, _SLID_LENGTH = 18.0, 13.0  # mm
_PARALLEL = 0.3  # the sine of an angle between lines that run together
_SHAFT_ROOM, _HEAD_ROOM, _NAME_ROOM = 1.2, 1.9, 4.0  # mm
_HEAD = 2.8  # mm from a tip to the broad part of its head
_HIDDEN = 100.0
_SHARES = np.linspace(0.4, 1, 5)  # of an arrow from its point; nearer, it leaves the link that it acts on


def _places() -> Vectors:
    """Rows of the side (−1 pushes), the near and the far end's distances, the step aside, and the cost."""
    rows = [(0.0, _LENGTH, 0.0, 0.0), (0.0, 24.0, 0.0, 5.0)]
    rows += [(start, start + 0.8 * _LENGTH, 0.0, 2 + start / 2) for start in (2.5, 4.0, 5.5)]
    rows += [(start, start + _SLID_LENGTH, 0.0, 6 + start / 3) for start in np.arange(10.0, 56, 3)]
    rows += [(0.0, _SLID_LENGTH + 2, side * step, 14 + step) for step in (3.5, 5.0, 7.0, 10.0) for side in (1, -1)]
    return np.array([(side, *row[:3], row[3] + 3 * (side < 0)) for side in (1, -1) for row in rows]).T


_SIDE, _NEAR, _FAR, _ASIDE, _COST = _places().real


@dataclass(frozen=True)
class Place:
    near: complex  # the end at the force's point, or tied to it
    far: complex
    pushes: bool

    @property
    def arrow(self) -> Segment:
        """Its tail and tip."""
        return (self.far, self.near) if self.pushes else (self.near, self.far)


def room(points: Vectors, lines: Vectors) -> Scalars:
    """From each point to the nearest of `lines`, which are rows of two ends."""
    offsets, ways = points[..., None] - lines[:, 0], lines[:, 1] - lines[:, 0]
    return np.asarray(abs(offsets - (offsets / ways).real.clip(0, 1) * ways).min(axis=-1, initial=np.inf))


def along(way: complex, lines: Vectors) -> Vectors:
    """Those of `lines` that are nearly parallel to `way`."""
    ways = (lines[:, 1] - lines[:, 0]) / way
    return np.asarray(lines[abs(ways.imag) < _PARALLEL * abs(ways)])


class _Choice:
    """The places of one force, with what each costs."""

    def __init__(self, at: complex, way: complex, gap: float, body: Vectors) -> None:
        self._way = way
        self._near = at + way * (_SIDE * (_NEAR + gap * (_ASIDE == 0)) + 1j * _ASIDE)
        self._far = at + way * (_SIDE * (_FAR + gap * (_NEAR > 0)) + 1j * _ASIDE)
        self._heads = np.where(_SIDE > 0, self._far, self._near) - _HEAD * way
        self._shafts = self._near[:, None] + (self._far - self._near)[:, None] * _SHARES
        beside = along(way, body)
        # Slid along a link, it would seem to act on the link's other end.
        self._ties = at + np.outer(self._near - at, (0.3, 0.6))
        strays = (_NEAR > 6) & (room(self._ties, beside).min(axis=1) < _SHAFT_ROOM)
        cramped = np.maximum(_NAME_ROOM - room(self._far, beside), 0)
        self._cost = _COST + self._hiding(self._shafts, body) + 40 * strays + 4 * cramped

    def _hiding(self, shafts: Vectors, lines: Vectors) -> Scalars:
        hidden = (room(shafts, along(self._way, lines)) < _SHAFT_ROOM).sum(axis=1)
        lacking = np.maximum(_HEAD_ROOM - room(self._heads, lines), 0)
        return np.asarray(_HIDDEN * (hidden + lacking) + 20 * (lacking > 0))

    @property
    def pushes(self) -> bool:
        return bool(_SIDE[self._cost.argmin()] < 0)

    def best(self, taken: Sequence[Segment]) -> Place:
        cost = self._cost
        if taken:
            lines = np.array(taken)
            # Arrows from one point may part there; those on one line must not touch.
            starts = np.where((_NEAR > 0) | (_ASIDE != 0), self._near, self._near + 0.3 * (self._far - self._near))
            cost = cost + self._hiding(np.column_stack([starts, self._shafts]), lines)
            ways, heads = self._far - self._near, lines[:, 1] - _HEAD * np.exp(1j * np.angle(lines[:, 1] - lines[:, 0]))
            seen = heads[:, None] - self._near
            cost += _HIDDEN * (abs(seen - (seen / ways).real.clip(0, 1) * ways) < _HEAD_ROOM).sum(axis=0)
            opposed = lines[((lines[:, 1] - lines[:, 0]) / self._way).real < 0]
            # Two opposite arrows in a row would read as a dimension.
            cost += 20 * ((_NEAR > 6) & (room(self._ties, along(self._way, opposed)).min(axis=1) < _SHAFT_ROOM))
        best = cost.argmin()
        return Place(complex(self._near[best]), complex(self._far[best]), bool(_SIDE[best] < 0))


def place_forces(
    forces: Sequence[Segment], gap: float, body: Sequence[Segment], taken: Sequence[Segment] = ()
) -> list[Place]:
    """Each force is a point and a vector; `taken` are the arrows already drawn, and `gap` is left at the point.

    An arrow starts at its point. One that would be hidden there ends at the point, or slides along its line of
    action, or as a last resort stands beside that line.
    """
    lines, arrows = np.array(body, complex).reshape(-1, 2), list(taken)
    choices = [_Choice(at, vector / abs(vector), gap, lines) for at, vector in forces]
    places = {}
    for number in sorted(range(len(choices)), key=lambda n: not choices[n].pushes):  # a push has to touch the body
        places[number] = choices[number].best(arrows)
        arrows.append(places[number].arrow)
    return [places[number] for number in range(len(choices))]
