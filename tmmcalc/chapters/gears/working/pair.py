"""The involute pair's calculations. Lengths are in millimetres."""

import math
from dataclasses import dataclass

from tmmcalc.formula import PI, Expr, Quantity, call, cos, define, degrees, given, sin, sqrt
from tmmcalc.mechanics.gears.involute import ADDENDUM, CLEARANCE, PROFILE_DEG, TIP_ROUNDING, solve_involute
from tmmcalc.mechanics.gears.pair import LEAST_TIP
from tmmcalc.mechanics.gears.pair_design import PairDesign


def tan(angle: Expr) -> Expr:
    return call("tan", angle)


def involute_of(angle: Quantity) -> Quantity:
    return define(f"inv {angle.symbol}", tan(angle) - PI * angle / degrees(180))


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
        self.working_involute = define("inv α_{w}", self.profile_involute + 2 * (x1 + x2) * tan(profile) / (z1 + z2))
        self.working_angle = Quantity("α_{w}", math.degrees(pair.working_angle), "deg")
        self.root_check = involute_of(self.working_angle)
        self.reference_distance = define("a", module * (z1 + z2) / 2, "mm")
        self.distance = define("a_{w}", self.reference_distance * cos(profile) / cos(self.working_angle), "mm", 3)
        self.spread = define("y", (self.distance - self.reference_distance) / module)
        self.shortening = define("Δy", x1 + x2 - self.spread)
        self.pitch = define("p", PI * module, "mm", 3)
        self.base_pitch = define("p_{b}", self.pitch * cos(profile), "mm", 3)
        self.height = define("h", module * (2 * self.addendum + self.clearance - self.shortening), "mm", 3)
        self.least_tip = define("s_{a}^{min}", LEAST_TIP * module, "mm")
        self.wheels = first, second = [self._wheel(index) for index in (0, 1)]
        self.action = define("g", self.distance * sin(self.working_angle), "mm", 3)
        self.feet = [define(f"ρ_{{p{i + 1}}}", self.action - self.wheels[1 - i].tip_curvature, "mm", 3) for i in (0, 1)]
        # Contact begins at the mate's tip, unless the involute itself begins higher.
        self.cut_short = [
            wheel.boundary_curvature.value > foot.value + 1e-6
            for wheel, foot in zip(self.wheels, self.feet, strict=True)
        ]
        starts = [self.wheels[i].boundary_curvature if self.cut_short[i] else self.feet[i] for i in (0, 1)]
        self.active = define("g_{α}", self.action - starts[0] - starts[1], "mm", 3)
        self.arc = define("g_{w}", self.active / cos(self.working_angle), "mm", 3)
        self.contact_ratio = define("ε_{α}", self.active / self.base_pitch)
        self.sliding = [
            define(f"λ_{{{i + 1}max}}", 1 - (self.action - start) * self._teeth[i] / (start * self._teeth[1 - i]))
            for i, start in enumerate(starts)
        ]
        radii = first.working_radius * second.working_radius * sin(self.working_angle)
        self.pole_pressure = define("γ_{P}", module * self.distance / radii)
        self.fillet = define("ρ_{f}", TIP_ROUNDING * module, "mm", 3)
        self.checks = [
            define("a_{w}", first.working_radius + second.working_radius, "mm", 3),
            define("c", self.distance - first.tip_radius - second.root_radius, "mm", 3),
            define("s_{wΣ}", first.working_thickness + second.working_thickness, "mm", 3),
            define("p_{w}", 2 * PI * first.working_radius / z1, "mm", 3),
        ]

    def _wheel(self, index: int) -> WheelWorking:
        module, profile, z, x, n = self.module, self.profile, self._teeth[index], self._shifts[index], index + 1

        def size(symbol: str, formula: Expr) -> Quantity:
            return define(symbol.replace("?", str(n)), formula, "mm", 3)

        radius = size("r_{?}", module * z / 2)
        base = size("r_{b?}", radius * cos(profile))
        working = size("r_{w?}", self.distance * z / (self._teeth[0] + self._teeth[1]))
        tip = size("r_{a?}", radius + module * (self.addendum + x - self.shortening))
        thickness = size("s_{?}", module * (PI / 2 + 2 * x * tan(profile)))
        at_base = thickness / (2 * radius) + self.profile_involute
        tip_angle = define(f"α_{{a{n}}}", call("acos", base / tip), "deg")
        tip_involute = involute_of(tip_angle)
        tip_thickness = size("s_{a?}", 2 * tip * (at_base - tip_involute))
        point: tuple[Quantity, ...] = ()
        top = tip
        if tip_thickness.value < 0:
            point_involute = define(f"inv α_{{Δ{n}}}", at_base)
            point_angle = Quantity(f"α_{{Δ{n}}}", math.degrees(solve_involute(point_involute.value)), "deg")
            top = size("r_{Δ?}", base / cos(point_angle))
            point = point_involute, point_angle, top
        chord = size("s_{c?}", thickness * cos(profile) ** 2)
        spanned = given(f"z_{{W{n}}}", self._design.pair.wheels[index].spanned_teeth)
        middle = define(
            f"α_{{x{n}}}",
            call("acos", base / (radius + x * module)) if (radius + x * module).result() > base.value else 0,
            "deg",
        )
        span = define(f"z′_{{W{n}}}", (z * (tan(middle) - self.profile_involute) - 2 * x * tan(profile)) / PI + 0.5)
        base_thickness = size("s_{b?}", 2 * base * at_base)
        least_shift = define(f"x_{{{n}min}}", self.addendum - z * sin(profile) ** 2 / 2, decimals=3)
        return WheelWorking(
            teeth=z,
            shift=x,
            least_shift=least_shift,
            pitch_radius=radius,
            base_radius=base,
            working_radius=working,
            tip_radius=tip,
            root_radius=size("r_{f?}", radius - module * (self.addendum + self.clearance - x)),
            pitch_thickness=thickness,
            base_thickness=base_thickness,
            working_thickness=size("s_{w?}", 2 * working * (at_base - self.working_involute)),
            tip_angle=tip_angle,
            tip_involute=tip_involute,
            tip_thickness=tip_thickness,
            chord=chord,
            chord_height=size("h_{c?}", top - radius - chord * tan(profile) / 2),
            middle_angle=middle,
            exact_span=span,
            spanned_teeth=spanned,
            base_tangent=size("W_{?}", (spanned - 1) * self.base_pitch + base_thickness),
            tip_curvature=size("ρ_{a?}", sqrt(top**2 - base**2)),
            point=point,
            boundary_curvature=size("ρ_{l?}", module * (x - least_shift) / sin(profile))
            if x.value > least_shift.value
            else Quantity(f"ρ_{{l{n}}}", self._design.involute_starts[index], "mm", decimals=3),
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
            found.append(define(self._shifts[index].symbol, first + (second - first) * share, decimals=3))
        return found

    def fitting(self) -> list[Quantity]:
        """From the centre distance demanded to the sum of the shifts, and the pinion's customary share."""
        if self._design.distance is None:
            return []
        (z1, z2), distance = self._teeth, given("a_{w}", self._design.distance, "mm")
        angle = define("α_{w}", call("acos", self.reference_distance * cos(self.profile) / distance), "deg")
        involute = involute_of(angle)
        total = define("x_{Σ}", (z1 + z2) * (involute - self.profile_involute) / (2 * tan(self.profile)))
        spread = define("y", (distance - self.reference_distance) / self.module)
        share = define("x_{1}", (total - spread * (z2 - z1) / (z1 + z2)) / 2, decimals=3)
        return [self.reference_distance, angle, self.profile_involute, involute, total, spread, share]
