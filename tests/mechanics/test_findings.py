"""Warnings about designs that solve but should not be built, and no warnings about those that should."""

import math
import re

import pytest

import tmmcalc
from tests.support import calculator
from tests.support.composing import note_of
from tests.support.languages import english_in
from tests.support.solving import solved
from tmmcalc.common.translation import translate
from tmmcalc.mechanics.gears import shift_tables, shifts
from tmmcalc.project.export import to_data
from tmmcalc.solver.findings import warnings

CRANK = {"pivot": "O", "pin": "A", "length": 0.1, "rpm": 60, "direction": "ccw"}


def linkage(*groups, **pivots):
    return {"pivots": {"O": [0, 0], **pivots}, "crank": CRANK, "groups": list(groups)}


def rocker(*lengths):
    return {"kind": "RRR", "links": [2, 3], "from": ["A", "C"], "joint": "B", "lengths": lengths, "side": "left"}


def slider(start, length, height, links=(4, 5)):
    guide = {"through": [0, height], "angle": 0}
    return {
        "kind": "RRP",
        "links": links,
        "from": start,
        "joint": "D",
        "length": length,
        "guide": guide,
        "side": "ahead",
    }


def slotted(pivot):
    return {"kind": "RPR", "links": [2, 3], "from": ["A", pivot]}


def cam(follower, phases, **more):
    return {"follower": follower, "law": "cycloidal", "phases": phases, **more}


def said(**sections):
    found = warnings(solved(**sections))
    for warning in found:
        assert english_in(translate(warning, "uk")) == english_in(translate(warning, "ru")) == []
    return found


@pytest.mark.parametrize(
    ("sections", "warning"),
    [
        # The transmission angle is least with the crank along the frame: by the cosine rule, 0.27° and 4.6°.
        ({"linkage": linkage(rocker(0.25, 0.150001), C=[0.3, 0])}, "reaches 89.7° at crank angle 180.0°"),
        ({"linkage": linkage(slider("A", 0.1505, -0.05, (2, 3)))}, "reaches 85.3° at crank angle 90.0°"),
        ({"linkage": linkage(slotted("C"), C=[0.101, 0])}, "almost passes over the slotted link's hinge"),
        # R₀ = ρ − s − s″, and on the return s″ reaches −2π·0.2/(15°)² = −18.33 m where s = 0.18 m.
        ({"cam": cam("flat", [20, 0, 15], lift=0.2, min_curvature=0.001)}, "the base radius comes to 18.2 m"),
        ({"cam": cam("roller", [5, 0, 5], lift=0.005, pressure_angle=15)}, "too large for a real cam"),
        (
            {
                "linkage": linkage(slider("A", 0.4, 0, (2, 3))) | {"loads": [{"link": 3, "force": 1e7}]},
                "flywheel": {"delta": 0.002, "shaft": "crank"},
            },
            "too large for a real machine",
        ),
    ],
    ids=range(6),
)
def test_a_design_that_solves_but_cannot_be_made_is_warned_of(sections, warning):
    (found,) = said(**sections)
    assert warning in found


def test_a_given_stroke_that_the_lengths_contradict_is_warned_of():
    legend = {"H": "хід повзуна", "K": "коефіцієнт зміни середньої швидкості"}
    central = linkage(slider("A", "2*H*K", 0, (2, 3)))  # its stroke is two cranks, and its time ratio 1
    assert said(params={"H": 0.2, "K": 1}, legend=legend, linkage=central) == []
    stroke, ratio = said(params={"H": 0.25, "K": 1.5}, legend=legend, linkage=central)
    assert "prints 0.25, but the linkage gives 0.2;" in stroke and "prints 1.5, but the linkage gives 1;" in ratio


def test_data_that_have_no_effect_are_warned_of():
    recipe = {"recipe": "slider_crank", "mean_speed": 1.2, "rpm": 180, "rod_ratio": 4}  # a crank of 0.1 m
    found = said(synthesis=recipe, linkage=linkage(slider("A", 1.2, 0, (2, 3))))
    assert [warning.partition(":")[0] for warning in found] == ["synthesis[1].rpm", "synthesis[1].rod_ratio"]
    turning = linkage(slotted("C"), C=[0.05, 0]) | {"loads": [{"link": 3, "torque": 50, "idle_torque": 5}]}
    assert "never acts" in said(linkage=turning)[0]
    engine = linkage(slider("A", 0.4, 0, (2, 3))) | {"loads": [{"link": 3, "force": -500}]}
    (warning,) = said(linkage=engine, flywheel={"delta": 0.1, "motor": {"sync_rpm": 750, "efficiency": 0.9}})
    assert warning.startswith("flywheel.motor.sync_rpm: an engine")
    (warning,) = said(cam=cam("flat", [120, 20, 120], lift=0.02, roller_radius=0.05))
    assert "has no effect" in warning


@pytest.mark.parametrize("name", ["N", "Pa", "kg", "rpm", "arm", "module"])
def test_a_pivots_name_is_not_taken_for_a_unit_or_a_key(name):
    assert said(linkage=linkage(slotted(name), **{name: [0.0001, 3]})) == []


@pytest.mark.parametrize("lift", [0.001, 0.0007, 0.002])
def test_a_roller_that_we_chose_is_not_warned_of(lift):
    assert said(cam=cam("roller", [180, 0, 180], lift=lift, offset="best", pressure_angle=25)) == []


def test_the_advised_roller_passes():
    section = cam("roller", [50, 20, 50], lift=0.03, pressure_angle=45)
    limit = solved(cam=section).cam.roller_limit
    (found,) = said(cam=section | {"roller_radius": 1.1 * limit})
    assert said(cam=section | {"roller_radius": float(re.search(r"at most (\S+) m", found)[1])}) == []


def test_every_group_that_jams_is_named():
    with pytest.raises(tmmcalc.InputError) as caught:
        solved(linkage=linkage(rocker(0.22, 0.16), slider("A", 0.13, -0.05), C=[0.3, 0]))
    first, second = str(caught.value).splitlines()
    # cos φ = (0.01 + 0.09 − 0.38²)/0.06, and 0.1·sin φ + 0.05 = 0.13
    assert "groups[1]" in first and "from 137.7° to 222.3°" in first
    assert "groups[2]" in second and "from 53.1° to 126.9°" in second


def test_a_sound_group_is_not_blamed_for_the_one_that_it_hangs_on():
    with pytest.raises(tmmcalc.InputError) as caught:
        solved(linkage=linkage(rocker(0.22, 0.16), slider("B", 1, 0), C=[0.3, 0]))
    assert [fault.field for fault in caught.value.faults] == ["linkage.groups[1]"]


def contact_ratio_to_a_point():
    """Of wheels of 10 and 40 teeth with shifts of ±1.1, when the pinion's flanks end where its thickness is nil."""
    rack = math.radians(20)
    involute = (math.pi / 2 + 2 * 1.1 * math.tan(rack)) / 10 + math.tan(rack) - rack
    point = 0.0
    for _ in range(100):
        point = math.atan(point + involute)
    tip = math.acos(20 * math.cos(rack) / (20 + 1 - 1.1))
    return (10 * (math.tan(point) - math.tan(rack)) + 40 * (math.tan(tip) - math.tan(rack))) / math.tau


@pytest.mark.parametrize(("teeth", "given"), [([10, 40], [1.1, -1.1]), ([40, 10], [-1.1, 1.1])])
def test_a_pointed_tooth_ends_where_its_flanks_meet(teeth, given):
    results = solved(gear_pair={"module": 3, "teeth": teeth, "shifts": given})
    pair = to_data(results)["gear_pair"]
    assert [pair["contact_ratio"], pair["true_contact_ratio"]] == pytest.approx([contact_ratio_to_a_point()] * 2)
    assert not pair["checks"]["contact_ratio"]
    lines = calculator.lines_of(note_of(results).body)
    assert all(line.holds for line in lines)
    assert next(line.printed for line in lines if line.symbol == "ε_{α}") == round(contact_ratio_to_a_point(), 3)


def test_equal_shifts_are_equal_and_opposite():
    assert shifts.from_table("equal", (12, 33)).shifts == (0.427, -0.427)  # halfway between 0.422 and 0.431
    for pinion, column in shift_tables.EQUAL.items():
        assert {sum(shifts.from_table("equal", (z, pinion)).shifts) for z in range(20, max(column) + 1)} == {0}


def with_idler(teeth, module=3.5):
    train = {"input_rpm": 650, "stages": [{"kind": "idler", "module": module, "teeth": teeth}]}
    return solved(gear_pair={"module": 3.5, "teeth": [36, 14]}, gear_train=train)


@pytest.mark.parametrize("teeth", [[36, 14, 72], [72, 14, 36], [14, 36, 20]])
def test_a_row_that_holds_the_designed_pair_is_judged_with_its_shifts(teeth):
    results = with_idler(teeth)
    assert warnings(results) == []
    assert "порушено" not in note_of(results).body


def test_the_conclusions_say_which_wheels_are_undercut():
    assert "interference condition fails" in warnings(with_idler([14, 36, 12]))[0]
    conclusions = note_of(with_idler([36, 14, 72], module=2)).body.partition("ВИСНОВКИ")[2]
    assert "перевірено як нарізані без зміщення" in conclusions and "у цій передачі немає" in conclusions
