"""The studied position by closed vector loops, written out group by group. Signs follow the axes."""

from dataclasses import dataclass

from tmmcalc.chapters.linkage.kinds import kind_of
from tmmcalc.chapters.linkage.working.projections import PointWorking, Projections
from tmmcalc.formula import Expr, Quantity
from tmmcalc.mechanics.linkage.groups import Group
from tmmcalc.results import LinkageResults
from tmmcalc.variant.linkage_schema import Linkage


@dataclass(frozen=True)
class Loop:
    """One group's loop, as the note prints it."""

    group: Group
    points: tuple[PointWorking, ...]  # those that the group starts from and that were not yet worked out
    projections: tuple[tuple[Expr, Expr], ...]
    positions: tuple[Quantity, ...]
    velocities: tuple[Quantity, ...]
    accelerations: tuple[Quantity, ...]


class LoopWorking:
    """The loops of all the groups. Each kind of group solves its own, in `kinds/`."""

    def __init__(self, linkage: LinkageResults, section: Linkage | None = None) -> None:
        """With the variant's `section`, a point given by a radius and an angle is worked out from those."""
        known = Projections(linkage, section)
        self.crank_angle, self.crank_omega = known.crank_angle, known.crank_omega
        self.crank_epsilon = known.crank_epsilon
        self.loops = tuple(_loop(group, known) for group in linkage.mechanism.groups)


def _loop(group: Group, known: Projections) -> Loop:
    worked_out = len(known.workings)
    solution = kind_of(group).solve_loop(known)
    loops = (solution.sides, *solution.further_sides)
    return Loop(
        group=group,
        points=tuple(known.workings[worked_out:]),
        projections=tuple(sides for left, right in loops for sides in ((left.x, right.x), (left.y, right.y))),
        positions=solution.positions,
        velocities=solution.velocities,
        accelerations=solution.accelerations,
    )
