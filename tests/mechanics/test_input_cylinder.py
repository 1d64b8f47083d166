"""A cylinder as the input, against the triangle that it makes with its lever."""

import json
import math
import re
import tomllib
from dataclasses import replace

import numpy as np
import pytest

import tmmcalc
from tests.support.composing import set_out
from tests.support.paths import assignment_path
from tests.support.programs import run
from tests.support.samples import edited
from tests.support.solving import solve, solved
from tests.support.wider_linkages import CYLINDER_FORMS, random_wider_linkage
from tmmcalc.apps.editing.edits import Editor
from tmmcalc.apps.teaching.steps import course_steps
from tmmcalc.common.vocabulary import vocabulary
from tmmcalc.mechanics.linkage.kinetostatics import balance
from tmmcalc.project.export import to_data
from tmmcalc.variant.lenient_toml import parse_toml

TEXT = assignment_path("tipper").read_text("utf-8")
LEVER, HINGE, START, SPEED = 1.3, 2.1 - 0.75j, 1.1, 0.06
BODY_ALONE = TEXT.partition("2 = { mass = 35")[0]


def angle(travel):
    """Of the body, by the cosine rule."""
    length = START + travel
    return np.angle(HINGE) + np.arccos((LEVER**2 + abs(HINGE) ** 2 - length**2) / (2 * LEVER * abs(HINGE)))


def energies(travel, step=1e-5):
    """The body's potential and kinetic energies."""
    omega = SPEED * (angle(travel + step) - angle(travel - step)) / (2 * step)
    centre = (1.6 + 0.5j) * np.exp(1j * angle(travel))
    return 5200 * 9.81 * centre.imag, (5400 + 5200 * abs(centre) ** 2) * omega**2 / 2


@pytest.mark.parametrize("travel", [0, 0.31, 0.85])
def test_its_motion_and_forces_follow_from_the_triangle_and_the_energy(write, travel):
    (position,) = to_data(tmmcalc.solve(write(BODY_ALONE), at=[travel]))["linkage"]["positions"]
    step = 1e-3
    before, now, after = (angle(travel + shift) for shift in (-step, 0, step))
    lifting, speeding = np.subtract(energies(travel + step), energies(travel - step)) / (2 * step)
    assert position["travel"] == pytest.approx(travel, abs=1e-12)
    assert position["crank_deg"] == pytest.approx(math.degrees(now), abs=1e-8)
    assert position["links"]["1"]["omega"] == pytest.approx(SPEED * (after - before) / (2 * step), rel=1e-4)
    assert position["links"]["1"]["epsilon"] == pytest.approx(SPEED**2 * (after - 2 * now + before) / step**2, rel=1e-3)
    assert position["reduced_force"] == pytest.approx(-lifting, rel=1e-4)
    assert position["reduced_mass"] == pytest.approx(2 * energies(travel)[1] / SPEED**2, rel=1e-6)
    assert position["drive_force"] == pytest.approx(lifting + speeding, rel=1e-4)
    assert math.hypot(*position["reactions"]["1-2"]) == pytest.approx(position["drive_force"])


def test_the_positions_divide_the_stroke_equally():
    positions = to_data(solve(assignment_path("tipper")))["linkage"]["positions"]
    lengths = [abs(complex(*position["points"]["A"]["r"]) - HINGE) for position in positions]
    assert lengths == pytest.approx(np.linspace(1.1, 1.95, 13))


def test_lowering_takes_a_force_that_holds_back_on_the_same_side_of_the_piston(write):
    up = to_data(solve(assignment_path("tipper")))["linkage"]
    text = edited(TEXT, "[1.1, 1.95]", "[1.95, 1.1]", "start_angle = 0", "start_angle = 40")
    down = to_data(tmmcalc.solve(write(text)))["linkage"]
    assert (up["direction"], down["direction"]) == ("ccw", "cw")
    assert down["positions"][-1]["drive_force"] == pytest.approx(-up["positions"][0]["drive_force"])
    for each in (up, down):
        assert each["cylinder"]["max_pressure"] == pytest.approx(
            each["cylinder"]["max_force"] / (math.pi * 0.125**2 / 4)
        )


def test_start_angle_picks_the_assembly(write):
    other = tmmcalc.solve(write(edited(TEXT, "start_angle = 0", "start_angle = -45"))).linkage
    assert np.angle(other.analysis.states[0].links[1].axis) == pytest.approx(2 * np.angle(HINGE) - angle(0))


@pytest.mark.parametrize("form", CYLINDER_FORMS)
def test_the_piston_keeps_its_speed_and_the_lever_needs_no_couple(form):
    linkage = random_wider_linkage(form, 1)[1].linkage
    mechanism, analysis, cylinder = linkage.mechanism, linkage.analysis, linkage.mechanism.crank.cylinder
    _, speed, gain = mechanism.sliding(analysis.motion, cylinder.piston)
    assert speed == pytest.approx(cylinder.sense * cylinder.speed)
    assert gain == pytest.approx(0, abs=1e-9)
    as_crank = replace(mechanism, crank=replace(mechanism.crank, cylinder=None))
    left = balance(as_crank, analysis.motion, [*analysis.actions, *analysis.balance.drive_forces]).drive_torque
    assert left == pytest.approx(0, abs=1e-8)


@pytest.mark.parametrize(
    ("old", "new", "field", "words"),
    [
        ("[1.1, 1.95]", "[1.1, 4]", "cylinder.travel", "dead point at 3.53 m"),
        ("[1.1, 1.95]", "[0.5, 1.9]", "cylinder.travel", "no nearer than 0.9299 m"),
        ("[1.1, 1.95]", "[1.1, 1.1]", "cylinder", "no length"),
        ("piston = 2", "piston = 3", "cylinder.piston", "no piston"),
        ("studied_travel = 0.25", "studied_travel = 0.9", "output.studied_travel", "from 0 to 0.85 m"),
        ("studied_travel = 0.25", "studied_angle = 10", "output.studied_angle", "give studied_travel"),
        ("studied_travel = 0.25", "link = 2", "output.link", "is the input"),
        ("length = 1.3 }", "length = 1.3, epsilon = 2 }", "crank.epsilon", "for a crank"),
    ],
)
def test_a_faulty_cylinder_is_refused(write, old, new, field, words):
    with pytest.raises(tmmcalc.InputError) as caught:
        tmmcalc.solve(write(edited(TEXT, old, new)))
    assert [(fault.field, words in fault.message) for fault in caught.value.faults] == [(f"linkage.{field}", True)]


def test_it_has_no_flywheel_and_no_use_for_a_speed_of_rotation(write):
    with pytest.raises(tmmcalc.InputError, match="no steady cycle"):
        tmmcalc.load(write(TEXT + "[flywheel]\ndelta = 0.1\n"))
    variant = tmmcalc.load(write(edited(TEXT, "length = 1.3 }", "length = 1.3, rpm = 5 }")))
    assert [fault.field for fault in variant.warnings] == ["linkage.crank.rpm"]


@pytest.mark.parametrize("lang", ["uk", "ru"])
@pytest.mark.parametrize("name", ["tipper", "fixed-cylinder"])
def test_its_note_and_key_speak_of_no_crank(name, lang):
    results = solve(assignment_path(name))
    names = " ".join(step.name(vocabulary(lang)) for step in course_steps(results))
    assert not re.search(r"[кК]ривошип|(вальний|ющий) момент", set_out(results, lang)[0] + names)


def test_show_and_calc_take_a_travel(tmp_path):
    path = assignment_path("tipper")
    run("show", path, "--at", 0.4, "--out", tmp_path / "tipper.svg")
    assert (tmp_path / "tipper.svg").stat().st_size > 1000
    assert json.loads(run("calc", path, "--json", "--at", 0.4).stdout)["linkage"]["positions"][0]["travel"] == 0.4


def test_a_triad_that_the_page_adds_follows_the_stroke(write):
    editor = Editor(parse_toml(TEXT, "tipper.toml"))
    lever = tmmcalc.solve(assignment_path("tipper")).linkage.mechanism
    editor.add_group("triad", lever)
    assert editor.data["linkage"]["groups"][-1]["near"]["crank_angle"] == round(math.degrees(angle(0)))
    assert tmmcalc.solve(write(editor.text)).linkage.mechanism.groups[-1].kind == "triad"


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_group_that_jams_before_the_piston_is_named_by_its_links():
    stay = {"kind": "RRR", "links": [4, 5], "from": ["A", "Q"], "joint": "B", "lengths": [0.7, 0.7], "side": "left"}
    linkage = tomllib.loads(TEXT)["linkage"]
    linkage["groups"].insert(0, stay)
    with pytest.raises(tmmcalc.InputError, match="the group of links 4 and 5 jams at link 1's angles from"):
        solved(linkage=linkage)
