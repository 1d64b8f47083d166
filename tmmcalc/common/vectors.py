"""Plane vectors as complex numbers: multiplying by `1j` turns a vector 90° counter-clockwise."""

import cmath
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Scalars = NDArray[np.floating[Any]]
Vectors = NDArray[np.complexfloating[Any, Any]]

# glibc gives freed memory back to the system at once, and over thousands of positions fetching it again takes longer
# than the arithmetic. Once it has seen a block this large freed, it keeps that much. The block is never touched.
np.empty(8_000_000, np.uint8)


def dot(a: Any, b: Any) -> Any:
    """Of single vectors or arrays of them."""
    return a.real * b.real + a.imag * b.imag


def cross(a: Any, b: Any) -> Any:
    """Of single vectors or arrays of them; the moment of force `b` at radius `a`."""
    return a.real * b.imag - a.imag * b.real


def components(vector: Any, first: Any, second: Any) -> tuple[Any, Any]:
    """The numbers x, y for which x·first + y·second is `vector`."""
    determinant = cross(first, second)
    return cross(vector, second) / determinant, cross(first, vector) / determinant


def joined(x: Any, y: Scalars) -> Vectors:
    """x + 1j·y, without the complex multiplication."""
    vectors = np.empty(len(y), complex)
    vectors.real, vectors.imag = x, y
    return vectors


def directions(degrees: Scalars) -> Vectors:
    """Unit vectors, the same in every turn."""
    # From the tangent of the half angle: one slow function instead of two.
    half = np.tan((degrees - 360 * np.rint(degrees / 360)) * (math.pi / 360))
    doubled = 2 / (1 + half * half)
    return joined(doubled - 1, doubled * half)


def distinct(values: Scalars) -> Scalars:
    """In order. np.unique does the same, but is slow to import."""
    values = np.sort(values)
    return np.asarray(values[np.diff(values, prepend=-np.inf) > 0])


def direction(degrees: float) -> complex:
    """A unit vector, exact along the axes."""
    return 1j ** int(degrees // 90 % 4) if degrees % 90 == 0 else cmath.rect(1, math.radians(degrees))


def angle_of(vector: complex) -> float:
    """Degrees from +x, in [0, 360)."""
    return round(math.degrees(cmath.phase(vector)), 11) % 360


def signed_angle(degrees: float) -> float:
    """The same direction, from -180° to 180°."""
    return (degrees + 180) % 360 - 180
