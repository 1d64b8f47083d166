"""The flywheel's sheet: the diagrams that give its inertia, those that check it, and its section."""

from functools import partial

from tmmcalc.chapters.flywheel.views.diagrams import cycle_marks, flywheel_graphs, shown_diagrams
from tmmcalc.chapters.flywheel.views.energies import energies_alone
from tmmcalc.chapters.flywheel.views.parts import CycleGraphs
from tmmcalc.chapters.flywheel.views.projection import projected_loop
from tmmcalc.chapters.flywheel.views.wheel import wheel_section
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import layout
from tmmcalc.drawing.frames import A1
from tmmcalc.drawing.graphs import Graph
from tmmcalc.drawing.primitives import SHEET, Box, Drawing, Text
from tmmcalc.drawing.sheets.arrange import (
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
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.dynamics.wheel import Wheel
from tmmcalc.results import LinkageResults

_SECTION_ROOM = 120 + 120j  # mm, before zooming


def flywheel_sheets(
    linkage: LinkageResults, design: FlywheelDesign, words: Vocabulary, page: Box = A1, gain: Graph | None = None
) -> list[Page]:
    """Lays out the sheet. Its views carry the `EnergyScales` and `LoopScales` of the diagrams that it has."""
    graphs = flywheel_graphs(design, linkage.mechanism.crank.speed, words) | ({"gain": gain} if gain else {})
    sheet = CycleGraphs(
        design, graphs, cycle_marks(linkage), _renumbering(linkage, words), words, linkage.mechanism.step
    )
    views: list[Zoomable] = []
    if design.cycle.inertia_varies:
        views.append(partial(projected_loop, sheet))
    elif design.cycle.moment_varies:
        views.append(partial(energies_alone, sheet))
    views.append(partial(_checks, sheet))

    shown = shown_diagrams(design)
    omissions = [words.drawing[f"constant_{key}"] for key in ("moment", "inertia") if key not in shown]
    if omissions:
        views.append(unzoomed(View((_requirements(omissions),))))
    if wheel := design.wheel:
        box = Box(0, 0, wheel.width, wheel.diameter)
        views.append(to_standard_scale(box, _SECTION_ROOM, partial(_section, sheet, wheel)))
    return arrange("flywheel_sheet", views, page=page)


def _renumbering(linkage: LinkageResults, words: Vocabulary) -> str:
    first = linkage.cycle.order[0]
    if first == 0:
        return ""
    return words.drawing["renumbered"].format(label=linkage.cycle.positions[first].label)


def _checks(sheet: CycleGraphs, zoom: float) -> View:
    size = complex(sheet.base(0.8 * zoom), 40 * zoom)
    shown = {*shown_diagrams(sheet.design), "gain"} & sheet.graphs.keys()
    parts = [sheet.drawn(key, size) for key in ("mertsalov", "speed", "gain") if key in shown]
    return View((layout.column(parts, 8, centred=False),))


def _section(sheet: CycleGraphs, wheel: Wheel, factor: float) -> View:
    captions, units = sheet.words.drawing, sheet.words.units
    kind = captions["rim" if wheel.inner_diameter else "disc"]
    remarks = [
        f"{kind}: J = {format_number(wheel.inertia)} {units['kg*m2']}; m = {format_number(wheel.mass)} {units['kg']}",
        captions[wheel.material.name],
        captions["on_crank" if sheet.design.on_crank else "on_motor"],
        captions["reference_sizes"],
    ]
    cut = wheel_section(wheel, factor, SHEET, detailed=True)
    drawing = layout.column([cut, _requirements(remarks)], 8)
    return View((titled(captions["wheel"], drawing, length_caption(factor, sheet.words)),))


def _requirements(remarks: list[str]) -> Drawing:
    """Numbered, each from a new line, flush left (ГОСТ 2.316)."""
    pitch = 2j * SHEET.text
    lines = [Text(-pitch * number, f"{number}. {remark}.", SHEET.text) for number, remark in enumerate(remarks, 1)]
    return Drawing(tuple(lines))
