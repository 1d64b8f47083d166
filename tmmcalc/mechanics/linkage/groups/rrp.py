"""A rod from a known point, and a slider on a guide."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tmmcalc.common.vectors import Scalars, Vectors, components, cross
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
from tmmcalc.mechanics.linkage.relations import Relation, Turn


@dataclass(frozen=True)
class RRP(GuidedGroup):
    kind = "RRP"
    species = 2

    start: str
    length: float
    side: int  # +1: the joint is ahead of the start along the guide

    def pushed_velocity(self, motion: Motion) -> Vectors:
        pushed = motion.points[self.start]
        return pushed.v - self.guide.track(motion).point_at(pushed.r).v

    @property
    def piston_head(self) -> int:
        return self.side

    def bodies(self) -> tuple[Body, Body]:
        rod = Body(self.links[0], Role.BAR, self.start, self.joint, self.length)
        return rod, Body(self.links[1], Role.SLIDER, self.joint, guide_link=self.guide.link)

    def pairs(self, owners: Mapping[str, int]) -> tuple[Pair, Pair, Pair]:
        outer = Pair((owners[self.start], self.links[0]), self.start)
        return outer, Pair(self.links, self.joint), Pair((self.guide.link, self.links[1]), self.joint, prismatic=True)

    def relations(self) -> tuple[Relation, Relation]:
        return Turn(self.links[0], self.start, self.joint), self.guide_relation()

    def margin(self, motion: Motion) -> Scalars:
        track = self.guide.track(motion)
        offset = cross(track.axis, motion.points[self.start].r - track.origin.r)
        return np.asarray(1 - (offset / self.length) ** 2)

    def place(self, motion: Motion) -> Placement:
        p, track = motion.points[self.start], self.guide.track(motion)
        local = (p.r - track.origin.r) * track.axis.conjugate()
        reach = self.side * np.sqrt(self.length**2 - local.imag**2)
        rod, under = (reach - 1j * local.imag) * track.axis, track.point(local.real + reach)
        speed, omega = components(p.v - under.v, track.axis, -1j * rod)
        known = p.a - omega**2 * rod - under.a - self.coriolis(track, speed)
        gain, epsilon = components(known, track.axis, -1j * rod)
        slider = self.sliding(track, under, speed, gain)
        return LinkMotion(p, rod / self.length, omega, epsilon), slider, self.joints(slider, under)

    def reactions(self, motion: Motion, first: Wrench, second: Wrench) -> tuple[Reaction, Reaction, Reaction]:
        joint, rod = motion.points[self.joint].r, motion.links[self.links[0]]
        normal = 1j * motion.links[self.links[1]].axis
        across = across_bar(first, rod.origin.r, joint)
        along, support = components(-(first.force + second.force + across), rod.axis, normal)
        outer = across + along * rod.axis
        return Reaction(outer), Reaction(outer + first.force), Reaction(support * normal, -second.about(joint))

    def pressure_angle(self, motion: Motion) -> Scalars:
        return angle_between_lines(motion.links[self.links[0]].axis, motion.links[self.links[1]].axis)
