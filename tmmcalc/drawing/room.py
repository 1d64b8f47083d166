"""A canvas that can tell where there is room for a dimension line or an arrow."""

from itertools import chain

import numpy as np

from tmmcalc.common.vectors import Scalars, Vectors
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import Box, Style


class SurveyedCanvas(Canvas):
    def __init__(self, style: Style) -> None:
        super().__init__(style)
        self._surveyed = 0  # items
        self._segments = np.zeros((2, 0), complex)

    def _survey(self) -> Vectors:
        """The starts and the ends of all segments drawn so far; of a text, those of its box."""
        if outlines := [item.outline() for item in self._items[self._surveyed :]]:
            starts = list(chain.from_iterable(outline[:-1] for outline in outlines))
            added = np.array([starts, list(chain.from_iterable(outline[1:] for outline in outlines))], complex)
            self._segments = np.hstack([self._segments, added[:, added[0] != added[1]]])
            self._surveyed = len(self._items)
        return self._segments

    @property
    def box(self) -> Box:
        """Of what is drawn so far."""
        x, y = self._survey().real, self._survey().imag
        return Box(x.min(), y.min(), x.max(), y.max())

    @property
    def reach(self) -> float:
        """How far from the origin the lines go."""
        return float(abs(self._survey()).max())

    def room(self, points: Vectors, enough: float) -> Scalars:
        """From each point, in an array of any shape, to the nearest line drawn so far; at most `enough`."""
        flat, segments = points.ravel(), self._survey()
        starts, ends = segments[
            :, abs(segments).min(axis=0) - abs(segments[1] - segments[0]) < abs(flat).max() + enough
        ]
        ways = ends - starts
        # Only the pairs of a point and a segment that may be near each other are measured.
        near = np.ones((len(flat), len(ways)), bool)
        for part in (np.real, np.imag):
            at = np.array(part(flat))[:, None]
            near &= at > np.minimum(part(starts), part(ends)) - enough
            near &= at < np.maximum(part(starts), part(ends)) + enough
        point, segment = np.divmod(np.flatnonzero(near), len(ways))
        offsets, ways = flat[point] - starts[segment], ways[segment]
        found = np.full(len(flat), float(enough))
        np.minimum.at(found, point, abs(offsets - np.clip((offsets / ways).real, 0, 1) * ways))
        return found.reshape(points.shape)
