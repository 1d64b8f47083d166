"""The note's figures and the title blocks, on the recorded primitives."""

from itertools import combinations

import pytest
from conftest import materials_of
from test_note import MECHANISMS, results_of

from tmmcalc.drawing.frames import fitted
from tmmcalc.drawing.primitives import Box, Text
from tmmcalc.note.chapters import dynamics, forces, kinematics, structure, synthesis


def inside(box, outer):
    return outer.left <= box.left and box.right <= outer.right and outer.bottom <= box.bottom and box.top <= outer.top


def overlapping_texts(drawing):
    texts = [(item.text, Box.around(item.outline())) for item in drawing.items if isinstance(item, Text)]
    return [(a, b) for (a, first), (b, second) in combinations(texts, 2) if first.overlaps(second)]


@pytest.mark.parametrize("mechanism", MECHANISMS)
def test_figures_fit_the_page_and_their_labels_do_not_overlap(mechanism):
    results = results_of(mechanism)
    materials = materials_of(results)
    for chapter in (structure, synthesis, kinematics, forces):
        chapter.prepare(materials)
    dynamics.prepare(materials, results.flywheel)
    for key, figure in materials.figures.items():
        assert figure.drawing.fits(*((48, 30) if key.startswith(("link-", "pair-")) else (174, 225))), key
        assert overlapping_texts(figure.drawing) == [], key


@pytest.mark.parametrize(
    "text", ["Іваненко І. І.", "Константинопольська-Задунайська О. В.", "я" * 300, "довга назва " * 25]
)
@pytest.mark.parametrize(("cell", "height"), [(Box(0, 0, 23, 5), 2.5), (Box(0, 0, 70, 25), 5)])
def test_a_name_of_any_length_stays_whole_inside_its_cell(text, cell, height):
    lines = fitted(text, cell, height)
    assert "".join(line.text for line in lines).replace(" ", "") == text.replace(" ", "")
    assert all(inside(Box.around(line.outline()), cell) for line in lines)
