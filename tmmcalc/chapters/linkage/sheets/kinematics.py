"""The linkage kinematics sheet: the positions, the diagrams, and the plans in rows around them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from tmmcalc.chapters.linkage.painter import extent
from tmmcalc.chapters.linkage.sheets.plan_blocks import LABEL_ROOM, PlanBlock, on_own_sheets, plan_blocks, share
from tmmcalc.chapters.linkage.sheets.plan_blocks import PlanSet as PlanSet
from tmmcalc.chapters.linkage.views.diagrams import kinematic_diagrams
from tmmcalc.chapters.linkage.views.positions import positions
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import layout, notation
from tmmcalc.drawing.frames import A1, inner_frame
from tmmcalc.drawing.primitives import SHEET, Box, Drawing
from tmmcalc.drawing.scales import Scaled, fit, scale_name, standard_factors
from tmmcalc.drawing.sheets.arrange import (
    SUBTITLE,
    TITLE,
    Page,
    SheetScale,
    View,
    Zoomable,
    arrange,
    field_of,
    overfull,
    stamps,
    unzoomed,
)
from tmmcalc.drawing.sheets.rows import GAP, Room, Sizes, size_of
from tmmcalc.results import LinkageResults

_SUBJECT = "kinematics_sheet"
_ROOMY_CRANK = 35.0  # mm: with a shorter crank the positions are crowded
_USUAL_SCHEME = 380 + 330j
_LARGEST_SCHEME = 570 + 550j  # for one that would be crowded
_SCHEME_MARGINS = 30 + 45j  # a first guess at what labels and the title add to the positions
_DIAGRAM_BASES = (240.0, 180.0)
_DIAGRAM_HEIGHTS = (40.0, 100.0)  # the least and the most, of each curve
_DIAGRAM_MARGINS = 28 + 90j  # what axes and captions add to the three diagrams


@dataclass(frozen=True)
class KinematicsSheet(SheetScale):
    views: tuple[Drawing, ...]
    length_factor: float
    velocities: PlanSet
    accelerations: PlanSet


def kinematics_sheet(linkage: LinkageResults, words: Vocabulary) -> KinematicsSheet:
    """On A1. It has no `views` if they take more than one sheet."""
    return kinematics_sheets(linkage, words, A1)[1]


def kinematics_sheets(linkage: LinkageResults, words: Vocabulary, page: Box) -> tuple[list[Page], KinematicsSheet]:
    """One A1 if it holds everything legibly; otherwise each kind of plan has sheets of its own."""
    blocks = plan_blocks(linkage, words)
    if page == A1 and (sheet := _one_sheet(linkage, words, blocks)):
        return [Page(_SUBJECT, tuple(View((view,)) for view in sheet.views), scale_name(sheet.length_factor))], sheet
    return _several_sheets(linkage, words, blocks, page)


def _one_sheet(linkage: LinkageResults, words: Vocabulary, blocks: Sequence[PlanBlock]) -> KinematicsSheet | None:
    if not _room(A1).holds([block.sizes(block.legible) for block in blocks]):
        return None
    scheme = _roomy_scheme(linkage, words, blocks)
    size = size_of(scheme.drawing)
    for_scheme, for_diagrams = (
        _places_for(size, [block.sizes(block.ample) for block in blocks])
        or _places_for(size, [block.sizes(block.measurable) for block in blocks])
        or next(_places(size))
    )
    diagrams = _diagrams(linkage, for_diagrams.width - _DIAGRAM_MARGINS.real, for_diagrams.height, words)
    views = scheme.drawing.centred(for_scheme.centre), diagrams.centred(for_diagrams.centre)
    room = _room(A1, for_scheme, Box.around([*for_diagrams.corners, *views[1].box.corners]))
    if not (shared := share(blocks, room)):
        return None
    plans, (velocities, accelerations) = shared
    return KinematicsSheet((*views, *plans), scheme.factor, velocities, accelerations)


def _several_sheets(
    linkage: LinkageResults, words: Vocabulary, blocks: Sequence[PlanBlock], page: Box
) -> tuple[list[Page], KinematicsSheet]:
    field, (title_block, _) = field_of(page), stamps(page)
    scheme = _scheme(linkage, words, complex(field.width - 240, field.height - 20))
    diagrams = _diagrams(linkage, _DIAGRAM_BASES[-1], field.height - title_block.height - 10, words)
    pages, plan_sets = arrange(_SUBJECT, [_fixed(scheme.drawing), _fixed(diagrams)], page=page), []
    for block in blocks:
        if not (found := on_own_sheets(block, _room(page))):
            raise overfull(_SUBJECT, page)
        sheets, plan_set = found
        pages += [Page(_SUBJECT, tuple(View((plan,)) for plan in plans)) for plans in sheets]
        plan_sets.append(plan_set)
    pages[0] = Page(_SUBJECT, pages[0].views, scale_name(scheme.factor))
    return pages, KinematicsSheet((), scheme.factor, *plan_sets)


def _fixed(drawing: Drawing) -> Zoomable:
    return unzoomed(View((drawing,)))


def _room(page: Box, *views: Box) -> Room:
    return Room(inner_frame(page).grown(-GAP * 0.75), tuple(box.grown(GAP / 2) for box in (*stamps(page), *views)))


def _places(scheme: complex) -> Iterator[tuple[Box, Box]]:
    """For the positions and for the diagrams: from the largest diagrams to the most room for the plans."""
    field, (title_block, corner) = inner_frame(A1).grown(-GAP * 0.75), stamps(A1)
    left, bottom, top = field.left, field.bottom, corner.bottom - GAP / 2
    least, most = (3 * height + _DIAGRAM_MARGINS.imag for height in _DIAGRAM_HEIGHTS)
    wide, narrow = (base + _DIAGRAM_MARGINS.real for base in _DIAGRAM_BASES)
    upper = Box(left, top - scheme.imag, left + scheme.real + GAP / 2, top)
    if (under := upper.bottom - GAP - bottom) >= least:
        level = bottom + min(under, most)
        widths = [narrow] if scheme.real < 250 else [wide, narrow]
        for width in widths:
            yield replace(upper, bottom=level + GAP), Box(left, bottom, left + width, level)
        yield upper, Box(left, bottom, left + narrow, bottom + least)
    for height in ((least + most) / 2, least):
        yield upper, Box(field.right - narrow, title_block.top + GAP, field.right, title_block.top + GAP + height)


def _places_for(scheme: complex, plans: Sequence[Sizes]) -> tuple[Box, Box] | None:
    return next((places for places in _places(scheme) if _room(A1, *places).holds(plans)), None)


def _titled_positions(linkage: LinkageResults, factor: float, words: Vocabulary) -> Drawing:
    title = layout.words(words.drawing["positions"], TITLE)
    scale = layout.words(notation.scale("l", factor, "m", words), SUBTITLE)
    return layout.column([title, scale, positions(linkage, factor, SHEET, all_joints=True)], 4)


def _scheme(linkage: LinkageResults, words: Vocabulary, room: complex) -> Scaled:
    box = extent(linkage, linkage.analysis.states)
    factors = standard_factors(max(box.width / (room.real - 20), box.height / (room.imag - 30)))
    return fit(lambda factor: _titled_positions(linkage, factor, words), factors, room.real, room.imag)


def _roomy_scheme(linkage: LinkageResults, words: Vocabulary, blocks: Sequence[PlanBlock]) -> Scaled:
    """Larger than usual if it would be crowded, and smaller if it would leave no room for measurable plans."""
    box, crank = extent(linkage, linkage.analysis.states), linkage.mechanism.crank.length
    real = complex(box.width, box.height)

    def within(size: complex, room: complex) -> bool:
        return size.real <= room.real and size.imag <= room.imag

    def leaves_room(size: complex, margin: complex = 0j) -> bool:
        plans = [[each + margin for each in block.sizes(block.measurable)] for block in blocks]
        return within(size, _LARGEST_SCHEME) and bool(_places_for(size, plans))

    factors = list(islice(standard_factors(abs(real) / abs(_LARGEST_SCHEME)), 12))
    usual = next((f for f in factors if within(real / f + _SCHEME_MARGINS, _USUAL_SCHEME)), factors[-1])
    roomy = max((f for f in factors if f <= usual and crank / f >= _ROOMY_CRANK), default=factors[0])
    for factor in (f for f in factors if roomy <= f and (f <= usual or crank / f >= _ROOMY_CRANK)):
        if leaves_room(real / factor + _SCHEME_MARGINS):
            drawing = _titled_positions(linkage, factor, words)
            if leaves_room(size_of(drawing), LABEL_ROOM / 2):
                return Scaled(drawing, factor)
            for block in blocks:  # room is short, so estimates will not do
                block.drawings(block.measurable)
            if leaves_room(size_of(drawing)):
                return Scaled(drawing, factor)
    return _scheme(linkage, words, _USUAL_SCHEME)


def _diagrams(linkage: LinkageResults, base: float, height: float, words: Vocabulary) -> Drawing:
    title = layout.words(words.drawing["diagrams"].format(link=linkage.mechanism.output), TITLE)
    size = complex(round(base), min(_DIAGRAM_HEIGHTS[-1], (height - _DIAGRAM_MARGINS.imag) / 3))
    return layout.column([title, kinematic_diagrams(linkage, size, SHEET, words)], 6)
