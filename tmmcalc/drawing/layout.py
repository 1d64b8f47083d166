"""Puts finished drawings together: in columns, in rows, and spread over an area."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from tmmcalc.drawing.primitives import Arc, Arrow, Box, Drawing, Item, Line, Polyline, Text


def words(text: str, height: float) -> Drawing:
    return Drawing((Text(0j, text, height, 0.5),))


def column(parts: Sequence[Drawing], gap: float, *, centred: bool = True) -> Drawing:
    """From the top down; unless `centred`, each part keeps its x."""
    placed, top = [], 0.0
    centring = 1.0 if centred else 0.0
    for part in parts:
        placed.append(part.moved(complex(-part.box.centre.real * centring, top - part.box.top)))
        top -= part.box.height + gap
    return Drawing.of(placed)


def row(parts: Sequence[Drawing], gap: float) -> Drawing:
    """From left to right, standing on one line."""
    placed, left = [], 0.0
    for part in parts:
        placed.append(part.moved(complex(left - part.box.left, -part.box.bottom)))
        left += part.box.width + gap
    return Drawing.of(placed)


def wrap(widths: Sequence[float], room: float, gap: float) -> list[range]:
    """Splits items into the fewest rows, and makes the rows about equally long."""

    def greedy(limit: float) -> list[range]:
        starts, used = [0], -gap
        for index, width in enumerate(widths):
            if used + gap + width > limit and index > starts[-1]:
                starts.append(index)
                used = -gap
            used += gap + width
        return [range(start, end) for start, end in zip(starts, [*starts[1:], len(widths)], strict=True)]

    rows = greedy(room)
    for percent in range(98, 40, -2):
        if len(narrower := greedy(room * percent / 100)) > len(rows):
            break
        rows = narrower
    return rows


def flow(parts: Sequence[Drawing], room: float, gap: float) -> Drawing:
    rows = wrap([part.box.width for part in parts], room, gap)
    return column([row([parts[index] for index in indices], gap) for indices in rows], gap)


def spread_row(parts: Sequence[Drawing], left: float, right: float) -> Drawing:
    """Evenly between two verticals, with their tops at y = 0."""
    gap = (right - left - sum(part.box.width for part in parts)) / len(parts)
    placed, x = [], left + gap / 2
    for part in parts:
        placed.append(part.moved(complex(x - part.box.left, -part.box.top)))
        x += part.box.width + gap
    return Drawing.of(placed)


def spread_column(parts: Sequence[Drawing], area: Box) -> list[Drawing]:
    """Evenly from the top of `area` down, each centred across it."""
    gap = (area.height - sum(part.box.height for part in parts)) / len(parts)
    placed, top = [], area.top - gap / 2
    for part in parts:
        placed.append(part.centred(complex(area.centre.real, top - part.box.height / 2)))
        top -= part.box.height + gap
    return placed


def reduced(drawing: Drawing, share: float) -> Drawing:
    """As a copier would make it, lettering and all: its factor is the original's divided by `share`."""

    def copy(item: Item) -> Item:
        if isinstance(item, Polyline):
            return replace(item, points=tuple(point * share for point in item.points))
        if isinstance(item, Arc):
            return replace(item, centre=item.centre * share, radius=item.radius * share)
        if isinstance(item, Arrow):
            return replace(item, tail=item.tail * share, tip=item.tip * share, head=item.head * share)
        return replace(item, at=item.at * share, height=item.height * share)

    return Drawing(tuple(map(copy, drawing.items)))


def lines_clear_of(drawing: Drawing, segments: Iterable[tuple[complex, complex]]) -> Drawing:
    """Thin construction lines, broken where they would cross the drawing's lettering."""
    boxes = [Box.around(item.outline()) for item in drawing.items if isinstance(item, Text)]
    pieces = []
    for start, end in segments:
        reached, way = 0.0, end - start
        for enters, leaves in [*sorted(filter(None, (_within(start, way, box) for box in boxes))), (1.0, 1.0)]:
            if enters > reached:
                pieces.append(Polyline((start + reached * way, start + enters * way), Line.THIN))
            reached = max(reached, leaves)
    return Drawing(tuple(pieces))


def broken_under(drawing: Drawing, text: Text) -> Drawing:
    """With its thin straight lines broken where they would cross the text."""
    box = Box.around(text.outline())
    items: list[Item] = []
    for item in drawing.items:
        if isinstance(item, Polyline) and len(item.points) == 2 and item.line in (Line.THIN, Line.PHANTOM):
            start, end = item.points
            if cut := _within(start, end - start, box, 0.4):
                shares = (ends for ends in ((0, cut[0]), (cut[1], 1)) if ends[0] < ends[1])
                items += [
                    Polyline(tuple(start + share * (end - start) for share in ends), item.line) for ends in shares
                ]
                continue
        items.append(item)
    return Drawing(tuple(items))


def _within(start: complex, way: complex, box: Box, margin: float = 0.6) -> tuple[float, float] | None:
    """The shares of `way` between which a segment is inside the box."""
    enters, leaves = 0.0, 1.0
    for at, step, low, high in (
        (start.real, way.real, box.left, box.right),
        (start.imag, way.imag, box.bottom, box.top),
    ):
        first, second = sorted((edge - at) / (step or 1e-12) for edge in (low - margin, high + margin))
        enters, leaves = max(enters, first), min(leaves, second)
    return (enters, leaves) if enters < leaves else None
