"""Words for a variant file's keys, keywords and units, in the three languages of the interface."""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import get_args

from tmmcalc.common.messages import LANGUAGES
from tmmcalc.variant.gear_schema import StageKind
from tmmcalc.variant.linkage_schema import GroupKind
from tmmcalc.variant.measures import is_in_millimetres, measure_of
from tmmcalc.variant.schema import Language, LawName, ProfileName

_WAYS = ("forward", "backward")
_CHOICES = {
    "crank.direction": ("ccw", "cw", "auto"),
    "direction": ("ccw", "cw"),
    "groups.kind": get_args(GroupKind),
    "stages.kind": get_args(StageKind),
    "working": _WAYS,
    "head": _WAYS,
    "end": ("min", "max"),
    "follower": ("roller", "rocker", "flat"),
    "law": get_args(LawName),
    "return_law": get_args(LawName),
    "input": ("wheel", "carrier"),
    "lang": get_args(Language),
    "profile": get_args(ProfileName),
}
SIDES = (("left", "right"), ("ahead", "behind"))


@cache
def _labels() -> dict[str, dict[str, list[str]]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def _spellings(field: str) -> tuple[str, str]:
    steps = re.sub(r"\[\d+\]", "", field).split(".")
    return ".".join(steps[-2:]), steps[-1]


def word(table: str, key: str, lang: str, otherwise: str = "") -> str:
    """`otherwise`, or the key itself, if it has no words."""
    return words[LANGUAGES.index(lang)] if (words := _labels()[table].get(key)) else otherwise or key


def label(field: str, lang: str) -> str:
    return next((word("keys", key, lang) for key in _spellings(field) if key in _labels()["keys"]), "")


def unit_of(field: str) -> str:
    """The key of the unit that a bare number has there."""
    return "mm" if is_in_millimetres(field) else measure_of(field)


def choices(field: str, value: object) -> tuple[str, ...]:
    if field.endswith(".side"):
        return next((pair for pair in SIDES if value in pair), sum(SIDES, ()))
    return next((_CHOICES[key] for key in _spellings(field) if key in _CHOICES), ())
