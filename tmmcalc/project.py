"""Builds a whole project: the note, the sheets and the results, in one folder."""

import os
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from tmmcalc.drawing.frames import A1
from tmmcalc.drawing.pdf import to_pdf
from tmmcalc.drawing.primitives import SHEET
from tmmcalc.drawing.sheets.album import Album, draw_album
from tmmcalc.drawing.tiles import to_tiles
from tmmcalc.errors import Fault, InputError, OutputError
from tmmcalc.export import cam_csv, to_json
from tmmcalc.findings import warnings
from tmmcalc.note.compose import Note, compose
from tmmcalc.note.typeset import embedded, xelatex
from tmmcalc.note.typeset.source import source_files
from tmmcalc.results import Results
from tmmcalc.solver import solve
from tmmcalc.variant import Variant
from tmmcalc.vocabulary import Vocabulary, languages, vocabulary

ENGINES = ("auto", "xelatex", "embedded")
PROFILES = ("full",)


@dataclass(frozen=True)
class Project:
    """What `build` wrote."""

    folder: Path
    files: tuple[Path, ...]  # the note, its source, the sheets and the results
    engine: str  # "xelatex" or "embedded"
    results: Results
    notices: tuple[str, ...]


def build(
    variant: Results | Variant | str | os.PathLike[str],
    out: str | os.PathLike[str] = "build",
    *,
    engine: str = "auto",
    lang: str | None = None,
    profile: str | None = None,
    dxf: bool = False,
    tiles: bool = False,
) -> Project:
    """Writes the project into `out/<variant's name>/`. Nothing there changes until every file has been made."""
    _require("engine", engine, ENGINES)
    _require("lang", lang, tuple(languages()))
    _require("profile", profile, PROFILES)
    results = variant if isinstance(variant, Results) else solve(variant)
    document, name = results.variant.document, results.variant.name
    if not (results.linkage or results.gear_train or results.gear_pair or results.cam):
        fault = Fault(
            "linkage", "there is nothing to write a note on; add [linkage], [gear_train], [gear_pair] or [cam]"
        )
        raise InputError.in_file(results.variant.source, [fault])
    if not name.strip(". "):
        raise InputError(f"{results.variant.source}: this name cannot be a folder's; rename the file")
    notices = warnings(results)
    if lang is None and (lang := document.lang) not in languages():
        notices.append(f'document.lang: there are no templates for "{lang}", so the note is in Ukrainian')
        lang = "uk"
    if profile is None and document.profile not in PROFILES:
        notices.append(f'document.profile: there is no profile "{document.profile}", so "full" is used')
    words = vocabulary(lang)
    album = draw_album(results, words)
    note, sheets = compose(results, album, words), _sheet_files(album, words, dxf=dxf, tiles=tiles)
    files = source_files(note)
    folder = Path(out) / name
    try:
        files["note.pdf"], used = _typeset(note, files, engine, notices)
        files |= sheets
        files["results.json"] = to_json(results).encode()
        if results.cam:
            files["cam.csv"] = cam_csv(results.cam).encode()
        _publish(files, folder)
    except OSError as error:
        cure = "close the file if a viewer has it open, check the free space, or choose another --out"
        raise OutputError(f"{error.filename2 or error.filename or folder}: {error.strerror}; {cure}") from None
    if results.linkage and not results.linkage.mechanism.is_loaded:
        notices.append("the linkage has no masses or loads, so the note has no chapter on forces")
    if stale := sorted({path.name for path in folder.glob("sheet[0-9]*")} - sheets.keys()):
        notices.append(f"these files are not from this build, and may be out of date: {', '.join(stale)}")
    main = tuple(
        folder / file for file in ("note.pdf", "note.tex", *sheets, "results.json", "cam.csv") if file in files
    )
    return Project(folder, main, used, results, tuple(notices))


def _sheet_files(album: Album, words: Vocabulary, *, dxf: bool, tiles: bool) -> dict[str, bytes]:
    files = {}
    for sheet in album.sheets:
        name, drawing = f"sheet{sheet.number}", sheet.drawing
        files[f"{name}.pdf"] = to_pdf(drawing, SHEET, A1, words.drawing[sheet.subject])
        if dxf:
            from tmmcalc.drawing.dxf import to_dxf  # ezdxf is slow to import

            files[f"{name}.dxf"] = to_dxf(drawing, SHEET, A1)
        if tiles:
            files[f"{name}-a4.pdf"] = to_tiles(drawing, SHEET, A1, sheet.number, words)
    return files


def _require(option: str, value: str | None, allowed: tuple[str, ...]) -> None:
    if value is not None and value not in allowed:
        raise InputError(f'--{option}: "{value}" is not available; use {" or ".join(allowed)}')


def _write(files: Mapping[str, bytes], folder: Path) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def _typeset(note: Note, sources: Mapping[str, bytes], engine: str, notices: list[str]) -> tuple[bytes, str]:
    with tempfile.TemporaryDirectory(prefix="tmm-report-") as scratch:
        _write(sources, Path(scratch))
        if engine == "xelatex" or (engine == "auto" and xelatex.is_installed()):
            try:
                return xelatex.typeset(Path(scratch)), "xelatex"
            except OutputError as error:
                if engine == "xelatex":
                    raise
                notices.append(f"{str(error).rpartition('; ')[0]}; the embedded engine was used instead")
        return embedded.typeset(note, Path(scratch)), "embedded"


def _publish(files: Mapping[str, bytes], folder: Path) -> None:
    """Writes everything beside its place first, so that a full disk cannot leave half a file."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".new-", dir=folder) as staging:
        _write(files, Path(staging))
        # A viewer may lock the PDFs: they go first, so that a refusal comes before the rest has changed.
        for name in sorted(files, key=lambda name: ("/" in name, not name.endswith(".pdf"))):
            (folder / name).parent.mkdir(exist_ok=True)
            (Path(staging) / name).replace(folder / name)
