"""The dynamics chapter: reduction, motor, flywheel and the true speed."""

from dataclasses import dataclass, field

import numpy as np

from tmmcalc.chapters.comparison import Comparison
from tmmcalc.chapters.context import GRAPH_BASE, ChapterContext
from tmmcalc.chapters.flywheel.scales import EnergyScales, LoopScales
from tmmcalc.chapters.flywheel.tables import Row, cycle_rows, cycle_tables
from tmmcalc.chapters.flywheel.views.diagrams import cycle_marks, flywheel_graphs, shown_diagrams, true_gain
from tmmcalc.chapters.flywheel.views.model import dynamic_model
from tmmcalc.chapters.flywheel.views.wheel import wheel_section
from tmmcalc.chapters.flywheel.views.wittenbauer import wittenbauer_diagram
from tmmcalc.chapters.flywheel.working.inertia import WittenbauerWorking
from tmmcalc.chapters.flywheel.working.machine import FlywheelWorking, MotorWorking, WheelWorking
from tmmcalc.document.tables import Column, number_column
from tmmcalc.drawing.primitives import NOTE, Box
from tmmcalc.formula import PI, Quantity, define, given
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.dynamics.wheel import CRANK_RADII, LARGEST_DISC
from tmmcalc.mechanics.linkage.loads import Load
from tmmcalc.results import Results

# Sizes of the note's figures, in millimetres.
_GRAPH_HEIGHTS = {"moment": 70, "work": 70, "excess": 55, "inertia": 60, "mertsalov": 55, "speed": 50}
_LOOP_SIZE = 110 + 160j
_WHEEL_HEIGHT = 85

_SMALL_DIFFERENCE = 10  # per cent; within it Mertsalov's method confirms Wittenbauer's
_SAME_SPEED = 0.05  # a gear train whose input is within this share of the motor's speed is coupled to it directly


@dataclass(frozen=True)
class DynamicsChapter:
    """What dynamics.tex and flywheel.tex get as `dynamics`."""

    design: FlywheelDesign
    working: FlywheelWorking
    rows: list[Row]
    renumbered: bool  # whether the cycle begins at another position than 0
    factors: dict[str, Quantity]  # of the sheet's diagrams, and the pole's distance
    tables: dict[str, list[Column]]
    swing: Quantity  # of the kinetic energy
    wittenbauer: WittenbauerWorking
    mertsalov: Comparison
    motor: MotorWorking | None
    crank_wheel: WheelWorking | None
    wheel: WheelWorking | None
    speed: dict[str, Quantity]
    largest_disc: float = LARGEST_DISC
    crank_radii: int = CRANK_RADII
    methods_limit: int = _SMALL_DIFFERENCE
    idles_unloaded: bool = False  # whether its one resistance acts on the working stroke alone
    unmatched_train_rpm: float | None = None  # the gear train's input speed, if it is not the motor's
    given: dict[str, Quantity] = field(default_factory=dict)  # how a given flywheel's fluctuation is found
    is_alone: bool = False  # whether the crank has no group

    @property
    def diagrams(self) -> tuple[str, ...]:
        """The keys of those that are drawn."""
        return shown_diagrams(self.design)

    @property
    def moment_varies(self) -> bool:
        return self.design.cycle.moment_varies

    @property
    def inertia_varies(self) -> bool:
        return self.design.cycle.inertia_varies

    @property
    def speed_varies(self) -> bool:
        return self.moment_varies or self.inertia_varies

    @property
    def has_moment(self) -> bool:
        """Whether the reduced moment differs from zero anywhere."""
        return bool(self.design.cycle.moment.any())

    @property
    def has_link_inertia(self) -> bool:
        """Whether any link but the crank has inertia."""
        return bool(self.design.cycle.variable_inertia.any())

    @property
    def needs_motor(self) -> bool:
        """Whether the machine takes power, even if more than any motor of the table gives."""
        return self.design.power > 0

    @property
    def rotor_exceeds_drive(self) -> bool:
        """Whether the rotor alone has more inertia than was given for the whole drive."""
        return self.design.reduced_rotor_inertia > self.design.demands.drive_inertia > 0

    @property
    def motor_suffices(self) -> bool:
        """Whether the motor's rated power is at least what the machine needs."""
        return self.design.motor is not None and self.design.motor.kilowatts * 1000 >= self.design.power

    @property
    def keeps_delta(self) -> bool:
        """Whether the fluctuation that is reached is within the one allowed."""
        return self.design.speed.delta <= self.design.demands.delta

    @property
    def by_swing(self) -> dict[str, Quantity]:
        """The flywheel's inertia from the swing of energy. Only a machine of constant inertia has it."""
        return self.working.by_swing(self.factors["excess"].value)

    def strokes_of(self, cylinder: int) -> list[str]:
        """What goes on in the cylinder with that index, in each of `rows`."""
        return [row.strokes[cylinder] for row in self.rows]

    @property
    def methods_compare(self) -> bool:
        """Whether a difference between Mertsalov's inertia and Wittenbauer's has a meaning."""
        return self.mertsalov.difference is not None and self.wittenbauer.exact.value > 0

    @property
    def methods_agree(self) -> bool:
        return self.mertsalov.percent <= _SMALL_DIFFERENCE

    @property
    def has_rim(self) -> bool:
        """Whether either wheel that is worked out is a rim."""
        return any(wheel.inner_diameter for wheel in (self.wheel, self.crank_wheel) if wheel)

    @property
    def diameter_limit(self) -> float:
        """The greatest diameter of a wheel on the crank's shaft, in metres."""
        return self.crank_radii * self.working.length.value

    @property
    def is_oversize(self) -> bool:
        """Whether the adopted wheel is beyond that limit. A crank alone may have no length to judge by."""
        return not self.is_alone and self.wheel is not None and self.wheel.diameter.value > self.diameter_limit

    @property
    def fits_before_rounding(self) -> bool:
        """Whether the wheel on the crank's shaft is within that limit until its diameter is rounded up."""
        return self.crank_wheel is not None and self.crank_wheel.least_diameter.value <= self.diameter_limit

    @property
    def shaft_saves_inertia(self) -> bool:
        """Whether the wheel needs less inertia on its own shaft than on the crank's."""
        return self.wheel is not None and self.wheel.needed.value < self.working.flywheel.value


def prepare(materials: ChapterContext, design: FlywheelDesign) -> DynamicsChapter:
    """Works out the chapter, and adds its figures to `materials`."""
    linkage, words = materials.linkage, materials.words
    # A department's templates may show a diagram that the sheet leaves out. They then read it in the note's figure.
    factors = _add_figures(materials, design) | _sheet_factors(materials)
    working = FlywheelWorking(linkage, design, words)
    wittenbauer = working.wittenbauer(factors["inertia"], factors["excess"])
    motor = working.motor()
    mounted_on = None if design.on_crank else motor
    wheel = working.wheel(design.wheel, mounted_on) if design.wheel else None
    speed = working.true_speed(wheel, mounted_on)
    tables = cycle_tables(linkage, design, factors, words)
    if graph := true_gain(materials.results):
        true = materials.at_true_speed.linkage
        sense, gains = true.mechanism.crank.sense, true.cycle.analysis.motion.links[1].epsilon
        speed |= working.true_gain(speed, sense * gains[true.cycle.studied])
        materials.add_graph("gain", graph, cycle_marks(linkage), _GRAPH_HEIGHTS["speed"])
        rows = [*true.cycle.order, true.cycle.order[0]]
        tables["speed"].append(number_column("ε", "1/s2", sense * gains[rows], words))
    given_wheel = {}
    if design.is_given:
        given_wheel = working.given_wheel(factors["inertia"], factors["excess"], speed["constant"])
    return DynamicsChapter(
        design=design,
        working=working,
        rows=cycle_rows(linkage),
        renumbered=linkage.cycle.order[0] != 0,
        factors=_named_factors(materials, factors),
        tables=tables,
        swing=Quantity("ΔE_{max} − ΔE_{min}", float(np.ptp(design.cycle.excess)), "J"),
        wittenbauer=wittenbauer,
        mertsalov=working.mertsalov(wittenbauer.exact),
        motor=motor,
        crank_wheel=working.wheel(design.crank_wheel, None) if design.crank_wheel else None,
        wheel=wheel,
        speed=speed,
        idles_unloaded=_idles_unloaded(materials),
        unmatched_train_rpm=_unmatched_train_rpm(materials.results, design),
        given=given_wheel,
        is_alone=not linkage.mechanism.groups,
    )


def _add_figures(context: ChapterContext, design: FlywheelDesign) -> dict[str, float]:
    """Returns the factors of the graphs among them."""
    crank, words = context.linkage.mechanism.crank, context.words
    marks = cycle_marks(context.linkage)
    factors = {"angle": design.cycle.period / GRAPH_BASE}
    for key, graph in flywheel_graphs(design, crank.speed, words).items():
        factors[key] = context.add_graph(key, graph, marks, _GRAPH_HEIGHTS[key])
    has_mass = bool(context.linkage.mechanism.groups)
    context.add("dynamic-model", dynamic_model(crank.sense, design.cycle.is_engine, NOTE, words, has_mass=has_mass))
    context.add("wittenbauer", wittenbauer_diagram(design, marks, _LOOP_SIZE, NOTE, words).drawing)
    if wheel := design.wheel:
        extent = Box(0, 0, wheel.width, wheel.diameter)
        context.add_fitted("wheel", lambda factor: wheel_section(wheel, factor, NOTE), extent, _WHEEL_HEIGHT)
    return factors


def _sheet_factors(context: ChapterContext) -> dict[str, float]:
    factors: dict[str, float] = {}
    for energies in context.album.scales(EnergyScales):
        factors.update(angle=energies.angle, moment=energies.moment, work=energies.work, excess=energies.excess)
    for loop in context.album.scales(LoopScales):
        factors.update(inertia=loop.inertia, excess=loop.excess)
    return factors


def _named_factors(context: ChapterContext, factors: dict[str, float]) -> dict[str, Quantity]:
    named = {
        "angle": given("μ_{φ}", factors["angle"], "deg/mm"),
        "moment": given("μ_{M}", factors["moment"], "N*m/mm"),
        "work": given("μ_{A}", factors["work"], "J/mm"),
        "excess": given("μ_{E}", factors["excess"], "J/mm"),
        "inertia": given("μ_{J}", factors["inertia"], "kg*m2/mm"),
    }
    pole = define("H_{P}", 180 * named["work"] / (PI * named["moment"] * named["angle"]), "mm", 1)
    for drawn in context.album.scales(EnergyScales):
        pole = pole.tied(drawn.pole)
    return named | {"pole": pole}


def _idles_unloaded(context: ChapterContext) -> bool:
    linkage = context.linkage
    loads = linkage.mechanism.loads
    if linkage.stroke is None or len(loads) != 1:
        return False
    return isinstance(loads[0], Load) and not (loads[0].idle or loads[0].name)


def _unmatched_train_rpm(results: Results, design: FlywheelDesign) -> float | None:
    if results.gear_train is None or design.motor is None or results.missed_speeds():
        return None
    rpm = abs(results.gear_train.input_rpm)
    return rpm if abs(rpm / design.motor.rpm - 1) > _SAME_SPEED else None
