"""The triangle of a crank's pivot and the output joint's two extremes, which the pivot sees at the overlap angle."""

import cmath
import math
from dataclasses import dataclass

from tmmcalc.formula import Quantity, cos, sin, sqrt
from tmmcalc.mechanics.recipes.base import Worksheet


@dataclass(frozen=True)
class Triangle:
    """The extremes are at ±chord/2 on the x axis, the far one to the right; the pivot is below if `side` is −1."""

    chord: float
    overlap: float  # radians
    near: float  # from the pivot to the near extreme: the rod less the crank
    side: int = -1

    @staticmethod
    def longest_near(chord: float, overlap: float) -> float:
        """With it the crank would shrink to nothing."""
        return chord / (2 * math.sin(overlap / 2))

    @property
    def far(self) -> float:
        return self.near * math.cos(self.overlap) + math.sqrt(self.chord**2 - (self.near * math.sin(self.overlap)) ** 2)

    @property
    def crank(self) -> float:
        return (self.far - self.near) / 2

    @property
    def rod(self) -> float:
        return (self.far + self.near) / 2

    @property
    def pivot(self) -> complex:
        return self.chord / 2 - cmath.rect(
            self.far, -self.side * math.asin(self.near * math.sin(self.overlap) / self.chord)
        )

    def points(self, pin: str, joint: str) -> dict[str, complex]:
        """Both extremes, primed once for the far and twice for the near, with the circle of possible pivots."""
        pivot, far, near = self.pivot, complex(self.chord / 2), complex(-self.chord / 2)
        return {
            "O": pivot,
            f"{joint}′": far,
            f"{joint}′′": near,
            f"{pin}′": pivot + (far - pivot) * self.crank / self.far,
            f"{pin}′′": pivot - (near - pivot) * self.crank / self.near,
            "F": 1j * self.side * self.chord / 2 / math.tan(self.overlap),
        }


def reaches(sheet: Worksheet) -> tuple[tuple[str, str, str], ...]:
    """The dimensions from the crank's pivot to both extremes."""
    return ("O", "B′′", sheet.named("near")), ("O", "B′", sheet.named("far"))


def write_lengths(
    sheet: Worksheet, chord: Quantity, overlap: Quantity, near: float, rod_key: str
) -> tuple[Quantity, ...]:
    """From the distance chosen to the near extreme: the far distance, the crank and the rod."""
    sheet.step("locus", "R", chord / (2 * sin(overlap)))
    close = sheet.step("near", "l_{min}", near)
    far = sheet.step("far", "l_{max}", close * cos(overlap) + sqrt(chord**2 - (close * sin(overlap)) ** 2))
    return close, far, sheet.step("crank", "l_{1}", (far - close) / 2), sheet.step(rod_key, "l_{2}", (far + close) / 2)
