"""The scales of the flywheel's sheet, by which the note reads its diagrams."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from tmmcalc.drawing.sheets.arrange import SheetScale
from tmmcalc.mechanics.dynamics.flywheel import Tangent, Wittenbauer


@dataclass(frozen=True)
class EnergyScales(SheetScale):
    """The diagrams of moment, work and energy. The sheet has none if the moment is constant."""

    angle: float  # degrees in a millimetre
    moment: float  # N·m in a millimetre
    work: float  # J in a millimetre
    excess: float  # J in a millimetre
    pole: float  # mm, the pole's distance in the graphical integration of the moment

    def by_name(self) -> Mapping[str, float]:
        return {"angle": self.angle, "moment": self.moment, "work": self.work, "excess": self.excess}


@dataclass(frozen=True)
class LoopScales(SheetScale):
    """Wittenbauer's loop and the diagram of inertia. The sheet has neither if the inertia is constant."""

    inertia: float  # kg·m² in a millimetre
    excess: float  # J in a millimetre

    def by_name(self) -> Mapping[str, float]:
        return {"excess": self.excess, "inertia": self.inertia}

    def direction(self, tangent: Tangent) -> complex:
        """Gives the way that a tangent runs on paper, for one millimetre to the right."""
        return 1 + 0.5j * tangent.omega**2 * self.inertia / self.excess

    def slope_deg(self, tangent: Tangent) -> float:
        """Gives the angle that a tangent is drawn at."""
        return math.degrees(math.atan(self.direction(tangent).imag))

    def segment(self, tangents: Wittenbauer) -> float:
        """Gives kl as drawn, in millimetres. It is negative if k lies under l."""
        return (tangents.upper.intercept - tangents.lower.intercept) / self.excess
