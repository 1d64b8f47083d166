"""The forces and masses reduced to an input cylinder's piston, and what the cylinder must be fed with."""

from tmmcalc.chapters.forces.working.energies import doubled_energies, powers
from tmmcalc.chapters.forces.working.loads import MEGA
from tmmcalc.chapters.linkage.appendix import travel_column
from tmmcalc.chapters.linkage.symbols import balancing_symbol, cylinder_diameters, input_coordinate
from tmmcalc.chapters.linkage.working.cylinder import CylinderDrive
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.tables import number_column
from tmmcalc.formula import PI, Quantity, define, total
from tmmcalc.results import LinkageResults


class PistonWorking:
    """Its attributes are the quantities. The pressure, the area and the flow are None if no bore is given."""

    def __init__(self, linkage: LinkageResults, drive: CylinderDrive, words: Vocabulary) -> None:
        analysis, reduced, index = linkage.analysis, linkage.reduced_stroke, words.indices
        assert reduced
        force, mass = f"F_{{{index['reduced']}}}", f"m_{{{index['reduced']}}}"
        balancing, _ = balancing_symbol(linkage.mechanism, words)
        self.force = define(force, total(powers(linkage, words)) / drive.speed, "N")
        self.force = self.force.tied(analysis.reduced_moment[linkage.studied], size=abs(reduced.balancing).max() + 1)
        self.has_angles = self.force.formula is not None and any(
            q.unit == "deg" for q in self.force.formula.quantities()
        )
        self.mass = define(mass, total(doubled_energies(linkage)) / drive.speed**2, "kg")
        self.mass = self.mass.tied(analysis.reduced_inertia[linkage.studied], size=reduced.mass.max())
        self.table = [
            travel_column(linkage, words),
            number_column(force, "N", analysis.reduced_moment, words),
            number_column(mass, "kg", analysis.reduced_inertia, words),
            number_column(balancing, "N", analysis.balance.drive_torque, words),
        ]
        # The cylinder is sized where it needs the most pressure, which is not always at the greatest force.
        peak = int((abs(reduced.balancing) if reduced.pressure is None else reduced.pressure).argmax())
        self.peak = Quantity("F_{max}", float(abs(reduced.balancing[peak])), "N")
        self.peak_travel = input_coordinate(linkage.mechanism, round(float(linkage.turn.crank_deg[peak]), 9))
        self.pushes, self.holds_back = bool(reduced.pushing[peak]), bool((reduced.balancing < 0).any())
        self.power = define("P_{max}", self.peak * drive.speed, "W").tied(self.peak.value * drive.cylinder.speed)
        self.area = self.pressure = self.flow = None
        if reduced.pressure is not None:
            cylinder = drive.cylinder
            bore, rod = cylinder_diameters(cylinder, words)
            squares = bore**2 if self.pushes or not cylinder.rod else bore**2 - rod**2
            area = cylinder.area(pushing=self.pushes)
            self.area = define(f"A_{{{index['piston']}}}", PI * squares / 4, "m2").tied(area)
            self.pressure = define("p_{max}", self.peak / (MEGA * self.area), "MPa").tied(reduced.pressure[peak] / 1e6)
            self.flow = define("Q_{V}", self.area * drive.speed, "m3/s").tied(area * cylinder.speed)
