"""The engine against the answers of an independent solver."""

import json
import tomllib

import pytest

import tmmcalc
from tests.support.comparing import assert_close
from tests.support.paths import assignment_path, case_path
from tests.support.programs import run
from tests.support.samples import CASES, FURTHER_CASES
from tmmcalc.project.export import to_json

TOLERANCES = {"linkage": 1e-5, "flywheel": 1e-4, "cam": 1e-4, "gear_pair": 1e-5}  # relative
# What the answers must hold for each section that the variant file has.
REQUIRED = {
    "linkage": {"start_crank_deg", "stroke", "time_ratio", "positions"},
    "flywheel": {"mean_drive_torque", "energy_swing", "inertia"},
    "cam": {"min_base_radius"},
    "gear_pair": {
        "working_angle_deg",
        "centre_distance_mm",
        "base_radius_mm",
        "root_radius_mm",
        "tip_radius_mm",
        "pitch_thickness_mm",
        "tip_thickness_mm",
        "contact_ratio",
    },
}
POSITION_KEYS = {"crank_deg", "points", "links", "reactions", "drive_torque", "reduced_moment", "reduced_inertia"}


def answers_of(case):
    """The solver's answers, once it is certain that they leave nothing in the variant file unanswered."""
    answers = json.loads(case_path(case).with_suffix(".expected.json").read_text())
    given = tomllib.loads(case_path(case).read_text())
    assert answers.keys() == given.keys() & REQUIRED.keys()
    for section, values in answers.items():
        assert values.keys() >= REQUIRED[section], section
    if "cam" in given and given["cam"]["follower"] == "rocker":
        assert "min_centre_distance" in answers["cam"]
    assert len(answers["linkage"]["positions"]) == 12
    for position in answers["linkage"]["positions"]:
        assert position.keys() == POSITION_KEYS
        assert {frozenset(point) for point in position["points"].values()} == {frozenset({"r", "v", "a"})}
        assert {frozenset(link) for link in position["links"].values()} == {frozenset({"omega", "epsilon"})}
    return answers


def crank_angles(answers):
    return [position["crank_deg"] for position in answers["linkage"]["positions"]]


def assert_agrees(ours, answers):
    for section, values in answers.items():
        assert_close(ours[section], values, TOLERANCES[section], section)
    for found, expected in zip(ours["linkage"]["positions"], answers["linkage"]["positions"], strict=True):
        for key in ("points", "links", "reactions"):
            assert found[key].keys() == expected[key].keys(), key


def test_every_case_in_the_folder_is_tried():
    files = case_path(CASES[0]).parent.glob("*.toml")
    assert {file.stem for file in files} == {*CASES, *FURTHER_CASES}


@pytest.mark.parametrize("case", [*CASES, *FURTHER_CASES])
def test_the_engine_agrees_with_the_independent_solver(case):
    answers = answers_of(case)
    results = tmmcalc.solve(case_path(case), at=crank_angles(answers))
    assert_agrees(json.loads(to_json(results)), answers)


@pytest.mark.parametrize(
    ("variant", "case"),
    [("variant13_3", "gear-shaper"), ("sixbar", "six-bar"), (case_path("tangent"), "tangent")],
    ids=["variant13_3", "sixbar", "tangent"],
)
def test_calc_agrees_with_the_independent_solver(variant, case):
    answers = answers_of(case)
    options = []
    for angle in crank_angles(answers):
        options += ["--at", angle]
    assert_agrees(json.loads(run("calc", variant, "--json", *options).stdout), answers)


@pytest.mark.parametrize(
    "name", ["moving-guide", "offset-slot", "rocking-cylinder", "triad", "start-up", "balanced-engine"]
)
def test_the_wider_groups_and_dynamics_agree_with_the_independent_solver(name):
    answers = json.loads(assignment_path(name).with_suffix(".expected.json").read_text())
    ours = json.loads(to_json(tmmcalc.solve(assignment_path(name), at=crank_angles(answers))))
    assert len(answers["linkage"]["positions"]) >= 12
    tolerances = TOLERANCES | dict.fromkeys(("transient", "friction", "balancing"), 1e-3)
    if name == "rocking-cylinder":  # it is at the true speed
        tolerances["linkage"] = 1e-4
    for section, values in answers.items():
        assert_close(ours[section], values, tolerances[section], section)
