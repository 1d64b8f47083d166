"""A ruler for a finished sheet."""

import io
import re
from itertools import pairwise

import numpy as np
import pdfplumber
import pytest

from tests.support.composing import album_of
from tests.support.pdf_pages import MM
from tmmcalc.drawing.frames import A1
from tmmcalc.drawing.pdf import to_pdf
from tmmcalc.drawing.primitives import SHEET


class Ruler:
    """Measures a sheet's PDF, in millimetres."""

    def __init__(self, results, subject):
        (sheet,) = (sheet for sheet in album_of(results).sheets if sheet.subject == f"{subject}_sheet")
        with pdfplumber.open(io.BytesIO(to_pdf(sheet.drawing, SHEET, A1))) as pdf:
            (page,) = pdf.pages
            assert (page.width / MM, page.height / MM) == pytest.approx((841, 594), abs=0.01)
            assert page.images == []

            def points(shape):
                return np.array([complex(x, page.height - top) / MM for x, top in shape["pts"]])

            self.lines = [points(line) for line in page.lines]
            self.curves = [points(shape) for shape in page.curves if not shape["fill"]]
            self.tips = np.array([points(shape)[0] for shape in page.curves if shape["fill"] and not shape["stroke"]])
            self.text = "".join(char["text"] for char in page.chars)

    def factors(self, index):
        found = re.findall(rf"[μµ]{index} = (\d+(?:,\d+)?)(?:·10(−\d))? ", self.text)
        return {float(f"{number}e{power or 0}".replace(",", ".").replace("−", "-")) for number, power in found}

    def has_line(self, vector):
        """Whole, or in two pieces with a label's width between them."""
        broken = (
            (a, d)
            for (a, b), (c, d) in pairwise(self.lines)
            if 0 < abs(c - b) < 10 and abs(abs(b - a) + abs(c - b) + abs(d - c) - abs(d - a)) < 1e-3
        )
        return any(abs(end - start - vector) < 0.05 for start, end in (*self.lines, *broken))

    def has_vector(self, vector):
        """A shaft that points along `vector`, with an arrowhead's tip `vector` away from its tail."""
        tails = (tail for tail, end in self.lines if abs(np.angle((end - tail) / vector)) < 0.01)
        return any(abs(tail + vector - self.tips).min() < 0.05 for tail in tails)
