"""The chapter on the balancing of a linkage."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from tmmcalc.chapters.balancing import views
from tmmcalc.chapters.balancing.working import (
    BalancingWorking,
    OrderWorking,
    PistonWorking,
    SubstitutionWorking,
    WeightWorking,
)
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.linkage.symbols import inertia_symbol
from tmmcalc.chapters.linkage.views.diagrams import position_marks
from tmmcalc.chapters.linkage.working.plans import crank_speed
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.tables import Column, number_column
from tmmcalc.drawing import notation
from tmmcalc.drawing.hodograph import draw_hodograph
from tmmcalc.drawing.primitives import NOTE
from tmmcalc.formula import Expr, Quantity, define, given, sqrt, total
from tmmcalc.mechanics.balancing.design import Balancing
from tmmcalc.mechanics.balancing.shaking import Shaking, shaking
from tmmcalc.results import LinkageResults


@dataclass(frozen=True)
class BalancingChapter:
    """What balancing.tex gets as `balancing`."""

    found: Balancing
    studied: list[Quantity]  # the force's projections, its size, and the moment
    table: list[Column]
    peaks: dict[str, Quantity]
    figures: list[str]  # the keys of the hodographs
    pistons: list[PistonWorking]
    orders: list[OrderWorking]  # if there are several pistons
    substitutions: list[SubstitutionWorking]
    weights: list[WeightWorking]
    share: Quantity | None  # of the reciprocating masses, if the balancing is partial


def _in_studied_position(linkage: LinkageResults, engine: Shaking, words: Vocabulary) -> list[Quantity]:
    mechanism, state = linkage.mechanism, linkage.steady_motion.snapshot(linkage.studied)
    along: list[Expr] = []
    up: list[Expr] = []
    moments: list[Expr] = []
    for link, mass in mechanism.masses.items():
        centre, name, own = (
            state.points[mass.centre],
            notation.point(mass.centre),
            given(f"m_{{{link}}}", mass.mass, "kg"),
        )
        if mass.mass and centre.a:
            arm = centre.r - state.points[mechanism.crank.pivot].r
            ax, ay = _projections("a", name, centre.a, "m/s2")
            x, y = _projections("r", name, arm, "m")
            along += [own * ax] if ax.value else []
            up += [own * ay] if ay.value else []
            if link != 1:  # the crank's force passes through its axis
                moments.append(own * total([term for term in (y * ax, -(x * ay)) if term.result()]))
        if mass.inertia and (epsilon := state.links[link].epsilon):
            inertia = given(inertia_symbol(mechanism, link), mass.inertia, "kg*m2")
            moments.append(-(inertia * Quantity(f"ε_{{{link}}}", epsilon, "1/s2")))
    force, moment = complex(engine.force[linkage.studied]), float(engine.moment[linkage.studied])
    size = sum(mass.mass * abs(state.points[mass.centre].a) for mass in mechanism.masses.values())
    reach = max(abs(point.r - state.points[mechanism.crank.pivot].r) for point in state.points.values())
    x, y = (
        _worked_out(f"F_{{{axis}}}", -total(terms), "N", value, size)
        for axis, terms, value in (("x", along, force.real), ("y", up, force.imag))
    )
    whole = define(views.shaking_symbol("F", words), sqrt(x**2 + y**2), "N").tied(abs(force), size=size)
    return [x, y, whole, _worked_out(views.shaking_symbol("M", words), total(moments), "N*m", moment, size * reach)]


def _worked_out(symbol: str, formula: Expr, unit: str, engine: float, size: float) -> Quantity:
    """Terms that cancel give a plain zero."""
    quantity = define(symbol, formula, unit).tied(engine, size=size)
    return quantity if abs(quantity.value) > 1e-9 * size else Quantity(symbol, 0.0, unit)


def _projections(letter: str, point: str, vector: complex, unit: str) -> list[Quantity]:
    parts = (("x", vector.real), ("y", vector.imag))
    return [
        Quantity(f"{letter}_{{{point}{axis}}}", part if abs(part) > 1e-9 * abs(vector) else 0.0, unit)
        for axis, part in parts
    ]


def _table(linkage: LinkageResults, found: Balancing, before: Shaking, words: Vocabulary) -> list[Column]:
    def cleaned(values: np.ndarray) -> np.ndarray:
        return np.where(abs(values) > 1e-9 * found.before.peak_force, values, 0.0)

    columns = [
        number_column("F_{x}", "N", cleaned(before.force.real), words),
        number_column("F_{y}", "N", cleaned(before.force.imag), words),
    ]
    after = [shaking(linkage.mechanism, linkage.steady_motion, found.counterweights)] if found.after else []
    for each in (before, *after):
        force, moment = (views.shaking_symbol(letter, words, after=each is not before) for letter in "FM")
        columns += [
            number_column(force, "N", cleaned(abs(each.force)), words),
            number_column(moment, "N*m", cleaned(each.moment), words),
        ]
    return columns


def _peaks(found: Balancing, words: Vocabulary) -> dict[str, Quantity]:
    peaks = {}
    for key, each in (("before", found.before), ("after", found.after)):
        if each:
            force, moment = (views.shaking_symbol(letter, words, after=key == "after") for letter in "FM")
            peaks[f"force_{key}"] = Quantity(f"{force}^{{max}}", each.peak_force, "N")
            peaks[f"moment_{key}"] = Quantity(f"{moment}^{{max}}", each.peak_moment, "N*m")
            peaks |= {f"order{n}_{key}": Quantity(f"{force}^{{({n})}}", each.harmonic(n), "N") for n in (1, 2)}
    return peaks


def _add_figures(context: ChapterContext, found: Balancing) -> list[str]:
    linkage, words = context.linkage, context.words
    hodographs = views.hodographs(linkage, found, words)
    for key, hodograph in hodographs.items():
        context.add_fitted(key, partial(draw_hodograph, hodograph, style=NOTE), hodograph.box, 125, ("F", "N"))
    context.add_graph("shaking_moment", views.moment_graph(found, words), position_marks(linkage), 55)
    if found.counterweights:
        draw = partial(views.weighted_scheme, linkage, found, style=NOTE, words=words)
        context.add_fitted("counterweights", draw, views.weighted_extent(linkage, found), 135)
    return list(hodographs)


def prepare(context: ChapterContext) -> BalancingChapter:
    linkage, words, found = context.linkage, context.words, context.results.balancing
    assert found
    working, before = (
        BalancingWorking(linkage.mechanism, crank_speed(linkage), words),
        shaking(linkage.mechanism, linkage.steady_motion),
    )
    pistons = [working.piston(piston) for piston in found.pistons]
    substitutions = working.substitutions(found.substitutions)
    share = None if found.share is None else given("k", found.share)
    weights = [step.weight for step in substitutions if step.weight]
    if share:
        weights = [working.partial(found.counterweights[0], share, pistons)]
    elif not weights:
        substitutions, weights = [], [working.weight(weight) for weight in found.counterweights]
    return BalancingChapter(
        found=found,
        studied=_in_studied_position(linkage, before, words),
        table=_table(linkage, found, before, words),
        peaks=_peaks(found, words),
        figures=_add_figures(context, found),
        pistons=pistons,
        orders=[working.order(order, pistons) for order in (1, 2)] if pistons[1:] else [],
        substitutions=substitutions,
        weights=weights,
        share=share,
    )
