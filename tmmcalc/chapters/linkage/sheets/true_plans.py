"""The plans of the studied positions alone: for a short assignment, and for forces that are found at the true speed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from tmmcalc.chapters.linkage.sheets.plan_blocks import PlanSet
from tmmcalc.chapters.linkage.views.plans import Plan, acceleration_plan, draw_plan, velocity_plan
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import notation
from tmmcalc.drawing.primitives import SHEET, Drawing
from tmmcalc.drawing.scales import fit, round_factors
from tmmcalc.drawing.sheets.arrange import SheetScale, View, titled
from tmmcalc.results import LinkageResults

_PLAN_ROOM = 80.0  # mm each way. Plans keep their size, since the note shows them at the sheet's scale


@dataclass(frozen=True)
class TruePlans(SheetScale):
    """The plans of velocities and of accelerations at the true speed, as the forces sheet has them."""

    plan_sets: tuple[PlanSet, ...]


def studied_plans(
    linkage: LinkageResults, indices: Sequence[int], words: Vocabulary, room: float = _PLAN_ROOM
) -> tuple[list[PlanSet], list[View]]:
    """Draws both plans for these positions. The others are read at the factor of the first."""
    plan_sets, views = [], []
    for construct, letter, unit in ((velocity_plan, "v", "m/s"), (acceleration_plan, "a", "m/s2")):
        plans = tuple(construct(linkage.mechanism, state) for state in linkage.analysis.states)
        own = {}
        for index in indices:
            own[index], drawing = _fitted(plans[index], room)
            title = words.drawing[f"plan_{letter}"].format(label=linkage.positions[index].label)
            views.append(View((titled(title, drawing, notation.scale(letter, own[index], unit, words)),)))
        factor = own[indices[0]]
        plan_sets.append(PlanSet(plans, tuple(own.get(index, factor) for index in range(len(plans))), factor))
    return plan_sets, views


def _fitted(plan: Plan, room: float) -> tuple[float, Drawing]:
    factors = round_factors(max(plan.box.width, plan.box.height) / room)
    scaled = fit(partial(draw_plan, plan, style=SHEET), factors, room + 20, room + 20)
    return scaled.factor, scaled.drawing
