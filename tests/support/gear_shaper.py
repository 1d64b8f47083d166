"""The linkage of tests/cases/gear-shaper.toml, worked from its geometry and its energy alone.

It shares no code with the package. Points are complex numbers, and angles are the crank's, in degrees.
"""

import cmath
import math

OMEGA = 134 * math.pi / 30
HALF_SWING = math.radians(90 * (2.2 - 1) / (2.2 + 1))  # of the slotted link, for a time ratio of 2.2
FRAME = 0.25
CRANK = FRAME * math.sin(HALF_SWING)
ARM = 0.2 / (2 * math.sin(HALF_SWING))  # for a stroke of 0.2 m
ROD = 0.06
GUIDE = -ARM * (1 + math.cos(HALF_SWING)) / 2  # it halves the sagitta of B's arc
GRAVITY, CUTTING_FORCE = 9.81, 2150
STEP = 0.01  # degrees, for central differences


def position(number):
    """Position 0 has the crank square to the slot, with the ram at the top; the others follow every 30°."""
    return 270 - math.degrees(HALF_SWING) + 30 * number


def _places(angle):
    pin = FRAME + cmath.rect(CRANK, math.radians(angle))
    joint = -ARM * pin / abs(pin)
    ram = complex(GUIDE, joint.imag - math.sqrt(ROD**2 - (GUIDE - joint.real) ** 2))
    return {
        "slot": cmath.phase(pin),
        "rod": cmath.phase(ram - joint),
        "S3": joint / 2,
        "S4": (joint + ram) / 2,
        "C": ram,
    }


def _rates(angle):
    """Of each place and link, for a radian of the crank."""
    before, after = _places(angle - STEP), _places(angle + STEP)
    return {name: (after[name] - before[name]) / math.radians(2 * STEP) for name in before}


def slot_speed(angle):
    return OMEGA * _rates(angle)["slot"]


def reduced_inertia(angle):
    rates = _rates(angle)
    moving = 24 * abs(rates["S3"]) ** 2 + 6 * abs(rates["S4"]) ** 2 + 38 * abs(rates["C"]) ** 2
    return 0.3 + 0.35 * rates["slot"] ** 2 + 0.02 * rates["rod"] ** 2 + moving


def reduced_moment(angle):
    """Of the weights and the cutting force, while the ram goes down."""
    rates = _rates(angle)
    rise = 24 * rates["S3"].imag + 6 * rates["S4"].imag + 38 * rates["C"].imag
    return CUTTING_FORCE * rates["C"].imag - GRAVITY * rise


def drive_torque(angle):
    """At a steady speed it makes up the loads' work and the change of the kinetic energy."""
    slope = (reduced_inertia(angle + STEP) - reduced_inertia(angle - STEP)) / math.radians(2 * STEP)
    return OMEGA**2 / 2 * slope - reduced_moment(angle)
