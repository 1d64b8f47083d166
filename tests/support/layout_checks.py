"""Checks that views and figures fit their places."""

import re
from itertools import combinations, product

from tests.support.composing import set_out
from tests.support.note_checks import assert_sound
from tests.support.primitives import inside, overlapping_texts
from tmmcalc.drawing.primitives import Box


def assert_laid_out(album, *, is_sheetless=False):
    right, top = album.size.right - 5, album.size.top - 5
    frame, block, corner = Box(20, 5, right, top), Box(right - 185, 5, right, 60), Box(20, top - 14, 90, top)
    assert album.sheets or is_sheetless
    for sheet in album.sheets:
        assert any(view.boxes for view in sheet.views), sheet.subject
        assert all(inside(box, frame) for view in sheet.views for box in view.boxes), sheet.subject
        for first, second in combinations([*(view.boxes for view in sheet.views), [block], [corner]], 2):
            assert not any(a.overlaps(b) for a, b in product(first, second)), sheet.subject
        assert overlapping_texts(sheet.drawing) == [], sheet.subject


def assert_figures_fit(figures):
    """Each on the note's page, or in its cell if it is the sketch of a link or a pair in a table."""
    assert figures
    for key, figure in figures.items():
        room = (48, 30) if re.match("(link|pair)-", key) else (174, 225)
        assert figure.drawing.fits(*room), key


def assert_builds(results, lang=None, profile=None):
    """Returns the album."""
    body, materials = set_out(results, lang, profile)
    assert_laid_out(materials.album, is_sheetless=results.chain is not None)
    assert_sound(body)
    assert_figures_fit({key: figure for key, figure in materials.figures.items() if f"figures/{key}.pdf" in body})
    return materials.album
