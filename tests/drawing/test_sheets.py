"""The sheets: on the recorded primitives, and with a ruler on the finished PDF."""

import math
import re
from itertools import pairwise, product

import numpy as np
import pytest

from tests.support.cam_variants import CAMS, cam_results
from tests.support.composing import album_of, note_of
from tests.support.gear_variants import PAIRS, TRAINS, gear_results, pair, planetary, train
from tests.support.layout_checks import assert_laid_out
from tests.support.mechanisms import MECHANISMS, results_of
from tests.support.note_checks import last_printed
from tests.support.primitives import crosses
from tests.support.ruler import Ruler
from tests.support.samples import CASES
from tests.support.solving import solve, solved
from tmmcalc.chapters.flywheel import sheet as flywheel
from tmmcalc.chapters.flywheel.views import parts as flywheel_parts
from tmmcalc.chapters.forces.views.loads import stroke_diagram
from tmmcalc.chapters.forces.views.polygons import ForcePolygon, draw_polygon
from tmmcalc.common.vocabulary import vocabulary
from tmmcalc.drawing import lettering
from tmmcalc.drawing.primitives import SHEET, Arc, Arrow, Box, Drawing, Line, Polyline, Text
from tmmcalc.project.album import draw_album


@pytest.fixture(params=["installed", "builtin"])
def font(request, monkeypatch):
    monkeypatch.setenv("TMM_LETTERING", request.param)
    lettering.faces.cache_clear()
    lettering.set_text.cache_clear()
    yield
    lettering.faces.cache_clear()
    lettering.set_text.cache_clear()


@pytest.mark.parametrize("mechanism", MECHANISMS)
def test_views_keep_clear_of_the_frame_and_of_each_other_and_reach_every_quarter(mechanism):
    album = album_of(results_of(mechanism))
    assert_laid_out(album)
    quarters = [Box(x, y, x + 250, y + 170) for x, y in product((90, 500), (70, 350))]
    for sheet, quarter in product(album.sheets, quarters):
        assert any(box.overlaps(quarter) for view in sheet.views for box in view.boxes), sheet.subject


@pytest.mark.usefixtures("font")
@pytest.mark.parametrize("case", CASES)
def test_the_layout_holds_with_either_font(case):
    assert_laid_out(draw_album(results_of(case), vocabulary("uk")))


@pytest.mark.parametrize("name", [*TRAINS, *PAIRS, *CAMS])
def test_gears_and_cams_of_every_kind_are_laid_out(name):
    assert_laid_out(album_of(cam_results(name) if name in CAMS else gear_results(name)))


def test_the_gear_shaper_has_five_sheets():
    subjects = [sheet.subject.removesuffix("_sheet") for sheet in album_of(results_of("gear-shaper")).sheets]
    assert subjects == ["kinematics", "forces", "flywheel", "gears", "cam"]


def test_what_does_not_fit_goes_to_a_further_sheet():
    results = solved(**train(*[planetary(1, ratio=16)] * 8), **pair([14, 33]))  # each stage is split in two
    album = album_of(results)
    assert_laid_out(album)
    assert len(album.sheets) > 1
    assert all(f"stage-{number}-0" in album.factors for number in range(1, 17))
    assert f"на аркушах~1–{len(album.sheets)}" in note_of(results).body


@pytest.mark.parametrize("case", CASES)
def test_plans_are_true_to_their_printed_scales(case):
    results = results_of(case)
    linkage, sheet, ruler = results.linkage, album_of(results).kinematics, Ruler(results, "kinematics")
    (length_factor,) = ruler.factors("l")
    for index, state in enumerate(linkage.analysis.states):
        assert ruler.has_line(linkage.mechanism.crank.length / length_factor * state.links[1].axis)
        for letter, plans in (("v", sheet.velocities), ("a", sheet.accelerations)):
            assert plans.factors[index] in ruler.factors(letter)
            vectors = [getattr(point, letter) / plans.factors[index] for point in state.points.values()]
            visible = [vector for vector in vectors if abs(vector) > 1]
            assert visible and all(ruler.has_vector(vector) for vector in visible)


def factors_in_note(results, index):
    found = re.findall(rf"\$μ_\{{{index}\}} = ([\d{{,}}]+)(?:\\cdot 10\^\{{(.\d)\}})?", note_of(results).body)
    return {float(f"{number}e{power or 0}".replace("{,}", ".").replace("−", "-")) for number, power in found}


@pytest.mark.parametrize("case", CASES)
def test_reactions_are_drawn_at_the_scale_that_the_note_prints(case):
    results = results_of(case)
    ruler, printed = Ruler(results, "forces"), factors_in_note(results, "F")
    assert printed and printed <= ruler.factors("F")
    visible = {}
    for pair_, reaction in results.linkage.analysis.balance.reactions.items():
        force = reaction.force[results.linkage.studied]
        if pair_.links != (0, 1) and abs(force) > max(printed):
            visible[pair_.links] = force
    assert len(visible) >= 5  # of the six in two groups
    for links, force in visible.items():
        assert any(ruler.has_vector(side * force / factor) for factor in printed for side in (1, -1)), links


@pytest.mark.parametrize("case", CASES)
def test_the_loop_and_its_diagrams_share_the_scales_that_the_note_prints(case):
    results = results_of(case)
    ruler, cycle = Ruler(results, "flywheel"), results.flywheel.cycle
    (energy,), (inertia,) = factors_in_note(results, "E"), factors_in_note(results, "J")
    assert energy in ruler.factors("E") and ruler.factors("J") == {inertia}
    long = [curve for curve in ruler.curves if len(curve) > 100]
    level = [curve for curve in long if abs(np.ptp(curve.imag) - np.ptp(cycle.excess) / energy) < 0.1]
    plumb = [curve for curve in long if abs(np.ptp(curve.real) - np.ptp(cycle.variable_inertia) / inertia) < 0.1]
    (loop,) = (curve for curve in level if abs(curve[0] - curve[-1]) < 0.1)
    assert sum(abs(curve.imag.max() - loop.imag.max()) < 0.1 for curve in level) == 2
    assert sum(abs(curve.real.max() - loop.real.max()) < 0.1 for curve in plumb) == 2


@pytest.mark.parametrize("name", PAIRS)
def test_the_mesh_has_large_teeth_and_the_line_of_action_that_the_note_reads(name):
    results = gear_results(name)
    ruler, design = Ruler(results, "gears"), results.gear_pair
    (factor,) = factors_in_note(results, "l")
    assert ruler.factors("l") == {factor}
    assert all((wheel.tip_radius - wheel.root_radius) / 1000 / factor >= 45 for wheel in design.pair.wheels)
    length = design.contact_ratio * math.pi * 5 * math.cos(math.radians(20)) / 1000 / factor
    assert ruler.has_line(length * np.exp(1j * design.pair.working_angle))
    assert last_printed(note_of(results).body)["ε_{α}"] == pytest.approx(design.contact_ratio, abs=1e-3)


@pytest.mark.parametrize("name", ["roller-cw", "rocker-ccw", "flat-cw"])
def test_the_cam_is_true_to_a_printed_scale(name):
    design, ruler = cam_results(name).cam, Ruler(cam_results(name), "cam")
    profile = design.cam.profile(design.travel, -design.roller_radius)
    sizes = [complex(np.ptp(curve.real), np.ptp(curve.imag)) for curve in ruler.curves]
    real = complex(np.ptp(profile.real), np.ptp(profile.imag))
    assert min(abs(size - real / factor) for size in sizes for factor in ruler.factors("l")) < 0.1


def test_a_force_too_short_to_draw_is_named():
    polygon = ForcePolygon((("A", 1000 + 0j), ("G", -2j), ("B", -1000 + 2j)))
    drawing = draw_polygon(polygon, 10, SHEET, vocabulary("uk"))
    assert "Коротші за 1 мм: G" in [item.text for item in drawing.items if isinstance(item, Text)]


def test_a_force_that_runs_back_along_another_is_drawn_beside_it_at_its_true_length():
    polygon = ForcePolygon((("F", 1000j), ("G", -300j), ("A", 400 + 0j), ("B", -400 - 700j)))
    arrows = {
        item.name: item for item in draw_polygon(polygon, 10, SHEET, vocabulary("uk")).items if hasattr(item, "tip")
    }
    assert arrows["G"].tip - arrows["G"].tail == pytest.approx(-30j)
    assert abs(arrows["G"].tail - arrows["F"].tip) == pytest.approx(3)


def items_on(results, subject, kind):
    (sheet,) = (sheet for sheet in album_of(results).sheets if sheet.subject == f"{subject}_sheet")
    drawing = Drawing.of(part for view in sheet.views for part in view.parts)
    return [item for item in drawing.items if isinstance(item, kind)]


def test_a_sheet_gives_each_detail_a_letter_of_its_own():
    texts = [item.text for item in items_on(solve("variant5_2"), "forces", Text)]
    titles = [text[0] for text in texts if re.match(r"\w \(μ", text)]
    assert len(titles) > 2 and sorted(titles) == list(vocabulary("uk").drawing["details"][: len(titles)])
    assert all(texts.count(letter) == 1 for letter in titles)


@pytest.mark.parametrize("name", TRAINS)
def test_the_trains_input_and_output_are_marked(name):
    results = gear_results(name)
    texts = [item.text for item in items_on(results, "gears", Text)]
    (remark,) = (text for text in texts if text.startswith("n_{вх}"))
    marks = re.findall(r"= (n_\S+) = (\S+) об/хв", remark)
    assert all(symbol in texts for symbol, _ in marks)
    speeds = [float(speed.replace(",", ".").replace("−", "-")) for _, speed in marks]
    assert speeds == pytest.approx([results.gear_train.input_rpm, results.gear_train.output_rpm], rel=1e-3)


def test_a_narrow_wittenbauer_loop_is_drawn_wider():
    results = solve("variant20_3")
    assert np.ptp(results.flywheel.cycle.variable_inertia) / album_of(results).factors["inertia"] > 70


def test_the_cranks_arrow_keeps_off_the_links():
    results = solve("variant5_2")
    (arc,) = (arc for arc in items_on(results, "kinematics", Arc) if arc.line == Line.MEDIUM and arc.radius > 10)
    links = [line.points for line in items_on(results, "kinematics", Polyline) if len(line.points) == 2]
    assert links
    assert not any(crosses(link, piece) for link in links for piece in pairwise(arc.outline()))


def test_a_cams_phase_angles_have_an_arrow_at_each_end_and_its_pivot_is_named_apart():
    results = solve("variant20_3")
    ring = max(items_on(results, "cam", Arc), key=lambda arc: arc.radius)
    heads = [a for a in items_on(results, "cam", Arrow) if abs(abs(a.tip - ring.centre) - ring.radius) < 1e-6]
    assert len(heads) == 2 * len(results.cam.cam.programme.phases)
    assert "0, C" not in [item.text for item in items_on(results, "cam", Text)]


def test_a_positions_number_does_not_stand_among_the_values_of_an_axis():
    results = solve("variant20_3")
    texts = stroke_diagram(results.linkage, 0, 125 + 90j, SHEET, vocabulary("uk")).items
    (number,) = (item for item in texts if isinstance(item, Text) and item.text == "6")
    assert number.at.real > 0


def test_the_flywheel_sheet_draws_each_linked_graph_once_for_a_zoom(monkeypatch):
    results, drawn, draw = results_of("gear-shaper"), [], flywheel_parts.draw_graph
    monkeypatch.setattr(
        flywheel_parts, "draw_graph", lambda graph, *rest: drawn.append(graph.symbol) or draw(graph, *rest)
    )
    flywheel.flywheel_sheets(results.linkage, results.flywheel, vocabulary("uk"))
    assert drawn.count("M") == drawn.count("A") > 0
