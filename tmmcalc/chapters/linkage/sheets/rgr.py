"""The one sheet of the short assignment."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial

from tmmcalc.chapters.linkage.painter import extent
from tmmcalc.chapters.linkage.sheets.kinematics import KinematicsSheet
from tmmcalc.chapters.linkage.sheets.true_plans import studied_plans
from tmmcalc.chapters.linkage.studies import further_motions
from tmmcalc.chapters.linkage.views import centres, chords, schemes
from tmmcalc.chapters.linkage.views.as_built import as_built
from tmmcalc.chapters.linkage.views.construction import construction, construction_extent
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.primitives import SHEET, Box, Drawing
from tmmcalc.drawing.scales import scale_name
from tmmcalc.drawing.sheets.arrange import (
    Page,
    SheetScale,
    View,
    Zoomable,
    arrange,
    length_caption,
    titled,
    to_standard_scale,
    unzoomed,
)
from tmmcalc.results import LinkageResults, Results


@dataclass(frozen=True)
class _ViewScale(SheetScale):
    key: str
    factor: float  # m/mm
    is_studied: bool

    def by_name(self) -> dict[str, float]:
        return {self.key: self.factor}


def rgr_sheets(results: Results, words: Vocabulary, page: Box) -> tuple[list[Page], KinematicsSheet]:
    linkage, captions = results.linkage, words.drawing
    assert linkage
    plan_sets, plan_views = studied_plans(linkage, linkage.studied_indices, words)
    angle_scale = angle_scale = chords.angle_scale(words, linkage.mechanism.crank.sweep)
    diagrams = chords.draw_all_chords(chords.chord_diagrams(linkage, analogues=True), SHEET, words)
    fixed = [View((titled(captions["chord_diagrams"], diagrams, angle_scale),)), *plan_views]
    views = [*_mechanism_views(results, linkage, words), *map(unzoomed, fixed)]
    pages = arrange("rgr_sheet", views, page=page)
    scales = [scale for each in pages for view in each.views for scale in view.scales]
    length = next(scale.factor for scale in scales if isinstance(scale, _ViewScale) and scale.is_studied)
    pages = [Page(each.subject, each.views, scale_name(length)) for each in pages]
    return pages, KinematicsSheet((), length, *plan_sets)


def _mechanism_views(results: Results, linkage: LinkageResults, words: Vocabulary) -> Iterator[Zoomable]:
    def view(key: str, box: Box, draw: Callable[[float], Drawing], label: str = "") -> Zoomable:
        @cache
        def at(factor: float) -> View:
            title = words.drawing[f"rgr_{key.partition('-')[0]}"].format(label=label)
            return View(
                (titled(title, draw(factor), length_caption(factor, words)),),
                scales=(_ViewScale(key, factor, is_studied=bool(label)),),
            )

        return to_standard_scale(box, 130 + 110j, at)

    for number, (_, synthesis) in enumerate(results.variant.synthesis, 1):
        figure = as_built(synthesis, linkage, results.realisation(synthesis)[0]) or synthesis.construction
        yield view(f"synthesis-{number}", construction_extent(figure), partial(construction, figure, style=SHEET))
    whole = extent(linkage, linkage.analysis.states)
    if schemes.pressure_states(linkage):
        yield view("pressure", whole, partial(schemes.pressure_positions, linkage, style=SHEET, words=words))
    if linkage.stroke:
        yield view("extremes", whole, partial(schemes.extremes, linkage, style=SHEET, words=words))
    for study in (linkage, *further_motions(linkage)):
        draw = partial(centres.with_centres, study, style=SHEET)
        yield view("studied", centres.extent_with_centres(study), draw, study.positions[study.studied].label)
