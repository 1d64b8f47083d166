"""Turns numbers that are typed as text, with a decimal comma or a unit, into the file's own units."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from tmmcalc.errors import Fault
from tmmcalc.lookalikes import in_latin, with_plain_signs
from tmmcalc.tabular import number_in
from tmmcalc.tabular.dates import as_fraction, is_date
from tmmcalc.variant.measures import MULTIPLE, NAME, SUM, Uses, is_in_millimetres, key_of, leaves, measure_of
from tmmcalc.variant.units import KNOWN_UNITS, MEASURES, Measured, measured, unit_size

_WORDS = {
    "m": ("a length", "мм, м"),
    "deg": ("an angle", "°, рад"),
    "rpm": ("a speed of rotation", "об/хв, рад/с"),
    "kg": ("a mass", "кг"),
    "kg*m2": ("a moment of inertia", "кг·м²"),
    "N": ("a force", "Н, кН"),
    "N*m": ("a torque", "Н·м"),
    "Pa": ("a pressure", "Па, МПа"),
    "m/s": ("a velocity", "м/с"),
    "m/s2": ("an acceleration", "м/с²"),
}
_LOADS = {"kg", "kg*m2", "N", "N*m", "Pa"}
_ANGULAR_SPEED = re.compile(r"(omega|om|w|ω)(_.*|\d*)", re.IGNORECASE)
_WITH_UNKNOWN_UNIT = re.compile(r"-?[\d.]+ ?(?![eE][-+]?\d)([^\W\d].{0,15})")


class _Misfit(Exception):
    pass


def convert(raw: dict[str, Any]) -> Iterator[Fault]:
    """In place. A faulty value is left as it is."""
    own = raw.get("params")
    names = set(own) if isinstance(own, dict) else set()
    _mend_names(raw, names)
    uses = Uses(raw)
    for field, holder, key in leaves(raw):
        if isinstance(holder[key], str) and len(holder[key]) < 200:
            try:
                holder[key] = _value(holder[key].strip(), field, uses, names)
            except _Misfit as misfit:
                yield Fault(field, str(misfit))


def _mend_names(raw: dict[str, Any], names: set[str]) -> None:
    """A parameter may be typed on one keyboard where it is defined, and on another where it is used."""
    looks = {in_latin(name): name for name in sorted(names)}

    def mended(name: str) -> str:
        return name if name in names else looks.get(in_latin(name), name)

    for _, holder, key in leaves(raw):
        if isinstance(text := holder[key], str) and len(text) < 1000:
            end = len(found.amount) if (found := measured(text)) else len(text)
            holder[key] = NAME.sub(lambda name: mended(name[0]), text[:end]) + text[end:]
    if isinstance(legend := raw.get("legend"), dict):
        raw["legend"] = {mended(name): words for name, words in legend.items()}


def _value(text: str, field: str, uses: Uses, names: set[str]) -> object:
    if (number := number_in(text)) is not None:
        return _plain(number)
    name = field.removeprefix("params.") if field.startswith("params.") else ""
    quantity = measured(text)
    if is_date(date := quantity.amount if quantity else text):
        return _from_date(date, uses.fields_of(name) if name else [field])
    if quantity is None:
        if (odd := _WITH_UNKNOWN_UNIT.fullmatch(with_plain_signs(text))) and not set(NAME.findall(odd[1])) & names:
            raise _Misfit(f'the unit "{odd[1]}" is unknown; use one such as {KNOWN_UNITS}')
        return text
    if quantity.written in names and not text.endswith(f" {quantity.written}"):
        raise _Misfit(f'"{quantity.written}" is both a unit and a parameter; put a space before a unit, or write *')
    if name:
        _require_sound_uses(quantity, name, uses)
    else:
        _require_measure(quantity, field)
    if quantity.unit == "1/s" and not re.search("рад|rad", quantity.written) and not _ANGULAR_SPEED.fullmatch(name):
        raise _Misfit(f'"{quantity.written}" may mean radians or turns a second; write рад/с or об/с')
    size = unit_size(quantity.unit, in_millimetres=_in_millimetres(quantity, uses.fields_of(name) if name else [field]))
    if (number := number_in(quantity.amount)) is not None:
        return _plain(number * size)
    if size != 1 and set(NAME.findall(quantity.amount)) & names:
        raise _Misfit("an expression with parameters is in the file's own units already; remove the unit")
    return quantity.amount if size == 1 else f"({quantity.amount})*{_plain(size)}"


def _plain(number: Decimal) -> int | float:
    return int(number) if abs(number) < 1e15 and number == number.to_integral_value() else float(number)


def _from_date(text: str, fields: list[str]) -> str:
    """Excel makes the same date of 1/4 and 1.4, so only a field that must be below 1 tells them apart."""
    if (fraction := as_fraction(text)) and any(key_of(field) in ("delta", "tolerance") for field in fields):
        return fraction
    raise _Misfit(f'Excel has turned this number into the date "{text}"; format the cell as text and type it again')


def _require_measure(quantity: Measured, field: str, through: str = "") -> None:
    found, wanted = MEASURES[quantity.unit], measure_of(field)
    if found == wanted or ("diagram" in field and field.endswith("[2]") and found in ("N", "N*m")):
        return
    where = field if through else "this field"
    if not wanted:
        raise _Misfit(f'"{quantity.written}" does not suit {where}, which is a pure number; remove the unit')
    what, units = _WORDS[wanted]
    raise _Misfit(f'"{quantity.written}" does not suit {where}, which is {what}; use a unit such as {units}')


def _require_sound_uses(quantity: Measured, name: str, uses: Uses) -> None:
    """A constant may hide a unit, as in m*9.81; so a multiple is checked only where no constant could explain it."""
    scaled = uses.fields_of(name, MULTIPLE) if MEASURES[quantity.unit] in _LOADS else []
    for field in (*uses.fields_of(name, SUM), *(f for f in scaled if measure_of(f) in ("m", "deg", "rpm"))):
        if not field.startswith("params."):
            _require_measure(quantity, field, name)
    for field in uses.fields_of(name) if quantity.unit in ("1/s", "rps", "rad") else ():
        text = uses.texts[field]
        is_plain = SUM.fullmatch(text.replace(" ", "")) or (quantity.unit == "rad" and "pi" not in text)
        if name in NAME.findall(text) and not is_plain:
            own = "rpm" if quantity.unit != "rad" else "degrees"
            raise _Misfit(f"this is turned into {own}, which {field} may not expect; give it without a unit")


def _in_millimetres(quantity: Measured, fields: list[str]) -> bool:
    scales = {is_in_millimetres(field) for field in fields if measure_of(field) == "m" and field[:7] != "params."}
    if len(scales) > 1 and MEASURES[quantity.unit] == "m":
        raise _Misfit("this length sizes both gears, in mm, and links, in metres; give it without a unit")
    return True in scales
