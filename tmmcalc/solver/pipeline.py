"""Runs the mechanics in order."""

import math
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from tmmcalc.common.messages import Message
from tmmcalc.errors import Fault, InputError
from tmmcalc.mechanics.dynamics.design import FlywheelDesign, design_flywheel
from tmmcalc.mechanics.dynamics.flywheel import wittenbauer
from tmmcalc.mechanics.dynamics.friction import FrictionLosses
from tmmcalc.mechanics.dynamics.reduction import energy_cycle
from tmmcalc.mechanics.dynamics.true_motion import TrueMotion
from tmmcalc.results import LinkageResults, Results
from tmmcalc.solver.cam import solve_cam
from tmmcalc.solver.chain import solve_chain
from tmmcalc.solver.dynamics import check_plots, solve_balancing, solve_friction, solve_rotor, solve_transient
from tmmcalc.solver.gear_pair import solve_pair
from tmmcalc.solver.gearing import solve_train
from tmmcalc.solver.linkage import cycle_angle_deg, solve_linkage, with_mechanism
from tmmcalc.solver.refusals import Refusal
from tmmcalc.solver.translate import demands_of
from tmmcalc.variant import Variant, load
from tmmcalc.variant.schema import field_name

T = TypeVar("T")
_ROUGH_DELTA = 0.2  # the coarsest running that machines are designed for


def solve(variant: Variant | str | os.PathLike[str], at: Sequence[float] | None = None) -> Results:
    """Computes a variant, which is a `Variant` or anything that `load` takes. It writes no file.

    `at` adds an analysis at those crank angles, in degrees from +x, as `results.linkage.requested`; with an input
    cylinder, they are its travels in metres. A machine that cannot run raises `InputError`.

    >>> results = solve("variant13_3", at=[30, 60])
    >>> results.linkage.structure.formula
    'I(0, 1) → II(2, 3) → II(4, 5)'
    >>> [state.crank_deg for state in results.linkage.requested.states]
    [30.0, 60.0]
    """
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

    linkage = attempt(variant.linkage, solve_linkage, at)
    crank_rpm = variant.linkage.crank.rpm if variant.linkage and not variant.linkage.cylinder else None
    friction = attempt(linkage and variant.friction, solve_friction, linkage)
    flywheel = attempt(linkage and variant, _solve_flywheel, linkage, friction)
    waits_for_flywheel = variant.flywheel is not None and flywheel is None
    results = Results(
        variant=variant,
        linkage=linkage,
        flywheel=flywheel,
        friction=friction,
        transient=attempt(not waits_for_flywheel and linkage and variant.transient, solve_transient, linkage, flywheel),
        balancing=attempt(linkage and variant.balancing, solve_balancing, linkage),
        rotor=attempt(variant.rotor, solve_rotor),
        plots=attempt(linkage and variant.plots, check_plots, linkage, len(variant.cams)),
        gear_train=attempt(variant.gear_train, solve_train, crank_rpm),
        gear_pair=attempt(variant.gear_pair, solve_pair),
        chain=attempt(variant.chain, solve_chain),
    )
    cams = [attempt(cam, solve_cam, field_name(variant.cam_path(index))) for index, cam in enumerate(variant.cams)]
    if variant.layout:  # its groups are not in the file, and the messages name their links
        faults = [Fault("layout.points", f.message) if f.field.startswith("linkage.groups") else f for f in faults]
    if faults:  # a slip of the unit is often the cause
        raise InputError.in_file(variant.source, faults, variant.places, variant.doubts)
    if linkage and flywheel and flywheel.demands.is_for_forces:
        law = TrueMotion(linkage.mechanism, flywheel, _cycle_start(linkage))
        results = replace(results, linkage=with_mechanism(linkage, law.applied()), steady_linkage=linkage)
    return replace(results, cam=cams[0] if cams else None, further_cams=tuple(filter(None, cams[1:])))


def require_finite(crank_deg: Sequence[float]) -> None:
    """Refuses a crank angle that is infinite or is not a number."""
    if not all(map(math.isfinite, crank_deg)):
        raise InputError(Message("a crank angle must be a finite number of degrees"))


def _cycle_start(linkage: LinkageResults) -> float:
    return cycle_angle_deg(linkage.mechanism, linkage.cycle.positions[linkage.cycle.order[0]])


def _solve_flywheel(
    variant: Variant, linkage: LinkageResults, friction: FrictionLosses | None
) -> FlywheelDesign | None:
    if variant.flywheel is None:
        return None
    mechanism = linkage.mechanism
    if not mechanism.is_loaded:
        message = Message("nothing disturbs the crank's speed; add [linkage.masses] or [[linkage.loads]]")
        raise Refusal("flywheel", message)
    start = _cycle_start(linkage)
    energy = energy_cycle(mechanism, start, [position.cycle_turned for position in linkage.cycle.positions])
    demands = demands_of(variant.flywheel, variant.gear_train)
    if demands.shaft == "auto" and variant.linkage and variant.linkage.crank.length is None:
        demands = replace(demands, shaft="crank")  # the choice goes by the crank's length
    if friction and variant.friction and variant.friction.drive_efficiency:
        if friction.efficiency is None or friction.efficiency <= 0:
            message = Message(
                "the linkage passes on no useful work, so its efficiency cannot size a motor; remove this"
            )
            raise Refusal("friction.drive_efficiency", message)
        demands = replace(demands, efficiency=friction.efficiency * variant.friction.drive_efficiency)
    design = design_flywheel(mechanism, energy, demands)
    if design.is_given and not design.speed.delta < 1:
        needed = wittenbauer(energy, mechanism.crank.speed, _ROUGH_DELTA).inertia - design.present_inertia
        message = Message(
            "with so small a flywheel the crank all but stops in each cycle; "
            "δ = {delta:g} takes {needed:.3g} kg·m², reduced to the crank",
            delta=_ROUGH_DELTA,
            needed=needed,
        )
        raise Refusal("flywheel.inertia", message)
    if demands.is_for_forces and not (design.constant_inertia + energy.variable_inertia).min() > 0:
        raise Refusal("flywheel.forces", Message("the machine has no inertia in some position; add drive_inertia"))
    if variant.flywheel.shaft == "motor" and design.wheel and not design.motor:
        raise Refusal("flywheel.shaft", Message('no motor of the table suits this machine; use "crank" or "auto"'))
    return design
