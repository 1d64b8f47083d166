"""The units that a table may give, in Ukrainian, Russian or Latin letters, and their size in the file's own units."""

import math
import re
from decimal import Decimal

_SPELLINGS = {
    "m": "м m",
    "cm": "см cm",
    "mm": "мм mm",
    "kg": "кг kg",
    "g": "г g",
    "t": "т t",
    "kg/m": "кг/м kg/m",
    "kg*m2": "кгм2 kgm2",
    "N": "Н N",
    "kN": "кН kN",
    "N*m": "Нм Nm",
    "kN*m": "кНм kNm",
    "Pa": "Па Pa",
    "kPa": "кПа kPa",
    "MPa": "МПа MPa",
    "deg": "град градус градуси градусы deg ° º",
    "rad": "рад rad",
    "rpm": "об/хв об/мин хв-1 мин-1 1/хв 1/мин rpm min-1",
    "1/s": "рад/с с-1 1/с rad/s s-1 1/s",
    "m/s": "м/с m/s",
    "m/s2": "м/с2 m/s2",
    "": "- шт",
}
_FACTORS = {"cm": 1e-2, "mm": 1e-3, "g": 1e-3, "t": 1e3, "kN": 1e3, "kN*m": 1e3, "kPa": 1e3, "MPa": 1e6}
_FACTORS |= {"rad": 180 / math.pi, "1/s": 30 / math.pi}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()} | {"": ""}
_PLAIN = str.maketrans("²¹⁻−–—", "21----")

KNOWN_UNITS = "м, мм, кг, кг·м², Н, кН, Н·м, МПа, град, об/хв, рад/с, м/с"


def unit_named(text: str) -> str | None:
    """The unit's key; "" for none, and None if it is unknown."""
    return _UNITS.get(re.sub(r"[\s·⋅∙×*^.{}]", "", text).translate(_PLAIN))


def unit_size(unit: str, *, in_millimetres: bool = False) -> Decimal:
    """In SI, degrees or rpm; a length of a gear is `in_millimetres`."""
    return Decimal(repr(_FACTORS.get(unit, 1))) * (1000 if in_millimetres and unit in ("m", "cm", "mm") else 1)
