"""The gear train's calculations, stage by stage: tooth numbers, conditions, ratios, speeds and efficiency."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from tmmcalc.drawing import notation
from tmmcalc.formula import Expr, Quantity, define, degrees, given, sin, total
from tmmcalc.formula.tree import ONE, as_expr
from tmmcalc.mechanics.gears.conditions import RINGS, PlanetarySet
from tmmcalc.mechanics.gears.stages import MESH_EFFICIENCY, Epicyclic, Row
from tmmcalc.mechanics.gears.train import Stage, Train, Wheel

ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII", "XIII", "XIV", "XV", "XVI")


def teeth(wheel: Wheel) -> Quantity:
    return given(f"z_{{{wheel.number}}}", wheel.teeth)


def product(factors: Sequence[Expr]) -> Expr:
    return math.prod(factors, start=as_expr(1))


@dataclass(frozen=True)
class Factors:
    """The factor method. The search may find a smaller set with a less simple ratio."""

    fraction: Fraction  # of the ratio u₁H for scheme 1; otherwise of the basic ratio's magnitude
    target: Quantity  # the same magnitude as demanded
    factors: tuple[Quantity, ...]
    multiplier: Quantity
    multiplier_text: str  # as a fraction
    teeth: tuple[Quantity, ...]


@dataclass(frozen=True)
class Conditions:
    orbits: tuple[Quantity, Quantity]
    clearance: tuple[Quantity, Quantity] | None  # the sine, and what it must exceed; None for one planet
    wheel_ratio: Quantity
    turns: Quantity
    assembly: Quantity | None


@dataclass(frozen=True)
class StageWorking:
    stage: Stage
    label: str
    basic: tuple[Quantity, ...]  # the ratios with the carrier held, and of the closing chain
    ratio: Quantity
    speeds: tuple[Quantity, ...]
    losses: tuple[Quantity, ...]
    efficiency: Quantity
    factors: Factors | None
    conditions: Conditions | None
    flow: tuple[Wheel, ...] = ()  # the central wheels that give and take power when the carrier is held


def stage_workings(train: Train) -> list[StageWorking]:
    speeds: dict[int, Quantity] = {}
    return [_StageWriter(train, stage, ROMAN[number], speeds).write() for number, stage in enumerate(train.stages)]


def _four(wheels: Sequence[Wheel]) -> tuple[Quantity, Quantity, Quantity, Quantity]:
    return teeth(wheels[0]), teeth(wheels[1]), teeth(wheels[-2]), teeth(wheels[-1])


def _basic(symbol: str, wheels: Sequence[Wheel], found: PlanetarySet) -> Quantity:
    z1, z2, z3, z4 = _four(wheels)
    return define(symbol, found.sign * (z4 / z1 if found.scheme == 1 else z2 * z4 / (z1 * z3)))


def _held_efficiency(symbol: str, found: PlanetarySet) -> Quantity:
    return define(symbol, product([as_expr(MESH_EFFICIENCY[ring]) for ring in RINGS[found.scheme]]))


class _StageWriter:
    def __init__(self, train: Train, stage: Stage, label: str, speeds: dict[int, Quantity]) -> None:
        self._train, self._stage, self._label, self._known = train, stage, label, speeds
        self._speeds: list[Quantity] = []
        self._carrier = notation.point(stage.carrier) if stage.carrier else ""

    def write(self) -> StageWorking:
        gearing = self._stage.choice.gearing
        return self._row(gearing) if isinstance(gearing, Row) else self._epicyclic(gearing)

    def _speed(self, link: int, name: object, formula: Expr | None = None) -> Quantity:
        """Without a formula, the speed is given, or is that of another wheel on the same shaft."""
        symbol, formula = f"n_{{{name}}}", formula or self._known.get(link)
        self._known[link] = (
            define(symbol, formula, "rpm") if formula else given(symbol, self._train.links[link].rpm, "rpm")
        )
        self._speeds.append(self._known[link])
        return self._known[link]

    def _row(self, row: Row) -> StageWorking:
        wheels, sign = self._stage.wheels, 1 if row.internal else -1
        ratio = define(f"u_{{{self._label}}}", sign ** (len(wheels) - 1) * teeth(wheels[-1]) / teeth(wheels[0]))
        speed = self._speed(wheels[0].link, wheels[0].number)
        for mesh in self._stage.meshes:
            speed = self._speed(
                mesh.second.link, mesh.second.number, sign * speed * teeth(mesh.first) / teeth(mesh.second)
            )
        efficiency = define(
            f"η_{{{self._label}}}", product([as_expr(MESH_EFFICIENCY[row.internal])] * len(self._stage.meshes))
        )
        return StageWorking(self._stage, self._label, (), ratio, tuple(self._speeds), (), efficiency, None, None)

    def _epicyclic(self, gearing: Epicyclic) -> StageWorking:
        stage, (first, *_, last) = self._stage, self._stage.wheels
        basics = [
            _basic(
                f"u_{{{notation.link_pair(first.number, last.number)}}}^{{{self._carrier}}}",
                stage.wheels,
                gearing.wheels,
            )
        ]
        losses = [_held_efficiency(f"η^{{{self._carrier}}}", gearing.wheels)]
        if gearing.closing:
            pair = notation.link_pair(stage.closing_wheels[0].number, stage.closing_wheels[-1].number)
            basics.append(_basic(f"u_{{{pair}}}", stage.closing_wheels, gearing.closing.wheels))
            losses.append(_held_efficiency(f"η_{{{pair}}}", gearing.closing.wheels))
        ends = [(first.link, first.number), (stage.carrier_link, self._carrier)][:: -1 if gearing.by_carrier else 1]
        driving, basic = self._speed(*ends[0]), basics[0]
        signs = gearing.flow_signs(driving.value)
        loaded = [
            ratio * loss if sign > 0 else ratio / loss for ratio, loss, sign in zip(basics, losses, signs, strict=True)
        ]
        if gearing.second_rpm is None:
            ratio = define(f"u_{{{self._label}}}", _quotient(*gearing.fraction(*basics)))
            self._speed(*ends[1], driving / ratio)
            force_ratio = define(f"u_{{{self._label}}}^{{*}}", _quotient(*gearing.fraction(*loaded)))
            losses.append(force_ratio)
            efficiency = force_ratio / ratio
        else:
            second = self._speed(last.link, last.number)
            willis = (
                basic * second + (1 - basic) * driving
                if gearing.by_carrier
                else (driving - basic * second) / (1 - basic)
            )
            ratio = define(f"u_{{{self._label}}}", driving / self._speed(*ends[1], willis))
            losses.append(define(f"u^{{*}}_{{{self._label}}}", loaded[0]))
            efficiency = self._power_ratio(gearing, losses[-1], driving.value)
        self._inner_speeds(gearing, basics[-1])
        return StageWorking(
            stage=stage,
            label=self._label,
            basic=tuple(basics),
            ratio=ratio,
            speeds=tuple(self._speeds),
            losses=tuple(losses),
            efficiency=define(f"η_{{{self._label}}}", efficiency),
            factors=self._factors(gearing) if stage.choice.target else None,
            conditions=self._conditions(gearing, basic),
            flow=(first, last) if signs[0] > 0 else (last, first),
        )

    def _inner_speeds(self, gearing: Epicyclic, closing_ratio: Quantity) -> None:
        stage = self._stage
        first, planet = stage.wheels[:2]
        carrier, central = self._known[stage.carrier_link], self._known[first.link]
        sign = 1 if first.is_ring else -1
        self._speed(planet.link, planet.number, carrier + sign * (central - carrier) * teeth(first) / teeth(planet))
        if gearing.closing:
            source, between = stage.closing_wheels[:2]
            driving, sign = self._known[source.link], 1 if source.is_ring else -1
            self._speed(between.link, between.number, sign * driving * teeth(source) / teeth(between))
            self._speed(stage.wheels[-1].link, stage.wheels[-1].number, driving / closing_ratio)

    def _power_ratio(self, gearing: Epicyclic, loaded: Quantity, input_rpm: float) -> Expr:
        """The power that leaves a differential over the power that enters it."""
        stage = self._stage
        first, last, carrier = (
            self._known[link] for link in (stage.wheels[0].link, stage.wheels[-1].link, stage.carrier_link)
        )
        powers = list(zip((first, loaded * last, (loaded - 1) * carrier), gearing.powers(input_rpm), strict=True))
        return total(abs(size) for size, power in powers if power < 0) / total(
            abs(size) for size, power in powers if power > 0
        )

    def _conditions(self, gearing: Epicyclic, basic: Quantity) -> Conditions:
        wheels, count = self._stage.wheels, given("k", gearing.planets)
        z1, z2, z3, z4 = _four(wheels)
        orbits = z1 - z2 if wheels[0].is_ring else z1 + z2, z4 - z3 if wheels[-1].is_ring else z4 + z3
        widest = max(z2, z3, key=lambda z: z.value)
        clearance = define("t", sin(degrees(180) / count)), define("t_{min}", (widest + 2) / orbits[0])
        wheel_ratio = define(f"u_{{{wheels[0].number}{self._carrier}}}", 1 - basic)
        turns = given("p", gearing.wheels.extra_turns(gearing.planets))
        assembly = define("N", z1 * wheel_ratio * (1 + count * turns) / count, "", 3)
        several = gearing.planets > 1
        first, second = (define(f"z_{{Σ{number}}}", orbit) for number, orbit in enumerate(orbits, 1))
        return Conditions(
            (first, second), clearance if several else None, wheel_ratio, turns, assembly if several else None
        )

    def _factors(self, gearing: Epicyclic) -> Factors:
        choice = self._stage.choice
        assert choice.target and choice.by_factors
        found = choice.by_factors
        wheels = [replace(wheel, teeth=count) for wheel, count in zip(self._stage.wheels, found.listed, strict=True)]
        demanded = Quantity(f"u_{{{self._label}}}", choice.target)
        wheel_ratio = ONE / demanded if gearing.by_carrier else demanded
        z1, z2, z3, z4 = found.teeth
        if found.scheme == 1:
            fraction = Fraction(z1 + z4, z1)
            ratio, sun = define("u", as_expr(fraction.numerator) / fraction.denominator), teeth(wheels[0])
            others = (
                define(teeth(wheels[1]).symbol, sun * (ratio - 2) / 2),
                define(teeth(wheels[2]).symbol, sun * (ratio - 1)),
            )
            return Factors(fraction, define("u", wheel_ratio), (ratio,), sun, str(z1), others)
        left, right = Fraction(z2, z1), Fraction(z4, z3)
        a, b, c, d = (
            given(*pair)
            for pair in zip("ABCD", (left.denominator, left.numerator, right.denominator, right.numerator), strict=True)
        )
        first_span, last_span = a - b if wheels[0].is_ring else a + b, d - c if wheels[-1].is_ring else d + c
        step = Fraction(z1, left.denominator * round(last_span.result()))
        multiplier = Quantity("q", float(step))
        formulas = (a * last_span, b * last_span, c * first_span, d * first_span)
        numbers = tuple(
            define(teeth(wheel).symbol, formula * multiplier) for wheel, formula in zip(wheels, formulas, strict=True)
        )
        target = define(
            "|u^{" + self._carrier + "}|", found.sign * (1 - wheel_ratio) if found.sign > 0 else wheel_ratio - 1
        )
        return Factors(left * right, target, (a, b, c, d), multiplier, str(step), numbers)


def _quotient(top: Expr | float, bottom: Expr | float) -> Expr:
    return as_expr(top) / bottom
