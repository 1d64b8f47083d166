"""One position's forces, arranged as the graphical method takes them: by link, with arms, and as a closed polygon."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tmmcalc.linkage.groups import Group
from tmmcalc.linkage.groups.base import Pair, Role
from tmmcalc.linkage.kinetostatics import Balance
from tmmcalc.linkage.loading import Action, Force, Source
from tmmcalc.linkage.mechanism import Mechanism
from tmmcalc.linkage.motion import Snapshot
from tmmcalc.linkage.vectors import cross, dot


@dataclass(frozen=True)
class Pull:
    """A force on `link`."""

    source: Source
    link: int
    index: int  # for a reaction, the link that exerts it; for a resistance, its number (0 if it is the only one)
    point: str
    vector: complex
    part: str = ""  # "n" or "τ" for a component along or across the link


@dataclass(frozen=True)
class Twist:
    """A couple on `link`, counter-clockwise if positive."""

    source: Source
    link: int
    index: int
    value: float


@dataclass(frozen=True)
class Arm:
    force: Pull
    number: int
    length: float  # signed as the force's moment


@dataclass(frozen=True)
class LoadedLink:
    """A link with all that is known to act on it by the time its group is solved."""

    link: int
    centre: str  # moments are taken about this point
    forces: tuple[Pull, ...]
    couples: tuple[Twist, ...]
    arms: tuple[Arm, ...]  # of the forces that miss the centre


@dataclass(frozen=True)
class Support:
    """The reaction in one pair."""

    force: Pull
    parts: tuple[Pull, ...]  # the normal and tangential components, if the method needs them
    couple: Twist | None


@dataclass(frozen=True)
class FreeGroup:
    group: Group
    first: LoadedLink
    second: LoadedLink
    outer: tuple[Support, Support]
    inner: Support  # of the first link on the second

    @property
    def polygon(self) -> tuple[Pull, ...]:
        """Head to tail. Each link's forces stand together, so that the inner reaction is a diagonal."""
        first, second = (support.parts or (support.force,) for support in self.outer)
        return (*first, *self.first.forces, *self.second.forces, *reversed(second))


class ForcePicture:
    """The forces at entry `index` of an analysis. Forces and couples that are zero there are left out."""

    def __init__(
        self, mechanism: Mechanism, state: Snapshot, actions: Sequence[Action], balance: Balance, index: int
    ) -> None:
        self._mechanism, self._state, self._balance, self._index = mechanism, state, balance, index
        self._noise = 1e-9 * max(abs(reaction.force[index]) for reaction in balance.reactions.values())
        self._arms = 0
        forces, couples = [], []
        for number, action in enumerate(actions, 1):
            ordinal = number if action.source == Source.RESISTANCE and len(mechanism.loads) > 1 else 0
            if isinstance(action, Force):
                forces.append(Pull(action.source, action.link, ordinal, action.point, self._clean(action.value[index])))
            else:
                couples.append(Twist(action.source, action.link, ordinal, self._clean(action.value[index]).real))
        self.forces = tuple(force for force in forces if force.vector)
        self.couples = tuple(couple for couple in couples if couple.value)
        self.groups = tuple(self._free(group) for group in reversed(mechanism.groups))
        self.crank = self._loaded(1)
        self.crank_support = self._support(mechanism.pairs[0]).force
        self.drive_torque = self._clean(balance.drive_torque[index]).real

    def _clean(self, value: complex) -> complex:
        return complex(value) if abs(value) > self._noise else 0j

    def _support(self, pair: Pair, *, reverse: bool = False, split: bool = False) -> Support:
        reaction = self._balance.reactions[pair]
        (source, link), sign = (pair.links[::-1], -1) if reverse else (pair.links, 1)
        vector = sign * self._clean(reaction.force[self._index])
        moment = sign * self._clean(np.asarray(reaction.couple)[self._index]).real if pair.prismatic else 0.0

        def pull(vector: complex, part: str = "") -> Pull:
            return Pull(Source.REACTION, link, source, pair.point, vector, part)

        parts: tuple[Pull, ...] = ()
        if split:
            axis = self._state.links[link].axis
            along = self._clean(dot(vector, axis) * axis)
            parts = (pull(along, "n"), pull(vector - along, "τ"))
        return Support(pull(vector), parts, Twist(Source.REACTION, link, source, moment) if moment else None)

    def _loaded(self, link: int) -> LoadedLink:
        body = self._mechanism.bodies[link]
        own = self._mechanism.group_of(link).links if link != 1 else ()
        carried = [
            self._support(pair, reverse=True)
            for pair in self._mechanism.pairs
            if pair.links[0] == link and pair.links[1] not in own
        ]
        forces = [support.force for support in carried if support.force.vector]
        forces += [force for force in self.forces if force.link == link]
        couples = [support.couple for support in carried if support.couple]
        couples += [couple for couple in self.couples if couple.link == link]
        centre = body.end if body.role == Role.BAR and body.end else body.origin
        arms = []
        for force in forces:
            radius = self._state.points[force.point].r - self._state.points[centre].r
            length = cross(radius, force.vector) / abs(force.vector)
            if abs(length) > 1e-9 * self._mechanism.crank.length:
                self._arms += 1
                arms.append(Arm(force, self._arms, length))
        return LoadedLink(link, centre, tuple(forces), tuple(couples), tuple(arms))

    def _free(self, group: Group) -> FreeGroup:
        first, second = (self._loaded(link) for link in group.links)
        pairs = group.pairs(self._mechanism.owners)

        def outer(pair: Pair, loaded: LoadedLink) -> Support:
            is_bar = self._mechanism.bodies[loaded.link].role == Role.BAR
            return self._support(pair, split=is_bar and bool(loaded.arms or loaded.couples))

        return FreeGroup(
            group, first, second, (outer(pairs[0], first), outer(pairs[2], second)), self._support(pairs[1])
        )
