"""The special point of a class III group, on a scheme."""

from tmmcalc.chapters.linkage.painter import Painter
from tmmcalc.common.vectors import dot
from tmmcalc.drawing import notation
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import Box, Drawing, Line, Style
from tmmcalc.mechanics.linkage.groups import Group
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.mechanics.linkage.special_points import SpecialPoint, special_points
from tmmcalc.results import LinkageResults


def mark_special_point(painter: Painter, state: Snapshot, point: SpecialPoint) -> None:
    """Its two leads are carried on to it by thin lines, and a dashed one leads from it to the third joint."""
    canvas, at = painter.canvas, point.motion.r / painter.factor
    for lead in point.leads:
        ends = [painter.at(state, name) for name in (lead.base, lead.target)]
        if dot(ends[0] - at, ends[1] - at) > 0:
            canvas.extension(min(ends, key=lambda end: abs(end - at)), at)
    canvas.line(at, painter.at(state, point.third.target), line=Line.DASHED)
    canvas.dot(at, 1.1)
    canvas.label(at, notation.point(point.name), 1.5)


def special_extent(linkage: LinkageResults, group: Group) -> Box:
    """Of the group and its special point in the studied position, in metres."""
    mechanism, state = linkage.mechanism, linkage.studied_state
    places = [state.points[name].r for link in group.links for name in mechanism.bodies[link].points]
    return Box.around([*places, special_points(mechanism, state)[group].motion.r])


def group_with_special_point(linkage: LinkageResults, group: Group, factor: float, style: Style) -> Drawing:
    """The group alone, in the studied position."""
    state, painter = linkage.studied_state, Painter(Canvas(style), linkage, factor)
    mark_special_point(painter, state, special_points(linkage.mechanism, state)[group])
    painter.links(state, group.links, centres=False)
    painter.name_points(state, group.links, hinges_only=True)
    painter.number_links(state, group.links)
    return painter.canvas.finish()


def mark_near_special_points(painter: Painter, state: Snapshot) -> None:
    """Those that would hardly enlarge a drawing of the whole linkage."""
    box = Box.around(point.r for point in state.points.values())
    room = box.grown(0.15 * max(box.width, box.height))
    for point in special_points(painter.mechanism, state).values():
        if room.overlaps(Box.around([point.motion.r])):
            mark_special_point(painter, state, point)
