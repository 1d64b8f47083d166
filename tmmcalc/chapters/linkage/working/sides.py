"""Distances that the drawing needs and the data do not state: between pivots, and to points off a link's axis."""

from collections.abc import Iterator

from tmmcalc.chapters.linkage.symbols import length_symbol
from tmmcalc.drawing.notation import point
from tmmcalc.formula import Quantity, cos, define, given, sqrt
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.variant.linkage_schema import Linkage


def derived_sides(section: Linkage, mechanism: Mechanism) -> list[Quantity]:
    return [*_between_pivots(mechanism), *_within_links(section, mechanism)]


def _between_pivots(mechanism: Mechanism) -> Iterator[Quantity]:
    def coordinates(name: str) -> tuple[Quantity, Quantity]:
        at = mechanism.pivots[name]
        return given(f"x_{{{point(name)}}}", at.real, "m"), given(f"y_{{{point(name)}}}", at.imag, "m")

    centre = mechanism.crank.pivot
    for name, at in mechanism.pivots.items():
        apart = at - mechanism.pivots[centre]
        if apart.real and apart.imag:
            x, y = (
                far - near if near.value else far
                for far, near in zip(coordinates(name), coordinates(centre), strict=True)
            )
            yield define(length_symbol(centre, name), sqrt(x**2 + y**2), "m").tied(abs(apart))


def _within_links(section: Linkage, mechanism: Mechanism) -> Iterator[Quantity]:
    for name, place in section.points.items():
        body = mechanism.bodies.get(place.link) if place.link else None
        if not body or not (offset := body.points[name]).imag:
            continue
        along, across = given(f"ξ_{{{point(name)}}}", offset.real, "m"), given(f"η_{{{point(name)}}}", offset.imag, "m")
        if place.radius is None:
            yield define(length_symbol(body.origin, name), sqrt(along**2 + across**2), "m").tied(abs(offset))
        if body.link == 1 or not (body.end and body.length):
            continue  # the plans find such a point from the origin alone
        base = given(length_symbol(body.origin, body.end), body.length, "m")
        square = (base - along) ** 2 + across**2
        if place.radius is not None and place.angle is not None:
            radius = given(length_symbol(body.origin, name), place.radius, "m")
            square = base**2 + radius**2 - 2 * base * radius * cos(given(f"β_{{{point(name)}}}", place.angle, "deg"))
        yield define(length_symbol(body.end, name), sqrt(square), "m").tied(abs(offset - body.length), size=body.length)
