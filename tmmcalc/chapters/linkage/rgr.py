"""The short assignment: what its twelve steps need beyond the chapters on synthesis."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from tmmcalc.chapters.comparison import Comparison, compare
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.linkage.cross_checks import CentreCheck, centre_check
from tmmcalc.chapters.linkage.kinematics import add_plan_figures
from tmmcalc.chapters.linkage.painter import extent
from tmmcalc.chapters.linkage.views import chords, schemes
from tmmcalc.chapters.linkage.working.chords import chord_readings, first_factor, with_speed_gain
from tmmcalc.chapters.linkage.working.plans import PlanWorking
from tmmcalc.common import conventions
from tmmcalc.document.tables import Column, number_column
from tmmcalc.drawing.primitives import NOTE
from tmmcalc.formula import PI, Quantity, define, degrees, given
from tmmcalc.formula.symbols import with_mark
from tmmcalc.mechanics.linkage.cycle import rates


@dataclass(frozen=True)
class Derivative:
    """The output's velocity, or its acceleration, in the studied position."""

    pole: Quantity
    factor: Quantity
    ordinate: Quantity
    analogue: Quantity
    by_chords: Quantity
    by_plan: Quantity
    exact: Quantity
    comparison: Comparison  # of the chords with the plan


@dataclass(frozen=True)
class RgrChapter:
    plans: PlanWorking
    centres: CentreCheck | None
    has_pressure_figure: bool
    base: Quantity
    angle_factor: Quantity
    place_factor: Quantity
    places: list[Column]
    ordinates: list[Column]
    derivatives: list[Derivative]
    chords: int = chords.CHORDS
    limit: int = conventions.KINEMATICS_TOLERANCE


def prepare(materials: ChapterContext) -> RgrChapter:
    linkage, words = materials.linkage, materials.words
    diagrams = chords.chord_diagrams(linkage, analogues=True)
    has_figure = bool(schemes.pressure_states(linkage))
    if not materials.is_repeat:
        for key, diagram in zip(("place", "first", "second"), diagrams, strict=True):
            materials.add(f"diagram-{key}", chords.draw_chords(diagram, NOTE, words))
    if has_figure and not materials.is_repeat:
        draw = partial(schemes.pressure_positions, linkage, style=NOTE, words=words)
        materials.add_fitted("pressure-positions", draw, extent(linkage, linkage.analysis.states), 110)
    add_plan_figures(materials)
    first, base, mechanism = diagrams[0], given("L", chords.BASE, "mm"), linkage.mechanism
    per_mm = PI * degrees(mechanism.crank.sweep) / (degrees(180) * base) if mechanism.crank.range else 2 * PI / base
    angle_factor = define("μ_{φ}", per_mm, "rad/mm")
    place_factor = first_factor(first)
    numbers = np.arange(sum(position.regular for position in linkage.positions))
    heights = [np.array([diagram.at_position(number) for number in numbers.tolist()]) for diagram in diagrams]
    return RgrChapter(
        plans=materials.plans[linkage.studied],
        centres=centre_check(materials),
        has_pressure_figure=has_figure,
        base=base,
        angle_factor=angle_factor,
        place_factor=place_factor,
        places=[
            number_column("φ", "deg", numbers * mechanism.step, words, decimals=2 if mechanism.step % 1 else 0),
            number_column(first.graph.symbol, first.graph.unit, np.round(heights[0] * first.factor, 9), words),
        ],
        ordinates=[
            number_column(f"y_{{{n}}}", "mm", np.round(row, 9), words, decimals=1) for n, row in enumerate(heights)
        ],
        derivatives=_derivatives(materials, diagrams, angle_factor),
        chords=chords.chord_count(mechanism.divisions),
    )


def _derivatives(
    context: ChapterContext, diagrams: list[chords.ChordDiagram], angle_factor: Quantity
) -> list[Derivative]:
    linkage, index = context.linkage, context.words.indices
    mechanism, plans = linkage.mechanism, context.plans[linkage.studied]
    body, number = mechanism.bodies[mechanism.output], linkage.studied
    found: list[Derivative] = []
    exact_rates = rates(mechanism, linkage.analysis.motion, body.link)
    readings = chord_readings(diagrams, angle_factor, linkage.positions)
    for order, (reading, on_plan, rate) in enumerate(
        zip(readings, plans.rates(body.link), exact_rates, strict=True), 1
    ):
        graph, pole, factor, ordinate = reading.graph, reading.pole, reading.factor, reading.ordinates[number]
        analogue, symbol = reading.value(graph.symbol, number), on_plan.symbol
        formula = analogue * (plans.omega[1] if order == 1 else plans.omega[1] ** 2)
        drawn = reading.drawn[number] * mechanism.crank.speed**order
        if order == 2:
            formula = with_speed_gain(formula, found[0].analogue, mechanism.crank)
            drawn += found[0].analogue.ideal * mechanism.crank.speed_gain
        by_chords = define(with_mark(symbol, index["chord"]), formula, on_plan.unit).tied(drawn, size=factor.value)
        exact = Quantity(symbol, round(mechanism.working * float(rate[linkage.studied]), 9), on_plan.unit)
        by_plan = Quantity(with_mark(symbol, index["plan"]), math.copysign(on_plan.value, exact.value), on_plan.unit)
        comparison = compare(by_chords, by_plan, symbol[0])
        found.append(Derivative(pole, factor, ordinate, analogue, by_chords, by_plan, exact, comparison))
    return found
