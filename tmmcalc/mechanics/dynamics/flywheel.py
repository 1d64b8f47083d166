"""The constant inertia that keeps the crank's speed within its limits, and the speed that results."""

from dataclasses import dataclass

import numpy as np

from tmmcalc.common.vectors import Scalars
from tmmcalc.mechanics.dynamics.reduction import EnergyCycle


@dataclass(frozen=True)
class Tangent:
    """A tangent to the energy–inertia loop, with the slope ω²/2."""

    omega: float
    index: int  # of the grid point that it touches
    intercept: float  # J, where the variable inertia is zero


@dataclass(frozen=True)
class Wittenbauer:
    upper: Tangent
    lower: Tangent
    inertia: float  # all the constant inertia needed: flywheel, crank and drive


def wittenbauer(cycle: EnergyCycle, speed: float, delta: float) -> Wittenbauer:
    """Exact: the speed touches both ω(1 + δ/2) and ω(1 − δ/2)."""

    def tangent(side: int) -> Tangent:
        omega = speed * (1 + side * delta / 2)
        intercepts = cycle.excess - cycle.variable_inertia * omega**2 / 2
        index = int((side * intercepts).argmax())
        return Tangent(omega, index, float(intercepts[index]))

    upper, lower = tangent(1), tangent(-1)
    return Wittenbauer(upper, lower, (upper.intercept - lower.intercept) / (delta * speed**2))


@dataclass(frozen=True)
class Mertsalov:
    energy: Scalars  # the change in kinetic energy of the links with constant inertia
    inertia: float


def mertsalov(cycle: EnergyCycle, speed: float, delta: float) -> Mertsalov:
    """Approximate: the other links' energy is taken at the mean speed."""
    energy = cycle.excess - cycle.variable_inertia * speed**2 / 2
    return Mertsalov(energy, float(np.ptp(energy) / (delta * speed**2)))


@dataclass(frozen=True)
class TrueSpeed:
    omega: Scalars
    initial_energy: float

    @property
    def delta(self) -> float:
        return float(2 * np.ptp(self.omega) / (self.omega.max() + self.omega.min()))


def true_speed(cycle: EnergyCycle, speed: float, constant_inertia: float) -> TrueSpeed:
    """ω(φ) from the energy equation, at the energy for which the greatest and least speeds average `speed`."""
    inertia, excess = np.maximum(constant_inertia + cycle.variable_inertia, 1e-300), cycle.excess
    if not np.ptp(excess) and not np.ptp(cycle.variable_inertia):  # nothing disturbs it, even with no inertia at all
        return TrueSpeed(
            np.full_like(excess, speed), float(constant_inertia + cycle.variable_inertia[0]) * speed**2 / 2
        )
    low, high = float(-excess.min()), float((inertia * speed**2 / 2 - excess).max())
    for _ in range(60):
        energy = (low + high) / 2
        omega = np.sqrt(2 * np.maximum(energy + excess, 0) / inertia)
        low, high = (energy, high) if omega.max() + omega.min() < 2 * speed else (low, energy)
    return TrueSpeed(omega, energy)
