"""The motor, the wheel's sizes, and the speed that the machine runs at with them."""

from dataclasses import dataclass

from tmmcalc.chapters.flywheel.working.inertia import InertiaWorking
from tmmcalc.chapters.flywheel.working.true_motion import slope_of_inertia, start_energy
from tmmcalc.formula import PI, ZERO, Expr, Quantity, call, define, given, sqrt
from tmmcalc.mechanics.dynamics.reduction import crank_inertia
from tmmcalc.mechanics.dynamics.wheel import BORE_RATIO, WIDTH_RATIO, Wheel

_USUAL_DELTA = 0.01  # the size by which a fluctuation near zero is checked


@dataclass(frozen=True)
class MotorWorking:
    ratio: Quantity  # from the motor to the crank
    omega: Quantity
    rotor: Quantity  # its moment of inertia
    reduced_rotor: Quantity


@dataclass(frozen=True)
class WheelWorking:
    wheel: Wheel
    needed: Quantity  # the inertia, on its own shaft
    constants: tuple[Quantity, ...]  # the density and the proportions
    least_diameter: Quantity
    diameter: Quantity
    inner_diameter: Quantity | None  # None for a solid disc
    least_width: Quantity
    width: Quantity
    mass: Quantity
    inertia: Quantity
    rim_speed: Quantity


class FlywheelWorking(InertiaWorking):
    """All the chapter's calculations: to the reduction and the inertia it adds the motor, the wheel and the speed."""

    def motor(self) -> MotorWorking | None:
        """Works out the chosen motor's ratio and inertia, or gives None if there is no motor."""
        design = self._design
        if design.motor is None:
            return None
        rpm = given(self.named("n", "motor"), design.motor.rpm, "rpm")
        ratio = self.motor_ratio()
        omega = define(self.named("ω", "motor"), PI * rpm / 30, "1/s").tied(design.motor.omega)
        rotor = given(self.named("J", "rotor"), design.motor.rotor_inertia, "kg*m2")
        reduced = define(self.named("J", "rotor", "reduced"), rotor * ratio**2, "kg*m2")
        return MotorWorking(ratio, omega, rotor, reduced.tied(design.reduced_rotor_inertia))

    def wheel(self, wheel: Wheel, motor: MotorWorking | None) -> WheelWorking:
        """Works out a wheel's sizes: on the motor's shaft if `motor` is given, and otherwise on the crank's."""
        needed, omega = self.flywheel, self.speed
        if motor:
            needed = define(self.named("J", "flywheel", "motor"), self.flywheel / motor.ratio**2, "kg*m2")
            omega = motor.omega

        density = given("ρ", wheel.material.density, "kg/m3")
        width_ratio = given("k_{B}", WIDTH_RATIO)
        diameter = given(self.named("D", "flywheel"), wheel.diameter, "m")
        width = given(self.named("B", "flywheel"), wheel.width, "m")
        constants: tuple[Quantity, ...] = (density, width_ratio)
        shape: Expr = width_ratio
        inner = None
        if wheel.inner_diameter:
            bore_ratio = given("k_{D}", BORE_RATIO)
            constants += (bore_ratio,)
            shape = width_ratio * (1 - bore_ratio**4)
            inner = given(self.named("D", "inner"), wheel.inner_diameter, "m")
        bore = inner or ZERO

        least_diameter = define(self.named("D", "calculated"), call("root5", 32 * needed / (PI * density * shape)), "m")
        least_width = define(self.named("B", "calculated"), 32 * needed / (PI * density * (diameter**4 - bore**4)), "m")
        if wheel.sizing:
            needed = needed.tied(wheel.sizing.inertia)
            least_diameter = least_diameter.tied(wheel.sizing.diameter)
            least_width = least_width.tied(wheel.sizing.width)
        mass = define(self.named("m", "flywheel"), PI * density * width * (diameter**2 - bore**2) / 4, "kg")
        inertia = define(self.named("J", "actual"), mass * (diameter**2 + bore**2) / 8, "kg*m2")
        rim_speed = define(self.named("v", "rim"), omega * diameter / 2, "m/s")
        return WheelWorking(
            wheel=wheel,
            needed=needed,
            constants=constants,
            least_diameter=least_diameter,
            diameter=diameter,
            inner_diameter=inner,
            least_width=least_width,
            width=width,
            mass=mass.tied(wheel.mass),
            inertia=inertia.tied(wheel.inertia),
            rim_speed=rim_speed.tied(wheel.rim_speed),
        )

    def true_gain(self, speed: dict[str, Quantity], engine: float) -> dict[str, Quantity]:
        """Works out the crank's acceleration along its turning. `speed` is what `true_speed` gives."""
        slope, inertia = slope_of_inertia(self._linkage, self.speed), speed["constant"] + self.variable_inertia
        constant = -self.drive_torque if self._design.cycle.is_engine else self.drive_torque
        gain = define("ε", (constant + self.moment - speed["omega"] ** 2 * slope / 2) / inertia, "1/s2")
        size = self._usual_moment() / inertia.result() + self.speed.value**2
        shaft = Quantity(
            self.named("J", "shaft"), self._design.constant_inertia - crank_inertia(self._mechanism), "kg*m2"
        )
        return {"slope": slope, "gain": gain.tied(engine, size=size), "shaft": shaft}

    def true_speed(self, wheel: WheelWorking | None, motor: MotorWorking | None) -> dict[str, Quantity]:
        """Works out the speed with the adopted wheel. `motor` is given if the wheel is on its shaft."""
        design, found = self._design, self._design.speed
        added: Expr = self.flywheel if design.inertia else ZERO
        if wheel and not design.demands.is_for_forces:
            added = wheel.inertia * motor.ratio**2 if motor else wheel.inertia
        constant = define("J_{Σ}", self.constant_inertia + added, "kg*m2").tied(design.constant_inertia)
        start = start_energy(design, self.speed, constant)
        initial = start["initial"]
        inertia = constant + self.variable_inertia
        studied: Expr = self.speed  # only a machine that nothing disturbs can do without any inertia
        if inertia.result():
            studied = sqrt(2 * (initial + self.excess) / inertia)

        actual = self._words.indices["actual"]
        high = Quantity(f"ω_{{max}}^{{{actual}}}", float(found.omega.max()), "1/s")
        low = Quantity(f"ω_{{min}}^{{{actual}}}", float(found.omega.min()), "1/s")
        delta = define(self.named("δ", "actual"), 2 * (high - low) / (high + low))
        return {
            "constant": constant,
            **start,
            "omega": define("ω", studied, "1/s").tied(design.cycle.at(found.omega, self.turned.value)),
            "high": high,
            "low": low,
            "delta": delta.tied(found.delta, size=_USUAL_DELTA),
        }
