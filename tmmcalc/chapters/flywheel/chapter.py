"""The dynamics of the machine as a part of a project."""

from tmmcalc.chapters.chapter import Chapter
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.flywheel import given, note, sheet
from tmmcalc.chapters.flywheel.views.diagrams import true_gain
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.primitives import Box
from tmmcalc.drawing.sheets.arrange import Page
from tmmcalc.results import Results


def _prepare(context: ChapterContext) -> note.DynamicsChapter:
    assert context.results.flywheel
    return note.prepare(context, context.results.flywheel)


def _sheets(results: Results, words: Vocabulary, page: Box) -> list[Page]:
    assert results.at_mean_speed and results.flywheel
    return sheet.flywheel_sheets(results.at_mean_speed, results.flywheel, words, page, true_gain(results))


DYNAMICS = Chapter(
    part="dynamics",
    template="dynamics.tex",
    subject="dynamics",
    sections=("flywheel",),
    needs=("forces",),
    is_present=lambda results: results.flywheel is not None,
    variables={"dynamics": _prepare},
    sheets=_sheets,
    given_fields=given.fields,
)
