"""A kind of group and a language are added in the few places that docs/extending.md names."""

import os
import re
import shutil
import subprocess
import sys
import traceback
from dataclasses import dataclass, replace

import numpy as np
import pytest
from jinja2 import TemplateNotFound, nodes

import tmmcalc
from tests.support.composing import set_out
from tests.support.paths import ROOT, case_path
from tmmcalc.chapters.linkage.kinds import kind_class
from tmmcalc.common.kinds import UnknownKind
from tmmcalc.common.languages import note_languages
from tmmcalc.document.templates import environment_for
from tmmcalc.mechanics.linkage.free_body import PositionForces
from tmmcalc.mechanics.linkage.groups import Group, group_class
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion
from tmmcalc.mechanics.linkage.search import GRID
from tmmcalc.mechanics.linkage.structure import analyse_structure
from tmmcalc.solver.linkage import analyse
from tmmcalc.variant.linkage_schema import KEYS_OF_KIND, group_keys

CAM = """
format = 1
document.lang = "be"
cam = { follower = "roller", lift = 0.03, phases = [100, 30, 100], law = "cycloidal", pressure_angle = 30 }
"""


def test_only_a_kinds_own_files_and_the_schema_name_it():
    files = [path for folder in ("tmmcalc", "templates") for path in (ROOT / folder).rglob("*")]
    files = [path for path in files if path.suffix in (".py", ".tex", ".js")]
    naming = {
        path.relative_to(ROOT).as_posix()
        for path in files
        for kind in KEYS_OF_KIND
        if kind.lower() != path.stem.partition("-")[0] and re.search(rf"\b{kind}\b", path.read_text("utf-8"))
    }
    # The last two tell the kinds apart in a chain, and in a layout.
    assert naming == {
        "tmmcalc/variant/linkage_schema.py",
        "tmmcalc/mechanics/linkage/groups/__init__.py",
        "tmmcalc/mechanics/chains/assur.py",
        "tmmcalc/variant/layout_groups.py",
    }


def macros_of(lang, kind):
    environment = environment_for(lang, None)
    source, _, _ = environment.loader.get_source(environment, f"groups/{kind.lower()}.tex")
    return {macro.name for macro in environment.parse(source).find_all(nodes.Macro)}


@pytest.mark.parametrize("kind", KEYS_OF_KIND)
def test_each_kind_has_its_mechanics_its_presentation_and_its_words(kind):
    assert group_class(kind).kind == kind_class(kind).kind == kind
    documented = set(re.findall(r"(?m)^\| `(\w+)\(", (ROOT / "docs" / "extending.md").read_text("utf-8")))
    assert len(documented) > 10
    for lang in note_languages():
        assert documented <= macros_of(lang, kind)


@pytest.mark.parametrize("lookup", [group_class, kind_class, group_keys])
@pytest.mark.parametrize("kind", ["PPP", "base", "", "rrp"])
def test_an_unknown_kind_is_an_error(lookup, kind):
    with pytest.raises(UnknownKind):
        lookup(kind)


def test_an_unknown_kind_has_no_words():
    with pytest.raises(TemplateNotFound):
        macros_of("uk", "PPP")


@dataclass(frozen=True)
class TwoDyads(Group):
    """Two dyads that pass for one group of four links. The first one's far end carries the second."""

    kind, species, order = "TWO", 0, 3
    mechanism: Mechanism

    def bodies(self):
        return tuple(body for dyad in self.mechanism.groups for body in dyad.bodies())

    def pairs(self, owners):
        return tuple(pair for dyad in self.mechanism.groups for pair in dyad.pairs(owners))

    def guides(self):
        return self.mechanism.guides

    def place(self, motion):
        whole = self.mechanism.move(motion.crank_deg)
        return (*(whole.links[link] for link in self.links), dict(whole.points))

    def balance(self, motion: Motion, loads):
        first, second = self.mechanism.groups
        on_link = dict(zip(self.links, loads, strict=True))
        last = second.balance(motion, [on_link[link] for link in second.links])
        pair, reaction = second.pairs(self.mechanism.owners)[0], last[0]
        on_link[pair.carrier] = on_link[pair.carrier].plus(-reaction.force, motion.points[pair.point].r)
        return (*first.balance(motion, [on_link[link] for link in first.links]), *last)

    relations = margin = pressure_angle = None


def test_a_group_may_have_four_links():
    linkage = tmmcalc.solve(case_path("six-bar")).linkage
    usual = linkage.mechanism
    merged = replace(usual, groups=(TwoDyads((2, 3, 4, 5), usual),))
    structure = analyse_structure(merged, merged.move(GRID))
    assert (structure.formula, structure.mobility, structure.group_order) == ("I(0, 1) → II(2, 3, 4, 5)", 1, 3)
    analysis = analyse(merged, [20.0, 140.0, 260.0])
    assert np.all(analysis.lever_torque != 0)
    assert analysis.balance.drive_torque == pytest.approx(analysis.lever_torque)
    (free,) = PositionForces(merged, analysis.states[0], analysis.actions, analysis.balance, 0).groups
    assert ([link.link for link in free.links], len(free.outer), len(free.other_inner)) == ([2, 3, 4, 5], 3, 2)
    assert abs(sum(force.vector for force in free.polygon)) < 1e-6


@pytest.mark.parametrize("variant", ["variant13_3", "rgr1_1", case_path("eight-bar")])
def test_chapters_and_drawings_never_move_the_mechanism(variant, monkeypatch):
    results, move, callers = tmmcalc.solve(variant), Mechanism.move, []

    def watched(*arguments, **keywords):
        files = [os.path.relpath(frame.filename, ROOT / "tmmcalc") for frame in traceback.extract_stack()[:-1]]
        callers.append(next(file for file in reversed(files) if not file.startswith("mechanics")))
        return move(*arguments, **keywords)

    monkeypatch.setattr(Mechanism, "move", watched)
    set_out(results, "uk", None)
    assert set(callers) == {"results.py"}


def test_a_language_is_a_folder(tmp_path):
    for folder in ("tmmcalc", "templates", "variants"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    own = shutil.copytree(tmp_path / "templates" / "ru", tmp_path / "templates" / "be")
    for file, old, new in (("introduction.tex", "{Введение}", "{Уводзіны}"), ("messages.po", '"ошибка"', '"памылка"')):
        (own / file).write_text((own / file).read_text("utf-8").replace(old, new), "utf-8")
    (tmp_path / "cam.toml").write_text(CAM, "utf-8")

    def run(*arguments):
        environment = {**os.environ, "TMM_LANG": "be", "PYTHONIOENCODING": "utf-8"}
        command = [sys.executable, "-m", "tmmcalc", *arguments]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8")

    assert run("calc", "nothing").stderr.startswith("памылка: ")
    built = run("build", "cam.toml", "--engine", "embedded", "--profile", "vntu", "--docx")
    assert built.returncode == 0, built.stderr
    assert "{Уводзіны}" in (tmp_path / "build" / "cam" / "note.tex").read_text("utf-8")
    assert (tmp_path / "build" / "cam" / "note.pdf").stat().st_size > 50_000
