"""The balancing of the linkage as a part of a project: its data, and its sheet."""

from collections.abc import Iterator
from functools import partial

from tmmcalc.chapters.balancing import note, views
from tmmcalc.chapters.chapter import Chapter
from tmmcalc.chapters.given import Field, Subject
from tmmcalc.chapters.linkage.views.diagrams import position_marks
from tmmcalc.chapters.sheet_views import graph_view, scaled_view
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.hodograph import draw_hodograph
from tmmcalc.drawing.primitives import SHEET, Box
from tmmcalc.drawing.sheets.arrange import Page, View, arrange, length_caption, titled, to_standard_scale
from tmmcalc.formula import given
from tmmcalc.results import Results


def _fields(results: Results, words: Vocabulary) -> Iterator[Field]:
    section = results.variant.balancing
    assert section
    for number, weight in enumerate(section.counterweights):
        radius = given(views.weight_symbol("r", weight.link, words), weight.radius, "m")
        yield Field(
            Subject("weight_radius", weight.link),
            radius,
            ("balancing", "counterweights", number, "radius"),
            "balancing",
        )
    if asked := section.partial:
        radius = given(views.weight_symbol("r", 1, words), asked.radius, "m")
        yield Field(Subject("weight_radius", 1), radius, ("balancing", "partial", "radius"), "balancing")
        yield Field(Subject("weight_share"), given("k", asked.share), ("balancing", "partial", "share"), "balancing")


def _sheets(results: Results, words: Vocabulary, page: Box) -> list[Page]:
    linkage, found, captions = results.at_mean_speed, results.balancing, words.drawing
    assert linkage and found

    def scheme(factor: float) -> View:
        drawing = views.weighted_scheme(linkage, found, factor, SHEET, words)
        title = captions["weighted_scheme" if found.counterweights else "studied_scheme"]
        return View(
            (
                titled(
                    title.format(label=linkage.positions[linkage.studied].label), drawing, length_caption(factor, words)
                ),
            )
        )

    parts = [to_standard_scale(views.weighted_extent(linkage, found), 150 + 130j, scheme)]
    for key, hodograph in views.hodographs(linkage, found, words).items():
        draw = partial(draw_hodograph, hodograph, style=SHEET)
        parts.append(scaled_view(captions[key], hodograph.box, draw, ("F", "N"), words))
    parts.append(
        graph_view(captions["shaking_moment"], views.moment_graph(found, words), position_marks(linkage), words)
    )
    return arrange("balancing_sheet", parts, page=page)


BALANCING = Chapter(
    part="balancing",
    template="balancing.tex",
    subject="balancing",
    sections=("balancing",),
    needs=("kinematics",),
    is_present=lambda results: results.balancing is not None,
    variables={"balancing": note.prepare},
    sheets=_sheets,
    given_fields=_fields,
)
