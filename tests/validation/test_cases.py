"""The engine against the answers of an independent solver."""

import json

import pytest

from tests.support.comparing import assert_close
from tests.support.paths import case_path
from tests.support.programs import run
from tests.support.samples import CASES


@pytest.mark.parametrize(
    ("variant", "case"),
    [*((case_path(case), case) for case in CASES), ("variant13_3", "gear-shaper"), ("sixbar", "six-bar")],
    ids=[*CASES, "variant13_3", "sixbar"],
)
def test_calc_agrees_with_the_independent_solver(variant, case):
    expected = json.loads(case_path(case).with_suffix(".expected.json").read_text())
    angles = [option for position in expected["linkage"]["positions"] for option in ("--at", position["crank_deg"])]
    actual = json.loads(run("calc", variant, "--json", *angles).stdout)
    assert_close(actual["linkage"], expected["linkage"], 1e-5)
    assert_close(actual["flywheel"], expected["flywheel"], 1e-4)
    assert_close(actual.get("cam"), expected.get("cam", {}), 1e-4)
    assert_close(actual.get("gear_pair"), expected.get("gear_pair", {}), 1e-5)
