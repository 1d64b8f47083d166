"""The group of class III: a base link that hangs on three leads, with six hinges in all."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from tmmcalc.common.vectors import Scalars, Vectors, cross, dot
from tmmcalc.mechanics.linkage.course import Course, follow
from tmmcalc.mechanics.linkage.groups.base import (
    Body,
    Group,
    Pair,
    Placement,
    Reaction,
    Role,
    Wrench,
    across_bar,
    angle_between_lines,
)
from tmmcalc.mechanics.linkage.motion import LinkMotion, Motion, PointMotion
from tmmcalc.mechanics.linkage.platform import Platform, Pose, Stays
from tmmcalc.mechanics.linkage.relations import Turn
from tmmcalc.mechanics.linkage.search import Arc

_NEWTON_STEPS = 3  # from the course's guess; each one doubles the digits
_CLEARLY_NEARER = 0.7  # the chosen assembly's distance from `near`, over that of the next one, at the most


@dataclass(frozen=True)
class Triad(Group):
    """Its links are the three leads and then the base. It has no motion until it is `followed`."""

    kind = "triad"
    species = 0  # Artobolevsky numbers only the kinds of class II
    assur_class = 3
    order = 3

    starts: tuple[str, ...]
    joints: tuple[str, ...]
    lengths: tuple[float, ...]
    sides: tuple[float, ...]  # of the base: from joint 0 to 1, from 1 to 2, and from 2 to 0
    near_angle: float
    near: tuple[complex, ...]  # the joints' rough places at that crank angle
    hand: int = 1  # +1 if the joints go round the base counter-clockwise
    driving: int = 0  # the first lead whose outer hinge moves
    course: Course | None = field(default=None, compare=False, repr=False)
    # If `near` picks no assembly: the joints' places in the nearest ones. None if it picks one.
    rivals: tuple[tuple[complex, ...], ...] | None = field(default=None, compare=False, repr=False)

    @property
    def platform(self) -> Platform:
        first, second, third = self.sides
        along = (first**2 + third**2 - second**2) / (2 * first)
        across = math.sqrt(max(third**2 - along**2, 0))
        corner = complex(along, self.hand * across if across > 1e-7 * third else 0)
        return Platform(self.lengths, (0j, complex(first), corner))

    def bodies(self) -> tuple[Body, ...]:
        leads = (Body(self.links[i], Role.BAR, self.starts[i], self.joints[i], self.lengths[i]) for i in range(3))
        third = {self.joints[2]: self.platform.corners[2]}
        return (*leads, Body(self.links[3], Role.BAR, self.joints[0], self.joints[1], self.sides[0], third))

    def pairs(self, owners: Mapping[str, int]) -> tuple[Pair, ...]:
        outer = (Pair((owners[self.starts[i]], self.links[i]), self.starts[i]) for i in range(3))
        return (*outer, *(Pair((self.links[i], self.links[3]), self.joints[i]) for i in range(3)))

    def relations(self) -> tuple[Turn, ...]:
        """One for each lead. The others depend on the position: see `special_points`."""
        return tuple(Turn(self.links[i], self.starts[i], self.joints[i]) for i in range(3))

    def followed(self, move: Callable[[Scalars], Motion], arc: Arc | None) -> "Triad":
        def hinges(angles: Scalars) -> list[Vectors]:
            return self._hinges(move(angles))

        known = [complex(hinge[0]) for hinge in hinges(np.array([self.near_angle]))]
        moving = [bool((hinge != hinge[0]).any()) for hinge in hinges(np.arange(0.0, 360, 30))]
        choices = []
        for hand in (1, -1) if self.platform.corners[2].imag else (1,):
            group = replace(self, hand=hand, driving=int(np.argmax(moving)))
            for pose in group.platform.assemblies(known):
                joints = tuple(group.platform.joints(pose))
                choices.append((float(np.linalg.norm(np.subtract(joints, self.near))), group, pose, joints))
        choices.sort(key=lambda choice: choice[0])
        if not choices:
            return replace(self, rivals=())
        misses = [miss for miss, *_ in choices]
        _, group, pose, _ = choices[0]
        if misses[0] > _CLEARLY_NEARER * min([*misses[1:], 2 * self.platform.size]):
            group = replace(group, rivals=tuple(joints for *_, joints in choices[:2]))
        return replace(group, course=follow(group.platform, hinges, self.near_angle, pose, arc))

    def _hinges(self, motion: Motion) -> list[Vectors]:
        return [motion.points[name].r for name in self.starts]

    def _pose(self, motion: Motion) -> Pose:
        if self.course is None:
            return (np.full(len(motion.crank_deg), complex(np.nan)),) * 2
        platform, hinges, pose = self.platform, self._hinges(motion), self.course.guess(motion.crank_deg)
        for _ in range(_NEWTON_STEPS):
            pose, _, _ = platform.refined(hinges, pose)
        return pose

    def margin(self, motion: Motion) -> Scalars:
        """The determinant is zero where the three leads' lines meet in one point."""
        hinges, angles = self._hinges(motion), motion.crank_deg
        if self.course is None:
            return np.where(np.isnan(sum(hinges)), np.nan, -1.0)
        margin = (self.platform.stays(hinges, self._pose(motion)).determinant / self.platform.size) ** 2
        for angle in self.course.change_points:
            margin = np.fmin(margin, np.radians((angles - angle + 180) % 360 - 180) ** 2)
        beyond = self.course.beyond(angles)
        return np.where(beyond > 0, np.nan if self.course.is_cut_short else -np.radians(beyond), margin)

    def place(self, motion: Motion) -> Placement:
        hinges, (origin, axis) = [motion.points[name] for name in self.starts], self._pose(motion)
        stays = self.platform.stays(self._hinges(motion), (origin, axis))
        leads = list(zip(hinges, stays.axes, stays.arms, self.lengths, strict=True))
        v, omega = stays.motion([dot(way, hinge.v) for hinge, way, _, _ in leads])
        omegas = [cross(way, v + 1j * omega * arm - hinge.v) / length for hinge, way, arm, length in leads]
        # Along a lead, its joint has the outer hinge's acceleration and the normal one.
        known = [hinge.a + omega**2 * arm for hinge, _, arm, _ in leads]
        a, epsilon = stays.motion([dot(stays.axes[i], known[i]) - omegas[i] ** 2 * self.lengths[i] for i in range(3)])
        first, second, third = (
            LinkMotion(hinge, way, omegas[i], cross(way, a + 1j * epsilon * arm - known[i]) / length)
            for i, (hinge, way, arm, length) in enumerate(leads)
        )
        links = first, second, third
        joints = {name: link.point(length) for name, link, length in zip(self.joints, links, self.lengths, strict=True)}
        return (*links, LinkMotion(PointMotion(origin, v, a), axis, omega, epsilon), joints)

    def _stays(self, motion: Motion) -> Stays:
        joints = [motion.points[name].r for name in self.joints]
        return Stays([motion.links[link].axis for link in self.links[:3]], [joint - joints[0] for joint in joints])

    def balance(self, motion: Motion, loads: Sequence[Wrench]) -> tuple[Reaction, ...]:
        joints, stays, on_base = [motion.points[name].r for name in self.joints], self._stays(motion), loads[3]
        across = [across_bar(loads[i], hinge, joints[i]) for i, hinge in enumerate(self._hinges(motion))]
        for i in range(3):
            on_base = on_base.plus(across[i] + loads[i].force, joints[i])
        pushes = stays.pushes(on_base.force, on_base.about(joints[0]))
        outer = [across[i] + pushes[i] * stays.axes[i] for i in range(3)]
        return (*map(Reaction, outer), *(Reaction(outer[i] + loads[i].force) for i in range(3)))

    def free_direction(self, axes: Sequence[Vectors | complex], arms: Sequence[Vectors | complex]) -> Vectors:
        """The way that the driving lead's joint can move while the other two outer hinges are held."""
        shift, turn = Stays(axes, arms).motion([float(i == self.driving) for i in range(3)])
        return np.asarray(shift + 1j * turn * arms[self.driving])

    def pressure_angle(self, motion: Motion) -> Scalars:
        """At the driving lead's joint. It reaches 90° in a singular position."""
        stays = self._stays(motion)
        return angle_between_lines(stays.axes[self.driving], self.free_direction(stays.axes, stays.arms))
