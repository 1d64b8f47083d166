"""The released `tmmcalc.messages`, whose `translate` also takes a finished English sentence.

Such a sentence is a chain of clauses parted by ": " and "; ". Each is looked up among the clauses of the language's
catalogue, where {} stands for any text.
"""

import re
from collections.abc import Iterator
from functools import cache

from tmmcalc.common import translation
from tmmcalc.common.languages import ENGLISH, interface_languages
from tmmcalc.common.languages import users_language as users_language
from tmmcalc.common.messages import Joined, Message

LANGUAGES = interface_languages()
_BREAK = re.compile(r'"[^"\n]*"|([:;] |\n)')
_GAP = re.compile(r"\{(\w+)[^{}]*\}")
_LONGEST = 600  # characters in a clause


def clauses(text: str) -> list[str]:
    """Gives the clauses at the even places, and what parts them at the odd. Nothing in quotes is parted."""
    pieces, start = [], 0
    for mark in _BREAK.finditer(text):
        if mark[1]:
            pieces += [text[start : mark.start()], mark[1]]
            start = mark.end()
    return [*pieces, text[start:]]


@cache
def catalogue(lang: str) -> dict[str, str]:
    """Gives each English clause with its translation. Of plural forms it has the last."""
    found: dict[str, str] = {}
    for entry in translation.read_catalogue(lang):
        english = entry.id if isinstance(entry.id, str) else entry.id[0]
        words = entry.string if isinstance(entry.string, str) else (entry.string or [""])[-1]
        if english and words and not entry.context and not entry.fuzzy:
            for clause, said in _paired_clauses(english, words):
                found.setdefault(clause, said)
    return found


def _paired_clauses(english: str, words: str) -> Iterator[tuple[str, str]]:
    for clause, said in zip(clauses(english)[::2], clauses(words)[::2], strict=False):
        names, used = _GAP.findall(clause), _GAP.findall(said)
        if set(used) <= set(names) and _GAP.sub("", clause).strip():
            yield _GAP.sub("{}", clause).strip(), _with_positions(said, names).strip()


def _with_positions(words: str, names: list[str]) -> str:
    if _GAP.findall(words) == names:
        return _GAP.sub("{}", words)
    return _GAP.sub(lambda gap: f"{{{names.index(gap[1])}}}", words)


@cache
def _templates(lang: str) -> list[tuple[list[str], str]]:
    """Gives the clauses with gaps, the most definite first."""
    found = [(english.split("{}"), words) for english, words in catalogue(lang).items() if "{}" in english]
    return sorted(found, key=lambda template: -sum(map(len, template[0])))


def translate(text: str, lang: str) -> str:
    """Translates a message, or the plain text of one, such as `str(error)` or a warning from results.json."""
    if lang == ENGLISH or isinstance(text, Message | Joined):
        return translation.translate(text, lang)
    pieces = clauses(text)
    pieces[::2] = [_clause(piece, lang, is_whole=True) for piece in pieces[::2]]
    return "".join(pieces)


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
