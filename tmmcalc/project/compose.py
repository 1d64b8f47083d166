"""Fills the templates: from results to the note's LaTeX and the drawings that it includes."""

from collections.abc import Mapping

from tmmcalc.chapters.album import Album
from tmmcalc.chapters.assignment import handout
from tmmcalc.chapters.assignment.inputs import Inputs
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.forces.working.loads import load_workings
from tmmcalc.chapters.linkage import structure
from tmmcalc.chapters.registry import CHAPTERS, present_chapters
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.inscription import Inscription
from tmmcalc.document.note import Note
from tmmcalc.document.numbering import Numbering
from tmmcalc.document.pictures import Picture, Pictures
from tmmcalc.document.profile import Profile
from tmmcalc.document.tables import text_column
from tmmcalc.document.templates import render
from tmmcalc.document.writer import Writer
from tmmcalc.drawing import frames
from tmmcalc.drawing.primitives import NOTE
from tmmcalc.project.profiles import load_profile
from tmmcalc.results import Results


def _assignment(materials: ChapterContext) -> dict[str, object]:
    """What the assignment's template needs; the other chapters use it too."""
    results, words = materials.results, materials.words
    linkage, section = results.linkage, results.variant.linkage
    return {
        "results": results,
        "document": results.variant.document,
        "inscription": Inscription.of(results.variant, words),
        "inputs": Inputs(results, words),
        "words": words,
        "profile": materials.profile,
        "column": text_column,
        "handout": None,  # its figures, if the assignment stands alone
        "linkage": linkage,
        "mechanism": linkage and linkage.mechanism,
        "studied": linkage and linkage.positions[linkage.studied],
        "loaded": linkage and linkage.cycle.studied_position,
        "structure": linkage and structure.prepare(materials),
        "loads": load_workings(linkage, words) if linkage else [],
        "free_direction": bool(linkage and section and section.crank.direction == "auto" and linkage.stroke),
    }


def _chapters(context: ChapterContext) -> dict[str, object]:
    """The variables of each chapter that the note has, and None for those of the others."""
    present = present_chapters(context.results, context.profile)
    variables: dict[str, object] = {}
    for chapter in CHAPTERS:
        for name, prepare in (chapter.variables or {}).items():
            if chapter in present:
                variables[name] = prepare(context)
            else:
                variables.setdefault(name, None)
    return variables


def _outline(context: ChapterContext) -> dict[str, object]:
    """The templates to fill, and which of their parts share a chapter."""
    present = present_chapters(context.results, context.profile)
    parts = {chapter.part for chapter in present}
    groups = [[part for part in group if part in parts] for group in context.profile.groups]
    shared = [group for group in groups if len(group) > 1]
    return {
        "templates": [chapter.template for chapter in present],
        "openers": [group[0] for group in shared],
        "sharers": [part for group in shared for part in group],
    }


def compose(results: Results, album: Album, words: Vocabulary, profile: Profile | None = None) -> Note:
    return compose_from(ChapterContext(results, words, album, profile=profile or load_profile()))


def compose_from(materials: ChapterContext) -> Note:
    """Leaves the figures in `materials`."""
    data = _assignment(materials) | _chapters(materials)
    data |= {"given_schemes": {key: f"given-{key}" for key in handout.prepare(materials, "given-")}}
    data |= {"album": materials.album, "sheet_format": frames.format_name(materials.album.size)}
    data |= {"outline": _outline(materials)}
    return _filled("note.tex", "note", data, materials)


def compose_assignment(results: Results, words: Vocabulary, profile: Profile) -> Note:
    """The assignment alone, to hand out."""
    materials = ChapterContext(results, words, Album((), None), profile=profile)
    data = _assignment(materials)
    keys = handout.prepare(materials)  # last, as its scheme replaces the one that states a scale
    data |= {"handout": keys, "given_schemes": {key: key for key in keys}}
    return _filled("assignment.tex", "assignment", data, materials)


def _filled(template: str, kind: str, data: Mapping[str, object], materials: ChapterContext) -> Note:
    words, profile, numbering = materials.words, materials.profile, None
    for _ in range(2):
        numbering = Numbering(numbering, floats_by_chapter=profile.numbering == "chapter")
        writer = Writer(numbering, words)
        body = render(template, words.lang, profile.folder, {**data, "w": writer})
    used = {key: materials.figures[key] for key in writer.figures_used}
    pictures: dict[str, Picture] = {key: (figure.drawing, figure.style, None) for key, figure in used.items()}
    inscription = Inscription.of(materials.results.variant, words)
    pages = {
        "plain": frames.plain_frame(frames.A4),
        "first": frames.first_text_frame(inscription, words),
        "next": frames.next_text_frame(inscription, words),
    }
    pictures |= {f"frame-{name}": (drawing, NOTE, frames.A4) for name, drawing in pages.items()}
    files = Pictures({f"figures/{key}.pdf": picture for key, picture in pictures.items()})
    return Note(words.lang, f"{inscription.title}. {words.title_block[kind]}", _tidy(body), files, profile, pages)


def _tidy(body: str) -> str:
    """Drops the indentation and the runs of blank lines that the templates' logic leaves."""
    paragraphs = "\n".join(line.strip() for line in body.splitlines()).split("\n\n")
    return "\n\n".join(paragraph.strip("\n") for paragraph in paragraphs if paragraph.strip()) + "\n"
