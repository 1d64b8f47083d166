"""A table on a drawing."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import accumulate

from tmmcalc.drawing.primitives import Box, Drawing, Item, Line, Polyline, Text

_ROW, _TEXT, _INSET = 8.0, 3.5, 1.2


def grid(rows: Sequence[Sequence[str]], widths: Sequence[float], thick_after: Collection[int] = ()) -> Drawing:
    """Its top left corner is at 0. The last cell of a short row takes the rest of it; the first is set to the left."""
    edges = [0.0, *accumulate(widths)]
    items: list[Item] = [Polyline(Box(0, -_ROW * len(rows), edges[-1], 0).corners, Line.THICK, closed=True)]
    for number, row in enumerate(rows):
        top, sides = -_ROW * number * 1j, [*edges[: len(row)], edges[-1]]
        if number:
            items.append(Polyline((top, top + edges[-1]), Line.THICK if number in thick_after else Line.THIN))
        for cell, left, right in zip(row, sides, sides[1:], strict=False):
            is_first = left == 0
            x, align = (_INSET, 0.0) if is_first else ((left + right) / 2, 0.5)
            if cell:
                text = Text(top + x - 0.5j * (_ROW + _TEXT - 0.6), cell, _TEXT, align)
                items.append(replace(text, squeeze=min(1, (right - left - 2 * _INSET) / text.width)))
            if not is_first:
                items.append(Polyline((top + left, top + left - _ROW * 1j), Line.THICK))
    return Drawing(tuple(items))
