"""A flywheel's shape, size and material."""

import math
from dataclasses import dataclass, field

from tmmcalc.common.preferred import preferred_size

WIDTH_RATIO = 0.2  # width over outer diameter
BORE_RATIO = 0.8  # a rim's inner diameter over its outer one
LARGEST_DISC = 0.3  # m; a larger wheel is made as a rim
CRANK_RADII = 3  # crank lengths that a wheel on the crank's shaft may be across; flywheel.tex says it in a word


@dataclass(frozen=True)
class Material:
    name: str
    density: float  # kg/m³
    speed_limit: float  # m/s at the rim


CAST_IRON = Material("cast_iron", 7100, 40)
STEEL = Material("steel", 7800, 100)


@dataclass(frozen=True)
class WheelSizing:
    """What a wheel had to have, before its sizes were rounded up to preferred ones."""

    inertia: float  # kg·m², on its own shaft
    diameter: float  # m, with the usual proportions
    width: float  # m, with the diameter adopted


@dataclass(frozen=True)
class Wheel:
    """A solid disc, or a rim whose web and hub are left out of the inertia and mass. Lengths are in metres."""

    material: Material
    diameter: float
    inner_diameter: float  # 0 for a disc
    width: float
    omega: float  # rad/s, of its shaft
    sizing: WheelSizing | None = field(default=None, compare=False, repr=False)  # set by `size_wheel`

    @property
    def mass(self) -> float:
        return math.pi * self.material.density * self.width * (self.diameter**2 - self.inner_diameter**2) / 4

    @property
    def inertia(self) -> float:
        return self.mass * (self.diameter**2 + self.inner_diameter**2) / 8

    @property
    def rim_speed(self) -> float:
        return self.omega * self.diameter / 2

    @property
    def is_safe(self) -> bool:
        return self.rim_speed <= self.material.speed_limit


def size_wheel(inertia: float, omega: float) -> Wheel:
    """Gives a wheel with at least `inertia`: of cast iron, or of steel if cast iron would burst."""
    wheel = _sized(inertia, omega, CAST_IRON)
    return wheel if wheel.is_safe else _sized(inertia, omega, STEEL)


def _sized(inertia: float, omega: float, material: Material) -> Wheel:
    shape_factor = 32 * inertia / (math.pi * material.density)  # B·(D⁴ − D₁⁴)
    least_diameter = (shape_factor / WIDTH_RATIO) ** 0.2
    inner = 0.0
    if preferred_size(least_diameter) > LARGEST_DISC:
        least_diameter = (shape_factor / (WIDTH_RATIO * (1 - BORE_RATIO**4))) ** 0.2
        inner = round(BORE_RATIO * preferred_size(least_diameter), 3)
    diameter = preferred_size(least_diameter)
    least_width = shape_factor / (diameter**4 - inner**4)
    sizing = WheelSizing(inertia, least_diameter, least_width)
    return Wheel(material, diameter, inner, preferred_size(least_width), omega, sizing)
