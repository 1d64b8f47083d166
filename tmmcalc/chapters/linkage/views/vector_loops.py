"""The linkage as loops of vectors, for the analytical kinematics."""

import numpy as np

from tmmcalc.chapters.linkage.painter import Painter
from tmmcalc.common.vectors import angle_of, cross, signed_angle
from tmmcalc.drawing import notation, symbols
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import Box, Drawing, Line, Style
from tmmcalc.mechanics.linkage.groups import GuidedGroup
from tmmcalc.mechanics.linkage.groups.base import Role
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.results import LinkageResults


def _lies_within(short: complex, long: complex) -> bool:
    return abs((short / long).imag) < 1e-6 and 0 < (short / long).real < 0.99


def _sliding_vectors(painter: Painter, state: Snapshot, reach: float) -> None:
    """Each block's coordinate q along its slot, and each slider's s along its guide unless that starts far away."""
    mechanism, vectors = painter.mechanism, []
    for group in mechanism.groups:
        for body in group.bodies():
            if body.role == Role.BLOCK and body.guide_link:
                slot = mechanism.bodies[body.guide_link]
                hinge, block = painter.at(state, slot.origin), painter.at(state, body.origin)
                axis = state.links[body.link].axis
                foot = hinge + 1j * axis * round(float(cross(axis, block - hinge)), 6)
                vectors += [(hinge, foot, f"e_{{{slot.link}}}"), (foot, block, f"q_{{{body.link}}}")]
        if isinstance(group, GuidedGroup):
            through = group.guide.seen_in(state).through / painter.factor
            vectors.append((through, painter.at(state, group.joint), f"s_{{{group.driven_link}}}"))
    for tail, tip, name in vectors:
        if 2 < abs(tip - tail) <= reach:
            painter.canvas.dot(tail)
            painter.canvas.arrow(tail, tip - (tip - tail) / abs(tip - tail), Line.THICK)
            inner = (
                other
                for start, other, _ in vectors
                if start == tail != other and _lies_within(other - tail, tip - tail)
            )
            free = min(inner, key=lambda other: abs(tip - other), default=tail)  # named where it runs alone
            painter.canvas.label_at([free + (tip - free) * share for share in (0.5, 0.35, 0.65)], name)


def _radius_vectors(painter: Painter, state: Snapshot) -> None:
    """From the origin of coordinates to the points that each group's loop starts from."""
    mechanism, tips = painter.mechanism, {}
    for group in mechanism.groups:
        for pair in group.outer_pairs(mechanism.owners):
            if pair.prismatic and pair.attached in mechanism.guides:
                tips[f"0{pair.attached}"] = mechanism.guides[pair.attached].seen_in(state).through / painter.factor
            else:
                name = mechanism.bodies[pair.carrier].origin if pair.prismatic else pair.point
                tips[notation.point(name)] = painter.at(state, name)
    farthest = 1.5 * max(abs(painter.at(state, name)) for name in mechanism.owners)
    for index, tip in tips.items():
        if 3 < abs(tip) <= farthest:
            painter.canvas.arrow(0j, tip - tip / abs(tip), Line.DASHED)
            painter.canvas.label_at([tip * share for share in (0.6, 0.45, 0.75)], f"r_{{{index}}}", leader=True)


def loops(linkage: LinkageResults, factor: float, style: Style) -> Drawing:
    """The links as vectors, with the coordinate axes and each link's angle."""
    mechanism, state = linkage.mechanism, linkage.studied_state
    canvas = Canvas(style)
    painter = Painter(canvas, linkage, factor)
    painter.frame(state, whole=False)
    painter.links(state, line=Line.THIN)
    used: list[complex] = []
    for link, body in mechanism.bodies.items():
        if body.role not in (Role.CRANK, Role.BAR, Role.SLOTTED) or not body.end:
            continue
        origin, end = painter.at(state, body.origin), painter.at(state, body.end)
        axis = state.links[link].axis
        is_offset = abs(cross(axis, end - origin)) > 1e-6  # then e and q stand for the link
        gap = min(symbols.HINGE_RADIUS * style.symbol, abs(end - origin) / 3) * axis
        if is_offset:
            canvas.line(origin, origin + 14 * axis)
        else:
            canvas.arrow(origin + gap, end - gap, Line.THICK)
        for name in (name for name in body.points if name not in (body.origin, body.end, *mechanism.points)):
            side = painter.at(state, name) - origin  # of a class III group's base
            canvas.arrow(origin + side * abs(gap / side), origin + side * (1 - abs(gap / side)), Line.THICK)
        radius = 7.5 + 3.5 * used.count(origin)
        used.append(origin)
        is_signed = link != 1 and len(mechanism.group_of(link).links) == 2  # as the formulas of a dyad give it
        angle = signed_angle(angle_of(axis)) if is_signed else angle_of(axis)
        if abs(angle) > 8:
            canvas.arc_arrow(origin, radius, 0, angle, Line.THIN)
        elif abs(angle) > 0.5:  # a narrow angle is marked where its sides have parted
            radius = max(radius, min(0.6 * abs(end - origin), 35))
            canvas.angle(origin, radius, 0, angle)
        canvas.line(origin, origin + radius + 3)
        spots = origin + radius * np.exp(1j * np.radians(angle * np.array([0.5, 0.3, 0.7, 0.15])))
        canvas.label_at(spots, f"φ_{{{link}}}")
    box = Box.around(painter.at(state, name) for name in mechanism.owners)
    _sliding_vectors(painter, state, reach=abs(complex(box.width, box.height)))
    corner = 0j
    if box.left - 40 < 0 < box.right + 40 and box.bottom - 40 < 0 < box.top + 40:
        _radius_vectors(painter, state)
    else:  # the origin is far off, so the axes show only directions
        corner = complex(box.left - 30, box.bottom)
    for way, name in ((24 + 0j, "x"), (24j, "y")):
        canvas.arrow(corner, corner + way, Line.THIN)
        canvas.label(corner + way, name)
    painter.name_points(state, hinges_only=True)
    return canvas.finish()
