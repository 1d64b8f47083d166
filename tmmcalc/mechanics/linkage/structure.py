"""Structural analysis: mobility, the kind of chain, and how each link moves."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from tmmcalc.mechanics.chains.formula import structural_formula
from tmmcalc.mechanics.linkage.cycle import revolves
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion


class Movement(StrEnum):
    """How a link moves."""

    ROTATION = "rotation"  # full turns about a fixed axis
    ROCKING = "rocking"
    RECIPROCATION = "reciprocation"  # to and fro on a fixed guide
    TRANSLATION = "translation"  # without turning, on any path
    PLANAR = "planar"


@dataclass(frozen=True)
class Structure:
    """What the structural analysis finds."""

    moving_links: int
    lower_pairs: int
    pair_counts: Mapping[int, int]  # how many pairs each link enters, the frame included
    movements: Mapping[int, Movement]
    formula: str
    mechanism_class: int = 2  # the highest of its groups'
    group_order: int = 2  # the highest of its groups'

    higher_pairs = 0

    @property
    def mobility(self) -> int:
        """Chebyshev's formula."""
        return 3 * self.moving_links - 2 * self.lower_pairs - self.higher_pairs

    def turns(self, link: int) -> bool:
        """Whether the link's angle changes."""
        return self.movements[link] not in (Movement.RECIPROCATION, Movement.TRANSLATION)


def _formula(mechanism: Mechanism) -> str:
    parts = [
        (group.assur_class, group.links, [pair.carrier for pair in group.outer_pairs(mechanism.owners)])
        for group in mechanism.groups
    ]
    return structural_formula([1], parts)


def analyse_structure(mechanism: Mechanism, turn: Motion) -> Structure:
    """Counts the links and pairs, and tells how each link moves. `turn` is the motion over a whole turn."""

    def movement(link: int) -> Movement:
        body = mechanism.bodies[link]
        if mechanism.turning_body(link) is None:
            return Movement.RECIPROCATION if body.slides_on_frame else Movement.TRANSLATION
        if body.origin not in mechanism.pivots:
            return Movement.PLANAR
        return Movement.ROTATION if revolves(mechanism, turn, link) else Movement.ROCKING

    return Structure(
        moving_links=len(mechanism.bodies),
        lower_pairs=len(mechanism.pairs),
        pair_counts=Counter(link for pair in mechanism.pairs for link in pair.links),
        movements={link: movement(link) for link in mechanism.bodies},
        formula=_formula(mechanism),
        mechanism_class=max((group.assur_class for group in mechanism.groups), default=1),
        group_order=max((group.order for group in mechanism.groups), default=1),
    )
