"""The contract between a kind of Assur group and the rest of the mechanics."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import ClassVar

import numpy as np

from tmmcalc.common.kinds import class_of_kind
from tmmcalc.common.vectors import Scalars, Vectors, angle_of, cross, direction, dot
from tmmcalc.mechanics.linkage.motion import LinkMotion, Motion, PointMotion, Snapshot, coincident
from tmmcalc.mechanics.linkage.relations import Guided, Relation, Slide
from tmmcalc.mechanics.linkage.search import Arc


class Role(StrEnum):
    """What a link is to its neighbours, which decides how it is named and drawn."""

    CRANK = "crank"
    BAR = "bar"  # hinged at both ends: a coupler or a rocker
    SLIDER = "slider"  # on a guide
    BLOCK = "block"  # in another moving link's slot
    SLOTTED = "slotted"  # hinged at one end, with a block in its slot
    YOKE = "yoke"  # on a guide, with a block in its slot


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
    is_piston: bool = False  # a block whose slotted link is its cylinder

    @property
    def hinges(self) -> dict[str, complex]:
        """The points that its group gives it, in its own frame."""
        ends = {self.end: complex(self.length)} if self.end and self.length else {}
        return {self.origin: 0j} | ends | dict(self.points)

    @property
    def slides(self) -> bool:
        """Whether its coordinate is its travel along a guide, and not an angle: it is a slider, a yoke or a piston."""
        return self.role in (Role.SLIDER, Role.YOKE) or self.is_piston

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

    @property
    def carrier(self) -> int:
        """The link that is attached earlier; 0 is the frame."""
        return self.links[0]

    @property
    def attached(self) -> int:
        """The link that is attached later."""
        return self.links[1]


@dataclass(frozen=True)
class Wrench:
    """A system of forces: the resultant, and the moment about the origin of coordinates."""

    force: Vectors
    moment: Scalars

    def about(self, point: Vectors) -> Scalars:
        """The moment about another point."""
        return np.asarray(self.moment - cross(point, self.force))

    def plus(self, force: Vectors, point: Vectors, couple: Scalars | float = 0.0) -> "Wrench":
        """The system with one more force, applied at `point`, and one more couple."""
        return Wrench(self.force + force, self.moment + cross(point, force) + couple)


@dataclass(frozen=True)
class Reaction:
    """The action of a pair's first link on its second: a force at the pair's point and, if it slides, a couple."""

    force: Vectors
    couple: Scalars | float = 0.0


@dataclass(frozen=True)
class Guide:
    """A straight guide through a point, in metres, at `angle` degrees from the axis, in the frame of `link`."""

    through: complex
    angle: float
    link: int = 0

    @property
    def axis(self) -> complex:
        return direction(self.angle)

    def point(self, s: Scalars, v: Scalars, a: Scalars) -> PointMotion:
        """The motion of a point that has this travel, speed and acceleration along the guide."""
        return PointMotion(self.through + s * self.axis, v * self.axis, a * self.axis)

    def track(self, motion: Motion) -> LinkMotion:
        """How the guide itself moves, with its given point as the origin."""
        if not self.link:
            return LinkMotion.translating(PointMotion.fixed(self.through, len(motion.crank_deg)), self.axis)
        carrier = motion.links[self.link]
        return LinkMotion(carrier.point(self.through), carrier.axis * self.axis, carrier.omega, carrier.epsilon)

    def seen_in(self, state: Snapshot) -> "Guide":
        """The fixed line that it lies on in that position."""
        if not self.link:
            return self
        carrier = state.links[self.link]
        return Guide(carrier.origin + self.through * carrier.axis, self.angle + angle_of(carrier.axis))


# The motion of each of a group's links, in their order, and last that of the group's new points, by name.
Placement = tuple[*tuple[LinkMotion, ...], dict[str, PointMotion]]


@dataclass(frozen=True)
class Group(ABC):
    """An Assur group: any number of links that have no freedom left once their outer pairs are attached.

    A new kind is a frozen dataclass in `groups/<kind in lower case>.py`. It sets `kind` and `species`, has a field for
    each of the `arguments()` of its class in the file's schema, and supplies the abstract methods. Structure, extremes,
    loads, dynamics and the JSON follow from those. `chapters/linkage/kinds/base.py` says how it gets into the note.

    The methods work on whole arrays of crank angles, and must give the same answer for an angle whatever the others.
    """

    kind: ClassVar[str]  # as the variant file spells it
    species: ClassVar[int]  # the kind's number in Artobolevsky's classification
    assur_class: ClassVar[int] = 2
    order: ClassVar[int] = 2  # the number of its outer pairs

    links: tuple[int, ...]
    # `place` multiplies each Coriolis acceleration by it. Only the marking changes it, to repeat a student's slip.
    coriolis_share: float = field(default=1.0, kw_only=True, repr=False)

    @abstractmethod
    def bodies(self) -> tuple[Body, ...]:
        """The shape of each link, in the order of `links`. One that slides on another link names its `guide_link`."""

    @abstractmethod
    def pairs(self, owners: Mapping[str, int]) -> tuple[Pair, ...]:
        """All the pairs, outer and inner. `owners` gives the link that carries each known point."""

    @abstractmethod
    def relations(self) -> tuple[Relation, ...]:
        """The vector equations of the plans, two for each point that they find, in the order of solving."""

    @abstractmethod
    def margin(self, motion: Motion) -> Scalars:
        """Dimensionless: positive where the group assembles, zero where it is singular, negative out of reach."""

    @abstractmethod
    def place(self, motion: Motion) -> Placement:
        """The motion of the links and of the new points, from that of the links before."""

    @abstractmethod
    def balance(self, motion: Motion, loads: Sequence[Wrench]) -> tuple[Reaction, ...]:
        """The reaction in each of `pairs`, from the known forces on each of `links`."""

    @abstractmethod
    def pressure_angle(self, motion: Motion) -> Scalars:
        """Degrees between the force on the driven link and the direction in which its pair lets it move."""

    @property
    def driven_link(self) -> int:
        """The link that passes the motion on, and that the pressure angle is measured at."""
        return self.links[-1]

    @property
    def lead_link(self) -> int:
        """The link that takes the motion in. The group's figures are named after it."""
        return self.links[0]

    @property
    def slotted(self) -> int:
        """The link that the first one slides on, if the first is a block. `Body.guide_link` tells it of any link."""
        return self.bodies()[0].guide_link or self.driven_link

    @property
    def forms(self) -> tuple[str, ...]:
        """How it differs from the plain group of its kind, as "moving" does. Each form has words of its own."""
        return ()

    def followed(self, move: Callable[[Scalars], Motion], arc: Arc | None) -> "Group":
        """The group, ready to be placed. A kind that has no closed solution follows its assembly over the turn here.

        `move` gives the motion of the links before it, and `arc` is the crank's range.
        """
        return self

    def guides(self) -> dict[int, Guide]:
        """The guide of each of its sliders, yokes and pistons, by link."""
        return {}

    def pushed_velocity(self, motion: Motion) -> Vectors | None:
        """If its slider is an input piston: the velocity of the hinge that it pushes, relative to what it pushes from.

        It is None for a kind that does not push along a line through a hinge.
        """
        return None

    @property
    def piston_head(self) -> int:
        """The side of such a piston that is away from its rod: +1 is ahead along the guide, and 0 is either."""
        return 0

    @property
    def cylinder_hinges(self) -> tuple[str, str] | None:
        """The two hinges whose distance is its piston's coordinate, if that is so."""
        return None

    def outer_pairs(self, owners: Mapping[str, int]) -> tuple[Pair, ...]:
        """The pairs that join the group to earlier links."""
        return tuple(pair for pair in self.pairs(owners) if pair.carrier not in self.links)

    def inner_pairs(self, owners: Mapping[str, int]) -> tuple[Pair, ...]:
        """The pairs between the group's own links."""
        return tuple(pair for pair in self.pairs(owners) if pair.carrier in self.links)

    def coriolis(self, track: LinkMotion, speed: Scalars) -> Vectors:
        """Of a point that slides along the axis of `track` at that speed."""
        return np.asarray(2j * self.coriolis_share * track.omega * speed * track.axis)

    def passed_points(self) -> list[tuple[int, str]]:
        """Each earlier moving link that the group slides on, with its point that is being passed. `place` gives it."""
        return [
            (body.guide_link, coincident(body.origin, body.guide_link))
            for body in self.bodies()
            if body.guide_link and body.guide_link not in self.links
        ]


@dataclass(frozen=True)
class Dyad(Group):
    """A class II group. Its pairs and reactions come in the order: outer of the first link, inner, outer."""

    links: tuple[int, int]

    def balance(self, motion: Motion, loads: Sequence[Wrench]) -> tuple[Reaction, ...]:
        return self.reactions(motion, *loads)

    @abstractmethod
    def reactions(self, motion: Motion, first: Wrench, second: Wrench) -> tuple[Reaction, Reaction, Reaction]:
        """What holds the two links in balance against the known forces on each."""


@dataclass(frozen=True)
class GuidedGroup(Dyad):
    """A dyad whose second link slides on a guide, and has its origin at `joint`."""

    joint: str
    guide: Guide

    def guides(self) -> dict[int, Guide]:
        return {self.driven_link: self.guide}

    @property
    def forms(self) -> tuple[str, ...]:
        return ("moving",) if self.guide.link else ()

    @property
    def under_joint(self) -> str:
        """The point of a moving guide that the joint is passing."""
        return coincident(self.joint, self.guide.link)

    def guide_relation(self) -> Relation:
        """The equation that the guide gives for the joint."""
        if self.guide.link:
            return Slide(self.driven_link, self.under_joint, self.joint)
        return Guided(self.driven_link, self.joint)

    def sliding(self, track: LinkMotion, under: PointMotion, speed: Scalars, gain: Scalars) -> LinkMotion:
        """The second link, which passes the guide's point `under` at that relative speed and acceleration."""
        acceleration = under.a + self.coriolis(track, speed) + gain * track.axis
        return replace(track, origin=PointMotion(under.r, under.v + speed * track.axis, acceleration))

    def joints(self, slider: LinkMotion, under: PointMotion) -> dict[str, PointMotion]:
        """The joint, and a moving guide's point under it."""
        return ({self.under_joint: under} if self.guide.link else {}) | {self.joint: slider.origin}


def group_class(kind: str) -> type[Group]:
    """The mechanics of a kind of group. An unknown kind raises `UnknownKind`."""
    return class_of_kind(__package__, Group, kind)  # type: ignore[type-abstract]


def angle_between_lines(first: Vectors, second: Vectors | complex) -> Scalars:
    """In degrees, from 0 to 90."""
    return np.asarray(np.degrees(np.arctan2(abs(cross(first, second)), abs(dot(first, second)))))


def across_bar(loads: Wrench, hinge: Vectors, joint: Vectors) -> Vectors:
    """The force at `hinge`, square to the bar, that cancels the moment of `loads` about `joint`."""
    bar = joint - hinge
    return np.asarray(1j * bar * loads.about(joint) / dot(bar, bar))
