"""Finds words of the wrong language in notes and messages."""

import re

ENGLISH = re.compile(
    r"\b(the|an|is|are|was|has|and|or|not|no|of|to|in|at|on|with|use|give|add|line|row|did|error|warning|wrote)\b",
    re.IGNORECASE,
)


def english_in(text):
    return ENGLISH.findall(re.sub(r'"[^"]*"|«[^»]*»|`[^`]*`|\S*[/\\]\S*', "", text))


FOREIGN = {
    "uk": r"\w*[ыэъёЫЭЪЁ]\w*|\b(?:и|или|что|как|при\sэтом|звен\w+|скорост\w+|Таблица|мин|ур|Лист)\b",
    "ru": r"\w*[іїєґІЇЄҐ’]\w*|\b(?:що|як|або|також|ланк\w+|кут\w*|швидк\w+|Таблиця|хв|зр|зв|Арк)\b",
}


def foreign_words(text, lang):
    """In all but the list of sources, whose titles stay in their own language."""
    text = re.sub(r"(?m)^\d+\.~.*$", "", text)
    return sorted(set(re.findall(FOREIGN[lang], text)))
