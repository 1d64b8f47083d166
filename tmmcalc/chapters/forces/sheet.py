"""The linkage forces sheet."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

from tmmcalc.chapters.forces.scales import LeverScale, PolygonScale
from tmmcalc.chapters.forces.views import free_bodies as forces
from tmmcalc.chapters.forces.views.loads import load_graphs, load_symbol, piston_graphs, stroke_diagram
from tmmcalc.chapters.forces.views.polygons import ForcePolygon, crank_polygon, draw_polygon, group_polygon
from tmmcalc.chapters.linkage.painter import extent
from tmmcalc.chapters.linkage.sheets.true_plans import TruePlans, studied_plans
from tmmcalc.chapters.linkage.symbols import balancing_symbol, reaction_symbol
from tmmcalc.chapters.linkage.views.diagrams import load_marks
from tmmcalc.chapters.linkage.views.schemes import senses
from tmmcalc.chapters.linkage.views.special_points import special_extent
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import layout, notation
from tmmcalc.drawing.frames import A1
from tmmcalc.drawing.graphs import Graph, draw_graph
from tmmcalc.drawing.grid import grid
from tmmcalc.drawing.primitives import SHEET, Box, Drawing
from tmmcalc.drawing.scales import round_factor
from tmmcalc.drawing.sheets.arrange import (
    Page,
    View,
    Zoomable,
    arrange,
    enlargement,
    length_caption,
    side_by_side,
    titled,
    to_standard_scale,
    unzoomed,
)
from tmmcalc.formula.numbers import column_decimals, format_fixed
from tmmcalc.mechanics.linkage.loading import Source, source_of
from tmmcalc.mechanics.linkage.loads import Cylinder
from tmmcalc.results import LinkageResults

_TRUE_PLAN_ROOM = 130.0  # mm
_NAMES_TO_A_LINK = 2  # besides those of its points
_TABLE_ROWS, _TABLE_POSITIONS = 32, 28  # as many fit above the title block of an A2


@dataclass(frozen=True)
class _Plan:
    """A force polygon as a view of the sheet."""

    link: int  # the first of its group
    title: str
    polygon: ForcePolygon
    room: float  # mm, before zooming
    words: Vocabulary

    def draw(self, factor: float, lettered: int = 0) -> Drawing:
        drawing = draw_polygon(self.polygon, factor, SHEET, self.words, lettered, scaled=False)
        return titled(self.title, drawing, notation.scale("F", factor, "N", self.words))

    def zoomable(self) -> Zoomable:
        if not any(self.polygon.corners):
            return unzoomed(View((titled(self.title, layout.words(self.words.drawing["no_forces"], SHEET.text)),)))
        box = Box.around(self.polygon.corners)
        view = cache(lambda factor: View((self.draw(factor),), scales=(PolygonScale(self.link, factor),)))
        return lambda zoom: view(round_factor(max(box.width, box.height), self.room * zoom))


def forces_sheets(linkage: LinkageResults, words: Vocabulary, page: Box = A1, *, with_cycle: bool = True) -> list[Page]:
    """For the studied position. `with_cycle` adds the loads and the reactions in all the positions."""
    tables, loads = [], []
    if with_cycle:
        title = words.drawing["piston_reactions" if linkage.mechanism.crank.cylinder else "reactions"]
        tables = [unzoomed(View((titled(title, part),))) for part in _reactions(linkage, words)]
        graphs = enumerate(load_graphs(linkage, words))
        loads = [_load(linkage, n, graph, words) for n, graph in graphs if linkage.mechanism.loads[n].varies]
        loads += [_piston_graph(linkage, key, graph, words) for key, graph in piston_graphs(linkage, words).items()]
    bodies = list(_bodies(linkage, words))
    views = [side_by_side(body, plan.zoomable()) if plan else body for body, plan in bodies]
    if linkage.mechanism.crank.law:
        plan_sets, (first, second) = studied_plans(linkage, [linkage.studied], words, _TRUE_PLAN_ROOM)
        views[1:1] = map(unzoomed, (replace(first, scales=(TruePlans(tuple(plan_sets)),)), second))
    pages = arrange("forces_sheet", [*views, _lever(linkage, words), *loads, *tables], page=page)
    plans = [plan for _, plan in bodies if plan]
    return [replace(each, views=tuple(_lettered(each.views, plans))) for each in pages]


def _lettered(views: Iterable[View], plans: Sequence[_Plan]) -> Iterator[View]:
    """A sheet uses a letter once (ГОСТ 2.316). How many a polygon needs is known only when its scale is chosen."""
    plan_of, taken = {plan.link: plan for plan in plans}, 0
    for view in views:
        for scale in view.scales:
            if isinstance(scale, PolygonScale):
                plan = plan_of[scale.link]
                needed = len(plan.polygon.details(scale.factor))
                if needed and taken:
                    body, draft = view.parts
                    view = replace(view, parts=(body, plan.draw(scale.factor, taken).centred(draft.box.centre)))
                taken += needed
        yield view


def _bodies(linkage: LinkageResults, words: Vocabulary) -> Iterator[tuple[Zoomable, _Plan | None]]:
    """The whole linkage; then each group and the crank, with its polygon."""

    def body(title: str, box: Box, room: complex, draw: partial[Drawing], links: Collection[int]) -> Zoomable:
        room *= enlargement(sum(len(linkage.mechanism.bodies[link].points) + _NAMES_TO_A_LINK for link in links))
        return to_standard_scale(box, room, lambda f: View((titled(title, draw(f), length_caption(f, words)),)))

    captions, label = words.drawing, linkage.cycle.studied_position.label
    whole = extent(linkage, [linkage.studied_state])
    draw = partial(senses, linkage, style=SHEET, numbered=True)
    yield body(captions["studied_scheme"].format(label=label), whole, 150 + 120j, draw, linkage.mechanism.bodies), None
    for free in linkage.studied_forces.groups:
        links, draw = free.group.links, partial(forces.free_group, linkage, free, style=SHEET, words=words)
        name = "–".join(map(str, links))
        group = body(captions["group"].format(links=name), forces.group_extent(linkage, free), 140 + 120j, draw, links)
        title = captions["group_polygon"].format(links=name)
        if free.special:
            draw = partial(forces.special_arms, linkage, free, style=SHEET, words=words)
            caption = captions["special_arms"].format(links=name)
            yield body(caption, special_extent(linkage, free.group), 170 + 150j, draw, links), None
        yield group, _Plan(free.group.lead_link, title, group_polygon(free, words), 140, words)
    draw = partial(forces.free_crank, linkage, style=SHEET, words=words)
    is_lever = linkage.mechanism.crank.cylinder is not None
    room = 140 + 120j if is_lever else 60 + 60j
    crank = body(captions["lever_link" if is_lever else "crank"], forces.crank_extent(linkage), room, draw, [1])
    polygon = crank_polygon(linkage, words)
    title = captions["lever_polygon" if is_lever else "crank_polygon"]
    yield crank, _Plan(1, title, polygon, 70, words) if len(polygon.sides) > 2 else None


def _lever(linkage: LinkageResults, words: Vocabulary) -> Zoomable:
    @cache
    def draw(factor: float) -> View:
        drawing, caption = forces.lever(linkage, factor, SHEET, words), notation.scale("v", factor, "m/s", words)
        return View((titled(words.drawing["lever"], drawing, caption),), scales=(LeverScale(factor),))

    box = forces.lever_extent(linkage)
    room = 120 * enlargement(len(linkage.studied_state.points) + 2 * len(linkage.studied_forces.forces))
    return lambda zoom: draw(round_factor(max(box.width, box.height), room * zoom))


def _load(linkage: LinkageResults, number: int, graph: Graph, words: Vocabulary) -> Zoomable:
    load, period = linkage.mechanism.loads[number], linkage.mechanism.period
    symbol = load_symbol(linkage.mechanism, number, words)

    @cache
    def diagram(zoom: float) -> Drawing:
        title = words.drawing["indicator" if isinstance(load, Cylinder) else "stroke_diagram"].format(symbol=symbol)
        if source_of(load) == Source.APPLIED:
            title = words.drawing["load_diagram"].format(symbol=symbol)
        return titled(title, stroke_diagram(linkage, number, (90 + 50j) * zoom, SHEET, words))

    def draw(zoom: float) -> View:
        size = complex(graph.base(max(90 * zoom, 108 + period / 10)), 30 * zoom)
        drawn = draw_graph(graph, load_marks(linkage), size, SHEET, words).drawing
        part = titled(words.drawing["load"].format(link=load.link, symbol=symbol), drawn)
        return View((layout.column([diagram(max(zoom, 1.3)), part], 8) if load.has_diagram else part,))

    return draw


def _piston_graph(linkage: LinkageResults, key: str, graph: Graph, words: Vocabulary) -> Zoomable:
    def draw(zoom: float) -> View:
        size = complex(graph.base(max(110 * zoom, 130)), 55 * zoom)
        return View((titled(words.drawing[key], draw_graph(graph, load_marks(linkage), size, SHEET, words).drawing),))

    return draw


def _reactions(linkage: LinkageResults, words: Vocabulary) -> Iterator[Drawing]:
    """The table, in parts of about equal length if it is long or wide."""
    positions, balance = linkage.cycle.positions, linkage.cycle.analysis.balance
    series = {
        notation.titled(reaction_symbol(pair), "N", words): abs(reaction.force)
        for pair, reaction in balance.reactions.items()
    } | {notation.titled(*balancing_symbol(linkage.mechanism, words), words): balance.drive_torque}
    head, rows = [words.drawing["position"].format(label="").strip(), *(position.label for position in positions)], []
    for name, values in series.items():
        places = column_decimals(values)
        rows.append([name, *(format_fixed(float(value), places) for value in values)])
    for part in layout.wrap([1.0] * len(rows), _TABLE_ROWS, 0):
        for run in layout.wrap([1.0] * len(positions), _TABLE_POSITIONS, 0):
            cells = [[row[0], *row[run.start + 1 : run.stop + 1]] for row in (head, *(rows[index] for index in part))]
            yield grid(cells, [28] + [17] * len(run), thick_after=(1,))
