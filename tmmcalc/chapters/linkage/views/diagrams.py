"""The diagrams of the output link's motion, and the numbered positions along their base."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.graphs import Curve, Graph, Mark, draw_graph, round_base
from tmmcalc.drawing.layout import column
from tmmcalc.drawing.primitives import Drawing, Style
from tmmcalc.mechanics.linkage.cycle import Position, rates
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.results import LinkageResults

_NOISE = 1e-9  # of a quantity's usual size; less is an error of rounding


def against_input(graph: Graph, mechanism: Mechanism) -> Graph:
    """A graph against the crank's angle as it is; with an input cylinder, against the piston's travel."""
    if cylinder := mechanism.crank.cylinder:
        return replace(graph, abscissa=("s", "m"), abscissa_unit=cylinder.travel(1))
    return graph


def position_marks(linkage: LinkageResults) -> list[Mark]:
    return _marks(linkage.mechanism, linkage.positions, 1)


def load_marks(linkage: LinkageResults) -> list[Mark]:
    """The positions of the whole cycle, from position 0."""
    return _marks(linkage.mechanism, linkage.cycle.positions, linkage.mechanism.turns)


def _marks(mechanism: Mechanism, positions: Sequence[Position], turns: int) -> list[Mark]:
    """Whole turns close with one more number. A range has its last position at its end already."""
    marks = [(position.turned, position.label) for position in positions]
    if mechanism.crank.range:
        return marks
    return [*marks, (360.0 * turns, str(mechanism.divisions * turns))]


def output_graphs(linkage: LinkageResults, *, steady: bool = False) -> tuple[Graph, Graph, Graph]:
    """Displacement from the start of the working stroke, velocity and acceleration, positive in its direction.

    If `steady`, the acceleration is without the part that the crank's own acceleration adds.
    """
    mechanism, turn, link = linkage.mechanism, linkage.turn, linkage.mechanism.output
    turned = np.linspace(0, mechanism.crank.sweep, len(turn.crank_deg))
    place = linkage.output_path
    if linkage.stroke:
        place = place - linkage.stroke.start.coordinate
    else:
        place = np.unwrap(place - place[0], period=360)
    if mechanism.bodies[link].slides:
        names = (("S", "m"), ("v", "m/s"), ("a", "m/s2"))
    else:
        names = (("ψ", "deg"), ("ω", "1/s"), ("ε", "1/s2"))
    speed, acceleration = rates(mechanism, turn, link)
    if steady:
        acceleration = acceleration - speed * mechanism.crank.speed_gain / mechanism.crank.speed
    if abs(acceleration).max() < _NOISE * mechanism.crank.speed * abs(speed).max():  # it turns with the crank
        acceleration = np.zeros_like(acceleration)
    first, second, third = (
        Graph(
            f"{letter}_{{{link}}}",
            unit,
            (Curve(turned, mechanism.working * values),),
            letter,
            span=mechanism.crank.sweep,
        )
        for (letter, unit), values in zip(names, (place, speed, acceleration), strict=True)
    )
    return against_input(first, mechanism), against_input(second, mechanism), against_input(third, mechanism)


def kinematic_diagrams(linkage: LinkageResults, size: complex, style: Style, words: Vocabulary) -> Drawing:
    """The three graphs under one another; `size` is that of each."""
    marks = position_marks(linkage)
    graphs = output_graphs(linkage)
    size = complex(round_base(graphs[0].span * graphs[0].abscissa_unit, size.real), size.imag)
    drawings = [draw_graph(graph, marks, size, style, words).drawing for graph in graphs]
    return column(drawings, 1.5 * style.text, centred=False)
