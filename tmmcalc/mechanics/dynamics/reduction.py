"""Forces and masses reduced to the crank."""

from dataclasses import dataclass

import numpy as np

from tmmcalc.common.vectors import Scalars, distinct
from tmmcalc.mechanics.linkage.lever import lever_torque
from tmmcalc.mechanics.linkage.loading import Source, known_actions, load_switches
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion

STEPS = 3600  # in a turn
_NOISE = 1e-9  # of a quantity's size; a smaller change is an error of rounding


def reduced_moment(mechanism: Mechanism, motion: Motion) -> Scalars:
    """Of the resistances and weights; positive in the crank's own direction."""
    actions = (action for action in known_actions(mechanism, motion) if action.source != Source.INERTIA)
    return -lever_torque(mechanism, motion, actions)


def reduced_inertia(mechanism: Mechanism, motion: Motion) -> Scalars:
    """Of all the links, the crank included."""
    doubled_energy = np.zeros(len(motion.crank_deg))
    for link, mass in mechanism.masses.items():
        doubled_energy += mass.mass * abs(motion.points[mass.centre].v) ** 2
        doubled_energy += mass.inertia * motion.links[link].omega ** 2
    return doubled_energy / mechanism.crank.speed**2


def crank_inertia(mechanism: Mechanism) -> float:
    """About its pivot."""
    mass = mechanism.masses.get(1)
    return mass.inertia + mass.mass * abs(mechanism.bodies[1].points[mass.centre]) ** 2 if mass else 0.0


@dataclass(frozen=True)
class EnergyCycle:
    """One steady cycle on a fine grid, with a constant torque on the crank that makes up its work."""

    turned: Scalars  # degrees from the start of the working stroke to the end of the cycle
    moment: Scalars
    work: Scalars  # of the resistances and weights
    variable_inertia: Scalars  # of all links but the crank

    @property
    def drive_torque(self) -> float:
        """Negative if the linkage drives and the constant torque resists."""
        return float(-self.work[-1] / np.radians(self.period))

    @property
    def period(self) -> float:
        return float(self.turned[-1])

    @property
    def is_engine(self) -> bool:
        return self.drive_torque < 0

    @property
    def works(self) -> tuple[Scalars, Scalars]:
        """That of the driving forces, and that spent on the opposing ones."""
        return (self.work, -self.drive_work) if self.is_engine else (self.drive_work, -self.work)

    @property
    def drive_work(self) -> Scalars:
        return self.drive_torque * np.radians(self.turned)

    @property
    def excess(self) -> Scalars:
        """Exactly zero if the moment is constant."""
        excess = self.drive_work + self.work
        return excess if np.ptp(excess) > _NOISE * abs(self.work).max() else np.zeros_like(excess)

    def at(self, values: Scalars, turned: float) -> float:
        return float(np.interp(turned, self.turned, values))


def gives_work(mechanism: Mechanism) -> bool:
    """Whether the loads do work over a cycle, and so drive the machine. Quicker than a whole `energy_cycle`."""
    if not mechanism.loads:
        return False
    turned = np.arange(0.25, mechanism.period, 0.5)
    moment = reduced_moment(mechanism, mechanism.move(mechanism.zero_deg + mechanism.crank.sense * turned))
    return bool(moment.mean() > 1e-6 * abs(moment).mean())


def energy_cycle(mechanism: Mechanism, start_deg: float, marks: list[float]) -> EnergyCycle:
    """`marks` are angles from the start that must be grid points, so that tables need no interpolation."""
    sense, turns = mechanism.crank.sense, mechanism.turns
    # With the angles where a load jumps on the grid, each step is smooth.
    steady = np.linspace(0, mechanism.period, STEPS * turns + 1)
    turned = distinct(np.round(np.concatenate([steady, marks, load_switches(mechanism, start_deg)]), 10))
    nodes = mechanism.move(start_deg + sense * turned)
    half = np.diff(turned) / 2
    gauss = (turned[:-1] + half * (1 + offset) for offset in (-(3**-0.5), 3**-0.5))
    steps = np.radians(half) * sum(reduced_moment(mechanism, mechanism.move(start_deg + sense * at)) for at in gauss)
    work = np.concatenate([[0.0], np.cumsum(steps)])
    if abs(work[-1]) < 1e-9 * abs(steps).sum():
        work[-1] = 0.0  # weights alone do no work in a whole turn
    moment, inertia = reduced_moment(mechanism, nodes), reduced_inertia(mechanism, nodes)
    weight = mechanism.gravity * sum(mass.mass for mass in mechanism.masses.values())
    if not mechanism.loads and abs(moment).max() < _NOISE * weight * mechanism.crank.length:  # the weights balance
        moment, work = np.zeros_like(moment), np.zeros_like(work)
    variable, noise = np.maximum(inertia - crank_inertia(mechanism), 0.0), _NOISE * inertia.max()
    if np.ptp(variable) < noise:
        variable = np.full_like(variable, variable.mean() if variable.mean() > noise else 0.0)
    return EnergyCycle(turned, moment, work, variable)
