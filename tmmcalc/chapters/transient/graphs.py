"""The graphs of an unsteady motion, and the letters of its quantities for a crank and for a cylinder."""

from dataclasses import dataclass

import numpy as np

from tmmcalc.chapters.linkage.views.diagrams import against_input
from tmmcalc.common.vectors import Scalars
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.graphs import Curve, Graph, Mark, ticks
from tmmcalc.drawing.primitives import Line
from tmmcalc.formula import Quantity
from tmmcalc.formula.numbers import format_series
from tmmcalc.mechanics.dynamics.characteristics import BrokenLine
from tmmcalc.mechanics.dynamics.transient import Run, Transient

_MOST_POINTS = 3000
_ROUND_ANGLES = (30, 60, 90, 180, 360, 720, 1800, 3600, 7200, 18000)
_MOST_MARKS = 9


@dataclass(frozen=True)
class Letter:
    symbol: str
    unit: str

    def of(self, index: object, value: float) -> Quantity:
        return Quantity(self.indexed(index), float(value), self.unit)

    def indexed(self, index: object) -> str:
        return f"{self.symbol}_{{{index}}}"


@dataclass(frozen=True)
class Letters:
    path: Letter
    speed: Letter
    gain: Letter
    drive: Letter
    inertia: Letter


_OF_CRANK = ("φ", "deg"), ("ω", "1/s"), ("ε", "1/s2"), ("M", "N*m"), ("J", "kg*m2")
_OF_CYLINDER = ("s", "m"), ("v", "m/s"), ("a", "m/s2"), ("F", "N"), ("m", "kg")


def letters_of(transient: Transient) -> Letters:
    return Letters(
        *(Letter(*each) for each in (_OF_CYLINDER if transient.track.mechanism.crank.cylinder else _OF_CRANK))
    )


def path_unit(transient: Transient) -> float:
    """How many degrees, or metres of a piston's travel, there are in one of `Run.turned`."""
    return transient.track.unit if transient.track.mechanism.crank.cylinder else 1.0


def round_values(end: float, *, is_angle: bool = False) -> list[float]:
    """From zero, a few."""
    if is_angle and end >= 120:
        step = next((step for step in _ROUND_ANGLES if end / step <= _MOST_MARKS), _ROUND_ANGLES[-1])
        return [float(step * number) for number in range(int(end / step + 1e-9) + 1)]
    return ticks(0, end, end / _MOST_MARKS)


def _marks(end: float, unit: float = 1.0, *, is_angle: bool = False) -> list[Mark]:
    values = round_values(end * unit, is_angle=is_angle)
    return list(zip((value / unit for value in values), format_series(values), strict=True))


def _against_path(
    transient: Transient, run: Run, letter: Letter, values: Scalars, *, from_zero: bool = True
) -> tuple[Graph, list[Mark]]:
    kept, end = np.unique(np.linspace(0, len(values) - 1, _MOST_POINTS).astype(int)), float(run.turned[-1])
    graph = Graph(letter.symbol, letter.unit, (Curve(run.turned[kept], values[kept]),), from_zero=from_zero, span=end)
    mechanism = transient.track.mechanism
    return against_input(graph, mechanism), _marks(end, path_unit(transient), is_angle=not mechanism.crank.cylinder)


def _characteristic(transient: Transient, words: Vocabulary) -> tuple[Graph, list[Mark]]:
    drive, letters, index = transient.drive, letters_of(transient), words.indices
    top = max(drive.top_speed, float(transient.run.speed.max()))
    corners = drive.speeds if isinstance(drive, BrokenLine) else ()
    speeds = np.unique(np.concatenate([np.linspace(0, top, 400), corners]))
    curves = [
        Curve(speeds, np.array([drive(speed) for speed in speeds.tolist()]), letters.drive.indexed(index["driving"]))
    ]
    if transient.settled:
        level = np.full_like(speeds, transient.track.mean_resistance)
        curves.append(Curve(speeds, level, letters.drive.indexed(index["opposing"]), Line.DASHED))
    abscissa = letters.speed.symbol, letters.speed.unit
    return Graph(letters.drive.symbol, letters.drive.unit, tuple(curves), abscissa=abscissa, span=top), _marks(top)


def transient_graphs(transient: Transient, words: Vocabulary) -> dict[str, tuple[Graph, list[Mark]]]:
    """Each with the marks of its base, by its key."""
    run, letters, graphs = transient.run, letters_of(transient), {}
    if not (isinstance(transient.drive, BrokenLine) and len(transient.drive.speeds) == 1):
        graphs["run_drive"] = _characteristic(transient, words)
    graphs["run_speed"] = _against_path(transient, run, letters.speed, run.speed)
    graphs["run_gain"] = _against_path(transient, run, letters.gain, run.acceleration)
    graphs["run_time"] = _against_path(transient, run, Letter("t", "s"), run.time)
    if (cycle := transient.settled) and cycle.delta > 1e-6:
        graphs["run_cycle"] = _against_path(transient, cycle, letters.speed, cycle.speed, from_zero=False)
    return graphs
