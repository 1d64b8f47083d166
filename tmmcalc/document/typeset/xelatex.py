"""Typesets `note.tex` with an installed XeLaTeX."""

import os
import re
import subprocess
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from subprocess import PIPE

from tmmcalc.common.files import write_all
from tmmcalc.common.messages import Message, with_cure
from tmmcalc.common.resources import xelatex_program
from tmmcalc.document.note import Note
from tmmcalc.document.profile import Profile
from tmmcalc.document.typeset.source import source_files
from tmmcalc.errors import OutputError

Draft = subprocess.Popen[bytes]

_HEADING = re.compile(
    r"^\\tmm(part|chapter|step|section|subsection|appendix)\{([^{}\n]*(?:\}\{[^{}\n]*)*)\}$", re.MULTILINE
)
_PAUSED_DRAFT = r"\AddToHook{begindocument/before}{\scrollmode\read-1to\tmmresume\nonstopmode}\input{draft.tex}"
_OPTIONS = "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error"
_LEVELS = {"section": 1, "subsection": 2}  # in the contents; any other heading is at the top
_MOST_PASSES = 4
_TIMEOUT = 300  # seconds a pass; a first run may have to build font caches


def is_installed() -> bool:
    return xelatex_program() is not None


@contextmanager
def early_draft(lang: str, profile: Profile, folder: Path) -> Iterator[Draft | None]:
    """Starts the first pass before the note is written: it loads its packages and fonts, and waits for `typeset`."""
    write_all(source_files(Note(lang, "", r"\input{body}", {}, profile)), folder)
    (folder / "note.tex").replace(folder / "draft.tex")
    with ExitStack() as running:
        try:
            draft = running.enter_context(_started(["-no-pdf", "-jobname=draft", _PAUSED_DRAFT], folder))
        except OutputError:
            draft = None  # `typeset` will say why
        yield draft


def typeset(folder: Path, after_draft: Callable[[], object] = lambda: None, draft: Draft | None = None) -> bytes:
    """Runs until the contents and the sheet count settle. The first pass is a draft, which makes no PDF."""
    tex = (folder / "note.tex").read_text(encoding="utf-8")
    (folder / "draft.toc").write_text(_draft_contents(tex), encoding="utf-8")
    if draft:
        (folder / "body.tex").write_text(tex.partition(r"\begin{document}")[2], encoding="utf-8")
        _finish(draft)
    else:
        _run(["-no-pdf", "-jobname=draft", "note.tex"], folder)
    for file in _cross_reference_files(folder, "draft"):
        file.replace(file.with_stem("note"))
    after_draft()
    for _ in range(_MOST_PASSES - 1):
        before = _cross_references(folder)
        _run(["note.tex"], folder)
        if _cross_references(folder) == before:
            break
    if not (folder / "note.pdf").is_file():
        raise OutputError(with_cure(Message("XeLaTeX wrote no PDF"), Message("use --engine embedded")))
    return (folder / "note.pdf").read_bytes()


def _draft_contents(tex: str) -> str:
    """With contents of the right length, the first pass finds the true page numbers, and the second is the last."""
    entries = []
    for command, titles in _HEADING.findall(tex):
        first, *rest = titles.split("}{") if command == "appendix" else [titles]
        level = _LEVELS.get(command, 0)
        entries.append(f"\\tmm@line {{{level}}}{{{'. '.join([first, *rest[-1:]])}}}{{00}}\n")
    return "".join(entries)


def _cross_reference_files(folder: Path, job: str) -> list[Path]:
    return [path for path in (folder / f"{job}.aux", folder / f"{job}.toc") if path.is_file()]


def _cross_references(folder: Path) -> list[bytes]:
    return [path.read_bytes() for path in _cross_reference_files(folder, "note")]


def _run(arguments: list[str], folder: Path) -> None:
    with _started(arguments, folder) as process:
        _finish(process)


@contextmanager
def _started(arguments: list[str], folder: Path) -> Iterator[subprocess.Popen[bytes]]:
    """The process does not outlive the block."""
    if (program := xelatex_program()) is None:
        raise OutputError(
            with_cure(Message("XeLaTeX is not installed"), Message("install it, or use --engine embedded"))
        )
    command = [program, *_OPTIONS, *arguments]
    environment = {"SOURCE_DATE_EPOCH": "0", "FORCE_SOURCE_DATE": "1", **os.environ}
    try:
        process = subprocess.Popen(command, cwd=folder, env=environment, stdin=PIPE, stdout=PIPE, stderr=PIPE)
    except OSError as error:
        raise _not_run(error) from None
    with process:
        try:
            yield process
        finally:
            process.kill()


def _not_run(error: Exception) -> OutputError:
    return OutputError(
        with_cure(Message("XeLaTeX did not run ({reason})", reason=error), Message("use --engine embedded"))
    )


def _finish(process: subprocess.Popen[bytes]) -> None:
    try:
        output = b"".join(process.communicate(b"\n", _TIMEOUT))
    except (OSError, subprocess.TimeoutExpired) as error:
        raise _not_run(error) from None
    if process.returncode:
        reason = _reason_in(output.decode(errors="replace").splitlines())
        raise OutputError(
            with_cure(
                Message("XeLaTeX failed ({reason})", reason=reason),
                Message("mend the TeX installation, or use --engine embedded"),
            )
        )


def _reason_in(log: list[str]) -> str:
    """Gives TeX's first error, or else its last words."""
    if not log:
        return Message("no message")
    return next((line for line in log if line.startswith("!")), log[-1]).lstrip("! ")
