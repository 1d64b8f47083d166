"""The cases of rgr.tex."""

from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.linkage import rgr
from tmmcalc.chapters.linkage.cases.kinematics import regular_positions, row_heads
from tmmcalc.document.writer import math
from tmmcalc.formula import Quantity, format_number


class RgrCases:
    """The templates' `rgr_cases`. The output's motion is taken from the diagrams, in the studied position."""

    def __init__(self, context: ChapterContext) -> None:
        self._context, self._chapter = context, context.prepared(rgr.prepare)
        self._velocity, self._acceleration = (item.by_chords.value for item in self._chapter.derivatives)
        self.regular_positions = regular_positions(context.linkage)

    @property
    def description(self) -> list[str]:
        """The paragraphs of the user's description of the machine."""
        paragraphs = self._context.results.variant.document.description.split("\n\n")
        return [paragraph for paragraph in paragraphs if paragraph.strip()]

    @property
    def is_changing_speed(self) -> bool:
        """Whether the output has both a velocity and an acceleration, so that their signs can be compared."""
        return self._velocity != 0 and self._acceleration != 0

    @property
    def moves_forward(self) -> bool:
        """Whether the output moves in its working direction."""
        return self._velocity > 0

    @property
    def speeds_up(self) -> bool:
        """Whether its velocity and acceleration have the same sign."""
        return self._velocity * self._acceleration > 0

    @property
    def differences(self) -> list[Quantity]:
        """How far the diagrams are from the plans, in per cent, where the plans do not give zero."""
        return [item.comparison.difference for item in self._chapter.derivatives if item.comparison.difference]

    @property
    def methods_agree(self) -> bool:
        """Whether those differences are within the limit."""
        return all(item.comparison.percent <= self._chapter.limit for item in self._chapter.derivatives)

    @property
    def comparison(self) -> dict[str, list[str]]:
        """The cells of the table that compares the three methods, by column."""
        rows = self._chapter.derivatives
        return {
            "heads": row_heads((row.exact for row in rows), self._context.words),
            "chords": [math(format_number(row.by_chords.value)) for row in rows],
            "plans": [math(format_number(row.by_plan.value)) for row in rows],
            "exact": [math(format_number(row.exact.value)) for row in rows],
        }
