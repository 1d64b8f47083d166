"""Shows a rod that drives a slider along a guide."""

from collections.abc import Iterator

from tmmcalc.chapters.given import Field
from tmmcalc.chapters.linkage.kinds.base import (
    FirstGuess,
    Kind,
    PressureLines,
    Reach,
    Site,
    coordinates,
    foot_on,
    length_field,
    stretch_of,
    typed_xy,
)
from tmmcalc.chapters.linkage.symbols import guide_point, length_symbol
from tmmcalc.chapters.linkage.working.projections import (
    LoopSolution,
    Projections,
    Turning,
    signed_direction,
)
from tmmcalc.common.vectors import cross
from tmmcalc.formula import Expr, Quantity, call, cos, define, degrees, given, sin
from tmmcalc.mechanics.linkage.groups.rrp import RRP
from tmmcalc.mechanics.linkage.mechanism import Crank
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.variant.schema import FieldPath


class RRPKind(Kind[RRP]):
    kind = "RRP"

    def solve_loop(self, known: Projections) -> LoopSolution:
        group = self.group
        i, j = group.links
        p, rod = known.point(group.start), known.length(i)
        track = known.track(group)
        origin, alpha, spin, gain = track.origin, track.turning.angle, track.turning.omega, track.turning.epsilon
        dr, dv, da = p.r - origin.r, p.v - origin.v, p.a - origin.a
        lean = call("asin", dr.across(alpha) / rod)
        phi = signed_direction(f"φ_{{{i}}}", alpha - lean if group.side > 0 else alpha + degrees(180) + lean)
        tilt = phi - alpha
        s = define(f"s_{{{j}}}", dr.along(alpha) + rod * cos(tilt), "m")
        omega = define(f"ω_{{{i}}}", (spin * s - dv.across(alpha)) / (rod * cos(tilt)), "1/s")
        v = define(f"v_{{{j}}}", dv.along(alpha) - omega * rod * sin(tilt), "m/s")
        across = omega**2 * rod * sin(tilt) - da.across(alpha) + gain * s + 2 * spin * v
        epsilon = define(f"ε_{{{i}}}", across / (rod * cos(tilt)), "1/s2")
        along = da.along(alpha) - epsilon * rod * sin(tilt) - omega**2 * rod * cos(tilt) + spin**2 * s
        a = define(f"a_{{{j}}}", along, "m/s2")
        known.add_turning(i, Turning(phi, omega, epsilon))
        known.add_slider(group, s, v, a)
        sides = p.r.plus(rod, phi), origin.r.plus(s, alpha)
        return LoopSolution(sides, (phi, s), (omega, v), (epsilon, a)).after(track)

    def pressure_angle(self, state: Snapshot) -> Expr:
        group, guide = self.group, self.group.guide.seen_in(state)
        place, (x0, y0) = state.points[group.start].r, coordinates(f"{group.driven_link}", guide.through)
        x, y = coordinates(group.start, place)
        if not group.guide.link:
            x0, y0 = guide_point(group)
        dx, dy = (own - other if other.value else own for own, other in ((x, x0), (y, y0)))
        angle = Quantity(f"{'φ' if group.guide.link else 'α'}_{{{group.driven_link}}}", guide.angle, "deg")
        across = dy if guide.angle % 180 == 0 else dx if guide.angle % 180 == 90 else dy * cos(angle) - dx * sin(angle)
        offset = define("d", abs(across), "m").tied(abs(cross(guide.axis, place - guide.through)), size=group.length)
        rod = given(length_symbol(group.start, group.joint), group.length, "m")
        return call("asin", offset / rod)

    def pressure_lines(self, state: Snapshot) -> PressureLines:
        rod, slider = (state.links[link] for link in self.group.links)
        return PressureLines(self.group.joint, rod.axis, slider.axis)

    def given_fields(self, path: FieldPath) -> Iterator[Field]:
        yield length_field(self.group.bodies()[0], (*path, "length"))

    def reach(self, state: Snapshot, crank: Crank) -> Reach:
        guide, length, start = self.group.guide.seen_in(state), self.group.length, state.points[self.group.start].r
        rod = (start, length, foot_on(guide, start) - start)
        return Reach([rod], [stretch_of(guide, start, max(length, 2 * crank.length))])

    @classmethod
    def first_guess(cls, site: Site) -> FirstGuess:
        guide = {"through": typed_xy(site.centre + 0.3j * site.radius), "angle": 0}
        keys = {"from": site.start, "joint": site.joint, "length": site.bar, "guide": guide, "side": "ahead"}
        return FirstGuess(keys, bars=(site.first_link,))
