"""The flywheel sheet: moment, work and energy under one another, and Wittenbauer's loop projected from two diagrams."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import compress

import numpy as np

from tmmcalc.chapters.flywheel import views as dynamics
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import layout, notation
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.frames import A1
from tmmcalc.drawing.graphs import Graph, Mark, draw_graph, graph_factor, ticks
from tmmcalc.drawing.primitives import SHEET, Box, Drawing, Item, Line, Text
from tmmcalc.drawing.scales import read, round_factor
from tmmcalc.drawing.sheets.arrange import (
    SUBTITLE,
    Page,
    View,
    Zoomable,
    arrange,
    length_caption,
    titled,
    to_standard_scale,
    unzoomed,
)
from tmmcalc.formula import format_number
from tmmcalc.formula.numbers import format_fixed, format_series
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.dynamics.wheel import Wheel
from tmmcalc.results import LinkageResults

_CLEAR_OF_AXIS = 16.0  # mm from the end of the base to a pole that would stand on its arrow
_LONGEST_POLE = 110.0  # mm
_LOOP_STRETCH = 1.7


def flywheel_sheets(linkage: LinkageResults, design: FlywheelDesign, words: Vocabulary, page: Box = A1) -> list[Page]:
    graphs, marks = (
        dynamics.flywheel_graphs(design, linkage.mechanism.crank.speed, words),
        dynamics.cycle_marks(linkage),
    )

    shown = dynamics.shown_diagrams(design)

    def checks(zoom: float) -> View:
        size = complex(_base(design, 0.8 * zoom), 40 * zoom)
        parts = [
            _headed(words.drawing[key], draw_graph(graphs[key], marks, size, SHEET, words).drawing)
            for key in ("mertsalov", "speed")
            if key in shown
        ]
        return View((layout.column(parts, 8, centred=False),))

    def section(wheel: Wheel, factor: float) -> View:
        sizes = (("J", wheel.inertia, "kg*m2"), ("m", wheel.mass, "kg"))
        kind = words.drawing["rim" if wheel.inner_diameter else "disc"]
        keys = wheel.material.name, "on_crank" if design.on_crank else "on_motor", "reference_sizes"
        remarks = [
            f"{kind}: "
            + "; ".join(f"{name} = {format_number(value)} {words.units[unit]}" for name, value, unit in sizes),
            *(words.drawing[key] for key in keys),
        ]
        cut = dynamics.wheel_section(wheel, factor, SHEET, detailed=True)
        drawing = layout.column([cut, _requirements(remarks)], 8)
        return View((titled(words.drawing["wheel"], drawing, length_caption(factor, words)),))

    first = linkage.cycle.order[0]
    remark = words.drawing["renumbered"].format(label=linkage.cycle.positions[first].label) if first else ""
    views: list[Zoomable] = [checks]
    if "wittenbauer" in shown:
        views.insert(0, partial(_linked, design, graphs, marks, remark, words))
    elif "excess" in shown:
        views.insert(0, partial(_energies_alone, design, graphs, marks, remark, words))
    omissions = [words.drawing[f"constant_{key}"] for key in ("moment", "inertia") if key not in shown]
    if omissions:
        views.append(unzoomed(View((_requirements(omissions),))))
    if wheel := design.wheel:
        box = Box(0, 0, wheel.width, wheel.diameter)
        views.append(to_standard_scale(box, 120 + 120j, partial(section, wheel)))
    return arrange("flywheel_sheet", views, page=page)


def _requirements(remarks: list[str]) -> Drawing:
    """Numbered, each from a new line, flush left (ГОСТ 2.316)."""
    pitch = 2j * SHEET.text
    return Drawing(tuple(Text(-pitch * n, f"{n}. {remark}.", SHEET.text) for n, remark in enumerate(remarks, 1)))


def _base(design: FlywheelDesign, zoom: float) -> float:
    period = design.cycle.period
    return period / round_factor(period, max(180 * zoom, 108 + period / 10))


def _headed(title: str, drawing: Drawing) -> Drawing:
    """Leaves the drawing where it is."""
    heading = layout.words(title, SUBTITLE).centred(complex(drawing.box.centre.real, drawing.box.top + 6))
    return Drawing.of([drawing, heading])


def _above(drawing: Drawing, other: Drawing) -> complex:
    return 1j * (other.box.top + 9 - drawing.box.bottom)


def _energies(
    design: FlywheelDesign,
    graphs: dict[str, Graph],
    marks: list[Mark],
    words: Vocabulary,
    zoom: float,
    per_energy: float,
) -> tuple[View, complex]:
    """The moment over the work over the energy, and the energy's origin, which is to the left of 0."""
    cycle, base = design.cycle, _base(design, zoom)
    size, per_radian = complex(base, 60 * zoom), math.radians(cycle.period) / base
    per_work = graph_factor(graphs["work"], size.imag)
    per_moment = max(graph_factor(graphs["moment"], size.imag), round_factor(per_work / per_radian, _LONGEST_POLE))
    pole = per_work / per_radian / per_moment
    edges = np.arange(0, cycle.period + 1, 30)
    means = np.diff(np.interp(edges, cycle.turned, cycle.work)) / (math.pi / 6)
    graphs = graphs | {"moment": replace(graphs["moment"], dots=tuple((edges[1:] - 15 + 1j * means).tolist()))}
    factors = {"moment": per_moment, "work": per_work, "excess": per_energy}
    moment, work, excess = (
        _headed(words.drawing[key], draw_graph(graphs[key], marks, size, SHEET, words, factor).drawing)
        for key, factor in factors.items()
    )
    moment = _with_rays(moment, (means / per_moment).tolist(), base, pole, rising=cycle.is_engine)
    left = -(base + max(pole, 25) + 36 + _CLEAR_OF_AXIS * cycle.is_engine) + 0j
    excess = excess.moved(left)
    work = work.moved(left + _above(work, excess))
    moment = moment.moved(left + _above(moment, work))
    return View((moment, work, excess), {"angle": cycle.period / base, **factors}), left


def _energies_alone(
    design: FlywheelDesign, graphs: dict[str, Graph], marks: list[Mark], remark: str, words: Vocabulary, zoom: float
) -> View:
    """With a constant inertia, the segment kl that gives the flywheel is the height of the energy's diagram."""
    cycle, per_energy = design.cycle, graph_factor(graphs["excess"], 100 * zoom)
    view, origin = _energies(design, graphs, marks, words, zoom, per_energy)
    moment, work, excess = view.parts
    canvas, base = Canvas(SHEET), _base(design, zoom)
    ends, lines = [], []
    for index, letter in ((cycle.excess.argmax(), "k"), (cycle.excess.argmin(), "l")):
        peak = origin + complex(cycle.turned[index] * base / cycle.period, cycle.excess[index] / per_energy)
        ends.append(complex(origin.real + base + _CLEAR_OF_AXIS + 4, peak.imag))
        lines.append((peak, ends[-1] + 1.5))
        canvas.text(ends[-1] + 3 - 0.5j * SHEET.text, letter)
    canvas.span(ends[1], ends[0], format_fixed(read(abs(ends[0] - ends[1])), 1))
    excess = Drawing.of([excess, _lines_clear_of(excess, lines), canvas.finish()])
    if remark:
        line = layout.words(remark, SHEET.text)
        excess = Drawing.of([excess, line.centred(complex(origin.real + base / 2, excess.box.bottom - 8))])
    return replace(view, parts=(moment, work, excess))


def _linked(
    design: FlywheelDesign, graphs: dict[str, Graph], marks: list[Mark], remark: str, words: Vocabulary, zoom: float
) -> View:
    """The loop's origin is at 0. The inertia's diagram stands over it, and the energy's, if any, is level with it."""
    cycle, base, captions = design.cycle, _base(design, zoom), words.drawing
    stretch = _LOOP_STRETCH if zoom >= 1 else 1  # a sheet that is short of room has none for a wider loop
    loop = dynamics.wittenbauer_diagram(design, marks, (100 + 140j) * zoom, SHEET, words, stretch)
    turned_base = _base(design, 0.7 * zoom)
    inertia = _turned_inertia(design, marks, loop.inertia_factor, turned_base, words)
    diagram = _headed(captions["wittenbauer"], loop.drawing)
    readings = layout.words(_readings(design, loop, words), SHEET.text)
    diagram = Drawing.of([diagram, readings.centred(complex(loop.drawing.box.centre.real, diagram.box.bottom - 5))])
    top = _above(inertia, diagram)
    inertia = _headed(captions["inertia"], inertia).moved(top)

    angles = np.array([turned for turned, _ in marks[:-1]])
    xs = np.interp(angles, cycle.turned, cycle.variable_inertia) / loop.inertia_factor
    ys = np.interp(angles, cycle.turned, cycle.excess) / loop.energy_factor
    starts = [top + xs - 1j * angles * turned_base / cycle.period]  # of the lines that project the loop's points
    factors = {"excess": loop.energy_factor, "inertia": loop.inertia_factor}
    parts, line = [inertia, diagram], layout.words(remark, SHEET.text)
    if "excess" in dynamics.shown_diagrams(design):
        energies, left = _energies(design, graphs, marks, words, zoom, loop.energy_factor)
        moment, work, excess = energies.parts
        if remark:  # under the graphs whose numbers it explains, and short of the loop
            middle = min(left.real + base / 2, diagram.box.left - 6 - line.box.width / 2)
            excess = Drawing.of([excess, line.centred(complex(middle, excess.box.bottom - 8))])
        starts.insert(0, left + angles * base / cycle.period + 1j * ys)
        parts, factors = [moment, work, excess, *parts], {**energies.factors, **factors}
    elif remark:
        parts.append(line.centred(complex(diagram.box.centre.real, diagram.box.bottom - 8)))
    points, labels = (xs + 1j * ys).tolist(), Drawing.of(parts)
    links = (_lines_clear_of(labels, zip(each.tolist(), points, strict=True)) for each in starts)
    return View((*parts, *links), factors)


def _lines_clear_of(drawing: Drawing, segments: Iterable[tuple[complex, complex]]) -> Drawing:
    """Tries each line against only the lettering near it, which is a small part of a graph's."""
    texts = [item for item in drawing.items if isinstance(item, Text)]
    boxes = [Box.around(text.outline()) for text in texts]
    pieces: list[Item] = []
    for segment in segments:
        near = tuple(compress(texts, map(Box.around(segment).grown(1).overlaps, boxes)))
        pieces += layout.lines_clear_of(Drawing(near), [segment]).items
    return Drawing(tuple(pieces))


def _readings(design: FlywheelDesign, loop: dynamics.EnergyDiagram, words: Vocabulary) -> str:
    """What a protractor and a ruler give on the diagram."""
    upper, lower = design.wittenbauer.upper, design.wittenbauer.lower
    slopes = (tangent.omega**2 * loop.inertia_factor / (2 * loop.energy_factor) for tangent in (upper, lower))
    steep, gentle = (format_fixed(math.degrees(math.atan(slope)), 2) for slope in slopes)
    segment = format_fixed(read((upper.intercept - lower.intercept) / loop.energy_factor), 1)
    return f"ψ_{{max}} = {steep}°;  ψ_{{min}} = {gentle}°;  kl = {segment} {words.units['mm']}"


def _with_rays(moment: Drawing, means: list[float], base: float, pole: float, *, rising: bool) -> Drawing:
    """The rays have the slopes of the work drawn: of −∫M dφ with the pole on their right, of +∫M dφ on their left."""
    start = base + _CLEAR_OF_AXIS * rising
    canvas, lines = Canvas(SHEET), [(complex(base), complex(start + pole))]
    apex, foot = (start, start + pole) if rising else (start + pole, start)
    for number, mean in enumerate(means):
        middle = complex(base * (number + 0.5) / len(means), mean)
        lines += [(middle, complex(foot, mean)), (complex(foot, mean), complex(apex))]
    canvas.dot(complex(apex))
    canvas.text(complex(start - 4, -6) if rising else complex(base + max(pole, 10) + 2, -1.5), "P")
    floor, name = moment.box.bottom - 2.1 * SHEET.text, f"H_{{P}} = {format_number(read(pole))}"
    lines += [(complex(x, max(means) if rising and x == foot else 0), complex(x, floor - 1.5)) for x in (apex, foot)]
    canvas.span(complex(start, floor), complex(start + pole, floor), name)
    marked = Drawing.of([moment, canvas.finish()])
    return Drawing.of([marked, _lines_clear_of(marked, lines)])


def _turned_inertia(
    design: FlywheelDesign, marks: list[Mark], factor: float, base: float, words: Vocabulary
) -> Drawing:
    """The angle runs down from the origin, and the inertia to the right."""
    canvas, cycle, size = Canvas(SHEET), design.cycle, SHEET.text
    widest = float(cycle.variable_inertia.max())
    right = max(widest / factor, 40)
    canvas.arrow(0j, right + 12 + 0j, Line.THIN)
    canvas.text(right + 13 - 1j, notation.titled("J_{II}", "kg*m2", words))
    canvas.arrow(0j, -1j * (base + 10), Line.THIN)
    canvas.text(-3 - 1j * (base + 9), "φ", align=1)
    values = ticks(0, widest, 20 * factor)[1:]
    for value, text in zip(values, format_series(values), strict=True):
        canvas.line(value / factor + 0j, value / factor + 1.2j)
        canvas.text(value / factor + 3j, text, align=0.5)
    lowest = math.inf  # of the numbers beside the axis; one that would touch it, or an extreme's, stands farther out
    for turned, label in marks:
        level = -1j * turned * base / cycle.period
        aside = 9 * ("′" in label or lowest - level.imag < 1.4 * size)
        lowest = lowest if aside else level.imag
        canvas.line(level, level + right, line=Line.DASHED if "′" in label else Line.THIN)
        canvas.text(level - 2 - aside - 0.5j * size, label, align=1)
    canvas.curve((cycle.variable_inertia / factor - 1j * cycle.turned * base / cycle.period)[::5])
    factors = (
        f"{notation.scale('J', factor, 'kg*m2', words)};  {notation.scale('φ', cycle.period / base, 'deg', words)}"
    )
    canvas.text(11j, factors)
    return canvas.finish()
