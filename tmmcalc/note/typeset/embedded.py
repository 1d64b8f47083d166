"""Typesets the same LaTeX body without TeX: pandoc turns it into Typst, and Typst into a PDF."""

import re
import subprocess
from pathlib import Path

import pypandoc
import typst

from tmmcalc.errors import OutputError
from tmmcalc.note.compose import Note
from tmmcalc.note.typeset.source import STYLE, font_name


def _pandoc() -> Path:
    """The pandoc inside the wheel: one on the PATH may be too old to write Typst."""
    folder = Path(pypandoc.__file__).parent / "files"
    program = next((path for path in (folder / "pandoc", folder / "pandoc.exe") if path.is_file()), None)
    if program is None:
        raise OutputError("pypandoc has no pandoc inside; run: pip install --force-reinstall pypandoc-binary")
    return program


def to_typst(note: Note) -> str:
    latex = (STYLE / "pandoc.tex").read_text(encoding="utf-8") + note.body
    command = [str(_pandoc()), "--from=latex-smart", "--to=typst-smart", "--wrap=none", "--fail-if-warnings"]
    run = subprocess.run([*command, f"--lua-filter={STYLE / 'typst.lua'}"], input=latex.encode(), capture_output=True)
    if run.returncode:
        raise OutputError(f"pandoc could not read the note: {run.stderr.decode(errors='replace').strip()[:500]}")
    return (STYLE / "tmmnote.typ").read_text(encoding="utf-8") + "\n" + _tighten(run.stdout.decode())


def _tighten(source: str) -> str:
    """Typst, unlike TeX, keeps the spaces around words in a formula. An empty comment parts names without one."""
    source = re.sub(r'(?<=\w) (?=upright\(")', "/**/", source)
    source = re.sub(r'(?<!\$) (?=upright\(")', "", source)
    return re.sub(r'(upright\("[^"]*"\)) (?!\$)', r"\1", source)


def typeset(note: Note, folder: Path) -> bytes:
    """`folder` holds the note's figures and fonts."""
    source = folder / "note.typ"
    source.write_text(to_typst(note), encoding="utf-8")
    type_ = {"font": font_name(note), "size": f"{note.profile.size:g}", "pitch": f"{note.profile.line_pitch:g}"}
    try:
        pdf = typst.compile(
            str(source),
            font_paths=[str(folder / "fonts")],
            sys_inputs={"lang": note.lang, "title": note.title, **type_},
            format="pdf",
            pdf_tags=False,
        )
    except typst.TypstError as error:
        raise OutputError(f"Typst could not set the note: {error.message}") from None
    assert isinstance(pdf, bytes)
    return pdf
