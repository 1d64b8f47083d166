"""A block hinged at a known point slides in the slot of a yoke, which slides on a guide."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tmmcalc.common.vectors import Scalars, components, cross, direction
from tmmcalc.mechanics.linkage.groups.base import (
    Body,
    GuidedGroup,
    Pair,
    Placement,
    Reaction,
    Role,
    Wrench,
    angle_between_lines,
)
from tmmcalc.mechanics.linkage.motion import LinkMotion, Motion, coincident
from tmmcalc.mechanics.linkage.relations import Guided, Relation, Slide


@dataclass(frozen=True)
class RPP(GuidedGroup):
    kind = "RPP"
    species = 5

    start: str
    slot_angle: float  # from the guide

    @property
    def slot(self) -> complex:
        """The slot's direction, in the frame of the link that carries the guide."""
        return direction(self.guide.angle + self.slot_angle)

    def bodies(self) -> tuple[Body, Body]:
        block = Body(self.links[0], Role.BLOCK, self.start, guide_link=self.links[1])
        return block, Body(self.links[1], Role.YOKE, self.joint, guide_link=self.guide.link)

    def pairs(self, owners: Mapping[str, int]) -> tuple[Pair, Pair, Pair]:
        return (
            Pair((owners[self.start], self.links[0]), self.start),
            Pair(self.links, self.start, prismatic=True),
            Pair((self.guide.link, self.links[1]), self.joint, prismatic=True),
        )

    def relations(self) -> tuple[Relation, Relation]:
        block, yoke = self.links
        if not self.guide.link:
            return Slide(block, self.start, self.joint), Guided(yoke, self.joint)
        # The yoke turns now, so the plans first find its point under the block.
        on_yoke, on_carrier = coincident(self.start, yoke), coincident(self.start, self.guide.link)
        return Slide(block, self.start, on_yoke), Slide(yoke, on_carrier, on_yoke)

    def passed_points(self) -> list[tuple[int, str]]:
        return [(self.guide.link, coincident(self.start, self.guide.link))] if self.guide.link else []

    def margin(self, motion: Motion) -> Scalars:
        return np.full(len(motion.crank_deg), cross(self.guide.axis, self.slot) ** 2)

    def place(self, motion: Motion) -> Placement:
        p, track = motion.points[self.start], self.guide.track(motion)
        block = LinkMotion(p, track.axis * (self.slot / self.guide.axis), track.omega, track.epsilon)
        on_carrier = track.point_at(p.r)
        s, _ = components(p.r - track.origin.r, track.axis, block.axis)
        speed, sliding = components(p.v - on_carrier.v, track.axis, block.axis)
        known = p.a - on_carrier.a - self.coriolis(track, speed) - self.coriolis(block, sliding)
        yoke = self.sliding(track, track.point(s), speed, components(known, track.axis, block.axis)[0])
        points = {self.joint: yoke.origin}
        if self.guide.link:
            points[coincident(self.start, self.guide.link)] = on_carrier
            points[coincident(self.start, self.links[1])] = yoke.point_at(p.r)
        return block, yoke, points

    def reactions(self, motion: Motion, first: Wrench, second: Wrench) -> tuple[Reaction, Reaction, Reaction]:
        p, joint = motion.points[self.start].r, motion.points[self.joint].r
        across_slot, across_guide = (1j * motion.links[link].axis for link in self.links)
        size, support = components(-second.force, across_slot, across_guide)
        push, couple = size * across_slot, first.about(p)
        on_guide = Reaction(support * across_guide, -second.plus(push, p, couple).about(joint))
        return Reaction(push - first.force), Reaction(push, couple), on_guide

    def pressure_angle(self, motion: Motion) -> Scalars:
        return angle_between_lines(1j * motion.links[self.links[0]].axis, motion.links[self.links[1]].axis)
