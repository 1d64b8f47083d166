"""A department's house style as data: the note's parts and their order, numbering, captions, type and sheet format."""

import tomllib
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from pydantic import BaseModel, ConfigDict, Field

from tmmcalc.common.resources import TEMPLATES
from tmmcalc.common.vocabulary import Vocabulary, vocabulary
from tmmcalc.variant.schema import ProfileName

PROFILES: tuple[str, ...] = get_args(ProfileName)
PROFILE_FILE = "profile.toml"


class _Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Captions(_Table):
    """Words put over those of a language's terms.toml."""

    title_page: dict[str, str] = Field(default_factory=dict)
    title_block: dict[str, str] = Field(default_factory=dict)
    chapters: dict[str, str] = Field(default_factory=dict)


class Profile(_Table):
    based_on: ProfileName = "full"
    parts: list[Any]  # a name, or a list of the names that share a chapter
    numbering: Literal["running", "chapter"]
    chapter_breaks: bool
    designation: str
    font: Annotated[str, Field(max_length=60)]
    size: Annotated[float, Field(ge=11, le=14)]
    spacing: Annotated[float, Field(ge=1, le=2)]
    sheet_format: Literal["A1", "A2"]
    uk: Captions = Field(default_factory=Captions)
    ru: Captions = Field(default_factory=Captions)
    _folder: Path | None = None

    @property
    def folder(self) -> Path | None:
        """A department's own, with any templates that it overrides."""
        return self._folder

    @property
    def groups(self) -> list[list[str]]:
        return [entry if isinstance(entry, list) else [entry] for entry in self.parts]

    @property
    def names(self) -> list[str]:
        return [name for group in self.groups for name in group]

    @property
    def line_pitch(self) -> float:
        """In points, as a word processor spaces Times."""
        return round(self.size * self.spacing * 8 / 7, 2)

    def words(self, lang: str) -> Vocabulary:
        usual = vocabulary(lang)
        own: dict[str, Any] = {table: {**getattr(usual, table), **captions} for table, captions in getattr(self, lang)}
        own["title_block"]["default_designation"] = self.designation
        return replace(usual, **own)

    def files(self) -> list[Path]:
        """Those of a department's folder that a build may read."""
        folder = self.folder
        return [folder / PROFILE_FILE, *sorted(folder.glob("*/**/*.tex"))] if folder else []


def _merged(base: Mapping[str, Any], own: Mapping[str, Any]) -> dict[str, Any]:
    both = (key for key in own if isinstance(own[key], dict) and isinstance(base.get(key), dict))
    return {**base, **own, **{key: _merged(base[key], own[key]) for key in both}}


@cache
def _shipped(name: str) -> dict[str, Any]:
    own = tomllib.loads((TEMPLATES / "profiles" / f"{name}.toml").read_text(encoding="utf-8"))
    return own if name == "full" else _merged(_shipped("full"), own)


def shipped_profile(name: str = "full") -> Profile:
    """One of `PROFILES`."""
    return Profile.model_validate(_shipped(name))


def department_profile(own: Mapping[str, Any], folder: Path) -> Profile:
    """A department's keys laid over the profile that they are based on. It raises pydantic's ValidationError."""
    base = own["based_on"] if own.get("based_on") in PROFILES else "full"
    profile = Profile.model_validate(_merged(_shipped(base), own))
    profile._folder = folder
    return profile
