"""Draws a subject's views as large as one sheet allows, and carries on to further sheets what does not fit."""

import math
from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property

from tmmcalc.common.messages import Message
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import layout, notation
from tmmcalc.drawing.frames import A1, BLOCK_WIDTH, CORNER_CELL, FORM_1_HEIGHT, inner_frame
from tmmcalc.drawing.primitives import SHEET, Box, Drawing
from tmmcalc.drawing.scales import scale_name, standard_factors
from tmmcalc.drawing.sheets.packing import GAP, pack, spread
from tmmcalc.errors import OutputError

TITLE, SUBTITLE, REMARK = 7.0, 5.0, 2.5  # heights of lettering, beside the style's own
_ZOOMS = (0.7, 0.85, 1.0, 1.2, 1.4, 1.65, 1.9, 2.2, 2.6, 3.0)  # 1 is about the size of a figure in the note
_GROWTH = 3  # steps by which one view may outgrow the rest
LEAST_ZOOM = _ZOOMS[0]  # only a view that is larger than the sheet is asked for less
_SHRINK = 0.85  # of its zoom, which such a view keeps at each try
_SHRINKS = 60
_USUAL_NAMES = 40  # the most that a view of the usual size has room for


class SheetScale:
    """The base of the records that tell the note at what factors a view was drawn. `Album.scale` finds them by type."""

    def by_name(self) -> Mapping[str, float]:
        """Its entries in `Album.factors`, for departments' templates."""
        return {}


@dataclass(frozen=True)
class View:
    """Parts that keep their places relative to each other, and the scales that the note reads them by."""

    parts: tuple[Drawing, ...]
    factors: Mapping[str, float] = field(default_factory=dict)  # the names that its scales give are added
    scales: tuple[SheetScale, ...] = ()

    def __post_init__(self) -> None:
        named = {name: factor for scale in self.scales for name, factor in scale.by_name().items()}
        object.__setattr__(self, "factors", {**self.factors, **named})

    @cached_property
    def boxes(self) -> list[Box]:
        return [part.box for part in self.parts]


Zoomable = Callable[[float], View]


@dataclass(frozen=True)
class Page:
    """The views of one sheet, in their places."""

    subject: str  # a key of the vocabulary
    views: tuple[View, ...]
    scale: str = ""  # for the title block
    scales: tuple[SheetScale, ...] = ()  # those that belong to no one view


def field_of(page: Box) -> Box:
    frame = inner_frame(page)
    return Box(frame.left + GAP, frame.bottom + GAP, frame.right - GAP, frame.top - GAP)


def stamps(page: Box) -> tuple[Box, Box]:
    """The title block and the corner cell."""
    frame = inner_frame(page)
    return (
        Box(frame.right - BLOCK_WIDTH, frame.bottom, frame.right, frame.bottom + FORM_1_HEIGHT),
        Box(frame.left, frame.top - CORNER_CELL.imag, frame.left + CORNER_CELL.real, frame.top),
    )


def titled(title: str, drawing: Drawing, *captions: str) -> Drawing:
    return layout.column(
        [layout.words(title, SUBTITLE), *(layout.words(text, SHEET.text) for text in captions), drawing], 4
    )


def length_caption(factor: float, words: Vocabulary) -> str:
    return f"{notation.scale('l', factor, 'm', words)} ({scale_name(factor)})"


def to_standard_scale(box: Box, room: complex, draw: Callable[[float], View]) -> Zoomable:
    """`box` is the view's real extent, and `room` what it may take on paper before zooming."""
    drawn, least = cache(draw), max(box.width / room.real, box.height / room.imag) or 0.001
    return lambda zoom: drawn(next(standard_factors(least / zoom)))


def enlargement(names: int) -> float:
    """How many times larger than usual a view has to be, each way, to have room for so many names."""
    return max(math.sqrt(names / _USUAL_NAMES), 1)


def unzoomed(view: View) -> Zoomable:
    return lambda _: view


def side_by_side(first: Zoomable, second: Zoomable) -> Zoomable:
    """Keeps two views together: in a row, or in a column if that is the more compact."""

    def draw(zoom: float) -> View:
        views = first(zoom), second(zoom)
        a, b = (Drawing.of(view.parts) for view in views)
        row = complex(a.box.right + GAP - b.box.left, a.box.top - b.box.top)
        column = complex(a.box.centre.real - b.box.centre.real, a.box.bottom - GAP - b.box.top)
        in_row = (a.box.width + b.box.width) * max(a.box.height, b.box.height)
        in_column = (a.box.height + b.box.height) * max(a.box.width, b.box.width)
        parts = (a, b.moved(row if in_row < 1.3 * in_column else column))
        return View(parts, {**views[0].factors, **views[1].factors}, views[0].scales + views[1].scales)

    return draw


def overfull(subject: str, page: Box = A1) -> OutputError:
    """For a view whose lettering alone is too large, so that no scale helps."""
    name = subject.replace("_", " ")
    if page == A1:
        return OutputError.at(
            name, Message("a view has more lettering than the sheet holds; name fewer points or loads")
        )
    return OutputError.at(name, Message("a view has more lettering than the sheet holds; use a profile with A1 sheets"))


def _sheet_holds(view: View, page: Box) -> bool:
    return bool(pack([view.boxes], field_of(page), stamps(page)))


def _within_sheet(subject: str, view: Zoomable, page: Box) -> Zoomable:
    """The view with all its zooms reduced, as far as it takes for a sheet to hold it at the least of them."""
    shares = (_SHRINK**tries for tries in range(_SHRINKS))
    share = next((share for share in shares if _sheet_holds(view(share * LEAST_ZOOM), page)), None)
    if share is None:
        raise overfull(subject, page)
    return lambda zoom: view(share * zoom)


def arrange(subject: str, zoomables: Sequence[Zoomable], pinned: Sequence[View] = (), page: Box = A1) -> list[Page]:
    """`pinned` views are already in their places on the first sheet."""
    drawn = [cache(view) for view in zoomables]
    fixed = [*stamps(page), *(box for view in pinned for box in view.boxes)]

    def at(steps: Sequence[int]) -> list[View]:
        return [view(_ZOOMS[step]) for view, step in zip(drawn, steps, strict=True)]

    def fits(steps: Sequence[int]) -> bool:
        shapes, free = [], field_of(page).width * field_of(page).height
        for view, step in zip(drawn, steps, strict=True):
            shapes.append(view(_ZOOMS[step]).boxes)
            free -= max(box.width * box.height for box in shapes[-1])
            if free < 0:  # there is no need to draw the rest
                return False
        return len(pack(shapes, field_of(page), fixed)) == len(drawn)

    common = bisect_left(range(len(_ZOOMS)), True, key=lambda step: not fits([step] * len(drawn))) - 1
    if common < 0:
        if all(_sheet_holds(view(LEAST_ZOOM), page) for view in drawn):
            return _several_sheets(subject, drawn, pinned, page)
        return arrange(subject, [_within_sheet(subject, view, page) for view in drawn], pinned, page)
    steps = [common] * len(drawn)
    for step in range(common + 1, min(common + 1 + _GROWTH, len(_ZOOMS))):
        for index in (index for index in range(len(drawn)) if steps[index] == step - 1):
            if fits(grown := [*steps[:index], step, *steps[index + 1 :]]):
                steps = grown
    return [Page(subject, (*_placed(at(steps), fixed, page), *pinned))]


def _several_sheets(subject: str, views: Sequence[Zoomable], pinned: Sequence[View], page: Box) -> list[Page]:
    if len(views) == 1:  # it fits by itself, so the pinned views are in its way
        return [*arrange(subject, views, page=page), Page(subject, tuple(pinned))]
    half = len(views) // 2
    return [*arrange(subject, views[:half], pinned, page), *arrange(subject, views[half:], page=page)]


def _placed(views: Sequence[View], fixed: Sequence[Box], page: Box) -> list[View]:
    shapes = [view.boxes for view in views]
    packed = pack(shapes, field_of(page), fixed)
    shifts = spread(shapes, [packed[index] for index in range(len(views))], field_of(page), fixed)
    return [
        replace(view, parts=tuple(part.moved(shift) for part in view.parts))
        for view, shift in zip(views, shifts, strict=True)
    ]
