"""What `solve` returns: numbers only, frozen. The note, the sheets and the JSON all read from here."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from tmmcalc.dynamics.design import FlywheelDesign
from tmmcalc.linkage.cycle import Position, PressurePeak, Stroke
from tmmcalc.linkage.free_body import ForcePicture
from tmmcalc.linkage.groups import Group
from tmmcalc.linkage.kinetostatics import Balance
from tmmcalc.linkage.loading import Action
from tmmcalc.linkage.mechanism import Mechanism
from tmmcalc.linkage.motion import Motion, Snapshot
from tmmcalc.linkage.structure import Structure
from tmmcalc.linkage.vectors import Scalars
from tmmcalc.variant import Variant


@dataclass(frozen=True)
class Analysis:
    """Everything about a linkage at a list of crank angles; each array has one entry per angle."""

    motion: Motion
    actions: tuple[Action, ...]
    balance: Balance
    lever_torque: Scalars
    reduced_moment: Scalars
    reduced_inertia: Scalars

    @cached_property
    def states(self) -> tuple[Snapshot, ...]:
        return tuple(self.motion.snapshot(index) for index in range(len(self.motion.crank_deg)))

    @property
    def torques_agree(self) -> bool:
        """Whether the groups' reactions and Zhukovsky's lever give the same drive torque."""
        size = max(abs(reaction.force).max() for reaction in self.balance.reactions.values())
        reach = max(abs(point.r).max() for point in self.motion.points.values())
        tolerance = 1e-8 * (size * reach + abs(self.lever_torque).max())
        return bool(abs(self.balance.drive_torque - self.lever_torque).max() <= tolerance)


@dataclass(frozen=True)
class LinkageResults:
    mechanism: Mechanism
    structure: Structure
    stroke: Stroke | None  # None if the output link turns fully
    pressure: Mapping[Group, tuple[PressurePeak, ...]]
    positions: tuple[Position, ...]  # the twelve, with the extremes that fall between them
    studied: int  # index into `positions`
    analysis: Analysis  # at `positions`
    turn: Motion  # a whole turn in fine steps from position 0, both ends included
    requested: Analysis | None = None  # at the angles given to `solve`

    @property
    def studied_state(self) -> Snapshot:
        return self.analysis.states[self.studied]

    @cached_property
    def studied_forces(self) -> ForcePicture:
        analysis = self.analysis
        return ForcePicture(self.mechanism, self.studied_state, analysis.actions, analysis.balance, self.studied)

    @property
    def start_deg(self) -> float:
        """The crank's angle at the start of the working stroke."""
        return (self.stroke.start if self.stroke else self.positions[0]).crank_deg

    @property
    def cycle_order(self) -> list[int]:
        """Indices into `positions`, from the start of the working stroke."""
        return sorted(range(len(self.positions)), key=lambda index: self.positions[index].cycle_turned)


@dataclass(frozen=True)
class Results:
    variant: Variant
    linkage: LinkageResults | None
    flywheel: FlywheelDesign | None

    @property
    def unsolved(self) -> tuple[str, ...]:
        """The file's sections that are validated and kept, but not computed."""
        return tuple(name for name in ("gear_train", "gear_pair", "cam") if getattr(self.variant, name))
