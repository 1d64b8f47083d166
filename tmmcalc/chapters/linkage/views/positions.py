"""The linkage in several positions at once: the numbered ones, the extremes, or those of the worst pressure angles."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from tmmcalc.chapters.linkage.kinds import kind_of
from tmmcalc.chapters.linkage.painter import Painter, distances
from tmmcalc.chapters.linkage.views.special_points import mark_near_special_points
from tmmcalc.common.vectors import angle_of, cross, dot, signed_angle
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import layout, notation, symbols
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import Arc, Box, Drawing, Line, Style
from tmmcalc.mechanics.linkage.cycle import Stroke
from tmmcalc.mechanics.linkage.groups import Group
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.results import LinkageResults

_LINK_NUMBER = 5 / 3.5  # among the positions, one size of lettering larger than the rest
_NUMBERED_ON_SHEET, _NUMBERED_IN_NOTE = 10, 6  # points, at most; the others are named in the studied position only


def _paths(painter: Painter) -> None:
    """The paths of all moving named points but those of sliders, which the guides show."""
    mechanism, turn = painter.mechanism, painter.linkage.turn
    straight = {name for body in mechanism.bodies.values() if body.slides_on_frame for name in body.points}
    centres, circles = mechanism.bare_centres, set()
    for name in mechanism.owners:
        path = turn.points[name].r / painter.factor
        if name in straight or name in painter.minor_points or abs(path - path[0]).max() < 0.1:
            continue
        carriers = [
            body for body in mechanism.bodies.values() if name in body.points and body.origin in mechanism.pivots
        ]
        if not carriers:
            painter.canvas.curve(path[::3], Line.DASHED)
        elif name not in centres:
            centre = mechanism.pivots[carriers[0].origin] / painter.factor
            angles = np.degrees(np.unwrap(np.angle(path - centre)))
            circle = carriers[0].origin, round(abs(path[0] - centre), 3)
            if circle not in circles:  # two chain lines, one over the other, would look solid
                arc = Arc(centre, abs(path[0] - centre), Line.AXIS, start=angles.min(), sweep=np.ptp(angles))
                painter.canvas.add(arc)
            if np.ptp(angles) > 355:
                circles.add(circle)


def positions(linkage: LinkageResults, factor: float, style: Style, *, all_joints: bool) -> Drawing:
    """All positions superposed, the studied ones bold. The pin, tools and sliders are numbered, or all joints."""
    mechanism, studied = linkage.mechanism, linkage.studied_state
    canvas = Canvas(style)
    painter = Painter(canvas, linkage, factor, shows_travel=True)
    _paths(painter)
    painter.frame(studied)
    ends = {extreme.crank_deg for extreme in (linkage.stroke.start, linkage.stroke.end)} if linkage.stroke else set()
    bold = {index: linkage.analysis.states[index] for index in linkage.studied_indices}
    for index, state in enumerate(linkage.analysis.states):
        is_extreme = any(abs(signed_angle(state.crank_deg - end)) < 1e-6 for end in ends)
        if index not in bold:
            painter.links(state, line=Line.PHANTOM if is_extreme else Line.THIN, boxes=is_extreme)
    if all_joints:
        mark_near_special_points(painter, studied)
    for state in reversed(bold.values()):
        painter.links(state)
    hub = painter.name_pivot(studied)
    numbered = _numbered_points(linkage, all_joints=all_joints)
    painter.name_points(
        studied,
        hinges_only=not all_joints,
        but=[*numbered, mechanism.crank.pivot] if hub else numbered,
        position=linkage.positions[linkage.studied].label,
    )
    for index in linkage.studied_indices[1:]:
        named = [*numbered, *mechanism.pivots]
        painter.name_points(bold[index], hinges_only=True, but=named, position=linkage.positions[index].label)
    _number_positions(painter, linkage, numbered)
    _crank_arrow(painter, linkage)
    if all_joints:
        painter.number_links(studied, height=_LINK_NUMBER * style.text)
    return layout.broken_under(canvas.finish(), hub) if hub else canvas.finish()


def _numbered_points(linkage: LinkageResults, *, all_joints: bool) -> list[str]:
    mechanism = linkage.mechanism
    tools = [load.point for load in mechanism.loads if load.follows_point and load.point]
    joints = [pair.point for pair in mechanism.pairs if pair.point not in mechanism.pivots]
    names = [mechanism.crank.pin, *(tools or [_tracer(linkage)])]
    names += [body.origin for body in mechanism.bodies.values() if body.slides]
    return list(dict.fromkeys(names + joints * all_joints))[: _NUMBERED_ON_SHEET if all_joints else _NUMBERED_IN_NOTE]


def _number_positions(painter: Painter, linkage: LinkageResults, names: Sequence[str]) -> None:
    """Always a letter with an index: a bare number would read as a link's."""
    mechanism, canvas, states = painter.mechanism, painter.canvas, linkage.analysis.states
    for name, side in zip(names, _sides(painter, names), strict=True):
        # Along the path, not by number: then each label finds its neighbours' places taken on one side only.
        places = np.array([painter.at(state, name) for state in states])
        shared = places[(abs(places[:, None] - places) < 0.25).argmax(axis=1)]  # those that share a label keep order
        along = shared.real if np.ptp(shared.real) > np.ptp(shared.imag) else shared.imag
        for index in along.argsort(kind="stable").tolist():
            at, is_bold = complex(places[index]), index in linkage.studied_indices
            if all(pair.point != name for pair in mechanism.pairs):
                canvas.dot(at, 0.9)
            elif not is_bold:  # it may lie under the bold slider
                symbols.hinge(canvas, at, Line.THIN)
            toward = side
            if mechanism.owners[name] == 1:
                spoke = at - painter.at(states[index], mechanism.crank.pivot)
                toward = 3 * spoke / (abs(spoke) or 1)
            is_boxed = abs(shared[index] - shared[linkage.studied_indices]).min() < 0.25 and painter.is_boxed(name)
            text = notation.point(f"{name}@{linkage.positions[index].label}")
            row = 2 if dot(side, 1 + 0.5j) < 0 else 1
            canvas.label(at, text, (4.2 if is_boxed else 2) * painter.size, toward, row)


def _sides(painter: Painter, names: Sequence[str]) -> list[complex]:
    """Where each point's labels stand, if it matters: two sliders that run over one stretch take a side each."""
    sides, turn = dict.fromkeys(names, 0j), painter.linkage.turn
    guides = {
        body.origin: painter.mechanism.guides[link]
        for link, body in painter.mechanism.bodies.items()
        if body.slides_on_frame and body.origin in names
    }
    for first, second in combinations(guides, 2):
        across = 1j * guides[first].axis
        paths = [turn.points[name].r / painter.factor / guides[first].axis for name in (first, second)]
        one, other = (Box.around(path).grown(12 * painter.size) for path in paths)
        if abs(cross(guides[first].axis, guides[second].axis)) < 0.1 and one.overlaps(other):
            sides[first] = 20 * across * (-1 if one.centre.imag < other.centre.imag - 0.1 else 1)
            sides[second] = -sides[first]
    return list(sides.values())


def _crank_arrow(painter: Painter, linkage: LinkageResults) -> None:
    """Outside the crank's circle, away from the rest of the linkage, and off the links of every position."""
    mechanism, size = painter.mechanism, painter.size
    pivot = painter.at(linkage.studied_state, mechanism.crank.pivot)
    radius = mechanism.crank.length / painter.factor + 13 * size
    outside = angle_of(pivot - Box.around(painter.at(linkage.studied_state, name) for name in mechanism.owners).centre)
    turns = np.arange(-180, 180, 10)
    if arc := mechanism.crank.arc:  # beside the arc that the pin runs on
        outside, turns = sum(arc) / 2, turns[abs(turns) <= (arc[1] - arc[0]) / 2 + 10]
    lines = [
        line for state in linkage.analysis.states for link in mechanism.bodies for line in painter.segments(state, link)
    ]
    sweep = mechanism.crank.turning_sense * np.degrees(18 * size / radius)
    arcs = pivot + radius * np.exp(1j * np.radians(outside + turns + sweep * np.linspace(-0.5, 0.5, 9)[:, None]))
    room = distances(arcs.ravel(), lines).reshape(arcs.shape).min(axis=0)
    turn = turns[(np.minimum(room, 4) - abs(turns) / 120).argmax()]
    painter.canvas.label_at([painter.canvas.arc_arrow(pivot, radius, outside + turn - sweep / 2, sweep)], "ω_{1}")


def _tracer(linkage: LinkageResults) -> str:
    """The point that shows the output link's position best."""
    body = linkage.mechanism.bodies[linkage.mechanism.output]
    if body.slides:
        return body.origin
    drawn = [name for name in body.points if not (body.points[name].imag and name in linkage.mechanism.bare_centres)]
    farthest = max(drawn, key=lambda name: abs(body.points[name]))
    return farthest if farthest != body.origin else linkage.mechanism.crank.pin


def extremes(linkage: LinkageResults, factor: float, style: Style, words: Vocabulary) -> Drawing:
    """Both extreme positions, with the phase angles and the stroke. One prime marks its start, and two its end."""
    mechanism, stroke = linkage.mechanism, linkage.stroke
    assert stroke
    first, last = linkage.extreme_states[mechanism.output]
    canvas = Canvas(style)
    painter = Painter(canvas, linkage, factor, shows_travel=True)
    pivot, reach = painter.at(first, mechanism.crank.pivot), mechanism.crank.length / factor
    canvas.add(Arc(pivot, reach, Line.AXIS))
    painter.frame(first)
    if mechanism.bodies[mechanism.output].slides_on_frame and not mechanism.pistons:
        painter.guide(last, mechanism.output)
    painter.links(last, line=Line.PHANTOM)
    painter.links(first)
    named = [*(pair.point for pair in mechanism.pairs), *(load.point for load in mechanism.loads if load.point)]
    moving = [name for name in dict.fromkeys(named) if name not in mechanism.pivots]
    boxed = {pair.point for pair in mechanism.pairs if pair.prismatic}
    painter.name_points(first, hinges_only=True, but=moving)
    for state, primes in ((first, "′"), (last, "′′")):
        for name in moving:
            symbol, clearance = notation.point(name), 4.2 if name in boxed else 2
            canvas.label(painter.at(state, name), symbol[0] + primes + symbol[1:], clearance * style.symbol)
    sense = mechanism.crank.sense
    # The two arcs are 5 mm apart, inside the crank's circle if it is large, and off the joints.
    if reach > 24:
        radii = reach * 0.6 - 2.5 + np.array([0, 2, -2])
    else:
        radii = reach + 6 + np.arange(0, 18, 2)
    joints = np.array([abs(painter.at(state, name) - pivot) for state in (first, last) for name in moving])
    inner = float(radii[np.minimum(abs(radii[:, None] + 2.5 - joints).min(axis=1), 5.5).argmax()])
    phases = (first, stroke.working_angle, "working", inner), (last, 360 - stroke.working_angle, "idle", inner + 5)
    for state, span, index, radius in phases:
        if inner > reach:
            canvas.extension(painter.at(state, mechanism.crank.pin), pivot + (inner + 5) * state.links[1].axis)
        canvas.arc_arrow(pivot, radius, state.crank_deg, sense * span, Line.THIN)
        along = np.exp(1j * np.radians(state.crank_deg + sense * span * np.array([0.5, 0.4, 0.6, 0.3, 0.7])))
        canvas.label_at(pivot + radius * along, f"φ_{{{words.indices[index]}}}")
    _stroke_dimension(painter, stroke, first, last)
    return canvas.finish()


def pressure_states(linkage: LinkageResults) -> list[tuple[Group, Snapshot]]:
    """Where the first group with a coupler has its greatest pressure angle: on the working, and on the idle stroke."""
    for group, states in linkage.pressure_states.items():
        if kind_of(group).pressure_lines(states[0]):
            return [(group, state) for state in states]
    return []


def pressure_positions(linkage: LinkageResults, factor: float, style: Style, words: Vocabulary) -> Drawing:
    """Each angle lies between the coupler's line, continued, and the line along which its joint can move."""
    canvas, mechanism, states = Canvas(style), linkage.mechanism, pressure_states(linkage)
    painter, reach = Painter(canvas, linkage, factor), 30 * style.symbol
    canvas.add(Arc(mechanism.pivots[mechanism.crank.pivot] / factor, mechanism.crank.length / factor, Line.AXIS))
    painter.frame(states[0][1])
    for (group, state), index, line in reversed(
        list(zip(states, ("working", "idle"), (Line.THICK, Line.PHANTOM), strict=False))
    ):
        painter.links(state, line=line, centres=False)
        lines = kind_of(group).pressure_lines(state)
        assert lines
        at, along = painter.at(state, lines.point), lines.force
        way = lines.motion if dot(lines.motion, along) >= 0 else -lines.motion
        canvas.line(at + reach * along, at, at + reach * way)
        sweep = float(np.angle(way / along, deg=True))
        if abs(sweep) > 1:
            middle = canvas.arc_arrow(at, 0.85 * reach, angle_of(along), sweep, Line.THIN)
            canvas.label_at([middle], f"ϑ_{{{words.indices[index]}}}", toward=3 * (along + way), first=True)
    painter.name_points(states[0][1], hinges_only=True)
    return canvas.finish()


def _stroke_dimension(painter: Painter, stroke: Stroke, first: Snapshot, last: Snapshot) -> None:
    mechanism, canvas = painter.mechanism, painter.canvas
    body = mechanism.bodies[mechanism.output]
    if body.slides:
        a, b = painter.at(first, body.origin), painter.at(last, body.origin)
        if body.guide_link:  # where the link will be at the stroke's end, on its guide as that lies at the start
            b = a + mechanism.working * stroke.length / painter.factor * first.links[body.link].axis
        across = 1j * first.links[body.link].axis
        middle = Box.around(painter.at(first, name) for name in mechanism.owners).centre
        shift = across * 13 * (1 if cross(first.links[body.link].axis, a - middle) >= 0 else -1)
        canvas.extension(a, a + shift)
        canvas.extension(b, b + shift)
        canvas.span(a + shift, b + shift, "H")
    elif body.origin in mechanism.pivots:
        centre = painter.at(first, body.origin)
        radius = max(0.6 * abs(painter.at(first, body.end or body.origin) - centre), 12)
        sweep = mechanism.working * stroke.length
        canvas.label_at([canvas.arc_arrow(centre, radius, stroke.start.coordinate, sweep, Line.THIN)], "ψ")
