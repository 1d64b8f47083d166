"""A linkage: what it is made of, and its motion at any crank angles."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from tmmcalc.common import conventions
from tmmcalc.common.vectors import Scalars, directions, dot
from tmmcalc.mechanics.linkage.groups import Group
from tmmcalc.mechanics.linkage.groups.base import Body, Guide, Pair, Role
from tmmcalc.mechanics.linkage.input_cylinder import InputCylinder
from tmmcalc.mechanics.linkage.loads import AnyLoad, Cylinder, TimedLoad
from tmmcalc.mechanics.linkage.loads import Load as Load
from tmmcalc.mechanics.linkage.motion import LinkMotion, Motion, PointMotion, coincident
from tmmcalc.mechanics.linkage.search import Arc


@dataclass(frozen=True)
class DriveGear:
    """A wheel on the crank's shaft. The mesh lies at `mesh_angle` from +x, seen from the pivot."""

    radius: float
    mesh_angle: float
    pressure_angle: float


@dataclass(frozen=True)
class Crank:
    """The input link. It has the same ω and ε in every position, unless it has a `law`. Its length is in metres.

    If a `cylinder` drives it, the speed, sense and range here are those of that input: see `input_cylinder.py`.
    """

    pivot: str
    pin: str
    length: float
    rpm: float
    sense: int  # +1 counter-clockwise
    gear: DriveGear | None = None
    epsilon: float = 0.0  # rad/s², counter-clockwise positive
    range: Arc | None = None  # if it makes only part of a turn
    cylinder: InputCylinder | None = None
    law: Callable[[Scalars], tuple[Scalars, Scalars]] | None = None  # its true ω and ε by its angle, in place of `rpm`
    shaft_inertia: float = 0.0  # kg·m², of the flywheel and the drive, if their inertia couple acts on it

    @property
    def speed(self) -> float:
        """In radians a second, or a cylinder's in metres a second, without its sign."""
        return self.cylinder.speed if self.cylinder else math.pi * self.rpm / 30

    @property
    def is_steady(self) -> bool:
        """Whether it has no angular acceleration."""
        return not (self.epsilon or self.cylinder or self.law)

    @property
    def turning_sense(self) -> int:
        """+1 if the link turns counter-clockwise, whatever drives it."""
        return self.cylinder.turning_sense if self.cylinder else self.sense

    @property
    def arc(self) -> Arc | None:
        """The link's least and greatest angles, whatever drives it; None for a whole turn."""
        return self.cylinder.arc if self.cylinder else self.range

    @property
    def speed_gain(self) -> float:
        """Its angular acceleration in its own direction: positive if it speeds up."""
        return self.sense * self.epsilon

    @property
    def sweep(self) -> float:
        """The angle that it turns through, in degrees: a whole turn, or its range."""
        return self.range[1] - self.range[0] if self.range else 360.0

    def unwrapped(self, crank_deg: Scalars) -> Scalars:
        """The same directions, as angles that grow without a jump over its turn or its range."""
        if self.range is None:
            return np.asarray(crank_deg % 360)
        middle = sum(self.range) / 2
        return np.asarray(middle + (crank_deg - middle + 180) % 360 - 180)

    def nearest_angle(self, crank_deg: float) -> float:
        """That angle if the crank reaches it, and otherwise the nearer end of its range."""
        if self.range is None:
            return crank_deg
        return float(np.clip(self.unwrapped(np.array(crank_deg)), *self.range))


@dataclass(frozen=True)
class Mass:
    """A link's mass in kg, its moment of inertia about the centre of mass in kg·m², and the name of that centre."""

    mass: float
    inertia: float
    centre: str
    weight: float = 0.0  # N, if that is what was given


@dataclass(frozen=True)
class Mechanism:
    """A crank with Assur groups, masses and loads. Link 0 is the frame, and link 1 the crank."""

    pivots: Mapping[str, complex]
    crank: Crank
    groups: tuple[Group, ...]
    output: int
    working: int = 1  # +1 if the output's coordinate grows on the working stroke
    points: Mapping[str, tuple[int, complex]] = field(default_factory=dict)  # link, and place in its frame
    masses: Mapping[int, Mass] = field(default_factory=dict)
    loads: tuple[AnyLoad, ...] = ()
    gravity: float = conventions.GRAVITY
    zero_deg: float = 0.0  # the crank's angle in position 0. Angles counted on from it tell a cycle's turns apart
    divisions: int = conventions.POSITIONS  # the equal steps between the numbered positions, in a turn or in the range

    def __repr__(self) -> str:
        groups = " ".join(f"{group.kind}{group.links}" for group in self.groups)
        drive = f"piston at {self.crank.speed:g} m/s" if self.crank.cylinder else f"crank at {self.crank.rpm:g} rpm"
        return f"<Mechanism: {drive}, {groups}, output link {self.output}>"

    @property
    def cylinders(self) -> list[Cylinder]:
        return [load for load in self.loads if isinstance(load, Cylinder)]

    @property
    def pistons(self) -> list[Cylinder | TimedLoad]:
        """The pressures, whether they are given against the stroke or against the crank's angle."""
        return [load for load in self.loads if not isinstance(load, Load) and load.head]

    @property
    def input_head(self) -> int:
        """+1 if an input cylinder's head is ahead of its piston along the guide: away from the rod that it drives."""
        assert self.crank.cylinder
        return self.group_of(self.crank.cylinder.piston).piston_head or -self.crank.cylinder.sense

    def heads_of(self, link: int) -> set[int]:
        """The sides of a slider that a pressure acts on: +1 is ahead along its guide."""
        heads = {piston.head for piston in self.pistons if piston.link == link}
        is_input = self.crank.cylinder is not None and self.crank.cylinder.piston == link
        return heads | {self.input_head} if is_input else heads

    @property
    def step(self) -> float:
        """The crank's angle from one numbered position to the next, in degrees."""
        return self.crank.sweep / self.divisions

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
        """How many turns the crank makes in a cycle of the loads."""
        return max((load.turns for load in self.loads), default=1)

    @property
    def period(self) -> float:
        """The crank's angle in a cycle, in degrees."""
        return self.crank.sweep * self.turns

    @cached_property
    def bodies(self) -> dict[int, Body]:
        """Each moving link with all its named points, in the order of attachment."""
        bare = [Body(1, Role.CRANK, self.crank.pivot, self.crank.pin, self.crank.length)]
        bare += [body for group in self.groups for body in group.bodies()]
        bodies = {}
        for body in bare:
            points = body.hinges | {name: local for name, (link, local) in self.points.items() if link == body.link}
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
        """The crank's pair with the frame, and then those of each group."""
        pairs = [Pair((0, 1), self.crank.pivot)]
        for group in self.groups:
            pairs += group.pairs(self.owners)
        return tuple(pairs)

    @cached_property
    def guides(self) -> dict[int, Guide]:
        """The guide of each slider, yoke and piston, by link."""
        return {link: guide for group in self.groups for link, guide in group.guides().items()}

    def bearer_of(self, load: AnyLoad) -> int:
        """The link that takes the opposite of a force along a guide; 0 for the frame, and for any other load."""
        is_free = load.follows_point or (isinstance(load, TimedLoad) and load.angle is not None)
        return self.guides[load.link].link if load.point and not is_free else 0

    @cached_property
    def loaded_points(self) -> dict[str, tuple[int, str]]:
        """Where moving links take those opposite forces, by name: each link, and the point that it lies under."""
        found = {}
        for load in self.loads:
            if load.point and (link := self.bearer_of(load)):
                found[coincident(load.point, link)] = link, load.point
        if self.crank.cylinder and (link := self.guides[self.crank.cylinder.piston].link):
            pin = self.bodies[self.crank.cylinder.piston].origin
            found[coincident(pin, link)] = link, pin
        return found

    def turning_body(self, link: int) -> Body | None:
        """The body whose origin and end show how a link turns: its own, or else that of the link that it slides on.

        It is None for a link that never turns, since it slides on the frame or on another such link.
        """
        body = self.bodies[link]
        if body.guide_link is None:
            return body
        return self.turning_body(body.guide_link) if body.guide_link else None

    @property
    def is_loaded(self) -> bool:
        """Whether there is any force to analyse. A balanced crank that turns steadily gives none."""
        if any(load.acts for load in self.loads):
            return True
        for link, mass in self.masses.items():
            if link == 1:
                if (mass.mass and mass.centre != self.crank.pivot) or (mass.inertia and not self.crank.is_steady):
                    return True
            elif mass.mass or mass.inertia:
                return True
        return False

    def own_working(self, link: int) -> int:
        """The direction in which the link's own load works: a piston's compression, or in an engine its expansion."""
        for load in self.loads:
            if load.link != link:
                continue
            if isinstance(load, Cylinder):
                return -load.head if load.drives else load.head
            if isinstance(load, Load) and load.own_working:
                return load.own_working
        return 0

    def group_of(self, link: int) -> Group:
        """The group that a link other than the crank belongs to."""
        return next(group for group in self.groups if link in group.links)

    def move(self, crank_deg: Sequence[float] | Scalars, groups: int | None = None) -> Motion:
        """The motion at the given crank angles; `groups` stops after that many groups."""
        given = np.asarray(crank_deg, float)
        if cylinder := self.crank.cylinder:
            turning = cylinder.turning(given, partial(self.analogues, cylinder.piston))
            return replace(self._move(*turning, groups), crank_deg=given)
        if self.crank.law:
            return self._move(given, *self.crank.law(given), groups)
        return self._move(given, self.crank.sense * self.crank.speed, self.crank.epsilon, groups)

    def input_speed(self, motion: Motion) -> Scalars | float:
        """The crank's or the input piston's, without its sign."""
        return abs(motion.links[1].omega) if self.crank.law else self.crank.speed

    def sliding(self, motion: Motion, link: int) -> tuple[Scalars, Scalars, Scalars]:
        """A slider's or a piston's coordinate along its guide, and its velocity and acceleration relative to that."""
        own, track = motion.links[link].origin, self.guides[link].track(motion)
        velocity, acceleration = own.v, own.a
        if self.guides[link].link:  # the Coriolis acceleration has no part along the guide
            under = track.point_at(own.r)
            velocity, acceleration = velocity - under.v, acceleration - under.a
        return dot(own.r - track.origin.r, track.axis), dot(velocity, track.axis), dot(acceleration, track.axis)

    def analogues(self, link: int, angles: Scalars) -> tuple[Scalars, Scalars, Scalars]:
        """The same at these angles of link 1 itself, as it turns steadily at 1 rad/s."""
        return self.sliding(self._move(angles, 1.0, 0.0, self.groups.index(self.group_of(link)) + 1), link)

    def angle_at(self, crank_deg: float) -> float:
        """Link 1's angle from +x, in degrees. It differs from the input coordinate only if a cylinder drives it."""
        if cylinder := self.crank.cylinder:
            return float(cylinder.turning(np.array([crank_deg]), partial(self.analogues, cylinder.piston))[0][0])
        return crank_deg

    def _move(self, angles: Scalars, omega: Scalars | float, epsilon: Scalars | float, groups: int | None) -> Motion:
        count = len(angles)
        points = {name: PointMotion.fixed(position, count) for name, position in self.pivots.items()}
        links: dict[int, LinkMotion] = {}
        motion = Motion(angles, points, links)

        def attach(link: int, moving: LinkMotion) -> None:
            links[link] = moving
            for name, local in self.bodies[link].points.items():
                if name not in points:
                    points[name] = moving.point(local)

        axis = directions(angles)
        arm, swirl = self.crank.length * axis, 1j * epsilon - omega**2
        points[self.crank.pin] = PointMotion(arm + self.pivots[self.crank.pivot], arm * (1j * omega), arm * swirl)
        attach(1, LinkMotion(points[self.crank.pivot], axis, np.full(count, omega), np.full(count, epsilon)))
        for group in self.groups[:groups]:
            *placed, joints = group.place(motion)
            points.update(joints)
            for link, moving in zip(group.links, placed, strict=True):
                attach(link, moving)
        for name, (link, above) in self.loaded_points.items():
            if name not in points and above in points and link in links:
                points[name] = links[link].point_at(points[above].r)
        return motion
