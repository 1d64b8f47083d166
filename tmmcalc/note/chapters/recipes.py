"""The part of chapter 2 that derives the linkage's lengths by recipes."""

from dataclasses import dataclass
from functools import partial

from tmmcalc.drawing.primitives import NOTE
from tmmcalc.drawing.views.construction import construction, construction_extent
from tmmcalc.formula import Quantity
from tmmcalc.note.materials import Materials
from tmmcalc.recipes import Synthesis


@dataclass(frozen=True)
class RecipePart:
    name: str
    synthesis: Synthesis
    figure: str
    link: int  # of the variant's linkage: the one that was analysed again
    stroke: Quantity
    time_ratio: Quantity
    realised: bool


def prepare(materials: Materials) -> list[RecipePart]:
    results, parts = materials.results, []
    for number, (name, synthesis) in enumerate(results.variant.synthesis, 1):
        key, figure = f"synthesis-{number}", synthesis.construction
        materials.add_fitted(key, partial(construction, figure, style=NOTE), construction_extent(figure), 135)
        link, stroke, ratio = results.realisation(synthesis)
        found = (
            Quantity("H", stroke, "m")
            if materials.linkage.mechanism.bodies[link].is_guided
            else Quantity("ψ", stroke, "deg")
        )
        parts.append(RecipePart(name, synthesis, key, link, found, Quantity("K", ratio), results.realises(synthesis)))
    return parts
