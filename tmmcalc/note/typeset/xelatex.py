"""Typesets `note.tex` with an installed XeLaTeX."""

import os
import re
import subprocess
from collections.abc import Callable
from pathlib import Path

from tmmcalc.errors import OutputError
from tmmcalc.resources import xelatex_program

_HEADING = re.compile(
    r"^\\tmm(part|chapter|step|section|subsection|appendix)\{([^{}\n]*(?:\}\{[^{}\n]*)*)\}$", re.MULTILINE
)
_MOST_PASSES = 4
_TIMEOUT = 300  # seconds a pass; a first run may have to build font caches


def is_installed() -> bool:
    return xelatex_program() is not None


def typeset(folder: Path, after_draft: Callable[[], object] = lambda: None) -> bytes:
    """Runs until the contents and the sheet count settle. The first pass is a draft, which makes no PDF."""
    program = xelatex_program()
    if program is None:
        raise OutputError("XeLaTeX is not installed; install it, or use --engine embedded")
    command = [program, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error"]
    _draft_contents(folder)
    _run([*command, "-no-pdf", "note.tex"], folder)
    after_draft()
    for _ in range(_MOST_PASSES - 1):
        before = _cross_references(folder)
        _run([*command, "note.tex"], folder)
        if _cross_references(folder) == before:
            break
    if not (folder / "note.pdf").is_file():
        raise OutputError("XeLaTeX wrote no PDF; use --engine embedded")
    return (folder / "note.pdf").read_bytes()


def _draft_contents(folder: Path) -> None:
    """With contents of the right length, the first pass finds the true page numbers, and the second is the last."""
    entries = []
    for command, titles in _HEADING.findall((folder / "note.tex").read_text(encoding="utf-8")):
        first, *rest = titles.split("}{") if command == "appendix" else [titles]
        level = ("section" in command) + ("sub" in command)
        entries.append(f"\\tmm@line {{{level}}}{{{'. '.join([first, *rest[-1:]])}}}{{00}}\n")
    (folder / "note.toc").write_text("".join(entries), encoding="utf-8")


def _cross_references(folder: Path) -> list[bytes]:
    return [path.read_bytes() for path in (folder / "note.aux", folder / "note.toc") if path.is_file()]


def _run(command: list[str], folder: Path) -> None:
    environment = {"SOURCE_DATE_EPOCH": "0", "FORCE_SOURCE_DATE": "1", **os.environ}
    try:
        run = subprocess.run(
            command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True, timeout=_TIMEOUT
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise OutputError(f"XeLaTeX did not run ({error}); use --engine embedded") from None
    if run.returncode:
        lines = (run.stdout + run.stderr).decode(errors="replace").splitlines()
        reason = next((line for line in lines if line.startswith("!")), lines[-1] if lines else "no message")
        raise OutputError(
            f"XeLaTeX failed ({reason.lstrip('! ')}); mend the TeX installation, or use --engine embedded"
        )
