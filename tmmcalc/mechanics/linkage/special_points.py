"""Assur's special points: where the lines of two leads of a class III group cross, taken as a point of its base."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

from tmmcalc.common.vectors import cross
from tmmcalc.mechanics.linkage.groups import Group, Triad
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import PointState, Snapshot
from tmmcalc.mechanics.linkage.relations import Turn

_PARALLEL = 1e-9  # the sine of an angle


@dataclass(frozen=True)
class SpecialPoint:
    """The special point that one position is solved by."""

    name: str
    base: int  # the link that it belongs to
    leads: tuple[Turn, Turn]  # whose lines cross at it
    third: Turn  # the other lead
    motion: PointState

    @property
    def to_third(self) -> Turn:
        """The third lead's joint turns about it, with the base."""
        return Turn(self.base, self.name, self.third.target)

    def about_joint(self, lead: Turn) -> Turn:
        """It turns about the joint of each of its two leads, with the base."""
        return Turn(self.base, lead.target, self.name)


def _names(mechanism: Mechanism) -> Iterator[str]:
    """None looks like one of the linkage's own points."""
    taken = {name.upper() for name in mechanism.owners}
    yield from (name for name in "STUZ" if name not in taken)
    yield from (name for number in count(1) if (name := f"Z{number}") not in taken)


def special_points(mechanism: Mechanism, state: Snapshot) -> dict[Group, SpecialPoint]:
    """One for each class III group."""
    triads = [group for group in mechanism.groups if isinstance(group, Triad)]
    return {group: _nearest(group, name, state) for group, name in zip(triads, _names(mechanism), strict=False)}


def _nearest(group: Triad, name: str, state: Snapshot) -> SpecialPoint:
    """Of the group's three, that nearest to the base, which keeps the plans compact."""
    leads, found = group.relations(), []
    middle = sum(state.points[joint].r for joint in group.joints) / 3
    for third in leads:
        first, second = (lead for lead in leads if lead is not third)
        one, other = state.links[first.link], state.links[second.link]
        if abs(sine := cross(one.axis, other.axis)) > _PARALLEL:
            place = one.origin + one.axis * cross(other.origin - one.origin, other.axis) / sine
            motion = state.point_at(group.links[3], group.joints[0], place)
            found.append(SpecialPoint(name, group.links[3], (first, second), third, motion))
    return min(found, key=lambda point: round(abs(point.motion.r - middle), 9))


def with_special_points(mechanism: Mechanism, state: Snapshot) -> Snapshot:
    """The same position, with those points among its own."""
    added = {point.name: point.motion for point in special_points(mechanism, state).values()}
    return replace(state, points={**state.points, **added}) if added else state
