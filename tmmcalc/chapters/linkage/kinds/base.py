"""The contract between a kind of group and the note, the sheets and the page."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, count, islice
from typing import Any, ClassVar, Generic, TypeVar

from tmmcalc.chapters.given import Field, Subject
from tmmcalc.chapters.linkage.symbols import length_symbol
from tmmcalc.chapters.linkage.working.projections import LoopSolution, Projections
from tmmcalc.common.vectors import dot
from tmmcalc.drawing.notation import point
from tmmcalc.formula import Expr, Quantity, define, given, sqrt
from tmmcalc.mechanics.linkage.groups import Group, Guide
from tmmcalc.mechanics.linkage.groups.base import Body
from tmmcalc.mechanics.linkage.mechanism import Crank, Mechanism
from tmmcalc.mechanics.linkage.motion import Motion, Snapshot
from tmmcalc.variant.schema import FieldPath

JOINT_LETTERS = "BCDEFKLMN"  # that new joints are named with
OwnGroup = TypeVar("OwnGroup", bound=Group)


@dataclass(frozen=True)
class PressureLines:
    """The pressure angle lies at `point`, between the line of the force and the line that the point can move along."""

    point: str
    force: complex
    motion: complex


@dataclass(frozen=True)
class Reach:
    """Where a group that cannot be assembled could bring its joint, in metres."""

    bars: list[tuple[complex, float, complex]] = field(default_factory=list)  # from where, how long, and toward what
    guides: list[tuple[complex, complex]] = field(default_factory=list)  # the ends of each


@dataclass(frozen=True)
class Site:
    """Where the page is to add a group: the point that it hangs on, the circle around its path, and unused names."""

    mechanism: Mechanism
    turn: Motion
    start: str
    centre: complex
    radius: float
    joint: str
    pivot: str
    first_link: int

    @property
    def bar(self) -> float:
        """A length that keeps a bar well away from its dead points."""
        return typed(3 * self.radius)

    def unused_joints(self, number: int) -> list[str]:
        """That many names, of which `joint` is the first."""
        return unused_names(self.mechanism, JOINT_LETTERS, "B", number)

    def unused_pivots(self, number: int) -> list[str]:
        """That many names, of which `pivot` is the first."""
        return unused_names(self.mechanism, "", "O", number)


def unused_names(mechanism: Mechanism, letters: str, numbered: str, number: int = 1) -> list[str]:
    """The first of the `letters` that name no point, and then the letter `numbered` with 1, 2 and so on."""
    names = chain(letters, (f"{numbered}{index}" for index in count(1)))
    return list(islice((name for name in names if name not in mechanism.owners), number))


@dataclass(frozen=True)
class FirstGuess:
    """A group that turns at a `Site`, as a file has it."""

    keys: dict[str, Any]  # but for `kind` and `links`
    pivots: dict[str, list[float]] = field(default_factory=dict)
    bars: tuple[int, ...] = ()  # the links that get a centre of mass at their middle
    link_count: int = 2


class Kind(ABC, Generic[OwnGroup]):
    """Shows one group. A new kind is a subclass in `kinds/<kind in lower case>.py`.

    Its words are in `templates/<language>/groups/<kind in lower case>.tex`. The plans need nothing here, since they
    follow from `Group.relations`. Neither do a dyad's schemes and force polygons, which follow from its links' roles.
    """

    kind: ClassVar[str]
    least_drawn_margin: ClassVar[float] = 1e-7  # the page does not draw the group where its `margin` is less

    def __init__(self, group: OwnGroup) -> None:
        self.group = group

    @abstractmethod
    def solve_loop(self, known: Projections) -> LoopSolution:
        """Writes out the vector loop, and adds each of the group's links to `known`."""

    @abstractmethod
    def pressure_angle(self, state: Snapshot) -> Expr:
        """The formula of the pressure angle in that position. The chapter ties it to the engine's."""

    @classmethod
    @abstractmethod
    def first_guess(cls, site: Site) -> FirstGuess:
        """The sizes that the page starts a new group with."""

    def given_fields(self, path: FieldPath) -> Iterator[Field]:
        """Its sizes for the assignment's table, other than its guides. `path` is that of its table in the file."""
        return iter(())

    def pressure_lines(self, state: Snapshot) -> PressureLines | None:
        """What to draw to show the pressure angle; None if the note has no such figure for this kind."""
        return None

    def reach(self, state: Snapshot, crank: Crank) -> Reach:
        """What the page draws in place of the group, where it cannot be assembled. `state` has the earlier links."""
        return Reach()


def length_field(body: Body, path: FieldPath) -> Field:
    """A bar's length as a given datum."""
    assert body.end and body.length
    return Field(Subject("length", body.link), given(length_symbol(body.origin, body.end), body.length, "m"), path)


def coordinates(name: str, place: complex) -> tuple[Quantity, Quantity]:
    """A point's abscissa and ordinate, as the vector loops give them."""
    index = point(name)
    return Quantity(f"x_{{{index}}}", round(place.real, 12), "m"), Quantity(
        f"y_{{{index}}}", round(place.imag, 12), "m"
    )


def distance(state: Snapshot, first: str, second: str) -> Quantity:
    """Between two points in that position, from their coordinates."""
    start, end = state.points[first].r, state.points[second].r
    (x0, y0), (x1, y1) = coordinates(first, start), coordinates(second, end)
    return define(length_symbol(first, second), sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2), "m").tied(abs(end - start))


def foot_on(guide: Guide, point: complex) -> complex:
    """The guide's nearest point to `point`."""
    return complex(guide.through + dot(point - guide.through, guide.axis) * guide.axis)


def stretch_of(guide: Guide, near: complex, half_length: float) -> tuple[complex, complex]:
    """The ends of a piece of the guide that has its middle opposite `near`."""
    foot, half = foot_on(guide, near), guide.axis * half_length
    return foot - half, foot + half


def typed(value: float) -> float:
    """A size in metres, rounded as a person would type it."""
    return float(f"{round(value, 4):.3g}")


def typed_xy(point: complex) -> list[float]:
    """A point's coordinates, rounded so."""
    return [typed(point.real), typed(point.imag)]
