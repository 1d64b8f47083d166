"""Follows one assembly of a group that has no closed solution, from one crank angle round the turn.

The poses that it passes are kept. Any angle is then solved from those on either side of it, whatever else is asked.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from tmmcalc.common.vectors import Scalars, Vectors
from tmmcalc.mechanics.linkage.platform import Platform, Pose
from tmmcalc.mechanics.linkage.search import Arc

Hinges = Callable[[Scalars], Sequence[Vectors]]  # the outer hinges at some crank angles

_STEP, _LEAST_STEP, _HOP = 0.5, 1e-9, 0.05  # degrees
_NEWTON_STEPS = 8
_FITS = 1e-12  # of the size
_SINGULAR = 1e-6  # a determinant
# A step is halved if it moves the body farther, or changes the determinant by a greater share. So the poses crowd
# toward a singular position, and never leap to another assembly.
_LONGEST_MOVE, _GREATEST_CHANGE = 0.03, 0.15


@dataclass(frozen=True)
class Course:
    """The poses of one assembly at rising crank angles, over a turn at the most."""

    angles: Scalars
    origins: Vectors
    axes: Vectors
    change_points: tuple[float, ...]  # where it crosses another assembly
    is_cut_short: bool  # by an earlier group, which does not assemble there
    is_open: bool  # it spans a turn, and ends in another pose than it begins with

    def _unwrapped(self, crank_deg: Scalars) -> Scalars:
        return np.asarray(self.angles[0] + (crank_deg - self.angles[0]) % 360)

    def beyond(self, crank_deg: Scalars) -> Scalars:
        """By how many degrees each angle lies outside it; 0 for one inside."""
        angles = self._unwrapped(crank_deg)
        return np.asarray(np.minimum(angles - self.angles[-1], self.angles[0] + 360 - angles).clip(0))

    def guess(self, crank_deg: Scalars) -> Pose:
        """Poses near the true ones; NaN outside it."""
        angles = self._unwrapped(crank_deg)
        origins, axes = (np.interp(angles, self.angles, part, right=np.nan) for part in (self.origins, self.axes))
        return origins, axes / abs(axes)


@dataclass(frozen=True)
class _Node:
    angle: float
    pose: Pose
    determinant: float


class _Walk:
    """Goes from a known pose toward one crank angle, as far as the assembly lasts."""

    def __init__(self, platform: Platform, hinges: Hinges, start: _Node, end: float) -> None:
        self._platform, self._hinges = platform, hinges
        self.nodes, self.change_points, self.is_cut_short = [start], list[float](), False
        self.arrives = self._go(end)

    def _places(self, angles: Sequence[float]) -> list[tuple[float, list[complex]]]:
        return list(zip(angles, np.array(self._hinges(np.array(angles))).T.tolist(), strict=True))

    def _go(self, end: float) -> bool:
        start = self.nodes[0].angle
        count = int(np.ceil(abs(end - start) / _STEP))
        waiting = self._places(np.linspace(end, start, count + 1).tolist())[:-1]  # the next one is the last
        while waiting:
            (angle, hinges), last = waiting[-1], self.nodes[-1]
            node = self._solved(angle, hinges, self.nodes[-2:][0], last)
            if node and self._is_next_to(last, node):
                self.nodes.append(node)
                waiting.pop()
            elif abs(angle - last.angle) > _LEAST_STEP and abs(last.determinant) > _SINGULAR:
                waiting += self._places([(angle + last.angle) / 2])
            elif self._hop(np.sign(end - start)):
                waiting = [place for place in waiting if (place[0] - self.nodes[-1].angle) * (end - start) > 0]
            else:
                self.is_cut_short = bool(np.isnan(self._places([angle + _HOP * np.sign(end - start)])[0][1]).any())
                return False
        return True

    def _solved(self, angle: float, hinges: list[complex], before: _Node, last: _Node) -> _Node | None:
        """By Newton's method, from the straight line through two earlier poses."""
        pose = _continued(before, last, angle)
        for _ in range(_NEWTON_STEPS):
            try:
                pose, misfit, determinant = self._platform.refined(hinges, pose)
            except (ZeroDivisionError, OverflowError):
                return None
            if misfit < _FITS:
                return _Node(angle, pose, determinant)
        return None

    def _is_next_to(self, last: _Node, node: _Node) -> bool:
        is_steady = abs(node.determinant - last.determinant) <= _GREATEST_CHANGE * abs(last.determinant)
        return is_steady and self._platform.distance(last.pose, node.pose) <= _LONGEST_MOVE

    def _hop(self, way: float) -> bool:
        """Steps over a singular position if the assembly goes straight on beyond it, as it does at a change point."""
        last = self.nodes[-1]
        before = next((node for node in reversed(self.nodes) if abs(node.angle - last.angle) >= _HOP), None)
        if before is None:
            return False
        ((angle, hinges),) = self._places([float(last.angle + way * _HOP)])
        node, aim = self._solved(angle, hinges, before, last), _continued(before, last, angle)
        if node is None or self._platform.distance(node.pose, aim) > self._platform.distance(last.pose, aim) / 3:
            return False
        self.change_points.append(last.angle)
        self.nodes.append(node)
        return True


def _continued(before: _Node, last: _Node, angle: float) -> Pose:
    share = 0.0 if before is last else (angle - last.angle) / (last.angle - before.angle)
    origin, axis = (new + (new - old) * share for old, new in zip(before.pose, last.pose, strict=True))
    return origin, axis / abs(axis)


def follow(platform: Platform, hinges: Hinges, angle: float, pose: Pose, arc: Arc | None) -> Course:
    """The assembly that has this pose at this crank angle. `arc` is the crank's range, if it has one."""
    highest = angle + 360
    if arc:  # the turn that has the range in its middle
        highest = sum(arc) / 2 + 180
        angle = highest - (highest - angle) % 360
    known = [complex(hinge[0]) for hinge in hinges(np.array([angle]))]
    start = _Node(angle, pose, platform.stays(known, pose).determinant / platform.size)
    onward = _Walk(platform, hinges, start, highest)
    back = _Walk(platform, hinges, start, (highest if arc else onward.nodes[-1].angle) - 360)
    nodes = [*back.nodes[:0:-1], *onward.nodes]
    return Course(
        angles=np.array([node.angle for node in nodes]),
        origins=np.array([node.pose[0] for node in nodes]),
        axes=np.array([node.pose[1] for node in nodes]),
        change_points=(*back.change_points, *onward.change_points),
        is_cut_short=onward.is_cut_short or back.is_cut_short,
        is_open=not arc and back.arrives and platform.distance(nodes[0].pose, nodes[-1].pose) > _SINGULAR,
    )
