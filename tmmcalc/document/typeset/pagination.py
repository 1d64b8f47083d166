"""Chooses the page breaks and the figures' places for blocks of known heights. Lengths are in points.

Of all the ways to set a chapter, it takes the one whose faults cost least: room left empty, a figure far from its
text or beyond the next heading, a passage or a table cut in two.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

# What each fault costs. Empty room costs by its square, so a third of a page costs about 110.
_EMPTY_PAGE = 1000
_HALF_EMPTY = 600  # on top of that, beyond _MOST_EMPTY
_MOST_EMPTY = 0.38
_WORTH_TRYING = 0.6  # with more room than this, a page ends only if it must
_PAGE = 20
_SCRAP = 150  # a chapter's last page with next to nothing on it, down to 0 at _LEAST_TAIL
_LEAST_TAIL = 0.2
_CUT = {"text": 4, "passage": 10, "table": 30, "tie": 5000}
_FIGURE_A_PAGE_LATE = 60
_FIGURE_PAST_HEADING = 400
_FIGURE_IN_PASSAGE = 200
_OVERDUE = 450  # a figure that costs this much already goes at the next pause


@dataclass(frozen=True)
class Block:
    kind: str  # "opening" starts a page; "heading", "text", "formula", "table" or "figure"
    parts: Sequence[float]  # heights of what a page break may come between: lines, or rows
    above: float = 0
    below: float = 0
    closed: bool = True  # it ends a sentence
    tied: bool = False  # to the block before it
    reopening: float = 0  # the height of a table's caption and head on a further page


class Placed(NamedTuple):
    block: int
    first: int  # of its parts, with `end` one past the last
    end: int
    gap: float  # above it


@dataclass
class Page:
    blocks: list[Placed] = field(default_factory=list)
    room: float = 0  # left under them


class _Piece(NamedTuple):
    """A figure, or one part of another block."""

    block: int
    part: int
    height: float
    above: float
    below: float
    reopening: float
    joint: str  # to the piece before it: "" at a pause in the text, or a key of _CUT
    is_heading: bool


class _State(NamedTuple):
    """How many pieces of text, and how many figures, the pages so far have taken."""

    text: int
    figures: int


def paginate(blocks: Sequence[Block], height: float) -> list[Page]:
    """Figures keep their order, and none comes before its place in `blocks`."""
    starts = [index for index, block in enumerate(blocks) if block.kind == "opening" or not index]
    return [
        _page(pieces, height)
        for start, end in zip(starts, [*starts[1:], len(blocks)], strict=True)
        for pieces in _Chapter(blocks, range(start, end), height).best_pages()
    ]


def _joint(before: Block | None, block: Block) -> str:
    if before is None or block.tied:
        return "tie"
    if before.kind in ("opening", "heading") or (before.kind, block.kind) == ("text", "formula"):
        return "tie"
    if before.closed or block.kind == "heading":
        return ""
    return "passage" if before.kind == block.kind else "tie"  # a formula keeps its legend, a table its lead


def _gap(before: _Piece | None, piece: _Piece) -> float:
    if before is None:
        return piece.reopening
    return 0 if before.block == piece.block else max(before.below, piece.above)


def _page(pieces: Sequence[_Piece], height: float) -> Page:
    page = Page(room=height)
    for before, piece in zip([None, *pieces], pieces, strict=False):
        page.room -= _gap(before, piece) + piece.height
        if before and before.block == piece.block:
            page.blocks[-1] = page.blocks[-1]._replace(end=piece.part + 1)
        else:
            page.blocks.append(Placed(piece.block, piece.part, piece.part + 1, _gap(before, piece) if before else 0))
    return page


class _Chapter:
    def __init__(self, blocks: Sequence[Block], indices: range, height: float) -> None:
        self._height = height
        self._text: list[_Piece] = []
        self._figures: list[_Piece] = []
        self._anchors: list[int] = []  # for each figure, the piece of text that follows it in the source
        before = None
        for index in indices:
            block = blocks[index]
            is_figure, is_heading = block.kind == "figure", block.kind == "heading"
            if is_figure:
                self._anchors.append(len(self._text))
            for part, size in enumerate(block.parts):
                joint, reopening = (block.kind, block.reopening) if part else (_joint(before, block), 0)
                piece = _Piece(index, part, size, block.above, block.below, reopening, joint, is_heading)
                (self._figures if is_figure else self._text).append(piece)
            before = before if is_figure else block
        self._depths = [0, *accumulate(piece.height for piece in self._text)]
        self._headings = [0, *accumulate(int(piece.is_heading) for piece in self._text)]
        self._end = _State(len(self._text), len(self._figures))

    def best_pages(self) -> list[tuple[_Piece, ...]]:
        start = _State(0, 0)
        best: dict[_State, tuple[float, _State, tuple[_Piece, ...]]] = {start: (0, start, ())}
        waiting = {start}
        while waiting:
            waiting.remove(state := min(waiting))
            for reached, cost, pieces in self._pages_from(*state, (), self._height, best[state][0]):
                if reached not in best or cost < best[reached][0]:
                    best[reached] = cost, state, pieces
                    waiting.add(reached)
        pages, state = [], self._end
        while state != start:
            _, state, pieces = best[state]
            pages.append(pieces)
        return pages[::-1]

    def _pages_from(
        self, at: int, figure: int, pieces: tuple[_Piece, ...], room: float, cost: float
    ) -> Iterator[tuple[_State, float, tuple[_Piece, ...]]]:
        """Every way to finish a page that holds `pieces`. An empty page takes a piece even if it is too tall."""
        while True:
            following = self._text[at] if at < self._end.text else None
            before, joint = pieces[-1] if pieces else None, following.joint if following else ""
            rest = room - _gap(before, following) - following.height if following else 0
            is_stopped = following is None or (rest < 0 and bool(pieces))
            if figure < self._end.figures and self._anchors[figure] <= at and joint in ("", "passage"):
                piece, lateness = self._figures[figure], self._cost_of_place(self._anchors[figure], at, joint)
                left = room - _gap(before, piece) - piece.height
                if left >= 0 or not pieces:
                    yield from self._pages_from(at, figure + 1, (*pieces, piece), left, cost + lateness)
                is_stopped |= lateness > _OVERDUE and not joint
            if pieces and (is_stopped or (joint != "tie" and room < _WORTH_TRYING * self._height)):
                state = _State(at, figure)
                yield state, cost + self._cost_of_break(state, joint, room / self._height), pieces
            if is_stopped or following is None:
                return
            at, pieces, room = at + 1, (*pieces, following), rest

    def _cost_of_break(self, state: _State, joint: str, empty: float) -> float:
        if state == self._end:
            return _SCRAP * max(0, 1 - (1 - empty) / _LEAST_TAIL)
        return _PAGE + _CUT.get(joint, 0) + _EMPTY_PAGE * empty**2 + (_HALF_EMPTY if empty > _MOST_EMPTY else 0)

    def _cost_of_place(self, anchor: int, at: int, joint: str) -> float:
        return (
            _FIGURE_A_PAGE_LATE * (self._depths[at] - self._depths[anchor]) / self._height
            + _FIGURE_PAST_HEADING * (self._headings[at] - self._headings[anchor])
            + (_FIGURE_IN_PASSAGE if joint else 0)
        )
