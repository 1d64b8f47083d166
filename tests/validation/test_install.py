"""The package as users get it: installed away from the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.paths import ROOT

pytestmark = pytest.mark.install


def call(*command, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", errors="replace", **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def pip(*arguments):
    call(sys.executable, "-m", "pip", "--quiet", *arguments)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_builds_a_project(tmp_path, source):
    copy, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(
        ROOT, copy, ignore=shutil.ignore_patterns(".git", ".venv", "build", "dist", ".*_cache", "__pycache__")
    )
    if source == "wheel":
        pip("wheel", "--no-deps", "--wheel-dir", tmp_path, copy)
        (requirement,) = tmp_path.glob("*.whl")
    else:
        if not shutil.which("git"):
            pytest.skip("git is not installed")
        identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false")
        for step in (("init",), ("add", "."), (*identity, "commit", "-m", "copy")):
            call("git", *step, cwd=copy)
        requirement = f"git+{copy.as_uri()}"
    pip("install", "--no-deps", "--target", site, requirement)
    copy.rename(tmp_path / "gone")
    options = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(site)}}
    templates = call(sys.executable, "-c", "import tmmcalc.common.resources as r; print(r.TEMPLATES)", **options)
    assert Path(templates.strip()).is_relative_to(site.resolve())
    call(shutil.which("tmm-report", path=site / "bin"), "build", "variant13_3", "--engine", "embedded", **options)
    assert (site / "tmmcalc" / "apps" / "web" / "static" / "page.js").is_file()
    call(shutil.which("tmm-report", path=site / "bin"), "new", "variant4", **options)
    assert (tmp_path / "build" / "variant13_3" / "note.pdf").read_bytes().startswith(b"%PDF")
