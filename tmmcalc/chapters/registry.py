"""The one list of the parts that a project can have."""

from collections.abc import Iterator

from tmmcalc.chapters.cam.chapter import CAM
from tmmcalc.chapters.chapter import Chapter
from tmmcalc.chapters.flywheel.chapter import DYNAMICS
from tmmcalc.chapters.forces.chapter import FORCES
from tmmcalc.chapters.gears.chapter import PAIR, TRAIN
from tmmcalc.chapters.linkage.chapter import KINEMATICS, RGR, STRUCTURE, SYNTHESIS
from tmmcalc.document.profile import Profile
from tmmcalc.results import Results

# The assignment lists its data in this order. That of the note and the sheets is the profile's.
CHAPTERS = (
    Chapter("title", "title.tex", is_in_every_note=True),
    Chapter("assignment", "assignment.tex", is_in_every_note=True),
    Chapter("abstract", "abstract.tex"),
    Chapter("contents", "contents.tex", is_in_every_note=True),
    Chapter("introduction", "introduction.tex"),
    STRUCTURE,
    SYNTHESIS,
    KINEMATICS,
    FORCES,
    DYNAMICS,
    TRAIN,
    PAIR,
    CAM,
    Chapter("conclusions", "conclusions.tex"),
    Chapter("references", "references.tex", is_in_every_note=True),
    Chapter("appendices", "appendices.tex"),
    RGR,
)
BY_PART = {chapter.part: chapter for chapter in CHAPTERS}


def chapter_named(part: str) -> Chapter:
    """One of ours, or else a department's own template of that name."""
    return BY_PART.get(part) or Chapter(part, f"{part}.tex")


def template_of(part: str) -> str:
    return chapter_named(part).template


def present_chapters(results: Results, profile: Profile) -> list[Chapter]:
    """The profile's parts that the results have something for, in the profile's order."""
    chapters = map(chapter_named, profile.names)
    return [chapter for chapter in chapters if chapter.is_present(results)]


def assigned_chapters(results: Results) -> Iterator[Chapter]:
    """Those whose data the assignment gives, whichever parts follow it."""
    for chapter in CHAPTERS:
        if chapter.sections and getattr(results, chapter.sections[0]):
            yield chapter
