"""A sheet on A4 pages at full size, with overlaps and marks for gluing."""

import io
import math
from itertools import product

from reportlab.lib.units import mm

from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.frames import A4
from tmmcalc.drawing.pdf import open_pdf, paint
from tmmcalc.drawing.primitives import SKETCH, Arc, Box, Drawing, Line, Style

MARGIN, OVERLAP = 10.0, 10.0  # mm: what a printer may leave blank, and the strip that is printed on both neighbours
WINDOW = Box(MARGIN, MARGIN, A4.right - MARGIN, A4.top - MARGIN)
STEP = complex(WINDOW.width - OVERLAP, WINDOW.height - OVERLAP)


def to_tiles(drawing: Drawing, style: Style, page: Box, number: int, words: Vocabulary) -> bytes:
    """Row by row from the top left. Each page is cut along its left and top edges and laid over its neighbours."""
    file = io.BytesIO()
    pdf = open_pdf(file, A4, words.drawing["tiles"].format(sheet=number))
    pdf.beginForm("sheet", page.left, page.bottom, page.right, page.top)
    paint(pdf, drawing, style)
    pdf.endForm()
    rows, columns = math.ceil((page.height - OVERLAP) / STEP.imag), math.ceil((page.width - OVERLAP) / STEP.real)
    for row, column in product(range(rows), range(columns)):
        pdf.scale(mm, mm)
        pdf.saveState()
        window = pdf.beginPath()
        window.rect(WINDOW.left, WINDOW.bottom, WINDOW.width, WINDOW.height)
        pdf.clipPath(window, stroke=False)
        pdf.translate(WINDOW.left - page.left - column * STEP.real, WINDOW.top - page.top + row * STEP.imag)
        pdf.doForm("sheet")
        pdf.restoreState()
        caption = words.drawing["tile"].format(sheet=number, row=row + 1, column=column + 1)
        paint(pdf, _marks(caption, words), SKETCH)
        pdf.showPage()
    pdf.save()
    return file.getvalue()


def _marks(caption: str, words: Vocabulary) -> Drawing:
    """Targets on the corners of the tile proper, which fall on those of its neighbours; and a length to check."""
    canvas, corner = Canvas(SKETCH), complex(WINDOW.left, WINDOW.top)
    for target in (corner, corner + STEP.real, corner - 1j * STEP.imag, corner + STEP.conjugate()):
        canvas.add(Arc(target, 2, Line.THIN))
        canvas.line(target - 4, target + 4)
        canvas.line(target - 4j, target + 4j)
    canvas.text(corner + 8 + 2j, caption)
    ruler = complex(WINDOW.left + 8, WINDOW.bottom - 3.5)
    canvas.line(ruler + 1.5j, ruler, ruler + 100, ruler + 100 + 1.5j)
    canvas.text(ruler + 103, words.drawing["tile_ruler"])
    return canvas.finish()
