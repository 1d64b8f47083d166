"""Numbers that are allowed, but more likely a slip of the unit."""

import math
import re
from collections.abc import Iterator

from tmmcalc.common.messages import Joined, Message, with_cure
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
    "gear_pair.face_width": (0, math.inf),
    "gear_pair.backlash": (0, math.inf),
    "lift": (0.0005, 0.5),
    "arm": (0.005, 2),
    "base_radius": (0.002, 2),
    "bore": (0.005, 2),
    "roller_radius": (0.0005, 0.5),
    "cutter_radius": (0.0005, 0.5),
    "min_curvature": (0, 0.5),
    "cam.offset": (0, 0.5),
    "journal_radius": (0.0005, 0.3),
    "balancing.partial.radius": (0.001, 3),
    "balancing.counterweights.radius": (0.001, 15),
    "rotor.unbalances.radius": (0, 3),
    "radii": (0.001, 3),
    "swing": (2, 180),
    "weight": (0, 2e5),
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
    "W": (60, 5e7),
}
_UNITS = {
    "m": Message("m"),
    "mm": Message("mm"),
    "rpm": Message("rpm"),
    "kg": Message("kg"),
    "kg*m2": Message("kg·m²"),
    "N": Message("N"),
    "Pa": Message("Pa"),
    "m/s2": Message("m/s²"),
    "W": Message("W"),
}
# The unit that a number was probably meant in, by the unit that it was taken in.
_LIKELY_IF_LARGE = {"m": "мм", "kg": "г"}
_LIKELY_IF_SMALL = {"mm": "м", "deg": "рад", "Pa": "МПа", "N": "кН", "W": "кВт"}


def usual_range(field: str, measure: str) -> tuple[float, float]:
    key = "" if field.startswith("linkage.pivots.") else key_of(field)  # a pivot's key is the user's own name
    return _USUAL.get(re.sub(r"\[\d+\]", "", field)) or _USUAL.get(key) or _USUAL_BY_MEASURE.get(measure, (0, math.inf))


def unit_warnings(sections: Sections) -> Iterator[Fault]:
    """Warns of each number that is outside the usual range of its field, such as a crank of 250 m."""
    numbers = sections.model_dump(by_alias=True, exclude={"params"}, exclude_unset=True, warnings=False)
    for field, holder, key in leaves(numbers):
        measure, value = measure_of(field), holder[key]
        if not (measure and isinstance(value, float) and value):
            continue
        low, high = usual_range(field, measure)
        if not low <= abs(value) <= high:
            unit = "mm" if is_in_millimetres(field) else measure
            yield Fault(field, _unusual_size(value, unit, is_large=abs(value) > high))


def _unusual_size(value: float, unit: str, *, is_large: bool) -> str:
    number = f"{value:g}"
    size = f"{number}°" if unit == "deg" else Joined(" ", [number, _UNITS.get(unit, unit)])
    if is_large:
        trouble, likely = Message("{size} is unusually large", size=size), _LIKELY_IF_LARGE.get(unit)
    else:
        trouble, likely = Message("{size} is unusually small", size=size), _LIKELY_IF_SMALL.get(unit)
    if likely:
        return with_cure(trouble, Message('if you meant "{number} {unit}", write that', number=number, unit=likely))
    return with_cure(trouble, Message("check the number and its unit"))
