"""Shows a block that slides along an earlier link and is hinged to a slider on a guide."""

from typing import Any

import numpy as np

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
)
from tmmcalc.common.messages import Message
from tmmcalc.common.vectors import angle_of
from tmmcalc.errors import InputError
from tmmcalc.formula import Expr, Quantity, call, cos, define, given, sin
from tmmcalc.mechanics.linkage.groups.prp import PRP
from tmmcalc.mechanics.linkage.mechanism import Crank
from tmmcalc.mechanics.linkage.motion import Snapshot

_LEAST_CROSSING = 0.3  # the sine of the angle between a slot and the guide


class PRPKind(Kind[PRP]):
    kind = "PRP"
    least_drawn_margin = 0.02  # a block on a slot nearly parallel to its guide would be far off the picture

    def solve_loop(self, known: Projections) -> LoopSolution:
        group = self.group
        i, j = group.links
        track, slot, base = known.track(group), known.turning(group.slot_link), known.origin(group.slot_link)
        origin, alpha, spin, gain = track.origin, track.turning.angle, track.turning.omega, track.turning.epsilon
        phi, offset, dv, da = slot.angle, base.r - origin.r, base.v - origin.v, base.a - origin.a
        crossing, leaning = sin(alpha - phi), cos(alpha - phi)
        reach = define(f"q_{{{i}}}", offset.across(alpha) / crossing, "m")
        s = define(f"s_{{{j}}}", offset.across(phi) / crossing, "m")
        v = define(f"v_{{{j}}}", (dv.across(phi) + slot.omega * reach - spin * s * leaning) / crossing, "m/s")
        sliding = define(f"u_{{{i}}}", v * leaning - dv.along(phi) - spin * s * crossing, "m/s")
        across_slot = da.across(phi) + slot.epsilon * reach + 2 * slot.omega * sliding
        a = define(f"a_{{{j}}}", (across_slot - (gain * s + 2 * spin * v) * leaning) / crossing + spin**2 * s, "m/s2")
        known.add_block(i, slot, reach, sliding)
        known.add_slider(group, s, v, a)
        sides = base.r.plus(reach, phi), origin.r.plus(s, alpha)
        return LoopSolution(sides, (reach, s), (v, sliding), (a,)).after(track)

    def pressure_angle(self, state: Snapshot) -> Expr:
        group = self.group
        slot = Quantity(f"φ_{{{group.slot_link}}}", angle_of(state.links[group.slot_link].axis), "deg")
        guide = given(f"α_{{{group.driven_link}}}", group.guide.angle, "deg")
        if group.guide.link:
            guide = Quantity(f"φ_{{{group.driven_link}}}", group.guide.seen_in(state).angle, "deg")
        return call("asin", abs(cos(slot - guide)))

    def reach(self, state: Snapshot, crank: Crank) -> Reach:
        return Reach(guides=[stretch_of(self.group.guide.seen_in(state), state.points[crank.pin].r, 2 * crank.length)])

    @classmethod
    def first_guess(cls, site: Site) -> FirstGuess:
        link, guide = _slot_and_guide(site)
        return FirstGuess({"slot_link": link, "joint": site.joint, "guide": guide})


def _slot_and_guide(site: Site) -> tuple[int, dict[str, Any]]:
    """The last link that swings little enough, and a guide across its middle position."""
    mechanism, turn = site.mechanism, site.turn
    swinging = [body for body in mechanism.bodies.values() if body.end]
    for body in sorted(swinging, key=lambda body: (body.origin not in mechanism.pivots, -body.link)):
        moving = turn.links[body.link]
        way = complex(np.exp(1j * np.angle(moving.axis.mean())))
        if (moving.axis / way).real.min() > _LEAST_CROSSING:
            length = max(abs(turn.points[name].r - moving.origin.r).max() for name in (*body.points, body.end) if name)
            through = complex(moving.origin.r.mean() + 1.3 * length * way)
            return body.link, {"through": typed_xy(through), "angle": round(np.angle(way, deg=True) + 90)}
    message = Message("no link swings so that a block on it could drive a slider; add a rocker first")
    raise InputError.at("linkage.groups", message)
