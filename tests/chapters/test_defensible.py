"""What the note calls measured is measured, and each choice names its rule."""

import re

import pytest

import tmmcalc
from tests.support.composing import set_out
from tests.support.paths import assignment_path
from tests.support.primitives import items
from tests.support.samples import edited
from tests.support.solving import solve
from tmmcalc.drawing.primitives import Line, Polyline
from tmmcalc.solver.findings import warnings

START = assignment_path("start-up").read_text("utf-8").partition("[transient]")[0]


def at_angle(write, angle):
    return set_out(tmmcalc.solve(write(edited(START, "positions = 24", f"studied_angle = {angle}"))))


def test_the_ray_to_a_drawn_centre_is_read_off_its_figure(write):
    body, materials = at_angle(write, 310)
    printed = float(re.search(r"\(BP_\{v\}\) \\cdot μ_\{l\} = (\d+\{,\}\d) ", body)[1].replace("{,}", "."))
    rays = [line for line in items(materials.figures["centre-v"].drawing, Polyline) if line.line == Line.DASHED]
    assert abs(rays[1].points[1] - rays[1].points[0]) == pytest.approx(printed, abs=0.051)


def test_a_centre_too_far_to_draw_gets_a_formula(write):
    body, materials = at_angle(write, 2)
    assert "centre-v" not in materials.figures
    assert r"l_{BPv} = \sqrt{l_{APv}^{2} + l_{AB}^{2}" in body


@pytest.mark.parametrize("lang", ["uk", "ru"])
def test_no_computed_length_is_said_to_be_constructed(lang):
    body, _ = set_out(solve("variant13_3"), lang)
    assert not re.search("[Зз]а побудовою|знаходимо побудовою|[Пп]о построению|находим построением", body)


def test_equal_pressure_angles_are_worked_out_once():
    body, _ = set_out(solve("variant20_5"))
    assert r"ϑ_{\text{х}} = ϑ_{\text{р}}" in body
    assert "три довжини кривошипа" in body  # and its oversize flywheel is not passed over


@pytest.mark.parametrize(("name", "is_heavy"), [("variant7_8", True), ("variant13_3", False)])
def test_a_wheel_too_heavy_for_its_motor_is_warned_of(name, is_heavy):
    results = solve(name)
    assert any("too heavy for the shaft" in line for line in warnings(results)) == is_heavy
    assert ("власних опор" in set_out(results)[0]) == is_heavy


def test_a_profile_titles_a_chapter_of_one_part(tmp_path):
    (tmp_path / "profile.toml").write_text('[uk.chapters]\nkinematics = "Рух & ланки"\n', encoding="utf-8")
    body, _ = set_out(tmmcalc.solve(assignment_path("v-twin")), "uk", str(tmp_path))
    assert r"\tmmchapter{3 РУХ \& ЛАНКИ}" in body
    assert r"\tmmchapter{1 СТРУКТУРНИЙ АНАЛІЗ МЕХАНІЗМУ}" in body


def test_a_linkage_of_given_sizes_has_no_chapter_on_synthesis():
    given, sought = (set_out(solve(name))[0] for name in (assignment_path("v-twin"), "variant13_3"))
    assert ("МЕТРИЧНИЙ СИНТЕЗ" in given, "МЕТРИЧНИЙ СИНТЕЗ" in sought) == (False, True)
