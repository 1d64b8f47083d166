"""Shows a block in a slotted link that turns about its hinge."""

from collections.abc import Iterator

from tmmcalc.chapters.given import Field, Subject
from tmmcalc.chapters.linkage.kinds.base import FirstGuess, Kind, Site, distance, typed_xy
from tmmcalc.chapters.linkage.working.projections import LoopSolution, Projections, Turning, bearing, signed_direction
from tmmcalc.formula import Expr, Quantity, call, define, degrees, given, sqrt
from tmmcalc.formula.tree import ZERO
from tmmcalc.mechanics.linkage.groups.rpr import RPR
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.variant.schema import FieldPath


class RPRKind(Kind[RPR]):
    kind = "RPR"

    def solve_loop(self, known: Projections) -> LoopSolution:
        i, j = self.group.links
        p, q = map(known.point, self.group.starts)
        span, dv, da = p.r - q.r, p.v - q.v, p.a - q.a
        offset = self._offset if self.group.offset else ZERO
        reach = define(f"q_{{{i}}}", sqrt(span.x**2 + span.y**2 - offset**2), "m")
        phi = bearing(f"θ_{{{j}}}" if self.group.offset else f"φ_{{{j}}}", span)
        angles: tuple[Quantity, ...] = (phi,)
        if self.group.offset:
            phi = signed_direction(f"φ_{{{j}}}", phi - call("atan", offset / reach))
            angles += (phi,)
        omega = define(f"ω_{{{j}}}", dv.across(phi) / reach, "1/s")
        sliding = define(f"u_{{{i}}}", dv.along(phi) + omega * offset, "m/s")
        epsilon = define(f"ε_{{{j}}}", (da.across(phi) - 2 * omega * sliding + omega**2 * offset) / reach, "1/s2")
        turning = Turning(phi, omega, epsilon)
        known.add_block(i, turning, reach, sliding)
        known.add_turning(j, turning)
        accelerations: tuple[Quantity, ...] = (epsilon,)
        if self.group.is_cylinder:
            gain = define(f"a_{{{i}}}", da.along(phi) + omega**2 * reach + epsilon * offset, "m/s2")
            accelerations += (known.checked_gain(i, gain),)
        sides = q.r.plus(reach, phi).plus_across(offset, phi), p.r
        velocities = (omega, sliding) if self.group.offset else (sliding, omega)
        return LoopSolution(sides, (reach, *angles), velocities, accelerations)

    @property
    def _offset(self) -> Quantity:
        return given(f"e_{{{self.group.driven_link}}}", self.group.offset, "m")

    def pressure_angle(self, state: Snapshot) -> Expr:
        if not self.group.offset:
            return degrees(0)  # the block pushes square to the slot, the way the slot turns
        block, hinge = self.group.starts
        return call("asin", abs(self._offset) / distance(state, hinge, block))

    def given_fields(self, path: FieldPath) -> Iterator[Field]:
        if self.group.offset:
            yield Field(Subject("slot_offset", self.group.driven_link), self._offset, (*path, "offset"))

    @classmethod
    def first_guess(cls, site: Site) -> FirstGuess:
        pivot = typed_xy(site.centre + site.radius * (0.5 - 2.5j))
        return FirstGuess({"from": [site.start, site.pivot]}, {site.pivot: pivot}, bars=(site.first_link + 1,))
