"""The small pictures in the tables of links and pairs."""

from tmmcalc.chapters.linkage.painter import Painter
from tmmcalc.drawing import notation, symbols
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import SKETCH, Drawing, Line
from tmmcalc.drawing.scales import fit, round_factors
from tmmcalc.mechanics.linkage.groups.base import Pair
from tmmcalc.mechanics.linkage.motion import LinkState, PointState, Snapshot
from tmmcalc.results import LinkageResults

WIDTH, HEIGHT = 42.0, 19.0


def link_sketch(linkage: LinkageResults, link: int) -> Drawing:
    """The link's true shape, lying along x."""
    body = linkage.mechanism.bodies[link]
    points = {name: PointState(local, 0j, 0j) for name, local in body.points.items()}
    state = Snapshot(0, points, {link: LinkState(0j, 1 + 0j, 0, 0)})

    def draw(factor: float) -> Drawing:
        painter = Painter(Canvas(SKETCH), linkage, factor)
        if body.guide_link and not body.is_piston:
            painter.canvas.line(-10 + 0j, 10 + 0j, line=Line.DASHED)
        elif body.slides_on_frame:
            drop = -0.5j * symbols.SLIDER.imag * SKETCH.symbol
            symbols.ground(painter.canvas, drop - 8, drop + 8, -1j)
        elif body.origin in linkage.mechanism.pivots:
            painter.frame(state, [link])
        painter.links(state, [link], centres=False)
        painter.name_points(state, [link], hinges_only=True)
        return painter.canvas.finish()

    reach = max(map(abs, body.points.values())) or linkage.mechanism.crank.length
    return fit(draw, round_factors(reach / 28), WIDTH, HEIGHT).drawing


def pair_sketch(linkage: LinkageResults, pair: Pair) -> Drawing:
    canvas = Canvas(SKETCH)
    bodies = linkage.mechanism.bodies
    boxed = [link for link in pair.links if link and bodies[link].guide_link is not None and not bodies[link].is_piston]
    anchors: dict[int, complex] = {}
    if pair.prismatic:
        runner, track = pair.links if bodies[pair.attached].guide_link != pair.carrier else pair.links[::-1]
        drop = 0j if track else -0.5j * symbols.SLIDER.imag * SKETCH.symbol
        if track:
            canvas.line(-12 + 0j, 12 + 0j, line=Line.THICK)
        else:
            symbols.ground(canvas, drop - 12, drop + 12, -1j)
        symbols.block(canvas, 0j, 1 + 0j, symbols.SLIDER)
        anchors = {track: drop + 9, runner: -2 + 0.5j * symbols.SLIDER.imag * SKETCH.symbol}
    else:
        for link, end in sorted(
            zip(pair.links, (-11 + 4j, 11 + 4j), strict=True), key=lambda item: item[0] not in boxed
        ):
            if link == 0:
                anchors[0] = symbols.support(canvas, 0j, -1j) - 2.5
            elif link in boxed:
                turned = 1j**0.6 if anchors else 1 + 0j
                symbols.block(canvas, 0j, turned, symbols.BLOCK if anchors else symbols.SLIDER)
                anchors[link] = (2.7 * turned) if anchors else complex(3.3 if end.real > 0 else -3.3, -1)
            else:
                canvas.line(0j, end, line=Line.THICK)
                anchors[link] = 0.8 * end
        symbols.hinge(canvas, 0j)
        canvas.label(0j, notation.point(pair.point), 2.2 if boxed else 1.2, toward=3j)
    for link, anchor in anchors.items():
        canvas.number((anchor,) * 2, link, toward=3 if anchor.real > 0 else -3)
    return canvas.finish()
