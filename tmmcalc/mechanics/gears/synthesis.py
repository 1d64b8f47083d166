"""From a train as it is demanded to one with all its teeth: sharing the overall ratio, splitting, searching."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from tmmcalc.mechanics.gears.conditions import LEAST_PINION, LEAST_RING, PlanetarySet
from tmmcalc.mechanics.gears.search import Demand, search_pair, search_planetary, simplest_set
from tmmcalc.mechanics.gears.stages import Epicyclic, Gearing, Row

DEFAULT_TOLERANCE = 0.01
_LOOSE_TOLERANCE = 0.05  # for a stage whose error a later one can make good
# The magnitudes of the ratios that one stage is good for, by (scheme, driven by the carrier).
_PLANETARY_RANGES = {
    (1, False): (2.3, 8.4),
    (2, False): (2.3, 16.0),
    (3, False): (1.0, 24.0),
    (4, False): (1.0, 4.5),
    (1, True): (1 / 8.4, 1 / 2.3),
    (2, True): (1 / 16, 1 / 2.3),
    (3, True): (1.5, 1600.0),
    (4, True): (8.0, 300.0),
}
_ROW_LIMITS = {"external": 6.0, "idler": 6.0, "internal": 8.0}


@dataclass(frozen=True)
class StageRequirement:
    """A stage whose teeth are to be found."""

    kind: str  # "external", "internal", "idler" or "planetary"
    module: float
    ratio: float | None = None  # None: a share of the overall ratio
    tolerance: float = DEFAULT_TOLERANCE
    least_ring: int = LEAST_RING
    scheme: int = 0
    planets: int = 1
    by_carrier: bool = False

    @property
    def range(self) -> tuple[float, float]:
        if self.kind == "planetary":
            return _PLANETARY_RANGES[self.scheme, self.by_carrier]
        return 1 / _ROW_LIMITS[self.kind], _ROW_LIMITS[self.kind]

    @property
    def comfortable_range(self) -> tuple[float, float]:
        """Where a share of the overall ratio should lie: many planets crowd each other at a high ratio."""
        low, high = self.range
        if self.scheme in (1, 2) and self.planets > 2:
            most = 0.88 * 2 / (1 - math.sin(math.pi / self.planets)) * (1 if self.scheme == 1 else 1.5)
            return (max(low, 1 / max(most, 2.4)), high) if self.by_carrier else (low, min(high, max(most, 2.4)))
        return low, high

    @property
    def sign(self) -> int:
        """Of the ratios in its range."""
        return -1 if self.kind == "external" or (self.scheme > 2 and not self.by_carrier) else 1

    def demand(self, ratio: float) -> Demand:
        return Demand(self.scheme, ratio, self.tolerance, self.planets, self.by_carrier, self.least_ring)

    def candidates(self, ratio: float) -> tuple[Gearing, ...]:
        if self.kind == "planetary":
            sets = search_planetary(self.demand(ratio))
            return tuple(Epicyclic(self.module, s, self.planets, self.by_carrier, self.least_ring) for s in sets)
        internal, idlers = self.kind == "internal", (LEAST_PINION,) * (self.kind == "idler")
        pairs = search_pair(abs(ratio), self.tolerance, internal, self.least_ring)
        return tuple(Row(self.module, (first, *idlers, last), internal, self.least_ring) for first, last in pairs)


@dataclass(frozen=True)
class Choice:
    """A stage with its teeth, and how it got them."""

    gearing: Gearing
    origin: int  # its place among the stages demanded; the two halves of a split stage share one
    share: float | None = None  # the ratio planned for it
    target: float | None = None  # the ratio searched for: the share, less the errors of the stages before
    tolerance: float = 0.0
    candidates: tuple[Gearing, ...] = ()  # the best of the search; for given teeth, of a search for the same ratio
    free: bool = False  # its ratio is a share of the overall one
    by_factors: PlanetarySet | None = None  # what the factor method gives


class NothingFits(Exception):
    def __init__(self, origin: int, order: StageRequirement, ratio: float) -> None:
        self.origin, self.order, self.ratio = origin, order, ratio


class OutOfRange(Exception):
    """The stages without teeth cannot give the ratio left to them, even split in two."""

    def __init__(self, needed: float, low: float, high: float) -> None:
        self.needed, self.low, self.high = needed, low, high


Placed = tuple[int, StageRequirement]


def choose_teeth(stages: Sequence[Gearing | StageRequirement], overall: float | None) -> list[Choice]:
    """`overall` is a magnitude; it is needed if some stage has neither teeth nor a ratio."""
    choices: list[Choice] = []
    free: list[Placed] = []
    for origin, stage in enumerate(stages):
        if not isinstance(stage, StageRequirement):
            choices.append(Choice(stage, origin, candidates=_alternatives(stage)))
        elif stage.ratio is None:
            free.append((origin, stage))
        else:
            ratio = stage.ratio if stage.scheme else stage.sign * abs(stage.ratio)
            low, high = stage.range
            is_split = ratio > 0 or not stage.scheme
            is_split &= abs(ratio) > high > 1 or (abs(ratio) < low < 1)
            shares = [math.copysign(abs(ratio) ** 0.5, stage.sign)] * 2 if is_split else [ratio]
            choices += _search([(origin, stage)] * len(shares), shares, free=False)
    if free:
        assert overall
        left = overall / abs(math.prod(choice.gearing.ratio(1) for choice in choices))
        choices += _search(*_share(free, left), free=True)
    return sorted(choices, key=lambda choice: choice.origin)


def _alternatives(stage: Gearing) -> tuple[Gearing, ...]:
    if isinstance(stage, Row) or stage.kind != "planetary" or stage.wheels.basic_ratio == 1:
        return ()
    order = StageRequirement(
        "planetary", stage.module, None, 0.0, stage.least_ring, stage.wheels.scheme, stage.planets, stage.by_carrier
    )
    return order.candidates(stage.ratio(1))


def _share(free: list[Placed], needed: float) -> tuple[list[Placed], list[float]]:
    """Each stage goes the same part of the way through its range, on a logarithmic scale."""
    unsplit = list(free)

    def bounds() -> tuple[float, float]:
        lows, highs = zip(*(order.comfortable_range for _, order in free), strict=True)
        return math.prod(lows), math.prod(highs)

    while not bounds()[0] * (1 - 1e-9) <= needed <= bounds()[1] * (1 + 1e-9):
        too_high = needed > bounds()[1]

        def gain(placed: Placed, too_high: bool = too_high) -> float:
            return placed[1].comfortable_range[1] if too_high else 1 / placed[1].comfortable_range[0]

        if not unsplit or gain(widest := max(unsplit, key=gain)) <= 1:
            raise OutOfRange(needed, *bounds())
        unsplit.remove(widest)
        free = sorted([*free, widest], key=lambda placed: placed[0])
    ranges = [order.comfortable_range for _, order in free]
    # A pair of wheels does not speed up where the train must slow down, nor the reverse, unless it has to.
    one_way = [
        (low, high) if order.scheme else (1, high) if needed >= 1 else (low, 1)
        for (_, order), (low, high) in zip(free, ranges, strict=True)
    ]
    if math.prod(low for low, _ in one_way) <= needed <= math.prod(high for _, high in one_way):
        ranges = one_way
    low, high = (math.prod(ends) for ends in zip(*ranges, strict=True))
    part = math.log(needed / low) / math.log(high / low)
    return free, [order.sign * a ** (1 - part) * b**part for (_, order), (a, b) in zip(free, ranges, strict=True)]


def _search(stages: list[Placed], shares: list[float], *, free: bool) -> list[Choice]:
    """Planetary stages first, as they have the fewest sets; each next stage makes up for the error so far."""
    found: dict[int, Choice] = {}
    error = 1.0
    for count, index in enumerate(sorted(range(len(stages)), key=lambda index: not stages[index][1].scheme), 1):
        (origin, order), target = stages[index], shares[index] / error
        if not (candidates := order.candidates(target)) and count < len(stages):
            order = replace(order, tolerance=max(order.tolerance, _LOOSE_TOLERANCE))
            candidates = order.candidates(target)
        if not candidates:
            raise NothingFits(origin, order, target)
        best = candidates[0]
        by_factors = (simplest_set(order.demand(target)) or best.wheels) if isinstance(best, Epicyclic) else None
        found[index] = Choice(best, origin, shares[index], target, order.tolerance, candidates, free, by_factors)
        error *= candidates[0].ratio(1) / shares[index]
    return [found[index] for index in range(len(stages))]
