"""Shows two bars that are hinged to each other and to two known points."""

from collections.abc import Iterator

from tmmcalc.chapters.given import Field
from tmmcalc.chapters.linkage.kinds.base import (
    FirstGuess,
    Kind,
    PressureLines,
    Reach,
    Site,
    distance,
    length_field,
    typed_xy,
)
from tmmcalc.chapters.linkage.symbols import length_symbol
from tmmcalc.chapters.linkage.working.projections import (
    LoopSolution,
    Projections,
    Turning,
    bearing,
    signed_direction,
)
from tmmcalc.formula import Expr, call, cos, define, given, sin, sqrt
from tmmcalc.mechanics.linkage.groups.rrr import RRR
from tmmcalc.mechanics.linkage.mechanism import Crank
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.variant.schema import FieldPath


class RRRKind(Kind[RRR]):
    kind = "RRR"

    def solve_loop(self, known: Projections) -> LoopSolution:
        group = self.group
        i, j = group.links
        p, q = map(known.point, group.starts)
        first, second, span = known.length(i), known.length(j), q.r - p.r
        d = define(f"d_{{{i}}}", sqrt(span.x**2 + span.y**2), "m")
        theta = bearing(f"θ_{{{i}}}", span)
        opening = call("acos", (first**2 + d**2 - second**2) / (2 * first * d))
        closing = call("acos", (first**2 - d**2 - second**2) / (2 * second * d))
        phi1 = signed_direction(f"φ_{{{i}}}", theta + group.side * opening)
        phi2 = signed_direction(f"φ_{{{j}}}", theta + group.side * closing)
        dv, da, between = q.v - p.v, q.a - p.a, phi2 - phi1
        omega1 = define(f"ω_{{{i}}}", dv.along(phi2) / (first * sin(between)), "1/s")
        omega2 = define(f"ω_{{{j}}}", dv.along(phi1) / (second * sin(between)), "1/s")
        top1 = da.along(phi2) + omega1**2 * first * cos(between) - omega2**2 * second
        top2 = da.along(phi1) + omega1**2 * first - omega2**2 * second * cos(between)
        epsilon1 = define(f"ε_{{{i}}}", top1 / (first * sin(between)), "1/s2")
        epsilon2 = define(f"ε_{{{j}}}", top2 / (second * sin(between)), "1/s2")
        known.add_turning(i, Turning(phi1, omega1, epsilon1))
        known.add_turning(j, Turning(phi2, omega2, epsilon2))
        sides = p.r.plus(first, phi1), q.r.plus(second, phi2)
        return LoopSolution(sides, (d, theta, phi1, phi2), (omega1, omega2), (epsilon1, epsilon2))

    def pressure_angle(self, state: Snapshot) -> Expr:
        (first, second), joint = self.group.starts, self.group.joint
        a = given(length_symbol(first, joint), self.group.lengths[0], "m")
        b = given(length_symbol(second, joint), self.group.lengths[1], "m")
        span = distance(state, first, second)
        return call("asin", abs(a**2 + b**2 - span**2) / (2 * a * b))

    def pressure_lines(self, state: Snapshot) -> PressureLines:
        coupler, rocker = (state.links[link] for link in self.group.links)
        return PressureLines(self.group.joint, coupler.axis, 1j * rocker.axis)

    def given_fields(self, path: FieldPath) -> Iterator[Field]:
        for index, body in enumerate(self.group.bodies()):
            yield length_field(body, (*path, "lengths", index))

    def reach(self, state: Snapshot, crank: Crank) -> Reach:
        first, second = (state.points[name].r for name in self.group.starts)
        a, b = self.group.lengths
        ways = (second - first, first - second)
        if abs(first - second) < abs(a - b):  # one circle is inside the other, so both bars point the same way
            away = first - second if a < b else second - first
            ways = (away, away)
        return Reach(bars=[(first, a, ways[0]), (second, b, ways[1])])

    @classmethod
    def first_guess(cls, site: Site) -> FirstGuess:
        keys = {"from": [site.start, site.pivot], "joint": site.joint, "lengths": [site.bar, site.bar], "side": "left"}
        pivot = typed_xy(site.centre + 3 * site.radius * (1 - 1j))
        return FirstGuess(keys, {site.pivot: pivot}, bars=(site.first_link, site.first_link + 1))
