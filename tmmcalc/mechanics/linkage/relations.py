"""The vector equations of the plans. Each group is two relations that meet in one unknown point."""

from dataclasses import dataclass

from tmmcalc.mechanics.linkage.motion import Snapshot


@dataclass(frozen=True)
class Turn:
    """`target` turns about `base`, both being points of `link`."""

    link: int
    base: str
    target: str
    is_turn = True

    def known_acceleration(self, state: Snapshot) -> complex:
        """The normal component: what the velocities alone give."""
        return -(state.links[self.link].omega ** 2) * (state.points[self.target].r - state.points[self.base].r)


@dataclass(frozen=True)
class Slide:
    """`target` slides past `base` along the axis of the block `link`."""

    link: int
    base: str
    target: str
    is_turn = False

    def known_acceleration(self, state: Snapshot) -> complex:
        """The Coriolis component: what the velocities alone give."""
        return 2j * state.links[self.link].omega * (state.points[self.target].v - state.points[self.base].v)


@dataclass(frozen=True)
class Guided:
    """`target` runs along the fixed guide of the slider `link`."""

    link: int
    target: str


Relation = Turn | Slide | Guided
