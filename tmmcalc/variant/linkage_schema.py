"""The `[linkage]` section."""

import cmath
import math
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from tmmcalc.common import conventions, limits
from tmmcalc.variant.fields import Acute, Count, NonNegative, Number, PointName, Positive, Section, Whole
from tmmcalc.variant.load_schema import Load as Load

MAX_GROUPS = limits.GROUPS
POSITIONS = conventions.POSITIONS
GroupKind = Literal["RRR", "RRP", "RPR", "RPP", "PRP"]


def _name_or_xy(value: Any) -> str:
    return "<name>" if isinstance(value, str) else "<xy>"


class Guide(Section):
    through: Annotated[
        Annotated[PointName, Tag("<name>")] | Annotated[tuple[Number, Number], Tag("<xy>")], Discriminator(_name_or_xy)
    ]
    angle: Number


class CrankGear(Section):
    """A wheel on the crank's shaft, through which the crank is driven."""

    radius: Positive
    mesh_angle: Number
    pressure_angle: Acute = 20


class Crank(Section):
    pivot: PointName
    pin: PointName
    length: Positive
    rpm: Positive
    direction: Literal["ccw", "cw", "auto"]
    gear: CrankGear | None = None


class _Group(Section):
    links: tuple[Count, Count]

    def sources(self) -> tuple[str, ...]:
        """The known points that the group hangs on."""
        raise NotImplementedError

    def hinges(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The group's own points on its first and on its second link, the link's origin first."""
        raise NotImplementedError


class RRR(_Group):
    kind: Literal["RRR"]
    start: tuple[PointName, PointName] = Field(alias="from")
    joint: PointName
    lengths: tuple[Positive, Positive]
    side: Literal["left", "right"]

    def sources(self) -> tuple[str, ...]:
        return self.start

    def hinges(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        return (self.start[0], self.joint), (self.start[1], self.joint)


class RRP(_Group):
    kind: Literal["RRP"]
    start: PointName = Field(alias="from")
    joint: PointName
    length: Positive
    guide: Guide
    side: Literal["ahead", "behind"]

    def sources(self) -> tuple[str, ...]:
        return (self.start,)

    def hinges(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        return (self.start, self.joint), (self.joint,)


class RPR(_Group):
    kind: Literal["RPR"]
    start: tuple[PointName, PointName] = Field(alias="from")

    def sources(self) -> tuple[str, ...]:
        return self.start

    def hinges(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        return (self.start[0],), (self.start[1],)


class RPP(_Group):
    kind: Literal["RPP"]
    start: PointName = Field(alias="from")
    joint: PointName
    slot_angle: Number
    guide: Guide

    @model_validator(mode="after")
    def _slot_crosses_guide(self) -> Self:
        if abs((self.slot_angle + 90) % 180 - 90) < 0.01:
            raise ValueError("slot_angle puts the slot along the guide, so they never cross; 90 is the usual value")
        return self

    def sources(self) -> tuple[str, ...]:
        return (self.start,)

    def hinges(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        return (self.start,), (self.joint,)


class PRP(_Group):
    kind: Literal["PRP"]
    slot_link: Count
    joint: PointName
    guide: Guide

    def sources(self) -> tuple[str, ...]:
        return ()

    def hinges(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        return (self.joint,), (self.joint,)


Group = RRR | RRP | RPR | RPP | PRP


class Point(Section):
    link: Whole
    along: Number = 0
    across: Number = 0
    radius: Positive | None = None
    angle: Number | None = None

    @model_validator(mode="after")
    def _placed_one_way(self) -> Self:
        polar = self.model_fields_set & {"radius", "angle"}
        if polar and (len(polar) == 1 or self.model_fields_set & {"along", "across"}):
            raise ValueError("give either radius and angle, or along and across")
        return self

    @property
    def place(self) -> complex:
        if self.radius is None or self.angle is None:
            return complex(self.along, self.across)
        way = cmath.rect(1, math.radians(self.angle))
        return self.radius * complex(round(way.real, 15), round(way.imag, 15))  # so that 180° is on the axis


class Mass(Section):
    mass: NonNegative = 0
    inertia: NonNegative = 0
    centre: PointName | None = None


class CountFrom(Section):
    link: Count
    end: Literal["min", "max"]


class Output(Section):
    link: Count
    working: Literal["forward", "backward"] = "forward"
    studied_position: Whole | None = None
    count_from: CountFrom | None = None


class Linkage(Section):
    pivots: dict[PointName, tuple[Number, Number]] = Field(max_length=limits.POINTS)
    crank: Crank
    groups: tuple[Annotated[Group, Field(discriminator="kind")], ...] = Field(min_length=1, max_length=MAX_GROUPS)
    points: dict[PointName, Point] = Field(default_factory=dict, max_length=limits.POINTS)
    masses: dict[int, Mass] = Field(default_factory=dict)
    output: Output | None = None
    loads: tuple[Load, ...] = Field(default=(), max_length=limits.LOADS)
    gravity: NonNegative = conventions.GRAVITY

    @property
    def turns(self) -> int:
        """Of the crank in a cycle."""
        return 2 if any(load.indicator and len(load.indicator.strokes) == 4 for load in self.loads) else 1
