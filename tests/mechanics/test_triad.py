"""The class III group: one assembly over the turn, its refusals, and its special points."""

import json
import re
import tomllib

import numpy as np
import pytest

import tmmcalc
from tests.support.composing import set_out
from tests.support.layout_checks import assert_builds
from tests.support.paths import assignment_path
from tests.support.ruler import Ruler
from tests.support.samples import edited
from tests.support.solving import solve, solved
from tests.support.wider_linkages import random_wider_linkage
from tmmcalc.apps.preview.scene import Scene
from tmmcalc.common.vectors import cross, dot
from tmmcalc.mechanics.linkage.special_points import special_points

TEXT = assignment_path("triad").read_text("utf-8")
NEAR = "near = { crank_angle = 0, joints = [[0.46, 0.0], [0.56, 0.15], [0.88, 0.0]] }"


def places(path, angles):
    return tmmcalc.solve(path, at=angles).linkage.requested.motion.points["C"].r


def refusal(write, *changes):
    with pytest.raises(tmmcalc.InputError) as caught:
        tmmcalc.solve(write(edited(TEXT, *changes)))
    (fault,) = caught.value.faults
    return fault


def test_an_angle_gets_the_same_answer_whatever_else_is_asked():
    path, angles = assignment_path("triad"), [350.25, 10, 190, -170, 730, 77.7]
    together = places(path, angles)
    assert together.tolist() == [places(path, [angle])[0] for angle in angles]
    assert together[::-1].tolist() == places(path, angles[::-1]).tolist()
    assert together[2] == pytest.approx(together[3], abs=1e-12)
    assert together[1] == pytest.approx(together[4], abs=1e-12)


def test_near_may_be_given_at_any_angle_of_the_same_assembly(write):
    state = tmmcalc.solve(assignment_path("triad"), at=[200]).linkage.requested.states[0]
    joints = [[round(state.points[name].r.real, 2), round(state.points[name].r.imag, 2)] for name in "BDC"]
    other = write(edited(TEXT, NEAR, f"near = {{ crank_angle = 200, joints = {joints} }}"))
    assert places(other, [0, 90, 300]) == pytest.approx(places(assignment_path("triad"), [0, 90, 300]), abs=1e-12)


def test_the_mirror_image_is_another_assembly_of_the_same_sizes(write):
    mirrored = edited(
        TEXT,
        "[0.42, 0.42]",
        "[0.42, -0.42]",
        "[0.95, -0.32]",
        "[0.95, 0.32]",
        "[0.56, 0.15]",
        "[0.56, -0.15]",
    )
    own = places(assignment_path("triad"), [40, 250])
    assert places(write(mirrored), [-40, -250]) == pytest.approx(own.conjugate(), abs=1e-12)


def test_a_jam_is_refused_with_the_angles_where_the_leads_meet(write):
    fault = refusal(
        write,
        "length = 0.06",
        "length = 0.16",
        "[[0.46, 0.0], [0.56, 0.15]",
        "[[0.46, 0.0], [0.56, 0.15]",
        "crank_angle = 0",
        "crank_angle = 70",
    )
    assert fault.field == "linkage.groups[1]"
    start, end = map(float, re.search(r"from (\S+)° to (\S+)°", fault.message).groups())
    # Just short of either end, the lines of the three leads pass through nearly one point.
    low, high = end + 0.06, start - 0.06 + (360 if start < end else 0)
    text = edited(
        TEXT, "length = 0.06", f"range = [{low}, {high}], length = 0.16", "crank_angle = 0", "crank_angle = 70"
    )
    states = tmmcalc.solve(write(text.partition("[flywheel]")[0])).linkage.analysis.states
    misses = []
    for state in (states[0], states[6], states[-1]):
        rows = [
            (link.axis.real, link.axis.imag, cross(link.origin, link.axis)) for link in map(state.links.get, (2, 3, 4))
        ]
        misses.append(abs(np.linalg.det(rows)))
    assert max(misses[0], misses[2]) < 0.1 * misses[1]


def test_a_change_point_is_refused_with_its_angle():
    """The base is carried by a parallelogram, and its first lead makes another with the crank."""
    linkage = tomllib.loads(TEXT)["linkage"]
    linkage["pivots"] = {"O": [0, 0], "E": [0.5, 0.1], "F": [0.7, 0]}
    linkage["crank"]["length"] = 0.1
    near = {"crank_angle": 60, "joints": [[0.45, 0.0866], [0.55, 0.1866], [0.75, 0.0866]]}
    linkage["groups"][0] |= {"lengths": [0.4, 0.1, 0.1], "base": ["sqrt(0.02)", "sqrt(0.05)", 0.3], "near": near}
    with pytest.raises(tmmcalc.InputError, match=r"(dead point|assembled).* crank angles .*\d°"):
        solved(linkage=linkage)


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        (("[0.4, 0.3, 0.33]", "[0.04, 0.03, 0.033]"), ".near.crank_angle", "cannot be assembled in any way"),
        ((NEAR, "near = { crank_angle = 0, joints = [[5, 5], [6, 5], [5, 6]] }"), ".near.joints", "nearer to [["),
        (("[0.18, 0.36, 0.42]", "[0.18, 0.2, 0.42]"), ".base", "no triangle"),
        (('"B", "D", "C"', '"B", "D", "B"'), ".joints[3]", "is taken"),
        (('"A", "E", "F"', '"O", "E", "F"'), ".from", "frame alone"),
    ],
)
def test_a_faulty_group_is_refused(write, changes, field, words):
    fault = refusal(write, *changes)
    assert fault.field == f"linkage.groups[1]{field}"
    assert words in fault.message


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("form", ["triad", "dyad triad"])
def test_a_special_point_can_be_found_before_the_group_is_solved(form, seed):
    """Along each of its two leads, its velocity is that of the lead's outer hinge."""
    linkage = random_wider_linkage(form, seed)[1].linkage
    for state in linkage.analysis.states:
        (special,) = special_points(linkage.mechanism, state).values()
        for lead in special.leads:
            axis, hinge = state.links[lead.link].axis, state.points[lead.base]
            assert cross(axis, special.motion.r - hinge.r) == pytest.approx(0, abs=1e-9)
            assert dot(axis, special.motion.v) == pytest.approx(dot(axis, hinge.v), abs=1e-8)


@pytest.mark.parametrize("lang", ["uk", "ru"])
def test_the_note_solves_it_by_special_points(lang):
    body, context = set_out(solve(assignment_path("triad")), lang)
    assert r"\overline{v}_{S} = \overline{v}_{A} + \overline{v}_{BA} + \overline{v}_{SB}" in body
    assert "ΣM_{S}" in body
    assert re.search(r"III~клас", body) and not re.search(r"\bII~клас", body)
    assert {"special-2", "special-arms-2", "polygon-2"} <= context.figures.keys()


def test_its_plans_measure_true_with_a_ruler():
    """The special point is found here from the independent solver's answers, as a point of the base."""
    answers = json.loads(assignment_path("triad").with_suffix(".expected.json").read_text())["linkage"]["positions"][3]
    linkage = tomllib.loads(TEXT)["linkage"]
    linkage["output"]["studied_angle"] = answers["crank_deg"]
    ruler = Ruler(solved(linkage=linkage), "kinematics")
    r, v, a = ({name: complex(*point[key]) for name, point in answers["points"].items()} for key in "rva")
    special = r["A"] + (r["B"] - r["A"]) * cross(r["E"] - r["A"], r["D"] - r["E"]) / cross(
        r["B"] - r["A"], r["D"] - r["E"]
    )
    for letter, values in (("v", v), ("a", a)):
        values["S"] = values["B"] + (values["C"] - values["B"]) * (special - r["B"]) / (r["C"] - r["B"])
        assert any(all(ruler.has_vector(values[name] / factor) for name in "ABCDS") for factor in ruler.factors(letter))


@pytest.mark.parametrize("base", [[0.18, 0.24, 0.42], [0.42, 0.24, 0.18]])
def test_a_base_may_be_a_straight_bar(base):
    linkage, joints = tomllib.loads(TEXT)["linkage"], [[0.46, 0], [0.46 + base[0], 0], [0.46 + base[2], 0]]
    linkage["pivots"] |= {"E": [joints[1][0] - 0.18, 0.24], "F": [joints[2][0], -0.33]}
    linkage["groups"][0] |= {"base": base, "near": {"crank_angle": 0, "joints": joints}}
    linkage["crank"]["length"] = 0.02
    results = solved(linkage=linkage)
    assert results.linkage.mechanism.bodies[5].points["C"] == pytest.approx(base[2])
    assert_builds(results, "uk")


# The dyad assembles on two separate arcs. The range is on one of them, and `near` on the other.
STRANDED = """format = 1
[linkage]
pivots = { O = [0, 0], R = [0.4, 0], E = [0.72, 0.42], F = [1.25, -0.32] }
crank = { pivot = "O", pin = "A", length = 0.1, rpm = 100, direction = "ccw", range = [240, 280] }
[[linkage.groups]]
kind = "RRR"
links = [2, 3]
from = ["A", "R"]
joint = "P"
lengths = [0.4, 0.06]
side = "left"
[[linkage.groups]]
kind = "triad"
links = [4, 5, 6, 7]
from = ["P", "E", "F"]
joints = ["B", "D", "C"]
lengths = [0.36, 0.3, 0.33]
base = [0.18, 0.36, 0.42]
near = { crank_angle = 80, joints = [[0.76, 0], [0.86, 0.15], [1.18, 0]] }
"""


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_near_that_cannot_be_followed_into_the_range_is_refused_and_drawn(write):
    scene = Scene(tmmcalc.load(write(STRANDED)))
    (fault,) = scene.error.faults
    assert fault.field == "linkage.groups[2].near.crank_angle"
    assert fault.message.endswith("give near at an angle from 240.0° to 280.0°")
    assert scene.sketch.jam.group == 1
    assert "nan" not in scene.main_picture(scene.telling_angle).svg()


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("change", [("length = 0.06", "length = 0.25"), ("[0.42, 0.42]", "[0.42, 1e9]")])
def test_one_that_jams_is_drawn_with_no_noise_from_the_arithmetic(write, change):
    scene = Scene(tmmcalc.load(write(edited(TEXT, *change))))
    assert scene.error
    assert scene.main_picture(scene.telling_angle)


def test_too_many_links_are_not_taken_for_a_decimal_comma(write):
    fault = refusal(write, "[2, 3, 4, 5]", "[2,3,4,5,6]")
    assert fault == ("linkage.groups[1].links", "give at most 4 entries")
