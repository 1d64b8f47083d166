"""The graphs of the dynamics over a cycle, and which of them have something to show."""

from dataclasses import replace

import numpy as np

from tmmcalc.common.vectors import Scalars
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.graphs import Curve, Graph, Mark
from tmmcalc.drawing.primitives import Line
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.results import LinkageResults, Results

THINNING = 5  # a curve goes through every fifth point of the cycle's grid


def shown_diagrams(design: FlywheelDesign) -> tuple[str, ...]:
    """Gives the keys of the diagrams that have something to show.

    A constant moment is balanced at every angle, so no energy changes hands. With a constant inertia Wittenbauer's
    loop closes up into an upright line, and Mertsalov's diagram repeats that of the energy.
    """
    shown: list[str] = []
    if design.cycle.moment_varies:
        shown += ["moment", "work", "excess"]
    if design.cycle.inertia_varies:
        shown += ["inertia", "wittenbauer", "mertsalov"]
    return (*shown, "speed")


def cycle_marks(linkage: LinkageResults) -> list[Mark]:
    """Gives the positions as numbered from the start of the working stroke, and the end of the cycle."""
    ordered = [linkage.cycle.positions[index] for index in linkage.cycle.order]
    marks = [(position.cycle_turned, position.cycle_label) for position in ordered]
    last_number = int(ordered[-1].cycle_label.rstrip("′"))
    return [*marks, (linkage.mechanism.period, str(last_number + 1))]


def flywheel_graphs(design: FlywheelDesign, speed: float, words: Vocabulary) -> dict[str, Graph]:
    """Gives every graph by its key, those that have nothing to show too. `speed` is the crank's mean speed."""
    cycle, index = design.cycle, words.indices
    last = len(cycle.turned) - 1
    thinned = np.unique(np.concatenate([np.arange(0, last + 1, THINNING), [last]]))

    def curve(values: Scalars, name: str = "", line: Line = Line.THICK) -> Curve:
        return Curve(cycle.turned[thinned], values[thinned], name, line)

    def level(value: float, name: str, line: Line = Line.MEDIUM) -> Curve:
        return Curve(np.array([0.0, cycle.period]), np.array([value, value]), name, line)

    driving, opposing = cycle.works
    driving_name, opposing_name = f"A_{{{index['driving']}}}", f"A_{{{index['opposing']}}}"
    if cycle.is_engine:  # the constant moment is the one that resists; it is drawn beside the other, as their mean
        constant = level(-cycle.drive_torque, f"M_{{{index['opposing']}}}")
        works = curve(driving, driving_name), curve(opposing, opposing_name, Line.MEDIUM)
    else:
        constant = level(cycle.drive_torque, f"M_{{{index['driving']}}}")
        works = curve(opposing, opposing_name), curve(driving, driving_name, Line.MEDIUM)
    energy = design.mertsalov.energy
    bounds = level(energy.max(), "", Line.DASHED), level(energy.min(), "", Line.DASHED)
    limits = (
        level(design.wittenbauer.upper.omega, "ω_{max}", Line.DASHED),
        level(design.wittenbauer.lower.omega, "ω_{min}", Line.DASHED),
        level(speed, "ω_{1}", Line.AXIS),
    )
    graphs = {
        "moment": Graph("M", "N*m", (curve(cycle.moment, f"M_{{{index['reduced']}}}"), constant)),
        "work": Graph("A", "J", works),
        "excess": Graph("ΔE", "J", (curve(cycle.excess),), "E"),
        "inertia": Graph("J_{II}", "kg*m2", (curve(cycle.variable_inertia),), "J"),
        "mertsalov": Graph("ΔE_{I}", "J", (curve(energy), *bounds), "E"),
        "speed": Graph("ω", "1/s", (curve(design.speed.omega), *limits), from_zero=False),
    }
    return {key: replace(graph, span=cycle.period) for key, graph in graphs.items()}


def true_gain(results: Results) -> Graph | None:
    """The crank's angular acceleration along its turning, if the forces are found at the true speed."""
    linkage = results.linkage
    if linkage is None or results.steady_linkage is None:
        return None
    period, start = linkage.mechanism.period, linkage.cycle.positions[linkage.cycle.order[0]].turned
    gain = linkage.mechanism.crank.sense * linkage.fine.motion.links[1].epsilon
    values = np.interp(linkage.fine_turned + start, linkage.fine_turned[:-1], gain[:-1], period=period)
    return Graph("ε", "1/s2", (Curve(linkage.fine_turned, values),), span=period)
