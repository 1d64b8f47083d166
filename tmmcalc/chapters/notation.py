"""The symbols that the drawings and the note's formulas share."""

from collections.abc import Iterable
from itertools import count

from tmmcalc.common.lookalikes import in_latin
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.formula import format_number
from tmmcalc.formula.symbols import point_symbol
from tmmcalc.mechanics.linkage.free_body import AppliedCouple, AppliedForce
from tmmcalc.mechanics.linkage.groups.base import Body, Pair
from tmmcalc.mechanics.linkage.loading import Source
from tmmcalc.mechanics.linkage.relations import Slide, Turn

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


def knee(relation: Turn | Slide) -> str:
    """Where a normal or Coriolis component ends on the acceleration plan."""
    return f"{'n' if isinstance(relation, Turn) else 'k'}_{{{relation.link}}}"


def indexed(letter: str, index: int | str) -> str:
    return f"{letter}_{{{index}}}" if index else letter


def link_pair(first: int, second: int) -> str:
    return f"{first}{second}" if max(first, second) < 10 else f"{first}−{second}"


def reaction(pair: Pair) -> str:
    return f"R_{{{link_pair(*pair.links)}}}"


def stroke(body: Body) -> tuple[str, str]:
    """Its letter and unit."""
    return ("H", "m") if body.is_guided else ("ψ", "deg")


def action(acting: AppliedForce | AppliedCouple, words: Vocabulary) -> str:
    letter = "F" if isinstance(acting, AppliedForce) else "M"
    match acting.source:
        case Source.WEIGHT:
            return f"G_{{{acting.link}}}"
        case Source.INERTIA:
            return f"{letter}_{{{words.indices['inertia']}{acting.link}}}"
        case Source.RESISTANCE:
            return f"{letter}_{{{words.indices['resistance']}{acting.index or ''}}}"
        case Source.PRESSURE:
            return f"F_{{p{acting.index or ''}}}"
    pair = link_pair(acting.index, acting.link)
    if isinstance(acting, AppliedCouple):
        return f"M_{{{pair}}}"
    return f"R_{{{pair}}}" + (f"^{{{acting.part}}}" if acting.part else "")


def scale(index: str, factor: float, unit: str, words: Vocabulary) -> str:
    return f"μ_{{{index}}} = {format_number(factor)} {words.units[f'{unit}/mm']}"


def titled(symbol: str, unit: str, words: Vocabulary) -> str:
    return f"{symbol}, {words.units[unit]}" if unit else symbol


def too_short(names: list[str], words: Vocabulary) -> list[str]:
    """The remark on vectors that get no arrow, if there are any."""
    return [words.drawing["too_short"] + ", ".join(names)] * bool(names)
