"""Writes a drawing as DXF through ezdxf: R2010, in millimetres, with a layer for each kind of line."""

import io
import re
from itertools import groupby
from typing import Any

from ezdxf import options, units  # type: ignore[attr-defined]
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

from tmmcalc.drawing.lettering import faces, set_text
from tmmcalc.drawing.primitives import Arc, Arrow, Box, Drawing, Fill, Line, Polyline, Style, Text
from tmmcalc.linkage.vectors import direction

_TEXT = "TEXT"
_STYLES = (_TEXT, "SPARE")
_FITTED = 4  # a text of so many glyphs keeps its length, whatever font a CAD system puts in
# CAD systems read %% and \U+ as codes, so a text is cut between their characters.
_BEFORE_CODE = re.compile(r"(?<=%)(?=[%<])|(?<=\\)")


def to_dxf(drawing: Drawing, style: Style, page: Box) -> bytes:
    """The same drawing gives the same bytes."""
    was_fixed, options.write_fixed_meta_data_for_testing = options.write_fixed_meta_data_for_testing, True
    try:  # with no clock and no random identifiers
        return _written(drawing, style, page)
    finally:
        options.write_fixed_meta_data_for_testing = was_fixed


def _written(drawing: Drawing, style: Style, page: Box) -> bytes:
    document = new("R2010", units=units.MM)
    document.header["$LWDISPLAY"] = 1
    for line in Line:
        dashes = [dash * style.symbol * (-1) ** number for number, dash in enumerate(line.dashes)]
        if dashes:
            document.linetypes.add(line.name, [sum(map(abs, dashes)), *dashes])
        weight = min(VALID_DXF_LINEWEIGHTS, key=lambda valid: abs(valid - 100 * line.weight * style.thick))
        document.layers.add(line.name, linetype=line.name if dashes else "Continuous", lineweight=weight)
    document.layers.add(_TEXT)
    for name, face in zip(_STYLES, faces(), strict=False):
        document.styles.add(name, font=face.file)
    space = document.modelspace()
    space.reset_limits((page.left, page.bottom), (page.right, page.top))
    space.reset_extents((page.left, page.bottom, 0), (page.right, page.top, 0))
    document.set_modelspace_vport(1.1 * page.height, _xy(page.centre))
    for item in drawing.items:
        if isinstance(item, Text):
            _text(space, item)
        elif isinstance(item, Arrow):
            _shape(space, Polyline((item.tail, item.shaft_end()), item.line))
            space.add_solid([_xy(point) for point in (item.tip, *item.barbs())], dxfattribs={"layer": item.line.name})
        else:
            _shape(space, item)
    for kind in sorted(document.entitydb.dxf_types_in_use()):  # ezdxf would declare them in a set's order
        document.classes.add_class(kind)
    file = io.StringIO()
    document.write(file)
    return document.encode(file.getvalue())


def _xy(point: complex) -> tuple[float, float]:
    return float(point.real), float(point.imag)


def _shape(space: Modelspace, shape: Polyline | Arc) -> None:
    layer: dict[str, Any] = {"layer": shape.line.name}
    if shape.fill == Fill.PAPER:
        space.add_wipeout(map(_xy, shape.outline()), dxfattribs=layer)
    elif shape.fill == Fill.INK:
        space.add_hatch(256, dxfattribs=layer).paths.add_polyline_path(map(_xy, shape.outline()))
    if isinstance(shape, Polyline):
        if len(shape.points) == 2:
            space.add_line(_xy(shape.points[0]), _xy(shape.points[1]), dxfattribs=layer)
        else:
            polyline = space.add_lwpolyline(map(_xy, shape.points), close=shape.closed, dxfattribs=layer)
            polyline.set_flag_state(128, True)  # dashes run on across the vertices
    elif abs(shape.sweep) >= 360:
        space.add_circle(_xy(shape.centre), shape.radius, dxfattribs=layer)
    elif shape.sweep:
        start, end = sorted((shape.start, shape.start + shape.sweep))
        space.add_arc(_xy(shape.centre), shape.radius, start % 360, end % 360, dxfattribs=layer)


def _text(space: Modelspace, text: Text) -> None:
    """One entity for each stretch of glyphs on one line and of one size, so an index is an entity of its own."""
    turn = direction(text.angle)
    # A CAD system fills in the glyphs that a font lacks, but not the letters that it has wrong.
    is_spare = any(("Ѐ" <= glyph <= "ӿ" or glyph == "θ") and not faces()[0].has(glyph) for glyph in text.text)
    face = faces()[-1 if is_spare else 0]
    style = _STYLES[faces().index(face)]
    for (y, height), grouped in groupby(
        set_text(text.text, literal=text.literal).runs, lambda run: (run.y, run.height)
    ):
        runs = list(grouped)
        widths = [run.face.width(glyph, height * text.height) * text.squeeze for run in runs for glyph in run.text]
        at = text.at + turn * complex(runs[0].x * text.height * text.squeeze - text.align * text.width, y * text.height)
        for piece in _BEFORE_CODE.split("".join(run.text for run in runs)):
            own, widths, glyphs = widths[: len(piece)], widths[len(piece) :], piece.strip()
            lead = len(piece) - len(piece.lstrip())
            start, end = (_xy(at + turn * sum(own[:count])) for count in (lead, lead + len(glyphs)))
            at += turn * sum(own)
            if glyphs:
                form = {"layer": _TEXT, "style": style, "oblique": face.oblique, "width": face.narrowing * text.squeeze}
                entity = space.add_text(
                    glyphs.replace("^", "^ "), height=height * text.height, rotation=text.angle, dxfattribs=form
                )
                if len(glyphs) >= _FITTED:
                    entity.set_placement(start, end, TextEntityAlignment.FIT)
                else:
                    entity.set_placement(start)
