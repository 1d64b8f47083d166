"""Free bodies, force polygons and the flywheel sheet, measured on the recorded primitives."""

import re
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from tests.support.primitives import detail_factors, gap, of_kind, overlapping_texts
from tests.support.solving import solve
from tmmcalc.chapters.flywheel.sheet import flywheel_sheets
from tmmcalc.chapters.forces.sheet import forces_sheets
from tmmcalc.chapters.forces.views import free_bodies as forces
from tmmcalc.chapters.forces.views.load_annotator import LoadAnnotator
from tmmcalc.chapters.forces.views.polygons import ForcePolygon, crank_polygon, draw_polygon, group_polygon
from tmmcalc.common.vocabulary import vocabulary
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import NOTE, SHEET, Arc, Arrow, Box, Drawing, Fill, Line, Polyline, Text

WORDS = vocabulary("uk")
VARIANTS = ["variant9_2", "variant13_3", "variant25_1", "variant19_3", "sixbar", "variant17_1"]


def way(start, end):
    return (end - start) / abs(end - start)


def distance(point, start, end):
    return abs(point - start - np.clip(((point - start) / (end - start or 1)).real, 0, 1) * (end - start))


def hidden_share(arrow, lines, within):
    """Of the arrow's length, what runs beside one of `lines`."""
    points = np.linspace(arrow.tail, arrow.tip, 41)
    near = np.zeros(41, bool)
    for start, end in lines:
        if abs(end - start) > 1e-6 and abs((way(start, end) / way(arrow.tail, arrow.tip)).imag) < 0.25:
            seen = (points - start) / (end - start)
            near |= (abs(seen.real - 0.5) <= 0.5) & (abs(seen.imag * (end - start)) < within)
    return near.mean()


def force_arrows(drawing):
    return [a for a in of_kind(drawing, Arrow) if a.line == Line.MEDIUM and abs(a.tip - a.tail) > 10]


def hidden_forces(drawing):
    """Those with half of the shaft, or the middle of the head, in a link's line or in another force."""
    bold = (line for line in of_kind(drawing, Polyline) if line.line == Line.THICK and line.fill != Fill.INK)
    links, arrows, found = [side for line in bold for side in pairwise(line.outline())], force_arrows(drawing), []
    for arrow in arrows:
        lines = links + [(other.tail, other.tip) for other in arrows if other is not arrow]
        head = arrow.tip - 2.5 * way(arrow.tail, arrow.tip)
        if hidden_share(arrow, lines, 0.9) > 0.5 or min(distance(head, *line) for line in lines) < 1:
            found.append(arrow)
    return found


def bodies(linkage, style):
    def factor(box):
        return max(box.width, box.height) / 110

    for free in linkage.studied_forces.groups:
        yield forces.free_group(linkage, free, factor(forces.group_extent(linkage, free)), style, WORDS)
    yield forces.free_crank(linkage, 2 * factor(forces.crank_extent(linkage)), style, WORDS)
    yield forces.lever(linkage, factor(forces.lever_extent(linkage)), style, WORDS)


@pytest.mark.parametrize("style", [NOTE, SHEET], ids=["note", "sheet"])
@pytest.mark.parametrize("variant", VARIANTS)
def test_no_force_hides_in_a_link_or_in_another_force(variant, style):
    for drawing in bodies(solve(variant).linkage, style):
        assert force_arrows(drawing) and hidden_forces(drawing) == []


def loaded_bar(*loads):
    canvas = Canvas(SHEET)
    canvas.line(0j, 100 + 0j, line=Line.THICK)
    LoadAnnotator(canvas, [(0j, 100 + 0j)]).forces(loads)
    return canvas.finish()


def test_a_force_along_the_middle_of_a_bar_stands_beside_it_tied_to_its_point():
    drawing = loaded_bar((50 + 0j, -7 + 0j, "F"))
    (arrow,) = force_arrows(drawing)
    assert way(arrow.tail, arrow.tip) == pytest.approx(-1)
    assert arrow.tail.real == pytest.approx(50) and 3 <= abs(arrow.tail.imag) <= 6
    assert (50, arrow.tail) in [line.points for line in of_kind(drawing, Polyline)]


def test_two_forces_into_the_end_of_a_bar_both_push_along_their_line():
    arrows = force_arrows(loaded_bar((0j, 5 + 0j, "F"), (0j, 2 + 0j, "G")))
    far, near = sorted(arrows, key=lambda arrow: arrow.tail.real)
    assert far.tail.real < far.tip.real < near.tail.real < near.tip.real == 0
    assert far.tail.imag == near.tail.imag == 0


def polygons(linkage):
    yield from (group_polygon(free, WORDS) for free in linkage.studied_forces.groups)
    yield crank_polygon(linkage, WORDS)


def drawn(polygon, size, style=SHEET):
    box = Box.around(polygon.corners)
    return draw_polygon(polygon, max(box.width, box.height) / size, style, WORDS)


def merged_vectors(drawing):
    """The long ones that run within 2 mm of another for more than half of their length."""
    arrows = of_kind(drawing, Arrow)
    return [
        arrow.name
        for arrow in arrows
        if abs(arrow.tip - arrow.tail) > 25
        and hidden_share(arrow, [(other.tail, other.tip) for other in arrows if other is not arrow], 2) > 0.55
    ]


def lost_sides(polygon, drawing):
    """Neither drawn 4 mm long under their name, nor declared too short."""
    seen = [arrow.name for arrow in of_kind(drawing, Arrow) if abs(arrow.tip - arrow.tail) > 3.999]
    seen += [text.text.partition(": ")[2] for text in of_kind(drawing, Text)]
    names = {name for listed in seen for name in listed.split(", ")}
    largest = max(abs(vector) for _, vector in polygon.sides)
    return [name for name, vector in polygon.sides if abs(vector) > 1e-7 * largest and name not in names]


@pytest.mark.parametrize("size", [90, 260])
@pytest.mark.parametrize("variant", VARIANTS)
def test_a_polygons_vectors_stand_apart_and_none_is_lost(variant, size):
    for polygon in polygons(solve(variant).linkage):
        drawing = drawn(polygon, size)
        assert merged_vectors(drawing) == []
        assert lost_sides(polygon, drawing) == []
        assert overlapping_texts(drawing) == []


def test_nearly_equal_reactions_keep_their_lengths_and_each_name_leads_to_its_own():
    sides = ("N", 1500j), ("T", 15 + 0j), ("G", 15 - 10j), ("F", 600 - 700j), ("Q", -630 - 790j)
    drawing = draw_polygon(ForcePolygon(sides, (("R", 0, 2), ("S", 0, 3))), 10, SHEET, WORDS)
    arrows = {arrow.name: arrow for arrow in of_kind(drawing, Arrow) if arrow.name in ("N", "R", "S")}
    assert [arrows[name].tip - arrows[name].tail for name in "NRS"] == pytest.approx([150j, 1.5 + 150j, 3 + 149j])
    assert merged_vectors(drawing) == []
    for text, after in pairwise([*drawing.items, None]):
        if isinstance(text, Text) and text.text in arrows:
            at = after.points[0] if isinstance(after, Polyline) else Box.around(text.outline()).centre
            own, other, _ = sorted((distance(at, a.tail, a.tip), name) for name, a in arrows.items())
            assert own[1] == text.text and other[0] > own[0] + 2


def test_a_lone_side_no_longer_than_an_arrowhead_gets_a_detail_true_to_its_scale():
    drawing = draw_polygon(ForcePolygon((("A", 1000 + 0j), ("G", -20j), ("B", -1000 + 20j))), 10, SHEET, WORDS)
    (arrow,) = (arrow for arrow in of_kind(drawing, Arrow) if arrow.name == "G")
    assert (arrow.tip - arrow.tail) * detail_factors(drawing)["А"] == pytest.approx(-20j)
    assert abs(arrow.tip - arrow.tail) > 8


def test_a_side_still_too_short_in_a_detail_gets_a_detail_of_its_own():
    polygon = ForcePolygon((("A", 1000 + 0j), ("G", -60j), ("F", 3 + 0j), ("B", -1003 + 60j)))
    drawing = draw_polygon(polygon, 10, SHEET, WORDS)
    assert polygon.details(10) == [[1, 2], [2]]
    (arrow,) = (arrow for arrow in of_kind(drawing, Arrow) if arrow.name == "F")
    assert (arrow.tip - arrow.tail) * detail_factors(drawing)["Б"] == pytest.approx(3)


def test_short_sides_that_meet_where_the_polygon_closes_share_a_detail_with_their_resultant():
    sides = ("N", 30 + 0j), ("T", 40j), ("A", 1000 + 0j), ("B", -1030 - 10j), ("G", -30j)
    polygon = ForcePolygon(sides, (("R", 0, 2),))
    drawing = draw_polygon(polygon, 10, SHEET, WORDS)
    assert polygon.details(10) == [[4, 0, 1]]
    (arrow,) = (arrow for arrow in of_kind(drawing, Arrow) if arrow.name == "R")
    assert abs(arrow.tip - arrow.tail) * detail_factors(drawing)["А"] == pytest.approx(50)


def test_a_polygon_letters_its_details_from_the_next_free_letter():
    polygon = ForcePolygon((("A", 1000 + 0j), ("G", -60j), ("F", 3 + 0j), ("B", -1003 + 60j)))
    assert list(detail_factors(draw_polygon(polygon, 10, SHEET, WORDS, 2))) == ["В", "Г"]


def test_a_polygons_scale_stands_under_its_title_like_that_of_any_view():
    (page,) = forces_sheets(solve("sixbar").linkage, WORDS)
    parts = [part for view in page.views for part in view.parts if of_kind(part, Text)[0].text.startswith("План сил")]
    assert len(parts) == 3
    for part in parts:
        assert sorted(of_kind(part, Text), key=lambda text: -text.at.imag)[1].text.startswith("μ_{F} = ")


@cache
def engine_sheet():
    results = solve("variant25_1")
    (page,) = flywheel_sheets(results.linkage, results.flywheel, WORDS)
    return Drawing.of(part for view in page.views for part in view.parts)


def text_on(drawing, start):
    (text,) = (text for text in of_kind(drawing, Text) if re.match(start, text.text))
    return text


def numbers_in(text):
    return [float(number.replace(",", ".")) for number in re.findall(r"= ([\d,]+)", text.text)]


def test_a_short_pole_distance_has_a_dimension_line():
    text = text_on(engine_sheet(), "H_")
    (pole,) = numbers_in(text)
    tips = [a.tip for a in of_kind(engine_sheet(), Arrow) if gap(Box.around(text.outline()), a.tail) < 3]
    assert pole < 32 and abs(tips[0] - tips[1]) == pytest.approx(pole, abs=0.05)


def test_wittenbauers_diagram_is_titled_above_and_states_what_is_measured_on_it():
    sheet = engine_sheet()
    dots = np.array([arc.centre for arc in of_kind(sheet, Arc) if arc.fill == Fill.INK])
    lines = [line.points for line in of_kind(sheet, Polyline) if line.line == Line.MEDIUM and len(line.points) == 2]
    tangents = [(a, b) for a, b in lines if abs(dots - a).min() < 1e-6 and abs((b - a).imag) > 1]
    upper, lower = sorted(tangents, key=lambda line: -line[0].imag)
    measured = [*(np.angle(end - start, deg=True) for start, end in (upper, lower)), abs(upper[0] - lower[0])]
    assert numbers_in(text_on(sheet, "ψ_{max} = ")) == pytest.approx(measured, abs=0.051)
    assert text_on(sheet, WORDS.drawing["wittenbauer"]).at.imag > upper[1].imag


def test_the_remark_on_the_positions_numbers_stands_under_the_graphs():
    remark, title = (text_on(engine_sheet(), start) for start in ("Положення пронумеровано", WORDS.drawing["excess"]))
    assert remark.at.imag < title.at.imag and abs(remark.at.real - title.at.real) < 30


def test_the_wheels_diameters_are_staggered_and_its_requirements_numbered():
    texts = of_kind(engine_sheet(), Text)
    sizes = sorted((text.at for text in texts if text.text.startswith("Ø")), key=lambda at: at.real)
    assert len(sizes) == 4 and all(abs(a.imag - b.imag) > 5 for a, b in pairwise(sizes))
    items = [text for text in texts if re.match(r"\d\. ", text.text)]
    assert [text.text[0] for text in items] == list("1234")
    assert len({round(Box.around(text.outline()).left, 3) for text in items}) == 1


def test_the_forces_sheet_numbers_the_links_of_its_scheme_and_calls_the_crank_by_one_name():
    (page,) = forces_sheets(solve("sixbar").linkage, WORDS)
    parts = [[text.text for text in of_kind(part, Text)] for view in page.views for part in view.parts]
    (scheme,) = (texts for texts in parts if texts[0].startswith("Механізм"))
    assert set("12345") <= set(scheme)
    assert {"Кривошип", "План сил кривошипа"} <= {texts[0] for texts in parts}


@pytest.mark.parametrize("variant", ["variant17_1", "variant18_8"])
def test_the_pole_distance_is_dimensioned_clear_of_the_positions_numbers(variant):
    results = solve(variant)
    (page,) = flywheel_sheets(results.linkage, results.flywheel, WORDS)
    (moment,) = (part for view in page.views for part in view.parts if "H_" in str(of_kind(part, Text)))
    last = Box.around(text_on(moment, "12$").outline())
    assert min(gap(last, arrow.tip) for arrow in of_kind(moment, Arrow)) > 3
    assert overlapping_texts(moment) == []
