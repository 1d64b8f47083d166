import csv
import io
import math
from dataclasses import replace

import numpy as np
import pytest
from shapely import LineString, Point, Polygon

import tmmcalc
from tests.support.cam_variants import CAMS, cam, cam_results
from tests.support.composing import materials_of, note_of
from tests.support.note_checks import assert_sound
from tests.support.pdf_pages import assert_inside_the_frame, pages_of
from tests.support.primitives import overlapping_texts
from tests.support.programs import ENGINES
from tests.support.solving import solved, variant_text
from tmmcalc.chapters.cam import note as chapter
from tmmcalc.chapters.cam.views import profile as views
from tmmcalc.chapters.cam.working import CamWorking
from tmmcalc.common.vocabulary import vocabulary
from tmmcalc.drawing.primitives import SHEET, Arc, Box, Fill, Polyline, Text
from tmmcalc.mechanics.cams.geometry import Cam
from tmmcalc.mechanics.cams.laws import LAWS
from tmmcalc.mechanics.cams.programme import RETURN, RISE, Programme
from tmmcalc.project.export import cam_csv
from tmmcalc.solver.findings import warnings

SMOOTH = [name for name in CAMS if not name.startswith("linear")]
# The greatest velocity and acceleration for a unit lift in a unit time, as cam handbooks tabulate them.
PEAKS = {
    "linear": (1, 0),
    "parabolic": (2, 4),
    "harmonic": (1.571, 4.935),
    "cycloidal": (2, 6.283),
    "triangular": (2, 8),
    "trapezoidal": (2, 5.333),
    "modified_sine": (1.760, 5.528),
    "falling": (1.5, 6),
    "poly345": (1.875, 5.774),
}


@pytest.mark.parametrize("name", LAWS)
def test_a_law_has_its_published_peaks_and_the_shock_it_claims(name):
    u = np.linspace(0, 1, 16001)
    lift, speed, acceleration = LAWS[name](u)
    assert (lift[0], lift[-1]) == pytest.approx((0, 1))
    assert (speed.max(), abs(acceleration).max()) == pytest.approx(PEAKS[name], abs=1e-3)
    for values, rate in ((lift, speed), (speed, acceleration)):
        assert values[1:] - values[0] == pytest.approx(np.cumsum(rate[1:] + rate[:-1]) * u[1] / 2, abs=5e-4)
    jumps = [abs(np.diff(np.pad(row, 1))).max() > 0.1 for row in (speed, acceleration)]
    assert LAWS[name].shock == ("hard" if jumps[0] else "soft" if jumps[1] else "none")


def resting_place(design, outline):
    """Lowers the follower on to a profile, knowing nothing of the law. Gives its lift or swing."""
    cam = design.cam
    if cam.follower == "flat":
        return outline.imag.max() - cam.base_radius
    body = Polygon(zip(outline.real, outline.imag, strict=True))
    low, high = -0.2 * cam.programme.stroke, 1.2 * cam.programme.stroke
    for _ in range(30):
        lift = (low + high) / 2
        if cam.arm:
            angle = cam.start_angle + lift
            centre = Point(cam.centre_distance - cam.arm * math.cos(angle), cam.arm * math.sin(angle))
        else:
            centre = Point(cam.offset, math.sqrt(cam.base_radius**2 - cam.offset**2) + lift)
        low, high = (lift, high) if body.distance(centre) < design.roller_radius else (low, lift)
    return lift


@pytest.mark.parametrize("name", SMOOTH)
def test_a_follower_run_on_the_working_profile_recovers_the_law(name):
    design = cam_results(name).cam
    outline, travel = design.cam.outline(-design.roller_radius), design.cam.programme.sampled(11, 40)
    sense = -1 if CAMS[name]["cam"].get("direction") == "cw" else 1
    found = [resting_place(design, outline * np.exp(1j * sense * angle)) for angle in travel.angle]
    assert found == pytest.approx(travel.lift, abs=3e-4 * design.cam.programme.stroke)


@pytest.mark.parametrize("name", SMOOTH)
def test_the_cutter_keeps_its_radius_from_the_profile(name):
    design = cam_results(name).cam
    profile, path = (design.cam.outline(design.curves[curve]) for curve in ("profile", "cutter"))
    edge = LineString(zip(profile.real, profile.imag, strict=True))
    gaps = [edge.distance(Point(point.real, point.imag)) for point in path[::20]]
    assert gaps == pytest.approx([design.cutter_radius] * len(gaps), rel=2e-3)


@pytest.mark.parametrize("name", SMOOTH)
def test_curvature_is_that_of_the_circle_through_three_near_points(name):
    cam = cam_results(name).cam.cam
    for phase, share in ((RISE, 0.3), (RISE, 0.8), (RETURN, 0.2)):
        near = cam.programme.at(phase, [share - 1e-4, share, share + 1e-4])
        a, b, c = cam.profile(near)
        bend = -cam.sense * 2 * math.sin(np.angle((c - b) / (b - a))) / abs(c - a)
        assert cam.curvature(near)[1] == pytest.approx(bend, rel=1e-4)


def steepest(cam):
    return abs(cam.pressure_angle(cam.programme.sampled(400, 30))).max()


@pytest.mark.parametrize("name", [name for name in CAMS if not name.startswith("flat")])
def test_the_least_cam_is_on_the_limit_and_the_rounded_one_within_it(name):
    design, limit = cam_results(name).cam, CAMS[name]["cam"]["pressure_angle"]
    assert steepest(design.least) == pytest.approx(limit, abs=1e-3)
    assert steepest(design.cam) <= limit + 1e-6
    assert design.least.base_radius <= design.cam.base_radius < 1.1 * design.least.base_radius
    assert design.roller_radius <= min(0.4 * design.cam.base_radius, 0.7 * design.least_curvature_radius) + 1e-12


@pytest.mark.parametrize(
    ("name", "free"), [("best-offset", "offset"), ("rocker-ccw", "centre_distance"), ("rocker-cw", "centre_distance")]
)
def test_no_offset_or_centre_distance_allows_a_smaller_cam(name, free):
    least, limit = cam_results(name).cam.least, CAMS[name]["cam"]["pressure_angle"]
    for step in np.linspace(-0.1, 0.1, 41) * least.base_radius:
        smaller = replace(least, base_radius=0.998 * least.base_radius, **{free: getattr(least, free) + step})
        assert steepest(smaller) > limit


def test_pressure_angles_agree_with_the_manuals_listing():
    programme = Programme(math.radians(30), (69.6, 14.5, 60.9), LAWS["triangular"], LAWS["triangular"])
    printed = {
        RISE: [18.4, 23.4, 35.1, 45.3, 46.6, 42.5, 33.7, 19.6, 1.4, -9.7, -13.0],
        RETURN: [-13.0, -16.5, -25.8, -37.4, -43.7, -45.8, -43.8, -34.0, -9.2, 11.8, 18.4],
    }
    manual = Cam(programme, "rocker", -1, 0.18, arm=0.26, centre_distance=0.36)
    for phase, angles in printed.items():
        assert manual.pressure_angle(programme.at(phase, np.linspace(0, 1, 11))) == pytest.approx(angles, abs=0.11)


@pytest.mark.parametrize("name", CAMS)
def test_the_written_formulas_give_what_the_engine_gives(name):
    design = cam_results(name).cam
    working = CamWorking(design, vocabulary("uk"))
    assert working.least()[1][-1].value == pytest.approx(1000 * design.least.base_radius)
    assert working.curvature()[1][-1].value == pytest.approx(1000 * design.least_curvature_radius)
    at_three = working.state(design.cam.programme.at(RISE, [3 / 8]))[1:]
    assert [q.value for q in working.law_at_position()[-3:]] == pytest.approx([q.value for q in at_three])
    if design.roller_radius:
        assert [abs(angle.value) for _, angle in working.pressure_checks()] == pytest.approx(design.pressure_angles)


@pytest.mark.parametrize("name", CAMS)
def test_the_chapter_is_sound_and_its_figures_fit(name):
    results = cam_results(name)
    assert_sound(note_of(results).body)
    materials = materials_of(results)
    chapter.prepare(materials, results.cam)
    for key, figure in materials.figures.items():
        assert figure.drawing.fits(174, 225), key
        assert overlapping_texts(figure.drawing) == [], key


@pytest.mark.parametrize("engine", ENGINES)
def test_a_cam_alone_is_typeset(write, tmp_path, engine):
    project = tmmcalc.build(write(variant_text(**CAMS["roller-ccw"])), tmp_path, engine=engine)
    assert {file.name for file in project.files} == {
        "note.pdf",
        "note.tex",
        "sheet1.pdf",
        "results.json",
        "cam.csv",
        "cam.xlsx",
    }
    assert_inside_the_frame(pages_of(project.folder / "note.pdf"))


def test_the_csv_goes_round_the_cam_in_millimetres():
    design = cam_results("central").cam
    rows = [{key: float(cell) for key, cell in row.items()} for row in csv.DictReader(io.StringIO(cam_csv(design)))]
    assert [row["angle_deg"] for row in rows] == list(range(361))
    assert (rows[90]["lift_mm"], rows[180]["lift_mm"]) == (15, 30)
    radius = 1000 * design.cam.base_radius
    assert (rows[90]["pitch_x_mm"], rows[90]["pitch_y_mm"]) == pytest.approx((radius + 15, 0))


@pytest.mark.parametrize(
    ("section", "message"),
    [
        (cam("flat", "linear"), "cam: line 2: no convex cam"),
        (cam("roller", "5"), "cam.law: .*'triangular'"),
        (cam("roller", phases=[200, 30, 200]), "cam: line 2: phases add up to 430"),
        (cam("roller", roller_radius=0.5), "cam.roller_radius: .* give at most"),
        (cam("rocker", swing=100, pressure_angle=20), r"cam.pressure_angle: .* allow \d+° or more"),
    ],
)
def test_impossible_cams_are_refused(section, message):
    with pytest.raises(tmmcalc.InputError, match=message):
        solved(**section)


def test_doubtful_cams_get_a_warning():
    assert warnings(cam_results("roller-ccw")) == []
    assert "hard shocks" in warnings(cam_results("linear"))[0]
    assert "cam.cutter_radius" in warnings(solved(**cam("roller", "linear", cutter_radius=0.2)))[-1]


@pytest.mark.parametrize(
    ("swing", "phases", "law", "limit", "direction"),
    [(15, [120, 10, 100], "cycloidal", 35, "ccw"), (17, [65, 16, 62], "poly345", 45, "cw")],
)
def test_rounding_a_rockers_cam_passes_over_a_flat_triangle(swing, phases, law, limit, direction):
    section = {"follower": "rocker", "arm": 0.14, "swing": swing, "phases": phases, "law": law}
    design = solved(cam={**section, "pressure_angle": limit, "direction": direction}).cam
    assert max(design.pressure_angles) <= limit


def figures_of(results):
    materials = materials_of(results)
    chapter.prepare(materials, results.cam)
    return {key: figure.drawing for key, figure in materials.figures.items()}


@pytest.mark.parametrize("follower", ["roller", "flat"])
def test_the_jump_of_acceleration_is_mentioned_after_its_angle(follower):
    tex = note_of(solved(**cam(follower, "parabolic"))).body
    section = tex[tex.index("Перш ніж будувати профіль") :]
    assert section.count("Кривина") == 1
    assert section.index("коли $φ") < section.index("змінюється стрибком")


@pytest.mark.parametrize(("follower", "sizes"), [("flat", {"lift": 0.006}), ("roller", {"lift": 0.016, "offset": 0})])
def test_a_stems_positions_are_numbered_on_their_rays_outside_the_cam(follower, sizes):
    design = solved(**cam(follower, "parabolic", phases=[56, 8, 64], **sizes)).cam
    factor = views.cam_extent(design).width / 300
    drawing = views.inversion(design, factor, SHEET, dimensioned=True)
    spots = {item.text: Box.around(item.outline()).centre for item in drawing.items if isinstance(item, Text)}
    rollers = [item for item in drawing.items if isinstance(item, Arc) and item.radius == design.roller_radius / factor]
    ends = [item.points[-1] for item in drawing.items if isinstance(item, Polyline) and item.points[0] == 0]
    for number, turned in enumerate([*range(0, 57, 7), *range(64, 129, 8)]):
        spot = spots[str(number)]
        assert np.angle(spot / 1j, deg=True) == pytest.approx(-turned, abs=2.5)
        assert all(abs(spot - roller.centre) > roller.radius for roller in rollers)
        assert min(abs(spot - end) for end in ends) < 3 * SHEET.text


def test_a_cam_and_its_linkage_are_drawn_level():
    items = figures_of(cam_results("roller-ccw"))["cam"].items
    heights = [round(item.centre.imag, 6) for item in items if isinstance(item, Arc) and item.fill == Fill.PAPER]
    assert sorted(map(heights.count, set(heights))) == [1, 2, 2]  # K alone; O and B in both


def test_a_flat_followers_contact_point_is_marked():
    items = figures_of(cam_results("flat-cw"))["cam"].items
    assert any(isinstance(item, Arc) and item.fill == Fill.INK for item in items)


def test_the_limit_of_the_pressure_angle_is_written_on_its_graph():
    items = figures_of(solved(**cam("roller", pressure_angle=28)))["cam-pressure"].items
    assert "[ϑ] = 28°" in [item.text for item in items if isinstance(item, Text)]
