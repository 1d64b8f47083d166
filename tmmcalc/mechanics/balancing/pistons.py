"""Slider-cranks on one crank: their forces of the first and second order, and the balancing of a share of the first."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

from tmmcalc.common.vectors import direction
from tmmcalc.mechanics.balancing.counterweights import counterweight
from tmmcalc.mechanics.balancing.shaking import Counterweight
from tmmcalc.mechanics.linkage.mechanism import Mechanism


@dataclass(frozen=True)
class SliderCrank:
    """A rod from a pin of the crank to a slider on a fixed guide. The rod is replaced by masses at its two hinges."""

    rod: int
    slider: int
    pin: complex  # in the crank's frame
    length: float
    guide_deg: float  # from +x, toward the slider
    centre: float  # from the pin to the rod's centre of mass, along the rod
    rod_mass: float
    slider_mass: float

    @property
    def reciprocating(self) -> float:
        return self.slider_mass + self.rod_mass * self.centre / self.length

    @property
    def rotating(self) -> float:
        return self.rod_mass * (1 - self.centre / self.length)

    def amplitude(self, order: int, speed: float) -> float:
        """Of its force along the guide. The second order is the first term of a series in crank over rod."""
        return self.reciprocating * abs(self.pin) * speed**2 * (abs(self.pin) / self.length) ** (order - 1)

    def phase(self, order: int, way: int) -> float:
        """Of the half of that force that turns with the crank (+1) or against it (−1), in degrees, at crank angle 0."""
        return round(self.guide_deg + way * order * (math.degrees(cmath.phase(self.pin)) - self.guide_deg), 9) % 360


def slider_cranks(mechanism: Mechanism) -> list[SliderCrank]:
    """None, unless the linkage is made of them alone: an in-line, V or opposed machine, or a single cylinder."""
    found = []
    for group in mechanism.groups:
        rod, slider = (mechanism.bodies[link] for link in (group.lead_link, group.driven_link))
        if not (rod.length and slider.slides_on_frame and mechanism.owners[rod.origin] == 1):
            return []
        own, carried = mechanism.masses.get(rod.link), mechanism.masses.get(slider.link)
        found.append(
            SliderCrank(
                rod=rod.link,
                slider=slider.link,
                pin=mechanism.bodies[1].points[rod.origin],
                length=rod.length,
                guide_deg=(mechanism.guides[slider.link].angle + (180 if group.piston_head < 0 else 0)) % 360,
                centre=rod.points[own.centre].real if own else 0.0,
                rod_mass=own.mass if own else 0.0,
                slider_mass=carried.mass if carried else 0.0,
            )
        )
    return found


def turning_part(pistons: Sequence[SliderCrank], speed: float, order: int, way: int) -> float:
    """The size of the sum of their halves that turn that way."""
    halves = [piston.amplitude(order, speed) / 2 * direction(piston.phase(order, way)) for piston in pistons]
    return abs(sum(halves)) if abs(sum(halves)) > 1e-9 * max(map(abs, halves)) else 0.0


def partial_weight(mechanism: Mechanism, pistons: Sequence[SliderCrank], share: float, radius: float) -> Counterweight:
    """On the crank: it balances all the rotating masses, and this share of the reciprocating ones."""
    own = mechanism.masses.get(1)
    moments = [own.mass * mechanism.bodies[1].points[own.centre]] if own else []
    moments += [(piston.rotating + share * piston.reciprocating) * piston.pin for piston in pistons]
    moment = sum(moments, 0j)
    return counterweight(1, moment if abs(moment) > 1e-12 * max(map(abs, moments)) else 0j, radius)
