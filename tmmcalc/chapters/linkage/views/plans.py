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
from tmmcalc.mechanics.linkage.special_points import special_points, with_special_points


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
    on_crank = [] if mechanism.crank.is_steady else [crank_turn(mechanism)]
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


def second_knee(lead: Turn) -> str:
    """Where the normal acceleration of a special point about that lead's joint ends."""
    return f"n′_{{{lead.link}}}"


def velocity_plan(mechanism: Mechanism, state: Snapshot, *, with_special: bool = True) -> Plan:
    """`with_special` adds the special points of class III groups."""
    motions = relative_motions(mechanism)
    if with_special:
        for special in special_points(mechanism, state).values():
            motions += [*map(special.about_joint, special.leads), special.to_third]
        state = with_special_points(mechanism, state)
    v = {name: point.v for name, point in state.points.items()}
    relative = tuple((v[r.base], v[r.target]) for r in motions)
    similar = tuple((v[a], v[b]) for a, b in _similar_sides(mechanism, state))
    return Plan(notation.VELOCITY_POLE, _images(mechanism, v), {}, relative, similar, _symbols(mechanism, state))


def acceleration_plan(mechanism: Mechanism, state: Snapshot) -> Plan:
    specials, state = special_points(mechanism, state).values(), with_special_points(mechanism, state)
    a = {name: point.a for name, point in state.points.items()}
    knees, relative = {}, []
    sides = list(_similar_sides(mechanism, state))

    def split(start: complex, known: complex, name: str, target: str) -> None:
        relative.extend([(start, start + known), (start + known, a[target])])
        if start + known != start:
            knees[name] = start + known

    for relation in (*_split_motions(mechanism), *(special.to_third for special in specials)):
        split(a[relation.base], relation.known_acceleration(state), notation.knee(relation), relation.target)
    for special in specials:
        for lead in special.leads:
            knee = a[lead.base] + lead.known_acceleration(state)
            split(knee, special.about_joint(lead).known_acceleration(state), second_knee(lead), special.name)
        sides += [(special.name, lead.target) for lead in (*special.leads, special.third)]
    similar = tuple((a[first], a[second]) for first, second in sides)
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
