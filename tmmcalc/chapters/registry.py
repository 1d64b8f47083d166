"""The one list of the parts that a project can have."""

from collections.abc import Iterator

from tmmcalc.chapters.balancing.chapter import BALANCING
from tmmcalc.chapters.cam.chapter import CAM
from tmmcalc.chapters.chain.chapter import CHAIN
from tmmcalc.chapters.chapter import Chapter
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.flywheel.chapter import DYNAMICS
from tmmcalc.chapters.forces.chapter import FORCES
from tmmcalc.chapters.friction.chapter import FRICTION
from tmmcalc.chapters.gears.chapter import PAIR, TRAIN
from tmmcalc.chapters.linkage.chapter import KINEMATICS, RGR, STRUCTURE, SYNTHESIS
from tmmcalc.chapters.plots.chapter import PLOTS
from tmmcalc.chapters.rotor.chapter import ROTOR
from tmmcalc.chapters.summary import Summary
from tmmcalc.chapters.transient.chapter import TRANSIENT
from tmmcalc.document.profile import Profile
from tmmcalc.results import Results


def _summary(context: ChapterContext) -> Summary:
    present = present_chapters(context.results, context.profile)
    return Summary(context.results, [chapter.subject for chapter in _subjects() if chapter in present])


def _general(part: str) -> Chapter:
    """A part that speaks of every subject, in words that it takes from each one's file in the folder `subjects`."""
    return Chapter(part, f"{part}.tex", variables={"summary": _summary})


# The general parts take the subjects in this order. That of the chapters and the sheets is the profile's.
CHAPTERS = (
    Chapter("title", "title.tex", is_in_every_note=True),
    Chapter("assignment", "assignment.tex", is_in_every_note=True),
    _general("abstract"),
    Chapter("contents", "contents.tex", is_in_every_note=True),
    _general("introduction"),
    CHAIN,
    STRUCTURE,
    SYNTHESIS,
    KINEMATICS,
    FORCES,
    FRICTION,
    DYNAMICS,
    TRANSIENT,
    BALANCING,
    ROTOR,
    TRAIN,
    PAIR,
    CAM,
    PLOTS,
    _general("conclusions"),
    Chapter("references", "references.tex", is_in_every_note=True),
    _general("appendices"),
    RGR,
)
BY_PART = {chapter.part: chapter for chapter in CHAPTERS}


def chapter_named(part: str) -> Chapter:
    """Gives one of ours, or else a department's own template of that name."""
    return BY_PART.get(part) or Chapter(part, f"{part}.tex")


def template_of(part: str) -> str:
    return chapter_named(part).template


def present_chapters(results: Results, profile: Profile) -> list[Chapter]:
    """Gives the profile's parts that the results have something for, in the profile's order."""
    chapters = map(chapter_named, profile.names)
    return [chapter for chapter in chapters if chapter.is_present(results)]


def assigned_chapters(results: Results) -> Iterator[Chapter]:
    """Yields those whose data the assignment gives, whichever parts follow it."""
    for chapter in CHAPTERS:
        if chapter.sections and getattr(results, chapter.sections[0]):
            yield chapter


def _subjects() -> list[Chapter]:
    return [chapter for chapter in CHAPTERS if chapter.subject]


def assigned_subjects(results: Results) -> list[str]:
    """Gives the subjects whose tasks and data the assignment may have."""
    assigned = list(assigned_chapters(results))
    return [chapter.subject for chapter in _subjects() if chapter in assigned]


def subjects_by_scheme() -> list[list[str]]:
    """Gives the subjects in runs: each that has a scheme in the assignment, with those after it that have none."""
    runs: list[list[str]] = []
    for chapter in _subjects():
        if chapter.given_scheme or not runs:
            runs.append([])
        runs[-1].append(chapter.subject)
    return runs
