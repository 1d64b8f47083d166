"""Shows a block in a slotted link that turns about its hinge."""

from tmmcalc.chapters.linkage.kinds.base import FirstGuess, Kind, Site, typed_xy
from tmmcalc.chapters.linkage.working.projections import LoopSolution, Projections, Turning, bearing
from tmmcalc.formula import Expr, define, degrees, sqrt
from tmmcalc.mechanics.linkage.groups.rpr import RPR
from tmmcalc.mechanics.linkage.motion import Snapshot


class RPRKind(Kind[RPR]):
    kind = "RPR"

    def solve_loop(self, known: Projections) -> LoopSolution:
        i, j = self.group.links
        p, q = map(known.point, self.group.starts)
        span, dv, da = p.r - q.r, p.v - q.v, p.a - q.a
        reach = define(f"q_{{{i}}}", sqrt(span.x**2 + span.y**2), "m")
        phi = bearing(f"φ_{{{j}}}", span)
        sliding = define(f"u_{{{i}}}", dv.along(phi), "m/s")
        omega = define(f"ω_{{{j}}}", dv.across(phi) / reach, "1/s")
        epsilon = define(f"ε_{{{j}}}", (da.across(phi) - 2 * omega * sliding) / reach, "1/s2")
        turning = Turning(phi, omega, epsilon)
        known.add_block(i, turning, reach, sliding)
        known.add_turning(j, turning)
        return LoopSolution((q.r.plus(reach, phi), p.r), (reach, phi), (sliding, omega), (epsilon,))

    def pressure_angle(self, state: Snapshot) -> Expr:
        return degrees(0)  # the block pushes square to the slot, the way the slot turns

    @classmethod
    def first_guess(cls, site: Site) -> FirstGuess:
        pivot = typed_xy(site.centre + site.radius * (0.5 - 2.5j))
        return FirstGuess({"from": [site.start, site.pivot]}, {site.pivot: pivot}, bars=(site.first_link + 1,))
