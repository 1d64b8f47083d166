"""Differentiation by chords: each derivative's factor, and its ordinates as a ruler gives them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tmmcalc.chapters.linkage.views.chords import ChordDiagram
from tmmcalc.common.conventions import POSITIONS
from tmmcalc.drawing.graphs import Graph
from tmmcalc.drawing.scales import read
from tmmcalc.formula import PI, Quantity, define, degrees, given


@dataclass(frozen=True)
class ChordReading:
    graph: Graph
    pole: Quantity
    factor: Quantity
    ordinates: list[Quantity]  # in the regular positions


def first_factor(diagram: ChordDiagram) -> Quantity:
    return given(f"μ_{{{diagram.graph.scale_index}}}", diagram.factor, f"{diagram.graph.unit}/mm")


def chord_readings(diagrams: Sequence[ChordDiagram], abscissa: Quantity) -> Iterator[ChordReading]:
    """Of each diagram after the first. `abscissa` is the factor of the time or of the crank's angle."""
    start = first_factor(diagrams[0])
    before = PI * start / degrees(180) if diagrams[0].graph.unit == "deg" else start
    for order, diagram in enumerate(diagrams[1:], 1):
        graph, pole = diagram.graph, given(f"H_{{{order}}}", diagram.pole, "mm")
        before = factor = define(f"μ_{{{graph.scale_index}}}", before / (abscissa * pole), f"{graph.unit}/mm")
        heights = map(diagram.at_position, range(POSITIONS))
        ordinates = [Quantity(f"y_{{{order}}}", math.copysign(read(y), y), "mm", decimals=1) for y in heights]
        yield ChordReading(graph, pole, factor, ordinates)
