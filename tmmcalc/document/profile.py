"""A department's house style as data: the note's parts and their order, numbering, captions, type and sheet format."""

import os
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from tmmcalc.common.resources import TEMPLATES
from tmmcalc.common.vocabulary import Vocabulary, languages, vocabulary
from tmmcalc.errors import Fault, InputError, suggestion
from tmmcalc.variant.lenient_toml import read_toml
from tmmcalc.variant.messages import validation_faults
from tmmcalc.variant.schema import ProfileName

PROFILES: tuple[str, ...] = get_args(ProfileName)
PROFILE_FILE = "profile.toml"
LINKAGE_PARTS = ("structure", "synthesis", "kinematics")
# The results that a part is written from, if they are its alone.
SECTIONS = {"dynamics": "flywheel", "train": "gear_train", "pair": "gear_pair", "cam": "cam"}
_TEMPLATE_NAMES = {"train": "gear-train", "pair": "gear-pair"}
# What a part cites, and so cannot stand without.
_NEEDS = dict.fromkeys(LINKAGE_PARTS, (*LINKAGE_PARTS, "appendices")) | {
    "forces": LINKAGE_PARTS,
    "dynamics": ("forces",),
    "train": ("appendices",),
    "cam": ("appendices",),
}
_NOT_WITH_RGR = (*_NEEDS, "pair", "abstract", "introduction", "conclusions", "appendices")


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
        return [folder / PROFILE_FILE, *sorted(folder.glob("*/*.tex"))] if folder else []


def template_of(part: str) -> str:
    return f"{_TEMPLATE_NAMES.get(part, part)}.tex"


def _merged(base: Mapping[str, Any], own: Mapping[str, Any]) -> dict[str, Any]:
    both = (key for key in own if isinstance(own[key], dict) and isinstance(base.get(key), dict))
    return {**base, **own, **{key: _merged(base[key], own[key]) for key in both}}


@cache
def _shipped(name: str) -> dict[str, Any]:
    own = tomllib.loads((TEMPLATES / "profiles" / f"{name}.toml").read_text(encoding="utf-8"))
    return own if name == "full" else _merged(_shipped("full"), own)


def load_profile(name: str | os.PathLike[str] = "full", option: str = "--profile") -> Profile:
    """One of ours by its name, or a department's by its folder."""
    if isinstance(name, str) and name.lower() in PROFILES:
        return Profile.model_validate(_shipped(name.lower()))
    path = Path(name) if Path(name).name == PROFILE_FILE else Path(name) / PROFILE_FILE
    if not os.path.isfile(path):  # noqa: PTH113 - Path.is_file raises on an overlong name
        raise InputError(
            f'{option}: "{name}" is not available; use {", ".join(PROFILES)}, or a folder with a {PROFILE_FILE}'
        )
    read = read_toml(path, str(path))
    own = read.data
    base = own["based_on"] if own.get("based_on") in PROFILES else "full"
    try:
        profile = Profile.model_validate(_merged(_shipped(base), own))
    except ValidationError as error:
        raise InputError.in_file(str(path), validation_faults(error, root=Profile), read.places) from None
    profile._folder = path.parent
    if faults := [*_part_faults(profile), *_caption_faults(profile)]:
        raise InputError.in_file(str(path), faults, read.places)
    return profile


def _part_faults(profile: Profile) -> Iterator[Fault]:
    names = profile.names
    if not all(isinstance(name, str) for name in names) or len(set(names)) < len(names):
        yield Fault("parts", "give each part once, as a name in quotes; a list inside the list is one chapter")
        return
    known = [*load_profile().names, "rgr", *(path.stem for path in profile.files()[1:])]
    for name in names:
        if name not in known:
            yield Fault("parts", f'there is no part or template "{name}"; {suggestion(name, known)}')
        elif missing := [need for need in _NEEDS.get(name, ()) if need not in names]:
            yield Fault("parts", f'"{name}" refers to {" and ".join(missing)}; add that, or remove "{name}"')
        elif "rgr" in names and name in _NOT_WITH_RGR:
            yield Fault("parts", f'"rgr" is a whole note, with its own conclusions; remove "{name}"')


def _caption_faults(profile: Profile) -> Iterator[Fault]:
    for lang in languages():
        for table, captions in getattr(profile, lang):
            known = profile.names if table == "chapters" else getattr(vocabulary(lang), table)
            for key in captions.keys() - set(known):
                yield Fault(f"{lang}.{table}.{key}", f"there is no such caption; {suggestion(key, known)}")
