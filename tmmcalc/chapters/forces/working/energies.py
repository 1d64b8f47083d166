"""The terms of a reduction, written out for the studied position: the loads' powers and the links' energies."""

import cmath
import math

from tmmcalc.chapters.linkage.symbols import action_symbol, inertia_symbol
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import notation
from tmmcalc.formula import Expr, Quantity, cos, degrees, given
from tmmcalc.mechanics.linkage.loading import Source
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.results import LinkageResults


def _velocity(state: Snapshot, point: str) -> Quantity:
    return Quantity(f"v_{{{notation.point(point)}}}", abs(state.points[point].v), "m/s")


def _omega(state: Snapshot, link: int) -> Quantity:
    return Quantity(f"ω_{{{link}}}", abs(state.links[link].omega), "1/s")


def _reduced_links(linkage: LinkageResults) -> list[int]:
    """A crank's own couples and inertia need no reducing; those of a lever that a cylinder drives do."""
    return [link for link in linkage.mechanism.bodies if link != 1 or linkage.mechanism.crank.cylinder]


def powers(linkage: LinkageResults, words: Vocabulary) -> list[Expr]:
    """Of the resistances and the weights."""
    acting, state = linkage.studied_forces, linkage.studied_state
    terms = []
    for force in acting.forces:
        velocity = state.points[force.point].v
        if force.source in (Source.INERTIA, Source.DRIVE) or not velocity:
            continue
        size = Quantity(action_symbol(force, words), abs(force.vector), "N")
        between = round(abs(math.degrees(cmath.phase(force.vector / velocity))), 9)
        angle = degrees(round(between))  # a load acts along its point's path
        if force.source == Source.WEIGHT:
            angle = Quantity(f"γ_{{{force.link}}}", between, "deg")
        elif round(between, 4) % 180:
            angle = Quantity(f"γ{size.symbol[1:]}", between, "deg")
        terms.append(size * _velocity(state, force.point) * cos(angle))
    for couple in acting.couples:
        omega = state.links[couple.link].omega
        if couple.source != Source.INERTIA and couple.link in _reduced_links(linkage) and omega:
            power = given(action_symbol(couple, words), abs(couple.value), "N*m") * _omega(state, couple.link)
            terms.append(power if couple.value * omega > 0 else -power)
    return terms


def doubled_energies(linkage: LinkageResults) -> list[Expr]:
    """Twice the kinetic energy of each link's translation and of its turning."""
    mechanism, state = linkage.mechanism, linkage.studied_state
    terms: list[Expr] = []
    for link, mass in mechanism.masses.items():
        if link not in _reduced_links(linkage):
            continue
        if mass.mass and mass.centre not in mechanism.pivots:
            terms.append(given(f"m_{{{link}}}", mass.mass, "kg") * _velocity(state, mass.centre) ** 2)
        if mass.inertia and linkage.structure.turns(link):
            terms.append(given(inertia_symbol(mechanism, link), mass.inertia, "kg*m2") * _omega(state, link) ** 2)
    return terms
