"""Fills the templates: from results to the note's LaTeX and the drawings that it includes."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from tmmcalc.chapters.assignment import handout
from tmmcalc.chapters.assignment.inputs import Inputs
from tmmcalc.chapters.cam import note as cam
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.flywheel import note as dynamics
from tmmcalc.chapters.forces import note as forces
from tmmcalc.chapters.forces.working.loads import load_workings
from tmmcalc.chapters.gears import pair_note as gear_pair
from tmmcalc.chapters.gears import train_note as gear_train
from tmmcalc.chapters.linkage import appendix, kinematics, recipes, rgr, structure, synthesis
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.numbering import Numbering
from tmmcalc.document.pictures import Picture, Pictures
from tmmcalc.document.profile import SECTIONS, Profile, load_profile, template_of
from tmmcalc.document.tables import text_column
from tmmcalc.document.templates import render
from tmmcalc.document.writer import Writer
from tmmcalc.drawing import frames
from tmmcalc.drawing.primitives import NOTE, Drawing
from tmmcalc.project.album import Album
from tmmcalc.results import Results


@dataclass(frozen=True)
class Note:
    lang: str
    title: str
    body: str  # LaTeX in the semantic commands of templates/style
    files: Mapping[str, bytes]  # figures and page frames, by path from note.tex
    profile: Profile = field(default_factory=load_profile)
    frames: Mapping[str, Drawing] = field(default_factory=dict)  # "plain", "first" and "next"

    @property
    def font(self) -> str:
        """The profile's, with nothing in its name that any typesetter would take for markup."""
        return re.sub(r"[^\w .-]|_", "", self.profile.font)


def _assignment(materials: ChapterContext) -> dict[str, object]:
    """What the assignment's template needs; the other chapters use it too."""
    results, words = materials.results, materials.words
    linkage, section = results.linkage, results.variant.linkage
    return {
        "results": results,
        "document": results.variant.document,
        "inscription": frames.Inscription.of(results.variant, words),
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


def _chapters(materials: ChapterContext) -> dict[str, object]:
    """The data of each chapter that the note has; None for one that it has not."""
    results, parts = materials.results, materials.profile.names
    linkage, flywheel = results.linkage, results.flywheel
    has_synthesis = linkage and ("synthesis" in parts or "rgr" in parts)
    has_kinematics = linkage and "kinematics" in parts
    return {
        "recipes": recipes.prepare(materials) if has_synthesis else None,
        "synthesis": synthesis.prepare(materials) if has_synthesis else None,
        "kinematics": kinematics.prepare(materials) if has_kinematics else None,
        "rgr": rgr.prepare(materials) if linkage and "rgr" in parts else None,
        "forces": forces.prepare(materials) if linkage and linkage.mechanism.is_loaded and "forces" in parts else None,
        "dynamics": dynamics.prepare(materials, flywheel) if flywheel else None,
        "appendix": appendix.prepare(materials) if has_kinematics else None,
        "gear_train": gear_train.prepare(materials, results.gear_train) if results.gear_train else None,
        "gear_pair": gear_pair.prepare(materials, results.gear_pair) if results.gear_pair else None,
        "cam": cam.prepare(materials, results.cam) if results.cam else None,
    }


def _outline(profile: Profile, data: Mapping[str, object]) -> dict[str, object]:
    """The templates to fill, and which of their parts share a chapter."""

    def has_data(part: str) -> bool:
        key = part if part in data else SECTIONS.get(part, part)
        return key not in data or bool(data[key])

    groups = [list(filter(has_data, group)) for group in profile.groups]
    shared = [group for group in groups if len(group) > 1]
    return {
        "templates": [template_of(name) for group in groups for name in group],
        "openers": [group[0] for group in shared],
        "sharers": [name for group in shared for name in group],
    }


def compose(results: Results, album: Album, words: Vocabulary, profile: Profile | None = None) -> Note:
    return compose_from(ChapterContext(results, words, album, profile=profile or load_profile()))


def compose_from(materials: ChapterContext) -> Note:
    """Leaves the figures in `materials`."""
    cam_section = materials.results.variant.cam
    data = _assignment(materials) | _chapters(materials)
    data |= {"given_schemes": {key: f"given-{key}" for key in handout.prepare(materials, "given-")}}
    data |= {"album": materials.album, "sheet_format": frames.format_name(materials.album.size)}
    data |= {"outline": _outline(materials.profile, data), "cam_rpm": cam_section and cam_section.rpm}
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
    inscription = frames.Inscription.of(materials.results.variant, words)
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
