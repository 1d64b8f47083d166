"""Chapter 1: the structure."""

from dataclasses import dataclass, field

from tmmcalc.chapters.context import ChapterContext, Figure
from tmmcalc.chapters.linkage.painter import extent
from tmmcalc.chapters.linkage.views import schemes, sketches
from tmmcalc.chapters.linkage.views.frame_sizes import frame_sizes
from tmmcalc.chapters.mobility import frame_sketch, mobility
from tmmcalc.document.writer import roman
from tmmcalc.drawing import layout
from tmmcalc.drawing.primitives import NOTE, SKETCH, Drawing
from tmmcalc.drawing.scales import fit, round_factors
from tmmcalc.formula import Quantity
from tmmcalc.mechanics.linkage.groups import Triad
from tmmcalc.mechanics.linkage.groups.base import Role
from tmmcalc.mechanics.linkage.structure import Movement
from tmmcalc.results import LinkageResults


@dataclass(frozen=True)
class StructureChapter:
    nouns: dict[int, str]  # the key of each link's name
    complex_links: list[int]  # those that enter more than two pairs
    mobility: Quantity
    group_mobility: Quantity
    crank_mobility: Quantity
    # By its key, the parts that each figure shows. They are counted from the last group, and the crank comes last.
    group_figures: dict[str, range] = field(default_factory=dict)
    other_mobilities: tuple[Quantity, ...] = ()  # of the groups of other classes than the first one's

    def figure_of(self, part: int) -> str:
        return next(key for key, parts in self.group_figures.items() if part in parts)


def _noun(linkage: LinkageResults, link: int) -> str:
    role, movement = linkage.mechanism.bodies[link].role, linkage.structure.movements[link]
    heads = linkage.mechanism.heads_of(link)
    bodies = linkage.mechanism.bodies
    if bodies[link].is_piston or (len(heads) == 1 and role == Role.SLIDER):
        return "piston"
    if any(body.is_piston and body.guide_link == link for body in bodies.values()):
        return "cylinder"
    if link == 1 and linkage.mechanism.crank.cylinder:
        return "rocker"
    if link != 1 and isinstance(group := linkage.mechanism.group_of(link), Triad) and link == group.driven_link:
        return "base"
    if role != Role.BAR:
        return str(role)
    if movement == Movement.PLANAR:
        return "coupler"
    if any(body.guide_link == link and body.role == Role.BLOCK for body in bodies.values()):
        return "slotted"
    return "crank" if movement == Movement.ROTATION else "rocker"


def prepare(materials: ChapterContext) -> StructureChapter:
    linkage = materials.linkage
    if not linkage.mechanism.groups:  # no chapter shows a crank alone, but the assignment names it
        alone = mobility("W", 1, 1).tied(1)
        return StructureChapter({0: "frame", 1: "crank"}, [], alone, alone, alone)
    mechanism, structure, state = linkage.mechanism, linkage.structure, schemes.clearest_state(linkage)
    sizes = frame_sizes(materials.results.variant, mechanism)
    materials.add_fitted(
        "scheme", lambda f: schemes.scheme(linkage, state, f, NOTE, sizes=sizes), extent(linkage, [state]), 150
    )
    materials.figures["link-0"] = Figure(frame_sketch(), SKETCH)
    for link in mechanism.bodies:
        materials.figures[f"link-{link}"] = Figure(sketches.link_sketch(linkage, link), SKETCH)
    for number, pair in enumerate(mechanism.pairs, 1):
        materials.figures[f"pair-{number}"] = Figure(sketches.pair_sketch(linkage, pair), SKETCH)

    def part(links: tuple[int, ...], letter: str, size: float) -> Drawing:
        box = extent(linkage, [state], links)
        least = max(box.width, box.height, mechanism.crank.length / 2) / size
        drawing = fit(
            lambda factor: schemes.part(linkage, state, links, factor, NOTE), round_factors(least), 80, 70
        ).drawing
        return layout.column([drawing, layout.words(f"{letter})", NOTE.text)], 3)

    members = [*(group.links for group in reversed(mechanism.groups)), (1,)]
    size = 50 if len(members) < 6 else 28
    letters = materials.words.drawing["letters"]
    parts = [
        part(links, letter, 22 if links == (1,) else size) for links, letter in zip(members, letters, strict=False)
    ]
    figures = materials.add_flowing("groups", parts)
    of_each_class = {group.assur_class: group for group in mechanism.groups}
    first, *others = (
        mobility(f"W_{{{roman(number)}}}", len(group.links), len(group.pairs(mechanism.owners))).tied(0)
        for number, group in of_each_class.items()
    )
    return StructureChapter(
        nouns={0: "frame"} | {link: _noun(linkage, link) for link in mechanism.bodies},
        complex_links=[link for link in mechanism.bodies if structure.pair_counts[link] > 2],
        mobility=mobility("W", structure.moving_links, structure.lower_pairs, structure.higher_pairs).tied(
            structure.mobility
        ),
        group_mobility=first,
        crank_mobility=mobility("W_{I}", 1, 1).tied(1),
        group_figures=figures,
        other_mobilities=tuple(others),
    )
