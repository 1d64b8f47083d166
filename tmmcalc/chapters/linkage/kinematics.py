"""Chapter 3: velocities and accelerations by plans and by vector loops."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from tmmcalc.chapters.comparison import Comparison, compare
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.linkage.cross_checks import CentreCheck, ChordCheck, centre_check, chord_check
from tmmcalc.chapters.linkage.painter import extent
from tmmcalc.chapters.linkage.views import schemes, vector_loops
from tmmcalc.chapters.linkage.views.diagrams import output_graphs, position_marks
from tmmcalc.chapters.linkage.views.plans import draw_plan
from tmmcalc.chapters.linkage.views.special_points import group_with_special_point, special_extent
from tmmcalc.chapters.linkage.working.loops import LoopWorking
from tmmcalc.chapters.linkage.working.plans import PlanWorking, Relative
from tmmcalc.common import conventions
from tmmcalc.document.tables import Column, number_column
from tmmcalc.drawing.primitives import NOTE, Drawing, Style
from tmmcalc.formula import Quantity, given
from tmmcalc.formula.symbols import with_mark
from tmmcalc.mechanics.linkage.cycle import rates
from tmmcalc.results import LinkageResults

LIMIT = conventions.KINEMATICS_TOLERANCE  # between the plans and the exact values
_ROOMY_CRANK = 22.0  # mm


@dataclass(frozen=True)
class KinematicsChapter:
    plans: PlanWorking
    loops: LoopWorking
    common_factors: tuple[Quantity, Quantity]
    tables: dict[str, list[Column]]
    comparisons: list[Comparison]
    output_comparisons: list[Comparison]
    peaks: tuple[Quantity, Quantity]  # the output's greatest speed and acceleration
    chords: ChordCheck
    centres: CentreCheck | None
    limit: int = LIMIT

    @property
    def worst(self) -> Comparison:
        return max(self.comparisons, key=lambda comparison: comparison.percent)


def _relatives(plans: PlanWorking) -> list[Relative]:
    return [relative for group in plans.groups for relative in group.tabulated]


def _tables(context: ChapterContext) -> dict[str, list[Column]]:
    mechanism, words, positions = context.linkage.mechanism, context.words, context.plans
    on_crank = [name for name in positions[0].a.absolute if mechanism.owners.get(name) == 1]
    if not mechanism.crank.is_steady:  # their accelerations are then not normal
        on_crank = []

    def columns(pick: Callable[[PlanWorking], list[Quantity]]) -> list[Column]:
        return [
            number_column(cells[0].symbol, cells[0].unit, (cell.value for cell in cells), words)
            for cells in zip(*map(pick, positions), strict=True)
        ]

    def normals(plans: PlanWorking) -> list[Quantity]:
        of_crank = [*plans.pin_parts[:1], *(plans.a.absolute[name] for name in on_crank)]
        return [*of_crank, *(r.known for r in _relatives(plans) if r.known)]

    def measured(plans: PlanWorking) -> list[Quantity]:
        absolute = (value for name, value in plans.a.absolute.items() if name not in on_crank)
        return [*plans.pin_parts[1:], *(r.unknown for r in _relatives(plans)), *absolute]

    def angular(name: str) -> list[Column]:
        turning = [link for link, body in mechanism.bodies.items() if body.end]
        return [
            number_column(
                getattr(positions[0], name)[link].symbol,
                getattr(positions[0], name)[link].unit,
                (getattr(plans, name)[link].value for plans in positions),
                words,
                senses=(getattr(plans.state.links[link], name) for plans in positions),
            )
            for link in turning
        ]

    return {
        "velocities": columns(
            lambda plans: [
                *plans.v.absolute.values(),
                *(r.velocity for r in _relatives(plans) if not (r.is_turn and r.from_pivot)),
            ]
        ),
        "omegas": angular("omega"),
        "normals": columns(normals),
        "accelerations": columns(measured),
        "epsilons": angular("epsilon"),
    }


def _comparisons(context: ChapterContext, plans: PlanWorking, link: int) -> Iterator[Comparison]:
    linkage = context.linkage
    for value, exact in zip(plans.rates(link), rates(linkage.mechanism, linkage.analysis.motion, link), strict=True):
        marked = replace(value, symbol=with_mark(value.symbol, context.words.indices["plan"]), formula=None)
        truth = Quantity(value.symbol, abs(float(exact[linkage.studied])), value.unit)
        yield compare(marked, truth, value.symbol[0], noise=1e-9 * abs(exact).max() + 1e-12)


def _add_studied_position(
    context: ChapterContext, key: str, draw: Callable[[LinkageResults, float, Style], Drawing]
) -> None:
    """A tall linkage gets a taller figure, so that there is room to letter its crank."""
    linkage = context.linkage
    box = extent(linkage, [linkage.studied_state])
    wanted = box.height / linkage.mechanism.crank.length * _ROOMY_CRANK + 30
    context.add_fitted(key, lambda factor: draw(linkage, factor, NOTE), box, min(max(wanted, 115), 150))


def add_plan_figures(materials: ChapterContext) -> None:
    linkage = materials.linkage
    plans = materials.plans[linkage.studied]
    for key, ruler in (("velocity-plan", plans.v), ("acceleration-plan", plans.a)):
        factor = ruler.factor.value
        materials.add(key, draw_plan(ruler.plan, factor, NOTE), (ruler.letter, factor, ruler.unit))
    for group in (item.group for item in plans.groups if item.special):
        draw = partial(group_with_special_point, linkage, group, style=NOTE)
        materials.add_fitted(f"special-{group.lead_link}", draw, special_extent(linkage, group), 105)
    _add_studied_position(materials, "senses", schemes.senses)


def prepare(materials: ChapterContext) -> KinematicsChapter:
    linkage, sheet = materials.linkage, materials.sheet
    mechanism, plans = linkage.mechanism, materials.plans[linkage.studied]
    add_plan_figures(materials)
    _add_studied_position(materials, "loops", vector_loops.loops)
    diagrams = output_graphs(linkage)
    if not materials.is_repeat:
        for key, graph in zip(("displacement", "velocity", "acceleration"), diagrams, strict=True):
            materials.add_graph(key, graph, position_marks(linkage), 45)
    compared = [link for link, body in mechanism.bodies.items() if link != 1 and (body.end or body.slides)]
    speed, acceleration = (
        Quantity(graph.symbol[0] + "_{max}", float(abs(graph.curves[0].values).max()), graph.unit)
        for graph in diagrams[1:]
    )
    return KinematicsChapter(
        plans=plans,
        loops=LoopWorking(linkage, materials.results.variant.linkage),
        common_factors=(
            given("μ_{v}", sheet.velocities.common_factor, "m/s/mm"),
            given("μ_{a}", sheet.accelerations.common_factor, "m/s2/mm"),
        ),
        tables=_tables(materials),
        comparisons=[comparison for link in compared for comparison in _comparisons(materials, plans, link)],
        output_comparisons=[c for c in _comparisons(materials, plans, mechanism.output) if c.difference],
        peaks=(speed, acceleration),
        chords=chord_check(materials),
        centres=centre_check(materials),
    )
