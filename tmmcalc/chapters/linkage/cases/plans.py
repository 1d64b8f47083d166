"""The cases and the symbols of plans.tex. A `letter` is "v" for velocities and "a" for accelerations."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.linkage.working.plans import Carried, GroupOnPlans, PlanWorking, Relative
from tmmcalc.document.writer import math, vector
from tmmcalc.drawing import notation
from tmmcalc.formula import Quantity, define
from tmmcalc.formula.symbols import to_latex
from tmmcalc.mechanics.linkage.groups.base import Role
from tmmcalc.mechanics.linkage.special_points import SpecialPoint

_ON_THE_AXIS = ("between", "beyond", "behind")  # the ways in which a point may lie on its link's own line


def _on_scheme(point: str) -> str:
    """The name that the scheme has for the place: the point of a slot under the hinge A is at A."""
    return point.partition("@")[0]


def _acceleration_marks(relative: Relative) -> list[str]:
    if relative.is_turn:
        return ["n", "τ"]
    return ["k", "r"] if relative.known else ["r"]


class CarriedSymbols:
    """The symbols, in LaTeX, for a point that is found from the rest of its link."""

    def __init__(self, point: Carried, plans: PlanWorking, letter: str) -> None:
        self._point, self._plans, self._letter = point, plans, letter

    def _image(self, name: str) -> str:
        return to_latex(self._plans.image(name, self._letter))

    @property
    def segment(self) -> str:
        """The link's image on the plan."""
        return f"${self._image(self._point.base)}{self._image(self._point.end)}$"

    @property
    def _axis(self) -> str:
        return notation.point(self._point.base) + notation.point(_on_scheme(self._point.end))

    @property
    def axis(self) -> str:
        """The link's line on the scheme."""
        return math(self._axis)

    @property
    def triangle(self) -> str:
        """The triangle that the point makes with that line."""
        return math(self._axis + notation.point(self._point.point))


class PlanCases:
    """The templates' `plan_cases`, for the studied position."""

    def __init__(self, context: ChapterContext) -> None:
        self.plans = context.plans[context.linkage.studied]
        self._structure, self._bodies = context.linkage.structure, context.linkage.mechanism.bodies

    def image(self, name: str, letter: str) -> str:
        """The point's symbol on a plan, in LaTeX."""
        return math(self.plans.image(name, letter))

    def absolute(self, letter: str, name: str) -> str:
        """The vector of the point's velocity or acceleration, for math mode."""
        return vector(f"{letter}_{{{notation.point(name)}}}")

    def relative(self, letter: str, r: Relative, mark: str = "") -> str:
        """The vector of a relative motion, for math mode. `mark` names a component, such as "n"."""
        symbol = f"{letter}_{{{notation.point(r.relation.target)}{notation.point(r.relation.base)}}}"
        return vector(f"{symbol}^{{{mark}}}" if mark else symbol)

    def equations(self, item: GroupOnPlans, letter: str) -> list[str]:
        """The group's vector equations, a line of a display for each relative motion."""
        lines = []
        for relative in item.relatives:
            marks = [""] if letter == "v" else _acceleration_marks(relative)
            terms = [self.absolute(letter, relative.relation.base)]
            terms += [self.relative(letter, relative, mark) for mark in marks]
            lines.append(f"{self.absolute(letter, item.target)} = {' + '.join(terms)}")
        return [f"{line}," for line in lines[:-1]] + lines[-1:]

    def special_equations(self, point: SpecialPoint, letter: str) -> list[str]:
        """The two vector equations of a special point, one through each of its leads."""
        lines = []
        for lead in point.leads:
            pairs = [notation.point(r.target) + notation.point(r.base) for r in (lead, point.about_joint(lead))]
            marks = [""] if letter == "v" else ["^{n}", "^{τ}"]
            terms = [vector(f"{letter}_{{{pair}}}{mark}") for mark in marks for pair in pairs]
            lines.append(
                f"{self.absolute(letter, point.name)} = {' + '.join([self.absolute(letter, lead.base), *terms])}"
            )
        return [f"{lines[0]},", lines[1]]

    def of_leads(self, item: GroupOnPlans) -> GroupOnPlans:
        """The group with the relative motions of its special point's two leads in place of its own."""
        assert item.special
        return replace(item, relatives=item.special.leads)

    def symbols(self, point: Carried, letter: str) -> CarriedSymbols:
        """The symbols of the construction that finds the point."""
        return CarriedSymbols(point, self.plans, letter)

    def repeats_similarity(self, earlier: Sequence[Carried]) -> bool:
        """Whether the last of the `earlier` points lay on its link's line, and so has just named the theorem."""
        return bool(earlier) and earlier[-1].how in _ON_THE_AXIS

    def measured(self, lengths: Iterable[Quantity | None]) -> list[Quantity]:
        """Those of the lengths that are read off the plan of positions."""
        return [length for length in lengths if length and length.formula]

    def is_on_guide(self, item: GroupOnPlans) -> bool:
        """Whether a fixed guide stands for the group's second equation."""
        return len(item.relatives) == 1

    def tip(self, relative: Relative) -> str:
        """The point of the scheme where the relative motion is taken."""
        return _on_scheme(relative.relation.target)

    def found_velocities(self, item: GroupOnPlans) -> list[Quantity]:
        """What is read off the plan for the group. A turn about a pivot gives the absolute velocity again."""
        found: dict[str, Quantity] = {}
        for velocity in (self.plans.v.absolute[item.target], *(relative.velocity for relative in item.relatives)):
            found.setdefault(velocity.symbol, velocity)
        return list(found.values())

    def measured_leads(self, item: GroupOnPlans) -> list[Quantity]:
        """The relative velocities of those leads of a special point whose outer hinges move."""
        return [lead.velocity for lead in self.of_leads(item).relatives if not lead.from_pivot]

    def pivoted_leads(self, item: GroupOnPlans) -> list[tuple[str, Quantity]]:
        """For each of the others, its pivot and its relative velocity, which is the absolute one found already."""
        found = []
        for lead in self.of_leads(item).relatives:
            if lead.from_pivot:
                symbol = f"v_{{{notation.point(lead.relation.target)}{notation.point(lead.relation.base)}}}"
                found.append((lead.relation.base, define(symbol, lead.velocity, "m/s").tied(lead.velocity.ideal)))
        return found

    def found_accelerations(self, item: GroupOnPlans) -> list[Quantity]:
        """What is read off the plan for the group."""
        return [self.plans.a.absolute[item.target], *(relative.unknown for relative in item.relatives)]

    def turns(self, item: GroupOnPlans) -> list[Relative]:
        """The group's relative motions that give its links' angular velocities and accelerations."""
        return [relative for relative in item.relatives if relative.is_turn]

    def turning_links(self, item: GroupOnPlans) -> list[int]:
        """The links of those motions."""
        return [relative.relation.link for relative in self.turns(item)]

    def is_guide(self, relative: Relative) -> bool:
        """Whether the motion is a slider's or a yoke's along its guide, and not a block's in its slot."""
        return self._bodies[relative.relation.link].role != Role.BLOCK

    def turning_blocks(self, item: GroupOnPlans) -> list[int]:
        """The group's blocks and sliders that turn with the links that they slide along."""
        blocks = [relative.relation.link for relative in item.relatives if not relative.is_turn]
        return [block for block in blocks if self._structure.turns(block)]

    def signed_rate(self, relative: Relative, rate: str) -> float:
        """The exact "omega" or "epsilon" of the motion's link, positive counter-clockwise."""
        motion = self.plans.state.links[relative.relation.link]
        return float({"omega": motion.omega, "epsilon": motion.epsilon}[rate])

    def block_equality(self, block: int, rate: str) -> str:
        """That the block's "omega" or "epsilon" is that of the link under it, in LaTeX."""
        own = {"omega": self.plans.omega, "epsilon": self.plans.epsilon}[rate][block]
        assert isinstance(own.formula, Quantity)
        return f"${to_latex(own.symbol)} = {to_latex(own.formula.symbol)}$"
