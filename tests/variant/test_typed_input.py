"""Variant files as people type and save them: the same result as the clean file, or a message with the cause."""

import math
import re

import pytest

import tmmcalc
from tests.support.faulty_variants import REFUSALS, refusal
from tests.support.paths import case_path
from tests.support.programs import run
from tests.support.samples import SLIDER_CRANK, edited
from tmmcalc.project.export import to_json
from tmmcalc.solver.findings import warnings

SHAPER = case_path("gear-shaper").read_text("utf-8")
TITLED = SLIDER_CRANK + '[document]\ntitle = "Прес «Їжак» №1"\n'


def sections(path):
    variant = tmmcalc.load(path)
    return variant.document, variant.linkage, variant.flywheel, variant.gear_pair, variant.gear_train, variant.cam


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"])
def test_encodings_and_line_ends(write, tmp_path, encoding, newline):
    (tmp_path / "saved.toml").write_bytes(TITLED.replace("\n", newline).encode(encoding))
    assert sections(tmp_path / "saved.toml") == sections(write(TITLED))


@pytest.mark.parametrize("encoding", ["cp866", "koi8-r"])
def test_another_code_page_is_not_guessed(tmp_path, encoding):
    (tmp_path / "dos.toml").write_bytes('format = 1\n[document]\ntitle = "Долбежный станок"'.encode(encoding))
    assert re.search(r"dos\.toml: line 3: .*save it as UTF-8", refusal(tmp_path / "dos.toml"))


@pytest.mark.parametrize(
    "edits",
    [
        ("length = 0.4", "length = 0,4"),
        ("length = 0.1, rpm", "length = 0,1, rpm"),
        ("length = 0.1, rpm", "length = 0,10,rpm"),
        ("delta = 0.05", "delta = 0,05  # коментар"),
        ("delta = 0.05", 'delta = "0,05"'),
        ("delta = 0.05", "delta = 1/20"),
        ("delta = 0.05", 'delta = "1:20"'),
        ("delta = 0.05", 'delta = "5 %"'),
        ("length = 0.4", 'length = "2×0,2"'),
        ("length = 0.4", 'length = "0,8·SIN(30°)/(2*sin(30))"'),
        ("length = 0.4", 'length = "400 мм"'),
        ("length = 0.4", 'length = "40см"'),
        ("length = 0.4", "length = 400 mm"),
        ("force = 1000", 'force = "1,00 кН"'),
        ("force = 1000", 'force = "1 kH"'),
        ("force = 1000", "force = 1\xa0000"),
        ("rpm = 120", 'rpm = "120 об/хв"'),
        ("rpm = 120", 'rpm = "120 мин⁻¹"'),
        ("rpm = 120", 'rpm = "2 об/с"'),
        ("mass = 10", 'mass = "10 КГ"'),
        ("O = [0, 0]", 'O = ["0,0", "0 мм"]'),
        ('"ahead"', "«ahead»"),
        ('"ccw"', "“CCW”"),
        ('"ahead"', "‘Ahead’"),
        ('"ahead"', "ahead"),
        ('pivot = "O", pin', "pivot = „O“, pin"),
        ('pin = "A"', 'pin = "А"'),
        ("O = [0, 0]", "О = [0, 0]", 'joint = "B"', 'joint = "В"'),
        ('"RRP"', '"ВВП"'),
        ('"RRP"', '"ввп"'),
        ('"RRP"', '"rrp"'),
        ('"RRP"', '"RRР"'),
        ("[linkage]", "[Linkage]", "rpm", "RPM", "[flywheel]", "[FLYWHEEL]"),
        ("length = 0.4", 'length = "4*довжина"', "delta = 0.05", "delta = 0.05\n[params]\nдовжина = 0,1"),
        ("length = 0.4", 'length = "l_AB"', "delta = 0.05", 'delta = 0.05\n[params]\nl_АВ = "400 мм"'),
        ("length = 0.4", "\xa0length\xa0=\t0.4"),
    ],
    ids=lambda edits: edits[1],
)
def test_an_ordinary_form_is_the_clean_file(write, edits):
    typed, clean = (tmmcalc.load(write(SLIDER_CRANK, *pairs)) for pairs in (edits, ()))
    assert (
        to_json(tmmcalc.solve(typed)).partition('"linkage"')[2]
        == to_json(tmmcalc.solve(clean)).partition('"linkage"')[2]
    )


@pytest.mark.parametrize("kinds", [("ВВВ", "RRR"), ("ВПВ", "RPR"), ("ВПП", "RPP"), ("ПВП", "PRP")], ids=str)
def test_the_groups_by_their_cyrillic_names(write, kinds):
    path = case_path({"RRR": "six-bar", "RPR": "gear-shaper", "RPP": "shaper-yoke", "PRP": "tangent"}[kinds[1]])
    assert sections(write(path.read_text("utf-8"), f'"{kinds[1]}"', f'"{kinds[0]}"')) == sections(path)


@pytest.mark.parametrize(
    ("typed", "degrees"),
    [
        *(('"27°25′"', 27 + 25 / 60), ("27°25'", 27 + 25 / 60), ('"−27° 25′ 30″"', -27.425)),
        *(("−9,5", -9.5), ('"–9"', -9), ('"0,5 рад"', 90 / math.pi), ('"12°"', 12)),
    ],
)
def test_angles(write, typed, degrees):
    variant = tmmcalc.load(write(SLIDER_CRANK, "angle = 0", f"angle = {typed}"))
    assert variant.linkage.groups[0].guide.angle == pytest.approx(degrees, rel=1e-11)


def test_radians_a_second_and_a_module_in_millimetres(write):
    more = 'delta = 0.05\n[params]\nm = "4 мм"\nomega = "14 с⁻¹"\n[gear_pair]\nmodule = "m"\nteeth = [20, 30]'
    for rpm in ('"14 рад/с"', '"omega"'):
        variant = tmmcalc.load(write(SLIDER_CRANK, "120", rpm, "delta = 0.05", more))
        assert variant.linkage.crank.rpm == pytest.approx(14 * 30 / math.pi)
        assert variant.gear_pair.module == 4


def test_users_text_is_not_respelt(write):
    lines = 'title = «Прес «А»»\nstudent = "О\'Ніл \\input "мм" 0,5"\ngroup = ТМ-21\nyear = "150 мм"'
    document = tmmcalc.load(write(f"{SLIDER_CRANK}[document]\n{lines}")).document
    assert (document.title, document.group, document.year) == ("Прес «А»", "ТМ-21", "150 мм")
    assert document.student == 'О\'Ніл \\input "мм" 0,5'


def test_two_points_that_only_look_alike_stay_two(write):
    variant = tmmcalc.load(write(SLIDER_CRANK, '"B"', '"А"'))
    assert (variant.linkage.crank.pin, variant.linkage.groups[0].joint) == ("A", "А")


@pytest.mark.parametrize(("edits", "message"), REFUSALS, ids=[edits[1] for edits, _ in REFUSALS])
def test_a_refusal_has_the_file_the_field_the_line_and_the_cause(write, edits, message):
    (line,) = refusal(path := write(SLIDER_CRANK, *edits)).splitlines()
    assert line.startswith(f"{path}: ") and re.search(message, line)


def test_groups_that_hang_on_each_other_are_of_a_higher_class(write):
    text = edited(case_path("six-bar").read_text("utf-8"), 'from = ["A", ', 'from = ["D", ')
    assert "class III" in refusal(write(text))


def test_all_faults_come_at_once(write):
    edits = "K = 2.2", 'K = "2 + k1"', "rpm = 134", "rmp = 134", "mass = 24", "mass = -24", 'from = "B"', 'from = "Z"'
    path = write(SHAPER, *edits, "arm = 0.26", 'arm = "26 кг"', "[gear_pair]", "[gear_pairs]")
    lines = run("calc", path, status=2).stderr.splitlines()
    assert sorted(line.split(": ")[2] for line in lines) == [
        *("cam.arm", "gear_pairs", "linkage.crank.rmp", "linkage.groups[2].from", "linkage.masses.3.mass", "params.K")
    ]
    text = path.read_text("utf-8").splitlines()
    for line in lines:
        field, number = line.split(": ")[2:4]
        assert field.rpartition(".")[2] in text[int(number.removeprefix("line ")) - 1]


def test_each_section_that_cannot_be_solved_is_named(write):
    more = "[gear_pair]\nmodule = 4\nteeth = [20, 30]\ncentre_distance = 50\n"
    lines = refusal(write(SLIDER_CRANK + more, "length = 0.4", "length = 0.05")).splitlines()
    assert [line.split(": ")[1] for line in lines] == ["linkage.groups[1]", "gear_pair.centre_distance"]


def test_a_misspelt_file_name_gets_the_nearest(write, tmp_path):
    write(SLIDER_CRANK, name="прес.toml")
    assert 'did you mean "прес"' in refusal(tmp_path / "пресс.toml")


def test_likely_slips_are_warned_of(write, tmp_path):
    path = write(SLIDER_CRANK, "length = 0.1", "length = 250", "length = 0.4", "length = 1000")
    warned = run("build", path, "--engine", "embedded", "--out", tmp_path).stderr
    assert 'linkage.crank.length: line 5: 250 m is unusually large; if you meant "250 мм", write that' in warned
    assert "250 мм" in refusal(write(SLIDER_CRANK, "length = 0.1", "length = 250"))
    found = warnings(tmmcalc.solve(write(SHAPER, "module = 6", "module = 0.006", "swing = 30", "swing = 0.52")))
    assert {"gear_pair.module", "cam.swing"} <= {warning.split(": ")[0] for warning in found}
    assert "ambiguous" in warnings(tmmcalc.solve(write(SHAPER, "[13, 18]\nshifts", "[13,18, ]\nshifts")))[0]
    assert '"1.8 кН"' in warnings(tmmcalc.solve(write(SLIDER_CRANK, "1000", "1,800")))[0]
    assert warnings(tmmcalc.solve(write(SLIDER_CRANK))) == []


def test_a_decimal_comma_in_an_argument(write):
    assert '"crank_deg": 30.5' in run("calc", write(SLIDER_CRANK), "--json", "--at", "30,5°").stdout
