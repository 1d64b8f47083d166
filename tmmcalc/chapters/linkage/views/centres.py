"""A coupler with its instant centre of velocity, or of acceleration."""

from tmmcalc.chapters.linkage.painter import Painter, extent
from tmmcalc.chapters.linkage.views.special_points import mark_near_special_points
from tmmcalc.common.vectors import angle_of, signed_angle
from tmmcalc.drawing import notation
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import Box, Drawing, Line, Style
from tmmcalc.mechanics.linkage.centres import instant_centres
from tmmcalc.mechanics.linkage.groups.base import Body
from tmmcalc.mechanics.linkage.structure import Movement
from tmmcalc.results import LinkageResults

_FARTHEST = 4  # lengths of the link; a centre beyond that is not drawn
_LONGEST = 24.0  # mm, of the vectors, which show directions and proportions only


def first_coupler(linkage: LinkageResults) -> Body | None:
    """The first link in general plane motion that has two known points."""
    bodies, movements = linkage.mechanism.bodies.values(), linkage.structure.movements
    return next((body for body in bodies if body.end and movements[body.link] == Movement.PLANAR), None)


def is_near(linkage: LinkageResults, body: Body, centre: complex) -> bool:
    size = extent(linkage, [linkage.studied_state], [body.link])
    return abs(centre - linkage.studied_state.points[body.origin].r) <= _FARTHEST * abs(
        complex(size.width, size.height)
    )


def _near_centres(linkage: LinkageResults) -> dict[str, complex]:
    if (body := first_coupler(linkage)) is None:
        return {}
    found = zip("va", instant_centres(linkage.mechanism, linkage.studied_state, body.link), strict=True)
    return {letter: at for letter, at in found if at is not None and is_near(linkage, body, at)}


def extent_with_centres(linkage: LinkageResults) -> Box:
    return Box.around([*(point.r for point in linkage.studied_state.points.values()), *_near_centres(linkage).values()])


def with_centres(linkage: LinkageResults, factor: float, style: Style) -> Drawing:
    """The linkage in the studied position, with its coupler's instant centres where they are near enough to draw."""
    state, canvas, body = linkage.studied_state, Canvas(style), first_coupler(linkage)
    painter = Painter(canvas, linkage, factor)
    for letter, centre in _near_centres(linkage).items():
        assert body and body.end
        canvas.line(painter.at(state, body.origin), centre / factor, painter.at(state, body.end), line=Line.DASHED)
        canvas.dot(centre / factor, 1.2)
        canvas.label(centre / factor, f"P_{{{letter}}}", 1.5)
    mark_near_special_points(painter, state)
    painter.frame(state)
    painter.links(state)
    painter.turning(state, 1, linkage.mechanism.crank.sense, "ω_{1}")
    painter.name_points(state)
    painter.number_links(state)
    return canvas.finish()


def instant_centre(
    linkage: LinkageResults, link: int, centre: complex, letter: str, factor: float, style: Style
) -> Drawing:
    """`letter` is "v" or "a". Each point's vector stands at the same angle to its ray to the centre."""
    state, body = linkage.studied_state, linkage.mechanism.bodies[link]
    canvas = Canvas(style)
    painter, pole = Painter(canvas, linkage, factor), centre / factor
    vectors = {name: getattr(state.points[name], letter) for name in (body.origin, body.end) if name}
    painter.name_points(state, [link], hinges_only=True)
    for name, vector in vectors.items():
        at = painter.at(state, name)
        canvas.line(at, pole, line=Line.DASHED)
        if vector:
            tip = at + vector / max(map(abs, vectors.values())) * _LONGEST
            canvas.arrow(at, tip)
            canvas.label_at([tip], f"{letter}_{{{notation.point(name)}}}")
            sweep = signed_angle(angle_of(pole - at) - angle_of(vector))
            if letter == "a" and abs(sweep) > 5:
                canvas.label_at([canvas.arc_arrow(at, 9, angle_of(vector), sweep, Line.THIN)], "β")
    painter.links(state, [link], centres=False)
    canvas.dot(pole, 1.2)
    canvas.label(pole, f"P_{{{letter}}}", 1.5)
    return canvas.finish()
