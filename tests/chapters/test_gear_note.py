"""The gear chapters, alone and in the whole note."""

import cmath
import math
import re
from functools import cache
from itertools import pairwise

import pytest

import tmmcalc
from tests.support import calculator
from tests.support.composing import album_of, materials_of, note_of, set_out
from tests.support.gear_variants import PAIRS, TRAINS, gear_results, pair, planetary, train
from tests.support.note_checks import assert_sound, last_printed
from tests.support.pdf_pages import assert_inside_the_frame, pages_of
from tests.support.primitives import overlapping_texts
from tests.support.programs import ENGINES, run
from tests.support.solving import solved, variant_text
from tmmcalc.chapters.gears import pair_note as gear_pair
from tmmcalc.chapters.gears import train_note as gear_train
from tmmcalc.chapters.gears.views.pair import blocking_contour
from tmmcalc.chapters.gears.views.train_scheme import train_scheme
from tmmcalc.chapters.gears.views.train_sketches import link_sketch
from tmmcalc.chapters.gears.working.pair import PairWorking
from tmmcalc.chapters.gears.working.train import stage_workings
from tmmcalc.common.vocabulary import vocabulary
from tmmcalc.drawing.primitives import NOTE, SHEET, Arc, Arrow, Line, Polyline, Text


@cache
def tex_of(name):
    return note_of(gear_results(name)).body


@pytest.mark.parametrize("name", [*TRAINS, *PAIRS])
def test_one_section_gives_a_complete_note_whose_arithmetic_holds(name):
    tex = tex_of(name)
    assert_sound(tex)
    assert re.findall(r"\\tmm(?:front|contents|part|chapter)\{(\S+?)[ }]", tex) == [
        *("ЗАВДАННЯ", "РЕФЕРАТ", "ЗМІСТ", "ВСТУП", "1", "ВИСНОВКИ", "ПЕРЕЛІК")
    ]
    assert "ривошип" not in tex


@pytest.mark.parametrize("name", [*TRAINS, *PAIRS])
def test_figures_fit_the_page_and_their_labels_do_not_overlap(name):
    results = gear_results(name)
    materials = materials_of(results)
    if results.gear_train:
        chapter = gear_train.prepare(materials, results.gear_train)
        assert all(
            abs(point.comparison.approximate.value - abs(point.spot.velocity)) <= 0.0501 * plan.factors[1].value
            for plan in chapter.plans
            for point in plan.points
        )
    else:
        gear_pair.prepare(materials, results.gear_pair)
    for key, figure in materials.figures.items():
        assert figure.drawing.fits(*((52, 30) if key.startswith(("link-", "pair-")) else (174, 225))), key
        assert overlapping_texts(figure.drawing) == [], key


@pytest.mark.parametrize("name", TRAINS)
def test_the_written_formulas_of_a_train_give_what_the_engine_gives(name):
    train = gear_results(name).gear_train
    links = {f"n_{{{wheel.number}}}": wheel.link for wheel in train.wheels}
    for working in stage_workings(train):
        stage = working.stage
        assert (working.ratio.value, working.efficiency.value) == pytest.approx((stage.ratio, stage.efficiency))
        for speed in working.speeds:
            assert speed.value == pytest.approx(train.links[links.get(speed.symbol, stage.carrier_link)].rpm)
        if working.factors:
            found = [number.value for number in working.factors.teeth]
            assert found == pytest.approx(stage.choice.by_factors.listed[-len(found) :])
        if working.conditions and (whole := working.conditions.assembly):
            assert (abs(whole.value - round(whole.value)) < 1e-9) == stage.choice.gearing.verdicts()["assembly"]


@pytest.mark.parametrize("name", PAIRS)
def test_the_written_formulas_of_a_pair_give_what_the_engine_gives(name):
    design = gear_results(name).gear_pair
    working = PairWorking(design)
    assert working.contact_ratio.value == pytest.approx(design.contact_ratio, abs=1e-4)  # the rack's 0.38 is rounded
    assert working.root_check.value == pytest.approx(working.working_involute.value)
    for written, wheel in zip(working.wheels, design.pair.wheels, strict=True):
        for size in ("base_radius", "tip_radius", "root_radius", "tip_thickness", "chord_height", "base_tangent"):
            assert getattr(written, size).value == pytest.approx(getattr(wheel, size))
    for shift in working.interpolated():
        assert shift.value == pytest.approx(design.pair.shifts[int(shift.symbol[3]) - 1], abs=5.1e-4)


@pytest.mark.parametrize(
    ("name", "phrase"),
    [
        ("undercut", "Зубці колеса~1 підрізано"),
        ("undercut", "виникає інтерференція"),
        ("pointed", "зубець загострений"),
        ("gaps", "Коефіцієнт перекриття менший"),
        ("balanced", "лежить у цій зоні"),
        ("faulty", "порушено умови співвісності, сусідства, складання"),
        ("manual", "ділимо його порівну"),
        ("searched", "BD/(AC)"),
    ],
)
def test_verdicts_reach_the_note(name, phrase):
    assert phrase in tex_of(name)


def test_the_six_bars_pinion_is_undercut_in_the_note_and_on_the_command_line():
    tex = note_of(tmmcalc.solve("sixbar")).body
    assert "Зубці колеса~1 підрізано" in tex
    assert last_printed(tex)["s_{a1}"] == 2.191
    assert "warning: sixbar: gear_pair.shifts: the pinion of 9 teeth is undercut" in run("calc", "sixbar").stderr


@pytest.mark.parametrize("engine", ENGINES)
def test_the_gear_shaper_has_tables_1_to_17_under_those_numbers(built, engine):
    text = "\n".join(page.text for page in pages_of(built("variant13_3", engine).folder / "note.pdf"))
    titles = dict(re.findall(r"Таблиця\s(\d+)\s— (\S+ \w+)", text))
    assert list(titles) == [str(number) for number in range(1, 24)]
    assert [titles[str(number)] for number in range(13, 18)] == [
        *("Ланки зубчастого", "Кінематичні пари", "Варіанти чисел", "Ділильні діаметри", "Швидкості точок")
    ]
    assert len(re.findall(r"II, III \d .*так так так так", text)) == 5
    assert "II, III 1 40; 24; 88" in text


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", ["searched", "closed-2-output-wheel", "balanced-fitted"])
def test_a_short_note_is_typeset(write, tmp_path, name, engine):
    project = tmmcalc.build(write(variant_text(**(TRAINS | PAIRS)[name])), tmp_path, engine=engine)
    assert [file.name for file in project.files] == ["note.pdf", "note.tex", "sheet1.pdf", "results.json"]
    assert_inside_the_frame(pages_of(project.folder / "note.pdf"))


@pytest.mark.parametrize("name", ["fitted", "balanced-fitted"])
def test_what_a_given_centre_distance_yields_is_found_once(name):
    symbols = [line.symbol for line in calculator.lines_of(tex_of(name))]
    assert [symbols.count(symbol) for symbol in ("a", "α_{w}", "y", "Δy")] == [1, 1, 1, 1]


def test_a_given_stages_ratio_is_found_before_it_is_used():
    tex = tex_of("manual")
    symbols = [line.symbol for line in calculator.lines_of(tex)]
    assert symbols.index(r"u_{\text{I}}") < symbols.index(r"u_{\text{реш}}")
    assert "u_{II}" not in tex  # a stage's numeral is upright
    assert r"\left|u\right|" in tex  # bare bars inside others are spaced as relations


@pytest.mark.parametrize(("shift", "phrase"), [(0.5, "яке усуває підрізання"), (0, "йому потрібне зміщення")])
def test_a_pinion_under_17_teeth_is_accounted_for(shift, phrase):
    stage = {"kind": "external", "module": 5, "teeth": [12, 30]}  # it needs x ≥ (17 − 12)/17
    assert phrase in note_of(solved(**train(stage), **pair([12, 30], shifts=[shift, 0]))).body


@pytest.mark.parametrize(("driver", "flow"), [("wheel", (1, 3)), ("carrier", (3, 1))])
def test_the_note_says_which_way_the_relative_power_flows(driver, flow):
    """A sun turns the same way relative to the carrier as to the frame, so it drives in both motions or in neither."""
    tex = note_of(solved(**train(planetary(1, teeth=[20, 34, 88], input=driver)))).body
    assert "від колеса~{} до колеса~{}.".format(*flow) in tex


def test_the_velocities_have_the_digits_to_check_their_difference():
    stage = {"kind": "external", "module": 3, "teeth": [15, 36]}
    tex = note_of(solved(**train(stage, input_rpm=950))).body
    assert "2,2384" in tex.replace("{,}", ",")  # π · 950 · 0.0225 / 30


@pytest.mark.parametrize(
    ("lang", "claims"), [("uk", "вирівняти|абсолютного значення"), ("ru", "выравнив|наибольших по")]
)
def test_nothing_untrue_is_said_of_the_sliding(lang, claims):
    """The tabulated shifts give −0.54 and −1.40 at the feet, and 0.58 at the pinion's tip."""
    assert not re.search(claims, set_out(solved(**pair([15, 36], shifts="unequal")), lang)[0])


def test_an_engines_note_gives_the_input_speed_once_and_no_dash_before_a_minus():
    tex = note_of(tmmcalc.solve("variant25_3")).body
    assert "Частота обертання вхідного вала" in tex and "Вхідний вал обертається з" not in tex
    assert not re.search(r"— \$[-−]", tex[tex.index("{ВИСНОВКИ}") :])


def test_the_trains_scheme_states_the_modules():
    stages = {"kind": "external", "module": 3, "teeth": [18, 30]}, planetary(1, module=2.5, teeth=[20, 34, 88])
    (sheet,) = album_of(solved(**train(*stages))).sheets
    assert "m_{1–2} = 3 мм; m_{3–5} = 2,5 мм" in [item.text for item in sheet.drawing.items if isinstance(item, Text)]


def test_a_planet_is_sketched_without_a_shaft():
    gears = solved(**train(planetary(1, teeth=[20, 34, 88]))).gear_train
    for wheel, has_shaft in zip(gears.wheels, (True, False), strict=False):
        lines = [item.line for item in link_sketch(gears, wheel.link).items if isinstance(item, Polyline)]
        assert (Line.THICK in lines) == has_shaft


@pytest.mark.parametrize("teeth", [[15, 36], [13, 32]])
def test_the_leader_of_the_adopted_point_crosses_the_hatching(teeth):
    items = blocking_contour(solved(**pair(teeth, shifts="unequal")).gear_pair.pair, 125, NOTE, vocabulary("uk")).items
    start, end = items[[getattr(item, "text", "") for item in items].index("K") + 1].points
    assert abs(math.degrees(cmath.phase(end - start)) % 180 - 45) > 20


@pytest.mark.parametrize("teeth", [[13, 18], [15, 36], [13, 32], [12, 24], [20, 55]])
def test_the_contours_lines_are_named_inside_its_axes(teeth):
    items = blocking_contour(solved(**pair(teeth, shifts="unequal")).gear_pair.pair, 125, NOTE, vocabulary("uk")).items
    origin = next(item.tail for item in items if isinstance(item, Arrow))
    names = [item for item in items if isinstance(item, Text) and item.text.startswith(("ρ", "ε", "λ", "s_"))]
    corners = [corner - origin for name in names for corner in name.outline()]
    assert len(names) > 3 and min(min(corner.real, corner.imag) for corner in corners) > 0


def test_a_wheels_leader_ends_on_one_circle_only():
    stages = {"kind": "external", "module": 3, "teeth": [15, 36]}, planetary(2, module=4, teeth=[17, 43, 26, 86])
    items = train_scheme(solved(**train(*stages)).gear_train, 0.002, SHEET, 420).items
    circles = [item for item in items if isinstance(item, Arc) and item.line == Line.AXIS]
    tips = [
        after.points[0] for item, after in pairwise(items) if isinstance(item, Text) and isinstance(after, Polyline)
    ]
    touched = [sum(abs(abs(tip - arc.centre) - arc.radius) < 2 for arc in circles) for tip in tips]
    assert [count for count in touched if count] == [1] * 6
