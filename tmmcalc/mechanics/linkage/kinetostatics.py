"""Reactions in every pair, group by group from the last, and the torque that drives the crank."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tmmcalc.common.vectors import Scalars, Vectors, direction
from tmmcalc.mechanics.linkage.groups.base import Pair, Reaction, Wrench
from tmmcalc.mechanics.linkage.loading import Action, Force
from tmmcalc.mechanics.linkage.mechanism import Crank, Mechanism
from tmmcalc.mechanics.linkage.motion import Motion


@dataclass(frozen=True)
class Equilibrium:
    reactions: Mapping[Pair, Reaction]  # with the crank driven by a pure couple
    drive_torque: Scalars  # positive in the crank's own direction


def balance(mechanism: Mechanism, motion: Motion, actions: Sequence[Action]) -> Equilibrium:
    nothing = np.zeros(len(motion.crank_deg), complex)
    loads = {link: Wrench(nothing, nothing.real) for link in (0, *mechanism.bodies)}
    for action in actions:
        if isinstance(action, Force):
            loads[action.link] = loads[action.link].plus(action.value, motion.points[action.point].r)
        else:
            loads[action.link] = loads[action.link].plus(nothing, nothing, action.value)
    reactions: dict[Pair, Reaction] = {}
    for group in reversed(mechanism.groups):
        pairs = group.pairs(mechanism.owners)
        found = group.reactions(motion, loads[group.links[0]], loads[group.links[1]])
        reactions.update(zip(pairs, found, strict=True))
        for pair in (pairs[0], pairs[2]):
            carrier, reaction = pair.links[0], reactions[pair]
            loads[carrier] = loads[carrier].plus(-reaction.force, motion.points[pair.point].r, -reaction.couple)
    reactions[mechanism.pairs[0]] = Reaction(-loads[1].force)
    torque = -mechanism.crank.sense * loads[1].about(motion.links[1].origin.r)
    return Equilibrium({pair: reactions[pair] for pair in mechanism.pairs}, torque)


def mesh_force(crank: Crank, drive_torque: Scalars) -> Vectors:
    """The tooth force on the crank's wheel. Whichever flank is loaded, its radial part points to the pivot."""
    assert crank.gear
    tangential = crank.sense * drive_torque / crank.gear.radius
    radial = abs(tangential) * math.tan(math.radians(crank.gear.pressure_angle))
    return np.asarray(direction(crank.gear.mesh_angle) * (1j * tangential - radial))
