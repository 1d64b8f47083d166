"""Solves the sections on unsteady motion, friction and balancing."""

import math
from dataclasses import replace

import numpy as np

from tmmcalc.common import limits
from tmmcalc.common.lookalikes import in_latin
from tmmcalc.common.messages import Message, with_cure
from tmmcalc.errors import suggestion
from tmmcalc.mechanics.balancing.counterweights import further_links
from tmmcalc.mechanics.balancing.design import Balancing, balance_fully, balance_partly
from tmmcalc.mechanics.balancing.rotor import BalancedRotor, Unbalance, balance_rotor
from tmmcalc.mechanics.balancing.shaking import whole_turn
from tmmcalc.mechanics.dynamics.characteristics import BrokenLine, Characteristic, KlossCurve
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.dynamics.friction import Coefficients, FrictionLosses, friction_losses
from tmmcalc.mechanics.dynamics.motors import MOTORS, Motor
from tmmcalc.mechanics.dynamics.reduction import crank_inertia
from tmmcalc.mechanics.dynamics.transient import Run, Track, Transient, run, settled_cycle
from tmmcalc.results import LinkageResults
from tmmcalc.solver.refusals import Refusal
from tmmcalc.variant.dynamics_schema import (
    BalancingSection,
    FrictionSection,
    PlotsSection,
    RotorSection,
    TransientSection,
)

_PER_RPM = math.pi / 30
_SETTLED = 0.01  # of the steady cycle's speed; a run-up with no given length ends within it
_NO_TORQUE = 1e-9  # N·m; what rounding leaves of the weights' work over a cycle
_TRIED_TURNS = (4, 20, 100, limits.TURNS)  # most motions end early, and need not be followed to the limit


def solve_transient(section: TransientSection, linkage: LinkageResults, design: FlywheelDesign | None) -> Transient:
    """Raises `Refusal` for a machine that cannot start. One that stalls later is a result, with a warning."""
    mechanism = linkage.mechanism if section.loaded else replace(linkage.mechanism, loads=())
    is_cylinder, drive = mechanism.crank.cylinder is not None, _drive(section, linkage, design)
    added = section.mass if is_cylinder else _added_inertia(section, linkage, design, drive)
    track, speed = Track(mechanism, added), section.start_speed or section.start_rpm * _PER_RPM
    if track.least_inertia <= 1e-12:
        message = Message(
            "the machine has no inertia in some position, so its speed there is not determined; give this"
        )
        raise Refusal("transient.mass" if is_cylinder else "transient.inertia", message)
    settled = settled_cycle(track, drive)
    if mechanism.crank.range:
        found = run(track, drive, speed, mechanism.period)
    elif section.turns:
        found = run(track, drive, speed, 360 * section.turns)
    else:
        found = _run_to_its_end(track, drive, speed, settled)
    if not found.time[-1]:
        fault = Message(
            "the machine does not start: in position 0 the drive gives {drive:.4g} {unit}, "
            "and the loads and the weights take {load:.4g} {unit}",
            unit=Message("N") if is_cylinder else Message("N·m"),
            drive=drive(0.0),
            load=-track.work(found.turned[:1] + 1e-3)[0] / (1e-3 * track.unit) + 0.0,
        )
        cure = Message("give a stronger drive or a starting speed")
        if mechanism.loads:
            cure = Message("give a stronger drive or a starting speed, or set loaded = false")
        raise Refusal("transient.force" if is_cylinder else "transient.torque", with_cure(fault, cure))
    return Transient(track, drive, found, settled)


def _run_to_its_end(track: Track, drive: Characteristic, speed: float, settled: Run | None) -> Run:
    """To rest, or to the end of the first cycle that begins at about the steady speed, or to the limit."""
    period = track.mechanism.period
    loses_speed = track.mean_resistance - drive(drive.top_speed) > _NO_TORQUE
    for turns in _TRIED_TURNS:
        found = run(track, drive, speed, 360.0 * turns)
        if found.stops:
            break
        if settled:
            starts = np.arange(0, found.turned[-1], period)
            near = abs(np.interp(starts, found.turned, found.speed) / settled.speed[0] - 1) <= _SETTLED
            if near.any():
                return run(track, drive, speed, float(starts[near.argmax()] + period))
        elif not loses_speed:
            message = Message("the machine neither stops nor settles, so say how many turns to follow")
            raise Refusal("transient.turns", message)
    return found


def _drive(section: TransientSection, linkage: LinkageResults, design: FlywheelDesign | None) -> Characteristic:
    crank = linkage.mechanism.crank
    given, unit = (section.force, 1.0) if crank.cylinder else (section.torque, _PER_RPM)
    if given == "motor":
        motor = _motor(section, design)
        efficiency = section.efficiency or (design.demands.efficiency if design else 1.0)
        return KlossCurve(motor, section.overload, motor.rpm / crank.rpm, efficiency)
    points = given if isinstance(given, tuple) else ((0.0, float(given)),)
    return BrokenLine(tuple(speed * unit for speed, _ in points), tuple(value for _, value in points))


def _motor(section: TransientSection, design: FlywheelDesign | None) -> Motor:
    table = {in_latin(motor.name): motor for motors in MOTORS.values() for motor in motors}
    if section.motor:
        if (name := in_latin(section.motor.strip().upper())) not in table:
            nearest = suggestion(section.motor, [motor.name for motor in table.values()])
            message = Message('there is no motor "{name}" in the table', name=section.motor)
            raise Refusal("transient.motor", with_cure(message, nearest))
        return table[name]
    if design is None or design.motor is None or not design.motor.kilowatts or design.motor.rpm >= 3000:
        message = Message(
            "no induction motor is known; name one of the table as motor, "
            "or let [flywheel] choose one or give its rpm and power"
        )
        raise Refusal("transient.torque", message)
    return design.motor


def _added_inertia(
    section: TransientSection, linkage: LinkageResults, design: FlywheelDesign | None, drive: Characteristic
) -> float:
    """Unless it is given: the flywheel's and the drive's, and the motor's rotor if they leave that out."""
    if section.inertia is not None:
        return section.inertia
    added = design.constant_inertia - crank_inertia(linkage.mechanism) if design else 0.0
    if isinstance(drive, KlossCurve) and not (design and design.drive_inertia):
        added += drive.motor.rotor_inertia * drive.ratio**2
    return added


def solve_friction(section: FrictionSection, linkage: LinkageResults) -> FrictionLosses:
    if not (linkage.mechanism.is_loaded and linkage.mechanism.groups):
        raise Refusal("friction", Message("the pairs bear no force; add [linkage.masses] or [[linkage.loads]]"))
    coefficients = Coefficients(section.revolute, section.sliding, section.journal_radius or 0.0)
    if not any(map(coefficients.factor, linkage.mechanism.pairs)):
        raise Refusal("friction.revolute", Message("the linkage has hinges only; give their coefficient of friction"))
    pressure = {group: max(peak.angle for peak in peaks) for group, peaks in linkage.pressure.items()}
    return friction_losses(linkage.mechanism, coefficients, pressure)


def solve_balancing(section: BalancingSection, linkage: LinkageResults) -> Balancing:
    mechanism = linkage.mechanism
    if section.partial:
        if found := balance_partly(mechanism, section.partial.share, section.partial.radius):
            return found
        message = Message("this is for rods that run from the crank to sliders on fixed guides; give counterweights")
        raise Refusal("balancing.partial", message)
    radii = {weight.link: weight.radius for weight in section.counterweights}
    for number, link in enumerate(radii, 1):
        if mechanism.turning_body(link) is None:
            message = Message(
                "link {link} does not turn, so a counterweight on it balances nothing; remove it", link=link
            )
            raise Refusal(f"balancing.counterweights[{number}].link", message)
    if found := balance_fully(mechanism, radii):
        return found
    fault = Message("these cannot bring the centre of mass to rest")
    if links := further_links(mechanism, whole_turn(mechanism), radii):
        cure = Message("add a counterweight on each of these links: {links}", links=", ".join(map(str, links)))
    else:
        cure = Message(
            "nor can any, since a mass is carried by sliding pairs alone; remove them to get the forces only"
        )
    raise Refusal("balancing.counterweights", with_cure(fault, cure))


def solve_rotor(section: RotorSection) -> BalancedRotor:
    unbalances = [Unbalance(each.mass, each.radius, each.angle, each.position) for each in section.unbalances]
    return balance_rotor(unbalances, section.planes, section.radii, section.rpm)


def check_plots(section: PlotsSection, linkage: LinkageResults, cams: int) -> PlotsSection:
    """Raises `Refusal` for a plot of something that this machine does not have."""
    mechanism = linkage.mechanism
    if not mechanism.groups:
        raise Refusal("plots", Message("a crank alone has nothing to plot here; remove this"))
    for kind in section.kinds:
        if kind in ("reactions", "hodographs") and not mechanism.is_loaded:
            raise Refusal("plots.kinds", Message("the pairs bear no force; add [linkage.masses] or [[linkage.loads]]"))
        if kind == "cyclogram" and mechanism.crank.range:
            raise Refusal(
                "plots.kinds", Message('a cyclogram needs a crank that makes whole turns; remove "cyclogram"')
            )
    if section.cam_starts and not cams:
        raise Refusal("plots.cam_starts", Message("the file has no cam; add [cam], or remove this"))
    if len(section.cam_starts) not in (0, cams):
        raise Refusal("plots.cam_starts", Message("give one angle for each cam, {cams} in all", cams=cams))
    return section
