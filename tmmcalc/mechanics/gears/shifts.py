"""The rules that choose a pair's shifts. Each returns them to three decimals, but for a fitted pair's second."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from tmmcalc.mechanics.gears.involute import PROFILE, involute, least_shift
from tmmcalc.mechanics.gears.pair import LEAST_CONTACT_RATIO, GearPair
from tmmcalc.mechanics.gears.shift_tables import EQUAL, UNEQUAL_HIGH, UNEQUAL_LOW, ShiftTable

PREFERRED_CONTACT_RATIO = 1.2
Teeth = tuple[int, int]
Shifts = tuple[float, float]


@dataclass(frozen=True)
class TableReading:
    """The rows that a table's shifts were read from, pinion first; two if they were interpolated."""

    rows: tuple[tuple[int, Shifts], ...]
    shifts: Shifts  # in the order of the pair's teeth


def shift_table(rule: str, teeth: Teeth) -> ShiftTable:
    return EQUAL if rule == "equal" else UNEQUAL_LOW if max(teeth) <= 2 * min(teeth) else UNEQUAL_HIGH


def from_table(rule: str, teeth: Teeth) -> TableReading | None:
    """None if the teeth lie outside the table."""
    pinion, wheel = sorted(teeth)
    column = shift_table(rule, teeth).get(pinion, {})
    if not column or not min(column) <= wheel <= max(column):
        return None
    around = sorted({max(z for z in column if z <= wheel), min(z for z in column if z >= wheel)})
    exact = [float(np.interp(wheel, around, [column[z][index] for z in around])) for index in (0, 1)]
    # Halves are rounded away from zero, so that equal and opposite shifts stay so.
    found = [round(shift + math.copysign(1e-12, shift), 3) for shift in exact]
    first, second = found if teeth[0] <= teeth[1] else found[::-1]
    return TableReading(tuple((z, column[z]) for z in around), (first, second))


def _clear_of_undercut(teeth: int) -> float:
    return math.ceil(least_shift(teeth) * 1000) / 1000


def least(teeth: Teeth) -> Shifts:
    """The least that avoid undercut; a wheel that needs none gets none."""
    return max(_clear_of_undercut(teeth[0]), 0.0), max(_clear_of_undercut(teeth[1]), 0.0)


def least_distance(module: float, teeth: Teeth) -> float:
    """At which the base circles touch."""
    return module * sum(teeth) / 2 * math.cos(PROFILE)


def shift_sum(module: float, teeth: Teeth, distance: float) -> float:
    angle = math.acos(least_distance(module, teeth) / distance)
    return float(sum(teeth) * (involute(angle) - involute(PROFILE)) / (2 * math.tan(PROFILE)))


def fitted(module: float, teeth: Teeth, distance: float) -> Shifts:
    """The sum that gives `distance`, shared by the manual's formula; then moved off undercut where the sum allows."""
    total, spread = shift_sum(module, teeth, distance), distance / module - sum(teeth) / 2
    first = round((total - spread * (teeth[1] - teeth[0]) / sum(teeth)) / 2, 3)
    low, high = _clear_of_undercut(teeth[0]), math.floor((total - least_shift(teeth[1])) * 1000) / 1000
    if low <= high:
        first = min(max(first, low), high)
    return first, total - first


def allowed(pair: GearPair, contact_ratio: float = LEAST_CONTACT_RATIO) -> Any:
    """Where the shifts lie inside the blocking contour."""
    return np.logical_and.reduce(
        np.broadcast_arrays(pair.contact_ratio >= contact_ratio, *(m >= 0 for m in pair.margins().values()))
    )


def shift_range(teeth: int) -> tuple[float, float]:
    """Wide enough for any shift that leaves the wheel neither undercut nor pointed."""
    return max(least_shift(teeth), -4.0) - 0.2, min(0.8 + 0.06 * teeth, 5.0)


def allowed_zone(teeth: Teeth) -> tuple[Any, Any]:
    """Both shifts at the points of a coarse grid that lie inside the blocking contour."""
    first, second = np.meshgrid(*(np.arange(*shift_range(count), 0.02) for count in teeth))
    with np.errstate(invalid="ignore", divide="ignore"):
        inside = allowed(GearPair(1, teeth, (first, second)))
    return first[inside], second[inside]


def balanced(teeth: Teeth, total: float | None = None) -> Shifts | None:
    """The shifts inside the blocking contour with the least greatest sliding, which is then alike on both wheels.

    `total` fixes their sum. None if the contour has no such point.
    """
    for contact_ratio in (PREFERRED_CONTACT_RATIO, LEAST_CONTACT_RATIO):
        step = 1 if total is not None else 10
        grids = [np.arange(round(low * 1000), round(high * 1000), step) for low, high in map(shift_range, teeth)]
        if best := _least_sliding(teeth, grids, total, contact_ratio):
            fine = [round(shift * 1000) + np.arange(-100, 101) for shift in best]
            return _least_sliding(teeth, fine, total, contact_ratio)
    return None


def _least_sliding(teeth: Teeth, thousandths: list[Any], total: float | None, contact_ratio: float) -> Shifts | None:
    first = thousandths[0] / 1000
    first, second = np.meshgrid(first, thousandths[1] / 1000) if total is None else (first, total - first)
    pair = GearPair(1, teeth, (first.ravel(), second.ravel()))
    with np.errstate(invalid="ignore", divide="ignore"):
        worst = np.maximum(-pair.greatest_sliding(0), -pair.greatest_sliding(1))
        worst = np.where(allowed(pair, contact_ratio), worst, np.inf)
    best = worst.argmin()
    return (float(pair.shifts[0][best]), float(pair.shifts[1][best])) if np.isfinite(worst[best]) else None
