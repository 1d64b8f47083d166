"""`[[synthesis]]`: recipes whose results become parameters."""

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from tmmcalc.common import conventions
from tmmcalc.common.messages import Message, one_of
from tmmcalc.variant.fields import Acute, Number, Positive, Section


class _Recipe(Section):
    results: dict[str, str] = Field(default_factory=dict)  # a result, and the parameter that it is to be
    pressure_angle: Acute = conventions.PRESSURE_LIMITS[0]
    idle_pressure_angle: Acute | None = None

    def _at_most_one(self, *keys: str, required: bool = False) -> Self:
        given = [key for key in keys if getattr(self, key) is not None]
        if len(given) > 1 or (required and not given):
            raise ValueError(Message("give {keys}, but not both", keys=one_of(keys)))
        return self


class SliderCrank(_Recipe):
    recipe: Literal["slider_crank"]
    mean_speed: Positive
    rpm: Positive
    rod_ratio: Number


class OffsetSliderCrank(_Recipe):
    recipe: Literal["offset_slider_crank"]
    stroke: Positive
    time_ratio: Number
    offset: Number | None = None
    rod_ratio: Number | None = None

    @model_validator(mode="after")
    def _one_free_parameter(self) -> Self:
        return self._at_most_one("offset", "rod_ratio")


class CrankRockerByExtremes(_Recipe):
    recipe: Literal["crank_rocker_by_extremes"]
    rocker: Positive
    centre_distance: Positive
    far_angle: Number
    near_angle: Number


class CrankRockerByTimeRatio(_Recipe):
    recipe: Literal["crank_rocker_by_time_ratio"]
    rocker: Positive
    swing: Number
    time_ratio: Number
    centre_distance: Positive | None = None


class SwingingSlottedLink(_Recipe):
    recipe: Literal["swinging_slotted_link"]
    stroke: Positive
    time_ratio: Number
    centre_distance: Positive | None = None
    crank: Positive | None = None
    rod: Positive | None = None

    @model_validator(mode="after")
    def _one_size(self) -> Self:
        return self._at_most_one("centre_distance", "crank", required=True)


class RotatingSlottedLink(_Recipe):
    recipe: Literal["rotating_slotted_link"]
    stroke: Positive
    time_ratio: Number
    crank: Positive
    rod: Positive | None = None


RecipeSection = Annotated[
    SliderCrank
    | OffsetSliderCrank
    | CrankRockerByExtremes
    | CrankRockerByTimeRatio
    | SwingingSlottedLink
    | RotatingSlottedLink,
    Field(discriminator="recipe"),
]
RECIPE_SECTIONS: dict[str, type[_Recipe]] = {
    get_args(section.model_fields["recipe"].annotation)[0]: section for section in _Recipe.__subclasses__()
}
