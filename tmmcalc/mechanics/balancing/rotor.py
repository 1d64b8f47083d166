"""A rigid rotor with known unbalances, balanced by a mass in each of two planes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from tmmcalc.common.vectors import angle_of, direction


@dataclass(frozen=True)
class Unbalance:
    mass: float  # kg
    radius: float  # m
    angle: float  # degrees
    position: float  # m along the axis

    @property
    def vector(self) -> complex:
        """In kg·m."""
        return self.mass * self.radius * direction(self.angle)


@dataclass(frozen=True)
class BalancedRotor:
    """It is `Results.rotor`."""

    unbalances: tuple[Unbalance, ...]
    corrections: tuple[Unbalance, Unbalance]
    rpm: float | None

    @property
    def speed(self) -> float:
        """In rad/s; 0 if it is not given."""
        return math.pi * (self.rpm or 0) / 30

    @property
    def static(self) -> complex:
        """The main vector of the given unbalances, in kg·m."""
        return _clean([each.vector for each in self.unbalances])


def _clean(vectors: Sequence[complex]) -> complex:
    """Their sum, which is zero if they cancel but for rounding."""
    whole = sum(vectors, 0j)
    return whole if abs(whole) > 1e-12 * max(map(abs, vectors)) else 0j


def balance_rotor(
    unbalances: Sequence[Unbalance], planes: tuple[float, float], radii: tuple[float, float], rpm: float | None = None
) -> BalancedRotor:
    """The second mass cancels the moments about the first plane, and the first one the vector that is left."""
    first, second = planes
    far = -_clean([each.vector * (each.position - first) for each in unbalances]) / (second - first)
    near = -_clean([far, *(each.vector for each in unbalances)])
    one, other = (
        Unbalance(abs(vector) / radius, radius, angle_of(vector) if vector else 0.0, plane)
        for vector, radius, plane in zip((near, far), radii, planes, strict=True)
    )
    return BalancedRotor(tuple(unbalances), (one, other), rpm)
