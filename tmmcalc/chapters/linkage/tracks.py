"""The lines that a link needs for what slides on it: slots, guides, and a rocking cylinder with its piston.

They are in the link's own frame, in millimetres on paper.
"""

from collections.abc import Iterator, Sequence
from typing import Protocol

from tmmcalc.common.vectors import cross, dot
from tmmcalc.drawing import symbols
from tmmcalc.mechanics.linkage.groups.base import Body
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion

Segment = tuple[complex, complex]
_ROD_OUTSIDE = 7.0  # mm at the symbols' size, between a cylinder's mouth and the rod's eye at its nearest
_HALF_BORE, _DEAD_SPACE = 2.6, 2.0


class Moving(Protocol):
    """A linkage with the motion that it can make: a whole turn, unless it jams."""

    @property
    def mechanism(self) -> Mechanism: ...

    @property
    def turn(self) -> Motion: ...


def _course(linkage: Moving, runner: Body, factor: float) -> tuple[complex, complex, float, float]:
    """The runner's line on its carrier: where that starts, its direction, and the least and greatest travel."""
    assert runner.guide_link
    own, carrier = linkage.turn.links[runner.link], linkage.turn.links[runner.guide_link]
    way, places = complex(own.axis[0] / carrier.axis[0]), (own.origin.r - carrier.origin.r) / carrier.axis / factor
    guide = linkage.mechanism.guides.get(runner.link)
    start = guide.through / factor if guide else 1j * way * round(float(cross(way, places[0])), 6)
    travel = dot(places - start, way)
    return start, way, float(travel.min()), float(travel.max())


def lines_of(linkage: Moving, link: int, factor: float, size: float) -> Iterator[Segment]:
    """`size` is that of the symbols."""
    for runner in linkage.mechanism.bodies.values():
        if runner.is_piston and runner.link == link:
            *_, low, high = _course(linkage, runner, factor)
            rod = complex(low - high - (_ROD_OUTSIDE + _DEAD_SPACE) * size)
            yield 0j, rod
            yield rod - 0.8j * _HALF_BORE * size, rod + 0.8j * _HALF_BORE * size
        if runner.guide_link != link:
            continue
        start, way, low, high = _course(linkage, runner, factor)
        if start.imag:
            yield complex(start.real), start
        if runner.is_piston:
            yield from _barrel(start, low, high, size)
        else:
            overrun = 0.9 * (symbols.SLIDER if runner.slides else symbols.BLOCK).real * size
            seen = [(local / factor - start) / way for local in linkage.mechanism.bodies[link].points.values()]
            stops = [0, low - overrun, high + overrun, *(point.real for point in seen if abs(point.imag) < 1e-6)]
            yield start + min(stops) * way, start + max(stops) * way
            yield complex(start.real), complex(start.real)  # the link's own bar must reach the guide


def _barrel(start: complex, low: float, high: float, size: float) -> Iterator[Segment]:
    """The piston stays inside it over its whole travel."""
    mouth = start + low - _ROD_OUTSIDE * size
    head, half = mouth - (high - low) - 2 * _DEAD_SPACE * size, 1j * _HALF_BORE * size
    yield from ((head + side * half, mouth + side * half) for side in (1, -1))
    yield head - half, head + half
    yield (start, head) if head.real > 0 else (start - half, start + half)


def corners(lines: Sequence[Segment], bar: tuple[float, float]) -> Iterator[tuple[complex, complex, complex]]:
    """Each place where a line leaves the link's axis, with a point along the axis and one along that line."""
    for start, end in lines:
        low, high = sorted((start, end), key=lambda point: abs(point.imag))
        if abs(high.imag - low.imag) > 1e-6 and low.imag * high.imag <= 1e-9:
            foot = low + (high - low) * low.imag / (low.imag - high.imag)
            along = complex(max(bar, key=lambda stop: abs(stop - foot.real)))
            if bar[0] - 1e-6 <= foot.real <= bar[1] + 1e-6 and abs(along - foot) > 1e-6:
                yield foot, along, high
