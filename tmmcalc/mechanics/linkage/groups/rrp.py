"""A rod from a known point, and a slider on a fixed guide."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tmmcalc.common.vectors import Scalars, components, cross
from tmmcalc.mechanics.linkage.groups.base import (
    Body,
    GuidedGroup,
    Pair,
    Placement,
    Reaction,
    Role,
    Wrench,
    across_bar,
    angle_between_lines,
)
from tmmcalc.mechanics.linkage.motion import LinkMotion, Motion
from tmmcalc.mechanics.linkage.relations import Guided, Relation, Turn


@dataclass(frozen=True)
class RRP(GuidedGroup):
    kind = "RRP"
    species = 2

    start: str
    length: float
    side: int  # +1: the joint is ahead of the start along the guide

    def bodies(self) -> tuple[Body, Body]:
        rod = Body(self.links[0], Role.BAR, self.start, self.joint, self.length)
        return rod, Body(self.links[1], Role.SLIDER, self.joint, guide_link=0)

    def pairs(self, owners: Mapping[str, int]) -> tuple[Pair, Pair, Pair]:
        outer = Pair((owners[self.start], self.links[0]), self.start)
        return outer, Pair(self.links, self.joint), Pair((0, self.links[1]), self.joint, prismatic=True)

    def relations(self) -> tuple[Relation, Relation]:
        return Turn(self.links[0], self.start, self.joint), Guided(self.links[1], self.joint)

    def margin(self, motion: Motion) -> Scalars:
        offset = cross(self.guide.axis, motion.points[self.start].r - self.guide.through)
        return np.asarray(1 - (offset / self.length) ** 2)

    def place(self, motion: Motion) -> Placement:
        p, axis = motion.points[self.start], self.guide.axis
        local = (p.r - self.guide.through) * axis.conjugate()
        reach = self.side * np.sqrt(self.length**2 - local.imag**2)
        rod = (reach - 1j * local.imag) * axis
        speed, omega = components(p.v, axis, -1j * rod)
        acceleration, epsilon = components(p.a - omega**2 * rod, axis, -1j * rod)
        joint = self.guide.point(local.real + reach, speed, acceleration)
        return (
            LinkMotion(p, rod / self.length, omega, epsilon),
            LinkMotion.translating(joint, axis),
            {self.joint: joint},
        )

    def reactions(self, motion: Motion, first: Wrench, second: Wrench) -> tuple[Reaction, Reaction, Reaction]:
        joint, rod, normal = motion.points[self.joint].r, motion.links[self.links[0]], 1j * self.guide.axis
        across = across_bar(first, rod.origin.r, joint)
        along, support = components(-(first.force + second.force + across), rod.axis, normal)
        outer = across + along * rod.axis
        return Reaction(outer), Reaction(outer + first.force), Reaction(support * normal, -second.about(joint))

    def pressure_angle(self, motion: Motion) -> Scalars:
        return angle_between_lines(motion.links[self.links[0]].axis, self.guide.axis)
