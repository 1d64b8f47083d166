"""Writes a drawing as SVG, for the screen. The browser's own slanted sans-serif is fitted to the lettering's widths."""

from collections.abc import Iterable
from xml.sax.saxutils import escape

from tmmcalc.drawing.lettering import set_text
from tmmcalc.drawing.primitives import Arc, Arrow, Box, Drawing, Fill, Item, Line, Polyline, Style, Text

_CAP_HEIGHT = 0.73  # in em
_FILLS = {Fill.NONE: "none", Fill.PAPER: "#fff", Fill.INK: "currentColor"}


def to_svg(layers: Iterable[str], page: Box) -> str:
    """`layers` come from `svg_layer`, so that one that does not change is written once."""
    view = f"{page.left:.1f} {-page.top:.1f} {page.width:.1f} {page.height:.1f}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{view}" stroke-linejoin="round" '
        f'font-family="Arial, Liberation Sans, sans-serif" font-style="italic">{"".join(layers)}</svg>'
    )


def svg_layer(drawing: Drawing, style: Style, colour: str = "#000") -> str:
    return f'<g color="{colour}" stroke="currentColor">{"".join(_item(item, style) for item in drawing.items)}</g>'


def _item(item: Item, style: Style) -> str:
    if isinstance(item, Text):
        return _text(item)
    if isinstance(item, Arrow):
        head = Polyline((item.tip, *item.barbs()), Line.THIN, closed=True, fill=Fill.INK)
        return _item(Polyline((item.tail, item.shaft_end()), item.line), style) + _item(head, style)
    paint = f'fill="{_FILLS[item.fill]}" stroke-width="{item.line.weight * style.thick:.2f}"'
    if item.line.dashes:
        dashes = " ".join(f"{dash * style.symbol:.2f}" for dash in item.line.dashes)
        paint += f' stroke-dasharray="{dashes}"'
    if isinstance(item, Arc) and abs(item.sweep) >= 360:
        return f'<circle cx="{item.centre.real:.2f}" cy="{-item.centre.imag:.2f}" r="{item.radius:.2f}" {paint}/>'
    points = " ".join(f"{point.real:.2f},{-point.imag:.2f}" for point in item.outline())
    return f'<polyline points="{points}" {paint}/>'


def _text(text: Text) -> str:
    runs = "".join(
        f'<text x="{run.x * text.height * text.squeeze - text.align * text.width:.2f}" y="{-run.y * text.height:.2f}" '
        f'font-size="{run.height * text.height / _CAP_HEIGHT:.2f}" lengthAdjust="spacingAndGlyphs" '
        f'textLength="{run.face.width(run.text, run.height * text.height) * text.squeeze:.2f}" '
        f'xml:space="preserve">{escape(run.text)}</text>'
        for run in set_text(text.text, literal=text.literal).runs
    )
    place = f"translate({text.at.real:.2f} {-text.at.imag:.2f}) rotate({-text.angle:.1f})"
    return f'<g transform="{place}" stroke="none" fill="currentColor">{runs}</g>'
