"""Plane vectors as complex numbers: multiplying by `1j` turns a vector 90° counter-clockwise."""

import cmath
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Scalars = NDArray[np.floating[Any]]
Vectors = NDArray[np.complexfloating[Any, Any]]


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


def direction(degrees: float) -> complex:
    """A unit vector, exact along the axes."""
    return 1j ** int(degrees // 90 % 4) if degrees % 90 == 0 else cmath.rect(1, math.radians(degrees))


def angle_of(vector: complex) -> float:
    """Degrees from +x, in [0, 360)."""
    return round(math.degrees(cmath.phase(vector)), 11) % 360
