"""Graphs true to scale, with the numbered positions along the base."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from tmmcalc.common.vectors import Scalars
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import notation
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.layout import broken_under
from tmmcalc.drawing.primitives import Box, Drawing, Line, Polyline, Style, Text
from tmmcalc.drawing.scales import Scaled, round_factor
from tmmcalc.formula.numbers import format_series

Mark = tuple[float, str]  # degrees turned, and the position's number
_MARK_GAP = 0.8  # mm; numbers that would be closer go in different rows
_NAME_SPOTS = np.array([7.5, 4.5, 9.5, 2.5, 6.5, 5.5, 8.5, 3.5, 10.5, 1.5]) / 12  # shares of the base, the best first


@dataclass(frozen=True)
class Curve:
    turned: Scalars
    values: Scalars
    name: str = ""
    line: Line = Line.THICK


@dataclass(frozen=True)
class Phase:
    """A named stretch of the base, as on a cyclogram."""

    start: float
    end: float
    name: str


@dataclass(frozen=True)
class Graph:
    symbol: str
    unit: str
    curves: tuple[Curve, ...]
    scale_index: str = ""  # of μ, if not the symbol itself
    from_zero: bool = True
    abscissa: tuple[str, str] = ("φ", "deg")  # symbol and unit
    span: float = 360.0
    mark_gap: float = _MARK_GAP
    dots: tuple[complex, ...] = ()  # abscissa + value·i
    abscissa_unit: float = 1.0  # how many of the abscissa's units there are in one of `span`, the curves and the marks
    phases: tuple[Phase, ...] = ()

    def base(self, longest: float) -> float:
        """The length of the base that has a round factor, in mm."""
        span = self.span * self.abscissa_unit
        return span / round_factor(span, longest)

    @property
    def is_zero(self) -> bool:
        """Such a graph lies on its axis, and has no scale."""
        return not any(curve.values.any() for curve in self.curves)


def ticks(low: float, high: float, least_step: float) -> list[float]:
    """Round values between `low` and `high`, at least `least_step` apart."""
    power = 10.0 ** math.floor(math.log10(least_step))
    step = next(power * multiple for multiple in (1, 2, 5, 10) if power * multiple >= least_step)
    return _multiples(step, low, high)


def _multiples(step: float, low: float, high: float) -> list[float]:
    return [step * number for number in range(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1)]


def base_ticks(canvas: Canvas, origin: complex, low: float, high: float, factor: float, least_step: float) -> None:
    """Along a horizontal axis that has `low` at `origin`, at least `least_step` millimetres apart."""
    values = ticks(low, high, least_step * factor)
    for value, text in zip(values, format_series(values), strict=True):
        at = origin + (value - low) / factor
        canvas.line(at, at - 1.2j)
        canvas.text(at - 2j * canvas.style.text, text, align=0.5)


def value_axis(
    canvas: Canvas,
    low: float,
    high: float,
    factor: float,
    title: str,
    base: float = 0.0,
    *,
    sparse: bool = False,
    numbered: bool = True,
) -> None:
    """A vertical axis at x = 0, with `base` at y = 0. A `sparse` one has few ticks and nothing on its right.

    One that is not `numbered` shows only its zero.
    """
    size = canvas.style.text
    top = (high - base) / factor + 2.5 * size
    canvas.arrow(1j * (low - base) / factor, 1j * top, Line.THIN)
    high += 0 if sparse else size * factor  # a round value just above the curve still has room under the arrowhead
    values = ticks(low, high, (5 if sparse else 2.3) * size * factor)
    if len(values) == 2 and not sparse and (half := (values[1] - values[0]) / 2) >= 1.4 * size * factor:
        values = _multiples(half, low, high)
    if not numbered:
        values = [0.0]
    for value, text in zip(values, format_series(values, 7), strict=True):
        y = 1j * (value - base) / factor
        canvas.line(y - 1.2, y)
        canvas.text(y - 2 - 0.5j * size, text, align=1)
    canvas.text(complex(-2.5 if sparse else 2.5, top - 0.8 * size), title, align=sparse)


def clear_of_axis(at: complex, style: Style) -> complex:
    """The side for a point's number: on the left of the value axis it would read as a value."""
    return 12 + 0j if at.real < style.text else 0j


def base_marks(
    canvas: Canvas, marks: Sequence[Mark], per_mm: float, bottom: float, top: float, gap: float = _MARK_GAP
) -> None:
    size = canvas.style.text
    ends: dict[int, float] = {}
    # A number takes the first row that has room for it; an extreme between the twelve starts from the second.
    for turned, label in marks:
        x = turned / per_mm
        width = Text(0j, label, size).width
        level = next(row for row in count(int("′" in label)) if x - width / 2 >= ends.get(row, -math.inf) + gap)
        ends[level] = x + width / 2
        if turned:
            canvas.line(complex(x, bottom), complex(x, top), line=Line.DASHED if "′" in label else Line.THIN)
        canvas.text(complex(x, bottom - size * (1.75 + 1.5 * level)), label, align=0.5)


def _value_range(graph: Graph) -> tuple[float, float]:
    values = np.concatenate([curve.values for curve in graph.curves] + [np.zeros(1)] * graph.from_zero)
    return float(values.min()), float(values.max())


def round_base(span: float, base: float) -> float:
    """The length of the base for that many degrees. For part of a turn it is shortened to give a round factor."""
    return base if span % 360 == 0 else span / round_factor(span, base)


def graph_factor(graph: Graph, height: float) -> float:
    """The round factor with which the curves take at most `height`."""
    low, high = _value_range(graph)
    return round_factor(high - low, height)


def draw_graph(
    graph: Graph, marks: Sequence[Mark], size: complex, style: Style, words: Vocabulary, factor: float | None = None
) -> Scaled:
    """`size` is the base's length, which is kept, and the most height that curves take without a `factor`."""
    low, high = _value_range(graph)
    factor, per_mm = factor or graph_factor(graph, size.imag), graph.span / size.real
    base = 0.0 if graph.from_zero else low - 4 * factor
    low, high = min(low, base), max(high, low + 8 * factor)
    canvas, marked = Canvas(style), Canvas(style)
    base_marks(marked, marks, per_mm, (low - base) / factor, (high - base) / factor, graph.mark_gap)
    # The ordinates give way to the curves' names, which may be wider than the gaps between them.
    items = marked.finish().items
    ordinates = Drawing(tuple(item for item in items if isinstance(item, Polyline) and item.line == Line.THIN))
    canvas.add(*(item for item in items if isinstance(item, Text) or item.line != Line.THIN))
    canvas.arrow(0j, size.real + 9 + 0j, Line.THIN)
    canvas.text(size.real + 5 + 2j, graph.abscissa[0])
    title = notation.titled(graph.symbol, graph.unit, words)
    value_axis(canvas, low, high, factor, title, base, numbered=not graph.is_zero)
    top = (high - base) / factor + 1.7 * style.text
    factors = notation.scale(graph.scale_index or graph.symbol, factor, graph.unit, words)
    if graph.is_zero:
        factors = f"{graph.symbol} = 0"
    caption = f"{factors};  {notation.scale(graph.abscissa[0], per_mm * graph.abscissa_unit, graph.abscissa[1], words)}"
    if Text(0j, title, style.text).width + Text(0j, caption, style.text).width + 3 > size.real:
        top += 1.8 * style.text  # over the axis' title, which it would touch
    canvas.text(complex(size.real, top), caption, align=1)
    _band(canvas, graph.phases, per_mm, top + 2 * style.text)
    for dot in graph.dots:
        canvas.dot(complex(dot.real / per_mm, (dot.imag - base) / factor), 0.5)
    for curve in graph.curves:
        points = curve.turned / per_mm + 1j * (curve.values - base) / factor
        canvas.curve(points, curve.line)
        if curve.name:
            spots = _name_spots(graph, curve, base, 2.5 * style.text * factor)
            anchors = spots / per_mm + 1j * np.interp(spots, curve.turned, points.imag)
            canvas.label_at(anchors, curve.name, toward=-1j if anchors[0].imag > top - 4 * style.text else 1j)
    drawing, names = canvas.finish(), {curve.name for curve in graph.curves}
    for name in (item for item in drawing.items if isinstance(item, Text) and item.text in names):
        ordinates = broken_under(ordinates, name)
    return Scaled(Drawing.of([ordinates, drawing]), factor)


def _band(canvas: Canvas, phases: Sequence[Phase], per_mm: float, bottom: float) -> None:
    """A cell for each phase, with its name if that fits."""
    size = canvas.style.text
    for phase in phases:
        cell = Box(phase.start / per_mm, bottom, phase.end / per_mm, bottom + 2.4 * size)
        left, right = complex(cell.left, bottom), complex(cell.right, bottom)
        canvas.polygon((left, right, right + 1j * cell.height, left + 1j * cell.height), Line.MEDIUM)
        if Text(0j, phase.name, size).width + 2 < cell.width:
            canvas.text(cell.centre - 0.45j * size, phase.name, align=0.5)


def _name_spots(graph: Graph, curve: Curve, base: float, clearance: float) -> Scalars:
    """Abscissas for a curve's name: first those where it is `clearance` away from the axis and the other curves."""
    spots = _NAME_SPOTS * graph.span
    if np.ptp(curve.turned) < 0.99 * graph.span:  # it runs over a part of the base
        spots = curve.turned[0] + _NAME_SPOTS * np.ptp(curve.turned)
    others = [np.interp(spots, other.turned, other.values) for other in graph.curves if other is not curve]
    room = abs(np.array([np.full_like(spots, base), *others]) - np.interp(spots, curve.turned, curve.values))
    return np.asarray(spots[np.argsort(-np.minimum(room.min(axis=0), clearance), kind="stable")])
