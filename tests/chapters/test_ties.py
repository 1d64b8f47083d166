"""A formula of the note that does not give the engine's result fails the build.

A seeded sample of each chapter's formulas is broken. To break them all, which takes some minutes:

    TMM_BREAK=all pytest tests/chapters/test_ties.py
"""

import os
import random
import re
from functools import cache

import pytest

import tmmcalc
from tests.support.breaking import Breaker
from tests.support.composing import set_out
from tests.support.paths import ASSIGNMENTS, assignment_path, case_path
from tmmcalc.chapters.comparison import reading
from tmmcalc.chapters.linkage.kinds.rrp import RRPKind
from tmmcalc.formula import ResultMismatch, call, define, given
from tmmcalc.solver.findings import warnings

BREAKS_ALL = os.environ.get("TMM_BREAK") == "all"
SAMPLE = 2  # formulas of each source file
VARIANTS = ["variant13_3"]
if BREAKS_ALL:
    VARIANTS += [f"variant{number}_1" for number in range(1, 34)] + ["rgr1_1", "rgr2_1", "sixbar"]
    VARIANTS += [case_path(case) for case in ("tangent", "shaper-yoke", "eight-bar", "rotating-slot", "v-compressor")]
    VARIANTS += map(assignment_path, ASSIGNMENTS)


@cache
def breakers():
    """Each formula with the first variant that has it."""
    found = {}
    for variant in VARIANTS:
        breaker = Breaker(tmmcalc.solve(variant))
        found = dict.fromkeys(breaker.formulas, breaker) | found
    return found


@pytest.mark.parametrize("subject", ["assignment", "linkage", "forces", "flywheel", "gears", "cam"])
def test_a_broken_formula_fails_the_build(subject):
    own = sorted(formula for formula in breakers() if formula.subject == subject)
    if not BREAKS_ALL:
        random.Random(0).shuffle(own)
        files = sorted({formula.file for formula in own})
        own = [formula for file in files for formula in [each for each in own if each.file == file][:SAMPLE]]
    verdicts = {formula: breakers()[formula].verdict(formula) for formula in own}
    print(subject, len(verdicts), "broken,", list(verdicts.values()).count("refused"), "refused")
    assert [formula for formula, verdict in verdicts.items() if verdict == "printed"] == []
    assert "refused" in verdicts.values()


def test_a_wrong_pressure_angle_fails_the_build_and_writes_nothing(monkeypatch, tmp_path):
    right = RRPKind.pressure_angle
    monkeypatch.setattr(RRPKind, "pressure_angle", lambda *given: call("asin", right(*given).argument / 2))
    with pytest.raises(ResultMismatch, match="the note derives ϑ"):
        tmmcalc.build("variant13_3", tmp_path, engine="embedded")
    assert list(tmp_path.rglob("*.pdf")) == []


def test_a_square_slot_on_an_inclined_guide_has_no_pressure_angle(write):
    yoke = """format = 1
[linkage]
pivots = { O = [0, 0] }
crank = { pivot = "O", pin = "A", length = 0.1, rpm = 60, direction = "ccw" }
[[linkage.groups]]
kind = "RPP"
links = [2, 3]
from = "A"
joint = "B"
slot_angle = 90
guide = { through = [0, 0.2], angle = 17 }"""
    body, _ = set_out(tmmcalc.solve(write(yoke)))
    assert r"Він сталий і дорівнює $0\text{°}$" in body


@pytest.mark.parametrize(
    ("case", "usual", "slipped"),
    [
        ("six-bar", 'length = "l_CD"', "length = 3000"),
        ("eight-bar", "along = 0.15, across = 0.02", "along = 0.15, across = 5000"),
    ],
)
def test_a_linkage_out_of_all_proportion_is_warned_of_and_still_composed(write, case, usual, slipped):
    results = tmmcalc.solve(write(case_path(case).read_text("utf-8"), usual, slipped))
    assert any("unusually" in warning for warning in warnings(results))
    body, _ = set_out(results)
    assert body.count(r"\tmmformula") > 100


def test_a_small_load_beside_a_huge_inertia_force_stays_in_the_reduced_moment(write):
    text = """format = 1
flywheel.delta = 0.05
[linkage]
pivots = { O = [0, 0] }
crank = { pivot = "O", pin = "A", length = 0.1, rpm = 3000, direction = "ccw" }
masses = { 3 = { mass = 1e6 } }
gravity = 0
loads = [{ link = 3, force = 1 }]
output = { link = 3, studied_position = 2 }
[[linkage.groups]]
kind = "RPP"
links = [2, 3]
from = "A"
joint = "B"
slot_angle = 90
guide = { through = [0, 0], angle = 0 }"""
    body, _ = set_out(tmmcalc.solve(write(text)))
    moments = re.findall(r"M_\{\\text\{зв\}\} = .*", body)
    assert any("-0{,}0866" in line for line in moments)  # F·r·sin 60°


def test_a_crank_too_small_to_draw_is_refused(write):
    text = case_path("gear-shaper").read_text("utf-8")
    results = tmmcalc.solve(write(text, 'theta = "180*(K - 1)/(K + 1)"', "theta = 0.0001"))
    with pytest.raises(tmmcalc.InputError, match=r"linkage\.crank\.length: line \d+: a crank of .* cannot be drawn"):
        set_out(results)


def test_a_reading_is_printed_rounded_and_checked_as_drawn():
    speed = define("v", reading("(pb)", 12.34) * given("μ", 0.5), "m/s")
    assert speed.tied(6.17).value == pytest.approx(6.15)
    with pytest.raises(ResultMismatch, match=r"v = 6\.17, and the engine has 6\.15"):
        speed.tied(6.15)


@pytest.mark.parametrize(
    ("value", "engine", "options", "holds"),
    [
        (100.001, 100, {}, False),
        (101, 100, {"tolerance": 0.02}, True),
        (103, 100, {"tolerance": 0.02}, False),
        (1e-8, 0, {}, False),
        (1e-8, 0, {"size": 1}, True),
        (-30, 330, {"period": 360}, True),
        (30, 330, {"period": 360}, False),
        (1, float("nan"), {}, False),
    ],
)
def test_a_tie_has_the_tolerance_of_its_method(value, engine, options, holds):
    quantity = define("x", value)
    if holds:
        assert quantity.tied(engine, **options).engine_value == engine
    else:
        with pytest.raises(ResultMismatch):
            quantity.tied(engine, **options)
