"""Every point of a plan has a label of its own, the same in the note and on the sheets."""

import pytest

from tests.support.composing import set_out
from tests.support.load_variants import linkage
from tests.support.primitives import texts_of
from tests.support.solving import solved
from tmmcalc.drawing.notation import images


@pytest.mark.parametrize(
    "expected",
    [
        {"b": "b′", "B": "b"},
        {"S2": "s_{2}", "s2": "s′′_{2}", "S_2": "s′_{2}"},
        {"B": "b", "b": "b′′", "B'": "b′"},
        {"A": "a", "\N{CYRILLIC CAPITAL LETTER A}": "\N{CYRILLIC SMALL LETTER A}′"},
        {"N": "n", "П": "п′"},
        {"A@3": "a′_{3}", "A3": "a_{3}"},
        {"N2": "n′_{2}", "Pv": "p′_{v}", "P": "p", "N3": "n_{3}"},
    ],
)
def test_images_that_would_look_alike_get_primes(expected):
    assert images(expected, reserved=["p_{v}", "n_{2}"]) == expected


def names_in(drawing):
    return [name for text in texts_of(drawing) for name in text.split(", ")]


@pytest.mark.parametrize("profile", ["full", "rgr"])
def test_the_note_and_the_sheets_agree(profile):
    points = {name: {"link": 2, "along": 0.1 * n, "across": 0.1} for n, name in enumerate(("b", "N2", "Pa"))}
    results = solved(**linkage([{"link": 3, "force": 1000}], points=points, output={"studied_position": 2}))
    body, materials = set_out(results, profile=profile)
    expected = ["a", "b", "b′", "n′_{2}", "p′_{a}"]
    *labels, _scale = names_in(materials.figures["velocity-plan"].drawing)
    assert sorted(labels) == sorted([*expected, "p_{v}"])
    assert {*expected, "n_{2}", "p_{a}"} <= set(names_in(materials.figures["acceleration-plan"].drawing))
    parts = [names_in(part) for sheet in materials.album.sheets for view in sheet.views for part in view.parts]
    plans = [names for names in parts if {"p_{v}", "p_{a}"} & set(names)]  # with Zhukovsky's lever
    assert plans
    for names in plans:
        assert {names.count(name) for name in expected} == {names.count("p_{v}") + names.count("p_{a}")}
    body = body.replace(r"\text{′}", "′")
    assert "точці $b$ відповідає $b′$" in body
    assert "(ab′)" in body
    assert "(an_{2})" in body
    assert "(an′_{2})" in body
