"""What a drawing is made of. Points are complex numbers, in millimetres of paper, with y up."""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from functools import cached_property, lru_cache
from itertools import chain
from typing import Self

from tmmcalc.drawing.lettering import set_text


class Line(Enum):
    """ГОСТ 2.303 lines: weight as a share of the thick line's, and dashes in millimetres."""

    THICK = (1.0, ())
    MEDIUM = (0.62, ())
    THIN = (0.38, ())
    DASHED = (0.38, (2.5, 1.2))
    AXIS = (0.38, (8, 1.3, 0.4, 1.3))
    PHANTOM = (0.38, (7, 1.1, 0.4, 1.1, 0.4, 1.1))

    def __init__(self, weight: float, dashes: tuple[float, ...]) -> None:
        self.weight = weight
        self.dashes = dashes


class Fill(Enum):
    NONE = 0
    PAPER = 1
    INK = 2


@dataclass(frozen=True)
class Box:
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, points: Iterable[complex]) -> "Box":
        listed = list(points)
        xs, ys = [point.real for point in listed], [point.imag for point in listed]
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.bottom + self.top) / 2

    @property
    def corners(self) -> tuple[complex, ...]:
        left, bottom, right, top = self.left, self.bottom, self.right, self.top
        return complex(left, bottom), complex(right, bottom), complex(right, top), complex(left, top)

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.bottom < other.top and other.bottom < self.top
        )


@dataclass(frozen=True)
class Polyline:
    points: tuple[complex, ...]
    line: Line
    closed: bool = False
    fill: Fill = Fill.NONE

    def outline(self) -> tuple[complex, ...]:
        return (*self.points, self.points[0]) if self.closed else self.points

    def moved(self, shift: complex) -> Self:
        return type(self)(tuple([point + shift for point in self.points]), self.line, self.closed, self.fill)


@lru_cache(maxsize=1024)
def _spokes(radius: float, start: float, sweep: float) -> tuple[complex, ...]:
    steps = math.ceil(abs(sweep) / (30 if radius < 3 else 5)) or 1
    return tuple(cmath.rect(radius, math.radians(start + sweep * step / steps)) for step in range(steps + 1))


@dataclass(frozen=True)
class Arc:
    """A circle, or `sweep` degrees of one counter-clockwise from `start`."""

    centre: complex
    radius: float
    line: Line
    fill: Fill = Fill.NONE
    start: float = 0.0
    sweep: float = 360.0

    def outline(self) -> tuple[complex, ...]:
        return tuple([self.centre + spoke for spoke in _spokes(self.radius, self.start, self.sweep)])

    def moved(self, shift: complex) -> Self:
        return type(self)(self.centre + shift, self.radius, self.line, self.fill, self.start, self.sweep)


@dataclass(frozen=True)
class Arrow:
    """A vector. Its head lies within its length, so tail to tip is what a ruler reads."""

    tail: complex
    tip: complex
    line: Line
    head: float
    name: str = ""

    def barbs(self) -> tuple[complex, complex]:
        back = (self.tail - self.tip) / abs(self.tail - self.tip) * min(self.head, abs(self.tail - self.tip))
        return self.tip + back * (1 + 0.17j), self.tip + back * (1 - 0.17j)

    def shaft_end(self) -> complex:
        """Inside the head, or the shaft's width would blunt the tip."""
        return 0.4 * sum(self.barbs()) + 0.2 * self.tip

    def outline(self) -> tuple[complex, ...]:
        return self.tail, self.tip, *self.barbs(), self.tip

    def moved(self, shift: complex) -> Self:
        return type(self)(self.tail + shift, self.tip + shift, self.line, self.head, self.name)


@dataclass(frozen=True)
class Text:
    """`at` is on the baseline; `align` is 0 for the left end, 0.5 for the middle, 1 for the right end."""

    at: complex
    text: str
    height: float  # of capitals
    align: float = 0.0
    angle: float = 0.0
    literal: bool = False  # a user's words, not symbol markup
    squeeze: float = 1.0

    @property
    def width(self) -> float:
        return set_text(self.text, literal=self.literal).width * self.height * self.squeeze

    def outline(self) -> tuple[complex, ...]:
        setting, turn = set_text(self.text, literal=self.literal), cmath.rect(1, math.radians(self.angle))
        width = setting.width * self.height * self.squeeze
        first = self.at + complex(-self.align * width, setting.bottom * self.height) * turn
        along, up = width * turn, 1j * (setting.top - setting.bottom) * self.height * turn
        return first, first + along, first + along + up, first + up, first

    def moved(self, shift: complex) -> Self:
        return type(self)(self.at + shift, self.text, self.height, self.align, self.angle, self.literal, self.squeeze)


Item = Polyline | Arc | Arrow | Text


@dataclass(frozen=True)
class Drawing:
    """Items in painting order."""

    items: tuple[Item, ...]

    @classmethod
    def of(cls, parts: Iterable["Drawing"]) -> "Drawing":
        parts = [part for part in parts if part.items]
        whole = cls(tuple(item for part in parts for item in part.items))
        return whole._known_to_fill(corner for part in parts for corner in part.box.corners) if parts else whole

    def _known_to_fill(self, corners: Iterable[complex]) -> "Drawing":
        """Spares `box` a walk over every point."""
        vars(self)["box"] = Box.around(corners)
        return self

    @cached_property
    def box(self) -> Box:
        return Box.around(chain.from_iterable([item.outline() for item in self.items]))

    def moved(self, shift: complex) -> "Drawing":
        moved = Drawing(tuple([item.moved(shift) for item in self.items]))
        return moved._known_to_fill(corner + shift for corner in self.box.corners) if self.items else moved

    def centred(self, centre: complex) -> "Drawing":
        return self.moved(centre - self.box.centre)

    def fits(self, width: float, height: float) -> bool:
        return self.box.width <= width and self.box.height <= height


@dataclass(frozen=True)
class Style:
    """The sizes that differ between a sheet and a figure of the note."""

    thick: float  # the thick line's width
    text: float
    symbol: float  # a factor on the kinematic symbols' sizes
    head: float  # an arrowhead's length


SHEET = Style(thick=0.8, text=3.5, symbol=1.0, head=3.5)
NOTE = Style(thick=0.55, text=3.0, symbol=0.72, head=3.0)
SKETCH = Style(thick=0.45, text=2.5, symbol=0.55, head=2.0)
