"""Tries each engine on a real page, and finds out which fonts a project would get."""

import re
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

import pypdfium2

from tmmcalc.common.messages import Message, with_cure, without_cure
from tmmcalc.common.resources import lettering_fonts
from tmmcalc.document.typeset import xelatex
from tmmcalc.document.typeset.pandoc import find_pandoc
from tmmcalc.errors import OutputError
from tmmcalc.project.builder import build_assignment
from tmmcalc.solver import solve
from tmmcalc.variant import load
from tmmcalc.variant.catalogue import catalogue

_TEX_CURE = {
    "linux": Message("run `sudo apt install texlive-xetex texlive-lang-cyrillic fonts-lmodern`"),
    "darwin": Message("install MacTeX"),
}.get(sys.platform, Message("install TeX Live or MiKTeX"))
_TEXT_FONTS = {"TimesNewRoman": Message("Times New Roman"), "LiberationSerif": Message("Liberation Serif")}


@dataclass(frozen=True)
class Finding:
    subject: str
    state: str  # with the cure, unless it is sound
    is_sound: bool
    is_engine: bool = False


def examine() -> Iterator[Finding]:
    yield Finding("Python", sys.version.split()[0], True)
    pandoc = _examine_pandoc()
    yield pandoc
    results, fonts = solve(load(catalogue()[0])), set[str]()
    trials = (
        (Message("embedded engine"), "embedded", Message("run `pip install --force-reinstall typst pypandoc-binary`")),
        ("XeLaTeX", "xelatex", _TEX_CURE),
    )
    for subject, engine, cure in trials:
        if engine == "xelatex" and not xelatex.is_installed():
            yield Finding(
                subject, Message("not installed, and not required; to have it, {cure}", cure=cure), False, True
            )
            continue
        if engine == "embedded" and not pandoc.is_sound:
            yield Finding(subject, Message("needs pandoc, and so does the note for Word"), False, True)
            continue
        with tempfile.TemporaryDirectory(prefix="tmm-report-") as scratch:
            try:
                fonts |= _fonts_in(build_assignment(results, scratch, engine=engine).files[0])
            except OutputError as error:
                yield Finding(subject, with_cure(without_cure(error.message), cure), False, True)
            else:
                yield Finding(subject, _success(engine), True, True)
    if font := next((name for key, name in _TEXT_FONTS.items() if any(key in found for found in fonts)), None):
        yield Finding(Message("text font"), font, True)
    elif fonts:
        yield Finding(
            Message("text font"),
            Message("STIX stands in; install Times New Roman, or the package fonts-liberation"),
            False,
        )
    if installed := lettering_fonts():
        yield Finding(Message("drawing font"), Message("osifont ({path})", path=installed[0]), True)
    else:
        yield Finding(
            Message("drawing font"),
            Message("DejaVu Sans stands in; install osifont, or the package fonts-osifont"),
            False,
        )


def _success(engine: str) -> str:
    if engine == "embedded":
        return Message("sets a test page (Typst {version})", version=metadata.version("typst"))
    return Message("sets a test page")


def _examine_pandoc() -> Finding:
    try:
        pandoc = find_pandoc()
    except OutputError as error:
        return Finding("pandoc", error.message, False)
    return Finding("pandoc", f"{pandoc.version} ({pandoc.path})", True)


def _fonts_in(pdf: Path) -> set[str]:
    with pypdfium2.PdfDocument(pdf) as pages:
        texts = pages[0].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_TEXT], max_depth=1)
        return {re.sub(r"\W", "", text.get_font().get_base_name()) for text in texts}
