"""The symbols that the drawings and the note's formulas share."""

from collections.abc import Iterable
from itertools import count
from typing import Protocol

from tmmcalc.common.lookalikes import in_latin
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.formula import format_number
from tmmcalc.formula.symbols import point_symbol

VELOCITY_POLE = "p_{v}"
ACCELERATION_POLE = "p_{a}"
_ITALIC_TWINS = str.maketrans("пи", "nu")  # Cyrillic letters that look Latin only when they are small and slanted


def point(key: str) -> str:
    """A point's symbol. The point of link 3 under A is A₃; under O₁, it is O₁₍₃₎."""
    name, _, link = key.partition("@")
    symbol = point_symbol(name)
    if not link:
        return symbol
    return f"{symbol[:-1]}({link})}}" if symbol.endswith("}") else f"{symbol}_{{{link}}}"


def image(key: str) -> str:
    """The point's image on a plan, unless `images` has to mark it."""
    return point(key).lower()


def images(keys: Iterable[str], reserved: Iterable[str] = ()) -> dict[str, str]:
    """Each point's image, with primes added where it would look like another's or like a `reserved` symbol.

    For the points B and b it gives b and b′: a capital has the first claim to its letter.
    """
    keys = sorted(keys, key=lambda key: (key[0].islower(), "@" in key))
    taken, found = {_as_read(symbol) for symbol in reserved}, {}
    for key in keys:
        if _as_read(image(key)) not in taken:
            found[key] = image(key)
            taken.add(_as_read(found[key]))
    for key in keys:
        if key not in found:
            primed = (image(key)[0] + "′" * primes + image(key)[1:] for primes in count(1))
            found[key] = next(symbol for symbol in primed if _as_read(symbol) not in taken)
            taken.add(_as_read(found[key]))
    return found


def _as_read(symbol: str) -> str:
    """The same for symbols that differ only in their alphabet."""
    return in_latin(symbol.translate(_ITALIC_TWINS).upper())


class _Relation(Protocol):
    """One equation of a plan."""

    @property
    def link(self) -> int: ...

    @property
    def is_turn(self) -> bool: ...


def knee(relation: _Relation) -> str:
    """Where a normal or Coriolis component ends on the acceleration plan."""
    return f"{'n' if relation.is_turn else 'k'}_{{{relation.link}}}"


def indexed(letter: str, index: int | str) -> str:
    return f"{letter}_{{{index}}}" if index else letter


def link_pair(first: int, second: int) -> str:
    return f"{first}{second}" if max(first, second) < 10 else f"{first}−{second}"


def scale(index: str, factor: float, unit: str, words: Vocabulary) -> str:
    return f"μ_{{{index}}} = {format_number(factor)} {words.units[f'{unit}/mm']}"


def titled(symbol: str, unit: str, words: Vocabulary) -> str:
    return f"{symbol}, {words.units[unit]}" if unit else symbol


def too_short(names: list[str], words: Vocabulary) -> list[str]:
    """The remark on vectors that get no arrow, if there are any."""
    if not names:
        return []
    return [words.drawing["too_short"] + ", ".join(names)]
