"""The conditions on the tooth numbers of unshifted wheels. Every function takes single numbers or arrays.

A planetary set is (z₁, z₂, z₃, z₄): central wheel 1 meshes planet wheel 2, and planet wheel 3 meshes central wheel 4.
Scheme 1 has a single planet wheel, so there z₂ = z₃.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from tmmcalc.common import conventions

LEAST_TEETH = 17  # of an external wheel, against undercut
LEAST_PINION = 20  # inside a ring, against interference
LEAST_RING = conventions.LEAST_RING
LEAST_DIFFERENCE = 8

CONDITIONS = ("coaxiality", "neighbourhood", "assembly", "interference")
RINGS = conventions.RINGS


def mesh_is_clear(first: Any, second: Any, internal: bool, least_ring: int) -> Any:
    """`first` is the ring of an internal mesh."""
    if internal:
        return (first >= least_ring) & (second >= LEAST_PINION) & (first - second >= LEAST_DIFFERENCE)
    return (first >= LEAST_TEETH) & (second >= LEAST_TEETH)


@dataclass(frozen=True)
class PlanetarySet:
    scheme: int
    teeth: tuple[Any, Any, Any, Any]

    @classmethod
    def of(cls, scheme: int, teeth: tuple[int, ...]) -> "PlanetarySet":
        """From the wheels as a variant lists them."""
        return cls(scheme, (teeth[0], teeth[1], teeth[-2], teeth[-1]))

    @property
    def listed(self) -> tuple[int, ...]:
        return tuple(int(z) for index, z in enumerate(self.teeth) if self.scheme != 1 or index != 2)

    @property
    def sign(self) -> int:
        """Of the ratio from wheel 1 to wheel 4 with the carrier held."""
        return 1 if RINGS[self.scheme][0] == RINGS[self.scheme][1] else -1

    @property
    def basic_ratio(self) -> Any:
        z1, z2, z3, z4 = self.teeth
        return self.sign * z2 * z4 / (z1 * z3)

    @property
    def orbits(self) -> tuple[Any, Any]:
        """The diameter of the planets' orbit in modules, as each of the two meshes has it."""
        (z1, z2, z3, z4), (first_ring, last_ring) = self.teeth, RINGS[self.scheme]
        return z1 - z2 if first_ring else z1 + z2, z4 - z3 if last_ring else z4 + z3

    @property
    def size(self) -> Any:
        """The diameter, in modules, of the circle that holds all pitch circles."""
        return np.maximum(self.orbits[0] + self.teeth[1], self.orbits[1] + self.teeth[2])

    def coaxiality(self) -> Any:
        return self.orbits[0] == self.orbits[1]

    def neighbourhood(self, planets: int) -> Any:
        widest = np.maximum(self.teeth[1], self.teeth[2])
        return (planets == 1) | (self.orbits[0] * math.sin(math.pi / planets) > widest + 2 + 1e-9)

    def _assembly_period(self, planets: int) -> Any:
        """The denominator of z₁·u₁H/k in its lowest terms."""
        z1, z2, z3, z4 = self.teeth
        return planets * z3 // np.gcd(z1 * z3 - self.sign * z2 * z4, planets * z3)

    def assembly(self, planets: int) -> Any:
        """Whether z₁·u₁H·(1 + k·p)/k is whole for some number p of extra turns of the carrier."""
        return np.gcd(self._assembly_period(planets), planets) == 1

    def extra_turns(self, planets: int) -> int:
        """The least such p; 0 if there is none."""
        period = int(self._assembly_period(planets))
        return next((turns for turns in range(period) if (1 + planets * turns) % period == 0), 0)

    def interference(self, least_ring: int) -> Any:
        (z1, z2, z3, z4), (first_ring, last_ring) = self.teeth, RINGS[self.scheme]
        return mesh_is_clear(z1, z2, first_ring, least_ring) & mesh_is_clear(z4, z3, last_ring, least_ring)

    def verdicts(self, planets: int, least_ring: int) -> dict[str, Any]:
        met = self.coaxiality(), self.neighbourhood(planets), self.assembly(planets), self.interference(least_ring)
        return dict(zip(CONDITIONS, met, strict=True))
