"""The ЕСКД frames as shapes in the page headers: lines, and text boxes that can be edited."""

from collections.abc import Iterator
from itertools import count
from typing import Any

from reportlab.pdfbase.pdfmetrics import stringWidth

from tmmcalc.document.word.markup import element, field, run
from tmmcalc.drawing.frames import A4
from tmmcalc.drawing.lettering import faces
from tmmcalc.drawing.primitives import NOTE, Box, Drawing, Line, Polyline, Text

_EMU = 36000  # in a millimetre
_CAP_HEIGHT = 0.716  # of Arial, in em
_ARIAL = 0.93  # its width over that of DejaVu Sans, by which texts are measured
# The cells that the typesetters fill: a field, and the cell's centre.
_NUMBERS = {"first": (("PAGE", 177.5 + 22.5j), ("NUMPAGES", 195 + 22.5j)), "next": (("PAGE", 200 + 9j),)}
_NUMBER_HEIGHT = 3.0
_FIRST_ID = {"plain": 10_000, "first": 20_000, "next": 30_000}  # clear of the pictures' identifiers


def frame_runs(name: str, frame: Drawing) -> Iterator[Any]:
    """A run for each shape, anchored to the page and behind the text."""
    lines = [item for item in frame.items if isinstance(item, Polyline)]
    shapes = [
        (A4, _lines([item for item in lines if item.line == line], line))
        for line in dict.fromkeys(i.line for i in lines)
    ]
    shapes += [_text(item) for item in frame.items if isinstance(item, Text)]
    for instruction, centre in _NUMBERS.get(name, ()):
        box = Box(centre.real - 5, centre.imag - 2.5, centre.real + 5, centre.imag + 2.5)
        shapes.append((box, _text_box(box, field(instruction, 0, _font(_NUMBER_HEIGHT)), "center")))
    for number, (box, shape) in zip(count(_FIRST_ID[name]), shapes):
        yield element(_anchored(number, box, shape))


def _emu(millimetres: float) -> int:
    return round(millimetres * _EMU)


def _size(box: Box) -> str:
    return f'cx="{_emu(box.width)}" cy="{_emu(box.height)}"'


def _anchored(number: int, box: Box, shape: str) -> str:
    return (
        '<w:r><mc:AlternateContent><mc:Choice Requires="wps"><w:drawing>'
        f'<wp:anchor distT="0" distB="0" distL="0" distR="0" simplePos="0" relativeHeight="{number}" behindDoc="1" '
        'locked="0" layoutInCell="1" allowOverlap="1"><wp:simplePos x="0" y="0"/>'
        f'<wp:positionH relativeFrom="page"><wp:posOffset>{_emu(box.left)}</wp:posOffset></wp:positionH>'
        f'<wp:positionV relativeFrom="page"><wp:posOffset>{_emu(A4.top - box.top)}</wp:posOffset></wp:positionV>'
        f'<wp:extent {_size(box)}/><wp:effectExtent l="0" t="0" r="0" b="0"/><wp:wrapNone/>'
        f'<wp:docPr id="{number}" name="frame {number}"/><wp:cNvGraphicFramePr/><a:graphic>'
        '<a:graphicData uri="http://schemas.microsoft.com/office/word/2010/wordprocessingShape">'
        f"<wps:wsp>{shape}</wps:wsp></a:graphicData></a:graphic></wp:anchor>"
        "</w:drawing></mc:Choice></mc:AlternateContent></w:r>"
    )


def _lines(polylines: list[Polyline], line: Line) -> str:
    path = "".join(
        f'<a:{step}><a:pt x="{_emu(point.real)}" y="{_emu(A4.top - point.imag)}"/></a:{step}>'
        for polyline in polylines
        for index, point in enumerate(polyline.outline())
        for step in ["lnTo" if index else "moveTo"]
    )
    return (
        f'<wps:cNvSpPr/><wps:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {_size(A4)}/></a:xfrm>'
        '<a:custGeom><a:avLst/><a:gdLst/><a:ahLst/><a:cxnLst/><a:rect l="0" t="0" r="r" b="b"/><a:pathLst>'
        f'<a:path w="{_emu(A4.width)}" h="{_emu(A4.height)}" fill="none">{path}</a:path></a:pathLst></a:custGeom>'
        f'<a:noFill/><a:ln w="{_emu(line.weight * NOTE.thick)}" cap="sq">'
        '<a:solidFill><a:srgbClr val="000000"/></a:solidFill></a:ln></wps:spPr><wps:bodyPr/>'
    )


def _font(height: float, scale: float = 1.0) -> str:
    half_points = round(2 * height / _CAP_HEIGHT * 72 / 25.4)
    return (
        '<w:rPr><w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/><w:i/>'
        f'<w:w w:val="{max(round(100 * scale), 1)}"/><w:sz w:val="{half_points}"/></w:rPr>'
    )


def _text(text: Text) -> tuple[Box, str]:
    """Narrowed to the width that it has in the PDF, in a box with some room to spare."""
    natural = _ARIAL * float(stringWidth(text.text, faces()[-1].name, text.height / _CAP_HEIGHT))
    length, half = text.width + min(4 + 0.3 * text.width, 16), 0.85 * text.height
    corners = (
        complex(-text.align * length, text.height / 2 - half),
        complex((1 - text.align) * length, text.height / 2 + half),
    )
    box = Box.around(text.at + corner * (1j if text.angle else 1) for corner in corners)
    content = run(text.text, _font(text.height, min(text.width / natural, 1.0)))
    return box, _text_box(box, content, "center" if text.align else "left", upright=bool(text.angle))


def _text_box(box: Box, content: str, justify: str, *, upright: bool = False) -> str:
    return (
        f'<wps:cNvSpPr txBox="1"/><wps:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {_size(box)}/></a:xfrm>'
        '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom><a:noFill/><a:ln><a:noFill/></a:ln></wps:spPr>'
        f'<wps:txbx><w:txbxContent><w:p><w:pPr><w:jc w:val="{justify}"/></w:pPr>{content}</w:p></w:txbxContent>'
        f'</wps:txbx><wps:bodyPr vert="{"vert270" if upright else "horz"}" wrap="square" '
        'lIns="0" tIns="0" rIns="0" bIns="0" anchor="ctr"><a:noAutofit/></wps:bodyPr>'
    )
