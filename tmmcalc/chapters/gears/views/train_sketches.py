"""The small pictures in the tables of a gear train's links and pairs."""

from dataclasses import replace

from tmmcalc.chapters.gears.views.train_scheme import SideView
from tmmcalc.drawing import notation
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import SKETCH, Arc, Drawing, Line
from tmmcalc.mechanics.gears.parts import FRAME, Mesh
from tmmcalc.mechanics.gears.train import Train

_RADIUS = 6.5  # mm, of the largest wheel
_HUB = 1.1  # mm in radius


def link_sketch(train: Train, number: int) -> Drawing:
    """A shaft with the wheels and carriers that are fixed to it; a planet has a hub instead."""
    link, wheels = train.links[number], [wheel for wheel in train.wheels if wheel.link == number]
    factor = max((wheel.radius for wheel in wheels), default=1.0) / _RADIUS
    view = SideView(Canvas(SKETCH), 0j, 9.0, factor)
    parts = len(wheels) + len(link.carriers)
    hub = _HUB if link.support != FRAME else 0.0
    if hub:
        view.path((0.7, hub), (parts + 0.3, hub), both=True)
    else:
        view.shaft(0.3, parts + 0.6)
    for x, carrier in enumerate(link.carriers, 1):
        view.path((x, 0), (x, _RADIUS), (x - 0.6, _RADIUS), line=Line.THICK)
        view.canvas.label_at([view.at(x, 0.6 * _RADIUS)], notation.point(carrier))
    for x, wheel in enumerate(wheels, 1 + len(link.carriers)):
        legible = replace(wheel, axis=0.0, module=max(wheel.module, 2 * 3 * factor / wheel.teeth))
        view.wheel(legible, x, hub=hub, ring_disc=x - 0.35 if wheel.is_ring else None)
    return view.canvas.finish()


def bearing_sketch(train: Train, number: int) -> Drawing:
    view = SideView(Canvas(SKETCH), 0j, 9.0, 1.0)
    on_frame = train.links[number].support == FRAME
    view.shaft(-1, 1)
    view.bearing(0, fixed=on_frame)
    if not on_frame:
        view.path((0, -1.1), (0, -6), line=Line.THICK)
    return view.canvas.finish()


def mesh_sketch(mesh: Mesh) -> Drawing:
    canvas = Canvas(SKETCH)
    small, large = sorted((mesh.first, mesh.second), key=lambda wheel: wheel.teeth)
    radius = max(3.0, _RADIUS * small.teeth / large.teeth) if not mesh.is_internal else 3.2
    for wheel, centre, size, side in (
        (large, 0.0, _RADIUS, -1),
        (small, _RADIUS + radius * (-1 if mesh.is_internal else 1), radius, 1),
    ):
        canvas.add(Arc(complex(centre), size, Line.MEDIUM))
        canvas.dot(complex(centre), 0.9)
        canvas.number([centre + size * complex(0.9 * side, 0.436)], wheel.number, toward=3 * side)
    return canvas.finish()
