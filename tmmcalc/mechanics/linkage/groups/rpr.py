"""A block hinged at one known point slides in a slotted link hinged at another."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tmmcalc.common.vectors import Scalars, Vectors, cross, dot
from tmmcalc.mechanics.linkage.groups.base import Body, Dyad, Guide, Pair, Placement, Reaction, Role, Wrench
from tmmcalc.mechanics.linkage.motion import LinkMotion, Motion, coincident
from tmmcalc.mechanics.linkage.relations import Relation, Slide, Turn


@dataclass(frozen=True)
class RPR(Dyad):
    kind = "RPR"
    species = 3

    starts: tuple[str, str]  # the block's hinge, the slotted link's hinge
    offset: float = 0.0  # m; the slot passes that far to the left of the slotted link's hinge
    is_cylinder: bool = False  # whether the block is a piston, whose travel in the slot counts and may be loaded

    @property
    def forms(self) -> tuple[str, ...]:
        return ("offset",) * bool(self.offset) + ("cylinder",) * self.is_cylinder

    @property
    def slot(self) -> Guide:
        return Guide(1j * self.offset, 0, self.links[1])

    def guides(self) -> dict[int, Guide]:
        return {self.links[0]: self.slot} if self.is_cylinder else {}

    @property
    def under_block(self) -> str:
        """The point of the slotted link that the block is passing."""
        return coincident(self.starts[0], self.links[1])

    def pushed_velocity(self, motion: Motion) -> Vectors:
        return motion.points[self.starts[0]].v - motion.points[self.starts[1]].v

    @property
    def piston_head(self) -> int:
        return -1

    @property
    def cylinder_hinges(self) -> tuple[str, str] | None:
        return None if self.offset else self.starts

    def bodies(self) -> tuple[Body, Body]:
        block = Body(self.links[0], Role.BLOCK, self.starts[0], guide_link=self.links[1], is_piston=self.is_cylinder)
        return block, Body(self.links[1], Role.SLOTTED, self.starts[1], self.under_block)

    def pairs(self, owners: Mapping[str, int]) -> tuple[Pair, Pair, Pair]:
        first, second = (Pair((owners[self.starts[i]], self.links[i]), self.starts[i]) for i in (0, 1))
        return first, Pair(self.links, self.starts[0], prismatic=True), second

    def relations(self) -> tuple[Relation, Relation]:
        sliding = Slide(self.links[0], self.starts[0], self.under_block)
        return sliding, Turn(self.links[1], self.starts[1], self.under_block)

    def margin(self, motion: Motion) -> Scalars:
        span = motion.points[self.starts[0]].r - motion.points[self.starts[1]].r
        reaches = [abs(point.r - motion.links[1].origin.r) for point in motion.points.values()]
        size = np.nansum(np.square(reaches), axis=0)  # the points of a jammed group have no place
        return np.asarray((dot(span, span) - self.offset**2) / size)

    def place(self, motion: Motion) -> Placement:
        p, q = (motion.points[name] for name in self.starts)
        along = np.sqrt(dot(p.r - q.r, p.r - q.r) - self.offset**2)
        local = along + 1j * self.offset
        axis = (p.r - q.r) / local
        omega = cross(axis, p.v - q.v) / along
        sliding = dot(axis, p.v - q.v) + omega * self.offset
        across = cross(axis, p.a - q.a) - 2 * self.coriolis_share * omega * sliding
        epsilon = (across + omega**2 * self.offset) / along
        slotted = LinkMotion(q, axis, omega, epsilon)
        return LinkMotion(p, axis, omega, epsilon), slotted, {self.under_block: slotted.point(local)}

    def reactions(self, motion: Motion, first: Wrench, second: Wrench) -> tuple[Reaction, Reaction, Reaction]:
        p, q = (motion.points[name].r for name in self.starts)
        couple, axis = first.about(p), motion.links[self.links[1]].axis
        push = -1j * axis * (couple + second.about(q)) / dot(p - q, axis)
        return Reaction(push - first.force), Reaction(push, couple), Reaction(-push - second.force)

    def pressure_angle(self, motion: Motion) -> Scalars:
        """The block pushes square to the slot, and the slotted link's point moves square to the line from its hinge."""
        p, q = (motion.points[name].r for name in self.starts)
        return np.asarray(np.degrees(np.arcsin(abs(self.offset) / abs(p - q))))
