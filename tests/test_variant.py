"""Reading variant files, and refusing bad ones with the file, the field and the cure."""

import dataclasses

import pydantic
import pytest
from conftest import case_path

import tmmcalc

SHAPER = case_path("gear-shaper").read_text()


FAULTS = [
    ("format = 1", "format = 2", "format", "format = 1"),
    ("rpm = 134", "rmp = 134", "linkage.crank.rmp", 'did you mean "rpm"'),
    ("rpm = 134", "rpm = 0", "linkage.crank.rpm", "above 0"),
    ("rpm = 134", "rpm = nan", "linkage.crank.rpm", "finite"),
    ("rpm = 134", "rpm = true", "linkage.crank.rpm", "give a number"),
    ("rpm = 134", 'rpm = "1 + * 5"', "linkage.crank.rpm", "use numbers"),
    ('"ccw"', '"left"', "linkage.crank.direction", "'ccw', 'cw' or 'auto'"),
    ('pivot = "O2"', 'pivot = "O"', "linkage.crank.pivot", "did you mean"),
    ('pin = "A"', "pin = 'A\\x'", "linkage.crank.pin", "a letter and"),
    ('length = "l_O2A"', 'length = "l_OA"', "linkage.crank.length", 'did you mean "l_O2A"'),
    ("K = 2.2", 'K = "theta"', "params.theta", "circle (K -> theta -> K)"),
    ("K = 2.2", "K = -1", "params.theta", "divides by zero"),
    ("K = 2.2", "K = [1]", "params.K", "finite number"),
    ('kind = "RPR"', 'kind = "PPP"', "linkage.groups[1]", "'RRR'"),
    ('side = "ahead"', "", "linkage.groups[2].side", "add it"),
    ("angle = -90", "angel = -90", "linkage.groups[2].guide.angel", 'did you mean "angle"'),
    ('["f/2 - l_O3B", 0]', "[1]", "linkage.groups[2].guide.through[2]", "add it"),
    ('from = "B"', 'from = "Z"', "linkage.groups[2].from", "use one of: O2, O3, A"),
    ('["A", "O3"]', '["B", "O3"]', "linkage.groups[1].from", "reorder"),
    ('["A", "O3"]', '["O2", "O3"]', "linkage.groups[1].from", "moving point"),
    ("links = [4, 5]", "links = [3, 5]", "linkage.groups[2].links", "number of its own"),
    ('joint = "C"', 'joint = "A"', "linkage.groups[2].joint", "name of its own"),
    ("S4 = { link = 4", "S4 = { link = 9", "linkage.points.S4.link", "use one of: 1, 2, 3, 4, 5"),
    ("mass = 24", "mass = -24", "linkage.masses.3.mass", "0 or more"),
    ('centre = "S3"', 'centre = "S4"', "linkage.masses.3.centre", "use one of O3, B, S3"),
    (', centre = "S3"', "", "linkage.masses.3.centre", "name the point"),
    ("studied_position = 3", "studied_position = 12", "linkage.output.studied_position", "below 12"),
    ("force = 2150", "torque = 2150", "linkage.loads[1].torque", "with force"),
    ('link = 5\npoint = "C"', "link = 3", "linkage.loads[1].force", "with torque"),
    ('delta = "1/33"', "delta = 33", "flywheel.delta", "below 1"),
    ("teeth = [13, 18]\nshifts", "teeth = [13.5, 18]\nshifts", "gear_pair.teeth[1]", "whole"),
    ("ratio = 3.2, ", "ratio = 3.2, teeth = [40, 24, 88], ", "gear_train.stages[2]", "either teeth or ratio"),
    ("arm = 0.26", "", "cam", "needs arm"),
    ("phi_p = 145", "phi_p = 500", "cam", "fit 360"),
    ("[cam]", "[kam]", "kam", 'did you mean "cam"'),
]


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
