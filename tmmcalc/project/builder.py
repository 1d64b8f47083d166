"""Builds a whole project: the note, the sheets and the results, in one folder."""

import os
import tempfile
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from tmmcalc.chapters.album import Album
from tmmcalc.chapters.cam.note import coordinates_file
from tmmcalc.common.files import file_errors, safe_name, write_all
from tmmcalc.common.messages import Message, with_cure, without_cure
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.inscription import Inscription
from tmmcalc.document.note import Note
from tmmcalc.document.pictures import Pictures
from tmmcalc.document.profile import PROFILES as PROFILES
from tmmcalc.document.profile import Profile
from tmmcalc.document.typeset import embedded, xelatex
from tmmcalc.document.typeset.fonts import glyph_warnings
from tmmcalc.document.typeset.source import source_files
from tmmcalc.drawing.pdf import to_pdf
from tmmcalc.drawing.primitives import SHEET
from tmmcalc.drawing.tiles import to_tiles
from tmmcalc.errors import OutputError
from tmmcalc.project.album import draw_album
from tmmcalc.project.compose import compose, compose_assignment
from tmmcalc.project.export import cam_csv, cam_workbook, to_json
from tmmcalc.project.folder import digests, replace_files, replace_project
from tmmcalc.project.options import ENGINES as ENGINES
from tmmcalc.project.options import Options as Options
from tmmcalc.project.options import choose_engine, require_available
from tmmcalc.project.scope import left_out_notices, select_for_profile
from tmmcalc.results import Results
from tmmcalc.solver import solve
from tmmcalc.solver.findings import require_agreement, warnings
from tmmcalc.variant import Variant

STAGES = ("sheets", "note", "typesetting", "word")

_Sources = Callable[[], Mapping[str, bytes]]


@dataclass(frozen=True)
class Project:
    """What `build` wrote.

    Example::

        project = tmmcalc.build("variant13_3", "build")
        project.folder  # build/variant13_3
        [file.name for file in project.files]  # note.pdf, note.tex, sheet1.pdf, …
        project.results.flywheel.inertia  # the numbers behind them
    """

    folder: Path
    files: tuple[Path, ...]  # the note, its source, the sheets and the results
    engine: str  # "xelatex" or "embedded"
    results: Results
    notices: tuple[str, ...]  # warnings: English text that `translation.translate` can put in another language
    written: tuple[str, ...] = field(default=(), repr=False)  # every file, by its path from the folder
    digests: Mapping[str, str] = field(default_factory=dict, repr=False)  # of the written files
    folder_notices: tuple[str, ...] = ()  # those of `notices` that tell what this build found in the folder


def build(
    variant: Results | Variant | str | os.PathLike[str],
    out: str | os.PathLike[str] = "build",
    *,
    engine: str = "auto",
    lang: str | None = None,
    profile: str | None = None,
    dxf: bool = False,
    tiles: bool = False,
    docx: bool = False,
    name: str | None = None,
    progress: Callable[[str], object] = lambda stage: None,
) -> Project:
    """Writes the project into `out/<name>/`, by default the variant's. Nothing there changes until all is made.

    `variant` is a catalogue name, a path, or what `load` or `solve` returned. `engine` is "xelatex", "embedded" or
    "auto". `lang` and `profile` go over those of the variant's [document]. `dxf`, `tiles` and `docx` add the sheets for
    CAD, the sheets on A4 pages and the note for Word. `progress` is told each of STAGES as it begins.

    It raises `InputError` for a variant that cannot be used, and `OutputError` if a typesetter or the disk fails.

    Example::

        project = tmmcalc.build("variant13_3", "build", lang="ru", docx=True)
        print(project.folder / "note.pdf", *project.notices)
    """
    require_available(engine, lang)
    whole = variant if isinstance(variant, Results) else solve(variant)
    require_agreement(whole)
    name, notices = _within(name or whole.variant.name), warnings(whole)
    results, words, style = select_for_profile(whole, lang, profile)
    notices += left_out_notices(whole, results)
    folder = Path(out) / name
    with file_errors(folder), _typesetter(engine, words.lang, style, notices) as typeset:
        progress("sheets")
        album = draw_album(results, words, style)
        progress("note")
        note = compose(results, album, words, style)
        notices += [*glyph_warnings(results.variant, note), *Inscription.of(results.variant, words).warnings()]
        progress("typesetting")
        with ThreadPoolExecutor(1) as beside:  # the typesetter is another process, so the two overlap
            sources = beside.submit(source_files, note)
            drawn = beside.submit(_sheet_files, album, words, dxf=dxf, tiles=tiles)
            tables = beside.submit(_cam_files, results)
            pdf, used = typeset(note, sources.result)
        files, sheets = {**sources.result(), "note.pdf": pdf}, drawn.result()
        if docx:
            progress("word")
            from tmmcalc.document.word import to_docx  # slow to import

            files["note.docx"] = to_docx(note, files["note.pdf"])
        files |= sheets
        files["results.json"] = to_json(whole).encode()
        files |= tables.result()
        in_folder = replace_project(files, folder)
    if results.linkage and not results.linkage.mechanism.is_loaded and "forces" in style.names:
        notices.append(Message("the linkage has no masses or loads, so the note has no chapter on forces"))
    if stale := sorted({path.name for path in folder.glob("sheet[0-9]*")} - sheets.keys()):
        in_folder.append(
            Message("these files are not from this build, and may be out of date: {files}", files=", ".join(stale))
        )
    listed = ("note.pdf", "note.docx", "note.tex", *sheets, "results.json", *tables.result())
    main = tuple(folder / file for file in listed if file in files)
    return Project(folder, main, used, whole, (*notices, *in_folder), tuple(files), digests(files), tuple(in_folder))


def _cam_files(results: Results) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    for number, design in enumerate(results.cams, 1):
        path = Path(coordinates_file(number))
        files |= {path.name: cam_csv(design).encode(), path.with_suffix(".xlsx").name: cam_workbook(design)}
    return files


def build_assignment(
    results: Results,
    out: str | os.PathLike[str],
    *,
    name: str | None = None,
    engine: str = "auto",
    lang: str | None = None,
    profile: str | None = None,
) -> Project:
    """Writes the assignment alone, with no answers, as `out/<name>.pdf`. A user's file of that name is kept."""
    require_available(engine, lang)
    require_agreement(results)
    notices = warnings(results)
    shown, words, style = select_for_profile(results, lang, profile)
    note = compose_assignment(shown, words, style)
    notices += glyph_warnings(shown.variant, note)
    folder, name = Path(out), f"{_within(name or results.variant.name)}.pdf"
    with file_errors(folder), _typesetter(engine, note.lang, note.profile, notices) as typeset:
        pdf, used = typeset(note, lambda: source_files(note))
        in_folder = tuple(replace_files({name: pdf}, folder))
    return Project(folder, (folder / name,), used, results, (*notices, *in_folder), (name,), folder_notices=in_folder)


def _within(name: str) -> str:
    """A name that cannot lead out of the output folder."""
    return name if Path(name).name == name and name.strip(". ") and name.isprintable() else safe_name(name)


def _sheet_files(album: Album, words: Vocabulary, *, dxf: bool, tiles: bool) -> dict[str, bytes]:
    files = {}
    for sheet in album.sheets:
        name, drawing = f"sheet{sheet.number}", sheet.drawing
        files[f"{name}.pdf"] = to_pdf(drawing, SHEET, album.size, words.drawing[sheet.subject])
        if dxf:
            from tmmcalc.drawing.dxf import to_dxf  # ezdxf is slow to import

            files[f"{name}.dxf"] = to_dxf(drawing, SHEET, album.size)
        if tiles:
            files[f"{name}-a4.pdf"] = to_tiles(drawing, SHEET, album.size, sheet.number, words)
    return files


@contextmanager
def _typesetter(
    engine: str, lang: str, profile: Profile, notices: list[str]
) -> Iterator[Callable[[Note, _Sources], tuple[bytes, str]]]:
    """Gives a function from a note to its PDF and the engine used. XeLaTeX is started at once, to load meanwhile."""
    with tempfile.TemporaryDirectory(prefix="tmm-report-") as scratch, ExitStack() as running:
        folder, uses_tex = Path(scratch), choose_engine(engine) == "xelatex"
        draft = running.enter_context(xelatex.early_draft(lang, profile, folder)) if uses_tex else None

        def typeset(note: Note, sources: _Sources) -> tuple[bytes, str]:
            if uses_tex:
                # The draft takes blanks for the figures, and so need not wait for the sources.
                blanks = note.files.blanks() if isinstance(note.files, Pictures) else note.files
                write_all(source_files(replace(note, files=blanks)), folder)
                try:
                    return xelatex.typeset(folder, lambda: write_all(sources(), folder), draft), "xelatex"
                except OutputError as error:
                    if engine == "xelatex":
                        raise
                    notices.append(
                        with_cure(without_cure(error.message), Message("the embedded engine was used instead"))
                    )
            write_all(sources(), folder)
            return embedded.typeset(note, folder), "embedded"

        yield typeset
