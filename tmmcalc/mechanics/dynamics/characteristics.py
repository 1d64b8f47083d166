"""What drives an unsteady motion: a torque or a force against the input's speed, in rad/s or m/s."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property

from tmmcalc.mechanics.dynamics.motors import Motor

_POLE_PAIRS = range(1, 13)
_FIELD_RPM = 3000  # of a motor with one pair of poles, at 50 Hz


@dataclass(frozen=True)
class BrokenLine:
    """It is held level beyond its ends, so a single point is a constant."""

    speeds: tuple[float, ...]
    values: tuple[float, ...]

    def __call__(self, speed: float) -> float:
        after = bisect_right(self.speeds, speed)
        if after in (0, len(self.speeds)):
            return self.values[min(after, len(self.speeds) - 1)]
        share = (speed - self.speeds[after - 1]) / (self.speeds[after] - self.speeds[after - 1])
        return self.values[after - 1] + share * (self.values[after] - self.values[after - 1])

    @property
    def drives(self) -> bool:
        """Whether it is meant to keep the machine going, and not to let it stop or to brake it."""
        return max(self.values) > 0

    @property
    def top_speed(self) -> float:
        """Beyond it nothing changes."""
        return self.speeds[-1]


@dataclass(frozen=True)
class KlossCurve:
    """An induction motor's torque by Kloss's formula, reduced to the crank."""

    motor: Motor
    overload: float  # its greatest torque over the rated one
    ratio: float  # its speed over the crank's
    efficiency: float  # of the transmission

    drives = True

    @property
    def sync_rpm(self) -> float:
        return min((rpm for pairs in _POLE_PAIRS if (rpm := _FIELD_RPM / pairs) > self.motor.rpm), default=_FIELD_RPM)

    @property
    def rated_torque(self) -> float:
        return 1000 * self.motor.kilowatts / self.motor.omega

    @property
    def rated_slip(self) -> float:
        return 1 - self.motor.rpm / self.sync_rpm

    @cached_property
    def critical_slip(self) -> float:
        return self.rated_slip * (self.overload + math.sqrt(self.overload**2 - 1))

    @cached_property
    def peak(self) -> float:
        """The greatest torque on the crank."""
        return self.overload * self.rated_torque * self.ratio * self.efficiency

    @cached_property
    def top_speed(self) -> float:
        """The crank's, when the motor turns with its field."""
        return math.pi * self.sync_rpm / 30 / self.ratio

    def __call__(self, speed: float) -> float:
        slip = 1 - speed / self.top_speed
        return 2 * self.peak * slip * self.critical_slip / (slip**2 + self.critical_slip**2)


Characteristic = BrokenLine | KlossCurve
