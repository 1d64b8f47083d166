"""The parts of chapter 3 that check the plans in other ways: by chords, and by a coupler's instant centres."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from tmmcalc.chapters.comparison import reading
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.linkage.views import chords
from tmmcalc.chapters.linkage.views.centres import first_coupler, instant_centre, is_near
from tmmcalc.chapters.linkage.views.diagrams import output_graphs
from tmmcalc.chapters.linkage.working.chords import ChordReading, chord_readings, first_factor, with_speed_gain
from tmmcalc.chapters.linkage.working.cylinder import CylinderDrive
from tmmcalc.chapters.linkage.working.magnitudes import Magnitudes
from tmmcalc.chapters.linkage.working.plans import crank_speed
from tmmcalc.common.vectors import angle_of, signed_angle
from tmmcalc.document.tables import Column, number_column
from tmmcalc.drawing import notation
from tmmcalc.drawing.primitives import NOTE, Box
from tmmcalc.formula import Expr, Quantity, call, cos, define, degrees, given, sqrt
from tmmcalc.mechanics.linkage.centres import instant_centres
from tmmcalc.mechanics.linkage.cycle import rates
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import PointState

_BASE = given("L", chords.BASE, "mm")


@dataclass(frozen=True)
class ChordCheck:
    poles: list[Quantity]
    factors: list[Quantity]
    values: list[Quantity]  # in the studied position
    errors: list[float]  # the greatest, in per cent of the peak
    table: list[Column]
    count: int = chords.CHORDS

    @property
    def base(self) -> Quantity:
        return _BASE


def _time_factor(mechanism: Mechanism) -> Expr:
    if drive := CylinderDrive.of(mechanism):
        return drive.stroke / (drive.speed * _BASE)
    crank, rpm = mechanism.crank, given("n_{1}", mechanism.crank.rpm, "rpm")
    return degrees(crank.sweep) / (6 * rpm * _BASE) if crank.range else 60 / (rpm * _BASE)


def chord_check(materials: ChapterContext) -> ChordCheck:
    linkage, words = materials.linkage, materials.words
    mechanism, diagrams = linkage.mechanism, chords.chord_diagrams(linkage)
    if not materials.is_repeat:
        materials.add("chords", chords.draw_all_chords(diagrams, NOTE, words))
    first, body, crank = diagrams[0], mechanism.bodies[mechanism.output], mechanism.crank
    seconds = define("μ_{t}", _time_factor(mechanism), "s/mm")
    regular = [index for index, position in enumerate(linkage.positions) if position.regular]
    poles, factors, errors, table = [first_factor(first)], [seconds], [], []
    readings = list(chord_readings(diagrams, seconds, linkage.positions))
    found = [np.array([ordinate.value for ordinate in each.ordinates]) * each.factor.value for each in readings]
    found[1] = found[1] + found[0] * crank.speed_gain / crank.speed
    exact_rates = rates(mechanism, linkage.analysis.motion, body.link)
    for order, (diagram, graph) in enumerate(zip(readings, output_graphs(linkage)[1:], strict=True)):
        by_chords, exact = found[order][regular], np.round(mechanism.working * exact_rates[order][regular], 9)
        poles.append(diagram.pole)
        factors.append(diagram.factor)
        errors.append(float(100 * abs(by_chords - exact).max() / max(abs(graph.curves[0].values).max(), 1e-9)))
        plans = [materials.plans[index].rates(body.link)[order].value for index in regular]
        columns = {
            f"{graph.symbol}^{{{words.indices['chord']}}}": by_chords,
            f"{graph.symbol}^{{{words.indices['plan']}}}": np.copysign(plans, exact),
            graph.symbol: exact,
        }
        table += [number_column(symbol, graph.unit, column, words) for symbol, column in columns.items()]
    values = _chord_values(materials, *readings)
    return ChordCheck(poles, factors, values, errors, table, chords.chord_count(mechanism.divisions))


def _chord_values(context: ChapterContext, first: ChordReading, second: ChordReading) -> list[Quantity]:
    """The output's velocity and acceleration in the studied position."""
    linkage, crank = context.linkage, context.linkage.mechanism.crank
    index, mark = linkage.studied, f"^{{{context.words.indices['chord']}}}"
    velocity, steady = (each.value(each.graph.symbol + mark, index) for each in (first, second))
    if not crank.epsilon:
        return [velocity, steady]
    assert steady.formula
    formula = with_speed_gain(steady.formula, velocity / crank_speed(linkage), crank)
    drawn = second.drawn[index] + first.drawn[index] * crank.speed_gain / crank.speed
    return [velocity, define(steady.symbol, formula, steady.unit).tied(drawn, size=second.factor.value)]


@dataclass(frozen=True)
class Centre:
    distances: list[Quantity]  # to the link's first point, and what goes with it
    check: list[Quantity]  # the other point's distance and value
    from_plan: Quantity
    is_drawn: bool


@dataclass(frozen=True)
class CentreCheck:
    link: int
    velocity: Centre | None  # None if it is at infinity
    acceleration: Centre | None


def _slant(centre: complex, *points: PointState) -> float:
    """The angle between a point's acceleration and its ray to the centre, at the point that is farthest from it."""
    point = max(points, key=lambda point: abs(point.r - centre))
    return abs(signed_angle(angle_of(centre - point.r) - angle_of(point.a)))


def centre_check(materials: ChapterContext) -> CentreCheck | None:
    """For the first link in general plane motion that has two known points; None if there is no such link."""
    linkage, state = materials.linkage, materials.linkage.studied_state
    mechanism, plans = linkage.mechanism, materials.plans[linkage.studied]
    body = first_coupler(linkage)
    if body is None or body.end is None:
        return None
    link, first, second, moving = body.link, body.origin, body.end, state.links[body.link]
    omega = Quantity(f"ω_{{{link}}}", abs(moving.omega), "1/s")
    epsilon = Quantity(f"ε_{{{link}}}", abs(moving.epsilon), "1/s2")
    sizes = Magnitudes.of(state)

    def centre(letter: str, at: complex | None) -> Centre | None:
        if at is None:
            return None
        rate: Expr = omega
        unit, size = "m/s", sizes.velocity
        if letter == "a":
            rate, unit, size = sqrt(omega**4 + epsilon**2), "m/s2", sizes.acceleration
        known = Quantity(f"{letter}_{{{notation.point(first)}}}", abs(getattr(state.points[first], letter)), unit)
        distance = define(f"l_{{{notation.point(first)}P{letter}}}", known / rate, "m")
        distances = [distance.tied(abs(at - state.points[first].r), size=sizes.length)]
        if letter == "a":
            slant = define("β", call("atan", epsilon / omega**2) if omega.value else degrees(90), "deg")
            distances.append(slant.tied(_slant(at, state.points[first], state.points[second]), size=90))
        start, end, name = state.points[first].r, state.points[second].r, notation.point(second)
        if is_drawn := is_near(linkage, mechanism.bodies[link], at):
            draw = partial(instant_centre, linkage, link, at, letter, style=NOTE)
            factor = materials.add_fitted(f"centre-{letter}", draw, Box.around([at, start, end]), 70)
            ray = reading(f"({name}P_{{{letter}}})", abs(end - at) / factor) * given("μ_{l}", factor, "m/mm")
        else:
            length = plans.length(link, first, second)
            turn = abs(signed_angle(angle_of(at - start) - angle_of(end - start)))
            ray = sqrt(distances[0] ** 2 + length**2 - 2 * distances[0] * length * cos(Quantity("γ", turn, "deg")))
        other = define(f"l_{{{name}P{letter}}}", ray, "m").tied(abs(end - at), size=sizes.length)
        read_off = getattr(plans, letter).absolute[second]
        check = define(read_off.symbol, other * rate, unit).tied(abs(getattr(state.points[second], letter)), size=size)
        return Centre(distances, [other, check], replace(read_off, formula=None), is_drawn)

    found = instant_centres(mechanism, state, link)
    return CentreCheck(link, centre("v", found[0]), centre("a", found[1]))
