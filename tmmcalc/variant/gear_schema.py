"""The `[gear_pair]` and `[gear_train]` sections."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from tmmcalc.common import conventions, limits
from tmmcalc.common.messages import Message
from tmmcalc.variant.fields import Count, NonNegative, Number, Positive, Section, number_field

MAX_STAGES = limits.STAGES
StageKind = Literal["external", "internal", "idler", "planetary", "differential"]


def _not_zero(value: float) -> float:
    if value == 0:
        raise ValueError(Message("give a number other than 0"))
    return value


def _rule_or_numbers(value: Any) -> str:
    return "<name>" if isinstance(value, str) else "<xy>"


Teeth = Annotated[int, Field(ge=5, le=1000), number_field]
Scheme = Annotated[int, Field(ge=1, le=4), number_field]
NonZero = Annotated[Number, AfterValidator(_not_zero)]
Tolerance = Annotated[NonNegative, Field(le=0.25)]
ShiftRule = Literal["equal", "unequal", "least", "fitted", "balanced"]


class GearPair(Section):
    module: Positive
    teeth: tuple[Teeth, Teeth]
    shifts: (
        Annotated[
            Annotated[ShiftRule, Tag("<name>")] | Annotated[tuple[Number, Number], Tag("<xy>")],
            Discriminator(_rule_or_numbers),
        ]
        | None
    ) = None
    centre_distance: Positive | None = None

    @model_validator(mode="after")
    def _distance_suits_rule(self) -> Self:
        if self.shifts == "fitted" and self.centre_distance is None:
            raise ValueError(Message('shifts = "fitted" needs centre_distance, in mm; add it'))
        if self.centre_distance is not None and self.shifts not in (None, "fitted", "balanced"):
            raise ValueError(
                Message('these shifts fix the centre distance; remove centre_distance, or use shifts = "fitted"')
            )
        return self


class _Stage(Section):
    module: Positive | None = None
    teeth: tuple[Teeth, ...] | None = None
    min_ring_teeth: Count | None = None


class _SearchedStage(_Stage):
    ratio: NonZero | None = None
    tolerance: Tolerance | None = None

    @model_validator(mode="after")
    def _teeth_or_ratio(self) -> Self:
        if self.teeth is not None and self.ratio is not None:
            raise ValueError(Message("give either teeth or ratio, not both"))
        return self


class SimpleStage(_SearchedStage):
    kind: Literal["external", "internal", "idler"]

    @model_validator(mode="after")
    def _enough_wheels(self) -> Self:
        if self.teeth is None:
            return self
        if self.kind == "idler" and not 3 <= len(self.teeth) <= 6:
            raise ValueError(Message("give teeth = [driver, one to four idlers, driven]"))
        if self.kind != "idler" and len(self.teeth) != 2:
            raise ValueError(Message("give teeth = [driver, driven]"))
        if self.kind == "internal" and self.teeth[0] == self.teeth[1]:
            raise ValueError(Message("a ring must have more teeth than its pinion; change teeth"))
        return self


def _check_set(scheme: int, teeth: tuple[int, ...]) -> None:
    wheels = 3 if scheme == 1 else 4
    if len(teeth) != wheels:
        raise ValueError(
            Message("scheme {scheme} has {count} wheels; give {count} numbers in teeth", scheme=scheme, count=wheels)
        )
    first_is_ring, last_is_ring = conventions.RINGS[scheme]
    if (first_is_ring and teeth[0] <= teeth[1]) or (last_is_ring and teeth[-1] <= teeth[-2]):
        raise ValueError(Message("a ring must have more teeth than the planet inside it; check the order of teeth"))


class _Planets(Section):
    scheme: Scheme
    planets: Annotated[int, Field(ge=1, le=12), number_field]
    input: Literal["wheel", "carrier"] = "wheel"


class PlanetaryStage(_SearchedStage, _Planets):
    kind: Literal["planetary"]

    @model_validator(mode="after")
    def _suits_scheme(self) -> Self:
        if self.teeth is not None:
            _check_set(self.scheme, self.teeth)
        return self


class Closing(Section):
    """A coaxial chain with the wheels of a planetary scheme, but on fixed axes."""

    start: Literal["input", "output"] = Field(alias="from")
    scheme: Scheme
    teeth: tuple[Teeth, ...]

    @model_validator(mode="after")
    def _suits_scheme(self) -> Self:
        _check_set(self.scheme, self.teeth)
        return self


class DifferentialStage(_Stage, _Planets):
    kind: Literal["differential"]
    teeth: tuple[Teeth, ...]
    second_rpm: Number | None = None
    closing: Closing | None = None

    @model_validator(mode="after")
    def _driven_once(self) -> Self:
        _check_set(self.scheme, self.teeth)
        if (self.second_rpm is None) == (self.closing is None):
            raise ValueError(
                Message("a differential's last wheel needs either second_rpm or closing; give one of them")
            )
        return self


Stage = SimpleStage | PlanetaryStage | DifferentialStage


class GearTrain(Section):
    input_rpm: NonZero
    stages: tuple[Annotated[Stage, Field(discriminator="kind")], ...] = Field(min_length=1, max_length=MAX_STAGES)
    ratio: NonZero | None = None
    output_rpm: NonZero | None = None
    tolerance: Tolerance | None = None
    module: Positive = 2
    min_ring_teeth: Count = conventions.LEAST_RING

    @model_validator(mode="after")
    def _one_overall_ratio(self) -> Self:
        if self.ratio is not None and self.output_rpm is not None:
            raise ValueError(Message("give either ratio or output_rpm, not both"))
        return self
