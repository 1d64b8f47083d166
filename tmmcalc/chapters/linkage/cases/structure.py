"""The cases of structure.tex."""

from dataclasses import dataclass

from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.linkage import structure
from tmmcalc.mechanics.linkage.groups import Group


@dataclass(frozen=True)
class FigurePart:
    """Where a group, or the crank, is shown on its own."""

    figure: str
    letter: str


@dataclass(frozen=True)
class GroupFigure:
    """One of the figures that show the mechanism taken apart."""

    key: str
    group_letters: list[str]
    crank_letter: str  # empty if the crank is in a later figure

    @property
    def letters(self) -> str:
        """The groups' letters as a caption gives them: `a`, `a, b` or `a–c`."""
        if len(self.group_letters) > 2:
            return f"{self.group_letters[0]}–{self.group_letters[-1]}"
        return ", ".join(self.group_letters)


class StructureCases:
    """The templates' `structure_cases`."""

    def __init__(self, context: ChapterContext) -> None:
        self._chapter = context.prepared(structure.prepare)
        self._mechanism, self._structure = context.linkage.mechanism, context.linkage.structure
        self._letters = context.words.drawing["letters"]

    @property
    def links(self) -> list[int]:
        """The links' numbers, from the frame's 0."""
        return list(self._chapter.nouns)

    @property
    def pair_counts(self) -> list[int]:
        """How many pairs each of `links` enters."""
        return [self._structure.pair_counts[link] for link in self.links]

    @property
    def joined_links(self) -> list[str]:
        """The links of each pair, as in `1–2`."""
        return ["–".join(map(str, pair.links)) for pair in self._mechanism.pairs]

    @property
    def link_sketches(self) -> list[str]:
        """The keys of the links' small drawings."""
        return [f"link-{link}" for link in self.links]

    @property
    def pair_sketches(self) -> list[str]:
        """The keys of the pairs' small drawings."""
        return [f"pair-{number}" for number, _ in enumerate(self._mechanism.pairs, 1)]

    @property
    def prismatic_pairs(self) -> int:
        """How many of the pairs slide."""
        return sum(pair.prismatic for pair in self._mechanism.pairs)

    @property
    def revolute_pairs(self) -> int:
        """How many of the pairs are hinges."""
        return self._structure.lower_pairs - self.prismatic_pairs

    @property
    def figures(self) -> list[GroupFigure]:
        """The figures of the groups, of which the last one has the crank too."""
        crank = len(self._mechanism.groups)
        figures = []
        for key, parts in self._chapter.group_figures.items():
            group_letters = [self._letters[part] for part in parts if part != crank]
            figures.append(GroupFigure(key, group_letters, self._letters[crank] if crank in parts else ""))
        return figures

    @property
    def detached_groups(self) -> list[tuple[Group, FigurePart]]:
        """The groups in the order that they are taken off, which is from the last."""
        return [(group, self._part(number)) for number, group in enumerate(reversed(self._mechanism.groups))]

    @property
    def crank(self) -> FigurePart:
        """Where the crank is shown, once all the groups are off."""
        return self._part(len(self._mechanism.groups))

    def _part(self, number: int) -> FigurePart:
        return FigurePart(self._chapter.figure_of(number), self._letters[number])

    @property
    def formula(self) -> str:
        """The structural formula, which a line may not break inside a group or before an arrow."""
        return self._structure.formula.replace(", ", ",~").replace(" →", "~→")

    @property
    def has_parallel_groups(self) -> bool:
        """Whether the formula has groups in square brackets."""
        return "[" in self._structure.formula
