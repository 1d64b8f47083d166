"""A rigid body held by three bars: its place by Newton's method, and the linear equations of its motion and balance.

A pose is the body's origin and its unit axis. Everything here takes single vectors or arrays of them.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tmmcalc.common.vectors import cross, directions, dot

Pose = tuple[Any, Any]
_OTHERS = ((1, 2), (2, 0), (0, 1))
_SEARCH_STEPS = 40  # of Newton's method, from each of the trial poses
_ASSEMBLED, _SAME_POSE = 1e-10, 1e-5  # shares of the size


class Stays:
    """The three bars in one position: their unit `axes`, and the `arms` from the body's origin to their joints."""

    def __init__(self, axes: Sequence[Any], arms: Sequence[Any]) -> None:
        self.axes, self.arms = axes, arms
        moments = [cross(arm, axis) for arm, axis in zip(arms, axes, strict=True)]
        # Cramer's rule: the cofactors of each bar's row (axis, moment).
        self._shifts = [-1j * (moments[k] * axes[j] - moments[j] * axes[k]) for j, k in _OTHERS]
        self._turns = [cross(axes[j], axes[k]) for j, k in _OTHERS]
        self.determinant = sum(moment * turn for moment, turn in zip(moments, self._turns, strict=True))

    def motion(self, along: Sequence[Any]) -> tuple[Any, Any]:
        """The shift of the origin, and the turn, with which each joint moves so far along its bar."""
        shift = sum(each * cofactor for each, cofactor in zip(along, self._shifts, strict=True))
        turn = sum(each * cofactor for each, cofactor in zip(along, self._turns, strict=True))
        return shift / self.determinant, turn / self.determinant

    def pushes(self, force: Any, moment: Any) -> list[Any]:
        """The forces along the bars that balance this force, and this moment about the body's origin."""
        cofactors = zip(self._shifts, self._turns, strict=True)
        return [-(dot(shift, force) + turn * moment) / self.determinant for shift, turn in cofactors]


@dataclass(frozen=True)
class Platform:
    """The bars' lengths, and their joints in the body's own frame, in metres."""

    lengths: tuple[float, ...]
    corners: tuple[complex, ...]

    @property
    def size(self) -> float:
        return max(*self.lengths, *map(abs, self.corners))

    def joints(self, pose: Pose) -> list[Any]:
        return [pose[0] + corner * pose[1] for corner in self.corners]

    def stays(self, hinges: Sequence[Any], pose: Pose) -> Stays:
        """`hinges` are the bars' outer ends. An axis is a unit vector only if the pose fits its bar."""
        arms = [corner * pose[1] for corner in self.corners]
        bars = zip(arms, hinges, self.lengths, strict=True)
        return Stays([(pose[0] + arm - hinge) / length for arm, hinge, length in bars], arms)

    def refined(self, hinges: Sequence[Any], pose: Pose) -> tuple[Pose, Any, Any]:
        """One step of Newton's method: the better pose, and the misfit and determinant before it, over the size."""
        stays, size = self.stays(hinges, pose), self.size
        gaps = [length * (1 - dot(axis, axis)) / 2 for axis, length in zip(stays.axes, self.lengths, strict=True)]
        shift, turn = stays.motion(gaps)
        axis = pose[1] * (1 + 1j * turn)
        return (pose[0] + shift, axis / abs(axis)), sum(map(abs, gaps)) / size, stays.determinant / size

    def distance(self, first: Pose, second: Pose) -> float:
        """Between two single poses, as a share of the size."""
        return float(abs(first[0] - second[0]) / self.size + abs(first[1] - second[1]))

    def assemblies(self, hinges: Sequence[complex]) -> list[Pose]:
        """All the poses that fit these hinges. There are six at the most."""
        trials = directions(np.arange(5.0, 360, 10))
        axes, ways = (grid.ravel() for grid in np.meshgrid(trials, trials[::3]))
        pose: Pose = (hinges[0] + self.lengths[0] * ways, axes)
        with np.errstate(all="ignore"):
            for _ in range(_SEARCH_STEPS):
                pose, misfit, _ = self.refined(hinges, pose)
        found: list[Pose] = []
        for origin, axis in zip(*(part[misfit < _ASSEMBLED].tolist() for part in pose), strict=True):
            if all(self.distance((origin, axis), other) > _SAME_POSE for other in found):
                found.append((origin, axis))
        return found
