"""Shows a block in the slot of a yoke that slides along a guide."""

from collections.abc import Iterator
from dataclasses import replace

from tmmcalc.chapters.given import Field, Subject
from tmmcalc.chapters.linkage.kinds.base import (
    FirstGuess,
    Kind,
    Reach,
    Site,
    stretch_of,
    typed_xy,
)
from tmmcalc.chapters.linkage.working.projections import (
    LoopSolution,
    Projections,
    given_angle,
)
from tmmcalc.formula import Expr, cos, define, degrees, given, sin
from tmmcalc.mechanics.linkage.groups.rpp import RPP
from tmmcalc.mechanics.linkage.mechanism import Crank
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.variant.schema import FieldPath


class RPPKind(Kind[RPP]):
    kind = "RPP"

    def solve_loop(self, known: Projections) -> LoopSolution:
        group = self.group
        i, j = group.links
        p, track = known.point(group.start), known.track(group)
        relative, (velocities, accelerations) = known.relative_to(track, group, group.start)
        alpha, beta = track.turning.angle, given_angle(f"β_{{{j}}}", group.slot_angle)
        slot_deg = group.guide.angle + group.slot_angle
        slot = degrees(slot_deg) if slot_deg % 90 == 0 and not group.guide.link else alpha + beta
        s, v, a = (
            define(f"{letter}_{{{j}}}", (vector.x * sin(slot) - vector.y * cos(slot)) / sin(beta), unit)
            for letter, vector, unit in (("s", relative.r, "m"), ("v", relative.v, "m/s"), ("a", relative.a, "m/s2"))
        )
        reach = define(f"q_{{{i}}}", relative.r.across(alpha) / sin(beta), "m")
        known.add_block(i, replace(track.turning, angle=slot), reach)
        known.add_slider(group, s, v, a)
        sides = track.origin.r.plus(s, alpha).plus(reach, slot), p.r
        return LoopSolution(sides, (s, reach), (*velocities, v), (*accelerations, a)).after(track)

    def pressure_angle(self, state: Snapshot) -> Expr:
        return degrees(abs(90 - self.group.slot_angle % 180))

    def given_fields(self, path: FieldPath) -> Iterator[Field]:
        yoke = self.group.driven_link
        yield Field(Subject("slot", yoke), given(f"β_{{{yoke}}}", self.group.slot_angle, "deg"), (*path, "slot_angle"))

    def reach(self, state: Snapshot, crank: Crank) -> Reach:
        return Reach(
            guides=[stretch_of(self.group.guide.seen_in(state), state.points[self.group.start].r, 2 * crank.length)]
        )

    @classmethod
    def first_guess(cls, site: Site) -> FirstGuess:
        guide = {"through": typed_xy(site.centre + 2j * site.radius), "angle": 0}
        return FirstGuess({"from": site.start, "joint": site.joint, "slot_angle": 90, "guide": guide})
