"""Each pair with its friction circle or angle, and the graph of the power lost."""

import cmath
import math

from tmmcalc.chapters.linkage.symbols import reaction_symbol
from tmmcalc.chapters.linkage.views.diagrams import against_input
from tmmcalc.common.vectors import direction
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import layout, notation, symbols
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.graphs import Curve, Graph
from tmmcalc.drawing.primitives import Arc, Drawing, Line, Style
from tmmcalc.mechanics.dynamics.friction import Coefficients, relative_rate, sliding_link, whole_loss
from tmmcalc.mechanics.linkage.groups.base import Pair
from tmmcalc.results import LinkageResults

_JOURNAL, _CIRCLE, _FORCE = 10.0, 4.0, 23.0  # mm. A true circle, a tenth of the journal, would be lost in the lines
_LEAST_ANGLE = 16.0  # degrees, for the same reason


def rate_symbol(pair: Pair) -> str:
    return f"{'v' if pair.prismatic else 'ω'}_{{{notation.link_pair(pair.attached, pair.carrier)}}}"


def pair_views(
    linkage: LinkageResults, friction: Coefficients, style: Style, words: Vocabulary, zoom: float = 1.0
) -> list[Drawing]:
    """The pairs that have friction, in the studied position."""
    analysis, views = linkage.analysis, []
    for pair, reaction in analysis.balance.reactions.items():
        if not friction.factor(pair):
            continue
        rates = relative_rate(linkage.mechanism, analysis.motion, pair)
        rate, force = float(rates[linkage.studied]), complex(reaction.force[linkage.studied])
        way = int(math.copysign(1, rate)) if abs(rate) > 1e-9 * abs(rates).max() else 0
        along = force / abs(force) if abs(force) > 1e-9 * abs(reaction.force).max() else 0j
        canvas = Canvas(style)
        if pair.prismatic:
            axis = linkage.studied_state.links[sliding_link(linkage.mechanism, pair)].axis
            _slide(canvas, pair, axis, along, way, max(friction.angle, _LEAST_ANGLE), zoom, words)
        else:
            _hinge(canvas, pair, along, way, zoom)
        title = words.drawing["friction_pair"].format(links="–".join(map(str, pair.links)))
        views.append(layout.column([layout.words(title, style.text), canvas.finish()], 3))
    return views


def _reaction(canvas: Canvas, pair: Pair, tip: complex, along: complex, zoom: float) -> None:
    canvas.arrow(tip - _FORCE * zoom * along, tip, Line.THICK)
    canvas.label_at([tip - _FORCE * zoom * share * along for share in (0.9, 0.75)], reaction_symbol(pair))


def _hinge(canvas: Canvas, pair: Pair, along: complex, way: int, zoom: float) -> None:
    """The reaction touches the circle on the side where its moment opposes the relative turning."""
    journal, circle = _JOURNAL * zoom, _CIRCLE * zoom
    canvas.add(Arc(0j, journal, Line.THICK), Arc(0j, circle, Line.THIN))
    for axis in (1, 1j):
        canvas.line(-(journal + 2) * axis, (journal + 2) * axis, line=Line.AXIS)
    if along:
        _reaction(canvas, pair, way * 1j * along * circle, along, zoom)
    ahead = along or 1
    canvas.label_at([circle * ahead * direction(turn) for turn in (45, -45)], "ρ")
    if way:
        middle = canvas.arc_arrow(0j, journal + 5, math.degrees(cmath.phase(ahead)) - 35 * way, 70 * way)
        canvas.label_at([middle], rate_symbol(pair), toward=ahead)


def _slide(
    canvas: Canvas, pair: Pair, axis: complex, normal: complex, way: int, angle: float, zoom: float, words: Vocabulary
) -> None:
    """The reaction leans from the normal against the sliding."""
    side = normal or 1j * axis
    canvas.line(-17 * zoom * axis, 17 * zoom * axis, line=Line.THICK)
    symbols.block(canvas, 0j, axis, (15 + 8j) * zoom)
    foot = -4 * zoom * side
    canvas.line(foot - _FORCE * zoom * side, -foot + 2 * side, line=Line.AXIS)
    if normal:
        lean = math.radians(angle) * abs(way)
        along = normal * math.cos(lean) - way * axis * math.sin(lean)
        _reaction(canvas, pair, foot, along, zoom)
        if way:
            start, sweep = (math.degrees(cmath.phase(turn)) for turn in (-normal, along / normal))
            canvas.add(Arc(foot, 14 * zoom, Line.THIN, start=start, sweep=sweep))
            canvas.label_at([foot - 14 * zoom * normal], f"φ_{{{words.indices['friction']}}}", toward=-way * axis)
    if way:
        middle = (4 * zoom + 5) * side
        canvas.arrow(middle - 7 * way * axis, middle + 7 * way * axis)
        canvas.label_at([middle], rate_symbol(pair), toward=side)


def loss_graph(linkage: LinkageResults, friction: Coefficients, mean: float, words: Vocabulary) -> Graph:
    index, fine, turned = words.indices, linkage.fine, linkage.fine_turned
    lost = whole_loss(linkage.mechanism, fine.motion, fine.balance, friction)
    level = Curve(turned, 0 * turned + mean, f"P_{{{index['friction']}}}^{{{index['mean']}}}", Line.DASHED)
    graph = Graph(f"P_{{{index['friction']}}}", "W", (Curve(turned, lost), level), "P", span=linkage.mechanism.period)
    return against_input(graph, linkage.mechanism)
