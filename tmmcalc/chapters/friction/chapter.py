"""Friction as a part of a project: its data, and its sheet."""

from collections.abc import Iterator
from functools import cache, partial

from tmmcalc.chapters.chapter import Chapter
from tmmcalc.chapters.friction import note
from tmmcalc.chapters.friction.views import loss_graph, pair_views
from tmmcalc.chapters.given import Field, Subject
from tmmcalc.chapters.linkage.painter import extent
from tmmcalc.chapters.linkage.views.diagrams import load_marks
from tmmcalc.chapters.linkage.views.schemes import senses
from tmmcalc.chapters.sheet_views import graph_view
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import layout
from tmmcalc.drawing.primitives import SHEET, Box
from tmmcalc.drawing.sheets.arrange import Page, View, Zoomable, arrange, length_caption, titled, to_standard_scale
from tmmcalc.formula import given
from tmmcalc.results import Results

_PAIRS_IN_A_VIEW = 8


def _fields(results: Results, words: Vocabulary) -> Iterator[Field]:
    section = results.variant.friction
    assert results.friction and section
    drive = given(f"η_{{{words.indices['drive']}}}", section.drive_efficiency or 0)
    keys = ("revolute", "sliding", "journal_radius", "drive_efficiency")
    for key, quantity in zip(keys, (*note.coefficients(results.friction.coefficients), drive), strict=True):
        if quantity.value:
            yield Field(Subject(f"friction_{key}"), quantity, ("friction", key), "friction")


def _sheets(results: Results, words: Vocabulary, page: Box) -> list[Page]:
    linkage, found, captions = results.at_mean_speed, results.friction, words.drawing
    assert linkage and found
    label = linkage.cycle.studied_position.label

    def scheme(factor: float) -> View:
        drawing = senses(linkage, factor, SHEET, numbered=True)
        return View((titled(captions["studied_scheme"].format(label=label), drawing, length_caption(factor, words)),))

    drawn = cache(lambda zoom: pair_views(linkage, found.coefficients, SHEET, words, 1.3 * max(zoom, 1)))

    def pairs(start: int, zoom: float) -> View:
        drawing = layout.flow(drawn(zoom)[start : start + _PAIRS_IN_A_VIEW], 230 * max(zoom, 1), 14)
        return View((titled(captions["friction_pairs"].format(label=label), drawing, captions["friction_enlarged"]),))

    graph = loss_graph(linkage, found.coefficients, found.mean_power, words)
    views: list[Zoomable] = [
        to_standard_scale(extent(linkage, [linkage.studied_state]), 150 + 120j, scheme),
        *(partial(pairs, start) for start in range(0, len(drawn(1.0)), _PAIRS_IN_A_VIEW)),
        graph_view(captions["friction_power"], graph, load_marks(linkage), words),
    ]
    return arrange("friction_sheet", views, page=page)


FRICTION = Chapter(
    part="friction",
    template="friction.tex",
    subject="friction",
    sections=("friction",),
    needs=("forces",),
    is_present=lambda results: results.friction is not None,
    variables={"friction": note.prepare},
    sheets=_sheets,
    given_fields=_fields,
)
