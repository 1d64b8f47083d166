"""The further positions that are worked out in full, as the templates repeat their text for them."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace

from tmmcalc.chapters.album import PartMark
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.document.repeats import Repeat
from tmmcalc.results import LinkageResults

Variables = Mapping[str, Callable[[ChapterContext], object]]
STUDY = "study"  # the subject of their `PartMark`

_OF_POSITION: Variables = {
    "linkage": lambda context: context.linkage,
    "mechanism": lambda context: context.linkage.mechanism,
    "studied": lambda context: context.linkage.positions[context.linkage.studied],
    "loaded": lambda context: context.linkage.cycle.studied_position,
}


def study_mark(linkage: LinkageResults) -> PartMark:
    return PartMark(STUDY, linkage.cycle.studied_position.label)


def repeated(
    context: ChapterContext,
    studies: Iterable[LinkageResults],
    variables: Variables,
    tables: Collection[str] = (),
    tag: str = "at",
) -> list[Repeat]:
    """A chapter's variables for each of these studied positions."""
    return [
        context.repeat(
            study_mark(study),
            replace(context.results, linkage=study, steady_linkage=None),
            {**_OF_POSITION, **variables},
            tables,
            tag,
        )
        for study in studies
    ]


def further_motions(linkage: LinkageResults) -> list[LinkageResults]:
    """The further studies that differ in their motion: the two turns of a cycle have the same."""
    first_of_each = {study.studied: study for study in reversed(linkage.studies)}
    return [first_of_each[index] for index in linkage.studied_indices[1:]]
