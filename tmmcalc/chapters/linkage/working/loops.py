"""The studied position by closed vector loops, written out group by group. Signs follow the axes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import singledispatchmethod

from tmmcalc.chapters.linkage.given import guide_point
from tmmcalc.chapters.linkage.symbols import length_symbol
from tmmcalc.drawing.notation import point
from tmmcalc.formula import ZERO, Expr, Quantity, call, cos, define, degrees, given, sin, sqrt
from tmmcalc.mechanics.linkage.groups import PRP, RPP, RPR, RRP, RRR, Group, GuidedGroup
from tmmcalc.results import LinkageResults
from tmmcalc.variant.linkage_schema import Linkage


@dataclass(frozen=True)
class _Vector:
    x: Expr
    y: Expr

    def __sub__(self, other: "_Vector") -> "_Vector":
        return _Vector(self.x - other.x, self.y - other.y)

    def along(self, angle: Expr) -> Expr:
        return self.x * cos(angle) + self.y * sin(angle)

    def across(self, angle: Expr) -> Expr:
        return self.y * cos(angle) - self.x * sin(angle)

    def plus(self, length: Expr, angle: Expr) -> "_Vector":
        return _Vector(self.x + length * cos(angle), self.y + length * sin(angle))


_REST = _Vector(ZERO, ZERO)


@dataclass(frozen=True)
class _Point:
    r: _Vector
    v: _Vector = _REST
    a: _Vector = _REST


@dataclass(frozen=True)
class _Turning:
    angle: Expr
    omega: Expr = ZERO
    epsilon: Expr = ZERO


@dataclass(frozen=True)
class PointWorking:
    point: str
    link: int
    quantities: tuple[Quantity, ...]


@dataclass(frozen=True)
class Loop:
    group: Group
    points: tuple[PointWorking, ...]  # those that the group starts from and that were not yet worked out
    projections: tuple[tuple[Expr, Expr], ...]
    positions: tuple[Quantity, ...]
    velocities: tuple[Quantity, ...]
    accelerations: tuple[Quantity, ...]


_Solution = tuple[tuple[_Vector, _Vector], tuple[Quantity, ...], tuple[Quantity, ...], tuple[Quantity, ...]]


def _unless_zero(quantity: Quantity) -> Expr:
    return quantity if quantity.value else ZERO


def _angle(symbol: str, formula: Expr) -> Quantity:
    """Brought within ±180°."""
    return define(symbol, formula - degrees(360 * round(formula.result() / 360)), "deg")


def _given_angle(symbol: str, value: float) -> Expr:
    return degrees(value) if value % 90 == 0 else given(symbol, value, "deg")


def _bearing(symbol: str, vector: _Vector) -> Quantity:
    x, y = vector.x.result(), vector.y.result()
    if abs(x) < 1e-9 * abs(y):
        return define(symbol, degrees(90 if y > 0 else -90), "deg")
    slope, half_turn = call("atan", vector.y / vector.x), degrees(180 * (x < 0))
    return define(symbol, slope - half_turn if y < 0 else slope + half_turn, "deg")


class LoopWorking:
    def __init__(self, linkage: LinkageResults, section: Linkage | None = None) -> None:
        """With the variant's `section`, a point given by a radius and an angle is worked out from those."""
        self._places = section.points if section else {}
        self._mechanism = mechanism = linkage.mechanism
        crank = mechanism.crank
        self.crank_angle = Quantity("φ_{1}", linkage.studied_state.crank_deg, "deg")
        self.crank_omega = Quantity("ω_{1}", crank.sense * crank.speed, "1/s")
        self._links = {1: _Turning(self.crank_angle, self.crank_omega)}
        self._points = {
            name: _Point(_Vector(*(_unless_zero(given(f"{axis}_{{{point(name)}}}", value, "m")) for axis, value in xy)))
            for name, at in mechanism.pivots.items()
            if (xy := (("x", at.real), ("y", at.imag)))
        }
        self._slides: dict[str, Callable[[], _Point]] = {}
        self._fresh: list[PointWorking] = []
        self.loops = tuple(self._loop(group) for group in mechanism.groups)

    def _loop(self, group: Group) -> Loop:
        self._fresh = []
        (left, right), *steps = self._solve(group)
        return Loop(group, tuple(self._fresh), ((left.x, right.x), (left.y, right.y)), *steps)

    def _point(self, name: str) -> _Point:
        """The point's projections, worked out the first time that they are needed."""
        if name not in self._points:
            link = self._mechanism.owners[name]
            found = self._slides[name]() if name in self._slides else self._carried(name, link)
            quantities: list[Quantity] = []

            def named(vector: _Vector, template: str, unit: str) -> _Vector:
                parts = []
                for axis, formula in (("x", vector.x), ("y", vector.y)):
                    if formula != ZERO:
                        formula = define(template.replace("?", axis), formula, unit)
                        quantities.append(formula)
                    parts.append(formula)
                return _Vector(*parts)

            symbol = point(name)
            self._points[name] = _Point(
                named(found.r, f"?_{{{symbol}}}", "m"),
                named(found.v, f"v_{{{symbol}?}}", "m/s"),
                named(found.a, f"a_{{{symbol}?}}", "m/s2"),
            )
            self._fresh.append(PointWorking(name, link, tuple(quantities)))
        return self._points[name]

    def _carried(self, name: str, link: int) -> _Point:
        body, turning = self._mechanism.bodies[link], self._links[link]
        base, local = self._point(body.origin), body.points[name]
        angle, place = turning.angle, self._places.get(name)
        along: Expr
        across: Expr
        if local.imag and place and place.radius is not None and place.angle is not None:
            along, across = given(length_symbol(body.origin, name), place.radius, "m"), ZERO
            angle += given(f"β_{{{point(name)}}}", place.angle, "deg")
        elif local.imag:
            along = _unless_zero(given(f"ξ_{{{point(name)}}}", local.real, "m"))
            across = given(f"η_{{{point(name)}}}", local.imag, "m")
        else:
            along, across = _unless_zero(given(length_symbol(body.origin, name), abs(local), "m")), ZERO
            along = -along if local.real < 0 else along
        dx = along * cos(angle) - across * sin(angle)
        dy = along * sin(angle) + across * cos(angle)
        omega, epsilon = turning.omega, turning.epsilon
        return _Point(
            _Vector(base.r.x + dx, base.r.y + dy),
            _Vector(base.v.x - omega * dy, base.v.y + omega * dx),
            _Vector(base.a.x - epsilon * dy - omega**2 * dx, base.a.y + epsilon * dx - omega**2 * dy),
        )

    def _length(self, link: int) -> Quantity:
        body = self._mechanism.bodies[link]
        assert body.end and body.length
        return given(length_symbol(body.origin, body.end), body.length, "m")

    def _guide(self, group: GuidedGroup) -> tuple[_Vector, Expr]:
        through = _Vector(*map(_unless_zero, guide_point(group)))
        return through, _given_angle(f"α_{{{group.links[1]}}}", group.guide.angle)

    def _slider(self, group: GuidedGroup, s: Expr, v: Expr, a: Expr) -> None:
        through, alpha = self._guide(group)
        self._links[group.links[1]] = _Turning(alpha)
        self._slides[group.joint] = lambda: _Point(through.plus(s, alpha), _REST.plus(v, alpha), _REST.plus(a, alpha))

    @singledispatchmethod
    def _solve(self, group: Group) -> _Solution:
        raise TypeError(group)

    @_solve.register
    def _(self, group: RRR) -> _Solution:
        (i, j), (p, q) = group.links, map(self._point, group.starts)
        first, second, span = self._length(i), self._length(j), q.r - p.r
        d = define(f"d_{{{i}}}", sqrt(span.x**2 + span.y**2), "m")
        theta = _bearing(f"θ_{{{i}}}", span)
        opening = call("acos", (first**2 + d**2 - second**2) / (2 * first * d))
        closing = call("acos", (first**2 - d**2 - second**2) / (2 * second * d))
        phi1, phi2 = (
            _angle(f"φ_{{{i}}}", theta + group.side * opening),
            _angle(f"φ_{{{j}}}", theta + group.side * closing),
        )
        dv, da, between = q.v - p.v, q.a - p.a, phi2 - phi1
        omega1 = define(f"ω_{{{i}}}", dv.along(phi2) / (first * sin(between)), "1/s")
        omega2 = define(f"ω_{{{j}}}", dv.along(phi1) / (second * sin(between)), "1/s")
        top1 = da.along(phi2) + omega1**2 * first * cos(between) - omega2**2 * second
        top2 = da.along(phi1) + omega1**2 * first - omega2**2 * second * cos(between)
        epsilon1 = define(f"ε_{{{i}}}", top1 / (first * sin(between)), "1/s2")
        epsilon2 = define(f"ε_{{{j}}}", top2 / (second * sin(between)), "1/s2")
        self._links |= {i: _Turning(phi1, omega1, epsilon1), j: _Turning(phi2, omega2, epsilon2)}
        sides = p.r.plus(first, phi1), q.r.plus(second, phi2)
        return sides, (d, theta, phi1, phi2), (omega1, omega2), (epsilon1, epsilon2)

    @_solve.register
    def _(self, group: RRP) -> _Solution:
        (i, j), p, (through, alpha) = group.links, self._point(group.start), self._guide(group)
        rod = self._length(i)
        lean = call("asin", (p.r - through).across(alpha) / rod)
        phi = _angle(f"φ_{{{i}}}", alpha - lean if group.side > 0 else alpha + degrees(180) + lean)
        tilt = phi - alpha
        s = define(f"s_{{{j}}}", (p.r - through).along(alpha) + rod * cos(tilt), "m")
        omega = define(f"ω_{{{i}}}", -p.v.across(alpha) / (rod * cos(tilt)), "1/s")
        v = define(f"v_{{{j}}}", p.v.along(alpha) - omega * rod * sin(tilt), "m/s")
        epsilon = define(f"ε_{{{i}}}", (omega**2 * rod * sin(tilt) - p.a.across(alpha)) / (rod * cos(tilt)), "1/s2")
        a = define(f"a_{{{j}}}", p.a.along(alpha) - epsilon * rod * sin(tilt) - omega**2 * rod * cos(tilt), "m/s2")
        self._links[i] = _Turning(phi, omega, epsilon)
        self._slider(group, s, v, a)
        return (p.r.plus(rod, phi), through.plus(s, alpha)), (phi, s), (omega, v), (epsilon, a)

    @_solve.register
    def _(self, group: RPR) -> _Solution:
        (i, j), (p, q) = group.links, map(self._point, group.starts)
        span, dv, da = p.r - q.r, p.v - q.v, p.a - q.a
        reach = define(f"q_{{{i}}}", sqrt(span.x**2 + span.y**2), "m")
        phi = _bearing(f"φ_{{{j}}}", span)
        sliding = define(f"u_{{{i}}}", dv.along(phi), "m/s")
        omega = define(f"ω_{{{j}}}", dv.across(phi) / reach, "1/s")
        epsilon = define(f"ε_{{{j}}}", (da.across(phi) - 2 * omega * sliding) / reach, "1/s2")
        self._links[i] = self._links[j] = _Turning(phi, omega, epsilon)
        return (q.r.plus(reach, phi), p.r), (reach, phi), (sliding, omega), (epsilon,)

    @_solve.register
    def _(self, group: RPP) -> _Solution:
        (i, j), p, (through, alpha) = group.links, self._point(group.start), self._guide(group)
        beta, slot_deg = _given_angle(f"β_{{{j}}}", group.slot_angle), group.guide.angle + group.slot_angle
        slot = degrees(slot_deg) if slot_deg % 90 == 0 else alpha + beta
        s, v, a = (
            define(f"{letter}_{{{j}}}", (vector.x * sin(slot) - vector.y * cos(slot)) / sin(beta), unit)
            for letter, vector, unit in (("s", p.r - through, "m"), ("v", p.v, "m/s"), ("a", p.a, "m/s2"))
        )
        self._links[i] = _Turning(slot)
        self._slider(group, s, v, a)
        reach = define(f"q_{{{i}}}", (p.r - through).across(alpha) / sin(beta), "m")
        return (through.plus(s, alpha).plus(reach, slot), p.r), (s, reach), (v,), (a,)

    @_solve.register
    def _(self, group: PRP) -> _Solution:
        (i, j), (through, alpha), slot = group.links, self._guide(group), self._links[group.slot_link]
        base = self._point(self._mechanism.bodies[group.slot_link].origin)
        phi, offset = slot.angle, base.r - through
        crossing = sin(alpha - phi)
        reach = define(f"q_{{{i}}}", offset.across(alpha) / crossing, "m")
        s = define(f"s_{{{j}}}", offset.across(phi) / crossing, "m")
        v = define(f"v_{{{j}}}", (base.v.across(phi) + slot.omega * reach) / crossing, "m/s")
        sliding = define(f"u_{{{i}}}", v * cos(alpha - phi) - base.v.along(phi), "m/s")
        a = define(
            f"a_{{{j}}}", (base.a.across(phi) + slot.epsilon * reach + 2 * slot.omega * sliding) / crossing, "m/s2"
        )
        self._links[i] = slot
        self._slider(group, s, v, a)
        return (base.r.plus(reach, phi), through.plus(s, alpha)), (reach, s), (v, sliding), (a,)
