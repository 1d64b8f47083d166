"""The short words of a language (units, indices, captions), shared by the note and the drawings."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from tmmcalc.resources import TEMPLATES

Words = Mapping[str, str]


@dataclass(frozen=True)
class Vocabulary:
    lang: str
    units: Words
    indices: Words
    drawing: Words
    gear_table: Words
    title_block: Words


def languages() -> list[str]:
    return sorted(path.parent.name for path in TEMPLATES.glob("*/terms.toml"))


@cache
def vocabulary(lang: str) -> Vocabulary:
    return Vocabulary(lang, **tomllib.loads((TEMPLATES / lang / "terms.toml").read_text(encoding="utf-8")))
