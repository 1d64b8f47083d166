import os
import shutil
import sys
from functools import cache
from pathlib import Path

import pytest

import tmmcalc
from tests.support.samples import edited

os.environ["TMM_LANG"] = "en"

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


def pytest_addoption(parser):
    audit = parser.getgroup("audit", "which projects tests/audit.py checks")
    audit.addoption("--built", type=Path, help="those that `tmm-report build` wrote into this folder")
    audit.addoption("--build-into", type=Path, help="the catalogue, which it builds into this folder")
    audit.addoption("--each-machine", action="store_true", help="one variant of each, by each engine and language")
    audit.addoption("--shard", help="I/N: every Nth of them, from the Ith")
    audit.addoption("--engine", default="embedded", help="for the whole catalogue: embedded or xelatex")
    audit.addoption("--note-lang", default="uk", help="for the whole catalogue: the notes' language")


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


@pytest.fixture
def write(tmp_path):
    """Saves a variant's text, with pairs of (old, new) replaced, and gives its path."""

    def save(text, *pairs, name="variant.toml"):
        (tmp_path / name).write_text(edited(text, *pairs), encoding="utf-8")
        return tmp_path / name

    return save


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """Builds a variant once for all the tests that read it."""

    @cache
    def build(variant, engine, **options):
        return tmmcalc.build(variant, tmp_path_factory.mktemp(engine), engine=engine, **options)

    return build
