"""The known forces on the links: resistances, pressures, weights, inertia forces and couples."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from tmmcalc.common.vectors import Scalars, Vectors
from tmmcalc.mechanics.linkage.cycle import SAME_ANGLE, coordinate, rates, rest_speed, reversals
from tmmcalc.mechanics.linkage.loads import Cylinder, Load
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion
from tmmcalc.mechanics.linkage.search import sign_changes


class Source(StrEnum):
    RESISTANCE = "resistance"
    PRESSURE = "pressure"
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


@dataclass(frozen=True)
class Reading:
    """A load at each of some crank angles."""

    stroke: Scalars  # which of the load's strokes, from 0
    share: Scalars  # of that stroke, as its diagram counts it; 0 without a diagram
    ordinate: Scalars  # of the diagram; 1 without one
    size: Scalars  # N or N·m: against the motion, or for a pressure away from the head


def heading(mechanism: Mechanism, motion: Motion, link: int) -> Scalars:
    """The sign of the link's velocity; 0 at an extreme."""
    speed = rates(mechanism, motion, link)[0]
    return np.where(abs(speed) < rest_speed(mechanism, link), 0.0, np.sign(speed))


def stroke_phase(mechanism: Mechanism, motion: Motion) -> Scalars:
    """+1 while the output moves in its working direction, −1 on its return, 0 at an extreme."""
    return heading(mechanism, motion, mechanism.output) * mechanism.working


def timing(mechanism: Mechanism, load: Load | Cylinder) -> tuple[int, int]:
    """The link whose strokes the load follows, and the direction in which the shares of its first diagram grow."""
    if isinstance(load, Cylinder):
        return load.link, -load.head
    return (load.link, load.own_working) if load.own_working else (mechanism.output, mechanism.working)


def _share(mechanism: Mechanism, load: Load | Cylinder, crank_deg: Scalars) -> Scalars:
    assert load.travel
    (link, sense), (low, high) = timing(mechanism, load), load.travel
    share = np.clip(np.round((coordinate(mechanism, link, crank_deg) - low) / (high - low), 12), 0, 1)
    return np.asarray(share if sense > 0 else 1 - share)


def read_load(mechanism: Mechanism, motion: Motion, load: Load | Cylinder) -> Reading:
    if isinstance(load, Cylinder):
        return _read_cylinder(mechanism, motion, load)
    link, sense = timing(mechanism, load)
    phase = heading(mechanism, motion, link) * sense
    if load.follows_point:  # the point moves on at the link's extreme, where the next stroke's load takes over
        phase = np.where(phase, phase, np.sign(rates(mechanism, motion, link)[1]) * sense)
    idle = phase < 0
    share = abs(idle - _share(mechanism, load, motion.crank_deg)) if load.has_diagram else np.zeros(len(phase))
    on_working, on_return = (diagram.at(share) if diagram else np.ones(len(phase)) for _, diagram in load.strokes)
    ordinate = np.where(idle, on_return, on_working)
    return Reading(idle * 1.0, share, ordinate, ordinate * ((phase > 0) * load.working + idle * load.idle))


def _read_cylinder(mechanism: Mechanism, motion: Motion, cylinder: Cylinder) -> Reading:
    turned = (motion.crank_deg - mechanism.zero_deg) * mechanism.crank.sense + SAME_ANGLE
    stroke = ((turned[:, None] - np.array(cylinder.starts)) % mechanism.period).argmin(axis=1)
    share = _share(mechanism, cylinder, motion.crank_deg)
    values = [diagram.at(share, (-1) ** number) for number, (_, diagram) in enumerate(cylinder.strokes)]
    stroke %= len(values)
    ordinate = np.choose(stroke, values)
    return Reading(stroke * 1.0, share, ordinate, ordinate * cylinder.pressure * cylinder.area)


def load_switches(mechanism: Mechanism, start_deg: float) -> list[float]:
    """How far the crank has turned from `start_deg` wherever in the cycle a load may jump."""
    turned = [(angle - start_deg) * mechanism.crank.sense % 360 for angle in _switching_angles(mechanism)]
    return [angle + 360 * turn for angle in turned for turn in range(mechanism.turns)]


def _switching_angles(mechanism: Mechanism) -> Iterator[float]:
    for link in {mechanism.output, *(load.link for load in mechanism.loads)}:
        yield from reversals(mechanism, link)
    for load in mechanism.loads:
        for number, (_, diagram) in enumerate(load.strokes):
            for step in diagram.steps if diagram else ():
                yield from _passing(mechanism, load, 1 - step if number and isinstance(load, Load) else step)


def _passing(mechanism: Mechanism, load: Load | Cylinder, share: float) -> list[float]:
    return sign_changes(lambda angles: _share(mechanism, load, angles) - share)


def load_action(mechanism: Mechanism, motion: Motion, load: Load | Cylinder) -> Action:
    size, axis = read_load(mechanism, motion, load).size, motion.links[load.link].axis
    if isinstance(load, Cylinder):
        return Force(Source.PRESSURE, load.link, load.point, -load.head * size * axis)
    if load.point and load.follows_point:
        velocity = motion.points[load.point].v
        moves = abs(velocity) > 1e-9 * mechanism.crank.speed * mechanism.crank.length
        return Force(Source.RESISTANCE, load.link, load.point, -size * moves * np.exp(1j * np.angle(velocity)))
    size = -heading(mechanism, motion, load.link) * size
    if load.point is None:
        return Couple(Source.RESISTANCE, load.link, size)
    return Force(Source.RESISTANCE, load.link, load.point, size * axis)


def known_actions(mechanism: Mechanism, motion: Motion) -> tuple[Action, ...]:
    """The loads first, in the order of `mechanism.loads`."""
    actions = [load_action(mechanism, motion, load) for load in mechanism.loads]
    for link, mass in mechanism.masses.items():
        if mass.mass and mechanism.gravity:
            weight = np.full(len(motion.crank_deg), -1j * mass.mass * mechanism.gravity)
            actions.append(Force(Source.WEIGHT, link, mass.centre, weight))
        if mass.mass:
            actions.append(Force(Source.INERTIA, link, mass.centre, -mass.mass * motion.points[mass.centre].a))
        if mass.inertia:
            actions.append(Couple(Source.INERTIA, link, -mass.inertia * motion.links[link].epsilon))
    return tuple(actions)
