"""The flywheel, against the machine's equation of motion integrated step by step."""

from math import pi

import numpy as np
import pytest

import tmmcalc
from tests.support.paths import case_path
from tests.support.samples import CASES, SLIDER_CRANK
from tmmcalc.common.preferred import preferred_size
from tmmcalc.mechanics.dynamics.motors import MOTORS, choose_motor
from tmmcalc.mechanics.dynamics.wheel import size_wheel
from tmmcalc.project.export import to_data
from tmmcalc.solver.linkage import analyse


def run_machine(results, constant_inertia, first_speed):
    """Runge–Kutta on J·ω·dω/dφ + ω²/2·dJ/dφ = M, which the engine never uses."""
    linkage, steps = results.linkage, 1440
    angles = linkage.start_deg + linkage.mechanism.crank.sense * np.linspace(0, 360, 2 * steps + 1)
    analysis, step = analyse(linkage.mechanism, angles), 2 * pi / steps
    moment = analysis.reduced_moment - np.trapezoid(analysis.reduced_moment, dx=step / 2) / (2 * pi)
    inertia = analysis.reduced_inertia + constant_inertia
    growth = np.gradient(inertia, step / 2, edge_order=2)

    def slope(index, omega):
        return (moment[index] - omega**2 / 2 * growth[index]) / (inertia[index] * omega)

    speeds = [first_speed]
    for index in range(0, 2 * steps, 2):
        omega = speeds[-1]
        k1 = slope(index, omega)
        k2 = slope(index + 1, omega + step / 2 * k1)
        k3 = slope(index + 1, omega + step / 2 * k2)
        speeds.append(omega + step / 6 * (k1 + 2 * k2 + 2 * k3 + slope(index + 2, omega + step * k3)))
    return np.array(speeds)


@pytest.mark.parametrize("case", CASES)
def test_the_adopted_wheel_keeps_the_speed_within_its_limits(case):
    results = tmmcalc.solve(case_path(case))
    design, speed = results.flywheel, results.linkage.mechanism.crank.speed
    wheel = design.wheel.inertia * (design.wheel.omega / speed) ** 2
    speeds = run_machine(results, wheel + design.demands.drive_inertia, design.speed.omega[0])
    assert np.interp(design.cycle.turned, np.linspace(0, 360, len(speeds)), speeds) == pytest.approx(
        design.speed.omega, rel=2e-5
    )
    assert (speeds.max() + speeds.min()) / 2 == pytest.approx(speed, rel=2e-5)
    assert 0.9 * design.demands.delta < np.ptp(speeds) / speed <= design.demands.delta
    assert design.mertsalov.inertia == pytest.approx(design.wittenbauer.inertia, rel=0.05)


def test_mean_torque_and_motor(write):
    data = to_data(tmmcalc.solve(write(SLIDER_CRANK)))["flywheel"]
    assert data["mean_drive_torque"] == pytest.approx(1000 * 0.2 / (2 * pi))
    assert data["required_power"] == pytest.approx(1000 * 0.2 * 2 / 0.8)
    assert data["motor"] == {
        "name": "4А71А4",
        "kilowatts": 0.55,
        "rpm": 1390,
        "rotor_inertia": 0.0013,
        "rotor_inertia_approximate": True,
    }


def test_the_motor_and_shaft_can_be_chosen(write):
    options = 'shaft = "crank"\nmotor = { sync_rpm = 750, efficiency = 0.5, rotor_inertia = 0.01 }\n'
    data = to_data(tmmcalc.solve(write(SLIDER_CRANK + options)))["flywheel"]
    assert (data["motor"]["name"], data["motor"]["rotor_inertia"]) == ("4А90LB8", 0.01)
    assert not data["motor"]["rotor_inertia_approximate"]
    assert data["wheel"]["shaft"] == "crank"


def test_a_heavy_drive_needs_no_flywheel(write):
    data = to_data(tmmcalc.solve(write(SLIDER_CRANK + "drive_inertia = 500\n")))["flywheel"]
    assert (data["inertia"], data["wheel"]) == (0, None)
    assert data["delta_reached"] == pytest.approx(data["energy_swing"] / (500 * (4 * pi) ** 2), rel=0.1)


def test_motors_are_listed_by_power_and_slip_a_little():
    for sync_rpm, motors in MOTORS.items():
        assert [motor.kilowatts for motor in motors] == sorted({motor.kilowatts for motor in motors})
        assert all(0.88 * sync_rpm < motor.rpm < sync_rpm for motor in motors)
    assert choose_motor(30_001, 1500) is None


@pytest.mark.parametrize(
    ("size", "expected"), [(0.1111, 0.12), (0.12, 0.12), (0.1201, 0.125), (1.01, 1.05), (0.0042, 0.005)]
)
def test_preferred_sizes(size, expected):
    assert preferred_size(size) == expected


@pytest.mark.parametrize(
    ("inertia", "omega", "material", "is_rim"),
    [(0.02, 100, "cast_iron", False), (50, 15, "cast_iron", True), (2, 300, "steel", True)],
)
def test_a_wheel_has_the_inertia_asked_for(inertia, omega, material, is_rim):
    wheel = size_wheel(inertia, omega)
    radii = np.linspace(wheel.inner_diameter / 2, wheel.diameter / 2, 2001)
    summed = np.trapezoid(wheel.material.density * wheel.width * 2 * pi * radii**3, radii)
    assert inertia <= summed < 1.1 * inertia
    assert (wheel.material.name, bool(wheel.inner_diameter)) == (material, is_rim)
