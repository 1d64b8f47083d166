"""The force analysis as a part of a project."""

from tmmcalc.chapters.chapter import Chapter
from tmmcalc.chapters.forces import given, note, sheet
from tmmcalc.chapters.forces.cases.forces import ForceCases
from tmmcalc.chapters.forces.cases.loads import LoadCases
from tmmcalc.chapters.linkage.chapter import LINKAGE_PARTS
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.primitives import Box
from tmmcalc.drawing.sheets.arrange import Page
from tmmcalc.results import Results


def _is_loaded(results: Results) -> bool:
    return results.linkage is not None and results.linkage.mechanism.is_loaded


def _sheets(results: Results, words: Vocabulary, page: Box) -> list[Page]:
    assert results.linkage
    return sheet.forces_sheets(results.linkage, words, page)


FORCES = Chapter(
    part="forces",
    template="forces.tex",
    subject="forces",
    sections=("linkage",),
    needs=LINKAGE_PARTS,
    is_present=_is_loaded,
    variables={"forces": note.prepare, "force_cases": ForceCases, "load_cases": LoadCases},
    sheets=_sheets,
    given_fields=given.fields,
)
