"""The true speed, unsteady motion and friction, against closed forms."""

import math
import re

import numpy as np
import pytest

import tmmcalc
from tests.support.composing import set_out
from tests.support.paths import assignment_path
from tests.support.samples import edited
from tmmcalc.project.export import to_data
from tmmcalc.solver.findings import warnings

PRESS = assignment_path("running-press").read_text("utf-8")
START = assignment_path("start-up").read_text("utf-8").partition("[transient]")[0]
UNBALANCE = "unbalances = [{ mass = 1, radius = 0.1, angle = 0, position = 0 }]"
# A crank alone: its reduced inertia is 0.5 + 1.5 kg·m², and its load is a constant 30 N·m.
EVEN = """format = 1
[linkage]
pivots = { O = [0, 0] }
crank = { pivot = "O", pin = "A", length = 0.1, rpm = 150, direction = "ccw" }
loads = [{ link = 1, torque = 30, sense = "cw" }]
masses = { 1 = { mass = 1, inertia = 0.5, centre = "O" } }
[flywheel]
inertia = 1.5
"""
# A Scotch yoke with no masses, against a constant 1000 N both ways.
YOKE = """format = 1
[linkage]
pivots = { O = [0, 0] }
crank = { pivot = "O", pin = "A", length = 0.1, rpm = 60, direction = "ccw" }
output = { link = 3, working = "forward" }
loads = [{ link = 3, force = 1000, idle_force = 1000 }]
[[linkage.groups]]
kind = "RPP"
links = [2, 3]
from = "A"
joint = "B"
slot_angle = 90
guide = { through = [0, 0], angle = 0 }
"""


def transient(write, keys, base=EVEN):
    return to_data(tmmcalc.solve(write(f"{base}[transient]\n{keys}\n")))["transient"]


def test_at_the_true_speed_the_balancing_moment_is_the_constant_torque():
    data = to_data(tmmcalc.solve(assignment_path("running-press")))
    torques = [position["drive_torque"] for position in data["linkage"]["positions"]]
    assert torques == pytest.approx([4000 * data["linkage"]["stroke"] / math.tau] * 12, rel=1e-6)
    assert data["flywheel"]["delta_reached"] == pytest.approx(0.06, rel=1e-6)


def test_the_true_acceleration_is_the_rate_of_the_true_speed():
    angles = np.add.outer([10.0, 100.0, 300.0], [-0.2, 0, 0.2]).ravel()
    crank = tmmcalc.solve(assignment_path("running-press"), at=angles).linkage.requested.motion.links[1]
    rates = (crank.omega[2::3] ** 2 - crank.omega[::3] ** 2) / 2 / math.radians(0.4)
    assert crank.epsilon[1::3] == pytest.approx(rates, rel=1e-3)


def test_only_the_forces_chapter_takes_the_true_speed(write):
    plain = PRESS.partition("[friction]")[0]
    true, mean = (
        set_out(tmmcalc.solve(write(text)))[0] for text in (plain, edited(plain, 'forces = "true_speed"', ""))
    )
    kinematics = re.compile(r"КІНЕМАТИЧНИЙ АНАЛІЗ МЕХАНІЗМУ.*СИЛОВИЙ АНАЛІЗ МЕХАНІЗМУ", re.DOTALL)
    assert kinematics.search(true)[0] == kinematics.search(mean)[0]
    assert "Дійсні швидкості й прискорення" in true
    assert "Дійсні швидкості й прискорення" not in mean


def test_a_profile_without_the_flywheel_stays_at_the_mean_speed():
    body, _ = set_out(tmmcalc.solve(assignment_path("running-press")), None, "rgr")
    assert "Кутова швидкість кривошипа стала" in body


def test_the_steps_by_hand_follow_a_steep_drive(write):
    text = assignment_path("tipper").read_text("utf-8") + "[transient]\nforce = [[0, 260000], [0.08, 0]]\n"
    found = tmmcalc.solve(write(text)).transient
    first, last, driving, loads = found.energies
    assert driving + loads == pytest.approx(last - first, rel=0.02)
    assert all(step.speed < 0.08 for step in found.hand_steps)  # beyond that speed nothing drives it


def test_a_constant_torque_gives_a_uniform_acceleration(write):
    found, gain = transient(write, "torque = 50\nturns = 3"), (50 - 30) / 2
    assert found["time"] == pytest.approx(math.sqrt(2 * 3 * math.tau / gain), rel=1e-6)
    assert found["end_rpm"] == pytest.approx(gain * found["time"] * 30 / math.pi, rel=1e-6)


@pytest.mark.parametrize("brake", [0, 70])
def test_coasting_and_braking_end_at_rest(write, brake):
    found, omega = transient(write, f"torque = {-brake}\nstart_rpm = 300"), 10 * math.pi
    assert (found["stops"], found["stalls"]) == (True, False)
    assert found["time"] == pytest.approx(2 * omega / (30 + brake), rel=1e-6)
    assert math.radians(found["turned_deg"]) == pytest.approx(omega**2 / (30 + brake), rel=1e-6)


def test_a_falling_line_gives_the_exponential_law(write):
    found = transient(write, "torque = [[0, 90], [300, 0]]\nturns = 4")
    lag = 2 / (90 / (10 * math.pi))
    assert found["end_rpm"] == pytest.approx(200 * (1 - math.exp(-found["time"] / lag)), rel=1e-3)
    assert found["settled"]["omega_max"] == pytest.approx(200 * math.pi / 30, rel=1e-6)


def test_a_motor_settles_at_the_slip_of_klosss_formula(write):
    settled = transient(write, 'torque = "motor"\nmotor = "4A80B4"\nefficiency = 1')["settled"]
    motor = tmmcalc.solve(write(f'{EVEN}[transient]\ntorque = "motor"\nmotor = "4A80B4"')).transient.drive.motor
    ratio, critical = motor.rpm / 150, (1 - motor.rpm / 1500) * (2.2 + math.sqrt(2.2**2 - 1))
    reserve = 2.2 * 30_000 * motor.kilowatts / (math.pi * motor.rpm) * ratio / 30
    slip = critical * (reserve - math.sqrt(reserve**2 - 1))
    assert settled["omega_max"] == pytest.approx(50 * math.pi * (1 - slip) / ratio, rel=1e-6)


@pytest.mark.parametrize("drive", ['"motor"\nmotor = "4A80B4"', "[[0, 90], [150, 0]]"])
def test_an_idle_machine_runs_up_to_where_its_drive_gives_nothing(write, drive):
    found = transient(write, f"loaded = false\ninertia = 20\ntorque = {drive}", START)
    assert found["end_rpm"] == pytest.approx(95 if "motor" in drive else 150, rel=0.02)


def test_a_machine_that_stalls_is_reported_with_its_angle(write):
    # The work 40·φ is spent when it equals that of the load, 1000 · 0.1 · (1 − cos φ).
    results = tmmcalc.solve(write(f"{YOKE}[transient]\ninertia = 2\ntorque = 40\nturns = 5\n"))
    turned = math.radians(to_data(results)["transient"]["turned_deg"])
    assert turned > 0.5
    assert 40 * turned == pytest.approx(100 * (1 - math.cos(turned)), rel=1e-4)
    assert any(f"stalls at crank angle {180 + math.degrees(turned):.1f}°" in line for line in warnings(results))
    assert "Привод не долає опору" in set_out(results)[0]


def test_a_cylinder_gains_the_energy_of_its_forces(write):
    text = assignment_path("tipper").read_text("utf-8").partition("2 = { mass = 35")[0]
    data = to_data(tmmcalc.solve(write(f"{text}[transient]\nforce = 200000\n")))
    first, *_, last = data["linkage"]["positions"]
    lifted = 5200 * 9.81 * (last["points"]["S1"]["r"][1] - first["points"]["S1"]["r"][1])
    omega = last["links"]["1"]["omega"] * data["transient"]["end_speed"] / 0.06
    assert (5400 + 5200 * (1.6**2 + 0.5**2)) * omega**2 / 2 == pytest.approx(200000 * 0.85 - lifted, rel=1e-4)


def test_the_losses_of_a_yoke(write):
    text = f"{YOKE}[friction]\nrevolute = 0.1\nsliding = 0.15\njournal_radius = 0.02\ndrive_efficiency = 0.9\n"
    data = to_data(tmmcalc.solve(write(f"{text}[flywheel]\ndelta = 0.1\n")))
    hinge, slot, useful = 0.1 * 0.02 * 1000 * math.tau, 0.15 * 1000 * 0.4, 1000 * 0.4
    assert data["friction"]["by_pair"] == pytest.approx(
        {"0-1": hinge, "1-2": hinge, "2-3": slot, "0-3": 0}, rel=1e-5, abs=1e-9
    )
    assert data["friction"]["efficiency"] == pytest.approx(useful / (useful + 2 * hinge + slot), rel=1e-5)
    assert data["flywheel"]["required_power"] == pytest.approx((useful + 2 * hinge + slot) / 0.9, rel=1e-5)


@pytest.mark.parametrize(("sliding", "locks"), [(0.4, False), (0.5, True)])
def test_self_locking_is_warned_of(write, sliding, locks):
    # The rod's greatest angle is arcsin(0.12 / 0.132) = 65.4°, so the guide locks it at f = tg 24.6° = 0.458.
    text = edited(edited(START, "length = 0.45", "length = 0.132"), "along = 0.15", "along = 0.05")
    results = tmmcalc.solve(write(f"{text}[friction]\nsliding = {sliding}\n"))
    assert any("may lock itself" in line for line in warnings(results)) == locks


@pytest.mark.parametrize(
    ("section", "field", "cure"),
    [
        ("[transient]\ninertia = 5\ntorque = -10", "transient.torque", "does not start"),
        ("[transient]\ninertia = 5\ntorque = 900", "transient.turns", "how many turns"),
        ("[transient]\ninertia = 5\ntorque = -10\nloaded = false", "transient.torque", "-10 N·m.*starting speed$"),
        ('[transient]\ntorque = "motor"', "transient.torque", "name one of the table"),
        ('[transient]\ntorque = "motor"\nmotor = "4A80B5"', "transient.motor", "no motor"),
        ("[transient]\ntorque = [[50, 1], [20, 2]]", "transient.torque", "speeds rising"),
        ("[transient]\nforce = 100", "transient.force", "for an input cylinder"),
        ("[friction]\nrevolute = 0.1", "friction", "journal_radius"),
        ("[friction]", "friction", "coefficients"),
        ('[plots]\nkinds = ["cyclogram"]\ncam_starts = [10]', "plots.cam_starts", "has no cam"),
        ('[transient]\nloaded = "no"', "transient.loaded", "true or false"),
        ("[transient]\ntorque = [0, 300]", "transient.torque", "pairs as in"),
        ("[rotor]\nplanes = [0, 1e-15]\nradii = [1, 1]\n" + UNBALANCE, "rotor", "coincide"),
    ],
)
def test_refusals(write, section, field, cure):
    with pytest.raises(tmmcalc.InputError, match=f"{re.escape(field)}.*{cure}"):
        tmmcalc.solve(write(f"{START}{section}\n"))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (f'{START}[transient]\ninertia = 5\ntorque = "motor"\nmotor = "4А63А2"', "stalls"),
        (f"{START}[transient]\ninertia = 5\ntorque = 90", "stalls"),  # enough on average, but not at the peak
        (f"{EVEN}[transient]\nstart_rpm = 9000", "neither stopped nor settled after 500"),
        (f"{START}[friction]\nsliding = 0.1\njournal_radius = 0.02", "give revolute"),
        (f"{START}[friction]\nrevolute = 0.01\njournal_radius = 2", '"2 мм"'),
        (f"{START}[balancing]\npartial = {{ radius = 12 }}", '"12 мм"'),
    ],
    ids=range(6),
)
def test_doubtful_runs_are_results_with_a_warning(write, text, warning):
    assert any(warning in line for line in warnings(tmmcalc.solve(write(text))))
