"""Force polygons. Sides too short to tell apart are shown again in an enlarged detail, or are listed as such."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, cycle, groupby, islice, pairwise, takewhile

import numpy as np

from tmmcalc.chapters.forces.views.free_bodies import crank_drive
from tmmcalc.chapters.forces.views.polygon_vectors import NOTHING, Vector, draw_vectors
from tmmcalc.chapters.linkage.painter import distances
from tmmcalc.chapters.linkage.symbols import action_symbol
from tmmcalc.chapters.linkage.tracks import Segment
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import layout, notation
from tmmcalc.drawing.canvas import SHORTEST_VECTOR, Canvas
from tmmcalc.drawing.primitives import Arc, Box, Drawing, Line, Style, Text
from tmmcalc.drawing.scales import round_factor, round_factors
from tmmcalc.mechanics.linkage.free_body import FreeGroup
from tmmcalc.results import LinkageResults

_SHORT = 7.0  # mm; the names of several such sides in a row have no room
_LEGIBLE = 4.0  # mm; an arrowhead and some shaft
_DETAIL, _LARGEST_DETAIL = 28.0, 48.0  # mm across
_LEADERS = np.exp(1j * np.radians([45, 135, 25, 155, 65, 115, -35, -145, -60, -120]))


@dataclass(frozen=True)
class ForcePolygon:
    sides: tuple[tuple[str, complex], ...]  # named forces, head to tail
    diagonals: tuple[tuple[str, int, int], ...] = ()  # named resultants between the corners with these numbers

    @property
    def corners(self) -> list[complex]:
        return [0j, *accumulate(vector for _, vector in self.sides)]

    def details(self, factor: float) -> list[list[int]]:
        """The numbers of the sides in each detail. A detail of a detail comes after it."""
        return [detail.run for detail in _details(self, factor)]


@dataclass(frozen=True)
class _Detail:
    run: list[int]  # the numbers of its sides
    factor: float
    parent: "_Detail | None"  # None for the polygon itself


def _details(polygon: ForcePolygon, factor: float, parent: _Detail | None = None) -> Iterator[_Detail]:
    """One for each run of short sides, and for a lone one that is drawn but is no longer than its arrowhead."""
    sizes = {n: abs(polygon.sides[n][1]) / factor for n in (parent.run if parent else range(len(polygon.sides)))}
    drawn = [number for number, size in sizes.items() if size > NOTHING]
    runs = [list(run) for short, run in groupby(drawn, lambda number: sizes[number] < _SHORT) if short]
    is_closed = not parent and abs(polygon.corners[-1]) < NOTHING * factor
    if is_closed and len(runs) > 1 and (runs[0][0], runs[-1][-1]) == (drawn[0], drawn[-1]):
        runs[0] = runs.pop() + runs[0]
    for run in runs:
        is_lost = any(SHORTEST_VECTOR <= sizes[number] < _LEGIBLE for number in run)
        if is_lost or (len(run) > 1 and not parent):
            yield (detail := _Detail(run, _detail_factor([polygon.sides[n][1] for n in run], factor), parent))
            yield from _details(polygon, detail.factor, detail)


def _detail_factor(vectors: Sequence[complex], outer: float) -> float:
    """At least twice the scale of the view that it is taken from; larger than usual if that shows the shortest side."""
    box = Box.around([0j, *accumulate(vectors)])
    extent = max(box.width, box.height)
    usual = round_factor(extent, _DETAIL if len(vectors) > 1 else _DETAIL / 2)
    within_reach = [size for size in map(abs, vectors) if size / _LEGIBLE >= round_factor(extent, _LARGEST_DETAIL)]
    most = min(usual, outer / 2, min(within_reach, default=extent) / _LEGIBLE)
    return max(takewhile(lambda factor: factor <= most * (1 + 1e-9), round_factors(most / 2)))


def group_polygon(free: FreeGroup, words: Vocabulary) -> ForcePolygon:
    sides = tuple((action_symbol(force, words), force.vector) for force in free.polygon)
    spans = dict(zip(free.runs, pairwise([0, *accumulate(map(len, free.runs.values()))]), strict=True))
    diagonals = []
    for support in (support for support in free.outer if support.parts):
        start, end = spans[support.force.link]
        start = end - 2 if end == len(sides) else start
        diagonals.append((action_symbol(support.force, words), start, start + 2))
    diagonals += [(action_symbol(inner.force, words), *spans[inner.force.index]) for inner in free.inners]
    return ForcePolygon(sides, tuple(diagonals))


def crank_polygon(linkage: LinkageResults, words: Vocabulary) -> ForcePolygon:
    tooth, support = crank_drive(linkage)
    sides = [(action_symbol(force, words), force.vector) for force in linkage.studied_forces.crank.forces]
    driving = [("F_{n}", tooth)] if tooth else []
    return ForcePolygon((*sides, *driving, ("R_{01}", support)))


def draw_polygon(
    polygon: ForcePolygon, factor: float, style: Style, words: Vocabulary, lettered: int = 0, *, scaled: bool = True
) -> Drawing:
    """`lettered` letters are taken by the sheet's earlier details. If `scaled`, the factor is written underneath."""
    details = list(
        zip(_details(polygon, factor), islice(cycle(words.drawing["details"]), lettered, None), strict=False)
    )

    def view(own: _Detail | None) -> list[Drawing]:
        inner = [(detail.run, letter) for detail, letter in details if detail.parent is own]
        drawing, short = _view(polygon, own.run if own else None, own.factor if own else factor, inner, style)
        return [drawing, *(layout.words(remark, style.text) for remark in notation.too_short(short, words))]

    def scale(factor: float) -> str:
        return notation.scale("F", factor, "N", words)

    drawing, *remarks = view(None)
    whole = layout.column([drawing, *[layout.words(scale(factor), style.text)] * scaled, *remarks], 3)
    enlarged = [
        layout.column([layout.words(f"{letter} ({scale(detail.factor)})", style.text), *view(detail)], 3)
        for detail, letter in details
    ]
    if not enlarged:
        return whole
    if whole.box.width > whole.box.height:
        return layout.column([whole, layout.flow(enlarged, 160, 12)], 6)
    stacks = layout.wrap([detail.box.height for detail in enlarged], max(whole.box.height, 90), 8)
    return layout.row([whole, *(layout.column([enlarged[n] for n in stack], 8) for stack in stacks)], 10)


def _arrows(polygon: ForcePolygon, run: Sequence[int] | None, factor: float) -> dict[int, Vector]:
    """The sides of a run, or all, and then the diagonals between their corners; by number."""
    corners, count = [corner / factor for corner in polygon.corners], len(polygon.sides)
    arrows = {n: Vector(polygon.sides[n][0], corners[n], corners[n + 1], Line.MEDIUM) for n in run or range(count)}
    ends = [end for arrow in arrows.values() for end in (arrow.tail, arrow.tip)]
    for number, (name, *between) in enumerate(polygon.diagonals, count):
        if all(any(abs(corners[corner] - end) < 1e-3 for end in ends) for corner in between):
            arrows[number] = Vector(name, corners[between[0]], corners[between[1]], Line.DASHED)
    return arrows


def _view(
    polygon: ForcePolygon, run: list[int] | None, factor: float, inner: Sequence[tuple[list[int], str]], style: Style
) -> tuple[Drawing, list[str]]:
    """The polygon or a run of it, with its `inner` details ringed; and the names of what is too short to draw."""
    canvas, arrows = Canvas(style), _arrows(polygon, run, factor)
    rings = []
    for part, letter in inner:
        enlarged = _arrows(polygon, part, factor)
        arrows |= {number: replace(arrow, name="") for number, arrow in enlarged.items()}
        box = Box.around(end for arrow in enlarged.values() for end in (arrow.tail, arrow.tip))
        rings.append((Arc(box.centre, abs(complex(box.width, box.height)) / 2 + 2.5, Line.THIN), letter))
    lines = draw_vectors(canvas, list(arrows.values()))
    for ring, letter in rings:
        lines += _letter(
            canvas,
            ring,
            letter,
            lines + [side for other, _ in rings if other is not ring for side in pairwise(other.outline())],
        )
    return canvas.finish(), [a.name for a in arrows.values() if a.name and NOTHING < a.length < SHORTEST_VECTOR]


def _letter(canvas: Canvas, ring: Arc, letter: str, lines: Sequence[Segment]) -> list[Segment]:
    """A detail's ring, with its letter on a shelf (ГОСТ 2.305) where there is most room. Returns the lines taken."""
    height = 1.4 * canvas.style.text
    reaches = np.repeat([4.0, 9.0, 15.0, 22.0], len(_LEADERS))
    ways = np.tile(_LEADERS, 4)
    knees, shelves = ring.centre + ways * (ring.radius + reaches), 1.3 * height * np.sign(ways.real)
    middles = knees + shelves / 2 + 0.65j * height
    best = (np.minimum(distances(middles, lines), 1.5 * height) - 0.12 * reaches).argmax()
    knee, end = complex(knees[best]), complex(knees[best] + shelves[best])
    start = complex(ring.centre + ways[best] * ring.radius)
    canvas.add(ring, Text((knee + end) / 2 + 1.2j, letter, height, 0.5))
    canvas.line(start, knee, end)
    return [(start, knee), (knee, end), (knee + 1j * height, end + 1j * height)]
