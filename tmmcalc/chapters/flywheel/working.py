"""The dynamics chapter's calculations, written out for the studied position."""

import cmath
import math
from dataclasses import dataclass

from tmmcalc.chapters.comparison import Comparison, compare
from tmmcalc.chapters.forces.working.loads import load_workings
from tmmcalc.chapters.linkage.symbols import action_symbol, inertia_symbol, length_symbol
from tmmcalc.chapters.linkage.working.plans import crank_speed
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import notation
from tmmcalc.drawing.scales import read
from tmmcalc.formula import PI, ZERO, Expr, Quantity, call, cos, define, degrees, given, sqrt, total
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.dynamics.flywheel import Tangent
from tmmcalc.mechanics.dynamics.wheel import BORE_RATIO, WIDTH_RATIO, Wheel
from tmmcalc.mechanics.linkage.loading import Source
from tmmcalc.results import LinkageResults


@dataclass(frozen=True)
class WittenbauerWorking:
    factors: tuple[Quantity, Quantity]
    limits: tuple[Quantity, ...]
    slopes: tuple[Quantity, ...]
    segment: Quantity
    graphical: Quantity
    touches: tuple[Quantity, ...]  # the crank's angles where the tangents touch
    intercepts: tuple[Quantity, ...]
    exact: Quantity
    flywheel: Quantity
    mass_factor: Quantity  # with it the same curves show the reduced mass
    by_mass: tuple[Quantity, ...]  # the pin's speed, the constant mass needed, and its inertia


@dataclass(frozen=True)
class MotorWorking:
    ratio: Quantity
    omega: Quantity
    rotor: Quantity
    reduced_rotor: Quantity


@dataclass(frozen=True)
class WheelWorking:
    wheel: Wheel
    needed: Quantity  # on its own shaft
    constants: tuple[Quantity, ...]
    least_diameter: Quantity
    diameter: Quantity
    inner_diameter: Quantity | None
    least_width: Quantity
    width: Quantity
    mass: Quantity
    inertia: Quantity
    rim_speed: Quantity


class FlywheelWorking:
    def __init__(self, linkage: LinkageResults, design: FlywheelDesign, words: Vocabulary) -> None:
        self._linkage, self._design, self._words = linkage, design, words
        self._mechanism, self._state, cycle = linkage.mechanism, linkage.studied_state, design.cycle
        crank = self._mechanism.crank
        self.speed, self.delta = crank_speed(linkage), given("δ", design.demands.delta)
        self._length = given(length_symbol(crank.pivot, crank.pin), crank.length, "m")
        self.moment = define(self._named("M", "reduced"), total(self._powers()) / self.speed, "N*m")
        self.force = define(self._named("F", "reduced"), self.moment / self._length, "N")
        self.load_works = [load.cycle_work() for load in load_workings(linkage, words)]
        self.cycle_work = self._cycle_work()
        steady, varying = ("opposing", "driving") if cycle.is_engine else ("driving", "opposing")
        self.drive_torque = define(self._named("M", steady), self.cycle_work / (2 * self._mechanism.turns * PI), "N*m")
        self.turned = Quantity("φ", linkage.cycle.studied_position.cycle_turned, "deg")
        self.steady_work = define(self._named("A", steady), self.drive_torque * PI * self.turned / degrees(180), "J")
        integral = cycle.at(cycle.works[not cycle.is_engine], self.turned.value)
        self.varying_work = Quantity(self._named("A", varying), integral, "J")
        self.drive_work, self.opposing_work = (self.steady_work, self.varying_work)[:: -1 if cycle.is_engine else 1]
        self.excess = define("ΔE", self.drive_work - self.opposing_work, "J")
        self.constant_inertia = define("J_{I}", self._constant_inertia(), "kg*m2")
        self.variable_inertia = define("J_{II}", total(self._energies()) / self.speed**2, "kg*m2")
        self.inertia = define(self._named("J", "reduced"), self.constant_inertia + self.variable_inertia, "kg*m2")
        self.mass = define(self._named("m", "reduced"), self.inertia / self._length**2, "kg")
        efficiency = given("η", design.demands.efficiency)
        self.efficiency = efficiency
        if cycle.is_engine:
            self.power = define(self._named("P", "effective"), self.drive_torque * self.speed * efficiency, "W")
        else:
            self.power = define(self._named("P", "needed"), self.drive_torque * self.speed / efficiency, "W")
        self.flywheel = Quantity(self._named("J", "flywheel"), design.inertia, "kg*m2")

    def _named(self, letter: str, index: str, mark: str = "") -> str:
        indices = self._words.indices
        return f"{letter}_{{{indices[index]}}}" + (f"^{{{indices[mark]}}}" if mark else "")

    def _velocity(self, point: str) -> Quantity:
        return Quantity(f"v_{{{notation.point(point)}}}", abs(self._state.points[point].v), "m/s")

    def _omega(self, link: int) -> Quantity:
        return Quantity(f"ω_{{{link}}}", abs(self._state.links[link].omega), "1/s")

    def _powers(self) -> list[Expr]:
        picture, powers = self._linkage.studied_forces, []
        for force in picture.forces:
            velocity = self._state.points[force.point].v
            if force.source != Source.INERTIA and velocity:
                size = Quantity(action_symbol(force, self._words), abs(force.vector), "N") * self._velocity(force.point)
                angle = round(abs(math.degrees(cmath.phase(force.vector / velocity))), 9)
                is_weight = force.source == Source.WEIGHT
                powers.append(
                    size * cos(Quantity(f"γ_{{{force.link}}}", angle, "deg") if is_weight else degrees(round(angle)))
                )
        for couple in picture.couples:
            if couple.source != Source.INERTIA:
                size = given(action_symbol(couple, self._words), abs(couple.value), "N*m") * self._omega(couple.link)
                powers.append(size if couple.value * self._state.links[couple.link].omega > 0 else -size)
        return powers

    def _cycle_work(self) -> Quantity:
        """What the loads take in a cycle, or an engine's give; in closed form if each of them has one."""
        symbol, cycle = self._named("A", "cycle"), self._design.cycle
        terms = [work.formula for work in self.load_works if work.formula]
        if not terms or len(terms) < len(self.load_works):
            return Quantity(symbol, abs(float(cycle.work[-1])), "J")
        return define(symbol, total(-term if cycle.is_engine else term for term in terms), "J")

    def _constant_inertia(self) -> Expr:
        mechanism, drive = self._mechanism, self._design.demands.drive_inertia
        terms: list[Expr] = []
        if mass := mechanism.masses.get(1):
            radius = abs(mechanism.bodies[1].points[mass.centre])
            terms.append(given(inertia_symbol(mechanism, 1), mass.inertia, "kg*m2") if mass.inertia else ZERO)
            if mass.mass and radius:
                arm = given(length_symbol(mechanism.crank.pivot, mass.centre), radius, "m")
                terms.append(given("m_{1}", mass.mass, "kg") * arm**2)
        return total([*terms, given(self._named("J", "drive"), drive, "kg*m2") if drive else ZERO])

    def _energies(self) -> list[Expr]:
        terms: list[Expr] = []
        for link, mass in self._mechanism.masses.items():
            if link != 1 and mass.mass and mass.centre not in self._mechanism.pivots:
                terms.append(given(f"m_{{{link}}}", mass.mass, "kg") * self._velocity(mass.centre) ** 2)
            if link != 1 and mass.inertia and self._linkage.structure.turns(link):
                terms.append(
                    given(inertia_symbol(self._mechanism, link), mass.inertia, "kg*m2") * self._omega(link) ** 2
                )
        return terms

    def wittenbauer(self, inertia_factor: float, energy_factor: float) -> WittenbauerWorking:
        found, cycle = self._design.wittenbauer, self._design.cycle
        per_x, per_y = given("μ_{J}", inertia_factor, "kg*m2/mm"), given("μ_{E}", energy_factor, "J/mm")
        upper = define("ω_{max}", self.speed * (1 + self.delta / 2), "1/s")
        lower = define("ω_{min}", self.speed * (1 - self.delta / 2), "1/s")
        slopes = tuple(
            define("ψ" + omega.symbol[1:], call("atan", per_x * omega**2 / (2 * per_y)), "deg")
            for omega in (upper, lower)
        )
        drawn = (found.upper.intercept - found.lower.intercept) / energy_factor
        segment = Quantity("(kl)", math.copysign(read(drawn), drawn), "mm", decimals=1)
        graphical = define(self._named("J", "needed", "plan"), segment * per_y / (self.delta * self.speed**2), "kg*m2")

        def intercept(tangent: Tangent, letter: str, number: str, omega: Quantity) -> Quantity:
            excess = Quantity(f"ΔE{number}", float(cycle.excess[tangent.index]), "J")
            inertia = Quantity(f"J{number}_{{II}}", float(cycle.variable_inertia[tangent.index]), "kg*m2")
            return define(f"E_{{{letter}}}", excess - inertia * omega**2 / 2, "J")

        high, low = intercept(found.upper, "k", "′", upper), intercept(found.lower, "l", "′′", lower)
        exact = define(self._named("J", "needed"), (high - low) / (self.delta * self.speed**2), "kg*m2")
        touches = tuple(
            Quantity(symbol, float(cycle.turned[tangent.index]), "deg", decimals=1)
            for symbol, tangent in (("φ′", found.upper), ("φ′′", found.lower))
        )
        flywheel = define(self.flywheel.symbol, exact - self.constant_inertia, "kg*m2")
        pin = define(f"v_{{{notation.point(self._mechanism.crank.pin)}}}", self.speed * self._length, "m/s")
        mass = define(self._named("m", "needed"), segment * per_y / (self.delta * pin**2), "kg")
        by_mass = pin, mass, define(graphical.symbol, mass * self._length**2, "kg*m2")
        mass_factor = define("μ_{m}", per_x / self._length**2, "kg/mm")
        return WittenbauerWorking(
            (per_x, per_y),
            (upper, lower),
            slopes,
            segment,
            graphical,
            touches,
            (high, low),
            exact,
            flywheel,
            mass_factor,
            by_mass,
        )

    def by_swing(self, energy_factor: float) -> dict[str, Quantity]:
        """The flywheel of a machine whose inertia is constant: from the swing of the energy, as drawn and exactly."""
        excess, spread = self._design.cycle.excess, self.delta * self.speed**2
        segment = Quantity("(kl)", read(float(excess.max() - excess.min()) / energy_factor), "mm", decimals=1)
        drawn = segment * given("μ_{E}", energy_factor, "J/mm")
        high, low = Quantity("ΔE_{max}", float(excess.max()), "J"), Quantity("ΔE_{min}", float(excess.min()), "J")
        exact = define(self._named("J", "needed"), (high - low) / spread, "kg*m2")
        return {
            "segment": segment,
            "graphical": define(self._named("J", "needed", "plan"), drawn / spread, "kg*m2"),
            "exact": exact,
            "flywheel": define(self.flywheel.symbol, exact - self.inertia, "kg*m2"),
        }

    def mertsalov(self, exact: Quantity) -> Comparison:
        energy = self._design.mertsalov.energy
        high, low = (
            Quantity("ΔE_{I}^{max}", float(energy.max()), "J"),
            Quantity("ΔE_{I}^{min}", float(energy.min()), "J"),
        )
        symbol = self._named("J", "needed", "mertsalov")
        return compare(define(symbol, (high - low) / (self.delta * self.speed**2), "kg*m2"), exact)

    def motor(self) -> MotorWorking | None:
        if (motor := self._design.motor) is None:
            return None
        rpm = given(self._named("n", "motor"), motor.rpm, "rpm")
        ratio = define("u", rpm / given("n_{1}", self._mechanism.crank.rpm, "rpm"))
        rotor = given(self._named("J", "rotor"), motor.rotor_inertia, "kg*m2")
        reduced = define(self._named("J", "rotor", "reduced"), rotor * ratio**2, "kg*m2")
        return MotorWorking(ratio, define(self._named("ω", "motor"), PI * rpm / 30, "1/s"), rotor, reduced)

    def wheel(self, wheel: Wheel, motor: MotorWorking | None) -> WheelWorking:
        """On the motor's shaft if `motor` is given, otherwise on the crank's."""
        needed = (
            define(self._named("J", "flywheel", "motor"), self.flywheel / motor.ratio**2, "kg*m2")
            if motor
            else self.flywheel
        )
        density, slimness = given("ρ", wheel.material.density, "kg/m3"), given("k_{B}", WIDTH_RATIO)
        hollowness = given("k_{D}", BORE_RATIO)
        shape = slimness * (1 - hollowness**4) if wheel.inner_diameter else slimness
        diameter, width = (
            given(self._named("D", "flywheel"), wheel.diameter, "m"),
            given(self._named("B", "flywheel"), wheel.width, "m"),
        )
        inner = given(self._named("D", "inner"), wheel.inner_diameter, "m") if wheel.inner_diameter else None
        bore = inner or ZERO
        mass = define(self._named("m", "flywheel"), PI * density * width * (diameter**2 - bore**2) / 4, "kg")
        return WheelWorking(
            wheel=wheel,
            needed=needed,
            constants=(density, slimness, hollowness) if inner else (density, slimness),
            least_diameter=define(
                self._named("D", "calculated"), call("root5", 32 * needed / (PI * density * shape)), "m"
            ),
            diameter=diameter,
            inner_diameter=inner,
            least_width=define(
                self._named("B", "calculated"), 32 * needed / (PI * density * (diameter**4 - bore**4)), "m"
            ),
            width=width,
            mass=mass,
            inertia=define(self._named("J", "actual"), mass * (diameter**2 + bore**2) / 8, "kg*m2"),
            rim_speed=define(self._named("v", "rim"), (motor.omega if motor else self.speed) * diameter / 2, "m/s"),
        )

    def true_speed(self, wheel: WheelWorking | None, motor: MotorWorking | None) -> dict[str, Quantity]:
        """`motor` is given if the wheel is on its shaft."""
        added = (wheel.inertia * motor.ratio**2 if motor else wheel.inertia) if wheel else ZERO
        constant = define("J_{Σ}", self.constant_inertia + added, "kg*m2")
        initial, omega = Quantity("E_{0}", self._design.speed.initial_energy, "J"), self._design.speed.omega
        high = Quantity(f"ω_{{max}}^{{{self._words.indices['actual']}}}", float(omega.max()), "1/s")
        low = Quantity(f"ω_{{min}}^{{{self._words.indices['actual']}}}", float(omega.min()), "1/s")
        inertia = constant + self.variable_inertia
        studied: Expr = sqrt(2 * (initial + self.excess) / inertia)
        if not inertia.result():  # only a machine that nothing disturbs can do without any
            studied = self.speed
        return {
            "constant": constant,
            "initial": initial,
            "omega": define("ω", studied, "1/s"),
            "high": high,
            "low": low,
            "delta": define(self._named("δ", "actual"), 2 * (high - low) / (high + low)),
        }
