"""What every chapter is given to work from, and where it leaves its figures."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar, cast

from tmmcalc.chapters.album import Album, PartMark
from tmmcalc.chapters.linkage.sheets.kinematics import KinematicsSheet
from tmmcalc.chapters.linkage.sheets.true_plans import TruePlans
from tmmcalc.chapters.linkage.working.plans import PlanWorking
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.note import TEXT_WIDTH
from tmmcalc.document.profile import Profile, shipped_profile
from tmmcalc.document.repeats import Repeat
from tmmcalc.drawing import layout, notation
from tmmcalc.drawing.graphs import Graph, Mark, draw_graph, round_base
from tmmcalc.drawing.primitives import NOTE, Box, Drawing, Style
from tmmcalc.drawing.scales import Scaled, fit, round_factors
from tmmcalc.results import LinkageResults, Results

FIGURE_WIDTH = TEXT_WIDTH - 3
FIGURE_HEIGHT = 225.0  # with its caption, it fills a page
_WIDEST = TEXT_WIDTH - 1
_SCALE_LINE = 9.0  # mm under a figure
_SCALE_GAP = 3  # mm between a figure and its factor
_LETTERING_WIDTH, _LETTERING_HEIGHT = 20, 15  # mm that a drawing's letters take at the least, beyond its real extent
GRAPH_BASE = 144.0  # mm to a turn: 2.5° in a millimetre

_Prepared = TypeVar("_Prepared")


@dataclass(frozen=True)
class Figure:
    """A drawing of the note, with the style of its lines and letters."""

    drawing: Drawing
    style: Style = NOTE
    pdf: Callable[[], bytes] | None = None  # of a plot, which another library draws; `drawing` is then only its outline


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
    """One note in the making. The chapters read its results, and add the figures that their templates name."""

    results: Results
    words: Vocabulary
    album: Album
    figures: dict[str, Figure] = field(default_factory=dict)
    profile: Profile = field(default_factory=shipped_profile)
    is_repeat: bool = False  # it is for a further one of several like parts, and needs no figure that they share
    _prepared: dict[object, object] = field(default_factory=dict, init=False, repr=False, compare=False)

    def prepared(self, prepare: Callable[["ChapterContext"], _Prepared]) -> _Prepared:
        """What `prepare` gives for this note. It runs only once, so one variable can be made from another.

        For example, `context.prepared(synthesis.prepare)` is the object that the templates know as `synthesis`.
        """
        if prepare not in self._prepared:
            self._prepared[prepare] = prepare(self)
        return cast(_Prepared, self._prepared[prepare])

    def repeat(
        self,
        mark: PartMark,
        results: Results,
        variables: Mapping[str, Callable[["ChapterContext"], object]],
        tables: Iterable[str] = (),
        tag: str = "at",
    ) -> Repeat:
        """Prepares these variables anew for other results. Their figures, and the `tables`, get new keys, by `tag`."""
        own = ChapterContext(results, self.words, self.album.of_part(mark), profile=self.profile, is_repeat=True)
        prepared = {name: own.prepared(prepare) for name, prepare in variables.items()}
        suffix = mark.label.replace("′", "p")
        aliases = {key: f"{key}-{tag}{suffix}" for key in (*own.figures, *tables)}
        self.figures |= {aliases[key]: figure for key, figure in own.figures.items()}
        return Repeat(mark.label, prepared | {"album": own.album, "is_repeat": True}, aliases)

    @property
    def linkage(self) -> LinkageResults:
        """The linkage's results, for the chapters that are present only if there is one."""
        assert self.results.at_mean_speed
        return self.results.at_mean_speed

    @cached_property
    def at_true_speed(self) -> "ChapterContext":
        """The same note, with the linkage at its true speed if the forces are found at it. The figures are shared."""
        if self.results.steady_linkage is None:
            return self
        return replace(self, results=replace(self.results, steady_linkage=None))

    @property
    def sheet(self) -> KinematicsSheet:
        """The scales and plans of the kinematics sheet, which the note reads its lengths from."""
        assert self.album.kinematics
        if self.linkage.mechanism.crank.law:
            velocities, accelerations = self.album.scales(TruePlans)[0].plan_sets
            return replace(self.album.kinematics, velocities=velocities, accelerations=accelerations)
        return self.album.kinematics

    @cached_property
    def plans(self) -> list[PlanWorking]:
        """The working by the method of plans, for each of the linkage's positions."""
        return [PlanWorking(self.linkage, self.sheet, index) for index in range(len(self.linkage.positions))]

    def add(self, key: str, drawing: Drawing, scale: tuple[str, float, str] | None = None) -> None:
        """Adds a figure. `scale` is the index of μ, the factor and the unit; it is written under the drawing."""
        if scale:
            index, factor, unit = scale
            scaled = _within_page(Scaled(drawing, factor))
            scale_line = layout.words(notation.scale(index, scaled.factor, unit, self.words), NOTE.text)
            drawing = layout.column([scaled.drawing, scale_line], _SCALE_GAP)
        self.figures[key] = Figure(drawing)

    def add_flowing(self, key: str, parts: Sequence[Drawing]) -> dict[str, range]:
        """Adds the parts as the fewest figures that each fit a page. Returns each one's key, and the parts in it."""
        for most in range(len(parts), 0, -1):
            runs = layout.wrap([1.0] * len(parts), most, 0)
            drawings = [layout.flow([parts[index] for index in run], FIGURE_WIDTH, 10) for run in runs]
            if all(drawing.box.height <= FIGURE_HEIGHT for drawing in drawings):
                break
        keys = [key, *(f"{key}-{number}" for number in range(2, len(runs) + 1))]
        for own, drawing in zip(keys, drawings, strict=True):
            self.add(own, drawing)
        return dict(zip(keys, runs, strict=True))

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
        least = max(box.width / (FIGURE_WIDTH - _LETTERING_WIDTH), box.height / (height - _LETTERING_HEIGHT))
        scaled = fit(draw, round_factors(least), FIGURE_WIDTH, height)
        if not states_factor:
            scaled = _within_page(scaled)
        if quantity:
            index, unit = quantity
            self.add(key, scaled.drawing, (index, scaled.factor, unit))
        else:
            self.add(key, scaled.drawing)
        return scaled.factor

    def add_graph(
        self, key: str, graph: Graph, marks: Iterable[Mark], height: float, base: float = GRAPH_BASE
    ) -> float:
        """Adds the graph as a figure, and returns the factor of its ordinates."""
        scaled = self.graph(graph, marks, height, base)
        self.add(key, scaled.drawing)
        return scaled.factor

    def graph(self, graph: Graph, marks: Iterable[Mark], height: float, base: float = GRAPH_BASE) -> Scaled:
        """Draws the graph, on a shorter base if long numbers on the axis would make it wider than the text."""
        marks = list(marks)
        base = round_base(graph.span * graph.abscissa_unit, base)
        scaled = draw_graph(graph, marks, complex(base, height), NOTE, self.words)
        excess = scaled.drawing.box.width - _WIDEST
        if excess > 0:
            base = graph.base(base - excess)
            scaled = draw_graph(graph, marks, complex(base, height), NOTE, self.words)
        return scaled
