import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import tmmcalc
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.common.vocabulary import vocabulary
from tmmcalc.project.album import draw_album
from tmmcalc.project.compose import compose, compose_from
from tmmcalc.project.scope import select_for_profile

os.environ["TMM_LANG"] = "en"

ROOT = Path(__file__).parent.parent
CASES = ("gear-shaper", "six-bar", "shaper-yoke", "tangent")
ENGINES = ("embedded", pytest.param("xelatex", marks=pytest.mark.xelatex))
PROGRAMS = ("xelatex", "soffice", "chromium", "librecad")
# The tests of files, processes, consoles and encodings, and the known answers: `-m system` runs them on each system.
SYSTEM_TESTS = {
    "test_batch",
    "test_cases",
    "test_cli",
    "test_docx",
    "test_dxf",
    "test_explore",
    "test_install",
    "test_messages",
    "test_output_safety",
    "test_platforms",
    "test_rosters",
    "test_single_files",
    "test_tables",
    "test_teaching",
    "test_typed_input",
    "test_web",
}

SLIDER_CRANK = """
format = 1
[linkage]
pivots = { O = [0, 0] }
crank = { pivot = "O", pin = "A", length = 0.1, rpm = 120, direction = "ccw" }
output = { link = 3, working = "backward" }
masses = { 3 = { mass = 10 } }
loads = [{ link = 3, point = "B", force = 1000 }]
[[linkage.groups]]
kind = "RRP"
links = [2, 3]
from = "A"
joint = "B"
length = 0.4
guide = { through = [0, 0], angle = 0 }
side = "ahead"
[flywheel]
delta = 0.05
"""


def pytest_addoption(parser):
    parser.addoption("--built", type=Path, help="the folder of a `tmm-report build`, for tests/audit")


@pytest.hookimpl(tryfirst=True)  # before `-m` selects
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.stem in SYSTEM_TESTS and not any(map(item.get_closest_marker, PROGRAMS)):
            item.add_marker(pytest.mark.system)


def pytest_runtest_setup(item):
    for program in PROGRAMS:
        if item.get_closest_marker(program) and not shutil.which(program):
            if os.environ.get("CI") and sys.platform == "linux":  # where .ci/run installs them
                pytest.fail(f"{program} must be installed in CI")
            pytest.skip(f"{program} is not installed")


def case_path(case):
    return ROOT / "tests" / "cases" / f"{case}.toml"


def run(*arguments, status=0, **options):
    """Runs the command as a user would."""
    options.setdefault("env", {**os.environ, "PYTHONIOENCODING": "utf-8"})
    options.setdefault("encoding", "utf-8")
    command = [sys.executable, "-m", "tmmcalc", *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, errors="replace", **options)
    assert result.returncode == status, result.stderr
    assert "Traceback" not in result.stderr
    return result


def edited(text, *pairs):
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text, old
        text = text.replace(old, new)
    return text


@pytest.fixture
def write(tmp_path):
    """Saves a variant's text, with pairs of (old, new) replaced, and gives its path."""

    def save(text, *pairs, name="variant.toml"):
        (tmp_path / name).write_text(edited(text, *pairs), encoding="utf-8")
        return tmp_path / name

    return save


_albums = {}


def album_of(results):
    """Drawn once; the results are kept so that their id stays theirs."""
    if id(results) not in _albums:
        _albums[id(results)] = results, draw_album(results, vocabulary("uk"))
    return _albums[id(results)][1]


def materials_of(results):
    return ChapterContext(results, vocabulary("uk"), album_of(results))


def note_of(results):
    return compose(results, album_of(results), vocabulary("uk"))


def set_out(results, lang=None, profile=None):
    """The note's LaTeX and its materials, as a build with these options makes them."""
    results, words, style = select_for_profile(results, lang, profile)
    materials = ChapterContext(results, words, draw_album(results, words, style), profile=style)
    return compose_from(materials).body, materials


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """Builds a variant once for all the tests that read it."""

    @cache
    def build(variant, engine, **options):
        return tmmcalc.build(variant, tmp_path_factory.mktemp(engine), engine=engine, **options)

    return build
