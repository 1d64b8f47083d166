"""A project's results one by one, in the order in which a student finds them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.mechanics.cams.design import CamDesign
from tmmcalc.mechanics.chains.analysis import ChainAnalysis
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.dynamics.friction import whole_loss
from tmmcalc.mechanics.gears.pair_design import PairDesign
from tmmcalc.mechanics.gears.rack_pair import RackPair
from tmmcalc.mechanics.linkage.loading import Couple, Source
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.relations import Slide
from tmmcalc.results import Analysis, LinkageResults, Results
from tmmcalc.solver.linkage import analyse, cycle_angle_deg


class Kind(StrEnum):
    """Which tolerance applies."""

    EXACT = "exact"
    KINEMATICS = "kinematics"
    FORCES = "forces"
    GEARS = "gears"


@dataclass(frozen=True)
class Step:
    key: str  # the term and the subject, as v_B
    term: str  # its name in the vocabulary
    value: float
    unit: str
    kind: Kind
    subject: str = ""  # the point, link or pair
    position: str = ""  # its label, for a step of a studied position other than the first
    cam: int = 0  # its number, for a step of one of several cams

    def name(self, words: Vocabulary) -> str:
        name = words.steps[self.term].format(self.subject)
        if self.cam:
            return words.steps["of_cam"].format(name=name, number=self.cam)
        return words.steps["in_position"].format(name=name, label=self.position) if self.position else name

    def in_position(self, label: str) -> "Step":
        """The same step of a further position. Its key has plain apostrophes, as in `v_B@7'`."""
        return replace(self, key=f"{self.key}@{label}".replace("′", "'"), position=label)


def unit_text(unit: str, words: Vocabulary) -> str:
    return words.units[unit].replace("^{2}", "²").replace("^{−1}", "⁻¹").replace("^{−2}", "⁻²")


def _step(term: str, subject: object, value: float, unit: str, kind: Kind) -> Step:
    clean = float(f"{value:.9g}") if abs(value) > 1e-9 else 0.0
    return Step(f"{term}_{subject}" if subject else term, term, clean, unit, kind, str(subject).replace("_", "–"))


def motion_steps(mechanism: Mechanism, analysis: Analysis, index: int) -> Iterator[Step]:
    """Velocities and then accelerations, group by group. Only angular ones have a sign."""
    state = analysis.states[index]
    if not mechanism.crank.cylinder:
        yield Step("omega_1", "crank_speed", abs(state.links[1].omega), "1/s", Kind.KINEMATICS)
    for letter, unit, rate, rate_unit in (("v", "m/s", "omega", "1/s"), ("a", "m/s2", "epsilon", "1/s2")):
        if mechanism.crank.cylinder or (mechanism.crank.law and letter == "a"):
            yield _step(rate, 1, getattr(state.links[1], rate), rate_unit, Kind.KINEMATICS)
        for link, body in mechanism.bodies.items():
            for relation in mechanism.group_of(link).relations() if link != 1 and letter == "a" else ():
                if isinstance(relation, Slide) and relation.link == link and analysis.motion.links[link].omega.any():
                    yield _step("coriolis", link, abs(relation.known_acceleration(state)), unit, Kind.KINEMATICS)
            own = [name for name in body.points if mechanism.owners[name] == link]
            points = [_step(letter, n, abs(getattr(state.points[n], letter)), unit, Kind.KINEMATICS) for n in own]
            turning = _step(rate, link, getattr(state.links[link], rate), rate_unit, Kind.KINEMATICS)
            # A joint comes from the group's equations; the link's other points follow from its turning.
            joints = 1 if body.end in own else 0
            yield from points[:joints]
            if body.end and link != 1:
                yield turning
            yield from points[joints:]


def force_steps(mechanism: Mechanism, analysis: Analysis, index: int) -> Iterator[Step]:
    for number, action in enumerate(analysis.actions, 1):
        unit, size = "N*m" if isinstance(action, Couple) else "N", abs(action.value[index])
        if number <= len(mechanism.loads):
            yield _step("load", number, size, unit, Kind.FORCES)
        elif action.source == Source.SHAFT:
            yield _step("Mi_shaft", "", size, unit, Kind.FORCES)
        elif action.source == Source.INERTIA and action.value.any():
            yield _step("Mi" if isinstance(action, Couple) else "Fi", action.link, size, unit, Kind.FORCES)
    if mechanism.crank.cylinder:  # the reactions depend on it
        yield _step("F_bal", "", analysis.balance.drive_torque[index], "N", Kind.FORCES)
    pairs = [pair for group in reversed(mechanism.groups) for pair in group.pairs(mechanism.owners)]
    for pair in pairs:
        size = abs(analysis.balance.reactions[pair].force[index])
        yield _step("R", "_".join(map(str, sorted(pair.links))), size, "N", Kind.FORCES)
    if not mechanism.crank.cylinder:
        yield _step("M_bal", "", analysis.balance.drive_torque[index], "N*m", Kind.FORCES)
    if not mechanism.crank.gear:
        yield _step("R", "0_1", abs(analysis.balance.reactions[mechanism.pairs[0]].force[index]), "N", Kind.FORCES)


def position_steps(results: Results, analysis: Analysis, index: int) -> list[Step]:
    assert results.linkage
    mechanism = results.linkage.mechanism
    steps = list(motion_steps(mechanism, analysis, index))
    if not mechanism.groups:
        del steps[1:]  # a crank alone has nothing but its speed
    elif mechanism.is_loaded:
        steps += force_steps(mechanism, analysis, index)
    if mechanism.crank.cylinder and mechanism.is_loaded:
        steps.append(_step("F_red", "", analysis.reduced_moment[index], "N", Kind.FORCES))
        steps.append(_step("m_red", "", analysis.reduced_inertia[index], "kg", Kind.FORCES))
    if results.friction and not mechanism.crank.law:
        lost = whole_loss(mechanism, analysis.motion, analysis.balance, results.friction.coefficients)
        steps.append(_step("P_friction", "", lost[index], "W", Kind.FORCES))
    if design := results.flywheel:
        inertia = analysis.reduced_inertia[index] + design.drive_inertia
        steps.append(_step("M_red", "", analysis.reduced_moment[index], "N*m", Kind.FORCES))
        steps.append(_step("J_red", "", inertia, "kg*m2", Kind.FORCES))
    return steps


def opening_steps(linkage: LinkageResults) -> Iterator[Step]:
    mechanism = linkage.mechanism
    if not mechanism.groups:
        return
    yield _step("W", "", linkage.structure.mobility, "", Kind.EXACT)
    if not mechanism.crank.cylinder:
        yield _step("crank", "", mechanism.crank.length, "m", Kind.KINEMATICS)
    if length := linkage.stroke_length:
        term, unit = ("stroke", "m") if mechanism.bodies[mechanism.output].slides else ("swing", "deg")
        yield _step(term, "", length, unit, Kind.KINEMATICS)
    if stroke := linkage.stroke:
        yield _step("K", "", stroke.time_ratio, "", Kind.KINEMATICS)


def _running_steps(results: Results) -> Iterator[Step]:
    if results.flywheel and results.steady_linkage:
        yield _step("E_0", "", results.flywheel.speed.initial_energy, "J", Kind.FORCES)
    if friction := results.friction:
        yield _step("P_mean", "", friction.mean_power, "W", Kind.FORCES)
        if friction.efficiency is not None:
            yield _step("eta", "", friction.efficiency, "", Kind.FORCES)
    if transient := results.transient:
        found, is_cylinder = transient.run, transient.track.mechanism.crank.cylinder is not None
        yield _step("run_time", "", transient.time, "s", Kind.FORCES)
        if found.stops:
            path = found.turned[-1] * (transient.track.unit if is_cylinder else 1)
            yield _step("run_path", "", path, "m" if is_cylinder else "deg", Kind.FORCES)
        else:
            yield _step("run_speed", "", found.speed[-1], "m/s" if is_cylinder else "1/s", Kind.FORCES)
        if transient.settled:
            yield _step("run_delta", "", transient.settled.delta, "", Kind.FORCES)


def _balancing_steps(results: Results) -> Iterator[Step]:
    if balancing := results.balancing:
        yield _step("shaking", "", balancing.before.peak_force, "N", Kind.FORCES)
        for weight in balancing.counterweights:
            yield _step("counterweight", weight.link, weight.mass, "kg", Kind.KINEMATICS)
        if balancing.after and balancing.share is not None:
            yield _step("shaking_left", "", balancing.after.peak_force, "N", Kind.FORCES)
    for number, correction in enumerate(results.rotor.corrections if results.rotor else (), 1):
        yield _step("correction", number, correction.mass, "kg", Kind.KINEMATICS)
        if correction.mass:
            yield _step("correction_angle", number, correction.angle, "deg", Kind.KINEMATICS)


def _chain_steps(analysis: ChainAnalysis) -> Iterator[Step]:
    chain = analysis.chain
    counts = {
        "chain_n": len(chain.links),
        "chain_p5": chain.lower_pairs,
        "chain_p4": chain.higher_pairs,
        "chain_chebyshev": chain.mobility,
        "chain_local": len(analysis.rollers),
        "chain_redundant": analysis.redundant_constraints,
        "chain_W": analysis.mobility,
    }
    if analysis.split:
        counts |= {"chain_groups": len(analysis.split.groups), "chain_class": analysis.split.mechanism_class}
    yield from (_step(term, "", number, "", Kind.EXACT) for term, number in counts.items())


def _flywheel_steps(design: FlywheelDesign) -> Iterator[Step]:
    yield _step("M_const", "", abs(design.cycle.drive_torque), "N*m", Kind.FORCES)
    yield _step("dE", "", float(np.ptp(design.cycle.excess)), "J", Kind.FORCES)
    if design.has_given_motor:
        yield _step("J_const", "", design.present_inertia, "kg*m2", Kind.FORCES)
    if design.is_given:
        yield _step("delta", "", design.speed.delta, "", Kind.FORCES)
    else:
        yield _step("J_fly", "", design.inertia, "kg*m2", Kind.FORCES)


def closing_steps(results: Results) -> Iterator[Step]:
    """Those that belong to no one position."""
    yield from _chain_steps(results.chain) if results.chain else ()
    yield from _flywheel_steps(results.flywheel) if results.flywheel else ()
    if results.linkage and results.linkage.mechanism.is_loaded and (reduced := results.linkage.reduced_stroke):
        yield _step("F_max", "", abs(reduced.balancing).max(), "N", Kind.FORCES)
        if reduced.pressure is not None:
            yield _step("p_max", "", reduced.pressure.max() / 1e6, "MPa", Kind.FORCES)
    yield from _running_steps(results)
    yield from _balancing_steps(results)
    if train := results.gear_train:
        # Where teeth are to be chosen, other sets than ours are right too, and give a slightly different ratio.
        chosen = any(stage.choice.target for stage in train.stages)
        kind = Kind.KINEMATICS if chosen else Kind.GEARS
        if train.is_spatial:  # the sign depends on the side from which a shaft is seen
            yield _step("u_size", "", abs(train.ratio), "", kind)
        else:
            yield _step("u", "", train.ratio, "", kind)
    yield from _pair_steps(results.gear_pair) if results.gear_pair else ()
    for number, cam in enumerate(results.cams, 1):
        for step in _cam_steps(cam):
            yield replace(step, key=f"{step.key}#{number}", cam=number) if results.further_cams else step


def _pair_steps(design: PairDesign) -> Iterator[Step]:
    pair = design.pair
    if isinstance(pair, RackPair):
        yield _step("travel", "", pair.travel, "mm", Kind.GEARS)
        yield _step("a_rack", "", pair.centre_distance, "mm", Kind.GEARS)
    else:
        yield _step("alpha_w", "", math.degrees(pair.working_angle), "deg", Kind.GEARS)
        yield _step("a_w", "", pair.centre_distance, "mm", Kind.GEARS)
    if pair.play and design.rule == "given":
        yield _step("backlash", "", pair.backlash, "mm", Kind.KINEMATICS)
    elif pair.play:
        yield _step("x_sum" if pair.kind == "external" else "x_difference", "", pair.shift_sum, "", Kind.KINEMATICS)
    for number, wheel in enumerate(pair.wheels, 1):
        yield _step("r_a", number, wheel.tip_radius, "mm", Kind.GEARS)
    yield _step("eps", "", design.contact_ratio, "", Kind.KINEMATICS)
    if design.overlap_ratio:
        yield _step("overlap", "", design.overlap_ratio, "", Kind.KINEMATICS)


def _cam_steps(design: CamDesign) -> Iterator[Step]:
    if design.has_least:
        yield _step("R0", "", design.least.base_radius, "m", Kind.KINEMATICS)
    if design.is_given and design.cam.is_flat:
        yield _step("rho", "", design.least_curvature_radius, "m", Kind.KINEMATICS)
    elif design.is_given:
        yield _step("theta", "", max(design.pressure_angles), "deg", Kind.KINEMATICS)
    if spring := design.spring:  # the spring itself may be chosen in more ways than one
        term, unit = ("M_lift", "N*m") if design.cam.arm else ("F_lift", "N")
        yield _step(term, "", float(spring.lifting(spring.peak)[0]), unit, Kind.FORCES)


def course_steps(results: Results, crank_deg: float | None = None, mechanism: Mechanism | None = None) -> list[Step]:
    """All of them, at `crank_deg` or else in the first studied position, and in the further ones.

    `mechanism` stands in for the variant's own.
    """
    steps: list[Step] = []
    if linkage := results.linkage:
        # The other positions tell which quantities this linkage has at all.
        angles = [cycle_angle_deg(linkage.mechanism, position) for position in linkage.cycle.positions]
        angles.append(angles[linkage.cycle.studied] if crank_deg is None else crank_deg)
        steps += opening_steps(linkage)
        analysis = analyse(mechanism or linkage.mechanism, angles)
        steps += position_steps(results, analysis, len(angles) - 1)
        for cycle in (study.cycle for study in linkage.further):
            label = cycle.studied_position.label
            steps += (step.in_position(label) for step in position_steps(results, analysis, cycle.studied))
    return [*steps, *closing_steps(results)]
