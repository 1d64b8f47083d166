"""The parts of `results.json` on unsteady motion, friction and balancing."""

import math
from typing import Any

import numpy as np

from tmmcalc.mechanics.balancing.design import Balancing
from tmmcalc.mechanics.dynamics.friction import FrictionLosses
from tmmcalc.mechanics.dynamics.transient import Transient
from tmmcalc.results import Results

Data = dict[str, Any]
_ROWS = 48  # of a run


def dynamics_data(results: Results) -> Data:
    """Each section that the results have."""
    data = {}
    if results.transient:
        data["transient"] = _transient(results.transient)
    if results.friction:
        data["friction"] = _friction(results.friction)
    if results.balancing:
        data["balancing"] = _balancing(results.balancing)
    if rotor := results.rotor:
        data["rotor"] = {"static_unbalance": rotor.static, "corrections": [vars(each) for each in rotor.corrections]}
    return data


def _transient(transient: Transient) -> Data:
    found, settled, cylinder = transient.run, transient.settled, transient.track.mechanism.crank.cylinder
    turned = np.linspace(0, found.turned[-1], _ROWS + 1)
    speed, gain, time = (np.interp(turned, found.turned, row) for row in (found.speed, found.acceleration, found.time))
    data: Data = {"time": transient.time, "stops": found.stops, "stalls": transient.stalls}
    if cylinder:
        curves = {"travel": turned * transient.track.unit, "speed": speed, "acceleration": gain, "time": time}
        return data | {
            "travel": curves["travel"][-1],
            "end_speed": speed[-1],
            "mass": transient.track.added,
            "run": curves,
        }
    return data | {
        "end_rpm": speed[-1] * 30 / math.pi,
        "turned_deg": turned[-1],
        "end_crank_deg": transient.last_coordinate,
        "inertia": transient.track.added,
        "settled": settled
        and {"omega_max": settled.speed.max(), "omega_min": settled.speed.min(), "delta": settled.delta},
        "run": {"turned_deg": turned, "omega": speed, "epsilon": gain, "time": time},
    }


def _friction(friction: FrictionLosses) -> Data:
    return {
        "mean_power": friction.mean_power,
        "by_pair": {"{}-{}".format(*sorted(pair.links)): power for pair, power in friction.by_pair.items()},
        "useful_power": friction.useful_power,
        "efficiency": friction.efficiency,
        "circle_radius": friction.coefficients.circle,
        "angle_deg": friction.coefficients.angle,
        "self_locking": [group.links for group, locking in friction.lockings.items() if locking.locks],
    }


def _balancing(balancing: Balancing) -> Data:
    before, after = balancing.before, balancing.after or balancing.before
    return {
        "counterweights": [
            {"link": weight.link, "mass": weight.mass, "along": weight.place.real, "across": weight.place.imag}
            for weight in balancing.counterweights
        ],
        "shaking_force": {"before": before.peak_force, "after": after.peak_force},
        "shaking_moment": {"before": before.peak_moment, "after": after.peak_moment},
        "harmonics": [
            {"order": order, "before": before.harmonic(order), "after": after.harmonic(order)} for order in (1, 2)
        ],
    }
