"""Graphical differentiation by chords: the velocity and acceleration diagrams from that of displacement."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tmmcalc.chapters.linkage.views.diagrams import output_graphs
from tmmcalc.common.vectors import Scalars
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import layout, notation
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.graphs import Graph, base_marks
from tmmcalc.drawing.primitives import NOTE, Drawing, Line, Style, Text
from tmmcalc.drawing.scales import round_factor
from tmmcalc.formula import format_number
from tmmcalc.mechanics.linkage.cycle import POSITIONS
from tmmcalc.mechanics.linkage.mechanism import Crank
from tmmcalc.results import LinkageResults

CHORDS = 2 * POSITIONS  # at the least
BASE = 120.0  # mm to a turn, or to the crank's range
_HEIGHT, _FARTHEST_POLE = 52.0, 30
_OVERSHOOT, _TALLEST = 40.0, 225.0  # mm


@dataclass(frozen=True)
class ChordDiagram:
    """One of the three diagrams, in paper mm."""

    graph: Graph  # the exact curve
    factor: float
    pole: int  # its distance; 0 for the displacement, which is given
    x: Scalars
    y: Scalars
    order: int = 0  # of the derivative
    divisions: int = POSITIONS

    def at_position(self, number: int) -> float:
        return float(np.interp(number * BASE / self.divisions, self.x, self.y))

    def at_angle(self, turned: float) -> float:
        """The ordinate at that many degrees from position 0."""
        return float(np.interp(round(turned * BASE / self.graph.span, 9), self.x, self.y))


def chord_count(divisions: int) -> int:
    """Each step between the numbered positions has a whole number of chords."""
    return divisions * math.ceil(CHORDS / divisions)


def _by_angle(graphs: Sequence[Graph], speed: float) -> list[Graph]:
    """The derivatives by the crank's angle in radians, in place of those by time."""
    place, found = graphs[0], []
    for order, graph in enumerate(graphs):
        letter, (curve,) = place.scale_index + "′" * order, graph.curves
        unit = place.unit if place.unit == "m" or not order else ""
        curves = (replace(curve, values=curve.values / speed**order),)
        found.append(Graph(letter + place.symbol[1:], unit, curves, letter, span=place.span))
    return found


def angle_scale(words: Vocabulary, sweep: float = 360.0) -> str:
    return notation.scale("φ", math.radians(sweep) / BASE, "rad", words)


def chord_diagrams(linkage: LinkageResults, *, analogues: bool = False) -> list[ChordDiagram]:
    """Against time; or, as `analogues`, against the crank's angle. The crank is taken to turn steadily."""
    crank, divisions = linkage.mechanism.crank, linkage.mechanism.divisions
    count = chord_count(divisions)
    step = BASE / count
    graphs = [replace(graph, abscissa=("t", "s")) for graph in output_graphs(linkage, steady=True)]
    graphs = _by_angle(graphs, crank.speed) if analogues else graphs
    exact, per_mm = graphs[0].curves[0], (2 * math.pi if analogues else 60 / crank.rpm) * (crank.sweep / 360) / BASE
    if crank.cylinder:
        per_mm = crank.cylinder.stroke / crank.speed / BASE
    factor, x = round_factor(float(np.ptp(exact.values)), _HEIGHT), np.arange(count + 1) * step
    places = np.interp(x * crank.sweep / BASE, exact.turned, exact.values) / factor
    diagrams = [ChordDiagram(graphs[0], factor, 0, x, places, divisions=divisions)]
    factor *= math.pi / 180 if graphs[0].unit == "deg" else 1
    for graph in graphs[1:]:
        before = diagrams[-1]
        slopes, x = np.diff(before.y) / step, before.x[:-1] + step / 2
        if len(diagrams) == 1:
            slopes, x = _with_outer_chords(slopes, crank), np.pad(x, 1, mode="reflect", reflect_type="odd")
        pole = int(np.clip(_HEIGHT / max(float(np.ptp(np.append(slopes, 0))), 1e-9), 1, _FARTHEST_POLE))
        factor /= per_mm * pole
        diagrams.append(ChordDiagram(graph, factor, pole, x, slopes * pole, len(diagrams), divisions))
    return diagrams


def _with_outer_chords(slopes: Scalars, crank: Crank) -> Scalars:
    """Adds a chord beyond each end. A turn repeats; beyond a range, the slopes are continued along a parabola."""
    if crank.range is None:
        return np.pad(slopes, 1, mode="wrap")
    before, after = (3 * end[0] - 3 * end[1] + end[2] for end in (slopes, slopes[::-1]))
    return np.concatenate([[before], slopes, [after]])


def _pole_distance(canvas: Canvas, pole: float, level: float, name: str) -> None:
    """Above the rays, in the corner that the heading leaves free. Short arrows keep it within the view."""
    left, right, head = complex(-pole, level), 1j * level, canvas.style.head
    canvas.line(-pole + 0j, left + 1j)
    canvas.line(left, right)
    inward = head if pole > 2.4 * head else -head
    canvas.arrow(left + inward, left, Line.THIN)
    canvas.arrow(right - inward, right, Line.THIN)
    half = Text(0j, name, canvas.style.text).width / 2
    canvas.text(complex(-max(pole / 2, half + 1), level + 2), name, align=0.5)


def draw_chords(diagram: ChordDiagram, style: Style, words: Vocabulary, overshoot: float = _OVERSHOOT) -> Drawing:
    """Rays from the pole, parallel to the chords of the diagram before, give the ordinates; the dashes are exact.

    A sharp peak of the exact curve is cut off `overshoot` millimetres beyond the chords' curve, with a remark.
    """
    canvas, graph = Canvas(style), diagram.graph
    exact = graph.curves[0].turned * BASE / graph.span + 1j * graph.curves[0].values / diagram.factor
    low, high = min(diagram.y.min(), 0), max(diagram.y.max(), 8)
    shown = exact.imag.clip(low - overshoot, high + overshoot)
    low, high = min(shown.min(), low), max(shown.max(), high)
    marks = [(graph.span / diagram.divisions * number, str(number)) for number in range(diagram.divisions + 1)]
    base_marks(canvas, marks, graph.span / BASE, low, high)
    canvas.arrow(-diagram.pole + 0j, BASE + 8 + 0j, Line.THIN)
    canvas.text(BASE + 5 + 2j, graph.abscissa[0])
    canvas.arrow(1j * low, 1j * (high + 8), Line.THIN)
    canvas.text(2.5 + 1j * (high + 5), graph.symbol)
    heading = notation.scale(graph.scale_index, diagram.factor, graph.unit, words)
    if diagram.pole:
        name = notation.indexed("H", diagram.order)
        heading = f"{name} = {diagram.pole} {words.units['mm']};  {heading}"
        _pole_distance(canvas, diagram.pole, high + 3, name)
    canvas.text(complex(BASE, high + 5), heading, align=1)
    is_cut = shown != exact.imag
    for piece in np.split(exact.real + 1j * shown, np.flatnonzero(is_cut[1:] & is_cut[:-1]) + 1):
        if len(piece) > 1:
            canvas.curve(piece, Line.DASHED)
    if is_cut.any():
        peak = f"{format_number(float(abs(graph.curves[0].values).max()))} {words.units[graph.unit]}".strip()
        canvas.text(complex(BASE, low - 3.4 * style.text), words.drawing["cut_peak"].format(peak=peak), align=1)
    inside = (diagram.x >= 0) & (diagram.x <= BASE)
    x = np.union1d(diagram.x[inside], [0, BASE])
    canvas.curve(x + 1j * np.interp(x, diagram.x, diagram.y))
    for point in diagram.x[inside] + 1j * diagram.y[inside]:
        canvas.dot(complex(point))
        if diagram.pole:
            canvas.line(-diagram.pole + 0j, 1j * point.imag)
    if diagram.pole:
        canvas.label(-diagram.pole + 0j, "P", toward=-3 + 0j)
    return canvas.finish()


def draw_all_chords(diagrams: list[ChordDiagram], style: Style, words: Vocabulary) -> Drawing:
    """Under one another, no taller than a page of the note."""
    for overshoot in (_OVERSHOOT, _OVERSHOOT / 2, _OVERSHOOT / 4, _OVERSHOOT / 8, 0):
        drawing = layout.column([draw_chords(each, style, words, overshoot) for each in diagrams], 2, centred=False)
        if drawing.box.height <= _TALLEST * style.text / NOTE.text:
            break
    return drawing
