"""The flywheel's graphs, Wittenbauer's diagram and the flywheel's section."""

from dataclasses import dataclass, replace

import numpy as np

from tmmcalc.chapters.forces.views.loads import load_graph as load_graph
from tmmcalc.chapters.forces.views.loads import load_symbol as load_symbol
from tmmcalc.common.preferred import preferred_size
from tmmcalc.common.vectors import Scalars
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import layout, notation, symbols
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.graphs import Curve, Graph, Mark, base_ticks, clear_of_axis, value_axis
from tmmcalc.drawing.primitives import Arc, Drawing, Line, Style
from tmmcalc.drawing.scales import round_factor
from tmmcalc.formula import format_number
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.dynamics.wheel import Wheel
from tmmcalc.results import LinkageResults

_LOOP_SHARE = 0.7  # of the usual width of its diagram, which a loop should take


def shown_diagrams(design: FlywheelDesign) -> tuple[str, ...]:
    """The keys of the diagrams that have something to show.

    A constant moment is balanced at every angle, so no energy changes hands. With a constant inertia Wittenbauer's
    loop closes up into an upright line, and Mertsalov's diagram repeats that of the energy.
    """
    shown: list[str] = []
    if np.ptp(design.cycle.excess):
        shown += ["moment", "work", "excess"]
    if np.ptp(design.cycle.variable_inertia):
        shown += ["inertia", "wittenbauer", "mertsalov"]
    return (*shown, "speed")


def cycle_marks(linkage: LinkageResults) -> list[Mark]:
    """The positions as numbered from the start of the working stroke, and the end of the cycle."""
    ordered = [linkage.cycle.positions[index] for index in linkage.cycle.order]
    last = str(int(ordered[-1].cycle_label.rstrip("′")) + 1)
    return [*((position.cycle_turned, position.cycle_label) for position in ordered), (linkage.mechanism.period, last)]


def flywheel_graphs(design: FlywheelDesign, speed: float, words: Vocabulary) -> dict[str, Graph]:
    cycle, index = design.cycle, words.indices
    thinned = np.unique(np.concatenate([np.arange(0, len(cycle.turned), 5), [len(cycle.turned) - 1]]))

    def curve(values: Scalars, name: str = "", line: Line = Line.THICK) -> Curve:
        return Curve(cycle.turned[thinned], values[thinned], name, line)

    def level(value: float, name: str, line: Line = Line.MEDIUM) -> Curve:
        return Curve(np.array([0.0, cycle.period]), np.array([value, value]), name, line)

    omega, energy = design.speed.omega, design.mertsalov.energy
    driving, opposing = cycle.works
    constant = level(cycle.drive_torque, f"M_{{{index['driving']}}}")
    works = curve(opposing, f"A_{{{index['opposing']}}}"), curve(driving, f"A_{{{index['driving']}}}", Line.MEDIUM)
    if cycle.is_engine:  # the constant moment is the one that resists; it is drawn beside the other, as their mean
        constant = level(-cycle.drive_torque, f"M_{{{index['opposing']}}}")
        works = replace(works[1], line=Line.THICK), replace(works[0], line=Line.MEDIUM)
    moments = curve(cycle.moment, f"M_{{{index['reduced']}}}"), constant
    bounds = level(energy.max(), "", Line.DASHED), level(energy.min(), "", Line.DASHED)
    limits = (
        level(design.wittenbauer.upper.omega, "ω_{max}", Line.DASHED),
        level(design.wittenbauer.lower.omega, "ω_{min}", Line.DASHED),
        level(speed, "ω_{1}", Line.AXIS),
    )
    graphs = {
        "moment": Graph("M", "N*m", moments),
        "work": Graph("A", "J", works),
        "excess": Graph("ΔE", "J", (curve(cycle.excess),), "E"),
        "inertia": Graph("J_{II}", "kg*m2", (curve(cycle.variable_inertia),), "J"),
        "mertsalov": Graph("ΔE_{I}", "J", (curve(energy), *bounds), "E"),
        "speed": Graph("ω", "1/s", (curve(omega), *limits), from_zero=False),
    }
    return {key: replace(graph, span=cycle.period) for key, graph in graphs.items()}


def dynamic_model(sense: int, is_engine: bool, style: Style, words: Vocabulary) -> Drawing:
    """The crank alone, with the machine's inertia, the moment that drives it and the one that resists. Not to scale."""
    canvas, index, radius = Canvas(style), words.indices, 13.0
    symbols.support(canvas, 0j, -1j)
    canvas.add(Arc(0j, radius, Line.MEDIUM))
    canvas.line(0j, 34j, line=Line.THICK)
    symbols.hinge(canvas, 0j)
    canvas.dot(34j, 1.6)
    canvas.label(34j, f"m_{{{index['reduced']}}}", 2)
    canvas.label_at([radius * (0.5 - 0.866j)], f"J_{{{index['reduced']}}}", leader=True)
    names = ("reduced", "opposing") if is_engine else ("driving", "reduced")
    for name, middle, way in zip(names, (170, 10), (sense, -sense), strict=True):
        canvas.label_at([canvas.arc_arrow(0j, radius + 6, middle - 30 * way, 60 * way)], f"M_{{{index[name]}}}")
    canvas.label_at([canvas.arc_arrow(0j, 27, 90 - 18 * sense, 36 * sense) - 9 * sense], "ω")
    return canvas.finish()


@dataclass(frozen=True)
class EnergyDiagram:
    drawing: Drawing
    inertia_factor: float
    energy_factor: float


def wittenbauer_diagram(
    design: FlywheelDesign, marks: list[Mark], size: complex, style: Style, words: Vocabulary, stretch: float = 1.0
) -> EnergyDiagram:
    """ΔE against the variable inertia, with both tangents carried to the ΔE axis. Its origin is at 0.

    A narrow loop, far from that axis, may make the diagram `stretch` times as wide as `size`.
    """
    cycle, tangents = design.cycle, (design.wittenbauer.upper, design.wittenbauer.lower)
    energies = [0.0, cycle.excess.min(), cycle.excess.max(), *(tangent.intercept for tangent in tangents)]
    low, high, widest = min(energies), max(energies), float(cycle.variable_inertia.max())
    per_y = round_factor(high - low, size.imag)
    # With massless links the loop is a vertical line; the factor is then chosen to give the tangents a fair slope.
    breadth = float(np.ptp(cycle.variable_inertia))
    room = size.real * min(max(_LOOP_SHARE * widest / breadth, 1), stretch) if breadth > 0.02 * widest else size.real
    per_x = round_factor(widest, room) if widest else round_factor(per_y, tangents[0].omega ** 2)
    loop = cycle.variable_inertia / per_x + 1j * cycle.excess / per_y
    canvas = Canvas(style)
    value_axis(canvas, low, high, per_y, f"ΔE, {words.units['J']}", sparse=True)
    right = max(widest / per_x, 40) + 12
    floor = 1j * (low / per_y - 8)  # the inertia's axis runs below everything, clear of the loop
    canvas.line(floor, 1j * low / per_y)
    canvas.arrow(floor, floor + right, Line.THIN)
    canvas.text(floor + right + 1 - 0.5j * style.text, f"J_{{II}}, {words.units['kg*m2']}")
    base_ticks(canvas, floor, 0, widest, per_x, 18)
    canvas.curve([*loop[::4], loop[-1]])
    for tangent, letter, name in zip(tangents, "kl", ("ψ_{max}", "ψ_{min}"), strict=True):
        start, way = 1j * tangent.intercept / per_y, 1 + 0.5j * tangent.omega**2 * per_x / per_y
        reach = max(abs(loop[tangent.index] - start) + 12, 48)
        end = start + way / abs(way) * reach
        canvas.line(start, end, line=Line.MEDIUM)
        # Each angle is marked on the side of its tangent that the loop is not on.
        vertex, side = (end, -1) if letter == "k" else (start, 1)
        radius = 20.0 if way.imag > 0.3 else 36.0
        radius = min(radius, 0.6 * (end - start).real) if side < 0 else radius
        canvas.line(vertex, vertex + side * (radius + 2))
        spots = canvas.angle(vertex, radius, 90 - 90 * side, float(np.angle(way, deg=True)))
        canvas.label_at(spots[:3], name, toward=3.0 * side)
        canvas.dot(start)
        canvas.label(start, letter, row=-1)
    for turned, label in marks[:-1]:
        at = complex(np.interp(turned, cycle.turned, loop))
        canvas.dot(at, 0.9)
        canvas.label(at, label, toward=clear_of_axis(at, style))
    factors = f"{notation.scale('E', per_y, 'J', words)};  {notation.scale('J', per_x, 'kg*m2', words)}"
    drawing = canvas.finish()
    caption = layout.words(factors, style.text).moved(
        complex(drawing.box.centre.real, drawing.box.bottom - 3 - style.text)
    )
    return EnergyDiagram(Drawing.of([drawing, caption]), per_x, per_y)


def wheel_section(wheel: Wheel, factor: float, style: Style, *, detailed: bool = False) -> Drawing:
    """The flywheel cut along its axis. Hub, web and bore follow the usual proportions; `detailed` gives their sizes."""
    canvas = Canvas(style)
    outer, inner, half = (size / 2 / factor for size in (wheel.diameter, wheel.inner_diameter, wheel.width))
    usual = [preferred_size(size) for size in (0.15 * wheel.diameter, 0.3 * wheel.diameter, 0.25 * wheel.width)]
    bore, hub, web = (size / 2 / factor for size in usual)
    steps = [(half, bore), (half, hub), (web, hub), (web, inner), (half, inner)] if inner else [(half, bore)]
    side = [complex(*step) for step in (*steps, (half, outer))]
    upper = [*side, *(-point.conjugate() for point in reversed(side))]
    for outline in (upper, [point.conjugate() for point in upper]):
        symbols.hatch(canvas, outline)
        canvas.polygon(outline)
    for x in (-half, half):
        canvas.line(complex(x, -outer), complex(x, outer), line=Line.THICK)
    canvas.line(-half - 4 + 0j, half + 4 + 0j, line=Line.AXIS)
    diameters = [(usual[0], "*"), *[(usual[1], "*")] * bool(inner)] * detailed
    diameters += [(size, "") for size in (wheel.inner_diameter, wheel.diameter) if size]
    if detailed and inner:
        level = 0.5j * (hub + inner)
        canvas.line(level - half - 16, level + web)
        canvas.arrow(level - web - 6, level - web, Line.THIN)
        canvas.arrow(level + web + 6, level + web, Line.THIN)
        canvas.text(level - half - 3 + 1.2j, f"{format_number(usual[2] * 1000)}*", align=1)
    for number, (size, star) in enumerate(diameters):
        x, radius = half + 12 + 9 * number, size / 2 / factor
        for y in (radius, -radius):
            canvas.extension(complex(half, y), complex(x, y))
            canvas.arrow(complex(x), complex(x, y), Line.THIN)
        # The figures of parallel dimensions are staggered (ГОСТ 2.307), as far as the arrows leave room.
        level = 1j * (-1) ** number * min(max(radius - 4 * style.text, 0), 2.5 * style.text) * (len(diameters) > 1)
        canvas.text(x - 1.2 + level, f"Ø{format_number(size * 1000)}{star}", align=0.5, angle=90)
    for x in (-half, half):
        canvas.extension(complex(x, outer), complex(x, outer + 10))
    canvas.span(complex(-half, outer + 10), complex(half, outer + 10), format_number(wheel.width * 1000))
    return canvas.finish()
