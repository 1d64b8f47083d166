"""A linkage: what it is made of, and its motion at any crank angles."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from tmmcalc.common import conventions
from tmmcalc.common.vectors import Scalars, directions
from tmmcalc.mechanics.linkage.groups import Group
from tmmcalc.mechanics.linkage.groups.base import Body, Pair, Role
from tmmcalc.mechanics.linkage.loads import Cylinder
from tmmcalc.mechanics.linkage.loads import Load as Load
from tmmcalc.mechanics.linkage.motion import LinkMotion, Motion, PointMotion


@dataclass(frozen=True)
class DriveGear:
    """A wheel on the crank's shaft. The mesh lies at `mesh_angle` from +x, seen from the pivot."""

    radius: float
    mesh_angle: float
    pressure_angle: float


@dataclass(frozen=True)
class Crank:
    pivot: str
    pin: str
    length: float
    rpm: float
    sense: int  # +1 counter-clockwise
    gear: DriveGear | None = None

    @property
    def speed(self) -> float:
        return math.pi * self.rpm / 30


@dataclass(frozen=True)
class Mass:
    mass: float
    inertia: float
    centre: str


@dataclass(frozen=True)
class Mechanism:
    pivots: Mapping[str, complex]
    crank: Crank
    groups: tuple[Group, ...]
    output: int
    working: int = 1  # +1 if the output's coordinate grows on the working stroke
    points: Mapping[str, tuple[int, complex]] = field(default_factory=dict)  # link, and place in its frame
    masses: Mapping[int, Mass] = field(default_factory=dict)
    loads: tuple[Load | Cylinder, ...] = ()
    gravity: float = conventions.GRAVITY
    zero_deg: float = 0.0  # the crank's angle in position 0. Angles counted on from it tell a cycle's turns apart

    @property
    def cylinders(self) -> list[Cylinder]:
        return [load for load in self.loads if isinstance(load, Cylinder)]

    @property
    def bare_centres(self) -> set[str]:
        """The centres of mass that are not joints."""
        return {mass.centre for mass in self.masses.values()} - {pair.point for pair in self.pairs}

    @property
    def is_engine(self) -> bool:
        """Whether cylinders drive it. Other loads may drive a machine too: see `reduction.gives_work`."""
        return any(cylinder.drives for cylinder in self.cylinders)

    @property
    def turns(self) -> int:
        """Of the crank in a cycle."""
        return max((len(cylinder.strokes) // 2 for cylinder in self.cylinders), default=1)

    @property
    def period(self) -> float:
        return 360.0 * self.turns

    @cached_property
    def bodies(self) -> dict[int, Body]:
        """Each moving link with all its named points, in the order of attachment."""
        bare = [Body(1, Role.CRANK, self.crank.pivot, self.crank.pin, self.crank.length)]
        bare += [body for group in self.groups for body in group.bodies()]
        bodies = {}
        for body in bare:
            points = {body.origin: 0j}
            if body.end and body.length:
                points[body.end] = complex(body.length)
            points |= {name: local for name, (link, local) in self.points.items() if link == body.link}
            bodies[body.link] = replace(body, points=points)
        return bodies

    @cached_property
    def owners(self) -> dict[str, int]:
        """For each named point, the link that a later group attaches to there: the first that has it."""
        owners = dict.fromkeys(self.pivots, 0)
        for body in self.bodies.values():
            owners |= {name: body.link for name in body.points if name not in owners}
        return owners

    @cached_property
    def pairs(self) -> tuple[Pair, ...]:
        return (Pair((0, 1), self.crank.pivot), *(pair for group in self.groups for pair in group.pairs(self.owners)))

    @property
    def is_loaded(self) -> bool:
        """Whether there is any force to analyse."""
        return any(load.acts for load in self.loads) or any(
            mass.inertia or mass.mass if link != 1 else mass.mass and mass.centre != self.crank.pivot
            for link, mass in self.masses.items()
        )

    def own_working(self, link: int) -> int:
        """The direction in which the link's own load works: a piston's compression, or in an engine its expansion."""
        ways = (
            load.head * (-1 if load.drives else 1) if isinstance(load, Cylinder) else load.own_working
            for load in self.loads
            if load.link == link
        )
        return next(filter(None, ways), 0)

    def group_of(self, link: int) -> Group:
        return next(group for group in self.groups if link in group.links)

    def move(self, crank_deg: Sequence[float] | Scalars, groups: int | None = None) -> Motion:
        """The motion at the given crank angles; `groups` stops after that many groups."""
        angles = np.asarray(crank_deg, float)
        count = len(angles)
        points = {name: PointMotion.fixed(position, count) for name, position in self.pivots.items()}
        links: dict[int, LinkMotion] = {}
        motion = Motion(angles, points, links)

        def attach(link: int, moving: LinkMotion) -> None:
            links[link] = moving
            points.update({n: moving.point(local) for n, local in self.bodies[link].points.items() if n not in points})

        omega, axis = self.crank.sense * self.crank.speed, directions(angles)
        arm = self.crank.length * axis
        points[self.crank.pin] = PointMotion(arm + self.pivots[self.crank.pivot], arm * (1j * omega), arm * -(omega**2))
        attach(1, LinkMotion(points[self.crank.pivot], axis, np.full(count, omega), np.zeros(count)))
        for group in self.groups[:groups]:
            first, second, joints = group.place(motion)
            points.update(joints)
            attach(group.links[0], first)
            attach(group.links[1], second)
        return motion
