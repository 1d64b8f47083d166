"""Force polygons. A run of sides too short to tell apart is shown again in an enlarged detail."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby

from tmmcalc.drawing import layout, notation
from tmmcalc.drawing.canvas import SHORTEST_VECTOR, Canvas
from tmmcalc.drawing.primitives import Arc, Box, Drawing, Line, Style
from tmmcalc.drawing.scales import round_factor
from tmmcalc.drawing.views.forces import crank_drive
from tmmcalc.linkage.free_body import FreeGroup
from tmmcalc.linkage.vectors import dot
from tmmcalc.results import LinkageResults
from tmmcalc.vocabulary import Vocabulary

_SHORT = 7.0  # mm
_DETAIL = 28.0  # mm across
_ON_LINE, _APART = 1.0, 3.0  # mm
_Arrow = tuple[str, complex, complex, Line]  # name, tail, tip


@dataclass(frozen=True)
class ForcePolygon:
    sides: tuple[tuple[str, complex], ...]  # named forces, head to tail
    diagonals: tuple[tuple[str, int, int], ...] = ()  # named resultants between the corners with these numbers

    @property
    def corners(self) -> list[complex]:
        return [0j, *accumulate(vector for _, vector in self.sides)]

    def details(self, factor: float) -> list[list[int]]:
        """The numbers of the sides in each run of short ones."""
        drawn = (number for number, (_, vector) in enumerate(self.sides) if vector)
        runs = [(short, list(run)) for short, run in groupby(drawn, lambda n: abs(self.sides[n][1]) < _SHORT * factor)]
        return [run for short, run in runs if short and len(run) > 1]


def group_polygon(free: FreeGroup, words: Vocabulary) -> ForcePolygon:
    sides = tuple((notation.action(force, words), force.vector) for force in free.polygon)
    first, second = free.outer
    diagonals = []
    if first.parts:
        diagonals.append((notation.action(first.force, words), 0, 2))
    if second.parts:
        diagonals.append((notation.action(second.force, words), len(sides) - 2, len(sides)))
    diagonals.append((notation.action(free.inner.force, words), 0, max(len(first.parts), 1) + len(free.first.forces)))
    return ForcePolygon(sides, tuple(diagonals))


def crank_polygon(linkage: LinkageResults, words: Vocabulary) -> ForcePolygon:
    tooth, support = crank_drive(linkage)
    sides = [(notation.action(force, words), force.vector) for force in linkage.studied_forces.crank.forces]
    return ForcePolygon((*sides, *[("F_{n}", tooth)] * bool(tooth), ("R_{01}", support)))


def draw_polygon(polygon: ForcePolygon, factor: float, style: Style, words: Vocabulary) -> Drawing:
    canvas = Canvas(style)
    corners, runs = [corner / factor for corner in polygon.corners], polygon.details(factor)
    enlarged = {number for run in runs for number in run}
    arrows = [
        (name * (n not in enlarged), corners[n], corners[n + 1], Line.MEDIUM)
        for n, (name, _) in enumerate(polygon.sides)
    ]
    arrows += [(name, corners[start], corners[end], Line.DASHED) for name, start, end in polygon.diagonals]
    _vectors(canvas, arrows)
    details = []
    for run, letter in zip(runs, words.drawing["details"], strict=False):
        box = Box.around(corners[run[0] : run[-1] + 2])
        radius = abs(complex(box.width, box.height)) / 2 + 2.5
        canvas.add(Arc(box.centre, radius, Line.THIN))
        canvas.label_at([box.centre + radius * 1j**turn * (1 + 1j) / 2**0.5 for turn in range(4)], letter, leader=True)
        details.append(_detail([polygon.sides[number] for number in run], letter, style, words))
    short = [name for name, tail, tip, _ in arrows if name and 1e-6 < abs(tip - tail) < SHORTEST_VECTOR]
    captions = [notation.scale("F", factor, "N", words), *notation.too_short(short, words)]
    whole = layout.column([canvas.finish(), *(layout.words(caption, style.text) for caption in captions)], 3)
    if not details:
        return whole
    if whole.box.width > whole.box.height:
        return layout.column([whole, layout.flow(details, 160, 12)], 6)
    return layout.row([whole, layout.column(details, 8)], 12)


def _detail(sides: Sequence[tuple[str, complex]], letter: str, style: Style, words: Vocabulary) -> Drawing:
    corners = ForcePolygon(tuple(sides)).corners
    box = Box.around(corners)
    factor = round_factor(max(box.width, box.height), _DETAIL)
    canvas = Canvas(style)
    _vectors(
        canvas, [(name, corners[n] / factor, corners[n + 1] / factor, Line.MEDIUM) for n, (name, _) in enumerate(sides)]
    )
    title = layout.words(f"{letter} ({notation.scale('F', factor, 'N', words)})", style.text)
    short = [name for name, vector in sides if abs(vector) < SHORTEST_VECTOR * factor]
    remarks = [layout.words(remark, style.text) for remark in notation.too_short(short, words)]
    return layout.column([title, canvas.finish(), *remarks], 3)


def _set_apart(canvas: Canvas, arrows: Sequence[_Arrow]) -> list[_Arrow]:
    """A vector that runs back along a longer one is drawn beside it, tied to its true ends by thin lines."""
    placed = []
    for index, (name, tail, tip, line) in enumerate(arrows):
        longer = [(a, b) for n, (_, a, b, _) in enumerate(arrows) if (abs(b - a), -n) > (abs(tip - tail), -index)]
        opposed = [(a, b) for a, b in longer if dot(b - a, tip - tail) < 0]
        if abs(tip - tail) > _SHORT and max(_gap(tail + (tip - tail) * s, opposed) for s in (0.25, 0.75)) < _ON_LINE:
            aside = 1j * _APART * (tip - tail) / abs(tip - tail)
            canvas.line(tail, tail + aside)
            canvas.line(tip, tip + aside)
            tail, tip = tail + aside, tip + aside
        placed.append((name, tail, tip, line))
    return placed


def _vectors(canvas: Canvas, arrows: Sequence[_Arrow]) -> None:
    """Equal vectors are drawn once. Those that run side by side are named by leaders, at different points."""
    named: list[tuple[str, complex, complex]] = []
    for name, tail, tip, line in _set_apart(canvas, arrows):
        twin = next((n for n, (_, a, b) in enumerate(named) if abs(a - tail) + abs(b - tip) < 0.05), None)
        if twin is not None and name:
            named[twin] = (f"{named[twin][0]}, {name}", tail, tip)
        elif abs(tip - tail) > 1e-6:
            canvas.arrow(tail, tip, line, name)
            canvas.dot(tail, 0.5)
            named += [(name, tail, tip)] * bool(name)
    taken: list[complex] = []
    for name, tail, tip in sorted(named, key=lambda entry: abs(entry[2] - entry[1])):
        others = [(a, b) for other, a, b in named if other != name]
        spots = [tail + (tip - tail) * share for share in (0.5, 0.35, 0.65, 0.22, 0.78)]
        best = max(spots, key=lambda spot: min(_gap(spot, others), 3) + min([9, *(abs(spot - t) for t in taken)]))
        taken.append(best)
        clear = [spot for spot in spots if _gap(spot, others) >= 3] if abs(tip - tail) > _SHORT else []
        canvas.label_at(clear or [best], name, leader=not clear)


def _gap(point: complex, lines: Sequence[tuple[complex, complex]]) -> float:
    shares = ((a, b, min(max(((point - a) / (b - a)).real, 0), 1)) for a, b in lines)
    return min((abs(point - a - share * (b - a)) for a, b, share in shares), default=_SHORT)
