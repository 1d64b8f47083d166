"""The chapter on friction: the losses in the studied position and over the cycle, the efficiency, and self-locking."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.friction.views import loss_graph, pair_views, rate_symbol
from tmmcalc.chapters.linkage.symbols import reaction_symbol
from tmmcalc.chapters.linkage.views.diagrams import load_marks
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.tables import Column, number_column
from tmmcalc.drawing.notation import link_pair
from tmmcalc.drawing.primitives import NOTE
from tmmcalc.formula import ZERO, Expr, Quantity, call, define, given, total
from tmmcalc.mechanics.dynamics.friction import Coefficients, FrictionLosses, losses, relative_rate, whole_loss
from tmmcalc.mechanics.linkage.groups.base import Group, Pair
from tmmcalc.results import LinkageResults


@dataclass(frozen=True)
class PairLoss:
    pair: Pair
    reaction: Quantity
    rate: Quantity  # it has a formula if both links turn
    power: Quantity
    mean: Quantity  # over the cycle


@dataclass(frozen=True)
class LockingWorking:
    group: Group
    bar: Quantity | None  # the angle by which friction turns the force along its shortest bar
    total: Quantity
    locks: bool


@dataclass(frozen=True)
class FrictionChapter:
    """What friction.tex gets as `friction`."""

    circle: Quantity | None
    angle: Quantity | None
    pairs: list[PairLoss]
    power: Quantity  # in the studied position
    mean: Quantity
    table: list[Column]
    figures: list[str]  # the keys of the pairs' figures
    useful: Quantity | None  # None if the loads do no work in a cycle
    efficiency: Quantity | None
    is_engine: bool
    overall: Quantity | None  # with the drive's efficiency, if the two size the motor
    lockings: list[LockingWorking]


def coefficients(friction: Coefficients) -> tuple[Quantity, Quantity, Quantity]:
    """Those of the hinges and of the sliding pairs, and the journals' radius."""
    return given("f′", friction.revolute), given("f", friction.sliding), given("r", friction.journal_radius, "m")


def _rate(linkage: LinkageResults, pair: Pair) -> Quantity:
    rates = relative_rate(linkage.mechanism, linkage.analysis.motion, pair)
    engine, size, state = abs(float(rates[linkage.studied])), float(abs(rates).max()), linkage.studied_state
    if pair.prismatic or not (pair.carrier and all(state.links[link].omega for link in pair.links)):
        return Quantity(rate_symbol(pair), engine * (engine > 1e-9 * size), "m/s" if pair.prismatic else "1/s")
    carrier, moved = (Quantity(f"ω_{{{link}}}", state.links[link].omega, "1/s") for link in pair.links)
    return define(rate_symbol(pair), abs(moved - carrier), "1/s").tied(engine, size=size)


def _pair_losses(
    linkage: LinkageResults, found: FrictionLosses, circle: Quantity, words: Vocabulary
) -> Iterator[PairLoss]:
    analysis, sliding = linkage.analysis, coefficients(found.coefficients)[1]
    for pair, lost in losses(linkage.mechanism, analysis.motion, analysis.balance, found.coefficients).items():
        if found.coefficients.factor(pair):
            force = abs(analysis.balance.reactions[pair].force[linkage.studied])
            reaction, rate = Quantity(reaction_symbol(pair), float(force), "N"), _rate(linkage, pair)
            symbol = f"P_{{{link_pair(*pair.links)}}}"
            power = define(symbol, (sliding if pair.prismatic else circle) * reaction * rate, "W")
            mean = Quantity(f"{symbol}^{{{words.indices['mean']}}}", found.by_pair[pair], "W")
            yield PairLoss(pair, reaction, rate, power.tied(lost[linkage.studied], size=lost.max()), mean)


def _lockings(found: FrictionLosses, circle: Quantity, angle: Quantity) -> Iterator[LockingWorking]:
    for group, locking in found.lockings.items():
        links, bar = "−".join(map(str, group.links)), None
        if 0 < locking.bar < 90:
            length = given("l", locking.length, "m")
            bar = define(f"β_{{{links}}}", call("asin", 2 * circle / length), "deg").tied(locking.bar)
        elif locking.bar:
            bar = Quantity(f"β_{{{links}}}", locking.bar, "deg")
        guides: Expr = round(locking.guide / angle.value) * angle if locking.guide else ZERO
        terms = Quantity("ϑ_{max}", locking.pressure, "deg") + guides + (bar or ZERO)
        yield LockingWorking(group, bar, define(f"χ_{{{links}}}", terms, "deg").tied(locking.total), locking.locks)


def _useful_power(linkage: LinkageResults, found: FrictionLosses, words: Vocabulary) -> Quantity:
    mechanism, index = linkage.mechanism, words.indices
    cylinder = mechanism.crank.cylinder
    seconds = (
        cylinder.travel(mechanism.period) if cylinder else math.radians(mechanism.period)
    ) / mechanism.crank.speed
    work = Quantity(f"A_{{{index['cycle']}}}", abs(found.useful_power) * seconds, "J")
    symbol = f"P_{{{index['driving' if found.useful_power < 0 else 'useful']}}}"
    return define(symbol, work / Quantity("T", seconds, "s"), "W").tied(abs(found.useful_power))


def _table(
    linkage: LinkageResults, found: FrictionLosses, pairs: list[PairLoss], symbol: str, words: Vocabulary
) -> list[Column]:
    analysis = linkage.cycle.analysis
    lost = losses(linkage.mechanism, analysis.motion, analysis.balance, found.coefficients)
    columns = [number_column(each.power.symbol, "W", lost[each.pair], words) for each in pairs]
    whole = whole_loss(linkage.mechanism, analysis.motion, analysis.balance, found.coefficients)
    return [*columns, number_column(symbol, "W", whole, words)]


def prepare(context: ChapterContext) -> FrictionChapter:
    linkage, words, index = context.linkage, context.words, context.words.indices
    found, section, design = context.results.friction, context.results.variant.friction, context.results.flywheel
    assert found and section
    friction, symbol, analysis = found.coefficients, f"P_{{{index['friction']}}}", linkage.analysis
    revolute, sliding, radius = coefficients(friction)
    circle = define("ρ", revolute * radius, "m").tied(friction.circle)
    angle = define(f"φ_{{{index['friction']}}}", call("atan", sliding), "deg").tied(friction.angle)
    pairs = list(_pair_losses(linkage, found, circle, words))
    lost = whole_loss(linkage.mechanism, analysis.motion, analysis.balance, friction)
    power = define(symbol, total([each.power for each in pairs]), "W").tied(lost[linkage.studied], size=lost.max())
    mean = define(f"{symbol}^{{{index['mean']}}}", total([each.mean for each in pairs]), "W").tied(found.mean_power)
    useful = efficiency = overall = None
    if found.efficiency is not None:
        useful = _useful_power(linkage, found, words)
        share = 1 - mean / useful if found.useful_power < 0 else useful / (useful + mean)
        efficiency = define(f"η_{{{index['linkage']}}}", share).tied(found.efficiency, size=1)
        if section.drive_efficiency and design:
            drive = given(f"η_{{{index['drive']}}}", section.drive_efficiency)
            overall = define("η", efficiency * drive).tied(design.demands.efficiency)
    context.add_graph("friction-power", loss_graph(linkage, friction, found.mean_power, words), load_marks(linkage), 55)
    return FrictionChapter(
        circle=circle if any(not each.pair.prismatic for each in pairs) else None,
        angle=angle if any(each.pair.prismatic for each in pairs) else None,
        pairs=pairs,
        power=power,
        mean=mean,
        table=_table(linkage, found, pairs, symbol, words),
        figures=list(context.add_flowing("friction-pairs", pair_views(linkage, friction, NOTE, words))),
        useful=useful,
        efficiency=efficiency,
        is_engine=found.useful_power < 0,
        overall=overall,
        lockings=list(_lockings(found, circle, angle)),
    )
