"""Three hinges: two bars from known points meet in a joint."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tmmcalc.common.vectors import Scalars, components, dot, joined
from tmmcalc.mechanics.linkage.groups.base import (
    Body,
    Dyad,
    Pair,
    Placement,
    Reaction,
    Role,
    Wrench,
    across_bar,
    angle_between_lines,
)
from tmmcalc.mechanics.linkage.motion import LinkMotion, Motion
from tmmcalc.mechanics.linkage.relations import Relation, Turn


@dataclass(frozen=True)
class RRR(Dyad):
    kind = "RRR"
    species = 1

    starts: tuple[str, str]
    joint: str
    lengths: tuple[float, float]
    side: int  # +1: the joint is to the left of the line from the first start to the second

    def bodies(self) -> tuple[Body, Body]:
        first, second = (Body(self.links[i], Role.BAR, self.starts[i], self.joint, self.lengths[i]) for i in (0, 1))
        return first, second

    def pairs(self, owners: Mapping[str, int]) -> tuple[Pair, Pair, Pair]:
        first, second = (Pair((owners[self.starts[i]], self.links[i]), self.starts[i]) for i in (0, 1))
        return first, Pair(self.links, self.joint), second

    def relations(self) -> tuple[Relation, Relation]:
        return Turn(self.links[0], self.starts[0], self.joint), Turn(self.links[1], self.starts[1], self.joint)

    def margin(self, motion: Motion) -> Scalars:
        span = motion.points[self.starts[1]].r - motion.points[self.starts[0]].r
        a, b = self.lengths
        return np.asarray(1 - ((a * a + b * b - dot(span, span)) / (2 * a * b)) ** 2)

    def place(self, motion: Motion) -> Placement:
        p, q = (motion.points[name] for name in self.starts)
        a, b = self.lengths
        span = q.r - p.r
        square = dot(span, span)
        along = (a * a - b * b) / 2 / square + 0.5
        across = self.side * np.sqrt(a * a / square - along**2)
        first = span * joined(along, across)
        second = first - span
        # Projecting the loop's derivatives on each bar in turn leaves only the other's unknown.
        on_first, on_second, inverse = first.conjugate(), second.conjugate(), 1 / (across * square)
        v, acceleration, bars = q.v - p.v, q.a - p.a, (a * a + b * b - square) / 2
        omega1, omega2 = (v * on_second).real * inverse, (v * on_first).real * inverse
        squared1, squared2 = omega1**2, omega2**2
        epsilon1 = ((acceleration * on_second).real + squared1 * bars - squared2 * (b * b)) * inverse
        epsilon2 = ((acceleration * on_first).real + squared1 * (a * a) - squared2 * bars) * inverse
        first *= 1 / a
        second *= 1 / b
        link = LinkMotion(p, first, omega1, epsilon1)
        return link, LinkMotion(q, second, omega2, epsilon2), {self.joint: link.point(a)}

    def reactions(self, motion: Motion, first: Wrench, second: Wrench) -> tuple[Reaction, Reaction, Reaction]:
        joint = motion.points[self.joint].r
        link1, link2 = (motion.links[link] for link in self.links)
        across1, across2 = across_bar(first, link1.origin.r, joint), across_bar(second, link2.origin.r, joint)
        along1, along2 = components(-(first.force + second.force + across1 + across2), link1.axis, link2.axis)
        outer = across1 + along1 * link1.axis
        return Reaction(outer), Reaction(outer + first.force), Reaction(across2 + along2 * link2.axis)

    def pressure_angle(self, motion: Motion) -> Scalars:
        return angle_between_lines(motion.links[self.links[0]].axis, 1j * motion.links[self.links[1]].axis)
