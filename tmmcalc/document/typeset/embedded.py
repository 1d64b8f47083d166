"""Typesets the same LaTeX body without TeX: pandoc turns it into Typst, and Typst into a PDF.

Typst runs twice: it measures the blocks, and then sets them on the pages that `pagination` has chosen.
"""

import json
import re
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any

import typst

from tmmcalc.common.languages import language_named
from tmmcalc.common.messages import Message
from tmmcalc.document.note import Note
from tmmcalc.document.typeset.pagination import Block, paginate
from tmmcalc.document.typeset.pandoc import convert
from tmmcalc.document.typeset.source import STYLE
from tmmcalc.errors import OutputError


def typeset(note: Note, folder: Path) -> bytes:
    """`folder` holds the note's figures and fonts."""
    type_ = {"font": note.font, "size": f"{note.profile.size:g}", "pitch": f"{note.profile.line_pitch:g}"}
    inputs = {"lang": language_named(note.lang).typst_lang, "title": note.title, **type_}
    fonts = typst.Fonts(font_paths=[str(folder / "fonts")])

    def compiler(items: str, **job: str) -> typst.Compiler:
        return typst.Compiler(_document(items, note.lang).encode(), str(folder), fonts, sys_inputs=inputs | job)

    def measure(body: str) -> tuple[str, dict[str, Any]]:
        items = _items(replace(note, body=body))
        return items, json.loads(compiler(items, measure="").query("<measured>", field="value", one=True))

    try:
        with ThreadPoolExecutor(2) as pool:  # either program would use one core for this
            items, measured = zip(*pool.map(measure, _halves(note.body)), strict=True)
        pages = paginate([Block(**block) for half in measured for block in half["blocks"]], measured[0]["height"])
        pdf = compiler("".join(items), pages=json.dumps(list(map(vars, pages)))).compile(format="pdf", pdf_tags=False)
    except typst.TypstError as error:
        raise OutputError(Message("Typst could not set the note: {reason}", reason=error.message)) from None
    assert isinstance(pdf, bytes)
    return pdf


def to_typst(note: Note) -> str:
    """A whole document. Unless it is given the input `pages`, Typst breaks the pages by itself."""
    return _document(_items(note), note.lang)


def _document(items: str, lang: str) -> str:
    indent = language_named(lang).table_caption_indent
    style = (STYLE / "tmmnote.typ").read_text(encoding="utf-8")
    return f"#let caption-indent = {indent:g}mm\n{style}\n#tmm-note((\n{items}))\n"


def _halves(body: str) -> list[str]:
    """Parted at a heading."""
    middle = re.compile(r"^\\tmm(chapter|section|step)\{", re.MULTILINE).search(body, len(body) // 2)
    return [body[: middle.start()], body[middle.start() :]] if middle else [body]


def _items(note: Note) -> str:
    with tempfile.TemporaryDirectory(prefix="tmm-report-") as scratch:
        return _tighten(convert(note, "typst-smart", "typst.lua", Path(scratch)).decode())


def _tighten(source: str) -> str:
    """Typst, unlike TeX, keeps the spaces around words in a formula. An empty comment parts names without one."""
    source = re.sub(r'(?<=\w) (?=upright\(")', "/**/", source)
    source = re.sub(r'(?<!\$) (?=upright\(")', "", source)
    return re.sub(r'(upright\("[^"]*"\)) (?!\$)', r"\1", source)
