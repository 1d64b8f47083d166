"""Positions, velocities and accelerations: arrays over crank angles, and snapshots of one position."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tmmcalc.common.vectors import Scalars, Vectors, joined


@dataclass(frozen=True)
class PointMotion:
    r: Vectors
    v: Vectors
    a: Vectors

    @classmethod
    def fixed(cls, position: complex, count: int) -> "PointMotion":
        rest = np.zeros(count, complex)
        return cls(np.full(count, position, complex), rest, rest)


@dataclass(frozen=True)
class LinkMotion:
    origin: PointMotion
    axis: Vectors  # unit vectors
    omega: Scalars
    epsilon: Scalars

    @classmethod
    def translating(cls, origin: PointMotion, axis: complex) -> "LinkMotion":
        rest = np.zeros(len(origin.r))
        return cls(origin, rest + axis, rest, rest)

    def point(self, local: complex | Scalars | Vectors) -> PointMotion:
        """The link's point at `along + across·i` in its own frame."""
        # In place where possible: over thousands of positions, new arrays cost more than the arithmetic.
        r, v, a = local * self.axis, joined(0, self.omega), joined(-(self.omega**2), self.epsilon)
        v *= r
        a *= r
        r += self.origin.r
        v += self.origin.v
        a += self.origin.a
        return PointMotion(r, v, a)

    def point_at(self, place: Vectors) -> PointMotion:
        """The link's point that is at `place` for the moment."""
        return self.point((place - self.origin.r) / self.axis)


@dataclass(frozen=True)
class PointState:
    r: complex
    v: complex
    a: complex


@dataclass(frozen=True)
class LinkState:
    origin: complex
    axis: complex
    omega: float
    epsilon: float


@dataclass(frozen=True)
class Snapshot:
    """The linkage in one position."""

    crank_deg: float
    points: Mapping[str, PointState]
    links: Mapping[int, LinkState]

    def point_at(self, link: int, known: str, place: complex) -> PointState:
        """The point of a link that is at `place`, from the link's point named `known`."""
        base, moving = self.points[known], self.links[link]
        arm, swirl = place - base.r, complex(-(moving.omega**2), moving.epsilon)
        return PointState(place, base.v + 1j * moving.omega * arm, base.a + swirl * arm)


@dataclass(frozen=True)
class Motion:
    """The linkage at each of `crank_deg`."""

    crank_deg: Scalars
    points: Mapping[str, PointMotion]
    links: Mapping[int, LinkMotion]

    def snapshot(self, index: int) -> Snapshot:
        """One position, with float noise (a rocker's 1e-16 rad/s at its extreme) cleared to zero."""
        speed = abs(float(self.links[1].omega[index]))
        size = max(abs(complex(point.r[index] - self.links[1].origin.r[index])) for point in self.points.values())

        def number(value: float, scale: float) -> float:
            return 0.0 if abs(value) < 1e-10 * scale else float(value)

        def vector(values: Vectors, scale: float) -> complex:
            return complex(number(values[index].real, scale), number(values[index].imag, scale))

        points = {
            name: PointState(vector(p.r, size), vector(p.v, size * speed), vector(p.a, size * speed**2))
            for name, p in self.points.items()
        }
        links = {
            key: LinkState(
                vector(link.origin.r, size),
                vector(link.axis, 1),
                number(link.omega[index], speed),
                number(link.epsilon[index], speed**2),
            )
            for key, link in self.links.items()
        }
        return Snapshot(float(self.crank_deg[index]), points, links)


def coincident(point: str, link: int) -> str:
    """The key of the point of `link` that is momentarily under `point`."""
    return f"{point}@{link}"
