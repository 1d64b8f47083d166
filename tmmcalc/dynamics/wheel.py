"""A flywheel's shape, size and material."""

import math
from dataclasses import dataclass

# ГОСТ 6636, series Ra40, in millimetres.
RA40 = (
    *(10, 10.5, 11, 11.5, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 24, 25, 26, 28, 30, 32, 34, 36, 38, 40, 42, 45),
    *(48, 50, 53, 56, 60, 63, 67, 71, 75, 80, 85, 90, 95, 100, 105, 110, 120, 125, 130, 140, 150, 160, 170, 180, 190),
    *(200, 210, 220, 240, 250, 260, 280, 300, 320, 340, 360, 380, 400, 420, 450, 480, 500, 530, 560, 600, 630, 670),
    *(710, 750, 800, 850, 900, 950, 1000),
)
WIDTH_RATIO = 0.2  # width over outer diameter
BORE_RATIO = 0.8  # a rim's inner diameter over its outer one
LARGEST_DISC = 0.3  # m; a larger wheel is made as a rim
CRANK_RADII = 3  # a wheel on the crank's shaft should be no more than this many crank lengths across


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


def preferred_size(metres: float) -> float:
    """The next size up in Ra40; beyond the series, the next whole millimetre or 50 mm."""
    size = metres * 1000 - 1e-9
    if size <= RA40[0] - 1:
        return math.ceil(size) / 1000
    return next((step for step in RA40 if step >= size), math.ceil(size / 50) * 50) / 1000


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
