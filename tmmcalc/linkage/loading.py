"""The known forces on the links: resistances, weights, inertia forces and couples."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from tmmcalc.linkage.cycle import rates
from tmmcalc.linkage.mechanism import Mechanism
from tmmcalc.linkage.motion import Motion
from tmmcalc.linkage.vectors import Scalars, Vectors


class Source(StrEnum):
    RESISTANCE = "resistance"
    WEIGHT = "weight"
    INERTIA = "inertia"
    REACTION = "reaction"


@dataclass(frozen=True)
class Force:
    source: Source
    link: int
    point: str
    value: Vectors


@dataclass(frozen=True)
class Couple:
    source: Source
    link: int
    value: Scalars


Action = Force | Couple


def heading(mechanism: Mechanism, motion: Motion, link: int) -> Scalars:
    """The sign of the link's velocity; 0 at an extreme."""
    speed = rates(mechanism, motion, link)[0]
    scale = mechanism.crank.speed * (mechanism.crank.length if mechanism.bodies[link].is_guided else 1)
    return np.where(abs(speed) < 1e-9 * scale, 0.0, np.sign(speed))


def stroke_phase(mechanism: Mechanism, motion: Motion) -> Scalars:
    """+1 while the output moves in its working direction, −1 on its return, 0 at an extreme."""
    return heading(mechanism, motion, mechanism.output) * mechanism.working


def known_actions(mechanism: Mechanism, motion: Motion) -> tuple[Action, ...]:
    """The resistances first, in the order of `mechanism.loads`."""
    actions: list[Action] = []
    phase = stroke_phase(mechanism, motion)
    for load in mechanism.loads:
        size = -heading(mechanism, motion, load.link) * ((phase > 0) * load.working + (phase < 0) * load.idle)
        if load.point is None:
            actions.append(Couple(Source.RESISTANCE, load.link, size))
        else:
            actions.append(Force(Source.RESISTANCE, load.link, load.point, size * motion.links[load.link].axis))
    for link, mass in mechanism.masses.items():
        if mass.mass and mechanism.gravity:
            weight = np.full(len(phase), -1j * mass.mass * mechanism.gravity)
            actions.append(Force(Source.WEIGHT, link, mass.centre, weight))
        if mass.mass:
            actions.append(Force(Source.INERTIA, link, mass.centre, -mass.mass * motion.points[mass.centre].a))
        if mass.inertia:
            actions.append(Couple(Source.INERTIA, link, -mass.inertia * motion.links[link].epsilon))
    return tuple(actions)
