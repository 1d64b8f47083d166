"""A diagram with nothing to show is left out, and the note says why."""

import math
import re
from functools import cache

import pytest

from tests.support.composing import UK, set_out
from tests.support.layout_checks import assert_laid_out
from tests.support.note_checks import assert_sound, last_printed
from tests.support.primitives import texts_of
from tests.support.solving import solved
from tests.support.steady_variants import STEADY

ENERGY, INERTIA = ["moment", "work", "excess"], ["inertia", "wittenbauer", "mertsalov"]
DRAWN = {
    **dict.fromkeys(("no-masses", "crank-mass", "constant-inertia"), ENERGY),
    **dict.fromkeys(("no-loads", "zero-load"), INERTIA),
    **dict.fromkeys(("neither", "constant-moment", "constant-both"), ()),
}


@cache
def project(name, lang="uk"):
    return set_out(solved(**STEADY[name]), lang)


@pytest.mark.parametrize("name", STEADY)
def test_the_note_and_the_sheet_have_only_the_diagrams_that_vary(name):
    body, materials = project(name)
    assert_sound(body)
    assert_laid_out(materials.album)
    (sheet,) = (sheet for sheet in materials.album.sheets if sheet.subject == "flywheel_sheet")
    for key in (*ENERGY, *INERTIA):
        assert (f"figures/{key}.pdf" in body) == (key in DRAWN[name]), key
        assert (UK.drawing[key] in texts_of(sheet.drawing)) == (key in DRAWN[name]), key
    assert ("Діаграм робіт і приросту енергії не будуємо" in body) == ("work" not in DRAWN[name])
    assert ("зведений момент інерції сталий, і його діаграми не будуємо" in body) == ("inertia" not in DRAWN[name])


@pytest.mark.parametrize("name", ["no-masses", "no-loads", "neither"])
def test_the_russian_note_has_the_same_figures(name):
    uk, ru = (re.findall(r"figures/[\w-]+", project(name, lang)[0]) for lang in ("uk", "ru"))
    assert ru == uk


def test_a_constant_inertia_is_taken_off_the_flywheel():
    """The yoke takes F·r·sin φ for half a turn, against a constant F·r/π. The yokes' inertia is m·r²."""
    start = math.asin(1 / math.pi)
    swing = 1000 * 0.1 * (2 * math.cos(start) - (math.pi - 2 * start) / math.pi)
    printed = last_printed(project("constant-inertia")[0])
    assert printed[r"J_{\text{м}}"] == pytest.approx(swing / (0.05 * (4 * math.pi) ** 2) - 7 * 0.1**2, abs=0.006)


def test_a_constant_moment_needs_no_flywheel():
    design = solved(**STEADY["constant-moment"]).flywheel
    assert (design.inertia, design.wheel, design.speed.delta) == (0, None, 0)


@pytest.mark.parametrize(
    ("name", "figure", "written"), [("constant-moment", "acceleration", "ε_{3} = 0"), ("zero-load", "loads-1", " = 0")]
)
def test_a_graph_of_zeros_says_so_in_place_of_a_scale(name, figure, written):
    texts = texts_of(project(name)[1].figures[figure].drawing)
    (heading,) = (text for text in texts if "μ" in text)
    assert heading.partition(";")[0].endswith(written)
