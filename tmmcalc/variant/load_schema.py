"""`[[linkage.loads]]`: a force or a torque, constant or by a diagram, or the pressure in a cylinder."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from tmmcalc.common import limits
from tmmcalc.common.messages import Message, all_of, one_of
from tmmcalc.variant.fields import Count, NonNegative, Number, PointName, Positive, Section

MAX_DIAGRAM_POINTS = limits.DIAGRAM_POINTS
_SHARE_SLACK = 0.01  # by which the greatest share of a diagram may differ from 1
Points = tuple[tuple[float, float], ...]


def _spans_the_stroke(points: Points) -> Points:
    shares = [share for share, _ in points]
    if shares[0] != 0 or shares[-1] != 1 or any(b < a for a, b in pairwise(shares)):
        raise ValueError(Message("give [share of the stroke, value] pairs, with the shares rising from 0 to 1"))
    if any(shares.count(share) > 2 for share in shares):
        raise ValueError(Message("a step takes two points with the same share of the stroke; remove the third"))
    return points


def peak_of(points: Points) -> float:
    return max(abs(value) for _, value in points)


def _holds_shares(points: Points) -> bool:
    return abs(peak_of(points) - 1) <= _SHARE_SLACK


Diagram = Annotated[
    tuple[tuple[Number, Number], ...],
    Field(min_length=2, max_length=MAX_DIAGRAM_POINTS),
    AfterValidator(_spans_the_stroke),
]


class Indicator(Section):
    """Pressure over its peak, against the piston's distance from the head's dead centre over the stroke."""

    suction: Diagram | None = None
    compression: Diagram | None = None
    expansion: Diagram | None = None
    exhaust: Diagram | None = None

    @property
    def strokes(self) -> dict[str, Points]:
        """In the order of the cycle, from one that leaves the head."""
        found = {name: points for name, points in self if points}
        return found if len(found) == 4 else dict(sorted(found.items(), key=lambda item: item[0] in _INWARD))

    @model_validator(mode="after")
    def _closes(self) -> Self:
        if [name in _INWARD for name in self.strokes] not in ([False, True], [False, True] * 2):
            raise ValueError(Message("give all four strokes, or suction or expansion with compression or exhaust"))
        points = sum(self.strokes.values(), ())
        if not _holds_shares(points):
            raise ValueError(
                Message(
                    "the diagram reaches {peak:g}; give shares of pressure, the greatest of them 1",
                    peak=peak_of(points),
                )
            )
        return self


_INWARD = ("compression", "exhaust")
_CYLINDER_NEEDS = ("bore", "pressure", "indicator")
_CYLINDER_KEYS = (*_CYLINDER_NEEDS, "head", "rod", "phase")


class Load(Section):
    link: Count
    point: PointName | None = None
    force: Number | None = None
    idle_force: Number | None = None
    torque: Number | None = None
    idle_torque: Number | None = None
    diagram: Diagram | None = None
    idle_diagram: Diagram | None = None
    working: Literal["forward", "backward"] | None = None
    against: Literal["velocity"] | None = None
    bore: Positive | None = None
    rod: NonNegative = 0
    pressure: Positive | None = None
    indicator: Indicator | None = None
    head: Literal["forward", "backward"] = "forward"
    phase: Annotated[NonNegative, Field(le=720)] | None = None

    @property
    def is_torque(self) -> bool:
        return self.torque is not None or self.idle_torque is not None

    @model_validator(mode="after")
    def _of_one_kind(self) -> Self:
        if self.model_fields_set & set(_CYLINDER_KEYS):
            return self._as_cylinder()
        is_force = self.force is not None or self.idle_force is not None
        if (self.is_torque and is_force) or not (self.is_torque or is_force or self.diagram or self.idle_diagram):
            raise ValueError(Message("give either force (on a slider) or torque (on a rocker)"))
        size = "torque" if self.is_torque else "force"
        for diagram, key in (("diagram", size), ("idle_diagram", f"idle_{size}")):
            points, has_size = getattr(self, diagram), getattr(self, key) is not None
            if points and has_size and not _holds_shares(points):
                raise ValueError(
                    Message(
                        "the diagram reaches {peak:g}; "
                        "give shares of {key}, the greatest of them 1, "
                        "or remove {key} and give the values themselves",
                        peak=peak_of(points),
                        key=key,
                    )
                )
            if points and not has_size and (self.is_torque or is_force):
                raise ValueError(
                    Message(
                        "{diagram} needs {key} too, since the other stroke has one; add it", diagram=diagram, key=key
                    )
                )
        if self.against and (self.is_torque or self.point is None):
            raise ValueError(Message('against = "velocity" is for a force at a point; give force and point'))
        return self

    def _as_cylinder(self) -> Self:
        if missing := [key for key in _CYLINDER_NEEDS if getattr(self, key) is None]:
            raise ValueError(Message("a cylinder needs {keys}; add that", keys=all_of(missing)))
        if foreign := sorted(self.model_fields_set - {"link", "point", *_CYLINDER_KEYS}):
            raise ValueError(Message("a cylinder takes no {keys}; make that a load of its own", keys=one_of(foreign)))
        if self.rod >= (self.bore or 0):
            raise ValueError(Message("the piston rod must be thinner than the bore; reduce rod"))
        return self
