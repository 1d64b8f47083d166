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
from tmmcalc.results import LinkageResults

CHORDS = 2 * POSITIONS
BASE = 120.0  # mm to a turn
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

    def at_position(self, number: int) -> float:
        return float(np.interp(number * BASE / POSITIONS, self.x, self.y))


def _by_angle(graphs: Sequence[Graph], speed: float) -> list[Graph]:
    """The derivatives by the crank's angle in radians, in place of those by time."""
    place, found = graphs[0], []
    for order, graph in enumerate(graphs):
        letter, (curve,) = place.scale_index + "′" * order, graph.curves
        unit = place.unit if place.unit == "m" or not order else ""
        curves = (replace(curve, values=curve.values / speed**order),)
        found.append(Graph(letter + place.symbol[1:], unit, curves, letter))
    return found


def angle_scale(words: Vocabulary) -> str:
    return notation.scale("φ", 2 * math.pi / BASE, "rad", words)


def chord_diagrams(linkage: LinkageResults, *, analogues: bool = False) -> list[ChordDiagram]:
    """Against time; or, as `analogues`, against the crank's angle."""
    crank, step = linkage.mechanism.crank, BASE / CHORDS
    graphs = [replace(graph, abscissa=("t", "s")) for graph in output_graphs(linkage)]
    graphs = _by_angle(graphs, crank.speed) if analogues else graphs
    exact, per_mm = graphs[0].curves[0], (2 * math.pi if analogues else 60 / crank.rpm) / BASE
    factor, x = round_factor(float(np.ptp(exact.values)), _HEIGHT), np.arange(CHORDS + 1) * step
    diagrams = [ChordDiagram(graphs[0], factor, 0, x, np.interp(x * 360 / BASE, exact.turned, exact.values) / factor)]
    factor *= math.pi / 180 if graphs[0].unit == "deg" else 1
    for graph in graphs[1:]:
        before = diagrams[-1]
        slopes, x = np.diff(before.y) / step, before.x[:-1] + step / 2
        if len(diagrams) == 1:  # the turn repeats, so a chord beyond each end is known too
            slopes, x = np.pad(slopes, 1, mode="wrap"), np.pad(x, 1, mode="reflect", reflect_type="odd")
        pole = int(np.clip(_HEIGHT / max(float(np.ptp(np.append(slopes, 0))), 1e-9), 1, _FARTHEST_POLE))
        factor /= per_mm * pole
        diagrams.append(ChordDiagram(graph, factor, pole, x, slopes * pole, len(diagrams)))
    return diagrams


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
    exact = graph.curves[0].turned * BASE / 360 + 1j * graph.curves[0].values / diagram.factor
    low, high = min(diagram.y.min(), 0), max(diagram.y.max(), 8)
    shown = exact.imag.clip(low - overshoot, high + overshoot)
    low, high = min(shown.min(), low), max(shown.max(), high)
    base_marks(canvas, [(30.0 * number, str(number)) for number in range(POSITIONS + 1)], 360 / BASE, low, high)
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
