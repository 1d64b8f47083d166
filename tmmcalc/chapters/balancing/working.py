"""The calculations of the substitute masses and the counterweights."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from tmmcalc.chapters.balancing.views import weight_symbol
from tmmcalc.chapters.linkage.symbols import length_symbol
from tmmcalc.common.vectors import angle_of
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import notation
from tmmcalc.formula import Expr, Quantity, cos, define, given, sin, sqrt, total
from tmmcalc.mechanics.balancing.counterweights import PointMass, Substitution
from tmmcalc.mechanics.balancing.pistons import SliderCrank, turning_part
from tmmcalc.mechanics.balancing.shaking import Counterweight
from tmmcalc.mechanics.linkage.mechanism import Mechanism

_Load = tuple[Expr, str]  # a mass, and the point of a link that it is at


@dataclass(frozen=True)
class WeightWorking:
    link: int
    origin: str
    moments: tuple[Quantity, ...]  # the static moment's two projections, unless it lies along the link
    mass: Quantity
    radius: Quantity
    angle: Quantity  # from the link's axis


@dataclass(frozen=True)
class SubstitutionWorking:
    link: int
    points: list[str]  # that its masses go to
    passed: list[Quantity]
    weight: WeightWorking | None


@dataclass(frozen=True)
class PistonWorking:
    piston: SliderCrank
    masses: tuple[Quantity, Quantity]  # the rotating one and the reciprocating one
    ratio: Quantity  # of the crank to the rod
    amplitudes: tuple[Quantity, ...]  # of the two orders


@dataclass(frozen=True)
class OrderWorking:
    """The sum of several cylinders' forces of one order."""

    order: int
    angles: tuple[Quantity, ...]  # of each cylinder's two turning halves
    parts: tuple[Quantity, ...]  # that turn with the crank, and against it
    peak: Quantity


class BalancingWorking:
    def __init__(self, mechanism: Mechanism, speed: Quantity, words: Vocabulary) -> None:
        self._mechanism, self._speed, self._words = mechanism, speed, words
        self._size = sum(mass.mass for mass in mechanism.masses.values())

    def own(self, link: int) -> Quantity:
        mass = self._mechanism.masses.get(link)
        return given(f"m_{{{link}}}", mass.mass if mass else 0.0, "kg")

    def _moments(self, link: int, loads: Sequence[_Load]) -> tuple[Expr, Expr]:
        """The static moment of the masses about the link's origin: along its axis, and across it."""
        points, along, across = self._mechanism.bodies[link].points, list[Expr](), list[Expr]()
        for mass, name in loads:
            for terms, letter, value in ((along, "ξ", points[name].real), (across, "η", points[name].imag)):
                if abs(value) > 1e-12 and mass.result():
                    terms.append(mass * given(f"{letter}_{{{notation.point(name)}}}", value, "m"))
        return total(along), total(across)

    def weight(self, found: Counterweight, loads: Sequence[_Load] | None = None) -> WeightWorking:
        """From the masses that it balances; without them, it is only stated."""
        link, symbol, parts = found.link, weight_symbol("m", found.link, self._words), []
        radius = given(weight_symbol("r", link, self._words), abs(found.place), "m")
        mass = Quantity(symbol, found.mass, "kg")
        if loads is not None:
            along, across = self._moments(link, loads)
            moment = along if along.result() >= 0 else abs(along)
            if next(across.quantities(), None):
                parts = [define(f"K_{{{letter}}}", each, "kg*m") for letter, each in (("ξ", along), ("η", across))]
                moment = sqrt(parts[0] ** 2 + parts[1] ** 2)
            mass = define(symbol, moment / radius, "kg").tied(found.mass, size=self._size)
        angle = Quantity(weight_symbol("α", link, self._words), round(angle_of(found.place), 9) % 360, "deg")
        return WeightWorking(link, self._mechanism.bodies[link].origin, tuple(parts), mass, radius, angle)

    def substitutions(self, steps: Sequence[Substitution]) -> list[SubstitutionWorking]:
        known: dict[tuple[str, int], Quantity] = {}

        def keep(mass: PointMass, formula: Expr) -> Quantity:
            symbol = f"m_{{{notation.point(mass.point)}}}^{{({mass.source})}}"
            known[mass.point, mass.source] = define(symbol, formula, "kg").tied(mass.mass, size=self._size)
            return known[mass.point, mass.source]

        worked = []
        for step in steps:
            body = self._mechanism.bodies[step.link]
            loads = [
                (self.own(step.link) if mass.source == step.link else known[mass.point, mass.source], mass.point)
                for mass in step.borne
            ]
            whole = total([mass for mass, _ in loads])
            weight = self.weight(step.weight, loads) if step.weight else None
            if len(step.passed) == 2:
                length = given(length_symbol(body.origin, step.passed[1].point), body.length or 0, "m")
                at_end = keep(step.passed[1], self._moments(step.link, loads)[0] / length)
                passed = [at_end, keep(step.passed[0], whole - at_end)]
            else:
                passed = [keep(step.passed[0], whole + weight.mass if weight else whole)]
            worked.append(SubstitutionWorking(step.link, [mass.point for mass in step.passed], passed, weight))
        return worked

    def piston(self, piston: SliderCrank) -> PistonWorking:
        body, index, number = self._mechanism.bodies[piston.rod], self._words.indices, piston.slider
        assert body.end
        length = given(length_symbol(body.origin, body.end), piston.length, "m")
        radius = given(length_symbol(self._mechanism.crank.pivot, body.origin), abs(piston.pin), "m")
        rod, slider, own = self.own(piston.rod), self.own(piston.slider), self._mechanism.masses.get(piston.rod)
        share = given(f"ξ_{{{notation.point(own.centre if own else body.origin)}}}", piston.centre, "m") / length
        rotating = define(f"m_{{{index['rotating']}{number}}}", rod * (1 - share), "kg")
        sliding = define(f"m_{{{index['reciprocating']}{number}}}", slider + rod * share, "kg")
        masses = rotating.tied(piston.rotating, size=self._size), sliding.tied(piston.reciprocating, size=self._size)
        ratio = define(f"λ_{{{number}}}", radius / length).tied(abs(piston.pin) / piston.length)
        first = define(f"F_{{{number}}}^{{(1)}}", masses[1] * radius * self._speed**2, "N")
        first = first.tied(piston.amplitude(1, self._speed.value))
        second = define(f"F_{{{number}}}^{{(2)}}", ratio * first, "N").tied(piston.amplitude(2, self._speed.value))
        return PistonWorking(piston, masses, ratio, (first, second))

    def order(self, order: int, pistons: Sequence[PistonWorking]) -> OrderWorking:
        parts, angles, size = [], [], max(abs(each.amplitudes[order - 1].value) for each in pistons)
        for way, sign in ((1, "+"), (-1, "−")):
            terms = [
                (
                    each.amplitudes[order - 1],
                    Quantity(f"θ_{{{each.piston.slider}}}^{{{sign}}}", each.piston.phase(order, way), "deg"),
                )
                for each in pistons
            ]
            angles += [angle for _, angle in terms]
            x, y = (total([force * part(angle) for force, angle in terms]) for part in (cos, sin))
            engine = turning_part([each.piston for each in pistons], self._speed.value, order, way)
            formula = sqrt(x**2 + y**2) / 2
            formula.check(engine, size=size)
            symbol = f"F_{{{sign}}}^{{({order})}}"
            parts.append(define(symbol, formula, "N").tied(engine) if engine else Quantity(symbol, 0.0, "N"))
        peak = define(f"F_{{max}}^{{({order})}}", parts[0] + parts[1], "N")
        return OrderWorking(order, tuple(angles), tuple(parts), peak.tied(math.fsum(part.value for part in parts)))

    def partial(self, found: Counterweight, share: Quantity, pistons: Sequence[PistonWorking]) -> WeightWorking:
        own, bodies = self._mechanism.masses.get(1), self._mechanism.bodies
        loads: list[_Load] = [(self.own(1), own.centre)] if own else []
        loads += [(each.masses[0] + share * each.masses[1], bodies[each.piston.rod].origin) for each in pistons]
        return self.weight(found, loads)
