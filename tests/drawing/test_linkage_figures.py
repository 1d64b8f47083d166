"""The figures of chapters 1–3: what a reader must be able to tell apart."""

import cmath
import math
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from tests.support.composing import materials_of, set_out
from tests.support.primitives import items
from tests.support.solving import solve
from tmmcalc.chapters.assignment import handout
from tmmcalc.chapters.linkage import kinematics
from tmmcalc.chapters.linkage.views import centres, schemes, sketches, vector_loops
from tmmcalc.common.vocabulary import vocabulary
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import NOTE, SHEET, Arc, Fill, Line, Polyline, Text
from tmmcalc.mechanics.linkage.centres import instant_centres


@cache
def linkage_of(name):
    return solve(name).linkage


def gap(points, start, end):
    return abs(np.array(points)[:, None] - np.linspace(start, end, 500)).min()


def along(arc):
    return arc.centre + arc.radius * np.exp(1j * np.radians(arc.start + np.linspace(0, arc.sweep, 40)))


def stand_at(drawing, at):
    """The middle of the base of the stand whose apex is `at`."""
    triangles = (line.points for line in items(drawing, Polyline) if line.closed and line.line == Line.MEDIUM)
    ((_, first, second),) = (points for points in triangles if abs(points[0] - at) < 1e-6)
    return (first + second) / 2


def test_the_cranks_arrow_keeps_off_a_coupler_that_lies_close():
    linkage = linkage_of("rgr1_1")
    a, b = (linkage.studied_state.points[name].r / 0.001 for name in "AB")
    arcs = items(centres.with_centres(linkage, 0.001, SHEET), Arc)
    (arc,) = (arc for arc in arcs if arc.line == Line.MEDIUM and arc.radius > 5)
    head = cmath.rect(
        arc.radius, math.radians(arc.start + arc.sweep) + math.copysign(SHEET.head / arc.radius, arc.sweep)
    )
    assert gap([*along(arc), arc.centre + head], a, b) > 2


def test_a_stand_is_outside_a_bell_crank():
    linkage = linkage_of("variant17_1")
    state = linkage.studied_state
    pivot, d, e = (state.points[name].r / 0.01 for name in ("O1", "D", "E"))
    base = stand_at(schemes.scheme(linkage, state, 0.01, NOTE), pivot)
    assert min(gap([base], pivot, end) for end in (d, e, (d + e) / 2)) > 4.5


def test_a_stand_keeps_off_the_coupler_in_an_extreme_position():
    linkage = linkage_of("rgr1_1")
    state = linkage.mechanism.move([linkage.stroke.start.crank_deg]).snapshot(0)
    pivot, a, b = (state.points[name].r / 0.001 for name in "OAB")
    assert gap([stand_at(schemes.extremes(linkage, 0.001, SHEET, vocabulary("uk")), pivot)], a, b) > 5


def test_a_prime_is_not_lost_on_a_line():
    """In osifont a prime reaches 1.2 heights of a capital."""
    canvas = Canvas(NOTE)
    canvas.line(-20, 20)
    canvas.label(0j, "A′", 0.5, toward=-20j)
    (text,) = items(canvas.finish(), Text)
    assert text.at.imag + 1.2 * text.height < -0.5


def test_two_pins_on_one_circle_have_one_chain_line():
    arcs = items(schemes.positions(linkage_of("variant25_3"), 0.001, SHEET, all_joints=True), Arc)
    assert [arc.radius for arc in arcs if arc.line == Line.AXIS] == [pytest.approx(55)]


def test_a_tools_point_is_not_drawn_as_a_hinge():
    linkage = linkage_of("variant17_1")
    places = np.array([state.points["E"].r / 0.005 for state in linkage.analysis.states])
    arcs = items(schemes.positions(linkage, 0.005, SHEET, all_joints=True), Arc)
    assert {arc.fill for arc in arcs if abs(places - arc.centre).min() < 1e-6} == {Fill.INK}


def test_a_narrow_angle_of_a_loop_has_its_arc():
    linkage = linkage_of("variant17_1")
    a, b = (linkage.studied_state.points[name].r / 0.0125 for name in "AB")
    arcs = items(vector_loops.loops(linkage, 0.0125, NOTE), Arc)
    sweeps = [arc.sweep for arc in arcs if abs(arc.centre - a) < 1e-6 and arc.start == 0]
    assert pytest.approx(math.degrees(cmath.phase(b - a))) in sweeps


def test_the_longer_of_two_vectors_in_line_is_named_where_it_runs_alone():
    linkage = linkage_of("variant25_3")
    (text,) = (text for text in items(vector_loops.loops(linkage, 0.0025, NOTE), Text) if text.text == "s_{3}")
    assert text.at.imag > linkage.studied_state.points["D"].r.imag / 0.0025


def test_hinges_cover_the_rays_to_an_instant_centre():
    linkage = linkage_of("variant17_1")
    centre, _ = instant_centres(linkage.mechanism, linkage.studied_state, 2)
    drawn = centres.instant_centre(linkage, 2, centre, "v", 0.02, NOTE).items
    rays = [index for index, item in enumerate(drawn) if getattr(item, "line", None) == Line.DASHED]
    hinges = [index for index, item in enumerate(drawn) if getattr(item, "fill", None) == Fill.PAPER]
    assert max(rays) < min(hinges)


def test_a_tall_linkages_crank_has_room_for_its_lettering():
    materials = materials_of(solve("variant25_3"))
    kinematics.prepare(materials)
    for key in ("senses", "loops"):
        (scale,) = (text.text for text in items(materials.figures[key].drawing, Text) if text.text.startswith("μ"))
        assert 0.055 / float(scale.split()[2].replace(",", ".")) >= 20


def test_the_assignments_scheme_leaves_half_a_page_for_its_text():
    materials = materials_of(solve("variant17_1"))
    handout.prepare(materials)
    assert materials.figures["scheme"].drawing.box.height <= 135


@pytest.mark.parametrize("name", ["variant2_3", "variant6_1", "variant12_1"])
def test_no_arrow_of_rotation_runs_through_a_centre_of_mass(name):
    linkage = linkage_of(name)
    factor = linkage.mechanism.crank.length / 22
    dots = np.array([linkage.studied_state.points[point].r / factor for point in linkage.mechanism.bare_centres])
    arcs = [arc for arc in items(schemes.senses(linkage, factor, NOTE), Arc) if arc.radius > 5]
    assert min(abs(along(arc)[:, None] - dots).min() for arc in arcs) > 1.5


@pytest.mark.parametrize("name", ["variant17_1", "variant13_3", "variant9_2", "variant19_3"])
def test_a_links_own_sketch_keeps_its_stand_off_its_arms(name):
    linkage = linkage_of(name)
    for link, body in linkage.mechanism.bodies.items():
        if body.origin in linkage.mechanism.pivots:
            drawing = sketches.link_sketch(linkage, link)
            bars = [line.outline() for line in items(drawing, Polyline) if line.line == Line.THICK]
            assert min(gap([stand_at(drawing, 0j)], *ends) for bar in bars for ends in pairwise(bar)) > 2.5


@pytest.mark.parametrize("name", ["variant17_1", "variant8_1", "variant11_4", "variant25_2"])
def test_no_link_runs_through_a_stand_in_any_figure(name):
    _, materials = set_out(solve(name))
    rooms = {}
    for key, figure in materials.figures.items():
        lines = items(figure.drawing, Polyline)
        bars = [ends for line in lines if line.line == Line.THICK for ends in pairwise(line.outline())]
        triangles = [
            line.points for line in lines if line.closed and line.line == Line.MEDIUM and len(line.points) == 3
        ]
        if bases := [(first + second) / 2 for apex, first, second in triangles if abs(first - apex) < 9]:
            rooms[key] = min((gap(bases, *ends) for ends in bars), default=math.inf)
    assert "senses" in rooms and not [key for key, room in rooms.items() if room < 2.5]


@pytest.mark.parametrize("name", ["variant13_3", "variant7_2", "variant25_3"])
def test_the_assignments_cam_fills_its_figure(name):
    materials = materials_of(solve(name))
    handout.prepare(materials)
    assert 40 < materials.figures["cam"].drawing.box.height <= 65


@pytest.mark.parametrize("name", ["variant7_1", "variant12_6", "variant26_5", "variant13_3"])
def test_the_cams_stand_lies_inside_its_profile(name):
    materials = materials_of(solve(name))
    handout.prepare(materials)
    drawing = materials.figures["cam"].drawing
    lines = items(drawing, Polyline)
    profile = np.array(max((line.points for line in lines), key=len))
    middle = profile.mean()
    axis = min((arc.centre for arc in items(drawing, Arc)), key=lambda centre: abs(centre - middle))
    base = stand_at(drawing, axis)
    hatching = [line.points for line in lines if line.line == Line.THIN and abs(line.points[0] - base) < 4]
    assert len(hatching) > 3 and abs(base - axis) > 3
    assert abs(np.array(hatching) - axis).max() + 0.9 < abs(profile - axis).min()
