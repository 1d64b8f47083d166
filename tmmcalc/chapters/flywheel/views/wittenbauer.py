"""Wittenbauer's diagram: the change in energy against the variable inertia, with its two tangents."""

from dataclasses import dataclass

import numpy as np

from tmmcalc.chapters.flywheel.scales import LoopScales
from tmmcalc.common.vectors import Vectors
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import layout, notation
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.graphs import Mark, base_ticks, clear_of_axis, value_axis
from tmmcalc.drawing.primitives import Drawing, Line, Style
from tmmcalc.drawing.scales import round_factor
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.dynamics.flywheel import Tangent

SHORTEST_AXIS = 40  # mm, of the inertia
_LOOP_SHARE = 0.7  # of the usual width of its diagram, which a loop should take
_THINNEST_LOOP = 0.02  # of its distance from the axis; no stretching would open a thinner one
_SHORTEST_TANGENT = 48  # mm
_GENTLE_SLOPE = 0.3  # a tangent as flat as this has its angle marked farther from the vertex


@dataclass(frozen=True)
class EnergyDiagram:
    drawing: Drawing
    inertia_factor: float
    energy_factor: float

    @property
    def scales(self) -> LoopScales:
        return LoopScales(self.inertia_factor, self.energy_factor)


def wittenbauer_diagram(
    design: FlywheelDesign, marks: list[Mark], size: complex, style: Style, words: Vocabulary, stretch: float = 1.0
) -> EnergyDiagram:
    """Draws ΔE against the variable inertia, with both tangents carried to the ΔE axis. Its origin is at 0.

    A narrow loop, far from that axis, may make the diagram `stretch` times as wide as `size`.
    """
    cycle, upper, lower = design.cycle, design.wittenbauer.upper, design.wittenbauer.lower
    energies = [0.0, cycle.excess.min(), cycle.excess.max(), upper.intercept, lower.intercept]
    low, high = min(energies), max(energies)
    per_y = round_factor(high - low, size.imag)
    per_x = _inertia_factor(design, per_y, size.real, stretch)
    scales = LoopScales(per_x, per_y)
    loop = cycle.variable_inertia / per_x + 1j * cycle.excess / per_y

    canvas = Canvas(style)
    value_axis(canvas, low, high, per_y, f"ΔE, {words.units['J']}", sparse=True)
    widest = float(cycle.variable_inertia.max())
    right = max(widest / per_x, SHORTEST_AXIS) + 12
    floor = 1j * (low / per_y - 8)  # the inertia's axis runs below everything, clear of the loop
    canvas.line(floor, 1j * low / per_y)
    canvas.arrow(floor, floor + right, Line.THIN)
    canvas.text(floor + right + 1 - 0.5j * style.text, f"J_{{II}}, {words.units['kg*m2']}")
    base_ticks(canvas, floor, 0, widest, per_x, 18)
    canvas.curve([*loop[::4], loop[-1]])
    _draw_tangent(canvas, loop, scales, upper, is_upper=True)
    _draw_tangent(canvas, loop, scales, lower, is_upper=False)
    for turned, label in marks[:-1]:
        at = complex(np.interp(turned, cycle.turned, loop))
        canvas.dot(at, 0.9)
        canvas.label(at, label, toward=clear_of_axis(at, style))

    drawing = canvas.finish()
    factors = f"{notation.scale('E', per_y, 'J', words)};  {notation.scale('J', per_x, 'kg*m2', words)}"
    under = complex(drawing.box.centre.real, drawing.box.bottom - 3 - style.text)
    caption = layout.words(factors, style.text).moved(under)
    return EnergyDiagram(Drawing.of([drawing, caption]), per_x, per_y)


def _inertia_factor(design: FlywheelDesign, energy_factor: float, width: float, stretch: float) -> float:
    inertia = design.cycle.variable_inertia
    widest, breadth = float(inertia.max()), float(np.ptp(inertia))
    if not widest:  # the links are massless and the loop is an upright line, so the tangents get a fair slope
        return round_factor(energy_factor, design.wittenbauer.upper.omega**2)
    if breadth > _THINNEST_LOOP * widest:
        wanted = max(_LOOP_SHARE * widest / breadth, 1)
        width *= min(wanted, stretch)
    return round_factor(widest, width)


def _draw_tangent(canvas: Canvas, loop: Vectors, scales: LoopScales, tangent: Tangent, *, is_upper: bool) -> None:
    """Its angle is marked on the side that the loop is not on."""
    start = 1j * tangent.intercept / scales.excess
    way = scales.direction(tangent)
    reach = max(abs(loop[tangent.index] - start) + 12, _SHORTEST_TANGENT)
    end = start + way / abs(way) * reach
    canvas.line(start, end, line=Line.MEDIUM)
    radius = 20.0 if way.imag > _GENTLE_SLOPE else 36.0
    if is_upper:
        vertex, side, name, letter = end, -1, "ψ_{max}", "k"
        radius = min(radius, 0.6 * (end - start).real)
    else:
        vertex, side, name, letter = start, 1, "ψ_{min}", "l"
    canvas.line(vertex, vertex + side * (radius + 2))
    spots = canvas.angle(vertex, radius, 90 - 90 * side, float(np.angle(way, deg=True)))
    canvas.label_at(spots[:3], name, toward=3.0 * side)
    canvas.dot(start)
    canvas.label(start, letter, row=-1)
