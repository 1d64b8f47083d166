"""The kinematics sheet, the plan of positions and the dimensioned scheme, as a ruler finds them."""

import math
import re
from functools import cache
from itertools import combinations

import pytest

import tmmcalc
from tests.support.primitives import inside, items, overlapping_texts
from tests.support.samples import SLIDER_CRANK
from tests.support.solving import solve
from tmmcalc.chapters.assignment import handout
from tmmcalc.chapters.assignment.inputs import Inputs
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.linkage import structure
from tmmcalc.chapters.linkage.sheets.kinematics import kinematics_sheet
from tmmcalc.chapters.linkage.views.frame_sizes import frame_sizes
from tmmcalc.chapters.linkage.views.schemes import clearest_state, positions, scheme
from tmmcalc.common.vocabulary import vocabulary
from tmmcalc.drawing.primitives import NOTE, SHEET, Arc, Arrow, Box, Drawing, Line, Polyline, Text
from tmmcalc.drawing.sheets.rows import Room


@cache
def sheet_of(name):
    return kinematics_sheet(solve(name).linkage, vocabulary("uk"))


def names(drawing):
    return [name for text in items(drawing, Text) for name in text.text.split(", ")]


@pytest.mark.parametrize("name", ["variant9_2", "variant13_3", "variant17_1", "variant25_1", "sixbar"])
def test_the_crank_pins_vectors_are_long_enough_to_measure(name):
    linkage, sheet = solve(name).linkage, sheet_of(name)
    crank = linkage.mechanism.crank
    omega = math.pi * crank.rpm / 30
    for value, plans in ((omega * crank.length, sheet.velocities), (omega**2 * crank.length, sheet.accelerations)):
        assert value / plans.common_factor >= 40
        assert value / plans.factors[linkage.studied] >= 40


@pytest.mark.parametrize("name", ["variant5_1", "variant7_3", "variant10_1"])
def test_outsize_plans_are_measurable_too_where_there_is_room(name):
    linkage = solve(name).linkage
    arrows = (arrow for view in sheet_of(name).views for arrow in items(view, Arrow))
    lengths = [abs(arrow.tip - arrow.tail) for arrow in arrows if arrow.name == linkage.mechanism.crank.pin]
    assert len(lengths) == 2 * len(linkage.positions) and min(lengths) >= 40


@pytest.mark.parametrize("name", ["variant9_2", "variant19_3", "variant22_3", "variant25_1"])
def test_crowded_positions_are_drawn_larger_and_nothing_overlaps(name):
    sheet = sheet_of(name)
    assert solve(name).linkage.mechanism.crank.length / sheet.length_factor >= 35
    boxes = [view.box for view in sheet.views]
    assert all(inside(box, Box(20, 5, 836, 589)) for box in boxes)
    stamps = Box(651, 5, 836, 60), Box(20, 575, 90, 589)
    assert not any(a.overlaps(b) for a, b in combinations([*boxes, *stamps], 2))


def test_rows_are_broken_so_that_tall_drawings_share_one():
    """Two and two would take 100 + 100 of the height; one and three take 10 + 100."""
    run = [50 + 5j, 60 + 10j, 50 + 100j, 50 + 100j, 50 + 10j]
    assert Room(Box(0, 0, 180, 140), ()).holds([run])
    assert not Room(Box(0, 0, 180, 115), ()).holds([run])


def test_rows_go_round_what_is_taken_in_reading_order():
    def square(side):
        return Drawing((Polyline(Box(0, 0, side, side).corners, Line.THIN, closed=True),))

    taken = Box(0, 70, 130, 160)
    placed = Room(Box(0, 0, 200, 160), (taken,)).filled([[square(5), *map(square, (50, 51, 52, 53))]])
    boxes = [Box.around(item.points) for item in Drawing.of(placed).items]
    assert not any(a.overlaps(b) for a, b in combinations([*boxes, taken], 2))
    read = sorted(boxes, key=lambda box: (-round(box.top), box.left))
    assert [box.width for box in read] == pytest.approx([5, 50, 51, 52, 53])


def test_a_bare_number_among_the_positions_is_a_links_and_is_larger():
    drawing = positions(solve("variant9_2").linkage, 0.001, SHEET, all_joints=True)
    numbers = [(text.text, text.height) for text in items(drawing, Text) if re.match(r"\d", text.text)]
    assert sorted(numbers) == [(link, pytest.approx(5)) for link in "12345"]


def test_the_bold_positions_points_have_its_index():
    linkage = solve("variant9_2").linkage
    label, found = linkage.positions[linkage.studied].label, names(positions(linkage, 0.001, SHEET, all_joints=True))
    assert all(found.count(f"{point}_{{{label}}}") == 1 for point in "ABCD")
    assert {f"S_{{2({label})}}", "O", "O_{1}"} <= set(found)
    assert not {*"ABCD", "S_{2}"} & set(found)


@pytest.mark.parametrize(("name", "sliders"), [("variant19_3", "CD"), ("variant21_2", "BC"), ("variant25_1", "BD")])
def test_the_notes_figure_numbers_both_pistons(name, sliders):
    drawing = positions(solve(name).linkage, 0.003, NOTE, all_joints=False)
    assert {f"{point}_{{{number}}}" for point in sliders for number in range(12)} <= set(names(drawing))
    assert overlapping_texts(drawing) == []


def test_pistons_in_line_are_numbered_on_opposite_sides():
    texts = items(positions(solve("variant25_1").linkage, 0.0025, NOTE, all_joints=False), Text)
    sides = [{text.at.real > 0 for text in texts if text.text.startswith(point)} for point in "BD"]
    assert sides in ([{True}, {False}], [{False}, {True}])


def dimensioned(results, factor=0.004):
    linkage = results.linkage
    sizes = frame_sizes(results.variant, linkage.mechanism)
    return scheme(linkage, clearest_state(linkage), factor, NOTE, sizes=sizes)


def measured(drawing, symbol):
    """From tip to tip of the two arrows that start nearest to the symbol."""
    (text,) = (text for text in items(drawing, Text) if text.text == symbol)
    first, second = sorted(items(drawing, Arrow), key=lambda arrow: abs(arrow.tail - text.at))[:2]
    return complex(abs((first.tip - second.tip).real), abs((first.tip - second.tip).imag))


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("variant9_2", {"a": ("a", 1), "b": ("b", 1j), "c": ("c", 1)}),
        ("variant5_1", {"l_{OO_{1}}": ("l_OO1", 1j), "b": ("b", 1j)}),  # b is from O₁, not from the origin
        ("variant6_2", {"a": ("a", 1), "b": ("b", 1j), "c": ("c", 1j)}),
        ("rgr1_1", {"l_{OC}": ("l_OC", 1)}),
    ],
)
def test_a_dimension_is_as_long_as_the_parameter_that_it_names(name, sizes):
    results = solve(name)
    drawing = dimensioned(results, 0.002)
    for symbol, (key, along) in sizes.items():
        assert measured(drawing, symbol) == pytest.approx(along * results.variant.params[key].value / 0.002)
    assert overlapping_texts(drawing) == []


def test_coordinates_given_as_numbers_have_the_assignments_symbols():
    drawing = dimensioned(solve("sixbar"), 0.001)
    assert measured(drawing, "−x_{O_{1}}") == pytest.approx(75)
    assert measured(drawing, "y_{O_{1}}") == pytest.approx(109j)


@pytest.mark.parametrize(("name", "symbol", "key"), [("variant21_2", "γ", "gamma"), ("variant6_2", "β", "beta")])
def test_an_inclined_guide_has_its_angle(name, symbol, key):
    results = solve(name)
    (angle,) = {abs(s.sweep) for s in frame_sizes(results.variant, results.linkage.mechanism) if s.symbol == symbol}
    assert angle == pytest.approx(results.variant.params[key].value)
    assert names(dimensioned(results)).count(symbol) == 1


def test_an_angle_given_as_a_number_is_drawn_from_the_x_axis(write):
    results = tmmcalc.solve(write(SLIDER_CRANK, "angle = 0", "angle = 30"))
    drawing = dimensioned(results)
    radius = max(arc.radius for arc in items(drawing, Arc) if arc.line == Line.THIN and arc.centre == 0)
    tips = [arrow.tip for arrow in items(drawing, Arrow) if abs(abs(arrow.tip) - radius) < 1e-6]
    assert sorted(math.degrees(math.atan2(tip.imag, tip.real)) for tip in tips) == pytest.approx([0, 30], abs=1e-6)
    assert "α_{3}" in names(drawing)


@pytest.mark.parametrize("name", ["variant6_2", "variant13_3", "variant15_1", "variant21_2", "sixbar", "rgr2_1"])
@pytest.mark.parametrize("chapter", [structure, handout])
def test_the_scheme_has_axes_and_only_symbols_that_the_assignment_has(name, chapter):
    results, words = solve(name), vocabulary("uk")
    materials, inputs = ChapterContext(results, words, None), Inputs(results, words)
    chapter.prepare(materials)
    listed = {q.symbol for entry in inputs.given for q in entry.quantities} | {q.symbol for _, q in inputs.sought}
    symbols = {size.symbol for size in frame_sizes(results.variant, results.linkage.mechanism)}
    assert symbols and {symbol.lstrip("−") for symbol in symbols} <= listed
    assert symbols | {"x", "y"} <= set(names(materials.figures["scheme"].drawing))


def test_a_far_origin_does_not_shrink_the_scheme(write):
    far = write(SLIDER_CRANK, "O = [0, 0]", "O = [9, 7]", "through = [0, 0]", "through = [0, 7]")
    drawing = dimensioned(tmmcalc.solve(far))
    assert drawing.fits(200, 90) and {"x", "y"} <= set(names(drawing))
