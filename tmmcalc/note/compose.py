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
    kinematics,
    recipes,
    structure,
    synthesis,
)
from tmmcalc.note.materials import Materials
from tmmcalc.note.numbering import Numbering
from tmmcalc.note.tables import text_column
from tmmcalc.note.working.inputs import Inputs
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


def _linkage_chapters(materials: Materials) -> dict[str, object]:
    if (linkage := materials.results.linkage) is None:
        return dict.fromkeys(("linkage", "mechanism", "synthesis", "forces", "dynamics"))
    flywheel, section = materials.results.flywheel, materials.results.variant.linkage
    return {
        "linkage": linkage,
        "mechanism": linkage.mechanism,
        "studied": linkage.positions[linkage.studied],
        "loaded": linkage.cycle.studied_position,
        "structure": structure.prepare(materials),
        "recipes": recipes.prepare(materials),
        "free_direction": bool(section and section.crank.direction == "auto" and linkage.stroke),
        "synthesis": synthesis.prepare(materials),
        "kinematics": kinematics.prepare(materials),
        "forces": forces.prepare(materials) if linkage.mechanism.is_loaded else None,
        "dynamics": dynamics.prepare(materials, flywheel) if flywheel else None,
        "appendix": appendix.prepare(materials),
    }


def compose(results: Results, album: Album, words: Vocabulary) -> Note:
    materials = Materials(results, words, album)
    inscription = frames.Inscription.of(results.variant, words)
    data = {
        "document": results.variant.document,
        "inscription": inscription,
        "inputs": Inputs(results, words),
        "words": words,
        "album": album,
        "column": text_column,
        **_linkage_chapters(materials),
        "gear_train": gear_train.prepare(materials, results.gear_train) if results.gear_train else None,
        "gear_pair": gear_pair.prepare(materials, results.gear_pair) if results.gear_pair else None,
        "cam": cam.prepare(materials, results.cam) if results.cam else None,
        "crank_drives_train": results.crank_drives_train,
        "cam_rpm": results.variant.cam and results.variant.cam.rpm,
    }
    template, numbering = _environment(words.lang).get_template("note.tex"), None
    for _ in range(2):
        numbering = Numbering(numbering)
        writer = Writer(numbering, words)
        body = template.render(data, w=writer)
    files = {
        f"figures/{key}.pdf": to_pdf(materials.figures[key].drawing, materials.figures[key].style)
        for key in dict.fromkeys(writer.figures_used)
    }
    pages = {
        "plain": frames.plain_frame(frames.A4),
        "first": frames.first_text_frame(inscription, words),
        "next": frames.next_text_frame(inscription, words),
    }
    files |= {f"figures/frame-{name}.pdf": to_pdf(drawing, NOTE, frames.A4) for name, drawing in pages.items()}
    return Note(words.lang, f"{inscription.title}. {words.title_block['note']}", _tidy(body), files)


def _tidy(body: str) -> str:
    """Drops the indentation and the runs of blank lines that the templates' logic leaves."""
    paragraphs = "\n".join(line.strip() for line in body.splitlines()).split("\n\n")
    return "\n\n".join(paragraph.strip("\n") for paragraph in paragraphs if paragraph.strip()) + "\n"
