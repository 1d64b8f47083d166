"""The plots as a part of a project. On the sheet they are drawn true to scale, like every other graph there."""

from collections.abc import Iterator
from functools import cache, partial

from tmmcalc.chapters.chapter import Chapter
from tmmcalc.chapters.plots import note
from tmmcalc.chapters.plots.figures import Plot, asked_plots
from tmmcalc.chapters.sheet_views import graph_size, scaled_view
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import layout
from tmmcalc.drawing.graphs import Mark, draw_graph
from tmmcalc.drawing.hodograph import draw_hodograph
from tmmcalc.drawing.primitives import SHEET, Box
from tmmcalc.drawing.sheets.arrange import Page, View, Zoomable, arrange, titled
from tmmcalc.results import Results


def _views(plot: Plot, marks: list[Mark], words: Vocabulary) -> Iterator[Zoomable]:
    title = words.drawing[f"plot_{plot.topic}"]

    @cache
    def graphs(zoom: float) -> View:
        drawn = [draw_graph(graph, marks, graph_size(graph, zoom), SHEET, words).drawing for graph in plot.graphs]
        return View((titled(title, layout.column(drawn, 6, centred=False)),))

    if plot.graphs:
        yield graphs
    for hodograph in plot.hodographs:
        own = words.drawing["hodograph"].format(symbol=hodograph.symbol)
        yield scaled_view(own, hodograph.box, partial(draw_hodograph, hodograph, style=SHEET), ("F", "N"), words)


def _sheets(results: Results, words: Vocabulary, page: Box) -> list[Page]:
    assert results.linkage
    plots = [plot for own in asked_plots(results, words).values() for plot in own]
    marks = note.regular_marks(results.linkage)
    return arrange("plots_sheet", [view for plot in plots for view in _views(plot, marks, words)], page=page)


PLOTS = Chapter(
    part="plots",
    template="plots.tex",
    subject="plots",
    sections=("plots",),
    needs=("kinematics",),
    is_present=lambda results: results.plots is not None,
    variables={"plots": note.prepare},
    sheets=_sheets,
)
