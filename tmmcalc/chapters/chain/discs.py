"""The links of a chain that are drawn round their hinges: cams, and gears as their pitch circles."""

from collections.abc import Collection, Mapping

import numpy as np

from tmmcalc.common.vectors import direction
from tmmcalc.mechanics.chains.chain import Chain, Contact, Joint

BASE = 0.48  # a cam's base radius, as a share of the distance to its nose
_NOSE = 0.2  # the nose's radius, likewise
_TO_FOLLOWER, _TO_RACK = 0.8, 0.5  # of a link's length, from a hinge to a contact that has a place of its own
_ON_PLANET = (0.5, 1.5, 0.65, 1.35)  # of the carrier's arm, to each further mesh: external and internal by turns


def cam_outline(centre: complex, nose: complex) -> list[complex]:
    """A base circle and a smaller one at the nose, with their common tangents."""
    flank = np.arccos((BASE - _NOSE) / (1 - _NOSE))
    tip = 1 - _NOSE + _NOSE * np.exp(1j * np.linspace(-flank, flank, 15))
    heel = BASE * np.exp(1j * np.linspace(flank, 2 * np.pi - flank, 41))
    return [complex(centre + (nose - centre) * point) for point in (*tip, *heel)]


class Discs:
    """`axes` has, for each higher pair by name, the hinge of each of its links that is a cam or a gear there."""

    def __init__(self, chain: Chain, rollers: Collection[int], inputs: Collection[int]) -> None:
        self._chain, self._rollers = chain, rollers
        self.axes: dict[str, dict[int, Joint]] = {}
        for joint in (joint for joint in chain.joints if joint.is_higher):
            links = [link for link in joint.links if link not in rollers]
            if joint.kind == Contact.FLAT:
                links = [link for link in links if link == joint.links[0]]
            elif joint.kind == Contact.CAM:  # the cam drives its follower
                links = sorted(links, key=lambda link: (link not in inputs, link))[:1]
            self.axes[joint.name] = {link: hinge for link in links if (hinge := self._hinge(link))}
        self._planetary = {joint.name: found for joint in chain.joints if (found := self._planet(joint))}

    def _hinge(self, link: int) -> Joint | None:
        """On the frame if it has one there. The frame itself has none, and nor has a link that slides on it."""
        lower = [joint for joint in self._chain.of(link) if not joint.is_higher] if link else []
        held = [joint for joint in lower if 0 in joint.links] or lower
        return next((joint for joint in held if joint.kind == Contact.REVOLUTE), None)

    def _planet(self, joint: Joint) -> tuple[Joint, Joint] | None:
        """If a planet meshes there with a central wheel: its hinge, and its carrier's on the frame."""
        axes = self.axes[joint.name] if joint.kind == Contact.GEAR else {}
        for planet, hinge in axes.items():
            (central,) = (link for link in joint.links if link != planet)
            if 0 in hinge.links or (central and not (central in axes and 0 in axes[central].links)):
                continue
            for carrier in (link for link in hinge.links if link not in joint.links):
                if (main := self._hinge(carrier)) and 0 in main.links:
                    return hinge, main
        return None

    def _ends(self, joint: Joint) -> list[Joint]:
        """The hinges that a contact lies between, or the only one that it turns about."""
        if joint.name in self._planetary:
            return list(self._planetary[joint.name])
        hinges = list(self.axes.get(joint.name, {}).values())
        rollers = [self._hinge(link) for link in joint.links if link in self._rollers] if hinges else []
        return [*filter(None, rollers), *hinges]

    def shared_places(self) -> dict[str, str]:
        """The pairs that need no place of their own in an automatic scheme, each with the one that stands for it."""
        shared: dict[str, str] = {}

        def root(name: str) -> str:
            return root(shared[name]) if name in shared else name

        for name, (hinge, main) in self._planetary.items():  # a central wheel is on its carrier's axis
            for other in self.axes[name].values():
                if other is not hinge and root(other.name) != root(main.name):
                    shared[root(other.name)] = root(main.name)
        for joint in self._chain.joints:
            if len(ends := self._ends(joint)) == 2:
                shared[joint.name] = ends[0].name
        return {name: root(name) for name in shared}

    def is_planetary(self, joint: Joint) -> bool:
        return joint.name in self._planetary

    def spread_planets(self, places: Mapping[str, complex]) -> dict[str, complex]:
        """Places for the hinges of a carrier's planets: evenly round its axis, unless they mesh with each other."""
        carried: dict[Joint, dict[Joint, None]] = {}
        for hinge, main in self._planetary.values():
            carried.setdefault(main, {})[hinge] = None
        found = {}
        for main, hinges in carried.items():
            planets = {link for hinge in hinges for link in hinge.links} - {*main.links}
            if all(joint in hinges or self.is_planetary(joint) for link in planets for joint in self._chain.of(link)):
                centre = places[main.name]
                arm = min((places[hinge.name] - centre for hinge in hinges), key=abs)
                for number, hinge in enumerate(hinges):
                    found[hinge.name] = centre + arm * direction(360 * number / len(hinges))
        return found

    def contacts(self, places: Mapping[str, complex]) -> dict[str, complex]:
        """Where the cams and gears of an automatic scheme touch: on the line of their centres, if there are two."""
        found: dict[str, complex] = {}
        meshes: dict[str, int] = {}
        for joint in sorted(self._chain.joints, key=lambda joint: 0 in joint.links):
            ends = [places[end.name] for end in self._ends(joint)]
            if self.is_planetary(joint):
                planet = self._planetary[joint.name][0].name
                count = meshes.get(planet, int(0 in joint.links))  # a fixed wheel is the ring
                meshes[planet] = count + 1
                found[joint.name] = ends[1] + (ends[0] - ends[1]) * _ON_PLANET[count % len(_ON_PLANET)]
            elif len(ends) == 2:
                found[joint.name] = (ends[0] + ends[1]) / 2
            elif ends:
                share = _TO_RACK if joint.kind == Contact.GEAR else _TO_FOLLOWER
                found[joint.name] = ends[0] + (places[joint.name] - ends[0]) * share
        return found

    def circles(self, joint: Joint, places: Mapping[str, complex]) -> dict[int, complex]:
        """The centres of the cam or the gears of that pair, by link; a fixed central wheel has one too."""
        centres = {link: places[hinge.name] for link, hinge in self.axes.get(joint.name, {}).items()}
        if self.is_planetary(joint) and 0 in joint.links:
            centres[0] = places[self._planetary[joint.name][1].name]
        return {link: centre for link, centre in centres.items() if abs(centre - places[joint.name]) > 1e-9}
