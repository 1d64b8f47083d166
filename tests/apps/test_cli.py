"""The command, run as a process."""

import json
import os
import re
import sys

import pytest

import tmmcalc
from tests.support.comparing import contents
from tests.support.programs import run
from tests.support.samples import SLIDER_CRANK

MAIN_FILES = ("note.pdf", "note.tex", "sheet1.pdf", "sheet2.pdf", "sheet3.pdf", "results.json")


def test_build_without_tex_writes_the_project(tmp_path):
    output = run("build", "variant13_3", cwd=tmp_path, env={**os.environ, "PATH": str(tmp_path)}).stdout
    folder = tmp_path / "build" / "variant13_3"
    assert all((folder / name).stat().st_size > 1000 for name in MAIN_FILES)
    assert "(embedded)" in output
    assert (folder / "results.json").read_text() == run("calc", "variant13_3", "--json").stdout
    assert json.loads((folder / "results.json").read_text())["cam"]["follower"] == "rocker"


def test_a_failed_build_leaves_the_earlier_one_and_a_repeated_one_gives_the_same_bytes(write, tmp_path):
    out, variant = tmp_path / "мої файли", write(SLIDER_CRANK, name="варіант 1.toml")
    run("build", variant, "--out", out, "--engine", "embedded")
    (out / "варіант 1" / "mine.txt").write_text("kept")
    before = contents(out)
    no_tex = {**os.environ, "PATH": str(tmp_path)}
    assert (
        "--engine embedded" in run("build", variant, "--out", out, "--engine", "xelatex", status=3, env=no_tex).stderr
    )
    run("build", variant, "--out", out, "--engine", "embedded", "--force")
    write(SLIDER_CRANK, "length = 0.4", "length = 0.05", name=variant.name)
    assert "cannot make a full turn" in run("build", variant, "--out", out, status=2).stderr
    assert contents(out) == before


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for a broken TeX is a shell script")
def test_a_broken_tex_falls_back_and_says_so(write, tmp_path):
    write("#!/bin/sh\necho '! LaTeX Error: File missing.'\nexit 1\n", name="xelatex").chmod(0o755)
    result = run("build", write(SLIDER_CRANK), "--out", tmp_path, env={**os.environ, "PATH": str(tmp_path)})
    assert "File missing" in result.stderr
    assert "(embedded)" in result.stdout


def test_one_bad_variant_does_not_stop_the_others(write, tmp_path):
    result = run("build", "sixbr", write(SLIDER_CRANK), "--out", tmp_path, "--engine", "embedded", status=1)
    assert 'did you mean "sixbar"' in result.stderr
    assert (tmp_path / "variant" / "note.pdf").is_file()


def test_an_output_folder_that_cannot_be_made(write):
    variant = write(SLIDER_CRANK)
    assert "--out" in run("build", variant, "--out", variant, "--engine", "embedded", status=3).stderr


@pytest.mark.parametrize(
    "arguments",
    [
        ("build",),
        ("build", "sixbar", "--engine", "pdflatex"),
        ("build", "sixbar", "--lang", "de"),
        ("calc", "sixbar", "--at", "nan"),
    ],
)
def test_bad_arguments_exit_with_2(arguments):
    assert run(*arguments, status=2).stderr.startswith("error: ")


def test_calc_prints_on_a_console_that_is_not_utf8():
    output = run("calc", "variant13_3", env={**os.environ, "PYTHONIOENCODING": "ascii"}).stdout
    assert "time ratio 2.2" in output
    assert "Flywheel 52.64" in output


def test_list():
    short = [f"rgr{task}_{number}" for task in (1, 2) for number in range(1, 9)]
    machines = [f"variant{task}_{number}" for task in range(1, 34) for number in range(1, 9)]
    assert [entry["name"] for entry in json.loads(run("list", "--json").stdout)] == [*short, "sixbar", *machines]
    assert re.search(
        r"^variant13_1 \.\. variant13_8 +RPR RRP +Зубодовбальний верстат$", run("list").stdout, re.MULTILINE
    )


def test_the_three_public_functions_chain(write, tmp_path):
    results = tmmcalc.solve(tmmcalc.load(write(SLIDER_CRANK + '[document]\nlang = "ru"\n')))
    project = tmmcalc.build(results, tmp_path, engine="embedded")
    assert project.files == tuple(tmp_path / "variant" / name for name in MAIN_FILES)
    assert "Содержание" in project.files[1].read_text("utf-8")
