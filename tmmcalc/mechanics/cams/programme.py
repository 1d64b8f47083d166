"""The follower's motion over a turn of the cam: rise, far dwell, return, near dwell."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tmmcalc.common.vectors import Scalars, distinct
from tmmcalc.mechanics.cams.laws import Law

RISE, FAR_DWELL, RETURN, NEAR_DWELL = range(4)
_EITHER_SIDE = np.array([0.5, 0.5 + 1e-12])  # where a law's acceleration may jump


@dataclass(frozen=True)
class Travel:
    """Samples of the motion. An end of a phase appears in both phases, as a jump may lie between them."""

    phase: Scalars
    angle: Scalars
    lift: Scalars  # metres, or radians of a rocker
    speed: Scalars  # per radian of the cam
    acceleration: Scalars

    def __getitem__(self, chosen: object) -> "Travel":
        return Travel(*(np.atleast_1d(column[chosen]) for column in vars(self).values()))

    def without_repeats(self) -> "Travel":
        """One sample at each angle."""
        return self[np.diff(self.angle, prepend=-1) > 1e-9]


@dataclass(frozen=True)
class Programme:
    stroke: float  # metres, or radians of a rocker
    phases: tuple[float, float, float]  # degrees: rise, far dwell, return
    rise_law: Law
    return_law: Law

    @property
    def spans(self) -> tuple[float, ...]:
        """Degrees, of all four phases."""
        return (*self.phases, max(round(360 - sum(self.phases), 9), 0.0))

    def at(self, phase: int, shares: Sequence[float] | Scalars) -> Travel:
        """At the given shares, from 0 to 1, of one phase."""
        u, span = np.asarray(shares, float), math.radians(self.spans[phase])
        rows = np.array([u * 0 + (phase == FAR_DWELL), u * 0, u * 0])
        if phase == RISE:
            rows = self.rise_law(u) / [[1], [span], [span**2]]
        elif phase == RETURN:
            rows = [[1], [0], [0]] - self.return_law(u) / [[1], [span], [span**2]]
        angle = math.radians(sum(self.spans[:phase])) + span * u
        return Travel(u * 0 + phase, angle, *(self.stroke * np.where(abs(rows) < 1e-12, 0.0, rows)))

    def turned(self, degrees: float) -> Travel:
        """After the cam has turned so far from the start of the rise."""
        rest = degrees % 360
        for phase, span in enumerate(self.spans):
            if rest < span:
                return self.at(phase, [rest / span])
            rest -= span
        return self.at(RISE, [0.0])

    def sampled(self, steps: int, dwell_step: float = 1.0, *, jumps: bool = False) -> Travel:
        """`steps` to each phase of motion, and at most `dwell_step` degrees apart on the dwells."""
        parts = []
        for phase, span in enumerate(self.spans):
            moves = phase in (RISE, RETURN)
            shares = np.linspace(0, 1, 1 + (steps if moves else math.ceil(span / dwell_step)))
            if span:
                parts.append(self.at(phase, distinct(np.append(shares, _EITHER_SIDE)) if jumps and moves else shares))
        return Travel(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))
