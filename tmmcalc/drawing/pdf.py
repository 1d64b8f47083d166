"""Writes a drawing as a vector PDF through ReportLab."""

import io
from functools import cache

from reportlab import rl_config
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.pdfgeom import bezierArc

from tmmcalc.drawing.lettering import faces, set_text
from tmmcalc.drawing.primitives import Arc, Arrow, Box, Drawing, Fill, Line, Polyline, Style, Text

MARGIN = 0.8  # mm around a figure, for the width of its outer lines
_FILLS = {Fill.NONE: "", Fill.PAPER: " 1 g", Fill.INK: " 0 g"}
rl_config.useA85 = 0  # binary streams: smaller, and far quicker to write


def to_pdf(drawing: Drawing, style: Style, page: Box | None = None, title: str = "") -> bytes:
    """One page: `page`, or else just large enough. The same drawing gives the same bytes."""
    page = page or page_around(drawing)
    file = io.BytesIO()
    pdf = open_pdf(file, page, title)
    pdf.scale(mm, mm)
    pdf.translate(-page.left, -page.bottom)
    paint(pdf, drawing, style)
    pdf.save()
    return file.getvalue()


def page_around(drawing: Drawing) -> Box:
    box = drawing.box
    return Box(box.left - MARGIN, box.bottom - MARGIN, box.right + MARGIN, box.top + MARGIN)


def blank_pdf(page: Box) -> bytes:
    file = io.BytesIO()
    pdf = Canvas(file, (page.width * mm, page.height * mm))
    pdf.showPage()
    pdf.save()
    return file.getvalue()


def open_pdf(file: io.BytesIO, page: Box, title: str) -> Canvas:
    pdf = Canvas(file, (page.width * mm, page.height * mm), invariant=True, initialFontName=faces()[0].name)
    pdf.setTitle(title)
    pdf.setAuthor("")
    pdf.setSubject("")
    pdf.setCreator("tmm-report")
    return pdf


def paint(pdf: Canvas, drawing: Drawing, style: Style) -> None:
    """The canvas must be scaled to millimetres."""
    pdf.setLineJoin(1)
    for item in drawing.items:
        if isinstance(item, Text):
            _text(pdf, item)
        elif isinstance(item, Arrow):
            _arrow(pdf, item, style)
        else:
            _shape(pdf, item, style)


@cache
def _pen(line: Line, style: Style) -> str:
    return f"{line.weight * style.thick:.4f} w [{' '.join(f'{dash * style.symbol:.3f}' for dash in line.dashes)}] 0 d"


def _shape(pdf: Canvas, shape: Polyline | Arc, style: Style, *, stroke: bool = True) -> None:
    """As PDF operators: ReportLab's path objects spend most of a sheet's time on formatting numbers."""
    if isinstance(shape, Arc):
        x, y, radius = shape.centre.real, shape.centre.imag, shape.radius
        curves = bezierArc(x - radius, y - radius, x + radius, y + radius, shape.start, shape.sweep)
        steps = ["{:.4f} {:.4f} m".format(*curve) for curve in curves[:1]]
        steps += ["{2:.4f} {3:.4f} {4:.4f} {5:.4f} {6:.4f} {7:.4f} c".format(*curve) for curve in curves]
    else:
        steps = [f"{point.real:.3f} {point.imag:.3f} l" for point in shape.points]
        steps[0] = steps[0][:-1] + "m"
        if shape.closed:
            steps.append("h")
    if shape.fill == Fill.NONE:
        ending = "S"
    else:
        ending = "B*" if stroke else "f*"
    if steps:
        pdf.addLiteral(f"{_pen(shape.line, style)}{_FILLS[shape.fill]} {' '.join(steps)} {ending}")


def _arrow(pdf: Canvas, arrow: Arrow, style: Style) -> None:
    barbs = arrow.barbs()
    _shape(pdf, Polyline((arrow.tail, arrow.shaft_end()), arrow.line), style)
    _shape(pdf, Polyline((arrow.tip, *barbs), Line.THIN, closed=True, fill=Fill.INK), style, stroke=False)


def _text(pdf: Canvas, text: Text) -> None:
    pdf.saveState()
    pdf.setFillGray(0)
    pdf.translate(text.at.real, text.at.imag)
    pdf.rotate(text.angle)
    glyphs = pdf.beginText()
    for run in set_text(text.text, literal=text.literal).runs:
        x = run.x * text.height * text.squeeze - text.align * text.width
        glyphs.setFont(run.face.name, run.height * text.height / run.face.cap_height)
        glyphs.setTextTransform(
            run.face.narrowing * text.squeeze, 0, run.face.shear * run.stretch, run.stretch, x, run.y * text.height
        )
        glyphs.textOut(run.text)
    pdf.drawText(glyphs)
    pdf.restoreState()
