"""A pair with its shifts chosen, judged by the teeth that the rack really leaves."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from tmmcalc.mechanics.gears.outline import flank
from tmmcalc.mechanics.gears.pair import LEAST_CONTACT_RATIO, GearPair
from tmmcalc.mechanics.gears.shifts import TableReading
from tmmcalc.mechanics.gears.stages import Row

UNDERCUT_SLACK = 0.01  # of shift: too little to see, as on the customary unshifted wheel of 17 teeth
Check = tuple[str, int | None]  # its name, and the wheel that it is about


@dataclass(frozen=True)
class PairDesign:
    pair: GearPair
    rule: str  # "given", "equal", "unequal", "least", "fitted" or "balanced"
    reading: TableReading | None = None
    distance: float | None = None  # the centre distance demanded

    @cached_property
    def involute_starts(self) -> tuple[float, ...]:
        """Each flank's radius of curvature where its involute begins; an undercut moves that up."""
        return tuple(
            math.sqrt(max(abs(flank(wheel).involute[0]) ** 2 - wheel.base_radius**2, 1e-12))
            for wheel in self.pair.wheels
        )

    @property
    def contact_span(self) -> tuple[float, float]:
        """From N₁: the part of the active span where both flanks are involutes."""
        (start, end), (first, second) = self.pair.active_span, self.involute_starts
        return max(float(start), first), min(float(end), float(self.pair.action_length) - second)

    @property
    def contact_ratio(self) -> float:
        return (self.contact_span[1] - self.contact_span[0]) / self.pair.base_pitch

    def shifts_in(self, row: Row) -> tuple[float, ...] | None:
        """Of each wheel of a row in which two neighbours are this pair; the others have none. None if no two are."""
        if row.internal or row.module != self.pair.module:
            return None
        for start, teeth in enumerate(pairwise(row.teeth)):
            if sorted(teeth) == sorted(self.pair.teeth):
                own = self.pair.shifts if teeth == self.pair.teeth else self.pair.shifts[::-1]
                return (*[0.0] * start, *own, *[0.0] * (len(row.teeth) - start - 2))
        return None

    def failures(self) -> list[Check]:
        margins = self.pair.margins() | {("contact_ratio", None): self.contact_ratio - LEAST_CONTACT_RATIO}
        return [key for key, margin in margins.items() if margin < -(UNDERCUT_SLACK if key[0] == "undercut" else 1e-9)]


def is_clear(row: Row, shifts: tuple[float, ...]) -> bool:
    """Whether every mesh of a row of shifted wheels is free of undercut and interference."""
    for teeth, own in zip(pairwise(row.teeth), pairwise(shifts), strict=True):
        mesh = PairDesign(GearPair(row.module, teeth, own), "given")
        if not mesh.pair.exists or any(check in ("undercut", "interference") for check, _ in mesh.failures()):
            return False
    return True
