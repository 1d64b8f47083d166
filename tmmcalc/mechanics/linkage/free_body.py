"""One position's forces, arranged as the graphical method takes them: by link, with arms, and as a closed polygon."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from tmmcalc.common.vectors import cross, dot
from tmmcalc.mechanics.linkage.groups import Group
from tmmcalc.mechanics.linkage.groups.base import Pair, Role
from tmmcalc.mechanics.linkage.kinetostatics import Equilibrium
from tmmcalc.mechanics.linkage.loading import Action, Force, Source
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Snapshot
from tmmcalc.mechanics.linkage.special_points import SpecialPoint, special_points


@dataclass(frozen=True)
class AppliedForce:
    """A force on `link`."""

    source: Source
    link: int
    index: int  # for a reaction, the link that exerts it; for a load, its number (0 if it is the only one)
    point: str
    vector: complex
    part: str = ""  # "n" or "τ" for a component along or across the link; "′" for a load's opposite force


@dataclass(frozen=True)
class AppliedCouple:
    """A couple on `link`, counter-clockwise if positive."""

    source: Source
    link: int
    index: int
    point: str  # where it is drawn
    value: float


@dataclass(frozen=True)
class Arm:
    force: AppliedForce
    number: int
    length: float  # signed as the force's moment


def find_arms(radii: Iterable[tuple[AppliedForce, complex]], noise: float, numbers: Iterator[int]) -> tuple[Arm, ...]:
    """The arms of forces applied at the given radii. Forces on one line share a number; those with no arm drop out."""
    arms: list[Arm] = []
    feet: list[complex] = []
    for force, radius in radii:
        way = force.vector / abs(force.vector)
        if abs(length := cross(radius, way)) > noise:
            foot = -1j * way * length
            twin = next((arm for arm, other in zip(arms, feet, strict=True) if abs(other - foot) < noise), None)
            arms.append(Arm(force, twin.number if twin else next(numbers), length))
            feet.append(foot)
    return tuple(arms)


def distinct(arms: Iterable[Arm]) -> list[Arm]:
    return list({arm.number: arm for arm in arms}.values())


@dataclass(frozen=True)
class LoadedLink:
    """A link with all that is known to act on it by the time its group is solved."""

    link: int
    centre: str  # moments are taken about this point
    forces: tuple[AppliedForce, ...]
    couples: tuple[AppliedCouple, ...]
    arms: tuple[Arm, ...]  # of the forces that miss the centre

    @property
    def actions(self) -> tuple[AppliedForce | AppliedCouple, ...]:
        return (*self.forces, *self.couples)


@dataclass(frozen=True)
class Support:
    """The reaction in one pair."""

    force: AppliedForce
    parts: tuple[AppliedForce, ...]  # the normal and tangential components, if the method needs them
    couple: AppliedCouple | None


@dataclass(frozen=True)
class SpecialMoments:
    """The moments about the special point of a class III group, in which one normal reaction alone is unknown."""

    point: SpecialPoint
    unknown: Arm  # of the third lead's reaction along itself
    arms: tuple[Arm, ...]  # of the known forces on the whole group, and of the tangential reactions


@dataclass(frozen=True)
class FreeGroup:
    """A group taken off its neighbours, with the reactions that replace them."""

    group: Group
    first: LoadedLink
    second: LoadedLink
    outer: tuple[Support, ...]
    inner: Support  # in the first inner pair; in a dyad, that of the first link on the second
    other_links: tuple[LoadedLink, ...] = ()  # of a group larger than a dyad
    other_inner: tuple[Support, ...] = ()
    special: SpecialMoments | None = None

    @property
    def links(self) -> tuple[LoadedLink, ...]:
        return (self.first, self.second, *self.other_links)

    @property
    def inners(self) -> tuple[Support, ...]:
        return (self.inner, *self.other_inner)

    @property
    def runs(self) -> dict[int, tuple[AppliedForce, ...]]:
        """The polygon's sides by link. It opens and closes with the two reactions that it gives the sizes of."""
        links = {link.link: link.forces for link in self.links}
        supports = {support.force.link: support.parts or (support.force,) for support in self.outer}
        first, *_, last = (lead.link for lead in self.special.point.leads) if self.special else supports
        middle = [link for link in links if link not in (first, last)]
        runs = {link: (*supports.get(link, ()), *links[link]) for link in (first, *middle)}
        return runs | {last: (*links[last], *reversed(supports[last]))}

    @property
    def polygon(self) -> tuple[AppliedForce, ...]:
        """Head to tail. Each link's forces stand together, so that each inner reaction is a diagonal."""
        return tuple(force for run in self.runs.values() for force in run)


class PositionForces:
    """The forces at entry `index` of an analysis. Forces and couples that are zero there are left out."""

    def __init__(
        self, mechanism: Mechanism, state: Snapshot, actions: Sequence[Action], balance: Equilibrium, index: int
    ) -> None:
        self._mechanism, self._state, self._balance, self._index = mechanism, state, balance, index
        self._noise = 1e-9 * max(abs(reaction.force[index]) for reaction in balance.reactions.values())
        self._arm_numbers = count(1)
        forces, couples = [], []
        for number, action in enumerate((*actions, *balance.drive_forces), 1):
            is_one_of_several_loads = len(mechanism.loads) > 1 and number <= len(mechanism.loads)
            ordinal = number if is_one_of_several_loads else 0
            value = self._clean(action.value[index])
            # A load or a weight still counts in the reduced moment, however large the inertia forces are.
            if action.source != Source.INERTIA and abs(action.value[index]) > 1e-6 * abs(action.value).max():
                value = complex(action.value[index])
            if isinstance(action, Force):
                if action.answers:
                    ordinal = action.answers if len(mechanism.loads) > 1 else 0
                part = "′" if action.answers else ""
                forces.append(AppliedForce(action.source, action.link, ordinal, action.point, value, part))
                continue
            point = mechanism.bodies[action.link].origin
            if action.source == Source.INERTIA:
                point = mechanism.masses[action.link].centre
            couples.append(AppliedCouple(action.source, action.link, ordinal, point, value.real))
        self.forces = tuple(force for force in forces if force.vector)
        self.couples = tuple(couple for couple in couples if couple.value)
        self.groups = tuple(self._free(group) for group in reversed(mechanism.groups))
        self.crank = self._loaded(1)
        self.crank_support = self._support(mechanism.pairs[0]).force
        self.drive_torque = self._clean(balance.drive_torque[index]).real
        self.has_drive_couple = bool(self.drive_torque) and not mechanism.crank.cylinder
        self.mesh_force = 0j  # of the teeth on the crank's wheel, if it has one
        self.pivot_reaction = self.crank_support.vector  # of the frame, which takes that force too
        if drive := balance.gear_drive:
            self.mesh_force = complex(drive.mesh_force[index])
            self.pivot_reaction = self._clean(drive.pivot_reaction[index])

    def _clean(self, value: complex) -> complex:
        return complex(value) if abs(value) > self._noise else 0j

    def _support(self, pair: Pair, *, reverse: bool = False, split: bool = False) -> Support:
        reaction = self._balance.reactions[pair]
        (source, link), sign = (pair.links[::-1], -1) if reverse else (pair.links, 1)
        vector = sign * self._clean(reaction.force[self._index])
        moment = sign * self._clean(np.asarray(reaction.couple)[self._index]).real if pair.prismatic else 0.0

        def force(vector: complex, part: str = "") -> AppliedForce:
            return AppliedForce(Source.REACTION, link, source, pair.point, vector, part)

        parts: tuple[AppliedForce, ...] = ()
        if split:
            axis = self._state.links[link].axis
            along = self._clean(dot(vector, axis) * axis)
            parts = (force(along, "n"), force(vector - along, "τ"))
        return Support(
            force(vector), parts, AppliedCouple(Source.REACTION, link, source, pair.point, moment) if moment else None
        )

    def _loaded(self, link: int, *, with_arms: bool = True) -> LoadedLink:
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
        points = self._state.points
        radii = [(force, points[force.point].r - points[centre].r) for force in forces]
        return LoadedLink(link, centre, tuple(forces), tuple(couples), self._arms(radii if with_arms else ()))

    def _arms(self, radii: Iterable[tuple[AppliedForce, complex]]) -> tuple[Arm, ...]:
        return find_arms(radii, 1e-9 * self._mechanism.crank.length, self._arm_numbers)

    def _about(self, point: SpecialPoint, links: Iterable[LoadedLink], outer: Sequence[Support]) -> SpecialMoments:
        known = [force for link in links for force in link.forces]
        known += [part for support in outer for part in support.parts[1:] if part.vector]
        arms = self._arms((force, self._state.points[force.point].r - point.motion.r) for force in known)
        (support,) = (support for support in outer if support.force.link == point.third.link)
        normal, lead = (*support.parts, support.force)[0], self._state.links[point.third.link]
        way = normal.vector / abs(normal.vector) if normal.vector else lead.axis
        unknown = Arm(normal, next(self._arm_numbers), cross(lead.origin - point.motion.r, way))
        return SpecialMoments(point, unknown, arms)

    def _free(self, group: Group) -> FreeGroup:
        point = special_points(self._mechanism, self._state).get(group) if group.assur_class == 3 else None
        loaded = {link: self._loaded(link, with_arms=not (point and link == point.base)) for link in group.links}
        outer = []
        for pair in group.outer_pairs(self._mechanism.owners):
            link = loaded[pair.attached]
            is_bar = self._mechanism.bodies[link.link].role == Role.BAR
            outer.append(self._support(pair, split=is_bar and bool(link.arms or link.couples)))
        first, second, *other_links = loaded.values()
        inner, *other_inner = map(self._support, group.inner_pairs(self._mechanism.owners))
        special = self._about(point, loaded.values(), outer) if point else None
        return FreeGroup(group, first, second, tuple(outer), inner, tuple(other_links), tuple(other_inner), special)
