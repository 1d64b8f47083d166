"""The basic rack of ГОСТ 13755, in modules, and the involute function."""

import math
from typing import Any

import numpy as np

PROFILE_DEG = 20.0
PROFILE = math.radians(PROFILE_DEG)
ADDENDUM = 1.0
CLEARANCE = 0.25
TIP_ROUNDING = 0.38
_NEWTON_STEPS = 8


def involute(angle: Any) -> Any:
    """inv α = tan α − α, with the angle in radians."""
    return np.tan(angle) - angle


def solve_involute(value: Any) -> Any:
    """The angle whose involute is `value`, by Newton's method from above; NaN where `value` is not positive."""
    value = np.where(value > 0, value, np.nan)
    angle = np.minimum(np.cbrt(3 * value), np.arctan(value + np.pi / 2))
    for _ in range(_NEWTON_STEPS):
        angle = angle - (involute(angle) - value) / np.tan(angle) ** 2
    return angle


def least_shift(teeth: int) -> float:
    """The shift below which the straight part of the rack cuts into the foot of the involute."""
    return ADDENDUM - teeth * math.sin(PROFILE) ** 2 / 2
