"""A block hinged at a known point slides in the slot of a yoke, which slides on a fixed guide."""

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
from tmmcalc.mechanics.linkage.motion import LinkMotion, Motion
from tmmcalc.mechanics.linkage.relations import Guided, Relation, Slide


@dataclass(frozen=True)
class RPP(GuidedGroup):
    kind = "RPP"
    species = 5

    start: str
    slot_angle: float  # from the guide

    @property
    def slot(self) -> complex:
        """The slot's direction."""
        return direction(self.guide.angle + self.slot_angle)

    def bodies(self) -> tuple[Body, Body]:
        block = Body(self.links[0], Role.BLOCK, self.start, guide_link=self.links[1])
        return block, Body(self.links[1], Role.YOKE, self.joint, guide_link=0)

    def pairs(self, owners: Mapping[str, int]) -> tuple[Pair, Pair, Pair]:
        return (
            Pair((owners[self.start], self.links[0]), self.start),
            Pair(self.links, self.start, prismatic=True),
            Pair((0, self.links[1]), self.joint, prismatic=True),
        )

    def relations(self) -> tuple[Relation, Relation]:
        return Slide(self.links[0], self.start, self.joint), Guided(self.links[1], self.joint)

    def margin(self, motion: Motion) -> Scalars:
        return np.full(len(motion.crank_deg), cross(self.guide.axis, self.slot) ** 2)

    def place(self, motion: Motion) -> Placement:
        p, axis = motion.points[self.start], self.guide.axis
        s, v, a = (components(vector, axis, self.slot)[0] for vector in (p.r - self.guide.through, p.v, p.a))
        joint = self.guide.point(s, v, a)
        return LinkMotion.translating(p, self.slot), LinkMotion.translating(joint, axis), {self.joint: joint}

    def reactions(self, motion: Motion, first: Wrench, second: Wrench) -> tuple[Reaction, Reaction, Reaction]:
        p, joint = motion.points[self.start].r, motion.points[self.joint].r
        size, support = components(-second.force, 1j * self.slot, 1j * self.guide.axis)
        push, couple = size * 1j * self.slot, first.about(p)
        on_guide = Reaction(support * 1j * self.guide.axis, -second.plus(push, p, couple).about(joint))
        return Reaction(push - first.force), Reaction(push, couple), on_guide

    def pressure_angle(self, motion: Motion) -> Scalars:
        return angle_between_lines(1j * motion.links[self.links[0]].axis, self.guide.axis)
