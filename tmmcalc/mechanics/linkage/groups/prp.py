"""A block sliding along a known link's axis is hinged to a slider on a guide."""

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
    angle_between_lines,
)
from tmmcalc.mechanics.linkage.motion import LinkMotion, Motion, coincident
from tmmcalc.mechanics.linkage.relations import Relation, Slide


@dataclass(frozen=True)
class PRP(GuidedGroup):
    kind = "PRP"
    species = 4

    slot_link: int

    @property
    def slotted(self) -> int:
        return self.slot_link

    @property
    def under_block(self) -> str:
        """The point of the slot that the block is passing."""
        return coincident(self.joint, self.slot_link)

    def bodies(self) -> tuple[Body, Body]:
        block = Body(self.links[0], Role.BLOCK, self.joint, guide_link=self.slot_link)
        return block, Body(self.links[1], Role.SLIDER, self.joint, guide_link=self.guide.link)

    def pairs(self, owners: Mapping[str, int]) -> tuple[Pair, Pair, Pair]:
        return (
            Pair((self.slot_link, self.links[0]), self.joint, prismatic=True),
            Pair(self.links, self.joint),
            Pair((self.guide.link, self.links[1]), self.joint, prismatic=True),
        )

    def relations(self) -> tuple[Relation, Relation]:
        return Slide(self.links[0], self.under_block, self.joint), self.guide_relation()

    def margin(self, motion: Motion) -> Scalars:
        return np.asarray(cross(motion.links[self.slot_link].axis, self.guide.track(motion).axis) ** 2)

    def place(self, motion: Motion) -> Placement:
        slot, track = motion.links[self.slot_link], self.guide.track(motion)
        s, along = components(slot.origin.r - track.origin.r, track.axis, -slot.axis)
        in_slot, under = slot.point(along), track.point(s)
        speed, sliding = components(in_slot.v - under.v, track.axis, -slot.axis)
        known = in_slot.a + self.coriolis(slot, sliding) - under.a - self.coriolis(track, speed)
        slider = self.sliding(track, under, speed, components(known, track.axis, -slot.axis)[0])
        block = LinkMotion(slider.origin, slot.axis, slot.omega, slot.epsilon)
        return block, slider, {self.under_block: in_slot} | self.joints(slider, under)

    def reactions(self, motion: Motion, first: Wrench, second: Wrench) -> tuple[Reaction, Reaction, Reaction]:
        joint = motion.points[self.joint].r
        normals = 1j * motion.links[self.slot_link].axis, 1j * motion.links[self.links[1]].axis
        push, support = components(-(first.force + second.force), *normals)
        return (
            Reaction(push * normals[0], -first.about(joint)),
            Reaction(push * normals[0] + first.force),
            Reaction(support * normals[1], -second.about(joint)),
        )

    def pressure_angle(self, motion: Motion) -> Scalars:
        return angle_between_lines(1j * motion.links[self.slot_link].axis, motion.links[self.links[1]].axis)
