"""Says the program's English messages in the user's language.

A message is a chain of clauses parted by ": " and "; ". Each is looked up in templates/<lang>/messages/, where {}
stands for any text. So the library's errors and results.json are the same in every locale.
"""

import locale
import os
import re
import tomllib
from contextlib import suppress
from functools import cache

from tmmcalc.common.resources import TEMPLATES

LANGUAGES = ("uk", "ru", "en")
_BREAK = re.compile(r'"[^"\n]*"|([:;] |\n)')
_LONGEST = 600  # characters in a clause
_LOCALE_VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")


def users_language() -> str | None:
    """From TMM_LANG, or else from a Ukrainian or Russian locale."""
    if (chosen := os.environ.get("TMM_LANG", "").lower()[:2]) in LANGUAGES:
        return chosen
    name = next(filter(None, map(os.environ.get, _LOCALE_VARIABLES)), "")
    if not name:
        with suppress(ValueError):
            name = locale.getlocale()[0] or ""  # on Windows, as in Ukrainian_Ukraine
    return name[:2].lower() if name[:2].lower() in ("uk", "ru") else None


def clauses(text: str) -> list[str]:
    """The clauses at the even places, and what parts them at the odd. Nothing in quotes is parted."""
    pieces, start = [], 0
    for mark in _BREAK.finditer(text):
        if mark[1]:
            pieces += [text[start : mark.start()], mark[1]]
            start = mark.end()
    return [*pieces, text[start:]]


@cache
def catalogue(lang: str) -> dict[str, str]:
    """The clauses of every subject's file in the language's folder."""
    translations: dict[str, str] = {}
    for path in sorted((TEMPLATES / lang / "messages").glob("*.toml")):
        translations |= tomllib.loads(path.read_text(encoding="utf-8"))
    return translations


@cache
def _templates(lang: str) -> list[tuple[list[str], str]]:
    """Those with gaps, the most definite first."""
    found = [(english.split("{}"), words) for english, words in catalogue(lang).items() if "{}" in english]
    return sorted(found, key=lambda template: -sum(map(len, template[0])))


def translate(text: str, lang: str) -> str:
    if lang == "en":
        return text
    return "".join(piece if number % 2 else _clause(piece, lang, True) for number, piece in enumerate(clauses(text)))


def _clause(text: str, lang: str, is_whole: bool = False) -> str:
    clause = text.strip()
    if clause in catalogue(lang):
        return text.replace(clause, catalogue(lang)[clause], 1)
    if len(clause) > _LONGEST or re.fullmatch(r'"[^"]*"', clause):
        return text
    is_file = is_whole and re.search(r"\.[a-z]{3,4}$", clause)
    for fixed, words in _templates(lang):
        if is_file and not fixed[0] and not fixed[-1]:
            continue  # the "and" in a file's name is not ours
        if (gaps := _gaps(clause, fixed)) is not None:
            # What stands in quotes is the user's own text.
            said = (
                gap if before.endswith('"') else _clause(gap, lang) for before, gap in zip(fixed, gaps, strict=False)
            )
            return text.replace(clause, words.format(*said), 1)
    return text


def _gaps(clause: str, fixed: list[str]) -> list[str] | None:
    """What stands between the fixed words, if the clause has them all in order."""
    first, *middle, last = fixed
    if not (clause.startswith(first) and clause.endswith(last)):
        return None
    rest, gaps = clause[len(first) : len(clause) - len(last)], []
    for words in middle:
        gap, found, rest = rest.partition(words)
        if not found:
            return None
        gaps.append(gap)
    return [*gaps, rest]
