"""The whole cam: least base radius, the sizes adopted, roller, face and cutter."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tmmcalc.common.preferred import preferred_below, preferred_size
from tmmcalc.mechanics.cams.geometry import Cam
from tmmcalc.mechanics.cams.programme import RETURN, RISE, Programme, Travel
from tmmcalc.mechanics.cams.zone import Zone, allowed_zone

STEPS = 2000  # to a phase; a peak between two samples is missed by less than a millionth
ROLLER_BY_RADIUS, ROLLER_BY_CURVATURE = 0.4, 0.7
FACE_MARGIN = 0.005  # m, beyond the contact's reach on either side
FLAT_CUTTER = 0.01


@dataclass(frozen=True)
class CamDemands:
    programme: Programme
    follower: str
    sense: int
    pressure_angle: float = 0.0
    offset: float | None = 0.0  # None: choose the best
    arm: float | None = None
    min_curvature: float = 0.0
    roller_radius: float | None = None
    cutter_radius: float | None = None


@dataclass(frozen=True)
class CamDesign:
    demands: CamDemands
    least: Cam  # with the exact least base radius
    cam: Cam  # as adopted

    @cached_property
    def travel(self) -> Travel:
        return self.cam.programme.sampled(STEPS, jumps=True)

    def steepest(self, phase: int, cam: Cam | None = None) -> Travel:
        """The position of a phase with the greatest pressure angle."""
        part = self.travel[self.travel.phase == phase]
        return part[abs((cam or self.cam).pressure_angle(part)).argmax()]

    @cached_property
    def pressure_angles(self) -> tuple[float, float]:
        """The greatest on the rise and on the return."""
        rise, back = (float(abs(self.cam.pressure_angle(self.steepest(phase))[0])) for phase in (RISE, RETURN))
        return rise, back

    @cached_property
    def sharpest(self) -> Travel:
        return self.travel[self.cam.curvature(self.travel).argmax()]

    @property
    def least_curvature_radius(self) -> float:
        """Of the smooth convex parts."""
        return float(1 / self.cam.curvature(self.sharpest)[0])

    @property
    def has_corners(self) -> bool:
        return "hard" in (self.cam.programme.rise_law.shock, self.cam.programme.return_law.shock)

    @property
    def roller_limit(self) -> float:
        return min(ROLLER_BY_RADIUS * self.cam.base_radius, ROLLER_BY_CURVATURE * self.least_curvature_radius)

    @cached_property
    def roller_radius(self) -> float:
        """0 for a flat face."""
        return 0.0 if self.cam.follower == "flat" else self.demands.roller_radius or preferred_below(self.roller_limit)

    @cached_property
    def hollow_radius(self) -> float:
        """The least concave radius of the working profile, which limits the cutter; infinite if it is all convex."""
        bend = 0 if self.cam.follower == "flat" else float(self.cam.curvature(self.travel).min())
        return self.roller_radius if self.has_corners else self.roller_radius - 1 / bend if bend < 0 else math.inf

    @property
    def cutter_radius(self) -> float:
        return self.demands.cutter_radius or (
            preferred_below(self.roller_radius / 2) if self.roller_radius else FLAT_CUTTER
        )

    @property
    def curves(self) -> dict[str, float]:
        """How far outside the pitch curve each curve lies. A flat follower's cam has no pitch curve of its own."""
        pitch = {"pitch": 0.0} if self.roller_radius else {}
        return pitch | {"profile": -self.roller_radius, "cutter": self.cutter_radius - self.roller_radius}

    @property
    def face_width(self) -> float:
        """Of a flat face that is symmetrical about its stem."""
        return preferred_size(2 * (float(abs(self.travel.speed).max()) + FACE_MARGIN))


def design_cam(demands: CamDemands) -> CamDesign | None:
    """None if no cam keeps a rocker's pressure angle within the limit."""
    travel = demands.programme.sampled(STEPS, 30, jumps=True)
    cam = Cam(demands.programme, demands.follower, demands.sense, 1.0, arm=demands.arm)
    if demands.follower == "flat":
        radius = demands.min_curvature - min(float((travel.lift + travel.acceleration).min()), 0.0)
        return CamDesign(demands, replace(cam, base_radius=radius), replace(cam, base_radius=preferred_size(radius)))
    zone = allowed_zone(travel, demands.arm, demands.sense, demands.pressure_angle)
    is_free = demands.arm is not None or demands.offset is None
    aside = -(demands.offset or 0.0)
    axis = zone.nearest() if is_free else complex(aside, -zone.depth_at(aside))
    if axis is None:
        return None
    if demands.arm:
        least = replace(cam, base_radius=abs(axis), centre_distance=abs(demands.arm - axis))
    else:
        least = replace(cam, base_radius=abs(axis), offset=round(-axis.real, 12) + 0.0)
    adopted = _rounded(least, zone) if is_free else replace(least, base_radius=preferred_size(abs(axis)))
    return CamDesign(demands, least, adopted) if adopted else None


def axis_of(cam: Cam) -> complex:
    """The cam's axis in the zone's coordinates."""
    if cam.arm:
        return complex(cam.arm - cam.centre_distance * np.exp(1j * cam.start_angle))
    return -complex(cam.offset, cam.start_height)


def _rounded(least: Cam, zone: Zone) -> Cam | None:
    """A preferred radius, with the centre distance or offset in as round a number as keeps the axis in the zone."""
    name = "centre_distance" if least.arm else "offset"
    for radius in (preferred_size(least.base_radius), math.ceil(least.base_radius * 1000) / 1000):
        for step in (0.005, 0.001, 0.0001, 0.00001):
            middle = round(getattr(least, name) / step)
            for count in sorted(range(-60, 61), key=abs):
                cam = replace(least, base_radius=radius, **{name: round((middle + count) * step, 6)})
                closes = (
                    abs(cam.centre_distance - cam.arm) + 1e-9 < radius < cam.centre_distance + cam.arm - 1e-9
                    if cam.arm
                    else abs(cam.offset) < radius
                )
                if closes and zone.slack(axis_of(cam)).min() >= 0:
                    return cam
    return None
