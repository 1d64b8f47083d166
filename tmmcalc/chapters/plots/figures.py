"""The plots that a variant asks for, as graphs that both the note and the sheet draw."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tmmcalc.chapters.linkage.symbols import reaction_symbol
from tmmcalc.chapters.linkage.views.diagrams import against_input
from tmmcalc.chapters.plots.series import (
    Series,
    analogues,
    balancing_load,
    cam_series,
    cam_timing,
    cycle_turned,
    reactions,
)
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import layout
from tmmcalc.drawing.graphs import Curve, Graph, Phase
from tmmcalc.drawing.hodograph import Hodograph
from tmmcalc.drawing.primitives import Line
from tmmcalc.results import LinkageResults, Results

_LINES = (Line.THICK, Line.DASHED, Line.AXIS, Line.THIN)  # so a graph has at most four curves
_PANELS, _HODOGRAPHS = 4, 6  # in a figure
_CAM_PHASES = ("rise", "far", "return", "near")


@dataclass(frozen=True)
class Plot:
    """One figure of the note."""

    topic: str  # it has the title `plot_<topic>` among the drawings' words
    graphs: tuple[Graph, ...] = ()
    hodographs: tuple[Hodograph, ...] = ()


def _runs(count: int, most: int) -> list[slice]:
    return [slice(run.start, run.stop) for run in layout.wrap([1.0] * count, most, 0)] if count else []


def graphs_of(results: Results, series: Sequence[Series], symbol: str = "") -> list[Graph]:
    """As few as hold these curves, which must share a unit. `symbol` names the axis of a graph with several."""
    turned, graphs = cycle_turned(results), []
    for run in _runs(len(series), len(_LINES)):
        own = series[run]
        curves = tuple(
            Curve(turned, each.values, each.symbol if own[1:] else "", line)
            for each, line in zip(own, _LINES, strict=False)
        )
        name = symbol if own[1:] else own[0].symbol
        graph = Graph(name, own[0].unit, curves, own[0].symbol[0], span=float(turned[-1]))
        graphs.append(against_input(graph, results.linkage.mechanism) if results.linkage else graph)
    return graphs


def _analogues(results: Results, linkage: LinkageResults) -> Iterator[Plot]:
    for topic, pairs in analogues(linkage).items():
        letters = {"turning": "φ{0}", "sliding": "s{0}", "centres": "x{0}, y{0}"}[topic]
        moving = [pair for pair in pairs if pair[0].values.any()]
        first, second = (
            graphs_of(results, [pair[n] for pair in moving], letters.format("′" * (n + 1))) for n in (0, 1)
        )
        yield from (Plot(topic, both) for both in zip(first, second, strict=True))


def _hodographs(linkage: LinkageResults) -> Iterator[Plot]:
    positions, found = linkage.cycle.positions, []
    for pair, reaction in linkage.fine.balance.reactions.items():
        if not pair.prismatic and reaction.force.any():
            tips = zip(linkage.cycle.analysis.balance.reactions[pair].force, positions, strict=True)
            marks = tuple((complex(tip), position.label) for tip, position in tips if position.regular)
            found.append(Hodograph(reaction_symbol(pair), "N", reaction.force, marks))
    return (Plot("hodographs", hodographs=tuple(found[run])) for run in _runs(len(found), _HODOGRAPHS))


def _repeated(phases: Sequence[tuple[str, float]], start: float, period: float) -> tuple[Phase, ...]:
    """Named phases with their lengths, laid end to end from `start`, again and again over the cycle."""
    whole, found = sum(length for _, length in phases), []
    at = start - whole * math.ceil(start / whole)
    while at < period:
        for name, length in phases:
            if min(at + length, period) - max(at, 0) > 1e-6:
                found.append(Phase(max(at, 0), min(at + length, period), name))
            at += length
    return tuple(found)


def cyclogram(results: Results, words: Vocabulary) -> list[Graph]:
    """The displacement of the linkage's output, and then of each follower, with the phases."""
    linkage, names = results.at_mean_speed, words.drawing
    assert linkage
    mechanism, stroke, link = linkage.mechanism, linkage.stroke, linkage.mechanism.output
    place = np.interp(linkage.fine_turned % 360, np.linspace(0, 360, len(linkage.output_path)), linkage.output_path)
    place = place - stroke.start.coordinate if stroke else np.unwrap(place - place[0], period=360)
    letter, unit = ("S", "m") if mechanism.bodies[link].slides else ("ψ", "deg")
    (output,) = graphs_of(results, [Series("", f"{letter}_{{{link}}}", unit, mechanism.working * place)])
    if stroke:
        start, end = (
            (each.crank_deg - mechanism.zero_deg) * mechanism.crank.sense for each in (stroke.start, stroke.end)
        )
        working = (end - start) % 360
        forward = "phase_forward" if mechanism.cylinders else "phase_working"  # a piston's strokes differ in kind
        strokes = (names[forward], working), (names["phase_idle"], 360 - working)
        output = replace(output, phases=_repeated(strokes, start, mechanism.period))
    graphs = [output]
    for index, design in enumerate(results.cams):
        start, ratio = cam_timing(results, index)
        spans = zip(_CAM_PHASES, design.cam.programme.spans, strict=True)
        phases = _repeated([(names[f"phase_{key}"], span / ratio) for key, span in spans], start, mechanism.period)
        lift = cam_series(results, index)[0]
        symbol = f"{lift.symbol[0]}_{{{words.indices['cam']}{index + 1 if results.further_cams else ''}}}"
        graphs.append(replace(graphs_of(results, [replace(lift, symbol=symbol)])[0], phases=phases))
    return graphs


def asked_plots(results: Results, words: Vocabulary) -> dict[str, list[Plot]]:
    """The figures of each kind that the variant names."""
    linkage = results.linkage
    found: dict[str, list[Plot]] = {}
    assert linkage and results.plots
    for kind in results.plots.kinds:
        if kind == "analogues":
            found[kind] = list(_analogues(results, linkage))
        elif kind == "hodographs":
            found[kind] = list(_hodographs(linkage))
        elif kind == "cyclogram":
            found[kind] = _stacked(kind, cyclogram(results, words))
        else:
            balancing = Plot("balancing", tuple(graphs_of(results, [balancing_load(linkage, words)])))
            found[kind] = [*_stacked(kind, graphs_of(results, reactions(linkage), "R")), balancing]
    return found


def _stacked(topic: str, graphs: Sequence[Graph]) -> list[Plot]:
    return [Plot(topic, tuple(graphs[run])) for run in _runs(len(graphs), _PANELS)]
