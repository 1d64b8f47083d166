"""What the notes, schemes and refusals of cylinders, triads, layouts and chains say and show."""

import re

import pytest

import tmmcalc
from tests.mechanics.test_chains import section
from tests.support.composing import set_out
from tests.support.paths import assignment_path
from tests.support.solving import solve, solved
from tmmcalc.apps.preview.picture import ALERT
from tmmcalc.apps.preview.scene import Scene
from tmmcalc.chapters.chain.scheme import ChainScheme
from tmmcalc.drawing.primitives import NOTE, Arc, Line, Polyline, Text
from tmmcalc.errors import InputError
from tmmcalc.project.scope import select_for_profile


def note_of(variant, lang="uk"):
    return " ".join(set_out(solve(variant), lang)[0].split())


@pytest.fixture
def changed(tmp_path):
    def write(name, old, new):
        text = assignment_path(name).read_text("utf-8")
        assert old in text
        (path := tmp_path / f"{name}.toml").write_text(text.replace(old, new), "utf-8")
        return path

    return write


def scheme_of(pairs):
    found = solved(chain=section(pairs)).chain
    return ChainScheme(found.chain, found.rollers, found.inputs).whole(found.inputs, NOTE).items


def test_a_cylinders_symbols_have_one_meaning_each():
    note = note_of(assignment_path("tipper"))
    assert [s for s in ("H_{s} =", r"Q_{\text{V}} =", r"D_{\text{ц}}", r"d_{\text{шт}}") if s not in note] == []
    assert not re.search(r"H_\{2\} = q|\{Q =|\$d\$", note)


@pytest.mark.parametrize("lang", ["uk", "ru"])
def test_a_weight_acts_downwards(lang):
    note = note_of("variant30_1", lang)
    assert "вертикально вниз." in note
    assert "s_{0}" not in note


def test_a_slanting_force_has_an_angle_with_no_sign(changed):
    load = 'loads = [{ link = 1, point = "S1", force = 900, angle = -30 }]\noutput ='
    note = note_of(changed("tipper", "output =", load))
    assert r"під кутом $30\text{°}$ до осі $x$, відкладеним за годинниковою стрілкою." in note


def test_a_triad_finds_each_velocity_once_and_has_no_negative_angles():
    note = note_of(assignment_path("triad"))
    assert note.count("v_{D} = (") == 1
    assert "v_{DE} = v_{D} =" in note
    assert "φ_{3} = 282{,}5" in note


def test_an_offset_beyond_the_cylinder_is_explained_and_no_segment_is_nil():
    note = note_of(assignment_path("tipper"))
    assert "два протилежні краї" in note
    assert "стягуються в точку" in note
    assert not re.search(r"\) = 0\{,\}0\\ \\text\{мм\}\$", note)


def test_a_pairs_links_are_in_order():
    note = note_of(assignment_path("cam-chain"))
    assert "5–8" in note
    assert "8–5" not in note


def test_a_cam_has_a_profile():
    assert any(isinstance(item, Polyline) and len(item.points) > 40 for item in scheme_of("01 12K 23 03P"))


@pytest.mark.parametrize(
    ("pairs", "wheels"), [("01 12G 02 23G 03", 3), ("01 05 25 35 45 12G 13G 14G 02G 03G 04G", 5), ("01 12G 02P", 1)]
)
def test_each_gear_has_a_pitch_circle(pairs, wheels):
    assert sum(isinstance(item, Arc) and item.line == Line.AXIS for item in scheme_of(pairs)) == wheels


@pytest.mark.parametrize(("place", "units"), [('[0, "300 mm"]', ["мм", "мм"]), ('[0.01, "300 mm"]', ["м", "м"])])
def test_a_line_of_the_data_has_one_unit(changed, place, units):
    note = note_of(changed("drawn-shaper", '[0, "300 mm"]', place))
    line = re.search(r"Координати нерухомої точки.{1,4}O.*?(?=Координати)", note)[0]
    assert re.findall(r"\\text\{(м+)\}", line) == units


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("tipper", "1.1, 1.95", "1.1, 3.95"),
        ("tipper", "1.1, 1.95", "0.5, 1.95"),
        ("tipper", "1.1, 1.95", "5, 6"),
        ("fixed-cylinder", "[0.19, 0]", "[-0.21, 0]"),
        ("fixed-cylinder", "[0, 0.29]", "[0, 2.9]"),
    ],
)
def test_a_cylinder_that_sticks_is_not_shown_as_a_crank(changed, name, old, new):
    scene = Scene(tmmcalc.load(changed(name, old, new)))
    assert scene.error
    assert scene.period < 180
    layers = scene.main_picture(scene.telling_angle).layers
    assert any(colour == ALERT and drawing.items for drawing, colour in layers)
    assert not [item for drawing, _ in layers for item in drawing.items if isinstance(item, Text) and "ω" in item.text]


def test_a_layout_that_jams_is_told_to_move_its_points(changed):
    with pytest.raises(InputError, match=r"layout\.points.*move the points"):
        tmmcalc.solve(changed("drawn-shaper", "C = [0.39, 0.6]", "C = [0.2, 0.58]"))


def test_a_chain_with_the_short_profile_names_its_own_section():
    with pytest.raises(InputError) as raised:
        select_for_profile(solve(assignment_path("cam-chain")), None, "rgr")
    assert [fault.field for fault in raised.value.faults] == ["chain"]


@pytest.mark.parametrize("length", [1e-20, 1e-160, 1e-300])
def test_a_stroke_that_is_lost_in_rounding_is_refused(length):
    guide = {"through": [0, 0], "angle": 0}
    group = {"kind": "RRP", "links": [2, 3], "from": "A", "joint": "B", "length": 0.4, "guide": guide, "side": "ahead"}
    linkage = {
        "pivots": {"O": [0, 0]},
        "crank": {"pivot": "O", "pin": "A", "length": length, "rpm": 100, "direction": "ccw"},
        "groups": [group],
        "loads": [{"link": 3, "force": 100, "diagram": [[0, 0], [1, 1]]}],
    }
    with pytest.raises(InputError, match="too little to measure"):
        solved(linkage=linkage)
