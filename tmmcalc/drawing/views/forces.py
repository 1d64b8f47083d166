"""Free bodies, force polygons and Zhukovsky's lever."""

from collections.abc import Iterable, Sequence
from itertools import accumulate

import numpy as np

from tmmcalc.drawing import notation
from tmmcalc.drawing.canvas import SHORTEST_VECTOR, Canvas
from tmmcalc.drawing.labels import sample
from tmmcalc.drawing.painter import Painter, Segment
from tmmcalc.drawing.primitives import Arc, Drawing, Fill, Line, Style
from tmmcalc.drawing.views.plans import velocity_plan
from tmmcalc.drawing.views.schemes import outer_guides
from tmmcalc.linkage.free_body import Arm, FreeGroup, LoadedLink, Pull, Twist
from tmmcalc.linkage.groups.base import Body
from tmmcalc.linkage.kinetostatics import mesh_force
from tmmcalc.linkage.lever import LEVER_TURN
from tmmcalc.linkage.loading import Source
from tmmcalc.linkage.vectors import angle_of, cross, direction, dot
from tmmcalc.results import LinkageResults
from tmmcalc.vocabulary import Vocabulary

_ARROW = 17.0  # mm; forces on a free body are not to scale


class _Loader:
    """Puts forces, couples and arms on a body so that no two of them run along the same line."""

    def __init__(self, canvas: Canvas, words: Vocabulary, lines: Iterable[Segment]) -> None:
        self.canvas, self.words = canvas, words
        self._lines = list(lines)
        self._rings: list[complex] = []

    def _overlap(self, start: complex, end: complex) -> float:
        """The length over which a new line would run close beside those already drawn."""
        points, way = sample((start, end), 1.0), (end - start) / abs(end - start)
        close = np.zeros(len(points), bool)
        for a, b in self._lines:
            if abs(b - a) > 1e-6 and abs(cross(way, (b - a) / abs(b - a))) < 0.3:
                local = (points - a) / (b - a)
                close |= (local.real > 0) & (local.real < 1) & (abs(local.imag * abs(b - a)) < 2.2)
        return float(close.sum())

    def force(self, at: complex, vector: complex, text: str, gap: float = 0.0) -> None:
        """From the point or up to it, whichever side is free; in line behind another force if neither is."""
        way = vector / abs(vector)
        options = [
            (at + way * gap * side, at + way * side * _ARROW * (1 + 0.65 * extra), extra)
            for extra in range(4)
            for side in (1, -1)
        ]

        def cost(option: tuple[complex, complex, int]) -> float:
            near, far, extra = option
            return self._overlap(far + (near - far) / abs(near - far) * (10 if extra else 14), far) + 4 * extra

        near, far, extra = min(options, key=cost)
        outward = dot(far - near, way) > 0
        if extra:
            self.canvas.line(near, far)
            near = far + (near - far) / abs(near - far) * 10
        self.canvas.arrow(*((near, far) if outward else (far, near)))
        self._lines.append((near, far))
        self.canvas.label_at((far + (near - far) * share for share in (0.05, 0.25, 0.45)), text)

    def couple(self, at: complex, facing: complex, value: float, text: str) -> None:
        radius = 8.0 + 3.5 * sum(abs(at - ring) < 3 for ring in self._rings)
        self._rings.append(at)
        sweep = 110 * np.sign(value)
        start = angle_of(facing) - sweep / 2
        self.canvas.arc_arrow(at, radius, start, sweep)
        self.canvas.label_at((at + radius * direction(start + sweep * part) for part in (0.8, 0.2, 0.5, 1)), text)

    def arm(self, centre: complex, at: complex, vector: complex, text: str) -> None:
        """The distance from `centre` to the force's line, as a dimension."""
        way = vector / abs(vector)
        foot = at + dot(centre - at, way) * way
        if abs(foot - centre) < SHORTEST_VECTOR:
            return
        shifts = [way * step for step in (0, 6, -6, 12, -12, 18, -18, 24, -24)]
        shift = min(shifts, key=lambda shift: 3 * self._overlap(centre + shift, foot + shift) + 0.3 * abs(shift))
        self.canvas.extension(at, foot + shift)
        self.canvas.extension(centre, centre + shift)
        self.canvas.span(centre + shift, foot + shift, text)
        self._lines.append((centre + shift, foot + shift))


def _load_links(
    painter: Painter, loaded: Sequence[LoadedLink], extra: Sequence[Pull | Twist], words: Vocabulary
) -> _Loader:
    state, canvas, mechanism = painter.linkage.studied_state, painter.canvas, painter.mechanism
    links = [part.link for part in loaded]
    loader = _Loader(canvas, words, (segment for link in links for segment in painter.segments(state, link)))
    actions: list[Pull | Twist] = [*extra, *(action for part in loaded for action in (*part.forces, *part.couples))]
    for action in actions:
        text, body = notation.action(action, words), mechanism.bodies[action.link]
        if isinstance(action, Pull) and action.vector:
            loader.force(painter.at(state, action.point), action.vector, text, gap=painter.size * 1.5)
        elif isinstance(action, Twist):
            point = mechanism.masses[action.link].centre if action.source == Source.INERTIA else body.origin
            facing = state.links[action.link].axis * (1j if body.end else 1 + 1j)
            loader.couple(painter.at(state, point), facing, action.value, text)
    for part in loaded:
        for arm in part.arms:
            loader.arm(
                painter.at(state, part.centre), painter.at(state, arm.force.point), arm.force.vector, arm_name(arm)
            )
    painter.name_points(state, links)
    painter.number_links(state, links)
    return loader


def arm_name(arm: Arm) -> str:
    return f"h_{{{arm.number}}}"


def free_group(linkage: LinkageResults, free: FreeGroup, factor: float, style: Style, words: Vocabulary) -> Drawing:
    painter = Painter(Canvas(style), linkage, factor)
    outer_guides(painter, linkage.studied_state, free.group.links)
    painter.links(linkage.studied_state, free.group.links)
    reactions: list[Pull | Twist] = [part for support in free.outer for part in support.parts or (support.force,)]
    reactions += [support.couple for support in free.outer if support.couple]
    _load_links(painter, (free.first, free.second), reactions, words)
    return painter.canvas.finish()


def crank_drive(linkage: LinkageResults) -> tuple[complex, complex]:
    """The tooth force on the crank's wheel (0 if a couple drives it), and the frame's reaction with it."""
    crank, torque = linkage.mechanism.crank, linkage.analysis.balance.drive_torque
    tooth = complex(mesh_force(crank, torque)[linkage.studied]) if crank.gear else 0j
    return tooth, linkage.studied_forces.crank_support.vector - tooth


def free_crank(linkage: LinkageResults, factor: float, style: Style, words: Vocabulary) -> Drawing:
    crank, picture, state = linkage.mechanism.crank, linkage.studied_forces, linkage.studied_state
    painter = Painter(Canvas(style), linkage, factor)
    painter.links(state, [1])
    tooth, support = crank_drive(linkage)
    loader = _load_links(painter, [picture.crank], [Pull(Source.REACTION, 1, 0, crank.pivot, support)], words)
    pivot, index = painter.at(state, crank.pivot), words.indices["balancing"]
    if crank.gear:
        painter.canvas.add(Arc(pivot, crank.gear.radius / factor, Line.AXIS))
        mesh = pivot + direction(crank.gear.mesh_angle) * crank.gear.radius / factor
        painter.canvas.dot(mesh)
        if tooth:
            loader.force(mesh, tooth, "F_{n}")
    elif picture.drive_torque:
        loader.couple(pivot, state.links[1].axis, picture.drive_torque * crank.sense, f"M_{{{index}}}")
    return painter.canvas.finish()


def force_polygon(
    sides: Sequence[tuple[str, complex]], diagonals: Sequence[tuple[str, int, int]], factor: float, style: Style
) -> Drawing:
    """Named vectors head to tail, and resultants between the corners with the given numbers."""
    canvas = Canvas(style)
    corners = [0j, *accumulate(vector / factor for _, vector in sides)]
    arrows = [(name, number, number + 1, Line.MEDIUM) for number, (name, _) in enumerate(sides)]
    arrows += [(name, start, end, Line.DASHED) for name, start, end in diagonals]
    named: list[tuple[str, complex, complex]] = []
    for name, start, end, line in arrows:
        tail, tip = corners[start], corners[end]
        twin = next((n for n, (_, a, b) in enumerate(named) if abs(a - tail) + abs(b - tip) < 0.5), None)
        if twin is not None:
            named[twin] = (f"{named[twin][0]}, {name}", tail, tip)
            continue
        canvas.arrow(tail, tip, line, name)
        if abs(tip - tail) >= SHORTEST_VECTOR:
            named.append((name, tail, tip))
    for name, tail, tip in sorted(named, key=lambda entry: abs(entry[2] - entry[1])):
        crowded = abs(tip - tail) < 6 or any(_alongside((tail, tip), (a, b)) for other, a, b in named if other != name)
        shares = (0.5, 0.62, 0.38, 0.75, 0.25) if abs(tip - tail) > 6 else (0.5, 0.5)
        canvas.label_at((tail + (tip - tail) * share for share in shares), name, leader=crowded)
    return canvas.finish()


def _alongside(line: Segment, other: Segment) -> bool:
    """Whether `other` passes so near the middle of `line` that a label there could be taken for either."""
    local = (sum(line) / 2 - other[0]) / (other[1] - other[0])
    return 0 < local.real < 1 and abs(local.imag * abs(other[1] - other[0])) < 3


def group_polygon(free: FreeGroup, factor: float, style: Style, words: Vocabulary) -> Drawing:
    sides = [(notation.action(force, words), force.vector) for force in free.polygon]
    first, second = free.outer
    diagonals = []
    if first.parts:
        diagonals.append((notation.action(first.force, words), 0, 2))
    if second.parts:
        diagonals.append((notation.action(second.force, words), len(sides) - 2, len(sides)))
    diagonals.append((notation.action(free.inner.force, words), 0, max(len(first.parts), 1) + len(free.first.forces)))
    return force_polygon(sides, diagonals, factor, style)


def crank_sides(linkage: LinkageResults, words: Vocabulary) -> list[tuple[str, complex]]:
    tooth, support = crank_drive(linkage)
    sides = [(notation.action(force, words), force.vector) for force in linkage.studied_forces.crank.forces]
    return [*sides, *[("F_{n}", tooth)] * bool(tooth), ("R_{01}", support)]


def lever_arms(linkage: LinkageResults) -> list[Arm]:
    """Each force's arm about the pole of the turned plan, in m/s. Forces through the pole are left out."""
    state, crank = linkage.studied_state, linkage.mechanism.crank
    arms: list[Arm] = []
    for force in linkage.studied_forces.forces:
        length = cross(LEVER_TURN * state.points[force.point].v, force.vector) / abs(force.vector)
        if abs(length) > 1e-9 * crank.speed * crank.length:
            arms.append(Arm(force, len(arms) + 1, length))
    return arms


def lever_arm_name(arm: Arm) -> str:
    return f"h_{{{arm.number}}}^{{*}}"


def turning_body(linkage: LinkageResults, link: int) -> Body | None:
    """The body whose origin and end give the link's ω on a plan: for a block, the link that it slides on."""
    mechanism = linkage.mechanism
    body = mechanism.bodies[link]
    if not linkage.structure.turns(link):
        return None
    if body.end:
        return body
    group = mechanism.group_of(link)
    return turning_body(linkage, getattr(group, "slot_link", group.links[1]))


def lever(linkage: LinkageResults, factor: float, style: Style, words: Vocabulary) -> Drawing:
    """The velocity plan turned through 90°, with every force at the image of its point."""
    mechanism, state, picture = linkage.mechanism, linkage.studied_state, linkage.studied_forces
    plan, canvas = velocity_plan(mechanism, state), Canvas(style)

    def image(name: str) -> complex:
        return LEVER_TURN * state.points[name].v / factor

    joints = {pair.point for pair in mechanism.pairs} | {body.end for body in mechanism.bodies.values()}
    rays = [(0j, vector) for name, vector in plan.images.items() if name in joints]
    lines = [(LEVER_TURN * a / factor, LEVER_TURN * b / factor) for a, b in (*rays, *plan.relative, *plan.similar)]
    for line in dict.fromkeys(lines):
        canvas.line(*line, line=Line.THICK)
    canvas.label(0j, plan.pole, 1.5)
    for name in plan.images:
        canvas.dot(image(name), 0.9)
        canvas.label(image(name), notation.image(name))
    loader = _Loader(canvas, words, lines)
    pin = mechanism.crank.pin
    if picture.drive_torque:
        loader.force(image(pin), state.points[pin].v * picture.drive_torque, f"F_{{{words.indices['balancing']}}}")
    for force in picture.forces:
        if force.point not in mechanism.pivots:
            loader.force(image(force.point), force.vector, notation.action(force, words))
    for couple in picture.couples:
        if (body := turning_body(linkage, couple.link)) and body.end and (omega := state.links[couple.link].omega):
            a, b = image(body.origin), image(body.end)
            loader.couple(
                a + 0.7 * (b - a), 1j * (b - a), couple.value * omega, f"{notation.action(couple, words)}^{{*}}"
            )
    for arm in lever_arms(linkage):
        loader.arm(0j, image(arm.force.point), arm.force.vector, lever_arm_name(arm))
    canvas.add(Arc(0j, 1.1, Line.MEDIUM, fill=Fill.PAPER))
    return canvas.finish()
