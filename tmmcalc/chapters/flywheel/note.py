"""Chapter 5: reduction, motor, flywheel and the true speed."""

from dataclasses import dataclass
from string import Template

import numpy as np

from tmmcalc.chapters.comparison import Comparison
from tmmcalc.chapters.context import GRAPH_BASE, ChapterContext
from tmmcalc.chapters.flywheel import views as views
from tmmcalc.chapters.flywheel.working import FlywheelWorking, MotorWorking, WheelWorking, WittenbauerWorking
from tmmcalc.common.vectors import Scalars
from tmmcalc.document.tables import Column, number_column
from tmmcalc.drawing.primitives import NOTE, Box
from tmmcalc.formula import PI, Quantity, define, given
from tmmcalc.formula.numbers import column_decimals
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.dynamics.wheel import CRANK_RADII, LARGEST_DISC
from tmmcalc.mechanics.linkage.loading import stroke_phase
from tmmcalc.mechanics.linkage.loads import Cylinder

_GRAPH_HEIGHTS = {"moment": 70, "work": 70, "excess": 55, "inertia": 60, "mertsalov": 55, "speed": 50}


@dataclass(frozen=True)
class Row:
    """A position in the order of the cycle; the last row closes it."""

    label: str
    kinematic_label: str
    phase: int  # +1 working, −1 idle, 0 extreme
    strokes: tuple[str, ...] = ()  # what goes on in each cylinder


@dataclass(frozen=True)
class DynamicsChapter:
    design: FlywheelDesign
    working: FlywheelWorking
    rows: list[Row]
    renumbered: bool
    factors: dict[str, Quantity]
    tables: dict[str, list[Column]]
    swing: Quantity
    wittenbauer: WittenbauerWorking
    mertsalov: Comparison
    motor: MotorWorking | None
    crank_wheel: WheelWorking | None
    wheel: WheelWorking | None
    speed: dict[str, Quantity]
    largest_disc: float = LARGEST_DISC
    crank_radii: int = CRANK_RADII

    @property
    def diagrams(self) -> tuple[str, ...]:
        """The keys of those that are drawn."""
        return views.shown_diagrams(self.design)


def _tables(materials: ChapterContext, design: FlywheelDesign, factors: dict[str, float]) -> dict[str, list[Column]]:
    linkage, words, cycle = materials.linkage, materials.words, design.cycle
    turned, order = np.array([angle for angle, _ in views.cycle_marks(linkage)]), linkage.cycle.order
    length, index = linkage.mechanism.crank.length, words.indices

    def at(values: Scalars) -> Scalars:
        found = np.interp(turned, cycle.turned, values)
        return np.where(abs(found) < 1e-9 * abs(values).max(), 0.0, found)

    def column(symbol: str, unit: str, values: Scalars, decimals: int | None = None) -> Column:
        return number_column(Template(symbol).substitute(index), unit, values, words, decimals=decimals)

    moment, driving, opposing = map(at, (cycle.moment, *cycle.works))
    excess, variable = at(cycle.excess), at(cycle.variable_inertia)
    varying = driving if cycle.is_engine else opposing
    inertia = variable + design.present_inertia
    angle = column("φ", "deg", turned, 2)
    places = column_decimals([*driving, *opposing])  # for the works and their differences alike
    crank_angles = linkage.cycle.analysis.motion.crank_deg[[*order, order[0]]]
    ordinates = []
    if "inertia" in views.shown_diagrams(design):
        ordinates.append(column("y_{J}", "mm", variable / factors["inertia"], 1))
    return {
        "numbering": [angle, column("φ_{1}", "deg", crank_angles, 2)],
        "moments": [
            column("F_{$balancing}^{$static}", "N", -moment / length),
            column("F_{$reduced}", "N", moment / length),
            column("M_{$reduced}", "N*m", moment),
        ],
        "ordinates": [
            column("x_{φ}", "mm", turned / factors["angle"], 1),
            column("y_{M}", "mm", moment / factors["moment"], 1),
            column("y_{A$driving}", "mm", driving / factors["work"], 1),
            column("y_{A$opposing}", "mm", opposing / factors["work"], 1),
            column("y_{E}", "mm", excess / factors["excess"], 1),
        ],
        "energy": [
            angle,
            column("A_{$driving}", "J", driving, places),
            column("A_{$opposing}", "J", opposing, places),
            column("ΔA", "J", np.diff(varying, prepend=0), places),
            column("ΔE", "J", excess, places),
        ],
        "inertia": [
            column("J_{II}", "kg*m2", variable),
            column("J_{$reduced}", "kg*m2", inertia),
            column("m_{$reduced}", "kg", inertia / length**2),
            *ordinates,
        ],
        "speed": [
            angle,
            column("ΔE_{I}", "J", at(design.mertsalov.energy)),
            column("ω", "1/s", at(design.speed.omega)),
        ],
    }


def prepare(materials: ChapterContext, design: FlywheelDesign) -> DynamicsChapter:
    linkage, words = materials.linkage, materials.words
    marks, order = views.cycle_marks(linkage), linkage.cycle.order
    graphs = views.flywheel_graphs(design, linkage.mechanism.crank.speed, words)
    # A department's templates may show a diagram that the sheet leaves out. They then read it in the note's figure.
    factors = {key: materials.add_graph(key, graph, marks, _GRAPH_HEIGHTS[key]) for key, graph in graphs.items()}
    factors |= {"angle": design.cycle.period / GRAPH_BASE, **materials.album.factors}
    named = {
        key: given(f"μ_{{{graphs[key].scale_index or graphs[key].symbol}}}", factors[key], f"{graphs[key].unit}/mm")
        for key in ("moment", "work", "excess", "inertia")
    }
    divisor = PI * named["moment"] * given("μ_{φ}", factors["angle"], "deg/mm")
    named["pole"] = define("H_{P}", 180 * named["work"] / divisor, "mm", 1)
    named["angle"] = given("μ_{φ}", factors["angle"], "deg/mm")
    diagram = views.wittenbauer_diagram(design, marks, 110 + 160j, NOTE, words)
    materials.add(
        "dynamic-model", views.dynamic_model(linkage.mechanism.crank.sense, design.cycle.is_engine, NOTE, words)
    )
    materials.add("wittenbauer", diagram.drawing)
    working = FlywheelWorking(linkage, design, words)
    wittenbauer, motor = working.wittenbauer(factors["inertia"], factors["excess"]), working.motor()
    mounted_on = None if design.on_crank else motor
    wheel = working.wheel(design.wheel, mounted_on) if design.wheel else None
    if (shape := design.wheel) is not None:
        materials.add_fitted(
            "wheel", lambda f: views.wheel_section(shape, f, NOTE), Box(0, 0, shape.width, shape.diameter), 85
        )
    analysis, loads = linkage.cycle.analysis, linkage.mechanism.loads
    phases = stroke_phase(linkage.mechanism, analysis.motion)
    strokes = [
        [load.strokes[int(number)][0] for number in reading.stroke]
        for load, reading in zip(loads, analysis.readings, strict=True)
        if isinstance(load, Cylinder)
    ]
    return DynamicsChapter(
        design=design,
        working=working,
        rows=[
            Row(label, linkage.cycle.positions[index].label, int(phases[index]), tuple(row[index] for row in strokes))
            for (_, label), index in zip(marks, [*order, order[0]], strict=True)
        ],
        renumbered=order[0] != 0,
        factors=named,
        tables=_tables(materials, design, factors),
        swing=Quantity("ΔE_{max} − ΔE_{min}", float(np.ptp(design.cycle.excess)), "J"),
        wittenbauer=wittenbauer,
        mertsalov=working.mertsalov(wittenbauer.exact),
        motor=motor,
        crank_wheel=working.wheel(design.crank_wheel, None) if design.crank_wheel else None,
        wheel=wheel,
        speed=working.true_speed(wheel, mounted_on),
    )
