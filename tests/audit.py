"""Checks built projects as an instructor would: `pytest tests/audit.py --built FOLDER`, or `make catalogue`."""

import json
import re

import pypdfium2
import pytest

import tmmcalc
from tests.support.composing import set_out
from tests.support.languages import foreign_words
from tests.support.layout_checks import assert_laid_out
from tests.support.note_checks import assert_sound, last_printed
from tests.support.page_breaks import (
    content_boxes,
    figures_before_their_mention,
    figures_inside_tables,
    half_empty,
    read_pages,
)
from tests.support.primitives import overlapping_texts
from tmmcalc.document.typeset.tails import with_tails


def pytest_generate_tests(metafunc):
    built = metafunc.config.getoption("--built")
    folders = sorted(path.parent for path in built.glob("*/results.json")) if built else []
    if not folders:
        raise pytest.UsageError("--built must name a folder with built projects")
    metafunc.parametrize("folder", folders, ids=[folder.name for folder in folders])


def tex_in(folder):
    return (folder / "note.tex").read_text("utf-8")


def lang_of(folder):
    return "ru" if "{Содержание}" in tex_in(folder) else "uk"


def test_the_printed_arithmetic_holds(folder):
    assert_sound(tex_in(folder))


def test_the_note_is_in_one_language(folder):
    assert foreign_words(tex_in(folder), lang_of(folder)) == []


def test_the_two_balancing_forces_agree(folder):
    """As printed, within the course's 7 %; as computed, exactly."""
    if not tmmcalc.load(folder.name).linkage.loads:
        pytest.skip("a short assignment has no forces")
    printed, index = last_printed(tex_in(folder)), {"uk": r"_{\text{зр}}", "ru": r"_{\text{ур}}"}[lang_of(folder)]
    assert printed[f"F{index}"] == pytest.approx(printed[f"F{index}" + r"^{\text{Ж}}"], rel=0.07)
    linkage = json.loads((folder / "results.json").read_text())["linkage"]
    by_groups, by_lever = ([at[key] for at in linkage["positions"]] for key in ("drive_torque", "lever_torque"))
    assert by_groups == pytest.approx(by_lever, abs=1e-7 * max(map(abs, by_lever)))
    assert printed[f"M{index}"] == pytest.approx(by_groups[linkage["studied_position"]], rel=0.07)


def test_the_notes_text_and_figures_stay_inside_the_frame(folder):
    with pypdfium2.PdfDocument(folder / "note.pdf") as pdf:
        for number, page in enumerate(pdf, 1):
            content = content_boxes(page)
            assert content, f"page {number} is empty"
            outside = [box for box in content if box[0] < 22 or box[2] > 203 or box[1] < 26 or box[3] > 289]
            assert outside == [], f"page {number}"


def test_no_page_is_half_empty_and_no_figure_is_misplaced(folder):
    pages = read_pages(folder / "note.pdf")
    assert half_empty(pages, tex_in(folder)) == []
    assert figures_inside_tables(pages) == []
    assert figures_before_their_mention(pages) == []


def test_nothing_drawn_overlaps_or_crosses_a_frame(folder):
    body, materials = set_out(tmmcalc.solve(folder.name), lang_of(folder))
    assert with_tails(body) in tex_in(folder), "the project is out of date"
    assert_laid_out(materials.album)
    assert len(list(folder.glob("sheet?.pdf"))) == len(materials.album.sheets)
    for key, figure in materials.figures.items():
        assert figure.drawing.fits(*((48, 30) if re.match("(link|pair)-", key) else (174, 225))), key
        assert overlapping_texts(figure.drawing) == [], key
