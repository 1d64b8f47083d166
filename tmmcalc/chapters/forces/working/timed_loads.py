"""A load that follows no stroke, written out: its data, its size in the studied position, and its work in a cycle."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from tmmcalc.chapters.assignment.units import in_handy_units
from tmmcalc.chapters.forces.views.loads import load_index, load_symbol, load_unit
from tmmcalc.chapters.forces.working.loads import MEGA, CycleWork, positive
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.notation import indexed
from tmmcalc.formula import PI, ZERO, Expr, Quantity, define, degrees, given, total
from tmmcalc.formula.tree import Constant, Sum, as_expr
from tmmcalc.mechanics.linkage.cycle import SAME_ANGLE, revolves
from tmmcalc.mechanics.linkage.loads import Schedule, TimedLoad
from tmmcalc.results import LinkageResults


@dataclass(frozen=True)
class ScheduleLookup:
    """A schedule read in the studied position."""

    turned: Quantity
    ends: tuple[Quantity, ...]  # of the segment interpolated on; none where the value is read as it stands
    value: Quantity  # a share of the peak, or else the load itself with its sign


class TimedLoadWorking:
    """It has the attributes of a `LoadWorking` that the templates ask of any load."""

    is_timed, is_cylinder = True, False

    def __init__(self, linkage: LinkageResults, number: int, words: Vocabulary) -> None:
        self._linkage, self._mechanism, self._words = linkage, linkage.mechanism, words
        load = linkage.mechanism.loads[number]
        assert isinstance(load, TimedLoad)
        self.load, self.name, self.link = load, load.name.in_language(words.lang), load.link
        self.symbol, self.unit = load_symbol(self._mechanism, number, words), load_unit(load)
        self.index = load_index(self._mechanism, number)
        self._reading = linkage.analysis.readings[number]
        self._value = float(self._reading.size[linkage.studied])
        self.is_reversed = self._value < 0  # it acts against the direction that it is given in
        self.lookup = self._lookup(load.schedule) if load.schedule else None
        self.area = self._area() if load.head else None
        self.steps = tuple(self._steps())

    @property
    def size(self) -> Quantity:
        """In the studied position, without its sign."""
        return self.steps[-1]

    @property
    def kind(self) -> str:
        """What is given: "pressure", "force" or "torque"."""
        if self.load.head:
            return "pressure"
        return "force" if self.load.point else "torque"

    @property
    def points(self) -> list[tuple[float, float]]:
        """The schedule as the assignment lists it: a position's number or an angle, and the `ordinate` there."""
        schedule = self.load.schedule
        assert schedule
        return [
            (number if schedule.by_position else angle, self.ordinate(value).value)
            for number, (angle, value) in enumerate(schedule.points)
        ]

    def ordinate(self, value: float, primes: str = "") -> Quantity:
        """One of the schedule's values, with the symbol and the unit that it is given in."""
        if self.load.schedule and self.load.schedule.holds_shares:
            return given(indexed(f"ζ{primes}", "" if primes else self.index), value)
        if self.load.head:
            return given(indexed(f"p{primes}", self.index), value / 1e6, "MPa")
        return given(self.symbol[0] + primes + self.symbol[1:], value, self.unit)

    @property
    def slope(self) -> Quantity:
        """The angle from +x to a force of fixed direction, without the sign that tells which way it is laid off."""
        return given(f"α{self.symbol[1:]}", abs(self.load.angle or 0.0), "deg")

    def data(self) -> dict[str, Quantity]:
        """The given numbers, by their keys in the file."""
        load, found = self.load, {}
        if load.head:
            found["bore"] = given(indexed("D", self.index), load.bore, "m")
        if load.rod:
            found["rod"] = given(indexed("d", self.index), load.rod, "m")
        if load.schedule is None:
            found[self.kind] = given(self.symbol, load.size, self.unit)
        elif load.schedule.holds_shares and load.head:
            found["pressure"] = given(indexed("p", self.index) + "^{max}", load.size, "Pa")
        elif load.schedule.holds_shares:
            found[self.kind] = given(f"{self.symbol}^{{max}}", load.size, self.unit)
        if load.angle is not None:
            found["angle"] = given(f"α{self.symbol[1:]}", load.angle, "deg")
        return found

    def _lookup(self, schedule: Schedule) -> ScheduleLookup:
        share, ordinate = (float(row[self._linkage.studied]) for row in (self._reading.share, self._reading.ordinate))
        at, found = round(share * schedule.span, 9), self.ordinate(ordinate)
        cylinder = self._mechanism.crank.cylinder
        letter, unit, scale = ("s", "m", cylinder.travel(1)) if cylinder else ("φ", "deg", 1)
        turned = Quantity(letter, at * scale, unit)
        for (x0, y0), (x1, y1) in pairwise(schedule.points):
            if x0 + SAME_ANGLE < at < x1 - SAME_ANGLE and y0 != y1:
                a, b = given(f"{letter}′", x0 * scale, unit), given(f"{letter}′′", x1 * scale, unit)
                first, second = self.ordinate(y0, "′"), self.ordinate(y1, "′′")
                between = define(found.symbol, first + (second - first) * (turned - a) / (b - a), found.unit)
                between = between.tied(found.value, size=abs(first.value) + abs(second.value))
                return ScheduleLookup(turned, (a, first, b, second), between)
        return ScheduleLookup(turned, (), found)

    def _area(self) -> Quantity:
        data = self.data()
        squares = data["bore"] ** 2 - data["rod"] ** 2 if self.load.rod else data["bore"] ** 2
        symbol = f"A_{{{self._words.indices['piston']}{self.index or ''}}}"
        return define(symbol, PI * squares / 4, "m2").tied(self.load.area)

    def _steps(self) -> Iterator[Quantity]:
        """What follows the lookup. A schedule that has the force or the torque itself leaves nothing to work out."""
        size, peak = abs(self._value), self.data().get(self.kind)
        if not (size and self.lookup and (peak or self.area)):
            yield given(self.symbol, size, self.unit)
        elif self.area:
            pressure = self.lookup.value
            if peak:
                yield (pressure := define(indexed("p", self.index), pressure * in_handy_units(peak), "MPa"))
            yield define(self.symbol, positive(pressure) * MEGA * self.area, self.unit).tied(size, size=1)
        elif peak:
            yield define(self.symbol, positive(self.lookup.value * peak), self.unit).tied(size, size=1)

    def cycle_work(self) -> CycleWork:
        """A torque on the crank has a closed form. A constant load does no work on a link that comes back."""
        load, mechanism = self.load, self._mechanism
        if load.link == 1 and self.kind == "torque":
            averages = [self._mean_torque(load.schedule)] if load.schedule else []
            work = 2 * mechanism.turns * PI * (averages[0] if averages else self.data()["torque"])
            return CycleWork(-work if load.sense == mechanism.crank.sense else work, averages=averages)
        comes_back = load.point or not revolves(mechanism, self._linkage.turn, load.link)
        return CycleWork(ZERO if load.schedule is None and comes_back else None)

    def _mean_torque(self, schedule: Schedule) -> Quantity:
        """By the trapezoids under the broken line. Those of a list by position are all of one width."""
        areas: list[Expr] = []
        for (x0, y0), (x1, y1) in pairwise(schedule.points):
            if x1 > x0 and (y0 or y1):
                height = Constant(y0) if y0 == y1 > 0 else Sum((as_expr(y0), as_expr(y1))) / 2
                areas.append(height * (degrees(x1 - x0) / degrees(schedule.span)))
        mean = total(areas)
        if schedule.by_position:
            (_, first), *inner, (_, last) = schedule.points
            ends = as_expr(first) if first == last else Sum((as_expr(first), as_expr(last))) / 2
            mean = total([ends, *(value for _, value in inner)]) / (len(schedule.points) - 1)
        if schedule.holds_shares:
            mean = mean * self.data()["torque"]
        torque = define(f"{self.symbol}^{{{self._words.indices['mean']}}}", mean, self.unit)
        peak = self.load.size * max(abs(value) for _, value in schedule.points)
        return torque.tied(schedule.diagram.mean * self.load.size, size=abs(peak))
