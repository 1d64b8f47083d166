"""The linkage forces sheet."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import cycle

from tmmcalc.drawing import layout, notation
from tmmcalc.drawing.frames import A1
from tmmcalc.drawing.grid import grid
from tmmcalc.drawing.painter import extent
from tmmcalc.drawing.primitives import SHEET, Box, Drawing, Text
from tmmcalc.drawing.scales import round_factor
from tmmcalc.drawing.sheets.arrange import (
    Page,
    View,
    Zoomable,
    arrange,
    length_caption,
    side_by_side,
    titled,
    to_standard_scale,
    unzoomed,
)
from tmmcalc.drawing.views import forces
from tmmcalc.drawing.views.graphs import draw_graph, load_marks
from tmmcalc.drawing.views.loads import load_graph, load_symbol, stroke_diagram
from tmmcalc.drawing.views.polygons import ForcePolygon, crank_polygon, draw_polygon, group_polygon
from tmmcalc.drawing.views.schemes import senses
from tmmcalc.formula.numbers import column_decimals, format_fixed
from tmmcalc.linkage.loads import Cylinder
from tmmcalc.results import LinkageResults
from tmmcalc.vocabulary import Vocabulary


def forces_sheets(linkage: LinkageResults, words: Vocabulary, page: Box = A1) -> list[Page]:
    table = View((titled(words.drawing["reactions"], _reactions(linkage, words)),))
    loads = [partial(_load, linkage, number, words) for number in range(len(linkage.mechanism.loads))]
    views: list[Zoomable] = [*_bodies(linkage, words), _lever(linkage, words), *loads, unzoomed(table)]
    return [_relettered(each, words.drawing["details"]) for each in arrange("forces_sheet", views, page=page)]


def _relettered(page: Page, alphabet: str) -> Page:
    """Each polygon letters its details from the alphabet's start, but a sheet may use a letter once (ГОСТ 2.316)."""
    free, views = cycle(alphabet), []
    for view in page.views:
        *others, polygon = view.parts
        own = [item.text for item in polygon.items if isinstance(item, Text) and item.text in set(alphabet)]
        if letters := dict(zip(own, free, strict=False)):
            items = (
                replace(item, text=letters[item.text[0]] + item.text[1:])
                if isinstance(item, Text) and item.text.partition(" (")[0] in letters
                else item
                for item in polygon.items
            )
            polygon = Drawing(tuple(items))
        views.append(replace(view, parts=(*others, polygon)))
    return replace(page, views=tuple(views))


def _bodies(linkage: LinkageResults, words: Vocabulary) -> Iterator[Zoomable]:
    """The whole linkage; then each group and the crank, with its polygon."""

    def body(title: str, box: Box, room: complex, draw: partial[Drawing]) -> Zoomable:
        return to_standard_scale(box, room, lambda f: View((titled(title, draw(f), length_caption(f, words)),)))

    captions, label = words.drawing, linkage.cycle.studied_position.label
    whole = extent(linkage, [linkage.studied_state])
    yield body(captions["studied_scheme"].format(label=label), whole, 150 + 120j, partial(senses, linkage, style=SHEET))
    for free in linkage.studied_forces.groups:
        links, draw = free.group.links, partial(forces.free_group, linkage, free, style=SHEET, words=words)
        name = "–".join(map(str, links))
        group = body(captions["group"].format(links=name), forces.group_extent(linkage, free), 140 + 120j, draw)
        title = captions["group_polygon"].format(links=name)
        yield side_by_side(group, _polygon(f"polygon-{links[0]}", title, group_polygon(free, words), 140, words))
    draw = partial(forces.free_crank, linkage, style=SHEET, words=words)
    crank = body(captions["crank"], forces.crank_extent(linkage), 60 + 60j, draw)
    if len((polygon := crank_polygon(linkage, words)).sides) > 2:
        crank = side_by_side(crank, _polygon("polygon-1", captions["crank_polygon"], polygon, 70, words))
    yield crank


def _polygon(key: str, title: str, polygon: ForcePolygon, room: float, words: Vocabulary) -> Zoomable:
    @cache
    def draw(factor: float) -> View:
        if not any(polygon.corners):
            return View((titled(title, layout.words(words.drawing["no_forces"], SHEET.text)),))
        return View((titled(title, draw_polygon(polygon, factor, SHEET, words)),), {key: factor})

    box = Box.around(polygon.corners)
    return lambda zoom: draw(round_factor(max(box.width, box.height), room * zoom))


def _lever(linkage: LinkageResults, words: Vocabulary) -> Zoomable:
    @cache
    def draw(factor: float) -> View:
        drawing, caption = forces.lever(linkage, factor, SHEET, words), notation.scale("v", factor, "m/s", words)
        return View((titled(words.drawing["lever"], drawing, caption),), {"lever": factor})

    box = forces.lever_extent(linkage)
    return lambda zoom: draw(round_factor(max(box.width, box.height), 120 * zoom))


def _load(linkage: LinkageResults, number: int, words: Vocabulary, zoom: float) -> View:
    load, period = linkage.mechanism.loads[number], linkage.mechanism.period
    size = complex(period / round_factor(period, max(90 * zoom, 108 + period / 10)), 30 * zoom)
    graph = draw_graph(load_graph(linkage, number, words), load_marks(linkage), size, SHEET, words)
    symbol = load_symbol(linkage.mechanism, number, words)
    parts = [titled(words.drawing["load"].format(link=load.link, symbol=symbol), graph.drawing)]
    if load.has_diagram:
        title = words.drawing["indicator" if isinstance(load, Cylinder) else "stroke_diagram"].format(symbol=symbol)
        parts.insert(0, titled(title, stroke_diagram(linkage, number, (90 + 50j) * max(zoom, 1.3), SHEET, words)))
    return View((layout.column(parts, 8),))


def _reactions(linkage: LinkageResults, words: Vocabulary) -> Drawing:
    positions, balance = linkage.cycle.positions, linkage.cycle.analysis.balance
    series = {
        notation.titled(notation.reaction(pair), "N", words): abs(reaction.force)
        for pair, reaction in balance.reactions.items()
    } | {notation.titled(f"M_{{{words.indices['balancing']}}}", "N*m", words): balance.drive_torque}
    rows = [[words.drawing["position"].format(label="").strip(), *(position.label for position in positions)]]
    for name, values in series.items():
        places = column_decimals(values)
        rows.append([name, *(format_fixed(float(value), places) for value in values)])
    return grid(rows, [28] + [17] * len(positions), thick_after=(1,))
