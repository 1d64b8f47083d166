"""The complete search for tooth numbers, ranked by size and then by the ratio's error."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tmmcalc.mechanics.gears.conditions import CONDITIONS, LEAST_RING, LEAST_TEETH, RINGS, PlanetarySet, mesh_is_clear

MOST_TEETH = 200
BEST = 5
_SIZE_LIMITS = (70, 100, 130, 170, 220, 290, 3 * MOST_TEETH)  # small sets are tried first, and usually suffice
_EXACT = 1e-9
_SIMPLE_DENOMINATORS = 101


@dataclass(frozen=True)
class Demand:
    """What a planetary stage must do. `ratio` is signed: the input's speed over the output's."""

    scheme: int
    ratio: float
    tolerance: float
    planets: int
    by_carrier: bool = False
    least_ring: int = LEAST_RING

    def ratio_of(self, found: PlanetarySet) -> Any:
        """Infinite for a carrier that drives a wheel which stands still."""
        with np.errstate(divide="ignore"):
            return np.divide(1, 1 - found.basic_ratio) if self.by_carrier else 1 - found.basic_ratio

    def basic_range(self) -> tuple[float, float]:
        """Of z₂·z₄/(z₁·z₃)."""
        ends = self.ratio * (1 + np.array([-1, 1]) * (self.tolerance + _EXACT))
        basic = (1 - (1 / ends if self.by_carrier else ends)) * (1 if self.scheme > 2 else -1)
        return max(float(basic.min()), 1e-9), float(basic.max())


def _within_tolerance(demand: Demand, size_limit: int) -> PlanetarySet:
    """Every coaxial set of the right ratio that is no larger than `size_limit`."""
    first_ring, last_ring = RINGS[demand.scheme]
    span = np.arange(LEAST_TEETH, min(MOST_TEETH, size_limit) + 1)
    z1, z2 = (grid.ravel() for grid in np.meshgrid(span, span, indexing="ij"))
    orbit = z1 - z2 if first_ring else z1 + z2
    keep = (orbit > 0) & (orbit + z2 <= size_limit)
    z1, z2, orbit = z1[keep], z2[keep], orbit[keep]
    # z₄/z₃ = orbit/z₃ ± 1 must lie between two bounds, which gives each (z₁, z₂) a range of z₃.
    side = 1 if last_ring else -1
    least, most = (bound * z1 / z2 - side for bound in demand.basic_range())
    low = np.where(most > 0, np.ceil(orbit / np.maximum(most, 1e-9)), np.inf)
    high = np.floor(orbit / np.maximum(least, 1e-9))
    low = np.maximum(
        low, z2 if demand.scheme == 1 else LEAST_TEETH if last_ring else np.maximum(LEAST_TEETH, orbit - MOST_TEETH)
    )
    high = np.minimum.reduce([high, size_limit - orbit, MOST_TEETH - orbit if last_ring else orbit - LEAST_TEETH])
    high = np.minimum(high, z2 if demand.scheme == 1 else MOST_TEETH)
    counts = np.maximum(high - low + 1, 0).astype(int)
    rows = np.repeat(np.arange(len(counts)), counts)
    z3 = low[rows].astype(int) + np.arange(len(rows)) - (counts.cumsum() - counts)[rows]
    return PlanetarySet(demand.scheme, (z1[rows], z2[rows], z3, orbit[rows] + side * z3))


def _chosen(found: PlanetarySet, keep: Any) -> PlanetarySet:
    z1, z2, z3, z4 = (teeth[keep] for teeth in found.teeth)
    return PlanetarySet(found.scheme, (z1, z2, z3, z4))


def _best(size: Any, ratio: Any, wanted: float) -> Any:
    return np.lexsort((np.round(abs(ratio / wanted - 1), 12), size))[:BEST]


def search_planetary(demand: Demand, waived: Collection[str] = ()) -> list[PlanetarySet]:
    """The best sets that meet every condition not `waived`."""
    for limit in _SIZE_LIMITS:
        found = _within_tolerance(demand, limit)
        if "interference" not in waived:
            found = _chosen(found, found.interference(demand.least_ring))
        if "neighbourhood" not in waived:
            found = _chosen(found, found.neighbourhood(demand.planets))
        if "assembly" not in waived:
            found = _chosen(found, found.assembly(demand.planets))
        if len(found.teeth[0]) >= BEST:
            break
    best = _best(found.size, demand.ratio_of(found), demand.ratio)
    return [PlanetarySet.of(demand.scheme, tuple(int(teeth[index]) for teeth in found.teeth)) for index in best]


def simplest_set(demand: Demand) -> PlanetarySet | None:
    """What the factor method gives: the simplest fraction within the tolerance, factored into the smallest wheels."""
    low, high = demand.basic_range()
    for denominator in range(1, _SIMPLE_DENOMINATORS):
        numerators = range(math.ceil(low * denominator), math.floor(high * denominator) + 1)
        for numerator in sorted(numerators, key=lambda n: abs(n / denominator - (low + high) / 2))[:2]:
            ratio = 1 - numerator / denominator * (1 if demand.scheme > 2 else -1)
            if ratio and math.gcd(numerator, denominator) == 1:
                exact = replace(demand, ratio=1 / ratio if demand.by_carrier else ratio, tolerance=0)
                if found := search_planetary(exact):
                    return found[0]
    return None


def search_pair(ratio: float, tolerance: float, internal: bool, least_ring: int) -> list[tuple[int, int]]:
    """The best (driver, driven) for the magnitude `ratio`."""
    span = np.arange(LEAST_TEETH, MOST_TEETH + 1)
    driver, driven = (grid.ravel() for grid in np.meshgrid(span, span, indexing="ij"))
    larger, smaller = np.maximum(driver, driven), np.minimum(driver, driven)
    keep = (abs(driven / driver / ratio - 1) <= tolerance + _EXACT) & mesh_is_clear(
        larger, smaller, internal, least_ring
    )
    driver, driven = driver[keep], driven[keep]
    best = _best(larger[keep] if internal else driver + driven, driven / driver, ratio)
    return [(int(driver[index]), int(driven[index])) for index in best]


@dataclass(frozen=True)
class Obstacle:
    """Why a search found nothing, and the changes, one at a time, with which it would find something."""

    blocking: tuple[str, ...]  # conditions; empty if no coaxial set has the ratio at all
    planets: tuple[int, ...]
    tolerance: tuple[float, PlanetarySet] | None
    schemes: tuple[int, ...]


WIDER_TOLERANCES = (0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2)


def find_obstacle(demand: Demand) -> Obstacle:
    others = CONDITIONS[1:]
    blocking = tuple(name for name in others if search_planetary(demand, [name]))
    if not blocking and search_planetary(demand, others):
        # No single one is to blame: name those that fail alone, or else all of them.
        blocking = tuple(name for name in others if not search_planetary(demand, set(others) - {name})) or others
    wider = ((t, search_planetary(replace(demand, tolerance=t))) for t in WIDER_TOLERANCES if t > demand.tolerance)
    return Obstacle(
        blocking=blocking,
        planets=tuple(count for count in range(1, 7) if search_planetary(replace(demand, planets=count))),
        tolerance=next(((tolerance, found[0]) for tolerance, found in wider if found), None),
        schemes=tuple(scheme for scheme in RINGS if search_planetary(replace(demand, scheme=scheme))),
    )
