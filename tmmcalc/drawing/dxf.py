"""Writes a drawing as DXF through ezdxf: R2010, in millimetres, with a layer for each kind of line."""

import io
from typing import Any

from ezdxf import options, units  # type: ignore[attr-defined]
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS
from ezdxf.math import Vec3
from ezdxf.render.linetypes import LineTypeRenderer

from tmmcalc.drawing.dxf_text import add_lettering_style, add_text
from tmmcalc.drawing.primitives import Arc, Arrow, Box, Drawing, Fill, Line, Polyline, Style, Text

# LibreCAD knows a line type by its name alone, so these are standard names. Other systems read our dashes.
_LINE_TYPES = {Line.DASHED: "DASHED2", Line.AXIS: "DASHDOT2", Line.PHANTOM: "DIVIDE2"}
_WHOLE_CURVES = "WHOLE_CURVES"  # a hidden layer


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
        line_type = _LINE_TYPES[line] if dashes else "Continuous"
        if dashes:
            document.linetypes.add(line_type, [sum(map(abs, dashes)), *dashes])
        weight = min(VALID_DXF_LINEWEIGHTS, key=lambda valid: abs(valid - 100 * line.weight * style.thick))
        document.layers.add(line.name, linetype=line_type, lineweight=weight)
    hidden = document.layers.add(_WHOLE_CURVES)
    hidden.off()
    hidden.freeze()
    add_lettering_style(document)
    # LibreCAD prints on this paper and at this scale.
    document.paperspace("Layout1").page_setup((page.width, page.height), margins=(0, 0, 0, 0))
    document.header["$PSVPSCALE"] = 1
    space = document.modelspace()
    space.reset_limits((page.left, page.bottom), (page.right, page.top))
    space.reset_extents((page.left, page.bottom, 0), (page.right, page.top, 0))
    document.set_modelspace_vport(1.1 * page.height, _xy(page.centre))
    for item in drawing.items:
        if isinstance(item, Text):
            add_text(space, item)
        elif isinstance(item, Arrow):
            _shape(space, Polyline((item.tail, item.shaft_end()), item.line), style)
            space.add_solid([_xy(point) for point in (item.tip, *item.barbs())], dxfattribs={"layer": item.line.name})
        else:
            _shape(space, item, style)
    for kind in sorted(document.entitydb.dxf_types_in_use()):  # ezdxf would declare them in a set's order
        document.classes.add_class(kind)
    file = io.StringIO()
    document.write(file)
    return document.encode(file.getvalue())


def _xy(point: complex) -> tuple[float, float]:
    return float(point.real), float(point.imag)


def _shape(space: Modelspace, shape: Polyline | Arc, style: Style) -> None:
    layer: dict[str, Any] = {"layer": shape.line.name}
    if shape.fill == Fill.PAPER:
        space.add_wipeout(map(_xy, shape.outline()), dxfattribs=layer)
    elif shape.fill == Fill.INK:
        space.add_hatch(256, dxfattribs=layer).paths.add_polyline_path(map(_xy, shape.outline()))
    if isinstance(shape, Polyline):
        if len(shape.points) == 2:
            space.add_line(_xy(shape.points[0]), _xy(shape.points[1]), dxfattribs=layer)
        elif shape.line.dashes:
            _dashed_curve(space, shape, style)
        else:
            space.add_lwpolyline(map(_xy, shape.points), close=shape.closed, dxfattribs=layer)
    elif abs(shape.sweep) >= 360:
        space.add_circle(_xy(shape.centre), shape.radius, dxfattribs=layer)
    elif shape.sweep:
        start, end = sorted((shape.start, shape.start + shape.sweep))
        space.add_arc(_xy(shape.centre), shape.radius, start % 360, end % 360, dxfattribs=layer)


def _dashed_curve(space: Modelspace, curve: Polyline, style: Style) -> None:
    """A block of its dashes: LibreCAD starts a line type anew at each vertex, and so would draw the curve solid.

    The unbroken curve, which a user may want to measure or to machine, goes to a hidden layer.
    """
    space.add_lwpolyline(map(_xy, curve.points), close=curve.closed, dxfattribs={"layer": _WHOLE_CURVES})
    pattern = LineTypeRenderer([dash * style.symbol for dash in curve.line.dashes])
    dashes: list[list[Vec3]] = []
    for start, end in pattern.line_segments(map(_xy, curve.outline())):
        if dashes and dashes[-1][-1].isclose(start):
            dashes[-1].append(end)
        else:
            dashes.append([start, end])
    block = space.doc.blocks.new(f"CURVE{len(space.doc.blocks)}")
    for dash in dashes:
        block.add_lwpolyline(dash, format="xy", dxfattribs={"layer": curve.line.name, "linetype": "Continuous"})
    space.add_blockref(block.name, (0, 0), dxfattribs={"layer": curve.line.name})
