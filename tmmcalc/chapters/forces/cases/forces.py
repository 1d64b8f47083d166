"""The cases of forces.tex."""

from collections.abc import Iterable
from dataclasses import dataclass

from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.forces import note
from tmmcalc.chapters.forces.working.statics import GroupWorking
from tmmcalc.document.writer import math
from tmmcalc.formula import Quantity
from tmmcalc.mechanics.linkage.groups.base import Role
from tmmcalc.mechanics.linkage.mechanism import Mechanism


@dataclass(frozen=True)
class AxialBar:
    """A bar whose loads have no moment about its `joint`, so that the reaction in its `hinge` lies along it."""

    link: int
    hinge: str
    joint: str | None


class GroupCase:
    """One group under its loads. `scheme_figure` and `polygon_figure` are the keys of its figures."""

    def __init__(self, item: GroupWorking, mechanism: Mechanism) -> None:
        self.item, self.group, self._mechanism = item, item.free.group, mechanism
        self.scheme_figure = f"free-{self.group.links[0]}"
        self.special_figure = f"special-arms-{self.group.links[0]}"
        self.polygon_figure = f"polygon-{self.group.links[0]}"

    @property
    def is_unloaded(self) -> bool:
        """Whether neither forces nor couples act on it."""
        return not (self.item.polygon or self.item.before or self.item.after)

    @property
    def axial_bars(self) -> list[AxialBar]:
        """The bars whose outer reactions need no tangential component."""
        bars = []
        for support in self.item.free.outer:
            body = self._mechanism.bodies[support.force.link]
            if body.role == Role.BAR and not support.parts:
                bars.append(AxialBar(body.link, support.force.point, body.end))
        return bars

    @property
    def inner_is_laid_off(self) -> bool:
        """Whether the inner reaction was found first, and is among the known forces that the polygon starts from."""
        polygon = self.item.polygon
        return polygon is not None and any(segment.symbol == f"({self.item.inner.symbol})" for segment in polygon.laid)

    @property
    def reactions(self) -> list[Quantity]:
        """The outer reactions, and then the inner ones."""
        return [*self.item.outer, *self.inner_reactions]

    @property
    def inner_reactions(self) -> list[Quantity]:
        """One in a dyad, and three in a class III group."""
        return [self.item.inner, *self.item.other_inner]


class ForceCases:
    """The templates' `force_cases`."""

    def __init__(self, context: ChapterContext) -> None:
        self._chapter, self._mechanism = context.prepared(note.prepare), context.linkage.mechanism
        self.groups = [GroupCase(item, self._mechanism) for item in self._chapter.groups]

    @property
    def crank_has_inertia(self) -> bool:
        """Whether the crank is given a moment of inertia, which at a steady speed gives no couple."""
        crank = self._mechanism.masses.get(1)
        return crank is not None and crank.inertia != 0 and self._mechanism.crank.is_steady

    @property
    def massless_links(self) -> list[int]:
        """The links that are given no mass."""
        return [link for link in self._mechanism.bodies if link not in self._mechanism.masses]

    def unmeasured(self, reactions: Iterable[Quantity]) -> list[str]:
        """The symbols, in LaTeX, of those reactions that are too short on the polygon to be read off it."""
        return [math(reaction.symbol) for reaction in reactions if reaction.value and not reaction.formula]

    @property
    def crank_is_held_back(self) -> bool:
        """Whether the balancing moment acts against the crank's rotation."""
        return self._chapter.crank.torque.value < 0

    @property
    def lever_arms(self) -> list[Quantity]:
        """The arm of the balancing force on Zhukovsky's lever, and then those of the other forces."""
        return [self._chapter.lever.pin, *self._chapter.lever.arms]

    @property
    def methods_agree(self) -> bool:
        """Whether the balancing moments from the polygons and from the lever are within the limit of each other."""
        return self._chapter.comparison.percent <= self._chapter.limit
