"""Units in Ukrainian, Russian or Latin letters: what each measures, and its size in a variant file's own units."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal

from tmmcalc.common.lookalikes import PRIMES, in_latin, with_plain_signs
from tmmcalc.common.messages import Message
from tmmcalc.formula.parser import NAME

_G = 9.80665
# For each measure, by the file's own unit of it: a unit's size, and its spellings. The first is its key.
# Windows-1251 has no ², so Excel saves it as ?.
_TABLE_OF_UNITS: dict[str, list[tuple[float, str]]] = {
    "m": [(1, "m м"), (0.1, "dm дм"), (0.01, "cm см"), (0.001, "mm мм"), (0.0254, "in ″")],
    "m2": [(1, "m2 м2"), (1e-4, "cm2 см2"), (1e-6, "mm2 мм2")],
    "s": [(1, "s с сек"), (60, "min хв мин")],
    "kg": [(1, "kg кг"), (0.001, "g г"), (1000, "t т")],
    "kg/m": [(1, "kg/m кг/м"), (100, "kg/cm кг/см"), (1000, "kg/mm кг/мм"), (0.1, "g/cm г/см"), (1000, "t/m т/м")],
    "kg/m3": [(1, "kg/m3 кг/м3"), (1000, "g/cm3 г/см3 т/м3 кг/дм3")],
    "kg*m2": [
        (1, "kg*m2 кгм2 кгм? N*m*s2 Нмс2"),
        (1e-4, "kg*cm2 кгсм2"),
        (1e-6, "kg*mm2 кгмм2"),
        (1e-7, "g*cm2 гсм2"),
        (1000, "t*m2 тм2"),
        (_G, "kgf*m*s2 кгсмс2"),
        (_G / 100, "kgf*cm*s2 кгссмс2"),
    ],
    "N": [(1, "N Н"), (10, "daN даН"), (1000, "kN кН"), (1e6, "MN МН"), (_G, "kgf кгс"), (1000 * _G, "tf тс")],
    "N/m": [
        (1, "N/m Н/м"),
        (100, "N/cm Н/см"),
        (1000, "N/mm Н/мм"),
        (1000, "kN/m кН/м"),
        (_G, "kgf/m кгс/м"),
        (100 * _G, "kgf/cm кгс/см"),
        (1000 * _G, "kgf/mm кгс/мм"),
    ],
    "N*m": [
        (1, "N*m Нм"),
        (0.01, "N*cm Нсм"),
        (0.001, "N*mm Нмм"),
        (10, "daN*m даНм"),
        (1000, "kN*m кНм"),
        (_G, "kgf*m кгсм"),
        (_G / 100, "kgf*cm кгссм"),
        (1000 * _G, "tf*m тсм"),
    ],
    "Pa": [
        (1, "Pa Па N/m2 Н/м2"),
        (1000, "kPa кПа kN/m2 кН/м2"),
        (1e4, "N/cm2 Н/см2"),
        (1e7, "kN/cm2 кН/см2"),
        (1e5, "bar бар"),
        (1e6, "MPa МПа N/mm2 Н/мм2 МН/м2"),
        (98066.5, "kgf/cm2 кгс/см2 кг/см2 ат"),
        (9806650, "kgf/mm2 кгс/мм2"),
        (101325, "atm атм"),
    ],
    "deg": [(1, "deg град ° º"), (180 / math.pi, "rad рад")],
    "rpm": [
        (1, "rpm об/хв об/мин хв-1 мин-1 1/хв 1/мин min-1 1/min rev/min r/min"),
        (60, "rps об/с об/сек rev/s r/s Гц Hz"),
        (30 / math.pi, "1/s rad/s рад/с рад/сек с-1 1/с 1/сек сек-1 s-1"),
    ],
    "m/s": [
        (1, "m/s м/с м/сек"),
        (0.01, "cm/s см/с"),
        (0.001, "mm/s мм/с"),
        (1 / 60, "m/min м/хв м/мин"),
        (1 / 3.6, "km/h км/год км/ч"),
    ],
    "m/s2": [(1, "m/s2 м/с2"), (0.001, "mm/s2 мм/с2")],
    "1/s2": [(1, "1/s2 rad/s2 рад/с2 с-2 1/с2 s-2")],
    "J": [(1, "J Дж"), (1000, "kJ кДж")],
    "W": [(1, "W Вт"), (1000, "kW кВт"), (75 * _G, "hp к.с. л.с.")],
    "": [(0.01, "%")],
}
# Units written out, in any grammatical case.
_TURNS = r"(об|оберт\w*|оборот\w*|revolutions) (за|на|в|у|per) "
_TABLE_OF_WORDS = {
    "mm": r"(мілі|милли)метр\w*|millimet(re|er)s?",
    "cm": r"сантиметр\w*|centimet(re|er)s?",
    "dm": r"дециметр\w*",
    "m": r"метр(а|и|ы|ів|ов|ах)?|met(re|er)s?",
    "in": r"дюйм\w*|inch(es)?",
    "g": r"грамм?(а|и|ы|ів|ов|ах)?|grams?",
    "kg": r"к[іи]лограм\w*|kilograms?",
    "t": r"тонн?(а|и|ы|ах)?|tonnes?",
    "N": r"ньютон\w*|newtons?",
    "kN": r"к[іи]лоньютон\w*|kilonewtons?",
    "N*m": r"ньютон-? ?метр\w*",
    "kgf": r"к[іи]лограм\w*-сил\w*",
    "Pa": r"паскал\w*",
    "kPa": r"к[іи]лопаскал\w*",
    "MPa": r"мегапаскал\w*",
    "bar": r"бар(а|и|ів|ов|ах)",
    "kW": r"к[іи]ловат\w*",
    "deg": r"градус\w*|degrees?",
    "rad": r"рад[іи]ан\w*|radians?",
    "rpm": _TURNS + r"(хвилину|минуту|minute)",
    "rps": _TURNS + r"(секунду|second)",
    "1/s": r"(рад[іи]ан\w*|radians) (за|на|в|у|per) (секунду|second)",
    "m/s": r"метр\w* (за|на|в|у) секунду",
    "m/min": r"метр\w* (за|на|в|у) (хвилину|минуту)",
    "%": r"відсот\w*|процент\w*|per ?cent",
}
_PLAIN = str.maketrans("³²¹⁻−–—", "321----")
_NUMBER = r"\d+(?:\.\d+)?"
_ANGLE = re.compile(rf"(-?)({_NUMBER})\s?[°º]\s?({_NUMBER})\s?['′’](?:\s?({_NUMBER})\s?(?:[\"″”]|''))?")
_MIXED_FRACTION = re.compile(r"^(\d+) (\d/\d+)(?=\D)")  # as in 1 1/2 in

KNOWN_UNITS = Message("м, мм, кг, кг·м², Н, кН, Н·м, МПа, град, об/хв, рад/с, м/с")


def _skeleton(text: str) -> str:
    return in_latin(re.sub(r"[\s·⋅∙×*^.{}()]", "", text).translate(_PLAIN).upper())


_UNITS = {
    _skeleton(word): words.split()[0]
    for units in _TABLE_OF_UNITS.values()
    for _, words in units
    for word in words.split()
}
_UNITS |= dict.fromkeys(map(_skeleton, ("", "-", "шт", "pcs")), "")
# Without their dots these would be other units: кг·см is not кгс·м. And кгс·м² is a GD², not a moment of inertia.
_BY_PARTS = {
    tuple(map(_skeleton, written.split("·"))): unit
    for written, unit in {"кг·см": "kgf*cm", "кг·см·с2": "kgf*cm*s2", "кгс·м2": None, "т·см": None}.items()
}
_MILLINEWTON = re.compile("[mм][NНH](?![a-zа-я])")  # case is ignored elsewhere, and this would pass for МН
_WRITTEN_OUT = re.compile("|".join(_TABLE_OF_WORDS.values()))
_SIZES = {words.split()[0]: size for units in _TABLE_OF_UNITS.values() for size, words in units}
MEASURES = {words.split()[0]: measure for measure, units in _TABLE_OF_UNITS.items() for _, words in units} | {"": ""}


def unit_named(text: str) -> str | None:
    """The unit's key; "" for none, and None if it is unknown."""
    if _MILLINEWTON.match(text.strip()):
        return None
    if (parts := tuple(map(_skeleton, re.split(r"[\s·⋅∙×*.]+", text.strip())))) in _BY_PARTS:
        return _BY_PARTS[parts]
    unit, words = _UNITS.get(_skeleton(text)), text.lower()
    if unit is not None or not _WRITTEN_OUT.fullmatch(words):
        return unit
    return next(key for key, pattern in _TABLE_OF_WORDS.items() if re.fullmatch(pattern, words))


def unit_size(unit: str, *, in_millimetres: bool = False) -> Decimal:
    """In SI, degrees or rpm; a length of a gear is `in_millimetres`."""
    return Decimal(repr(_SIZES.get(unit, 1))) * (1000 if in_millimetres and MEASURES[unit] == "m" else 1)


@dataclass(frozen=True)
class Measured:
    amount: str  # a number, or arithmetic
    unit: str  # its key
    written: str
    has_minutes: bool = False  # an angle, as in 27°25′


def measured(text: str) -> Measured | None:
    """`150 мм`, `1/33 м` or `27°25′` taken apart; None if the text does not end in a unit."""
    text = " ".join(text.split())
    if angle := _ANGLE.fullmatch(with_plain_signs(text)):
        degrees, minutes, seconds = (float(part or 0) for part in angle.groups()[1:])
        if minutes < 60 and seconds < 60:
            return Measured(f"{angle[1]}{degrees + minutes / 60 + seconds / 3600:.12g}", "deg", "°", has_minutes=True)
    text = _MIXED_FRACTION.sub(r"(\1 + \2)", re.sub(r'(?<=\d)"$', "″", text))
    for end in re.finditer(rf"[\d)](?![\d.,])|[\w{PRIMES}](?= )", text[:200]):
        amount, written = text[: end.end()], text[end.end() :].strip()
        if amount.count("(") != amount.count(")"):
            continue
        is_name = re.search(f"{NAME.pattern}$", amount) and text[end.end() :][:1] != " "
        if not is_name and not written.startswith(tuple("*·⋅×^(")) and (unit := unit_named(written)):
            return Measured(amount, unit, written)
    return None
