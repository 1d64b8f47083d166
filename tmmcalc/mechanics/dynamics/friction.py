"""The power that friction takes in each pair, from the reactions of the frictionless linkage."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tmmcalc.common.vectors import Scalars, dot
from tmmcalc.mechanics.dynamics.reduction import cycle_steps, reduced_moment
from tmmcalc.mechanics.linkage.groups.base import Group, Pair, Role
from tmmcalc.mechanics.linkage.kinetostatics import Equilibrium, balance
from tmmcalc.mechanics.linkage.loading import known_actions
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion


@dataclass(frozen=True)
class Coefficients:
    revolute: float
    sliding: float
    journal_radius: float  # m

    @property
    def circle(self) -> float:
        """The radius of a hinge's friction circle."""
        return self.revolute * self.journal_radius

    @property
    def angle(self) -> float:
        """Of friction in a sliding pair, in degrees."""
        return math.degrees(math.atan(self.sliding))

    def factor(self, pair: Pair) -> float:
        """The power lost, over the reaction and the relative rate."""
        return self.sliding if pair.prismatic else self.circle


def sliding_link(mechanism: Mechanism, pair: Pair) -> int:
    """The link of a sliding pair whose axis lies along it."""
    return pair.attached if mechanism.bodies[pair.attached].guide_link == pair.carrier else pair.carrier


def relative_rate(mechanism: Mechanism, motion: Motion, pair: Pair) -> Scalars:
    """Of the pair's later link on its earlier one: ω, or the velocity along the axis of the `sliding_link`."""
    moved, carrier = motion.links[pair.attached], motion.links.get(pair.carrier)
    if not pair.prismatic:
        return moved.omega - carrier.omega if carrier else moved.omega
    place = motion.points[pair.point].r
    velocity = moved.point_at(place).v - (carrier.point_at(place).v if carrier else 0)
    return np.asarray(dot(velocity, motion.links[sliding_link(mechanism, pair)].axis))


def losses(mechanism: Mechanism, motion: Motion, forces: Equilibrium, friction: Coefficients) -> dict[Pair, Scalars]:
    """In watts."""
    return {
        pair: friction.factor(pair) * abs(reaction.force) * abs(relative_rate(mechanism, motion, pair))
        for pair, reaction in forces.reactions.items()
    }


def whole_loss(mechanism: Mechanism, motion: Motion, forces: Equilibrium, friction: Coefficients) -> Scalars:
    """Of all the pairs, in watts."""
    return np.asarray(np.sum(list(losses(mechanism, motion, forces, friction).values()), axis=0))


@dataclass(frozen=True)
class Locking:
    """How near a group comes to locking itself. It does when these angles, in degrees, add up to 90°."""

    pressure: float  # the greatest pressure angle
    guide: float  # by which friction turns the reaction of a sliding pair
    bar: float  # by which it turns the force along its shortest bar
    length: float  # of that bar; 0 if it has none

    @property
    def total(self) -> float:
        return self.pressure + self.guide + self.bar

    @property
    def locks(self) -> bool:
        return self.total >= 90


def locking(group: Group, pressure_angle: float, friction: Coefficients) -> Locking:
    """A bar's force touches both its friction circles, and in the worst case on opposite sides."""
    length = min((body.length for body in group.bodies() if body.length), default=0.0)
    bar = math.degrees(math.asin(min(2 * friction.circle / length, 1))) if length else 0.0
    slides = sum(body.role != Role.BAR and body.guide_link is not None for body in group.bodies())
    return Locking(pressure_angle, slides * friction.angle, bar, length)


@dataclass(frozen=True)
class FrictionLosses:
    """It is `Results.friction`. Powers are in watts, and are means over the cycle."""

    coefficients: Coefficients
    by_pair: Mapping[Pair, float]
    useful_power: float  # that the loads take; negative for what an engine's give
    lockings: Mapping[Group, Locking]

    @property
    def mean_power(self) -> float:
        return sum(self.by_pair.values())

    @property
    def efficiency(self) -> float | None:
        """None if the loads neither take nor give work."""
        if not self.useful_power:
            return None
        if self.useful_power < 0:
            return 1 + self.mean_power / self.useful_power
        return self.useful_power / (self.useful_power + self.mean_power)


def friction_losses(mechanism: Mechanism, friction: Coefficients, pressure: Mapping[Group, float]) -> FrictionLosses:
    """`pressure` has each group's greatest pressure angle."""
    middles, shares = cycle_steps(mechanism)
    motion = mechanism.move(middles)
    lost = losses(mechanism, motion, balance(mechanism, motion, known_actions(mechanism, motion)), friction)
    power = -reduced_moment(mechanism, motion) * mechanism.crank.speed
    useful = float(power @ shares)
    return FrictionLosses(
        coefficients=friction,
        by_pair={pair: float(each @ shares) for pair, each in lost.items()},
        useful_power=useful if abs(useful) > 1e-6 * abs(power).mean() else 0.0,
        lockings={group: locking(group, angle, friction) for group, angle in pressure.items()},
    )
