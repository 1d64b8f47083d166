"""The involute pair's calculations. Lengths are in millimetres."""

import math
from dataclasses import dataclass

from tmmcalc.formula import PI, Expr, Quantity, call, cos, define, degrees, given, sin, sqrt
from tmmcalc.mechanics.gears.involute import ADDENDUM, CLEARANCE, PROFILE_DEG, TIP_ROUNDING, involute
from tmmcalc.mechanics.gears.pair import LEAST_TIP
from tmmcalc.mechanics.gears.pair_design import PairDesign

_SIZE = 10  # mm, about that of a tooth
_ROUNDED_SHIFT = 0.00051  # the shifts are adopted to three decimals


def tan(angle: Expr) -> Expr:
    return call("tan", angle)


def involute_of(angle: Quantity) -> Quantity:
    formula = tan(angle) - PI * angle / degrees(180)
    return define(f"inv {angle.symbol}", formula).tied(involute(math.radians(angle.value)))


def _size(symbol: str, formula: Expr, engine: float) -> Quantity:
    """A length to a thousandth of a millimetre, tied to the engine's."""
    return define(symbol, formula, "mm", 3).tied(engine, size=_SIZE)


@dataclass(frozen=True)
class WheelWorking:
    teeth: Quantity
    shift: Quantity
    least_shift: Quantity
    pitch_radius: Quantity
    base_radius: Quantity
    working_radius: Quantity
    tip_radius: Quantity
    root_radius: Quantity
    pitch_thickness: Quantity
    base_thickness: Quantity
    working_thickness: Quantity
    tip_angle: Quantity
    tip_involute: Quantity
    tip_thickness: Quantity
    chord: Quantity
    chord_height: Quantity
    middle_angle: Quantity
    exact_span: Quantity
    spanned_teeth: Quantity
    base_tangent: Quantity
    tip_curvature: Quantity
    boundary_curvature: Quantity
    point: tuple[Quantity, ...] = ()  # of a pointed tooth: the involute, angle and radius at which its flanks meet


class PairWorking:
    def __init__(self, design: PairDesign) -> None:
        self._design, pair = design, design.pair
        self.module, self.profile = given("m", pair.module, "mm"), given("α", PROFILE_DEG, "deg")
        self.addendum, self.clearance = given("h_{a}^{*}", ADDENDUM), given("c^{*}", CLEARANCE)
        self._teeth = z1, z2 = [given(f"z_{{{i + 1}}}", pair.teeth[i]) for i in (0, 1)]
        self._shifts = x1, x2 = [given(f"x_{{{i + 1}}}", pair.shifts[i]) for i in (0, 1)]
        module, profile = self.module, self.profile
        self.profile_involute = involute_of(profile)
        shifted = self.profile_involute + 2 * (x1 + x2) * tan(profile) / (z1 + z2)
        self.working_involute = define("inv α_{w}", shifted).tied(involute(pair.working_angle))
        self.working_angle = Quantity("α_{w}", math.degrees(pair.working_angle), "deg")
        self.root_check = involute_of(self.working_angle)
        self.reference_distance = reference = define("a", module * (z1 + z2) / 2, "mm").tied(pair.reference_distance)
        self.distance = _size("a_{w}", reference * cos(profile) / cos(self.working_angle), pair.centre_distance)
        self.spread = define("y", (self.distance - reference) / module).tied(pair.spread, size=1)
        self.shortening = define("Δy", x1 + x2 - self.spread).tied(pair.shortening, size=1)
        self.pitch = _size("p", PI * module, pair.pitch)
        self.base_pitch = _size("p_{b}", self.pitch * cos(profile), pair.base_pitch)
        in_modules = 2 * self.addendum + self.clearance - self.shortening
        self.height = _size("h", module * in_modules, pair.wheels[0].tooth_height)
        self.least_tip = define("s_{a}^{min}", LEAST_TIP * module, "mm").tied(pair.least_tip_thickness)
        self.wheels = first, second = [self._wheel(index) for index in (0, 1)]
        self._add_contact()
        radii = first.working_radius * second.working_radius * sin(self.working_angle)
        at_pole = pair.specific_pressure(pair.pole_curvature(0))
        self.pole_pressure = define("γ_{P}", module * self.distance / radii).tied(at_pole)
        self.fillet = _size("ρ_{f}", TIP_ROUNDING * module, pair.fillet_radius)
        self.checks = [
            _size("a_{w}", first.working_radius + second.working_radius, pair.centre_distance),
            _size("c", self.distance - first.tip_radius - second.root_radius, pair.clearance),
            _size("s_{wΣ}", first.working_thickness + second.working_thickness, pair.working_pitch),
            _size("p_{w}", 2 * PI * first.working_radius / z1, pair.working_pitch),
        ]

    def _add_contact(self) -> None:
        """The line of action, its active part, and the sliding at the ends of that."""
        design, pair = self._design, self._design.pair
        self.action = _size("g", self.distance * sin(self.working_angle), pair.action_length)
        self.feet, self.cut_short, self.sliding, starts = [], [], [], []
        for own, mate in ((0, 1), (1, 0)):
            foot = _size(f"ρ_{{p{own + 1}}}", self.action - self.wheels[mate].tip_curvature, pair.foot_curvature(own))
            # Contact begins at the mate's tip, unless the involute itself begins higher.
            boundary = self.wheels[own].boundary_curvature
            is_cut_short = boundary.value > foot.value + 1e-6
            start = boundary if is_cut_short else foot
            sliding = 1 - (self.action - start) * self._teeth[own] / (start * self._teeth[mate])
            self.feet.append(foot)
            self.cut_short.append(is_cut_short)
            self.sliding.append(define(f"λ_{{{own + 1}max}}", sliding).tied(design.foot_sliding(own), size=1))
            starts.append(start)
        self.active = _size("g_{α}", self.action - starts[0] - starts[1], design.contact_length)
        self.arc = _size("g_{w}", self.active / cos(self.working_angle), design.action_arc)
        self.contact_ratio = define("ε_{α}", self.active / self.base_pitch).tied(design.contact_ratio, size=1)

    def _wheel(self, index: int) -> WheelWorking:
        module, profile, z, x, n = self.module, self.profile, self._teeth[index], self._shifts[index], index + 1
        wheel, working_radius = self._design.pair.wheels[index], self._design.pair.working_radius(index)
        radius = _size(f"r_{{{n}}}", module * z / 2, wheel.pitch_radius)
        base = _size(f"r_{{b{n}}}", radius * cos(profile), wheel.base_radius)
        working = _size(f"r_{{w{n}}}", self.distance * z / (self._teeth[0] + self._teeth[1]), working_radius)
        tip = _size(f"r_{{a{n}}}", radius + module * (self.addendum + x - self.shortening), wheel.tip_radius)
        root = _size(f"r_{{f{n}}}", radius - module * (self.addendum + self.clearance - x), wheel.root_radius)
        thickness = _size(f"s_{{{n}}}", module * (PI / 2 + 2 * x * tan(profile)), wheel.pitch_thickness)
        at_base = thickness / (2 * radius) + self.profile_involute
        base_thickness = _size(f"s_{{b{n}}}", 2 * base * at_base, wheel.thickness(wheel.base_radius))
        on_working = 2 * working * (at_base - self.working_involute)
        tip_angle = define(f"α_{{a{n}}}", call("acos", base / tip), "deg")
        tip_angle = tip_angle.tied(math.degrees(wheel.pressure_angle(wheel.tip_radius)))
        tip_involute = involute_of(tip_angle)
        tip_thickness = _size(f"s_{{a{n}}}", 2 * tip * (at_base - tip_involute), wheel.tip_thickness)
        point: tuple[Quantity, ...] = ()
        top = tip
        if wheel.tip_thickness < 0:
            point_involute = define(f"inv α_{{Δ{n}}}", at_base).tied(involute(wheel.point_angle))
            point_angle = Quantity(f"α_{{Δ{n}}}", math.degrees(wheel.point_angle), "deg")
            top = _size(f"r_{{Δ{n}}}", base / cos(point_angle), wheel.top_radius)
            point = point_involute, point_angle, top
        chord = _size(f"s_{{c{n}}}", thickness * cos(profile) ** 2, wheel.constant_chord)
        spanned = given(f"z_{{W{n}}}", wheel.spanned_teeth)
        mid_height = radius + x * module
        middle = define(
            f"α_{{x{n}}}", call("acos", base / mid_height) if mid_height.result() > base.value else 0, "deg"
        )
        span = define(f"z′_{{W{n}}}", (z * (tan(middle) - self.profile_involute) - 2 * x * tan(profile)) / PI + 0.5)
        least_shift = define(f"x_{{{n}min}}", self.addendum - z * sin(profile) ** 2 / 2, decimals=3)
        if x.value > least_shift.value:
            boundary = _size(f"ρ_{{l{n}}}", module * (x - least_shift) / sin(profile), wheel.boundary_curvature)
        else:
            boundary = Quantity(f"ρ_{{l{n}}}", self._design.involute_starts[index], "mm", decimals=3)
        return WheelWorking(
            teeth=z,
            shift=x,
            least_shift=least_shift.tied(wheel.least_shift, size=1),
            pitch_radius=radius,
            base_radius=base,
            working_radius=working,
            tip_radius=tip,
            root_radius=root,
            pitch_thickness=thickness,
            base_thickness=base_thickness,
            working_thickness=_size(f"s_{{w{n}}}", on_working, wheel.thickness(working_radius)),
            tip_angle=tip_angle,
            tip_involute=tip_involute,
            tip_thickness=tip_thickness,
            chord=chord,
            chord_height=_size(f"h_{{c{n}}}", top - radius - chord * tan(profile) / 2, wheel.chord_height),
            middle_angle=middle.tied(math.degrees(wheel.measuring_angle), size=90),
            exact_span=span.tied(wheel.exact_span, size=1),
            spanned_teeth=spanned,
            base_tangent=_size(f"W_{{{n}}}", (spanned - 1) * self.base_pitch + base_thickness, wheel.base_tangent),
            tip_curvature=_size(f"ρ_{{a{n}}}", sqrt(top**2 - base**2), wheel.tip_curvature),
            point=point,
            boundary_curvature=boundary,
        )

    def interpolated(self) -> list[Quantity]:
        """Each shift from the table's two nearest rows; nothing if the table has the very teeth."""
        reading, teeth = self._design.reading, self._design.pair.teeth
        if reading is None or len(reading.rows) == 1:
            return []
        (low, below), (high, above) = reading.rows
        pinion = int(teeth[0] > teeth[1])
        share = (self._teeth[1 - pinion] - given("z′", low)) / (given("z′′", high) - given("z′", low))
        found = []
        for column, index in enumerate((pinion, 1 - pinion)):
            first, second = given(f"x′_{{{index + 1}}}", below[column]), given(f"x′′_{{{index + 1}}}", above[column])
            shift = define(self._shifts[index].symbol, first + (second - first) * share, decimals=3)
            found.append(shift.tied(self._shifts[index].value, tolerance=_ROUNDED_SHIFT, size=1))
        return found

    def fitting(self) -> list[Quantity]:
        """From the centre distance demanded to the sum of the shifts, and the pinion's customary share."""
        if self._design.distance is None:
            return []
        (z1, z2), distance = self._teeth, given("a_{w}", self._design.distance, "mm")
        pair = self._design.pair
        angle = define("α_{w}", call("acos", self.reference_distance * cos(self.profile) / distance), "deg")
        working_involute = involute_of(angle)
        total = define("x_{Σ}", (z1 + z2) * (working_involute - self.profile_involute) / (2 * tan(self.profile)))
        spread = define("y", (distance - self.reference_distance) / self.module)
        share = define("x_{1}", (total - spread * (z2 - z1) / (z1 + z2)) / 2, decimals=3)
        return [
            self.reference_distance,
            angle.tied(math.degrees(pair.working_angle)),
            self.profile_involute,
            working_involute,
            total.tied(sum(pair.shifts), size=1),
            spread.tied(pair.spread, size=1),
            share.tied(self._design.customary_shift, size=1),
        ]
