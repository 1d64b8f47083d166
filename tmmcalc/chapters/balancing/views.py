"""The hodograph and the graph of what shakes the frame, and the linkage with its counterweights."""

import numpy as np

from tmmcalc.chapters.linkage.painter import Painter, extent
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.graphs import Curve, Graph
from tmmcalc.drawing.hodograph import Hodograph
from tmmcalc.drawing.primitives import Arc, Box, Drawing, Fill, Line, Style
from tmmcalc.mechanics.balancing.design import Balancing
from tmmcalc.mechanics.balancing.shaking import TURN, Counterweight, Shaking
from tmmcalc.results import LinkageResults

_THINNING = 4
_TURNED = np.append(TURN[::_THINNING], 360)
_WEIGHT = 2.6  # mm, a counterweight's radius


def shaking_symbol(letter: str, words: Vocabulary, *, after: bool = False) -> str:
    """With a prime, it is that of the linkage with its counterweights."""
    return f"{letter}{'′' if after else ''}_{{{words.indices['inertia']}}}"


def weight_symbol(letter: str, link: int, words: Vocabulary) -> str:
    return f"{letter}_{{{words.indices['counterweight']}{link}}}"


def _closed(values: np.ndarray) -> np.ndarray:
    return np.append(values[::_THINNING], values[0])


def force_hodograph(linkage: LinkageResults, shaking: Shaking, symbol: str, other: Shaking | None = None) -> Hodograph:
    regular = [position for position in linkage.positions if position.regular]
    tips = np.interp([position.turned for position in regular], TURN, shaking.force, period=360)
    marks = tuple((complex(tip), position.label) for tip, position in zip(tips, regular, strict=True))
    return Hodograph(symbol, "N", _closed(shaking.force), marks, _closed(other.force) if other else None)


def hodographs(linkage: LinkageResults, found: Balancing, words: Vocabulary) -> dict[str, Hodograph]:
    """By key, for each force that is not zero. The one that is left has the first beside it."""
    drawn = {}
    if found.before.peak_force:
        drawn["shaking_force"] = force_hodograph(linkage, found.before, shaking_symbol("F", words))
    if found.after and found.after.peak_force:
        drawn["shaking_left"] = force_hodograph(
            linkage, found.after, shaking_symbol("F", words, after=True), found.before
        )
    return drawn


def moment_graph(found: Balancing, words: Vocabulary) -> Graph:
    symbol = shaking_symbol("M", words)
    before, after = found.before.moment, (found.after or found.before).moment
    differs = abs(after - before).max() > 1e-9 * abs(before).max()  # a weight on the crank has no moment about it
    curves = [Curve(_TURNED, _closed(before), symbol if differs else "")]
    if differs:
        curves.append(Curve(_TURNED, _closed(after), shaking_symbol("M", words, after=True), Line.DASHED))
    return Graph(symbol, "N*m", tuple(curves), "M")


def _place(linkage: LinkageResults, weight: Counterweight) -> tuple[complex, complex]:
    """The origin of its link, and its own place, in the studied position."""
    state = linkage.studied_state
    origin = state.points[linkage.mechanism.bodies[weight.link].origin].r
    return origin, origin + weight.place * state.links[weight.link].axis


def weighted_extent(linkage: LinkageResults, found: Balancing) -> Box:
    places = [_place(linkage, weight)[1] for weight in found.counterweights]
    links = extent(linkage, [linkage.studied_state])
    whole = Box.around([*places, *(point.r for point in linkage.studied_state.points.values())])
    return Box(0, 0, max(links.width, whole.width), max(links.height, whole.height))


def weighted_scheme(
    linkage: LinkageResults, found: Balancing, factor: float, style: Style, words: Vocabulary
) -> Drawing:
    state, painter = linkage.studied_state, Painter(Canvas(style), linkage, factor, dodges=True)
    painter.frame(state, whole=False)
    for weight in (weight for weight in found.counterweights if weight.mass):
        origin, place = (point / factor for point in _place(linkage, weight))
        painter.canvas.line(origin, place, line=Line.THICK)
        painter.canvas.add(Arc(place, _WEIGHT * style.symbol, Line.THIN, Fill.INK))
        painter.canvas.label(place, weight_symbol("m", weight.link, words), _WEIGHT * style.symbol + 1)
    painter.links(state)
    painter.name_points(state)
    painter.number_links(state)
    return painter.canvas.finish()
