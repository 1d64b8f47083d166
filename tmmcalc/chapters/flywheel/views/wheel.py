"""The flywheel's section."""

from tmmcalc.common.preferred import preferred_size
from tmmcalc.drawing import symbols
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import Drawing, Line, Style
from tmmcalc.formula import format_number
from tmmcalc.mechanics.dynamics.wheel import Wheel

# The usual proportions of what the calculation leaves out.
_BORE_SHARE = 0.15  # of the diameter
_HUB_SHARE = 0.3  # of the diameter
_WEB_SHARE = 0.25  # of the width
_FOR_REFERENCE = "*"  # follows a size that is not calculated


def wheel_section(wheel: Wheel, factor: float, style: Style, *, detailed: bool = False) -> Drawing:
    """Draws the flywheel cut along its axis. A `detailed` one has the sizes of its hub, web and bore too."""
    bore = preferred_size(_BORE_SHARE * wheel.diameter)
    hub = preferred_size(_HUB_SHARE * wheel.diameter)
    web = preferred_size(_WEB_SHARE * wheel.width)

    def half(size: float) -> float:
        return size / 2 / factor

    canvas = Canvas(style)
    face, outer, inner = half(wheel.width), half(wheel.diameter), half(wheel.inner_diameter)
    side = [complex(face, half(bore))]
    if inner:
        side += [complex(face, half(hub)), complex(half(web), half(hub))]
        side += [complex(half(web), inner), complex(face, inner)]
    side.append(complex(face, outer))
    _draw_body(canvas, side)

    diameters = []
    if detailed:
        diameters.append((bore, _FOR_REFERENCE))
    if detailed and inner:
        diameters.append((hub, _FOR_REFERENCE))
        _dimension_web(canvas, 0.5j * (half(hub) + inner), face, half(web), web)
    if inner:
        diameters.append((wheel.inner_diameter, ""))
    diameters.append((wheel.diameter, ""))
    for number, (size, mark) in enumerate(diameters):
        # The figures of parallel dimensions are staggered (ГОСТ 2.307).
        stagger = (-1) ** number if len(diameters) > 1 else 0
        corner = complex(face + 12 + 9 * number, half(size))
        _dimension_diameter(canvas, style, face, corner, f"Ø{_millimetres(size)}{mark}", stagger)
    for x in (-face, face):
        canvas.extension(complex(x, outer), complex(x, outer + 10))
    canvas.span(complex(-face, outer + 10), complex(face, outer + 10), _millimetres(wheel.width))
    return canvas.finish()


def _millimetres(metres: float) -> str:
    return format_number(metres * 1000)


def _draw_body(canvas: Canvas, side: list[complex]) -> None:
    """`side` is the right side of the upper half, from the bore outwards."""
    upper = [*side, *(-point.conjugate() for point in reversed(side))]
    lower = [point.conjugate() for point in upper]
    for outline in (upper, lower):
        symbols.hatch(canvas, outline)
        canvas.polygon(outline)
    face, outer = side[-1].real, side[-1].imag
    for x in (-face, face):
        canvas.line(complex(x, -outer), complex(x, outer), line=Line.THICK)
    canvas.line(-face - 4 + 0j, face + 4 + 0j, line=Line.AXIS)


def _dimension_web(canvas: Canvas, level: complex, face: float, half_web: float, thickness: float) -> None:
    canvas.line(level - face - 16, level + half_web)
    canvas.arrow(level - half_web - 6, level - half_web, Line.THIN)
    canvas.arrow(level + half_web + 6, level + half_web, Line.THIN)
    canvas.text(level - face - 3 + 1.2j, _millimetres(thickness) + _FOR_REFERENCE, align=1)


def _dimension_diameter(canvas: Canvas, style: Style, face: float, corner: complex, text: str, stagger: int) -> None:
    """`corner` is the upper end of the dimension line. The figure is moved as far as the arrows leave room."""
    x, radius = corner.real, corner.imag
    for y in (radius, -radius):
        canvas.extension(complex(face, y), complex(x, y))
        canvas.arrow(complex(x), complex(x, y), Line.THIN)
    room = max(radius - 4 * style.text, 0)
    canvas.text(x - 1.2 + 1j * stagger * min(room, 2.5 * style.text), text, align=0.5, angle=90)
