"""Solves a linkage: its direction and cycle, and then its motion and forces in the numbered positions."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tmmcalc.common.messages import Message
from tmmcalc.mechanics.dynamics.reduction import gives_work
from tmmcalc.mechanics.linkage import cycle
from tmmcalc.mechanics.linkage.assembly import find_jams
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion
from tmmcalc.mechanics.linkage.piston_travel import OutOfTravel, driven_by
from tmmcalc.mechanics.linkage.search import GRID, grid_over
from tmmcalc.mechanics.linkage.structure import analyse_structure
from tmmcalc.results import Analysis, LinkageResults, WholeCycle
from tmmcalc.solver.loads import own_stroke, with_load_phases
from tmmcalc.solver.refusals import Refusal, assembly_faults, jam_fault, stroke_jam_fault, travel_fault
from tmmcalc.solver.translate import cylinder_of, mechanism_of
from tmmcalc.variant.cycle_checks import beyond_range, beyond_stroke
from tmmcalc.variant.fields import listed
from tmmcalc.variant.linkage_schema import CountFrom, InputCylinder, Linkage, Output

_TURN_POINTS = 721


def analyse(mechanism: Mechanism, crank_deg: Sequence[float]) -> Analysis:
    """The motion and the forces at these crank angles."""
    return Analysis.of(mechanism, crank_deg)


def _require_assembly(mechanism: Mechanism, *, is_drawn: bool) -> None:
    jams = [jam_fault(mechanism, jam, is_drawn=is_drawn) for jam in find_jams(mechanism)]
    # Such a fault explains that group's jam, unless an earlier group is to blame.
    for fault in assembly_faults(mechanism, is_drawn=is_drawn):
        if not jams or fault.field.startswith(jams[0].field):
            jams = [fault]
    if jams:
        raise Refusal(*jams[0], *jams[1:])


def _with_cylinder(mechanism: Mechanism, section: InputCylinder, *, is_drawn: bool) -> Mechanism:
    """The groups are judged over the angles that the stroke turns link 1 through."""
    if fault := next((fault for fault in assembly_faults(mechanism) if ".near." in fault.field), None):
        raise Refusal(*fault)
    try:
        driven = driven_by(mechanism, cylinder_of(section), section.start_angle)
    except OutOfTravel as trouble:
        raise Refusal(*travel_fault(trouble, is_drawn=is_drawn)) from None
    swinging = replace(mechanism, crank=replace(mechanism.crank, range=driven.crank.arc))
    if jams := [stroke_jam_fault(swinging, jam, is_drawn=is_drawn) for jam in find_jams(swinging)]:
        raise Refusal(*jams[0], *jams[1:])
    return driven


def _coordinates(linkage: Linkage, mechanism: Mechanism, at: Sequence[float]) -> list[float]:
    """The input coordinates for the crank angles that are asked for, or for a cylinder's travels in metres."""
    for value in at:
        refusal = beyond_stroke(value, linkage.cylinder) if linkage.cylinder else beyond_range(value, linkage.crank.arc)
        if refusal:
            raise Refusal("--at", refusal)
    return [mechanism.crank.cylinder.percentage(value) if mechanism.crank.cylinder else value for value in at]


def _running_mechanism(linkage: Linkage) -> tuple[Mechanism, Motion, cycle.Stroke | None]:
    """The mechanism with its directions settled, its motion over a turn, and its output's working stroke."""
    mechanism = mechanism_of(linkage)
    if linkage.cylinder:
        mechanism = _with_cylinder(mechanism, linkage.cylinder, is_drawn=linkage.is_drawn)
    else:
        _require_assembly(mechanism, is_drawn=linkage.is_drawn)
    turn = mechanism.move(grid_over(mechanism.crank.range))
    if cycle.stands_still(mechanism, turn, mechanism.output):
        message = Message("link {link} has no stroke; name a link that slides or turns", link=mechanism.output)
        raise Refusal("linkage.output.link", message)
    stroke = cycle.find_stroke(mechanism, turn)
    if stroke and linkage.crank.direction == "auto" and stroke.working_angle < 180 - cycle.SAME_ANGLE:
        mechanism = replace(mechanism, crank=replace(mechanism.crank, sense=-1))
        turn = mechanism.move(GRID)
        stroke = cycle.find_stroke(mechanism, turn)
    if mechanism.crank.range:  # unless the file says otherwise, the output works in the way that it goes
        if not (linkage.output and "working" in linkage.output.model_fields_set):
            headway = cycle.rates(mechanism, turn, mechanism.output)[0].mean()
            mechanism = replace(mechanism, working=1 if headway > 0 else -1)
    elif stroke is None:  # a link that turns fully is always on its working stroke
        mechanism = replace(mechanism, working=1 if turn.links[mechanism.output].omega.mean() > 0 else -1)
    return mechanism, turn, stroke


def solve_linkage(linkage: Linkage, at: Sequence[float] | None) -> LinkageResults:
    """Raises `Refusal` for a linkage that cannot run. `at` asks for more crank angles."""
    mechanism, turn, stroke = _running_mechanism(linkage)
    zero_deg = stroke.start.crank_deg if stroke else 0.0
    output, crank = linkage.output or Output(), mechanism.crank
    if crank.range:
        zero_deg = crank.range[:: crank.sense][0]
    elif output.count_from:
        zero_deg = _counted_from(mechanism, turn, output.count_from)
    asked = _coordinates(linkage, mechanism, () if at is None else at)
    studied = _coordinates(linkage, mechanism, [*listed(output.studied_angle), *listed(output.studied_travel)])
    mechanism = with_load_phases(mechanism, turn, zero_deg, [load.phase for load in linkage.loads])
    positions = cycle.number_positions(mechanism, zero_deg, stroke, studied)
    analysis = _analyse_positions(mechanism, positions)
    count = len(positions) // mechanism.turns
    results = LinkageResults(
        mechanism=mechanism,
        structure=analyse_structure(mechanism, turn),
        stroke=stroke,
        pressure={
            group: cycle.pressure_peaks(mechanism, group, own_stroke(mechanism, turn, group) or stroke)
            for group in mechanism.groups
        },
        positions=positions[:count],
        studied=0,
        analysis=analysis,
        turn=mechanism.move(zero_deg + crank.sense * np.linspace(0, crank.sweep, _TURN_POINTS)),
        requested=analyse(mechanism, asked) if asked else None,
    )

    def studying(index: int) -> LinkageResults:
        if mechanism.turns == 1:
            return replace(results, studied=index)
        first = index - index % count
        own_turn = _analyse_positions(mechanism, positions[first : first + count])
        whole_cycle = WholeCycle(positions, index, analysis)
        return replace(results, studied=index % count, analysis=own_turn, whole_cycle=whole_cycle)

    main, *further = map(
        studying, _studied_indices(mechanism, listed(output.studied_position), studied, positions, analysis)
    )
    return replace(main, further=tuple(further))


def _studied_indices(
    mechanism: Mechanism,
    numbers: Sequence[int],
    angles: Sequence[float],
    positions: Sequence[cycle.Position],
    analysis: Analysis,
) -> list[int]:
    """Indices into the cycle's `positions`, each once: those given by number, and then those given by angle."""
    regular = [index for index, position in enumerate(positions) if position.regular]
    chosen = [regular[number] for number in numbers]
    for angle in angles:
        turned = (angle - mechanism.zero_deg) * mechanism.crank.sense
        misses = [abs(math.remainder(position.turned - turned, 360 * mechanism.turns)) for position in positions]
        chosen.append(misses.index(min(misses)))
    return list(dict.fromkeys(chosen)) or [_default_studied_position(mechanism, analysis, regular)]


def cycle_angle_deg(mechanism: Mechanism, position: cycle.Position) -> float:
    """The position's crank angle, with the whole turns that tell it from its twin in a cycle of two."""
    if mechanism.turns == 1:
        return position.crank_deg
    return mechanism.zero_deg + mechanism.crank.sense * position.turned


def _analyse_positions(mechanism: Mechanism, positions: Sequence[cycle.Position]) -> Analysis:
    found = analyse(mechanism, [cycle_angle_deg(mechanism, position) for position in positions])
    return replace(found, motion=replace(found.motion, crank_deg=np.array([p.crank_deg for p in positions])))


def with_mechanism(linkage: LinkageResults, mechanism: Mechanism) -> LinkageResults:
    """The same positions, analysed again for a mechanism that differs only in its crank's speed."""
    whole = _analyse_positions(mechanism, linkage.cycle.positions)
    requested = analyse(mechanism, linkage.requested.motion.crank_deg.tolist()) if linkage.requested else None

    def again(study: LinkageResults) -> LinkageResults:
        found = replace(study, mechanism=mechanism, analysis=whole, requested=requested)
        if study.whole_cycle is None:
            return found
        first = study.cycle.studied - study.studied
        own_turn = _analyse_positions(mechanism, study.cycle.positions[first : first + len(study.positions)])
        return replace(found, analysis=own_turn, whole_cycle=replace(study.cycle, analysis=whole))

    return replace(again(linkage), further=tuple(map(again, linkage.further)))


def _counted_from(mechanism: Mechanism, turn: Motion, count_from: CountFrom) -> float:
    link = count_from.link
    ends = None if cycle.stands_still(mechanism, turn, link) else cycle.extremes(mechanism, turn, link)
    if ends is None:
        message = Message("link {link} has no extremes; name a slider or a rocker", link=link)
        raise Refusal("linkage.output.count_from.link", message)
    least, greatest = ends
    return greatest.crank_deg if count_from.end == "max" else least.crank_deg


def _default_studied_position(mechanism: Mechanism, analysis: Analysis, regular: list[int]) -> int:
    """The position of the greatest torque taken, or given by an engine; with no forces, of the fastest work."""
    measure = analysis.balance.drive_torque * (-1 if gives_work(mechanism) else 1)
    if mechanism.crank.cylinder:
        measure = abs(measure)
    if not mechanism.is_loaded:
        measure = mechanism.working * cycle.rates(mechanism, analysis.motion, mechanism.output)[0]
    return max(regular, key=lambda index: float(f"{measure[index]:.9e}"))
