"""The tooth that the rack really cuts: involute, trochoid fillet, and the undercut where there is one."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from tmmcalc.common.vectors import Vectors
from tmmcalc.mechanics.gears.involute import ADDENDUM, CLEARANCE, PROFILE, TIP_ROUNDING
from tmmcalc.mechanics.gears.pair import GearPair, Wheel

_DEPTH = ADDENDUM + CLEARANCE - TIP_ROUNDING  # of the centre of the rack tip's rounding, below the datum line
_OFFSET = math.pi / 4 - _DEPTH * math.tan(PROFILE) - TIP_ROUNDING / math.cos(PROFILE)  # from the rack tooth's middle
_BISECTIONS = 50


def _fillet(wheel: Wheel, normal: Any) -> tuple[Any, Any]:
    """Radius and half-angle of the point cut by the rounding where its normal is at `normal` to the pitch line."""
    depth = (_DEPTH - wheel.shift) * wheel.module
    aside = depth / np.tan(normal)  # the normal passes through the pitch point
    point = aside + 1j * (wheel.pitch_radius - depth) + TIP_ROUNDING * wheel.module * np.exp(-1j * normal)
    rolled = (aside - _OFFSET * wheel.module) / wheel.pitch_radius
    return abs(point), math.pi / wheel.teeth - np.arctan2(point.real, point.imag) + rolled


def _bisect(is_past: Callable[[float], bool], before: float, past: float) -> float:
    for _ in range(_BISECTIONS):
        middle = (before + past) / 2
        if is_past(middle):
            past = middle
        else:
            before = middle
    return past


@dataclass(frozen=True)
class Flank:
    """One side of a tooth whose middle lies along +x, from the root up."""

    fillet: Vectors
    involute: Vectors


def flank(wheel: Wheel, count: int = 40) -> Flank:
    """One side of a wheel's tooth, with `count` points to each of its two curves."""

    def outside_involute(normal: float) -> bool:
        radius, angle = _fillet(wheel, normal)
        return bool(angle >= wheel.half_angle(radius))  # NaN, and so False, below the base circle

    last_normal = PROFILE
    if wheel.boundary_curvature < 0:  # the undercut ends where it crosses the involute
        last_normal = _bisect(outside_involute, math.pi / 2, PROFILE)
    radii, angles = _fillet(wheel, np.linspace(math.pi / 2, last_normal, count))
    top = float(wheel.top_radius)
    fillet = (radii * np.exp(1j * angles))[radii <= top]

    end_radii = np.array([min(radii[-1], top), top])
    first_roll, last_roll = np.sqrt(np.maximum((end_radii / wheel.base_radius) ** 2 - 1, 0))
    involute_radii = wheel.base_radius * np.hypot(1, np.linspace(first_roll, last_roll, count))
    return Flank(fillet, involute_radii * np.exp(1j * wheel.half_angle(involute_radii)))


def outline(wheel: Wheel, teeth: range, count: int = 40) -> Vectors:
    """The given teeth counter-clockwise, from the middle of one gap to that of another. Tooth 0 lies along +x."""
    side, pitch = flank(wheel, count), 2 * math.pi / wheel.teeth

    def arc(point: complex, to: float) -> Vectors:
        return np.asarray(abs(point) * np.exp(1j * np.linspace(np.angle(point), to, count // 4 + 2)[1:]))

    root, tip = arc(side.fillet[0], pitch / 2)[::-1], arc(side.involute[-1], 0)
    half = np.concatenate([root, side.fillet, side.involute[1:], tip])
    tooth = np.concatenate([half.conjugate(), half[-2::-1]])
    first, *others = (tooth * np.exp(1j * pitch * number) for number in teeth)
    return np.concatenate([first, *(points[1:] for points in others)])  # neighbours share a point


def meshed(
    pair: GearPair, teeth: range, turned: float = 0.0, count: int = 40
) -> list[tuple[complex, complex, Vectors]]:
    """Each wheel's centre, the direction of its tooth 0, and its outline. The pitch point is at 0, wheel 1 below it.

    The two teeth 0 touch in the pitch point until wheel 1 is `turned` clockwise by that many radians.
    """
    placed = []
    for index, side in enumerate((1, -1)):
        wheel, radius = pair.wheels[index], pair.working_radius(index)
        angle = side * (math.pi / 2 - turned * pair.teeth[0] / wheel.teeth) + wheel.half_angle(radius)
        centre, way = complex(0, -side * radius), complex(np.exp(1j * angle))
        placed.append((centre, way, centre + way * outline(wheel, teeth, count)))
    return placed
