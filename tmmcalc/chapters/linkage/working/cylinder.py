"""An input cylinder written out: its data, and how it turns link 1 in one position."""

from dataclasses import dataclass, replace

from tmmcalc.chapters.linkage.symbols import input_coordinate, length_symbol, piston_symbols
from tmmcalc.common.vectors import angle_of
from tmmcalc.formula import Expr, Quantity, call, cos, define, given, sin
from tmmcalc.mechanics.linkage.groups import Group
from tmmcalc.mechanics.linkage.input_cylinder import InputCylinder
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.results import LinkageResults


@dataclass(frozen=True)
class Triangle:
    """The usual cylinder: from a fixed hinge to a point of link 1. It makes a triangle with that link's pivot."""

    pivot: str
    hinge: str
    pin: str
    lever: Quantity  # from the pivot to the pin
    frame: Quantity  # from the pivot to the hinge


class CylinderDrive:
    """What the templates get as `drive`. It is None for a linkage that a crank drives."""

    def __init__(self, mechanism: Mechanism, cylinder: InputCylinder) -> None:
        body = mechanism.bodies[cylinder.piston]
        self.cylinder, self.piston, self.group = cylinder, body.link, mechanism.group_of(body.link)
        self.is_rocking, self.carrier = body.is_piston, mechanism.guides[body.link].link
        self.symbol, speed = piston_symbols(body)
        self.speed = given(speed, cylinder.speed, "m/s")
        least = given(self.symbol + "^{min}", min(cylinder.start, cylinder.end), "m")
        greatest = given(self.symbol + "^{max}", max(cylinder.start, cylinder.end), "m")
        self.ends = (least, greatest)[:: cylinder.sense]  # the first and the last
        # H alone is the output's stroke, and with a number it is a pole distance.
        self.stroke = define("H_{s}", greatest - least, "m").tied(cylinder.stroke)
        self.step = define("Δs", self.stroke / mechanism.divisions, "m").tied(cylinder.travel(mechanism.step))
        self.time = define("t", self.stroke / self.speed, "s").tied(cylinder.stroke / cylinder.speed)
        self.triangle = _triangle(mechanism, self.group)

    @classmethod
    def of(cls, mechanism: Mechanism) -> "CylinderDrive | None":
        return cls(mechanism, mechanism.crank.cylinder) if mechanism.crank.cylinder else None

    def coordinate(self, crank_deg: float) -> Quantity:
        """The piston's, at that percentage of the stroke."""
        travel, start = Quantity("s", self.cylinder.travel(crank_deg), "m"), self.ends[0]
        found = define(self.symbol, start + travel if self.cylinder.sense > 0 else start - travel, "m")
        return found.tied(start.value + self.cylinder.sense * travel.value, size=self.cylinder.stroke)

    def pressure_angle(self, state: Snapshot, velocity: complex) -> Expr:
        """Between the line that it pushes along and the `velocity` of the hinge that it pushes."""
        if triangle := self.triangle:
            lever, length = triangle.lever, replace(self.coordinate(state.crank_deg), formula=None)
            return call("asin", abs(lever**2 + length**2 - triangle.frame**2) / (2 * lever * length))
        link = self.group.lead_link
        line = Quantity(f"φ_{{{link}}}", angle_of(state.links[link].axis), "deg")
        return call("asin", abs(sin(line - Quantity("γ", angle_of(velocity), "deg"))))


def _triangle(mechanism: Mechanism, group: Group) -> Triangle | None:
    if group.cylinder_hinges is None:
        return None
    hinge, pin = sorted(group.cylinder_hinges, key=lambda name: mechanism.owners[name])
    if (mechanism.owners[hinge], mechanism.owners[pin]) != (0, 1):
        return None
    pivot = mechanism.crank.pivot
    lever = given(length_symbol(pivot, pin), abs(mechanism.bodies[1].points[pin]), "m")
    frame = given(length_symbol(pivot, hinge), abs(mechanism.pivots[hinge] - mechanism.pivots[pivot]), "m")
    return Triangle(pivot, hinge, pin, lever, frame)


class LeverTurning:
    """Link 1's ω and ε in one position, without their signs, from the piston's steady speed."""

    def __init__(self, linkage: LinkageResults, drive: CylinderDrive, index: int) -> None:
        state = linkage.analysis.states[index]
        _, first, second = (float(values[index]) for values in linkage.input_analogues)
        letter, rest = drive.symbol[0], drive.symbol[1:]
        self.travel = input_coordinate(linkage.mechanism, state.crank_deg)
        self.coordinate, self.opening = drive.coordinate(state.crank_deg), None
        self.first = Quantity(f"{letter}′{rest}", abs(first), "m")
        self.second = Quantity(f"{letter}′′{rest}", second, "m")
        if triangle := drive.triangle:
            lever, frame, length = triangle.lever, triangle.frame, self.coordinate
            self.opening = define("γ", call("acos", (lever**2 + frame**2 - length**2) / (2 * lever * frame)), "deg")
            self.first = define(self.first.symbol, lever * frame * sin(self.opening) / length, "m").tied(abs(first))
            bending = (lever * frame * cos(self.opening) - self.first**2) / length
            self.second = define(self.second.symbol, bending, "m").tied(second, size=lever.value)
        moving = state.links[1]
        self.omega = define("ω_{1}", drive.speed / self.first, "1/s").tied(abs(moving.omega))
        size = self.second if second >= 0 else abs(self.second)
        self.epsilon = define("ε_{1}", size * self.omega**2 / self.first, "1/s2")
        self.epsilon = self.epsilon.tied(abs(moving.epsilon), size=moving.omega**2)
