"""Runs pandoc: the one inside the pypandoc wheel or, if that does not start, one from the PATH."""

import errno
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pypandoc

from tmmcalc.common.messages import Message, with_cure
from tmmcalc.common.system_reasons import reason_of
from tmmcalc.document.note import Note
from tmmcalc.document.typeset.source import STYLE
from tmmcalc.errors import OutputError

OLDEST = "3.8"  # earlier ones set some formulas otherwise, or cannot run our filters
_OTHER_PROCESSOR = (errno.ENOEXEC, 86)  # 86 is macOS's "Bad CPU type in executable"
_LONGEST_REASON = 500  # characters
_TIMEOUT = 120  # seconds to tell its version; Rosetta translates the whole program at its first start


@dataclass(frozen=True)
class Pandoc:
    """A pandoc that has been seen to start."""

    path: Path
    version: str

    @property
    def is_too_old(self) -> bool:
        return _numbers(self.version) < _numbers(OLDEST)


@cache
def find_pandoc() -> Pandoc:
    """The wheel's own comes first, since it is the one that we test with. If none will do, the error gives the cure."""
    reinstall = Message("run `pip install --force-reinstall pypandoc-binary`")
    if own := _own_program():
        try:
            return _probe(own)
        except OSError as error:
            fault = _not_started(error)
            # The wheel for Apple Silicon holds an Intel program.
            needs_rosetta = sys.platform == "darwin" or error.errno in _OTHER_PROCESSOR
            rosetta = Message("on a Mac with Apple Silicon, install Rosetta with `softwareupdate --install-rosetta`")
            cure = rosetta if needs_rosetta else reinstall
    else:
        fault, cure = Message("pypandoc has no pandoc inside"), reinstall
    too_old = []
    for other in _on_path():
        if not other.is_too_old:
            return other
        too_old.append(Message("the pandoc on the PATH is too old ({version})", version=other.version))
    install = Message("or install pandoc {version} or later, and put it on the PATH", version=OLDEST)
    raise OutputError(with_cure(fault, *too_old[:1], cure, install))


def _own_program() -> Path | None:
    folder = Path(pypandoc.__file__).parent / "files"
    return next((path for path in (folder / "pandoc", folder / "pandoc.exe") if path.is_file()), None)


def _on_path() -> Iterator[Pandoc]:
    """Each that starts, in the PATH's order."""
    for folder in os.get_exec_path():
        if program := shutil.which("pandoc", path=folder):
            try:
                yield _probe(Path(program).absolute())
            except OSError:
                continue


def _probe(program: Path) -> Pandoc:
    """Asks for its version. A program that the system starts and then kills raises OSError too."""
    try:
        run = subprocess.run([program, "--version"], stdin=subprocess.DEVNULL, capture_output=True, timeout=_TIMEOUT)
    except subprocess.TimeoutExpired:
        raise OSError(Message("no answer")) from None
    version = re.match(rb"pandoc\S* (\d+(\.\d+)*)", run.stdout)
    if run.returncode or not version:
        raise OSError(Message("exit status {status}", status=run.returncode))
    return Pandoc(program, version[1].decode())


def _numbers(version: str) -> list[int]:
    return [int(number) for number in version.split(".")]


def _not_started(error: OSError) -> str:
    return Message("pandoc does not start ({reason})", reason=reason_of(error))


def convert(note: Note, writer: str, lua_filter: str, folder: Path) -> bytes:
    """`folder` is a scratch one; it holds the figures, for a format that takes them in."""
    latex = (STYLE / "pandoc.tex").read_text(encoding="utf-8") + note.body
    # By a bare name, since on Windows Lua cannot open a path with Cyrillic in it. The user's own data stay unread.
    (folder / lua_filter).write_bytes((STYLE / lua_filter).read_bytes())
    options = [f"--to={writer}", "--output=-", f"--lua-filter={lua_filter}", "--data-dir=.", "--wrap=none"]
    command = [str(find_pandoc().path), "--from=latex-smart", "--fail-if-warnings", *options]
    try:
        run = subprocess.run(command, input=latex.encode(), capture_output=True, cwd=folder)
    except OSError as error:
        raise OutputError(
            with_cure(_not_started(error), Message("check the free memory, and run `tmm-report doctor`"))
        ) from None
    if run.returncode and not run.stderr.strip():
        stopped = Message("pandoc was stopped (exit status {status})", status=run.returncode)
        raise OutputError(with_cure(stopped, Message("check the free memory, and run `tmm-report doctor`")))
    if run.returncode:
        reason = run.stderr.decode(errors="replace").strip()[:_LONGEST_REASON]
        raise OutputError(Message("pandoc could not read the note: {reason}", reason=reason))
    return run.stdout
