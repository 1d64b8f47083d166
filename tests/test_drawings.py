"""The sheet and the figures: on the recorded primitives, and with a ruler on the finished PDF."""

import io
import re
from itertools import combinations

import pdfplumber
import pytest
from conftest import CASES, sheet_of
from test_note import MECHANISMS, results_of

from tmmcalc.drawing import lettering
from tmmcalc.drawing.frames import A1, fitted
from tmmcalc.drawing.pdf import to_pdf
from tmmcalc.drawing.primitives import SHEET, Box, Text
from tmmcalc.note.chapters import dynamics, forces, kinematics, structure, synthesis
from tmmcalc.note.materials import Materials
from tmmcalc.vocabulary import vocabulary

MM = 72 / 25.4
FRAME, TITLE_BLOCK, CORNER_CELL = Box(20, 5, 836, 589), Box(651, 5, 836, 60), Box(20, 575, 90, 589)


@pytest.fixture(params=["installed", "builtin"])
def font(request, monkeypatch):
    monkeypatch.setenv("TMM_LETTERING", request.param)
    lettering.faces.cache_clear()
    lettering.set_text.cache_clear()
    yield
    lettering.faces.cache_clear()
    lettering.set_text.cache_clear()


def inside(box, outer):
    return outer.left <= box.left and box.right <= outer.right and outer.bottom <= box.bottom and box.top <= outer.top


def overlapping_texts(drawing):
    texts = [(item.text, Box.around(item.outline())) for item in drawing.items if isinstance(item, Text)]
    return [(a, b) for (a, first), (b, second) in combinations(texts, 2) if first.overlaps(second)]


@pytest.mark.usefixtures("font")
@pytest.mark.parametrize("mechanism", MECHANISMS)
def test_the_sheets_views_keep_clear_of_the_frame_and_of_each_other(mechanism):
    sheet = sheet_of(results_of(mechanism))
    boxes = [view.box for view in sheet.views]
    assert all(inside(box, FRAME) for box in boxes)
    assert not any(a.overlaps(b) for a, b in combinations([*boxes, TITLE_BLOCK, CORNER_CELL], 2))
    assert overlapping_texts(sheet.drawing) == []


@pytest.mark.parametrize("mechanism", MECHANISMS)
def test_figures_fit_the_page_and_their_labels_do_not_overlap(mechanism):
    results = results_of(mechanism)
    materials = Materials(results, vocabulary("uk"), sheet_of(results))
    for chapter in (structure, synthesis, kinematics, forces):
        chapter.prepare(materials)
    dynamics.prepare(materials, results.flywheel)
    for key, figure in materials.figures.items():
        assert figure.drawing.fits(*((48, 30) if key.startswith(("link-", "pair-")) else (174, 225))), key
        assert overlapping_texts(figure.drawing) == [], key


def printed_factors(page, index):
    """Every value of μ with this index that the sheet prints."""
    text = "".join(char["text"] for char in page.chars)
    return {float(number.replace(",", ".")) for number in re.findall(rf"[μµ]{index} = ([\d,]+)", text)}


@pytest.mark.parametrize("case", CASES)
def test_the_sheet_is_a1_vector_and_true_to_its_printed_scales(case):
    linkage, sheet = results_of(case).linkage, sheet_of(results_of(case))
    with pdfplumber.open(io.BytesIO(to_pdf(sheet.drawing, SHEET, A1))) as pdf:
        (page,) = pdf.pages
        assert (page.width / MM, page.height / MM) == pytest.approx((841, 594), abs=0.01)
        assert page.images == []

        def points(shape):
            return [complex(x, page.height - top) / MM for x, top in shape["pts"]]

        lines = [points(line) for line in page.lines]
        tips = [points(shape)[0] for shape in page.curves if shape["fill"] and not shape["stroke"]]
        factors = {index: printed_factors(page, index) for index in "lva"}

    def has_vector(vector):
        """A shaft that points along `vector`, with an arrowhead's tip `vector` away from its tail."""
        tails = (tail for tail, end in lines if abs((end - tail) / abs(end - tail) - vector / abs(vector)) < 0.01)
        return any(abs(tail + vector - tip) < 0.05 for tail in tails for tip in tips)

    (length_factor,) = factors["l"]
    for index, state in enumerate(linkage.analysis.states):
        crank = linkage.mechanism.crank.length / length_factor * state.links[1].axis
        assert any(abs(end - start - crank) < 0.05 for start, end in lines)
        for letter, plans in (("v", sheet.velocities), ("a", sheet.accelerations)):
            assert plans.factors[index] in factors[letter]
            vectors = [getattr(point, letter) / plans.factors[index] for point in state.points.values()]
            assert all(has_vector(vector) for vector in vectors if abs(vector) > 1)


@pytest.mark.parametrize(
    "text", ["Іваненко І. І.", "Константинопольська-Задунайська О. В.", "я" * 300, "довга назва " * 25]
)
@pytest.mark.parametrize(("cell", "height"), [(Box(0, 0, 23, 5), 2.5), (Box(0, 0, 70, 25), 5)])
def test_a_name_of_any_length_stays_whole_inside_its_cell(text, cell, height):
    lines = fitted(text, cell, height)
    assert "".join(line.text for line in lines).replace(" ", "") == text.replace(" ", "")
    assert all(inside(Box.around(line.outline()), cell) for line in lines)
