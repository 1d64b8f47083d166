"""Shows a base link on three leads."""

from collections.abc import Iterator
from dataclasses import dataclass

from tmmcalc.chapters.given import Field, Subject
from tmmcalc.chapters.linkage.kinds.base import FirstGuess, Kind, PressureLines, Site, length_field, typed, typed_xy
from tmmcalc.chapters.linkage.symbols import length_symbol
from tmmcalc.chapters.linkage.working.projections import LoopSolution, Point, Projections, Turning, Vector
from tmmcalc.common.vectors import angle_of
from tmmcalc.formula import Expr, Quantity, call, cos, define, degrees, given, sin, total
from tmmcalc.mechanics.linkage.groups import Triad
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.variant.schema import FieldPath

# A first guess, from the middle of the driving point's path and in radii of that path.
_JOINTS, _PIVOTS = (5 + 0j, 6.5 + 2.5j, 9 + 0j), (5.5 + 8.5j, 9.5 - 6j)


@dataclass(frozen=True)
class _Loop:
    """From the first lead's outer hinge, along that lead and a side of the base, to another lead's outer hinge."""

    link: int  # that other lead
    length: Quantity
    angle: Quantity
    hinge: Point
    side: Quantity
    side_angle: Expr


class _Loops:
    """The two loops. Projected on its own lead, each leaves the rates of the first lead and of the base alone."""

    def __init__(self, group: Triad, known: Projections) -> None:
        self._first, *others, self._base = group.links
        self._start, self._length = known.point(group.starts[0]), known.length(self._first)
        self.angles = {link: known.angle(link) for link in group.links}
        first, second, third = _sides(group)
        opening: Expr = call("acos", (first**2 + third**2 - second**2) / (2 * first * third))
        if not (corner := group.platform.corners[2]).imag:  # the base is a straight bar
            opening = degrees(0 if corner.real > 0 else 180)
        self.opening = define(f"β_{{{self._base}}}", opening, "deg")
        sides = (first, self.angles[self._base]), (third, self.angles[self._base] + group.hand * self.opening)
        self.loops = [
            _Loop(link, known.length(link), self.angles[link], known.point(name), *side)
            for link, name, side in zip(others, group.starts[1:], sides, strict=True)
        ]
        self._rows = [
            (
                define(f"k_{{{number}1}}", self._length * sin(loop.angle - self.angles[self._first]), "m"),
                define(f"k_{{{number}2}}", loop.side * sin(loop.angle - loop.side_angle), "m"),
            )
            for number, loop in enumerate(self.loops, 1)
        ]
        (k11, k12), (k21, k22) = self._rows
        self.coefficients = (k11, k12, k21, k22, define("Δ", k11 * k22 - k12 * k21, "m2"))

    def joint(self, loop: _Loop) -> Vector:
        return self._start.r.plus(self._length, self.angles[self._first]).plus(loop.side, loop.side_angle)

    def check(self, loop: _Loop, symbol: str) -> Quantity:
        """The lead's length, worked out again from the angles that were found."""
        lead = (self.joint(loop) - loop.hinge.r).along(loop.angle)
        return define(symbol, lead, "m").tied(loop.length.value)

    def rates(self, omegas: dict[int, Quantity] | None = None) -> tuple[list[Quantity], dict[int, Quantity]]:
        """The right-hand sides and the links' ω; or, from those `omegas`, the right-hand sides and their ε."""
        letter, unit, free, free_unit = ("ε", "1/s2", "c", "m/s2") if omegas else ("ω", "1/s", "b", "m/s")
        terms, across = [], []
        for number, loop in enumerate(self.loops, 1):
            gap = loop.hinge.a - self._start.a if omegas else loop.hinge.v - self._start.v
            along, aside = gap.along(loop.angle), -gap.across(loop.angle)
            for link, length, turn in self._chain(loop) if omegas else ():
                assert omegas
                along += omegas[link] ** 2 * length * cos(turn)
                aside += omegas[link] ** 2 * length * sin(turn)
            if omegas:
                along -= omegas[loop.link] ** 2 * loop.length
            terms.append(define(f"{free}_{{{number}}}", along, free_unit))
            across.append(aside)
        k11, k12, k21, k22, determinant = self.coefficients
        formulas = {self._first: terms[0] * k22 - terms[1] * k12, self._base: terms[1] * k11 - terms[0] * k21}
        rates = {link: define(f"{letter}_{{{link}}}", top / determinant, unit) for link, top in formulas.items()}
        for loop, aside in zip(self.loops, across, strict=True):
            turning = total(rates[link] * length * cos(turn) for link, length, turn in self._chain(loop))
            rates[loop.link] = define(f"{letter}_{{{loop.link}}}", (turning + aside) / loop.length, unit)
        return terms, rates

    def _chain(self, loop: _Loop) -> list[tuple[int, Quantity, Expr]]:
        """The loop's two vectors on the left, each with its link, and its angle to the loop's own lead."""
        first = self._first, self._length, loop.angle - self.angles[self._first]
        return [first, (self._base, loop.side, loop.angle - loop.side_angle)]


def _sides(group: Triad) -> list[Quantity]:
    first, second, third = group.joints
    ends = (first, second), (second, third), (first, third)
    return [given(length_symbol(*names), side, "m") for names, side in zip(ends, group.sides, strict=True)]


class TriadKind(Kind[Triad]):
    kind = "triad"

    def solve_loop(self, known: Projections) -> LoopSolution:
        loops = _Loops(self.group, known)
        velocities, omegas = loops.rates()
        accelerations, epsilons = loops.rates(omegas)
        for link, angle in loops.angles.items():
            known.add_turning(link, Turning(angle, omegas[link], epsilons[link]))
        sides, *further = ((loops.joint(loop), loop.hinge.r.plus(loop.length, loop.angle)) for loop in loops.loops)
        checks = [loops.check(loop, f"l′{loop.length.symbol[1:]}") for loop in loops.loops]
        return LoopSolution(
            sides,
            positions=(loops.opening, *loops.angles.values(), *checks),
            velocities=(*loops.coefficients, *velocities, *omegas.values()),
            accelerations=(*accelerations, *epsilons.values()),
            further_sides=tuple(further),
        )

    def pressure_lines(self, state: Snapshot) -> PressureLines:
        group = self.group
        axes, joints = [state.links[link].axis for link in group.links[:3]], [state.points[j].r for j in group.joints]
        way = complex(group.free_direction(axes, joints))
        return PressureLines(group.joints[group.driving], axes[group.driving], way / abs(way))

    def pressure_angle(self, state: Snapshot) -> Expr:
        lines = self.pressure_lines(state)
        lead = Quantity(f"φ_{{{self.group.links[self.group.driving]}}}", angle_of(lines.force), "deg")
        return call("asin", abs(cos(lead - Quantity("γ", angle_of(1j * lines.motion) % 180, "deg"))))

    def given_fields(self, path: FieldPath) -> Iterator[Field]:
        for index, body in enumerate(self.group.bodies()[:3]):
            yield length_field(body, (*path, "lengths", index))
        for index, side in enumerate(_sides(self.group)):
            yield Field(Subject("base_sides", self.group.driven_link), side, (*path, "base", index))

    @classmethod
    def first_guess(cls, site: Site) -> FirstGuess:
        joints, pivots = ([site.centre + site.radius * place for place in places] for places in (_JOINTS, _PIVOTS))
        hinges, names = [site.centre, *pivots], site.unused_pivots(2)
        crank_angle = site.mechanism.angle_at(float(site.turn.crank_deg[0]))
        keys = {
            "from": [site.start, *names],
            "joints": site.unused_joints(3),
            "lengths": [typed(abs(joint - hinge)) for joint, hinge in zip(joints, hinges, strict=True)],
            "base": [typed(abs(joints[index] - joints[(index + 1) % 3])) for index in range(3)],
            "near": {"crank_angle": round(crank_angle), "joints": list(map(typed_xy, joints))},
        }
        bars = tuple(range(site.first_link, site.first_link + 4))
        return FirstGuess(keys, dict(zip(names, map(typed_xy, pivots), strict=True)), bars, link_count=4)
