"""Words for a variant file's keys, keywords and units, in any language of the interface."""

import re
from typing import get_args

from tmmcalc.apps.editing.words import TABLES, context_of
from tmmcalc.common.languages import language_named, note_languages
from tmmcalc.common.translation import translate_word
from tmmcalc.variant.cam_schema import LawName
from tmmcalc.variant.chain_schema import PairKind
from tmmcalc.variant.gear_schema import StageKind
from tmmcalc.variant.linkage_schema import GroupKind
from tmmcalc.variant.measures import is_in_millimetres, measure_of
from tmmcalc.variant.schema import ProfileName

_WAYS = ("forward", "backward")
_CHOICES = {
    "crank.direction": ("ccw", "cw", "auto"),
    "direction": ("ccw", "cw"),
    "groups.kind": get_args(GroupKind),
    "pairs.kind": get_args(PairKind),
    "stages.kind": get_args(StageKind),
    "working": _WAYS,
    "head": _WAYS,
    "sense": ("ccw", "cw"),
    "end": ("min", "max"),
    "follower": ("roller", "rocker", "flat", "knife"),
    "law": get_args(LawName),
    "return_law": get_args(LawName),
    "input": ("wheel", "carrier", "last"),
    "fixed": ("last", "first", "carrier"),
    "gear_pair.kind": ("external", "internal", "rack"),
    "stages.wheel": ("near", "far"),
    "stages.worm": ("below", "above"),
    "forces": ("mean_speed", "true_speed"),
    "transient.loaded": ("true", "false"),
    "measure": ("angle", "slide"),
    "hand": ("right", "left"),
    "lang": note_languages(),
    "profile": get_args(ProfileName),
}
SIDES = (("left", "right"), ("ahead", "behind"))


def _spellings(field: str) -> tuple[str, str]:
    steps = re.sub(r"\[\d+\]", "", field).split(".")
    return ".".join(steps[-2:]), steps[-1]


def word(table: str, key: str, lang: str, otherwise: str = "") -> str:
    """Gives the words for a key of one of `TABLES`; `otherwise`, or the key itself, if it has none."""
    if english := TABLES[table].get(key):
        return translate_word(context_of(table, key), english, lang)
    if table == "choices" and key in note_languages():
        language = language_named(key)
        return language.name_in.get(lang, language.name)
    return otherwise or key


def label(field: str, lang: str) -> str:
    """Says what a field means, as "crank pin" for `linkage.crank.pin`; "" if it has no words."""
    owner, _, last = field.rpartition(".")
    if owner.endswith(".name") and last in note_languages():
        return f"{label(owner, lang)} ({word('choices', last, lang)})"
    for key in _spellings(field):
        if key in TABLES["keys"]:
            return word("keys", key, lang)
    return ""


def is_text(field: str) -> bool:
    """Whether the field holds the user's own name for a load, a motor or a cam, in one language or in each."""
    return not field.startswith("params.") and ("name" in field.split(".")[-2:] or field == "transient.motor")


def unit_of(field: str) -> str:
    """Gives the key of the unit that a bare number has there."""
    return "mm" if is_in_millimetres(field) else measure_of(field)


def choices(field: str, value: object) -> tuple[str, ...]:
    """Gives the keywords that a field may hold; none if it holds a number or a name."""
    if field.endswith(".side"):
        return next((pair for pair in SIDES if value in pair), sum(SIDES, ()))
    return next((_CHOICES[key] for key in _spellings(field) if key in _CHOICES), ())
