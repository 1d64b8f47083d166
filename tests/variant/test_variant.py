"""Reading variant files, and refusing bad ones with the file, the field and the cure."""

import dataclasses

import pydantic
import pytest

import tmmcalc
from tests.support.faulty_variants import FAULTS, SHAPER
from tests.support.paths import case_path


@pytest.mark.parametrize(("old", "new", "field", "cure"), FAULTS)
def test_a_fault_is_named_with_its_cure(write, old, new, field, cure):
    path = write(SHAPER, old, new)
    with pytest.raises(tmmcalc.InputError) as refusal:
        tmmcalc.load(path)
    assert any(line.startswith(f"{path}: {field}: ") and cure in line for line in str(refusal.value).splitlines()), (
        refusal.value
    )


def test_one_slip_gives_one_message(write):
    with pytest.raises(tmmcalc.InputError) as refusal:
        tmmcalc.load(write(SHAPER, "K = 2.2", "K = -1"))
    assert len(str(refusal.value).splitlines()) == 1


@pytest.mark.parametrize(("content", "cure"), [(b"format = 1\nx 0", "line 2"), ("# довжина".encode("cp866"), "UTF-8")])
def test_a_file_that_is_not_toml(tmp_path, content, cure):
    (tmp_path / "bad.toml").write_bytes(content)
    with pytest.raises(tmmcalc.InputError, match=rf"bad\.toml: .*{cure}"):
        tmmcalc.load(tmp_path / "bad.toml")


def test_a_file_saved_by_notepad(tmp_path):
    (tmp_path / "v.toml").write_bytes(SHAPER.replace("\n", "\r\n").encode("utf-8-sig"))
    assert tmmcalc.load(tmp_path / "v.toml").linkage == tmmcalc.load(case_path("gear-shaper")).linkage


def test_the_other_sections_are_evaluated_and_kept():
    variant = tmmcalc.load("variant13_3")
    assert variant.cam.phases == pytest.approx((69.6, 14.5, 60.9))
    assert variant.gear_pair.teeth == (13, 18)
    assert [stage.kind for stage in variant.gear_train.stages] == ["external", "planetary", "planetary"]


def test_a_variant_is_frozen():
    variant = tmmcalc.load("sixbar")
    with pytest.raises(dataclasses.FrozenInstanceError):
        variant.name = "other"
    with pytest.raises(pydantic.ValidationError):
        variant.linkage.crank.rpm = 1
