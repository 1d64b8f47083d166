import random

import numpy as np
import pytest

import tmmcalc
from tests.support.composing import materials_of, note_of, set_out
from tests.support.note_checks import assert_sound
from tests.support.primitives import overlapping_texts
from tests.support.recipe_variants import EXAMPLES, sections, synthesised
from tests.support.solving import solved
from tmmcalc.chapters.linkage import recipes
from tmmcalc.drawing.primitives import Arc, Fill, Text
from tmmcalc.project.export import to_data
from tmmcalc.solver.findings import warnings


def random_demands(recipe, between):
    """The demands, and the stroke that they ask for."""
    size = between(0.1, 0.5)
    if recipe == "slider_crank":
        rpm = between(100, 2000)
        return {"mean_speed": size * rpm / 30, "rpm": rpm, "rod_ratio": between(2, 6)}, size
    if recipe == "crank_rocker_by_extremes":
        far, swing = between(50, 110), between(15, 50)
        frame = size * between(1.3, 3)
        return {"rocker": size, "centre_distance": frame, "far_angle": far, "near_angle": far + swing}, swing
    if recipe == "crank_rocker_by_time_ratio":
        swing = between(15, 80)
        return {"rocker": size, "swing": swing, "time_ratio": between(1.02, 1.8)}, swing
    extra = {"crank": between(0.05, 0.2)} if "slotted" in recipe else {}
    return {"stroke": size, "time_ratio": between(1.05, 2.6 if extra else 1.8), **extra}, size


def steepest(results):
    group = to_data(results)["linkage"]["groups"][-1]
    return group["max_pressure_angle_deg"]["working"], group["max_pressure_angle_deg"]["idle"]


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("recipe", EXAMPLES)
def test_the_result_analysed_again_gives_back_the_demands(recipe, seed):
    demands, stroke = random_demands(recipe, random.Random(seed).uniform)
    results = synthesised(recipe, **demands)
    ((_, synthesis),), linkage = results.variant.synthesis, to_data(results)["linkage"]
    assert linkage["stroke"] == pytest.approx(stroke)
    assert linkage["time_ratio"] == pytest.approx(demands.get("time_ratio", synthesis.time_ratio))
    assert linkage["time_ratio"] >= 1 - 1e-9
    assert steepest(results) == pytest.approx(synthesis.pressure_angles, abs=1e-4)


@pytest.mark.parametrize(
    ("recipe", "free"), [("offset_slider_crank", "offset"), ("crank_rocker_by_time_ratio", "centre_distance")]
)
@pytest.mark.parametrize("factor", [0.9, 0.99, 1.01, 1.1])
def test_a_fixed_free_parameter_is_kept_and_gives_a_worse_pressure_angle(recipe, free, factor):
    best = synthesised(recipe, **EXAMPLES[recipe])
    wanted = factor * to_data(best)["params"][free]
    fixed = synthesised(recipe, **EXAMPLES[recipe], **{free: wanted})
    assert to_data(fixed)["params"][free] == pytest.approx(wanted)
    assert fixed.linkage.stroke.time_ratio == pytest.approx(EXAMPLES[recipe]["time_ratio"])
    assert (bool(warnings(fixed)), max(steepest(fixed))) > (bool(warnings(best)), max(steepest(best)))


def test_a_linkage_within_both_limits_is_preferred_to_one_with_a_smaller_peak():
    recipe = "crank_rocker_by_time_ratio"
    loose = steepest(synthesised(recipe, **EXAMPLES[recipe], pressure_angle=45))
    tight = steepest(synthesised(recipe, **EXAMPLES[recipe]))
    assert tight[0] <= 30 + 1e-6 < loose[0]
    assert loose[1] < tight[1] <= 45


def test_an_offset_slider_crank_keeps_a_given_rod_ratio():
    results = synthesised("offset_slider_crank", **EXAMPLES["offset_slider_crank"], rod_ratio=3.5)
    params = to_data(results)["params"]
    assert params["rod"] / params["crank"] == pytest.approx(3.5)
    assert results.linkage.stroke.time_ratio == pytest.approx(1.12)


@pytest.mark.parametrize("recipe", ["swinging_slotted_link", "rotating_slotted_link"])
def test_a_slotted_links_rod_uses_the_allowed_pressure_angle(recipe):
    assert max(steepest(synthesised(recipe, **EXAMPLES[recipe], pressure_angle=20))) == pytest.approx(20)


@pytest.mark.parametrize("recipe", EXAMPLES)
def test_the_derivation_is_sound_and_its_figure_fits(recipe):
    results = synthesised(recipe, **EXAMPLES[recipe])
    assert_sound(note_of(results).body)
    materials = materials_of(results)
    (part,) = recipes.prepare(materials)
    assert part.realised
    assert materials.figures[part.figure].drawing.fits(174, 225)
    assert overlapping_texts(materials.figures[part.figure].drawing) == []


@pytest.mark.parametrize(
    ("recipe", "change", "message"),
    [
        ("slider_crank", {"rod_ratio": 0.3}, "rod_ratio: .* above 1"),
        ("offset_slider_crank", {"time_ratio": 3.5}, "time_ratio: .* between 1 and 3"),
        ("offset_slider_crank", {"offset": 5}, "offset: .* between 0 and 1.335"),  # H/tan θ
        ("crank_rocker_by_extremes", {"near_angle": 60}, "near_angle: .* between 95 and 180"),
        ("crank_rocker_by_time_ratio", {"time_ratio": 9}, "time_ratio: .* between 1 and 4.143"),
        ("crank_rocker_by_time_ratio", {"centre_distance": 9}, "centre_distance: .* between"),
        ("swinging_slotted_link", {"time_ratio": 0.8}, "time_ratio: .* between 1 and 5"),
        ("rotating_slotted_link", {"rod": 0.05}, "rod: .* above 0.1"),
        ("slider_crank", {"results": {"krank": "r"}}, "results.krank: .*crank"),
    ],
)
def test_impossible_demands_are_refused_with_the_reachable_range(recipe, change, message):
    with pytest.raises(tmmcalc.InputError, match=r"synthesis\[1\]\." + message):
        synthesised(recipe, **EXAMPLES[recipe] | change)


def test_a_steep_or_miswired_linkage_gets_a_warning():
    steep = synthesised("slider_crank", **EXAMPLES["slider_crank"] | {"rod_ratio": 1.6})
    assert ["38.7° on the working stroke" in warning for warning in warnings(steep)] == [True]
    miswired = sections("slider_crank", **EXAMPLES["slider_crank"])
    miswired["linkage"]["crank"]["length"] = "crank/2"
    assert "no link of [linkage] has a stroke of 0.18" in warnings(solved(**miswired))[0]


def rebuilt(recipe, turn, mirrored, arm):
    """The example turned about the origin, perhaps mirrored, and with a slotted link's arm on the given side."""
    made = sections(recipe, **EXAMPLES[recipe])
    linkage, way = made["linkage"], np.exp(1j * np.radians(turn))

    def turned(point, side=1):
        x, y = f"{side}*({point[0]})", f"{1 - 2 * mirrored}*({point[1]})"
        return [f"{x}*({way.real:.12f}) - {y}*({way.imag:.12f})", f"{x}*({way.imag:.12f}) + {y}*({way.real:.12f})"]

    linkage["pivots"] = {name: turned(point) for name, point in linkage["pivots"].items()}
    last = linkage["groups"][-1]
    if guide := last.get("guide"):
        angle = turn + (1 - 2 * mirrored) * guide["angle"]
        last["guide"] = {"through": turned(guide["through"], -arm if "slotted" in recipe else 1), "angle": angle}
    elif mirrored:
        last["side"] = "right"
    if "slotted" in recipe:
        linkage["points"]["B"]["along"] = f"{arm}*arm"
    return solved(**made)


@pytest.mark.parametrize(("turn", "mirrored", "arm"), [(0, False, 1), (90, True, 1), (200, True, -1)])
@pytest.mark.parametrize("recipe", EXAMPLES)
def test_the_construction_has_the_machines_joints_in_both_extreme_positions(recipe, turn, mirrored, arm):
    results = rebuilt(recipe, turn, mirrored, arm)
    materials, mechanism, stroke = materials_of(results), results.linkage.mechanism, results.linkage.stroke
    (part,) = recipes.prepare(materials)
    drawing = materials.figures[part.figure].drawing
    assert drawing.fits(174, 225) and overlapping_texts(drawing) == []
    *_, scale = (item.text for item in drawing.items if isinstance(item, Text))
    factor = float(scale.split()[2].replace(",", "."))
    hinges = np.array([item.centre for item in drawing.items if isinstance(item, Arc) and item.fill == Fill.PAPER])
    ends = mechanism.move([stroke.start.crank_deg, stroke.end.crank_deg])
    joints = np.concatenate([ends.points[pair.point].r for pair in mechanism.pairs]) / factor
    assert min(abs(joints[:, None] - joints[0] + hinge - hinges).min(axis=1).max() for hinge in hinges) < 0.01


@pytest.mark.parametrize(("lang", "disclaimer"), [("uk", "розташовані інакше"), ("ru", "располагаться иначе")])
def test_the_text_uses_the_machines_letters_and_disclaims_only_a_figure_that_differs(lang, disclaimer):
    made = sections("swinging_slotted_link", **EXAMPLES["swinging_slotted_link"])
    linkage = made["linkage"]
    linkage["pivots"]["O1"], linkage["groups"][0]["from"] = linkage["pivots"].pop("D"), ["A", "O1"]
    body, materials = set_out(solved(**made), lang)
    assert r"$O_{1}A\text{′}O$" in body and disclaimer not in body
    assert "O_{1}" in [item.text for item in materials.figures["synthesis-1"].drawing.items if isinstance(item, Text)]
    linkage["groups"][1]["length"] = "3*rod"
    body, _ = set_out(solved(**made), lang)
    assert r"$DA\text{′}O$" in body and disclaimer in body


@pytest.mark.parametrize("recipe", EXAMPLES)
def test_a_recipe_alone_gives_the_linkage_that_it_found(write, recipe):
    demands = EXAMPLES[recipe]
    lines = "\n".join(f"{key} = {value}" for key, value in demands.items())
    results = tmmcalc.solve(write(f'format = 1\n[synthesis]\nrecipe = "{recipe}"\n{lines}'))
    stroke = results.linkage.stroke
    angles = demands.get("swing") or demands.get("near_angle", 0) - demands.get("far_angle", 0)
    assert stroke.length == pytest.approx(demands.get("stroke") or angles or 30 * 4.2 / 700)
    assert stroke.time_ratio == pytest.approx(demands.get("time_ratio", stroke.time_ratio))
    is_assumed = "rpm" not in demands
    assert results.linkage.mechanism.crank.rpm == demands.get("rpm", 60)
    assert ["60 rpm is assumed" in doubt.message for doubt in results.variant.doubts] == [True] * is_assumed
    assert ("у завданні не задана" in note_of(results).body) == is_assumed


def test_a_recipe_alone_keeps_the_files_names_units_and_speed(write):
    text = """format = 1
params = { n1 = "2 об/с", l_OA = 1, half = "l_OA*coupler/2" }
[synthesis]
recipe = "crank_rocker_by_time_ratio"
rocker = "300 мм"
swing = 40
time_ratio = 1.15"""
    variant = tmmcalc.load(write(text))
    assert (variant.linkage.crank.rpm, variant.linkage.groups[0].lengths[1]) == (120, 0.3)
    assert [fault.field for fault in variant.warnings] == ["params.l_OA"]  # no section uses it
    assert variant.linkage.groups[0].lengths[0] == 2 * variant.params["half"].value
    with pytest.raises(tmmcalc.InputError, match=r"synthesis\[1\]\.rocker: line 5: .*which is a length"):
        tmmcalc.load(write(text, "300 мм", "300 кг"))
