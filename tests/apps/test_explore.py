"""`new`, `show`, the JSON Schema, completion, and the edits that the form makes."""

import json
import os
import re
import tomllib

import jsonschema
import numpy as np
import pytest
from PIL import Image

import tmmcalc
from tests.support.paths import ROOT, case_path
from tests.support.programs import run
from tests.support.samples import CASES, SLIDER_CRANK
from tmmcalc.apps.editing.edits import Editor
from tmmcalc.apps.editing.form import form_of
from tmmcalc.apps.editing.json_schema import json_schema
from tmmcalc.apps.editing.labels import label
from tmmcalc.apps.editing.starter import starter
from tmmcalc.apps.preview.picture import ALERT, PATH
from tmmcalc.apps.preview.scene import Scene
from tmmcalc.drawing.primitives import Arc, Text
from tmmcalc.variant.catalogue import catalogue, find
from tmmcalc.variant.lenient_toml import parse_toml

MACHINES = {entry.scheme.path.stem: entry for entry in catalogue()}
VALIDATOR = jsonschema.Draft202012Validator(json.loads(json_schema()))


def sections(variant):
    return variant.linkage, variant.flywheel, variant.gear_pair, variant.gear_train, variant.cam


@pytest.mark.parametrize(("number", "machine"), list(enumerate(MACHINES)))
def test_a_starter_is_its_variant_in_strict_toml_and_fits_the_schema(write, number, machine):
    entry, lang = MACHINES[machine], ("uk", "ru", "en")[number % 3]
    text = starter(entry, lang, "my.toml")
    VALIDATOR.validate(raw := tomllib.loads(text))
    own, original = tmmcalc.load(write(text)), tmmcalc.load(entry)
    assert sections(own) == sections(original)
    for each in ("uk", "ru"):
        assert own.in_language(each).document.description == original.in_language(each).document.description
        assert own.in_language(each).legend == original.in_language(each).legend
    assert all(
        "#" in line
        for line in text.partition("[legend]")[0].splitlines()
        if re.match(r"(rpm|side|delta|law|force) =", line)
    )
    fields = [field for section in form_of(raw, lang) for field in section.fields]
    assert [field.name for field in fields if not (label(field.name, lang) or field.symbol)] == []


def test_new_then_build_and_never_over_a_file(tmp_path):
    run("new", "rgr2", "прес", "--lang", "ru", cwd=tmp_path)
    text = (tmp_path / "прес.toml").read_text("utf-8")
    assert re.search(r'student = "" +# исполнитель', text) and "#:schema ./variant.schema.json" in text
    assert (tmp_path / "variant.schema.json").read_text("utf-8") == json_schema()
    run("build", "прес.toml", "--engine", "embedded", cwd=tmp_path)
    assert "Содержание" in (tmp_path / "build" / "прес" / "note.tex").read_text("utf-8")
    assert "may hold your work" in run("new", "4", "прес", cwd=tmp_path, status=2).stderr


def test_the_published_schema_is_current_and_describes_every_key():
    assert (ROOT / "docs" / "variant.schema.json").read_text("utf-8") == run("schema").stdout
    schema = VALIDATOR.schema
    jsonschema.Draft202012Validator.check_schema(schema)
    models = [schema, *schema["$defs"].values()]
    assert [key for model in models for key, own in model["properties"].items() if not own["description"]] == []
    for case in CASES:
        VALIDATOR.validate(tomllib.loads(case_path(case).read_text("utf-8")))


@pytest.mark.parametrize("edits", [("rpm", "rmp"), ('"ahead"', '"left"'), ("mass = 10", "mass = -1"), ("0.05", "true")])
def test_the_schema_finds_faults(write, edits):
    assert not VALIDATOR.is_valid(tomllib.loads(write(SLIDER_CRANK, *edits).read_text()))


def test_the_shell_completes_names_and_files(write, tmp_path):
    write("", name="variant13_mine.toml")
    asking = {"_TMM_REPORT_COMPLETE": "complete_bash", "COMP_WORDS": "tmm-report build variant13_", "COMP_CWORD": "2"}
    offered = run(cwd=tmp_path, env={**os.environ, **asking}).stdout.split()
    assert offered == [*(f"variant13_{number}" for number in range(1, 9)), "variant13_mine.toml"]


def layer(picture, colour):
    return [item for drawing, own in picture.layers if own == colour for item in drawing.items]


def test_show_draws_names_and_paths_and_animates(write, tmp_path):
    scene = Scene(tmmcalc.load(write(SLIDER_CRANK)))
    picture = scene.main_picture(60)
    assert {item.text for item in layer(picture, "#000000") if isinstance(item, Text)} >= {*"OAB0123"}
    pin, slider = (np.array(path.points) * scene.sketch.factor for path in layer(picture, PATH))
    assert abs(pin) == pytest.approx(0.1) and (slider.real.min(), slider.real.max()) == pytest.approx((0.3, 0.5))
    run("show", write(SLIDER_CRANK), "--animate", cwd=tmp_path)
    assert Image.open(tmp_path / "build" / "variant.gif").n_frames == 48
    for kind, opening in (("svg", b"<svg"), ("pdf", b"%PDF"), ("png", b"\x89PNG")):
        run("show", "variant13_3", "--out", tmp_path / f"a.{kind}")
        assert (tmp_path / f"a.{kind}").read_bytes().startswith(opening)


def test_show_marks_where_a_linkage_jams(write, tmp_path):
    """A rod of half the crank reaches the guide only within 30° of it."""
    path = write(SLIDER_CRANK, "length = 0.4", "length = 0.05")
    assert "from 30.0° to 150.0°" in run("show", path, cwd=tmp_path).stderr
    pixels = np.asarray(Image.open(tmp_path / "build" / "variant.png").convert("RGB"), int)
    assert (pixels[..., 0] - pixels[..., 2] > 120).sum() > 1000
    for angle in (0, 90):
        marks = layer(Scene(tmmcalc.load(path)).main_picture(angle), ALERT)
        barred = {(round(arc.start), round(arc.sweep)) for arc in marks if isinstance(arc, Arc) and arc.centre == 0}
        assert barred == {(30, 120), (210, 120)}


@pytest.mark.parametrize("length", ["1e-4", "0.1", "30"])
@pytest.mark.parametrize("case", CASES)
def test_any_crank_can_be_shown_at_any_angle(write, case, length):
    text = re.sub(
        r"(?s)(\[linkage.crank\].*?length = )[^\n]*", rf"\g<1>{length}", case_path(case).read_text("utf-8"), count=1
    )
    scene = Scene(tmmcalc.load(write(text)), "en")
    for angle in (0, 90, 180, 250):
        assert not re.search("nan|inf", "".join(picture.svg() for _, picture in scene.pictures(angle)))


def edited_by(text, action, *arguments):
    getattr(editor := Editor(parse_toml(text, "")), action)(*arguments)
    return editor.text


@pytest.mark.parametrize("kind", ["RRR", "RRP", "RPR", "RPP", "PRP"])
@pytest.mark.parametrize("machine", ["variant4_1", "variant13_3", "variant26_1", "rgr2_1"])
def test_an_added_group_turns_and_its_removal_leaves_no_trace(write, machine, kind):
    text, results = starter(find(machine), "uk", ""), tmmcalc.solve(machine)
    longer = edited_by(text, "add_group", kind, results.linkage.mechanism)
    groups = tmmcalc.solve(write(longer)).linkage.mechanism.groups
    assert groups[:-1] == results.linkage.mechanism.groups and groups[-1].kind == kind
    assert tmmcalc.load(write(edited_by(longer, "remove_group", len(groups) - 1))).linkage == results.variant.linkage


def test_edits_keep_comments_and_units(write):
    text = edited_by(starter(find("variant4_1"), "uk", ""), "put", ("params", "l_OA"), "82,5", "мм")
    assert re.search(r'l_OA = "82,5 мм" +# довжина кривошипа', text) and "origin" not in text
    flipped = tmmcalc.load(write(edited_by(text, "flip", 1))).linkage
    assert (flipped.crank.length, flipped.groups[1].side) == (0.0825, "behind")
    typed = edited_by(SLIDER_CRANK.replace("0.4", "0,4"), "put", ("document", "student"), '0,5 "#')
    assert tmmcalc.load(write(typed)).document.student == '0,5 "#'


@pytest.mark.parametrize("machine", [name for name, entry in MACHINES.items() if "synthesis" in entry.scheme.raw])
def test_without_its_synthesis_a_machine_keeps_its_motion(write, machine):
    original = tmmcalc.solve(tmmcalc.load(MACHINES[machine]))
    own = tmmcalc.solve(write(edited_by(starter(MACHINES[machine], "ru", ""), "drop_synthesis", original.variant)))
    assert not own.variant.synthesis and "K" not in own.variant.params
    assert own.linkage.stroke.length == pytest.approx(original.linkage.stroke.length, rel=1e-4)
