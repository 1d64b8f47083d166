"""The cases of kinematics.tex, loops.tex and appendix.tex."""

from collections.abc import Iterable

from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.linkage import kinematics
from tmmcalc.chapters.linkage.working.projections import PointWorking
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.tables import column_head
from tmmcalc.document.writer import math
from tmmcalc.formula import Quantity, format_fixed, format_number
from tmmcalc.mechanics.linkage.cycle import Position
from tmmcalc.mechanics.linkage.groups import GuidedGroup
from tmmcalc.results import LinkageResults

_COMPARED_DIGITS = 5  # enough for a value from a plan to differ from the exact one


def regular_positions(linkage: LinkageResults) -> list[Position]:
    """The evenly spaced positions, without those that fall between them."""
    return [position for position in linkage.positions if position.regular]


def row_heads(quantities: Iterable[Quantity], words: Vocabulary) -> list[str]:
    """Each quantity's symbol and unit, for a table that gives a row to each."""
    return [column_head(quantity.symbol, words.units[quantity.unit]) for quantity in quantities]


class KinematicsCases:
    """The templates' `kinematics_cases`."""

    def __init__(self, context: ChapterContext) -> None:
        self._context, self._chapter = context, context.prepared(kinematics.prepare)
        self._relatives = [relative for item in self._chapter.plans.groups for relative in item.relatives]
        groups = context.linkage.mechanism.groups
        self._guides = [group.guide for group in groups if isinstance(group, GuidedGroup)]
        self.regular_positions = regular_positions(context.linkage)

    @property
    def has_turning(self) -> bool:
        """Whether the plans have tangential accelerations."""
        return any(relative.is_turn for relative in self._relatives)

    @property
    def has_sliding(self) -> bool:
        """Whether a block slides along a moving link, so that the plans have relative accelerations."""
        return any(not relative.is_turn for relative in self._relatives)

    @property
    def has_coriolis(self) -> bool:
        """Whether a block slides along a link that turns."""
        return any(not relative.is_turn and relative.known for relative in self._relatives)

    @property
    def has_guides(self) -> bool:
        """Whether the vector loops have coordinates along guides."""
        return bool(self._guides)

    @property
    def has_offset_guides(self) -> bool:
        """Whether any of those coordinates is counted from a point other than the origin."""
        return any(guide.through or guide.link for guide in self._guides)

    def has_own_coordinates(self, point: PointWorking) -> bool:
        """Whether the point lies off its link's axis, and is given by ξ and η rather than by a radius and an angle."""
        section = self._context.results.variant.linkage
        if section is None or not self._context.linkage.mechanism.bodies[point.link].points[point.point].imag:
            return False
        return section.points[point.point].radius is None

    @property
    def output_differences(self) -> list[Quantity | None]:
        """How far the plans miss the output's exact velocity and acceleration, in per cent."""
        return [comparison.difference for comparison in self._chapter.output_comparisons]

    @property
    def plans_agree(self) -> bool:
        """Whether every value from the plans is within the limit of the exact one."""
        return self._chapter.worst.percent <= self._chapter.limit

    @property
    def comparison(self) -> dict[str, list[str]]:
        """The cells of the table that compares the plans with the exact values, by column."""
        rows = self._chapter.comparisons
        return {
            "heads": row_heads((row.exact for row in rows), self._context.words),
            "plans": [math(format_number(row.approximate.value, _COMPARED_DIGITS)) for row in rows],
            "exact": [math(format_number(row.exact.value, _COMPARED_DIGITS)) for row in rows],
            "differences": [format_fixed(row.percent, 2) if row.difference else "–" for row in rows],
        }
