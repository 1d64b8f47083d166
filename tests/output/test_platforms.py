"""What differs between systems: permissions, locked files, and programs that do not start.

The tests marked `windows` need Windows or Wine; `make wine` runs them on Linux.
"""

import errno
import multiprocessing.process
import os
import sys
from pathlib import Path

import pypandoc
import pytest

import tmmcalc
from tests.support.programs import run
from tests.support.samples import SLIDER_CRANK
from tmmcalc.apps.batch import Job, run_jobs, select
from tmmcalc.apps.doctor import examine
from tmmcalc.common.files import publish
from tmmcalc.common.translation import translate
from tmmcalc.document.typeset import pandoc

SHORT = f"{SLIDER_CRANK}[document]\nprofile = 'rgr'"
REAL_PANDOC = next((Path(pypandoc.__file__).parent / "files").glob("pandoc*"))
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs a shell script or a symbolic link")
windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks an open file")


def test_files_are_staged_in_a_folder_that_inherits_its_permissions(tmp_path, monkeypatch):
    """On Windows the mode 0o700 gives a folder an owner-only ACL, which its files keep when they are moved out."""
    modes, mkdir = [], os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda path, mode=0o777: (modes.append(mode), mkdir(path, mode)))
    publish({"figures/a.pdf": b"new"}, tmp_path)
    assert set(modes) == {0o777}
    assert [path.name for path in tmp_path.rglob("*")] == ["figures", "a.pdf"]


def test_a_folder_that_denies_writing_is_tried_once_and_named(tmp_path, monkeypatch):
    attempts, mkdir = [], os.mkdir

    def denied(path, mode=0o777):
        if Path(path).exists():
            return mkdir(path, mode)
        attempts.append(path)
        assert len(attempts) == 1
        raise PermissionError(errno.EACCES, "Access is denied", str(path))

    monkeypatch.setattr(os, "mkdir", denied)
    with pytest.raises(tmmcalc.OutputError) as refusal:
        publish({"note.pdf": b"new"}, tmp_path)
    assert str(refusal.value).startswith(f"{tmp_path}: Access is denied; nothing can be written into this folder")


def test_an_error_names_the_users_file_and_not_its_staged_copy(tmp_path, monkeypatch):
    def full(path, content):
        raise OSError(errno.ENOSPC, "No space left on device", str(path))

    monkeypatch.setattr(Path, "write_bytes", full)
    with pytest.raises(tmmcalc.OutputError) as refusal:
        publish({"note.pdf": b"new"}, tmp_path)
    assert str(refusal.value).startswith(f"{tmp_path / 'note.pdf'}: No space")


def test_an_unchanged_file_is_not_replaced(tmp_path):
    publish({"note.docx": b"same", "note.pdf": b"old", "cam.csv": b"old"}, tmp_path)
    with (tmp_path / "note.docx").open("rb") as in_word:
        publish({"note.docx": b"same", "note.pdf": b"new"}, tmp_path, remove=["cam.csv"])
        assert os.path.samestat(os.fstat(in_word.fileno()), (tmp_path / "note.docx").stat())
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"note.docx": b"same", "note.pdf": b"new"}


@windows
def test_a_rebuild_goes_round_an_open_note_and_stops_whole_at_one_that_changes(write, tmp_path):
    command = ("build", write(SHORT), "--docx", "--force", "--engine", "embedded", "--out", tmp_path)
    folder = tmp_path / "variant"
    run(*command)
    with (folder / "note.docx").open("rb"):
        run(*command, "--dxf")
        before = {path: path.read_bytes() for path in folder.glob("*.*") if path.is_file()}
        refusal = run(*command, "--lang", "ru", status=3).stderr
    assert folder / "sheet1.dxf" in before
    assert f"{folder / 'note.docx'}: " in refusal and "close the file" in refusal
    assert {path: path.read_bytes() for path in before} == before


@windows
def test_a_file_that_is_being_read_is_waited_for(tmp_path, monkeypatch):
    publish({"note.pdf": b"old"}, tmp_path)
    with (tmp_path / "note.pdf").open("rb") as scanner:
        monkeypatch.setattr("time.sleep", lambda seconds: scanner.close())
        publish({"note.pdf": b"new"}, tmp_path)
    assert (tmp_path / "note.pdf").read_bytes() == b"new"


@pytest.fixture
def wheel(tmp_path, monkeypatch):
    """The pandoc of a wheel for another processor, with nothing on the PATH."""
    program = tmp_path / "pypandoc" / "files" / REAL_PANDOC.name
    program.parent.mkdir(parents=True)
    program.write_bytes(b"\xcf\xfa\xed\xfe\x07\x00\x00\x01")  # the first bytes of a program for an Intel Mac
    program.chmod(0o755)
    monkeypatch.setattr(pypandoc, "__file__", str(tmp_path / "pypandoc" / "__init__.py"))
    monkeypatch.setenv("PATH", str(tmp_path / "empty"))
    pandoc.find_pandoc.cache_clear()
    yield program
    pandoc.find_pandoc.cache_clear()


def script(path, line):
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"#!/bin/sh\n{line}\n")
    path.chmod(0o755)
    return path.parent


def refusal_of(variant, out):
    with pytest.raises(tmmcalc.OutputError) as refusal:
        tmmcalc.build(variant, out, engine="embedded")
    assert "viewer" not in str(refusal.value)
    return refusal.value.message


@posix
def test_a_pandoc_for_another_processor_names_rosetta(wheel, write, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(script(tmp_path / "old" / "pandoc", "echo pandoc 2.17.1.1")))
    message = refusal_of(write(SHORT), tmp_path)
    assert "softwareupdate --install-rosetta" in message and "too old (2.17.1.1)" in message
    assert "встановіть Rosetta" in translate(message, "uk")
    found = {finding.subject: finding for finding in examine()}
    assert found["pandoc"].state == message
    assert not any(found[subject].is_sound for subject in ("pandoc", "embedded engine"))


@posix
@pytest.mark.parametrize(
    ("fault", "said"),
    [
        (lambda program: program.chmod(0o644), "pandoc does not start (Permission denied)"),
        (lambda program: script(program, "kill -9 $$"), "pandoc does not start (exit status -9)"),
        (lambda program: script(program, '[ "$1" = --version ] && echo pandoc 3.9 || kill -9 $$'), "was stopped"),
        (Path.unlink, "pypandoc has no pandoc inside"),
    ],
)
def test_no_fault_of_pandoc_passes_for_a_files(wheel, write, tmp_path, fault, said):
    fault(wheel)
    assert said in refusal_of(write(SHORT), tmp_path)


def test_a_working_pandoc_on_the_path_stands_in(wheel, write, tmp_path, monkeypatch):
    folders = [wheel.parent, REAL_PANDOC.parent]
    if sys.platform != "win32":
        folders.insert(0, script(tmp_path / "old" / "pandoc", "echo pandoc 3.1.3"))
    monkeypatch.setenv("PATH", os.pathsep.join(map(str, folders)))
    folder = tmmcalc.build(write(SHORT), tmp_path, engine="embedded", docx=True).folder
    assert pandoc.find_pandoc().path.samefile(REAL_PANDOC)
    assert (folder / "note.pdf").read_bytes().startswith(b"%PDF") and (folder / "note.docx").is_file()


def test_a_worker_that_does_not_start_is_named(tmp_path, monkeypatch):
    def refuse(process):
        raise OSError(errno.EAGAIN, "Resource temporarily unavailable")

    monkeypatch.setattr(multiprocessing.process.BaseProcess, "start", refuse)
    jobs = [Job(entry, tmp_path) for entry in select(["rgr1_1", "rgr1_2"])[0]]
    with pytest.raises(tmmcalc.OutputError, match=r"does not start .*--jobs 1"):
        list(run_jobs(jobs, 2))
