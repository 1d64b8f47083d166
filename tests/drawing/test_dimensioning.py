"""The synthesis, cam and chord figures show what their text names, and a ruler agrees with them."""

import math
from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise

import numpy as np
import pytest

import tmmcalc
from tests.support.cam_variants import CAMS, cam, cam_results
from tests.support.composing import set_out
from tests.support.note_checks import assert_sound
from tests.support.primitives import overlapping_texts
from tests.support.recipe_variants import EXAMPLES, sections, synthesised
from tests.support.solving import solved
from tmmcalc.chapters.cam import note as cam_chapter
from tmmcalc.chapters.cam.views import profile as cam_views
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.linkage import recipes
from tmmcalc.chapters.linkage.views import chords, schemes
from tmmcalc.chapters.linkage.views.construction import construction
from tmmcalc.common.vocabulary import vocabulary
from tmmcalc.drawing.labels import sample
from tmmcalc.drawing.primitives import NOTE, SHEET, Arc, Arrow, Fill, Line, Polyline, Text

WORDS = vocabulary("uk")
FACTOR = 0.003
solve = cache(tmmcalc.solve)


def of_kind(drawing, kind):
    return [item for item in drawing.items if isinstance(item, kind)]


def texts(drawing):
    return {part: item for item in of_kind(drawing, Text) for part in item.text.split(", ")}


def spans(drawing):
    """The lengths between straight arrows that point opposite ways along one line."""
    pairs = combinations(of_kind(drawing, Arrow), 2)
    ways = ((b.tip - a.tip, a.tip - a.tail, b.tip - b.tail) for a, b in pairs)
    return [abs(gap) for gap, a, b in ways if abs((gap / a).imag) < 1e-6 and abs(np.angle(-a / b)) < 1e-6]


def has(values, wanted):
    return any(abs(value - wanted) < 0.01 for value in values)


def recipe_part(results):
    (part,) = recipes.prepare(ChapterContext(results, WORDS, None))
    return part


def driven(recipe, working):
    made = sections(recipe, **EXAMPLES[recipe])
    made["linkage"]["output"]["working"] = working
    return solved(**made)


@pytest.mark.parametrize("working", ["forward", "backward"])
@pytest.mark.parametrize("recipe", EXAMPLES)
def test_one_prime_is_the_start_of_the_working_stroke_in_both_figures(recipe, working):
    results = driven(recipe, working)
    linkage, part = results.linkage, recipe_part(results)
    ends = linkage.mechanism.move([linkage.stroke.start.crank_deg, linkage.stroke.end.crank_deg])
    start, end = ends.points["B"].r
    for drawing in construction(part.as_built, FACTOR, NOTE), schemes.extremes(linkage, FACTOR, NOTE, WORDS):
        once, twice = (texts(drawing)[name].at * FACTOR for name in ("B′", "B′′"))
        assert abs(once - start) < abs(once - end) and abs(twice - end) < abs(twice - start)
        solid = [point for line in of_kind(drawing, Polyline) if line.line == Line.THICK for point in line.points]
        assert min(abs(np.array(solid) - ends.points["A"].r[1] / FACTOR)) > 1
    in_text = {part.points(name): part.as_built.points[name] for name in ("B′", "B′′")}
    assert (in_text["B′"], in_text["B′′"]) == pytest.approx((start, end), abs=1e-4)


@pytest.mark.parametrize(("lang", "remark"), [("uk", "зірочками"), ("ru", "звёздочками")])
def test_extremes_that_are_not_the_outputs_get_no_primes(lang, remark):
    made = sections("crank_rocker_by_time_ratio", **EXAMPLES["crank_rocker_by_time_ratio"])
    slider = {"kind": "RRP", "links": [4, 5], "from": "A", "joint": "D", "length": 0.5, "side": "ahead"}
    made["linkage"]["groups"].append(slider | {"guide": {"through": [0, 0], "angle": 180}})
    made["linkage"]["output"]["link"] = 5
    body, materials = set_out(solved(**made), lang)
    names = texts(materials.figures["synthesis-1"].drawing)
    assert remark in body and "B^{*}" in names and not any("′" in name for name in names)
    assert_sound(body)


@pytest.mark.parametrize("factor", [0.002, 0.008])
def test_the_phase_angles_have_radii_of_their_own(factor):
    drawing = schemes.extremes(driven("swinging_slotted_link", "forward").linkage, factor, NOTE, WORDS)
    working, idle = (arc for arc in of_kind(drawing, Arc) if arc.line == Line.THIN and 90 < abs(arc.sweep) < 360)
    assert abs(working.radius - idle.radius) >= 4


def test_the_phase_angles_keep_off_the_joints():
    drawing = schemes.extremes(solve("variant9_2").linkage, FACTOR, NOTE, WORDS)
    hinges = np.array([arc.centre for arc in of_kind(drawing, Arc) if arc.fill == Fill.PAPER])
    for arc in (arc for arc in of_kind(drawing, Arc) if arc.line == Line.THIN and 90 < abs(arc.sweep) < 360):
        assert abs(abs(hinges - arc.centre) - arc.radius).min() > 2.5


@pytest.mark.parametrize("recipe", EXAMPLES)
def test_every_size_and_angle_of_a_recipe_is_named_on_its_figure(recipe):
    part = recipe_part(synthesised(recipe, **EXAMPLES[recipe]))
    quantities = {**part.synthesis.sheet.steps, **part.synthesis.sheet.inputs}
    bounds = ("extreme_sum", "middle_sum", "least_rod")  # no segment of the linkage
    wanted = {each.symbol for key, each in quantities.items() if each.unit in ("m", "deg") and key not in bounds}
    assert wanted <= {name.removeprefix("180° − ") for name in texts(construction(part.as_built, FACTOR, NOTE))}


@pytest.mark.parametrize("recipe", EXAMPLES)
def test_a_protractor_finds_the_greatest_pressure_angle(recipe):
    results = synthesised(recipe, **EXAMPLES[recipe])
    figure, (*_, peaks) = recipe_part(results).as_built, results.linkage.pressure.values()
    ((first, vertex, second),) = ([figure.points[n] for n in angle[:3]] for angle in figure.angles if "ϑ" in angle[3])
    drawn = abs(np.angle((first - vertex) / (second - vertex), deg=True))
    assert drawn == pytest.approx(max(peak.angle for peak in peaks), abs=0.01)


@pytest.mark.parametrize("ratio", [1.03, 1.25])
def test_the_chord_the_locus_and_the_arc_of_the_centre_distance_are_true(ratio):
    results = synthesised("crank_rocker_by_time_ratio", rocker=0.3, swing=40, time_ratio=ratio, centre_distance=0.35)
    drawing, chord = construction(recipe_part(results).as_built, FACTOR, NOTE), 0.6 * math.sin(math.radians(20))
    assert has(spans(drawing), chord / FACTOR) and has(spans(drawing), 0.35 / FACTOR)
    arcs, radius = of_kind(drawing, Arc), chord / 2 / math.sin(math.pi * (ratio - 1) / (ratio + 1)) / FACTOR
    assert has((arc.radius for arc in arcs if abs(arc.centre - 0.35 / FACTOR) < 0.01), 0.35 / FACTOR)
    (locus,) = (arc for arc in arcs if abs(arc.radius - radius) < 0.01)
    assert has((abs(arrow.tip - locus.centre) for arrow in of_kind(drawing, Arrow)), radius)
    assert {"F", "R"} <= texts(drawing).keys()


def clearance(drawing, arc):
    """From an arc to the lines that do not lie on its circle."""
    lines = [item.outline() for item in drawing.items if not isinstance(item, Text)]
    others = [sample(line, 0.3) for line in lines if abs(abs(np.array(line) - arc.centre) - arc.radius).max() > 0.9]
    return abs(np.concatenate(others)[:, None] - sample(arc.outline(), 0.3)).min()


@pytest.mark.parametrize("size", [90, 240])
@pytest.mark.parametrize("name", [*CAMS, "variant9_2", "variant25_1"])
def test_the_cams_arrow_and_phase_angles_keep_off_other_lines(name, size):
    design = (cam_results(name) if name in CAMS else solve(name)).cam
    factor = cam_views.cam_extent(design).width / size
    drawing = cam_views.inversion(design, factor, SHEET, dimensioned=True)
    (arrow,) = (arc for arc in of_kind(drawing, Arc) if arc.line == Line.MEDIUM and arc.fill == Fill.NONE)
    assert clearance(drawing, arrow) > 2
    ring = max(arc.radius for arc in of_kind(drawing, Arc))
    phases = np.concatenate([sample(arc.outline(), 2) for arc in of_kind(drawing, Arc) if arc.radius == ring])
    outer = (line.points for line in of_kind(drawing, Polyline) if max(map(abs, line.points)) > ring - 4)
    touching = [line for line in outer if abs(sample(line, 1)[:, None] - phases).min() < 4]
    assert all(len(line) == 2 and abs(line[1]) > ring for line in touching)  # only extension lines


@pytest.mark.parametrize("phases", [[110, 30, 85], [60, 0, 150], [65, 4, 65], [30, 200, 30]])
def test_a_cams_graphs_number_every_position(phases):
    results = solved(**cam("roller", phases=phases))
    materials = ChapterContext(results, WORDS, None)
    cam_chapter.prepare(materials, results.cam)
    for key in ("lift", "speed", "acceleration", "pressure", "zone"):
        drawing = materials.figures[f"cam-{key}"].drawing
        assert set(map(str, range(18))) <= texts(drawing).keys() and overlapping_texts(drawing) == []
    rows = sorted((t.at.imag, t.at.real, t.width) for t in of_kind(materials.figures["cam-lift"].drawing, Text))
    assert all(b[1] - a[1] - (a[2] + b[2]) / 2 > 1.5 for a, b in pairwise(rows) if a[0] == b[0])


@pytest.mark.parametrize("allowed", [0.002, 0.012])
def test_the_allowed_radius_of_curvature_is_dimensioned(allowed):
    drawing = cam_views.convexity_construction(solved(**cam("flat", min_curvature=allowed)).cam, 0.0005, NOTE)
    assert "[ρ]" in texts(drawing) and has(spans(drawing), allowed / 0.0005)


@pytest.mark.parametrize("name", ["variant19_3", "best-offset", "flat", "rocker"])
def test_the_lower_pairs_replace_the_cam_away_from_a_jump(name):
    made = {kind: cam(kind, "parabolic") for kind in ("flat", "rocker")} | CAMS
    results = solved(**made[name]) if name in made else solve(name)
    angle = cam_chapter.prepare(ChapterContext(results, WORDS, None), results.cam).replaced_at.value
    before, after = (results.cam.cam.programme.turned(angle + step).acceleration[0] for step in (-1, 1))
    assert before == pytest.approx(after, rel=0.1)


@pytest.mark.parametrize("pole", [2, 5, 17, 30])
def test_a_pole_distance_is_dimensioned_within_the_view(pole, monkeypatch):
    diagrams = [replace(diagram, pole=pole) for diagram in chords.chord_diagrams(solve("variant9_2").linkage)[1:]]
    drawings = [chords.draw_chords(diagram, SHEET, WORDS) for diagram in diagrams]
    monkeypatch.setattr(chords, "_pole_distance", lambda *_: None)
    for name, diagram, drawing in zip(("H_{1}", "H_{2}"), diagrams, drawings, strict=True):
        assert name in texts(drawing) and has(spans(drawing), pole) and overlapping_texts(drawing) == []
        assert drawing.box.corners == pytest.approx(chords.draw_chords(diagram, SHEET, WORDS).box.corners, abs=0.01)
