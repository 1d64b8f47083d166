"""Draws any linkage's links, hinges and frame in a given position. The views choose what to show."""

from collections.abc import Collection, Iterable, Iterator, Sequence

import numpy as np

from tmmcalc.chapters.linkage import tracks
from tmmcalc.chapters.linkage.symbols import piston_symbols
from tmmcalc.chapters.linkage.tracks import Moving, Segment
from tmmcalc.common.vectors import Scalars, Vectors, cross, dot
from tmmcalc.drawing import notation, symbols
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import SHEET, Box, Line, Text
from tmmcalc.mechanics.linkage.groups import GuidedGroup
from tmmcalc.mechanics.linkage.groups.base import Role
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.results import LinkageResults

_SLOT_OVERHANG = 1.5  # times the extent of the links' points, up to which their slots do not count
_FEW_FREE_POINTS = 8
_FINE = 1e-9  # m/mm: a scale at which symbols have no size to speak of


def extent(
    linkage: LinkageResults, states: Iterable[Snapshot], links: Collection[int] | None = None, least: float = 0.0
) -> Box:
    """The size of the links in metres, and no less than `least` either way: a first guess at the scale."""
    bodies = [body for link, body in linkage.mechanism.bodies.items() if links is None or link in links]
    names = {name for body in bodies for name in (*body.points, body.end or body.origin)}
    painter, points, ends = Painter(Canvas(SHEET), linkage, _FINE), [], []
    for state in states:
        points += [state.points[name].r for name in names]
        ends += [end * _FINE for body in bodies for line in painter.segments(state, body.link) for end in line]
    box, slotted = Box.around(points), Box.around([*points, *ends])
    width = max(box.width, slotted.width / _SLOT_OVERHANG, least)
    return Box(0, 0, width, max(box.height, slotted.height / _SLOT_OVERHANG, least))


def distances(points: Vectors, lines: Sequence[Segment]) -> Scalars:
    """From each point to the nearest of `lines`."""
    starts, ends = np.array([*lines, (1e6, 1e6 + 1)], complex).T
    share = np.clip(((points[:, None] - starts) / (ends - starts)).real, 0, 1)
    return np.asarray(abs(points[:, None] - starts - share * (ends - starts)).min(axis=1))


def _encloses(corners: tuple[complex, ...], point: complex) -> bool:
    sides = {cross(b - a, point - a) > 0 for a, b in zip(corners, (*corners[1:], corners[0]), strict=True)}
    return len(sides) == 1


def _clearest_arc(
    arcs: Sequence[tuple[float, float, float]], ink: Vectors, enough: float
) -> tuple[float, float, float]:
    """Of arcs about 0 (radius, middle, sweep), the first that is far `enough` from the ink, or else the farthest."""
    rooms = []
    for radius, middle, sweep in arcs:
        points = radius * np.exp(1j * np.radians(middle + sweep * np.linspace(-0.5, 0.5, 13)))
        rooms.append(abs(points[:, None] - ink[abs(abs(ink) - radius) < enough]).min(initial=enough))
        if rooms[-1] >= enough:
            break
    return arcs[rooms.index(max(rooms))]


class Painter:
    def __init__(
        self, canvas: Canvas, linkage: Moving, factor: float, *, shows_travel: bool = False, dodges: bool = False
    ) -> None:
        self.shows_travel = shows_travel  # several positions are drawn, so a cylinder spans its whole stroke
        self.dodges = dodges or shows_travel  # a stand keeps off passing links too; in an animation it would jump
        self.canvas, self.linkage, self.factor = canvas, linkage, factor
        self.mechanism = linkage.mechanism
        self.size = canvas.style.symbol
        self.overrun = 0.8 * symbols.SLIDER.real * self.size  # of a guide, past its slider's joint
        self._hinges = {pair.point for pair in self.mechanism.pairs if not pair.prismatic}
        self.minor_points = self._minor_points()
        self._slots = {link: list(tracks.lines_of(linkage, link, factor, self.size)) for link in self.mechanism.bodies}

    def _minor_points(self) -> set[str]:
        """The points that bear no pair or load, if they are so many that only the bold position has room for them."""
        mechanism = self.mechanism
        bearing = {pair.point for pair in mechanism.pairs} | {load.point for load in mechanism.loads}
        free = {name for name in mechanism.points if name not in bearing} - set(mechanism.bare_centres)
        return free if len(free) > _FEW_FREE_POINTS else set()

    def at(self, state: Snapshot, point: str) -> complex:
        return state.points[point].r / self.factor

    def _local(self, link: int) -> dict[str, complex]:
        return {name: local / self.factor for name, local in self.mechanism.bodies[link].points.items()}

    def _bar(self, link: int) -> tuple[float, float]:
        """How far the link's straight part runs along its axis."""
        stops = [local.real for local in self._local(link).values() if not local.imag]
        stops += [end.real for line in self._slots[link] for end in line if abs(end.imag) < 1e-6]
        return min(stops), max(stops)

    def segments(self, state: Snapshot, link: int) -> list[Segment]:
        """The link's straight lines on paper, the longest first."""
        low, high = self._bar(link)
        local: list[Segment] = [(complex(low), complex(high))]
        local += [line for line in self._slots[link] if max(abs(end.imag) for end in line) > 1e-6]
        local.sort(key=lambda ends: -abs(ends[1] - ends[0]))
        origin, axis = state.links[link].origin / self.factor, state.links[link].axis
        return [(origin + a * axis, origin + b * axis) for a, b in local if abs(b - a) > 1e-6]

    def _outriggers(self, state: Snapshot, link: int) -> Iterator[tuple[str, list[complex]]]:
        """Each point off the axis, with the points of the axis that it is tied to."""
        body, moving = self.mechanism.bodies[link], state.links[link]
        low, high = self._bar(link)
        for name, local in self._local(link).items():
            is_on_slot = distances(np.array([local]), [line for line in self._slots[link] if line[0] != line[1]]) < 1e-6
            if local.imag and not is_on_slot:
                feet = [0, body.length / self.factor] if body.length else [min(max(local.real, low), high)]
                yield name, [moving.origin / self.factor + foot * moving.axis for foot in feet]

    def links(
        self,
        state: Snapshot,
        links: Collection[int] | None = None,
        line: Line = Line.THICK,
        *,
        boxes: bool = True,
        centres: bool = True,
    ) -> None:
        """Lines first, then sliders and blocks (`boxes`) over them, then hinges and `centres` of mass."""
        bodies = [body for link, body in self.mechanism.bodies.items() if links is None or link in links]
        massive = {mass.centre for mass in self.mechanism.masses.values()} - self._hinges
        hidden = set() if centres and line == Line.THICK else massive | self.minor_points
        for body in bodies:
            for segment in self.segments(state, body.link):
                self.canvas.line(*segment, line=line)
            if line == Line.THICK:
                self._welds(state, body.link)
            outriggers = dict(self._outriggers(state, body.link))
            plates = [(self.at(state, name), *feet) for name, feet in outriggers.items() if name not in massive]
            for name, feet in outriggers.items():
                tip = self.at(state, name)
                if name in hidden or (name in massive and any(_encloses(plate, tip) for plate in plates)):
                    continue
                is_bare = body.link == 1 and line != Line.THICK  # a dozen triangles about one pivot would be a mesh
                corners = [feet[0], tip] if is_bare else [feet[0], tip, *feet[1:]]
                self.canvas.line(*corners, line=Line.THIN if name in massive else line)
                if len(feet) == 2 and name not in massive and line == Line.THICK:
                    for corner in range(3):
                        symbols.weld(self.canvas, *np.roll([tip, *feet], corner))
        for body in sorted(bodies, key=lambda body: body.role == Role.BLOCK):
            if boxes and not self._is_bar(body.link):
                size = symbols.BLOCK if body.role == Role.BLOCK else symbols.SLIDER
                symbols.block(
                    self.canvas,
                    self.at(state, body.origin),
                    state.links[body.link].axis,
                    size,
                    Line.THIN if line.dashes else line,
                )
        self._rods_over_sliders(state, [body.link for body in bodies], line)
        for name in dict.fromkeys(name for body in bodies for name in body.points):
            if name in self._hinges:
                self._hinge(state, name, [body.link for body in bodies if name in body.points], line)
            elif name not in hidden:
                self.canvas.dot(self.at(state, name), 0.9)

    def _welds(self, state: Snapshot, link: int) -> None:
        """Where a guide or a slot is rigidly joined to its link at an angle."""
        origin, axis = state.links[link].origin / self.factor, state.links[link].axis
        for corner in tracks.corners(self._slots[link], self._bar(link)) if self._is_bar(link) else ():
            if abs(corner[0]) > 1e-6 and not any(
                each.is_piston for each in self.mechanism.bodies.values() if link in (each.link, each.guide_link)
            ):
                symbols.weld(self.canvas, *(origin + point * axis for point in corner))

    def _rods_over_sliders(self, state: Snapshot, links: list[int], line: Line) -> None:
        """A rod runs on to the hinge in the middle of its slider, not just to the slider's edge."""
        bodies = self.mechanism.bodies
        covered = {bodies[link].origin for link in links if bodies[link].role != Role.YOKE and not self._is_bar(link)}
        for link in links:
            body = bodies[link]
            if line == Line.THICK and body.length and covered & set(body.points):
                for name in covered & set(body.points):
                    other = self.at(state, body.origin if name != body.origin else body.end or name)
                    way = other - self.at(state, name)
                    if abs(way) > 1e-6:
                        reach = min(abs(way), abs(symbols.SLIDER) / 2 * self.size)
                        self.canvas.line(self.at(state, name), self.at(state, name) + way / abs(way) * reach, line=line)

    def _hinge(self, state: Snapshot, name: str, links: list[int], line: Line) -> None:
        at = self.at(state, name)
        for link in links:
            local, (low, high) = self._local(link)[name], self._bar(link)
            if line == Line.THICK and not local.imag and low + 2 < local.real < high - 2 and self._is_bar(link):
                others = [self._middle(state, other) - at for other in links if other != link]
                side = self._stand(name, state) if name in self.mechanism.pivots else sum(others) or 1j
                symbols.side_hinge(self.canvas, at, state.links[link].axis, side)
                return
        symbols.hinge(self.canvas, at, Line.MEDIUM if line == Line.THICK else Line.THIN)

    def _is_bar(self, link: int) -> bool:
        body = self.mechanism.bodies[link]
        return body.role in (Role.CRANK, Role.BAR, Role.SLOTTED) or body.is_piston

    def _middle(self, state: Snapshot, link: int) -> complex:
        segments = self.segments(state, link)
        return sum(segments[0]) / 2 if segments else state.links[link].origin / self.factor

    def _stand(self, pivot: str, state: Snapshot) -> complex:
        """The side of a pivot that its links leave free; with several positions drawn, over their whole swing."""
        at, ends = self.at(state, pivot), []
        for link, body in self.mechanism.bodies.items():
            if link not in state.links:
                continue
            lines = self.segments(state, link)
            ways = [end - at for line in lines for end in line]
            if body.origin == pivot:
                for name, feet in self._outriggers(state, link):
                    if name not in self.mechanism.bare_centres:  # an arm, and the plate between it and the bar
                        ways += [self.at(state, name) - at, self.at(state, name) + feet[-1] - 2 * at]
                swing = self.linkage.turn.links[link].axis[::12] / state.links[link].axis if self.shows_travel else [1]
                rocks = np.ptp(np.unwrap(np.angle(swing))) < np.pi
                ends += [way * turned for way in ways for turned in (swing if rocks else [1])]
            elif self.dodges:
                ends += symbols.in_stands_reach(at, lines, self.size)
        return symbols.clear_side([end / abs(end) for end in ends if abs(end) > 1e-6])

    def frame(
        self, state: Snapshot, links: Collection[int] | None = None, *, numbered: bool = False, whole: bool = True
    ) -> None:
        """The stands and guides that `links` rest on."""
        pairs = [
            pair for pair in self.mechanism.pairs if pair.links[0] == 0 and (links is None or pair.links[1] in links)
        ]
        places: list[Segment] = []
        for point, link in {(p.point, p.links[1] * p.prismatic): None for p in pairs}:
            if link:
                start, end = self.guide(state, link, axis_line=whole)
            else:
                start = end = symbols.support(self.canvas, self.at(state, point), self._stand(point, state))
            places = [(end, start), *places] if link else [*places, (end, start)]
        if numbered:  # once, and on a guide if there is one: beside a pivot, 0 looks like O
            self.canvas.number(places[0], 0)

    def guide(self, state: Snapshot, link: int, *, axis_line: bool = False) -> Segment:
        """The frame beside a slider. Along its whole travel runs only the axis, so that no hinge lands on hatching."""
        group = self.mechanism.group_of(link)
        assert isinstance(group, GuidedGroup)
        axis, joint = group.guide.axis, self.at(state, group.joint)
        overrun = self.overrun * axis
        side = self._frame_side(state, group)
        foot = joint + side * symbols.SLIDER.imag / 2 * self.size
        travel = dot(self.linkage.turn.points[group.joint].r / self.factor - joint, axis)
        heads = self.mechanism.heads_of(link)
        if len(heads) == 1:  # the slider of a double-acting piston is its crosshead, and has a plain guide
            (head,) = heads
            is_whole = not self._is_behind_another(state, group, head)
            end = joint + head * (is_whole * (head * travel).max() * axis + overrun)
            start = joint + head * (self.shows_travel * (head * travel).min() * axis - overrun)
            symbols.cylinder(self.canvas, start, end, closed=is_whole)
        else:
            symbols.ground(self.canvas, foot - overrun, foot + overrun, side)
        if axis_line:
            self.canvas.line(
                joint + travel.min() * axis - overrun, joint + travel.max() * axis + overrun, line=Line.AXIS
            )
        return foot - overrun, foot + overrun

    def _frame_side(self, state: Snapshot, group: GuidedGroup) -> complex:
        """Away from the link that drives the slider; failing that, below or to the left."""
        axis = group.guide.axis
        lean = cross(axis, state.links[group.lead_link].origin / self.factor - self.at(state, group.joint))
        return complex(1j * axis * (-np.sign(lean) if abs(lean) > 1 else np.sign(dot(1j * axis, -0.1 - 1j))))

    def _is_behind_another(self, state: Snapshot, group: GuidedGroup, head: int) -> bool:
        """In-line cylinders coincide on paper, and the rod of the farther piston would cross the other's walls."""
        joint, axis = self.at(state, group.joint), head * group.guide.axis
        others = (self.at(state, piston.point) - joint for piston in self.mechanism.pistons if piston.point)
        return any(abs(cross(axis, way)) < 1 < dot(axis, way) for way in others)

    def name_pivot(self, state: Snapshot) -> Text | None:
        """Writes the crank's pivot among its spokes, if they leave room: outside them it would read as a position."""
        pivot, height = self.mechanism.crank.pivot, self.canvas.style.text
        at, text = self.at(state, pivot), Text(0j, notation.point(pivot), height)
        box = Box.around(text.outline())
        reach = 1.5 * self.size + abs(complex(box.width, box.height)) / 2 + 0.6
        pins = (abs(local) for name, local in self._local(1).items() if name in self._hinges and name != pivot)
        if min(pins) < 2 * reach + 1:
            return None
        stand = self._stand(pivot, state) * 7 * self.size
        bold = [line for link in self.mechanism.bodies for line in self.segments(state, link)]
        bold += [(foot, self.at(state, name)) for name, feet in self._outriggers(state, 1) for foot in feet]
        bold += [(at, at + stand * (1 + side)) for side in (0.8j, -0.8j)]
        places = at + reach * np.exp(2j * np.pi * np.arange(24) / 24)
        if (room := distances(places, bold)).max() < 0.6 * reach:
            return None
        self.canvas.add(placed := text.moved(complex(places[room.argmax()]) - box.centre))
        return placed

    def name_points(
        self,
        state: Snapshot,
        links: Collection[int] | None = None,
        *,
        hinges_only: bool = False,
        but: Collection[str] = (),
        position: str = "",
    ) -> None:
        """The moving points take the `position` as an index."""
        bodies = [body for link, body in self.mechanism.bodies.items() if links is None or link in links]
        loaded = {load.point for load in self.mechanism.loads}
        boxed = {body.origin for body in bodies if not self._is_bar(body.link)}
        for name in dict.fromkeys(name for body in bodies for name in body.points):
            if name not in but and (name in self._hinges or name in boxed or name in loaded or not hinges_only):
                clearance = 2 if name in self._hinges else 1.1
                if name in boxed:
                    clearance = 4.2
                key = name if name in self.mechanism.pivots else f"{name}@{position}"
                self.canvas.label(self.at(state, name), notation.point(key), clearance * self.size)

    def is_boxed(self, point: str) -> bool:
        """Whether a slider or a block is drawn about it."""
        return any(body.origin == point and not self._is_bar(link) for link, body in self.mechanism.bodies.items())

    def number_links(self, state: Snapshot, links: Collection[int] | None = None, height: float = 0.0) -> None:
        for link, body in self.mechanism.bodies.items():
            if links is not None and link not in links:
                continue
            if self._is_bar(link):
                origin = self.at(state, body.origin)
                start, end = next(iter(self.segments(state, link)), (origin, origin))  # it may be a dot on paper
                anchors = [start + (end - start) * share for share in (0.38, 0.62, 0.27, 0.73)]
            else:
                half = (symbols.BLOCK if body.role == Role.BLOCK else symbols.SLIDER) / 2 * self.size
                group, axis = self.mechanism.group_of(link), state.links[link].axis
                spots = [corner * axis for corner in (half, -half.conjugate(), -half, half.conjugate())]
                if body.slides_on_frame and isinstance(
                    group, GuidedGroup
                ):  # clear of the frame, which it would seem to name
                    free = -self._frame_side(state, group) * half.imag
                    spots = [
                        end * half.real * group.guide.axis + share * free for share in (0.55, 0) for end in (1, -1)
                    ]
                anchors = [self.at(state, body.origin) + spot for spot in spots]
            self.canvas.number(anchors, link, height=height)

    def drive(self, state: Snapshot) -> None:
        """The arrow of the input's motion: round the crank, or beside an input cylinder's piston."""
        if (cylinder := self.mechanism.crank.cylinder) is None:
            self.turning(state, 1, self.mechanism.crank.sense, "ω_{1}")
            return
        body, axis = self.mechanism.bodies[cylinder.piston], state.links[cylinder.piston].axis
        middle = self._middle(state, body.link) if body.is_piston else self.at(state, body.origin)
        places = middle + 1j * axis * self.size * np.array([7.5, -7.5, 11, -11])
        room = abs(places[:, None] - self.canvas.bold_points()).min(axis=1)
        at, half = complex(places[np.minimum(room, 4 * self.size).argmax()]), 7 * self.size * cylinder.sense * axis
        self.canvas.arrow(at - half, at + half)
        self.canvas.label_at([at, at + half / 2, at - half / 2], piston_symbols(body)[1], toward=at - middle)

    def turning(self, state: Snapshot, link: int, sense: float, text: str, share: float = 0.55) -> None:
        """An arc arrow about a link's origin: across the link, and clear of all else that is drawn."""
        body, moving = self.mechanism.bodies[link], state.links[link]
        reach = abs(self.at(state, body.end) - self.at(state, body.origin)) if body.end else 0.0
        # On a short link the arc would lie on the parts at its end, so it goes behind the origin.
        behind = reach < 26 * self.size and link != 1
        radius = share * (24 if behind else max(reach / self.size, 16)) * self.size
        origin, heading = moving.origin / self.factor, np.angle(moving.axis, deg=True) + 180 * behind
        radii = [radius, *(radius * k for k in (0.85, 1.15, 0.7, 1.3) if 8 < radius * k < reach - 4 * self.size)]
        places = [(each, np.degrees(aside * self.size / each)) for aside in (0, 4, -4) for each in radii]
        if body.origin in self.mechanism.pivots:  # anywhere round its own pivot, the arc can mean no other link
            places += [(each * self.size, turn) for each in (11, 15) for turn in (180, 135, -135, 90, -90, 45, -45)]
        ink = self.canvas.bold_points()
        points = [self.at(state, name) for name in body.points]
        ink = np.append(ink[distances(ink, self.segments(state, link)) > 0.1], points)
        arcs = [
            (each, heading + turn, np.sign(sense) * min(60, np.degrees(15 * self.size / each))) for each, turn in places
        ]
        radius, middle, sweep = _clearest_arc(arcs, ink - origin, 2.5 * self.size)
        start = middle - sweep / 2
        self.canvas.arc_arrow(origin, radius, start, sweep)
        ends = (origin + radius * np.exp(1j * np.radians(start + sweep * part)) for part in (1, 0.75, 0, 0.25))
        self.canvas.label_at(ends, text)
