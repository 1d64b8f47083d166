"""Finds each label a place clear of lines and of other labels, with a leader if it must stand away."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain
from typing import Any

import numpy as np

from tmmcalc.drawing.primitives import Arc, Arrow, Box, Fill, Item, Line, Polyline, Text
from tmmcalc.linkage.vectors import Scalars, Vectors

_CELL = 0.4  # mm
_MOST_CELLS = 2000
_DIRECTIONS = np.exp(2j * np.pi * (np.arange(24) + 3) / 24)
_GAPS = np.array([0.0, 0.7, 1.5, 4.0, 6.5, 9.5, 13.0, 18.0, 24.0, 32.0])
_LEADER_GAP = 3.0
_ALONG_LEADER = np.linspace(0.1, 1, 10)
_PAD = 0.45


@dataclass(frozen=True)
class Label:
    text: str
    height: float
    anchors: tuple[complex, ...]  # the places it may point to, best first
    clearance: float  # kept around the anchor, as for a hinge's circle
    toward: complex = 0j  # the side it prefers
    leader: bool = False  # always stands away on a leader
    shelf: bool = False  # underlined, as a link's number is
    along: complex = 0j  # the direction of the dimension line that it would rather be written on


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


def _shelf(text: Box, start: complex) -> tuple[complex, ...]:
    """The ends of a line under the text, the one nearer to `start` first."""
    ends = complex(text.left - 0.7, text.bottom - 0.3), complex(text.right + 0.4, text.bottom - 0.3)
    return tuple(sorted(ends, key=lambda end: abs(end - start)))


@cache
def _places(anchors: int) -> list[Any]:
    """Every anchor's number with every direction and gap."""
    return [grid.ravel() for grid in np.meshgrid(range(anchors), _DIRECTIONS, _GAPS, indexing="ij")]


class _Placer:
    def __init__(self, items: Sequence[Item], labels: Sequence[Label]) -> None:
        self._ink = _Ink(items)
        self._boxes = [Box.around(item.outline()) for item in items if isinstance(item, Text)]
        self._marks = np.array([label.anchors[0] for label in labels if not label.shelf], complex)
        self._leaders = np.zeros(0, complex)

    def place(self, label: Label) -> list[Item]:
        text = self._along(label) if label.along else None
        items: Sequence[Item] = [text] if text else self._beside(label)
        self._boxes.append(Box.around(items[0].outline()))
        self._leaders = np.concatenate([self._leaders, *(sample(item.outline(), 1.0) for item in items[1:])])
        return list(items)

    def _along(self, label: Label) -> Text | None:
        """Above a dimension line and parallel to it, if there is a clear place."""
        way = label.along if (round(label.along.real, 6), label.along.imag) > (0, 0) else -label.along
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
        half = complex(size.width / 2 + _PAD, size.height / 2 + _PAD)
        rank, ways, gaps = _places(len(label.anchors))
        anchors, near = np.array(label.anchors)[rank], gaps < _LEADER_GAP
        ends = anchors + ways * (label.clearance + gaps)
        # The box touches the end of the leader, with its side or its corner.
        centres = ends + np.clip(1.6 * ways.real, -1, 1) * half.real + 1j * np.clip(1.6 * ways.imag, -1, 1) * half.imag
        covered = self._ink.under(centres, half)
        cost = gaps + 0.4 * rank + 0.8 * abs(ways - label.toward) + np.where(near, 50 * label.leader, 3)
        cost += 8 * label.shelf * (abs(ways.real) < 0.45)  # a steep leader would cut through the number
        cost += 1.5 * covered + 12 * (covered > 0)
        # Crowding only adds to the cost, so it is worked out for the cheapest places first, and seldom for all.
        order, best, least = cost.argsort(kind="stable"), 0, np.inf
        for batch in np.split(order, range(24, len(order), 96)):
            if (tried := batch[cost[batch] < least]).size:
                total = cost[tried] + self._crowding(
                    label, anchors[tried], ends[tried], centres[tried], half, near[tried]
                )
                if total.min() < least:
                    best, least = int(tried[total.argmin()]), total.min()
        placed = text.moved(complex(centres[best]) - size.centre)
        if near[best]:
            return [placed]
        start = complex(anchors[best] + ways[best] * (label.clearance - 0.5))
        rest = _shelf(Box.around(placed.outline()), start) if label.shelf else (complex(ends[best]),)
        return [placed, Polyline((start, *rest), Line.THIN)]

    def _crowding(
        self, label: Label, anchors: Vectors, ends: Vectors, centres: Vectors, half: complex, near: Any
    ) -> Scalars:
        """The cost of lying on earlier labels and leaders, or of leading across them."""
        cost = np.where(_within(self._leaders, centres[:, None], half).any(axis=1), 30.0, 0.0)
        strangers = self._marks[abs(self._marks - label.anchors[0]) > 0.3]
        if len(strangers):  # beside someone else's point, a label without a leader would mislead
            cost += 9 * (near & (abs(centres[:, None] - strangers).min(axis=1) < abs(centres - anchors)))
        if self._boxes:
            taken = np.array([box.centre for box in self._boxes])
            halves = np.array([complex(box.width + 0.6, box.height + 0.6) / 2 for box in self._boxes])
            cost += 1e4 * _within(taken, centres[:, None], halves + half - 0.3j).any(axis=1)
            path = anchors[~near, None] + (ends - anchors)[~near, None] * _ALONG_LEADER
            cost[~near] += 40 * _within(path[..., None], taken, halves).any(axis=(1, 2))
        return np.asarray(cost)


def place_labels(items: Sequence[Item], labels: Sequence[Label]) -> list[Item]:
    """The texts and leaders for `labels`; earlier ones choose first."""
    if not labels:
        return []
    placer = _Placer(items, labels)
    return [item for label in labels for item in placer.place(label)]
