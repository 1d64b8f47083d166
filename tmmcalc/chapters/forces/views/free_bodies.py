"""Free bodies and Zhukovsky's lever."""

from collections.abc import Sequence
from itertools import count, pairwise

from tmmcalc.chapters.forces.views.load_annotator import LoadAnnotator
from tmmcalc.chapters.linkage.painter import Painter, extent
from tmmcalc.chapters.linkage.symbols import action_symbol
from tmmcalc.chapters.linkage.tracks import Segment
from tmmcalc.chapters.linkage.views.plans import velocity_plan
from tmmcalc.chapters.linkage.views.schemes import outer_guides
from tmmcalc.chapters.linkage.views.special_points import mark_special_point
from tmmcalc.common.vectors import direction
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import notation
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import Arc, Box, Drawing, Fill, Line, Polyline, Style
from tmmcalc.mechanics.linkage.free_body import (
    AppliedCouple,
    AppliedForce,
    Arm,
    FreeGroup,
    LoadedLink,
    distinct,
    find_arms,
)
from tmmcalc.mechanics.linkage.groups.base import Body
from tmmcalc.mechanics.linkage.lever import LEVER_TURN
from tmmcalc.mechanics.linkage.loading import Source
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.mechanics.linkage.special_points import with_special_points
from tmmcalc.results import LinkageResults


def _outlines(canvas: Canvas) -> list[Segment]:
    """The bold lines drawn so far: bars, plates, sliders and guides."""
    bold = (item for item in canvas.finish().items if isinstance(item, Polyline) and item.line.weight > 0.5)
    return [side for item in bold if item.fill != Fill.INK for side in pairwise(item.outline())]


def _load_links(
    painter: Painter,
    state: Snapshot,
    loaded: Sequence[LoadedLink],
    extra: Sequence[AppliedForce | AppliedCouple],
    words: Vocabulary,
) -> LoadAnnotator:
    canvas, mechanism = painter.canvas, painter.mechanism
    links = [part.link for part in loaded]
    annotator = LoadAnnotator(canvas, _outlines(canvas))
    actions = [*extra, *(action for part in loaded for action in part.actions)]
    forces = [action for action in actions if isinstance(action, AppliedForce) and action.vector]
    annotator.forces(
        [(painter.at(state, f.point), f.vector, action_symbol(f, words)) for f in forces], 1.5 * painter.size
    )
    named = {name for link in links for name in mechanism.bodies[link].points}
    for name in dict.fromkeys(force.point for force in forces if force.point not in named):
        canvas.dot(painter.at(state, name), 0.9)
        canvas.label(painter.at(state, name), notation.point(name))
    for part in loaded:
        for arm in distinct(part.arms):
            annotator.arm(
                painter.at(state, part.centre), painter.at(state, arm.force.point), arm.force.vector, arm_name(arm)
            )
    for couple in (action for action in actions if isinstance(action, AppliedCouple)):
        annotator.couple(painter.at(state, couple.point), couple.value, action_symbol(couple, words))
    painter.name_points(state, links)
    painter.number_links(state, links)
    return annotator


def arm_name(arm: Arm) -> str:
    return f"h_{{{arm.number}}}"


def group_extent(linkage: LinkageResults, free: FreeGroup) -> Box:
    """For a block and a slider on one hinge, that of the whole linkage."""
    box = extent(linkage, [linkage.studied_state], free.group.links)
    return box if box.width or box.height else extent(linkage, [linkage.studied_state])


def crank_extent(linkage: LinkageResults) -> Box:
    crank = linkage.mechanism.crank
    reach = 2 * max(crank.length, crank.gear.radius if crank.gear else 0)
    return extent(linkage, [linkage.studied_state], [1], least=0.7 * reach)


def lever_extent(linkage: LinkageResults) -> Box:
    return Box.around([0j, *(LEVER_TURN * point.v for point in linkage.studied_state.points.values())])


def free_group(linkage: LinkageResults, free: FreeGroup, factor: float, style: Style, words: Vocabulary) -> Drawing:
    painter = Painter(Canvas(style), linkage, factor)
    outer_guides(painter, linkage.studied_state, free.group.links)
    painter.links(linkage.studied_state, free.group.links)
    reactions: list[AppliedForce | AppliedCouple] = [
        part for support in free.outer for part in support.parts or (support.force,)
    ]
    reactions += [support.couple for support in free.outer if support.couple]
    _load_links(painter, linkage.studied_state, free.links, reactions, words)
    return painter.canvas.finish()


def special_arms(linkage: LinkageResults, free: FreeGroup, factor: float, style: Style, words: Vocabulary) -> Drawing:
    """A class III group with the forces that have a moment about its special point, and their arms."""
    assert free.special
    moments, painter = free.special, Painter(Canvas(style), linkage, factor)
    state = with_special_points(linkage.mechanism, linkage.studied_state)
    painter.links(state, free.group.links)
    mark_special_point(painter, state, moments.point)
    arms = (*moments.arms, *([moments.unknown] if moments.unknown.force.vector else []))
    links = [LoadedLink(link.link, link.centre, (), (), ()) for link in free.links[:-1]]
    links.append(LoadedLink(moments.point.base, moments.point.name, tuple(arm.force for arm in arms), (), arms))
    _load_links(painter, state, links, [], words)
    return painter.canvas.finish()


def loaded_mechanism(linkage: LinkageResults, factor: float, style: Style, words: Vocabulary) -> Drawing:
    """The whole linkage under its known forces and the balancing couple."""
    painter = Painter(Canvas(style), linkage, factor, dodges=True)
    picture, crank = linkage.studied_forces, linkage.mechanism.crank
    painter.frame(linkage.studied_state, whole=False)
    painter.links(linkage.studied_state)
    links = [LoadedLink(link, body.origin, (), (), ()) for link, body in linkage.mechanism.bodies.items()]
    annotator = _load_links(painter, linkage.studied_state, links, [*picture.forces, *picture.couples], words)
    if picture.has_drive_couple:
        pivot = painter.at(linkage.studied_state, crank.pivot)
        annotator.couple(pivot, crank.sense, f"M_{{{words.indices['balancing']}}}")
    return painter.canvas.finish()


def crank_drive(linkage: LinkageResults) -> tuple[complex, complex]:
    """The tooth force on the crank's wheel (0 if a couple drives it), and the frame's reaction with it."""
    return linkage.studied_forces.mesh_force, linkage.studied_forces.pivot_reaction


def free_crank(linkage: LinkageResults, factor: float, style: Style, words: Vocabulary) -> Drawing:
    crank, picture, state = linkage.mechanism.crank, linkage.studied_forces, linkage.studied_state
    painter = Painter(Canvas(style), linkage, factor)
    painter.links(state, [1])
    tooth, support = crank_drive(linkage)
    annotator = _load_links(
        painter,
        linkage.studied_state,
        [picture.crank],
        [AppliedForce(Source.REACTION, 1, 0, crank.pivot, support)],
        words,
    )
    pivot, index = painter.at(state, crank.pivot), words.indices["balancing"]
    if crank.gear:
        painter.canvas.add(Arc(pivot, crank.gear.radius / factor, Line.AXIS))
        mesh = pivot + direction(crank.gear.mesh_angle) * crank.gear.radius / factor
        painter.canvas.dot(mesh)
        if tooth:
            annotator.forces([(mesh, tooth, "F_{n}")])
    elif picture.has_drive_couple:
        annotator.couple(pivot, crank.sense, f"M_{{{index}}}")
    return painter.canvas.finish()


def lever_arms(linkage: LinkageResults) -> tuple[Arm, ...]:
    """The forces' arms about the pole of the turned plan, in m/s."""
    points, crank = linkage.studied_state.points, linkage.mechanism.crank
    known = (force for force in linkage.studied_forces.forces if force.source != Source.DRIVE)
    radii = [(force, LEVER_TURN * points[force.point].v) for force in known]
    return find_arms(radii, 1e-9 * crank.speed * crank.length, count(1))


def lever_arm_name(arm: Arm) -> str:
    return f"h_{{{arm.number}}}^{{*}}"


def turning_body(linkage: LinkageResults, link: int) -> Body | None:
    """The body whose origin and end give the link's ω on a plan: for a block, the link that it slides on."""
    return linkage.mechanism.turning_body(link)


def lever(linkage: LinkageResults, factor: float, style: Style, words: Vocabulary) -> Drawing:
    """The velocity plan turned through 90°, with every force at the image of its point."""
    mechanism, state, picture = linkage.mechanism, linkage.studied_state, linkage.studied_forces
    plan, canvas = velocity_plan(mechanism, state, with_special=False), Canvas(style)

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
        canvas.label(image(name), plan.symbol(name))
    annotator = LoadAnnotator(canvas, lines)
    forces = [(force.point, force.vector, action_symbol(force, words)) for force in picture.forces]
    pin = mechanism.crank.pin
    if picture.has_drive_couple:
        forces.append((pin, state.points[pin].v, f"F_{{{words.indices['balancing']}}}"))
    annotator.forces(
        [(image(name), vector, text) for name, vector, text in forces if vector and name not in mechanism.pivots]
    )
    for arm in distinct(lever_arms(linkage)):
        annotator.arm(0j, image(arm.force.point), arm.force.vector, lever_arm_name(arm))
    for couple in picture.couples:
        if (body := turning_body(linkage, couple.link)) and body.end and (omega := state.links[couple.link].omega):
            a, b = image(body.origin), image(body.end)
            annotator.couple(a + 0.7 * (b - a), couple.value * omega, f"{action_symbol(couple, words)}^{{*}}")
    canvas.add(Arc(0j, 1.1, Line.MEDIUM, fill=Fill.PAPER))
    return canvas.finish()
