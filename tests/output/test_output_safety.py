"""Nothing is lost when a build fails, is stopped or meets another; and what `doctor` says."""

import errno
import json
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import ezdxf
import pdfplumber
import pytest

import tmmcalc
from tests.support.comparing import contents
from tests.support.programs import run
from tests.support.samples import SLIDER_CRANK
from tmmcalc.drawing.frames import fitted
from tmmcalc.drawing.primitives import Box
from tmmcalc.project.builder import build_assignment
from tmmcalc.project.folder import RECORD, replace_project

OLD = {"note.pdf": b"old", "note.tex": b"old", "sheet1.pdf": b"old", "sheet2.pdf": b"old", "figures/a.pdf": b"old"}
NEW = {"note.pdf": b"new", "note.tex": b"new", "sheet1.pdf": b"new", "cam.csv": b"new", "figures/b.pdf": b"new"}
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals, resource limits or a shell script")


def visible(folder):
    return {name.as_posix(): content for name, content in contents(folder).items() if name.parts[0][0] != "."}


@pytest.fixture
def folder(tmp_path):
    replace_project(OLD, tmp_path / "project")
    return tmp_path / "project"


def fail_once(monkeypatch, method, at, trouble):
    original, calls = getattr(Path, method), iter(range(999))

    def failing(*arguments):
        if next(calls) == at:
            trouble()
        return original(*arguments)

    monkeypatch.setattr(Path, method, failing)


@pytest.mark.parametrize("at", range(6))
@pytest.mark.parametrize(("method", "code"), [("write_bytes", errno.ENOSPC), ("replace", errno.EACCES)])
def test_a_full_disk_or_a_locked_file_at_any_step_leaves_the_earlier_result(folder, monkeypatch, method, code, at):
    def trouble():
        raise OSError(code, os.strerror(code))

    before = contents(folder)
    fail_once(monkeypatch, method, at, trouble)
    with pytest.raises(tmmcalc.OutputError, match=os.strerror(code)):
        replace_project(NEW, folder)
    assert contents(folder) == before


@posix
@pytest.mark.parametrize(("method", "left"), [("write_bytes", OLD), ("replace", NEW)])
def test_ctrl_c_leaves_one_whole_result(folder, monkeypatch, method, left):
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    fail_once(monkeypatch, method, 2, lambda: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        replace_project(NEW, folder)
    signal.signal(signal.SIGINT, earlier)
    assert visible(folder) == left


def test_only_our_own_files_are_removed_and_an_edited_one_is_kept(folder):
    theirs = {"mine.txt": b"1", "figures/mine.pdf": b"2", "sheet2.pdf": b"redrawn"}
    for name, content in {**theirs, "note.tex": b"edited", "cam.csv": b"theirs"}.items():
        (folder / name).write_bytes(content)
    (notice,) = replace_project(NEW, folder)
    assert visible(folder) == NEW | theirs | {"kept/1/note.tex": b"edited", "kept/1/cam.csv": b"theirs"}
    assert "cam.csv, note.tex" in notice
    assert replace_project(NEW, folder) == []


def test_the_record_cannot_point_outside(folder):
    (outside := folder.parent / "thesis.pdf").write_bytes(b"old")
    record = json.loads((folder / RECORD).read_text())
    (folder / RECORD).write_text(json.dumps({**record, "../thesis.pdf": record["note.pdf"]}))
    replace_project(NEW, folder)
    assert outside.is_file()


def test_writers_at_once_do_not_mix(tmp_path):
    projects = [{f"figures/{n}.pdf": bytes([writer]) for n in range(writer, 60)} for writer in range(8)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda files: replace_project(files, tmp_path), projects))
    assert visible(tmp_path) in projects


def test_two_builds_at_once_leave_one_project_and_a_true_stamp(write, tmp_path):
    variant = write(SLIDER_CRANK + "[document]\nprofile = 'rgr'")
    command = [sys.executable, "-m", "tmmcalc", "build", variant, "--engine", "embedded", "--out", tmp_path, "--lang"]
    builds = [subprocess.Popen([*command, lang], stdout=subprocess.DEVNULL) for lang in ("uk", "ru")]
    assert [build.wait() for build in builds] == [0, 0]
    wholes = [tmmcalc.build(variant, tmp_path / lang, engine="embedded", lang=lang).folder for lang in ("uk", "ru")]
    assert visible(tmp_path / "variant") in map(visible, wholes)
    run(*command[3:], "uk")
    assert visible(tmp_path / "variant") == visible(wholes[0])


@pytest.mark.parametrize("name", ["../up", "..", "/tmp/absolute"])
def test_a_name_cannot_lead_outside(tmp_path, name):
    project = tmmcalc.build("rgr1_1", tmp_path / "out", engine="embedded", name=name)
    assert project.folder.resolve().parent == (tmp_path / "out").resolve()


def test_a_name_prints_literally_on_sheets_tiles_and_dxf(write, tmp_path):
    name = r"R&D_100% #1 $x^2$ \input{a} @b <c>"
    variant = write(f"{SLIDER_CRANK}[document]\nprofile = 'rgr'\nstudent = '{name}'")
    folder = tmmcalc.build(variant, tmp_path, engine="embedded", dxf=True, tiles=True).folder
    for file in ("sheet1.pdf", "sheet1-a4.pdf"):
        with pdfplumber.open(folder / file) as pdf:
            assert name.replace(" ", "") in "".join(char["text"] for char in pdf.pages[-1].chars).replace(" ", "")
    texts = "".join(text.plain_text() for text in ezdxf.readfile(folder / "sheet1.dxf").modelspace().query("TEXT"))
    assert name.replace(" ", "") in texts.replace(" ", "")


@pytest.mark.parametrize("name", ["Костянтинопольська-Нечуй-Левицька О. В.", "Ш" * 300, "а б " * 75])
def test_a_long_name_is_fitted_into_its_cell(name):
    texts = fitted(name, cell := Box(0, 0, 23, 5), 2.5)
    assert "".join(text.text for text in texts).replace(" ", "") == name.replace(" ", "")
    assert all(text.width <= cell.width and 0 <= text.at.imag <= 5 - text.height for text in texts)


def test_doctor_names_what_is_missing_with_its_cure(tmp_path):
    report = run("doctor", env={**os.environ, "PATH": str(tmp_path), "TMM_LETTERING": "builtin"}).stdout
    assert "+ embedded engine: sets a test page" in report
    assert "- XeLaTeX: not installed" in report and "fonts-osifont" in report and "text font" in report


@posix
def test_doctor_finds_a_broken_tex(write, tmp_path):
    write("#!/bin/sh\necho '! LaTeX Error: File missing.'\nexit 1\n", name="xelatex").chmod(0o755)
    assert "- XeLaTeX: XeLaTeX failed (LaTeX Error" in run("doctor", env={**os.environ, "PATH": str(tmp_path)}).stdout


@pytest.mark.xelatex
def test_doctor_tries_a_sound_tex():
    assert "+ XeLaTeX: sets a test page" in run("doctor").stdout


def test_nothing_is_built_from_results_whose_two_torques_differ(write, tmp_path):
    results = tmmcalc.solve(write(SLIDER_CRANK))
    results.linkage.cycle.analysis.lever_torque[3] += 0.01
    for build in (tmmcalc.build, build_assignment):
        with pytest.raises(tmmcalc.TmmError, match="different drive torques"):
            build(results, tmp_path / "out")
    assert not (tmp_path / "out").exists()
