"""Letters and signs that look alike, as a Cyrillic keyboard or a word processor gives them."""

import re

_TWINS = str.maketrans("АВСЕНІКМОРТХУасеіорху", "ABCEHIKMOPTXYaceiopxy")
_SIGNS = str.maketrans("−–—‑‒×·⋅∙", "-----****")
_MARKS = str.maketrans({**dict.fromkeys("′’ʼ", "'"), "″": "''", **dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))})

PRIMES = "'′’ʼ″"


def in_latin(text: str) -> str:
    """With Latin letters for the Cyrillic ones that look the same."""
    return text.translate(_TWINS)


def with_plain_marks(name: str) -> str:
    """A name with ordinary digits, and with its primes as apostrophes at the end: `z′₂` is `z2'`."""
    plain = name.translate(_MARKS)
    return plain.replace("'", "") + "'" * plain.count("'")


def with_plain_signs(text: str) -> str:
    """Arithmetic with a keyboard's minus and times, a decimal point, and no spaces between thousands."""
    text = re.sub(r"(?<=\d)\s(?=\d{3}(?!\d))", "", text.translate(_SIGNS))
    return re.sub(r"(?<=\d),(?=\d)", ".", text)
