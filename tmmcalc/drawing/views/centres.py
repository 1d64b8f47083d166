"""A coupler with its instant centre of velocity, or of acceleration."""

from tmmcalc.drawing import notation
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.painter import Painter
from tmmcalc.drawing.primitives import Drawing, Line, Style
from tmmcalc.linkage.vectors import angle_of
from tmmcalc.results import LinkageResults

_LONGEST = 24.0  # mm, of the vectors, which show directions and proportions only


def instant_centre(
    linkage: LinkageResults, link: int, centre: complex, letter: str, factor: float, style: Style
) -> Drawing:
    """`letter` is "v" or "a". Each point's vector stands at the same angle to its ray to the centre."""
    state, body = linkage.studied_state, linkage.mechanism.bodies[link]
    canvas = Canvas(style)
    painter, pole = Painter(canvas, linkage, factor), centre / factor
    vectors = {name: getattr(state.points[name], letter) for name in (body.origin, body.end) if name}
    painter.links(state, [link], centres=False)
    painter.name_points(state, [link], hinges_only=True)
    for name, vector in vectors.items():
        at = painter.at(state, name)
        canvas.line(at, pole, line=Line.DASHED)
        if vector:
            tip = at + vector / max(map(abs, vectors.values())) * _LONGEST
            canvas.arrow(at, tip)
            canvas.label_at([tip], f"{letter}_{{{notation.point(name)}}}")
            sweep = (angle_of(pole - at) - angle_of(vector) + 180) % 360 - 180
            if letter == "a" and abs(sweep) > 5:
                canvas.label_at([canvas.arc_arrow(at, 9, angle_of(vector), sweep, Line.THIN)], "β")
    canvas.dot(pole, 1.2)
    canvas.label(pole, f"P_{{{letter}}}", 1.5)
    return canvas.finish()
