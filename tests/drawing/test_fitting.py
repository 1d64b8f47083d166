"""Views that once outgrew their sheets: each gets a scale that fits, and is true to it."""

import math
import re

import pytest

from tests.support.composing import UK, set_out
from tests.support.gear_variants import pair
from tests.support.layout_checks import assert_builds, assert_laid_out
from tests.support.load_variants import linkage, rocker, slider
from tests.support.primitives import overlapping_texts, texts_of
from tests.support.solving import solved
from tests.support.steady_variants import yoke
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.gears.sheet import gear_sheets
from tmmcalc.chapters.linkage.views.chords import chord_diagrams, draw_all_chords
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.frames import A1, FORMATS
from tmmcalc.drawing.primitives import NOTE, SHEET, Arc, Arrow, Box, Drawing, Line, Polyline
from tmmcalc.drawing.scales import fit, round_factors
from tmmcalc.drawing.sheets.arrange import View, arrange, to_standard_scale, unzoomed
from tmmcalc.errors import OutputError
from tmmcalc.project.album import draw_album

A2 = FORMATS["A2"]


def square(side):
    return Drawing((Polyline(Box(0, 0, side, side).corners, Line.THICK, closed=True),))


def printed_factor(drawing, index):
    (factor,) = re.findall(rf"μ_\{{{index}\}} = ([\d,]+) ", "\n".join(texts_of(drawing)))
    return float(factor.replace(",", "."))


def view_titled(views, title):
    return next(part for view in views for part in view.parts if title in texts_of(part))


@pytest.mark.parametrize(("page", "factor"), [(A1, 0.002), (A2, 0.004)])
def test_a_view_far_larger_than_its_estimate_takes_the_largest_standard_scale_that_fits(page, factor):
    """A metre is 500 mm at 1:2, which an A1 holds; an A2 is too low for the 400 mm of 1:2.5."""
    view = to_standard_scale(Box(0, 0, 0.01, 0.01), 100 + 100j, lambda f: View((square(1 / f),), {"square": f}))
    (sheet,) = arrange("cam_sheet", [view], page=page)
    assert sheet.views[0].factors == {"square": factor}
    assert sheet.views[0].boxes[0].width == pytest.approx(1 / factor)


@pytest.mark.parametrize("page", [A1, A2])
def test_a_larger_format_is_advised_only_if_there_is_one(page):
    with pytest.raises(OutputError, match="cam sheet: a view has more lettering") as refusal:
        arrange("cam_sheet", [unzoomed(View((square(900),)))], page=page)
    assert ("A1" in str(refusal.value)) == (page == A2)


def test_a_drawing_that_cannot_fit_is_not_shrunk_to_nothing():
    scaled = fit(lambda factor: square(max(100 / factor, 50)), round_factors(1), 40, 40)
    assert scaled.factor == 2


def test_a_figure_too_large_for_the_page_is_reduced_and_says_so():
    materials = ChapterContext(None, UK, None)
    materials.add("square", square(200), ("l", 0.004, "m"))
    drawing = materials.figures["square"].drawing
    assert drawing.fits(174, 225)
    assert drawing.box.width * printed_factor(drawing, "l") == pytest.approx(0.8)


def test_a_yoke_whose_block_passes_near_its_joint_is_true_to_scale():
    group = yoke([2, 3], "B", 0) | {"guide": {"through": [0, 0.08], "angle": 0}}
    album = assert_builds(solved(**linkage([{"link": 3, "force": 1000}], [group], "backward")))
    body = view_titled(album.sheets[1].views, "Група 2–3")
    hinges = {item.centre for item in body.items if isinstance(item, Arc) and item.sweep == 360}
    assert Box.around(hinges).height * printed_factor(body, "l") == pytest.approx(0.1 - 0.08)


def test_a_small_cam_on_a_long_rocker_is_true_to_scale():
    cam = {"follower": "rocker", "law": "harmonic", "phases": [130, 20, 130], "arm": 0.15, "swing": 8}
    album = assert_builds(solved(cam=cam | {"pressure_angle": 40}))
    profile = view_titled(album.sheets[0].views, UK.drawing["cam_inversion"])
    lines = [item.points for item in profile.items if isinstance(item, Polyline) and len(item.points) == 2]
    arm = 0.15 / printed_factor(profile, "l")
    assert sum(math.isclose(abs(end - start), arm) for start, end in lines) >= 18


def test_a_mesh_that_no_sheet_holds_with_teeth_of_45_mm_is_drawn_smaller():
    pages = gear_sheets(solved(**pair([30, 41], module=2, shifts="balanced")).gear_pair, None, UK, A2)
    mesh = view_titled([view for page in pages for view in page.views], UK.drawing["mesh"])
    assert mesh.fits(569, 410)
    assert 20 < 2.25 * 0.002 / printed_factor(mesh, "l") <= 45


def test_a_sharp_peak_is_cut_off_the_chord_diagrams_with_a_remark():
    group = rocker([2, 3], "A", "B") | {"lengths": [0.25, 0.1501]}  # 0.1 mm from a dead point
    variant = linkage([], [group], pivots={"Q": [0.3, 0]})
    drawing = draw_all_chords(chord_diagrams(solved(linkage=variant["linkage"]).linkage), NOTE, UK)
    assert drawing.fits(174, 225)
    assert any(text.startswith("Штрихову криву обірвано") for text in texts_of(drawing))


def test_a_label_with_no_room_near_its_point_goes_farther_away():
    canvas = Canvas(SHEET)
    canvas.line(0j, 10 + 0j)
    for number in range(220):
        canvas.label(complex(number % 11, number // 11), f"S_{{{number}}}")
    drawing = canvas.finish()
    assert len(texts_of(drawing)) == 220
    assert overlapping_texts(drawing) == []


def test_plans_of_many_points_take_further_sheets_and_stay_true_to_scale():
    points = {f"E{n}": {"link": 2, "along": 0.06 * (n % 7), "across": 0.05 * (n // 7 + 1)} for n in range(35)}
    results = solved(linkage=linkage([], points=points)["linkage"])
    album = draw_album(results, UK)
    assert_laid_out(album)
    assert len(album.numbers("kinematics_sheet")) >= 3
    drawn = Drawing.of(sheet.drawing for sheet in album.sheets)
    pins = [abs(item.tip - item.tail) for item in drawn.items if isinstance(item, Arrow) and item.name == "A"]
    omega, sheet = 4 * math.pi, album.kinematics
    expected = [0.1 * omega / factor for factor in sheet.velocities.factors]
    expected += [0.1 * omega**2 / factor for factor in sheet.accelerations.factors]
    assert pins == pytest.approx(expected)


def test_many_groups_are_shown_in_several_figures():
    groups = [slider([2 * n, 2 * n + 1], "A", f"B{n}", 18 * n) for n in range(1, 21)]
    body, materials = set_out(solved(linkage=linkage([], groups)["linkage"]))
    assert_laid_out(materials.album)
    figures = [figure.drawing for key, figure in materials.figures.items() if key.startswith("groups")]
    assert len(figures) > 1
    assert all(figure.fits(174, 225) for figure in figures)
    letters = [text[0] for figure in figures for text in texts_of(figure) if text.endswith(")")]
    assert letters == list(UK.drawing["letters"][:21])
    assert body.count("{figures/groups") == len(figures)
