"""Unsteady motion: the equation of energy, stepped along the input's travel.

Angles that are called `turned` are input coordinates from position 0. A `path` is the same in radians, or in metres
for a cylinder, whose moments are then forces and whose inertias are masses.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tmmcalc.common.vectors import Scalars
from tmmcalc.mechanics.dynamics.characteristics import Characteristic
from tmmcalc.mechanics.dynamics.reduction import energy_cycle, inertia_slope, reduced_inertia, steady
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion

_STEP = 0.5  # degrees
_FIRST_STEP, _GROWTH = 1e-5, 1.04  # the speed changes fastest at the start, so the steps grow from this share of it
_PARTIAL_STEPS = 2000
_SOLVER_STEPS = 60
_HAND_STEPS, _HAND_ERROR = 3, 0.03
_HAND_DEGREES = (10, 5, 2, 1, 0.5, 0.2, 0.1)
_HAND_METRES = (0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001, 5e-4, 2e-4, 1e-4, 5e-5, 2e-5, 1e-5)
BALANCE_TOLERANCE = 2e-3  # of the energy that changes hands


class Track:
    """The machine reduced to its input, over one cycle or over its range."""

    def __init__(self, mechanism: Mechanism, added: float) -> None:
        self.mechanism, self.added = steady(mechanism), added
        cylinder = mechanism.crank.cylinder
        self.unit = cylinder.travel(1) if cylinder else math.pi / 180  # of the path, in one of `turned`
        cycle = energy_cycle(self.mechanism, mechanism.zero_deg, [])
        within = cycle.turned <= mechanism.period
        self._turned, self._work = cycle.turned[within], cycle.work[within] * self.unit * 180 / math.pi
        self._moment, motion = cycle.moment[within], self._motion(self._turned)
        self._inertia = added + reduced_inertia(self.mechanism, motion)
        self._slope = inertia_slope(self.mechanism, motion)

    def _motion(self, turned: Scalars) -> Motion:
        return self.mechanism.move(self.mechanism.zero_deg + self.mechanism.crank.sense * turned)

    @property
    def least_inertia(self) -> float:
        return float(self._inertia.min())

    @property
    def mean_resistance(self) -> float:
        return float(-self._work[-1] / (self.mechanism.period * self.unit))

    def _read(self, values: Scalars, turned: Scalars) -> Scalars:
        within = turned if self.mechanism.crank.range else turned % self.mechanism.period
        return np.asarray(np.interp(within, self._turned, values))

    def work(self, turned: Scalars) -> Scalars:
        """Of the loads and the weights since position 0."""
        cycles = 0 if self.mechanism.crank.range else turned // self.mechanism.period
        return np.asarray(self._read(self._work, turned) + cycles * self._work[-1])

    def inertia(self, turned: Scalars) -> Scalars:
        return self._read(self._inertia, turned)

    def moment(self, turned: Scalars) -> Scalars:
        """Of the loads and the weights."""
        return self._read(self._moment, turned)

    def slope(self, turned: Scalars) -> Scalars:
        """The inertia's derivative along the path."""
        return self._read(self._slope, turned)

    def acceleration(self, turned: Scalars, speed: Scalars, drive: Scalars) -> Scalars:
        """By the equation of motion."""
        moment = drive + self.moment(turned) - speed**2 / 2 * self.slope(turned)
        return moment / self.inertia(turned)

    def energy(self, turned: float, speed: float) -> float:
        """From the links' own velocities there, and not from the stored curve."""
        inertia = self.added + reduced_inertia(self.mechanism, self._motion(np.array([turned])))[0]
        return float(inertia * speed**2 / 2)

    def grid(self, span: float) -> Scalars:
        step = span / _PARTIAL_STEPS if self.mechanism.crank.range else _STEP
        growing = np.cumsum(step * _GROWTH ** np.arange(round(math.log(_FIRST_STEP, _GROWTH)), 0.0))
        steps = np.concatenate([[0], growing, step * np.arange(math.ceil(growing[-1] / step), span / step)])
        return np.append(steps[steps < span - 1e-9], span)


@dataclass(frozen=True)
class Run:
    """The motion at each step. It ends early if the machine comes to rest."""

    turned: Scalars = field(repr=False)
    speed: Scalars = field(repr=False)
    time: Scalars = field(repr=False)
    drive: Scalars = field(repr=False)
    acceleration: Scalars = field(repr=False)

    @property
    def stops(self) -> bool:
        return not self.speed[-1]

    @property
    def delta(self) -> float:
        """The coefficient of fluctuation of speed."""
        return float(2 * np.ptp(self.speed) / (self.speed.max() + self.speed.min()))


def _speed_after(drive: Characteristic, known: float, inertia: float, half_step: float, guess: float) -> float:
    """Solves J·ω²/2 = known + M(ω)·h/2. The root is bracketed, as a motor's curve is too steep for iteration."""

    def excess(speed: float) -> float:
        return inertia * speed**2 / 2 - known - drive(speed) * half_step

    first = math.sqrt(max(2 * (known + drive(guess) * half_step) / inertia, 0))
    (low, below), (high, above) = sorted((speed, excess(speed)) for speed in (guess, first))
    if below > 0:
        low, below = 0.0, excess(0.0)
    while above < 0:
        high = 2 * high + 1e-9
        above = excess(high)
    for _ in range(_SOLVER_STEPS):  # by false position, in the Illinois form
        speed = (low * above - high * below) / (above - below) if above > below else low
        if abs(miss := excess(speed)) <= 1e-12 * abs(known):
            break
        if miss < 0:
            low, below, above = speed, miss, above / 2
        else:
            high, above, below = speed, miss, below / 2
    return speed


def run(track: Track, drive: Characteristic, speed: float, span: float) -> Run:
    """From position 0 at that speed. The drive's work in a step is taken by the trapezoidal rule."""
    turned = track.grid(span)
    inertias, works = track.inertia(turned).tolist(), np.diff(track.work(turned)).tolist()
    speeds, times = [speed], [0.0]
    for index, step in enumerate((np.diff(turned) * track.unit).tolist()):
        energy = inertias[index] * speed**2 / 2
        known = energy + works[index] + drive(speed) * step / 2
        if (left := known + drive(0.0) * step / 2) <= 0:  # it stops within this step
            share = energy / (energy - left) if energy else 0.0
            turned[index + 1] = turned[index] + share * step / track.unit
            speeds.append(0.0)
            times.append(times[-1] + (2 * share * step / speed if share else 0.0))
            break
        speed = _speed_after(drive, known, inertias[index + 1], step / 2, speed)
        times.append(times[-1] + 2 * step / (speeds[-1] + speed))
        speeds.append(speed)
    turned, rates, drives = turned[: len(speeds)], np.array(speeds), np.array([drive(each) for each in speeds])
    return Run(turned, rates, np.array(times), drives, track.acceleration(turned, rates, drives))


def settled_cycle(track: Track, drive: Characteristic) -> Run | None:
    """The cycle that repeats itself, on the falling part of the drive's curve; None if there is none."""
    speeds = np.linspace(0, 1.05 * drive.top_speed, 2101)  # an idle machine settles at the very top
    surplus = np.array([drive(speed) for speed in speeds.tolist()]) - track.mean_resistance
    gains = surplus > 1e-9 * abs(surplus).max()
    falls = np.flatnonzero(gains[:-1] & ~gains[1:])
    if track.mechanism.crank.range or not len(falls):
        return None
    tried: list[tuple[float, float]] = []  # starting speeds, and what a cycle adds to each
    speed = float(speeds[falls[-1]])
    for _ in range(_SOLVER_STEPS):
        cycle = run(track, drive, speed, track.mechanism.period)
        gain = float(cycle.speed[-1] - speed)
        if cycle.stops or abs(gain) < 1e-9 * speed:
            return None if cycle.stops else cycle
        slope = (gain - tried[-1][1]) / (speed - tried[-1][0]) if tried else -1.0
        tried.append((speed, gain))
        speed += float(np.clip(-gain / slope if slope < 0 else gain, -0.1 * speed, 0.1 * speed))
    return None


@dataclass(frozen=True)
class HandStep:
    """One large step, as a student makes it: with the drive taken at its start."""

    turned: float  # at its end
    inertias: tuple[float, float]  # at its start and at its end
    work: float  # of the loads and the weights
    drive: float
    speed: float  # at its end
    time: float  # that it takes


@dataclass(frozen=True)
class Transient:
    """It is `Results.transient`. Speeds are in rad/s, or in m/s for a cylinder."""

    track: Track = field(repr=False)
    drive: Characteristic
    run: Run
    settled: Run | None  # the steady cycle that the drive's curve leads to

    @property
    def time(self) -> float:
        return float(self.run.time[-1])

    @property
    def stalls(self) -> bool:
        """Whether it stops although it is driven."""
        return self.run.stops and self.drive.drives

    @property
    def last_coordinate(self) -> float:
        """The input's, at the end: the crank's angle from +x, or the percentage of a cylinder's stroke."""
        mechanism = self.track.mechanism
        return float(mechanism.zero_deg + mechanism.crank.sense * self.run.turned[-1]) % 360

    @cached_property
    def energies(self) -> tuple[float, float, float, float]:
        """The first and the last kinetic energy; the drive's work, from its power over time; and the loads' work."""
        found, power = self.run, self.run.drive * self.run.speed
        first, last = (self.track.energy(found.turned[end], found.speed[end]) for end in (0, -1))
        driving = float(((power[:-1] + power[1:]) / 2 * np.diff(found.time)).sum())
        return first, last, driving, float(self.track.work(found.turned[-1:])[0])

    @property
    def energy_scale(self) -> float:
        return max(*map(abs, self.energies), float(abs(self.track.work(self.run.turned)).max()))

    @property
    def is_balanced(self) -> bool:
        first, last, driving, loads = self.energies
        return abs(last - first - driving - loads) <= BALANCE_TOLERANCE * self.energy_scale

    @cached_property
    def hand_steps(self) -> list[HandStep]:
        """The first few, of the largest round size that follows the motion. There may be none."""
        mechanism = self.track.mechanism
        sizes = [metres / self.track.unit for metres in _HAND_METRES] if mechanism.crank.cylinder else _HAND_DEGREES
        for size in (size for size in sizes if 2 * _HAND_STEPS * size <= self.run.turned[-1]):
            steps = self._steps_of(size)
            fine = np.interp([step.turned for step in steps], self.run.turned, self.run.speed)
            if steps and np.allclose([step.speed for step in steps], fine, rtol=_HAND_ERROR, atol=0):
                return steps
        return []

    def _steps_of(self, step: float) -> list[HandStep]:
        track, found, speed = self.track, list[HandStep](), float(self.run.speed[0])
        for number in range(_HAND_STEPS):
            ends, drive = step * np.array([number, number + 1.0]), self.drive(speed)
            (before, after), work = track.inertia(ends).tolist(), float(np.diff(track.work(ends))[0])
            squared = (before * speed**2 + 2 * (drive * step * track.unit + work)) / after
            if squared <= 0:
                break
            time = 2 * step * track.unit / (speed + math.sqrt(squared))
            found.append(HandStep(float(ends[1]), (before, after), work, drive, speed := math.sqrt(squared), time))
        return found
