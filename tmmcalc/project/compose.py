"""Fills the templates: from results to the note's LaTeX and the drawings that it includes."""

from collections.abc import Mapping

from tmmcalc.chapters.album import Album
from tmmcalc.chapters.assignment import handout
from tmmcalc.chapters.assignment.inputs import Inputs
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.forces.working.applied import load_workings, masses_by_weight
from tmmcalc.chapters.linkage import structure
from tmmcalc.chapters.linkage.working.cylinder import CylinderDrive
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


def _assignment_variables(context: ChapterContext) -> dict[str, object]:
    """What the assignment's template needs; the other chapters use it too."""
    results, words = context.results, context.words
    return {
        "results": results,
        "document": results.variant.document,
        "inscription": Inscription.of(results.variant, words),
        "inputs": Inputs(results, words),
        "words": words,
        "profile": context.profile,
        "column": text_column,
        "is_repeat": False,  # true where a template is filled again, for a further position or cam
        "handout": None,  # its figures, if the assignment stands alone
        **_linkage_variables(context),
    }


def _linkage_variables(context: ChapterContext) -> dict[str, object]:
    linkage, section = context.results.at_mean_speed, context.results.variant.linkage
    if linkage is None:
        absent = dict.fromkeys(("linkage", "mechanism", "studied", "loaded", "structure", "drive"))
        return {**absent, "loads": [], "free_direction": False, "studied_labels": [], "masses_by_weight": []}
    direction_is_auto = section is not None and section.crank.direction == "auto"
    return {
        "linkage": linkage,
        "mechanism": linkage.mechanism,
        "drive": CylinderDrive.of(linkage.mechanism),
        "studied": linkage.positions[linkage.studied],
        "loaded": linkage.cycle.studied_position,
        "structure": context.prepared(structure.prepare),
        "loads": load_workings(linkage, context.words),
        "studied_labels": [study.cycle.studied_position.label for study in linkage.studies],
        "masses_by_weight": masses_by_weight(linkage.mechanism),
        "free_direction": direction_is_auto and linkage.stroke is not None,
    }


def _chapter_variables(context: ChapterContext) -> dict[str, object]:
    """The variables of each chapter that the note has, and None for those of the others."""
    present = present_chapters(context.results, context.profile)
    variables: dict[str, object] = {}
    for chapter in CHAPTERS:
        for name, prepare in (chapter.variables or {}).items():
            if chapter in present:
                variables[name] = context.prepared(prepare)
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
    """The note on these results, ready to typeset. It takes its scale factors from the sheets of `album`."""
    return compose_from(ChapterContext(results, words, album, profile=profile or load_profile()))


def compose_from(materials: ChapterContext) -> Note:
    """Does as `compose`, and leaves the figures in `materials`."""
    variables = _assignment_variables(materials) | _chapter_variables(materials)
    schemes = handout.prepare(materials, "given-")
    variables |= {
        "given_schemes": {key: f"given-{key}" for key in schemes},
        "album": materials.album,
        "sheet_format": frames.format_name(materials.album.size),
        "outline": _outline(materials),
    }
    return _fill("note.tex", "note", variables, materials)


def compose_assignment(results: Results, words: Vocabulary, profile: Profile) -> Note:
    """The assignment alone, to hand out."""
    context = ChapterContext(results, words, Album((), None), profile=profile)
    variables = _assignment_variables(context)
    schemes = handout.prepare(context)  # last, as its scheme replaces the one that states a scale
    variables |= {"handout": schemes, "given_schemes": {key: key for key in schemes}}
    return _fill("assignment.tex", "assignment", variables, context)


def _fill(template: str, title_key: str, variables: Mapping[str, object], context: ChapterContext) -> Note:
    words = context.words
    body, figure_keys = _render_twice(template, variables, context)
    inscription = Inscription.of(context.results.variant, words)
    page_frames = {
        "plain": frames.plain_frame(frames.A4),
        "first": frames.first_text_frame(inscription, words),
        "next": frames.next_text_frame(inscription, words),
    }
    pictures: dict[str, Picture] = {}
    for key in figure_keys:
        figure = context.figures[key]
        pictures[f"figures/{key}.pdf"] = (figure.drawing, figure.style, None)
    plots = {f"figures/{key}.pdf": pdf for key in figure_keys if (pdf := context.figures[key].pdf)}
    for name, drawing in page_frames.items():
        pictures[f"figures/frame-{name}.pdf"] = (drawing, NOTE, frames.A4)
    title = f"{inscription.title}. {words.title_block[title_key]}"
    return Note(words.lang, title, _tidy(body), Pictures(pictures, plots), context.profile, page_frames)


def _render_twice(template: str, variables: Mapping[str, object], context: ChapterContext) -> tuple[str, list[str]]:
    """The LaTeX, and the keys of the figures in it. The first pass finds the numbers that the second one cites."""
    words, profile = context.words, context.profile
    numbering = None
    for _ in range(2):
        numbering = Numbering(numbering, floats_by_chapter=profile.numbering == "chapter")
        writer = Writer(numbering, words)
        body = render(template, words.lang, profile.folder, {**variables, "w": writer})
    return body, writer.figures_used


def _tidy(body: str) -> str:
    """Drops the indentation and the runs of blank lines that the templates' logic leaves."""
    unindented = "\n".join(line.strip() for line in body.splitlines())
    paragraphs = [paragraph.strip("\n") for paragraph in unindented.split("\n\n") if paragraph.strip()]
    return "\n\n".join(paragraphs) + "\n"
