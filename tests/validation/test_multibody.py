"""Reactions, drive torque and flywheel against a time simulation in Exudyn, whose error falls as the step squared."""

import math
from pathlib import Path

import numpy as np
import pytest

import tmmcalc
from tests.support.multibody import Model
from tests.support.paths import assignment_path, case_path
from tests.support.samples import CASES
from tests.support.wider_linkages import CRANK_FORMS, CYLINDER_FORMS, random_wider_linkage
from tmmcalc.mechanics.dynamics.flywheel import true_speed
from tmmcalc.project.export import to_data

STEPS = 3600  # to a turn
FORCES, TORQUES, SWING, SPEED = 2e-4, 3e-5, 2e-5, 1e-6  # relative tolerances


def steady_errors(case, steps=STEPS, **changes):
    """The worst differences: of a force over its own size, of a couple and of the torque over the greatest torque."""
    variant = tmmcalc.load(case if isinstance(case, Path) else case_path(case))
    start = to_data(tmmcalc.solve(variant))["linkage"]["positions"][0]
    omega = math.copysign(variant.linkage.crank.rpm * math.pi / 30, start["links"]["1"]["omega"])
    angles = [(start["crank_deg"] + math.copysign(turned, omega)) % 360 for turned in range(15, 360, 30)]
    ours = to_data(tmmcalc.solve(variant, at=angles))["linkage"]["positions"]
    theirs = Model(variant.linkage.model_copy(update=changes), start, omega).steady(steps)[steps // 24 :: steps // 12]
    return differences(ours, theirs, "drive_torque")


def differences(ours, theirs, drive):
    peak, errors = max(abs(position[drive]) for position in ours), []
    for position, (forces, couples, torque) in zip(ours, theirs, strict=True):
        assert (forces.keys(), couples.keys()) == (position["reactions"].keys(), position["reaction_couples"].keys())
        force = max(abs(forces[key] / complex(*xy) - 1) for key, xy in position["reactions"].items())
        couple = max((abs(couples[key] - value) for key, value in position["reaction_couples"].items()), default=0)
        errors.append((force, couple / peak, abs(torque - position[drive]) / peak))
    return np.max(errors, axis=0)


def free_errors(case, steps=STEPS, flywheel=1, torque=1):
    """Relative differences: of the swing from delta, of the mean speed from rpm, of the speed after a turn."""
    variant = tmmcalc.load(case_path(case))
    results, speed = tmmcalc.solve(variant), variant.linkage.crank.rpm * math.pi / 30
    data, design = to_data(results), results.flywheel
    start = data["linkage"]["positions"][0]
    # The exported true speed is that with the rounded wheel, not with the inertia demanded.
    speeds = true_speed(design.cycle, speed, design.present_inertia + design.inertia).omega
    first = design.cycle.at(speeds, results.linkage.cycle.positions[0].cycle_turned)
    inertia = flywheel * data["flywheel"]["inertia"] + variant.flywheel.drive_inertia
    model = Model(variant.linkage, start, math.copysign(first, start["links"]["1"]["omega"]), inertia)
    turned, omega = model.free(steps, torque * data["flywheel"]["mean_drive_torque"])
    assert turned[-1] > math.tau
    cycle = omega[turned <= math.tau]
    mean, last = (cycle.max() + cycle.min()) / 2, np.interp(math.tau, turned, omega)
    return np.array([np.ptp(cycle) / mean / variant.flywheel.delta, mean / speed, last / first]) - 1


@pytest.mark.parametrize("case", CASES)
def test_reactions_and_drive_torque_at_steady_speed(case):
    np.testing.assert_array_less(steady_errors(case), [FORCES, TORQUES, TORQUES])


@pytest.mark.parametrize("case", CASES)
def test_the_flywheel_holds_the_demanded_swing(case):
    np.testing.assert_array_less(abs(free_errors(case)), [SWING, SPEED, SPEED])


@pytest.mark.parametrize("form", CRANK_FORMS)
def test_the_wider_groups_at_steady_speed(form, write):
    text, _ = random_wider_linkage(form, 0)
    np.testing.assert_array_less(steady_errors(write(text), 2 * STEPS), [10 * FORCES, 3 * TORQUES, 3 * TORQUES])


@pytest.mark.parametrize("form", CYLINDER_FORMS)
def test_an_input_cylinder_at_steady_speed(form, write):
    _, results = random_wider_linkage(form, 0)
    positions = to_data(results)["linkage"]["positions"]
    theirs = Model(results.variant.linkage, positions[0], positions[0]["links"]["1"]["omega"]).pushed(STEPS)
    errors = differences(positions[1:-1], theirs[STEPS // 12 :: STEPS // 12], "drive_force")
    np.testing.assert_array_less(errors, [10 * FORCES, 3 * TORQUES, 3 * TORQUES])


def test_gravity_wrong_by_one_percent_is_caught():
    np.testing.assert_array_less([FORCES, TORQUES, TORQUES], steady_errors("shaper-yoke", gravity=9.91))


@pytest.mark.parametrize("case", CASES)
def test_a_flywheel_smaller_by_a_tenth_is_caught(case):
    assert free_errors(case, STEPS // 5, flywheel=0.9)[0] > 0.05


def test_a_drive_torque_wrong_by_one_percent_is_caught():
    assert free_errors("tangent", STEPS // 5, torque=1.01)[2] > 100 * SPEED


def run_up_errors(strength=1):
    """Relative differences of the time of two turns from rest, and of the speed after them."""
    results = tmmcalc.solve(assignment_path("start-up"))
    data, asked = to_data(results), results.variant.transient
    rpms, torques = np.transpose(asked.torque)
    model = Model(results.variant.linkage, data["linkage"]["positions"][0], -1e-9, asked.inertia)
    seen = model.driven(2.1, 4 * STEPS, lambda omega: strength * np.interp(omega * 30 / math.pi, rpms, torques))
    turned, omega = np.transpose([step[:2] for step in seen])
    time = np.interp(2 * math.tau, turned, np.arange(len(seen)) * 2.1 / (4 * STEPS))
    rpm = np.interp(2 * math.tau, turned, omega) * 30 / math.pi
    return abs(np.array([time / data["transient"]["time"], rpm / data["transient"]["end_rpm"]]) - 1)


def test_a_run_up_from_rest():
    np.testing.assert_array_less(run_up_errors(), 2e-3)


def test_a_run_up_with_a_drive_stronger_by_two_percent_is_caught():
    assert run_up_errors(1.02)[0] > 5e-3


def test_the_reactions_at_the_true_speed():
    path = assignment_path("running-press")
    data = to_data(tmmcalc.solve(path))
    start, flywheel = data["linkage"]["positions"][0], data["flywheel"]
    model = Model(tmmcalc.load(path).linkage, start, start["links"]["1"]["omega"], flywheel["inertia"])
    seen = model.driven(0.5, 2 * STEPS, lambda _: flywheel["mean_drive_torque"])[STEPS // 12 :: STEPS // 6]
    angles = [start["crank_deg"] + math.degrees(turned) for turned, _, _ in seen]
    for ours, (_, omega, forces) in zip(
        to_data(tmmcalc.solve(path, at=angles))["linkage"]["positions"], seen, strict=True
    ):
        assert ours["links"]["1"]["omega"] == pytest.approx(omega, rel=1e-4)
        assert {key: complex(*xy) for key, xy in ours["reactions"].items()} == pytest.approx(forces, rel=2e-3)
