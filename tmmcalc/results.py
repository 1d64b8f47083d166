"""What `solve` returns: numbers only, frozen. The note, the sheets and the JSON all read from here."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from tmmcalc.common.vectors import Scalars
from tmmcalc.mechanics.cams.design import CamDesign
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.dynamics.reduction import gives_work
from tmmcalc.mechanics.gears.pair_design import PairDesign, is_clear
from tmmcalc.mechanics.gears.stages import Gearing, Row
from tmmcalc.mechanics.gears.train import Stage, Train
from tmmcalc.mechanics.linkage.cycle import Position, PressurePeak, Stroke, strokes
from tmmcalc.mechanics.linkage.free_body import PositionForces
from tmmcalc.mechanics.linkage.groups import Group
from tmmcalc.mechanics.linkage.kinetostatics import Equilibrium
from tmmcalc.mechanics.linkage.loading import Action, Reading
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion, Snapshot
from tmmcalc.mechanics.linkage.structure import Structure
from tmmcalc.mechanics.recipes import Synthesis
from tmmcalc.variant import Variant

SPEED_TOLERANCE = 0.02  # between a gear train's output and the speed wanted of it


@dataclass(frozen=True)
class Analysis:
    """Everything about a linkage at a list of crank angles; each array has one entry per angle."""

    motion: Motion
    actions: tuple[Action, ...]
    balance: Equilibrium
    lever_torque: Scalars
    reduced_moment: Scalars
    reduced_inertia: Scalars
    readings: tuple[Reading, ...] = ()  # of each load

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
class WholeCycle:
    """The positions of a whole cycle of loads: those of one turn, or of two in a four-stroke engine."""

    positions: tuple[Position, ...]
    studied: int
    analysis: Analysis

    @property
    def order(self) -> list[int]:
        """Indices into `positions`, from the start of the working stroke."""
        return sorted(range(len(self.positions)), key=lambda index: self.positions[index].cycle_turned)

    @property
    def studied_position(self) -> Position:
        return self.positions[self.studied]


@dataclass(frozen=True)
class LinkageResults:
    mechanism: Mechanism
    structure: Structure
    stroke: Stroke | None  # None if the output link turns fully
    pressure: Mapping[Group, tuple[PressurePeak, ...]]
    positions: tuple[Position, ...]  # the twelve, with the extremes that fall between them
    studied: int  # index into `positions`
    analysis: Analysis  # at `positions`, in the turn that the studied one belongs to
    turn: Motion  # a whole turn in fine steps from position 0, both ends included
    requested: Analysis | None = None  # at the angles given to `solve`
    whole_cycle: WholeCycle | None = None  # if it is longer than a turn

    @cached_property
    def cycle(self) -> WholeCycle:
        return self.whole_cycle or WholeCycle(self.positions, self.studied, self.analysis)

    @property
    def studied_state(self) -> Snapshot:
        return self.analysis.states[self.studied]

    @cached_property
    def studied_forces(self) -> PositionForces:
        analysis = self.analysis
        return PositionForces(self.mechanism, self.studied_state, analysis.actions, analysis.balance, self.studied)

    @property
    def start_deg(self) -> float:
        """The crank's angle at the start of the working stroke."""
        return (self.stroke.start if self.stroke else self.positions[0]).crank_deg

    @property
    def cycle_order(self) -> list[int]:
        """Kept for compatibility."""
        return self.cycle.order


@dataclass(frozen=True)
class Results:
    variant: Variant
    linkage: LinkageResults | None
    flywheel: FlywheelDesign | None
    gear_train: Train | None = None
    gear_pair: PairDesign | None = None
    cam: CamDesign | None = None

    def realisation(self, synthesis: Synthesis) -> tuple[int, float, float]:
        """Of the linkage's sliders and rockers, the one nearest a recipe's demands, with its stroke and time ratio."""
        assert self.linkage
        found = strokes(self.linkage.mechanism)
        return min(
            found,
            default=(self.linkage.mechanism.output, 0.0, 1.0),
            key=lambda link: abs(link[1] / synthesis.stroke - 1) + abs(link[2] / synthesis.time_ratio - 1),
        )

    def realises(self, synthesis: Synthesis) -> bool:
        _, stroke, ratio = self.realisation(synthesis)
        return math.isclose(stroke, synthesis.stroke, rel_tol=1e-3) and math.isclose(
            ratio, synthesis.time_ratio, rel_tol=1e-3
        )

    def is_designed_pair(self, gearing: Gearing) -> bool:
        """Whether a stage of the train is the shifted pair of `[gear_pair]`."""
        if self.gear_pair is None or gearing.kind != "external":
            return False
        pair = self.gear_pair.pair
        return gearing.module == pair.module and sorted(gearing.teeth) == sorted(pair.teeth)

    @property
    def pair_stage(self) -> Stage | None:
        """The stage of the train that is the designed pair."""
        stages = self.gear_train.stages if self.gear_train else ()
        return next((stage for stage in stages if self.is_designed_pair(stage.choice.gearing)), None)

    def stage_shifts(self, gearing: Gearing) -> tuple[float, ...] | None:
        """Of the wheels of a stage on fixed axes that holds the designed pair; None for any other stage."""
        return self.gear_pair.shifts_in(gearing) if self.gear_pair and isinstance(gearing, Row) else None

    def verdicts(self, gearing: Gearing) -> dict[str, bool]:
        """A stage's conditions. The wheels of the designed pair are judged with their shifts."""
        if isinstance(gearing, Row) and (shifts := self.stage_shifts(gearing)):
            return {"interference": is_clear(gearing, shifts)}
        return gearing.verdicts()

    @property
    def crank_drives_train(self) -> bool:
        """Whether the gear train's input is an engine's crankshaft."""
        if not (self.linkage and self.gear_train):
            return False
        mechanism = self.linkage.mechanism
        is_as_fast = abs(abs(self.gear_train.input_rpm) / mechanism.crank.rpm - 1) <= SPEED_TOLERANCE
        return is_as_fast and gives_work(mechanism)

    def missed_speeds(self) -> dict[str, float]:
        """The speeds, the "crank's" and the "demanded", that the train's output should have and has not."""
        section, train = self.variant.gear_train, self.gear_train
        if section is None or train is None:
            return {}
        wanted = {
            "crank's": self.linkage and not self.crank_drives_train and self.linkage.mechanism.crank.rpm,
            "demanded": section.output_rpm or (section.ratio and section.input_rpm / section.ratio),
        }
        slack = max(SPEED_TOLERANCE, section.tolerance or 0)
        return {
            whose: abs(rpm) for whose, rpm in wanted.items() if rpm and abs(abs(train.output_rpm / rpm) - 1) > slack
        }
