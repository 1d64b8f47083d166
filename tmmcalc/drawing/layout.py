"""Puts finished drawings together: in columns, in rows, and spread over an area."""

from collections.abc import Sequence

from tmmcalc.drawing.primitives import Box, Drawing, Text


def words(text: str, height: float) -> Drawing:
    return Drawing((Text(0j, text, height, 0.5),))


def column(parts: Sequence[Drawing], gap: float, *, centred: bool = True) -> Drawing:
    """From the top down; unless `centred`, each part keeps its x."""
    placed, top = [], 0.0
    for part in parts:
        placed.append(part.moved(complex(-part.box.centre.real * centred, top - part.box.top)))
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
