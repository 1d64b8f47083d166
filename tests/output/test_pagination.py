"""Page breaks for blocks of round heights, on pages 100 high; the right ones can be seen by eye."""

import random

import pytest

from tmmcalc.document.typeset.pagination import Block, paginate

OPENING, HEADING = Block("opening", [10]), Block("heading", [10])


def text(*lines, **more):
    return Block("text", lines, **more)


def figure(height):
    return Block("figure", [height])


def pages(*blocks):
    return [[placed.block for placed in page.blocks] for page in paginate(blocks, 100)]


def test_a_figure_that_fits_stays_where_it_is():
    assert pages(OPENING, text(20), figure(40), text(20)) == [[0, 1, 2, 3]]


def test_text_moves_up_into_the_room_that_a_figure_cannot_use():
    assert pages(OPENING, text(50), figure(60), text(35), text(30)) == [[0, 1, 3], [2, 4]]


def test_a_figure_does_not_pass_a_heading_to_save_a_third_of_a_page():
    assert pages(OPENING, text(60), figure(50), HEADING, text(20), text(20)) == [[0, 1], [2, 3, 4, 5]]


def test_a_figure_passes_a_heading_rather_than_leave_most_of_a_page_empty():
    assert pages(OPENING, text(20), figure(90), HEADING, text(55)) == [[0, 1, 3, 4], [2]]


def test_a_figure_waits_for_the_end_of_a_run_of_formulas():
    run = [Block("formula", [20], closed=False), Block("formula", [20], closed=False), Block("formula", [20])]
    assert pages(OPENING, text(50), figure(45), text(5), *run) == [[0, 1, 3, 4], [5, 6, 2]]


def test_a_formula_keeps_its_lead_and_its_legend():
    formula = Block("formula", [10], closed=False)
    assert pages(OPENING, text(65), text(10), formula, text(10)) == [[0, 1], [2, 3, 4]]


def test_a_continued_table_pays_for_its_head():
    found = paginate([OPENING, Block("table", [10] * 25, reopening=20)], 100)
    assert [page.blocks[-1][1:3] for page in found] == [(0, 9), (9, 17), (17, 25)]


def test_a_block_taller_than_the_page_gets_one_to_itself():
    assert pages(OPENING, text(80), text(150), text(50)) == [[0, 1], [2], [3]]


@pytest.mark.parametrize("seed", range(30))
def test_everything_is_set_once_in_order_and_within_the_page(seed):
    draw = random.Random(seed)
    blocks = [OPENING]
    for kind in draw.choices(["text", "formula", "table", "figure", "heading", "opening"], [9, 9, 2, 3, 2, 1], k=80):
        parts = [draw.uniform(3, 9) for _ in range(draw.randint(1, 9) if kind in ("text", "table") else 1)]
        parts = [draw.uniform(20, 95)] if kind == "figure" else parts
        blocks.append(Block(kind, parts, 2, 3, closed=draw.random() < 0.7, reopening=8 * (kind == "table")))
    found = paginate(blocks, 100)
    order = [(at.block, part) for page in found for at in page.blocks for part in range(at.first, at.end)]
    figures = [entry for entry in order if blocks[entry[0]].kind == "figure"]
    rest = [entry for entry in order if entry not in figures]
    assert sorted(order) == [(index, part) for index, block in enumerate(blocks) for part in range(len(block.parts))]
    assert (figures, rest) == (sorted(figures), sorted(rest))
    assert all(entry > one for one in figures for entry in order[order.index(one) + 1 :])
    for page in found:
        first = page.blocks[0]
        used = sum(at.gap + sum(blocks[at.block].parts[at.first : at.end]) for at in page.blocks)
        assert used + blocks[first.block].reopening * bool(first.first) == pytest.approx(100 - page.room)
        assert page.room >= 0
