"""The sections of the dynamics on the page, on an answer form and under a profile."""

import tomllib

import pytest

import tmmcalc
from tests.support.paths import assignment_path
from tests.support.programs import run
from tmmcalc.apps.web.app import Change, _changed
from tmmcalc.apps.web.state import state_of
from tmmcalc.project.scope import left_out_notices, select_for_profile
from tmmcalc.variant.dynamics_schema import TransientSection

ENGINE, CYLINDER = (assignment_path(name).read_text("utf-8") for name in ("v-twin", "fixed-cylinder"))
BARE = ENGINE.partition("[balancing]")[0]


def fields(text, name):
    (section,) = (section for section in state_of(text, "uk", 0)["form"] if section["name"] == name)
    return {field["name"].removeprefix(f"{name}."): field for field in section["fields"]}


def put(text, field, typed):
    return _changed(text, Change(action="put", path=tuple(field.split(".")), value=typed), "en")[0]


def test_every_key_of_transient_is_offered_where_it_suits():
    crank, cylinder = (fields(f"{text}\n[transient]\n", "transient") for text in (BARE, CYLINDER))
    motor = fields(f'{BARE}[transient]\ntorque = "motor"\n', "transient")
    assert list(crank) == ["torque", "inertia", "start_rpm", "turns", "loaded"]
    assert list(cylinder) == ["force", "mass", "start_speed", "loaded"]
    assert (motor | cylinder).keys() == TransientSection.model_fields.keys()
    assert not any(field["label"].isascii() for field in (motor | cylinder).values())


@pytest.mark.parametrize(("typed", "value"), [("false", False), ("true", True)])
def test_the_loads_are_switched(typed, value):
    text = put(ENGINE, "transient.loaded", typed)
    assert tomllib.loads(text)["transient"]["loaded"] is value
    assert fields(text, "transient")["loaded"]["value"] == typed
    assert not state_of(text, "en", 0)["errors"]


@pytest.mark.parametrize("text", [ENGINE, f"{BARE}[balancing.partial]\nradius = 0.06\nshare = 0.5\n"], ids=range(2))
def test_partial_balancing_is_emptied_and_filled_again(text):
    text = put(put(text, "balancing.partial.share", ""), "balancing.partial.radius", "")
    assert tomllib.loads(text)["balancing"] == {}
    assert list(fields(text, "balancing")) == ["partial.radius", "partial.share"]
    assert tomllib.loads(put(text, "balancing.partial.radius", "0,1"))["balancing"] == {"partial": {"radius": 0.1}}


def test_an_emptied_key_takes_its_default():
    assert "torque" not in tomllib.loads(put(ENGINE, "transient.torque", ""))["transient"]


def test_a_direction_is_marked_whatever_turn_it_is_given_in(tmp_path):
    rotor, form = assignment_path("rotor"), tmp_path / "form.csv"
    run("check", "--blank", rotor, "--out", form)
    text = form.read_text("utf-8-sig")
    for key, answer in (("correction_angle_1", -116), ("correction_angle_2", 230)):  # for 244° and 50°
        text = text.replace(f",,град,{key}", f",{answer},град,{key}")
    form.write_text(text, "utf-8-sig")
    said = run("check", form, "--variant", rotor, status=1).stdout
    assert "1 right, 1 wrong" in said
    assert "first wrong step: correction_angle_2" in said


@pytest.mark.parametrize(("profile", "omitted"), [("rgr", ["transient", "balancing"]), ("vntu", [])])
def test_a_section_that_the_profile_omits_is_named(profile, omitted):
    whole = tmmcalc.solve(assignment_path("v-twin"))
    notices = left_out_notices(whole, select_for_profile(whole, None, profile)[0])
    assert [notice.partition(":")[0] for notice in notices] == omitted
