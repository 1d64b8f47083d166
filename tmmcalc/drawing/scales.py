"""Scale factors: quantity per millimetre of paper, always a round number, and as large a drawing as fits."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count

from tmmcalc.drawing.primitives import Drawing
from tmmcalc.formula import format_number

_ROUND = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
# ГОСТ 2.302: real millimetres in one millimetre of paper.
_STANDARD = (0.01, 0.02, 0.025, 0.05, 0.1, 0.2, 0.25, 0.4, 0.5, 1, 2, 2.5, 4, 5, 10, 15, 20, 25, 40, 50, 75, 100)
_STANDARD_LARGE = (200, 400, 500, 800, 1000)
_WORTHWHILE = 0.97  # a smaller scale must bring a drawing down to this share of its size
_TRIES_IN_VAIN = 6


@dataclass(frozen=True)
class Scaled:
    """A drawing with the factor that it was drawn to."""

    drawing: Drawing
    factor: float


def round_factors(least: float) -> Iterator[float]:
    """Round factors from `least` up. With nothing to show, they start from 1."""
    least = least if least > 1e-13 else 1.0
    for power in count(math.floor(math.log10(least))):
        yield from (factor for step in _ROUND if (factor := float(f"{step}e{power}")) >= least * (1 - 1e-9))


def round_factor(extent: float, room: float) -> float:
    """The smallest round factor that brings `extent` within `room` millimetres."""
    return next(round_factors(extent / room))


def standard_factors(least: float) -> Iterator[float]:
    """Length factors in m/mm that are standard scales; beyond the standard's range, round ones."""
    yield from (ratio / 1000 for ratio in (*_STANDARD, *_STANDARD_LARGE) if ratio / 1000 >= least * (1 - 1e-9))
    yield from round_factors(max(least, 1.25))


def scale_name(factor: float) -> str:
    """`1:2` for 0.002 m/mm."""
    ratio = factor * 1000
    return f"1:{format_number(ratio)}" if ratio >= 1 else f"{format_number(1 / ratio)}:1"


def fit(draw: Callable[[float], Drawing], factors: Iterator[float], width: float, height: float) -> Scaled:
    """The drawing at the first factor with which it fits, labels included.

    If its lettering alone is too large, it is given at the factor beyond which it hardly shrinks.
    """
    best, least, in_vain = None, math.inf, 0
    for factor in factors:
        drawing = draw(factor)
        excess = max(drawing.box.width / width, drawing.box.height / height)
        if drawing.fits(width, height):
            return Scaled(drawing, factor)
        if excess < _WORTHWHILE * least:
            best, least, in_vain = Scaled(drawing, factor), excess, 0
        elif (in_vain := in_vain + 1) == _TRIES_IN_VAIN:
            break
    assert best
    return best


def read(length: float) -> float:
    """A length on paper as a ruler gives it: to 0.1 mm."""
    return math.floor(abs(length) * 10 + 0.5 + 1e-9) / 10
