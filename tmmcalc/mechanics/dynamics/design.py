"""The whole flywheel design: inertia, motor, wheel and shaft, and the speed reached with them."""

from dataclasses import dataclass, replace

from tmmcalc.common.vectors import Scalars
from tmmcalc.mechanics.dynamics.flywheel import Mertsalov, TrueSpeed, Wittenbauer, mertsalov, true_speed, wittenbauer
from tmmcalc.mechanics.dynamics.motors import Motor, choose_motor
from tmmcalc.mechanics.dynamics.reduction import EnergyCycle, crank_inertia
from tmmcalc.mechanics.dynamics.wheel import CRANK_RADII, Wheel, size_wheel
from tmmcalc.mechanics.linkage.mechanism import Crank, Mechanism

_NOMINAL_DELTA = 0.01  # it only scales the graph of a speed that does not vary

_ANY_SHAFT_BEARS = 30  # kg; a small motor bears more for its own weight than a large one


@dataclass(frozen=True)
class FlywheelRequirements:
    """What the variant's `[flywheel]` section asks for."""

    delta: float  # the greatest coefficient of fluctuation of speed allowed; 0 if only the flywheel is given
    drive_inertia: float  # kg·m², of the motor and the transmission, already reduced to the crank
    efficiency: float  # of the drive and the linkage together
    sync_rpm: int  # the synchronous speed of the motors to choose from
    rotor_inertia: float | None = None  # kg·m², in place of the table's approximate value
    shaft: str = "auto"  # that carries the wheel; or "crank", "motor"
    inertia: float | None = None  # kg·m², of a given flywheel, reduced to the crank
    motor: Motor | None = None  # a given one. Its rotor counts, and `drive_inertia` is then the transmission's alone
    gear_inertia: float = 0.0  # kg·m², of gears, reduced to the given motor's shaft
    is_for_forces: bool = False  # the forces are found at the true speed, which is then that with the inertia demanded


@dataclass(frozen=True)
class FlywheelDesign:
    """The machine's dynamics: its energy over a cycle, its motor, its flywheel, and the speed that it then runs at.

    It is `Results.flywheel`. The arrays of its parts have one entry for each angle of `cycle.turned`.

    >>> import tmmcalc
    >>> design = tmmcalc.solve("variant13_3").flywheel
    >>> design.demands.delta >= design.speed.delta
    True
    >>> design.motor.kilowatts * 1000 >= design.power
    True
    >>> omega = design.cycle.at(design.speed.omega, 90)  # rad/s, 90° after the working stroke begins
    >>> design.wittenbauer.lower.omega < omega < design.wittenbauer.upper.omega
    True
    """

    demands: FlywheelRequirements
    cycle: EnergyCycle  # the reduced moment (N·m), its work (J) and the variable inertia (kg·m²) at each angle
    wittenbauer: Wittenbauer  # the constant inertia needed (kg·m²), found exactly
    mertsalov: Mertsalov  # the same found approximately, as a check
    present_inertia: float  # kg·m², the constant inertia without the flywheel: crank and drive
    inertia: float  # kg·m², of the flywheel, reduced to the crank: given, or to be added; 0 if none is needed
    power: float  # W, at the motor; negative for what an engine gives
    motor: Motor | None  # None if the machine needs none, or a larger one than the table has
    crank_wheel: Wheel | None  # the wheel that the crank's shaft would need; sizes in m
    wheel: Wheel | None  # the one adopted, on the crank's shaft or the motor's; None if none is needed or sized
    speed: TrueSpeed  # rad/s, of the crank with the adopted wheel

    def __repr__(self) -> str:
        motor = self.motor.name if self.motor else None
        return (
            f"FlywheelDesign(inertia={self.inertia:.4g}, power={self.power:.4g}, motor={motor!r}, "
            f"on_crank={self.on_crank}, delta={self.speed.delta:.4g})"
        )

    @property
    def on_crank(self) -> bool:
        """Whether the wheel is on the crank's shaft, and not on the motor's."""
        return self.wheel is self.crank_wheel

    @property
    def is_given(self) -> bool:
        """Whether the flywheel is given. Wittenbauer's tangents are then those of the speeds that it reaches."""
        return self.demands.inertia is not None

    @property
    def has_given_motor(self) -> bool:
        return self.motor is not None and self.demands.motor is not None

    @property
    def drive_inertia(self) -> float:
        """The constant inertia of all that stands before the crank, reduced to it, in kg·m²."""
        return _drive_inertia(self.demands, self.motor_ratio if self.has_given_motor else 0.0)

    @property
    def mean_speed(self) -> float:
        """The crank's mean speed, in rad/s."""
        return (self.wittenbauer.upper.omega + self.wittenbauer.lower.omega) / 2

    @property
    def shortfall(self) -> float:
        """The constant inertia that the machine lacks, in kg·m². It is negative if there is some to spare."""
        return self.wittenbauer.inertia - self.present_inertia

    @property
    def overloads_motor(self) -> bool:
        """Whether the wheel is on the motor's shaft, and over twice as heavy as such a motor usually is."""
        if self.wheel is None or self.motor is None or self.on_crank:
            return False
        return self.motor.kilowatts > 0 and self.wheel.mass > max(2 * self.motor.typical_mass, _ANY_SHAFT_BEARS)

    @property
    def constant_inertia(self) -> float:
        """The constant inertia with the adopted wheel, reduced to the crank, in kg·m²."""
        added = (
            self.inertia if self.is_given or self.demands.is_for_forces else _reduced_wheel(self.wheel, self.mean_speed)
        )
        return self.present_inertia + added

    @property
    def reduced_inertia(self) -> Scalars:
        """The machine's whole inertia without the flywheel at each angle, in kg·m²."""
        return self.cycle.variable_inertia + self.present_inertia

    @property
    def mertsalov_error(self) -> float:
        """How far Mertsalov's inertia is from the exact one, as a share of it; 0 if the exact one is 0."""
        exact = self.wittenbauer.inertia
        return abs(self.mertsalov.inertia / exact - 1) if exact else 0.0

    @property
    def motor_ratio(self) -> float:
        """The motor's speed over the crank's; 0 if there is no motor."""
        return self.motor.omega / self.mean_speed if self.motor else 0.0

    @property
    def reduced_rotor_inertia(self) -> float:
        """The rotor's inertia reduced to the crank, in kg·m²; 0 if there is no motor."""
        return self.motor.rotor_inertia * self.motor_ratio**2 if self.motor else 0.0


def design_flywheel(mechanism: Mechanism, cycle: EnergyCycle, demands: FlywheelRequirements) -> FlywheelDesign:
    """Finds the inertia that keeps the crank's speed within the limits, and chooses the motor and the wheel.

    With a given flywheel, it finds the speed that the machine runs at.
    """
    speed = mechanism.crank.speed
    power = _shaft_power(cycle, speed, demands.efficiency)
    motor = _motor(demands, cycle, power)
    present = crank_inertia(mechanism) + _drive_inertia(demands, motor.omega / speed if motor and demands.motor else 0)
    crank_wheel = wheel = None
    if demands.inertia is None:
        delta = demands.delta
        exact = wittenbauer(cycle, speed, delta)
        inertia = max(exact.inertia - present, 0.0)
        crank_wheel = wheel = size_wheel(inertia, speed) if inertia else None
        if crank_wheel and motor:
            motor_wheel = size_wheel(inertia * (speed / motor.omega) ** 2, motor.omega)
            wheel = _adopted_wheel(demands.shaft, mechanism.crank, crank_wheel, motor_wheel)
        reached = true_speed(
            cycle, speed, present + (inertia if demands.is_for_forces else _reduced_wheel(wheel, speed))
        )
    else:
        inertia = demands.inertia
        reached = true_speed(cycle, speed, present + inertia)
        delta = reached.delta or demands.delta or _NOMINAL_DELTA
        exact = wittenbauer(cycle, speed, delta)
    return FlywheelDesign(
        demands=demands,
        cycle=cycle,
        wittenbauer=exact,
        mertsalov=mertsalov(cycle, speed, delta),
        present_inertia=present,
        inertia=inertia,
        power=power,
        motor=motor,
        crank_wheel=crank_wheel,
        wheel=wheel,
        speed=reached,
    )


def _motor(demands: FlywheelRequirements, cycle: EnergyCycle, power: float) -> Motor | None:
    if demands.motor:
        return None if cycle.is_engine else demands.motor
    motor = choose_motor(power, demands.sync_rpm)
    if motor and demands.rotor_inertia:
        return replace(motor, rotor_inertia=demands.rotor_inertia)
    return motor


def _drive_inertia(demands: FlywheelRequirements, motor_ratio: float) -> float:
    """`motor_ratio` is that of a given motor, and 0 if the machine has none."""
    on_motor = demands.gear_inertia + (demands.motor.rotor_inertia if demands.motor else 0.0)
    return demands.drive_inertia + on_motor * motor_ratio**2


def _shaft_power(cycle: EnergyCycle, speed: float, efficiency: float) -> float:
    """Friction adds to what a motor must give, and takes from what an engine gives."""
    power = cycle.drive_torque * speed
    if cycle.is_engine:
        return power * efficiency
    return power * efficiency**-1


def _adopted_wheel(shaft: str, crank: Crank, crank_wheel: Wheel, motor_wheel: Wheel) -> Wheel:
    if shaft == "crank":
        return crank_wheel
    if shaft == "motor":
        return motor_wheel
    if shaft == "auto":
        is_too_large = crank_wheel.diameter > CRANK_RADII * crank.length
        is_better = motor_wheel.is_safe and motor_wheel.diameter < crank_wheel.diameter
        return motor_wheel if is_too_large and is_better else crank_wheel
    raise ValueError(f"unknown shaft: {shaft}")


def _reduced_wheel(wheel: Wheel | None, crank_speed: float) -> float:
    return wheel.inertia * (wheel.omega / crank_speed) ** 2 if wheel else 0.0
