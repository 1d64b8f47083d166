"""Finds places for shapes in a field, and spreads them evenly. A shape is one or more boxes that move together."""

from collections.abc import Sequence

import numpy as np

from tmmcalc.common.vectors import Scalars
from tmmcalc.drawing.primitives import Box

GAP = 8.0  # mm between shapes
_EDGE = 1e-6
_SPREADING_ROUNDS = 12
Shape = Sequence[Box]


def _edges(boxes: Shape, shift: complex = 0j) -> Scalars:
    rows = np.array([(box.left, box.bottom, box.right, box.top) for box in boxes], float).reshape(-1, 4)
    return np.asarray(rows + [shift.real, shift.imag] * 2)


def _shifts(shape: Shape, taken: Scalars, field: Box) -> tuple[Scalars, Scalars]:
    """As rectangles of shifts: those that keep the shape in the field, and those that bring it near what is taken."""
    own = _edges(shape)
    inside = _edges([field])[0] - [*own[:, :2].min(axis=0), *own[:, 2:].max(axis=0)]
    return inside, (taken[:, None] - own[:, [2, 3, 0, 1]] + [-GAP, -GAP, GAP, GAP]).reshape(-1, 4)


def _first_place(shape: Shape, taken: Scalars, field: Box, *, by_rows: bool) -> complex | None:
    """The highest place, then the leftmost; or the other way round."""
    inside, barred = _shifts(shape, taken, field)
    x, y = (grid.ravel() for grid in np.meshgrid([inside[0], *barred[:, 2]], [inside[3], *barred[:, 1]]))
    points = np.column_stack([x, y])[:, None]
    hits = np.asarray(((barred[:, :2] + _EDGE < points) & (points < barred[:, 2:] - _EDGE)).all(axis=2))
    free = np.asarray(((inside[:2] <= points) & (points <= inside[2:])).all(axis=(1, 2)) & ~hits.any(axis=1))
    order = np.lexsort((x, -y) if by_rows else (-y, x))
    return next((complex(x[index], y[index]) for index in order[free[order]]), None)


def _in_order(
    shapes: Sequence[Shape], order: Sequence[int], field: Box, fixed: Shape, by_rows: bool
) -> dict[int, complex]:
    placed, taken = {}, _edges(fixed)
    for index in order:
        if (shift := _first_place(shapes[index], taken, field, by_rows=by_rows)) is not None:
            placed[index], taken = shift, np.vstack([taken, _edges(shapes[index], shift)])
    return placed


def pack(shapes: Sequence[Shape], field: Box, fixed: Shape) -> dict[int, complex]:
    """Shifts for as many shapes as go in: in reading order if they all do, else with the large ones first."""
    boxes = [Box.around(corner for box in shape for corner in box.corners) for shape in shapes]
    in_reading_order = list(range(len(boxes)))
    highest_first = [-box.height for box in boxes]
    widest_first = [-box.width for box in boxes]
    largest_first = [-box.width * box.height for box in boxes]
    best: dict[int, complex] = {}
    for keys in (in_reading_order, highest_first, widest_first, largest_first):
        for by_rows in (True, False):
            placed = _in_order(shapes, np.argsort(np.array(keys), kind="stable").tolist(), field, fixed, by_rows)
            if len(placed) == len(shapes):
                return placed
            best = max(best, placed, key=len)
    return best


def spread(shapes: Sequence[Shape], shifts: Sequence[complex], field: Box, fixed: Shape) -> list[complex]:
    """Moves each shape, again and again, to the middle of the room that its neighbours leave it."""
    places = np.array([(shift.real, shift.imag) for shift in shifts])
    for _ in range(_SPREADING_ROUNDS):
        for index in reversed(range(len(shapes))):
            others = (_edges(shape, complex(*places[n])) for n, shape in enumerate(shapes) if n != index)
            inside, barred = _shifts(shapes[index], np.vstack([_edges(fixed), *others]), field)
            for along, across in ((0, 1), (1, 0)):
                at, level = places[index, along], places[index, across]
                in_line = barred[(barred[:, across] + _EDGE < level) & (level < barred[:, across + 2] - _EDGE)]
                low = max([inside[along], *(end for end in in_line[:, along + 2] if end <= at + _EDGE)])
                high = min([inside[along + 2], *(end for end in in_line[:, along] if end >= at - _EDGE)])
                places[index, along] = (low + high) / 2
    return [complex(*place) for place in places]
