"""The chapter of plots: its figures, and the numbers that its text reads off them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from tmmcalc.chapters.context import FIGURE_WIDTH, ChapterContext, Figure
from tmmcalc.chapters.linkage.views.diagrams import load_marks
from tmmcalc.chapters.plots.figures import Plot, asked_plots, cyclogram
from tmmcalc.chapters.plots.series import Series, analogues, balancing_load, cam_timing, reactions
from tmmcalc.document.tables import Column, number_column
from tmmcalc.drawing.graphs import Graph, Mark
from tmmcalc.drawing.pdf import page_around
from tmmcalc.drawing.primitives import Drawing, Line, Polyline
from tmmcalc.formula import Quantity
from tmmcalc.results import LinkageResults

_GRAPH_HEIGHT, _AXES_HEIGHT, _HODOGRAPH_SIDE = 42.0, 22.0, 78.0  # mm


@dataclass(frozen=True)
class Peak:
    size: Quantity
    place: Quantity  # from position 0


@dataclass(frozen=True)
class PlotsChapter:
    """What plots.tex gets as `plots`."""

    figures: dict[str, list[tuple[str, str]]]  # by kind: the key and the topic of each
    analogues: list[list[Column]]  # of velocities, and of accelerations
    reactions: list[Peak]
    balancing: list[Peak]  # its least and its greatest value
    cyclogram: list[Graph]
    cam_ratios: list[float]  # each cam's turns in a cycle


def regular_marks(linkage: LinkageResults) -> list[Mark]:
    return [mark for mark in load_marks(linkage) if "′" not in mark[1]]


def graphs_size(count: int) -> complex:
    return complex(FIGURE_WIDTH - 2, _AXES_HEIGHT + _GRAPH_HEIGHT * count)


def _pdf(context: ChapterContext, plot: Plot, size: complex) -> bytes:
    from tmmcalc.drawing.plots import plotted  # it imports matplotlib

    marks = regular_marks(context.linkage)
    return plotted(plot.graphs or plot.hodographs, marks, size, context.words, context.profile.font)


def _add(context: ChapterContext, key: str, plot: Plot) -> None:
    count = len(plot.hodographs)
    size = (
        _HODOGRAPH_SIDE * complex(min(count, 2), 0.9 * ((count + 1) // 2)) if count else graphs_size(len(plot.graphs))
    )
    outline = Drawing((Polyline((0j, size.real + 0j, size, 1j * size.imag), Line.THIN, closed=True),))
    page = page_around(outline)
    context.figures[key] = Figure(outline, pdf=partial(_pdf, context, plot, complex(page.width, page.height)))


def _peak(linkage: LinkageResults, series: Series, mark: str) -> Peak:
    index, cylinder = (
        series.values.argmax() if mark == "max" else series.values.argmin(),
        linkage.mechanism.crank.cylinder,
    )
    turned = float(linkage.fine_turned[index])
    place = Quantity("s", cylinder.travel(turned), "m") if cylinder else Quantity("φ", turned, "deg", decimals=1)
    return Peak(Quantity(f"{series.symbol}^{{{mark}}}", float(series.values[index]), series.unit), place)


def _columns(context: ChapterContext, series: Sequence[Series]) -> list[Column]:
    linkage = context.linkage
    turned = [position.turned for position in linkage.positions]
    return [
        number_column(
            each.symbol, each.unit, np.interp(turned, linkage.fine_turned, each.values), context.words, decimals=4
        )
        for each in series
    ]


def prepare(context: ChapterContext) -> PlotsChapter:
    results, linkage, words = context.results, context.at_true_speed.linkage, context.words
    figures: dict[str, list[tuple[str, str]]] = {}
    for kind, plots in asked_plots(results, words).items():
        figures[kind] = [(f"plot-{kind}-{number}", plot.topic) for number, plot in enumerate(plots, 1)]
        for (key, _), plot in zip(figures[kind], plots, strict=True):
            _add(context, key, plot)
    pairs = [pair for own in analogues(linkage).values() for pair in own if pair[0].values.any()]
    has_forces = "reactions" in figures
    return PlotsChapter(
        figures=figures,
        analogues=[_columns(context, [pair[order] for pair in pairs]) for order in (0, 1)],
        reactions=[_peak(linkage, series, "max") for series in reactions(linkage)] if has_forces else [],
        balancing=[_peak(linkage, balancing_load(linkage, words), mark) for mark in ("min", "max")]
        if has_forces
        else [],
        cyclogram=cyclogram(results, words) if "cyclogram" in figures else [],
        cam_ratios=[cam_timing(results, index)[1] * linkage.mechanism.turns for index in range(len(results.cams))],
    )
