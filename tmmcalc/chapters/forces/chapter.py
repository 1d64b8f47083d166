"""The force analysis as a part of a project."""

from collections.abc import Callable

from tmmcalc.chapters.album import marked
from tmmcalc.chapters.chapter import Chapter
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.forces import given, note, sheet
from tmmcalc.chapters.forces.cases.forces import ForceCases
from tmmcalc.chapters.forces.cases.loads import LoadCases
from tmmcalc.chapters.linkage.cases.plans import PlanCases
from tmmcalc.chapters.linkage.chapter import LINKAGE_PARTS
from tmmcalc.chapters.linkage.kinematics import add_plan_figures
from tmmcalc.chapters.linkage.studies import Variables, repeated, study_mark
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.repeats import Repeat
from tmmcalc.drawing.primitives import Box
from tmmcalc.drawing.sheets.arrange import Page
from tmmcalc.results import Results

_VARIABLES: Variables = {"forces": note.prepare, "force_cases": ForceCases, "load_cases": LoadCases}


def _is_loaded(results: Results) -> bool:
    linkage = results.linkage
    return linkage is not None and bool(linkage.mechanism.groups) and linkage.mechanism.is_loaded


def _at_true_speed(prepare: Callable[[ChapterContext], object]) -> Callable[[ChapterContext], object]:
    return lambda context: context.at_true_speed.prepared(prepare)


def _studies(context: ChapterContext) -> list[Repeat]:
    """Each studied position. The first has the chapter's own variables, and only its sheets are set apart."""
    linkage, mark = context.linkage, study_mark(context.linkage)
    own = {"album": context.album.of_part(mark), "linkage": linkage, "mechanism": linkage.mechanism}
    return [Repeat(mark.label, own, {}), *repeated(context, linkage.further, _VARIABLES)]


def _true_plan_cases(context: ChapterContext) -> PlanCases:
    add_plan_figures(context)
    return PlanCases(context)


def _true_plans(context: ChapterContext) -> list[Repeat]:
    """The plans of each studied position, drawn anew if the forces are found at the true speed."""
    studies = context.linkage.studies if context.linkage.mechanism.crank.law else ()
    return repeated(context, studies, {"plan_cases": _true_plan_cases}, tag="true")


def _sheets(results: Results, words: Vocabulary, page: Box) -> list[Page]:
    assert results.linkage
    pages = []
    for study in results.linkage.studies:
        own = sheet.forces_sheets(study, words, page, with_cycle=study is results.linkage)
        pages += marked(own, study_mark(study))
    return pages


FORCES = Chapter(
    part="forces",
    template="forces.tex",
    subject="forces",
    sections=("linkage",),
    needs=LINKAGE_PARTS,
    is_present=_is_loaded,
    variables={
        name: _at_true_speed(prepare)
        for name, prepare in {**_VARIABLES, "force_studies": _studies, "true_plans": _true_plans}.items()
    },
    sheets=_sheets,
    given_fields=given.fields,
    given_figures=given.figures,
)
