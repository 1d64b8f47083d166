"""Zhukovsky's lever: the drive torque from the velocity plan alone, with no reactions."""

from collections.abc import Iterable

import numpy as np

from tmmcalc.common.vectors import Scalars, cross
from tmmcalc.mechanics.linkage.loading import Action, Force
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion

LEVER_TURN = -1j  # with the plan turned clockwise, a force's moment about the pole equals its power


def lever_torque(mechanism: Mechanism, motion: Motion, actions: Iterable[Action]) -> Scalars:
    """The torque, in the crank's own direction, that holds the lever against `actions`."""
    moment = np.zeros(len(motion.crank_deg))
    for action in actions:
        if isinstance(action, Force):
            moment += cross(LEVER_TURN * motion.points[action.point].v, action.value)
        else:
            moment += action.value * motion.links[action.link].omega
    return -moment / mechanism.input_speed(motion)
