"""Full static balancing: counterweights that bring a linkage's centre of mass to rest."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, islice

import numpy as np

from tmmcalc.common.vectors import Vectors
from tmmcalc.mechanics.balancing.shaking import Counterweight
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion

_MOST_TRIES = 400  # sets of further links
_ROUNDS = 60


@dataclass(frozen=True)
class PointMass:
    """A link's own mass, or one that has been brought to its point from the link `source`."""

    point: str
    mass: float
    source: int


@dataclass(frozen=True)
class Substitution:
    """One link's step of the method of substitute masses: what it bears, and where that goes."""

    link: int
    borne: tuple[PointMass, ...]
    passed: tuple[PointMass, ...]  # to its two hinges; or, all of it, to its origin
    weight: Counterweight | None = None


def counterweight(link: int, moment: complex, radius: float) -> Counterweight:
    """That cancels this static moment about the link's origin."""
    return Counterweight(link, abs(moment) / radius, -radius * (moment / abs(moment) if moment else 1))


def by_substitution(mechanism: Mechanism, radii: Mapping[int, float]) -> list[Substitution] | None:
    """Works from the last link to the crank. It gives None where that plain method does not lead to the frame."""
    waiting: dict[str, list[PointMass]] = defaultdict(list)
    steps = []
    order = []
    for group in reversed(mechanism.groups):  # a link with a counterweight gathers the masses of its group's others
        links = group.links[::-1]
        order += [link for link in links if link not in radii] + [link for link in links if link in radii]
    for number, link in enumerate((*order, 1)):
        body, own = mechanism.bodies[link], mechanism.masses.get(link)
        borne = [PointMass(own.centre, own.mass, link)] if own and own.mass else []
        borne += [mass for name in body.points if name != body.origin for mass in waiting.pop(name, ())]
        whole, moment = (
            sum(each.mass for each in borne),
            sum((each.mass * body.points[each.point] for each in borne), 0j),
        )
        later = {name for other in (*order, 1)[number + 1 :] for name in mechanism.bodies[other].points}
        weight = counterweight(link, moment, radii[link]) if link in radii else None
        if weight or not moment or mechanism.turning_body(link) is None:
            passed = [PointMass(body.origin, whole + (weight.mass if weight else 0), link)]
        elif body.end in later and body.end and body.length and not moment.imag:
            at_end = moment.real / body.length
            passed = [PointMass(body.origin, whole - at_end, link), PointMass(body.end, at_end, link)]
        else:
            return None
        for mass in (mass for mass in passed if mass.mass):
            waiting[mass.point].append(mass)
        if borne or weight:
            steps.append(Substitution(link, tuple(borne), tuple(passed), weight))
    return steps if waiting.keys() <= mechanism.pivots.keys() else None


def by_least_squares(mechanism: Mechanism, turn: Motion, radii: Mapping[int, float]) -> list[Counterweight] | None:
    """For any linkage. A counterweight's mass rides on its link's origin too, so the solution is repeated."""

    def moving(places: Vectors) -> Vectors:
        return np.asarray(places[::10] - places[::10].mean())

    own = [mass.mass * moving(turn.points[mass.centre].r) for mass in mechanism.masses.values()]
    axes = np.array([moving(turn.links[link].axis) for link in radii]).reshape(len(radii), len(own[0])).T
    origins = np.array([moving(turn.links[link].origin.r) for link in radii]).reshape(axes.shape[::-1]).T
    masses, lengths = np.zeros(len(radii)), np.array(list(radii.values()))
    for _ in range(_ROUNDS):
        moments = np.linalg.lstsq(axes, sum(own) + origins @ masses, rcond=1e-9)[0]
        masses, before = abs(moments) / lengths, masses
        if np.allclose(masses, before, rtol=1e-13, atol=0):
            break
    if not abs(sum(own) + origins @ masses - axes @ moments).max() <= 1e-9 * abs(np.array(own)).max():
        return None
    return [
        counterweight(link, complex(moment), radius)
        for (link, radius), moment in zip(radii.items(), moments, strict=True)
    ]


def further_links(mechanism: Mechanism, turn: Motion, radii: Mapping[int, float]) -> Sequence[int] | None:
    """The fewest other links whose counterweights would do it with these; None if no counterweights can."""
    others = [link for link in mechanism.bodies if link not in radii and mechanism.turning_body(link)]
    others.sort(key=lambda link: mechanism.bodies[link].guide_link is not None)  # a block is a poor place for one
    sets = (links for size in range(1, len(others) + 1) for links in combinations(others, size))
    for links in (*islice(sets, _MOST_TRIES), others):
        if by_least_squares(mechanism, turn, {**radii, **dict.fromkeys(links, mechanism.crank.length)}) is not None:
            return sorted(links)
    return None
