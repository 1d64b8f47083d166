"""A load against the crank's angle, and the diagram that gives it against the stroke."""

from itertools import pairwise

import numpy as np

from tmmcalc.chapters.linkage.symbols import action_symbol
from tmmcalc.chapters.linkage.views.diagrams import against_input
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import notation
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.graphs import Curve, Graph, Mark, base_ticks, clear_of_axis, value_axis
from tmmcalc.drawing.primitives import Arrow, Drawing, Line, Style
from tmmcalc.drawing.scales import round_factor
from tmmcalc.formula import format_number
from tmmcalc.mechanics.linkage.free_body import AppliedCouple, AppliedForce
from tmmcalc.mechanics.linkage.loading import source_of, timing
from tmmcalc.mechanics.linkage.loads import AnyLoad, Cylinder, Diagram, Load, TimedLoad
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.results import LinkageResults

_MEGA = 1e-6
_MARKED_CORNERS = 14  # a broken line with more has its base marked in equal steps


def load_index(mechanism: Mechanism, number: int) -> int:
    """What the symbols of `mechanism.loads[number]` carry: its ordinal, or 0 if it is the only load."""
    return (number + 1) * (len(mechanism.loads) > 1)


def load_symbol(mechanism: Mechanism, number: int, words: Vocabulary) -> str:
    load, index = mechanism.loads[number], load_index(mechanism, number)
    source = source_of(load)
    if load.point:
        return action_symbol(AppliedForce(source, load.link, index, load.point, 0j), words)
    return action_symbol(AppliedCouple(source, load.link, index, "", 0.0), words)


def load_unit(load: AnyLoad) -> str:
    return "N" if load.point else "N*m"


def load_graph(linkage: LinkageResults, number: int, words: Vocabulary) -> Graph:
    return load_graphs(linkage, words)[number]


def load_graphs(linkage: LinkageResults, words: Vocabulary) -> list[Graph]:
    """Each load against the crank's angle."""
    mechanism = linkage.mechanism
    graphs = []
    for number, (load, cycle) in enumerate(zip(mechanism.loads, linkage.load_cycles, strict=True)):
        symbol, curve = load_symbol(mechanism, number, words), Curve(cycle.turned, cycle.sizes)
        graphs.append(
            against_input(Graph(symbol, load_unit(load), (curve,), symbol[0], span=mechanism.period), mechanism)
        )
    return graphs


def piston_graphs(linkage: LinkageResults, words: Vocabulary) -> dict[str, Graph]:
    """The forces and the mass that are reduced to an input cylinder, against its travel. A zero mass has no graph."""
    if (reduced := linkage.reduced_stroke) is None:
        return {}
    travel, index, span = linkage.turn.crank_deg, words.indices, linkage.mechanism.period
    forces = (
        Curve(travel, reduced.balancing, f"F_{{{index['balancing']}}}"),
        Curve(travel, reduced.force, f"F_{{{index['reduced']}}}", Line.MEDIUM),
    )
    graphs = {"piston_forces": Graph("F", "N", forces, span=span)}
    if reduced.mass.any():
        graphs["piston_mass"] = Graph(f"m_{{{index['reduced']}}}", "kg", (Curve(travel, reduced.mass),), "m", span=span)
    return {key: against_input(graph, linkage.mechanism) for key, graph in graphs.items()}


def _branches(load: Load | Cylinder) -> list[list[complex]]:
    """Each stroke as share + value·i, in the order of travel. A return's resistance is drawn below the axis."""
    if isinstance(load, Cylinder):
        strokes = []
        for number, (_, diagram) in enumerate(load.strokes):
            points = reversed(diagram.points) if number % 2 else diagram.points
            strokes.append([complex(share, value * load.pressure * _MEGA) for share, value in points])
        return strokes
    level = Diagram(((0, 1), (1, 1)))
    return [
        [complex(1 - share, -value * size) if idle else complex(share, value * size) for share, value in points]
        for idle, (size, diagram) in enumerate(load.strokes)
        for points in [(diagram or level).points]
    ]


def _position_points(linkage: LinkageResults, number: int) -> list[complex]:
    load, reading = linkage.mechanism.loads[number], linkage.cycle.analysis.readings[number]
    if isinstance(load, Cylinder):
        return list(reading.share + 1j * reading.ordinate * load.pressure * _MEGA)
    return list(np.where(reading.stroke, 1 - reading.share - 1j * reading.size, reading.share + 1j * reading.size))


def schedule_graph(mechanism: Mechanism, number: int, words: Vocabulary) -> tuple[Graph, list[Mark]]:
    """A load against the crank's angle, as it was given. Its marks are positions, or else degrees."""
    load = mechanism.loads[number]
    assert isinstance(load, TimedLoad) and load.schedule
    angles, values = np.array(load.schedule.points).T
    symbol, unit, span = load_symbol(mechanism, number, words), load_unit(load), load.schedule.span
    if load.head:
        symbol, unit, values = notation.indexed("p", load_index(mechanism, number)), "MPa", values * _MEGA
    graph = against_input(Graph(symbol, unit, (Curve(angles, values * load.size),), symbol[0], span=span), mechanism)
    if load.schedule.by_position:
        return graph, [(float(angle), str(position)) for position, angle in enumerate(angles)]
    marked = np.unique(angles) if len(angles) <= _MARKED_CORNERS else np.linspace(0, span, 13)
    return graph, [(float(angle), f"{format_number(float(angle))}°") for angle in marked]


def stroke_diagram(
    linkage: LinkageResults, number: int, size: complex, style: Style, words: Vocabulary, *, as_given: bool = False
) -> Drawing:
    """The load against the travel of the link that it follows, with the numbered positions on it.

    `as_given` is for the assignment: it has no positions, and the share of the stroke in place of the travel.
    """
    mechanism, load = linkage.mechanism, linkage.mechanism.loads[number]
    assert not isinstance(load, TimedLoad) and load.travel
    link, branches = timing(mechanism, load)[0], _branches(load)
    letter, length_unit = ("S", "m") if mechanism.bodies[link].slides else ("ψ", "deg")
    symbol, unit, abscissa = load_symbol(mechanism, number, words), load_unit(load), notation.indexed(letter, link)
    if isinstance(load, Cylinder):
        letter, unit = "x", "MPa"
        symbol, abscissa = (notation.indexed(name, load_index(mechanism, number)) for name in "px")
    values = [0.0, *(point.imag for branch in branches for point in branch)]
    stroke, low, high = load.travel[1] - load.travel[0], min(values), max(values)
    if as_given:
        stroke, abscissa, length_unit = 1.0, "σ", ""
    per_x, per_y = round_factor(stroke, size.real), round_factor(high - low, size.imag)
    width, floor = stroke / per_x, low / per_y - 2.6 * style.text

    def on_paper(point: complex) -> complex:
        return complex(point.real * width, point.imag / per_y)

    canvas = Canvas(style)
    value_axis(canvas, low, high, per_y, notation.titled(symbol, unit, words))
    canvas.line(0j, width + 0j)
    canvas.line(1j * floor, 1j * low / per_y)
    canvas.line(complex(width, floor), complex(width, high / per_y))
    canvas.arrow(1j * floor, complex(width + 12, floor), Line.THIN)
    canvas.text(complex(width + 4, floor + 2), notation.titled(abscissa, length_unit, words))
    base_ticks(canvas, 1j * floor, 0, stroke, per_x, 6 * style.text)
    if not as_given:
        factors = (notation.scale(symbol[0], per_y, unit, words), notation.scale(letter, per_x, length_unit, words))
        canvas.text(complex(width / 2, floor - 4.2 * style.text), ";  ".join(factors), align=0.5)
    canvas.curve(on_paper(point) for branch in (*branches, branches[0][:1]) for point in branch)
    for branch in branches if len(branches) == 2 else branches[1:3]:
        start, end = max(pairwise(map(on_paper, branch)), key=lambda side: abs((side[1] - side[0]).real))
        canvas.add(Arrow(start, start + 0.55 * (end - start), Line.THIN, 1.7 * style.head))
    if as_given:
        return canvas.finish()
    cycle = linkage.cycle
    studied = [cycle.positions[study.cycle.studied] for study in linkage.studies]
    places = zip(
        cycle.positions, _position_points(linkage, number), cycle.analysis.readings[number].stroke, strict=True
    )
    for position, point, stroke_number in places:
        # An engine's suction and exhaust lie along the axis, where their numbers could not be told apart.
        if (
            position in studied
            or len(branches) == 2
            or stroke_number in (1, 2)
            or (stroke_number, point.real) == (3, 1)
        ):
            canvas.dot(on_paper(point), 1.5 if position in studied else 0.9)
            canvas.label(on_paper(point), position.label, 1.5, clear_of_axis(on_paper(point), style))
    return canvas.finish()
