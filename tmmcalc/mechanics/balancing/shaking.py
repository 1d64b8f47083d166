"""The resultant of a linkage's inertia forces over a turn, with or without counterweights."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from tmmcalc.common.vectors import Scalars, Vectors, cross
from tmmcalc.mechanics.dynamics.reduction import steady
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion

TURN = np.arange(0.0, 360, 0.25)  # degrees from position 0


@dataclass(frozen=True)
class Counterweight:
    link: int
    mass: float
    place: complex  # in the link's own frame


@dataclass(frozen=True)
class Shaking:
    """At each angle of `TURN`: the force in N, and the moment about the crank's pivot in N·m."""

    force: Vectors = field(repr=False)
    moment: Scalars = field(repr=False)

    @property
    def peak_force(self) -> float:
        return float(abs(self.force).max())

    @property
    def peak_moment(self) -> float:
        return float(abs(self.moment).max())

    def harmonic(self, order: int) -> float:
        """The greatest size of that harmonic of the force. It is two vectors that turn in opposite senses."""
        spectrum = abs(np.fft.fft(self.force)) / len(self.force)
        size = float(spectrum[order] + spectrum[-order])
        return size if size > 1e-9 * spectrum.max() else 0.0


def whole_turn(mechanism: Mechanism) -> Motion:
    return steady(mechanism).move(mechanism.zero_deg + mechanism.crank.sense * TURN)


def shaking(mechanism: Mechanism, motion: Motion, weights: Sequence[Counterweight] = ()) -> Shaking:
    """A counterweight is taken as a point. What cancels but for rounding is made zero."""
    points = [(mass.mass, motion.points[mass.centre]) for mass in mechanism.masses.values()]
    points += [(weight.mass, motion.links[weight.link].point(weight.place)) for weight in weights]
    forces, pivot = np.array([-mass * point.a for mass, point in points]), motion.links[1].origin.r
    moments = [cross(point.r - pivot, force) for (_, point), force in zip(points, forces, strict=True)]
    moments += [-mass.inertia * motion.links[link].epsilon for link, mass in mechanism.masses.items()]
    force, moment = forces.sum(axis=0), np.sum(moments, axis=0)
    noise = 1e-9 * abs(forces).max()
    return Shaking(force * (abs(force).max() > noise), moment * (abs(moment).max() > noise * mechanism.crank.length))
