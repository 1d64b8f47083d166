"""Finds the units that a text states in words, as «сили задано в кН, довжини — в міліметрах» does."""

import re
from dataclasses import dataclass

from tmmcalc.variant.units import MEASURES, unit_named

_WORD = re.compile(r"[^\s,;:()\[\]—–=]+")
_PREPOSITION = re.compile(r"(?:^|[\s,(\[—–*])(?:в|у|in)\s+$", re.IGNORECASE)
_OPENING = re.compile(r"(?:^|[,:(\[—–*]|\s-)\s*$")
_CLOSING = re.compile(r"\s*(?:$|[,;:)\]*]|(?<=\.)\s)")
_NUMBER_BEFORE = re.compile(r"(?<![\w.])\d[\d.,/]*\s*$")
# Symbols that are neither words nor names of points, and so are units wherever they stand.
_PLAIN_SYMBOL = re.compile(r"к[Нн]|kN|даН|[Мк]Па|[Mk]Pa|мпа|мм|mm|кгс?|kgf?|(об|рад|к?Н|кг)[/·]\S+")
_LONGEST_UNIT = 4  # words
_LONGEST_TEXT = 1000  # characters
# A sentence that says how to give the results says nothing of the data.
_INSTRUCTION = re.compile(
    r"\b(визнач(ити|ати|те)|знайти|знайдіть|обчисл(ити|іть)|розрах(увати|уйте)|відкла(дати|сти)|(по)?будувати|подати|"
    r"навести|определ(ить|ять|ите)|найти|найдите|вычисл(ить|ите)|рассчита(ть|йте)|откладывать|отложить|(по)?строить|"
    r"выразить|представить|привести)\b",
    re.IGNORECASE,
)
# With these a sentence may not hold for all the data that its unit suits.
_QUALIFICATION = re.compile(
    r"\b(о?крім|кроме|за винятком|за исключением|except|результат[иыі]\w*|відповід[іь]|ответы?|реакці[їй]|реакци[ий]|"
    r"на граф[іи]к\w+)\b|вар[іи]ант\w* №? ?\d",
    re.IGNORECASE,
)
# A scale or a unit that we do not convert.
_UNREAD = re.compile(
    r"\b10 ?(?:\^ ?[-−]?\d|⁻?[¹²³⁴⁵⁶])|[×·*] ?10{1,6}\b|\b(?:тис|тыс|млн)\b|\b(?:тисяч|тысяч|сотн)\w*"
    r"|\w*множит[иь] на 10+|\b[ву] 10+ раз\w*"
    r"|\b(?:пуд|фунт|фут)(?:ах|и|ы|ів|ов)?\b"
)


@dataclass(frozen=True)
class Mention:
    """A unit that is named for some quantities. In «5 МПа» the unit belongs to the number, and is no mention."""

    written: str
    unit: str  # its key
    subject: str  # the words that say what is in this unit
    span: tuple[int, int]
    is_qualified: bool = False  # it holds for some variants only, or for all quantities but some


def mentions(text: str) -> list[Mention]:
    text = re.sub(r"(?<=[^\W\d]{4})/", " ", text[:_LONGEST_TEXT])  # «сила опору/кН»
    words = list(_WORD.finditer(text))
    spans: list[tuple[int, int]] = []
    for index, word in enumerate(words):
        if spans and word.start() < spans[-1][1]:
            continue
        ends = (last.end() for last in reversed(words[index : index + _LONGEST_UNIT]))
        if end := next((end for end in ends if _is_unit(text, word.start(), end)), None):
            spans.append((word.start(), end))
    found = []
    for index, (start, end) in enumerate(spans):
        before = text[spans[index - 1][1] if index else 0 : start]
        after = text[end:] if index == len(spans) - 1 else ""
        written = text[start:end].strip(".*")
        written = "кгс" if written == "кГ" else written
        clause = re.split(r"[.;] ", before)[-1]
        if not _INSTRUCTION.search(clause):
            sentence = re.split(r"[.;] ", text[:start])[-1] + re.split(r"[.;] ", after)[0]
            is_qualified = bool(_QUALIFICATION.search(sentence))
            found.append(Mention(written, unit_named(written) or "", f"{before} {after}", (start, end), is_qualified))
    return found


def _is_unit(text: str, start: int, end: int) -> bool:
    written, before = text[start:end].strip(".*"), text[:start]
    if (
        ". " in written
        or written[:2].lower() == "в "
        or not (unit := unit_named(written))
        or _NUMBER_BEFORE.search(before)
    ):
        return False
    if written.count("(") != written.count(")"):
        return False
    if _PLAIN_SYMBOL.fullmatch(written.lower() if text.isupper() else written):
        return True
    has_preposition = bool(_PREPOSITION.search(before))
    if written.isupper() and written.isalpha() and written not in ("Н", "N", "МН", "MN"):
        return has_preposition and len(written) > 1  # else it names points, as СМ does
    if written in ("т", "г", "с") and re.match(r"\S\. ?\w", text[start:]):
        return False  # an abbreviation, as in «в т. С»
    if has_preposition:
        return True
    if not _CLOSING.match(text, end) or MEASURES[unit] in ("s", "m2"):
        return False
    is_symbol = len(written) > 1 and (len(written) < 4 or not written.isalpha()) and written != "in"
    return is_symbol or bool(_OPENING.search(before))


def without(text: str, mention: Mention) -> str:
    """«сила опору (в кН)» without its unit is «сила опору»."""
    before, after = text[: mention.span[0]], text[mention.span[1] :]
    before = _PREPOSITION.sub(lambda found: found[0][0] if found[0][0] in "([" else "", before)
    joined = re.sub(r"[(\[]\s*[)\]]", "", f"{before.rstrip(' ,:—–-/')}{after}")
    return " ".join(joined.split()).strip(" ,:—–")


def unread_scale(text: str) -> str:
    """A factor such as ×10³ or «тис.», or a unit that we do not know; "" if the text has none."""
    found = _UNREAD.search(text[:_LONGEST_TEXT])
    return found[0] if found else ""
