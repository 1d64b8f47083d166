"""The kinds of load: a resistance that opposes motion, and the pressure in a cylinder."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tmmcalc.common.vectors import Scalars

ON_POINT = 1e-9  # a share of the stroke this near a diagram's point is on it


@dataclass(frozen=True)
class Diagram:
    """A broken line over a stroke, from share 0 to share 1. Two points with one share make a step."""

    points: tuple[tuple[float, float], ...]

    def at(self, shares: Scalars, heading: int = 1) -> Scalars:
        """On a step, the value that follows it in the direction `heading`."""
        xs, ys = np.array(self.points).T
        segment = np.searchsorted(xs, np.clip(shares + heading * ON_POINT, ON_POINT, 1 - ON_POINT), side="right") - 1
        part = np.clip((shares - xs[segment]) / (xs[segment + 1] - xs[segment]), 0, 1)
        return np.asarray(ys[segment] + np.round(part, 12) * (ys[segment + 1] - ys[segment]))

    @property
    def mean(self) -> float:
        return sum((y0 + y1) / 2 * (x1 - x0) for (x0, y0), (x1, y1) in pairwise(self.points))

    @property
    def steps(self) -> list[float]:
        return [x0 for (x0, _), (x1, _) in pairwise(self.points) if x0 == x1 and 0 < x0 < 1]


@dataclass(frozen=True)
class Load:
    """A resistance: a force at `point`, or a torque if there is no point. A diagram gives shares of its size."""

    link: int
    point: str | None
    working: float
    idle: float = 0.0
    diagram: Diagram | None = None
    idle_diagram: Diagram | None = None
    own_working: int = 0  # ±1 if it follows its own link's strokes, working in that direction; 0 if the output's
    follows_point: bool = False  # against the point's velocity, not along a guide
    travel: tuple[float, float] | None = None  # the least and greatest coordinates of the link that it follows

    @property
    def acts(self) -> bool:
        return bool(self.working or self.idle)

    @property
    def strokes(self) -> tuple[tuple[float, Diagram | None], ...]:
        """The working one and the return."""
        return (self.working, self.diagram), (self.idle, self.idle_diagram)

    @property
    def has_diagram(self) -> bool:
        return bool(self.diagram or self.idle_diagram)


@dataclass(frozen=True)
class Cylinder:
    """A gauge pressure that pushes the piston `link` away from the head.

    Its strokes alternate, the first away from the head. Each diagram's shares are counted from the head's dead centre.
    """

    link: int
    point: str
    bore: float
    rod: float
    pressure: float
    strokes: tuple[tuple[str, Diagram], ...]
    head: int  # +1 if it is ahead along the guide
    travel: tuple[float, float] | None = None
    starts: tuple[float, ...] = ()  # the crank's turn from position 0, in degrees, at which each stroke begins

    acts = has_diagram = True

    @property
    def area(self) -> float:
        return math.pi * (self.bore**2 - self.rod**2) / 4

    @property
    def has_vacuum(self) -> bool:
        return any(self.pressure * share < 0 for _, diagram in self.strokes for _, share in diagram.points)

    @property
    def drives(self) -> bool:
        """Whether the gas does work on the piston in a cycle."""
        return sum((-1) ** number * diagram.mean for number, (_, diagram) in enumerate(self.strokes)) > 0
