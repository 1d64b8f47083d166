"""A picture in layers of colour, and the files that it can be saved as."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from reportlab.lib.units import mm

from tmmcalc.common.messages import Message
from tmmcalc.drawing.pdf import open_pdf, paint
from tmmcalc.drawing.primitives import NOTE, Box, Drawing
from tmmcalc.drawing.svg import svg_layer, to_svg
from tmmcalc.errors import InputError

INK, PATH, ALERT = "#000000", "#2a6fb0", "#d01818"
_PIXELS = 900  # along the longer side
_FRAME_TIME = 70  # ms


@dataclass(frozen=True)
class Picture:
    layers: tuple[tuple[Drawing, str], ...]  # each with its colour
    least: Box | None = None  # kept in view, so that the frames of an animation do not jump

    @property
    def page(self) -> Box:
        boxes = [drawing.box.grown(2) for drawing, _ in self.layers if drawing.items]
        if self.least:
            boxes.append(self.least)
        return Box.around(corner for box in boxes for corner in box.corners)

    def svg(self) -> str:
        return to_svg((svg_layer(drawing, NOTE, colour) for drawing, colour in self.layers), self.page)


def _pdf(pictures: Sequence[Picture]) -> bytes:
    page, file = Box.around(corner for picture in pictures for corner in picture.page.corners), io.BytesIO()
    pdf = open_pdf(file, page, "")
    for picture in pictures:
        pdf.scale(mm, mm)
        pdf.translate(-page.left, -page.bottom)
        for drawing, colour in picture.layers:
            pdf.setStrokeColor(colour)
            paint(pdf, drawing, NOTE)
        pdf.showPage()
    pdf.save()
    return file.getvalue()


def format_of(path: Path) -> str:
    if (suffix := path.suffix.lower()) not in (".png", ".svg", ".pdf", ".gif"):
        raise InputError.at(
            "--out", Message("{path} is not a picture's name; end it with .png, .svg, .pdf or .gif", path=path)
        )
    return suffix[1:]


def encoded(pictures: Sequence[Picture], kind: str) -> bytes:
    """A GIF takes all the pictures as its frames, and the other kinds the first."""
    if kind == "svg":
        return pictures[0].svg().encode()
    if kind == "pdf":
        return _pdf(pictures[:1])
    import pypdfium2  # slow to import

    with pypdfium2.PdfDocument(_pdf(pictures)) as pages:
        first, *rest = (page.render(scale=_PIXELS / max(page.get_size())).to_pil().quantize(64) for page in pages)
    file = io.BytesIO()
    if rest:
        first.save(file, kind, save_all=True, append_images=rest, duration=_FRAME_TIME, loop=0)
    else:
        first.save(file, kind)
    return file.getvalue()
