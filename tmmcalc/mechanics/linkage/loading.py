"""The known forces on the links: resistances, pressures, weights, inertia forces and couples."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from tmmcalc.common.vectors import Scalars, Vectors, direction
from tmmcalc.mechanics.linkage.cycle import SAME_ANGLE, coordinate, rates, rest_speed, reversals
from tmmcalc.mechanics.linkage.loads import AnyLoad, Cylinder, Load, TimedLoad
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion, coincident
from tmmcalc.mechanics.linkage.search import sign_changes


class Source(StrEnum):
    RESISTANCE = "resistance"
    PRESSURE = "pressure"
    APPLIED = "applied"  # a load that is not the useful resistance: it has a name, or a direction of its own
    WEIGHT = "weight"
    INERTIA = "inertia"
    REACTION = "reaction"
    SHAFT = "shaft"  # the inertia couple of the flywheel and the drive
    DRIVE = "drive"  # the balancing force of an input cylinder


@dataclass(frozen=True)
class Force:
    source: Source
    link: int
    point: str
    value: Vectors
    answers: int = 0  # for the opposite force on a moving guide, the number of its load, from 1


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


def source_of(load: AnyLoad) -> Source:
    """What kind of action the load is, which decides its symbol."""
    if isinstance(load, Cylinder) or (isinstance(load, TimedLoad) and load.head):
        return Source.PRESSURE
    if load.name or (isinstance(load, TimedLoad) and load.is_fixed):
        return Source.APPLIED
    return Source.RESISTANCE


def timing(mechanism: Mechanism, load: AnyLoad) -> tuple[int, int]:
    """The link whose strokes the load follows, and the direction in which the shares of its first diagram grow."""
    if isinstance(load, Cylinder):
        return load.link, -load.head
    if isinstance(load, Load) and load.own_working:
        return load.link, load.own_working
    return mechanism.output, mechanism.working


def _share(mechanism: Mechanism, load: Load | Cylinder, crank_deg: Scalars) -> Scalars:
    assert load.travel
    (link, sense), (low, high) = timing(mechanism, load), load.travel
    share = np.clip(np.round((coordinate(mechanism, link, crank_deg) - low) / (high - low), 12), 0, 1)
    return np.asarray(share if sense > 0 else 1 - share)


def read_load(mechanism: Mechanism, motion: Motion, load: AnyLoad) -> Reading:
    if isinstance(load, TimedLoad):
        return _read_timed(mechanism, motion, load)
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


def _read_timed(mechanism: Mechanism, motion: Motion, load: TimedLoad) -> Reading:
    """Its `share` is that of the schedule's span."""
    zeros, crank = np.zeros(len(motion.crank_deg)), mechanism.crank
    share: Scalars = zeros
    ordinate: Scalars = zeros + 1
    if schedule := load.schedule:
        if crank.range:
            turned = abs(crank.unwrapped(motion.crank_deg) - mechanism.zero_deg)
        else:
            turned = ((motion.crank_deg - mechanism.zero_deg) * crank.sense + SAME_ANGLE) % schedule.span - SAME_ANGLE
        share = np.clip(turned / schedule.span, 0, 1)
        ordinate = schedule.diagram.at(share)
    return Reading(zeros, share, ordinate, ordinate * load.size * (load.area if load.head else 1))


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
    for link in {load.link for load in mechanism.loads if not load.point and mechanism.bodies[load.link].slides}:
        yield from _turning_back(mechanism, link)
    for load in mechanism.loads:
        if isinstance(load, TimedLoad):
            for turned, _ in load.schedule.points if load.schedule else ():
                yield mechanism.zero_deg + mechanism.crank.sense * turned
            continue
        for number, (_, diagram) in enumerate(load.strokes):
            for step in diagram.steps if diagram else ():
                yield from _passing(mechanism, load, 1 - step if number and isinstance(load, Load) else step)


def _turning_back(mechanism: Mechanism, link: int) -> list[float]:
    """Where a link that slides changes the sense in which it turns with its guide."""
    return sign_changes(lambda angles: mechanism.move(angles).links[link].omega, mechanism.crank.range)


def _passing(mechanism: Mechanism, load: Load | Cylinder, share: float) -> list[float]:
    return sign_changes(lambda angles: _share(mechanism, load, angles) - share, mechanism.crank.range)


def load_action(mechanism: Mechanism, motion: Motion, load: AnyLoad) -> Action:
    size, axis, source = read_load(mechanism, motion, load).size, motion.links[load.link].axis, source_of(load)
    if not isinstance(load, Load) and load.head and load.point:
        return Force(source, load.link, load.point, -load.head * size * axis)
    if isinstance(load, TimedLoad) and load.point and load.angle is not None:
        return Force(source, load.link, load.point, size * direction(load.angle))
    if isinstance(load, TimedLoad) and load.sense:
        return Couple(source, load.link, load.sense * size)
    if load.point and load.follows_point:
        velocity = motion.points[load.point].v
        moves = abs(velocity) > 1e-9 * mechanism.crank.speed * mechanism.crank.length
        return Force(source, load.link, load.point, -size * moves * np.exp(1j * np.angle(velocity)))
    if load.point is None:
        omega = motion.links[load.link].omega
        return Couple(source, load.link, -size * np.sign(omega) * (abs(omega) >= 1e-9 * mechanism.crank.speed))
    return Force(source, load.link, load.point, -heading(mechanism, motion, load.link) * size * axis)


def known_actions(mechanism: Mechanism, motion: Motion) -> tuple[Action, ...]:
    """The loads first, in the order of `mechanism.loads`."""
    actions = [load_action(mechanism, motion, load) for load in mechanism.loads]
    for number, (load, action) in enumerate(zip(mechanism.loads, list(actions), strict=True), 1):
        if isinstance(action, Force) and (bearer := mechanism.bearer_of(load)):
            actions.append(Force(action.source, bearer, coincident(action.point, bearer), -action.value, number))
    for link, mass in mechanism.masses.items():
        if mass.mass and mechanism.gravity:
            weight = np.full(len(motion.crank_deg), -1j * mass.mass * mechanism.gravity)
            actions.append(Force(Source.WEIGHT, link, mass.centre, weight))
        if mass.mass:
            actions.append(Force(Source.INERTIA, link, mass.centre, -mass.mass * motion.points[mass.centre].a))
        if mass.inertia:
            actions.append(Couple(Source.INERTIA, link, -mass.inertia * motion.links[link].epsilon))
    if mechanism.crank.shaft_inertia:
        actions.append(Couple(Source.SHAFT, 1, -mechanism.crank.shaft_inertia * motion.links[1].epsilon))
    return tuple(actions)
