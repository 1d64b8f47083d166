"""One position's velocities and accelerations by the method of plans: lengths are read off the sheet to 0.1 mm."""

from dataclasses import dataclass, replace

from tmmcalc.chapters.comparison import reading
from tmmcalc.chapters.linkage.sheets.kinematics import KinematicsSheet, PlanSet
from tmmcalc.chapters.linkage.symbols import length_symbol, segment_symbol
from tmmcalc.chapters.linkage.views.plans import crank_turn, is_off_line, second_knee
from tmmcalc.chapters.linkage.working.cylinder import CylinderDrive, LeverTurning
from tmmcalc.chapters.linkage.working.magnitudes import Magnitudes
from tmmcalc.common.vectors import dot
from tmmcalc.drawing import notation
from tmmcalc.drawing.scales import read
from tmmcalc.formula import PI, Expr, Quantity, define, given, sqrt
from tmmcalc.mechanics.linkage.groups import Group
from tmmcalc.mechanics.linkage.groups.base import Role
from tmmcalc.mechanics.linkage.relations import Guided, Slide, Turn
from tmmcalc.mechanics.linkage.special_points import SpecialPoint, special_points, with_special_points
from tmmcalc.results import LinkageResults

_SHORTEST_MEASURED = 5  # mm; a shorter distance is taken from the coordinates
_RULER_SLACK = 0.15  # mm, by which a length laid off may differ from the same one read back


def crank_speed(linkage: LinkageResults) -> Quantity:
    crank = linkage.mechanism.crank
    return define("ω_{1}", PI * given("n_{1}", crank.rpm, "rpm") / 30, "1/s").tied(crank.speed)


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
class SpecialWorking:
    """How the plans find the special point of a class III group, and what they then give for its two leads."""

    point: SpecialPoint
    distances: tuple[Quantity, ...]  # from it to the joints of its two leads, and to the third joint
    velocity: Quantity
    acceleration: Quantity
    leads: tuple[Relative, ...]
    normals: tuple[Quantity, ...]  # its normal accelerations about those leads' joints
    segments: tuple[Quantity | None, ...]  # None for one that is zero
    knees: tuple[str, ...]  # the symbols of the points where each lead's two normal components end


@dataclass(frozen=True)
class GroupOnPlans:
    group: Group
    target: str
    under_block: Carrying  # the point of a known slot that the block is passing
    slot_distance: Quantity | None  # to that point from its link's origin
    relatives: tuple[Relative, ...]
    carried: Carrying
    distances: tuple[Quantity, ...] = ()  # to each point that the group is passing, the first of them `slot_distance`
    special: SpecialWorking | None = None  # of a class III group; `relatives` then find its third joint

    @property
    def tabulated(self) -> list[Relative]:
        """The relative motions that every position has. A special point may be another in each."""
        if self.special is None:
            return list(self.relatives)
        leads = [*self.special.leads, self.relatives[-1]]
        return sorted(leads, key=lambda lead: self.group.links.index(lead.relation.link))


class _Ruler:
    """Reads one plan. Each length that it gives, and each value, is checked against the vector that was drawn."""

    def __init__(self, plans: PlanSet, index: int, letter: str, unit: str, size: float) -> None:
        self.plan, self.letter, self.unit = plans.plans[index], letter, unit
        self.factor = given(f"μ_{{{letter}}}", plans.factors[index], f"{unit}/mm")
        self.absolute: dict[str, Quantity] = {}
        self._size = size

    def _node(self, name: str) -> tuple[str, complex]:
        """A point's image, or a knee, with its place. The image of any fixed point, and of "", is the pole."""
        if name in self.plan.knees:
            return name, self.plan.knees[name]
        return self.plan.symbol(name), self.plan.images.get(name, 0j)

    def _span(self, start: str, end: str) -> float:
        return abs(self._node(end)[1] - self._node(start)[1])

    def symbol(self, name: str) -> str:
        return self._node(name)[0]

    def name(self, start: str, end: str) -> str:
        return f"({self.symbol(start)}{self.symbol(end)})"

    def segment(self, start: str, end: str) -> Quantity:
        """A length read off the plan."""
        return reading(self.name(start, end), self._span(start, end) / self.factor.value)

    def laid_off(self, start: str, end: str, formula: Expr) -> Quantity:
        """A length that is worked out in order to draw the plan."""
        segment, factor = define(self.name(start, end), formula, "mm", 1), self.factor.value
        return segment.tied(self._span(start, end) / factor, size=self._size / factor)

    def derived(self, symbol: str, formula: Expr, start: str, end: str) -> Quantity:
        """The value, by a formula, of the vector between two nodes."""
        return define(symbol, formula, self.unit).tied(self._span(start, end), size=self._size)

    def measured(self, symbol: str, start: str, end: str) -> Quantity:
        """The value of that vector, from its length."""
        return self.derived(symbol, self.segment(start, end) * self.factor, start, end)

    def value(self, symbol: str, segment: Quantity) -> Quantity:
        """Kept for departments' templates."""
        return define(symbol, segment * self.factor, self.unit)

    def point(self, name: str, segment: Quantity | None = None) -> Quantity:
        """A point's own velocity or acceleration. The first value found for it stays."""
        if name not in self.absolute:
            self.work_out(name, (segment or self.segment("", name)) * self.factor)
        return self.absolute[name]

    def work_out(self, name: str, formula: Expr) -> Quantity:
        """Finds that value by a formula."""
        self.absolute[name] = self.derived(f"{self.letter}_{{{notation.point(name)}}}", formula, "", name)
        return self.absolute[name]


class PlanWorking:
    def __init__(self, linkage: LinkageResults, sheet: KinematicsSheet, index: int) -> None:
        self._linkage, self._mechanism, self.state = linkage, linkage.mechanism, linkage.analysis.states[index]
        self._specials = special_points(self._mechanism, self.state)
        self.state = with_special_points(self._mechanism, self.state)
        self.length_factor = given("μ_{l}", sheet.length_factor, "m/mm")
        self._sizes = Magnitudes.of(self.state)
        self.v = _Ruler(sheet.velocities, index, "v", "m/s", self._sizes.velocity)
        self.a = _Ruler(sheet.accelerations, index, "a", "m/s2", self._sizes.acceleration)
        crank = self._mechanism.crank
        drive, length = CylinderDrive.of(self._mechanism), self.length(1, crank.pivot, crank.pin)
        self.lever = LeverTurning(linkage, drive, index) if drive else None
        if self.lever:
            speed, gain = self.lever.omega, self.lever.epsilon
        elif crank.law:
            true = self.state.links[1]
            speed, gain = Quantity("ω_{1}", abs(true.omega), "1/s"), Quantity("ε_{1}", abs(true.epsilon), "1/s2")
        else:
            speed, gain = crank_speed(linkage), given("ε_{1}", abs(crank.epsilon), "1/s2")
        self.omega, self.epsilon = {1: speed}, {1: gain}
        self.pin_velocity = self.v.work_out(crank.pin, speed * length)
        self.pin_parts: list[Quantity] = []  # if the crank has an ε: the normal and tangential accelerations
        self.pin_part_segments: list[Quantity] = []
        whole = speed**2 * length if crank.is_steady else self._split_pin(length)
        self.pin_acceleration = self.a.work_out(crank.pin, whole)
        self.pin_segments = [
            ruler.laid_off(crank.pivot, crank.pin, ruler.absolute[crank.pin] / ruler.factor)
            for ruler in (self.v, self.a)
        ]
        self._done: set[int] = set()  # the links of the groups that are on the plans already
        self.on_crank = self._carry([(1, name) for name in self._new_points(1)])
        self.groups = tuple(self._group(group) for group in self._mechanism.groups)

    def _split_pin(self, length: Quantity) -> Expr:
        """Finds the two components of the pin's acceleration, and gives the formula of the whole."""
        turn = crank_turn(self._mechanism)
        knee, pin = notation.knee(turn), notation.point(turn.target)
        for mark, rate, ends in (("n", self.omega[1] ** 2, ("", knee)), ("τ", self.epsilon[1], (knee, turn.target))):
            part = self.a.derived(f"a_{{{pin}}}^{{{mark}}}", rate * length, *ends)
            self.pin_parts.append(part)
            self.pin_part_segments.append(self.a.laid_off(*ends, part / self.a.factor))
        normal, tangential = self.pin_parts
        return sqrt(normal**2 + tangential**2)

    def _rate(self, ruler: _Ruler, link: int) -> Expr:
        """What a distance on the link is multiplied by, to give a relative velocity or acceleration."""
        if ruler is self.v:
            return self.omega[link]
        if link == 1 and self._mechanism.crank.is_steady:
            return self.omega[1] ** 2
        return sqrt(self.omega[link] ** 4 + self.epsilon[link] ** 2)

    def image(self, point: str, letter: str) -> str:
        """The point's symbol on the plan of velocities ("v") or of accelerations ("a")."""
        return {"v": self.v, "a": self.a}[letter].plan.symbol(point)

    @property
    def speeds_up(self) -> bool:
        """Whether link 1's angular acceleration has the sense of its turning."""
        return self.state.links[1].omega * self.state.links[1].epsilon > 0

    @property
    def primed(self) -> list[str]:
        """The points whose images have been given primes, to tell them from others."""
        return [point for point in self.v.plan.images if self.image(point, "v") != notation.image(point)]

    def rates(self, link: int) -> tuple[Quantity, Quantity]:
        """A slider's velocity and acceleration, or any other link's angular ones."""
        body = self._mechanism.bodies[link]
        if body.slides and body.guide_link:
            (slide,) = (r for group in self.groups for r in group.relatives if r.relation.link == link)
            return slide.velocity, slide.unknown
        if body.slides:
            return self.v.absolute[body.origin], self.a.absolute[body.origin]
        return self.omega[link], self.epsilon[link]

    def length(self, link: int, first: str, second: str) -> Quantity:
        """Between two points of a link: known from its dimensions, or measured on the plan of positions."""
        points, symbol = self._mechanism.bodies[link].points, length_symbol(first, second)
        if first in points and second in points:
            return given(symbol, abs(points[second] - points[first]), "m")
        distance = abs(self.state.points[second].r - self.state.points[first].r)
        drawn = reading(segment_symbol(first, second), distance / self.length_factor.value)
        is_special = any(point.name in (first, second) for point in self._specials.values())  # it may be off the sheet
        if drawn.value < _SHORTEST_MEASURED or is_special:
            return Quantity(symbol, distance, "m")
        return define(symbol, drawn * self.length_factor, "m").tied(distance)

    def _new_points(self, link: int) -> list[str]:
        return [name for name, (owner, _) in self._mechanism.points.items() if owner == link]

    def _group(self, group: Group) -> GroupOnPlans:
        under = self._carry(group.passed_points())
        relations = [relation for relation in group.relations() if not isinstance(relation, Guided)]
        for relation in relations:
            self.v.point(relation.target)
            self.a.point(relation.target)
        if point := self._specials.get(group):
            relations = [point.to_third, point.third]
        target = relations[0].target
        # A block's Coriolis term needs the slot's ω, so turns go first.
        found = {r: self._turn(r) for r in relations if isinstance(r, Turn)}
        slides = {r: self._slide(r) for r in reversed(relations) if isinstance(r, Slide)}  # and a yoke before its block
        relatives = tuple(found[r] if isinstance(r, Turn) else slides[r] for r in relations)
        origins = [body for body in group.bodies() if body.origin not in self.v.absolute and body.role == Role.YOKE]
        points = [(body.link, body.origin) for body in origins]
        points += [(link, name) for link in group.links for name in self._new_points(link)]
        for name, (link, above) in self._mechanism.loaded_points.items():
            is_ready = above in self.v.absolute or above in (own for _, own in points)
            if is_ready and name not in self.v.absolute and (link == 1 or link in group.links or link in self._done):
                points.append((link, name))
        carried, special = self._carry(points), None
        if point:
            carried, special = self._with_joints(point, carried), self._special(point)
        self._done.update(group.links)
        distances = tuple(self.length(each.link, each.base, each.point) for each in under.velocities if each.segments)
        return GroupOnPlans(group, target, under, next(iter(distances), None), relatives, carried, distances, special)

    def _with_joints(self, point: SpecialPoint, carried: Carrying) -> Carrying:
        """The base's other two joints come first. They follow from the third one and the special point."""

        def joints(ruler: _Ruler) -> list[Carried]:
            ends = point.third.target, point.name
            return [self._similar(ruler, point.base, lead.target, *ends) for lead in point.leads]

        return Carrying((*joints(self.v), *carried.velocities), (*joints(self.a), *carried.accelerations))

    def _special(self, point: SpecialPoint) -> SpecialWorking:
        name, leads = notation.point(point.name), tuple(map(self._turn, point.leads))
        distances = [self.length(point.base, point.name, lead.target) for lead in (*point.leads, point.third)]
        normals, segments, knees = [], [], []
        for lead, distance in zip(point.leads, distances, strict=False):
            turn, formula = point.about_joint(lead), self.omega[point.base] ** 2 * distance
            normals.append(self._known_part(turn, f"a_{{{_pair(turn)}}}^{{n}}", formula))
            start, end = notation.knee(lead), second_knee(lead)
            start = start if start in self.a.plan.knees else lead.base
            is_drawn = end in self.a.plan.knees
            segments.append(self.a.laid_off(start, end, normals[-1] / self.a.factor) if is_drawn else None)
            knees.append(self.a.symbol(end if is_drawn else start))
        velocity, acceleration = (
            ruler.measured(f"{ruler.letter}_{{{name}}}", "", point.name) for ruler in (self.v, self.a)
        )
        return SpecialWorking(
            point, tuple(distances), velocity, acceleration, leads, tuple(normals), tuple(segments), tuple(knees)
        )

    def _turn(self, turn: Turn) -> Relative:
        length, pair = self.length(turn.link, turn.base, turn.target), _pair(turn)
        from_pivot = turn.base in self._mechanism.pivots
        velocity = self.v.point(turn.target) if from_pivot else self._relative_velocity(turn)
        omega = self._set_omega(turn.link, velocity / length)
        normal = self._known_part(turn, f"a_{{{pair}}}^{{n}}", omega**2 * length)
        segment, tangential = self._split(turn, normal, f"a_{{{pair}}}^{{τ}}")
        epsilon = self._set_epsilon(turn.link, tangential / length)
        return Relative(turn, True, from_pivot, length, velocity, normal, segment, tangential, omega, epsilon)

    def _slide(self, slide: Slide) -> Relative:
        velocity, pair, coriolis = self._relative_velocity(slide), _pair(slide), None
        slot = self._mechanism.bodies[slide.link].guide_link
        if slot and self._linkage.structure.turns(slide.link):
            self._set_omega(slide.link, self.omega[slot])
            self._set_epsilon(slide.link, self.epsilon[slot])
            coriolis = self._known_part(slide, f"a_{{{pair}}}^{{k}}", 2 * self.omega[slot] * velocity)
        segment, sliding = self._split(slide, coriolis, f"a_{{{pair}}}^{{r}}")
        from_pivot = slide.base in self._mechanism.pivots
        return Relative(slide, False, from_pivot, None, velocity, coriolis, segment, sliding, None, None)

    def _set_omega(self, link: int, formula: Expr) -> Quantity:
        exact = abs(self.state.links[link].omega)
        self.omega[link] = define(f"ω_{{{link}}}", formula, "1/s").tied(exact, size=self._sizes.omega)
        return self.omega[link]

    def _set_epsilon(self, link: int, formula: Expr) -> Quantity:
        exact = abs(self.state.links[link].epsilon)
        self.epsilon[link] = define(f"ε_{{{link}}}", formula, "1/s2").tied(exact, size=self._sizes.epsilon)
        return self.epsilon[link]

    def _known_part(self, relation: Turn | Slide, symbol: str, formula: Expr) -> Quantity:
        """The normal or the Coriolis acceleration."""
        exact = abs(relation.known_acceleration(self.state))
        return define(symbol, formula, "m/s2").tied(exact, size=self._sizes.acceleration)

    def _relative_velocity(self, relation: Turn | Slide) -> Quantity:
        return self.v.measured(f"v_{{{_pair(relation)}}}", relation.base, relation.target)

    def _split(self, relation: Turn | Slide, known: Quantity | None, symbol: str) -> tuple[Quantity | None, Quantity]:
        """The segment to lay off for the known component, and the other component as read."""
        knee = notation.knee(relation)
        if known is None or knee not in self.a.plan.knees:
            return None, self.a.measured(symbol, relation.base, relation.target)
        segment = self.a.laid_off(relation.base, knee, known / self.a.factor)
        return segment, self.a.measured(symbol, knee, relation.target)

    def _carry(self, points: list[tuple[int, str]]) -> Carrying:
        velocities, accelerations = (
            tuple(self._carried(ruler, *point) for point in points) for ruler in (self.v, self.a)
        )
        return Carrying(velocities, accelerations)

    def _carried(self, ruler: _Ruler, link: int, name: str) -> Carried:
        body = self._mechanism.bodies[link]
        base, end = body.origin, body.end or ""
        if name == base:  # a turning yoke is found from its point under the block
            base = self._mechanism.group_of(link).relations()[0].target
        length = self.length(link, base, name)
        twins = [other for other in (base, end) if name in body.points and body.points.get(other) == body.points[name]]
        if twins or not self._linkage.structure.turns(link) or not length.value:
            base = twins[0] if twins else base
            value = ruler.work_out(name, ruler.absolute[base]) if base in ruler.absolute else ruler.point(name)
            return Carried(name, link, "same", base, end, (), value)
        if link == 1 and name in body.points:
            value = ruler.work_out(name, self._rate(ruler, 1) * length)
            return Carried(name, link, "crank", base, end, (ruler.laid_off(base, name, value / ruler.factor),), value)
        if not end:
            segment = ruler.laid_off(base, name, length * self._rate(ruler, link) / ruler.factor)
            return Carried(name, link, "turned", base, end, (segment,), ruler.point(name))
        return self._similar(ruler, link, name, base, end)

    def _similar(self, ruler: _Ruler, link: int, name: str, base: str, end: str) -> Carried:
        """By the theorem of similarity, from two points of the link that are on the plan."""
        places, length = self.state.points, self.length(link, base, name)
        ratio = ruler.segment(base, end)
        reference = self.length(link, base, end)
        segments = [ruler.laid_off(base, name, ratio * length / reference)]
        side = None
        if is_off_line(self.state, base, end, name):
            how, side = "triangle", self.length(link, end, name)
            segments.append(ruler.laid_off(end, name, ratio * side / reference))
        else:
            line = places[end].r - places[base].r
            how = _place_on_axis(dot(places[name].r - places[base].r, line) / abs(line), abs(line))
        # From the pole, the segment just laid off is the one to read, unless the ruler plainly disagrees.
        laid = replace(segments[0], value=read(segments[0].value), formula=None, unrounded=segments[0].ideal)
        reuse = base in self._mechanism.pivots and abs(laid.value - ruler.segment(base, name).value) < _RULER_SLACK
        value = ruler.point(name, laid if reuse else None)
        return Carried(name, link, how, base, end, tuple(segments), value, side)


def _place_on_axis(along: float, length: float) -> str:
    if along < 0:
        return "behind"
    return "between" if along < length else "beyond"


def _pair(relation: Turn | Slide) -> str:
    return notation.point(relation.target) + notation.point(relation.base)
