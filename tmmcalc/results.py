"""What `solve` returns: numbers only, frozen. The note, the sheets and the JSON all read from here."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from tmmcalc.common.vectors import Scalars
from tmmcalc.mechanics.balancing.design import Balancing
from tmmcalc.mechanics.balancing.rotor import BalancedRotor
from tmmcalc.mechanics.cams.design import CamDesign
from tmmcalc.mechanics.chains.analysis import ChainAnalysis
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.dynamics.friction import FrictionLosses
from tmmcalc.mechanics.dynamics.reduction import (
    ReducedStroke,
    gives_work,
    reduced_inertia,
    reduced_moment,
    reduced_stroke,
    steady,
)
from tmmcalc.mechanics.dynamics.transient import Transient
from tmmcalc.mechanics.gears.pair_design import PairDesign, is_clear
from tmmcalc.mechanics.gears.stages import Gearing, Row
from tmmcalc.mechanics.gears.train import Stage, Train
from tmmcalc.mechanics.linkage.cycle import (
    Extreme,
    Position,
    PressurePeak,
    Stroke,
    coordinate,
    extremes,
    pushed_velocity,
    strokes,
)
from tmmcalc.mechanics.linkage.free_body import PositionForces
from tmmcalc.mechanics.linkage.groups import Group
from tmmcalc.mechanics.linkage.kinetostatics import Equilibrium, balance
from tmmcalc.mechanics.linkage.lever import lever_torque
from tmmcalc.mechanics.linkage.load_cycle import LoadCycle, load_cycles
from tmmcalc.mechanics.linkage.loading import Action, Reading, known_actions, read_load
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion, Snapshot
from tmmcalc.mechanics.linkage.structure import Structure
from tmmcalc.mechanics.recipes import Synthesis
from tmmcalc.variant import Variant
from tmmcalc.variant.dynamics_schema import PlotsSection

_PLOT_STEPS = 720  # in a turn
SPEED_TOLERANCE = 0.02  # between a gear train's output and the speed wanted of it


@dataclass(frozen=True)
class Analysis:
    """Everything about a linkage at a list of crank angles; each array has one entry per angle.

    Vectors are complex numbers, x + iy, in SI units. `states` gives the same motion one position at a time.

    >>> import tmmcalc
    >>> analysis = tmmcalc.solve("variant13_3", at=[0, 90]).linkage.requested
    >>> analysis.motion.links[1].axis.round(9)
    array([1.+0.j, 0.+1.j])
    >>> analysis.balance.drive_torque.shape
    (2,)
    """

    motion: Motion
    actions: tuple[Action, ...]
    balance: Equilibrium
    lever_torque: Scalars
    reduced_moment: Scalars
    reduced_inertia: Scalars
    readings: tuple[Reading, ...] = ()  # of each load

    @classmethod
    def of(cls, mechanism: Mechanism, crank_deg: Sequence[float] | Scalars) -> "Analysis":
        """The motion and the forces at these crank angles."""
        motion = mechanism.move(crank_deg)
        actions = known_actions(mechanism, motion)
        return cls(
            motion=motion,
            actions=actions,
            balance=balance(mechanism, motion, actions),
            lever_torque=lever_torque(mechanism, motion, actions),
            reduced_moment=reduced_moment(mechanism, motion),
            reduced_inertia=reduced_inertia(mechanism, motion),
            readings=tuple(read_load(mechanism, motion, load) for load in mechanism.loads),
        )

    def __repr__(self) -> str:
        return f"<Analysis at {len(self.motion.crank_deg)} crank angles>"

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
    """A solved linkage. What only the note and the sheets need is worked out when it is first asked for.

    >>> import tmmcalc
    >>> linkage = tmmcalc.solve("variant13_3").linkage
    >>> linkage.structure.moving_links, linkage.structure.lower_pairs
    (5, 7)
    >>> linkage.positions[0].label, linkage.studied_state.links[1].epsilon
    ('0', 0.0)
    """

    mechanism: Mechanism
    structure: Structure
    stroke: Stroke | None  # None if the output link turns fully, or if the crank has a range
    pressure: Mapping[Group, tuple[PressurePeak, ...]]
    positions: tuple[Position, ...]  # the equal steps, with the extremes and given angles that fall between them
    studied: int  # index into `positions`
    analysis: Analysis  # at `positions`, in the turn that the studied one belongs to
    turn: Motion  # a whole turn, or the range, in fine steps from position 0, both ends included
    requested: Analysis | None = None  # at the angles given to `solve`
    whole_cycle: WholeCycle | None = None  # if it is longer than a turn
    further: tuple[
        "LinkageResults", ...
    ] = ()  # the same results, with each of the other studied positions as `studied`

    def __repr__(self) -> str:
        groups = " ".join(group.kind for group in self.mechanism.groups)
        return f"<LinkageResults: {groups}, {len(self.cycle.positions)} positions>"

    @cached_property
    def cycle(self) -> WholeCycle:
        """The positions of the whole cycle of loads, however many turns it takes."""
        return self.whole_cycle or WholeCycle(self.positions, self.studied, self.analysis)

    @property
    def studies(self) -> tuple["LinkageResults", ...]:
        """These results, once for each position that is worked out in full."""
        return (self, *self.further)

    @property
    def studied_indices(self) -> list[int]:
        """Those positions, as indices into `positions`. Twins in the two turns of a cycle count once."""
        return list(dict.fromkeys(study.studied for study in self.studies))

    @cached_property
    def travel(self) -> tuple[Extreme, Extreme] | None:
        """If the crank has a range: where the output's coordinate is least in it, and where it is greatest."""
        return extremes(self.mechanism, self.turn, self.mechanism.output) if self.mechanism.crank.range else None

    @property
    def stroke_length(self) -> float | None:
        """The output's stroke, or its travel within the crank's range: in metres, or degrees for a rocker."""
        if self.travel:
            return self.travel[1].coordinate - self.travel[0].coordinate
        return self.stroke.length if self.stroke else None

    @property
    def studied_state(self) -> Snapshot:
        """The motion in the position that the note works out in full."""
        return self.analysis.states[self.studied]

    @cached_property
    def studied_forces(self) -> PositionForces:
        """The forces in that position, link by link."""
        analysis = self.analysis
        return PositionForces(self.mechanism, self.studied_state, analysis.actions, analysis.balance, self.studied)

    @property
    def start_deg(self) -> float:
        """The crank's angle at the start of the working stroke."""
        return (self.stroke.start if self.stroke else self.positions[0]).crank_deg

    @cached_property
    def strokes(self) -> list[tuple[int, float, float]]:
        """Each link that goes to and fro on the frame, its stroke, and its slow crank angle over its fast one."""
        return strokes(self.mechanism)

    @cached_property
    def extremes(self) -> dict[int, tuple[Extreme, Extreme]]:
        """For each of those links, where its coordinate is least and where it is greatest."""
        found = {link: extremes(self.mechanism, self.turn, link) for link, _, _ in self.strokes}
        return {link: ends for link, ends in found.items() if ends}

    @cached_property
    def extreme_states(self) -> dict[int, tuple[Snapshot, ...]]:
        """The motion at those extremes. The output has them in the order of its working stroke."""
        ends = dict(self.extremes)
        if self.stroke:
            ends[self.mechanism.output] = (self.stroke.start, self.stroke.end)
        return {link: self._states_at(both) for link, both in ends.items()}

    @cached_property
    def pressure_states(self) -> dict[Group, tuple[Snapshot, ...]]:
        """The motion at each of the peaks in `pressure`."""
        return {group: self._states_at(peaks) for group, peaks in self.pressure.items()}

    def pushed_velocity(self, group: Group, state: Snapshot) -> complex | None:
        """Of the hinge that an input cylinder pushes in that position; None if the group is not that cylinder's."""
        if self.mechanism.crank.cylinder is None:
            return None
        velocity = pushed_velocity(self.mechanism, group, self.mechanism.move([state.crank_deg]))
        return None if velocity is None else complex(velocity[0])

    def _states_at(self, places: Iterable[Extreme | PressurePeak]) -> tuple[Snapshot, ...]:
        motion = self.mechanism.move([place.crank_deg for place in places])
        return tuple(motion.snapshot(index) for index in range(len(motion.crank_deg)))

    @cached_property
    def output_coordinates(self) -> Scalars:
        """The output's coordinate in each of `cycle.positions`: metres along its guide, or degrees from +x."""
        angles = np.array([position.crank_deg for position in self.cycle.positions])
        return coordinate(self.mechanism, self.mechanism.output, angles)

    @cached_property
    def output_path(self) -> Scalars:
        """That coordinate at each angle of `turn`."""
        return coordinate(self.mechanism, self.mechanism.output, self.turn.crank_deg)

    @cached_property
    def load_cycles(self) -> tuple[LoadCycle, ...]:
        """Each of the mechanism's loads over the cycle."""
        return load_cycles(self.mechanism)

    @cached_property
    def fine_turned(self) -> Scalars:
        """Fine steps over the whole cycle, in degrees from position 0, for plots."""
        return np.linspace(0, self.mechanism.period, _PLOT_STEPS * self.mechanism.turns + 1)

    @cached_property
    def fine(self) -> Analysis:
        """The analysis at those steps."""
        return Analysis.of(self.mechanism, self.mechanism.zero_deg + self.mechanism.crank.sense * self.fine_turned)

    @cached_property
    def analogues(self) -> Motion:
        """The motion at those steps with the input's speed 1, which gives the derivatives by its coordinate."""
        mechanism, crank = steady(self.mechanism), self.mechanism.crank
        cylinder = crank.cylinder and replace(crank.cylinder, speed=1.0)
        unit = replace(mechanism, crank=replace(mechanism.crank, rpm=30 / math.pi, cylinder=cylinder))
        return unit.move(mechanism.zero_deg + crank.sense * self.fine_turned)

    @cached_property
    def steady_motion(self) -> Motion:
        """At `positions`, with the input at its mean speed and not accelerating."""
        return steady(self.mechanism).move(self.analysis.motion.crank_deg)

    @cached_property
    def reduced_stroke(self) -> ReducedStroke | None:
        """The forces and the mass reduced to an input cylinder's piston, at each step of `turn`."""
        return reduced_stroke(self.mechanism, self.turn) if self.mechanism.crank.cylinder else None

    @cached_property
    def input_analogues(self) -> tuple[Scalars, Scalars, Scalars]:
        """At `positions`: an input piston's coordinate, and its first and second derivatives by link 1's angle."""
        assert self.mechanism.crank.cylinder
        angles = np.angle(self.analysis.motion.links[1].axis, deg=True)
        return self.mechanism.analogues(self.mechanism.crank.cylinder.piston, angles)

    @property
    def cycle_order(self) -> list[int]:
        """Kept for compatibility."""
        return self.cycle.order


@dataclass(frozen=True)
class Results:
    """A solved variant. A section that its file does not have is None. docs/results.md describes each.

    >>> import tmmcalc
    >>> results = tmmcalc.solve("variant13_3")
    >>> results
    <Results of variant13_3: linkage, flywheel, gear_train, gear_pair, cam>
    >>> results.gear_pair.contact_ratio > 1
    True
    """

    variant: Variant
    linkage: LinkageResults | None
    flywheel: FlywheelDesign | None
    gear_train: Train | None = None
    gear_pair: PairDesign | None = None
    cam: CamDesign | None = None  # the first, if there are several
    further_cams: tuple[CamDesign, ...] = ()
    chain: ChainAnalysis | None = None
    transient: Transient | None = None
    friction: FrictionLosses | None = None
    balancing: Balancing | None = None
    rotor: BalancedRotor | None = None
    plots: PlotsSection | None = None  # those that are asked for; they are drawn from `linkage.fine`
    steady_linkage: LinkageResults | None = None  # at the mean speed, if `linkage` is at the true one

    def __repr__(self) -> str:
        sections = [field.name for field in fields(self)[1:] if getattr(self, field.name)]
        return f"<Results of {self.variant.name}: {', '.join(sections)}>"

    @property
    def at_mean_speed(self) -> LinkageResults | None:
        """The linkage as the kinematics and the flywheel's design take it."""
        return self.steady_linkage or self.linkage

    @property
    def cams(self) -> tuple[CamDesign, ...]:
        return (self.cam, *self.further_cams) if self.cam else ()

    def realisation(self, synthesis: Synthesis) -> tuple[int, float, float]:
        """Of the linkage's sliders and rockers, the one nearest a recipe's demands, with its stroke and time ratio."""
        assert self.linkage
        return min(
            self.linkage.strokes,
            default=(self.linkage.mechanism.output, 0.0, 1.0),
            key=lambda link: abs(link[1] / synthesis.stroke - 1) + abs(link[2] / synthesis.time_ratio - 1),
        )

    def realises(self, synthesis: Synthesis) -> bool:
        """Whether the linkage has the stroke and the time ratio demanded; for given positions, the lengths found."""
        if synthesis.lengths and self.linkage:
            own = [body.length for body in self.linkage.mechanism.bodies.values() if body.length]
            return all(any(math.isclose(length, other, rel_tol=1e-3) for other in own) for length in synthesis.lengths)
        _, stroke, ratio = self.realisation(synthesis)
        has_stroke = math.isclose(stroke, synthesis.stroke, rel_tol=1e-3)
        return has_stroke and math.isclose(ratio, synthesis.time_ratio, rel_tol=1e-3)

    def is_designed_pair(self, gearing: Gearing) -> bool:
        """Whether a stage of the train is the shifted pair of `[gear_pair]`."""
        return len(gearing.teeth) == 2 and self.stage_shifts(gearing) is not None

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
        if self.gear_pair and self.is_designed_pair(gearing):
            return {"interference": self.gear_pair.is_clear}
        if self.gear_pair and isinstance(gearing, Row) and (shifts := self.stage_shifts(gearing)):
            return {"interference": is_clear(gearing, shifts, self.gear_pair.pair.rack)}
        return gearing.verdicts()

    @property
    def crank_drives_train(self) -> bool:
        """Whether the gear train's input is an engine's crankshaft."""
        if not (self.linkage and self.gear_train) or self.linkage.mechanism.crank.cylinder:
            return False
        mechanism = self.linkage.mechanism
        is_as_fast = abs(abs(self.gear_train.input_rpm) / mechanism.crank.rpm - 1) <= SPEED_TOLERANCE
        return is_as_fast and gives_work(mechanism)

    def missed_speeds(self) -> dict[str, float]:
        """The speeds, the "crank's" and the "demanded", that the train's output should have and has not."""
        section, train = self.variant.gear_train, self.gear_train
        if section is None or train is None:
            return {}
        wanted = {}
        if self.linkage and not (self.crank_drives_train or self.linkage.mechanism.crank.cylinder):
            wanted["crank's"] = self.linkage.mechanism.crank.rpm
        if section.output_rpm:
            wanted["demanded"] = abs(section.output_rpm)
        elif section.ratio:
            wanted["demanded"] = abs(section.input_rpm / section.ratio)
        slack = max(SPEED_TOLERANCE, section.tolerance or 0)
        return {whose: rpm for whose, rpm in wanted.items() if rpm and abs(abs(train.output_rpm / rpm) - 1) > slack}
