"""The note's LaTeX, before any typesetter."""

import json
import math
import re
from functools import cache

import pytest

import tmmcalc
from tests.support import calculator, gear_shaper
from tests.support.composing import album_of, note_of, set_out
from tests.support.mechanisms import MECHANISMS, results_of
from tests.support.note_checks import assert_sound, last_printed
from tests.support.paths import case_path
from tests.support.samples import CASES, FURTHER_CASES, SLIDER_CRANK
from tests.support.solving import solve
from tmmcalc.chapters.linkage.working.loops import LoopWorking
from tmmcalc.chapters.linkage.working.plans import PlanWorking
from tmmcalc.document.numbering import Numbering, NumberingError
from tmmcalc.drawing import notation
from tmmcalc.formula.symbols import to_latex
from tmmcalc.mechanics.linkage.cycle import rates


@cache
def tex_of(mechanism):
    return note_of(results_of(mechanism)).body


@pytest.mark.parametrize("mechanism", [*MECHANISMS, *FURTHER_CASES])
def test_every_substituted_line_gives_its_printed_result(mechanism):
    assert sum(line.computed is not None for line in calculator.lines_of(tex_of(mechanism))) > 70
    assert_sound(tex_of(mechanism))


@pytest.mark.parametrize("mechanism", MECHANISMS)
def test_tables_1_to_12_are_in_place_and_the_abstract_counts_true(mechanism):
    tex = tex_of(mechanism)
    tables = re.findall(r"\{Таблиця~(\S+)~— (\w+ ?\w*)", tex)
    figures = re.findall(r"\{Рисунок~(\d+)~—", tex)
    has_gears, has_cam = bool(results_of(mechanism).gear_train), bool(results_of(mechanism).cam)
    expected = [*map(str, range(1, 13 + 10 * has_gears + has_cam)), *(f"А.{n}" for n in range(1, 7))]
    expected += ["Б.1", "В.1"][: has_gears + has_cam]
    assert [number for number, _ in tables] == expected
    assert [tables[index][1] for index in (0, 1, 2, 3, 6, 7, 10, 11)] == [
        *("Ланки механізму", "Кінематичні пари", "Швидкості точок", "Кутові швидкості", "Кутові прискорення"),
        *("Нумерація положень", "Роботи та", "Зведені момент"),
    ]
    assert figures == [str(number) for number in range(1, len(figures) + 1)]
    sources = re.findall(r"^\d+\.~", tex.split("ПЕРЕЛІК ДЖЕРЕЛ")[1], re.MULTILINE)
    assert re.search(
        rf"{5 + 2 * has_gears + has_cam}~розділів, {len(figures)}~рисун\w+, {len(tables)}~таблиц\w+, "
        rf"{1 + has_gears + has_cam}~додат\w+, {len(sources)}~джерел",
        tex,
    )


@pytest.mark.parametrize("mechanism", MECHANISMS)
def test_the_written_loop_equations_give_what_the_engine_gives(mechanism):
    linkage = results_of(mechanism).linkage
    loops = LoopWorking(linkage, results_of(mechanism).variant.linkage).loops
    assert [loop.group for loop in loops] == list(linkage.mechanism.groups)
    for loop in loops:
        assert len(loop.projections) == 2
        written = {quantity.symbol: quantity.value for quantity in (*loop.velocities, *loop.accelerations)}
        for left, right in loop.projections:
            assert left.result() == pytest.approx(right.result(), abs=1e-10)
        for link in loop.group.links:
            body = linkage.mechanism.bodies[link]
            if body.role != "block":
                exact = [rate[linkage.studied] for rate in rates(linkage.mechanism, linkage.analysis.motion, link)]
                found = [written[f"{letter}_{{{link}}}"] for letter in ("va" if body.is_guided else "ωε")]
                assert found == pytest.approx(exact, abs=1e-8)


@pytest.mark.parametrize("mechanism", MECHANISMS)
def test_values_from_the_plans_are_off_by_a_rulers_error_at_most(mechanism):
    results = results_of(mechanism)
    sheet = album_of(results).kinematics
    for index, state in enumerate(results.linkage.analysis.states):
        plans = PlanWorking(results.linkage, sheet, index)
        for ruler in (plans.v, plans.a):
            assert set(ruler.absolute) == set(state.points) - set(results.linkage.mechanism.pivots)
            for name, value in ruler.absolute.items():
                exact = abs(getattr(state.points[name], ruler.letter))
                assert value.value == pytest.approx(exact, abs=0.151 * ruler.factor.value)


@pytest.mark.parametrize("mechanism", MECHANISMS)
def test_the_written_force_analysis_arrives_at_the_true_reactions(mechanism):
    linkage, printed = results_of(mechanism).linkage, last_printed(tex_of(mechanism))
    balance, index = linkage.analysis.balance, linkage.studied
    greatest = max(abs(reaction.force[index]) for reaction in balance.reactions.values())
    assert greatest > 1
    for pair, reaction in balance.reactions.items():
        name = to_latex(notation.link_pair(*pair.links))
        if abs(reaction.force[index]) > 1e-6 and not (pair.links == (0, 1) and linkage.mechanism.crank.gear):
            assert printed[f"R_{{{name}}}"] == pytest.approx(abs(reaction.force[index]), abs=0.01 * greatest)
        if pair.prismatic and abs(couple := reaction.couple[index]) > 1e-6:
            found = printed.get(f"M_{{{name}}}", printed.get(f"M_{{{notation.link_pair(*pair.links[::-1])}}}"))
            assert found == pytest.approx(abs(couple), rel=0.02, abs=1e-3 * greatest)
    for symbol in (r"M_{\text{зр}}", r"M_{\text{зр}}^{\text{Ж}}"):
        assert printed[symbol] == pytest.approx(balance.drive_torque[index], rel=0.02, abs=1e-6)


@pytest.mark.parametrize("mechanism", MECHANISMS)
def test_the_written_dynamics_arrives_at_the_engines_figures(mechanism):
    results, printed = results_of(mechanism), last_printed(tex_of(mechanism))
    analysis, index, design = results.linkage.analysis, results.linkage.studied, results.flywheel
    assert printed[r"M_{\text{зв}}"] == pytest.approx(analysis.reduced_moment[index], rel=1e-3)
    assert printed[r"J_{\text{зв}}"] == pytest.approx(
        analysis.reduced_inertia[index] + design.demands.drive_inertia, rel=1e-3
    )
    assert printed[r"M_{\text{руш}}"] == pytest.approx(design.cycle.drive_torque, rel=1e-3)
    assert max(printed[r"J_{\text{м}}"], 0) == pytest.approx(design.inertia, rel=1e-3)
    assert printed["ω"] == pytest.approx(
        design.cycle.at(design.speed.omega, results.linkage.positions[index].cycle_turned), rel=1e-3
    )


def test_the_gear_shapers_note_has_the_corrected_figures_of_the_manual():
    """The manual's own are off, as docs/methods.md tells; so they are worked afresh, or the independent solver's."""
    tex, studied = tex_of("gear-shaper"), gear_shaper.position(3)
    printed = last_printed(tex)
    answers = json.loads(case_path("gear-shaper").with_suffix(".expected.json").read_text())
    assert printed["ω_{3}"] == round(gear_shaper.slot_speed(studied), 3)
    assert printed[r"M_{\text{зв}}"] == round(gear_shaper.reduced_moment(studied), 2)
    assert printed[r"J_{\text{м}}"] == round(answers["flywheel"]["inertia"], 2)
    torque = f"{gear_shaper.drive_torque(studied):.1f}".replace(".", "{,}")
    assert rf"без вимірювань дає $M_{{\text{{зр}}}} = {torque}\ " in tex
    inertia = f"{gear_shaper.reduced_inertia(gear_shaper.position(10)):.3f}".replace(".", ",")
    assert re.search(rf"^10 & \S+ & {inertia} &", tex, re.MULTILINE)


def test_parameters_are_derived_with_their_units():
    tex = tex_of("gear-shaper")
    assert r"θ = \frac{180 \cdot (K - 1)}{K + 1} = \frac{180 \cdot (2{,}2 - 1)}{2{,}2 + 1} = 67{,}5\text{°}" in tex
    assert r"$K$ & $2{,}2$" in tex
    assert r"$H$ & $0{,}2\ \text{м}$" in tex
    assert r"m_{2} = 15l_{AC} = 15 \cdot 0{,}215 = 3{,}225\ \text{кг}" in tex_of("six-bar")


@pytest.mark.parametrize(
    ("case", "has", "lacks"),
    [
        ("six-bar", ["(ВВВ)", "(ВВП)", "пронумеровано заново"], ["оріоліс", "уліс"]),
        ("gear-shaper", ["(ВПВ)", "коріолісове прискорення", "орієнтовно"], ["(ВВВ)", "пронумеровано заново"]),
        ("shaper-yoke", ["(ВПП)", "коріолісового прискорення немає", "сприймає також момент"], ["шатун"]),
        ("tangent", ["(ПВП)", "коріолісове прискорення", "трикутник, подібний"], ["(ВВП)"]),
    ],
)
def test_the_text_follows_the_mechanism(case, has, lacks):
    assert [phrase for phrase in has if phrase not in tex_of(case)] == []
    assert [phrase for phrase in lacks if phrase in tex_of(case)] == []


NO_FLYWHEEL = ("[flywheel]\ndelta = 0.05", "")
NO_MASS = ("masses = { 3 = { mass = 10 } }", "")
NO_LOAD = ('loads = [{ link = 3, point = "B", force = 1000 }]', "")


def studied(number):
    return ('working = "backward"', f'working = "backward", studied_position = {number}')


@pytest.mark.parametrize(
    ("edits", "phrase"),
    [
        ((), "тривають однаково"),
        (studied(0), "змінює напрям руху"),
        ((*studied(8), *NO_MASS), "не діє жодна сила"),
        ((*NO_FLYWHEEL, *NO_MASS, *NO_LOAD), "3~розділи"),
        (NO_FLYWHEEL, "4~розділи"),
        (NO_LOAD, "не виконують роботи"),
        (("force = 1000", "force = -1000"), "електродвигун їй не потрібен"),
        (("force = 1000", "force = 1e6"), "перевищує потужність"),
        (("delta = 0.05", "delta = 0.05\ndrive_inertia = 500"), "маховик їй не потрібен"),
        (("delta = 0.05", "delta = 0.05\nmotor = { rotor_inertia = 0.002 }"), "ротора задано"),
        (("through = [0, 0]", "through = [0, -0.05]"), "$K < 1$"),
        (("O = [0, 0]", "O = [100, 50]", "through = [0, 0]", "through = [0, 50]"), "$100\\ "),
        (("pivots =", "points = { P = { link = 1 }, Q = { link = 2, along = 0.4 } }\npivots ="), "v_{Q} = v_{B}"),
        (('"B"', '"Б\'"', "length = 0.1,", "length = 0.001,"), r"\text{Б′}"),
    ],
)
def test_unusual_assignments_get_a_true_note(write, edits, phrase):
    tex = note_of(tmmcalc.solve(write(SLIDER_CRANK, *edits))).body
    assert phrase in tex
    assert_sound(tex)


def test_a_table_must_be_cited_before_it_appears():
    with pytest.raises(NumberingError):
        Numbering().float_("table", "links")


@pytest.mark.parametrize("mechanism", [*CASES, 3])
def test_tables_and_figures_are_first_cited_in_the_order_of_their_numbers(mechanism):
    tex = tex_of(mechanism)
    for word, caption in (("таблиц", "Таблиця"), ("рисун", "Рисунок")):
        mentions = re.findall(
            rf"{word}\w+~((?:[А-Я]?\.?\d+(?:, | і~| і |–)?)+)", tex.replace("Продовження таблиці", "")
        )
        cited = list(dict.fromkeys(re.findall(r"(?:[А-Я]\.)?\d+", " ".join(mentions))))
        numbers = re.findall(rf"\{{{caption}~(\S+)~—", tex)
        assert len(numbers) > 10
        assert sorted(cited, key=lambda number: number[0] * number[0].isalpha()) == numbers


def test_the_assignment_has_its_own_schemes():
    assignment = tex_of("gear-shaper").split("РЕФЕРАТ")[0]
    assert re.findall(r"\\tmmfigure\S+\{Схема (\w+)", assignment) == ["важільного", "зубчастого", "кулачкового"]
    assert "рисун" not in assignment.lower()


@pytest.mark.parametrize("place", ["along = 0.1, across = 0.4", "radius = 0.412310563, angle = 75.963756532"])
def test_the_sides_of_a_triangular_link_are_derived_before_the_plans_use_them(write, place):
    """With the rod's far end, the point makes a 3–4–5 triangle."""
    text = SLIDER_CRANK.replace("masses =", f"points = {{ C = {{ link = 2, {place} }} }}\nmasses =")
    printed = last_printed(note_of(tmmcalc.solve(write(text))).body.split("Плани швидкостей")[0])
    assert printed["l_{BC}"] == 0.5
    assert printed.get("l_{AC}") == (round(math.hypot(0.1, 0.4), 4) if "across" in place else None)


def test_a_second_pin_of_the_crank_gets_its_speed_from_the_crank_and_not_from_the_ruler(write):
    text = SLIDER_CRANK.replace("masses =", "points = { C = { link = 1, radius = 0.07, angle = 90 } }\nmasses =")
    printed = last_printed(note_of(tmmcalc.solve(write(text))).body.split("Метод замкнених")[0])
    assert (printed["v_{C}"], printed["a_{C}"]) == pytest.approx((4 * math.pi * 0.07, 16 * math.pi**2 * 0.07), rel=7e-4)
    assert "(ac)" not in printed


def test_a_piston_is_not_called_a_slider_and_no_vacuum_is_explained_without_one():
    compressor, engine = (catalogue_tex(name) for name in ("variant19_1", "variant25_1"))
    assert "між поршнем і стояком" in compressor
    assert "між повзуном" not in compressor
    for tex, has_vacuum in ((compressor, False), (engine, True)):
        assert (r";\ -0" in tex.split("РЕФЕРАТ")[0]) == ("відповідає розрідженню" in tex) == has_vacuum


def test_a_wheel_is_moved_to_the_motor_for_a_stated_limit_and_at_a_derived_speed():
    """The limit is three cranks, which the variant gives as 0.15 m; the motor's speed is its rated one."""
    results = solve("variant14_1")
    tex = note_of(results).body
    assert "тобто $0{,}45$~м. Цю умову не виконано" in tex
    assert last_printed(tex)[r"ω_{\text{дв}}"] == pytest.approx(results.flywheel.motor.rpm * math.pi / 30, abs=0.05)


@cache
def catalogue_tex(name, lang="uk"):
    return set_out(solve(name), lang)[0]


def test_a_point_given_by_radius_and_angle_is_worked_out_from_them():
    tex = catalogue_tex("variant17_1")
    assert "ξ" not in tex and r"\xi" not in tex
    crank = solve("variant17_1").linkage.cycle.studied_position.crank_deg
    expected = 0.17 * math.cos(math.radians(crank + 60))  # the radius and the angle are the variant's
    assert last_printed(tex)["x_{C}"] == pytest.approx(expected, abs=1e-4)


def test_a_bearing_is_corrected_by_one_half_turn():
    lines = calculator.lines_of(catalogue_tex("variant7_2"))
    corrected = [line.text for line in lines if "arctg" in line.text and r"180\text{°}" in line.text]
    assert corrected
    assert not any(r"360\text{°}" in text for text in corrected)
    assert r"180\text{°} - 360" not in catalogue_tex("variant7_2")


def test_a_loop_has_a_vector_to_its_guide_only_if_that_misses_the_origin():
    vector = re.compile(r"r\}?_\{0[3i]\}")
    assert len(vector.findall(catalogue_tex("variant17_1"))) == 2
    assert "Метод замкнених" in catalogue_tex("variant25_3")
    assert not vector.search(catalogue_tex("variant25_3"))


def test_a_second_crank_pins_acceleration_is_tabled_as_computed():
    computed, measured = re.split(r"Таблиця~[567]~", catalogue_tex("variant25_3"))[1:3]
    assert "a_{C}" in computed and "a_{C}" not in measured


@pytest.mark.parametrize(
    ("name", "lang", "said", "unsaid"),
    [
        ("variant25_3", "uk", "містить модуль кутової швидкості", "розміри коліс"),
        ("variant7_2", "uk", "і коефіцієнт зміни середньої швидкості $K", "нумерація положень за таблицею"),
        ("variant25_3", "uk", "l_{BPv} = ", "За координатами центра"),
        ("variant25_3", "uk", "Шатунні криві показано штриховими", "штрихові лінії~— точні криві"),
        ("variant7_2", "uk", "у тому самому крайньому положенні", "нумерувати через"),
        ("variant7_2", "uk", "за точку~$b$", "за точку $b$"),
        ("variant7_2", "ru", "Поверхность; геометрическое", "вида (ВВВ)"),
        ("variant7_2", "ru", "в одном и том же крайнем положении", "По координатам центра"),
        ("variant7_2", "ru", "Расстояние вычисляем по координатам", "центр масс~— точка $"),
    ],
)
def test_the_text_says_only_what_holds_for_this_mechanism(name, lang, said, unsaid):
    assert said in catalogue_tex(name, lang)
    assert unsaid not in catalogue_tex(name, lang)


def test_a_distance_that_a_parameter_holds_is_not_worked_out_again():
    assert "{l_{OO_{1}} = l_{0} = 0{,}2625" in catalogue_tex("variant7_2")  # √(0.17² + 0.2²)
