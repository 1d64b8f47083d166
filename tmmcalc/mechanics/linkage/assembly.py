"""Whether the crank can make a full turn, or pass through its range."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import numpy as np

from tmmcalc.common.vectors import Scalars
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.search import GRID, grid_over, peaks, sign_changes

SINGULAR = 1e-9  # a margin this small is a dead point: the next position is not determined


@dataclass(frozen=True)
class Jam:
    """Where a group fails. Each range runs counter-clockwise; at a dead point its two ends are equal."""

    group: int  # index into the mechanism's groups
    ranges: tuple[tuple[float, float], ...]
    out_of_reach: bool


def with_assemblies(mechanism: Mechanism) -> Mechanism:
    """The same mechanism, with each of its groups ready to be placed at any crank angle."""
    for index, group in enumerate(mechanism.groups):
        with np.errstate(invalid="ignore", divide="ignore"):
            followed = group.followed(partial(mechanism.move, groups=index), mechanism.crank.range)
        if followed is not group:
            mechanism = replace(mechanism, groups=(*mechanism.groups[:index], followed, *mechanism.groups[index + 1 :]))
    return mechanism


def find_jam(mechanism: Mechanism) -> Jam | None:
    """The first group that cannot follow the crank all the way round."""
    return next(find_jams(mechanism), None)


def find_jams(mechanism: Mechanism) -> Iterator[Jam]:
    """Every such group. One that hangs on a jamming group is judged at the angles where that one assembles."""
    follows_jam = False
    for index in range(len(mechanism.groups)):
        if jam := _jam_of(mechanism, index, follows_jam=follows_jam):
            follows_jam = True
            yield jam


def _jam_of(mechanism: Mechanism, index: int, *, follows_jam: bool) -> Jam | None:
    shortfall = partial(_shortfall, mechanism, index, follows_jam=follows_jam)
    crank = mechanism.crank
    first = crank.range[0] if crank.range else 0.0
    worst = [(value, angle) for value, angle in peaks(shortfall, first, crank.sweep) if value > -SINGULAR]
    if not worst:
        return None
    if shortfall(grid_over(crank.range)).min() > -SINGULAR:
        return Jam(index, (crank.range or (0.0, 360.0),), out_of_reach=True)
    if worst[0][0] > SINGULAR and crank.range:
        inner = crank.unwrapped(np.array(sign_changes(shortfall, crank.range)))
        arcs = pairwise(sorted([*crank.range, *inner.tolist()]))
        barred = tuple(arc for arc in arcs if shortfall(np.array([sum(arc) / 2]))[0] > 0)
        if barred:
            return Jam(index, barred, out_of_reach=True)
    elif worst[0][0] > SINGULAR and (edges := sign_changes(shortfall)):
        if shortfall(GRID[:1] + (edges[0] + edges[1]) / 2)[0] <= 0:
            edges = [*edges[1:], edges[0]]
        return Jam(index, tuple(zip(edges[::2], edges[1::2], strict=True)), out_of_reach=True)
    dead = sorted({round(angle, 2) % 360 for _, angle in worst})
    return Jam(index, tuple((angle, angle) for angle in dead), out_of_reach=worst[0][0] > SINGULAR)


def _shortfall(mechanism: Mechanism, index: int, angles: Scalars, *, follows_jam: bool) -> Scalars:
    """Positive where the group is out of reach. If it has no position, it is at fault unless an earlier one jams."""
    with np.errstate(invalid="ignore", divide="ignore"):
        margin = mechanism.groups[index].margin(mechanism.move(angles, groups=index))
    return np.where(np.isnan(margin), -1.0 if follows_jam else 1.0, -margin)
