"""The chapter on the rotor: its unbalances, and the two correcting masses."""

from dataclasses import dataclass
from functools import partial

from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.rotor import views
from tmmcalc.drawing.primitives import NOTE, Box
from tmmcalc.formula import PI, Expr, Quantity, cos, define, given, sin, sqrt, total
from tmmcalc.mechanics.balancing.rotor import BalancedRotor, Unbalance


@dataclass(frozen=True)
class Correction:
    projections: list[Quantity]
    unbalance: Quantity
    mass: Quantity
    angle: Quantity


@dataclass(frozen=True)
class RotorChapter:
    """What rotor.tex gets as `rotor`."""

    unbalances: list[Quantity]
    arms: list[Quantity]  # from the first plane: of each mass, and last of the second plane
    static: list[Quantity]  # the main vector's projections, and its size
    force: list[Quantity]  # if the speed is given: that speed, and the force on the bearings
    near: Correction
    far: Correction
    figures: list[str]  # the keys of the polygons


def data_of(index: object, mass: Unbalance) -> dict[str, Quantity]:
    """By the keys of the variant file."""
    letters = {"mass": ("m", "kg"), "radius": ("r", "m"), "angle": ("α", "deg"), "position": ("z", "m")}
    return {key: given(f"{letter}_{{{index}}}", getattr(mass, key), unit) for key, (letter, unit) in letters.items()}


def _projections(index: str, formulas: list[Expr], engine: complex, size: float) -> list[Quantity]:
    """Terms that cancel give a plain zero."""
    found = []
    for axis, formula, value in zip("xy", formulas, (engine.real, engine.imag), strict=True):
        part = define(f"D_{{{index}}}^{{{axis}}}", formula, "kg*m").tied(value, size=size)
        found.append(part if abs(part.value) > 1e-9 * size else Quantity(part.symbol, 0.0, part.unit))
    return found


def _correction(plane: str, formulas: list[Expr], found: Unbalance, size: float) -> Correction:
    x, y = parts = _projections(plane, formulas, found.vector, size)
    unbalance = define(f"D_{{{plane}}}", sqrt(x**2 + y**2), "kg*m").tied(abs(found.vector), size=size)
    mass = define(f"m_{{{plane}}}", unbalance / data_of(plane, found)["radius"], "kg")
    angle = Quantity(f"α_{{{plane}}}", found.angle, "deg")
    return Correction(parts, unbalance, mass.tied(found.mass, size=size / found.radius), angle)


def _force(rotor: BalancedRotor, static: Quantity) -> list[Quantity]:
    if not (rotor.rpm and static.value):
        return []
    speed = define("ω", PI * given("n", rotor.rpm, "rpm") / 30, "1/s").tied(rotor.speed)
    return [speed, define("F", static * speed**2, "N").tied(abs(rotor.static) * rotor.speed**2)]


def _add_figures(context: ChapterContext, rotor: BalancedRotor) -> list[str]:
    context.add_fitted("rotor", partial(views.rotor_scheme, rotor, style=NOTE), views.rotor_extent(rotor), 110)
    polygons = views.polygons(rotor)
    for key, (sides, scale) in polygons.items():
        context.add_fitted(
            key, partial(views.draw_polygon, sides, style=NOTE), Box.around(views.corners(sides)), 100, scale
        )
    return list(polygons)


def prepare(context: ChapterContext) -> RotorChapter:
    rotor = context.results.rotor
    assert rotor
    near, far = rotor.corrections
    first, unbalances, arms, angles = data_of("I", near)["position"], [], [], []
    span = define("L", data_of("II", far)["position"] - first, "m").tied(far.position - near.position)
    for number, each in enumerate(rotor.unbalances, 1):
        data = data_of(number, each)
        unbalances.append(define(f"D_{{{number}}}", data["mass"] * data["radius"], "kg*m").tied(abs(each.vector)))
        arms.append(define(f"l_{{{number}}}", data["position"] - first, "m").tied(each.position - near.position))
        angles.append(data["angle"])
    terms = list(zip(unbalances, arms, angles, strict=True))
    size = max(each.value * max(abs(arm.value / span.value), 1) for each, arm, _ in terms)
    sums = [total([each * part(angle) for each, _, angle in terms]) for part in (cos, sin)]
    x, y = main = _projections("Σ", sums, rotor.static, size)
    static = define("D_{Σ}", sqrt(x**2 + y**2), "kg*m").tied(abs(rotor.static), size=size)
    moments = [total([each * arm * part(angle) for each, arm, angle in terms if arm.value]) for part in (cos, sin)]
    second = _correction("II", [-(moment / span) for moment in moments], far, size)
    rest = [-(own + other) for own, other in zip(main, second.projections, strict=True)]
    return RotorChapter(
        unbalances=unbalances,
        arms=[*arms, span],
        static=[*main, static],
        force=_force(rotor, static),
        near=_correction("I", rest, near, size),
        far=second,
        figures=_add_figures(context, rotor),
    )
