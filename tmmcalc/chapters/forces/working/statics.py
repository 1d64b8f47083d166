"""The studied position's forces by moment equations and force polygons; polygon sides are read to 0.1 mm."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from tmmcalc.chapters.comparison import reading
from tmmcalc.chapters.forces.views.free_bodies import arm_name, lever_arm_name, lever_arms, turning_body
from tmmcalc.chapters.forces.working.applied import load_workings
from tmmcalc.chapters.forces.working.loads import positive
from tmmcalc.chapters.linkage.symbols import action_symbol, inertia_symbol, length_symbol
from tmmcalc.chapters.linkage.working.cylinder import CylinderDrive
from tmmcalc.chapters.linkage.working.magnitudes import Magnitudes
from tmmcalc.chapters.linkage.working.plans import PlanWorking
from tmmcalc.common.vectors import cross, dot
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import notation
from tmmcalc.drawing.canvas import SHORTEST_VECTOR
from tmmcalc.drawing.scales import read
from tmmcalc.formula import EXACT, Expr, Quantity, cos, define, given, total
from tmmcalc.mechanics.linkage.free_body import (
    AppliedCouple,
    AppliedForce,
    Arm,
    FreeGroup,
    LoadedLink,
    SpecialMoments,
    Support,
    distinct,
)
from tmmcalc.mechanics.linkage.groups.base import Role
from tmmcalc.mechanics.linkage.loading import Source
from tmmcalc.mechanics.linkage.motion import coincident
from tmmcalc.results import LinkageResults

_LEFT_OUT = 1e-4  # the tolerance: forces and couples too small to print are left out of the equations
_PAPER = 100  # mm, the usual size of a polygon or a lever

Term = tuple[int, Expr]  # a moment's sign, counter-clockwise positive, and its size


def sign(value: float) -> int:
    return -1 if value < 0 else 1


def signed_sum(terms: Iterable[Term], factor: int = 1) -> Expr:
    """Positive terms first, so that the sum does not open with a minus if it need not."""
    return total(direction * factor * size for direction, size in sorted(terms, key=lambda term: -term[0] * factor))


def _opposite(reaction: AppliedForce | AppliedCouple) -> AppliedForce | AppliedCouple:
    """The same pair's action on its other link, as far as the symbol goes."""
    return replace(reaction, link=reaction.index, index=reaction.link)


def _arm(arm: Arm) -> Quantity:
    return Quantity(arm_name(arm), abs(arm.length), "m")


@dataclass(frozen=True)
class MomentStep:
    """`equation` = 0 about `centre`, solved for `result`."""

    link: int
    centre: str
    equation: Expr
    result: Quantity
    finds: str  # "tangential", "normal", "push" or "couple"


@dataclass(frozen=True)
class DrawnPolygon:
    sides: tuple[str, ...]  # the symbols, in order
    factor: float  # on the sheet
    details: int  # how many enlarged details the note's figure has


@dataclass(frozen=True)
class Polygon:
    drawn: DrawnPolygon
    factor: Quantity
    laid: tuple[Quantity, ...]  # the known forces' segments

    @property
    def visible(self) -> list[Quantity]:
        """Those that have a length on paper."""
        return [segment for segment in self.laid if read(segment.value)]

    @property
    def vanishing(self) -> list[str]:
        """The symbols of the forces whose segments would read 0.0 mm."""
        return [segment.symbol[1:-1] for segment in self.laid if not read(segment.value)]


@dataclass(frozen=True)
class GroupWorking:
    free: FreeGroup
    supports: tuple[str, ...]  # the outer reactions' symbols
    carried: tuple[Quantity, ...]  # reactions of the groups already solved
    arms: tuple[Quantity, ...]
    before: tuple[MomentStep, ...]  # the polygon needs these
    polygon: Polygon | None  # None if no force acts
    outer: tuple[Quantity, ...]
    inner: Quantity
    first_balance: tuple[str, ...]  # the symbols of all forces on the first link
    passes_through: int | None  # a link with no force but its two reactions
    yoke_arm: Quantity | None
    after: tuple[MomentStep, ...]  # these need the polygon's results
    offsets: tuple[Quantity, ...]  # of each sliding pair's resultant from the pair's point
    other_inner: tuple[Quantity, ...] = ()  # of a class III group
    special_arms: tuple[Quantity, ...] = ()  # about its special point
    outreached: Quantity | None = None  # a rocking cylinder's length between its hinges, if the offset is greater


@dataclass(frozen=True)
class CrankWorking:
    carried: tuple[Quantity, ...]
    arms: tuple[Quantity, ...]
    equation: Expr
    torque: Quantity
    force: Quantity
    tooth_force: Quantity | None
    polygon: Polygon | None
    support: Quantity
    # With an input cylinder, `torque` and `force` are the lever's force, and these two equal sums check it.
    sums: tuple[Quantity, ...] = ()  # of the moments on link 1 counter-clockwise, and clockwise


@dataclass(frozen=True)
class LeverWorking:
    factor: Quantity
    couples: tuple[Quantity, ...]
    arms: tuple[Quantity, ...]
    pin: Quantity
    equation: Expr
    force: Quantity
    torque: Quantity  # with an input cylinder, its force again
    applied: tuple[Quantity, ...] = ()  # that force on the piston and on its cylinder, without its sign


class StaticsWorking:
    """Call `group` for each group from the last, then `crank`: each uses the reactions found before it.

    With an input cylinder, call `lever` first: the groups need the balancing force that it finds.
    """

    def __init__(self, linkage: LinkageResults, plans: PlanWorking, words: Vocabulary) -> None:
        self._linkage, self._mechanism, self._plans, self._words = linkage, linkage.mechanism, plans, words
        self._state, self._picture = linkage.studied_state, linkage.studied_forces
        self._length = Magnitudes.of(self._state).length
        reactions = linkage.analysis.balance.reactions.values()
        self._force = max(abs(reaction.force[linkage.studied]) for reaction in reactions)
        self._moment = max([self._force * self._length, *(abs(couple.value) for couple in self._picture.couples)])
        self.loads = load_workings(linkage, words)
        self._values: dict[str, Quantity] = {}
        self._drive = CylinderDrive.of(self._mechanism)
        self._by_lever: Quantity | None = None
        self.applied: dict[Source, list[Quantity]] = {source: [] for source in Source}
        self.inertia_couples: list[Quantity] = []
        actions: list[AppliedForce | AppliedCouple] = [*self._picture.forces, *self._picture.couples]
        for action in (action for action in actions if action.source != Source.DRIVE):  # the lever finds that
            quantity = self._keep(action, self._applied(action), EXACT)
            is_couple = isinstance(action, AppliedCouple) and action.source == Source.INERTIA
            (self.inertia_couples if is_couple else self.applied[action.source]).append(quantity)

    def _symbol(self, action: AppliedForce | AppliedCouple) -> str:
        return action_symbol(action, self._words)

    def _keep(self, action: AppliedForce | AppliedCouple, size: Quantity, tolerance: float = _LEFT_OUT) -> Quantity:
        """Records the size that the note finds for an action, once it is seen to be the engine's."""
        if isinstance(action, AppliedCouple):
            size = size.tied(abs(action.value), tolerance=tolerance, size=self._moment)
        else:
            size = size.tied(abs(action.vector), tolerance=tolerance, size=self._moment / self._length)
        self._values[size.symbol] = size
        return size

    def _applied(self, action: AppliedForce | AppliedCouple) -> Quantity:
        symbol, link = self._symbol(action), action.link
        if action.source in (Source.RESISTANCE, Source.PRESSURE, Source.APPLIED):
            size = self.loads[max(action.index - 1, 0)].size
            return define(symbol, size, size.unit) if isinstance(action, AppliedForce) and action.part else size
        if action.source == Source.SHAFT:
            inertia = Quantity(f"J_{{{self._words.indices['shaft']}}}", self._mechanism.crank.shaft_inertia, "kg*m2")
            return define(symbol, inertia * self._plans.epsilon[1], "N*m")
        mass = self._mechanism.masses[link]
        if isinstance(action, AppliedCouple):
            inertia = given(inertia_symbol(self._mechanism, link), mass.inertia, "kg*m2")
            return define(symbol, inertia * self._plans.epsilon[link], "N*m")
        weighs = action.source == Source.WEIGHT
        if weighs and mass.weight:
            return given(symbol, mass.weight, "N")
        rate = given("g", self._mechanism.gravity, "m/s2") if weighs else self._plans.a.absolute[mass.centre]
        return define(symbol, given(f"m_{{{link}}}", mass.mass, "kg") * rate, "N")

    def value(self, action: AppliedForce | AppliedCouple) -> Quantity:
        """The size of a known action; for a reaction, that may be the opposite of one already found."""
        symbol = self._symbol(action)
        if symbol not in self._values:
            opposite = self._values[self._symbol(_opposite(action))]
            self._keep(action, define(symbol, opposite, opposite.unit).tied(opposite.ideal))
        return self._values[symbol]

    def _carried(self, links: Sequence[LoadedLink]) -> tuple[Quantity, ...]:
        return tuple(
            self.value(action) for link in links for action in link.actions if action.source == Source.REACTION
        )

    @staticmethod
    def _arms(links: Sequence[LoadedLink]) -> tuple[Quantity, ...]:
        return tuple(_arm(arm) for link in links for arm in distinct(link.arms))

    def _terms(self, link: LoadedLink) -> list[Term]:
        terms: list[Term] = [(sign(arm.length), self.value(arm.force) * _arm(arm)) for arm in link.arms]
        return terms + [(sign(couple.value), self.value(couple)) for couple in link.couples]

    def _moment_of(self, force: AppliedForce, centre: str) -> float:
        return float(cross(self._state.points[force.point].r - self._state.points[centre].r, force.vector))

    def _force_step(self, link: LoadedLink, force: AppliedForce, terms: list[Term], finds: str) -> MomentStep:
        """For a force square to the link, at its other end."""
        body, direction = self._mechanism.bodies[link.link], sign(self._moment_of(force, link.centre))
        assert body.end
        length = self._plans.length(link.link, body.origin, body.end)
        if finds == "push":  # a slot that misses the hinge gives the push a shorter arm
            arm = abs(
                dot(
                    self._state.points[force.point].r - self._state.points[link.centre].r,
                    self._state.links[link.link].axis,
                )
            )
            if not math.isclose(arm, length.ideal):
                length = Quantity(f"q_{{{force.index}}}", arm, "m")
        result = self._keep(force, define(self._symbol(force), signed_sum(terms, -direction) / length, "N"))
        return MomentStep(link.link, link.centre, signed_sum([(direction, result * length), *terms]), result, finds)

    def _couple_step(self, link: LoadedLink, couple: AppliedCouple, terms: list[Term]) -> MomentStep:
        direction = sign(couple.value)
        result = self._keep(couple, define(self._symbol(couple), signed_sum(terms, -direction), "N*m"))
        return MomentStep(link.link, link.centre, signed_sum([(direction, result), *terms]), result, "couple")

    @staticmethod
    def _polygon(drawn: DrawnPolygon | None, known: Iterable[Quantity]) -> Polygon | None:
        if drawn is None:
            return None
        scale = given("μ_{F}", drawn.factor, "N/mm")
        laid = []
        for force in known:
            segment = define(f"({force.symbol})", (abs(force) if force.value < 0 else force) / scale, "mm", 1)
            abs(segment).check(abs(force.ideal) / drawn.factor, size=_PAPER)  # the force itself is tied already
            laid.append(segment)
        return Polygon(drawn, scale, tuple(laid))

    def _read(self, force: AppliedForce, polygon: Polygon | None) -> Quantity:
        symbol = self._symbol(force)
        drawn = abs(force.vector) / polygon.factor.value if polygon else 0.0
        if polygon is None or drawn < SHORTEST_VECTOR:  # too short to measure: taken from the exact solution
            return self._keep(force, Quantity(symbol, abs(force.vector), "N"))
        return self._keep(force, define(symbol, reading(f"({symbol})", drawn) * polygon.factor, "N"))

    def group(self, free: FreeGroup, drawn: DrawnPolygon | None) -> GroupWorking:
        """Solves a group: the moment equations first, then the polygon, and then the guides' couples."""
        links, inner = free.links, free.inner.force
        ends = list(zip(free.outer, links, strict=False))  # the base of a class III group has no outer pair
        carried, before = self._carried(links), self._first_steps(free)
        inner_is_known = self._is_known(inner)
        known = [self.value(force) for force in (*free.polygon, inner) if self._is_known(force)]
        polygon = self._polygon(drawn, known)
        outer = []
        for support, link in ends:
            if inner_is_known and not link.forces:
                outer.append(self._equal(support.force, inner))
            else:
                sought = [force for force in (*support.parts[:1], support.force) if not self._is_known(force)]
                outer += [self._read(force, polygon) for force in sought]
        bare = [support.force for support, link in ends if not link.forces]
        for force in (support.force for support in free.inners if not inner_is_known):
            if passed := [other for other in bare if other.link in (force.index, force.link)]:
                self._equal(force, passed[0])
            else:
                self._read(force, polygon)
        yoke_arm, on_yoke = self._on_yoke(free)
        after = [
            self._couple_step(link, support.couple, self._terms(link) + on_yoke)
            for support, link in ends
            if support.couple
        ]
        offsets = tuple(offset for support in (*free.outer, free.inner) if (offset := self._offset(support)))
        return GroupWorking(
            free=free,
            supports=tuple(self._symbol(support.force) for support in free.outer),
            carried=carried,
            arms=self._arms(links),
            before=tuple(before),
            polygon=polygon,
            outer=tuple(outer),
            inner=self.value(inner),
            first_balance=tuple(map(self._symbol, (free.outer[0].force, *free.first.forces, _opposite(inner)))),
            passes_through=bare[0].link if bare else None,
            yoke_arm=yoke_arm,
            after=tuple(after),
            offsets=offsets,
            outreached=self._outreached(free, offsets),
            other_inner=tuple(self.value(support.force) for support in free.other_inner),
            special_arms=tuple(map(_arm, distinct([*free.special.arms, free.special.unknown]))) if free.special else (),
        )

    def _outreached(self, free: FreeGroup, offsets: tuple[Quantity, ...]) -> Quantity | None:
        if not (self._mechanism.bodies[free.first.link].is_piston and (hinges := free.group.cylinder_hinges)):
            return None
        pin, hinge = (self._state.points[name].r for name in hinges)
        length = Quantity(length_symbol(*hinges[::-1]), abs(pin - hinge), "m")
        return length if any(abs(offset.value) > length.value for offset in offsets) else None

    def _is_known(self, force: AppliedForce) -> bool:
        return self._symbol(force) in self._values

    def _equal(self, force: AppliedForce, other: AppliedForce) -> Quantity:
        return self._keep(force, define(self._symbol(force), self.value(other), "N"))

    def _first_steps(self, free: FreeGroup) -> list[MomentStep]:
        steps = [
            self._force_step(link, support.parts[1], self._terms(link), "tangential")
            for support, link in zip(free.outer, free.links, strict=False)
            if support.parts
        ]
        if free.special:
            return [*steps, self._special_step(free, free.special)]
        terms = self._terms(free.second)
        if couple := free.inner.couple:
            on_block = AppliedCouple(Source.REACTION, couple.index, couple.link, couple.point, -couple.value)
            steps.append(self._couple_step(free.first, on_block, self._terms(free.first)))
            terms.append((sign(couple.value), self.value(couple)))
        if self._role(free.second) == Role.SLOTTED:
            if terms:
                steps.append(self._force_step(free.second, free.inner.force, terms, "push"))
            else:
                self._keep(free.inner.force, Quantity(self._symbol(free.inner.force), 0.0, "N"))
        return steps

    def _special_step(self, free: FreeGroup, moments: SpecialMoments) -> MomentStep:
        """Two leads' normal reactions pass through the special point, which leaves the third one's."""
        couples = tuple(couple for link in free.links for couple in link.couples)
        terms = self._terms(LoadedLink(moments.point.base, moments.point.name, (), couples, moments.arms))
        force, direction, arm = moments.unknown.force, sign(moments.unknown.length), _arm(moments.unknown)
        result = self._keep(force, define(self._symbol(force), signed_sum(terms, -direction) / arm, "N"))
        equation = signed_sum([(direction, result * arm), *terms])
        return MomentStep(force.link, moments.point.name, equation, result, "normal")

    def _role(self, link: LoadedLink) -> Role:
        return self._mechanism.bodies[link.link].role

    def _on_yoke(self, free: FreeGroup) -> tuple[Quantity | None, list[Term]]:
        """The arm of the block's push on a yoke, and the block's moments about the yoke's own point."""
        if self._role(free.second) != Role.YOKE:
            return None, []
        push, couple, centre = free.inner.force, free.inner.couple, free.second.centre
        terms: list[Term] = [(sign(couple.value), self.value(couple))] if couple else []
        distance = abs(self._state.points[push.point].r - self._state.points[centre].r)
        if not push.vector or distance < 1e-9:
            return None, terms
        arm = Quantity(length_symbol(centre, push.point), distance, "m")
        return arm, [*terms, (sign(self._moment_of(push, centre)), self.value(push) * arm)]

    def _offset(self, support: Support) -> Quantity | None:
        if support.couple is None or not self.value(support.force).value:
            return None
        symbol = f"e_{{{notation.link_pair(support.force.index, support.force.link)}}}"
        offset = define(symbol, self.value(support.couple) / self.value(support.force), "m")
        force = abs(support.force.vector)
        return (
            offset.tied(abs(support.couple.value) / force, tolerance=_LEFT_OUT, size=self._moment / force)
            if force
            else offset
        )

    def crank(self, drawn: DrawnPolygon | None) -> CrankWorking:
        crank, link, index = self._mechanism.crank, self._picture.crank, self._words.indices["balancing"]
        carried, terms = self._carried([link]), self._terms(link)
        exact, sums = self._picture.drive_torque, self._opposed_sums(terms) if self._by_lever else ()
        if self._by_lever:
            force = torque = replace(self._by_lever, symbol=f"F_{{{index}}}", formula=None)
        else:
            torque = define(f"M_{{{index}}}", signed_sum(terms, -crank.sense), "N*m")
            torque = torque.tied(exact, tolerance=_LEFT_OUT, size=self._moment)
            force = define(f"F_{{{index}}}", torque / self._plans.length(1, crank.pivot, crank.pin), "N")
            force = force.tied(exact / crank.length, tolerance=_LEFT_OUT, size=self._moment / crank.length)
        known, tooth = [self.value(applied) for applied in link.forces], None
        if crank.gear:
            radius, angle = given("r_{w}", crank.gear.radius, "m"), given("α_{w}", crank.gear.pressure_angle, "deg")
            tooth = define("F_{n}", (torque if torque.value >= 0 else abs(torque)) / (radius * cos(angle)), "N")
            # The rounding of the lengths that were read may change the sign of a torque that is all but zero.
            abs(tooth).check(abs(self._picture.mesh_force), tolerance=_LEFT_OUT, size=self._moment / crank.gear.radius)
            known.append(tooth)
        polygon = self._polygon(drawn, known)
        on_pivot = replace(self._picture.crank_support, vector=self._picture.pivot_reaction)
        if len(known) == 1:
            support = self._keep(on_pivot, define(self._symbol(on_pivot), known[0], "N"))
        else:
            support = self._read(on_pivot, polygon)
        equation = signed_sum(terms if self._by_lever else [(crank.sense, torque), *terms])
        return CrankWorking(carried, self._arms([link]), equation, torque, force, tooth, polygon, support, sums)

    def _opposed_sums(self, terms: Sequence[Term]) -> tuple[Quantity, ...]:
        """It gives none if the moments are too small to count."""
        sides = [[size for direction, size in terms if direction == way] for way in (1, -1)]
        if not all(sides):
            return ()
        first, second = (define(f"M^{{{mark}}}", total(side), "N*m") for mark, side in zip("+−", sides, strict=True))
        return first.tied(second.ideal, tolerance=_LEFT_OUT, size=self._moment), second.tied(
            first.ideal, tolerance=_LEFT_OUT, size=self._moment
        )

    def lever(self, factor: float) -> LeverWorking:
        crank, points, indices = self._mechanism.crank, self._state.points, self._words.indices

        def segment(start: str, end: str) -> Quantity:
            return reading(self._plans.v.name(start, end), abs(points[end].v - points[start].v) / factor)

        arms: dict[int, Quantity] = {}
        couples = []
        terms: list[Term] = []
        for arm in lever_arms(self._linkage):
            length = arms.setdefault(arm.number, reading(lever_arm_name(arm), arm.length / factor))
            terms.append((sign(arm.length), self.value(arm.force) * length))
        for couple in self._picture.couples:
            link = turning_body(self._linkage, couple.link)
            if link and link.end and (omega := self._state.links[couple.link].omega):
                moment, length = self.value(couple), self._plans.length(link.link, link.origin, link.end)
                moved = define(f"{moment.symbol}^{{*}}", moment * segment(link.origin, link.end) / length, "N*mm")
                couples.append(
                    moved.tied(abs(couple.value * omega) / factor, tolerance=_LEFT_OUT, size=self._force * _PAPER)
                )
                terms.append((sign(couple.value * omega), couples[-1]))
        pin, mark = segment(*self._input_points()), f"_{{{indices['balancing']}}}^{{{indices['lever']}}}"
        if not pin.value:  # too short to measure: taken from the exact solution
            pin = Quantity(pin.symbol, pin.ideal, "mm")
        exact = float(self._linkage.analysis.lever_torque[self._linkage.studied])
        force = define(f"F{mark}", signed_sum(terms, -1) / pin, "N")
        applied: list[Quantity] = []
        if self._drive:
            size = self._moment * abs(self._state.links[1].omega) / crank.speed
            self._by_lever = force = torque = force.tied(exact, tolerance=_LEFT_OUT, size=size)
            for each in (each for each in self._picture.forces if each.source == Source.DRIVE):
                applied.append(
                    self._keep(each, define(self._symbol(each), applied[0] if applied else positive(force), "N"))
                )
        else:
            force = force.tied(exact / crank.length, tolerance=_LEFT_OUT, size=self._moment / crank.length)
            torque = define(f"M{mark}", force * self._plans.length(1, crank.pivot, crank.pin), "N*m")
            torque = torque.tied(exact, tolerance=_LEFT_OUT, size=self._moment)
        scale, equation = given("μ_{v}", factor, "m/s/mm"), signed_sum([(1, force * pin), *terms])
        return LeverWorking(scale, tuple(couples), tuple(arms.values()), pin, equation, force, torque, tuple(applied))

    def _input_points(self) -> tuple[str, str]:
        """The two points whose relative velocity the balancing force works on."""
        crank, drive = self._mechanism.crank, self._drive
        if drive is None:
            return crank.pivot, crank.pin
        pin = self._mechanism.bodies[drive.piston].origin
        return coincident(pin, drive.carrier) if drive.carrier else crank.pivot, pin
