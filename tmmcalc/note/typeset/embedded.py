"""Typesets the same LaTeX body without TeX: pandoc turns it into Typst, and Typst into a PDF."""

import re
import tempfile
from pathlib import Path

import typst

from tmmcalc.errors import OutputError
from tmmcalc.note.compose import Note
from tmmcalc.note.typeset.pandoc import convert
from tmmcalc.note.typeset.source import STYLE


def to_typst(note: Note) -> str:
    with tempfile.TemporaryDirectory(prefix="tmm-report-") as scratch:
        body = convert(note, "typst-smart", "typst.lua", Path(scratch)).decode()
    return (STYLE / "tmmnote.typ").read_text(encoding="utf-8") + "\n" + _tighten(body)


def _tighten(source: str) -> str:
    """Typst, unlike TeX, keeps the spaces around words in a formula. An empty comment parts names without one."""
    source = re.sub(r'(?<=\w) (?=upright\(")', "/**/", source)
    source = re.sub(r'(?<!\$) (?=upright\(")', "", source)
    return re.sub(r'(upright\("[^"]*"\)) (?!\$)', r"\1", source)


def typeset(note: Note, folder: Path) -> bytes:
    """`folder` holds the note's figures and fonts."""
    source = folder / "note.typ"
    source.write_text(to_typst(note), encoding="utf-8")
    type_ = {"font": note.font, "size": f"{note.profile.size:g}", "pitch": f"{note.profile.line_pitch:g}"}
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
