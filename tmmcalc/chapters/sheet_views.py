"""Views that several subjects put on their sheets: a graph, and a drawing at a round scale."""

from collections.abc import Callable, Sequence
from functools import cache

from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import notation
from tmmcalc.drawing.graphs import Graph, Mark, draw_graph
from tmmcalc.drawing.primitives import SHEET, Box, Drawing
from tmmcalc.drawing.scales import round_factor
from tmmcalc.drawing.sheets.arrange import View, Zoomable, titled


def graph_size(graph: Graph, zoom: float) -> complex:
    return complex(graph.base(max(170 * zoom, 144)), 70 * zoom)


def graph_view(title: str, graph: Graph, marks: Sequence[Mark], words: Vocabulary) -> Zoomable:
    @cache
    def draw(zoom: float) -> View:
        return View((titled(title, draw_graph(graph, marks, graph_size(graph, zoom), SHEET, words).drawing),))

    return draw


def scaled_view(
    title: str, box: Box, draw: Callable[[float], Drawing], quantity: tuple[str, str], words: Vocabulary
) -> Zoomable:
    """`box` is the real extent, and `quantity` the index of μ and the unit."""

    @cache
    def at(factor: float) -> View:
        return View((titled(title, draw(factor), notation.scale(quantity[0], factor, quantity[1], words)),))

    return lambda zoom: at(round_factor(max(box.width, box.height), 120 * zoom))
