"""The cam as a part of a project."""

from tmmcalc.chapters.cam import given, note, sheet
from tmmcalc.chapters.chapter import Chapter
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.primitives import Box
from tmmcalc.drawing.sheets.arrange import Page
from tmmcalc.results import Results


def _prepare(context: ChapterContext) -> note.CamChapter:
    assert context.results.cam
    return note.prepare(context, context.results.cam)


def _given_rpm(context: ChapterContext) -> float | None:
    assert context.results.variant.cam
    return context.results.variant.cam.rpm


def _sheets(results: Results, words: Vocabulary, page: Box) -> list[Page]:
    assert results.cam
    return sheet.cam_sheets(results.cam, words, page)


CAM = Chapter(
    part="cam",
    template="cam.tex",
    subject="cam",
    sections=("cam",),
    needs=("appendices",),
    is_present=lambda results: results.cam is not None,
    variables={"cam": _prepare, "cam_rpm": _given_rpm},
    sheets=_sheets,
    given_fields=given.fields,
    given_scheme=given.scheme,
)
