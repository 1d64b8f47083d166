"""What the form's edits write: units, the parameters left unused, the title page, and whose the numbers are."""

import tomllib

import pytest

import tmmcalc
from tests.support.samples import SLIDER_CRANK, edited
from tmmcalc.apps.editing.form import form_of
from tmmcalc.apps.editing.starter import starter
from tmmcalc.apps.web.drafts import Draft, take_editor
from tmmcalc.errors import InputError
from tmmcalc.variant.catalogue import find
from tmmcalc.variant.usage import unused_parameters

CRANK = ("linkage", "crank", "length")


def sample(name, lang="uk"):
    return starter(find(name), lang, "my.toml")


def field_at(text, path, lang="uk"):
    sections = form_of(Draft(text).scheme.raw, lang)
    return next(field for section in sections for field in section.fields if field.path == path)


def typed_in(text, path, typed, lang="uk"):
    field, editor = field_at(text, path, lang), take_editor(text)
    editor.put(path, typed, field.unit if field.adds_unit else "")
    return editor.text


@pytest.mark.parametrize("lang", ["uk", "en"])
@pytest.mark.parametrize(
    "typed", ["320", "640/2", "=640/2", "640:2", "0,5*640", "3.2e2", "(300+20)", "640*sin(30°)", "320*pi/pi", "32 см"]
)
def test_arithmetic_beside_millimetres_is_in_millimetres(typed, lang):
    text = typed_in(edited(SLIDER_CRANK, "0.1", '"100 мм"'), CRANK, typed, lang)
    assert Draft(text).variant.linkage.crank.length == pytest.approx(0.32)
    assert field_at(text, CRANK).unit == ("см" if "см" in typed else "мм")


@pytest.mark.parametrize(
    ("formula", "unit"),
    [
        ("l", "мм"),
        ("0.25*l", "мм"),
        ("sqrt(l^2 - e^2)/k", "мм"),
        ("l - e", "мм"),
        ("l - 0.3", "м"),
        ("k/40", "м"),
        ("l*e", "м"),
    ],
)
def test_a_formula_with_a_length_in_metres_is_labelled_so(formula, unit):
    text = edited(SLIDER_CRANK, "0.1", f'"{formula}"') + '[params]\nl = "400 мм"\ne = "30 см"\nk = 4\n'
    assert field_at(text, CRANK).unit == unit


@pytest.mark.parametrize(("use", "unit"), [("r", "м"), ("0.5*r", "м"), ("r/1000", ""), ("0.001*r", "")])
def test_a_parameter_that_its_use_converts_is_given_no_unit(use, unit):
    text = edited(SLIDER_CRANK, "0.1", f'"{use}"') + "[params]\nr = 100\n"
    assert field_at(text, ("params", "r")).unit == unit


def test_a_half_typed_product_does_not_take_its_unit_for_a_parameter():
    """The Cyrillic Н of newtons looks like the parameter H."""
    text = edited(SLIDER_CRANK, "1000", '"1000 Н"') + "[params]\nH = 300\n"
    with pytest.raises(InputError):
        _ = Draft(typed_in(text, ("linkage", "loads", 0, "force"), "2*")).variant


def test_a_removed_group_takes_what_only_it_used_and_passes_the_output_on():
    editor = take_editor(edited(sample("variant10_1"), "[params]\n", '[params]\nspare = "2*m4"\n'))
    editor.remove_group(1)
    raw = tomllib.loads(editor.text)
    assert set(editor.removed) == {"l_CD", "a", "m5", "F_ко"}
    assert "loads" not in raw["linkage"] and raw["linkage"]["output"] == {"link": 3, "working": "backward"}
    assert "# Маховик" in editor.text and "# Навантаження" not in editor.text
    assert unused_parameters(raw) == ["spare", "m4"]
    assert tmmcalc.solve(Draft(editor.text).variant).linkage.stroke.length == pytest.approx(40)  # the table's swing


def test_a_recipe_goes_with_the_only_group_that_it_sizes():
    editor = take_editor(sample("variant10_1"))
    editor.put(CRANK, "100", "мм")
    editor.put(("linkage", "pivots", "O1", 0), "500", "мм")
    editor.put(("linkage", "groups", 1, "from"), "A")
    editor.remove_group(0)
    assert not Draft(editor.text).variant.synthesis and not editor.data["params"].keys() & {"K", "psi"}


def test_two_parameters_can_change_places():
    before = tomllib.loads(text := sample("variant10_1"))
    editor = take_editor(text)
    editor.put(("linkage", "masses", "2", "inertia"), "0.1")
    editor.put(("linkage", "masses", "2", "mass"), "m5")
    assert editor.removed == ["m2"]
    editor.put(("linkage", "masses", "5", "mass"), "m2", earlier=[before])
    after = tomllib.loads(editor.text)
    assert [after[key] for key in ("params", "legend", "translations")] == [
        before[key] for key in ("params", "legend", "translations")
    ]


def test_a_mended_file_with_tables_out_of_order_keeps_its_comments():
    text = (
        edited(sample("variant10_1"), "K = 1.18", "K = 1,2") + '[[linkage.loads]]  # mine\nlink = 3\ntorque = "5 Н·м"\n'
    )
    editor = take_editor(text)
    editor.put(("linkage", "loads", 1, "torque"), "7", "Н·м")
    variant = Draft(editor.text).variant
    assert (variant.params["K"].value, variant.linkage.loads[1].torque) == (1.2, 7)
    assert editor.text.count("#") == text.count("#") - 1  # one goes with `origin`


def test_the_note_s_language_brings_the_sample_s_words_in_it():
    text = typed_in(typed_in(sample("variant3_1"), ("document", "title"), "Мій прес"), ("document", "lang"), "ru")
    variant = Draft(text).variant
    assert (variant.document.title, variant.legend["F_ко"]) == ("Мій прес", "наибольшее усилие вытяжки")
    assert variant.document.description.startswith("На вытяжном прессе")
    assert Draft(typed_in(text, ("document", "lang"), "uk")).variant.legend["m3"] == "маса коромисла"


def test_a_primed_name_is_one_name_however_its_prime_is_typed():
    editor = take_editor(edited(SLIDER_CRANK, "0.1", '"l′1"') + '[params]\n"l\'1" = 0.1\n')
    editor.put(("params", "l'1"), "125", "мм")
    assert Draft(editor.text).variant.linkage.crank.length == 0.125
    editor.put(CRANK, "0.1")
    assert editor.removed == ["l'1"]


def test_a_recipe_without_a_linkage_can_give_way_to_lengths():
    text = 'format = 1\n[synthesis]\nrecipe = "slider_crank"\nmean_speed = 0.4\nrpm = 60\nrod_ratio = 4\n'
    (editor := take_editor(text)).drop_synthesis(Draft(text).variant)
    variant = Draft(editor.text).variant
    assert (variant.synthesis, variant.linkage.crank.length, variant.linkage.groups[0].length) == ((), 0.1, 0.4)


def test_the_ministry_is_in_the_starter_and_on_the_form():
    assert tomllib.loads(sample("rgr1_1"))["document"]["ministry"] == ""
    assert Draft(typed_in(SLIDER_CRANK, ("document", "ministry"), "-")).variant.document.ministry == "-"


@pytest.mark.parametrize(
    ("name", "edits", "origin"),
    [
        ("variant11_2", ('student = ""', 'student = "Студент Перший"', "task = 11", "task = 40"), "ours"),
        ("variant11_2", ('"450 мм"', '"0,45 м"'), "ours"),
        ("variant11_2", ('"450 мм"', '"440 мм"'), None),
        ("variant11_2", ("m5", "m_5", '"68 кг"', '"60 кг"', 'Поперечно-стругальний верстат"', 'Верстат"'), None),
        ("variant13_3", (), "manual"),
        ("variant13_3", ("[flywheel]", "[flywheel]\nshaft = 'crank'\nmotor.rotor_inertia = 0.5"), None),
    ],
)
def test_only_the_sample_s_own_numbers_are_credited_to_it(name, edits, origin):
    variant = Draft(edited(sample(name), *edits)).variant
    assert variant.document.origin == origin
    assert [doubt.field for doubt in variant.doubts] == ([] if origin else ["document.origin"])


def test_another_example_of_the_manual_may_say_so():
    assert Draft(f'{SLIDER_CRANK}[document]\norigin = "manual"').variant.document.origin == "manual"
