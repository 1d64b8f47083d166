"""Runs the pandoc that comes inside the pypandoc wheel."""

import subprocess
from pathlib import Path

import pypandoc

from tmmcalc.errors import OutputError
from tmmcalc.note.compose import Note
from tmmcalc.note.typeset.source import STYLE


def _program() -> Path:
    """One on the PATH may be too old to write Typst."""
    folder = Path(pypandoc.__file__).parent / "files"
    program = next((path for path in (folder / "pandoc", folder / "pandoc.exe") if path.is_file()), None)
    if program is None:
        raise OutputError("pypandoc has no pandoc inside; run: pip install --force-reinstall pypandoc-binary")
    return program


def convert(note: Note, writer: str, lua_filter: str, folder: Path) -> bytes:
    """`folder` is a scratch one; it holds the figures, for a format that takes them in."""
    latex = (STYLE / "pandoc.tex").read_text(encoding="utf-8") + note.body
    # By a bare name, since on Windows Lua cannot open a path with Cyrillic in it. The user's own data stay unread.
    (folder / lua_filter).write_bytes((STYLE / lua_filter).read_bytes())
    options = [f"--to={writer}", "--output=-", f"--lua-filter={lua_filter}", "--data-dir=.", "--wrap=none"]
    command = [str(_program()), "--from=latex-smart", "--fail-if-warnings", *options]
    run = subprocess.run(command, input=latex.encode(), capture_output=True, cwd=folder)
    if run.returncode:
        raise OutputError(f"pandoc could not read the note: {run.stderr.decode(errors='replace').strip()[:500]}")
    return run.stdout
