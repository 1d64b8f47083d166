"""The projections of points and the angles of links as formulas, gathered while the vector loops are solved in turn."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from tmmcalc.chapters.linkage.symbols import guide_point, length_symbol
from tmmcalc.chapters.linkage.working.magnitudes import Magnitudes
from tmmcalc.common.vectors import angle_of, dot
from tmmcalc.drawing.notation import point
from tmmcalc.formula import ZERO, Expr, Quantity, call, cos, define, degrees, given, sin
from tmmcalc.mechanics.linkage.groups import GuidedGroup
from tmmcalc.mechanics.linkage.motion import PointState
from tmmcalc.results import LinkageResults
from tmmcalc.variant.linkage_schema import Linkage


@dataclass(frozen=True)
class Vector:
    """A vector by its projections on x and y."""

    x: Expr
    y: Expr

    def __sub__(self, other: "Vector") -> "Vector":
        return Vector(self.x - other.x, self.y - other.y)

    def along(self, angle: Expr) -> Expr:
        """Its projection on the direction at that angle."""
        return self.x * cos(angle) + self.y * sin(angle)

    def across(self, angle: Expr) -> Expr:
        """Its projection on the direction 90° further counter-clockwise."""
        return self.y * cos(angle) - self.x * sin(angle)

    def plus(self, length: Expr, angle: Expr) -> "Vector":
        """Its sum with a vector of that length and angle."""
        return Vector(self.x + length * cos(angle), self.y + length * sin(angle))

    def plus_across(self, length: Expr, angle: Expr) -> "Vector":
        """Its sum with a vector of that length, 90° further counter-clockwise than that angle."""
        return Vector(self.x - length * sin(angle), self.y + length * cos(angle))


_REST = Vector(ZERO, ZERO)


@dataclass(frozen=True)
class Point:
    """A point's place, velocity and acceleration."""

    r: Vector
    v: Vector = _REST
    a: Vector = _REST


@dataclass(frozen=True)
class Turning:
    """A link's angle, angular velocity and angular acceleration."""

    angle: Expr
    omega: Expr = ZERO
    epsilon: Expr = ZERO


@dataclass(frozen=True)
class Track:
    """A guide: the point that it is given through, and how it turns. A moving one has lines that find those."""

    origin: Point
    turning: Turning
    lines: tuple[tuple[Quantity, ...], ...] = ((), (), ())  # among the positions, the velocities and the accelerations


@dataclass(frozen=True)
class PointWorking:
    """The lines of the note that find one point's projections."""

    point: str
    link: int
    quantities: tuple[Quantity, ...]


@dataclass(frozen=True)
class LoopSolution:
    """One group's loop: the two sides of its vector equation, and the lines that solve it, in their order."""

    sides: tuple[Vector, Vector]
    positions: tuple[Quantity, ...]
    velocities: tuple[Quantity, ...]
    accelerations: tuple[Quantity, ...]
    further_sides: tuple[tuple[Vector, Vector], ...] = ()  # of its other loops, if it has more than one

    def after(self, track: Track) -> "LoopSolution":
        """With the lines that find its guide put first."""
        positions, velocities, accelerations = track.lines
        return replace(
            self,
            positions=positions + self.positions,
            velocities=velocities + self.velocities,
            accelerations=accelerations + self.accelerations,
        )


def _unless_zero(quantity: Quantity) -> Expr:
    return quantity if quantity.value else ZERO


def signed_direction(symbol: str, formula: Expr) -> Quantity:
    """Defines an angle, brought within ±180°."""
    return define(symbol, formula - degrees(360 * round(formula.result() / 360)), "deg")


def given_angle(symbol: str, value: float) -> Expr:
    """A multiple of 90° is written as a number, so that its sine and cosine drop out."""
    return degrees(value) if value % 90 == 0 else given(symbol, value, "deg")


def bearing(symbol: str, vector: Vector) -> Quantity:
    """Defines the vector's angle from +x."""
    x, y = vector.x.result(), vector.y.result()
    if abs(x) < 1e-9 * abs(y):
        return define(symbol, degrees(90 if y > 0 else -90), "deg")
    slope = call("atan", vector.y / vector.x)
    half_turn = degrees(180 if x < 0 else 0)
    return define(symbol, slope - half_turn if y < 0 else slope + half_turn, "deg")


class Projections:
    """What is known so far of the studied position. Whatever is added to it is checked against the engine.

    A kind of group reads its starting data with `point`, `turning`, `length` and `track`, and gives its results to
    `add_turning`, `add_slider` and `add_block`.
    """

    def __init__(self, linkage: LinkageResults, section: Linkage | None = None) -> None:
        """With the variant's `section`, a point given by a radius and an angle is worked out from those."""
        self._places = section.points if section else {}
        self._mechanism, self._state = linkage.mechanism, linkage.studied_state
        self._sizes = Magnitudes.of(self._state)
        crank = self._state.links[1]
        self.crank_angle = Quantity("φ_{1}", self._mechanism.angle_at(self._state.crank_deg), "deg")
        self.crank_omega = Quantity("ω_{1}", crank.omega, "1/s")
        self.crank_epsilon = given("ε_{1}", crank.epsilon, "1/s2")
        self._links = {1: Turning(self.crank_angle, self.crank_omega, _unless_zero(self.crank_epsilon))}
        self._points: dict[str, Point] = {}
        for name, at in self._mechanism.pivots.items():
            x = given(f"x_{{{point(name)}}}", at.real, "m")
            y = given(f"y_{{{point(name)}}}", at.imag, "m")
            self._points[name] = Point(Vector(_unless_zero(x), _unless_zero(y)))
        self._on_guides: dict[str, Callable[[], Point]] = {}
        self._tracks: dict[GuidedGroup, Track] = {}
        self.workings: list[PointWorking] = []  # of the points, in the order that they were first needed

    def point(self, name: str) -> Point:
        """The point's projections, worked out the first time that they are needed."""
        if name not in self._points:
            link = self._mechanism.owners[name]
            found = self._on_guides[name]() if name in self._on_guides else self._carried(name, link)
            self._points[name], lines = self._named(found, point(name), self._state.points[name])
            self.workings.append(PointWorking(name, link, sum(lines, ())))
        return self._points[name]

    def _named(self, found: Point, symbol: str, exact: PointState) -> tuple[Point, tuple[tuple[Quantity, ...], ...]]:
        """The point with a quantity for each projection but the zero ones, and the lines that find those."""
        sizes = self._sizes
        rows = (
            (found.r, f"?_{{{symbol}}}", "m", exact.r, sizes.length),
            (found.v, f"v_{{{symbol}?}}", "m/s", exact.v, sizes.velocity),
            (found.a, f"a_{{{symbol}?}}", "m/s2", exact.a, sizes.acceleration),
        )
        vectors, lines = [], []
        for vector, template, unit, value, size in rows:
            parts = {
                axis: define(template.replace("?", axis), formula, unit).tied(part, size=size)
                for axis, formula, part in (("x", vector.x, value.real), ("y", vector.y, value.imag))
                if formula != ZERO
            }
            vectors.append(Vector(parts.get("x", ZERO), parts.get("y", ZERO)))
            lines.append(tuple(parts.values()))
        return Point(*vectors), tuple(lines)

    def _under(self, link: int, place: complex) -> PointState:
        """The engine's point of a link that is at `place`."""
        if not link:
            return PointState(place, 0j, 0j)
        return self._state.point_at(link, self._mechanism.bodies[link].origin, place)

    def angle(self, link: int) -> Quantity:
        """The angle of a link that no formula gives, as the engine finds it, from 0° to 360°."""
        return Quantity(f"φ_{{{link}}}", angle_of(self._state.links[link].axis), "deg")

    def origin(self, link: int) -> Point:
        """The projections of an earlier link's origin."""
        return self.point(self._mechanism.bodies[link].origin)

    def turning(self, link: int) -> Turning:
        """How an earlier link turns."""
        return self._links[link]

    def length(self, link: int) -> Quantity:
        """A bar's given length."""
        body = self._mechanism.bodies[link]
        assert body.end and body.length
        return given(length_symbol(body.origin, body.end), body.length, "m")

    def guide(self, group: GuidedGroup) -> tuple[Vector, Expr]:
        """The point that the group's guide is given through, and its angle."""
        through = Vector(*map(_unless_zero, guide_point(group)))
        return through, given_angle(f"α_{{{group.driven_link}}}", group.guide.angle)

    def track(self, group: GuidedGroup) -> Track:
        """The group's guide, whether it is fixed or moves."""
        if not (link := group.guide.link):
            through, angle = self.guide(group)
            return Track(Point(through), Turning(angle))
        if group not in self._tracks:
            local, slope = self.guide(group)
            carrier, line = self._links[link], group.guide.seen_in(self._state)
            angle = signed_direction(f"φ_{{{group.driven_link}}}", carrier.angle + slope).tied(line.angle, period=360)
            found = _on_link(self.origin(link), carrier, carrier.angle, local.x, local.y)
            origin, (places, *rates) = self._named(found, f"0{group.driven_link}", self._under(link, line.through))
            self._tracks[group] = Track(origin, replace(carrier, angle=angle), ((angle, *places), *rates))
        return self._tracks[group]

    def relative_to(
        self, track: Track, group: GuidedGroup, name: str
    ) -> tuple[Point, tuple[tuple[Quantity, ...], ...]]:
        """A point's place from the guide's point, and its velocity and acceleration relative to the guide's link."""
        own, origin, omega, epsilon = self.point(name), track.origin, track.turning.omega, track.turning.epsilon
        r, v, a = own.r - origin.r, own.v - origin.v, own.a - origin.a
        if omega == ZERO:
            return Point(r, v, a), ((), ())
        exact = self._state.points[name]
        under = self._under(group.guide.link, exact.r)
        speed = exact.v - under.v
        gain = exact.a - under.a - 2j * self._state.links[group.guide.link].omega * speed
        mark, sizes = f"_{{{point(name)}?}}^{{r}}", self._sizes

        def named(letter: str, x: Expr, y: Expr, unit: str, value: complex, size: float) -> tuple[Quantity, Quantity]:
            first = define(letter + mark.replace("?", "x"), x, unit).tied(value.real, size=size)
            return first, define(letter + mark.replace("?", "y"), y, unit).tied(value.imag, size=size)

        vx, vy = named("v", v.x + omega * r.y, v.y - omega * r.x, "m/s", speed, sizes.velocity)
        along_x = a.x + epsilon * r.y + omega**2 * r.x + 2 * omega * vy
        along_y = a.y - epsilon * r.x + omega**2 * r.y - 2 * omega * vx
        ax, ay = named("a", along_x, along_y, "m/s2", gain, sizes.acceleration)
        return Point(r, Vector(vx, vy), Vector(ax, ay)), ((vx, vy), (ax, ay))

    def add_turning(self, link: int, turning: Turning) -> None:
        """Records how a link turns."""
        exact = self._state.links[link]
        turning.angle.check(angle_of(exact.axis), period=360)
        turning.omega.check(exact.omega, size=self._sizes.omega)
        turning.epsilon.check(exact.epsilon, size=self._sizes.epsilon)
        self._links[link] = turning

    def add_slider(self, group: GuidedGroup, s: Expr, v: Expr, a: Expr) -> None:
        """Records the travel, the velocity and the acceleration of the group's link on its guide."""
        exact, line = self._state.points[group.joint], group.guide.seen_in(self._state)
        under, track = self._under(group.guide.link, exact.r), self.track(group)
        s.check(dot(exact.r - line.through, line.axis), size=self._sizes.length)
        v.check(dot(exact.v - under.v, line.axis), size=self._sizes.velocity)
        a.check(dot(exact.a - under.a, line.axis), size=self._sizes.acceleration)
        self.add_turning(group.driven_link, track.turning)
        origin, alpha, omega, epsilon = track.origin, track.turning.angle, track.turning.omega, track.turning.epsilon
        self._on_guides[group.joint] = lambda: Point(
            origin.r.plus(s, alpha),
            origin.v.plus(v, alpha).plus_across(omega * s, alpha),
            origin.a.plus(a - omega**2 * s, alpha).plus_across(epsilon * s + 2 * omega * v, alpha),
        )

    def add_block(self, link: int, turning: Turning, reach: Expr, sliding: Expr | None = None) -> None:
        """Records a block: how it turns, how far it is from the origin of its slot's link, and how fast it slides."""
        body = self._mechanism.bodies[link]
        assert body.guide_link
        block = self._state.points[body.origin]
        base = self._state.points[self._mechanism.bodies[body.guide_link].origin]
        axis = self._state.links[link].axis
        reach.check(dot(block.r - base.r, axis), size=self._sizes.length)
        if sliding is not None:
            sliding.check(dot(block.v - self._under(body.guide_link, block.r).v, axis), size=self._sizes.velocity)
        self.add_turning(link, turning)

    def checked_gain(self, link: int, gain: Quantity) -> Quantity:
        """A piston's acceleration relative to its cylinder, tied to the engine's."""
        body, axis = self._mechanism.bodies[link], self._state.links[link].axis
        exact = self._state.points[body.origin]
        under = self._under(body.guide_link or 0, exact.r)
        return gain.tied(dot(exact.a - under.a, axis), size=self._sizes.acceleration)

    def _carried(self, name: str, link: int) -> Point:
        body, turning = self._mechanism.bodies[link], self._links[link]
        base, local = self.point(body.origin), body.points[name]
        angle, place = turning.angle, self._places.get(name)
        along: Expr
        across: Expr = ZERO
        if local.imag and place and place.radius is not None and place.angle is not None:
            along = given(length_symbol(body.origin, name), place.radius, "m")
            angle += given(f"β_{{{point(name)}}}", place.angle, "deg")
        elif local.imag:
            along = _unless_zero(given(f"ξ_{{{point(name)}}}", local.real, "m"))
            across = given(f"η_{{{point(name)}}}", local.imag, "m")
        else:
            along = _unless_zero(given(length_symbol(body.origin, name), abs(local), "m"))
            if local.real < 0:
                along = -along
        return _on_link(base, turning, angle, along, across)


def _on_link(base: Point, turning: Turning, angle: Expr, along: Expr, across: Expr) -> Point:
    """The point that lies so far from `base`, along and across the direction at `angle`, on a link that turns so."""
    dx = along * cos(angle) - across * sin(angle)
    dy = along * sin(angle) + across * cos(angle)
    omega, epsilon = turning.omega, turning.epsilon
    return Point(
        Vector(base.r.x + dx, base.r.y + dy),
        Vector(base.v.x - omega * dy, base.v.y + omega * dx),
        Vector(base.a.x - epsilon * dy - omega**2 * dx, base.a.y + epsilon * dx - omega**2 * dy),
    )
