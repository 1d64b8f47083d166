"""A gear train assembled from its stages: numbered wheels, links, pairs, and the speed of every link."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from tmmcalc.mechanics.gears.conditions import RINGS, PlanetarySet
from tmmcalc.mechanics.gears.stages import Epicyclic, Row
from tmmcalc.mechanics.gears.synthesis import Choice

FRAME = 0


@dataclass(frozen=True)
class Wheel:
    number: int
    teeth: int
    module: float
    is_ring: bool
    link: int
    axis: float  # mm from the stage's input axis, with all axes and the planet on one line

    @property
    def radius(self) -> float:
        return self.module * self.teeth / 2


@dataclass(frozen=True)
class Link:
    rpm: float
    support: int = FRAME  # the link that it turns in: a planet's carrier
    wheels: tuple[int, ...] = ()
    carriers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Mesh:
    first: Wheel
    second: Wheel

    @property
    def is_internal(self) -> bool:
        return self.first.is_ring or self.second.is_ring

    @property
    def height(self) -> float:
        """Of the pitch point, on the line of axes."""
        toward = math.copysign(1, self.second.axis - self.first.axis)
        return self.first.axis + toward * self.first.radius * (-1 if self.second.is_ring else 1)


@dataclass(frozen=True)
class Stage:
    choice: Choice
    input: int  # links
    output: int
    ratio: float
    efficiency: float
    wheels: tuple[Wheel, ...]
    meshes: tuple[Mesh, ...]
    carrier: str = ""
    closing_wheels: tuple[Wheel, ...] = ()

    @property
    def all_wheels(self) -> tuple[Wheel, ...]:
        return (*self.wheels, *self.closing_wheels)

    @property
    def carrier_link(self) -> int:
        gearing = self.choice.gearing
        return self.input if isinstance(gearing, Epicyclic) and gearing.by_carrier else self.output


@dataclass(frozen=True)
class Train:
    stages: tuple[Stage, ...]
    links: tuple[Link, ...]  # by number; the frame comes first
    demanded_ratio: float | None  # the magnitude that was shared among the stages without teeth

    @property
    def wheels(self) -> list[Wheel]:
        return [wheel for stage in self.stages for wheel in stage.all_wheels]

    @property
    def meshes(self) -> list[Mesh]:
        return [mesh for stage in self.stages for mesh in stage.meshes]

    @property
    def moving_links(self) -> int:
        return len(self.links) - 1

    @property
    def mobility(self) -> int:
        """Chebyshev's formula, with one planet a stage: each moving link has one bearing."""
        return 3 * self.moving_links - 2 * self.moving_links - len(self.meshes)

    @property
    def ratio(self) -> float:
        return math.prod(stage.ratio for stage in self.stages)

    @property
    def input_rpm(self) -> float:
        return self.links[1].rpm

    @property
    def output_rpm(self) -> float:
        return self.links[self.stages[-1].output].rpm

    @property
    def efficiency(self) -> float | None:
        """0 if a stage locks itself. None if a second input brings in power of its own."""
        if self.mobility > 1:
            return None
        return math.prod(max(stage.efficiency, 0.0) for stage in self.stages)


class Standstill(Exception):
    """A stage's output stands still, or its input cannot turn."""

    def __init__(self, origin: int) -> None:
        self.origin = origin


def assemble(choices: Sequence[Choice], input_rpm: float, demanded_ratio: float | None = None) -> Train:
    builder = _Builder(input_rpm, sum(isinstance(choice.gearing, Epicyclic) for choice in choices))
    stages = tuple(builder.add(choice) for choice in choices)
    return Train(stages, tuple(builder.links), demanded_ratio)


class _Builder:
    def __init__(self, input_rpm: float, carriers: int) -> None:
        self.links = [Link(0.0), Link(input_rpm)]
        self._shaft, self._wheels = 1, 0
        self._carriers = iter(["H"] if carriers == 1 else [f"H{number + 1}" for number in range(carriers)])

    def add(self, choice: Choice) -> Stage:
        gearing, rpm = choice.gearing, self.links[self._shaft].rpm
        try:
            ratio = gearing.ratio(rpm)
            bare = Stage(choice, self._shaft, FRAME, ratio, gearing.efficiency(rpm), (), ())
            stage = self._row(bare, gearing) if isinstance(gearing, Row) else self._epicyclic(bare, gearing)
        except ZeroDivisionError:
            raise Standstill(choice.origin) from None
        self._shaft = stage.output
        return stage

    def _link(self, rpm: float, support: int = FRAME) -> int:
        self.links.append(Link(rpm, support))
        return len(self.links) - 1

    def _wheel(self, teeth: int, module: float, is_ring: bool, link: int, axis: float) -> Wheel:
        self._wheels += 1
        self.links[link] = replace(self.links[link], wheels=(*self.links[link].wheels, self._wheels))
        return Wheel(self._wheels, teeth, module, is_ring, link, axis)

    def _row(self, stage: Stage, row: Row) -> Stage:
        wheels = [self._wheel(row.teeth[0], row.module, row.internal and row.teeth[0] > row.teeth[1], stage.input, 0.0)]
        for driver, driven in pairwise(row.teeth):
            link = self._link(self.links[wheels[-1].link].rpm * driver / driven * (1 if row.internal else -1))
            axis = wheels[-1].axis + row.module * (driver - driven if row.internal else driver + driven) / 2
            wheels.append(self._wheel(driven, row.module, row.internal and driven > driver, link, axis))
        meshes = tuple(Mesh(*pair) for pair in pairwise(wheels))
        return replace(stage, output=wheels[-1].link, wheels=tuple(wheels), meshes=meshes)

    def _epicyclic(self, stage: Stage, gearing: Epicyclic) -> Stage:
        first_rpm, last_rpm, carrier_rpm = gearing.speeds(self.links[stage.input].rpm)
        planet = self._link(_planet_rpm(gearing.wheels, first_rpm, carrier_rpm))
        last = FRAME if gearing.kind == "planetary" else self._link(last_rpm)
        output = self._link(first_rpm if gearing.by_carrier else carrier_rpm)
        first, carrier = (output, stage.input) if gearing.by_carrier else (stage.input, output)
        name = next(self._carriers)
        self.links[planet] = replace(self.links[planet], support=carrier)
        self.links[carrier] = replace(self.links[carrier], carriers=(*self.links[carrier].carriers, name))
        wheels = self._set(gearing.wheels, gearing.module, (first, planet, last))
        closing: tuple[Wheel, ...] = ()
        if gearing.closing:
            source = first if gearing.closes_on_wheel else carrier
            between = self._link(_planet_rpm(gearing.closing.wheels, self.links[source].rpm, 0.0))
            closing = self._set(gearing.closing.wheels, gearing.module, (source, between, last))
        meshes = tuple(Mesh(*pair) for row in (wheels, closing) if row for pair in (row[:2], row[-2:]))
        return replace(stage, output=output, wheels=wheels, meshes=meshes, carrier=name, closing_wheels=closing)

    def _set(self, found: PlanetarySet, module: float, links: tuple[int, int, int]) -> tuple[Wheel, ...]:
        (first_ring, last_ring), (first, *planets, last) = RINGS[found.scheme], found.listed
        return (
            self._wheel(first, module, first_ring, links[0], 0.0),
            *(self._wheel(teeth, module, False, links[1], module * found.orbits[0] / 2) for teeth in planets),
            self._wheel(last, module, last_ring, links[2], 0.0),
        )


def _planet_rpm(found: PlanetarySet, first_rpm: float, carrier_rpm: float) -> float:
    return float(
        carrier_rpm
        + (first_rpm - carrier_rpm) * found.teeth[0] / found.teeth[1] * (1 if RINGS[found.scheme][0] else -1)
    )
