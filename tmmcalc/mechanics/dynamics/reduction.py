"""Forces and masses reduced to the crank."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tmmcalc.common.vectors import Scalars, distinct, dot
from tmmcalc.mechanics.linkage.lever import lever_torque
from tmmcalc.mechanics.linkage.loading import Source, known_actions, load_switches
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion

STEPS = 3600  # in a turn
_NOISE = 1e-9  # of a quantity's size; a smaller change is an error of rounding
_LEAST_NET_WORK = 1e-6  # of the work that changes hands in a cycle; a machine that gives less is no engine
_GAUSS_POINTS = (-(3**-0.5), 3**-0.5)  # of the two-point rule, in half steps from the middle of a step


def reduced_moment(mechanism: Mechanism, motion: Motion) -> Scalars:
    """Gives the moment of the resistances and weights in N·m, positive in the crank's own direction."""
    actions = (
        action for action in known_actions(mechanism, motion) if action.source not in (Source.INERTIA, Source.SHAFT)
    )
    return -lever_torque(mechanism, motion, actions)


def reduced_inertia(mechanism: Mechanism, motion: Motion) -> Scalars:
    """Gives the inertia of all the links in kg·m², the crank included."""
    doubled_energy = np.zeros(len(motion.crank_deg))
    for link, mass in mechanism.masses.items():
        doubled_energy += mass.mass * abs(motion.points[mass.centre].v) ** 2
        doubled_energy += mass.inertia * motion.links[link].omega ** 2
    return doubled_energy / mechanism.input_speed(motion) ** 2


def inertia_slope(mechanism: Mechanism, motion: Motion) -> Scalars:
    """Gives the derivative of that inertia along the input's travel. The input must move steadily."""
    power = np.zeros(len(motion.crank_deg))
    for link, mass in mechanism.masses.items():
        centre, turning = motion.points[mass.centre], motion.links[link]
        power += mass.mass * dot(centre.v, centre.a) + mass.inertia * turning.omega * turning.epsilon
    return 2 * power / mechanism.crank.speed**3


def steady(mechanism: Mechanism) -> Mechanism:
    """The same linkage, with its input at the mean speed and with no acceleration."""
    return replace(mechanism, crank=replace(mechanism.crank, epsilon=0.0, law=None, shaft_inertia=0.0))


def cycle_steps(mechanism: Mechanism) -> tuple[Scalars, Scalars]:
    """The middles of fine steps over the cycle, as input coordinates, and each one's share. No load jumps in a step."""
    grid = np.linspace(0, mechanism.period, STEPS * mechanism.turns + 1)
    switches = [turned for turned in load_switches(mechanism, mechanism.zero_deg) if turned < mechanism.period]
    edges = distinct(np.round(np.concatenate([grid, switches]), 10))
    middles = mechanism.zero_deg + mechanism.crank.sense * (edges[:-1] + edges[1:]) / 2
    return middles, np.diff(edges) / mechanism.period


def crank_inertia(mechanism: Mechanism) -> float:
    """Gives the crank's own inertia about its pivot, in kg·m²."""
    mass = mechanism.masses.get(1)
    if mass is None:
        return 0.0
    radius = abs(mechanism.bodies[1].points[mass.centre])
    return mass.inertia + mass.mass * radius**2


@dataclass(frozen=True)
class EnergyCycle:
    """One steady cycle on a fine grid, with a constant torque on the crank that makes up its work."""

    turned: Scalars  # degrees from the start of the working stroke to the end of the cycle
    moment: Scalars  # N·m, of the resistances and weights
    work: Scalars  # J, done by that moment since the start
    variable_inertia: Scalars  # kg·m², of all links but the crank

    def __repr__(self) -> str:
        return f"EnergyCycle({len(self.turned)} angles over {self.period:g}°, drive_torque={self.drive_torque:.4g})"

    @property
    def drive_torque(self) -> float:
        """The constant torque in N·m. It is negative if the linkage drives and the torque resists."""
        return float(-self.work[-1] / np.radians(self.period))

    @property
    def period(self) -> float:
        """The cycle's length in degrees."""
        return float(self.turned[-1])

    @property
    def is_engine(self) -> bool:
        """Whether the linkage gives work to the crank's shaft."""
        return self.drive_torque < 0

    @property
    def works(self) -> tuple[Scalars, Scalars]:
        """The work of the driving forces, and that spent on the opposing ones."""
        if self.is_engine:
            return self.work, -self.drive_work
        return self.drive_work, -self.work

    @property
    def drive_work(self) -> Scalars:
        """The work of the constant torque since the start."""
        return self.drive_torque * np.radians(self.turned)

    @property
    def excess(self) -> Scalars:
        """The change in kinetic energy since the start. It is exactly zero if the moment is constant."""
        excess = self.drive_work + self.work
        return excess if np.ptp(excess) > _NOISE * abs(self.work).max() else np.zeros_like(excess)

    @property
    def moment_varies(self) -> bool:
        return bool(np.ptp(self.excess))

    @property
    def inertia_varies(self) -> bool:
        return bool(np.ptp(self.variable_inertia))

    def at(self, values: Scalars, turned: float) -> float:
        """Reads an array of the cycle at `turned` degrees from the start, as in `cycle.at(cycle.moment, 90)`."""
        return float(np.interp(turned, self.turned, values))

    def mean_moments(self, step_deg: float) -> Scalars:
        """Gives the mean of the moment over each step of the cycle, as graphical integration needs it."""
        edges = np.arange(0, self.period + step_deg / 2, step_deg)
        return np.asarray(np.diff(np.interp(edges, self.turned, self.work)) / np.radians(step_deg))


def gives_work(mechanism: Mechanism) -> bool:
    """Tells whether the loads do work over a cycle, and so drive the machine. It is quicker than `energy_cycle`."""
    if not mechanism.loads:
        return False
    turned = np.arange(0.25, mechanism.period, 0.5)
    moment = reduced_moment(mechanism, mechanism.move(mechanism.zero_deg + mechanism.crank.sense * turned))
    return bool(moment.mean() > _LEAST_NET_WORK * abs(moment).mean())


def energy_cycle(mechanism: Mechanism, start_deg: float, marks: list[float]) -> EnergyCycle:
    """Reduces the forces and masses over one cycle, from the crank's angle `start_deg`.

    `marks` are angles from the start that must be grid points, so that tables need no interpolation.
    """
    # With the angles where a load jumps on the grid, each step is smooth.
    steady = np.linspace(0, mechanism.period, STEPS * mechanism.turns + 1)
    turned = distinct(np.round(np.concatenate([steady, marks, load_switches(mechanism, start_deg)]), 10))
    motion = mechanism.move(start_deg + mechanism.crank.sense * turned)
    moment = reduced_moment(mechanism, motion)
    work = _work(mechanism, start_deg, turned)
    if not mechanism.loads and _weights_balance(mechanism, moment):
        moment = np.zeros_like(moment)
        work = np.zeros_like(work)
    return EnergyCycle(turned, moment, work, _variable_inertia(mechanism, motion))


def _work(mechanism: Mechanism, start_deg: float, turned: Scalars) -> Scalars:
    """Integrates the reduced moment by Gauss's rule, which reads no value at a step's ends, where a load may jump."""
    half_steps = np.diff(turned) / 2
    moments = np.zeros_like(half_steps)
    for offset in _GAUSS_POINTS:
        angles = turned[:-1] + half_steps * (1 + offset)
        moments += reduced_moment(mechanism, mechanism.move(start_deg + mechanism.crank.sense * angles))
    steps = np.radians(half_steps) * moments
    work = np.concatenate([[0.0], np.cumsum(steps)])
    if abs(work[-1]) < _NOISE * abs(steps).sum():
        work[-1] = 0.0  # weights alone do no work in a whole turn
    return work


def _weights_balance(mechanism: Mechanism, moment: Scalars) -> bool:
    weight = mechanism.gravity * sum(mass.mass for mass in mechanism.masses.values())
    return bool(abs(moment).max() < _NOISE * weight * mechanism.crank.length)


def _variable_inertia(mechanism: Mechanism, motion: Motion) -> Scalars:
    """One that varies by errors of rounding alone is made exactly constant."""
    inertia = reduced_inertia(mechanism, motion)
    variable = np.maximum(inertia - crank_inertia(mechanism), 0.0)
    noise = _NOISE * inertia.max()
    if np.ptp(variable) >= noise:
        return np.asarray(variable)
    mean = variable.mean()
    return np.full(len(variable), mean if mean > noise else 0.0)


@dataclass(frozen=True)
class ReducedStroke:
    """A linkage reduced to its input piston, at fine steps of the stroke. Forces are positive along the travel."""

    force: Scalars  # N, of the resistances and weights
    mass: Scalars  # kg
    balancing: Scalars  # N, with the inertia forces too
    pressure: Scalars | None  # Pa, that gives the balancing force; None if the bore is not given
    pushing: NDArray[np.bool_]  # whether that pressure acts on the side away from the rod


def reduced_stroke(mechanism: Mechanism, turn: Motion) -> ReducedStroke:
    """`turn` is the motion over the whole stroke."""
    cylinder = mechanism.crank.cylinder
    assert cylinder
    balancing = lever_torque(mechanism, turn, known_actions(mechanism, turn))
    pushing = balancing * cylinder.sense * mechanism.input_head < 0
    pressure = None
    if cylinder.bore:
        pressure = abs(balancing) / np.where(pushing, cylinder.area(pushing=True), cylinder.area(pushing=False))
    return ReducedStroke(
        reduced_moment(mechanism, turn), reduced_inertia(mechanism, turn), balancing, pressure, pushing
    )
