"""Enclosed 4А induction motors, and the choice of one.

Types and speeds are from secondary tables. The rotor inertias are typical values, not catalogue data.
"""

import math
from dataclasses import dataclass

DEFAULT_SYNC_RPM = 1500
_SLOWEST_INPUT_RPM = 600  # a gear train with a slower input is not coupled to the motor directly


@dataclass(frozen=True)
class Motor:
    name: str
    kilowatts: float  # rated power; 0 for a given motor whose power is not stated
    rpm: float  # rated speed
    rotor_inertia: float  # kg·m², approximate

    @property
    def typical_mass(self) -> float:
        """In kg: our rough rule for a four-pole motor of this power."""
        return float(15 * self.kilowatts**0.8)

    @property
    def omega(self) -> float:
        """The rated speed in rad/s."""
        return math.pi * self.rpm / 30


# By synchronous speed, from the least power up.
MOTORS: dict[int, tuple[Motor, ...]] = {
    3000: (
        Motor("4АА50В2", 0.12, 2700, 0.000027),
        Motor("4АА56А2", 0.18, 2760, 0.00042),
        Motor("4АА56В2", 0.25, 2760, 0.00047),
        Motor("4А63А2", 0.37, 2750, 0.00076),
        Motor("4А63В2", 0.55, 2745, 0.00090),
        Motor("4А71А2", 0.75, 2840, 0.00097),
        Motor("4А71В2", 1.1, 2810, 0.0011),
        Motor("4А80А2", 1.5, 2850, 0.0018),
        Motor("4А80В2", 2.2, 2850, 0.0021),
        Motor("4А90L2", 3, 2840, 0.0035),
        Motor("4А100S2", 4, 2880, 0.0059),
        Motor("4А100L2", 5.5, 2880, 0.0075),
        Motor("4А112М2", 7.5, 2900, 0.010),
        Motor("4А132М2", 11, 2900, 0.023),
        Motor("4А160S2", 15, 2940, 0.048),
        Motor("4А160М2", 18.5, 2940, 0.053),
        Motor("4А180S2", 22, 2945, 0.070),
        Motor("4А180М2", 30, 2945, 0.085),
    ),
    1500: (
        Motor("4АА56А4", 0.12, 1380, 0.00070),
        Motor("4АА56В4", 0.18, 1370, 0.00079),
        Motor("4АА63А4", 0.25, 1380, 0.0012),
        Motor("4АА63В4", 0.37, 1365, 0.0014),
        Motor("4А71А4", 0.55, 1390, 0.0013),
        Motor("4А71В4", 0.75, 1390, 0.0014),
        Motor("4А80А4", 1.1, 1420, 0.0032),
        Motor("4А80В4", 1.5, 1415, 0.0033),
        Motor("4А90L4", 2.2, 1425, 0.0056),
        Motor("4А100S4", 3, 1435, 0.0087),
        Motor("4А100L4", 4, 1430, 0.011),
        Motor("4А112М4", 5.5, 1445, 0.017),
        Motor("4А132S4", 7.5, 1455, 0.028),
        Motor("4А132М4", 11, 1460, 0.040),
        Motor("4А160S4", 15, 1465, 0.10),
        Motor("4А160М4", 18.5, 1465, 0.13),
        Motor("4А180S4", 22, 1470, 0.19),
        Motor("4А180М4", 30, 1470, 0.23),
    ),
    1000: (
        Motor("4АА63А6", 0.18, 885, 0.0018),
        Motor("4АА63В6", 0.25, 890, 0.0022),
        Motor("4А71А6", 0.37, 910, 0.0017),
        Motor("4А71В6", 0.55, 900, 0.0020),
        Motor("4А80А6", 0.75, 915, 0.0031),
        Motor("4А80В6", 1.1, 920, 0.0046),
        Motor("4А90L6", 1.5, 935, 0.0073),
        Motor("4А100L6", 2.2, 950, 0.013),
        Motor("4А112МА6", 3, 955, 0.017),
        Motor("4А112МВ6", 4, 950, 0.021),
        Motor("4А132S6", 5.5, 965, 0.040),
        Motor("4А132М6", 7.5, 970, 0.058),
        Motor("4А160S6", 11, 975, 0.14),
        Motor("4А160М6", 15, 975, 0.18),
        Motor("4А180М6", 18.5, 975, 0.22),
        Motor("4А200М6", 22, 975, 0.40),
        Motor("4А200L6", 30, 980, 0.45),
    ),
    750: (
        Motor("4А71В8", 0.25, 680, 0.0019),
        Motor("4А80А8", 0.37, 675, 0.0034),
        Motor("4А80В8", 0.55, 700, 0.0041),
        Motor("4А90LA8", 0.75, 700, 0.0067),
        Motor("4А90LB8", 1.1, 700, 0.0086),
        Motor("4А100L8", 1.5, 700, 0.013),
        Motor("4А112МА8", 2.2, 700, 0.017),
        Motor("4А112МВ8", 3, 700, 0.025),
        Motor("4А132S8", 4, 720, 0.042),
        Motor("4А132М8", 5.5, 720, 0.057),
        Motor("4А160S8", 7.5, 730, 0.14),
        Motor("4А160М8", 11, 730, 0.18),
        Motor("4А180М8", 15, 730, 0.25),
        Motor("4А200М8", 18.5, 735, 0.40),
        Motor("4А200L8", 22, 730, 0.45),
        Motor("4А225М8", 30, 735, 0.74),
    ),
}


def nearest_sync_rpm(input_rpm: float | None) -> int:
    """Gives the synchronous speed that suits a gear train's input."""
    if input_rpm is None or abs(input_rpm) < _SLOWEST_INPUT_RPM:
        return DEFAULT_SYNC_RPM
    return min(MOTORS, key=lambda sync_rpm: abs(sync_rpm - abs(input_rpm)))


def choose_motor(watts: float, sync_rpm: int) -> Motor | None:
    """Gives the smallest motor of at least `watts`, or None if no power is needed or the table ends first."""
    for motor in MOTORS[sync_rpm]:
        if 0 < watts <= motor.kilowatts * 1000:
            return motor
    return None
