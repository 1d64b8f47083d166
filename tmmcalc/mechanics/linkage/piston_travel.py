"""Finds the angles that link 1 passes while an input cylinder makes its stroke."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from tmmcalc.common.vectors import Scalars
from tmmcalc.mechanics.linkage.input_cylinder import WHOLE_STROKE, Analogues, InputCylinder
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.search import GRID, STEP, Arc, sign_changes

_LEAST_ARM = 1e-3  # of that at the start; a piston with less leverage on link 1 is at a dead point
_TABLE_STEPS = 720
_BISECTIONS = 60


class OutOfTravel(Exception):
    """The piston cannot make its stroke. `reach` is the nearest that its coordinate comes to the `wanted` one."""

    def __init__(self, wanted: float, reach: float | None, *, is_start: bool) -> None:
        self.wanted, self.reach, self.is_start = wanted, reach, is_start


def driven_by(mechanism: Mechanism, cylinder: InputCylinder, near_deg: float) -> Mechanism:
    """The same linkage with that input. Of link 1's angles at the start of the stroke, it takes the nearest one."""
    analogues = partial(mechanism.analogues, cylinder.piston)
    with np.errstate(invalid="ignore", divide="ignore"):
        first = _first_angle(analogues, cylinder.start, near_deg)
        angles = np.linspace(first, _last_angle(analogues, cylinder, first), _TABLE_STEPS + 1)
        percentages = cylinder.percentage(1.0) * abs(analogues(angles)[0] - cylinder.start)
    cylinder = replace(cylinder, percentages=tuple(percentages.tolist()), angles=tuple(angles.tolist()))
    return replace(mechanism, crank=replace(mechanism.crank, sense=1, range=(0.0, WHOLE_STROKE), cylinder=cylinder))


def possible_swing(mechanism: Mechanism, cylinder: InputCylinder, near_deg: float) -> tuple[Arc, float | None]:
    """Link 1's angles over as much of the stroke as can be made, and the one at which the piston sticks, if it does."""
    analogues = partial(mechanism.analogues, cylinder.piston)
    with np.errstate(invalid="ignore", divide="ignore"):
        for stroke in (cylinder, replace(cylinder, start=cylinder.end, end=cylinder.start)):
            with suppress(OutOfTravel):
                first = _first_angle(analogues, stroke.start, near_deg)
                last, reach = _stop(analogues, stroke, first)
                low, high = sorted((first, last))
                return (low, max(high, low + STEP)), None if _is_at_end(stroke, reach) else last
        misses = abs(analogues(GRID)[0] - cylinder.start)
    nearest = near_deg if np.isnan(misses).all() else float(GRID[np.nanargmin(misses)])
    return (nearest, nearest + STEP), nearest


def _first_angle(analogues: Analogues, start: float, near_deg: float) -> float:
    angles = np.array(sign_changes(lambda at: analogues(at)[0] - start))
    # The edge of the angles at which the linkage assembles looks like a root too.
    places = analogues(GRID)[0]
    angles = angles[abs(analogues(angles)[0] - start) < 1e-9 * np.nan_to_num(abs(places)).max()]
    if not len(angles):
        known = places[~np.isnan(places)]
        raise OutOfTravel(start, float(known[abs(known - start).argmin()]) if len(known) else None, is_start=True)
    turns = (angles - near_deg + 180) % 360 - 180
    return float(near_deg + turns[abs(turns).argmin()])


def _last_angle(analogues: Analogues, cylinder: InputCylinder, first: float) -> float:
    angle, reach = _stop(analogues, cylinder, first)
    if not _is_at_end(cylinder, reach):
        raise OutOfTravel(cylinder.end, reach, is_start=False)
    return angle


def _is_at_end(cylinder: InputCylinder, place: float) -> bool:
    return abs(place - cylinder.end) < 1e-9 * cylinder.stroke


def _stop(analogues: Analogues, cylinder: InputCylinder, first: float) -> tuple[float, float]:
    """Link 1's angle and the piston's coordinate at the end of the stroke, or at a dead point before it."""
    arm_at_start = analogues(np.array([first]))[1][0]
    way = cylinder.sense * np.sign(arm_at_start)
    angles = first + way * np.arange(0, 360, STEP)
    least_arm = _LEAST_ARM * abs(arm_at_start)

    def is_under_way(at: Scalars) -> NDArray[np.bool_]:
        place, arm, _ = analogues(at)
        return np.asarray((cylinder.sense * way * arm > least_arm) & (cylinder.sense * (cylinder.end - place) > 0))

    stop = int(is_under_way(angles).argmin())
    low, high = angles[max(stop - 1, 0)], angles[stop]
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        low, high = (middle, high) if is_under_way(np.array([middle]))[0] else (low, middle)
    return float(low), float(analogues(np.array([low]))[0][0])
