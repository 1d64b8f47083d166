"""Chapter 4: reactions group by group, the crank, and Zhukovsky's lever."""

from dataclasses import dataclass, replace
from functools import partial

from tmmcalc.chapters.album import Album
from tmmcalc.chapters.comparison import Comparison, compare
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.forces.scales import LeverScale, PolygonScale
from tmmcalc.chapters.forces.views import free_bodies as views
from tmmcalc.chapters.forces.views.loads import load_graphs, piston_graphs, stroke_diagram
from tmmcalc.chapters.forces.views.polygons import ForcePolygon, crank_polygon, draw_polygon, group_polygon
from tmmcalc.chapters.forces.working.applied import AnyLoadWorking
from tmmcalc.chapters.forces.working.piston import PistonWorking
from tmmcalc.chapters.forces.working.statics import (
    CrankWorking,
    DrawnPolygon,
    GroupWorking,
    LeverWorking,
    StaticsWorking,
)
from tmmcalc.chapters.linkage.painter import extent
from tmmcalc.chapters.linkage.studies import study_mark
from tmmcalc.chapters.linkage.symbols import reaction_symbol
from tmmcalc.chapters.linkage.views.diagrams import load_marks
from tmmcalc.chapters.linkage.views.special_points import special_extent
from tmmcalc.chapters.linkage.working.cylinder import CylinderDrive
from tmmcalc.common import conventions
from tmmcalc.drawing import layout
from tmmcalc.drawing.primitives import NOTE, Box
from tmmcalc.formula import Quantity
from tmmcalc.mechanics.linkage.free_body import FreeGroup
from tmmcalc.mechanics.linkage.groups.base import Pair
from tmmcalc.mechanics.linkage.loading import Source, stroke_phase
from tmmcalc.results import LinkageResults

LIMIT = conventions.FORCES_TOLERANCE  # between the two balancing moments


@dataclass(frozen=True)
class ForcesChapter:
    phase: int  # of the studied position: +1 working, −1 idle, 0 extreme
    loads: list[AnyLoadWorking]
    weights: list[Quantity]
    inertia_forces: list[Quantity]
    inertia_couples: list[Quantity]
    groups: list[GroupWorking]
    crank: CrankWorking
    lever: LeverWorking
    comparison: Comparison
    exact_torque: Quantity
    heaviest: tuple[Pair, str, Quantity]  # the greatest reaction of all positions, and that position
    limit: int = LIMIT
    balanced: tuple[int, ...] = ()  # the links that have their centres of mass on fixed pivots
    piston: PistonWorking | None = None  # if the input is a cylinder
    shaft_couples: tuple[Quantity, ...] = ()  # at the true speed: the inertia couple of the flywheel and the drive
    against_drive: Comparison | None = None  # and the balancing moment beside the constant one, which it must equal


def _own_sheets(context: ChapterContext) -> Album:
    return context.album.of_part(study_mark(context.linkage))


def _add_load_figures(context: ChapterContext) -> None:
    linkage, words = context.linkage, context.words
    loads = linkage.mechanism.loads
    graphs = [graph for graph, load in zip(load_graphs(linkage, words), loads, strict=True) if load.varies]
    height = 45 if len(graphs) == 1 else 25
    diagrams = [context.graph(graph, load_marks(linkage), height).drawing for graph in graphs]
    for start in range(0, len(diagrams), 4):
        context.add(f"loads-{start // 4 + 1}", layout.column(diagrams[start : start + 4], 4, centred=False))
    for number, load in enumerate(loads):
        if load.has_diagram:
            context.add(f"diagram-{number + 1}", stroke_diagram(linkage, number, 135 + 65j, NOTE, words))


def _add_polygon(context: ChapterContext, link: int, polygon: ForcePolygon, height: float) -> DrawnPolygon | None:
    if not any(polygon.corners):
        return None
    draw = partial(draw_polygon, polygon, style=NOTE, words=context.words)
    factor = context.add_fitted(f"polygon-{link}", draw, Box.around(polygon.corners), height, None, states_factor=True)
    details = polygon.details(factor)
    (on_sheet,) = (scale.factor for scale in _own_sheets(context).scales(PolygonScale) if scale.link == link)
    return DrawnPolygon(tuple(name for name, _ in polygon.sides), on_sheet, len(details))


def _group(context: ChapterContext, working: StaticsWorking, free: FreeGroup) -> GroupWorking:
    linkage, words, name = context.linkage, context.words, free.group.lead_link
    box = views.group_extent(linkage, free)
    context.add_fitted(f"free-{name}", partial(views.free_group, linkage, free, style=NOTE, words=words), box, 150)
    if free.special:
        draw = partial(views.special_arms, linkage, free, style=NOTE, words=words)
        context.add_fitted(f"special-arms-{name}", draw, special_extent(linkage, free.group), 170)
    return working.group(free, _add_polygon(context, name, group_polygon(free, words), 168))


def _crank(context: ChapterContext, working: StaticsWorking) -> CrankWorking:
    linkage, words = context.linkage, context.words
    box = views.crank_extent(linkage)
    context.add_fitted("free-1", partial(views.free_crank, linkage, style=NOTE, words=words), box, 100)
    polygon = crank_polygon(linkage, words)
    return working.crank(_add_polygon(context, 1, polygon, 95) if len(polygon.sides) > 2 else None)


def _comparison(linkage: LinkageResults, crank: CrankWorking, lever: LeverWorking) -> Comparison:
    """The check of the chapter: of the two balancing moments, or of the moments on a lever that a cylinder drives."""
    if crank.sums:
        return compare(crank.sums[0], crank.sums[1])
    if linkage.mechanism.crank.cylinder:
        return Comparison(lever.force, lever.force, None)
    return compare(crank.torque, lever.torque)


def _against_drive(context: ChapterContext, crank: CrankWorking) -> Comparison | None:
    design = context.results.flywheel
    if design is None or not context.linkage.mechanism.crank.law:
        return None
    cycle, index = design.cycle, context.words.indices
    symbol = f"M_{{{index['opposing' if cycle.is_engine else 'driving']}}}"
    constant = Quantity(symbol, abs(cycle.drive_torque), "N*m")
    size = float(abs(cycle.moment).max() + cycle.variable_inertia.max() * design.mean_speed**2)
    constant.check(abs(context.linkage.studied_forces.drive_torque), size=size)
    if not cycle.is_engine:
        return compare(crank.torque, constant, noise=1e-9 * size)
    return compare(
        replace(crank.torque, symbol=f"|{crank.torque.symbol}|", value=abs(crank.torque.value), formula=None), constant
    )


def _piston(context: ChapterContext) -> PistonWorking | None:
    linkage, drive = context.linkage, CylinderDrive.of(context.linkage.mechanism)
    for key, graph in piston_graphs(linkage, context.words).items():
        context.add_graph(key, graph, load_marks(linkage), 60)
    return PistonWorking(linkage, drive, context.words) if drive else None


def prepare(materials: ChapterContext) -> ForcesChapter:
    linkage, words = materials.linkage, materials.words
    mechanism, balance = linkage.mechanism, linkage.cycle.analysis.balance
    if not materials.is_repeat:
        _add_load_figures(materials)
    draw = partial(views.loaded_mechanism, linkage, style=NOTE, words=words)
    materials.add_fitted("model", draw, extent(linkage, [linkage.studied_state]), 165)
    working = StaticsWorking(linkage, materials.plans[linkage.studied], words)
    draw = partial(views.lever, linkage, style=NOTE, words=words)
    materials.add_fitted("lever", draw, views.lever_extent(linkage), 160, ("v", "m/s"))
    lever = working.lever(_own_sheets(materials).scale(LeverScale).factor)
    groups = [_group(materials, working, free) for free in linkage.studied_forces.groups]
    crank = _crank(materials, working)
    pair = max(balance.reactions, key=lambda pair: abs(balance.reactions[pair].force).max())
    sizes = abs(balance.reactions[pair].force)
    greatest = Quantity(reaction_symbol(pair), float(sizes.max()), "N")
    return ForcesChapter(
        phase=int(stroke_phase(mechanism, linkage.analysis.motion)[linkage.studied]),
        loads=working.loads,
        weights=working.applied[Source.WEIGHT],
        inertia_forces=working.applied[Source.INERTIA],
        inertia_couples=working.inertia_couples,
        groups=groups,
        crank=crank,
        lever=lever,
        comparison=_comparison(linkage, crank, lever),
        exact_torque=Quantity(crank.torque.symbol, linkage.studied_forces.drive_torque, crank.torque.unit),
        heaviest=(pair, linkage.cycle.positions[int(sizes.argmax())].label, greatest),
        balanced=tuple(
            link for link, mass in mechanism.masses.items() if mass.mass and mass.centre in mechanism.pivots
        ),
        piston=None if materials.is_repeat else _piston(materials),
        shaft_couples=tuple(working.applied[Source.SHAFT]),
        against_drive=_against_drive(materials, crank),
    )
