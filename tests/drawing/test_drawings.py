"""The note's figures and the title blocks, on the recorded primitives."""

from itertools import combinations

import numpy as np
import pypdfium2
import pytest

import tmmcalc
from tests.support.composing import materials_of, set_out
from tests.support.gear_variants import PAIRS, gear_results
from tests.support.mechanisms import MECHANISMS, results_of
from tests.support.primitives import crosses, gap, inside, overlapping_texts
from tmmcalc.chapters.flywheel import note as dynamics
from tmmcalc.chapters.forces import note as forces
from tmmcalc.chapters.gears.views.pair import mesh
from tmmcalc.chapters.linkage import kinematics, structure, synthesis
from tmmcalc.chapters.linkage.views.schemes import positions
from tmmcalc.drawing import canvas
from tmmcalc.drawing.frames import fitted
from tmmcalc.drawing.labels import place_labels, sample
from tmmcalc.drawing.pdf import to_pdf
from tmmcalc.drawing.primitives import NOTE, SHEET, Arc, Box, Drawing, Fill, Line, Polyline, Text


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


def boxes_of(drawing):
    return {item.text: Box.around(item.outline()) for item in drawing.items if isinstance(item, Text)}


def drawn_mesh(name):
    """At about the note's size; with the pair, and its millimetres in one of paper."""
    design = gear_results(name).gear_pair
    return mesh(design, design.pair.module / 10_000, NOTE), design.pair, design.pair.module / 10


@pytest.mark.parametrize("name", PAIRS)
def test_each_circle_of_the_mesh_is_named_once_by_a_leader_that_crosses_no_other(name):
    drawing, pair, per_mm = drawn_mesh(name)
    names = {text: box for text, box in boxes_of(drawing).items() if text.startswith("r_")}
    lines = [item.points for item in drawing.items if isinstance(item, Polyline) and item.line == Line.THIN]
    leaders = []
    for index, wheel in enumerate(pair.wheels):
        working, n = pair.working_radius(index), index + 1
        radii = {f"r_{{a{n}}}": wheel.tip_radius, f"r_{{b{n}}}": wheel.base_radius, f"r_{{f{n}}}": wheel.root_radius}
        if abs(sum(pair.shifts)) < 1e-9:
            radii[f"r_{{{n}}} = r_{{w{n}}}"] = working
        else:
            radii |= {f"r_{{{n}}}": wheel.pitch_radius, f"r_{{w{n}}}": working}
        for text, radius in radii.items():
            box = names.pop(text)
            leaders.append(min(lines, key=lambda line: gap(box, line[-1])))
            assert abs(leaders[-1][0] * per_mm - 1j * (2 * index - 1) * working) == pytest.approx(radius), text
    assert names == {}
    assert not any(crosses(*two) for two in combinations(leaders, 2))


@pytest.mark.parametrize("name", PAIRS)
def test_the_mesh_shows_both_ends_of_the_line_of_action_and_its_angle(name):
    drawing, pair, per_mm = drawn_mesh(name)
    boxes, way = boxes_of(drawing), np.exp(1j * pair.working_angle)
    dots = np.array([item.centre for item in drawing.items if isinstance(item, Arc) and item.fill == Fill.INK])
    for index, side in enumerate((-1, 1)):
        length = pair.working_radius(index) * way.imag
        (text,) = (text for text in boxes if text.startswith(f"N_{{{index + 1}}}"))
        if "=" in text:  # the line is broken, and its true length is written
            assert float(text.partition("=")[2].strip(" )").replace(",", ".")) == pytest.approx(length, rel=1e-3)
        else:
            assert abs(dots - side * length * way / per_mm).min() < 1e-6
    radius = next(
        item.radius for item in drawing.items if isinstance(item, Arc) and item.centre == 0 and item.sweep < 90
    )
    assert min(gap(boxes["α_{w}"], radius * way**share) for share in np.linspace(0, 1, 50)) < 2.5


@pytest.fixture(scope="module", params=["variant5_2", "variant13_3"])
def labelled(request):
    """For every view of a project, its lines, and each label with its text's box and its leader's points."""
    views = []

    def record(items, labels):
        placed = place_labels(items, labels)
        found = [
            (Box.around(item.outline()), after.points if isinstance(after, Polyline) else ())
            for item, after in zip(placed, [*placed[1:], None], strict=False)
            if isinstance(item, Text)
        ]
        views.append((items, [(label, *place) for label, place in zip(labels, found, strict=True)]))
        return placed

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(canvas, "place_labels", record)
        set_out(tmmcalc.solve(request.param))
    return views


def test_a_points_name_is_nearest_to_that_point_or_has_a_leader(labelled):
    for _, labels in labelled:
        named = [(label.anchors[0], label.text, box, leader) for label, box, leader in labels if label.of_point]
        for own, text, box, leader in named:
            others = (gap(box, point) for point, *_ in named if abs(point - own) > 0.3)
            assert leader or gap(box, own) < min(others, default=np.inf), text


def test_labels_do_not_run_together_and_their_leaders_do_not_cross(labelled):
    for _, labels in labelled:
        for (first, a, one), (second, b, other) in combinations(labels, 2):
            if abs(a.centre.imag - b.centre.imag) < 0.6 * first.height and not (first.along or second.along):
                assert max(a.left - b.right, b.left - a.right) > 0.8 * first.height, (first.text, second.text)
            assert not (one and other and crosses(one[:2], other[:2])), (first.text, second.text)


def test_a_shelf_touches_no_line(labelled):
    for items, labels in labelled:
        if shelves := [(label.text, Box.around(leader[1:])) for label, _, leader in labels if label.shelf]:
            ink = np.concatenate([sample(item.outline(), 0.2) for item in items if not isinstance(item, Text)])
            for text, shelf in shelves:
                off = ink - shelf.centre
                assert not ((abs(off.real) < shelf.width / 2 + 0.3) & (abs(off.imag) < 0.3)).any(), text


def test_the_size_on_a_nearly_upright_dimension_reads_upward():
    sheet = canvas.Canvas(SHEET)
    sheet.span(0j, -2 + 60j, "h")
    (text,) = (item for item in sheet.finish().items if isinstance(item, Text))
    assert text.angle == pytest.approx(91.9, abs=0.1)


@pytest.mark.parametrize("variant", ["sixbar", "variant20_3"])
def test_the_cranks_pivot_is_named_beside_it_and_not_among_the_positions_numbers(variant):
    linkage = tmmcalc.solve(variant).linkage
    crank = linkage.mechanism.crank
    factor = crank.length / 15
    drawing = positions(linkage, factor, NOTE, all_joints=False)
    box = boxes_of(drawing)[crank.pivot]
    assert gap(box, linkage.mechanism.pivots[crank.pivot] / factor) < 3
    ink = np.concatenate([sample(item.outline(), 0.2) for item in drawing.items if not isinstance(item, Text)])
    assert min(gap(box, point) for point in ink[abs(ink - box.centre) < 9]) > 0


def test_the_two_thetas_are_lettered_differently():
    def ink(letter):
        pdf = to_pdf(Drawing((Text(5 + 5j, letter, 10),)), NOTE, Box(0, 0, 25, 25))
        return np.asarray(pypdfium2.PdfDocument(pdf)[0].render(scale=4, grayscale=True).to_pil()) < 128

    overlap, pressure = ink("θ"), ink("ϑ")
    assert (overlap ^ pressure).sum() > 0.5 * overlap.sum()
