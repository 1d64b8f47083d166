"""The structural scheme of a chain: bars, plates and pairs, not to scale unless their places are given."""

from collections.abc import Collection, Iterator
from itertools import pairwise

import numpy as np

from tmmcalc.chapters.chain.discs import BASE, Discs, cam_outline
from tmmcalc.chapters.chain.placing import place_nodes
from tmmcalc.common.vectors import angle_of, direction, dot
from tmmcalc.drawing import notation, symbols
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import Arc, Drawing, Line, Style
from tmmcalc.mechanics.chains.chain import Chain, Contact, Joint

_ROOM, _LINK = 135 + 100j, 36.0  # mm: the most that the pairs take, and the length of a link
_ROLLER_RADIUS = 6.0
_PROFILE_RADIUS, _PROFILE_SWEEP = 5.0, 110.0  # of the arcs that touch in a higher pair
_SAME_RADIUS = 1.0  # mm; meshes that differ by less share a pitch circle


class ChainScheme:
    """A slider is drawn about its own hinge, where it has just one; any other pair has a place of its own."""

    def __init__(self, chain: Chain, rollers: Collection[int] = (), inputs: Collection[int] = ()) -> None:
        self._chain, self._rollers, self._discs = chain, rollers, Discs(chain, rollers, inputs)
        self._runners = {joint.name: self._runner(joint) for joint in chain.joints if joint.kind == Contact.PRISMATIC}
        hosts = {joint.name: self._host(joint).name for joint in chain.joints}
        given = {joint.name: joint.at for joint in chain.joints if joint.at is not None}
        if len(given) < len(hosts):
            places, largest = self._laid_out(hosts), 1.0
        else:
            places, largest = {name: given[host] for name, host in hosts.items()}, np.inf
        extent = np.array([*places.values(), *self._rims(places)])
        spans = [(_ROOM.real, np.ptp(extent.real)), (_ROOM.imag, np.ptp(extent.imag))]
        zoom = min(largest, min((room / span for room, span in spans if span), default=1.0))
        self._places = {name: complex(place * zoom) for name, place in places.items()}
        for link in rollers:  # each of its contacts comes to its rim
            centre = self._centre(link)
            for joint in (joint for joint in chain.of(link) if joint.is_higher):
                way = self._places[joint.name] - centre or 1
                self._places[joint.name] = centre + _ROLLER_RADIUS * way / abs(way)
        self._circles = {joint.name: self._discs.circles(joint, self._places) for joint in chain.joints}

    def _laid_out(self, hosts: dict[str, str]) -> dict[str, complex]:
        shared = self._discs.shared_places()
        hosts = {name: shared.get(host, host) for name, host in hosts.items()}
        nodes = list(dict.fromkeys(hosts.values()))
        links = [[nodes.index(hosts[joint.name]) for joint in self._chain.of(link)] for link in self._chain.links]
        for joint in (joint for joint in self._chain.joints if joint.name in shared and joint.is_higher):
            links.append([nodes.index(hosts[each.name]) for each in (joint, *self._discs.axes[joint.name].values())])
        fixed = {nodes.index(hosts[joint.name]) for joint in self._chain.of(0) if not self._discs.is_planetary(joint)}
        found = place_nodes(len(nodes), links, sorted(fixed)) * _LINK
        places = {name: complex(found[nodes.index(host)]) for name, host in hosts.items()}
        places |= self._discs.spread_planets(places)
        return places | self._discs.contacts(places)

    def _rims(self, places: dict[str, complex]) -> Iterator[complex]:
        """Points that bound the cams and gears."""
        for joint in self._chain.joints:
            for centre in self._discs.circles(joint, places).values():
                radius = abs(places[joint.name] - centre) * (1 if joint.kind == Contact.GEAR else BASE)
                yield from (centre + radius * way for way in (1, 1j, -1, -1j))

    def _centre(self, roller: int) -> complex:
        return next(self._places[joint.name] for joint in self._chain.of(roller) if not joint.is_higher)

    def _runner(self, joint: Joint) -> int:
        """The link of a sliding pair that is drawn as a box: one with a single other pair, hinged to a moving link."""

        def fitness(link: int) -> tuple[bool, bool, bool]:
            others = [other for other in self._chain.of(link) if other is not joint]
            is_block = len(others) == 1 and others[0].kind == Contact.REVOLUTE
            return link != 0, is_block, is_block and 0 not in others[0].links

        return max(reversed(joint.links), key=fitness)

    def _host(self, joint: Joint) -> Joint:
        if joint.kind != Contact.PRISMATIC:
            return joint
        others = [other for other in self._chain.of(self._runners[joint.name]) if other is not joint]
        is_block = len(others) == 1 and others[0].kind == Contact.REVOLUTE
        return others[0] if is_block and not self._is_follower(joint) else joint

    def _is_follower(self, joint: Joint) -> bool:
        """Whether the runner of that sliding pair is a stem in an automatic scheme, with a roller or a tip on a cam."""
        return joint.at is None and any(
            {*other.links} & {*self._rollers} or (other.kind != Contact.GEAR and self._discs.axes.get(other.name))
            for other in self._chain.of(self._runners[joint.name])
        )

    def _corners(self, link: int) -> list[complex]:
        """In order round the link."""
        joints = [joint for joint in self._chain.of(link) if link not in self._circles[joint.name]]
        corners = list(dict.fromkeys(self._places[joint.name] for joint in joints))
        middle = sum(corners) / len(corners)
        return sorted(corners, key=lambda corner: angle_of(corner - middle))

    def _toward(self, link: int, at: complex) -> complex:
        """From a pair into that link; 0 if the link is drawn at that pair alone."""
        way = sum(corner - at for corner in self._corners(link)) if link else 0j
        return way / abs(way) if abs(way) > 1e-6 else 0j

    def _normal(self, joint: Joint) -> complex:
        """Of a higher pair, toward its first link."""
        first, second = (self._toward(link, self._places[joint.name]) for link in joint.links)
        way = first - second or 1j
        if rollers := [link for link in joint.links if link in self._rollers]:
            way = (self._centre(rollers[0]) - self._places[joint.name]) * (1 if rollers[0] == joint.links[0] else -1)
        for link, centre in list(self._circles[joint.name].items())[:1]:
            way = (centre - self._places[joint.name]) * (1 if link == joint.links[0] else -1)
        return way / abs(way)

    def _end(self, link: int, at: complex) -> complex:
        """A link stops short of a higher pair, at the middle of its own profile."""
        for joint in self._chain.of(link):
            if joint.is_higher and self._places[joint.name] == at:
                return at + self._normal(joint) * (0.6 if joint.links[0] == link else -0.6)
        return at

    def whole(self, inputs: Collection[int], style: Style) -> Drawing:
        """With an arrow on each of the `inputs`."""
        return self.part((0, *self._chain.links), inputs, style)

    def part(self, links: Collection[int], inputs: Collection[int], style: Style) -> Drawing:
        """These links with all their pairs. The frame is drawn only if it is among them."""
        canvas = Canvas(style)
        moving = [link for link in links if link]
        joints = [joint for joint in self._chain.joints if {*joint.links} & {*moving}]
        for link in moving:
            self._body(canvas, link)
        if 0 in links:
            self._disc(canvas, 0)
        frame: list[complex] = []  # points on its stands and guides
        for joint in sorted(joints, key=lambda joint: (joint.kind == Contact.REVOLUTE, 0 not in joint.links)):
            frame += self._pair(canvas, joint, links)
        if frame:
            canvas.number(frame, 0)
        for link in inputs:
            self._arrow(canvas, link)
        return canvas.finish()

    def _body(self, canvas: Canvas, link: int) -> None:
        if link in self._rollers:
            canvas.add(Arc(self._centre(link), _ROLLER_RADIUS - 0.3, Line.THICK))
            canvas.number(
                [self._centre(link) + _ROLLER_RADIUS * direction(angle) for angle in (45, 135, 225, 315)], link
            )
            return
        corners = [self._end(link, corner) for corner in self._corners(link)]
        if (rim := self._disc(canvas, link)) and len(corners) == 1:
            canvas.number(rim, link)
            return
        if len(corners) == 1 and not any(link == runner for runner in self._runners.values()):
            corners.append(corners[0] + 18 * (0.6 + 0.8j))  # an input with nothing on it
        if len(corners) == 1:
            half = symbols.BLOCK / 2 * canvas.style.symbol
            axis = self._axis(next(joint for joint in self._chain.of(link) if joint.kind == Contact.PRISMATIC))
            canvas.number([corners[0] + corner * axis for corner in (half, -half.conjugate(), -half)], link)
            return
        if hub := [corner for corner in corners if abs(corner - sum(corners) / len(corners)) < 1e-6]:
            tips = [corner for corner in corners if corner != hub[0]]  # a carrier's arms, round its axis
            for tip in tips:
                canvas.line(hub[0], tip, line=Line.THICK)
            canvas.number([hub[0] + (tip - hub[0]) * 0.75 for tip in tips or hub], link)
            return
        if len(corners) > 2:
            canvas.polygon(corners)
            symbols.hatch(canvas, corners, 2.5)
        else:
            canvas.line(*corners, line=Line.THICK)
        sides = list(pairwise([*corners, corners[0]]))
        canvas.number([a + (b - a) * share for share in (0.45, 0.65) for a, b in sides], link)

    def _disc(self, canvas: Canvas, link: int) -> list[complex]:
        """Draws the link's cams and pitch circles, and returns places on them for its number."""
        rim: list[complex] = []
        drawn: list[float] = []
        for joint in (joint for joint in self._chain.of(link) if link in self._circles[joint.name]):
            centre = self._circles[joint.name][link]
            arm = self._places[joint.name] - centre
            if joint.kind != Contact.GEAR:
                canvas.polygon(cam_outline(centre, centre + arm))
                arm *= BASE
            elif all(abs(abs(arm) - radius) > _SAME_RADIUS for radius in drawn):
                canvas.add(Arc(centre, abs(arm), Line.AXIS))
                drawn.append(abs(arm))
            else:
                continue
            rim += [centre + arm * direction(angle) for angle in (90, -90, 135, -135)]
        return rim

    def _axis(self, joint: Joint) -> complex:
        """Of a sliding pair: as it is given, or along the link that carries it."""
        if joint.angle is not None:
            return direction(joint.angle)
        (track,) = (link for link in joint.links if link != self._runners[joint.name])
        at = self._places[joint.name]
        along = track or (self._runners[joint.name] if self._is_follower(joint) else 0)
        corners = [corner for corner in self._corners(along) if corner != at] if along else []
        return (at - corners[0]) / abs(at - corners[0]) if corners else 1 + 0j

    def _pair(self, canvas: Canvas, joint: Joint, links: Collection[int]) -> list[complex]:
        """Returns places for the frame's number, if it draws the frame."""
        frame = []
        at, size, is_on_frame = self._places[joint.name], canvas.style.symbol, 0 in joint.links and 0 in links
        clearance = 2.0
        if joint.kind == Contact.PRISMATIC:
            axis, runner, clearance = self._axis(joint), self._runners[joint.name], 4.5
            if is_on_frame:
                side = 1j * axis * (-1 if dot(1j * axis, self._around(at) + 0.1j) > 0 else 1)
                foot = at + side * symbols.BLOCK.imag / 2 * size
                frame = [foot + 9 * size * axis, foot - 9 * size * axis]
                symbols.ground(canvas, foot - 10 * size * axis, foot + 10 * size * axis, side)
            else:
                is_drawn = all(link in links for link in joint.links if link != runner)
                canvas.line(at - 11 * size * axis, at + 11 * size * axis, line=Line.THICK if is_drawn else Line.DASHED)
            symbols.block(canvas, at, axis, symbols.BLOCK, Line.THICK if runner in links else Line.DASHED)
        elif joint.is_higher:
            self._profiles(canvas, joint)
            clearance = 4.0
        else:
            if is_on_frame:
                ways = [self._toward(link, at) for link in joint.links]
                frame = [symbols.support(canvas, at, symbols.clear_side([way for way in ways if way]))]
            symbols.hinge(canvas, at)
        is_boxed = any(self._places[name] == at for name in self._runners)
        canvas.label(at, notation.point(joint.name), (4.5 if is_boxed else clearance) * size)
        return frame

    def _around(self, at: complex) -> complex:
        """The side of a place that its links lie on."""
        return sum((self._toward(link, at) for link in self._chain.links if at in self._corners(link)), 0j)

    def _profiles(self, canvas: Canvas, joint: Joint) -> None:
        at, normal = self._places[joint.name], self._normal(joint)
        for link, way in zip(joint.links, (normal, -normal), strict=True):
            touch = at + 0.3 * way
            if link == 0:
                symbols.ground(canvas, touch - 7j * way, touch + 7j * way, way)
            elif link in self._circles[joint.name]:
                continue
            elif joint.kind == Contact.GEAR or (joint.kind == Contact.FLAT and link == joint.links[1]):
                canvas.line(touch - 6j * way, touch + 6j * way, line=Line.THICK)
            elif link not in self._rollers:
                start = angle_of(-way) - _PROFILE_SWEEP / 2
                centre = touch + _PROFILE_RADIUS * way
                canvas.add(Arc(centre, _PROFILE_RADIUS, Line.THICK, start=start, sweep=_PROFILE_SWEEP))

    def _arrow(self, canvas: Canvas, link: int) -> None:
        joint = next(joint for joint in self._chain.of(link) if 0 in joint.links and not joint.is_higher)
        at = self._places[joint.name]
        if joint.kind == Contact.REVOLUTE:
            canvas.arc_arrow(at, 11, angle_of(self._toward(link, at) or 0.6 + 0.8j) - 35, 70)
        else:
            axis = self._axis(joint)
            canvas.arrow(at + 7 * axis, at + 19 * axis)
