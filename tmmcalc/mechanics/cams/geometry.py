"""A cam with its follower: pressure angle, curvature, and the profiles by inversion."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from tmmcalc.common.vectors import Scalars, Vectors, cross, dot
from tmmcalc.mechanics.cams.programme import Programme, Travel


@dataclass(frozen=True)
class Tracer:
    """The roller's centre, or a flat face's contact point, in the frame. Derivatives are by the cam's angle."""

    place: Vectors
    heading: Vectors  # unit vectors: the way the follower moves on the rise
    speed: Scalars  # along `heading`
    acceleration: Vectors


def roller_path(travel: Travel, arm: float | None) -> Tracer:
    """From a roller that starts at 0 and sets off along +y; a rocker's pivot is then at x = `arm`."""
    if arm is None:
        return Tracer(1j * travel.lift, 1j + 0 * travel.lift, travel.speed, 1j * travel.acceleration)
    lever = -arm * np.exp(-1j * travel.lift)
    return Tracer(
        arm + lever, -1j * lever / arm, arm * travel.speed, -(1j * travel.acceleration + travel.speed**2) * lever
    )


@dataclass(frozen=True)
class Cam:
    programme: Programme
    follower: str  # "roller", "rocker" or "flat"
    sense: int  # +1 counter-clockwise
    base_radius: float  # of the pitch curve, for a roller
    offset: float = 0.0
    arm: float | None = None
    centre_distance: float = 0.0

    @property
    def start_height(self) -> float:
        """Of a translating follower."""
        return math.sqrt(self.base_radius**2 - self.offset**2)

    @property
    def start_angle(self) -> float:
        """Of a rocker, from the line of centres."""
        assert self.arm
        return math.acos(
            (self.centre_distance**2 + self.arm**2 - self.base_radius**2) / (2 * self.centre_distance * self.arm)
        )

    def tracer(self, travel: Travel) -> Tracer:
        path, start, turn = roller_path(travel, self.arm), complex(self.offset, self.start_height), 1 + 0j
        if self.arm:
            turn = cmath.rect(1, -self.start_angle)
            start = self.centre_distance - self.arm * turn
        place = start + path.place * turn + (self.sense * travel.speed if self.follower == "flat" else 0)
        return Tracer(np.asarray(place, complex), path.heading * turn, path.speed, path.acceleration * turn)

    def _tangent(self, tracer: Tracer) -> Vectors:
        return np.asarray(tracer.speed * tracer.heading - 1j * self.sense * tracer.place)

    def normal(self, travel: Travel) -> Vectors:
        """Outward unit vectors, in the frame."""
        if self.follower == "flat":
            return 1j + 0 * travel.lift
        tangent = self._tangent(self.tracer(travel))
        return np.asarray(1j * self.sense * tangent / abs(tangent))

    def pressure_angle(self, travel: Travel) -> Scalars:
        """Degrees; positive where the follower rises faster than the cam's surface alone would need."""
        normal, heading = self.normal(travel), self.tracer(travel).heading
        return np.asarray(np.degrees(np.arctan2(self.sense * cross(heading, normal), dot(heading, normal))))

    def curvature(self, travel: Travel) -> Scalars:
        """Of the pitch curve, or of a flat follower's profile; positive where it is convex."""
        if self.follower == "flat":
            return 1 / (self.base_radius + travel.lift + travel.acceleration)
        tracer = self.tracer(travel)
        tangent = self._tangent(tracer)
        bend = tracer.acceleration - 2j * self.sense * tracer.speed * tracer.heading - tracer.place
        return np.asarray(-self.sense * cross(tangent, bend) / abs(tangent) ** 3)

    def inversion(self, travel: Travel) -> Vectors:
        """Multiplying by it takes a point of the frame onto the cam, as the cam lies at the start of the rise."""
        return np.asarray(np.exp(-1j * self.sense * travel.angle))

    def profile(self, travel: Travel, outward: float = 0.0) -> Vectors:
        """The pitch curve (for a flat face, the profile itself), or the curve parallel to it at `outward`."""
        return (self.tracer(travel).place + outward * self.normal(travel)) * self.inversion(travel)

    def outline(self, outward: float, steps: int = 240) -> Vectors:
        """A closed parallel curve as a tool leaves it: round on one side of a corner, cut off on the other."""
        travel = self.programme.sampled(steps)
        pitch, normals = self.profile(travel), self.normal(travel) * self.inversion(travel)
        kinks = np.angle(np.roll(normals, -1) / normals) * (np.roll(travel.phase, -1) != travel.phase)
        counts = 1 + np.floor(abs(kinks) / 0.01).astype(int)
        shares = np.concatenate([np.arange(count) / count for count in counts])
        points = np.repeat(pitch, counts) + outward * np.repeat(normals, counts) * np.exp(
            1j * np.repeat(kinks, counts) * shares
        )
        return np.asarray(points[abs(points[:, None] - pitch).min(axis=1) >= abs(outward) * (1 - 1e-7)])
