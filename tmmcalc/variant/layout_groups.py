"""Turns a `[layout]` into the pivots, crank, groups and points of a `[linkage]`.

Sizes are rounded to a micrometre, and angles to 0.0001°, so that the note can print them as it uses them.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

from tmmcalc.common.messages import Message
from tmmcalc.common.vectors import components, cross, direction, dot
from tmmcalc.errors import Fault
from tmmcalc.mechanics.chains.assur import AssurGroup, Split
from tmmcalc.mechanics.chains.chain import Contact, Joint
from tmmcalc.variant.layout_schema import Layout

Raw = dict[str, Any]
_IN_LINE = 0.01  # the sine of an angle by which a drawn point may miss a link's axis and still be on it


class Unsolved(Exception):
    """The layout is a mechanism, but has a group that only the structural analysis takes."""

    def __init__(self, group: AssurGroup) -> None:
        self.group = group


class BadlyDrawn(Exception):
    """The drawing does not tell a size or an assembly."""

    def __init__(self, field: str, message: str) -> None:
        self.fault = Fault(field, message)


@dataclass(frozen=True)
class _Frame:
    """A link's own axes, as it is drawn."""

    origin: complex
    axis: complex

    def local(self, place: complex) -> complex:
        return (place - self.origin) / self.axis


def _metres(value: float) -> float:
    return round(value, 6) + 0.0


def _degrees(way: complex) -> float:
    return round(math.degrees(cmath.phase(way)), 4) + 0.0


class LinkageTables:
    """Works through the groups in the order of attachment. It raises `Unsolved` or `BadlyDrawn`."""

    def __init__(self, layout: Layout, found: Split) -> None:
        self._layout, self._frames = layout, {0: _Frame(0j, 1 + 0j)}
        self._places = {name: layout.place(name) for name in layout.points}
        self._known = set(layout.links[0])
        self._sliders = {layout.slider_name(slider): slider for slider in layout.sliders}
        self.points: Raw = {}
        self.crank = self._crank()
        self.crank_angle = _degrees(self._frames[1].axis)
        self.groups = [self._group(group) for group in found.groups]

    def _crank(self) -> Raw:
        links = self._layout.links
        pivot = next(name for name in links[1] if name in links[0])
        others = [name for name in links[1] if name != pivot]
        if not others:
            raise BadlyDrawn("layout.links.1", Message("link 1 needs a second point, on its axis; add one"))
        hinges = [name for name in others if sum(name in own for own in links.values()) > 1]
        pin = (hinges or others)[0]
        length = self._bar(1, pivot, pin)
        self._add_points([1], [pin])
        return {"pivot": pivot, "pin": pin, "length": length}

    def _bar(self, link: int, origin: str, end: str) -> float:
        span = self._places[end] - self._places[origin]
        self._frames[link] = _Frame(self._places[origin], span / abs(span))
        return _metres(abs(span))

    def _add_points(self, links: Sequence[int], joints: Sequence[str]) -> None:
        self._known.update(joints)
        for link in links:
            for name in (name for name in self._layout.links[link] if name not in self._known):
                local = self._frames[link].local(self._places[name])
                self.points[name] = {"link": link, "along": _metres(local.real), "across": _metres(local.imag)}
                self._known.add(name)

    def _group(self, group: AssurGroup) -> Raw:
        makers = {"RRR": self._rrr, "RRP": self._rrp, "RPR": self._rpr, "RPP": self._rpp, "PRP": self._prp}
        table = makers.get(group.code, self._triad)(group)
        self._add_points(table["links"], table.get("joints") or [table.get("joint", "")])
        return {"kind": group.code or "triad", **table}

    def _side(self, group: AssurGroup, value: float, words: tuple[str, str]) -> str:
        if abs(value) < 1e-12:
            links = ", ".join(map(str, group.links))
            message = Message(
                "links {links} are drawn at a dead point; draw the linkage in another position", links=links
            )
            raise BadlyDrawn("layout.points", message)
        return words[0] if value > 0 else words[1]

    def _carrier(self, joint: Joint) -> int:
        return next(link for link in joint.links if link in self._frames)

    def _way(self, joint: Joint) -> complex:
        """Of a sliding pair. With no angle, it runs along the axis of the link that is attached already."""
        if joint.angle is not None:
            return direction(joint.angle)
        if not any(link in self._frames for link in joint.links):
            number = self._layout.sliders.index(self._sliders[joint.name]) + 1
            raise BadlyDrawn(f"layout.sliders[{number}].angle", Message("this is required; add it"))
        return self._frames[self._carrier(joint)].axis

    def _guide(self, link: int, joint: Joint, through: complex) -> Raw:
        carrier, way = self._carrier(joint), self._way(joint)
        frame, self._frames[link] = self._frames[carrier], _Frame(through, way)
        local = frame.local(through)
        guide = {"through": [_metres(local.real), _metres(local.imag)], "angle": _degrees(way / frame.axis)}
        return guide | {"link": carrier} if carrier else guide

    def _rrr(self, group: AssurGroup) -> Raw:
        starts, joint = [hinge.name for _, hinge in group.outer], group.inner[0].name
        first, second, meeting = (self._places[name] for name in (*starts, joint))
        return {
            "links": list(group.links),
            "from": starts,
            "joint": joint,
            "lengths": [self._bar(link, hinge.name, joint) for link, hinge in group.outer],
            "side": self._side(group, cross(second - first, meeting - first), ("left", "right")),
        }

    def _rrp(self, group: AssurGroup) -> Raw:
        ((rod, start), (slider, pair)), joint = group.outer, group.inner[0].name
        guide, length = self._guide(slider, pair, self._places[joint]), self._bar(rod, start.name, joint)
        side = self._side(group, dot(self._frames[rod].axis, self._frames[slider].axis), ("ahead", "behind"))
        keys = {"from": start.name, "joint": joint, "length": length, "guide": guide, "side": side}
        return {"links": [rod, slider], **keys}

    def _rpr(self, group: AssurGroup) -> Raw:
        pair, hinges = group.inner[0], {link: hinge.name for link, hinge in group.outer}
        block, slotted = self._sliders[pair.name].link, self._sliders[pair.name].on
        pin, pivot = self._places[hinges[block]], self._places[hinges[slotted]]
        way = pin - pivot if pair.angle is None else direction(pair.angle)
        is_reversed = self._side(group, dot(way, pin - pivot), ("", "reversed"))
        way = (-way if is_reversed else way) / abs(way)
        self._frames |= {block: _Frame(pin, way), slotted: _Frame(pivot, way)}
        offset = _metres(cross(way, pin - pivot))
        return {"links": [block, slotted], "from": [hinges[block], hinges[slotted]], "offset": offset}

    def _rpp(self, group: AssurGroup) -> Raw:
        """The guide runs through the yoke's first point. The joint, where the slot crosses it, may need a name."""
        ((block, start), (yoke, pair)), own = group.outer, self._layout.links[group.links[1]]
        pin, slot, way = self._places[start.name], self._way(group.inner[0]), self._way(pair)
        self._side(group, cross(slot, way), ("", ""))
        crossing = pin + slot * components((self._places[own[0]] if own else pin) - pin, slot, way)[0]
        unused = (name for number in count(1) if (name := f"K{number}") not in self._places)
        joint = next((name for name in own if abs(self._places[name] - crossing) < 1e-9), None) or next(unused)
        self._places[joint], guide = crossing, self._guide(yoke, pair, crossing)
        self._frames[block] = _Frame(pin, slot)
        keys = {"from": start.name, "joint": joint, "slot_angle": _degrees(slot / way), "guide": guide}
        return {"links": [block, yoke], **keys}

    def _prp(self, group: AssurGroup) -> Raw:
        """One of its links must slide along the very axis of a moving link."""
        joint = group.inner[0].name
        for (block, slot), (slider, pair) in (group.outer, group.outer[::-1]):
            carrier = self._carrier(slot)
            frame = self._frames[carrier]
            local, slant = frame.local(self._places[joint]), cross(frame.axis, self._way(slot))
            if carrier and abs(local.imag) <= _IN_LINE * abs(local) and abs(slant) <= _IN_LINE:
                guide = self._guide(slider, pair, self._places[joint])
                self._frames[block] = _Frame(self._places[joint], frame.axis)
                return {"links": [block, slider], "slot_link": carrier, "joint": joint, "guide": guide}
        raise Unsolved(group)

    def _triad(self, group: AssurGroup) -> Raw:
        joints = [*(joint for _, joint in group.outer), *group.inner]
        is_hinged = all(joint.kind == Contact.REVOLUTE for joint in joints)
        base = group.links[-1]
        if (len(group.links), group.order) != (4, 3) or not is_hinged or any(base not in j.links for j in group.inner):
            raise Unsolved(group)
        ends = [next(joint.name for joint in group.inner if link in joint.links) for link, _ in group.outer]
        places = [self._places[name] for name in ends]
        self._bar(base, *ends[:2])
        return {
            "links": list(group.links),
            "from": [hinge.name for _, hinge in group.outer],
            "joints": ends,
            "lengths": [self._bar(link, hinge.name, end) for (link, hinge), end in zip(group.outer, ends, strict=True)],
            "base": _sides(places),
            "near": {"crank_angle": self.crank_angle, "joints": [[place.real, place.imag] for place in places]},
        }


def _sides(corners: Sequence[complex]) -> list[float]:
    """The longest side of a straight base is made the sum of the other two, so that rounding does not bend it."""
    sides = [abs(corners[index] - corners[(index + 1) % 3]) for index in range(3)]
    rounded, longest = [_metres(side) for side in sides], sides.index(max(sides))
    if sum(sides) - 2 * sides[longest] < 2e-6:
        rounded[longest] = _metres(sum(rounded) - rounded[longest])
    return rounded
