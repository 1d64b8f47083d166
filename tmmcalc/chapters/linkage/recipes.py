"""The part of chapter 2 that derives the linkage's lengths by recipes."""

from dataclasses import dataclass
from functools import partial

from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.linkage.symbols import stroke_symbol
from tmmcalc.chapters.linkage.views.as_built import as_built
from tmmcalc.chapters.linkage.views.construction import construction, construction_extent
from tmmcalc.drawing.primitives import NOTE
from tmmcalc.formula import Quantity
from tmmcalc.mechanics.recipes import Synthesis
from tmmcalc.mechanics.recipes.base import PRIMES, Construction


@dataclass(frozen=True)
class RecipePart:
    name: str
    synthesis: Synthesis
    figure: str
    link: int  # of the variant's linkage: the one that was analysed again
    stroke: Quantity
    time_ratio: Quantity
    realised: bool
    as_built: Construction | None = None  # the figure, if it shows the links as the machine has them

    @property
    def is_primed(self) -> bool:
        """Whether primes mark the extremes; other marks mean that they are not the output's."""
        return set((self.as_built or self.synthesis.construction).marks) == set(PRIMES)

    def points(self, letters: str) -> str:
        """The figure's symbols for the recipe's letters."""
        return (self.as_built or self.synthesis.construction).symbol(letters)


def prepare(materials: ChapterContext) -> list[RecipePart]:
    results, parts = materials.results, []
    for number, (name, synthesis) in enumerate(results.variant.synthesis, 1):
        link, stroke, ratio = results.realisation(synthesis)
        placed = as_built(synthesis, materials.linkage, link)
        key, figure = f"synthesis-{number}", placed or synthesis.construction
        materials.add_fitted(key, partial(construction, figure, style=NOTE), construction_extent(figure), 150)
        letter, unit = stroke_symbol(materials.linkage.mechanism.bodies[link])
        found = Quantity(letter, stroke, unit)
        realised = results.realises(synthesis)
        parts.append(RecipePart(name, synthesis, key, link, found, Quantity("K", ratio), realised, placed))
    return parts
