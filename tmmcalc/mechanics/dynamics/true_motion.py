"""The crank's true speed and acceleration in the steady cycle, at any angle."""

from dataclasses import dataclass, replace

import numpy as np

from tmmcalc.common.vectors import Scalars
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.dynamics.reduction import crank_inertia, inertia_slope, reduced_inertia, reduced_moment
from tmmcalc.mechanics.linkage.mechanism import Mechanism


@dataclass(frozen=True, eq=False)
class TrueMotion:
    """It is the `law` of a crank whose forces are found at the true speed."""

    mechanism: Mechanism  # at its mean speed
    design: FlywheelDesign
    start_deg: float  # the crank's angle at the start of the design's cycle

    @property
    def shaft_inertia(self) -> float:
        """Of the flywheel and the drive, in kg·m²."""
        return self.design.constant_inertia - crank_inertia(self.mechanism)

    def __call__(self, crank_deg: Scalars) -> tuple[Scalars, Scalars]:
        """ω from the equation of energy, and ε from that of motion. Both are positive counter-clockwise."""
        mechanism, cycle, sense = self.mechanism, self.design.cycle, self.mechanism.crank.sense
        motion = mechanism.move(crank_deg)
        turned = (crank_deg - self.start_deg) * sense % cycle.period
        energy = self.design.speed.initial_energy + np.interp(turned, cycle.turned, cycle.excess)
        inertia = self.shaft_inertia + reduced_inertia(mechanism, motion)
        squared = 2 * energy / inertia
        moment = cycle.drive_torque + reduced_moment(mechanism, motion) - squared / 2 * inertia_slope(mechanism, motion)
        return sense * np.sqrt(squared), sense * moment / inertia

    def applied(self) -> Mechanism:
        """The linkage with this law."""
        return replace(self.mechanism, crank=replace(self.mechanism.crank, law=self, shaft_inertia=self.shaft_inertia))
