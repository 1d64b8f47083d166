"""A linkage that is given as it is drawn has the groups, the assemblies and the motion of the one that was drawn."""

import numpy as np
import pytest

import tmmcalc
from tests.support.composing import set_out
from tests.support.paths import assignment_path
from tests.support.random_linkages import random_variant
from tests.support.samples import edited
from tests.support.solving import solve, solved
from tests.support.wider_linkages import CRANK_FORMS, random_wider_linkage
from tmmcalc.apps.preview.scene import Scene

SHAPER = assignment_path("drawn-shaper").read_text("utf-8")


def drawn(linkage):
    """The sections that give one of its positions as a layout."""
    mechanism, state = linkage.mechanism, linkage.analysis.states[1]
    links = {0: list(mechanism.pivots)} | {link: list(body.points) for link, body in mechanism.bodies.items()}
    sliders = [
        {"link": link, "on": body.guide_link, "angle": float(np.angle(state.links[link].axis, deg=True))}
        for link, body in mechanism.bodies.items()
        if body.guide_link is not None
    ]
    points = {name: [state.points[name].r.real, state.points[name].r.imag] for name in mechanism.owners}
    crank = {"rpm": mechanism.crank.rpm, "direction": "ccw" if mechanism.crank.sense > 0 else "cw"}
    return {"layout": {"points": points, "links": links, "sliders": sliders}, "linkage": {"crank": crank}}


# Seeds 5 and 7 have a group that hangs on one link alone, which a layout takes for a slip.
@pytest.mark.parametrize("source", [*sorted({*range(15)} - {5, 7}), *CRANK_FORMS])
def test_a_drawn_position_gives_back_the_whole_motion(source):
    own = (random_variant(source) if isinstance(source, int) else random_wider_linkage(source, 0))[1].linkage
    found = solved(**drawn(own)).linkage.mechanism
    assert {frozenset(group.links) for group in found.groups} == {frozenset(g.links) for g in own.mechanism.groups}
    motion = found.move(own.turn.crank_deg)
    for name in own.mechanism.owners:
        assert motion.points[name].r == pytest.approx(own.turn.points[name].r, abs=1e-4), name


def test_a_slot_with_no_angle_runs_through_its_hinge():
    groups = tmmcalc.load(assignment_path("drawn-shaper")).linkage.groups
    assert [(group.kind, group.links) for group in groups] == [("RPR", (2, 3)), ("RRP", (4, 5))]
    assert groups[0].offset == 0


def test_a_cylinder_starts_from_the_drawn_assembly():
    layout = {
        "points": {"O": [0, 0], "Q": [2.1, -0.75], "A": [1.3, 0]},
        "links": {0: ["O", "Q"], 1: ["O", "A"], 2: ["A"], 3: ["Q"]},
        "sliders": [{"link": 2, "on": 3}],
    }
    found = solved(layout=layout, linkage={"cylinder": {"piston": 2, "travel": [1.1, 1.95], "speed": 0.06}})
    assert found.linkage.stroke_length == pytest.approx(solve(assignment_path("tipper")).linkage.stroke_length)


def test_class_four_gets_its_structure_and_a_refusal_of_the_rest():
    results = solve(assignment_path("class-four"))
    assert (results.linkage, results.chain.split.formula) == (None, "I(0, 1) → IV(2, 3, 4, 5)")
    (warning,) = results.variant.warnings
    assert "class IV that is not solved" in warning.message and "link 5 as the input" in warning.message
    assert "не виконано" in set_out(results, "uk")[0]


def test_names_typed_in_cyrillic_are_the_same_points(write):
    variant = tmmcalc.load(write(edited(SHAPER, '4 = ["B", "C"]', '4 = ["В", "С"]')))
    assert variant.linkage == tmmcalc.load(assignment_path("drawn-shaper")).linkage


@pytest.mark.parametrize(
    ("old", "new", "field", "words"),
    [
        ('4 = ["B", "C"]', '4 = ["B", "X"]', "layout.links.4", "not in [layout.points]"),
        ("{ link = 5, angle = 0 }", "{ link = 5 }", "layout.sliders[2].angle", "required"),
        ("{ link = 5, angle = 0 }", "{ link = 9, angle = 0 }", "layout.sliders[2]", "two different links"),
        (", { link = 5, angle = 0 }", "", "layout.links", "hangs loose"),
        ('1 = ["O", "A"]', '1 = ["O", "A", "B"]', "layout.links", "mobility of -1"),
        ("C = [0.39, 0.6]", "C = [0.19, 0.6]", "layout.points", "dead point"),
        ("C = [0.39, 0.6]", "C = [0.19, 0.57]", "layout.links.4", "one point"),
        ("rpm = 70,", "length = 0.1, rpm = 70,", "linkage.crank.length", "found from [layout]"),
    ],
)
def test_a_faulty_layout_is_refused(write, old, new, field, words):
    with pytest.raises(tmmcalc.InputError) as caught:
        tmmcalc.load(write(edited(SHAPER, old, new)))
    assert [(fault.field, words in fault.message) for fault in caught.value.faults] == [(field, True)]


def test_a_drawn_linkage_that_jams_is_blamed_on_its_points():
    points = {"O": [0, 0], "A": [0, 0.3], "B": [0.3, 0.2], "Q": [0.4, 0]}
    layout = {"points": points, "links": {0: ["O", "Q"], 1: ["O", "A"], 2: ["A", "B"], 3: ["Q", "B"]}}
    with pytest.raises(tmmcalc.InputError, match="links 2 and 3 cannot be assembled") as caught:
        solved(layout=layout, linkage={"crank": {"rpm": 60, "direction": "ccw"}})
    assert [fault.field for fault in caught.value.faults] == ["layout.points"]


def test_a_guide_that_starts_far_along_its_carrier_is_inside_the_picture(write):
    text = """format = 1
[linkage]
pivots = { O = [0, 0], Q = [0, -0.35] }
crank = { pivot = "O", pin = "A", length = 0.1, rpm = 90, direction = "cw" }
[[linkage.groups]]
kind = "RPP"
links = [2, 3]
from = "Q"
joint = "B"
slot_angle = 70
guide = { link = 1, through = [30, 0.05], angle = 0 }
"""
    assert Scene(tmmcalc.load(write(text))).sketch.factor > 30 / 130
