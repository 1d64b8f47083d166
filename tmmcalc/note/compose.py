"""Fills the templates: from results to the note's LaTeX and the drawings that it includes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from jinja2 import Environment, FileSystemLoader, StrictUndefined, pass_context
from jinja2.ext import Extension
from jinja2.runtime import Context

from tmmcalc.drawing import frames
from tmmcalc.drawing.pdf import to_pdf
from tmmcalc.drawing.primitives import NOTE
from tmmcalc.drawing.sheets.album import Album
from tmmcalc.note.chapters import (
    appendix,
    cam,
    dynamics,
    forces,
    gear_pair,
    gear_train,
    handout,
    kinematics,
    recipes,
    structure,
    synthesis,
)
from tmmcalc.note.materials import Materials
from tmmcalc.note.numbering import Numbering
from tmmcalc.note.tables import text_column
from tmmcalc.note.working.inputs import Inputs
from tmmcalc.note.working.loads import load_workings
from tmmcalc.note.writer import FILTERS, Writer
from tmmcalc.resources import TEMPLATES
from tmmcalc.results import Results
from tmmcalc.vocabulary import Vocabulary


@dataclass(frozen=True)
class Note:
    lang: str
    title: str
    body: str  # LaTeX in the semantic commands of templates/style
    files: Mapping[str, bytes]  # figures and page frames, by path from note.tex


class _KeepParagraphs(Extension):
    """A line statement swallows the blank lines after it, and in LaTeX a blank line ends a paragraph."""

    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        return source.replace("\n\n", "\n<##>\n")


@cache
def _environment(lang: str) -> Environment:
    @pass_context
    def finalize(context: Context, value: object) -> object:
        return context["w"].inline(value)

    environment = Environment(
        loader=FileSystemLoader(TEMPLATES / lang),
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
        line_statement_prefix="%%",
        extensions=[_KeepParagraphs],
        undefined=StrictUndefined,
        keep_trailing_newline=True,
        finalize=finalize,
    )
    environment.filters.update(FILTERS)
    return environment


def _assignment(materials: Materials) -> dict[str, object]:
    """What the assignment's template needs; the other chapters use it too."""
    results, words = materials.results, materials.words
    linkage, section = results.linkage, results.variant.linkage
    return {
        "results": results,
        "document": results.variant.document,
        "inscription": frames.Inscription.of(results.variant, words),
        "inputs": Inputs(results, words),
        "words": words,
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


def _linkage_chapters(materials: Materials) -> dict[str, object]:
    if (linkage := materials.results.linkage) is None:
        return dict.fromkeys(("synthesis", "forces", "dynamics"))
    flywheel = materials.results.flywheel
    return {
        "recipes": recipes.prepare(materials),
        "synthesis": synthesis.prepare(materials),
        "kinematics": kinematics.prepare(materials),
        "forces": forces.prepare(materials) if linkage.mechanism.is_loaded else None,
        "dynamics": dynamics.prepare(materials, flywheel) if flywheel else None,
        "appendix": appendix.prepare(materials),
    }


def compose(results: Results, album: Album, words: Vocabulary) -> Note:
    return compose_from(Materials(results, words, album))


def compose_from(materials: Materials) -> Note:
    """Leaves the figures in `materials`."""
    results = materials.results
    data = {
        **_assignment(materials),
        "album": materials.album,
        **_linkage_chapters(materials),
        "gear_train": gear_train.prepare(materials, results.gear_train) if results.gear_train else None,
        "gear_pair": gear_pair.prepare(materials, results.gear_pair) if results.gear_pair else None,
        "cam": cam.prepare(materials, results.cam) if results.cam else None,
        "cam_rpm": results.variant.cam and results.variant.cam.rpm,
    }
    return _filled("note.tex", "note", data, materials)


def compose_assignment(results: Results, words: Vocabulary) -> Note:
    """The assignment alone, to hand out."""
    materials = Materials(results, words, Album((), None))
    data = _assignment(materials) | {"handout": handout.prepare(materials)}
    return _filled("assignment.tex", "assignment", data, materials)


def _filled(template_name: str, kind: str, data: Mapping[str, object], materials: Materials) -> Note:
    words = materials.words
    template, numbering = _environment(words.lang).get_template(template_name), None
    for _ in range(2):
        numbering = Numbering(numbering)
        writer = Writer(numbering, words)
        body = template.render(data, w=writer)
    files = {
        f"figures/{key}.pdf": to_pdf(materials.figures[key].drawing, materials.figures[key].style)
        for key in dict.fromkeys(writer.figures_used)
    }
    inscription = frames.Inscription.of(materials.results.variant, words)
    pages = {
        "plain": frames.plain_frame(frames.A4),
        "first": frames.first_text_frame(inscription, words),
        "next": frames.next_text_frame(inscription, words),
    }
    files |= {f"figures/frame-{name}.pdf": to_pdf(drawing, NOTE, frames.A4) for name, drawing in pages.items()}
    return Note(words.lang, f"{inscription.title}. {words.title_block[kind]}", _tidy(body), files)


def _tidy(body: str) -> str:
    """Drops the indentation and the runs of blank lines that the templates' logic leaves."""
    paragraphs = "\n".join(line.strip() for line in body.splitlines()).split("\n\n")
    return "\n\n".join(paragraph.strip("\n") for paragraph in paragraphs if paragraph.strip()) + "\n"
