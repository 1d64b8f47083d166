"""The constant inertia that keeps the crank's speed within its limits, and the speed that results."""

from dataclasses import dataclass, field

import numpy as np

from tmmcalc.common.vectors import Scalars
from tmmcalc.mechanics.dynamics.reduction import EnergyCycle

_BISECTIONS = 60  # more than a float has bits
_LEAST_INERTIA = 1e-300  # kg·m², in place of none at all


@dataclass(frozen=True)
class Tangent:
    """A tangent to the energy–inertia loop, with the slope ω²/2."""

    omega: float  # rad/s
    index: int  # of the grid point that it touches
    intercept: float  # J, where the variable inertia is zero


@dataclass(frozen=True)
class Wittenbauer:
    upper: Tangent  # of the greatest speed allowed
    lower: Tangent  # of the least
    inertia: float  # kg·m², all the constant inertia needed: flywheel, crank and drive


def wittenbauer(cycle: EnergyCycle, speed: float, delta: float) -> Wittenbauer:
    """Finds the exact constant inertia, with which the speed touches both ω(1 + δ/2) and ω(1 − δ/2)."""

    def tangent(side: int) -> Tangent:
        omega = speed * (1 + side * delta / 2)
        intercepts = cycle.excess - cycle.variable_inertia * omega**2 / 2
        index = int((side * intercepts).argmax())
        return Tangent(omega, index, float(intercepts[index]))

    upper, lower = tangent(1), tangent(-1)
    return Wittenbauer(upper, lower, (upper.intercept - lower.intercept) / (delta * speed**2))


@dataclass(frozen=True)
class Mertsalov:
    energy: Scalars = field(repr=False)  # J, the change in kinetic energy of the links with constant inertia
    inertia: float  # kg·m², all the constant inertia needed


def mertsalov(cycle: EnergyCycle, speed: float, delta: float) -> Mertsalov:
    """Finds the constant inertia approximately, taking the other links' energy at the mean speed."""
    energy = cycle.excess - cycle.variable_inertia * speed**2 / 2
    return Mertsalov(energy, float(np.ptp(energy) / (delta * speed**2)))


@dataclass(frozen=True)
class TrueSpeed:
    omega: Scalars = field(repr=False)  # rad/s, at each angle of the cycle
    initial_energy: float  # J, the kinetic energy at the start of the cycle

    @property
    def delta(self) -> float:
        """The coefficient of fluctuation of speed that is reached."""
        return float(2 * np.ptp(self.omega) / (self.omega.max() + self.omega.min()))


def true_speed(cycle: EnergyCycle, speed: float, constant_inertia: float) -> TrueSpeed:
    """Finds ω(φ) from the energy equation, at the energy for which the greatest and least speeds average `speed`."""
    excess = cycle.excess
    if not (cycle.moment_varies or cycle.inertia_varies):  # nothing disturbs it, even with no inertia at all
        energy = float(constant_inertia + cycle.variable_inertia[0]) * speed**2 / 2
        return TrueSpeed(np.full_like(excess, speed), energy)
    inertia = np.maximum(constant_inertia + cycle.variable_inertia, _LEAST_INERTIA)
    low = float(-excess.min())
    high = float((inertia * speed**2 / 2 - excess).max())
    for _ in range(_BISECTIONS):
        energy = (low + high) / 2
        omega = np.sqrt(2 * np.maximum(energy + excess, 0) / inertia)
        if omega.max() + omega.min() < 2 * speed:
            low = energy
        else:
            high = energy
    return TrueSpeed(omega, energy)
