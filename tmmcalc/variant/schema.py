"""A variant file's sections, validated and frozen. The linkage and the gears have modules of their own."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, field_validator, model_validator

from tmmcalc.common import limits
from tmmcalc.common.languages import DEFAULT_LANGUAGE, note_languages
from tmmcalc.common.messages import Message, all_of
from tmmcalc.errors import Fault, Places
from tmmcalc.formula import Expr, Quantity
from tmmcalc.mechanics.recipes import Synthesis
from tmmcalc.variant.cam_schema import Cam
from tmmcalc.variant.chain_schema import ChainSection
from tmmcalc.variant.dynamics_schema import (
    BalancingSection,
    FrictionSection,
    PlotsSection,
    RotorSection,
    TransientSection,
)
from tmmcalc.variant.fields import Fraction, NonNegative, Positive, Section, Text, one_or_many
from tmmcalc.variant.gear_schema import GearPair, GearTrain
from tmmcalc.variant.layout_schema import Layout
from tmmcalc.variant.linkage_schema import Linkage
from tmmcalc.variant.synthesis_schema import RecipeSection

FieldPath = tuple[str | int, ...]
if TYPE_CHECKING:
    Language = str
else:
    Language = Literal[note_languages()]
_CAMS = Field(min_length=1, max_length=limits.CAMS)
OF_LINKAGE = ("linkage", "flywheel", "transient", "friction", "balancing", "plots")  # the sections that need one
ProfileName = Literal["full", "vntu", "rgr"]


def field_name(path: FieldPath) -> str:
    """`linkage.groups[2].side`: entries of a list are counted from 1."""
    return "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in path).lstrip(".")


def _in_one_line(names: object) -> object:
    return "; ".join(map(str, names)) if isinstance(names, list) else names


class Document(Section):
    title: Text = ""
    designation: Text = ""
    student: Text = ""
    supervisor: Text = ""
    group: Text = ""
    ministry: Text = ""  # the title page's first line; a dash leaves it out
    university: Text = ""
    department: Text = ""
    city: Text = ""
    year: Text = ""
    description: str = Field(default="", max_length=5000)
    origin: Literal["ours", "manual", "generated"] | None = None  # of the numbers; the assignment says so
    scheme_origin: Literal["ours", "manual"] = "manual"  # with our numbers, whose the scheme is
    task: Text = ""  # these two go into the profile's designation
    variant: Text = ""
    lang: Language = DEFAULT_LANGUAGE
    profile: Text = "full"  # one of ours, or a folder
    faculty: Text = ""
    speciality: Text = ""
    record_book: Text = ""
    commission: Annotated[Text, BeforeValidator(_in_one_line)] = ""  # its members, parted by semicolons
    issued: Text = ""
    deadline: Text = ""
    # These stand for the full names in the title blocks, whose cells are small.
    title_short: Text = ""
    student_short: Text = ""
    supervisor_short: Text = ""
    university_short: Text = ""

    @field_validator("issued", "deadline", mode="before")
    @classmethod
    def _written_out(cls, value: object) -> object:
        """TOML reads 2026-05-20 without quotes as a date."""
        return value.strftime("%d.%m.%Y") if isinstance(value, date) else value

    @property
    def members(self) -> list[str]:
        """Those of the commission. A bare number asks for that many empty lines."""
        if re.fullmatch(r"[1-7]", self.commission.strip()):
            return [""] * int(self.commission)
        return [name.strip() for name in self.commission.split(";") if name.strip()]


class Translation(Section):
    """The file's own words in another language."""

    title: Text = ""
    title_short: Text = ""
    description: str = Field(default="", max_length=5000)
    legend: dict[str, Text] = Field(default_factory=dict)


class Motor(Section):
    sync_rpm: Literal[750, 1000, 1500, 3000] | None = None
    efficiency: Annotated[Positive, Field(le=1)] = 0.8
    rotor_inertia: Positive | None = None
    rpm: Positive | None = None  # with it the motor is given, and not chosen
    power: Positive | None = None
    gear_inertia: NonNegative = 0  # reduced to its shaft
    name: Text = ""

    @model_validator(mode="after")
    def _has_its_speed(self) -> Self:
        if self.rpm is None and (keys := sorted(self.model_fields_set & {"power", "gear_inertia", "name"})):
            raise ValueError(Message("a motor with {keys} is a given one; add its rpm", keys=all_of(keys)))
        return self


class Flywheel(Section):
    delta: Fraction | None = None
    drive_inertia: NonNegative = 0
    shaft: Literal["auto", "crank", "motor"] = "auto"
    motor: Motor = Field(default_factory=Motor)
    inertia: NonNegative | None = None
    forces: Literal["mean_speed", "true_speed"] = "mean_speed"

    @model_validator(mode="after")
    def _asks_something(self) -> Self:
        if self.delta is None and self.inertia is None:
            raise ValueError(Message("give delta to have a flywheel sized, or the inertia of a given one"))
        return self


class Sections(Section):
    format: Literal[1]
    table: str | None = None  # read before validation; listed for the spelling hints
    sheet: Text | None = None  # of the table's workbook; the same
    params: dict[str, object] = Field(default_factory=dict)
    legend: dict[str, Text] = Field(default_factory=dict)
    document: Document = Field(default_factory=Document)
    translations: dict[Language, Translation] = Field(default_factory=dict)
    synthesis: tuple[RecipeSection, ...] = Field(default=(), max_length=limits.RECIPES)
    linkage: Linkage | None = None
    flywheel: Flywheel | None = None
    gear_pair: GearPair | None = None
    gear_train: GearTrain | None = None
    cam: (
        Annotated[
            Annotated[Cam, Tag("<one>")] | Annotated[tuple[Cam, ...], _CAMS, Tag("<many>")], Discriminator(one_or_many)
        ]
        | None
    ) = None
    chain: ChainSection | None = None
    layout: Layout | None = None
    transient: TransientSection | None = None
    friction: FrictionSection | None = None
    balancing: BalancingSection | None = None
    rotor: RotorSection | None = None
    plots: PlotsSection | None = None


@dataclass(frozen=True)
class Variant:
    """One assignment, as `load` returns it: checked, frozen, and with its numbers in SI, degrees and rpm.

    The sizes of gears are in millimetres. A section that the file does not have is None.

    >>> import tmmcalc
    >>> variant = tmmcalc.load("variant13_3")
    >>> variant.name, variant.cam.follower, variant.warnings
    ('variant13_3', 'rocker', ())
    """

    name: str
    source: str  # how messages name the file
    params: Mapping[str, Quantity]
    legend: Mapping[str, str]  # what a parameter means, in the user's words
    expressions: Mapping[FieldPath, Expr]  # the fields that were written as arithmetic
    document: Document
    linkage: Linkage | None
    flywheel: Flywheel | None
    gear_pair: GearPair | None
    gear_train: GearTrain | None
    cam: Cam | None  # the first, if there are several
    synthesis: tuple[tuple[str, Synthesis], ...] = ()  # each recipe's name and outcome
    synthesised: frozenset[str] = frozenset()  # the parameters that came from them
    tabulated: frozenset[str] = frozenset()  # the parameters that came from a table of variants
    translations: Mapping[Language, Translation] = field(default_factory=dict)
    places: Places = field(default_factory=dict, compare=False, repr=False)
    doubts: tuple[Fault, ...] = ()  # read them as `warnings`
    # The parameters as expressions use them. Unlike `params`, a speed that was given in rad/s or rps keeps its unit.
    operands: Mapping[str, Quantity] = field(default_factory=dict, compare=False, repr=False)
    typed: Mapping[FieldPath, Quantity] = field(default_factory=dict, compare=False, repr=False)  # in the units given
    is_speed_assumed: bool = False  # the file gave a recipe alone, and no speed for its crank
    further_cams: tuple[Cam, ...] = ()
    lists_cams: bool = False  # the file has `[[cam]]`, and not `[cam]`
    chain: ChainSection | None = None
    layout: Layout | None = None  # that `linkage` was found from; or `chain`, if that linkage cannot be solved
    transient: TransientSection | None = None
    friction: FrictionSection | None = None
    balancing: BalancingSection | None = None
    rotor: RotorSection | None = None
    plots: PlotsSection | None = None

    @property
    def cams(self) -> tuple[Cam, ...]:
        return (self.cam, *self.further_cams) if self.cam else ()

    def cam_path(self, index: int) -> FieldPath:
        """Where the file has that one of `cams`."""
        return ("cam", index) if self.lists_cams else ("cam",)

    @property
    def warnings(self) -> tuple[Fault, ...]:
        """Likely slips in the file or its table, such as a number in the wrong unit or a key that has no effect."""
        return self.doubts

    def in_language(self, lang: str) -> "Variant":
        """Puts the translated title, description and legend in place of its own. What has none stays as typed."""
        words = self.translations.get(lang)
        if words is None or lang == self.document.lang:
            return self
        translated = {key: text for key in ("title", "description") if (text := getattr(words, key))}
        if words.title:
            translated["title_short"] = words.title_short
        document = self.document.model_copy(update={**translated, "lang": lang})
        return replace(self, document=document, legend={**self.legend, **words.legend})
