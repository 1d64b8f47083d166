"""The whole flywheel design: inertia, motor, wheel and shaft, and the speed reached with them."""

import math
from dataclasses import dataclass, replace

from tmmcalc.mechanics.dynamics.flywheel import Mertsalov, TrueSpeed, Wittenbauer, mertsalov, true_speed, wittenbauer
from tmmcalc.mechanics.dynamics.motors import Motor, choose_motor
from tmmcalc.mechanics.dynamics.reduction import EnergyCycle, crank_inertia
from tmmcalc.mechanics.dynamics.wheel import CRANK_RADII, Wheel, size_wheel
from tmmcalc.mechanics.linkage.mechanism import Mechanism


@dataclass(frozen=True)
class FlywheelRequirements:
    delta: float
    drive_inertia: float  # already reduced to the crank
    efficiency: float
    sync_rpm: int
    rotor_inertia: float | None = None
    shaft: str = "auto"  # or "crank", "motor"


@dataclass(frozen=True)
class FlywheelDesign:
    demands: FlywheelRequirements
    cycle: EnergyCycle
    wittenbauer: Wittenbauer
    mertsalov: Mertsalov
    present_inertia: float  # constant, without the flywheel: crank and drive
    inertia: float  # to be added, reduced to the crank; 0 if none is needed
    power: float  # W, at the motor; negative for what an engine gives
    motor: Motor | None
    crank_wheel: Wheel | None  # the wheel that the crank's shaft would need
    wheel: Wheel | None  # the one adopted
    speed: TrueSpeed  # with the adopted wheel

    @property
    def on_crank(self) -> bool:
        return self.wheel is self.crank_wheel


def design_flywheel(mechanism: Mechanism, cycle: EnergyCycle, demands: FlywheelRequirements) -> FlywheelDesign:
    speed = mechanism.crank.speed
    exact = wittenbauer(cycle, speed, demands.delta)
    present = crank_inertia(mechanism) + demands.drive_inertia
    inertia = max(exact.inertia - present, 0.0)
    power = cycle.drive_torque * speed * demands.efficiency ** (1 if cycle.is_engine else -1)
    motor = choose_motor(power, demands.sync_rpm)
    if motor and demands.rotor_inertia:
        motor = replace(motor, rotor_inertia=demands.rotor_inertia)
    crank_wheel = wheel = size_wheel(inertia, speed) if inertia else None
    if crank_wheel and motor and demands.shaft != "crank":
        motor_speed = math.pi * motor.rpm / 30
        faster = size_wheel(inertia * (speed / motor_speed) ** 2, motor_speed)
        too_large = crank_wheel.diameter > CRANK_RADII * mechanism.crank.length
        if demands.shaft == "motor" or (too_large and faster.is_safe and faster.diameter < crank_wheel.diameter):
            wheel = faster
    added = wheel.inertia * (wheel.omega / speed) ** 2 if wheel else 0.0
    return FlywheelDesign(
        demands=demands,
        cycle=cycle,
        wittenbauer=exact,
        mertsalov=mertsalov(cycle, speed, demands.delta),
        present_inertia=present,
        inertia=inertia,
        power=power,
        motor=motor,
        crank_wheel=crank_wheel,
        wheel=wheel,
        speed=true_speed(cycle, speed, present + added),
    )
