"""Slotted links that drive a slider through a rod."""

import cmath
import math

from tmmcalc.formula import Expr, Quantity, call, cos, given, sin
from tmmcalc.mechanics.recipes.base import Construction, Synthesis, Worksheet, time_ratio_of

_Chains = tuple[tuple[str, ...], ...]


def _links(arm: float, reach: float) -> tuple[_Chains, _Chains]:
    """In each extreme position. The slotted link has the rod at `arm` from its pivot, and the block at `reach`."""
    chains = ("OA", "ADBC") if arm < 0 else ("OA", "AD" if arm < reach else "BD", "BC")

    def primed(primes: str) -> _Chains:
        return tuple(tuple(letter + primes * (letter not in "OD") for letter in chain) for chain in chains)

    return primed("′"), primed("′′")


def _rod(sheet: Worksheet, reach: Expr, steepest: float = 90.0) -> tuple[Quantity, float]:
    """The rod and its greatest pressure angle; `reach` is how far its upper end strays from the guide."""
    allowed = given("[ϑ]", min(sheet.limits), "deg")
    least = sheet.step("least_rod", "l_{4min}", reach / sin(allowed))
    shortest = reach.result() / math.sin(math.radians(steepest))
    rod = sheet.require("rod", shortest) if "rod" in sheet.inputs else sheet.step("rod", "l_{4}", least)
    return rod, sheet.step("pressure", "ϑ_{max}", call("asin", reach / rod), "deg").value


def swinging(sheet: Worksheet) -> Synthesis:
    """The guide halves the sagitta of the arm's arc, which gives the least pressure angle."""
    # The slider turns back early unless the rod stays short of the arm's line: θ/2 + ϑ < 90°.
    highest = math.inf if "rod" in sheet.inputs else time_ratio_of(180 - 2 * min(sheet.limits))
    stroke, swing = sheet["stroke"], sheet.overlap(highest)
    if "crank" in sheet.inputs:
        crank, frame = sheet["crank"], sheet.step("centre_distance", "l_{0}", sheet["crank"] / sin(swing / 2))
    else:
        crank, frame = sheet.step("crank", "l_{1}", sheet["centre_distance"] * sin(swing / 2)), sheet["centre_distance"]
    arm = sheet.step("arm", "l_{3}", stroke / (2 * sin(swing / 2)))
    sagitta = sheet.step("sagitta", "f", arm * (1 - cos(swing / 2)))
    guide = sheet.step("guide", "b", arm - sagitta / 2)
    rod, steepest = _rod(sheet, sagitta / 2, 90 - swing.value / 2)
    way, drop = cmath.rect(1, math.radians(swing.value / 2)), rod.value * math.cos(math.radians(steepest))
    touch = math.sqrt(frame.value**2 - crank.value**2) * way

    def figure(side: int) -> Construction:
        """The arm is on the crank's side of the pivot, or with −1 on the other."""
        tip, level = side * arm.value, side * guide.value
        end = tip * way
        points = {"D": 0j, "O": frame.value, "A′": touch.conjugate(), "A′′": touch, "B′": end.conjugate(), "B′′": end}
        points |= {name: complex(level, sign * end.imag + side * drop) for name, sign in (("C′", -1), ("C′′", 1))}
        points |= {"~top": complex(level, -end.imag), "~arc": tip, "~chord": end.real, "~guide": level}
        arc = {f"~{step}": tip * way ** (step / 12) for step in range(-12, 13)}
        axis = ("D", "~arc" if arm.value > frame.value else "O") if side > 0 else ("O", "~arc")
        return Construction(
            points | arc,
            ("O", "D"),
            *_links(tip, abs(touch)),
            lines=(("~top", "C′′"), axis, ("B′", "B′′"), tuple(arc)),
            circles=(("O", "A′"),),
            angles=(("A′", "D", "A′′", "θ"), ("B′′", "C′′", "~guide", sheet.named("pressure"))),
            dimensions=(
                ("C′′", "C′", stroke.symbol),
                ("~arc", "~chord", sagitta.symbol),
                ("~guide", "D", guide.symbol),
                ("D", "B′", arm.symbol),
                ("D", "O", frame.symbol),
            ),
            lengths=(("O", "A′", crank.symbol), ("B′", "C′", rod.symbol)),
        )

    return Synthesis(sheet, stroke.value, sheet["time_ratio"].value, (steepest, steepest), figure(-1), (figure(1),))


def rotating(sheet: Worksheet) -> Synthesis:
    """The guide passes through the slotted link's pivot, square to the line of centres."""
    stroke, crank, overlap = sheet["stroke"], sheet["crank"], sheet.overlap()
    frame = sheet.step("centre_distance", "l_{0}", crank * sin(overlap / 2))
    arm = sheet.step("arm", "l_{3}", stroke / 2)
    rod, steepest = _rod(sheet, arm)
    reach = math.sqrt(crank.value**2 - frame.value**2)

    def figure(side: int) -> Construction:
        """The arm is on the block's side of the pivot, or with −1 on the other."""
        points = {"D": 0j, "O": frame.value, "A′": 1j * side * reach, "A′′": -1j * side * reach}
        points |= {"B′": 1j * arm.value, "B′′": -1j * arm.value}
        points |= {"B": -arm.value, "C": -1j * math.sqrt(max(rod.value**2 - arm.value**2, 0))}
        return Construction(
            points | {"C′": 1j * (arm.value - rod.value), "C′′": -1j * (arm.value + rod.value)},
            ("O", "D"),
            *_links(side * arm.value, reach),
            lines=(("O", "D"),),
            circles=(("O", "A′"), ("D", "B′")),
            angles=(("A′′", "O", "A′", "180° − θ"), ("B", "C", "D", sheet.named("pressure"))),
            dimensions=(("C′′", "C′", stroke.symbol), ("D", "O", frame.symbol)),
            steepest=(("D", "B", "C"),),
            lengths=(("O", "A′", crank.symbol), ("D", "B", arm.symbol), ("B", "C", rod.symbol)),
        )

    return Synthesis(sheet, stroke.value, sheet["time_ratio"].value, (steepest, steepest), figure(-1), (figure(1),))
