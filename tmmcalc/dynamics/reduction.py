"""Forces and masses reduced to the crank."""

from dataclasses import dataclass

import numpy as np

from tmmcalc.linkage.cycle import reversals
from tmmcalc.linkage.lever import lever_torque
from tmmcalc.linkage.loading import Source, known_actions
from tmmcalc.linkage.mechanism import Mechanism
from tmmcalc.linkage.motion import Motion
from tmmcalc.linkage.vectors import Scalars

STEPS = 3600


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
    """One steady turn under a constant driving torque, on a fine grid."""

    turned: Scalars  # degrees from the start of the working stroke, 0 to 360
    moment: Scalars
    work: Scalars  # of the resistances and weights
    variable_inertia: Scalars  # of all links but the crank

    @property
    def drive_torque(self) -> float:
        return float(-self.work[-1] / (2 * np.pi))

    @property
    def drive_work(self) -> Scalars:
        return self.drive_torque * np.radians(self.turned)

    @property
    def excess(self) -> Scalars:
        return self.drive_work + self.work

    def at(self, values: Scalars, turned: float) -> float:
        return float(np.interp(turned, self.turned, values))


def energy_cycle(mechanism: Mechanism, start_deg: float, marks: list[float]) -> EnergyCycle:
    """`marks` are angles from the start that must be grid points, so that tables need no interpolation."""
    sense = mechanism.crank.sense
    loaded = {mechanism.output, *(load.link for load in mechanism.loads)}
    # A load switches where a link reverses; with those angles on the grid each step is smooth.
    switches = [(angle - start_deg) * sense % 360 for link in loaded for angle in reversals(mechanism, link)]
    turned = np.unique(np.round(np.concatenate([np.linspace(0, 360, STEPS + 1), marks, switches]), 10))
    nodes = mechanism.move(start_deg + sense * turned)
    half = np.diff(turned) / 2
    gauss = (turned[:-1] + half * (1 + offset) for offset in (-(3**-0.5), 3**-0.5))
    steps = np.radians(half) * sum(reduced_moment(mechanism, mechanism.move(start_deg + sense * at)) for at in gauss)
    work = np.concatenate([[0.0], np.cumsum(steps)])
    if abs(work[-1]) < 1e-9 * abs(steps).sum():
        work[-1] = 0.0  # weights alone do no work in a whole turn
    variable = np.maximum(reduced_inertia(mechanism, nodes) - crank_inertia(mechanism), 0.0)
    return EnergyCycle(turned, reduced_moment(mechanism, nodes), work, variable)
