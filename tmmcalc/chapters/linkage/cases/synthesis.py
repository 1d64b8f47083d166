"""The cases of synthesis.tex, extremes.tex and pressure.tex."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.linkage import synthesis
from tmmcalc.chapters.linkage.symbols import input_coordinate
from tmmcalc.document.writer import math
from tmmcalc.drawing import notation
from tmmcalc.formula import Quantity
from tmmcalc.mechanics.linkage.mechanism import Mechanism

# Between these the time ratio prints as 1, and the two strokes are said to take equally long.
_LEAST_EVEN_RATIO, _GREATEST_EVEN_RATIO = 0.9995, 1.0005
_SAME_POSITION = 0.005  # degrees of the crank


def exceeded_limits(excessive: Sequence[bool]) -> str:
    """Names the strokes on which the pressure angle is too great: "none", "working", "idle" or "both".

    `excessive` is for the working stroke, and then for the idle one if there is one.
    """
    strokes = [stroke for stroke, is_over in zip(("working", "idle"), excessive, strict=False) if is_over]
    if not strokes:
        return "none"
    return "both" if len(strokes) == 2 else strokes[0]


def _point_symbols(names: Iterable[str]) -> list[str]:
    return [math(notation.point(name)) for name in names]


def _worked_terms(angle: Quantity) -> list[Quantity]:
    """The distances that the angle is found from, if they have formulas of their own."""
    terms = angle.formula.quantities() if angle.formula else ()
    return list(dict.fromkeys(term for term in terms if term.formula and not term.exact))


class PressureCase:
    """One group's greatest pressure angles: on the working stroke, and then on the idle one if there is one."""

    def __init__(self, item: synthesis.Pressure, mechanism: Mechanism) -> None:
        self.item, self.group, self._mechanism = item, item.group, mechanism
        self.driven_link = item.group.links[-1]
        self.angles = [angle for angle, _ in item.peaks]
        first, *others = self.angles
        self.steps = [*_worked_terms(first), first]
        for angle in others:  # one that equals the first is not worked out again
            is_same = abs(angle.value - first.value) < 1e-6
            self.steps += [replace(angle, formula=first)] if is_same else [*_worked_terms(angle), angle]
        self.crank_angles = [crank_angle for _, crank_angle in item.peaks]
        self.exceeded = exceeded_limits(item.excessive)

    @property
    def own_working(self) -> int:
        """The direction, ±1, in which the driven link's own load works; 0 if its strokes are the output's."""
        if self.driven_link == self._mechanism.output:
            return 0
        return self._mechanism.own_working(self.driven_link)

    @property
    def has_idle_stroke(self) -> bool:
        """Whether there are two peaks."""
        return len(self.crank_angles) > 1

    @property
    def peaks_coincide(self) -> bool:
        """Whether both strokes have their peaks in one extreme position."""
        if not self.has_idle_stroke:
            return False
        working, idle = self.crank_angles
        return abs(working.value - idle.value) < _SAME_POSITION


class SynthesisCases:
    """The templates' `synthesis_cases`."""

    def __init__(self, context: ChapterContext) -> None:
        self._chapter, self._linkage = context.prepared(synthesis.prepare), context.linkage

    @property
    def studied_labels(self) -> list[str]:
        """Those of the positions that are drawn bold."""
        return [self._linkage.positions[index].label for index in self._linkage.studied_indices]

    @property
    def fixed_points(self) -> list[str]:
        """The pivots' symbols, in LaTeX."""
        return _point_symbols(self._linkage.mechanism.pivots)

    @property
    def paths(self) -> dict[str, list[str]]:
        """The moving points' symbols, in LaTeX, by the shape of their path: "circle", "arc", "line" or "curve"."""
        return {shape: _point_symbols(names) for shape, names in self._chapter.paths.items()}

    @property
    def extra_positions(self) -> list[str]:
        """The labels of the extremes that fall between the equal steps."""
        extremes = self._chapter.stroke.labels if self._chapter.stroke else ()
        return [
            position.label
            for position in self._linkage.positions
            if not position.regular and position.label in extremes
        ]

    @property
    def given_positions(self) -> list[tuple[str, Quantity]]:
        """The label and the crank's angle of each other position that falls between them: those given by an angle."""
        mechanism = self._linkage.mechanism
        return [
            (position.label, input_coordinate(mechanism, mechanism.crank.nearest_angle(position.crank_deg)))
            for position in self._linkage.positions
            if not position.regular and position.label not in self.extra_positions
        ]

    @property
    def slower_stroke(self) -> str | None:
        """The stroke that takes longer, "working" or "idle". None if neither does, or if the output turns fully."""
        stroke = self._chapter.stroke
        if stroke and stroke.ratio.value > _GREATEST_EVEN_RATIO:
            return "working"
        if stroke and stroke.ratio.value < _LEAST_EVEN_RATIO:
            return "idle"
        return None

    @property
    def has_extra_reversals(self) -> bool:
        """Whether the output turns back between its extremes too."""
        stroke = self._linkage.stroke
        return stroke is not None and stroke.reversals > 2

    @property
    def pressures(self) -> list[PressureCase]:
        """The pressure angles of each group."""
        return [PressureCase(item, self._linkage.mechanism) for item in self._chapter.pressures]

    @property
    def is_pressure_exceeded(self) -> bool:
        """Whether any group's pressure angle is over its limit."""
        return any(any(item.excessive) for item in self._chapter.pressures)
