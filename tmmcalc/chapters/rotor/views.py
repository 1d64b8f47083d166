"""The rotor with its masses, and the polygons of its unbalances and of their moments."""

from collections.abc import Sequence
from itertools import accumulate

from tmmcalc.common.vectors import direction
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import Arc, Box, Drawing, Fill, Line, Style
from tmmcalc.mechanics.balancing.rotor import BalancedRotor, Unbalance

PLANES = ("I", "II")
Side = tuple[str, complex, bool]  # a vector's name, the vector, and whether it is the one that closes the polygon


def _masses(rotor: BalancedRotor, *, corrected: bool) -> list[tuple[str, Unbalance]]:
    given = [(str(number), each) for number, each in enumerate(rotor.unbalances, 1)]
    return given + [
        (name, each) for name, each in zip(PLANES, rotor.corrections, strict=True) if corrected and each.mass
    ]


def rotor_extent(rotor: BalancedRotor) -> Box:
    masses = (*rotor.unbalances, *rotor.corrections)
    places, radius = [each.position for each in masses], max(each.radius for each in masses)
    return Box(0, 0, max(places) - min(places) + 2 * radius, 2 * radius)


def rotor_scheme(rotor: BalancedRotor, factor: float, style: Style, *, corrected: bool = True) -> Drawing:
    """From the side and from the end. The correcting masses are hollow."""
    side, end, everything = Canvas(style), Canvas(style), (*rotor.unbalances, *rotor.corrections)
    places, reach = (
        [each.position / factor for each in everything],
        max(each.radius for each in everything) / factor + 6,
    )
    side.line(min(places) - 8 + 0j, max(places) + 8 + 0j, line=Line.THICK)
    side.arrow(max(places) + 8 + 0j, max(places) + 17 + 0j, Line.THIN)
    side.text(max(places) + 14 + 2j, "z")
    for name, plane in zip(PLANES, rotor.corrections, strict=True):
        at = plane.position / factor
        side.line(complex(at, -reach), complex(at, reach), line=Line.AXIS)
        side.label(complex(at, reach), name, toward=1j)
    for axis, name in ((1, "x"), (1j, "y")):
        end.arrow(-reach * axis, (reach + 4) * axis, Line.THIN)
        end.text((reach + 2) * axis + (2j if name == "x" else 2), name)
    for name, each in _masses(rotor, corrected=corrected):
        arm, foot = each.radius / factor * direction(each.angle), each.position / factor + 0j
        for canvas, start, tip in ((side, foot, foot + 1j * arm.imag), (end, 0j, arm)):
            canvas.line(start, tip, line=Line.DASHED if name in PLANES else Line.MEDIUM)
            canvas.add(Arc(tip, 1.8 * style.symbol, Line.MEDIUM, Fill.PAPER if name in PLANES else Fill.INK))
            canvas.label(tip, f"m_{{{name}}}", 2.5 * style.symbol)
    first, second = side.finish(), end.finish()
    return Drawing.of([first, second.moved(first.box.right + 6 - second.box.left)])


def polygons(rotor: BalancedRotor) -> dict[str, tuple[list[Side], tuple[str, str]]]:
    """By key: the sides, and the index and the unit of the scale. A polygon with no side is left out."""
    near, far = rotor.corrections
    given = list(enumerate(rotor.unbalances, 1))
    moments = [(f"D_{{{n}}}l_{{{n}}}", each.vector * (each.position - near.position), False) for n, each in given]
    moments.append(("D_{II}L", far.vector * (far.position - near.position), True))
    vectors = [(f"D_{{{n}}}", each.vector, False) for n, each in given]
    vectors += [("D_{II}", far.vector, False), ("D_{I}", near.vector, True)]
    found = {"rotor_moments": (moments, ("M", "kg*m2")), "rotor_vectors": (vectors, ("D", "kg*m"))}
    return {
        key: ([side for side in sides if side[1]], scale)
        for key, (sides, scale) in found.items()
        if any(vector for _, vector, _ in sides)
    }


def corners(sides: Sequence[Side]) -> list[complex]:
    return list(accumulate((vector for _, vector, _ in sides), initial=0j))


def draw_polygon(sides: Sequence[Side], factor: float, style: Style) -> Drawing:
    canvas = Canvas(style)
    for (name, vector, closes), start in zip(sides, corners(sides), strict=False):
        canvas.arrow(start / factor, (start + vector) / factor, Line.THICK if closes else Line.MEDIUM, name)
        canvas.label_at([(start + share * vector) / factor for share in (0.5, 0.35, 0.65, 0.2, 0.8)], name)
    canvas.dot(0j)
    return canvas.finish()
