"""Units carried through expressions, and shown as they were given. The expected values are worked by hand."""

import math
import re

import pytest

import tmmcalc
from tests.support import calculator
from tests.support.composing import set_out
from tests.support.faulty_variants import refusal, with_params
from tests.support.programs import run
from tests.support.samples import SLIDER_CRANK
from tmmcalc.solver.findings import warnings
from tmmcalc.variant.unit_words import mentions
from tmmcalc.variant.units import unit_named

RPM, FORCE, MASS, LENGTH = "rpm = 120", "force = 1000", "mass = 10", "length = 0.4"
READERS = {
    RPM: lambda linkage: linkage.crank.rpm,
    FORCE: lambda linkage: linkage.loads[0].force,
    MASS: lambda linkage: linkage.masses[3].mass,
    LENGTH: lambda linkage: linkage.groups[0].length,
}


def filled(write, field, expression, params=""):
    key = field.split()[0]
    return write(SLIDER_CRANK, field, f'{key} = "{expression}"', *with_params(params.replace("; ", "\n")))


def doubts_of(path):
    return [fault.worded({}) for fault in tmmcalc.load(path).doubts]


@pytest.mark.parametrize(
    ("field", "expression", "params", "value"),
    [
        (RPM, "n0/u", 'n0 = "16,7 об/с"; u = 18.6', 16.7 * 60 / 18.6),
        (RPM, "n0*20/60", 'n0 = "3 об/с"', 60),
        (RPM, "60*n0/u", 'n0 = "16,7 об/с"; u = 18.6', 16.7 * 60 / 18.6),
        (RPM, "w/u", 'w = "150 рад/с"; u = 15', 300 / math.pi),
        (RPM, "30*w/pi", 'w = "10 рад/с"', 300 / math.pi),
        (RPM, "9,55*w", 'w = "10 рад/с"', 95.5),
        (RPM, "30*w/(pi*2.5)", 'w = "25 рад/с"', 300 / math.pi),
        (RPM, "60*f", 'w = "10 рад/с"; f = "w/(2*pi)"', 300 / math.pi),
        (RPM, "omega1", 'omega0 = "150 с⁻¹"; omega1 = "omega0/15"', 300 / math.pi),
        (RPM, "n1", 'omega = "10 рад/с"; n1 = "omega"', 300 / math.pi),
        (RPM, "omega", 'n = "2 об/с"; omega = "2*pi*n"', 120),
        (RPM, "a + b", 'a = "1 об/с"; b = "30 об/хв"', 90),
        (RPM, "a + 30", 'a = "1 об/с"', 90),
        (RPM, "(a + b)/2", 'a = "1 об/с"; b = "2 об/с"', 90),
        (RPM, "n*w1/w2", 'n = "100 об/хв"; w1 = "5 рад/с"; w2 = "10 рад/с"', 50),
        (RPM, "100*n/w", 'n = "60 об/хв"; w = "10 рад/с"', 20 * math.pi),
        (RPM, "30*omega/pi", "omega = 10", 300 / math.pi),
        (RPM, "30*v/H", 'v = "2 м/с"; H = "500 мм"', 120),
        (RPM, "60/T", 'T = "0,5 с"', 120),
        (RPM, "90 обертів за хвилину", "", 90),
        (FORCE, "P/(w*r)", 'P = "2 кВт"; w = "10 рад/с"; r = "100 мм"', 2000),
        (FORCE, "P/(pi*n*r/30)", 'P = "2 кВт"; n = "300 об/хв"; r = "100 мм"', 2000 / math.pi),
        (FORCE, "p*pi*d^2/4", 'p = "50 Н/см²"; d = "4 дюйми"', 5e5 * math.pi * 0.1016**2 / 4),
        (FORCE, "p*S", 'p = "6 кгс/см²"; S = "20 см²"', 120 * 9.80665),
        (FORCE, "c*x", 'c = "20 Н/мм"; x = "5 см"', 1000),
        (FORCE, "0.2*m*9.81", 'm = "1,5 т"', 2943),
        (FORCE, "100 кгс", "", 980.665),
        (FORCE, "100 кГ", "", 980.665),
        (MASS, "q*l/9.81", 'q = "98,1 Н/м"; l = "400 мм"', 4),
        (MASS, "G/10", 'G = "190 Н"', 19),
        (MASS, "15*l", 'l = "400 мм"', 6),
        (LENGTH, "(380 + 20) мм", "", 0.4),
        (LENGTH, "0.8*sin(30°)", "", 0.4),
        (RPM, "n*(1 - s)", 'n = "10 Гц"; s = "4 %"', 576),
        (LENGTH, "15 3/4 дюйма", "", 0.40005),
        (FORCE, "P/(2*pi*n*r)", 'P = "2 кВт"; n = "2 об/с"; r = "1 м"', 500 / math.pi),
        (FORCE, "1000*F", "F = 2  # кН", 2000),
        (FORCE, "G*9.81", "G = 19  # кгс", 186.39),
        (LENGTH, "l/1000", "l = 400  # мм", 0.4),
        (LENGTH, "16 in", "", 0.4064),
        (LENGTH, "r + 300 мм", 'r = "10 см"', 0.4),
        (LENGTH, "1 м - 60 см", "", 0.4),
        (LENGTH, "l′2 + l₁", '"l\'2" = "30 см"; l1 = 0.1', 0.4),
        (LENGTH, "R*phi*pi/180", 'R = "1 м"; phi = "30°"', math.pi / 6),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_sound_formula_has_its_value_and_no_warning(write, field, expression, params, value):
    variant = tmmcalc.load(filled(write, field, expression, params))
    assert READERS[field](variant.linkage) == pytest.approx(value, rel=1e-9)
    assert variant.doubts == ()


@pytest.mark.parametrize(
    ("field", "expression", "params", "value", "warning"),
    [
        (RPM, "omega1", "omega1 = 7.2", 7.2, "params.omega1: this looks like an angular velocity"),
        (RPM, "w/u", "w = 72; u = 10", 7.2, 'write "72 рад/с" or "72 об/хв"'),
        (RPM, "n1", '"ω_кр" = 7.2; n1 = "ω_кр"', 7.2, "params.ω_кр: this looks like"),
        (RPM, "s", 's = 7.2; [legend]; s = "кутова швидкість"', 7.2, "params.s: this looks like"),
        (RPM, "omega", 'n = "60 об/хв"; omega = "pi*n/30"', 2 * math.pi, '"30*omega/pi"'),
        (RPM, "v/r", 'v = "1 м/с"; r = "100 мм"', 10, "multiply turns by 60, or radians by 30/pi"),
        (FORCE, "P/(n*r)", 'P = "2 кВт"; n = "100 об/хв"; r = "100 мм"', 200, "mixes rpm with rad/s"),
        (FORCE, "1000*F", 'F = "2 кН"', 2e6, '"F" is converted from its unit already'),
        (FORCE, "9550*P/(n*r)", 'P = "1 кВт"; n = "100 об/хв"; r = 1', 95500, '"P" is converted'),
        (FORCE, "0.3*m", 'm = "100 кг"', 30, "a mass stands here in place of a weight"),
        (FORCE, "p*d", 'p = "1 кПа"; d = "1 м"', 1000, "do not come out to this field's unit"),
        (FORCE, "2 т", "", 19613.3, "tonnes-force"),
        (FORCE, "F", 'F = 12; [legend]; F = "сила опору в кН"', 12, 'if you meant "12 кН"'),
        (FORCE, "F", "F = 12  # кН", 12, 'if you meant "12 кН"'),
        (FORCE, "F", "# сили — у кілоньютонах; F = 12", 12, '"кілоньютонах" stands only in a comment'),
        (MASS, "q*l", 'q = "100 Н/м"; l = "400 мм"', 40, "a weight stands here in place of a mass"),
        (MASS, "G/9.81", 'G = "9,81 кг"', 1, "a mass is divided by g"),
        (FORCE, "G*9.81", 'G = "100 Н"', 981, "a force is multiplied by g"),
        (FORCE, "q*l", 'q = "1,2 т/м"; l = 0.5', 600, "a mass stands here"),
        (RPM, "wk/(2*pi)", "wk = 60", 30 / math.pi, "looks like an angular velocity"),
        (FORCE, "f*m", 'm = "100 кг"; f = 0.15', 15, "a mass stands here"),
        (MASS, "G3", "G3 = 190", 190, "a weight stands here"),
        (MASS, "Q", 'Q = 190; [legend]; Q = "вес ползуна"', 190, "a weight stands here"),
        (LENGTH, "l + 5", 'l = "100 мм"', 5.1, 'the number 5 is not taken in the unit that "l"'),
        (LENGTH, "R*phi", 'R = "10 мм"; phi = "0,5 рад"', 0.9 / math.pi, "angles in radians"),
        (LENGTH, "2*(l + a)", 'l = "100 мм"; a = "1 с"', 2.2, "unlike units"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_doubtful_formula_keeps_its_reading_and_is_warned_of(write, field, expression, params, value, warning):
    path = filled(write, field, expression, params)
    assert READERS[field](tmmcalc.load(path).linkage) == pytest.approx(value)
    (doubt,) = doubts_of(path)
    assert warning in doubt


@pytest.mark.parametrize(
    ("expression", "params"),
    [
        ("P/w", 'n = "2 об/с"; w = "pi*n/30"'),
        ("9.55*P/n", 'n = "2 об/с"'),
        ("P/n", 'n = "2 об/с"'),
        ("9.55*P/w", 'w = "12 рад/с"'),
    ],
)
def test_a_formula_for_another_unit_of_speed_is_refused(write, expression, params):
    assert "in another unit" in refusal(filled(write, FORCE, expression, f'P = "2 кВт"; {params}'))


def test_units_that_differ_only_in_their_dots():
    assert [unit_named(unit) for unit in ("кгс·м", "кг·см", "кг·см²", "кгс·м²")] == ["kgf*m", "kgf*cm", "kg*cm2", None]


def test_an_angle_with_pi_and_no_unit_is_warned_of(write):
    assert "in radians" in doubts_of(write(SLIDER_CRANK, "angle = 0", 'angle = "pi/6"'))[0]
    assert "in radians" in doubts_of(write(SLIDER_CRANK, "angle = 0", 'angle = "9 - a"', *with_params('a = "pi/6"')))[0]
    assert "in radians" in doubts_of(filled(write, LENGTH, "0.4 + r*sin(pi/2)", "r = 0.1"))[0]
    variant = tmmcalc.load(write(SLIDER_CRANK, "angle = 0", 'angle = "pi/6 рад"'))
    assert (variant.linkage.groups[0].guide.angle, variant.doubts) == (pytest.approx(30), ())


def test_the_results_keep_a_speed_in_rpm(write):
    variant = tmmcalc.load(filled(write, RPM, "w1", 'w = "20 рад/с"; w1 = "w/2"'))
    assert [variant.params[name].value for name in ("w", "w1")] == pytest.approx([600 / math.pi, 300 / math.pi])


def test_a_ratio_of_a_speed_and_a_bare_number_is_refused(write):
    edits = "delta = 0.05", 'delta = "w/n"\n[params]\nw = "10 рад/с"\nn = 1450'
    assert "give each speed in it a unit" in refusal(write(SLIDER_CRANK, *edits))


@pytest.mark.parametrize(
    ("text", "units"),
    [
        ("сила опору в кН", ["kN"]),
        ("сила опору (у кН) на повзуні", ["kN"]),
        ("довжина кривошипа мм", ["mm"]),
        ("Примітка. Довжини — в міліметрах, сили в кН; частота в обертах за хвилину.", ["mm", "kN", "rpm"]),
        ("Размеры даны в м. Силы — кН", ["m", "kN"]),
        ("момент інерції в кг · м²", ["kg*m2"]),
        ("forces in kN", ["kN"]),
        ("сила F, кН (робочий хід)", ["kN"]),
        ("СИЛА ОПОРУ КН", ["kN"]),
        ("* кН", ["kN"]),
        ("довжина ланки СМ", []),
        ("відстань до точки М", []),
        ("хід повзуна Н", []),
        ("сила в т. С", []),
        ("сила за тиску 5 МПа", []),
        ("маса одного метра ланки", []),
        ("маси m1, m2", []),
    ],
)
def test_units_named_in_words(text, units):
    assert [mention.unit for mention in mentions(text)] == units


def test_hints_follow_the_error_and_are_labelled_as_warnings(write):
    edits = "length = 0.1", "length = 250", LENGTH, "length = 100", "O = [0, 0]", "O = [30, 40], C = [50, 60]"
    lines = run("calc", write(SLIDER_CRANK, *edits), status=2).stderr.splitlines()
    assert lines[0].startswith("error: ") and "cannot make a full turn" in lines[0]
    assert [line.split(": ")[0] for line in lines[1:]] == ["warning"] * 4
    assert "linkage.groups[1].length" in lines[-1]


def test_a_parameter_that_nothing_uses_is_warned_of(write):
    (doubt,) = doubts_of(filled(write, LENGTH, "4*r", 'r = 0.1; H = "200 мм"; twice = "2*H"'))
    assert doubt.startswith("params.H: no section uses this")


def test_a_build_does_not_credit_edited_numbers_to_the_catalogue(tmp_path):
    run("new", "rgr1_1", path := tmp_path / "own.toml")
    assert tmmcalc.load(path).document.origin == "ours"
    path.write_text(re.sub(r"(?m)^n1 = .*", "n1 = 77", path.read_text("utf-8")), "utf-8")
    assert "no longer the sample's" in run("build", path, "--engine", "embedded", "--out", tmp_path).stderr
    assert "розробники" not in (tmp_path / "own" / "note.tex").read_text("utf-8")


def test_a_key_that_the_follower_does_not_use_is_warned_of(write):
    cam = 'format = 1\n[cam]\nfollower = "flat"\nlaw = "harmonic"\nphases = [120, 20, 120]\nlift = 0.02\n'
    assert warnings(tmmcalc.solve(write(cam))) == []
    (warning,) = warnings(tmmcalc.solve(write(cam + "offset = 0.01")))
    assert warning.startswith("cam.offset: line 7: this has no effect")


def data_rows(path, lang="ru", profile=None):
    """The assignment's table by symbols, and the note."""
    body = set_out(tmmcalc.solve(path), lang, profile)[0]
    rows = [line.split(" & ") for line in body.partition(r"\tmmtable")[2].partition("\n}\n")[0].splitlines()[2:]]
    plain = [[cell.replace(r"\text", "").translate(dict.fromkeys(map(ord, "${}\\"))) for cell in row] for row in rows]
    return {symbol: (name.strip(), value.rpartition(" tmm")[0]) for name, symbol, value in plain}, body


@pytest.mark.parametrize("profile", ["full", "rgr"])
def test_the_data_are_shown_as_they_were_given(write, profile):
    params = 'omega1 = "10 рад/с"\nQ3 = "190 Н"\nd = "2 in"'
    edits = (
        RPM,
        'rpm = "omega1"',
        MASS,
        'mass = "Q3/9.81"',
        LENGTH,
        'length = "40 см"',
        "length = 0.1",
        'length = "2*d"',
    )
    path = write(SLIDER_CRANK, *edits, FORCE, 'force = "2,15 кН"', "angle = 0", "angle = 7°05′", *with_params(params))
    rows, body = data_rows(path, profile=profile)
    assert rows["ω_1"] == ("Угловая скорость кривошипа", "10 рад/с")
    assert [rows[symbol][1] for symbol in ("l_AB", "d", "α_3")] == ["40 см", "2 дюйм (0,0508 м)", "7°05′ (7,083°)"]
    lines = {line.symbol: line for line in calculator.lines_of(body)}
    assert lines["n_{1}"].computed == pytest.approx(300 / math.pi) and all(line.holds for line in lines.values())
    assert "n_1" not in rows
    if profile == "full":
        assert {"190 Н", "2,15 кН"} <= {value for _, value in rows.values()}


@pytest.mark.parametrize(
    ("expression", "params", "symbol", "shown"),
    [
        ("14 рад/с", "", "ω_1", "14 рад/с"),
        ("2 об/с", "", "n_1", "2 об/с (120 об/мин)"),
        ("n1", 'n1 = "2 об/с"', "n′_1", "2 об/с"),
        ("n0/u", 'n0 = "16,7 об/с"; u = 18.6', "n_0", "16,7 об/с"),
    ],
)
def test_a_speed_is_shown_in_its_own_unit(write, expression, params, symbol, shown):
    rows, body = data_rows(filled(write, RPM, expression, params), profile="rgr")
    assert rows[symbol][1] == shown
    assert all(line.holds for line in calculator.lines_of(body))


@pytest.mark.parametrize(("defined", "used"), [("z'2", "z'2"), ("z′2", "z’2"), ("z2'", "z′₂"), ("z″", "z''")])
def test_a_name_with_primes(write, defined, used):
    variant = tmmcalc.load(
        write(f'format = 1\n[params]\n"{defined}" = 30\n[gear_pair]\nmodule = 3\nteeth = [20, "{used}"]')
    )
    assert variant.gear_pair.teeth == (20, 30)
    assert variant.params[defined].symbol in ("z′_{2}", "z′′")


def test_a_millinewton_is_not_taken_for_a_meganewton():
    assert [unit_named(written) for written in ("МН", "мн", "мН", "mN", "мН/м2")] == ["MN", "MN", None, None, None]
