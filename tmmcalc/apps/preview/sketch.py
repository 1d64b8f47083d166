"""The labelled scheme with the paths of its points. It needs no whole turn, and shows where a linkage jams."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tmmcalc.apps.preview.picture import ALERT, INK, PATH, Picture
from tmmcalc.chapters.linkage.kinds import kind_of
from tmmcalc.chapters.linkage.painter import Painter
from tmmcalc.chapters.linkage.views.schemes import scheme
from tmmcalc.common.vectors import Scalars, angle_of, direction, signed_angle
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import NOTE, Arc, Box, Drawing, Item, Line, Polyline
from tmmcalc.mechanics.linkage.assembly import Jam, find_jam
from tmmcalc.mechanics.linkage.groups import Group
from tmmcalc.mechanics.linkage.input_cylinder import InputCylinder
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion, Snapshot
from tmmcalc.mechanics.linkage.piston_travel import possible_swing

_ANGLES = np.arange(0.0, 361, 2)
_SIZE = 130 + 95j  # mm, that the links and paths take
_AT_DEAD_POINT = 1.0  # degrees


@dataclass(frozen=True)
class _Part:
    """The crank with its first few groups, over the angles at which they assemble."""

    mechanism: Mechanism
    turn: Motion


def _first_groups(mechanism: Mechanism, count: int) -> Mechanism:
    links = {1, *(link for group in mechanism.groups[:count] for link in group.links)}
    return replace(
        mechanism,
        groups=mechanism.groups[:count],
        points={name: place for name, place in mechanism.points.items() if place[0] in links},
        masses={link: mass for link, mass in mechanism.masses.items() if link in links},
        loads=tuple(load for load in mechanism.loads if load.link in links),
    )


class Sketch:
    def __init__(self, mechanism: Mechanism, *, turns_fully: bool = False, room: complex = _SIZE) -> None:
        self.mechanism = mechanism
        self.jam: Jam | None = None if turns_fully else find_jam(mechanism)
        arc = mechanism.crank.range
        self._angles = np.linspace(*arc, len(_ANGLES)) if arc else _ANGLES
        self._counts = self._assembled(self._angles)
        self._parts: dict[int, _Part] = {}
        self._fullest = self._part(int(self._counts.max()))
        places = [point.r for point in self._fullest.turn.points.values()]
        places += [self._part(0).turn.points[mechanism.crank.pin].r]
        guides = self._fullest.mechanism.guides.values()
        places += [guide.track(self._fullest.turn).origin.r for guide in guides if guide.link]
        for group in mechanism.groups[len(self._fullest.mechanism.groups) :][:1]:
            reach = self._reach(group, self._fullest.turn.snapshot(0), 1.0)
            places += [np.array(item.outline()) for item in reach]
        spots = np.concatenate(places)
        self.factor = float(max(np.ptp(spots.real) / room.real, np.ptp(spots.imag) / room.imag))
        spots = spots / self.factor
        self._page = Box(spots.real.min(), spots.imag.min(), spots.real.max(), spots.imag.max()).grown(16)

    def _assembled(self, angles: Scalars) -> Scalars:
        """How many groups can be attached at each angle."""
        counts = np.full(len(angles), 0 if self.jam else len(self.mechanism.groups))
        for index, group in enumerate(self.mechanism.groups if self.jam else ()):
            if (ready := np.flatnonzero(counts == index)).size:
                with np.errstate(invalid="ignore", divide="ignore"):
                    margin = group.margin(self.mechanism.move(angles[ready], groups=index))
                counts[ready] += margin > kind_of(group).least_drawn_margin
        return np.asarray(counts)

    def _part(self, count: int) -> _Part:
        if not self.jam:  # an input cylinder needs its own group even to place link 1
            count = len(self.mechanism.groups)
        if count not in self._parts:
            mechanism = _first_groups(self.mechanism, count)
            self._parts[count] = _Part(mechanism, mechanism.move(self._angles[self._counts >= count]))
        return self._parts[count]

    @property
    def telling_angle(self) -> float:
        """The last at which a jamming linkage still assembles; of any other, one with the links well apart."""
        turn = self._fullest.turn
        if self.jam:
            return float(turn.crank_deg[((self.jam.ranges[0][0] - turn.crank_deg) % 360).argmin()])
        joints = np.array([turn.points[name].r for name in {pair.point: 0 for pair in self.mechanism.pairs}])
        axes = np.array([link.axis for link in turn.links.values()])
        apart = np.log(abs(joints[:, None] - joints) / self.factor + 1).sum(axis=(0, 1))
        crossing = np.log(abs((axes[:, None] / axes).imag) + 0.1).sum(axis=(0, 1))
        return float(turn.crank_deg[(apart + crossing).argmax()])

    @cached_property
    def _paths(self) -> Drawing:
        curves = []
        for name, owner in self._fullest.mechanism.owners.items():
            part = self._part(next((n for n, g in enumerate(self.mechanism.groups, 1) if owner in g.links), 0))
            breaks = np.flatnonzero(np.diff(part.turn.crank_deg) > 1.5 * (self._angles[1] - self._angles[0])) + 1
            runs = np.split(part.turn.points[name].r / self.factor, breaks) if owner else []
            curves += [Polyline(tuple(map(complex, run)), Line.THIN) for run in runs if len(run) > 1]
        return Drawing(tuple(curves))

    def _reach(self, group: Group, state: Snapshot, factor: float) -> list[Item]:
        """Where each link could bring the joint: the lines that would have to meet, with each link at its nearest."""
        reach = kind_of(group).reach(state, self.mechanism.crank)
        items: list[Item] = [Polyline((start / factor, end / factor), Line.AXIS) for start, end in reach.guides]
        for start, length, way in reach.bars:
            end = start + length * direction(angle_of(way))
            items.append(Arc(start / factor, length / factor, Line.DASHED, start=angle_of(way) - 25, sweep=50))
            items.append(Polyline((start / factor, end / factor), Line.THICK))
        return items

    def _alert(self, part: _Part, state: Snapshot) -> Drawing:
        """The crank's angles that are barred; and the failing group, or where its links reach."""
        assert self.jam
        canvas, crank = Canvas(NOTE), self.mechanism.crank
        pivot, radius = self.mechanism.pivots[crank.pivot] / self.factor, crank.length / self.factor
        for start, end in self.jam.ranges:
            sweep = (end - start) % 360 or 360.0 * (start != end)
            if sweep:
                canvas.add(*(Arc(pivot, radius + off, Line.THICK, start=start, sweep=sweep) for off in (-0.4, 0, 0.4)))
            for angle in {round(at): at for at in (start, end)}.values() if sweep < 360 else ():
                way = direction(angle)
                canvas.line(pivot + (radius - 2) * way, pivot + (radius + 4) * way, line=Line.THICK)
                canvas.label(pivot + (radius + 4) * way, f"{angle:.0f}°", toward=4 * way)
        if (count := len(part.mechanism.groups)) < len(self.mechanism.groups):
            canvas.add(*self._reach(self.mechanism.groups[count], state, self.factor))
        if count > self.jam.group:
            Painter(canvas, part, self.factor).links(state, self.mechanism.groups[self.jam.group].links)
        return canvas.finish()

    def at(self, crank_deg: float) -> Picture:
        """An angle beyond the crank's range is drawn at the nearer end of it."""
        crank_deg = self.mechanism.crank.nearest_angle(crank_deg)
        count = min(int(self._assembled(np.array([crank_deg]))[0]), len(self._fullest.mechanism.groups))
        part = self._part(count)
        state = part.mechanism.move([crank_deg]).snapshot(0)
        layers = [(self._paths, PATH), *self._linkage(part, state)]
        if self.jam:
            layers.append((self._alert(part, state), ALERT))
        return Picture(tuple(layers), self._page)

    def _linkage(self, part: _Part, state: Snapshot) -> list[tuple[Drawing, str]]:
        return [(scheme(part, state, self.factor, NOTE), INK)]


class StalledSketch(Sketch):
    """A linkage whose input cylinder cannot make its stroke. Its angles are link 1's, as far as the piston takes it."""

    def __init__(self, mechanism: Mechanism, cylinder: InputCylinder, near_deg: float) -> None:
        self._cylinder = cylinder
        arc, self._stuck = possible_swing(mechanism, cylinder, near_deg)
        super().__init__(replace(mechanism, crank=replace(mechanism.crank, sense=1, range=arc)))

    @property
    def telling_angle(self) -> float:
        """The one at which the piston sticks, unless a group jams."""
        return super().telling_angle if self.jam or self._stuck is None else self._stuck

    def _linkage(self, part: _Part, state: Snapshot) -> list[tuple[Drawing, str]]:
        """With the piston's arrow and no ω₁. Where the piston sticks, its group stands out."""
        mechanism, piston = part.mechanism, self._cylinder.piston
        if piston not in mechanism.bodies:
            return [(scheme(part, state, self.factor, NOTE, turning=False), INK)]
        part = _Part(replace(mechanism, crank=replace(mechanism.crank, cylinder=self._cylinder)), part.turn)
        layers = super()._linkage(part, state)
        if self._stuck is not None and abs(signed_angle(state.crank_deg - self._stuck)) < _AT_DEAD_POINT:
            canvas = Canvas(NOTE)
            Painter(canvas, part, self.factor).links(state, mechanism.group_of(piston).links)
            layers.append((canvas.finish(), ALERT))
        return layers
