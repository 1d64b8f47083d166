"""The cycle of a linkage: exact extremes, stroke, time ratio, pressure angles, and the numbered positions."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tmmcalc.common import conventions
from tmmcalc.common.vectors import Scalars, Vectors
from tmmcalc.mechanics.linkage.groups import Group
from tmmcalc.mechanics.linkage.groups.base import Role, angle_between_lines
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion
from tmmcalc.mechanics.linkage.search import GRID, grid_over, peaks, sign_changes

POSITIONS = conventions.POSITIONS
SAME_ANGLE = 1e-6  # degrees
PRESSURE_LIMITS = conventions.PRESSURE_LIMITS
_NEAR_HINGE = 0.03  # of a block's greatest distance from the slotted link's hinge


def rates(mechanism: Mechanism, motion: Motion, link: int) -> tuple[Scalars, Scalars]:
    """The link's velocity and acceleration: relative to its guide for a slider, angular for any other link."""
    if mechanism.bodies[link].slides:
        return mechanism.sliding(motion, link)[1:]
    return motion.links[link].omega, motion.links[link].epsilon


def coordinate(mechanism: Mechanism, link: int, crank_deg: Scalars) -> Scalars:
    """Metres along the guide from its given point, or degrees from +x without a jump within the turn."""
    if mechanism.bodies[link].slides:
        return mechanism.sliding(mechanism.move(crank_deg), link)[0]
    angles = np.concatenate([mechanism.crank.unwrapped(crank_deg), grid_over(mechanism.crank.range)])
    order = np.argsort(angles, kind="stable")
    turned = np.empty(len(angles))
    turned[order] = np.degrees(np.unwrap(np.angle(mechanism.move(angles[order]).links[link].axis)))
    return turned[: len(crank_deg)] + (360 if turned.max() < 0 or turned.min() < -180 else 0)


def turns_fully(turn: Motion, link: int) -> bool:
    """`turn` is the motion over a whole turn of the crank."""
    axis = turn.links[link].axis
    return bool(abs(np.angle(np.roll(axis, -1) / axis).sum()) > np.pi)


def revolves(mechanism: Mechanism, turn: Motion, link: int) -> bool:
    """Whether the link makes whole turns. None does if the crank has a range."""
    return mechanism.crank.range is None and turns_fully(turn, link)


def rest_speed(mechanism: Mechanism, link: int) -> float:
    """Below it the link is at rest, and the speed is rounding error."""
    return 1e-9 * mechanism.crank.speed * (mechanism.crank.length if mechanism.bodies[link].slides else 1)


def stands_still(mechanism: Mechanism, turn: Motion, link: int) -> bool:
    return bool(abs(rates(mechanism, turn, link)[0]).max() < rest_speed(mechanism, link))


def reversals(mechanism: Mechanism, link: int) -> list[float]:
    """The crank angles at which the link changes direction."""
    return sign_changes(lambda angles: rates(mechanism, mechanism.move(angles), link)[0], mechanism.crank.range)


@dataclass(frozen=True)
class Extreme:
    crank_deg: float
    coordinate: float


def extremes(mechanism: Mechanism, turn: Motion, link: int) -> tuple[Extreme, Extreme] | None:
    """Where the link's coordinate is least and greatest; None if the link turns fully."""
    if revolves(mechanism, turn, link) and not mechanism.bodies[link].slides:
        return None
    angles = np.array([*reversals(mechanism, link), *(mechanism.crank.range or ())])
    values = coordinate(mechanism, link, angles)
    ranked = np.round(values, 10)  # of equal extremes, the one at the smaller crank angle is taken
    low, high = (Extreme(float(angles[at]), float(values[at])) for at in (ranked.argmin(), ranked.argmax()))
    return low, high


@dataclass(frozen=True)
class Stroke:
    """The output link's working stroke."""

    start: Extreme
    end: Extreme
    working_angle: float
    reversals: int  # more than two if the link also turns back between its extremes

    @property
    def length(self) -> float:
        return abs(self.end.coordinate - self.start.coordinate)

    @property
    def time_ratio(self) -> float:
        return self.working_angle / (360 - self.working_angle)


def find_stroke(mechanism: Mechanism, turn: Motion) -> Stroke | None:
    """None if the output does not go to and fro in a turn: it revolves, or the crank has a range."""
    if mechanism.crank.range or (ends := extremes(mechanism, turn, mechanism.output)) is None:
        return None
    start, end = ends if mechanism.working > 0 else reversed(ends)
    working_angle = (end.crank_deg - start.crank_deg) * mechanism.crank.sense % 360
    return Stroke(start, end, working_angle, len(reversals(mechanism, mechanism.output)))


def strokes(mechanism: Mechanism) -> list[tuple[int, float, float]]:
    """Each rocker and slider that goes to and fro, its stroke, and its slow crank angle over its fast one."""
    if mechanism.crank.range:
        return []
    turn, found = mechanism.move(GRID), []
    on_frame = [pair.attached for pair in mechanism.pairs[1:] if not pair.carrier]
    for link in dict.fromkeys([*on_frame, *mechanism.guides]):
        if not stands_still(mechanism, turn, link) and (ends := extremes(mechanism, turn, link)):
            arc = (ends[1].crank_deg - ends[0].crank_deg) % 360
            found.append((link, ends[1].coordinate - ends[0].coordinate, max(arc, 360 - arc) / min(arc, 360 - arc)))
    return found


@dataclass(frozen=True)
class PressurePeak:
    angle: float
    crank_deg: float


def pushed_velocity(mechanism: Mechanism, group: Group, motion: Motion) -> Vectors | None:
    """Of the hinge that an input cylinder pushes, relative to what it pushes from; None for any other group."""
    cylinder = mechanism.crank.cylinder
    return group.pushed_velocity(motion) if cylinder and cylinder.piston in group.links else None


def pressure_angle(mechanism: Mechanism, group: Group, motion: Motion) -> Scalars:
    """An input cylinder drives the link that its group hangs on, so its angle is measured there."""
    velocity = pushed_velocity(mechanism, group, motion)
    if velocity is None:
        return group.pressure_angle(motion)
    return angle_between_lines(motion.links[group.lead_link].axis, velocity)


def pressure_peaks(mechanism: Mechanism, group: Group, stroke: Stroke | None) -> tuple[PressurePeak, ...]:
    """The group's greatest pressure angle on the working and on the idle stroke, or one for the whole turn."""
    arcs = [(mechanism.zero_deg if mechanism.crank.range else 0.0, mechanism.crank.sweep)]
    if stroke:
        arcs = [(stroke.start.crank_deg, stroke.working_angle), (stroke.end.crank_deg, 360 - stroke.working_angle)]
    return tuple(
        PressurePeak(
            *peaks(
                lambda at: pressure_angle(mechanism, group, mechanism.move(at)), start, span * mechanism.crank.sense
            )[0]
        )
        for start, span in arcs
    )


def hinge_passing(group: Group, turn: Motion) -> float | None:
    """The crank angle at which the group's block all but passes over the hinge of its slotted link, if it ever does."""
    bodies = {body.link: body for body in group.bodies()}
    for block in bodies.values():
        slotted = bodies.get(block.guide_link or 0)
        if slotted and slotted.role == Role.SLOTTED:
            distance = abs(turn.points[block.origin].r - turn.points[slotted.origin].r)
            if distance.min() < _NEAR_HINGE * distance.max():
                return float(turn.crank_deg[distance.argmin()] % 360)
    return None


@dataclass(frozen=True)
class Position:
    """A numbered position. One that falls between two of the equal steps takes the earlier number and a prime."""

    label: str
    crank_deg: float
    turned: float  # degrees from position 0, in the crank's direction
    cycle_label: str  # its number counted from the start of the working stroke
    cycle_turned: float
    regular: bool

    @property
    def number(self) -> int | str:
        """Its number, or its label if that has a prime."""
        return int(self.label) if self.regular else self.label


def swept(mechanism: Mechanism, since: float, angle: float) -> float:
    """How far the crank turns from one angle to another, less than a whole turn."""
    angle = (angle - since) * mechanism.crank.sense % 360
    return 0.0 if angle > 360 - SAME_ANGLE else angle


def number_positions(
    mechanism: Mechanism, zero_deg: float, stroke: Stroke | None, given_deg: Sequence[float] = ()
) -> tuple[Position, ...]:
    """Of the whole cycle: the equal steps of each of its turns, the output's extremes, and the crank angles given."""
    count = mechanism.divisions + 1 if mechanism.crank.range else mechanism.divisions
    angles = [(zero_deg + mechanism.crank.sense * mechanism.step * number) % 360 for number in range(count)]
    regular = set(angles)
    ends = (stroke.start.crank_deg, stroke.end.crank_deg) if stroke else ()
    for extra in (*ends, *given_deg):
        if all(swept(mechanism, angle, extra) > SAME_ANGLE for angle in angles):
            angles.append(extra % 360)
    places = [(angle, turn) for angle in angles for turn in range(mechanism.turns)]

    def counted(since: float) -> dict[tuple[float, int], tuple[str, float]]:
        """Each place's label and angle, counted from the crank angle `since` in the first turn."""
        lead = swept(mechanism, zero_deg, since)

        def turned(place: tuple[float, int]) -> float:
            earlier = swept(mechanism, zero_deg, place[0]) < lead - SAME_ANGLE
            return swept(mechanism, since, place[0]) + 360 * ((place[1] - earlier) % mechanism.turns)

        found, number, primes = {}, -1, 0
        for place in sorted(places, key=turned):
            if place[0] in regular or number < 0:
                number, primes = number + 1, 0
            else:
                primes += 1
            found[place] = f"{number}{'′' * primes}", turned(place)
        return found

    in_cycle = counted(stroke.start.crank_deg if stroke else zero_deg)
    return tuple(
        Position(label, place[0], turned, *in_cycle[place], place[0] in regular)
        for place, (label, turned) in counted(zero_deg).items()
    )
