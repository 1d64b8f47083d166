"""What every chapter is given to work from, and where it leaves its figures."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from tmmcalc.chapters.album import Album
from tmmcalc.chapters.linkage.sheets.kinematics import KinematicsSheet
from tmmcalc.chapters.linkage.working.plans import PlanWorking
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.note import TEXT_WIDTH
from tmmcalc.document.profile import Profile, shipped_profile
from tmmcalc.drawing import layout, notation
from tmmcalc.drawing.graphs import Graph, Mark, draw_graph
from tmmcalc.drawing.primitives import NOTE, Box, Drawing, Style
from tmmcalc.drawing.scales import Scaled, fit, round_factor, round_factors
from tmmcalc.results import LinkageResults, Results

FIGURE_WIDTH = TEXT_WIDTH - 3
FIGURE_HEIGHT = 225.0  # with its caption, it fills a page
_WIDEST = TEXT_WIDTH - 1
_SCALE_LINE = 9.0  # mm under a figure
GRAPH_BASE = 144.0  # mm to a turn: 2.5° in a millimetre


@dataclass(frozen=True)
class Figure:
    drawing: Drawing
    style: Style = NOTE


def _within_page(scaled: Scaled) -> Scaled:
    """A drawing whose very lettering outgrows the page is reduced as a whole, to a coarser round factor."""
    box = scaled.drawing.box
    excess = max(box.width / _WIDEST, box.height / (FIGURE_HEIGHT - _SCALE_LINE))
    if excess <= 1:
        return scaled
    factor = next(round_factors(scaled.factor * excess))
    return Scaled(layout.reduced(scaled.drawing, scaled.factor / factor), factor)


@dataclass
class ChapterContext:
    results: Results
    words: Vocabulary
    album: Album
    figures: dict[str, Figure] = field(default_factory=dict)
    profile: Profile = field(default_factory=shipped_profile)

    @property
    def linkage(self) -> LinkageResults:
        """For the chapters on a linkage."""
        assert self.results.linkage
        return self.results.linkage

    @property
    def sheet(self) -> KinematicsSheet:
        assert self.album.kinematics
        return self.album.kinematics

    @cached_property
    def plans(self) -> list[PlanWorking]:
        return [PlanWorking(self.linkage, self.sheet, index) for index in range(len(self.linkage.positions))]

    def add(self, key: str, drawing: Drawing, scale: tuple[str, float, str] | None = None) -> None:
        """`scale` is the index of μ, the factor and the quantity's unit; it is written under the drawing."""
        if scale:
            scaled = _within_page(Scaled(drawing, scale[1]))
            drawing, scale = scaled.drawing, (scale[0], scaled.factor, scale[2])
            drawing = layout.column([drawing, layout.words(notation.scale(*scale, self.words), NOTE.text)], 3)
        self.figures[key] = Figure(drawing)

    def add_fitted(
        self,
        key: str,
        draw: Callable[[float], Drawing],
        box: Box,
        height: float,
        quantity: tuple[str, str] | None = ("l", "m"),
        *,
        states_factor: bool = False,
    ) -> float:
        """Adds the drawing at the largest round scale that fits, and returns the factor.

        `box` is its real extent. `quantity` names the factor under it; a drawing that `states_factor` needs none.
        """
        least = max(box.width / (FIGURE_WIDTH - 20), box.height / (height - 15))
        scaled = fit(draw, round_factors(least), FIGURE_WIDTH, height)
        if not states_factor:
            scaled = _within_page(scaled)
        self.add(key, scaled.drawing, quantity and (quantity[0], scaled.factor, quantity[1]))
        return scaled.factor

    def add_graph(
        self, key: str, graph: Graph, marks: Iterable[Mark], height: float, base: float = GRAPH_BASE
    ) -> float:
        scaled = self.graph(graph, marks, height, base)
        self.add(key, scaled.drawing)
        return scaled.factor

    def graph(self, graph: Graph, marks: Iterable[Mark], height: float, base: float = GRAPH_BASE) -> Scaled:
        """On a shorter base than `base` if long numbers on the axis would make it wider than the text."""
        marks = list(marks)
        scaled = draw_graph(graph, marks, complex(base, height), NOTE, self.words)
        if (excess := scaled.drawing.box.width - _WIDEST) > 0:
            base = graph.span / round_factor(graph.span, base - excess)
            scaled = draw_graph(graph, marks, complex(base, height), NOTE, self.words)
        return scaled
