"""What users stored with the released version still opens whole, and what programs called still answers."""

import importlib
import inspect
import json
import subprocess
import sys
import zipfile

import pytest

import tmmcalc
from tests.support.comparing import assert_close
from tests.support.composing import set_out
from tests.support.paths import ROOT
from tests.support.public_api import field_names, parameters
from tmmcalc.apps.teaching.marking import Examiner, Tolerances
from tmmcalc.apps.teaching.roster import read_roster
from tmmcalc.project.export import to_json

RELEASED = ROOT / "tests" / "released"
MACROS = ("grammar.tex", "gear-words.tex")


@pytest.mark.parametrize("name", ["feeder", "slider_2"])
def test_a_variant_gives_the_same_results(name):
    stored = json.loads((RELEASED / f"{name}.json").read_text("utf-8"))
    assert_close(json.loads(to_json(tmmcalc.solve(RELEASED / name))), stored, 1e-7)


def test_a_roster_and_its_answer_forms_are_read():
    students = read_roster(RELEASED / "group.csv")
    assert [student.entry.name for student in students] == ["variant13_3", "slider_2"]
    examiner = Examiner([str(RELEASED / "slider.toml")], Tolerances())
    for student, file in zip(students, ("form-13_3.xlsx", "form-slider_2.xlsx"), strict=True):
        marked = examiner.mark(RELEASED / file)
        assert marked.form.student == student.name
        assert marked.count("blank") == len(marked.marks) > 10


@pytest.mark.parametrize(
    ("variant", "lang", "takes"),
    [
        ("variant13_3", "uk", lambda name: True),
        ("variant25_1", "ru", lambda name: name.endswith(MACROS)),
        ("variant7_2", "uk", lambda name: not name.endswith(MACROS)),
    ],
    ids=["all", "the macros", "all but the macros"],
)
def test_a_departments_copies_of_the_templates_work(tmp_path, variant, lang, takes):
    with zipfile.ZipFile(RELEASED / "templates.zip") as archive:
        archive.extractall(tmp_path, filter(takes, archive.namelist()))
    (tmp_path / "profile.toml").write_text('based_on = "full"', "utf-8")
    body, _ = set_out(tmmcalc.solve(variant), lang, str(tmp_path))
    assert body.count(r"\tmmtable") > 17


def is_compatible(released, present):
    """Every call that fitted the released parameters fits the present ones."""
    by_name = {name.strip("*="): name for name in present}
    positional = [name.rstrip("=") for name in released if not name.startswith("*")]
    new = by_name.keys() - {name.strip("*=") for name in released}
    return (
        [name.rstrip("=") for name in present[: len(positional)]] == positional
        and all(name.strip("*=") in by_name for name in released)
        and all(by_name[name.strip("*=")].endswith("=") for name in released if name.endswith("="))
        and all(by_name[name].endswith("=") for name in new)
    )


def resolve(dotted):
    """`module`, `module:name` or `module:Class.member`. A field that has no default gives None."""
    module, _, path = dotted.partition(":")
    thing = importlib.import_module(module)
    for name in filter(None, path.split(".")):
        if inspect.isclass(thing) and name in field_names(thing):
            return None
        thing = inspect.getattr_static(thing, name) if inspect.isclass(thing) else getattr(thing, name)
    return thing


def test_every_public_name_takes_the_arguments_that_it_took():
    broken = []
    for line in (RELEASED / "api.txt").read_text("utf-8").splitlines():
        dotted, *released = line.split()
        try:
            thing = resolve(dotted)
        except (ImportError, AttributeError):
            broken.append(dotted)
            continue
        if not is_compatible(released, parameters(thing)):
            broken.append(line)
    assert broken == []


def test_a_program_written_for_the_release_runs():
    program = """
import pickle
import tmmcalc.export
import tmmcalc.linkage.groups.rpr
from tmmcalc.cli import main
from tmmcalc.linkage.free_body import *
from tmmcalc.note.chapters import synthesis
from tmmcalc.project import Options, build

results = tmmcalc.solve("variant13_3")
assert build is tmmcalc.build and tmmcalc.export.to_json(results).startswith("{")
assert isinstance(results.linkage.studied_forces, ForcePicture)
assert any(isinstance(group, tmmcalc.linkage.groups.rpr.RPR) for group in results.linkage.mechanism.groups)
assert pickle.loads(b"ctmmcalc.linkage.free_body\\nPull\\n.") is Pull
tmmcalc.limits.GROUPS = 3
assert tmmcalc.common.limits.GROUPS == 3
"""
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize("path", ["tmmcalc.linkage.nothing", "tmmcalc.nothing", "tmmcalc.export:nothing"])
def test_what_never_was_is_not_found(path):
    with pytest.raises((ImportError, AttributeError)):
        resolve(path)
