"""Runs the mechanics in order."""

import math
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from tmmcalc.errors import Fault, InputError
from tmmcalc.mechanics.dynamics.design import FlywheelDesign, design_flywheel
from tmmcalc.mechanics.dynamics.reduction import energy_cycle, gives_work, reduced_inertia, reduced_moment
from tmmcalc.mechanics.linkage import cycle
from tmmcalc.mechanics.linkage.assembly import find_jams
from tmmcalc.mechanics.linkage.kinetostatics import balance
from tmmcalc.mechanics.linkage.lever import lever_torque
from tmmcalc.mechanics.linkage.loading import known_actions, read_load
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion
from tmmcalc.mechanics.linkage.search import GRID
from tmmcalc.mechanics.linkage.structure import analyse_structure
from tmmcalc.results import Analysis, LinkageResults, Results, WholeCycle
from tmmcalc.solver.cam import solve_cam
from tmmcalc.solver.gearing import solve_pair, solve_train
from tmmcalc.solver.loads import own_stroke, with_load_phases
from tmmcalc.solver.refusals import Refusal, jam_fault
from tmmcalc.solver.translate import demands_of, mechanism_of
from tmmcalc.variant import Variant, load
from tmmcalc.variant.linkage_schema import CountFrom, Linkage

T = TypeVar("T")
_TURN = np.linspace(0, 360, 721)


def solve(variant: Variant | str | os.PathLike[str], at: Sequence[float] | None = None) -> Results:
    """Computes a variant. `at` adds an analysis at those crank angles, in degrees from +x."""
    if not isinstance(variant, Variant):
        variant = load(variant)
    require_finite(() if at is None else at)
    faults: list[Fault] = []

    def attempt(section: Any, solver: Callable[..., T], *more: Any) -> T | None:
        try:
            return solver(section, *more) if section else None
        except Refusal as refusal:
            faults.extend(refusal.faults)
            return None

    linkage = attempt(variant.linkage, _solve_linkage, at)
    results = Results(
        variant=variant,
        linkage=linkage,
        flywheel=attempt(linkage and variant, _solve_flywheel, linkage),
        gear_train=attempt(variant.gear_train, solve_train, variant.linkage.crank.rpm if variant.linkage else None),
        gear_pair=attempt(variant.gear_pair, solve_pair),
        cam=attempt(variant.cam, solve_cam),
    )
    if faults:  # a slip of the unit is often the cause
        raise InputError.in_file(variant.source, faults, variant.places, variant.doubts)
    return results


def require_finite(crank_deg: Sequence[float]) -> None:
    if not all(map(math.isfinite, crank_deg)):
        raise InputError("a crank angle must be a finite number of degrees")


def analyse(mechanism: Mechanism, crank_deg: Sequence[float]) -> Analysis:
    motion = mechanism.move(crank_deg)
    actions = known_actions(mechanism, motion)
    return Analysis(
        motion=motion,
        actions=actions,
        balance=balance(mechanism, motion, actions),
        lever_torque=lever_torque(mechanism, motion, actions),
        reduced_moment=reduced_moment(mechanism, motion),
        reduced_inertia=reduced_inertia(mechanism, motion),
        readings=tuple(read_load(mechanism, motion, load) for load in mechanism.loads),
    )


def _solve_linkage(linkage: Linkage, at: Sequence[float] | None) -> LinkageResults:
    mechanism = mechanism_of(linkage)
    if jams := [jam_fault(mechanism, jam) for jam in find_jams(mechanism)]:
        raise Refusal(*jams[0], *jams[1:])
    turn = mechanism.move(GRID)
    if cycle.stands_still(mechanism, turn, mechanism.output):
        raise Refusal("linkage.output.link", f"link {mechanism.output} has no stroke; name a link that slides or turns")
    stroke = cycle.find_stroke(mechanism, turn)
    if stroke and linkage.crank.direction == "auto" and stroke.working_angle < 180 - cycle.SAME_ANGLE:
        mechanism = replace(mechanism, crank=replace(mechanism.crank, sense=-1))
        turn = mechanism.move(GRID)
        stroke = cycle.find_stroke(mechanism, turn)
    if stroke is None:  # a link that turns fully is always on its working stroke
        mechanism = replace(mechanism, working=1 if turn.links[mechanism.output].omega.mean() > 0 else -1)
    zero_deg = stroke.start.crank_deg if stroke else 0.0
    if linkage.output and linkage.output.count_from:
        zero_deg = _counted_from(mechanism, turn, linkage.output.count_from)
    mechanism = with_load_phases(mechanism, turn, zero_deg, [load.phase for load in linkage.loads])
    positions = cycle.number_positions(mechanism, zero_deg, stroke)
    analysis = _analyse_positions(mechanism, positions)
    regular = [index for index, position in enumerate(positions) if position.regular]
    chosen = linkage.output.studied_position if linkage.output else None
    studied = _default_studied_position(mechanism, analysis, regular) if chosen is None else regular[chosen]
    count = len(positions) // mechanism.turns
    first = studied - studied % count
    return LinkageResults(
        mechanism=mechanism,
        structure=analyse_structure(mechanism, turn),
        stroke=stroke,
        pressure={
            group: cycle.pressure_peaks(mechanism, group, own_stroke(mechanism, turn, group) or stroke)
            for group in mechanism.groups
        },
        positions=positions[:count],
        studied=studied % count,
        analysis=analysis if mechanism.turns == 1 else _analyse_positions(mechanism, positions[first : first + count]),
        whole_cycle=WholeCycle(positions, studied, analysis) if mechanism.turns > 1 else None,
        turn=mechanism.move(zero_deg + mechanism.crank.sense * _TURN),
        requested=analyse(mechanism, at) if at is not None and len(at) else None,
    )


def cycle_angle_deg(mechanism: Mechanism, position: cycle.Position) -> float:
    """The position's crank angle, with the whole turns that tell it from its twin in a cycle of two."""
    return position.crank_deg if mechanism.turns == 1 else mechanism.zero_deg + mechanism.crank.sense * position.turned


def _analyse_positions(mechanism: Mechanism, positions: Sequence[cycle.Position]) -> Analysis:
    found = analyse(mechanism, [cycle_angle_deg(mechanism, position) for position in positions])
    return replace(found, motion=replace(found.motion, crank_deg=np.array([p.crank_deg for p in positions])))


def _counted_from(mechanism: Mechanism, turn: Motion, count_from: CountFrom) -> float:
    link = count_from.link
    ends = None if cycle.stands_still(mechanism, turn, link) else cycle.extremes(mechanism, turn, link)
    if ends is None:
        raise Refusal("linkage.output.count_from.link", f"link {link} has no extremes; name a slider or a rocker")
    return ends[count_from.end == "max"].crank_deg


def _default_studied_position(mechanism: Mechanism, analysis: Analysis, regular: list[int]) -> int:
    """The position of the greatest torque taken, or given by an engine; with no forces, of the fastest work."""
    measure = analysis.balance.drive_torque * (-1 if gives_work(mechanism) else 1)
    if not mechanism.is_loaded:
        measure = mechanism.working * cycle.rates(mechanism, analysis.motion, mechanism.output)[0]
    return max(regular, key=lambda index: float(f"{measure[index]:.9e}"))


def _solve_flywheel(variant: Variant, linkage: LinkageResults) -> FlywheelDesign | None:
    if variant.flywheel is None:
        return None
    mechanism = linkage.mechanism
    if not mechanism.is_loaded:
        raise Refusal("flywheel", "nothing disturbs the crank's speed; add [linkage.masses] or [[linkage.loads]]")
    start = cycle_angle_deg(mechanism, linkage.cycle.positions[linkage.cycle.order[0]])
    energy = energy_cycle(mechanism, start, [position.cycle_turned for position in linkage.cycle.positions])
    design = design_flywheel(mechanism, energy, demands_of(variant.flywheel, variant.gear_train))
    if variant.flywheel.shaft == "motor" and design.wheel and not design.motor:
        raise Refusal("flywheel.shaft", 'no motor of the table suits this machine; use "crank" or "auto"')
    return design
