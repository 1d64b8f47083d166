"""Slips in variant files, each with the message that it must get."""

import pytest

import tmmcalc
from tests.support.paths import case_path


def refusal(path):
    with pytest.raises(tmmcalc.InputError) as caught:
        tmmcalc.solve(path)
    return str(caught.value)


def with_params(text):
    return "delta = 0.05", f"delta = 0.05\n[params]\n{text}"


REFUSALS = [
    (("O = [0, 0]", "O = [0,031, 0]"), r"linkage\.pivots\.O: line 4: inside \[ \] a decimal comma is ambiguous"),
    (("O = [0, 0]", "O = [0,5, 0]"), r"linkage\.pivots\.O: line 4: .*decimal comma is ambiguous"),
    (("O = [0, 0]", "O = [0,5; 1,2]"), r"line 4: .*decimal comma is ambiguous"),
    (("length = 0.4", 'length = "4 кН"'), r'groups\[1\]\.length: line 14: "кН" does not suit .* a length'),
    (("force = 1000", 'force = "100 кг"'), r'loads\[1\]\.force: line 8: "кг" does not suit .* a force'),
    (("delta = 0.05", 'delta = "5 мм"'), r"flywheel\.delta: line 18: .*pure number"),
    (("length = 0.4", 'length = "4 аршини"'), r'line 14: the unit "аршини" is unknown'),
    (("rpm = 120", 'rpm = "14 с⁻¹"'), r"line 5: .*radians or turns"),
    (("length = 0.4", 'length = "4*r"', *with_params('r = "1 кг"')), r"params\.r: line 20: .*groups\[1\]\.length"),
    (("120", '"pi*w"', *with_params('w = "14 рад/с"')), r"params\.w: line 20: the unit of this speed is lost"),
    (("120", '"60*n/18.6"', *with_params('n = "16 об/с"')), r"params\.n: line 20: .*lost in linkage\.crank\.rpm"),
    (("length = 0.4", 'length = "4*r мм"', *with_params("r = 0.1")), r"line 14: .*an expression with them takes no"),
    (("length = 0.4", 'length = "1 м + 2 кг"'), r"line 14: quantities in unlike units"),
    (("mass = 10", 'mass = "100 Н"'), r"masses\.3\.mass: line 7: .*for a weight"),
    (("length = 0.4", 'lenght = "400 мм"'), r'lenght: line 14: unknown key; did you mean "length"'),
    (("length = 0.4", 'lenght = "l"', *with_params('l = "400 мм"')), r"lenght: line 14: unknown key"),
    (("[flywheel]\n", '[flywheel]\nmotr = { inertia = "2 кг", speed = "1 об/с" }\n'), r"motr: line 18: unknown key"),
    (("length = 0.4", 'length = "2m"', *with_params("m = 0.2")), r"both a unit and a parameter"),
    (with_params('a = "b"\nb = "a"'), r"params\.b: line 21: .*circle \(a -> b -> a\)"),
    (with_params("a = nan"), r"params\.a: line 20: give a finite number"),
    (("mass = 10", "mass = NaN"), r"masses\.3\.mass: line 7: give a finite number"),
    (("mass = 10", "mass = −10"), r"masses\.3\.mass: line 7: -10 is too small"),
    (('"ahead"', '"ahaed"'), r'side: line 16: .*did you mean "ahead"'),
    (('side = "ahead"', ""), r"groups\[1\]\.side: line 9: this is required"),
    (('from = "A"', 'from = "Q"'), r'from: line 12: there is no point "Q"'),
    (("length = 0.4", "length = 0.05"), r"groups\[1\]: line 9: the crank cannot make a full turn"),
    (("length = 0.4", "length = 0.1"), r"groups\[1\]: line 9: .*change point"),
    (("links = [2, 3]", "links = [2, 3, 4, 5]"), r"groups\[1\]: line 9: this is a group of class III"),
    (('"RRP"', '"ВВВВВВ"'), r"class III"),
    (("length = 0.4", "length = 0.4\nlength = 0.5"), r"length: line 15: this is given already, on line 14"),
    (('"ahead"', '"ahead'), r"side: line 16: the quotes are not closed"),
    (("links = [2, 3]", "links = [2, 3"), r"links: line 11: the list is not closed"),
    (("length = 0.4", "length ="), r"length: line 14: the value is missing"),
    (("[flywheel]", "[flywheel"), r"line 17: the section's name is not closed"),
    (("length = 0.4", "довжина шатуна 0.4"), r"line 14: this line cannot be read"),
]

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
