"""The linkage in one position: its scheme, its groups, and the senses of its links' turning."""

from collections.abc import Collection, Sequence
from itertools import combinations

from tmmcalc.chapters.linkage.painter import Painter
from tmmcalc.chapters.linkage.tracks import Moving
from tmmcalc.chapters.linkage.views.frame_sizes import FrameSize, dimension
from tmmcalc.chapters.linkage.views.positions import extremes as extremes
from tmmcalc.chapters.linkage.views.positions import positions as positions
from tmmcalc.chapters.linkage.views.positions import pressure_positions as pressure_positions
from tmmcalc.chapters.linkage.views.positions import pressure_states as pressure_states
from tmmcalc.chapters.linkage.views.vector_loops import loops as loops
from tmmcalc.common.vectors import cross
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import Drawing, Line, Style
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.results import LinkageResults


def clearest_state(linkage: LinkageResults) -> Snapshot:
    """The position in which the links and joints lie least on top of each other, the studied one if it will do."""
    mechanism = linkage.mechanism
    hinged = [
        p.links for p in mechanism.pairs if p.links[0] and not p.prismatic and not mechanism.bodies[p.links[1]].slides
    ]
    joints = list(combinations({pair.point for pair in mechanism.pairs}, 2))

    def clarity(state: Snapshot) -> float:
        angles = [abs(cross(state.links[a].axis, state.links[b].axis)) for a, b in hinged]
        gaps = [abs(state.points[a].r - state.points[b].r) / mechanism.crank.length for a, b in joints]
        return float(min(*angles, *gaps))

    return linkage.studied_state if clarity(linkage.studied_state) > 0.3 else max(linkage.analysis.states, key=clarity)


def scheme(
    linkage: Moving,
    state: Snapshot,
    factor: float,
    style: Style,
    *,
    turning: bool = True,
    sizes: Sequence[FrameSize] | None = None,
) -> Drawing:
    """With all points named and all links numbered; `turning` shows the crank's direction, `sizes` bring the axes."""
    painter = Painter(Canvas(style), linkage, factor, dodges=sizes is not None)  # an animation has no sizes
    if sizes is not None:  # first, so that hinges and sliders cover the ends of their lines
        dimension(painter, state, sizes)
    painter.frame(state, numbered=True)
    painter.links(state)
    if turning:
        painter.drive(state)
    painter.name_points(state)
    painter.number_links(state)
    return painter.canvas.finish()


def part(linkage: LinkageResults, state: Snapshot, links: Collection[int], factor: float, style: Style) -> Drawing:
    """An Assur group on its own, with its outer pairs; or the crank on its stand."""
    painter = Painter(Canvas(style), linkage, factor)
    if 1 in links:
        painter.frame(state, links, numbered=True)
        painter.turning(state, 1, linkage.mechanism.crank.turning_sense, "ω_{1}")
    outer_guides(painter, state, links)
    painter.links(state, links)
    painter.name_points(state, links, hinges_only=True)
    painter.number_links(state, links)
    return painter.canvas.finish()


def outer_guides(painter: Painter, state: Snapshot, links: Collection[int]) -> None:
    """The guides of a detached group's outer sliding pairs, dashed."""
    for pair in painter.mechanism.pairs:
        if pair.prismatic and pair.links[1] in links and pair.links[0] not in links:
            at, reach = painter.at(state, pair.point), 16 * painter.size * state.links[pair.links[1]].axis
            painter.canvas.line(at - reach, at + reach, line=Line.DASHED)


def senses(linkage: LinkageResults, factor: float, style: Style, *, numbered: bool = False) -> Drawing:
    """The studied position with the senses of ω and ε, and the links' numbers if `numbered`."""
    state = linkage.studied_state
    painter = Painter(Canvas(style), linkage, factor, dodges=True)
    painter.frame(state, whole=False)
    painter.links(state)
    for link, body in linkage.mechanism.bodies.items():
        moving = state.links[link]
        for value, letter, share in ((moving.omega, "ω", 0.42), (moving.epsilon, "ε", 0.72)):
            if value and body.end:
                painter.turning(
                    state,
                    link,
                    value,
                    f"{letter}_{{{link}}}",
                    0.55 if link == 1 and linkage.mechanism.crank.is_steady else share,
                )
    painter.name_points(state)
    if numbered:
        painter.number_links(state)
    return painter.canvas.finish()
