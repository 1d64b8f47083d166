"""The linkage kinematics sheet: positions and diagrams on the left, velocity and acceleration plans on the right."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice, product
from statistics import median

from tmmcalc.drawing import layout, notation
from tmmcalc.drawing.frames import A1, inner_frame
from tmmcalc.drawing.painter import extent
from tmmcalc.drawing.primitives import SHEET, Box, Drawing
from tmmcalc.drawing.scales import Scaled, fit, round_factor, round_factors, scale_name, standard_factors
from tmmcalc.drawing.sheets.arrange import (
    REMARK,
    SUBTITLE,
    TITLE,
    Page,
    View,
    Zoomable,
    arrange,
    field_of,
    stamps,
    titled,
    unzoomed,
)
from tmmcalc.drawing.sheets.packing import GAP
from tmmcalc.drawing.views.graphs import kinematic_diagrams
from tmmcalc.drawing.views.plans import Plan, acceleration_plan, draw_plan, short_vectors, velocity_plan
from tmmcalc.drawing.views.schemes import positions
from tmmcalc.linkage.mechanism import Mechanism
from tmmcalc.linkage.motion import Snapshot
from tmmcalc.results import LinkageResults
from tmmcalc.vocabulary import Vocabulary

_SUBJECT = "kinematics_sheet"
_GAP = 6.0  # between plans and from the frame: closer than other views, so that all the plans go on one sheet
_HEADING = 2 * TITLE  # the height of a title over a block of plans
_LARGEST_SCHEME = 380 + 330j
_STUDIED_PLAN = 135 + 100j  # it goes into the note at the same scale
_LABEL_ROOM = 10 + 17j  # a first guess at what labels and the caption add to a plan
_OUTSIZE = 1.35  # a plan this many times the usual size is drawn smaller, with its own factor


@dataclass(frozen=True)
class PlanSet:
    """The plans of one quantity, and the factor at which each position's plan is to be read."""

    plans: tuple[Plan, ...]
    factors: tuple[float, ...]
    common_factor: float


@dataclass(frozen=True)
class KinematicsSheet:
    views: tuple[Drawing, ...]
    length_factor: float
    velocities: PlanSet
    accelerations: PlanSet


def kinematics_sheet(linkage: LinkageResults, words: Vocabulary) -> KinematicsSheet:
    frame, (title_block, corner) = inner_frame(A1), stamps(A1)
    bottom, top = frame.bottom + _GAP / 2, corner.bottom - _GAP / 2
    scheme = _scheme(linkage, words)
    diagrams = _diagrams(linkage, scheme.drawing.box.width, top - bottom - scheme.drawing.box.height - 20, words)
    divide = frame.left + max(scheme.drawing.box.width, diagrams.box.width) + 3 * _GAP
    left = layout.spread_column([scheme.drawing, diagrams], Box(frame.left, bottom, divide, top))

    width, beside_block = frame.right - _GAP - divide, title_block.left - divide
    velocity_block, acceleration_block = blocks = tuple(_blocks(linkage, width, words).values())
    titles = words.drawing["velocity_plans"], words.drawing["acceleration_plans"]
    studied = [block.enlarged(min(_STUDIED_PLAN.real, beside_block / 2 - _GAP)) for block in blocks]
    heading = words.drawing["studied_plans"].format(label=linkage.positions[linkage.studied].label)
    band = layout.column(
        [layout.words(heading, SUBTITLE), layout.spread_row([plan.drawing for plan in studied], 0, beside_block)], 4
    )
    floor = bottom + max(band.box.height + _GAP, title_block.height)
    area = Box(divide, floor, divide + width, frame.top - _GAP / 2)
    factors = _share(velocity_block, acceleration_block, area.height - 2 * (_HEADING + _GAP))
    rows = [
        row
        for block, title, factor in zip(blocks, titles, factors, strict=True)
        for row in (layout.words(f"{title}, {block.scale(factor)}", TITLE), *block.rows(factor))
    ]
    velocities, accelerations = (
        block.plan_set(factor, plan.factor) for block, factor, plan in zip(blocks, factors, studied, strict=True)
    )
    return KinematicsSheet(
        views=(
            *left,
            *layout.spread_column(rows, area),
            band.centred(complex(divide + beside_block / 2, (bottom + floor) / 2)),
        ),
        length_factor=scheme.factor,
        velocities=velocities,
        accelerations=accelerations,
    )


def kinematics_sheets(linkage: LinkageResults, words: Vocabulary, page: Box) -> tuple[list[Page], KinematicsSheet]:
    """One A1; of a smaller format, a sheet for the positions and diagrams, and one for each kind of plan."""
    if page == A1:
        sheet = kinematics_sheet(linkage, words)
        return [Page(_SUBJECT, tuple(View((view,)) for view in sheet.views), scale_name(sheet.length_factor))], sheet
    field, (title_block, corner) = field_of(page), stamps(page)
    scheme = _scheme(linkage, words, complex(field.width - 240, field.height - 20))
    diagrams = _diagrams(linkage, 0, field.height - title_block.height - 10, words)
    pages, plan_sets = arrange(_SUBJECT, [_fixed(scheme.drawing), _fixed(diagrams)], page=page), []
    for key, block in _blocks(linkage, field.width, words).items():
        studied, factors = block.enlarged(_STUDIED_PLAN.real), block.common_factors()
        room = (
            field.height - corner.height - _HEADING - max(studied.drawing.box.height + 10, title_block.height) - 3 * GAP
        )
        factor = next((f for f in factors if all(block.height(f, exact=e) <= room for e in (False, True))), factors[-1])
        rows = [
            layout.words(f"{words.drawing[key]}, {block.scale(factor)}", TITLE).moved(field.width / 2),
            *block.rows(factor),
        ]
        title = words.drawing["position"].format(label=linkage.positions[linkage.studied].label)
        views = [layout.column(rows, _GAP, centred=False), titled(title, studied.drawing)]
        pages += arrange(_SUBJECT, [_fixed(view) for view in views], page=page)
        plan_sets.append(block.plan_set(factor, studied.factor))
    pages[0] = Page(_SUBJECT, pages[0].views, scale_name(scheme.factor))
    return pages, KinematicsSheet((), scheme.factor, *plan_sets)


def _fixed(drawing: Drawing) -> Zoomable:
    return unzoomed(View((drawing,)))


def _blocks(linkage: LinkageResults, width: float, words: Vocabulary) -> dict[str, "_PlanBlock"]:
    return {
        "velocity_plans": _PlanBlock(linkage, velocity_plan, ("v", "m/s"), width, words),
        "acceleration_plans": _PlanBlock(linkage, acceleration_plan, ("a", "m/s2"), width, words),
    }


def _scheme(linkage: LinkageResults, words: Vocabulary, room: complex = _LARGEST_SCHEME) -> Scaled:
    def draw(factor: float) -> Drawing:
        title = layout.words(words.drawing["positions"], TITLE)
        scale = layout.words(notation.scale("l", factor, "m", words), SUBTITLE)
        return layout.column([title, scale, positions(linkage, factor, SHEET, all_joints=True)], 4)

    box = extent(linkage, linkage.analysis.states)
    return fit(draw, standard_factors(max(box.width / room.real, box.height / room.imag)), room.real, room.imag)


def _diagrams(linkage: LinkageResults, width: float, height: float, words: Vocabulary) -> Drawing:
    title = layout.words(words.drawing["diagrams"].format(link=linkage.mechanism.output), TITLE)
    base = 240 if width > 250 else 180
    return layout.column(
        [title, kinematic_diagrams(linkage, complex(base, min(100, (height - 15) / 3 - 27)), SHEET, words)], 6
    )


class _PlanBlock:
    """The plans of all positions in rows, at a common scale but for those that are outsize."""

    def __init__(
        self,
        linkage: LinkageResults,
        construct: Callable[[Mechanism, Snapshot], Plan],
        quantity: tuple[str, str],
        width: float,
        words: Vocabulary,
    ) -> None:
        self._linkage, self._quantity, self._width, self._words = linkage, quantity, width, words
        self._plans = tuple(construct(linkage.mechanism, state) for state in linkage.analysis.states)
        self._sizes = [complex(plan.box.width, plan.box.height) for plan in self._plans]
        self.usual_size = median(map(abs, self._sizes))
        self._drawn: dict[float, list[Drawing]] = {}

    def scale(self, factor: float) -> str:
        symbol, unit = self._quantity
        return notation.scale(symbol, factor, unit, self._words)

    def _plan(self, plan: Plan, factor: float) -> Drawing:
        short = short_vectors(plan, factor)
        lines = notation.too_short(short[:1], self._words)
        lines += [", ".join(short[start : start + 4]) for start in range(1, len(short), 4)]
        remarks = (layout.words(line + "," * (number < len(lines)), REMARK) for number, line in enumerate(lines, 1))
        return layout.column([draw_plan(plan, factor, SHEET), *remarks], 1.5)

    def enlarged(self, width: float) -> Scaled:
        """The studied position's plan, as large as its place allows."""
        plan, size = self._plans[self._linkage.studied], self._sizes[self._linkage.studied]

        def draw(factor: float) -> Drawing:
            return layout.column([layout.words(self.scale(factor), SHEET.text), self._plan(plan, factor)], 3)

        least = max(size.real / width, size.imag / _STUDIED_PLAN.imag)
        return fit(draw, round_factors(least), width, _STUDIED_PLAN.imag + _LABEL_ROOM.imag)

    def common_factors(self) -> list[float]:
        return list(islice(round_factors(self.usual_size / 130), 14))

    def _factors(self, common: float) -> list[float]:
        return [max(common, round_factor(abs(size), _OUTSIZE * self.usual_size / common)) for size in self._sizes]

    def plan_set(self, common: float, enlarged: float) -> PlanSet:
        factors = self._factors(common)
        factors[self._linkage.studied] = enlarged
        return PlanSet(self._plans, tuple(factors), common)

    def _drawings(self, common: float) -> list[Drawing]:
        if common not in self._drawn:
            self._drawn[common] = []
            for position, plan, factor in zip(self._linkage.positions, self._plans, self._factors(common), strict=True):
                captions = [self._words.drawing["position"].format(label=position.label)]
                captions += [self.scale(factor)] * (factor != common)
                parts = [*(layout.words(caption, SHEET.text) for caption in captions), self._plan(plan, factor)]
                self._drawn[common].append(layout.column(parts, 2.5))
        return self._drawn[common]

    def height(self, common: float, *, exact: bool) -> float:
        """An estimate needs no drawing, so most factors are turned down cheaply."""
        if exact:
            sizes = [complex(drawing.box.width, drawing.box.height) for drawing in self._drawings(common)]
        else:
            sizes = [
                size / factor + _LABEL_ROOM for size, factor in zip(self._sizes, self._factors(common), strict=True)
            ]
        rows = layout.wrap([size.real for size in sizes], self._width, _GAP)
        return sum(max(sizes[index].imag for index in row) + _GAP for row in rows)

    def rows(self, common: float) -> list[Drawing]:
        drawings = self._drawings(common)
        rows = layout.wrap([drawing.box.width for drawing in drawings], self._width, _GAP)
        return [layout.spread_row([drawings[index] for index in row], 0, self._width) for row in rows]


def _share(first: _PlanBlock, second: _PlanBlock, height: float) -> tuple[float, float]:
    """The pair of common factors that fits `height` with both kinds of plan as large, and as alike, as can be."""
    pairs = sorted(
        product(first.common_factors(), second.common_factors()),
        key=lambda pair: (pair[0] / first.usual_size) ** 2 + (pair[1] / second.usual_size) ** 2,
    )
    for a, b in pairs:
        if all(first.height(a, exact=exact) + second.height(b, exact=exact) <= height for exact in (False, True)):
            return a, b
    return pairs[-1]
