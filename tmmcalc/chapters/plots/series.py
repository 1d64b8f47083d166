"""Every result that varies over the cycle, by its code."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tmmcalc.chapters.balancing.views import shaking_symbol
from tmmcalc.chapters.flywheel.views.diagrams import flywheel_graphs
from tmmcalc.chapters.forces.views.loads import load_symbol, load_unit
from tmmcalc.chapters.linkage.symbols import balancing_symbol, reaction_symbol
from tmmcalc.common.vectors import Scalars
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import notation
from tmmcalc.mechanics.balancing.shaking import TURN
from tmmcalc.mechanics.cams.programme import Travel
from tmmcalc.mechanics.dynamics.friction import whole_loss
from tmmcalc.results import LinkageResults, Results

_NOISE = 1e-10  # of the largest value that a quantity of its kind has


@dataclass(frozen=True)
class Series:
    code: str  # as the answer forms have it, where they have it
    symbol: str
    unit: str
    values: Scalars  # at each step of `cycle_turned`


def cycle_turned(results: Results) -> Scalars:
    """Fine steps from position 0. Without a linkage, the cycle is a turn of the cam."""
    return results.linkage.fine_turned if results.linkage else np.linspace(0, 360, 721)


def _clean(values: Scalars, size: float) -> Scalars:
    return np.where(abs(values) > _NOISE * size, values, 0.0)


def _motion(linkage: LinkageResults) -> Iterator[Series]:
    mechanism, motion = linkage.mechanism, linkage.fine.motion
    for name in (name for name, link in mechanism.owners.items() if link):
        point, index = motion.points[name], notation.point(name)
        rows = (
            ("x", point.r.real, "m"),
            ("y", point.r.imag, "m"),
            ("v", abs(point.v), "m/s"),
            ("a", abs(point.a), "m/s2"),
        )
        for letter, values, unit in rows:
            yield Series(f"{letter}_{name}", f"{letter}_{{{index}}}", unit, _clean(values, abs(point.r).max()))
    for link, body in mechanism.bodies.items():
        if body.slides:
            for letter, values, unit in zip("sva", mechanism.sliding(motion, link), ("m", "m/s", "m/s2"), strict=True):
                yield Series(f"{letter}_{link}", f"{letter}_{{{link}}}", unit, values)
        if linkage.structure.turns(link):
            turning = motion.links[link]
            yield Series(f"phi_{link}", f"φ_{{{link}}}", "deg", np.degrees(np.unwrap(np.angle(turning.axis))))
            yield Series(f"omega_{link}", f"ω_{{{link}}}", "1/s", turning.omega)
            yield Series(f"epsilon_{link}", f"ε_{{{link}}}", "1/s2", turning.epsilon)


def analogues(linkage: LinkageResults) -> dict[str, list[tuple[Series, Series]]]:
    """Both derivatives by the input's travel: of the "turning" and "sliding" links and the "centres"."""
    mechanism, motion = linkage.mechanism, linkage.analogues
    by_piston = mechanism.crank.cylinder is not None
    angular, linear = (("1/m", "1/m2"), ("", "1/m")) if by_piston else (("", ""), ("m", "m"))
    size = max(abs(point.v).max() + abs(point.a).max() for point in motion.points.values())

    def both(
        code: str, letter: str, index: str, units: tuple[str, str], rates: tuple[Scalars, ...]
    ) -> tuple[Series, Series]:
        usual = size / mechanism.crank.length if letter == "φ" else size
        first = Series(f"d{code}", f"{letter}′_{{{index}}}", units[0], _clean(rates[0], usual))
        return first, Series(f"dd{code}", f"{letter}′′_{{{index}}}", units[1], _clean(rates[1], usual))

    found: dict[str, list[tuple[Series, Series]]] = {"turning": [], "sliding": [], "centres": []}
    for link, body in mechanism.bodies.items():
        if body.end and (link != 1 or by_piston):
            rates = motion.links[link].omega, motion.links[link].epsilon
            found["turning"].append(both(f"phi_{link}", "φ", str(link), angular, rates))
        if body.slides and not (mechanism.crank.cylinder and mechanism.crank.cylinder.piston == link):
            found["sliding"].append(both(f"s_{link}", "s", str(link), linear, mechanism.sliding(motion, link)[1:]))
    for name in dict.fromkeys(mass.centre for mass in mechanism.masses.values() if mass.centre not in mechanism.pivots):
        point, index = motion.points[name], notation.point(name)
        found["centres"].append(both(f"x_{name}", "x", index, linear, (point.v.real, point.a.real)))
        found["centres"].append(both(f"y_{name}", "y", index, linear, (point.v.imag, point.a.imag)))
    return found


def reactions(linkage: LinkageResults) -> list[Series]:
    return [
        Series("R_{}_{}".format(*sorted(pair.links)), reaction_symbol(pair), "N", abs(reaction.force))
        for pair, reaction in linkage.fine.balance.reactions.items()
    ]


def balancing_load(linkage: LinkageResults, words: Vocabulary) -> Series:
    symbol, unit = balancing_symbol(linkage.mechanism, words)
    return Series(f"{symbol[0]}_bal", symbol, unit, np.round(linkage.fine.balance.drive_torque, 8))


def _forces(linkage: LinkageResults, words: Vocabulary) -> Iterator[Series]:
    mechanism, fine, reduced = linkage.mechanism, linkage.fine, words.indices["reduced"]
    for number, (load, reading) in enumerate(zip(mechanism.loads, fine.readings, strict=True)):
        yield Series(f"load_{number + 1}", load_symbol(mechanism, number, words), load_unit(load), reading.size)
    for size, reaction in zip(reactions(linkage), fine.balance.reactions.values(), strict=True):
        yield size
        for axis, values in (("x", reaction.force.real), ("y", reaction.force.imag)):
            yield Series(f"R{axis}{size.code[1:]}", f"{size.symbol}^{{{axis}}}", "N", _clean(values, size.values.max()))
    yield balancing_load(linkage, words)
    letters = (("F", "N"), ("m", "kg")) if mechanism.crank.cylinder else (("M", "N*m"), ("J", "kg*m2"))
    for (letter, unit), values in zip(letters, (fine.reduced_moment, fine.reduced_inertia), strict=True):
        yield Series(f"{letter}_red", f"{letter}_{{{reduced}}}", unit, values)


def _running(results: Results, words: Vocabulary) -> Iterator[Series]:
    """Those of the flywheel, of friction and of balancing."""
    linkage, turned = results.at_mean_speed, cycle_turned(results)
    assert linkage
    if design := results.flywheel:
        graphs = flywheel_graphs(design, design.mean_speed, words)
        own = (turned - linkage.cycle.positions[linkage.cycle.order[0]].turned) % design.cycle.period
        for code, key, values in (("dE", "excess", design.cycle.excess), ("omega_true", "speed", design.speed.omega)):
            yield Series(code, graphs[key].symbol, graphs[key].unit, np.interp(own, design.cycle.turned, values))
    if friction := results.friction:
        lost = whole_loss(linkage.mechanism, linkage.fine.motion, linkage.fine.balance, friction.coefficients)
        yield Series("P_friction", f"P_{{{words.indices['friction']}}}", "W", lost)
    found = results.balancing
    for ending, each in (("", found.before), ("_left", found.after)) if found else ():
        for letter, unit, values in (("F", "N", abs(each.force)), ("M", "N*m", each.moment)) if each else ():
            symbol = shaking_symbol(letter, words, after=bool(ending))
            yield Series(f"{letter}_shaking{ending}", symbol, unit, np.interp(turned, TURN, values, period=360))


def cam_timing(results: Results, index: int) -> tuple[float, float]:
    """Where in the cycle that cam's rise begins, and how many degrees it turns in one of the crank's.

    A cam with no speed of its own makes one turn in a cycle.
    """
    starts, rpm = results.plots.cam_starts if results.plots else (), results.variant.cams[index].rpm
    mechanism = results.linkage.mechanism if results.linkage else None
    ratio = 1.0 if mechanism is None else rpm / mechanism.crank.rpm if rpm else 1 / mechanism.turns
    return starts[index] if starts else 0.0, ratio


def cam_series(results: Results, index: int) -> list[Series]:
    """The follower's lift, its two derivatives by the cam's angle, and the pressure angle."""
    cam, (start, ratio) = results.cams[index].cam, cam_timing(results, index)
    travel = Travel.joined([cam.programme.turned((turned - start) * ratio) for turned in cycle_turned(results)])
    number = str(index + 1) if results.further_cams else ""
    ending, letter, unit = number and f"_{number}", *(("ψ", "") if cam.arm else ("S", "m"))
    lift = (math.degrees(1) * travel.lift, "deg") if cam.arm else (travel.lift, unit)
    return [
        Series(f"lift{ending}", notation.indexed(letter, number), lift[1], lift[0]),
        Series(f"dlift{ending}", notation.indexed(f"{letter}′", number), unit, travel.speed),
        Series(f"ddlift{ending}", notation.indexed(f"{letter}′′", number), unit, travel.acceleration),
        Series(f"pressure_angle{ending}", notation.indexed("ϑ", number), "deg", cam.pressure_angle(travel)),
    ]


def all_series(results: Results, words: Vocabulary) -> dict[str, Series]:
    found: list[Series] = []
    if linkage := results.linkage:
        if linkage.mechanism.groups:
            found += _motion(linkage)
            found += [series for pairs in analogues(linkage).values() for pair in pairs for series in pair]
        if linkage.mechanism.is_loaded:
            found += _forces(linkage, words)
        found += _running(results, words)
    if not (linkage and linkage.mechanism.crank.range):  # a cam keeps no time with a part of a turn
        found += [series for index in range(len(results.cams)) for series in cam_series(results, index)]
    return {series.code: series for series in found}
