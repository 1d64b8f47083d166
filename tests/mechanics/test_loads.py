"""Each kind of load against a calculation that shares no code with the package, and in the note and on the sheets."""

import math
import re

import numpy as np
import pytest
from shapely import LinearRing, Polygon

import tmmcalc
from tests.support.composing import album_of, materials_of, note_of
from tests.support.layout_checks import assert_laid_out
from tests.support.load_variants import (
    COMPRESSOR,
    FOUR_STROKE,
    LOADS,
    PRESSING,
    RETURNING,
    L,
    R,
    cylinder,
    engine,
    linkage,
    load_results,
    slider,
    twin,
)
from tests.support.note_checks import assert_sound, last_printed
from tests.support.primitives import overlapping_texts
from tests.support.ruler import Ruler
from tests.support.samples import SLIDER_CRANK
from tests.support.solving import solved
from tmmcalc.project.compose import compose_from
from tmmcalc.project.export import to_data

PISTON = math.pi * 0.1**2 / 4


def area(points):
    """Under a diagram."""
    return Polygon([(0, -5), *points, (1, -5)]).area - 5


def loop_area(outward, inward):
    """Of an indicator loop; positive if the gas works."""
    return area(outward) - area(inward)


def value(points, share):
    return np.interp(share, *np.transpose(points))


def piston(angle):
    """Of a central slider-crank, `angle` from its outer dead centre: the share of the stroke, and dx/dφ inward."""
    rod = np.arcsin(R / L * np.sin(angle))
    return (R * (1 - np.cos(angle)) + L * (1 - np.cos(rod))) / (2 * R), R * np.sin(angle + rod) / np.cos(rod)


def gas_torque(strokes, pressure, angle):
    """`angle` is counted from the start of the first stroke."""
    share, lever = piston(angle)
    stroke = (angle // math.pi % len(strokes)).astype(int)
    return np.choose(stroke, [value(points, share) for points in strokes.values()]) * pressure * PISTON * lever


def four_bar(angle):
    """The pin and the joint of the tests' crank-rocker."""
    pin = R * np.exp(1j * angle)
    span = 0.4 - pin
    corner = np.arccos((0.35**2 + abs(span) ** 2 - 0.3**2) / (2 * 0.35 * abs(span)))
    return pin, pin + 0.35 * span / abs(span) * np.exp(1j * corner)


def assert_flywheel(results, torque, turns=1):
    """With massless links it is the swing of the work over δω²."""
    step = 2 * math.pi * turns / 400_000
    moment = torque((np.arange(400_000) + 0.5) * step)
    swing = np.ptp(np.cumsum(moment - moment.mean()) * step)
    omega = results.linkage.mechanism.crank.rpm * math.pi / 30
    found = to_data(results)["flywheel"]
    assert found["mean_drive_torque"] == pytest.approx(-moment.mean(), rel=1e-4)
    assert found["inertia"] == pytest.approx(swing / (0.05 * omega**2), rel=1e-4)


def cycle_work(name):
    results = load_results(name)
    return results.flywheel.cycle.drive_torque * math.radians(results.linkage.mechanism.period)


def test_diagrams_for_both_directions():
    def torque(angle):
        share, lever = piston(angle)
        return -abs(lever) * np.where(lever < 0, 5000 * value(PRESSING, 1 - share), 400 * value(RETURNING, share))

    results = load_results("diagrams")
    assert cycle_work("diagrams") == pytest.approx(2 * R * (5000 * area(PRESSING) + 400 * area(RETURNING)), rel=1e-6)
    angles = np.radians(results.linkage.analysis.motion.crank_deg)
    assert results.linkage.analysis.reduced_moment == pytest.approx(torque(angles), abs=1e-6)
    assert_flywheel(results, torque)


def test_a_diagram_may_hold_the_forces_themselves():
    in_newtons = solved(**linkage([{"link": 3, "diagram": [[share, 5000 * part] for share, part in PRESSING]}]))
    assert in_newtons.flywheel.cycle.drive_torque * 2 * math.pi == pytest.approx(2 * R * 5000 * area(PRESSING))


def rocker_swing():
    return np.ptp(np.angle(four_bar(np.linspace(0, 2 * math.pi, 20001))[1] - 0.4))


def test_a_diagram_of_torque_on_a_rocker():
    assert cycle_work("torque-diagram") == pytest.approx(300 * area(PRESSING) * rocker_swing(), rel=1e-6)


def test_an_indicator_diagram():
    work = -loop_area(*COMPRESSOR.values()) * 8e5 * PISTON * 2 * R
    assert cycle_work("compressor") == pytest.approx(work, rel=1e-6)
    assert_flywheel(load_results("compressor"), lambda angle: gas_torque(COMPRESSOR, 8e5, angle))


def test_pressure_acts_at_a_dead_centre_too():
    (head,) = to_data(solved_at("compressor", 0))["linkage"]["positions"]
    assert head["loads"] == [pytest.approx([-8e5 * PISTON, 0])]
    assert head["reactions"]["0-1"] == pytest.approx([8e5 * PISTON, 0])


def solved_at(name, *angles):
    return tmmcalc.solve(load_results(name).variant, at=angles)


def test_both_sides_of_one_piston():
    assert cycle_work("double-acting") == pytest.approx(cycle_work("compressor") * (2 - 0.4**2), rel=1e-6)


def test_a_second_pin_drives_its_piston_out_of_step():
    results = load_results("two-pins")  # clockwise, so the pin that is 120° on from the first lags it
    lag = math.radians(120)
    assert_flywheel(results, lambda at: gas_torque(COMPRESSOR, 8e5, at) + gas_torque(COMPRESSOR, 8e5, at - lag))
    for state in results.linkage.analysis.states:
        share, _ = piston(math.radians(state.crank_deg + 120))
        assert state.points["D"].r == pytest.approx(R + L - 2 * R * share)


def test_each_loaded_link_works_on_its_own_stroke():
    results = load_results("two-links")
    assert cycle_work("two-links") == pytest.approx(5000 * 2 * R * area(PRESSING) + 200 * rocker_swing(), rel=1e-6)
    for position in to_data(results)["linkage"]["positions"]:
        assert position["loads"][1] == (200 if position["links"]["5"]["omega"] < 0 else 0)


def test_a_force_against_a_coupler_points_velocity():
    def paddle(angle):
        pin, joint = four_bar(angle)
        return pin + (joint - pin) / 0.35 * (0.5 - 0.15j)

    path = paddle(np.linspace(0, 2 * math.pi, 20000, endpoint=False))
    length = LinearRing(np.column_stack([path.real, path.imag])).length
    assert cycle_work("coupler-point") == pytest.approx(700 * length, rel=1e-6)
    results = load_results("coupler-point")
    assert_flywheel(results, lambda at: -700 * abs(paddle(at + 1e-5) - paddle(at - 1e-5)) / 2e-5)
    for position in to_data(results)["linkage"]["positions"]:  # at the rocker's extreme too
        force, velocity = complex(*position["loads"][0]), complex(*position["points"]["E"]["v"])
        assert force == pytest.approx(-700 * velocity / abs(velocity))


@pytest.mark.parametrize("second_phase", [180, 540])
def test_a_four_stroke_engine_with_either_firing_order(second_phase):
    def torque(angle):
        return sum(gas_torque(FOUR_STROKE, 5e6, angle - math.radians(phase)) for phase in (360, second_phase))

    results = solved(**engine(second_phase))
    data = to_data(results)
    positions = data["linkage"]["positions"]
    assert [position["label"] for position in positions] == [str(number) for number in range(24)]
    expected = torque(np.radians(np.arange(24) * 30.0))
    assert [position["reduced_moment"] for position in positions] == pytest.approx(expected, abs=1e-6)
    assert data["linkage"]["studied_position"] == expected.argmax()
    suction, compression, expansion, exhaust = FOUR_STROKE.values()
    work = 2 * (loop_area(expansion, compression) + loop_area(suction, exhaust)) * 5e6 * PISTON * 2 * R
    assert data["flywheel"]["mean_drive_torque"] == pytest.approx(-work / (4 * math.pi), rel=1e-6)
    assert data["flywheel"]["motor"] is None
    assert_flywheel(results, torque, turns=2)


def test_angles_past_a_turn_are_in_an_engines_second_turn():
    first, second = to_data(solved_at("engine", 30, 390))["linkage"]["positions"]
    share, _ = piston(math.radians(30))
    assert first["loads"][0][0] == pytest.approx(-5e6 * PISTON * value(FOUR_STROKE["expansion"], share))
    assert second["loads"][0][0] == pytest.approx(5e6 * PISTON * 0.005)


PHRASES = {
    "diagrams": "опір під час холостого ходу відкладено на ній униз",
    "torque-diagram": "залежно від кута повороту коромисла",
    "compressor": "припадає на хід стискання",
    "double-acting": "на поршень~3 з боку штока",
    "two-pins": "два пальці: $A$ і $C$",
    "two-links": "робочим для нього є рух за годинниковою стрілкою",
    "coupler-point": "проти швидкості цієї точки",
    "engine": "двадцяти чотирьох положень",
    "engine-second-turn": "побудованими для положення~7",
}


@pytest.mark.parametrize("name", LOADS)
def test_the_note_works_the_load_through_to_the_flywheel(name):
    results = load_results(name)
    materials = materials_of(results)
    tex = compose_from(materials).body
    printed, cycle = last_printed(tex), results.linkage.cycle
    assert_sound(tex)
    assert PHRASES[name] in tex
    for symbol in (r"M_{\text{зр}}", r"M_{\text{зр}}^{\text{Ж}}"):
        assert printed[symbol] == pytest.approx(cycle.analysis.balance.drive_torque[cycle.studied], rel=0.01)
    assert printed[r"M_{\text{зв}}"] == pytest.approx(cycle.analysis.reduced_moment[cycle.studied], rel=1e-3)
    assert printed[r"A_{\text{ц}}"] == pytest.approx(abs(cycle_work(name)), rel=1e-3)
    assert printed[r"J_{\text{м}}"] == pytest.approx(results.flywheel.inertia, rel=1e-3)
    speed = results.flywheel.cycle.at(results.flywheel.speed.omega, cycle.studied_position.cycle_turned)
    assert printed["ω"] == pytest.approx(speed, rel=1e-3)
    assert [key for key, figure in materials.figures.items() if overlapping_texts(figure.drawing)] == []
    assert_laid_out(album_of(results))


def test_the_engines_tables_have_both_turns():
    tex = note_of(load_results("engine")).body
    for caption in ("Роботи та приріст", "Реакції в парах", "Навантаження в положеннях"):
        assert re.search(r"^23 &", tex.split(f"— {caption}")[1].split(r"\tmmtable")[0], re.MULTILINE), caption


def test_the_indicator_loop_on_the_sheet_has_the_area_of_the_work():
    ruler = Ruler(load_results("compressor"), "forces")
    (per_y,), (per_x,) = ruler.factors("p"), ruler.factors("x")
    loops = [Polygon(np.column_stack([c.real, c.imag])) for c in ruler.curves if 8 <= len(c) <= 10]
    works = [loop.area * per_x * per_y * 1e6 * PISTON for loop in loops]
    assert pytest.approx(cycle_work("compressor"), rel=1e-3) in works


@pytest.mark.parametrize(
    ("sections", "field", "cure"),
    [
        (linkage([{"link": 3, "force": 1, "diagram": [[0.1, 1], [1, 1]]}]), "loads[1].diagram", "from 0 to 1"),
        (linkage([{"link": 3, "force": 9, "diagram": [[0, 900], [1, 1]]}]), "loads[1]", "shares of force"),
        (linkage([{"link": 2, "force": 9, "against": "velocity"}]), "loads[1]", "give force and point"),
        (linkage([{"link": 1, "point": "O", "force": 9, "against": "velocity"}]), "loads[1].point", "moving point"),
        (linkage([{"link": 1, "torque": 9, "working": "forward"}]), "loads[1]", "no strokes"),
        (linkage([{"link": 3, "bore": 0.1}]), "loads[1]", "needs pressure and indicator"),
        (linkage([cylinder(2, COMPRESSOR)]), "loads[1].link", "name the piston"),
        (linkage([cylinder(3, COMPRESSOR, force=1)]), "loads[1]", "a load of its own"),
        (linkage([cylinder(3, COMPRESSOR, rod=0.1)]), "loads[1]", "reduce rod"),
        (linkage([cylinder(3, {"suction": [[0, 1], [1, 0]]})]), "loads[1].indicator", "all four strokes"),
        (engine(90), "loads[2].phase", "give 180 or 540"),
        (twin([cylinder(3, COMPRESSOR)], output={"studied_position": 12}), "output.studied_position", "below 12"),
        (
            linkage([], [slider([2, 3], "A", "B")], points={"C": {"link": 1, "angle": 9}}),
            "points.C",
            "radius and angle",
        ),
    ],
)
def test_a_faulty_load_is_refused_with_its_cure(sections, field, cure):
    with pytest.raises(tmmcalc.InputError, match=rf"linkage\.{re.escape(field)}: .*{cure}"):
        solved(**sections)


def test_a_second_pistons_pressure_angles_follow_its_own_strokes():
    sections = twin([cylinder(3, COMPRESSOR), cylinder(5, COMPRESSOR)])
    sections["linkage"]["groups"][1]["guide"]["through"] = [0, -0.05]
    _, (working, idle) = solved(**sections).linkage.pressure.values()
    # Turning counter-clockwise, a pin moves toward the head while it is below the axis, and so nearer this guide.
    assert (working.angle, idle.angle) == pytest.approx(np.degrees(np.arcsin([0.05 / (L - R), (R + 0.05) / L])))


def test_a_machine_driven_by_a_plain_force_is_an_engine_too(write):
    train = '[gear_train]\ninput_rpm = 120\nstages = [{ kind = "external", teeth = [20, 40] }]\n'
    results = tmmcalc.solve(write(SLIDER_CRANK + train, "force = 1000", "force = -3000"))
    torques = results.linkage.analysis.balance.drive_torque
    assert torques[results.linkage.studied] == torques.min() < -0.1 * 3000 * 0.9
    assert results.missed_speeds() == {}
