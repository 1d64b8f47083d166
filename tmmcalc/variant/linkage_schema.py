"""The `[linkage]` section."""

import cmath
import math
import re
from abc import abstractmethod
from typing import Annotated, Any, ClassVar, Literal, Self, get_args

from pydantic import AfterValidator, Discriminator, Field, PrivateAttr, Tag, model_validator

from tmmcalc.common import conventions, limits
from tmmcalc.common.kinds import UnknownKind
from tmmcalc.common.messages import Message, one_of
from tmmcalc.variant.fields import (
    Acute,
    Count,
    NonNegative,
    Number,
    PointName,
    Positive,
    Section,
    Whole,
    number_field,
    one_or_many,
)
from tmmcalc.variant.load_schema import Load as Load

MAX_GROUPS = limits.GROUPS
POSITIONS = conventions.POSITIONS
_STUDIED = Field(min_length=1, max_length=limits.STUDIED)


def _name_or_xy(value: Any) -> str:
    return "<name>" if isinstance(value, str) else "<xy>"


class Guide(Section):
    through: Annotated[
        Annotated[PointName, Tag("<name>")] | Annotated[tuple[Number, Number], Tag("<xy>")], Discriminator(_name_or_xy)
    ]
    angle: Number
    link: Whole = 0  # that carries it; the point and the angle are in that link's frame


class CrankGear(Section):
    """A wheel on the crank's shaft, through which the crank is driven."""

    radius: Positive
    mesh_angle: Number
    pressure_angle: Acute = 20


def _is_part_of_a_turn(ends: tuple[float, float]) -> tuple[float, float]:
    if not 1 <= abs(ends[1] - ends[0]) <= 359:
        raise ValueError(Message("give two angles from 1° to 359° apart; for a whole turn, remove range"))
    return ends


class Crank(Section):
    pivot: PointName
    pin: PointName
    length: Positive | None = None  # only a crank with no group can do without it
    rpm: Positive
    direction: Literal["ccw", "cw", "auto"]
    gear: CrankGear | None = None
    epsilon: Number = 0
    range: Annotated[tuple[Number, Number], AfterValidator(_is_part_of_a_turn)] | None = None

    @property
    def arc(self) -> tuple[float, float] | None:
        """The least and the greatest angle of its range. One that falls while the crank turns "ccw" passes 0°."""
        if self.range is None:
            return None
        start, end = self.range
        if start > end and self.direction == "ccw":
            return start, end + 360
        return min(start, end), max(start, end)

    @property
    def sense(self) -> int:
        """+1 counter-clockwise. For "auto" it is the order of the range, or else a first try."""
        is_falling = self.direction == "auto" and self.range is not None and self.range[0] > self.range[1]
        return -1 if self.direction == "cw" or is_falling else 1


class InputCylinder(Section):
    """A cylinder that drives the linkage in place of a crank. Link 1 is then a lever on the frame."""

    piston: Count
    travel: tuple[Number, Number]  # the piston's first and last coordinates
    speed: Positive
    start_angle: Number  # of link 1, roughly; it picks the assembly
    bore: Positive | None = None
    rod: NonNegative = 0

    @model_validator(mode="after")
    def _can_move(self) -> Self:
        if self.travel[0] == self.travel[1]:
            raise ValueError(Message("the travel has no length; give the piston's first and last coordinates"))
        if self.rod and self.bore is None:
            raise ValueError(Message("a cylinder needs {keys}; add that", keys="bore"))
        if self.bore and self.rod >= self.bore:
            raise ValueError(Message("the piston rod must be thinner than the bore; reduce rod"))
        return self


class GroupKeys(Section):
    """The keys of one `[[linkage.groups]]` table.

    A new kind is a subclass with a `kind` and its own keys, and is added to `Group` and `GroupKind` below. The methods
    tell the checks of the file what the group needs and what it adds, and pass its sizes on to its mechanics.
    A subclass has a comment in place of a docstring, which would be published in the JSON schema.
    """

    caption: ClassVar[str]  # in the page's list of kinds
    jam_cure: ClassVar[str]  # what to change if the group keeps the crank from making a full turn

    links: tuple[Count, ...]

    @abstractmethod
    def sources(self) -> tuple[str, ...]:
        """The known points that the group hangs on."""

    @abstractmethod
    def hinges(self) -> tuple[tuple[str, ...], ...]:
        """The group's own points on each of its links, the link's origin first."""

    @abstractmethod
    def arguments(self) -> dict[str, Any]:
        """The fields of its class in `mechanics/linkage/groups/`, but for `links` and its `guides`."""

    def new_joints(self) -> list[tuple[str, str, int]]:
        """Each point that the group adds: the key that names it, its name, and the link that has it."""
        return []

    def guides(self) -> dict[str, Guide]:
        """Its guides, by key. The mechanics gets each under the same name."""
        return {}

    def sliders(self) -> dict[int, int]:
        """Each link that slides on a guide, with the link that carries the guide; 0 is the frame."""
        return {}

    def blocks(self) -> dict[int, int]:
        """Each block, with the link whose slot it slides in."""
        return {}

    def earlier_links(self) -> dict[str, int]:
        """The links that must be attached before the group, by the keys that name them."""
        return {f"{key}.link": guide.link for key, guide in self.guides().items() if guide.link}

    @property
    def driven_link(self) -> int:
        """The output of a linkage that ends in this group and names no other."""
        return self.links[-1]


class _DyadKeys(GroupKeys):
    links: tuple[Count, Count]


class RRR(_DyadKeys):
    caption = Message("RRR: rod and rocker")
    jam_cure = Message("change its lengths, the crank or the pivots, so that its two links never come into line")

    kind: Literal["RRR"]
    start: tuple[PointName, PointName] = Field(alias="from")
    joint: PointName
    lengths: tuple[Positive, Positive]
    side: Literal["left", "right"]

    def sources(self) -> tuple[str, ...]:
        return self.start

    def hinges(self) -> tuple[tuple[str, ...], ...]:
        return (self.start[0], self.joint), (self.start[1], self.joint)

    def arguments(self) -> dict[str, Any]:
        side = 1 if self.side == "left" else -1
        return {"starts": self.start, "joint": self.joint, "lengths": self.lengths, "side": side}

    def new_joints(self) -> list[tuple[str, str, int]]:
        return [("joint", self.joint, self.links[0])]


class RRP(_DyadKeys):
    caption = Message("RRP: rod and slider")
    jam_cure = Message("lengthen the rod, shorten the crank or move the guide nearer")

    kind: Literal["RRP"]
    start: PointName = Field(alias="from")
    joint: PointName
    length: Positive
    guide: Guide
    side: Literal["ahead", "behind"]

    def sources(self) -> tuple[str, ...]:
        return (self.start,)

    def hinges(self) -> tuple[tuple[str, ...], ...]:
        return (self.start, self.joint), (self.joint,)

    def arguments(self) -> dict[str, Any]:
        side = 1 if self.side == "ahead" else -1
        return {"start": self.start, "joint": self.joint, "length": self.length, "side": side}

    def new_joints(self) -> list[tuple[str, str, int]]:
        return [("joint", self.joint, self.links[0])]

    def guides(self) -> dict[str, Guide]:
        return {"guide": self.guide}

    def sliders(self) -> dict[int, int]:
        return {self.links[1]: self.guide.link}


class RPR(_DyadKeys):
    caption = Message("RPR: block and slotted link")
    jam_cure = Message("move the slotted link's hinge off the block's path, and farther from it than any offset")

    kind: Literal["RPR"]
    start: tuple[PointName, PointName] = Field(alias="from")
    offset: Number = 0

    def sources(self) -> tuple[str, ...]:
        return self.start

    def hinges(self) -> tuple[tuple[str, ...], ...]:
        return (self.start[0],), (self.start[1],)

    def arguments(self) -> dict[str, Any]:
        return {"starts": self.start, "offset": self.offset}

    def blocks(self) -> dict[int, int]:
        return {self.links[0]: self.links[1]}


class RPP(_DyadKeys):
    caption = Message("RPP: block and yoke")
    jam_cure = Message("turn the slot across the guide")

    kind: Literal["RPP"]
    start: PointName = Field(alias="from")
    joint: PointName
    slot_angle: Number
    guide: Guide

    @model_validator(mode="after")
    def _slot_crosses_guide(self) -> Self:
        if abs((self.slot_angle + 90) % 180 - 90) < 0.01:
            raise ValueError(
                Message("slot_angle puts the slot along the guide, so they never cross; 90 is the usual value")
            )
        return self

    def sources(self) -> tuple[str, ...]:
        return (self.start,)

    def hinges(self) -> tuple[tuple[str, ...], ...]:
        return (self.start,), (self.joint,)

    def arguments(self) -> dict[str, Any]:
        return {"start": self.start, "joint": self.joint, "slot_angle": self.slot_angle}

    def new_joints(self) -> list[tuple[str, str, int]]:
        return [("joint", self.joint, self.links[1])]

    def guides(self) -> dict[str, Guide]:
        return {"guide": self.guide}

    def sliders(self) -> dict[int, int]:
        return {self.links[1]: self.guide.link}

    def blocks(self) -> dict[int, int]:
        return {self.links[0]: self.links[1]}


class PRP(_DyadKeys):
    caption = Message("PRP: block and slider")
    jam_cure = Message("turn the guide, so that the slot is never parallel to it")

    kind: Literal["PRP"]
    slot_link: Count
    joint: PointName
    guide: Guide

    def sources(self) -> tuple[str, ...]:
        return ()

    def hinges(self) -> tuple[tuple[str, ...], ...]:
        return (self.joint,), (self.joint,)

    def arguments(self) -> dict[str, Any]:
        return {"joint": self.joint, "slot_link": self.slot_link}

    def new_joints(self) -> list[tuple[str, str, int]]:
        return [("joint", self.joint, self.links[0])]

    def guides(self) -> dict[str, Guide]:
        return {"guide": self.guide}

    def sliders(self) -> dict[int, int]:
        return {self.links[1]: self.guide.link}

    def blocks(self) -> dict[int, int]:
        return {self.links[0]: self.slot_link}

    def earlier_links(self) -> dict[str, int]:
        return {"slot_link": self.slot_link} | super().earlier_links()


def _is_a_triangle(sides: tuple[float, ...]) -> tuple[float, ...]:
    """Three joints in a line will do."""
    if 2 * max(sides) > sum(sides) * (1 + 1e-9):
        raise ValueError(Message("these sides make no triangle; the longest may not exceed the sum of the other two"))
    return sides


class Near(Section):
    crank_angle: Number
    joints: tuple[tuple[Number, Number], tuple[Number, Number], tuple[Number, Number]]


class Triad(GroupKeys):
    caption = Message("triad: class III group")
    jam_cure = Message("change its lengths, the crank or near, so that its leads' lines never meet in one point")

    kind: Literal["triad"]
    links: tuple[Count, Count, Count, Count]
    start: tuple[PointName, PointName, PointName] = Field(alias="from")
    joints: tuple[PointName, PointName, PointName]
    lengths: tuple[Positive, Positive, Positive]
    base: Annotated[tuple[Positive, Positive, Positive], AfterValidator(_is_a_triangle)]
    near: Near

    def sources(self) -> tuple[str, ...]:
        return self.start

    def hinges(self) -> tuple[tuple[str, ...], ...]:
        return (*zip(self.start, self.joints, strict=True), self.joints)

    def arguments(self) -> dict[str, Any]:
        near = {"near_angle": self.near.crank_angle, "near": tuple(complex(*xy) for xy in self.near.joints)}
        return {"starts": self.start, "joints": self.joints, "lengths": self.lengths, "sides": self.base, **near}

    def new_joints(self) -> list[tuple[str, str, int]]:
        return [(f"joints[{index + 1}]", joint, self.links[index]) for index, joint in enumerate(self.joints)]


Group = RRR | RRP | RPR | RPP | PRP | Triad
GroupKind = Literal["RRR", "RRP", "RPR", "RPP", "PRP", "triad"]
HIGHER_CLASS = Message(
    'this is a group of class III or higher; give a base link on three leads as kind = "triad", '
    "or give the joints' coordinates in [layout] to have the groups found"
)
USUAL_KIND: GroupKind = "RRP"  # what the page adds unless another kind is chosen
KEYS_OF_KIND: dict[str, type[GroupKeys]] = dict(zip(get_args(GroupKind), get_args(Group), strict=True))


def spelt_kind(text: str) -> str | None:
    """The kind that is named by a word, in any language; None for any other text."""
    return "triad" if re.fullmatch("triad|тр[иі]ада", text.strip().lower()) else None


def group_keys(kind: str) -> type[GroupKeys]:
    """The schema of a kind of group. An unknown kind raises `UnknownKind`."""
    if kind not in KEYS_OF_KIND:
        raise UnknownKind(f'the schema has no group of kind "{kind}"')
    return KEYS_OF_KIND[kind]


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
            raise ValueError(Message("give either radius and angle, or along and across"))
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
    weight: NonNegative = 0

    @model_validator(mode="after")
    def _given_once(self) -> Self:
        if self.mass and self.weight:
            raise ValueError(Message("give {keys}, but not both", keys=one_of(("mass", "weight"))))
        return self


class CountFrom(Section):
    link: Count
    end: Literal["min", "max"]


_Numbers = Annotated[
    Annotated[Number, Tag("<one>")] | Annotated[tuple[Number, ...], _STUDIED, Tag("<many>")], Discriminator(one_or_many)
]


class Output(Section):
    link: Count | None = None
    working: Literal["forward", "backward"] = "forward"
    studied_position: (
        Annotated[
            Annotated[Whole, Tag("<one>")] | Annotated[tuple[Whole, ...], _STUDIED, Tag("<many>")],
            Discriminator(one_or_many),
        ]
        | None
    ) = None
    count_from: CountFrom | None = None
    measure: Literal["angle", "slide"] = "angle"  # of a block in a slotted link
    positions: Annotated[int, Field(ge=limits.DIVISIONS[0], le=limits.DIVISIONS[1]), number_field] = POSITIONS
    studied_angle: _Numbers | None = None
    studied_travel: _Numbers | None = None  # of an input cylinder, from its start


class Linkage(Section):
    pivots: dict[PointName, tuple[Number, Number]] = Field(max_length=limits.POINTS)
    crank: Crank
    groups: tuple[Annotated[Group, Field(discriminator="kind")], ...] = Field(default=(), max_length=MAX_GROUPS)
    points: dict[PointName, Point] = Field(default_factory=dict, max_length=limits.POINTS)
    masses: dict[int, Mass] = Field(default_factory=dict)
    output: Output | None = None
    loads: tuple[Load, ...] = Field(default=(), max_length=limits.LOADS)
    gravity: NonNegative = conventions.GRAVITY
    cylinder: InputCylinder | None = None
    _is_drawn: bool = PrivateAttr(default=False)

    @model_validator(mode="before")
    @classmethod
    def _with_what_is_implied(cls, table: Any) -> Any:
        """A range tells the crank's direction. A crank with no group needs neither that nor names for its points."""
        if not (isinstance(table, dict) and isinstance(crank := table.get("crank"), dict)):
            return table
        if "cylinder" in table:  # no result depends on these
            crank = {"rpm": 1, "direction": "auto"} | crank
        if "range" in crank:
            crank = {"direction": "auto"} | crank
        if not table.get("groups"):
            crank = {"pivot": "O", "pin": "A", "direction": "ccw"} | crank
            table = {"pivots": {str(crank["pivot"]): (0, 0)}} | table
        return table | {"crank": crank}

    @property
    def is_drawn(self) -> bool:
        """Whether it was found from a `[layout]`, so that the file has points to move and no lengths to change."""
        return self._is_drawn

    def as_drawn(self) -> Self:
        drawn = self.model_copy()
        drawn._is_drawn = True
        return drawn

    @property
    def output_link(self) -> int:
        if self.output and self.output.link:
            return self.output.link
        if self.cylinder and self.groups and self.cylinder.piston in self.groups[-1].links:
            return 1
        if self.output and self.output.measure == "slide" and self.groups:
            return self.groups[-1].links[0]
        if self.groups and isinstance(last := self.groups[-1], Triad):  # a lead on the frame, if it has one
            rockers = [link for link, name in zip(last.links, last.start, strict=False) if name in self.pivots]
            return rockers[-1] if rockers else last.driven_link
        return self.groups[-1].driven_link if self.groups else 1

    @property
    def pistons(self) -> set[int]:
        """The blocks of RPR groups whose travel counts: as the input or output, or since a load acts along the slot."""
        counted = {load.link for load in self.loads if not (load.is_torque or load.against or load.angle is not None)}
        if self.output and self.output.measure == "slide":
            counted.add(self.output_link)
        if self.cylinder:
            counted.add(self.cylinder.piston)
        return counted & {group.links[0] for group in self.groups if isinstance(group, RPR)}

    @property
    def is_partial(self) -> bool:
        """Whether the input has a first and a last position, and no cycle."""
        return bool(self.crank.range or self.cylinder)

    @property
    def divisions(self) -> int:
        """The equal steps between the numbered positions."""
        return self.output.positions if self.output else POSITIONS

    @property
    def turns(self) -> int:
        """Of the crank in a cycle."""
        if self.is_partial:
            return 1
        return max((load.turns(self.divisions) for load in self.loads), default=1)
