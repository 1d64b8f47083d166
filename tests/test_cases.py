"""The engine against the answers of an independent solver."""

import json

import pytest
from conftest import CASES, case_path, run


def assert_close(actual, expected, relative, path=""):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_close(actual[key], value, relative, f"{path}.{key}")
    elif isinstance(expected, list):
        assert len(actual) == len(expected), path
        for index, pair in enumerate(zip(actual, expected, strict=True)):
            assert_close(*pair, relative, f"{path}[{index}]")
    elif isinstance(expected, str | bool | None):
        assert actual == expected, path
    else:
        assert actual == pytest.approx(expected, rel=relative, abs=1e-5), path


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
