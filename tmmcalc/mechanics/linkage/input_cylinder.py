"""A cylinder that drives a linkage. The input coordinate is then the piston's travel, and link 1 only rocks.

That coordinate is kept as a percentage of the stroke. It stands wherever a crank's angle would, so the positions,
searches and diagrams of a crank that turns from 0° to 100° serve a cylinder unchanged.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from tmmcalc.common.vectors import Scalars
from tmmcalc.mechanics.linkage.search import Arc

WHOLE_STROKE = 100.0
# From link 1's angles in degrees: the piston's coordinate, and its two derivatives by that angle in radians.
Analogues = Callable[[Scalars], tuple[Scalars, Scalars, Scalars]]
_NEWTON_STEPS = 3


@dataclass(frozen=True)
class InputCylinder:
    """The link `piston` goes steadily from `start` to `end`: along its guide, or from its cylinder's hinge, in m."""

    piston: int
    start: float
    end: float
    speed: float  # m/s
    bore: float = 0.0  # m; 0 if it is not given
    rod: float = 0.0
    # Link 1's angles in degrees at rising percentages of the stroke. `piston_travel.driven_by` finds them.
    percentages: tuple[float, ...] = field(default=(), repr=False)
    angles: tuple[float, ...] = field(default=(), repr=False)

    @property
    def stroke(self) -> float:
        return abs(self.end - self.start)

    @property
    def sense(self) -> int:
        """+1 if the piston's coordinate grows."""
        return 1 if self.end > self.start else -1

    @property
    def turning_sense(self) -> int:
        """+1 if it turns link 1 counter-clockwise."""
        return 1 if self.angles[-1] > self.angles[0] else -1

    @property
    def arc(self) -> Arc:
        """The least and the greatest angle of link 1."""
        return min(self.angles), max(self.angles)

    def area(self, *, pushing: bool) -> float:
        """That the pressure acts on, in m²: the whole piston if the rod pushes, and the ring round it if it pulls."""
        return math.pi * (self.bore**2 - (0 if pushing else self.rod**2)) / 4

    def travel(self, percentage: float) -> float:
        """In metres from the start."""
        return self.stroke * percentage / WHOLE_STROKE

    def percentage(self, travel: float) -> float:
        return WHOLE_STROKE * travel / self.stroke

    def turning(self, percentages: Scalars, analogues: Analogues) -> tuple[Scalars, Scalars, Scalars]:
        """Link 1's angle in degrees, its ω and its ε."""
        wanted = self.start + (self.end - self.start) * percentages / WHOLE_STROKE
        angles = np.interp(percentages, self.percentages, self.angles)
        for _ in range(_NEWTON_STEPS):
            place, first, _ = analogues(angles)
            angles = angles + np.degrees((wanted - place) / first)
        _, first, second = analogues(angles)
        omega = self.sense * self.speed / first
        return angles, omega, -second * omega**2 / first
