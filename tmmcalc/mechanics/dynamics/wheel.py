"""A flywheel's shape, size and material."""

import math
from dataclasses import dataclass

from tmmcalc.common.preferred import preferred_size

WIDTH_RATIO = 0.2  # width over outer diameter
BORE_RATIO = 0.8  # a rim's inner diameter over its outer one
LARGEST_DISC = 0.3  # m; a larger wheel is made as a rim
CRANK_RADII = 3  # crank lengths that a wheel on the crank's shaft may be across; flywheel.tex says it in a word


@dataclass(frozen=True)
class Material:
    name: str
    density: float
    speed_limit: float  # m/s at the rim


CAST_IRON = Material("cast_iron", 7100, 40)
STEEL = Material("steel", 7800, 100)


@dataclass(frozen=True)
class Wheel:
    """A solid disc, or a rim whose web and hub are left out of the inertia and mass. Lengths are in metres."""

    material: Material
    diameter: float
    inner_diameter: float
    width: float
    omega: float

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
    """A wheel with at least `inertia`: of cast iron, or of steel if cast iron would burst."""
    wheel = _sized(inertia, omega, CAST_IRON)
    return wheel if wheel.is_safe else _sized(inertia, omega, STEEL)


def _sized(inertia: float, omega: float, material: Material) -> Wheel:
    moment = 32 * inertia / (math.pi * material.density)  # B·(D⁴ − D₁⁴)
    diameter, inner = preferred_size((moment / WIDTH_RATIO) ** 0.2), 0.0
    if diameter > LARGEST_DISC:
        diameter = preferred_size((moment / (WIDTH_RATIO * (1 - BORE_RATIO**4))) ** 0.2)
        inner = round(BORE_RATIO * diameter, 3)
    return Wheel(material, diameter, inner, preferred_size(moment / (diameter**4 - inner**4)), omega)
