"""One position's velocities and accelerations by the method of plans: lengths are read off the sheet to 0.1 mm."""

from dataclasses import dataclass, replace

from tmmcalc.chapters.comparison import reading
from tmmcalc.chapters.linkage.sheets.kinematics import KinematicsSheet, PlanSet
from tmmcalc.chapters.linkage.symbols import length_symbol
from tmmcalc.common.vectors import dot
from tmmcalc.drawing import notation
from tmmcalc.drawing.scales import read
from tmmcalc.formula import PI, Expr, Quantity, define, given, sqrt
from tmmcalc.mechanics.linkage.groups import PRP, Group
from tmmcalc.mechanics.linkage.relations import Guided, Slide, Turn
from tmmcalc.results import LinkageResults


def crank_speed(linkage: LinkageResults) -> Quantity:
    return define("ω_{1}", PI * given("n_{1}", linkage.mechanism.crank.rpm, "rpm") / 30, "1/s")


@dataclass(frozen=True)
class Carried:
    """A point found from the rest of its link."""

    point: str
    link: int
    how: str  # "same", "between", "beyond", "behind", "triangle", "turned" on a block, or "crank"
    base: str
    end: str
    segments: tuple[Quantity, ...]
    value: Quantity
    side: Quantity | None = None  # of the triangle, from the link's end


@dataclass(frozen=True)
class Relative:
    """One of a group's two equations, and what the plans give for it."""

    relation: Turn | Slide
    is_turn: bool
    from_pivot: bool
    length: Quantity | None  # from base to target, for a turn
    velocity: Quantity
    known: Quantity | None  # the normal or Coriolis acceleration; None on a guide that does not turn
    known_segment: Quantity | None
    unknown: Quantity  # the tangential or the sliding acceleration
    omega: Quantity | None
    epsilon: Quantity | None


@dataclass(frozen=True)
class Carrying:
    velocities: tuple[Carried, ...]
    accelerations: tuple[Carried, ...]


@dataclass(frozen=True)
class GroupOnPlans:
    group: Group
    target: str
    under_block: Carrying  # the point of a known slot that the block is passing
    slot_distance: Quantity | None  # to that point from its link's origin
    relatives: tuple[Relative, ...]
    carried: Carrying


class _Ruler:
    """Reads one plan."""

    def __init__(self, plans: PlanSet, index: int, letter: str, unit: str) -> None:
        self.plan, self.letter, self.unit = plans.plans[index], letter, unit
        self.factor = given(f"μ_{{{letter}}}", plans.factors[index], f"{unit}/mm")
        self.absolute: dict[str, Quantity] = {}

    def _node(self, name: str) -> tuple[str, complex]:
        return self.plan.symbol(name), self.plan.images.get(name, 0j)

    def segment(self, start: str | tuple[str, complex], end: str) -> Quantity:
        (first, tail), (second, tip) = self._node(start) if isinstance(start, str) else start, self._node(end)
        return reading(f"({first}{second})", abs(tip - tail) / self.factor.value)

    def name(self, start: str, end: str) -> str:
        return self.segment(start, end).symbol

    def value(self, symbol: str, segment: Quantity) -> Quantity:
        return define(symbol, segment * self.factor, self.unit)

    def point(self, name: str, segment: Quantity | None = None) -> Quantity:
        symbol = f"{self.letter}_{{{notation.point(name)}}}"
        return self.absolute.setdefault(name, self.value(symbol, segment or self.segment("", name)))


class PlanWorking:
    def __init__(self, linkage: LinkageResults, sheet: KinematicsSheet, index: int) -> None:
        self._linkage, self._mechanism, self.state = linkage, linkage.mechanism, linkage.analysis.states[index]
        self.length_factor = given("μ_{l}", sheet.length_factor, "m/mm")
        self.v, self.a = _Ruler(sheet.velocities, index, "v", "m/s"), _Ruler(sheet.accelerations, index, "a", "m/s2")
        crank = self._mechanism.crank
        speed, length = crank_speed(linkage), self.length(1, crank.pivot, crank.pin)
        self.omega, self.epsilon = {1: speed}, {1: Quantity("ε_{1}", 0.0, "1/s2")}
        self.pin_velocity = define(f"v_{{{notation.point(crank.pin)}}}", speed * length, "m/s")
        self.pin_acceleration = define(f"a_{{{notation.point(crank.pin)}}}", speed**2 * length, "m/s2")
        self.pin_segments = []
        for ruler, value in ((self.v, self.pin_velocity), (self.a, self.pin_acceleration)):
            ruler.absolute[crank.pin] = value
            self.pin_segments.append(define(ruler.name(crank.pivot, crank.pin), value / ruler.factor, "mm", 1))
        self.on_crank = self._carry([(1, name) for name in self._new_points(1)])
        self.groups = tuple(self._group(group) for group in self._mechanism.groups)

    def image(self, point: str, letter: str) -> str:
        """The point's symbol on the plan of velocities ("v") or of accelerations ("a")."""
        return {"v": self.v, "a": self.a}[letter].plan.symbol(point)

    @property
    def primed(self) -> list[str]:
        """The points whose images have been given primes, to tell them from others."""
        return [point for point in self.v.plan.images if self.image(point, "v") != notation.image(point)]

    def rates(self, link: int) -> tuple[Quantity, Quantity]:
        """A slider's velocity and acceleration, or any other link's angular ones."""
        body = self._mechanism.bodies[link]
        if body.slides:
            return self.v.absolute[body.origin], self.a.absolute[body.origin]
        return self.omega[link], self.epsilon[link]

    def length(self, link: int, first: str, second: str) -> Quantity:
        """Between two points of a link: known from its dimensions, or measured on the plan of positions."""
        points, symbol = self._mechanism.bodies[link].points, length_symbol(first, second)
        if first in points and second in points:
            return given(symbol, abs(points[second] - points[first]), "m")
        distance = abs(self.state.points[second].r - self.state.points[first].r)
        drawn = reading(f"({symbol[3:-1]})", distance / self.length_factor.value)
        # Too short to measure, it is taken from the coordinates.
        return define(symbol, drawn * self.length_factor, "m") if drawn.value >= 5 else Quantity(symbol, distance, "m")

    def _new_points(self, link: int) -> list[str]:
        return [name for name, (owner, _) in self._mechanism.points.items() if owner == link]

    def _group(self, group: Group) -> GroupOnPlans:
        under = self._carry([(group.slot_link, group.under_block)] if isinstance(group, PRP) else [])
        relations = [relation for relation in group.relations() if not isinstance(relation, Guided)]
        target = relations[0].target
        self.v.point(target)
        self.a.point(target)
        # A block's Coriolis term needs the slot's ω, so turns go first.
        found = {r: self._turn(r) for r in relations if isinstance(r, Turn)}
        slides = {r: self._slide(r, group) for r in relations if isinstance(r, Slide)}
        relatives = tuple(found[r] if isinstance(r, Turn) else slides[r] for r in relations)
        carried = self._carry([(link, name) for link in group.links for name in self._new_points(link)])
        slot = under.velocities[0] if under.velocities and under.velocities[0].segments else None
        distance = self.length(slot.link, slot.base, slot.point) if slot else None
        return GroupOnPlans(group, target, under, distance, relatives, carried)

    def _turn(self, turn: Turn) -> Relative:
        length, pair = self.length(turn.link, turn.base, turn.target), _pair(turn)
        from_pivot = turn.base in self._mechanism.pivots
        velocity = self.v.point(turn.target) if from_pivot else self._relative_velocity(turn)
        omega = self.omega[turn.link] = define(f"ω_{{{turn.link}}}", velocity / length, "1/s")
        normal = define(f"a_{{{pair}}}^{{n}}", omega**2 * length, "m/s2")
        segment, tangential = self._split(turn, normal, f"a_{{{pair}}}^{{τ}}")
        epsilon = self.epsilon[turn.link] = define(f"ε_{{{turn.link}}}", tangential / length, "1/s2")
        return Relative(turn, True, from_pivot, length, velocity, normal, segment, tangential, omega, epsilon)

    def _slide(self, slide: Slide, group: Group) -> Relative:
        velocity, pair, coriolis = self._relative_velocity(slide), _pair(slide), None
        if self._linkage.structure.turns(slide.link):
            slot = group.slotted
            for rates, letter in ((self.omega, "ω"), (self.epsilon, "ε")):
                rates[slide.link] = define(f"{letter}_{{{slide.link}}}", rates[slot], rates[slot].unit)
            coriolis = define(f"a_{{{pair}}}^{{k}}", 2 * self.omega[slot] * velocity, "m/s2")
        segment, sliding = self._split(slide, coriolis, f"a_{{{pair}}}^{{r}}")
        from_pivot = slide.base in self._mechanism.pivots
        return Relative(slide, False, from_pivot, None, velocity, coriolis, segment, sliding, None, None)

    def _relative_velocity(self, relation: Turn | Slide) -> Quantity:
        return self.v.value(f"v_{{{_pair(relation)}}}", self.v.segment(relation.base, relation.target))

    def _split(self, relation: Turn | Slide, known: Quantity | None, symbol: str) -> tuple[Quantity | None, Quantity]:
        """The segment to lay off for the known component, and the other component as read."""
        knee = notation.knee(relation)
        if known is None or knee not in self.a.plan.knees:
            return None, self.a.value(symbol, self.a.segment(relation.base, relation.target))
        start = self.a.plan.symbol(relation.base)
        segment = define(f"({start}{knee})", known / self.a.factor, "mm", 1)
        return segment, self.a.value(symbol, self.a.segment((knee, self.a.plan.knees[knee]), relation.target))

    def _carry(self, points: list[tuple[int, str]]) -> Carrying:
        velocities, accelerations = (
            tuple(self._carried(ruler, *point) for point in points) for ruler in (self.v, self.a)
        )
        return Carrying(velocities, accelerations)

    def _carried(self, ruler: _Ruler, link: int, name: str) -> Carried:
        body, places = self._mechanism.bodies[link], self.state.points
        base, end = body.origin, body.end or ""
        length = self.length(link, base, name)
        twin = next((n for n in (base, end) if n and body.points.get(n) == body.points.get(name, -1e99)), None)
        if twin or not self._linkage.structure.turns(link) or not length.value:
            base, value = twin or base, ruler.point(name)
            if base in ruler.absolute:
                value = ruler.absolute[name] = define(value.symbol, ruler.absolute[base], value.unit)
            return Carried(name, link, "same", base, end, (), value)
        if link == 1 and name in body.points:
            symbol = ruler.point(name).symbol
            value = define(symbol, (self.omega[1] if ruler is self.v else self.omega[1] ** 2) * length, ruler.unit)
            ruler.absolute[name] = value
            segment = define(ruler.name(base, name), value / ruler.factor, "mm", 1)
            return Carried(name, link, "crank", base, end, (segment,), value)
        if not end:
            rate: Expr = self.omega[link] if ruler is self.v else sqrt(self.omega[link] ** 4 + self.epsilon[link] ** 2)
            segment = define(ruler.name(base, name), length * rate / ruler.factor, "mm", 1)
            return Carried(name, link, "turned", base, end, (segment,), ruler.point(name))
        ratio = ruler.segment(base, end)
        reference = self.length(link, base, end)
        segments = [define(ruler.name(base, name), ratio * length / reference, "mm", 1)]
        side = None
        if body.points.get(name, 0j).imag:
            how, side = "triangle", self.length(link, end, name)
            segments.append(define(ruler.name(end, name), ratio * side / reference, "mm", 1))
        else:
            along = dot(places[name].r - places[base].r, self.state.links[link].axis)
            how = "behind" if along < 0 else "between" if along < abs(places[end].r - places[base].r) else "beyond"
        # From the pole, the segment just laid off is the one to read, unless the ruler plainly disagrees.
        laid = replace(segments[0], value=read(segments[0].value), formula=None)
        reuse = base in self._mechanism.pivots and abs(laid.value - ruler.segment(base, name).value) < 0.15
        value = ruler.point(name, laid if reuse else None)
        return Carried(name, link, how, base, end, tuple(segments), value, side)


def _pair(relation: Turn | Slide) -> str:
    return notation.point(relation.target) + notation.point(relation.base)
