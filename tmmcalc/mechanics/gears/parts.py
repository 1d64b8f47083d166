"""The parts of an assembled gear train: its wheels, links, meshes and stages."""

import math
from dataclasses import dataclass

from tmmcalc.mechanics.gears.stages import Epicyclic, Gearing
from tmmcalc.mechanics.gears.synthesis import Choice

FRAME = 0  # its number among the links


@dataclass(frozen=True)
class Wheel:
    """A wheel in its place in a train."""

    number: int  # from 1, through the whole train
    teeth: int
    module: float  # mm
    is_ring: bool
    link: int  # that it is fixed to
    axis: float  # mm from the stage's input axis, with all axes and the planet on one line

    @property
    def radius(self) -> float:
        """The radius of its pitch circle, in millimetres."""
        return self.module * self.teeth / 2


@dataclass(frozen=True)
class Link:
    """A shaft with all that is fixed to it, or a planet."""

    rpm: float  # relative to the frame
    support: int = FRAME  # the link that it turns in: a planet's carrier
    wheels: tuple[int, ...] = ()  # by number
    carriers: tuple[str, ...] = ()  # by name

    @property
    def is_planet(self) -> bool:
        return self.support != FRAME


@dataclass(frozen=True)
class Mesh:
    """Two wheels in contact."""

    first: Wheel
    second: Wheel

    @property
    def is_internal(self) -> bool:
        return self.first.is_ring or self.second.is_ring

    @property
    def height(self) -> float:
        """Where the pitch point lies on the line of axes, in millimetres."""
        toward = math.copysign(1, self.second.axis - self.first.axis)
        if self.second.is_ring:
            toward = -toward
        return self.first.axis + toward * self.first.radius


@dataclass(frozen=True)
class Stage:
    """A stage in its place in a train."""

    choice: Choice  # its kind and teeth, as `choice.gearing`, and how they were chosen
    input: int  # a link
    output: int  # a link
    ratio: float  # the input's speed over the output's, with its sign
    efficiency: float  # zero or less if it locks itself
    wheels: tuple[Wheel, ...]  # without those of a closing chain
    meshes: tuple[Mesh, ...]
    carrier: str = ""  # its name, such as "H" or "H2"; empty if all axes are fixed
    closing_wheels: tuple[Wheel, ...] = ()

    @property
    def all_wheels(self) -> tuple[Wheel, ...]:
        return (*self.wheels, *self.closing_wheels)

    @property
    def outer_radius(self) -> float:
        """How far its pitch circles reach from its axis, or on fixed axes from their own, in millimetres."""
        if self.carrier:
            return max(wheel.radius + abs(wheel.axis) for wheel in self.all_wheels)
        return max(wheel.radius for wheel in self.all_wheels)

    @property
    def carrier_link(self) -> int:
        gearing = self.choice.gearing
        return self.input if isinstance(gearing, Epicyclic) and gearing.by_carrier else self.output

    @property
    def links(self) -> list[int]:
        """Its moving links, from its input on."""
        links = (self.input, *(wheel.link for wheel in self.all_wheels), self.output)
        return [link for link in dict.fromkeys(links) if link != FRAME]

    def error_of(self, candidate: Gearing) -> float:
        """By what share the ratio of one of `choice.candidates` differs from the ratio that was searched for."""
        return abs(candidate.ratio(1) / (self.choice.target or self.ratio) - 1)
