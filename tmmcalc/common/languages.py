"""The languages that a note can be written in: each is a folder under templates/. docs/translation.md adds one."""

import locale
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from tmmcalc.common.resources import TEMPLATES

DEFAULT_LANGUAGE = "uk"  # of a variant file that names none
ENGLISH = "en"  # of the messages' ids. It has no folder, and no note is written in it
_LOCALE_VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")


@dataclass(frozen=True)
class Language:
    """What a folder's language.toml says. That of templates/uk explains each key."""

    code: str
    name: str
    tex_hyphenation: str
    typst_lang: str
    word_locale: str
    table_caption_indent: float  # mm
    name_in: Mapping[str, str] = field(default_factory=dict)
    profiles: Mapping[str, Any] = field(default_factory=dict)


@cache
def note_languages() -> tuple[str, ...]:
    """Gives the folders' names: the default language, and then the others in alphabetical order."""
    codes = [path.parent.name for path in TEMPLATES.glob("*/terms.toml")]
    return tuple(sorted(codes, key=lambda code: (code != DEFAULT_LANGUAGE, code)))


def interface_languages() -> tuple[str, ...]:
    """Gives the languages of the messages, the help and the page: those of the note, and English."""
    return tuple(dict.fromkeys([*note_languages(), ENGLISH]))


@cache
def language_named(code: str) -> Language:
    """Reads the settings of one of `note_languages`."""
    import tomllib  # an English `--help` has no need of it

    return Language(code, **tomllib.loads((TEMPLATES / code / "language.toml").read_text(encoding="utf-8")))


def users_language() -> str | None:
    """Gives the language that TMM_LANG names, or else the system's if it has a folder, or else None."""
    asked = os.environ.get("TMM_LANG", "").lower()
    for code in (asked, asked[:2]):
        if code in interface_languages():
            return code
    system = re.split(r"[^a-z]", _system_locale().lower())[0]
    if system in note_languages():
        return system
    if len(system) > 3:  # Windows spells it out, as in Ukrainian_Ukraine
        for code in note_languages():
            if language_named(code).name_in.get(ENGLISH, "").lower() == system:
                return code
    return None


def _system_locale() -> str:
    for variable in _LOCALE_VARIABLES:
        if name := os.environ.get(variable):
            return name
    with suppress(ValueError):
        return locale.getlocale()[0] or ""
    return ""
