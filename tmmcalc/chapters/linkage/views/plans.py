"""Velocity and acceleration plans of one position."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from tmmcalc.common.vectors import cross
from tmmcalc.drawing import notation
from tmmcalc.drawing.canvas import SHORTEST_VECTOR, Canvas
from tmmcalc.drawing.primitives import Box, Drawing, Line, Style
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.mechanics.linkage.relations import Guided, Slide, Turn


@dataclass(frozen=True)
class Plan:
    """A plan in the quantity's own units, with the pole at 0."""

    pole: str
    images: dict[str, complex]  # of the moving points
    knees: dict[str, complex]  # the ends of normal and Coriolis components
    relative: tuple[tuple[complex, complex], ...]  # vectors of the groups' equations
    similar: tuple[tuple[complex, complex], ...]  # sides of the figures similar to the links
    symbols: Mapping[str, str] = field(default_factory=dict)  # of the images

    def symbol(self, point: str) -> str:
        """Of the point's image; a fixed point's is the pole."""
        return self.symbols.get(point, notation.image(point)) if point in self.images else self.pole

    @property
    def named(self) -> dict[str, complex]:
        """The images and the knees, by their symbols."""
        return {self.symbol(point): vector for point, vector in self.images.items()} | self.knees

    @property
    def box(self) -> Box:
        return Box.around([0j, *self.images.values(), *self.knees.values()])


def relative_motions(mechanism: Mechanism) -> list[Turn | Slide]:
    return [r for group in mechanism.groups for r in group.relations() if not isinstance(r, Guided)]


def crank_turn(mechanism: Mechanism) -> Turn:
    return Turn(1, mechanism.crank.pivot, mechanism.crank.pin)


def _split_motions(mechanism: Mechanism) -> list[Turn | Slide]:
    """Those whose acceleration is drawn as two components. The crank's is, unless it turns steadily."""
    on_crank = [crank_turn(mechanism)] if mechanism.crank.epsilon else []
    return [*on_crank, *relative_motions(mechanism)]


def is_off_line(state: Snapshot, base: str, end: str, name: str) -> bool:
    """Whether a point makes a triangle with the two that fix its link."""
    line, arm = (state.points[other].r - state.points[base].r for other in (end, name))
    return bool(abs(cross(line, arm)) > 1e-9 * abs(line) * abs(arm))


def _similar_sides(mechanism: Mechanism, state: Snapshot) -> Iterator[tuple[str, str]]:
    for body in mechanism.bodies.values():
        under = [name for name in state.points if name.endswith(f"@{body.link}") and name != body.end]
        for name in (*body.points, *under):
            yield body.origin, name
            if body.end and is_off_line(state, body.origin, body.end, name):
                yield body.end, name


def _images(mechanism: Mechanism, vectors: dict[str, complex]) -> dict[str, complex]:
    return {name: vector for name, vector in vectors.items() if name not in mechanism.pivots}


def _symbols(mechanism: Mechanism, state: Snapshot) -> dict[str, str]:
    """The same on both plans of every position."""
    knees = map(notation.knee, _split_motions(mechanism))
    moving = (name for name in state.points if name not in mechanism.pivots)
    return notation.images(moving, (notation.VELOCITY_POLE, notation.ACCELERATION_POLE, *knees))


def velocity_plan(mechanism: Mechanism, state: Snapshot) -> Plan:
    v = {name: point.v for name, point in state.points.items()}
    relative = tuple((v[r.base], v[r.target]) for r in relative_motions(mechanism))
    similar = tuple((v[a], v[b]) for a, b in _similar_sides(mechanism, state))
    return Plan(notation.VELOCITY_POLE, _images(mechanism, v), {}, relative, similar, _symbols(mechanism, state))


def acceleration_plan(mechanism: Mechanism, state: Snapshot) -> Plan:
    a = {name: point.a for name, point in state.points.items()}
    knees, relative = {}, []
    for relation in _split_motions(mechanism):
        knee = a[relation.base] + relation.known_acceleration(state)
        relative += [(a[relation.base], knee), (knee, a[relation.target])]
        if knee != a[relation.base]:
            knees[notation.knee(relation)] = knee
    similar = tuple((a[first], a[second]) for first, second in _similar_sides(mechanism, state))
    symbols = _symbols(mechanism, state)
    return Plan(notation.ACCELERATION_POLE, _images(mechanism, a), knees, tuple(relative), similar, symbols)


def draw_plan(plan: Plan, factor: float, style: Style) -> Drawing:
    """Absolute vectors run from the pole; relative ones are thin."""
    canvas = Canvas(style)
    rays = {vector / factor: name for name, vector in reversed(plan.images.items())}
    drawn = {(0j, tip) for tip in rays}
    for tail, tip in ((tail / factor, tip / factor) for tail, tip in plan.relative):
        if (tail, tip) not in drawn:
            canvas.arrow(tail, tip, Line.THIN)
            drawn.add((tail, tip))
    for start, end in ((start / factor, end / factor) for start, end in plan.similar):
        if (start, end) not in drawn and abs(end - start) > 1e-6:
            canvas.line(start, end)
    for tip, name in rays.items():
        canvas.arrow(0j, tip, name=name)
    canvas.dot(0j)
    canvas.label(0j, plan.pole)
    for symbol, vector in plan.named.items():
        canvas.label(vector / factor, symbol, 0.6, toward=vector / abs(vector) if vector else 0j)
    return canvas.finish()


def short_vectors(plan: Plan, factor: float) -> list[str]:
    """Those that exist but get no arrow, named by their ends."""
    names = {vector: name for name, vector in plan.named.items()} | {0j: plan.pole}
    vectors = dict.fromkeys([*((0j, vector) for vector in plan.images.values()), *plan.relative])
    return [
        f"({names[tail]}{names[tip]})"
        for tail, tip in vectors
        if 1e-6 < abs(tip - tail) / factor < SHORTEST_VECTOR and tail in names and tip in names
    ]
