"""Finds each label a place clear of lines and of other labels, with a leader if it must stand away."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain, pairwise
from typing import Any

import numpy as np

from tmmcalc.common.vectors import Scalars, Vectors, cross, dot
from tmmcalc.drawing.primitives import Arc, Arrow, Box, Fill, Item, Line, Polyline, Text

_CELL = 0.4  # mm
_MOST_CELLS = 2000
_DIRECTIONS = np.exp(2j * np.pi * (np.arange(24) + 3) / 24)
_GAPS = np.array([0.0, 0.7, 1.5, 4.0, 6.5, 9.5, 13.0, 18.0, 24.0, 32.0])
_LEADER_GAP = 3.0
_ALONG_LEADER = np.linspace(0.1, 1, 10)
_PAD = 0.45
_UPRIGHT = np.exp(-1j * np.radians(15))  # text on a line within 15° of the vertical reads upward
_SHELF_PAD = 0.8 + 0.5j  # a shelf is wider than its number, lies under it, and must touch no line
_ONE_POINT = 0.3  # mm
_LARGEST_JOINT = 2.1  # mm in radius
_WORD_GAP = 0.9  # heights of the lettering; labels in one line that are closer read as one
_GRID = 1.5  # mm between the places that are tried all over a crowded view
_FIRST_BATCH, _BATCH = 24, 96  # of places whose crowding is worked out at once

# A label takes the place of least cost. The unit of cost is a millimetre of distance from its anchor.
_NEXT_ANCHOR = 0.4
_HAS_LEADER = 3
_UNWANTED_SIDE = 0.8
_PER_INK = 1.5  # for each cell of a line under it
_ON_A_LINE, _SHELF_ON_A_LINE = 16, 30
_STEEP_LEADER, _LEVEL_LEADER = 8, 5  # to a shelf
_RUNS_ON = 60  # from another label, as if in one word
_ON_A_LEADER = 60
_NEARER_A_POINT = 9  # for the name of a line
_MISLEADING = 150.0  # more than the cost of a long leader, or of lying on a line
_ON_A_LABEL = 1e4
# The costs of a leader's way.
_ACROSS_A_LINE = 0.6
_FROM_A_JOINT = 10
_ENDS_BY_A_POINT = 14
_PAST_A_POINT = 25
_THROUGH_A_LABEL = 60
_ACROSS_A_LEADER = 100


@dataclass(frozen=True)
class Label:
    text: str
    height: float
    anchors: tuple[complex, ...]  # the places it may point to, best first
    clearance: float  # kept around the anchor, as for a hinge's circle
    toward: complex = 0j  # the side it prefers; beyond a length of 3, the longer the more firmly
    leader: bool = False  # always stands away on a leader
    shelf: bool = False  # underlined, as a link's number is
    along: complex = 0j  # the direction of the dimension line that it would rather be written on
    of_point: bool = False  # names a point, not a line
    in_plot: bool = False  # keeps right of and above the origin: beyond the axes it would stand among their numbers


def sample(points: Sequence[complex], step: float) -> Vectors:
    """Points along a polyline, no more than `step` apart."""
    corners = np.asarray(points, complex)
    distance = np.concatenate([[0], np.cumsum(abs(np.diff(corners)))])
    at = np.concatenate([np.arange(0, distance[-1], step), distance])
    return np.asarray(np.interp(at, distance, corners))


class _Ink:
    """A summed-area table of the lines, so that the ink under any box costs four look-ups."""

    def __init__(self, items: Sequence[Item]) -> None:
        lines = [item for item in items if not isinstance(item, Text)]
        outlines = [line.outline() for line in lines]
        corners = np.array(list(chain.from_iterable(outlines)), complex)
        self._corner = complex(corners.real.min(), corners.imag.min())
        # A trial drawing may be metres across; coarser cells keep the table small.
        self._cell = max(_CELL, float(max(np.ptp(corners.real), np.ptp(corners.imag))) / _MOST_CELLS)
        # All the lines are sampled as one, whose jumps from line to line have no length.
        owners = np.repeat(np.arange(len(lines)), [len(outline) for outline in outlines])
        steps = np.where(np.diff(owners, append=-1) == 0, np.diff(corners, append=0), 0)
        counts = np.maximum(np.ceil(abs(steps) / self._cell).astype(int), 1)
        start = np.repeat(np.arange(len(corners)), counts)
        shares = (np.arange(len(start)) - np.repeat(counts.cumsum() - counts, counts)) / counts[start]
        weights = np.array([_weight(line) for line in lines])[owners[start]]
        cells = (corners[start] + shares * steps[start] - self._corner) / self._cell
        columns, rows = cells.real.astype(int) + 1, cells.imag.astype(int) + 1
        grid = np.zeros((columns.max() + 1, rows.max() + 1), np.int32)
        np.maximum.at(grid, (columns, rows), weights.astype(np.int32))
        self._sums = grid.cumsum(1, np.int32).cumsum(0, np.int32)

    def under(self, centres: Vectors, half: complex) -> Scalars:
        low, high = (
            (centres - half - self._corner) / self._cell,
            (centres + half - self._corner) / self._cell + (1 + 1j),
        )
        x0, x1 = (np.minimum(np.maximum(side.real, 0), self._sums.shape[0] - 1).astype(int) for side in (low, high))
        y0, y1 = (np.minimum(np.maximum(side.imag, 0), self._sums.shape[1] - 1).astype(int) for side in (low, high))
        return np.asarray(self._sums[x1, y1] - self._sums[x0, y1] - self._sums[x1, y0] + self._sums[x0, y0])


def _weight(item: Polyline | Arc | Arrow) -> int:
    return 1 if item.line.weight < 0.5 and getattr(item, "fill", Fill.NONE) == Fill.NONE else 4


def _within(points: Vectors, centres: Vectors, half: complex | Vectors) -> Scalars:
    offset = points - centres
    return np.asarray((abs(offset.real) < half.real) & (abs(offset.imag) < half.imag))


def _distance(points: Vectors, centres: Vectors, half: complex) -> Scalars:
    """From points to boxes."""
    offset = points - centres
    return np.hypot(np.maximum(abs(offset.real) - half.real, 0), np.maximum(abs(offset.imag) - half.imag, 0))


def _shelf(text: Box, start: complex) -> tuple[complex, ...]:
    """The ends of a line under the text, the one nearer to `start` first."""
    ends = complex(text.left - 0.7, text.bottom - 0.3), complex(text.right + 0.4, text.bottom - 0.3)
    return tuple(sorted(ends, key=lambda end: abs(end - start)))


@cache
def _places(anchors: int) -> list[Any]:
    """Every anchor's number with every direction and gap, and where a box that touches such a ray has its centre."""
    rank, ways, gaps = (grid.ravel() for grid in np.meshgrid(range(anchors), _DIRECTIONS, _GAPS, indexing="ij"))
    near = gaps < _LEADER_GAP
    across, up = np.clip(1.6 * ways.real, -1, 1), 1j * np.clip(1.6 * ways.imag, -1, 1)
    return [rank, ways, gaps, near, across, up, gaps + _NEXT_ANCHOR * rank + _HAS_LEADER * ~near]


class _Placer:
    def __init__(self, items: Sequence[Item], labels: Sequence[Label]) -> None:
        self._ink = _Ink(items)
        self._field = Box.around(label.anchors[0] for label in labels).grown(_GAPS[-1])
        self._boxes: list[Box] = []
        self._taken, self._halves = np.zeros((2, 0), complex)  # the same boxes, as centres and half sizes
        for item in items:
            if isinstance(item, Text):
                self._take(item)
        joints = [i.centre for i in items if isinstance(i, Arc) and i.fill != Fill.NONE and i.radius < _LARGEST_JOINT]
        self._points = np.array([*{*joints, *(each.anchors[0] for each in labels if each.of_point)}], complex)
        self._leaders = np.zeros(0, complex)  # points along them
        self._starts, self._ends = np.zeros((2, 0), complex)
        self._around = self._taken, self._halves, self._leaders  # of these, what is near the label being placed

    def _take(self, text: Item) -> None:
        box = Box.around(text.outline())
        self._boxes.append(box)
        self._taken = np.concatenate([self._taken, [box.centre]])
        self._halves = np.concatenate([self._halves, [complex(box.width + 0.6, box.height + 0.6) / 2]])

    def place(self, label: Label) -> list[Item]:
        text = self._along(label) if label.along else None
        items: Sequence[Item] = [text] if text else self._beside(label)
        self._take(items[0])
        for leader in (item.outline() for item in items[1:]):
            self._leaders = np.concatenate([self._leaders, sample(leader, 1.0)])
            self._starts, self._ends = np.append(self._starts, leader[0]), np.append(self._ends, leader[1])
        return list(items)

    def _along(self, label: Label) -> Text | None:
        """Above a dimension line and parallel to it, if there is a clear place."""
        way = label.along if (label.along * _UPRIGHT).real > 0 else -label.along
        text = Text(0j, label.text, label.height, 0.5)
        size = Box.around(text.outline())
        rows = (size.bottom + 0.9, (size.bottom + size.top) / 2, size.top - 0.4)
        probes = np.array([complex(x, y) for x in np.linspace(size.left, size.right, 6) for y in rows])
        for anchor in label.anchors:
            at = anchor + 1j * way * (0.8 - size.bottom)
            placed = replace(text, at=at, angle=float(np.angle(way, deg=True)))
            box = Box.around(placed.outline())
            crossed = _within(self._leaders, np.array([box.centre]), complex(box.width, box.height) / 2).any()
            if not (
                crossed or self._ink.under(at + probes * way, 0.5 + 0.5j).any() or any(map(box.overlaps, self._boxes))
            ):
                return placed
        return None

    def _beside(self, label: Label) -> Sequence[Item]:
        """The cheapest of the places around the label's anchors."""
        text = Text(0j, label.text, label.height)
        size = Box.around(text.outline())
        if "′" in label.text:  # a prime stands above the capitals and leans past the text's end
            size = replace(size, right=size.right + 0.1 * label.height, top=size.top + 0.3 * label.height)
        half = complex(size.width / 2 + _PAD, size.height / 2 + _PAD)
        rank, ways, gaps, near, across, up, cost = _places(len(label.anchors))
        anchors = np.array(label.anchors)[rank]
        ends = anchors + ways * (label.clearance + gaps)
        # The box touches the end of the leader, with its side or its corner.
        centres = ends + across * half.real + up * half.imag
        covered = self._ink.under(centres, half + _SHELF_PAD if label.shelf else half)
        on_a_line = _SHELF_ON_A_LINE if label.shelf else _ON_A_LINE
        cost = cost + _UNWANTED_SIDE * abs(ways - label.toward) + _PER_INK * covered + on_a_line * (covered > 0)
        if (firmness := abs(label.toward) - 3) > 0:
            cost += firmness * (1 - dot(ways, label.toward) / abs(label.toward))
        if label.leader:
            cost += _MISLEADING * near
        if label.in_plot:
            cost += 2 * _MISLEADING * ((centres.real < half.real) | (centres.imag < half.imag))
        if label.shelf:  # a steep leader would cut through the number, and a level one would merge with the shelf
            ends = centres - np.sign(ways.real) * half.real - 1j * half.imag
            is_steep = abs(ways.real) < 0.45
            is_level = abs((ends - anchors).imag) < 0.3 * abs(ends - anchors)
            cost += _STEEP_LEADER * is_steep + _LEVEL_LEADER * is_level
        self._around = self._near(centres, half + label.height * (1 + 1j))
        # Crowding only adds to the cost, so it is worked out for the cheapest places first, and seldom for all.
        order, best, least = cost.argsort(kind="stable"), 0, np.inf
        for first, last in pairwise((0, *range(_FIRST_BATCH, len(order), _BATCH), len(order))):
            batch = order[first:last]
            tried = batch[cost[batch] < least]
            if not tried.size:
                break
            total = cost[tried] + self._crowding(label, centres[tried], half)
            is_near = near[tried]
            close = tried[is_near]
            if close.size:
                total[is_near] += self._straying(label, anchors[close], centres[close], half)
            to_beat = min(least, total[is_near].min(initial=_ON_A_LABEL))
            led = ~is_near & (total < to_beat)  # the places on a leader that can still win
            if led.any():
                starts = anchors[tried[led]] + ways[tried[led]] * (label.clearance - 0.5)
                total[led] += self._leading(label, starts, ends[tried[led]])
            total[~is_near & ~led] = np.inf
            if total.min() < least:
                best, least = int(tried[total.argmin()]), total.min()
        if least >= _ON_A_LABEL:
            return self._afar(label, text, half)
        placed = text.moved(complex(centres[best]) - size.centre)
        if near[best]:
            return [placed]
        start = complex(anchors[best] + ways[best] * (label.clearance - 0.5))
        rest = _shelf(Box.around(placed.outline()), start) if label.shelf else (complex(ends[best]),)
        return [placed, Polyline((start, *rest), Line.THIN)]

    def _near(self, centres: Vectors, half: complex) -> tuple[Vectors, Vectors, Vectors]:
        """The taken boxes' centres and half sizes, and the leaders' points, that boxes at `centres` can touch."""
        middle = np.array(
            [complex(centres.real.min() + centres.real.max(), centres.imag.min() + centres.imag.max()) / 2]
        )
        reach = complex(np.ptp(centres.real), np.ptp(centres.imag)) / 2 + half
        boxes = _within(self._taken, middle, reach + self._halves).nonzero()
        return self._taken[boxes], self._halves[boxes], self._leaders[_within(self._leaders, middle, reach).nonzero()]

    def _afar(self, label: Label, text: Text, half: complex) -> Sequence[Item]:
        """For a label whose surroundings are all taken: the nearest free place in the view, or above or below it."""
        field, anchor = self._field, label.anchors[0]
        field = replace(field, right=max(field.right, field.left + 2 * half.real + _GRID))
        xs = np.arange(field.left + half.real, field.right - half.real, _GRID)
        ys = np.arange(field.bottom + half.imag, field.top - half.imag, _GRID)
        is_free = np.ones((len(xs), len(ys)), bool)
        for box in self._boxes:
            columns = xs.searchsorted([box.left - half.real - label.height, box.right + half.real + label.height])
            rows = ys.searchsorted([box.bottom - half.imag, box.top + half.imag])
            is_free[slice(*columns), slice(*rows)] = False
        centres = (xs[:, None] + 1j * ys)[is_free]
        if not centres.size:
            self._field = replace(field, bottom=field.bottom - 2 * half.imag, top=field.top + 2 * half.imag)
            return self._afar(label, text, half)
        centre = complex(centres[(abs(centres - anchor) + self._ink.under(centres, half)).argmin()])
        placed = text.moved(centre - Box.around(text.outline()).centre)
        return [placed, Polyline((anchor, *_shelf(Box.around(placed.outline()), anchor)), Line.THIN)]

    def _crowding(self, label: Label, centres: Vectors, half: complex) -> Scalars:
        """The cost of lying on earlier labels and leaders, or of running on from a label as if in one word."""
        taken, halves, leaders = self._around
        offset = taken - centres[:, None]
        aside, above = abs(offset.real) - halves.real - half.real, abs(offset.imag)
        cost = _ON_A_LABEL * ((aside < 0) & (above < halves.imag + half.imag - 0.3)).any(axis=1)
        cost += _RUNS_ON * ((aside < _WORD_GAP * label.height - _PAD - 0.3) & (above < 0.8 * label.height)).any(axis=1)
        if leaders.size and (is_free := cost < _ON_A_LABEL).any():
            cost[is_free] += _ON_A_LEADER * _within(leaders, centres[is_free, None], half).any(axis=1)
        return np.asarray(cost)

    def _straying(self, label: Label, anchors: Vectors, centres: Vectors, half: complex) -> Scalars:
        """The cost of standing without a leader no nearer to its own point than to another."""
        strangers = self._points[abs(self._points - label.anchors[0]) > _ONE_POINT]
        if not strangers.size:
            return np.zeros(len(centres))
        strays = abs(strangers - centres[:, None]).min(axis=1) < abs(anchors - centres)
        if not label.of_point:
            return np.asarray(_NEARER_A_POINT * strays)
        half -= _PAD * (1 + 1j)
        strays |= _distance(strangers, centres[:, None], half).min(axis=1) < _distance(anchors, centres, half) + 0.25
        return np.asarray(_MISLEADING * strays)

    def _leading(self, label: Label, starts: Vectors, ends: Vectors) -> Scalars:
        """The cost of a leader's way: through labels, by other points, across leaders, across or along lines."""
        starts, ways = starts[:, None], (ends - starts)[:, None]
        path = starts + ways * _ALONG_LEADER
        cost = _ACROSS_A_LINE * (self._ink.under(path[:, 2:], 0.3 + 0.3j) > 0).sum(axis=1)
        cost += _THROUGH_A_LABEL * _within(path[..., None], *self._around[:2]).any(axis=(1, 2))
        strangers = self._points[abs(self._points - label.anchors[0]) > 1]
        seen = (strangers - starts) / ways  # from the leader, which runs from 0 to 1
        cost += _PAST_A_POINT * ((abs(seen.real - 0.5) < 0.5) & (abs(seen.imag * ways) < 0.9)).any(axis=1)
        if label.of_point:
            cost += _ENDS_BY_A_POINT * (abs(strangers - ends[:, None]) < 1.3 * label.height).any(axis=1)
        elif len(label.anchors) > 1:  # from a joint, it would seem to name the joint
            cost += _FROM_A_JOINT * (abs(self._points - starts) < _LARGEST_JOINT).any(axis=1)
        if self._starts.size:
            tails, others = self._starts - starts, self._ends - self._starts
            split = cross(ways, tails) * cross(ways, tails + others) < 0
            cost += _ACROSS_A_LEADER * (split & (cross(others, tails) * cross(others, tails - ways) < 0)).any(axis=1)
        return np.asarray(cost)


def place_labels(items: Sequence[Item], labels: Sequence[Label]) -> list[Item]:
    """The texts and leaders for `labels`; earlier ones choose first."""
    if not labels:
        return []
    placer = _Placer(items, labels)
    return [item for label in labels for item in placer.place(label)]
