"""Units in Ukrainian, Russian or Latin letters: what each measures, and its size in a variant file's own units."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal

from tmmcalc.formula.parser import NAME
from tmmcalc.lookalikes import in_latin, with_plain_signs

_G = 9.80665
# For each measure, by the file's own unit of it: a unit's size, and its spellings. The first is its key.
# Windows-1251 has no ², so Excel saves it as ?.
_TABLE_OF_UNITS: dict[str, list[tuple[float, str]]] = {
    "m": [(1, "m м"), (0.1, "dm дм"), (0.01, "cm см"), (0.001, "mm мм")],
    "kg": [(1, "kg кг"), (0.001, "g г"), (1000, "t т")],
    "kg/m": [(1, "kg/m кг/м")],
    "kg*m2": [
        (1, "kg*m2 кгм2 кгм? N*m*s2 Нмс2"),
        (1e-4, "kg*cm2 кгсм2"),
        (1e-6, "kg*mm2 кгмм2"),
        (_G, "kgf*m*s2 кгсмс2"),
    ],
    "N": [(1, "N Н"), (10, "daN даН"), (1000, "kN кН"), (1e6, "MN МН"), (_G, "kgf кгс"), (1000 * _G, "tf тс")],
    "N*m": [(1, "N*m Нм"), (0.001, "N*mm Нмм"), (1000, "kN*m кНм"), (_G, "kgf*m кгсм")],
    "Pa": [
        (1, "Pa Па N/m2 Н/м2"),
        (1000, "kPa кПа"),
        (1e5, "bar бар"),
        (1e6, "MPa МПа N/mm2 Н/мм2 МН/м2"),
        (98066.5, "kgf/cm2 кгс/см2 ат"),
        (101325, "atm атм"),
    ],
    "deg": [(1, "deg degrees град градус градуси градусы градусів градусов градуса ° º"), (180 / math.pi, "rad рад")],
    "rpm": [
        (1, "rpm об/хв об/мин хв-1 мин-1 1/хв 1/мин min-1 1/min"),
        (60, "rps об/с"),
        (30 / math.pi, "1/s rad/s рад/с с-1 1/с s-1"),
    ],
    "m/s": [(1, "m/s м/с"), (0.001, "mm/s мм/с"), (1 / 60, "m/min м/хв м/мин"), (1 / 3.6, "km/h км/год км/ч")],
    "m/s2": [(1, "m/s2 м/с2"), (0.001, "mm/s2 мм/с2")],
    "1/s2": [(1, "1/s2 rad/s2 рад/с2 с-2 1/с2 s-2")],
    "J": [(1, "J Дж"), (1000, "kJ кДж")],
    "W": [(1, "W Вт"), (1000, "kW кВт")],
    "": [(0.01, "%")],
}
_PLAIN = str.maketrans("²¹⁻−–—", "21----")
_NUMBER = r"\d+(?:\.\d+)?"
_ANGLE = re.compile(rf"(-?)({_NUMBER})\s?[°º]\s?({_NUMBER})\s?['′’](?:\s?({_NUMBER})\s?(?:[\"″”]|''))?")

KNOWN_UNITS = "м, мм, кг, кг·м², Н, кН, Н·м, МПа, град, об/хв, рад/с, м/с"


def _skeleton(text: str) -> str:
    return in_latin(re.sub(r"[\s·⋅∙×*^.{}()]", "", text).translate(_PLAIN).upper())


_UNITS = {
    _skeleton(word): words.split()[0]
    for units in _TABLE_OF_UNITS.values()
    for _, words in units
    for word in words.split()
}
_UNITS |= dict.fromkeys(map(_skeleton, ("", "-", "шт", "pcs")), "")
_SIZES = {words.split()[0]: size for units in _TABLE_OF_UNITS.values() for size, words in units}
MEASURES = {words.split()[0]: measure for measure, units in _TABLE_OF_UNITS.items() for _, words in units} | {"": ""}


def unit_named(text: str) -> str | None:
    """The unit's key; "" for none, and None if it is unknown."""
    return _UNITS.get(_skeleton(text))


def unit_size(unit: str, *, in_millimetres: bool = False) -> Decimal:
    """In SI, degrees or rpm; a length of a gear is `in_millimetres`."""
    return Decimal(repr(_SIZES.get(unit, 1))) * (1000 if in_millimetres and MEASURES[unit] == "m" else 1)


@dataclass(frozen=True)
class Measured:
    amount: str  # a number, or arithmetic
    unit: str  # its key
    written: str


def measured(text: str) -> Measured | None:
    """`150 мм`, `1/33 м` or `27°25′` taken apart; None if the text does not end in a unit."""
    text = " ".join(text.split())
    if angle := _ANGLE.fullmatch(with_plain_signs(text)):
        degrees, minutes, seconds = (float(part or 0) for part in angle.groups()[1:])
        if minutes < 60 and seconds < 60:
            return Measured(f"{angle[1]}{degrees + minutes / 60 + seconds / 3600:.12g}", "deg", "°")
    for end in re.finditer(r"[\d)](?![\d.,])|\w(?= )", text[:200]):
        amount, written = text[: end.end()], text[end.end() :].strip()
        is_name = re.search(f"{NAME.pattern}$", amount) and text[end.end() :][:1] != " "
        if not is_name and not written.startswith(tuple("*·⋅×^(")) and (unit := unit_named(written)):
            return Measured(amount, unit, written)
    return None
