"""Extremes, pressure angles and refusals, against textbook closed forms."""

import math
from math import acos, asin, degrees, sqrt

import pytest

import tmmcalc
from tests.support.paths import case_path
from tests.support.samples import SLIDER_CRANK
from tmmcalc.project.export import to_data
from tmmcalc.solver.findings import shortcomings

FOUR_BAR = """
format = 1
[linkage]
pivots = { O = [0, 0], C = [0.4, 0] }
crank = { pivot = "O", pin = "A", length = 0.1, rpm = 60, direction = "ccw" }
groups = [{ kind = "RRR", links = [2, 3], from = ["A", "C"], joint = "B", lengths = [0.35, 0.3], side = "left" }]
"""


def angle(a, b, opposite):
    return degrees(acos((a * a + b * b - opposite**2) / (2 * a * b)))


def test_central_slider_crank_at_its_dead_centres(write):
    data = to_data(tmmcalc.solve(write(SLIDER_CRANK), at=[0, 180]))["linkage"]
    assert (data["start_crank_deg"], data["stroke"], data["time_ratio"]) == pytest.approx((0, 0.2, 1), abs=1e-10)
    centripetal = 0.1 * 157.91367041742973  # r·ω²
    for position, x, a in zip(data["positions"], (0.5, 0.3), (-1.25 * centripetal, 0.75 * centripetal), strict=True):
        assert position["points"]["B"]["r"] == pytest.approx([x, 0])
        assert position["points"]["B"]["v"] == [0, 0]
        assert position["points"]["B"]["a"] == pytest.approx([a, 0])
        assert position["reactions"]["2-3"] == pytest.approx([10 * a, 0], abs=1e-9), "no load exactly at an extreme"


def test_an_extreme_on_a_division_adds_no_position(write):
    assert [p.label for p in tmmcalc.solve(write(SLIDER_CRANK)).linkage.positions] == [str(n) for n in range(12)]


def test_offset_slider_crank(write):
    linkage = tmmcalc.solve(write(SLIDER_CRANK, "through = [0, 0]", "through = [0, 0.05]")).linkage
    overlap = degrees(asin(0.05 / 0.3) - asin(0.05 / 0.5))
    assert linkage.stroke.length == pytest.approx(sqrt(0.5**2 - 0.05**2) - sqrt(0.3**2 - 0.05**2), rel=1e-12)
    assert linkage.stroke.time_ratio == pytest.approx((180 + overlap) / (180 - overlap), rel=1e-10)
    ((working, idle),) = linkage.pressure.values()
    assert (working.angle, idle.angle) == pytest.approx((degrees(asin(0.05 / 0.3)), degrees(asin(0.15 / 0.4))))
    assert idle.crank_deg == pytest.approx(270, abs=1e-4)


def test_crank_rocker(write):
    linkage = tmmcalc.solve(write(FOUR_BAR)).linkage
    assert linkage.stroke.length == pytest.approx(angle(0.4, 0.3, 0.45) - angle(0.4, 0.3, 0.25), rel=1e-12)
    assert linkage.stroke.start.crank_deg == pytest.approx(angle(0.4, 0.45, 0.3), rel=1e-10)
    (peaks,) = linkage.pressure.values()
    assert max(peak.angle for peak in peaks) == pytest.approx(90 - angle(0.35, 0.3, 0.3))


def test_a_drag_link_has_no_stroke(write):
    linkage = tmmcalc.solve(write(FOUR_BAR, "C = [0.4, 0]", "C = [0.05, 0]", "length = 0.1", "length = 0.25")).linkage
    assert linkage.stroke is None
    assert linkage.structure.movements[3] == "rotation"


def test_structure():
    structure = to_data(tmmcalc.solve(case_path("tangent")))["linkage"]
    assert structure["structure"] == {
        "moving_links": 5,
        "lower_pairs": 7,
        "higher_pairs": 0,
        "mobility": 1,
        "class": 2,
        "formula": "I(0, 1) → II(2, 3) → II(4, 5)",
    }
    assert [(group["kind_number"], group["order"]) for group in structure["groups"]] == [(1, 2), (4, 2)]


def test_positions_counted_from_another_link_give_the_published_figures():
    """From the worked six-bar note, good to about 1 %."""
    positions = to_data(tmmcalc.solve("sixbar"))["linkage"]["positions"]
    assert positions[0]["links"]["3"]["omega"] == 0
    assert positions[0]["reduced_moment"] == pytest.approx(-15.84, rel=0.01)  # its 2, counted from the stroke
    assert positions[2]["reduced_moment"] == pytest.approx(-9.303, rel=0.01)
    assert abs(complex(*positions[4]["reactions"]["2-4"])) == pytest.approx(559.9, rel=0.01)
    assert abs(complex(*positions[4]["reactions"]["0-5"])) == pytest.approx(337.9, rel=0.01)
    assert positions[4]["drive_torque"] / 0.031 == pytest.approx(92.07, rel=1e-3)


def test_the_default_studied_position_has_the_greatest_drive_torque():
    data = to_data(tmmcalc.solve(case_path("tangent")))["linkage"]
    torques = [position["drive_torque"] for position in data["positions"]]
    assert data["studied_position"] == torques.index(max(torques))


def test_a_gear_drive_pushes_along_the_line_of_action(write):
    path = write(SLIDER_CRANK, '"ccw" }', '"ccw", gear = { radius = 0.2, mesh_angle = 90 } }', "mass = 10", "mass = 0")
    (position,) = to_data(tmmcalc.solve(path, at=[90]))["linkage"]["positions"]
    assert position["drive_torque"] == pytest.approx(1000 * 0.1)
    assert position["gear_drive"]["mesh_force"] == pytest.approx([-500, -500 * 0.36397023])


LIMIT = angle(0.1, 0.4, 0.45)
TANGENT = ('kind = "RRR"', 'kind = "PRP"', 'from = ["A", "C"]', "slot_link = 1")
SLOTTED = ('kind = "RRR"', 'kind = "RPR"', ', joint = "B", lengths = [0.35, 0.3], side = "left"', "")


@pytest.mark.parametrize(
    ("text", "edits", "expected"),
    [
        (
            FOUR_BAR,
            ("[0.35, 0.3]", "[0.25, 0.2]"),
            f"be assembled at crank angles from {LIMIT:.1f}° to {360 - LIMIT:.1f}°",
        ),
        (FOUR_BAR, ("[0.35, 0.3]", "[0.55, 0.1]"), f"from {360 - LIMIT:.1f}° to {LIMIT:.1f}°"),
        (FOUR_BAR, ("[0.35, 0.3]", "[0.1, 0.1]"), "from 0.0° to 360.0°"),
        (FOUR_BAR, ("[0.35, 0.3]", "[0.4, 0.1]"), "not determined, at crank angles 0.0° and 180.0°"),
        (SLIDER_CRANK, ("length = 0.4", "length = 0.05"), "from 30.0° to 150.0° and from 210.0° to 330.0°"),
        (FOUR_BAR, (*SLOTTED, "[0.4, 0]", "[0.06, 0.08]"), "not determined, at crank angles 53.1°"),
        (
            FOUR_BAR,
            (*TANGENT, 'lengths = [0.35, 0.3], side = "left"', 'guide = { through = "C", angle = 70.1 }'),
            "70.1° and 250.1°",
        ),
    ],
)
def test_a_linkage_that_cannot_turn_is_refused_with_its_group_and_angles(write, text, edits, expected):
    with pytest.raises(
        tmmcalc.InputError, match=r"variant\.toml: linkage\.groups\[1\]: .* group of links 2 and 3"
    ) as refusal:
        tmmcalc.solve(write(text, *edits))
    assert expected in str(refusal.value)


@pytest.mark.parametrize(("angle", "is_over"), [(30.04, False), (30.06, True)])
def test_a_pressure_angle_is_judged_as_it_is_printed(write, angle, is_over):
    """In a central slider-crank its sine is the crank over the rod."""
    variant = write(SLIDER_CRANK, "length = 0.4", f"length = {0.1 / math.sin(math.radians(angle))}")
    assert any("pressure angle" in fault for fault in shortcomings(tmmcalc.solve(variant))) == is_over


def test_groups_joined_to_the_crank_alone_are_parallel_in_the_formula(write):
    second = SLIDER_CRANK[SLIDER_CRANK.index("[[linkage.groups]]") : SLIDER_CRANK.index("[flywheel]")]
    second = second.replace("[2, 3]", "[4, 5]").replace('"B"', '"C"').replace("angle = 0", "angle = 90")
    results = tmmcalc.solve(write(SLIDER_CRANK, "[flywheel]", f"{second}[flywheel]"))
    assert results.linkage.structure.formula == "I(0, 1) → [II(2, 3); II(4, 5)]"
