"""Numbers that are allowed, but more likely a slip of the unit."""

import math
from collections.abc import Iterator

from tmmcalc.errors import Fault
from tmmcalc.variant.measures import is_in_millimetres, key_of, leaves, measure_of
from tmmcalc.variant.schema import Sections

# The usual range in the file's units: by field or key, or else by measure.
_USUAL = {
    "linkage.crank.length": (0.001, 3),
    "length": (0.001, 15),
    "lengths": (0.001, 15),
    "module": (0.1, 100),
    "gear_pair.centre_distance": (0, math.inf),
    "lift": (0.0005, 0.5),
    "arm": (0.005, 2),
    "bore": (0.005, 2),
    "roller_radius": (0.0005, 0.5),
    "cutter_radius": (0.0005, 0.5),
    "min_curvature": (0, 0.5),
    "cam.offset": (0, 0.5),
    "swing": (2, 180),
    "pressure_angle": (2, 90),
}
_USUAL_BY_MEASURE = {
    "m": (0, 15),
    "rpm": (0.1, 50_000),
    "kg": (0, 20_000),
    "kg*m2": (0, 1e5),
    "N": (5, 2e7),
    "Pa": (5000, 3e8),
    "m/s2": (0, 30),
}
_UNITS = {"m": "m", "deg": "°", "rpm": "rpm", "kg": "kg", "kg*m2": "kg·m²", "N": "N", "Pa": "Pa", "m/s2": "m/s²"}
_LIKELY = {("m", "large"): "мм", ("mm", "small"): "м", ("deg", "small"): "рад", ("Pa", "small"): "МПа"}
_LIKELY |= {("kg", "large"): "г", ("N", "small"): "кН"}


def usual_range(field: str, measure: str) -> tuple[float, float]:
    key = "" if field.startswith("linkage.pivots.") else key_of(field)  # a pivot's key is the user's own name
    return _USUAL.get(field) or _USUAL.get(key) or _USUAL_BY_MEASURE.get(measure, (0, math.inf))


def doubts(sections: Sections) -> Iterator[Fault]:
    numbers = sections.model_dump(by_alias=True, exclude={"params"}, exclude_unset=True, warnings=False)
    for field, holder, key in leaves(numbers):
        measure, value = measure_of(field), holder[key]
        if not (measure and isinstance(value, float) and value):
            continue
        low, high = usual_range(field, measure)
        if not low <= abs(value) <= high:
            side, unit = "large" if abs(value) > high else "small", "mm" if is_in_millimetres(field) else measure
            size = f"{value:g} {_UNITS.get(unit, unit)}".replace(" °", "°")
            fault = f"{size} is unusually large" if side == "large" else f"{size} is unusually small"
            likely = _LIKELY.get((unit, side))
            cure = f'if you meant "{value:g} {likely}", write that' if likely else "check the number and its unit"
            yield Fault(field, f"{fault}; {cure}")
