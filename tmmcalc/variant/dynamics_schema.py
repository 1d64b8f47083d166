"""The sections on how a machine really runs: `[transient]`, `[friction]`, `[balancing]`, `[rotor]` and `[plots]`."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, StrictBool, Tag, model_validator

from tmmcalc.common import limits
from tmmcalc.common.messages import Message, one_of
from tmmcalc.errors import Fault
from tmmcalc.variant.fields import Count, NonNegative, Number, Positive, Section, Text, one_or_many
from tmmcalc.variant.linkage_schema import Linkage

PlotKind = Literal["analogues", "reactions", "hodographs", "cyclogram"]
Points = tuple[tuple[float, float], ...]
_Share = Annotated[NonNegative, Field(le=1)]
_SAME_PLACE = 1e-6  # m
MOTOR_KEYS = ("motor", "overload", "efficiency")
CRANK_KEYS = ("torque", "inertia", "start_rpm", "turns", *MOTOR_KEYS)
CYLINDER_KEYS = ("force", "mass", "start_speed")


def _speeds_rise(points: Points) -> Points:
    if any(after[0] <= before[0] for before, after in pairwise(points)):
        raise ValueError(Message("give [speed, value] pairs, with the speeds rising"))
    return points


def _in_pairs(points: Any) -> Any:
    if not all(isinstance(point, list | tuple) and len(point) == 2 for point in points):
        raise ValueError(Message("give one number, or [speed, value] pairs as in [[0, 300], [90, 0]]"))
    return points


def _form_of_torque(value: Any) -> str:
    return "<name>" if value == "motor" else one_or_many(value)


_Line = Annotated[
    tuple[tuple[NonNegative, Number], ...],
    Field(min_length=1, max_length=limits.DIAGRAM_POINTS),
    BeforeValidator(_in_pairs),
    AfterValidator(_speeds_rise),
    Tag("<many>"),
]
_Constant = Annotated[Number, Tag("<one>")]


class TransientSection(Section):
    torque: Annotated[
        _Constant | _Line | Annotated[Literal["motor"], Tag("<name>")], Discriminator(_form_of_torque)
    ] = 0
    inertia: NonNegative | None = None  # added at the crank; by default, that of the flywheel and the drive
    start_rpm: NonNegative = 0
    turns: Annotated[Positive, Field(le=limits.TURNS)] | None = None
    motor: Text = ""  # a type from the table, in place of the one that `[flywheel]` has
    overload: Annotated[Positive, Field(gt=1, le=5)] = 2.2
    efficiency: Annotated[Positive, Field(le=1)] | None = None
    force: Annotated[_Constant | _Line, Discriminator(one_or_many)] = 0  # these three are for an input cylinder
    mass: NonNegative = 0
    start_speed: NonNegative = 0
    loaded: StrictBool = True  # whether the loads act; the weights always do


class FrictionSection(Section):
    revolute: _Share = 0
    sliding: _Share = 0
    journal_radius: Positive | None = None
    drive_efficiency: Annotated[Positive, Field(le=1)] | None = None  # with it the losses size the motor

    @model_validator(mode="after")
    def _has_friction(self) -> Self:
        if not (self.revolute or self.sliding):
            raise ValueError(Message("give the coefficients of friction, revolute and sliding"))
        if self.revolute and self.journal_radius is None:
            raise ValueError(Message("friction in the hinges needs journal_radius; add it"))
        return self


class AskedWeight(Section):
    link: Count
    radius: Positive


class PartialBalancing(Section):
    radius: Positive
    share: _Share = 0.5


class BalancingSection(Section):
    counterweights: tuple[AskedWeight, ...] = Field(default=(), max_length=2 * limits.GROUPS + 1)
    partial: PartialBalancing | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if self.counterweights and self.partial:
            raise ValueError(Message("give {keys}, but not both", keys=one_of(("counterweights", "partial"))))
        return self


class GivenUnbalance(Section):
    mass: Positive
    radius: Positive
    angle: Number
    position: Number


class RotorSection(Section):
    unbalances: tuple[GivenUnbalance, ...] = Field(min_length=1, max_length=limits.UNBALANCES)
    planes: tuple[Number, Number]
    radii: tuple[Positive, Positive]  # of the two correcting masses
    rpm: Positive | None = None

    @model_validator(mode="after")
    def _planes_differ(self) -> Self:
        if abs(self.planes[0] - self.planes[1]) < _SAME_PLACE:
            raise ValueError(Message("the two planes coincide; give two different places along the axis"))
        return self


class PlotsSection(Section):
    kinds: tuple[PlotKind, ...] = Field(min_length=1, max_length=4)
    cam_starts: tuple[Number, ...] = Field(default=(), max_length=limits.CAMS)  # from position 0, on the cyclogram


def transient_faults(section: TransientSection, linkage: Linkage) -> Iterator[Fault]:
    """Keys that do not suit the linkage's input, or each other."""
    foreign = dict.fromkeys(CYLINDER_KEYS, Message("this is for an input cylinder; give torque, inertia and start_rpm"))
    if linkage.cylinder:
        foreign = dict.fromkeys(CRANK_KEYS, Message("this is for a crank; give force, mass and start_speed"))
    elif linkage.crank.range:
        foreign["turns"] = Message("the motion runs over crank.range; remove this")
    if section.torque != "motor" and not linkage.cylinder:
        foreign |= dict.fromkeys(MOTOR_KEYS, Message('this needs torque = "motor"; add that'))
    yield from (Fault(f"transient.{key}", foreign[key]) for key in foreign if key in section.model_fields_set)


def balancing_faults(section: BalancingSection, linkage: Linkage) -> Iterator[Fault]:
    if linkage.is_partial or not linkage.groups:
        yield Fault("balancing", Message("balancing needs a crank that makes whole turns, and a group; remove it"))
    elif not any(mass.mass or mass.weight for mass in linkage.masses.values()):
        yield Fault("balancing", Message("there is nothing to balance; add [linkage.masses]"))
    links, named = [1, *(link for group in linkage.groups for link in group.links)], []
    for number, weight in enumerate(section.counterweights, 1):
        field = f"balancing.counterweights[{number}].link"
        if weight.link in named:
            yield Fault(field, Message("link {link} is named twice; name it once", link=weight.link))
        elif weight.link not in links:
            moving = ", ".join(map(str, links))
            message = Message(
                "there is no moving link {link} here; use one of: {links}", link=weight.link, links=moving
            )
            yield Fault(field, message)
        named.append(weight.link)
