"""Slider-cranks."""

import math

from tmmcalc.formula import call, sin
from tmmcalc.mechanics.recipes.base import Construction, Synthesis, Worksheet, least_of
from tmmcalc.mechanics.recipes.triangle import Triangle, reaches, write_lengths


def central(sheet: Worksheet) -> Synthesis:
    ratio = sheet.require("rod_ratio", 1)
    stroke = sheet.step("stroke", "H", 30 * sheet["mean_speed"] / sheet["rpm"])
    crank = sheet.step("crank", "l_{1}", stroke / 2)
    r, rod = crank.value, sheet.step("rod", "l_{2}", ratio * crank).value
    steepest = sheet.step("pressure", "ϑ_{max}", call("asin", 1 / ratio), "deg").value
    points = {"O": 0j, "A′": r, "B′": r + rod, "A′′": -r, "B′′": rod - r, "A": 1j * r, "B": math.sqrt(rod**2 - r**2)}
    figure = Construction(
        points,
        pivots=("O",),
        links=(("O", "A", "B"),),
        other_links=(("O", "A′", "B′"), ("O", "A′′", "B′′")),
        circles=(("O", "A"),),
        angles=(("A", "B", "O", "ϑ_{max}"),),
        dimensions=(("B′", "B′′", stroke.symbol),),
        lengths=(("O", "A", crank.symbol), ("A", "B", sheet.named("rod"))),
    )
    return Synthesis(sheet, stroke.value, 1.0, (steepest, steepest), figure)


def _pressure_angles(triangle: Triangle) -> tuple[float, float]:
    """On the slow stroke the greatest is at the near extreme, or where the crank points square at the guide."""
    offset = -triangle.pivot.imag
    sines = (
        max(offset / triangle.near, (triangle.crank - offset) / triangle.rod),
        (triangle.crank + offset) / triangle.rod,
    )
    working, idle = (math.degrees(math.asin(min(sine, 1))) for sine in sines)
    return working, idle


def offset(sheet: Worksheet) -> Synthesis:
    stroke, overlap = sheet["stroke"], sheet.overlap(highest_ratio=3)
    chord, angle = stroke.value, math.radians(overlap.value)
    widest = chord / math.tan(angle)  # beyond it the rod would have to pass the normal to the guide
    if "offset" in sheet.inputs:
        wanted = sheet.require("offset", 0, widest).value
        near = least_of(lambda near: abs(Triangle(chord, angle, near).pivot.imag + wanted), 0, widest)
    elif "rod_ratio" in sheet.inputs:
        ratio = sheet.require("rod_ratio", 1, 1 / math.tan(angle / 2) ** 2).value
        share = (ratio - 1) / (ratio + 1)
        near = chord * share / math.sqrt(1 + share**2 - 2 * share * math.cos(angle))
    else:
        near = least_of(lambda near: sheet.ranking_cost(_pressure_angles(Triangle(chord, angle, near))), 0, widest)
    close, far, crank, rod = write_lengths(sheet, stroke, overlap, near, "rod")
    distance = sheet.step("offset", "e", far * close * sin(overlap) / stroke)
    sheet.step("pressure", "ϑ_{max}", call("asin", (crank + distance) / rod), "deg")
    triangle = Triangle(chord, angle, near)
    pivot, is_given = triangle.pivot, "offset" in sheet.inputs
    pin = pivot - 1j * crank.value
    points = {"~foot": complex(pivot.real), "A": pin, "B": pin.real + math.sqrt(max(rod.value**2 - pin.imag**2, 0))}
    points |= {"~before": pivot - 1.3 * crank.value, "~after": pivot + 1.3 * crank.value}
    figure = Construction(
        triangle.points("A", "B") | points,
        pivots=("O",),
        links=(("O", "A′", "B′"),),
        other_links=(("O", "A′′", "B′′"),),
        lines=(("~foot", "B′"), ("~before", "~after")) if is_given else (("~foot", "B′"),),
        circles=(("O", "A′"), ("F", "B′")),
        angles=(("B′", "O", "B′′", "θ"), ("A", "B", "~foot", sheet.named("pressure"))),
        dimensions=(("B′′", "B′", stroke.symbol), ("O", "~foot", sheet.named("offset")), *reaches(sheet)),
        steepest=(("O", "A", "B"),),
        lengths=(("O", "A", crank.symbol), ("A", "B", rod.symbol)),
        radii={"F": sheet.named("locus")},
    )
    return Synthesis(sheet, chord, sheet["time_ratio"].value, _pressure_angles(triangle), figure)
