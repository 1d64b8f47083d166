"""The chapter on the structure of a chain."""

from dataclasses import dataclass
from itertools import cycle, groupby, islice

from tmmcalc.chapters.chain.scheme import ChainScheme
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.mobility import mobility
from tmmcalc.drawing import layout
from tmmcalc.drawing.primitives import NOTE, Drawing
from tmmcalc.formula import Quantity, define, given
from tmmcalc.mechanics.chains.analysis import ChainAnalysis
from tmmcalc.mechanics.chains.assur import AssurGroup, Split
from tmmcalc.mechanics.chains.chain import Chain, Joint


@dataclass(frozen=True)
class ShownGroup:
    """A group, or the inputs on the frame if `group` is None, and where the figures have it."""

    group: AssurGroup | None
    figure: str
    letter: str


@dataclass(frozen=True)
class ChainChapter:
    """What chain.tex gets as `chain`."""

    analysis: ChainAnalysis
    by_chebyshev: Quantity
    corrected: Quantity | None  # with the local mobilities and the redundant constraints, if there are any
    bare: Quantity | None  # without the links and pairs that bring those
    replaced: Quantity | None  # with the higher pairs replaced
    parts: list[ShownGroup]  # from the last group to the inputs

    @property
    def figures(self) -> dict[str, list[ShownGroup]]:
        return {key: list(parts) for key, parts in groupby(self.parts, lambda part: part.figure)}

    @property
    def compound_hinges(self) -> list[Joint]:
        return [joint for joint in self.analysis.chain.joints if joint.pairs > 1]

    @property
    def other_classes(self) -> list[int]:
        """Those that the mechanism has with other inputs."""
        own = self.analysis.split.mechanism_class if self.analysis.split else 0
        return sorted({choice.mechanism_class for choice in self.analysis.choices} - {own})

    @staticmethod
    def unbroken(formula: str) -> str:
        """The structural formula, which a line may not break inside a group or before an arrow."""
        return formula.replace(", ", ",~").replace(" →", "~→")


def _mobility(symbol: str, chain: Chain) -> Quantity:
    return mobility(symbol, len(chain.links), chain.lower_pairs, chain.higher_pairs).tied(chain.mobility)


def given_figures(context: ChapterContext) -> dict[str, Drawing]:
    analysis = context.results.chain
    assert analysis
    return {"chain": ChainScheme(analysis.chain, analysis.rollers, analysis.inputs).whole(analysis.inputs, NOTE)}


def prepare(context: ChapterContext) -> ChainChapter:
    analysis, index = context.results.chain, context.words.indices
    assert analysis
    context.add("chain", given_figures(context)["chain"])
    found = _mobility("W", analysis.chain)
    corrected = bare = replaced = None
    symbol = f"W_{{{index['actual']}}}"
    if analysis.split is None:
        formula = 2 * given("n", len(analysis.bare.links)) - given("p_{5}", analysis.bare.lower_pairs)
        return ChainChapter(analysis, found, define(symbol, formula).tied(analysis.mobility), None, None, [])
    if analysis.bare != analysis.chain:
        local = given(f"W_{{{index['local']}}}", len(analysis.rollers))
        corrected = define(symbol, found - local + given("q", analysis.redundant_constraints)).tied(analysis.mobility)
        bare = _mobility(symbol, analysis.bare)
    if analysis.replacements:
        replaced = _mobility(symbol if bare else "W", analysis.lower)
    scheme = ChainScheme(analysis.lower)
    if analysis.lower != analysis.chain:
        context.add("chain-lower", scheme.whole(analysis.inputs, NOTE))
    return ChainChapter(analysis, found, corrected, bare, replaced, _add_parts(context, scheme, analysis.split))


def _add_parts(context: ChapterContext, scheme: ChainScheme, found: Split) -> list[ShownGroup]:
    groups: list[AssurGroup | None] = [*reversed(found.groups), None]
    letters = list(islice(cycle(context.words.drawing["letters"]), len(groups)))
    drawings = []
    for group, letter in zip(groups, letters, strict=True):
        drawing = scheme.part(group.links, (), NOTE) if group else scheme.part((0, *found.inputs), found.inputs, NOTE)
        drawings.append(layout.column([drawing, layout.words(f"{letter})", NOTE.text)], 3))
    figures = context.add_flowing("chain-groups", drawings)
    return [ShownGroup(groups[index], key, letters[index]) for key, run in figures.items() for index in run]
