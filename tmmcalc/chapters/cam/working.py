"""The cam's calculations. Lengths are in millimetres."""

import math

from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.formula import PI, ZERO, Expr, Quantity, call, cos, define, degrees, given, sin, sqrt
from tmmcalc.mechanics.cams.design import FACE_MARGIN, ROLLER_BY_CURVATURE, ROLLER_BY_RADIUS, CamDesign
from tmmcalc.mechanics.cams.geometry import Cam
from tmmcalc.mechanics.cams.programme import RETURN, RISE, Travel

WORKED_SHARE = 0.375  # of the rise: position 3


def millimetres(symbol: str, metres: float) -> Quantity:
    return given(symbol, round(metres * 1000, 10), "mm")


class CamWorking:
    def __init__(self, design: CamDesign, words: Vocabulary) -> None:
        self._design, self._index, cam = design, words.indices, design.cam
        self._letter, programme = "ψ" if cam.arm else "s", cam.programme
        self.stroke = (
            given("ψ_{max}", round(math.degrees(programme.stroke), 10), "deg")
            if cam.arm
            else millimetres("h", programme.stroke)
        )
        self.phases = [
            given(self._named("φ", key), round(span, 10), "deg")
            for key, span in zip(("rise", "far", "return"), programme.phases, strict=True)
        ]
        self.near_dwell = define(
            self._named("φ", "near"), degrees(360) - self.phases[0] - self.phases[1] - self.phases[2], "deg"
        )
        self.limit = given("[ϑ]", design.demands.pressure_angle, "deg")
        self.radius = millimetres("R_{0}", cam.base_radius)
        self.arm = millimetres("L", cam.arm or 0)
        self.cutter = millimetres(self._named("r", "cutter"), design.cutter_radius)
        self.roller = millimetres(self._named("r", "roller"), design.roller_radius)

    def _named(self, letter: str, index: str) -> str:
        return f"{letter}_{{{self._index[index]}}}"

    def law_at_position(self) -> list[Quantity]:
        """The lift and both analogues, from the law's own formulas."""
        law, rocks = self._design.cam.programme.rise_law, bool(self._design.cam.arm)
        share = given("u", WORKED_SHARE)
        unit = [
            define(f"f{'′' * order}", formula)
            for order, formula in enumerate(law.piece_at(WORKED_SHARE).formulas(share))
        ]
        span = define("Φ", PI * self.phases[0] / degrees(180), "rad")
        stroke = define("Ψ", PI * self.stroke / degrees(180), "rad") if rocks else self.stroke
        scaled = [
            define(self._letter, self.stroke * unit[0], self.stroke.unit),
            define(f"{self._letter}′", stroke * unit[1] / span, "" if rocks else "mm"),
            define(f"{self._letter}′′", stroke * unit[2] / span**2, "" if rocks else "mm"),
        ]
        return [*unit, span, *[stroke] * rocks, *scaled]

    def state(self, at: Travel) -> tuple[Quantity, Quantity, Quantity, Quantity]:
        """The cam's angle, the lift and its analogues."""
        angle = Quantity("φ", math.degrees(at.angle[0]), "deg")
        values = (float(at.lift[0]), float(at.speed[0]), float(at.acceleration[0]))
        if self._design.cam.arm:
            return (
                angle,
                Quantity("ψ", math.degrees(values[0]), "deg"),
                Quantity("ψ′", values[1]),
                Quantity("ψ′′", values[2]),
            )
        lift, speed, acceleration = (
            Quantity("s" + "′" * order, 1000 * value, "mm") for order, value in enumerate(values)
        )
        return angle, lift, speed, acceleration

    def _offset(self, cam: Cam) -> Expr:
        return cam.sense * millimetres("e", cam.offset) if cam.offset else ZERO

    def least(self) -> tuple[tuple[Quantity, ...], list[Quantity]]:
        """The position that decides the least radius, and that radius worked out."""
        design, least = self._design, self._design.least
        if least.follower == "flat":
            angle, lift, _, acceleration = self.state(design.sharpest)
            return (angle, lift, acceleration), [
                define("R_{0min}", millimetres("[ρ]", design.demands.min_curvature) - lift - acceleration, "mm")
            ]
        if least.arm:
            distance, start = (
                millimetres("a_{min}", least.centre_distance),
                Quantity("ψ_{0min}", math.degrees(least.start_angle), "deg"),
            )
            return (distance, start), [
                define("R_{0min}", sqrt(distance**2 + self.arm**2 - 2 * distance * self.arm * cos(start)), "mm")
            ]
        steepest = max(
            (design.steepest(phase, least) for phase in (RISE, RETURN)), key=lambda at: abs(least.pressure_angle(at)[0])
        )
        angle, lift, speed, _ = self.state(steepest)
        height = define("s_{0min}", abs(speed - self._offset(least)) / call("tan", self.limit) - lift, "mm")
        radius = sqrt(height**2 + self._offset(least) ** 2) if least.offset else height
        return (angle, lift, speed), [height, define("R_{0min}", radius, "mm")]

    def start(self) -> Quantity:
        """Where the adopted follower stands before the rise."""
        cam = self._design.cam
        if cam.arm:
            distance = self.placing()
            return define(
                "ψ_{0}", call("acos", (distance**2 + self.arm**2 - self.radius**2) / (2 * distance * self.arm)), "deg"
            )
        return define("s_{0}", sqrt(self.radius**2 - self._offset(cam) ** 2) if cam.offset else self.radius, "mm")

    def placing(self) -> Quantity:
        cam = self._design.cam
        return millimetres("a", cam.centre_distance) if cam.arm else millimetres("e", cam.offset)

    def tangent(self, lift: Quantity, speed: Quantity) -> Expr:
        """Of the pressure angle."""
        cam, start = self._design.cam, self.start()
        if cam.arm:
            distance = self.placing()
            return (self.arm * speed + cam.sense * self.arm - cam.sense * distance * cos(start + lift)) / (
                distance * sin(start + lift)
            )
        return (speed - self._offset(cam)) / (start + lift)

    def pressure_checks(self) -> list[tuple[tuple[Quantity, ...], Quantity]]:
        """The greatest angle of the rise and of the return, each with its position."""
        checks: list[tuple[tuple[Quantity, ...], Quantity]] = []
        for phase, key in ((RISE, "rise"), (RETURN, "return")):
            angle, lift, speed, _ = self.state(self._design.steepest(phase))
            checks.append(
                ((angle, lift, speed), define(self._named("ϑ", key), call("atan", self.tangent(lift, speed)), "deg"))
            )
        return checks

    def curvature(self) -> tuple[tuple[Quantity, ...], list[Quantity]]:
        """The least radius of curvature, from the analogues in the position where it occurs."""
        cam, state = self._design.cam, self.state(self._design.sharpest)
        _, lift, speed, acceleration = state
        if cam.follower == "flat":
            return (state[0], lift, acceleration), [define("ρ_{min}", self.radius + lift + acceleration, "mm")]
        if cam.arm:
            distance, angle = self.placing(), self.start() + lift
            along = define("p", distance * sin(angle), "mm")
            across = define("q", self.arm * speed + cam.sense * self.arm - cam.sense * distance * cos(angle), "mm")
            relative = speed + cam.sense
            bend = along * (along - self.arm * acceleration) + across * (
                across + cam.sense * self.arm * speed * relative
            )
        else:
            along, across = define("p", self.start() + lift, "mm"), define("q", speed - self._offset(cam), "mm")
            bend = along * (along - acceleration) + across * (across + speed)
        return state, [along, across, define("ρ_{min}", (along**2 + across**2) ** 1.5 / bend, "mm")]

    def roller_limits(self) -> list[Quantity]:
        least = self.curvature()[1][-1]
        return [
            define("r_{1}", ROLLER_BY_RADIUS * self.radius, "mm"),
            define("r_{2}", ROLLER_BY_CURVATURE * least, "mm"),
        ]

    def face(self) -> tuple[Quantity, Quantity]:
        """The width needed, and that adopted."""
        reach = Quantity("|s′|_{max}", 1000 * float(abs(self._design.travel.speed).max()), "mm")
        return define("b_{min}", 2 * (reach + 1000 * FACE_MARGIN), "mm"), millimetres("b", self._design.face_width)

    def fastest(self, rpm: float) -> list[Quantity]:
        """The follower's greatest true velocity and acceleration."""
        travel, speed = self._design.travel, given(f"n_{{{self._index['cam']}}}", rpm, "rpm")
        omega = define("ω_{1}", PI * speed / 30, "1/s")
        rocks = bool(self._design.cam.arm)
        speed, acceleration = (
            Quantity(f"|{self._letter}{'′' * order}|_{{max}}", float(abs(values).max()), "" if rocks else "m")
            for order, values in ((1, travel.speed), (2, travel.acceleration))
        )
        names = (("ω_{2max}", "1/s"), ("ε_{2max}", "1/s2")) if rocks else (("v_{max}", "m/s"), ("a_{max}", "m/s2"))
        return [
            omega,
            define(names[0][0], speed * omega, names[0][1]),
            define(names[1][0], acceleration * omega**2, names[1][1]),
        ]
