"""Reactions in every pair, group by group from the last, and the torque that drives the crank."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tmmcalc.common.vectors import Scalars, Vectors, direction
from tmmcalc.mechanics.linkage.groups.base import Pair, Reaction, Wrench
from tmmcalc.mechanics.linkage.loading import Action, Force, Source
from tmmcalc.mechanics.linkage.mechanism import Crank, Mechanism
from tmmcalc.mechanics.linkage.motion import Motion, coincident


@dataclass(frozen=True)
class GearDrive:
    """The forces on a crank that is driven through a wheel on its shaft, in N."""

    mesh_force: Vectors  # of the driving teeth
    pivot_reaction: Vectors  # of the frame, which takes the mesh force too


@dataclass(frozen=True)
class Equilibrium:
    """What holds a linkage in balance at each of some crank angles."""

    reactions: Mapping[Pair, Reaction]  # N and N·m, with the crank driven by a pure couple
    drive_torque: Scalars  # N·m, positive in the crank's own direction; or an input cylinder's force along its travel
    gear_drive: GearDrive | None = None  # if the crank has a wheel
    drive_forces: tuple[Force, ...] = ()  # an input cylinder's: on the piston, and on a moving link that carries it

    def __repr__(self) -> str:
        return f"<Equilibrium: reactions in {len(self.reactions)} pairs at {len(self.drive_torque)} crank angles>"


def balance(mechanism: Mechanism, motion: Motion, actions: Sequence[Action]) -> Equilibrium:
    """Finds the reactions and the drive torque under the known `actions`, inertia forces among them."""
    found = _balance(mechanism, motion, actions)
    if (cylinder := mechanism.crank.cylinder) is None:
        return found
    # The cylinder gives the power that a couple on link 1 would have to, and loads the pairs in its own way.
    size = found.drive_torque * motion.links[1].omega / cylinder.speed
    pin, push = mechanism.bodies[cylinder.piston].origin, cylinder.sense * size * motion.links[cylinder.piston].axis
    forces = [Force(Source.DRIVE, cylinder.piston, pin, push)]
    if carrier := mechanism.guides[cylinder.piston].link:
        forces.append(Force(Source.DRIVE, carrier, coincident(pin, carrier), -push, answers=1))
    return Equilibrium(_balance(mechanism, motion, [*actions, *forces]).reactions, size, None, tuple(forces))


def _balance(mechanism: Mechanism, motion: Motion, actions: Sequence[Action]) -> Equilibrium:
    nothing = np.zeros(len(motion.crank_deg), complex)
    loads = {link: Wrench(nothing, nothing.real) for link in (0, *mechanism.bodies)}
    for action in actions:
        if isinstance(action, Force):
            loads[action.link] = loads[action.link].plus(action.value, motion.points[action.point].r)
        else:
            loads[action.link] = loads[action.link].plus(nothing, nothing, action.value)
    reactions: dict[Pair, Reaction] = {}
    for group in reversed(mechanism.groups):
        found = group.balance(motion, [loads[link] for link in group.links])
        reactions.update(zip(group.pairs(mechanism.owners), found, strict=True))
        for pair in group.outer_pairs(mechanism.owners):
            reaction, point = reactions[pair], motion.points[pair.point].r
            loads[pair.carrier] = loads[pair.carrier].plus(-reaction.force, point, -reaction.couple)
    on_pivot = -loads[1].force
    reactions[mechanism.pairs[0]] = Reaction(on_pivot)
    torque = -mechanism.crank.sense * loads[1].about(motion.links[1].origin.r)
    gear_drive = None
    if mechanism.crank.gear:
        on_teeth = mesh_force(mechanism.crank, torque)
        gear_drive = GearDrive(on_teeth, on_pivot - on_teeth)
    return Equilibrium({pair: reactions[pair] for pair in mechanism.pairs}, torque, gear_drive)


def mesh_force(crank: Crank, drive_torque: Scalars) -> Vectors:
    """The tooth force on the crank's wheel. Whichever flank is loaded, its radial part points to the pivot."""
    assert crank.gear
    tangential = crank.sense * drive_torque / crank.gear.radius
    radial = abs(tangential) * math.tan(math.radians(crank.gear.pressure_angle))
    return np.asarray(direction(crank.gear.mesh_angle) * (1j * tangential - radial))
