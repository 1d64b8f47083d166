"""A first guess at one more Assur group: sized from the path of the point that it hangs on, so that it turns."""

from itertools import chain, count
from typing import Any

import numpy as np

from tmmcalc.errors import InputError
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion

_LEAST_CROSSING = 0.3  # the sine of the angle between a slot and the guide


def _round(value: float) -> float:
    return float(f"{round(value, 4):.3g}")


def _xy(point: complex) -> list[float]:
    return [_round(point.real), _round(point.imag)]


def new_group(kind: str, mechanism: Mechanism) -> tuple[dict[str, Any], dict[str, dict[str, Any]]]:
    """The group's table, and what it adds to the pivots, points and masses."""
    turn, taken = mechanism.move(np.arange(0.0, 360, 3)), set(mechanism.owners)

    def free(names: Any) -> str:
        taken.add(name := next(name for name in names if name not in taken))
        return str(name)

    centres = mechanism.bare_centres
    start = [name for name in mechanism.owners if name not in centres and abs(turn.points[name].v).max() > 1e-9][-1]
    path = turn.points[start].r
    centre = complex(path.real.max() + path.real.min(), path.imag.max() + path.imag.min()) / 2
    reach, first = float(abs(path - centre).max()), max(mechanism.bodies) + 1
    joint = free(chain("BCDEFKLMN", (f"B{n}" for n in count(1))))
    pivot, bar = free(f"O{n}" for n in count(1)), _round(3 * reach)
    group: dict[str, Any] = {"kind": kind, "links": [first, first + 1]}
    pivots, bars = {}, list[int]()
    if kind == "RRR":
        group |= {"from": [start, pivot], "joint": joint, "lengths": [bar, bar], "side": "left"}
        pivots, bars = {pivot: _xy(centre + 3 * reach * (1 - 1j))}, group["links"]
    elif kind == "RRP":
        guide = {"through": _xy(centre + 0.3j * reach), "angle": 0}
        group |= {"from": start, "joint": joint, "length": bar, "guide": guide, "side": "ahead"}
        bars = [first]
    elif kind == "RPR":
        group["from"], pivots, bars = [start, pivot], {pivot: _xy(centre + reach * (0.5 - 2.5j))}, [first + 1]
    elif kind == "RPP":
        guide = {"through": _xy(centre + 2j * reach), "angle": 0}
        group |= {"from": start, "joint": joint, "slot_angle": 90, "guide": guide}
    else:
        link, guide = _slot_and_guide(mechanism, turn)
        group |= {"slot_link": link, "joint": joint, "guide": guide}
    named = {link: free(f"S{n}" for n in count(link)) for link in bars}
    points = {name: {"link": link, "along": _round(bar / 2)} for link, name in named.items()}
    masses = {
        str(link): {"mass": 0, "inertia": 0, "centre": named[link]} if link in named else {"mass": 0}
        for link in group["links"]
    }
    return group, {"pivots": pivots, "points": points, "masses": masses}


def _slot_and_guide(mechanism: Mechanism, turn: Motion) -> tuple[int, dict[str, Any]]:
    """The last link that swings little enough, and a guide across its middle position."""
    swinging = [body for body in mechanism.bodies.values() if body.end]
    for body in sorted(swinging, key=lambda body: (body.origin not in mechanism.pivots, -body.link)):
        moving = turn.links[body.link]
        way = complex(np.exp(1j * np.angle(moving.axis.mean())))
        if (moving.axis / way).real.min() > _LEAST_CROSSING:
            length = max(abs(turn.points[name].r - moving.origin.r).max() for name in (*body.points, body.end) if name)
            through = complex(moving.origin.r.mean() + 1.3 * length * way)
            return body.link, {"through": _xy(through), "angle": round(np.angle(way, deg=True) + 90)}
    raise InputError("linkage.groups: no link swings so that a block on it could drive a slider; add a rocker first")
