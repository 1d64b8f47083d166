"""What every kind of group provides."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import ClassVar

import numpy as np

from tmmcalc.common.vectors import Scalars, Vectors, cross, direction, dot
from tmmcalc.mechanics.linkage.motion import LinkMotion, Motion, PointMotion
from tmmcalc.mechanics.linkage.relations import Relation


class Role(StrEnum):
    CRANK = "crank"
    BAR = "bar"  # hinged at both ends: a coupler or a rocker
    SLIDER = "slider"
    BLOCK = "block"
    SLOTTED = "slotted"
    YOKE = "yoke"


@dataclass(frozen=True)
class Body:
    """A link's shape: its named points in its own frame. `end` is the second point that fixes its direction."""

    link: int
    role: Role
    origin: str
    end: str | None = None
    length: float | None = None  # from origin to end, where that is constant
    points: Mapping[str, complex] = field(default_factory=dict)
    guide_link: int | None = None  # the link that carries its guide or its slot; 0 is the frame

    @property
    def slides(self) -> bool:
        """Whether it is a slider or a yoke: its coordinate is its travel along a guide, and not an angle."""
        return self.role in (Role.SLIDER, Role.YOKE)

    @property
    def slides_on_frame(self) -> bool:
        """Whether its guide is fixed, so that it never turns and all its points move in straight lines."""
        return self.slides and not self.guide_link

    is_guided = slides_on_frame  # its released name


@dataclass(frozen=True)
class Pair:
    """A lower pair; `links[0]` is the one attached earlier."""

    links: tuple[int, int]
    point: str
    prismatic: bool = False


@dataclass(frozen=True)
class Wrench:
    """A system of forces: the resultant, and the moment about the origin of coordinates."""

    force: Vectors
    moment: Scalars

    def about(self, point: Vectors) -> Scalars:
        return np.asarray(self.moment - cross(point, self.force))

    def plus(self, force: Vectors, point: Vectors, couple: Scalars | float = 0.0) -> "Wrench":
        return Wrench(self.force + force, self.moment + cross(point, force) + couple)


@dataclass(frozen=True)
class Reaction:
    """The action of a pair's first link on its second: a force at the pair's point and, if it slides, a couple."""

    force: Vectors
    couple: Scalars | float = 0.0


@dataclass(frozen=True)
class Guide:
    through: complex
    angle: float

    @property
    def axis(self) -> complex:
        return direction(self.angle)

    def point(self, s: Scalars, v: Scalars, a: Scalars) -> PointMotion:
        return PointMotion(self.through + s * self.axis, v * self.axis, a * self.axis)


Placement = tuple[LinkMotion, LinkMotion, dict[str, PointMotion]]


@dataclass(frozen=True)
class Group(ABC):
    """Two links and three pairs. Pairs and reactions come in the order: outer of the first link, inner, outer."""

    kind: ClassVar[str]
    species: ClassVar[int]  # the kind's number in Artobolevsky's classification

    links: tuple[int, int]

    @property
    def slotted(self) -> int:
        """The link that the first one slides on, if the first is a block."""
        return self.links[1]

    @abstractmethod
    def bodies(self) -> tuple[Body, Body]: ...

    @abstractmethod
    def pairs(self, owners: Mapping[str, int]) -> tuple[Pair, Pair, Pair]: ...

    @abstractmethod
    def relations(self) -> tuple[Relation, Relation]: ...

    @abstractmethod
    def margin(self, motion: Motion) -> Scalars:
        """Dimensionless: positive where the group assembles, zero where it is singular, negative out of reach."""

    @abstractmethod
    def place(self, motion: Motion) -> Placement:
        """The motion of both links and of the new points, from that of the links before."""

    @abstractmethod
    def reactions(self, motion: Motion, first: Wrench, second: Wrench) -> tuple[Reaction, Reaction, Reaction]:
        """What holds the links in balance against the known forces on each."""

    @abstractmethod
    def pressure_angle(self, motion: Motion) -> Scalars:
        """Degrees between the force on the driven link and the direction in which its pair lets it move."""


@dataclass(frozen=True)
class GuidedGroup(Group):
    """A group whose second link slides on the frame."""

    joint: str
    guide: Guide


def angle_between_lines(first: Vectors, second: Vectors | complex) -> Scalars:
    return np.asarray(np.degrees(np.arctan2(abs(cross(first, second)), abs(dot(first, second)))))


def across_bar(loads: Wrench, hinge: Vectors, joint: Vectors) -> Vectors:
    """The force at `hinge`, square to the bar, that cancels the moment of `loads` about `joint`."""
    bar = joint - hinge
    return np.asarray(1j * bar * loads.about(joint) / dot(bar, bar))
