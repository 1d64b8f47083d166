"""The prose and tables of the forces and dynamics chapters, against the figures and the mechanism."""

import re
from functools import cache

import pytest

import tmmcalc
from tests.support.composing import note_of, set_out
from tests.support.primitives import detail_factors, of_kind
from tests.support.samples import SLIDER_CRANK
from tests.support.solving import solve
from tmmcalc.chapters.flywheel import note as dynamics
from tmmcalc.drawing.primitives import Arrow


@cache
def written(variant):
    return set_out(solve(variant), "uk")


def sentences(variant, words):
    return [sentence for sentence in re.split(r"(?<=\.)\s", written(variant)[0]) if words in sentence]


@pytest.mark.parametrize("variant", ["variant7_2", "variant17_1"])
def test_the_text_counts_the_details_of_the_notes_own_figures(variant):
    figures = written(variant)[1].figures
    counts = [len(detail_factors(figures[f"polygon-{link}"].drawing)) for link in (4, 2, 1)]
    said = ["елементах" in sentence for sentence in sentences(variant, "виносн")]
    assert said == [count > 1 for count in counts if count]


def test_the_inner_reaction_said_to_be_on_the_plan_is_the_one_drawn():
    arrows = of_kind(written("variant7_2")[1].figures["polygon-2"].drawing, Arrow)
    (sentence,) = (each for each in sentences("variant7_2", "На плані ") if "R_" in each)
    assert re.search(r"На плані .*?(R_\{\d\d\})", sentence)[1] in {arrow.name for arrow in arrows}


def test_a_reaction_too_short_to_measure_is_named_right_after_its_value():
    assert re.search(r"R_\{03\} = [^=]*Відрізок реакції \$R_\{03\}\$ коротший", written("variant17_1")[0])


def test_the_forces_left_out_for_a_centre_of_mass_on_a_pivot_are_accounted_for(write):
    for words in ("на осях обертання", "потрапляють у полюс"):
        (sentence,) = sentences("variant17_1", words)
        assert "кривошипа~1 та коромисла~5" in sentence
    assert sentences("variant17_1", "Обертання кривошипа вважаємо рівномірним")
    assert not re.search("на осі обертання|в полюс і", note_of(tmmcalc.solve(write(SLIDER_CRANK))).body)


def test_several_loads_are_matched_with_their_links_and_each_with_its_own_rule():
    (sentence,) = sentences("variant17_1", "Навантаження нумеруємо")
    assert re.search(r"ко.*1.*повзун~3, .*ко.*2.*коромисло~5", sentence)
    (sentence,) = sentences("variant17_1", "проти руху ланки")
    assert re.findall(r"\d", sentence) == ["1"]


def test_the_lever_is_balanced_about_the_pole_as_it_is_lettered():
    assert "M_{p_{v}}" in written("variant7_2")[0]


def test_wittenbauers_factors_and_angles_are_said_to_be_the_sheets():
    assert sentences("variant7_2", "на аркуші~3 діаграму Віттенбауера")
    assert sentences("variant7_2", "нахилені на кресленні")


def test_works_and_their_differences_have_the_same_decimals_and_their_ordinates_the_same_order():
    tables = dynamics.prepare(written("variant7_2")[1], solve("variant7_2").flywheel).tables
    assert len({len(column.cells[3].partition(",")[2]) for column in tables["energy"][1:]}) == 1
    assert "руш" in str(tables["energy"][1]) and "руш" in str(tables["ordinates"][2])
