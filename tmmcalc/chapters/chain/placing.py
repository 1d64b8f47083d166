"""Finds places for the pairs of a chain that has no sizes, so that its scheme is easy to read."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from tmmcalc.common.vectors import Scalars, Vectors, cross

_STARTS, _STEPS = 24, 120
_ACROSS_FRAME = 1.5  # the distance between two pairs of the frame, in lengths of a link
_CLEARANCE = 0.45  # of a node from other nodes and from the links that pass it


def place_nodes(count: int, links: Sequence[Sequence[int]], fixed: Sequence[int]) -> Vectors:
    """Each link is a list of nodes, which come about 1 apart. The `fixed` ones are the frame's, and lie lowest.

    It minimises the stress of a graph drawing from several starts, and keeps the one with the fewest clashes.
    """
    edges = sorted({pair for nodes in links for pair in combinations(sorted(set(nodes)), 2)})
    if count < 3:
        return np.arange(count) * (0.6 + 0.8j)
    wanted = _distances(count, edges, fixed)
    weights = np.divide(1, wanted**2, out=np.zeros_like(wanted), where=wanted > 0)
    random = np.random.default_rng(1)
    places = random.normal(size=(_STARTS, count)) + 1j * random.normal(size=(_STARTS, count))
    for _ in range(_STEPS):
        apart = places[:, :, None] - places[:, None, :]
        aims = places[:, None, :] + wanted * apart / np.maximum(abs(apart), 1e-9)
        places = (places + (weights * aims).sum(axis=2) / weights.sum(axis=1)) / 2
    stress = (weights * (abs(places[:, :, None] - places[:, None, :]) - wanted) ** 2).sum(axis=(1, 2))
    costs = [round(_clashes(nodes, edges) + 0.1 * each, 6) for nodes, each in zip(places, stress, strict=True)]
    return _upright(places[int(np.argmin(costs))], fixed)


def _distances(count: int, edges: Sequence[tuple[int, int]], fixed: Sequence[int]) -> Scalars:
    """Along the links, or across the frame where that is shorter."""
    table = np.full((count, count), float(count))
    for first, second in combinations(fixed, 2):
        table[first, second] = table[second, first] = _ACROSS_FRAME * len(fixed) / 2
    for first, second in edges:
        table[first, second] = table[second, first] = 1
    np.fill_diagonal(table, 0)
    for through in range(count):
        table = np.minimum(table, table[:, [through]] + table[[through], :])
    return table


def _clashes(places: Vectors, edges: Sequence[tuple[int, int]]) -> float:
    """Crossings of links, and how far nodes intrude on each other and on links."""
    starts, ends = (places[list(side)] for side in zip(*edges, strict=True))
    sides = [cross((ends - starts)[:, None], points[None, :] - starts[:, None]) for points in (starts, ends)]
    straddles = sides[0] * sides[1] < -1e-9
    shares = ((places[:, None] - starts) / (ends - starts)).real.clip(0, 1)
    gaps = abs(places[:, None] - starts - shares * (ends - starts))
    intrusion = np.where(gaps > 1e-9, np.maximum(_CLEARANCE - gaps, 0), 0).sum()
    return float((straddles & straddles.T).sum() + 10 * intrusion)


def _upright(places: Vectors, fixed: Sequence[int]) -> Vectors:
    """Turned to be wider than tall, with the frame low and the first node on the left."""
    places = places - places.mean()
    places = places * np.exp(-0.5j * np.angle((places**2).sum()))
    if len(fixed) == 2 and abs(base := places[fixed[1]] - places[fixed[0]]) > _CLEARANCE:
        places = places * abs(base) / base
    if len(fixed) and places[list(fixed)].mean().imag > 0:
        places = places.conjugate()
    return np.asarray(-places.conjugate() if places[0].real > 0 else places)
