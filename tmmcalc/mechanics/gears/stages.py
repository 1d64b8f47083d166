"""The kinds of stage with their teeth known: ratio by Willis' equation, efficiency, and the conditions."""

import math
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

from tmmcalc.mechanics.gears.conditions import LEAST_RING, RINGS, PlanetarySet, mesh_is_clear

MESH_EFFICIENCY = {False: 0.98, True: 0.99}  # of an external and an internal mesh


@dataclass(frozen=True)
class Row:
    """Wheels on fixed axes, each meshing the next; those between the first and the last are idlers."""

    module: float
    teeth: tuple[int, ...]
    internal: bool = False  # of two wheels, the larger is a ring
    least_ring: int = LEAST_RING

    @property
    def kind(self) -> str:
        return "internal" if self.internal else "idler" if len(self.teeth) > 2 else "external"

    def ratio(self, input_rpm: float) -> float:
        return (1 if self.internal else (-1) ** (len(self.teeth) - 1)) * self.teeth[-1] / self.teeth[0]

    def efficiency(self, input_rpm: float) -> float:
        return MESH_EFFICIENCY[self.internal] ** (len(self.teeth) - 1)

    @property
    def size(self) -> int:
        return max(self.teeth) if self.internal else sum(self.teeth)

    def verdicts(self) -> dict[str, bool]:
        meshes = (mesh_is_clear(max(pair), min(pair), self.internal, self.least_ring) for pair in pairwise(self.teeth))
        return {"interference": all(meshes)}


@dataclass(frozen=True)
class Closing:
    """A coaxial chain on fixed axes, from the stage's input or output shaft to the differential's last wheel."""

    wheels: PlanetarySet
    from_input: bool


def basic_efficiency(wheels: PlanetarySet) -> float:
    """With the carrier held."""
    return math.prod(MESH_EFFICIENCY[ring] for ring in RINGS[wheels.scheme])


def _exact_basic(wheels: PlanetarySet) -> Fraction:
    z1, z2, z3, z4 = wheels.teeth
    return Fraction(wheels.sign * z2 * z4, z1 * z3)


@dataclass(frozen=True)
class Epicyclic:
    """A planetary stage; or a differential, if its last wheel has a second input or a closing chain."""

    module: float
    wheels: PlanetarySet
    planets: int
    by_carrier: bool = False
    least_ring: int = LEAST_RING
    second_rpm: float | None = None
    closing: Closing | None = None

    @property
    def kind(self) -> str:
        return "closed" if self.closing else "planetary" if self.second_rpm is None else "differential"

    @property
    def teeth(self) -> tuple[int, ...]:
        return self.wheels.listed

    @property
    def size(self) -> int:
        return int(self.wheels.size)

    @property
    def closes_on_wheel(self) -> bool:
        """Whether the closing chain starts from wheel 1's shaft rather than the carrier's."""
        return self.closing is not None and self.closing.from_input != self.by_carrier

    def fraction(self, basic: Any, closing: Any = None) -> tuple[Any, Any]:
        """Numerator and denominator of the ratio, from n₁ − i·n₄ − (1 − i)·n_H = 0. Takes numbers or formulas."""
        wheel, carrier = 1 - basic, 1
        if self.closes_on_wheel:
            carrier = 1 - basic / closing
        elif self.closing:
            wheel = wheel + basic / closing
        return (carrier, wheel) if self.by_carrier else (wheel, carrier)

    def exact_ratios(self) -> list[Fraction]:
        return [_exact_basic(self.wheels), *([_exact_basic(self.closing.wheels)] if self.closing else [])]

    def ratio(self, input_rpm: float) -> float:
        """Raises ZeroDivisionError if the output stands still; 0 if the input cannot turn."""
        if self.second_rpm is None:
            top, bottom = self.fraction(*self.exact_ratios())
            return float(top / bottom)
        basic, driving, second = _exact_basic(self.wheels), Fraction(input_rpm), Fraction(self.second_rpm)
        output = basic * second + (1 - basic) * driving if self.by_carrier else (driving - basic * second) / (1 - basic)
        return float(driving / output)

    def speeds(self, input_rpm: float) -> tuple[float, float, float]:
        """Of wheel 1, of the last wheel, and of the carrier."""
        output = input_rpm / self.ratio(input_rpm)
        first, carrier = (output, input_rpm) if self.by_carrier else (input_rpm, output)
        if self.closing:
            return first, (first if self.closes_on_wheel else carrier) / self.closing.wheels.basic_ratio, carrier
        return first, self.second_rpm or 0.0, carrier

    def flow_signs(self, input_rpm: float) -> list[int]:
        """For the planetary meshes and the closing chain: +1 if power passes from wheel 1 to the last wheel."""
        if self.second_rpm is not None:
            first, _, carrier = self.speeds(input_rpm)
            return [1 if self.first_torque(input_rpm) * (first - carrier) > 0 else -1]
        # Kreines' rule: the sign of ∂ln u/∂ln i.
        ratios, signs = self.exact_ratios(), []
        for index in range(len(ratios)):
            nudged = [ratio * (1 + Fraction(index == at, 10**12)) for at, ratio in enumerate(ratios)]
            (top, bottom), (new_top, new_bottom) = self.fraction(*ratios), self.fraction(*nudged)
            signs.append(1 if new_top / new_bottom / (top / bottom) > 1 else -1)
        return signs

    def first_torque(self, input_rpm: float) -> int:
        """The sign of the outer torque on wheel 1 of a differential whose output is loaded."""
        first, _, carrier = self.speeds(input_rpm)
        resisted = first if self.by_carrier else carrier * (self.wheels.basic_ratio - 1)
        return -1 if resisted > 0 else 1

    def powers(self, input_rpm: float) -> tuple[float, float, float]:
        """Into wheel 1, the last wheel and the carrier of a differential, for a unit torque on wheel 1."""
        loaded = self.wheels.basic_ratio * basic_efficiency(self.wheels) ** self.flow_signs(input_rpm)[0]
        (first, last, carrier), torque = self.speeds(input_rpm), self.first_torque(input_rpm)
        return torque * first, -torque * loaded * last, torque * (loaded - 1) * carrier

    def efficiency(self, input_rpm: float) -> float:
        """Zero or less if the stage locks itself."""
        if self.second_rpm is not None:
            powers = self.powers(input_rpm)
            return -sum(power for power in powers if power < 0) / sum(power for power in powers if power > 0)
        sets = [self.wheels, *([self.closing.wheels] if self.closing else [])]
        signs = self.flow_signs(input_rpm)
        top, bottom = self.fraction(
            *(s.basic_ratio * basic_efficiency(s) ** w for s, w in zip(sets, signs, strict=True))
        )
        return float(top / bottom) / self.ratio(input_rpm)

    def verdicts(self) -> dict[str, bool]:
        found = {name: bool(met) for name, met in self.wheels.verdicts(self.planets, self.least_ring).items()}
        if self.closing:
            found["coaxiality"] &= bool(self.closing.wheels.coaxiality())
            found["interference"] &= bool(self.closing.wheels.interference(self.least_ring))
        return found


Gearing = Row | Epicyclic
