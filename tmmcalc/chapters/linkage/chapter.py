"""The linkage's parts of a project: three chapters of a course project, or the whole of a short assignment."""

from dataclasses import replace

from tmmcalc.chapters.chapter import Chapter
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.linkage import appendix, given, kinematics, recipes, rgr, synthesis
from tmmcalc.chapters.linkage.cases.kinematics import KinematicsCases
from tmmcalc.chapters.linkage.cases.plans import PlanCases
from tmmcalc.chapters.linkage.cases.recipes import recipe_cases
from tmmcalc.chapters.linkage.cases.rgr import RgrCases
from tmmcalc.chapters.linkage.cases.structure import StructureCases
from tmmcalc.chapters.linkage.cases.synthesis import SynthesisCases
from tmmcalc.chapters.linkage.sheets.kinematics import KinematicsSheet, kinematics_sheets
from tmmcalc.chapters.linkage.sheets.rgr import rgr_sheets
from tmmcalc.chapters.linkage.studies import further_motions, repeated
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.repeats import Repeat
from tmmcalc.drawing.primitives import Box
from tmmcalc.drawing.sheets.arrange import Page
from tmmcalc.results import Results

LINKAGE_PARTS = ("structure", "synthesis", "kinematics")
_NEEDS = (*LINKAGE_PARTS, "appendices")
_SECTIONS = ("linkage", "synthesis")
_SYNTHESIS_VARIABLES = {
    "recipes": recipes.prepare,
    "recipe_cases": recipe_cases,
    "synthesis": synthesis.prepare,
    "synthesis_cases": SynthesisCases,
}


def _has_linkage(results: Results) -> bool:
    """A crank with no group has only its dynamics."""
    return results.linkage is not None and bool(results.linkage.mechanism.groups)


def _further_kinematics(context: ChapterContext) -> list[Repeat]:
    variables = {"kinematics": kinematics.prepare, "kinematics_cases": KinematicsCases, "plan_cases": PlanCases}
    return repeated(context, further_motions(context.linkage), variables, ["comparison"])


def _further_rgr(context: ChapterContext) -> list[Repeat]:
    variables = {"rgr": rgr.prepare, "rgr_cases": RgrCases, "plan_cases": PlanCases}
    return repeated(context, further_motions(context.linkage), variables, ["comparison"])


def _with_scales(pages: list[Page], scales: KinematicsSheet) -> list[Page]:
    return [replace(pages[0], scales=(scales,)), *pages[1:]]


def _kinematics_sheets(results: Results, words: Vocabulary, page: Box) -> list[Page]:
    assert results.at_mean_speed
    return _with_scales(*kinematics_sheets(results.at_mean_speed, words, page))


def _rgr_sheets(results: Results, words: Vocabulary, page: Box) -> list[Page]:
    return _with_scales(*rgr_sheets(results, words, page))


# Its variable `structure` is prepared with the assignment, which names the links too.
STRUCTURE = Chapter(
    part="structure",
    template="structure.tex",
    subject="linkage",
    sections=_SECTIONS,
    needs=_NEEDS,
    is_present=_has_linkage,
    variables={"structure_cases": StructureCases},
    given_scheme=given.scheme,
)
SYNTHESIS = Chapter(
    part="synthesis",
    template="synthesis.tex",
    sections=_SECTIONS,
    needs=_NEEDS,
    is_present=_has_linkage,
    variables=_SYNTHESIS_VARIABLES,
    given_fields=given.fields,
)
KINEMATICS = Chapter(
    part="kinematics",
    template="kinematics.tex",
    sections=_SECTIONS,
    needs=_NEEDS,
    is_present=_has_linkage,
    variables={
        "kinematics": kinematics.prepare,
        "kinematics_cases": KinematicsCases,
        "plan_cases": PlanCases,
        "appendix": appendix.prepare,
        "further_motions": _further_kinematics,
    },
    sheets=_kinematics_sheets,
)
RGR = Chapter(
    part="rgr",
    template="rgr.tex",
    sections=_SECTIONS,
    is_present=_has_linkage,
    variables={
        **_SYNTHESIS_VARIABLES,
        "rgr": rgr.prepare,
        "rgr_cases": RgrCases,
        "plan_cases": PlanCases,
        "further_motions": _further_rgr,
    },
    sheets=_rgr_sheets,
    is_whole_note=True,
)
