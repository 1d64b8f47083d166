"""Forces, works and masses reduced to the crank, written out for the studied position."""

import math
from dataclasses import replace

import numpy as np

from tmmcalc.chapters.forces.working.applied import load_workings
from tmmcalc.chapters.forces.working.energies import doubled_energies, powers
from tmmcalc.chapters.linkage.symbols import action_symbol, inertia_symbol, length_symbol
from tmmcalc.chapters.linkage.working.plans import crank_speed
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.formula import PI, Expr, Quantity, define, degrees, given, total
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.dynamics.reduction import STEPS
from tmmcalc.mechanics.linkage.loading import Source
from tmmcalc.mechanics.linkage.loads import Cylinder, Load, TimedLoad
from tmmcalc.results import LinkageResults

# The engine integrates the moment step by step, and the note finds the same work in closed form. Where the moment
# changes by ΔM within one step h, Gauss's two-point rule errs by less than 0.3·h·ΔM. So this is a share of the sum
# of all the moment's changes.
INTEGRATION_TOLERANCE = 0.3 * 2 * math.pi / STEPS


class ReductionWorking:
    """The reduced moment, the works, the reduced inertia and the power. Its attributes are the quantities."""

    def __init__(self, linkage: LinkageResults, design: FlywheelDesign, words: Vocabulary) -> None:
        self._linkage = linkage
        self._design = design
        self._words = words
        self._mechanism = linkage.mechanism
        self._state = linkage.studied_state
        crank = self._mechanism.crank
        self.speed = crank_speed(linkage)
        limits = design.wittenbauer.upper.omega - design.wittenbauer.lower.omega
        self.delta = given("δ", design.demands.delta)  # that is allowed
        self._fluctuation = Quantity("δ", limits / crank.speed) if design.is_given else self.delta  # of the tangents
        self.efficiency = given("η", design.demands.efficiency)
        self.length = given(length_symbol(crank.pivot, crank.pin), crank.length, "m")
        self.turned = Quantity("φ", linkage.cycle.studied_position.cycle_turned, "deg")
        self.flywheel = Quantity(self.named("J", "flywheel"), design.inertia, "kg*m2", exact=design.is_given)
        self.pin_speed = abs(self._state.points[crank.pin].v)  # m/s, the engine's
        self.load_works = [load.cycle_work() for load in load_workings(linkage, words)]
        self._reduce_forces()
        self._find_works()
        self._reduce_masses()
        self._find_power()

    def named(self, letter: str, index: str, mark: str = "") -> str:
        """Makes a symbol whose lower `index` and upper `mark` are keys of the language's indices."""
        indices = self._words.indices
        symbol = f"{letter}_{{{indices[index]}}}"
        return f"{symbol}^{{{indices[mark]}}}" if mark else symbol

    def mass_at_pin(self, inertia: float) -> float:
        """Gives the mass at the crank's pin that has the kinetic energy of this inertia, by the engine's speeds."""
        return inertia * (self._mechanism.crank.speed / self.pin_speed) ** 2

    @property
    def has_weight_angles(self) -> bool:
        """Whether the moment's formula has an angle γ between a weight and a velocity."""
        assert self.moment.formula is not None
        return any(operand.unit == "deg" for operand in self.moment.formula.quantities())

    @property
    def has_fixed_forces(self) -> bool:
        """Whether a given force need not lie along its point's path, so that an angle γ may be its own."""
        return bool(self._mechanism.loaded_points) or any(
            isinstance(load, TimedLoad) and load.angle is not None for load in self._mechanism.loads
        )

    @property
    def mean_torques(self) -> list[Quantity]:
        """The means of the torques on the crank that the work of a cycle is found from."""
        return [mean for work in self.load_works for mean in work.averages]

    @property
    def mean_ordinates(self) -> list[Quantity]:
        """The mean ordinates of the loads' diagrams that the work of a cycle is found from."""
        return [mean for work in self.load_works for _, mean in work.means]

    @property
    def loaded_paths(self) -> list[Quantity]:
        """The lengths of the paths that the work of a cycle is found from."""
        return [path for work in self.load_works for path in work.paths]

    def _reduce_forces(self) -> None:
        engine = float(self._linkage.analysis.reduced_moment[self._linkage.studied])
        size = self._usual_moment()
        moment = define(
            self.named("M", "reduced"),
            total(powers(self._linkage, self._words)) / self.speed + total(self._torques()),
            "N*m",
        )
        self.moment = moment.tied(engine, size=size)
        power = engine * self._mechanism.crank.speed
        force = define(self.named("F", "reduced"), self.moment / self.length, "N")
        self.force = force.tied(power / self.pin_speed, size=size / self.length.value)

    def _usual_moment(self) -> float:
        """It is not zero even where the weights balance each other."""
        mechanism = self._mechanism
        weight = mechanism.gravity * sum(mass.mass for mass in mechanism.masses.values())
        return float(abs(self._design.cycle.moment).max()) + weight * mechanism.crank.length

    def _torques(self) -> list[Expr]:
        """Those on the crank itself need no reducing."""
        torques = []
        for couple in self._linkage.studied_forces.couples:
            if couple.link == 1 and couple.source != Source.INERTIA:
                torque = given(action_symbol(couple, self._words), abs(couple.value), "N*m")
                torques.append(torque if couple.value * self._mechanism.crank.sense > 0 else -torque)
        return torques

    def _find_works(self) -> None:
        """One of the two works is steady, since its moment is constant; the other is the integral."""
        cycle, turned = self._design.cycle, self.turned.value
        size = float(abs(cycle.work).max())
        steady, varying = "driving", "opposing"
        steady_works, varying_works = cycle.works
        if cycle.is_engine:
            steady, varying = varying, steady
            steady_works, varying_works = varying_works, steady_works

        self.cycle_work = self._cycle_work()
        torque = define(self.named("M", steady), self.cycle_work / (2 * self._mechanism.turns * PI), "N*m")
        self.drive_torque = torque.tied(abs(cycle.drive_torque))
        work = define(self.named("A", steady), self.drive_torque * PI * self.turned / degrees(180), "J")
        self.steady_work = work.tied(cycle.at(steady_works, turned), size=size)
        self.varying_work = Quantity(self.named("A", varying), cycle.at(varying_works, turned), "J")

        self.drive_work, self.opposing_work = self.steady_work, self.varying_work
        if cycle.is_engine:
            self.drive_work, self.opposing_work = self.varying_work, self.steady_work
        excess = define("ΔE", self.drive_work - self.opposing_work, "J")
        self.excess = excess.tied(cycle.at(cycle.excess, turned), size=size)

    def _cycle_work(self) -> Quantity:
        """What the loads take in a cycle, or an engine's give; in closed form if each of them has one."""
        symbol, cycle = self.named("A", "cycle"), self._design.cycle
        integrated = abs(float(cycle.work[-1]))
        terms = [work.formula for work in self.load_works if work.formula]
        if not terms or len(terms) < len(self.load_works):
            return Quantity(symbol, integrated, "J")
        if cycle.is_engine:
            terms = [-term for term in terms]
        work = define(symbol, total(terms), "J")
        work = work.tied(integrated, tolerance=INTEGRATION_TOLERANCE, size=self._moment_changes())
        # What follows is checked with the engine's own integral, and so needs no wider tolerance.
        return replace(work, unrounded=integrated)

    def _moment_changes(self) -> float:
        """The sum of the moment's changes over the cycle. A peak too narrow for the grid is counted by its load."""
        changes = float(abs(np.diff(self._design.cycle.moment)).sum())
        for load in self._mechanism.loads:
            if load.has_diagram and not isinstance(load, TimedLoad):
                changes += self._peak_moment(load)
        return changes

    def _peak_moment(self, load: Load | Cylinder) -> float:
        if isinstance(load, Cylinder):
            return load.pressure * load.area * self.length.value
        peak = max(abs(load.working), abs(load.idle))
        return peak * self.length.value if load.point else peak

    def _reduce_masses(self) -> None:
        design, cycle, turned = self._design, self._design.cycle, self.turned.value
        size = float(cycle.variable_inertia.max() + self._linkage.analysis.reduced_inertia.max())
        whole = cycle.at(design.reduced_inertia, turned)
        constant = define("J_{I}", total(self._constant_inertias()), "kg*m2")
        self.constant_inertia = constant.tied(design.present_inertia)
        variable = define("J_{II}", total(doubled_energies(self._linkage)) / self.speed**2, "kg*m2")
        self.variable_inertia = variable.tied(cycle.at(cycle.variable_inertia, turned), size=size)
        inertia = define(self.named("J", "reduced"), self.constant_inertia + self.variable_inertia, "kg*m2")
        self.inertia = inertia.tied(whole, size=size)
        mass = define(self.named("m", "reduced"), self.inertia / self.length**2, "kg")
        self.mass = mass.tied(self.mass_at_pin(whole), size=self.mass_at_pin(size))

    def _constant_inertias(self) -> list[Expr]:
        mechanism = self._mechanism
        terms: list[Expr] = []
        if mass := mechanism.masses.get(1):
            radius = abs(mechanism.bodies[1].points[mass.centre])
            if mass.inertia:
                terms.append(given(inertia_symbol(mechanism, 1), mass.inertia, "kg*m2"))
            if mass.mass and radius:
                arm = given(length_symbol(mechanism.crank.pivot, mass.centre), radius, "m")
                terms.append(given("m_{1}", mass.mass, "kg") * arm**2)
        demands, drive = self._design.demands, list[Expr]()
        if demands.drive_inertia:
            drive.append(given(self.named("J", "gears" if demands.motor else "drive"), demands.drive_inertia, "kg*m2"))
        if self._design.has_given_motor:  # in the order that the motion passes
            return [*self.on_motor_shaft(), *drive, *terms]
        return [*terms, *drive]

    def motor_ratio(self) -> Quantity:
        """The motor's speed over the crank's."""
        assert self._design.motor
        rpm = given(self.named("n", "motor"), self._design.motor.rpm, "rpm")
        return define("u", rpm / given("n_{1}", self._mechanism.crank.rpm, "rpm")).tied(self._design.motor_ratio)

    def on_motor_shaft(self) -> list[Quantity]:
        """A given motor's rotor, and the gears that are given at its shaft, each reduced to the crank."""
        design, ratio = self._design, self.motor_ratio()
        assert design.motor
        parts = (
            ("rotor", self.named("J", "rotor"), design.motor.rotor_inertia),
            ("gears", self.named("J", "gears", "motor"), design.demands.gear_inertia),
        )
        return [
            define(self.named("J", part, "reduced"), given(symbol, inertia, "kg*m2") * ratio**2, "kg*m2").tied(
                inertia * design.motor_ratio**2
            )
            for part, symbol, inertia in parts
            if inertia
        ]

    def _find_power(self) -> None:
        if self._design.cycle.is_engine:
            power = define(self.named("P", "effective"), self.drive_torque * self.speed * self.efficiency, "W")
        else:
            power = define(self.named("P", "needed"), self.drive_torque * self.speed / self.efficiency, "W")
        self.power = power.tied(abs(self._design.power))
