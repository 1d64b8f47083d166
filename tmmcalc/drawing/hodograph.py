"""The path of a vector's tip over a cycle, true to scale."""

from dataclasses import dataclass

import numpy as np

from tmmcalc.common.vectors import Vectors
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import Box, Drawing, Line, Style

_NUMBERS_APART = 2.2  # heights of the text; a position nearer than that to a numbered one gets only its dot


@dataclass(frozen=True)
class Hodograph:
    symbol: str
    unit: str
    tips: Vectors
    marks: tuple[tuple[complex, str], ...]  # the tips in the numbered positions
    other: Vectors | None = None  # a second path, dashed, to compare with

    @property
    def box(self) -> Box:
        return Box.around([0j, *self.tips, *(() if self.other is None else self.other)])

    def spaced_marks(self, least: float) -> list[tuple[complex, str]]:
        """Those that are at least so far from every earlier one, and so have room for their numbers."""
        kept: list[tuple[complex, str]] = []
        for tip, label in self.marks:
            if all(abs(tip - other) >= least for other, _ in kept):
                kept.append((tip, label))
        return kept


def draw_hodograph(hodograph: Hodograph, factor: float, style: Style) -> Drawing:
    """With a ray to each numbered position, and an arrow on the longest vector."""
    canvas, box = Canvas(style), hodograph.box
    right, top = box.right / factor + 10, box.top / factor + 10
    canvas.arrow(box.left / factor - 4 + 0j, right + 0j, Line.THIN)
    canvas.arrow(1j * (box.bottom / factor - 4), 1j * top, Line.THIN)
    canvas.text(complex(right - 2, 2), "x")
    canvas.text(complex(2, top - 2), "y")
    canvas.curve(hodograph.tips / factor)
    if hodograph.other is not None and hodograph.other.any():
        canvas.curve(hodograph.other / factor, Line.DASHED)
    for tip, _ in hodograph.marks:
        canvas.line(0j, tip / factor)
        canvas.dot(tip / factor, 0.5)
    for tip, label in hodograph.spaced_marks(_NUMBERS_APART * style.text * factor):
        canvas.label(tip / factor, label, toward=tip / abs(tip) if tip else 0j)
    longest = complex(hodograph.tips[np.argmax(abs(hodograph.tips))]) / factor
    canvas.arrow(0j, longest)
    canvas.label_at([longest * share for share in (0.6, 0.75, 0.45)], f"{hodograph.symbol}^{{max}}")
    return canvas.finish()
